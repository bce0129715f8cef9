//! Cuts the text of a dynast into quotes, and puts each above the first statement that it became.
//!
//! Lowering has marked the first statement of each step of the source. This takes two walks over
//! the statements. The [`Cutter`] decides which of those steps start a quote, and unmarks the rest.
//! Then the [`Quoter`] gives each statement that is still marked its quote, and the lessons that go
//! with it.

use std::iter::Peekable;
use std::vec;

use super::expressions::{Placed, explanations};
use super::idioms::Limits;
use super::{Teacher, are_on_one_line, is_comment};
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::Dynast;
use crate::middle::ir::{Block, Body, Remark, Step, StepKind};

/// Several steps on one line of the source share a quote only if it stays within this many bytes.
const LONGEST_SHARED_QUOTE: u32 = 90;

impl Teacher<'_> {
    /// Adds the remarks to the statements of `body`, which is what `dynast` has become. Returns the
    /// remarks that go above its function.
    pub(crate) fn explain_dynast(&mut self, dynast: &Dynast, body: &mut Body) -> Vec<Remark> {
        let text = &self.program.streams[dynast.stream].text;
        let mut cutter =
            Cutter { text, source: self.source, cuts: Vec::new(), depth_of_last_cut: None };
        cutter.block(&mut body.block, 0);
        let mut cuts = cutter.cuts;
        // The first quote is the dynast's heading, and the last one runs to the end of the stream.
        cuts.insert(0, start_of_step(text, dynast.heading, self.source));
        cuts.push(text.len());

        let waiting = explanations(self, dynast, &text[cuts[0]..]).into_iter().peekable();
        let limits = self.known_limits(dynast);
        let mut quoter = Quoter { teacher: self, text, cuts: &cuts, waiting, limits };
        let remarks = quoter.next_quote();
        quoter.block(&mut body.block);
        remarks
    }
}

/// The index in `text` at which the quote for `step` starts. The quote takes in some of what comes
/// just before the step: opening parens, an operator that starts a line, and comments that have
/// lines of their own.
pub(super) fn start_of_step(text: &[Span], step: Span, source: &Source) -> usize {
    let starts_line =
        |index: usize| index == 0 || !are_on_one_line(text[index - 1], text[index], source);
    let lexeme_before =
        |index: usize| text[..index].iter().rfind(|&&piece| !is_comment(piece, source));
    let belongs = |index: usize| match source.slice(text[index]) {
        "(" => true,
        // A dot belongs only if it is part of an opening paren, and not if it ends the
        // declarations.
        "." => lexeme_before(index).is_some_and(|&paren| source.slice(paren) == "("),
        "+" | "*" | "then" | ",then" => starts_line(index),
        _ => is_comment(text[index], source) && starts_line(index),
    };
    let mut start = text.partition_point(|piece| piece.start < step.start);
    while start > 0 && belongs(start - 1) {
        start -= 1;
    }
    start
}

/// Decides which steps get a quote of their own, and unmarks the others.
struct Cutter<'a> {
    text: &'a [Span],
    source: &'a Source,
    /// The index in `text` at which each quote starts, in rising order.
    cuts: Vec<usize>,
    /// How many blocks enclose the statement that has the latest quote. This is `None` once the
    /// walk has left that statement's block.
    depth_of_last_cut: Option<usize>,
}

impl Cutter<'_> {
    fn block(&mut self, block: &mut Block, depth: usize) {
        for statement in block {
            if let Some(step) = statement.quoted_step {
                let start = start_of_step(self.text, step.span, self.source);
                let is_after_last_cut = self.cuts.last().is_none_or(|&last| last < start);
                if is_after_last_cut && !self.can_share_last_quote(step, depth) {
                    self.cuts.push(start);
                    self.depth_of_last_cut = Some(depth);
                } else {
                    statement.quoted_step = None;
                }
            }
            for inner in statement.blocks_mut() {
                self.block(inner, depth + 1);
            }
        }
        if self.depth_of_last_cut.is_some_and(|last| last >= depth) {
            self.depth_of_last_cut = None;
        }
    }

    /// Whether `step`, whose statement is within `depth` blocks, can be part of the latest quote.
    /// It must be on the same line, and be either a term of a sum or nested within what that quote
    /// heads.
    fn can_share_last_quote(&self, step: Step, depth: usize) -> bool {
        let Some(depth_of_quote) = self.depth_of_last_cut else { return false };
        let Some(&cut) = self.cuts.last() else { return false };
        let first_lexeme = self.text[cut..].iter().find(|&&piece| !is_comment(piece, self.source));
        let Some(&first_lexeme) = first_lexeme else { return false };
        let length = step.span.end.saturating_sub(first_lexeme.start);
        are_on_one_line(first_lexeme, step.span, self.source)
            && length <= LONGEST_SHARED_QUOTE
            && (step.kind == StepKind::Term || depth_of_quote < depth)
    }
}

/// Hands out the quotes in order, each with the explanations for its text.
struct Quoter<'a, 'teacher> {
    teacher: &'a mut Teacher<'teacher>,
    text: &'a [Span],
    /// The index in `text` at which each remaining quote starts, followed by the end of the last
    /// one.
    cuts: &'a [usize],
    /// The explanations for the text that has not been quoted yet, in the order of the source.
    waiting: Peekable<vec::IntoIter<Placed>>,
    limits: Limits<'teacher>,
}

impl Quoter<'_, '_> {
    /// The next quote, followed by the lessons and notes for it.
    fn next_quote(&mut self) -> Vec<Remark> {
        let pieces = &self.text[self.cuts[0]..self.cuts[1]];
        self.cuts = &self.cuts[1..];
        let end = pieces.last().map_or(0, |last| last.end);
        let mut remarks = self.teacher.quote(pieces);
        while let Some(placed) = self.waiting.next_if(|placed| placed.offset < end) {
            remarks.extend(self.teacher.give([placed.explanation]));
        }
        remarks
    }

    fn block(&mut self, block: &mut Block) {
        for statement in block {
            if statement.quoted_step.is_some() {
                statement.remarks = self.next_quote();
            }
            let idiom = self.teacher.explain_idiom(statement, &self.limits);
            statement.remarks.extend(self.teacher.give(idiom));
            for inner in statement.blocks_mut() {
                self.block(inner);
            }
        }
    }
}
