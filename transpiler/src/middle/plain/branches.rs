//! Turns guards into `if`, `&&` and `else`, none of which the language has. It has three stages:
//!
//! 1. Each guard of an [`Action::Steps`] becomes an `if` around the rest of that block, unless there
//!    are too many to read well. The guards of a choice, and those that end a loop, stay guards.
//! 2. An `if` becomes the `else` of the one before it, if their tests are opposites and the first
//!    `if` changes nothing that the tests read. Exactly one of the two runs in that case.
//! 3. An `if` that holds nothing but another `if` is joined with it by `&&`.

use std::mem;

use super::lints::may_be_alike;
use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Block, Body, Choice, Operation, Statement};

/// The deepest nest of `if`s that one block of steps may become. Steps that would need more stay
/// flat, and each of their guards leaves early.
const DEEPEST: usize = 3;

/// Steps with more guards than this stay flat too, even if `&&` could join the guards. It is
/// also the most guards of a choice that are joined into one.
const MOST_GUARDS: usize = 8;

/// The pass `branches`.
pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    for body in bodies {
        nest(&mut body.block);
        find_alternatives(&mut body.block);
        for statement in &mut body.block {
            statement.rewrite(&mut join_tests);
        }
    }
}

/// Inlines each [`Action::Steps`] within `block`, and makes each of its guards an `if` around all
/// that follows that guard.
fn nest(block: &mut Block) {
    for mut statement in mem::replace(block, Block::with_capacity(block.len())) {
        for inner in statement.blocks_mut() {
            nest(inner);
        }
        match &mut statement.action {
            Action::Steps(steps) if !stays_flat(steps) => {
                while let Some(index) = steps.iter().rposition(Statement::is_guard) {
                    let then = steps.split_off(index + 1);
                    if let Action::Guard(test) = &mut steps[index].action {
                        steps[index].action = Action::If(test.take(), then, Block::new());
                    }
                }
                // The first statement inherits the quote of the whole block.
                steps[0].quoted_step = statement.quoted_step.or(steps[0].quoted_step);
                block.append(steps);
            }
            _ => block.push(statement),
        }
    }
}

/// Whether `steps` have too many guards to read well as nested `if`s.
fn stays_flat(steps: &Block) -> bool {
    let guards = steps.iter().filter(|step| step.is_guard()).count();
    // Guards that follow one another will be joined by `&&`, and so make one level between them.
    let runs = steps.chunk_by(|one, next| one.is_guard() == next.is_guard());
    let depth = runs.filter(|run| run[0].is_guard()).count();
    guards > MOST_GUARDS || depth > DEEPEST
}

/// Makes an `if` and an `else` of each pair of `if`s within `block` of which exactly one runs.
fn find_alternatives(block: &mut Block) {
    for mut statement in mem::replace(block, Block::with_capacity(block.len())) {
        for inner in statement.blocks_mut() {
            find_alternatives(inner);
        }
        if let Some(previous) = block.last_mut()
            && is_alternative(previous, &statement)
            && let Action::If(_, _, otherwise) = &mut previous.action
            && let Action::If(_, then, _) = &mut statement.action
        {
            *otherwise = mem::take(then);
            // The source of the second test is quoted at the start of the `else`.
            otherwise[0].quoted_step = statement.quoted_step;
            previous.span = previous.span.to(statement.span);
        } else {
            block.push(statement);
        }
    }
}

/// Whether `second` can become the `else` of `first`.
fn is_alternative(first: &Statement, second: &Statement) -> bool {
    let Action::If(test, then, otherwise) = &first.action else { return false };
    let Action::If(next_test, next_then, next_otherwise) = &second.action else { return false };
    if !otherwise.is_empty() || !next_otherwise.is_empty() || next_then.is_empty() {
        return false;
    }
    if !test.is_negation_of(next_test) || test.calls(Operation::is_unrepeatable) {
        return false;
    }
    // Clippy objects to an `if` whose two branches are the same.
    if may_be_alike(then, next_then) {
        return false;
    }
    let writes = Statement::writes([first]);
    !test.reads(|location| writes.contains(&location))
}

/// Joins tests by `&&`: those of an `if` that holds only another `if`, and the first guards of a
/// choice.
fn join_tests(outer: &mut Statement) {
    match &mut outer.action {
        Action::If(test, then, otherwise) if otherwise.is_empty() => {
            if let [inner] = &mut then[..]
                && let Action::If(inner_test, inner_then, inner_otherwise) = &mut inner.action
                && inner_otherwise.is_empty()
            {
                outer.span = outer.span.to(inner.span);
                *test = test.take().and(inner_test.take());
                *then = mem::take(inner_then);
            }
        }
        Action::Choose(choice) => {
            join_first_guards(choice);
            // The first guard is written on the same line as the choice, so the choice takes its
            // quote.
            let step_of_guard = choice.body[0].quoted_step.take();
            outer.quoted_step = outer.quoted_step.or(step_of_guard);
        }
        _ => {}
    }
}

/// Joins the guards at the start of `choice` into one.
fn join_first_guards(choice: &mut Choice) {
    let count = choice.body.iter().take(MOST_GUARDS).take_while(|step| step.is_guard()).count();
    if count < 2 {
        return;
    }
    let later: Block = choice.body.drain(1..count).collect();
    let first = &mut choice.body[0];
    for guard in later {
        if let Action::Guard(test) = &mut first.action
            && let Action::Guard(next_test) = guard.action
        {
            *test = test.take().and(next_test);
            first.span = first.span.to(guard.span);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    #[test]
    fn opposite_guards_are_if_and_else() {
        check(
            "branches",
            "do (IF $x >= 5; write $x) ,then IF 4 >= $x; IF $y >= 1; IF $n >= 1; write $y",
            "|if x >= 5
             |  write(x)
             |else
             |  if y >= 1 && n >= 1
             |    write(y)",
        );
    }

    #[test]
    fn near_misses_stay_apart() {
        for first in ["IF $x >= 5; $x := 0", "IF $x >= 4; write 33", "IF #read# >= 5; write 33"] {
            assert!(
                !after("branches", &format!("do ({first}) ,then IF 4 >= $x; write $y"))
                    .contains("else")
            );
        }
    }

    #[test]
    fn many_guards_stay_flat() {
        let printed =
            |count| after("branches", &("IF $x >= 1; do write $x ,then ".repeat(count) + "0"));
        assert!(!printed(3).contains("guard") && !printed(4).contains("if"));
    }
}
