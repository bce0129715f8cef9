//! Indentation that disagrees with where a loop or a guard ends.
//!
//! A loop's body runs to its first step that is an integer, and a guard covers the rest of its
//! sequence. Neither has a closing word, so indentation is all that a reader has to go by.

mod cures;

use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::{Code, Report};
use crate::front_end::source::Span;
use crate::front_end::syntax::Lexeme;
use crate::front_end::tree::{Dynast, Expression, Kind, Link};

use super::text::BodyText;

pub(super) fn check(dynast: &Dynast, facts: &Facts, text: BodyText, report: &mut Report) {
    let lines = text.tokens.iter().filter(|token| text.starts_line(token.span));
    let blanks = String::from_iter(lines.map(|first| text.source.slice(text.blanks(first.span))));
    // Nobody knows how wide the writer's tabs are.
    if !(blanks.contains(' ') && blanks.contains('\t')) {
        let (blocks, unfinished) = Default::default();
        let step = text.whole(&dynast.body);
        LayoutWalk { dynast, facts, text, report, blocks, unfinished, step }
            .expression(&dynast.body);
    }
}

/// A loop or a guard, whose steps are laid out as being under it.
#[derive(Clone, Copy)]
struct Indented {
    opener: Opener,
    /// From the opener to the end of all that it covers.
    span: Span,
    /// Of the opener's line.
    margin: u32,
    /// Of its first step. `None` if that does not start a line.
    body_margin: Option<u32>,
    /// How many sequences were [unfinished](LayoutWalk::unfinished) at the opener.
    depth: usize,
}

#[derive(Clone, Copy)]
enum Opener {
    /// With the step that it is part of.
    Loop {
        step: Span,
    },
    Guard,
}

/// For a step that starts a line: `margin` is the line's first column, and `column` the step's own. They
/// differ if a `,then` or a `+` leads the line.
#[derive(Clone, Copy)]
struct Start {
    margin: u32,
    column: u32,
}

impl Indented {
    /// Whether a step that starts there looks as if it came after this block. It does not if it is in line
    /// with the body, and only its `,then` or `+` sticks out.
    fn looks_closed_by(&self, Start { margin, column }: Start) -> bool {
        column <= self.margin || (margin == self.margin && Some(column) != self.body_margin)
    }
}

/// What stands before a step on its line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Lead {
    Nothing,
    /// Steps of the same sequence, of which none is a guard.
    PlainSteps,
    Heading,
    /// Something that the following lines may be indented under.
    Other,
}

struct LayoutWalk<'a> {
    dynast: &'a Dynast,
    facts: &'a Facts,
    text: BodyText<'a>,
    report: &'a mut Report,
    /// Those that are open, and have no parens to close them. The outermost is first.
    blocks: Vec<Indented>,
    /// The last step of each enclosing sequence that has more steps to come.
    unfinished: Vec<&'a Expression>,
    /// The innermost step of a sequence, or body, that this place is in.
    step: Span,
}

impl<'a> LayoutWalk<'a> {
    fn expression(&mut self, expression: &'a Expression) {
        let is_enclosed = self.text.is_enclosed(expression);
        let hidden = is_enclosed.then(|| std::mem::take(&mut self.blocks));
        let (open, outer_step) = (self.blocks.len(), self.step);
        if is_enclosed {
            self.step = expression.span;
        }
        match &expression.kind {
            Kind::Loop(_, operands) => {
                let [limit, body] = &**operands;
                self.expression(limit);
                if !is_enclosed {
                    self.open(Opener::Loop { step: self.step }, expression.span, body);
                }
                self.step = self.text.whole(body);
                self.expression(body);
            }
            Kind::Sequence(steps, links) => self.sequence(expression, steps, links),
            Kind::Sum(terms) => {
                self.expression(&terms[0]);
                for term in &terms[1..] {
                    if term.is_step() {
                        self.check_inside(term, false);
                    }
                    self.expression(term);
                }
            }
            _ => expression.operands().iter().for_each(|operand| self.expression(operand)),
        }
        self.blocks.truncate(open);
        self.step = outer_step;
        if let Some(hidden) = hidden {
            self.blocks = hidden;
        }
    }

    fn sequence(&mut self, whole: &Expression, steps: &'a [Expression], links: &[Link]) {
        let last = &steps[links.len()];
        let is_body = whole.number == self.dynast.body.number && !self.text.is_enclosed(whole);
        let mut lead = if is_body { Lead::Heading } else { Lead::Other };
        for (index, (step, &link)) in steps.iter().zip(links).enumerate() {
            let next = &steps[index + 1];
            lead = if self.start(step).is_some() { Lead::Nothing } else { lead };
            self.step = self.text.whole(step);
            self.unfinished.push(last);
            self.expression(step);

            let is_guard = self.facts.is_guard(step, link);
            self.check_inside(next, is_guard);
            self.unfinished.pop();
            if !is_guard {
                self.check_outside(steps, index, lead);
            } else if index > 0 || !self.text.is_enclosed(whole) {
                self.open(Opener::Guard, self.text.whole(step).to(whole.span.after()), next);
            }
            let line = |offset| self.text.source.line_index(offset);
            lead = match lead {
                _ if is_guard || line(step.span.start) != line(next.span.start) => Lead::Other,
                Lead::Nothing => Lead::PlainSteps,
                _ => lead,
            };
        }
        self.step = self.text.whole(last);
        self.expression(last);
    }

    fn start(&self, step: &Expression) -> Option<Start> {
        let step = self.text.whole(step);
        let joins = |lexeme: Lexeme| lexeme.is_link() || lexeme == Lexeme::Plus;
        let operator = self.text.before(step).filter(|token| joins(token.lexeme));
        let line = |span: Span| self.text.source.line_index(span.start);
        let operator = operator.map(|token| token.span).filter(|&span| line(span) == line(step));
        let first = Some(operator.unwrap_or(step)).filter(|&first| self.text.starts_line(first))?;
        let column = self.text.source.position(step.start).column;
        Some(Start { margin: self.text.margin(first)?, column })
    }

    /// Opens a block, if the layout shows that its writer indents what is in it.
    fn open(&mut self, opener: Opener, span: Span, first: &Expression) {
        let Some(margin) = self.text.margin(span) else { return };
        let body_margin = self.start(first).map(|start| start.margin);
        let is_laid_out = match (body_margin, opener) {
            (Some(body_margin), _) => body_margin > margin,
            (None, Opener::Loop { .. }) => {
                self.text.margin(self.dynast.heading).is_some_and(|heading| margin > heading)
            }
            // Many write a guard with its first step, and the others below it.
            (None, Opener::Guard) => false,
        };
        if is_laid_out {
            let depth = self.unfinished.len();
            self.blocks.push(Indented { opener, span, margin, body_margin, depth });
        }
    }

    /// `step` is inside every open block. Warns if it looks as if it came after one.
    fn check_inside(&mut self, step: &Expression, follows_guard: bool) {
        let Some(start) = self.start(step).filter(|_| !is_filler(step)) else { return };
        let Some(index) = self.blocks.iter().position(|block| block.looks_closed_by(start)) else {
            return;
        };
        let left = self.blocks.split_off(index);
        // A loop whose first line ends in a guard cannot be meant to end there.
        if left[0].body_margin.is_some() || !follows_guard {
            let (text, unfinished) = (self.text, &self.unfinished[left[0].depth..]);
            self.report.add_with(Code::MisleadingIndentation, || {
                cures::inside(text, &left, step, unfinished)
            });
        }
    }

    /// Warns if the step after `steps[index]` looks as if it were in a loop or a guard that ends there.
    /// The result means nothing, and is only for `?`.
    fn check_outside(&mut self, steps: &[Expression], index: usize, lead: Lead) -> Option<()> {
        let (text, step, later) = (self.text, &steps[index], &steps[index + 1..]);
        let margin = text.margin(text.whole(step)).filter(|_| lead != Lead::Other)?;
        let next = self.start(&later[0]).map(|start| start.margin).filter(|&next| next > margin)?;
        let is_above = |ended: &&Expression| text.margin(ended.span).is_some_and(|own| own < next);
        let ended = self.ending_with(step).filter(is_above).last()?;

        let ended_margin = text.margin(ended.span)?;
        let is_under =
            |step: &&Expression| self.start(step).is_none_or(|start| start.margin > ended_margin);
        let strays = &later[..later.iter().take_while(is_under).count()];
        let is_in_line = (text.within(ended.span).iter())
            .any(|token| text.starts_line(token.span) && text.margin(token.span) == Some(next));
        // Otherwise the writer may just indent each line after a sequence's first.
        let has_peer = || {
            let mut peers = steps[..index].iter().rev().filter_map(|peer| self.start(peer)).take(1);
            let after = later.get(strays.len()).and_then(|peer| self.start(peer));
            peers.next().into_iter().chain(after).any(|peer| peer.margin == margin)
        };
        let misleads = match (text.is_enclosed(ended), lead) {
            // After `dynast(1) <-> do (GUARD ,then`, every later line is indented, inside the parens or not.
            (true, Lead::Heading) => false,
            // `do LOOP write 1 ,then` has its line to itself. A deeper line after it looks like more of its body.
            (false, Lead::Nothing) => is_in_line || has_peer(),
            // Otherwise the step misleads only by lining up with a line of the body.
            _ => is_in_line,
        };
        if misleads && !strays.iter().all(is_filler) {
            let is_rest = strays.len() == later.len();
            self.report.add_with(Code::MisleadingIndentation, || {
                cures::outside(text, step, ended, strays, is_rest)
            });
        }
        Some(())
    }

    /// The loops, and the guards in parens, that end where `step` does. The outermost is first.
    fn ending_with<'e>(&self, step: &'e Expression) -> impl Iterator<Item = &'e Expression> {
        let edge = std::iter::successors(Some(step), |outer| match outer.kind {
            Kind::Load(_) => None,
            _ => outer.operands().last(),
        });
        edge.filter(|inner| match &inner.kind {
            Kind::Sequence(steps, links) => {
                self.text.is_enclosed(inner) && self.facts.is_guard(&steps[0], links[0])
            }
            kind => matches!(kind, Kind::Loop(..)),
        })
    }
}

/// A bare number only ends a body, and does the same wherever it is indented.
fn is_filler(step: &Expression) -> bool {
    matches!(step.kind, Kind::Number(_))
}
