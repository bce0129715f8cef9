//! Loops whose limits are too large to run, and that do not come to rest as their writers must have meant.
//!
//! These checks look at the IR, because they are about what the idioms have left over. So a spelling
//! that the passes see through makes no difference here either.

mod reading;
mod search;
mod unending;

use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::Report;
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::{Dynast, Program};
use crate::middle::context::PassContext;
use crate::middle::idioms::comparisons::find_given_empty;
use crate::middle::ir::{Action, Loop, Operation, Statement};
use crate::middle::passes::Route;

/// What comes after a loop.
#[derive(Clone, Copy)]
struct Sequel {
    /// There are steps that can only run once the loop has ended.
    waits_for_it: bool,
    /// Some step after it, or in a later round of a loop around it, reads input.
    reads: bool,
}

pub(crate) fn check(program: &Program, facts: &Facts, source: &Source, report: &mut Report) {
    let has_large_limit = |dynast: &Dynast| {
        let mut is_found = false;
        dynast.body.walk(&mut |expression| {
            let limit = facts.limits.get(&expression.number);
            is_found |=
                limit.is_some_and(|limit| limit.reaches_ten_to_the(Loop::TOO_LARGE_EXPONENT));
        });
        is_found
    };
    if !facts.limits.values().any(|limit| limit.reaches_ten_to_the(Loop::TOO_LARGE_EXPONENT)) {
        return;
    }
    let context = PassContext::new(program, facts, source);
    let indexes =
        (0..program.dynasts.len()).filter(|&index| has_large_limit(&program.dynasts[index]));
    for mut body in context.bodies_of(indexes, Route::Checked) {
        // Rust could fill a global array, but one that the program never changes is meant to be empty.
        for statement in &mut body.block {
            find_given_empty(statement, &|array| !facts[array].is_changed);
        }
        let sequel =
            Sequel { waits_for_it: has_successor(body.index, program, facts), reads: false };
        Checker { program, source, report, dynast: &program.dynasts[body.index] }
            .block(&body.block, sequel);
    }
}

/// Whether the next label is written, and does something.
fn has_successor(index: usize, program: &Program, facts: &Facts) -> bool {
    let next = program.dynasts[index]
        .label
        .word()
        .and_then(|label| program.index_of(label.checked_add(1)?));
    next.is_some_and(|next| !facts[&program.dynasts[next].body].is_inert)
}

struct Checker<'a> {
    program: &'a Program,
    source: &'a Source,
    report: &'a mut Report,
    dynast: &'a Dynast,
}

impl Checker<'_> {
    /// `outer` is what comes after `block`.
    fn block(&mut self, block: &[Statement], outer: Sequel) {
        let first_guard = block.iter().position(Statement::is_guard).unwrap_or(block.len());
        let last_read = block.iter().rposition(reads_input);
        for (index, statement) in block.iter().enumerate() {
            // What follows a guarded block may be meant for the runs in which the guard is nogo.
            let mut sequel = Sequel {
                waits_for_it: index + 1 < block.len()
                    || (outer.waits_for_it && index < first_guard),
                reads: outer.reads || last_read > Some(index),
            };
            if let Action::Loop(prime_loop) = &statement.action {
                self.prime_loop(prime_loop, statement.span, sequel);
                sequel = Sequel { waits_for_it: true, reads: true };
            }
            for inner in statement.blocks() {
                self.block(inner, sequel);
            }
        }
    }

    fn prime_loop(&mut self, prime_loop: &Loop, span: Span, sequel: Sequel) {
        if !prime_loop.limit_reaches_ten_to_the(Loop::TOO_LARGE_EXPONENT) {
            return;
        }
        // A loop that makes dynasts may be left by halting.
        let message =
            if prime_loop.body.iter().any(|statement| statement.calls(Operation::makes_dynasts)) {
                search::check(prime_loop, self.dynast)
            } else {
                unending::check(prime_loop, span, sequel, self.program, self.source)
                    .or_else(|| reading::check(prime_loop, sequel))
            };
        if let Some(message) = message {
            self.report.add(message);
        }
    }
}

fn reads_input(statement: &Statement) -> bool {
    statement.calls(|operation| operation == Operation::Read)
}
