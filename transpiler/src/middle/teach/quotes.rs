//! Cuts a dynast's text into quotes, and puts each above the first statement that it became.

use std::iter::{self, Peekable};
use std::vec;

use super::expressions::explanations;
use super::idioms::Limits;
use super::{Explanation, Teacher, are_on_one_line, is_comment};
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::Dynast;
use crate::middle::ir::{Block, Body, Remark, StepKind};

/// Steps on one line of source share a quote only up to this many bytes.
const SHARED_QUOTE: u32 = 90;

impl Teacher<'_> {
    /// Adds the remarks to the `body` of a `dynast`, and gives those for its function.
    pub(crate) fn explain_dynast(&mut self, dynast: &Dynast, body: &mut Body) -> Vec<Remark> {
        let text = &self.program.streams[dynast.stream].text;
        let mut cutter = Cutter { text, source: self.source, cuts: Vec::new(), latest: None };
        cutter.block(&mut body.block, 0);
        let mut cuts = cutter.cuts;
        cuts.insert(0, start_of_step(text, dynast.heading, self.source));
        cuts.push(text.len());

        let waiting = explanations(self, dynast, &text[cuts[0]..]).into_iter().peekable();
        let limits = self.known_limits(dynast);
        let mut quotes = Quotes { teacher: self, text, cuts: &cuts, waiting, limits };
        let remarks = quotes.next();
        quotes.hand_out(&mut body.block);
        remarks
    }
}

/// The index in `text` at which the quote for `step` starts. It takes in the parens that open just
/// before it, an operator that starts its line, and the comments that have lines of their own there.
pub(super) fn start_of_step(text: &[Span], step: Span, source: &Source) -> usize {
    let starts_line =
        |index: usize| index == 0 || !are_on_one_line(text[index - 1], text[index], source);
    let lexeme_before =
        |index: usize| text[..index].iter().rfind(|&&piece| !is_comment(piece, source));
    let belongs = |index: usize| match source.slice(text[index]) {
        "(" => true,
        // The dot that ends the declarations opens nothing.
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
    /// Where in `text` each quote starts.
    cuts: Vec<usize>,
    /// The depth of the latest quote, while its block is open.
    latest: Option<usize>,
}

impl Cutter<'_> {
    fn block(&mut self, block: &mut Block, depth: usize) {
        for statement in block {
            statement.step = statement.step.filter(|step| {
                let start = start_of_step(self.text, step.span, self.source);
                let can_share = self.latest.zip(self.cuts.last()).is_some_and(|(latest, &cut)| {
                    let quote =
                        self.text[cut..].iter().find(|&&piece| !is_comment(piece, self.source));
                    quote.is_some_and(|&quote| {
                        are_on_one_line(quote, step.span, self.source)
                            && step.span.end.saturating_sub(quote.start) <= SHARED_QUOTE
                    }) && (step.kind == StepKind::Term || latest < depth)
                });
                let is_cut = !can_share && self.cuts.last() < Some(&start);
                if is_cut {
                    self.cuts.push(start);
                    self.latest = Some(depth);
                }
                is_cut
            });
            statement.blocks_mut().for_each(|inner| self.block(inner, depth + 1));
        }
        self.latest = self.latest.filter(|&latest| latest < depth);
    }
}

/// Each quote in turn, with what explains it.
struct Quotes<'a, 'teacher> {
    teacher: &'a mut Teacher<'teacher>,
    text: &'a [Span],
    cuts: &'a [usize],
    /// What the text that is yet to be quoted calls for, by its offset.
    waiting: Peekable<vec::IntoIter<(u32, Explanation)>>,
    limits: Limits<'teacher>,
}

impl Quotes<'_, '_> {
    fn next(&mut self) -> Vec<Remark> {
        let pieces = &self.text[self.cuts[0]..self.cuts[1]];
        self.cuts = &self.cuts[1..];
        let end = pieces.last().map_or(0, |last| last.end);
        let due = iter::from_fn(|| Some(self.waiting.next_if(|&(offset, _)| offset < end)?.1));
        [self.teacher.quote(pieces), self.teacher.give(due)].concat()
    }

    fn hand_out(&mut self, block: &mut Block) {
        for statement in block {
            if statement.step.is_some() {
                statement.remarks = self.next();
            }
            let idiom = self.teacher.explain_idiom(statement, &self.limits);
            statement.remarks.extend(self.teacher.give(idiom));
            for inner in statement.blocks_mut() {
                self.hand_out(inner);
            }
        }
    }
}
