//! What a guest's Rust says besides code: its author's comments, and lessons of ours.

use std::collections::{BTreeSet, VecDeque};

use proc_macro2::TokenStream;

use super::Rust;
use crate::front_end::source::{Span, printable};
use crate::middle::ir::Remark;
use crate::output::printer::Mark;

/// Characters of code in a row that a quoted line shows. It is quoted for its comment.
const CODE_SHOWN: usize = 60;

#[derive(Default)]
pub(super) struct Remarks {
    /// Each line that is still to be quoted, and where it starts.
    lines: VecDeque<(u32, String)>,
    /// What goes above the next statement.
    due: Vec<Remark>,
    taught: BTreeSet<&'static str>,
}

impl Rust<'_> {
    /// For a language in which everything but the characters of `code` is a comment. Whole lines are
    /// quoted, since a comment is mostly about the code beside it, and may have commands within it.
    pub(in crate::guests) fn carry_comments(&mut self, code: &str) {
        let is_code = |character: char| character.is_whitespace() || code.contains(character);
        for span in self.source.lines() {
            let line = self.source.slice(span);
            if !line.chars().all(is_code) {
                self.carry_line(span, &shortened(line.trim(), is_code));
            }
        }
    }

    /// Lines must come in the order of the source.
    pub(in crate::guests) fn carry_line(&mut self, span: Span, text: &str) {
        self.remarks.lines.push_back((span.start, printable(text)));
    }

    /// The next statement is made of the source up to `offset`.
    pub(in crate::guests) fn reach(&mut self, offset: u32) {
        let Remarks { lines, due, .. } = &mut self.remarks;
        let reached = lines.partition_point(|&(start, _)| start <= offset);
        due.extend(lines.drain(..reached).map(|(_, line)| Remark::Quote(line)));
    }

    /// Explains `subject` above the next statement, unless that has been done.
    pub(in crate::guests) fn teach(
        &mut self,
        subject: &'static str,
        lesson: impl FnOnce() -> String,
    ) {
        if self.remarks.taught.insert(subject) {
            self.remarks.due.push(Remark::Lesson(lesson()));
        }
    }

    /// All that is due, where a statement can stand.
    pub(in crate::guests) fn remarks(&mut self) -> Option<TokenStream> {
        let remarks = std::mem::take(&mut self.remarks.due);
        self.output.statement(Mark::Remarks { remarks, is_set_off: false })
    }

    /// The same, with every line that has not been quoted yet.
    pub(in crate::guests) fn last_remarks(&mut self) -> Option<TokenStream> {
        self.reach(u32::MAX);
        self.remarks()
    }
}

fn shortened(line: &str, is_code: impl Fn(char) -> bool) -> String {
    let mut run = 0;
    let shown = |character: char| {
        run = if is_code(character) { run + usize::from(!character.is_whitespace()) } else { 0 };
        match run {
            ..=CODE_SHOWN => Some(character),
            _ => (run == CODE_SHOWN + 1 && !character.is_whitespace()).then_some('…'),
        }
    };
    line.chars().filter_map(shown).collect()
}
