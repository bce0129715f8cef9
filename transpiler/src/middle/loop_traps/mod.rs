//! Warns about loops that will not end as their authors must have meant.
//!
//! A loop with a huge limit is never meant to run all its rounds. Its author counts on it to come to
//! rest, or on the program to halt within it. If neither happens, the program seems to hang. Each
//! module here looks for one such mistake:
//!
//! | module | the mistake |
//! |---|---|
//! | [`unending`] | A step that the guard does not cover keeps a `while` going. |
//! | [`reading`] | A guard on the character just read is expected to end the loop. |
//! | [`search`] | A search for two primes starts from a huge limit. |
//!
//! These checks look at the IR after the passes for idioms, because they are about the loops that those
//! passes have not dealt with. So a spelling that the passes see through makes no difference here either.

mod reading;
mod search;
mod unending;

use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::Report;
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::{Dynast, Natural, Program};
use crate::middle::context::PassContext;
use crate::middle::idioms::comparisons::rewrite_assuming_empty;
use crate::middle::ir::{Action, Loop, Operation, Statement};
use crate::middle::passes::Route;

/// What the program goes on to do after a statement. This shows whether a loop is meant to end.
#[derive(Clone, Copy)]
struct Afterwards {
    /// Whether there are steps that can run only once the statement has ended.
    has_more_steps: bool,
    /// Whether a later step of the dynast may read input. Within a loop this is taken to be so.
    may_read: bool,
}

/// Adds to `report` a warning for each loop of `program` that has one of these mistakes.
pub(crate) fn check(program: &Program, facts: &Facts, source: &Source, report: &mut Report) {
    // Most programs have no huge limit, and so need not be lowered for this.
    if !facts.limits.values().any(is_huge) {
        return;
    }
    let context = PassContext::new(program, facts, source);
    let indexes =
        (0..program.dynasts.len()).filter(|&index| has_huge_limit(&program.dynasts[index], facts));
    for mut body in context.bodies_of(indexes, Route::Checked) {
        // The host could fill a global array, but one that the program never changes is meant to be empty.
        for statement in &mut body.block {
            rewrite_assuming_empty(statement, &|array| !facts[array].is_changed);
        }
        let dynast = &program.dynasts[body.index];
        let has_more_steps = has_working_successor(dynast, program, facts);
        let mut checker = Checker { program, source, report, dynast };
        checker.check_block(&body.block, Afterwards { has_more_steps, may_read: false });
    }
}

/// Whether `limit` has more primes than anyone means to run.
fn is_huge(limit: &Natural) -> bool {
    limit.reaches_ten_to_the(Loop::TOO_LARGE_EXPONENT)
}

/// Whether some loop in `dynast` has a limit that is known to be huge.
fn has_huge_limit(dynast: &Dynast, facts: &Facts) -> bool {
    let mut is_found = false;
    dynast.body.walk(&mut |expression| {
        is_found |= facts.limits.get(&expression.number).is_some_and(is_huge);
    });
    is_found
}

/// Whether the source has a dynast with the label after that of `dynast`, and that one does something.
fn has_working_successor(dynast: &Dynast, program: &Program, facts: &Facts) -> bool {
    if let Some(label) = dynast.label.word()
        && let Some(next_label) = label.checked_add(1)
        && let Some(next) = program.index_of(next_label)
    {
        return !facts[&program.dynasts[next].body].is_inert;
    }
    false
}

/// Walks through the statements of one dynast, and checks each loop.
struct Checker<'a> {
    program: &'a Program,
    source: &'a Source,
    report: &'a mut Report,
    dynast: &'a Dynast,
}

impl Checker<'_> {
    fn check_block(&mut self, block: &[Statement], after_block: Afterwards) {
        let first_guard = block.iter().position(Statement::is_guard).unwrap_or(block.len());
        let last_read = block.iter().rposition(has_read);
        for (index, statement) in block.iter().enumerate() {
            let is_last = index + 1 == block.len();
            // The steps after the block may be meant only for the runs in which a guard is nogo. So
            // they do not show that a statement behind that guard is meant to end.
            let is_guarded = index >= first_guard;
            let afterwards = Afterwards {
                has_more_steps: !is_last || (after_block.has_more_steps && !is_guarded),
                may_read: after_block.may_read || last_read.is_some_and(|read| read > index),
            };
            if let Action::Loop(prime_loop) = &statement.action {
                self.check_loop(prime_loop, statement.span, afterwards);
                // A round is followed by the next round.
                let after_round = Afterwards { has_more_steps: true, may_read: true };
                self.check_block(&prime_loop.body, after_round);
            } else {
                for inner in statement.blocks() {
                    self.check_block(inner, afterwards);
                }
            }
        }
    }

    fn check_loop(&mut self, prime_loop: &Loop, span: Span, afterwards: Afterwards) {
        if !prime_loop.limit_reaches_ten_to_the(Loop::TOO_LARGE_EXPONENT) {
            return;
        }
        // A loop that makes dynasts may be left by halting, so it need not come to rest.
        let makes_dynasts =
            prime_loop.body.iter().any(|statement| statement.calls(Operation::makes_dynasts));
        let message = if makes_dynasts {
            search::check(prime_loop, self.dynast)
        } else {
            unending::check(prime_loop, span, afterwards, self.program, self.source)
                .or_else(|| reading::check(prime_loop, afterwards))
        };
        if let Some(message) = message {
            self.report.add(message);
        }
    }
}

/// Whether `statement`, or a statement within it, has a `#read#`.
fn has_read(statement: &Statement) -> bool {
    statement.calls(|operation| operation == Operation::Read)
}
