//! Cuts a dynast's text into quotes, and puts each above the first statement that it became.

use std::iter::{self, Peekable};
use std::vec;

use super::{Lesson, Teacher, Topic, are_on_one_line, is_comment};
use crate::ir::{Block, Body, Locals, Remark, StepKind};
use crate::source::{Source, Span, abridged};
use crate::tree::Dynast;

/// Steps on one line of source share a quote only up to this many bytes.
const SHARED_QUOTE: u32 = 90;

/// A lesson, and the offset in the source that it is about.
pub(super) type Lessons = Vec<(u32, Lesson)>;

impl Teacher<'_> {
    /// Adds the remarks to the `body` of a `dynast`, and gives those for its function.
    pub(crate) fn explain_dynast(&mut self, dynast: &Dynast, body: &mut Body) -> Vec<Remark> {
        let text = &self.program.streams[dynast.stream].text;
        let mut cutter = Cutter { text, source: self.source, cuts: Vec::new(), latest: None };
        cutter.block(&mut body.block, 0);
        let mut cuts = cutter.cuts;
        cuts.insert(0, start_of_step(text, dynast.heading, self.source));
        cuts.push(text.len());

        let introduction = self.offer(Topic::Dynasts, |_| dynasts_lesson(dynast));
        let lessons = self.lessons(dynast, &text[cuts[0]..]).into_iter().peekable();
        let mut quotes = Quotes { teacher: self, text, cuts: &cuts, lessons };
        let remarks = quotes.next(introduction);
        quotes.hand_out(&mut body.block, &body.locals);
        remarks
    }
}

fn dynasts_lesson(first: &Dynast) -> String {
    format!(
        "A dynast is an expression with a label. They run once each, from {} up, until a label is missing.",
        abridged(first.label.digits())
    )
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

/// Each quote in turn, with the lessons about it.
struct Quotes<'a, 'teacher> {
    teacher: &'a mut Teacher<'teacher>,
    text: &'a [Span],
    cuts: &'a [usize],
    lessons: Peekable<vec::IntoIter<(u32, Lesson)>>,
}

impl Quotes<'_, '_> {
    /// An `urgent` lesson comes before those that the quoted text calls for.
    fn next(&mut self, urgent: Option<Lesson>) -> Vec<Remark> {
        let pieces = &self.text[self.cuts[0]..self.cuts[1]];
        self.cuts = &self.cuts[1..];
        let end = pieces.last().map_or(0, |last| last.end);
        let lessons = iter::from_fn(|| Some(self.lessons.next_if(|&(offset, _)| offset < end)?.1));
        [self.teacher.quote(pieces), self.teacher.give(urgent.into_iter().chain(lessons))].concat()
    }

    fn hand_out(&mut self, block: &mut Block, locals: &Locals) {
        for statement in block {
            let idiom = self.teacher.idiom_lesson(statement, locals);
            statement.remarks =
                if statement.step.is_some() { self.next(idiom) } else { self.teacher.give(idiom) };
            statement.blocks_mut().for_each(|inner| self.hand_out(inner, locals));
        }
    }
}
