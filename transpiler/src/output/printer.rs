//! Where finished items go: to a macro as tokens, or into text.
//!
//! For text, syn checks each item and prettyplease prints it as soon as it is made. Plain comments,
//! blank lines and the source map are not tokens, so each travels through the printer as a numbered
//! mark on a line of its own.

use std::iter;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::source_map::{Mapped, Provenance, SourceMap};
use crate::middle::ir::Remark;
use crate::middle::style::{Comments, Style};

/// A line of a lesson has this much room, however far it is indented. So has a line of the source.
const LESSON_WIDTH: usize = 100;

#[derive(Clone)]
pub(crate) enum Mark {
    /// One line.
    #[cfg(feature = "guests")]
    Comment(String),
    /// `is_set_off` asks for a blank line before them.
    Remarks { remarks: Vec<Remark>, is_set_off: bool },
    /// The next line starts a statement, or is a field.
    Start(Provenance),
    /// The line before ends the latest statement that has not ended.
    End,
    /// Nothing, but it keeps the block that it is in from being printed on one line.
    Break,
}

pub(crate) trait Output {
    fn add(&mut self, item: TokenStream);

    /// The number that stands for `mark`, if this output has a use for it.
    fn number(&mut self, mark: Mark) -> Option<Literal>;

    /// An `allow` or an `expect` for some of rustc's own lints, if this output has a use for it.
    fn lint_level(&self, attribute: TokenStream) -> Option<TokenStream> {
        Some(attribute)
    }

    /// `mark`, where a statement can stand.
    fn statement(&mut self, mark: Mark) -> Option<TokenStream> {
        self.number(mark).map(|number| quote!(mark!(#number);))
    }

    /// `mark`, where an attribute can stand.
    fn attribute(&mut self, mark: Mark) -> Option<TokenStream> {
        self.number(mark).map(|number| quote!(#[mark(#number)]))
    }
}

impl Output for TokenStream {
    fn add(&mut self, item: TokenStream) {
        self.extend([item]);
    }

    fn number(&mut self, _: Mark) -> Option<Literal> {
        None
    }

    /// A macro's expansion sets no level, because that is an error in a crate that forbids the lint.
    /// It has no need to: most lints pass over the code of another crate's macro. Those that do not,
    /// such as `unreachable_code`, must find nothing to say.
    fn lint_level(&self, _: TokenStream) -> Option<TokenStream> {
        None
    }
}

#[derive(Default)]
pub(super) struct TextOutput {
    /// `None` for a guest.
    style: Option<Style>,
    pub(super) text: String,
    /// Lines count from the start of `text`. Only kept if someone has asked for it.
    pub(super) map: Option<SourceMap>,
    line_count: usize,
    marks: Vec<Mark>,
    /// The entries of `map` for the statements that have not ended.
    open: Vec<usize>,
}

impl Output for TextOutput {
    fn add(&mut self, item: TokenStream) {
        let file: syn::File = syn::parse2(item).expect("the emitter builds only valid items");
        self.line(&[]);
        let printed = prettyplease::unparse(&file);
        for line in printed.lines() {
            let code = line.trim_start();
            match mark_number(code) {
                Some(number) => self.carry_out(number, &line[..line.len() - code.len()]),
                None if code.starts_with("///")
                    && self.style == Some(Style::Plain(Comments::None)) => {}
                None => self.line(&[line]),
            }
        }
    }

    fn number(&mut self, mark: Mark) -> Option<Literal> {
        match &mark {
            Mark::Remarks { remarks, .. } if remarks.is_empty() => return None,
            Mark::Start(_) | Mark::End if self.map.is_none() => return None,
            _ => self.marks.push(mark),
        }
        Some(Literal::usize_unsuffixed(self.marks.len() - 1))
    }
}

impl TextOutput {
    pub(super) fn new(style: Option<Style>) -> Self {
        Self { style, ..Self::default() }
    }

    pub(super) fn line(&mut self, pieces: &[&str]) {
        self.text.extend(pieces.iter().copied().chain(["\n"]));
        self.line_count += 1;
    }

    /// Several lessons in one place are a list.
    pub(super) fn remarks(&mut self, remarks: &[Remark], indent: &str) {
        let lessons = remarks.iter().filter(|remark| matches!(remark, Remark::Lesson(_)));
        let [first, further] = if lessons.count() > 1 { ["// - ", "//   "] } else { ["// "; 2] };
        for remark in remarks {
            match remark {
                Remark::Quote(line) => self.line(&[indent, "// > ", line.trim_end()]),
                Remark::Lesson(lesson) => {
                    let starts = [first].into_iter().chain(iter::repeat(further));
                    starts
                        .zip(wrapped(lesson, LESSON_WIDTH))
                        .for_each(|(start, line)| self.line(&[indent, start, line]));
                }
            }
        }
    }

    fn carry_out(&mut self, number: usize, indent: &str) {
        let next_line = self.line_count + 1;
        match (self.marks[number].clone(), &mut self.map) {
            #[cfg(feature = "guests")]
            (Mark::Comment(comment), _) => self.line(&[indent, "// ", &comment]),
            (Mark::Remarks { remarks, is_set_off }, _) => {
                if is_set_off {
                    self.line(&[]);
                }
                self.remarks(&remarks, indent);
            }
            (Mark::Start(Provenance { what, spans }), Some(map)) => {
                self.open.extend((what == Mapped::Statement).then_some(map.entries.len()));
                map.add(what, next_line, spans);
            }
            (Mark::End, Some(map)) => self
                .open
                .pop()
                .into_iter()
                .for_each(|entry| map.entries[entry].lines.end = next_line),
            (Mark::Start(_) | Mark::End, None) | (Mark::Break, _) => {}
        }
    }
}

/// Nothing that a user wrote can look like a mark: their text only ever follows `///` or a
/// quotation mark.
fn mark_number(line: &str) -> Option<usize> {
    let statement = line.strip_prefix("mark!(").and_then(|rest| rest.strip_suffix(");"));
    statement.or_else(|| line.strip_prefix("#[mark(")?.strip_suffix(")]"))?.parse().ok()
}

/// The lines of `text`, broken at spaces, but not within a piece of code if that can be helped.
fn wrapped(mut text: &str, room: usize) -> impl Iterator<Item = &str> {
    iter::from_fn(move || {
        let spaces = || text.match_indices(' ').map(|(at, _)| at).take_while(|&at| at <= room);
        let outside_code =
            spaces().filter(|&at| text[..at].matches('`').count().is_multiple_of(2)).last();
        let (line, rest) = match outside_code.or(spaces().last()).filter(|_| text.len() > room) {
            Some(at) => (&text[..at], &text[at + 1..]),
            None => (text, ""),
        };
        text = rest;
        Some(line).filter(|line| !line.is_empty())
    })
}
