//! Warns about a loop whose guard tests the character that the same round has just read.
//!
//! ```text
//! for p below 10^30
//!   x = read_character()
//!   steps
//!     guard x != 10
//!     write(x)
//! ```
//!
//! This looks as if it stops at a line feed. But a nogo skips only the rest of one round, and the next
//! round reads on. There are two warnings:
//!
//! - If the guards are go at the end of the input, and the steps behind them change something, then the
//!   loop never ends. That is so above.
//! - Otherwise the loop may well end, but only once it has used up all the input. That gets a warning
//!   if a later step reads too.

use super::{Afterwards, has_read};
use crate::front_end::diagnostic::{Code, Message};
use crate::front_end::source::Span;
use crate::middle::idioms::definitions::Definitions;
use crate::middle::idioms::rest::input::{
    fails_exactly_at_end_of_input, reads_input, result_at_end_of_input,
};
use crate::middle::idioms::rest::sure_changes::RoundSummary;
use crate::middle::ir::{Action, Expression, Loop, Statement};

/// The advice that both warnings give.
const CURE: &str = "to stop at that character, read one before the loop, put the guard first, and read \
    the next as the last step of the round";

/// A guard whose test has had the round's earlier assignments inlined, so that a `#read#` shows in it.
struct InlinedGuard {
    span: Span,
    test: Expression,
}

/// Returns the warning for `prime_loop`, if it has this mistake.
pub(super) fn check(prime_loop: &Loop, afterwards: Afterwards) -> Option<Message> {
    if prime_loop.condition.is_some() {
        return None;
    }
    let path = prime_loop.main_path();
    let guards = inlined_guards(&path);
    let first_guard = guards.first()?;
    if !reads_input(&first_guard.test) {
        return None;
    }
    let read = path.iter().find(|statement| has_read(statement))?;
    let warning = |title, label| {
        let message = Message::new(Code::ReadingGuard, first_guard.span, title).label(label);
        if read.span == first_guard.span {
            message
        } else {
            message.related(read.span, "reads in every round")
        }
    };

    let last_guard = path.iter().rposition(|statement| statement.is_guard())?;
    let behind_guards = path[last_guard + 1..].iter().copied();
    let is_go_at_end = guards.iter().all(|guard| result_at_end_of_input(&guard.test) == Some(true));
    if is_go_at_end && RoundSummary::of(prime_loop).sure_change(behind_guards).is_some() {
        let title = "this loop goes on reading after a nogo, and never ends";
        let message = warning(title, "go at the end of the input")
            .note("a nogo skips only the rest of one round, and at the end of the input `#read#` gives -1 for ever")
            .note(CURE)
            .note("to go through all of the input, add a guard that is nogo for -1");
        return Some(message);
    }

    // A loop that tests for the end of the input is meant to read all of it.
    let mut tests = guards.iter().flat_map(|guard| guard.test.conjuncts());
    let tests_for_end = tests.any(fails_exactly_at_end_of_input);
    let compares_with_constant = result_at_end_of_input(&first_guard.test).is_some();
    if afterwards.may_read && !tests_for_end && compares_with_constant {
        let title = "this loop goes on reading after a nogo, to the end of the input";
        let message = warning(title, "a nogo here does not end the loop")
            .note("so whatever reads after this loop gets only -1")
            .note(CURE);
        return Some(message);
    }
    None
}

/// Returns the guards among the statements of `path`, in their order.
fn inlined_guards(path: &[&Statement]) -> Vec<InlinedGuard> {
    let mut definitions = Definitions::default();
    let mut guards = Vec::new();
    for statement in path {
        if let Action::Guard(test) = &statement.action {
            guards.push(InlinedGuard { span: statement.span, test: definitions.inlined(test) });
        }
        definitions.advance_over(statement);
    }
    guards
}
