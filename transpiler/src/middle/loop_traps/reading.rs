//! A guard on what has just been read. A nogo does not end such a loop: the next round reads on.

use super::{Sequel, reads_input};
use crate::front_end::diagnostic::{Code, Message};
use crate::middle::idioms::definitions::Definitions;
use crate::middle::idioms::rest::changes::Round;
use crate::middle::idioms::rest::input::{at_end_of_input, fails_only_at_end_of_input};
use crate::middle::ir::{Action, Loop, Operation};

const CURE: &str = "to stop at that character, read one before the loop, put the guard first, and read \
    the next as the last step of the round";

pub(super) fn check(prime_loop: &Loop, sequel: Sequel) -> Option<Message> {
    if prime_loop.condition.is_some() {
        return None;
    }
    let path = prime_loop.main_path();
    let (mut definitions, mut guards) = (Definitions::default(), Vec::new());
    for &statement in &path {
        if let Action::Guard(test) = &statement.action {
            guards.push((statement, definitions.inlined(test)));
        }
        definitions.note(statement);
    }
    let (guard, test) =
        guards.first().filter(|(_, test)| test.calls(|call| call == Operation::Read))?;
    let read = path.iter().find(|statement| reads_input(statement))?;
    let message = |title, label| {
        let message = Message::new(Code::ReadingGuard, guard.span, title).label(label);
        if read.span == guard.span {
            message
        } else {
            message.related(read.span, "reads in every round")
        }
    };

    let last_guard = path.iter().rposition(|statement| statement.is_guard())?;
    let work = path[last_guard + 1..].iter().copied();
    if guards.iter().all(|(_, test)| at_end_of_input(test) == Some(true))
        && Round::of(prime_loop).sure_change(work).is_some()
    {
        let message = message(
            "this loop goes on reading after a nogo, and never ends",
            "go at the end of the input",
        );
        return Some(
            message
                .note("a nogo skips only the rest of one round, and at the end of the input `#read#` gives -1 for ever")
                .note(CURE)
                .note("to go through all of the input, add a guard that is nogo for -1"),
        );
    }

    let is_for_all_input =
        guards.iter().any(|(_, test)| test.conjuncts().into_iter().any(fails_only_at_end_of_input));
    (sequel.reads && !is_for_all_input && at_end_of_input(test).is_some()).then(|| {
        message(
            "this loop goes on reading after a nogo, to the end of the input",
            "a nogo here does not end the loop",
        )
        .note("so whatever reads after this loop gets only -1")
        .note(CURE)
    })
}
