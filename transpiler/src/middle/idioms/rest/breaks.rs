//! Turns a guard into a *break*, which ends the loop, if its nogo is proved to make the round quiet.
//!
//! This deals with guards that the pass `while` cannot lift, because of the statements before them.
//! In the IR, a break is a guard that is directly in the loop's body.
//!
//! ```text
//! for p below n          =>    for p below n
//!   x = read_character()         x = read_character()
//!   steps                        guard x >= 0
//!     guard x >= 0               write(x)
//!     write(x)
//! ```
//!
//! # Proof
//!
//! Take a guard that covers all the rest of the round. Call the statements up to and including that
//! guard the round's *prefix*. A round in which the guard is nogo runs only the prefix. So that round
//! is quiet if the prefix has no side effect, does not use the prime, and has no loop-carried variable.
//!
//! There are two refinements:
//!
//! - The prefix may read one character, if the guard is nogo only at the end of the input.
//! - The guard may read the prime, if a smaller prime cannot make it go again.

use super::input::fails_exactly_at_end_of_input;
use super::sure_changes::loop_carried;
use crate::middle::idioms::definitions::Definitions;
use crate::middle::idioms::induction::keeps_failing_as_prime_falls;
use crate::middle::ir::{Action, Block, Liveness, Loop, Operation, Statement};

/// At most this many guards of a loop become breaks, because the proof for each goes over the whole
/// prefix again. Any later guard is left to the check at run time.
const MOST_BREAKS: usize = 8;

/// Moves each guard that can be a break out of its block of steps, and into the loop's body.
pub(super) fn turn_guards_into_breaks(prime_loop: &mut Loop) {
    for _ in 0..MOST_BREAKS {
        let Some(body) = body_with_one_more_break(prime_loop) else { return };
        prime_loop.body = body;
    }
}

/// Returns a new body for `prime_loop` in which the next guard is a break, if that guard can be one.
fn body_with_one_more_break(prime_loop: &Loop) -> Option<Block> {
    // Only the guards of the last block cover all the rest of the round.
    let (last, earlier) = prime_loop.body.split_last()?;
    let Action::Steps(steps) = &last.action else { return None };
    let guard_index = steps.iter().position(Statement::is_guard)?;
    let (up_to_guard, after_guard) = steps.split_at(guard_index + 1);
    let prefix = [earlier, up_to_guard].concat();
    if !is_quiet_when_nogo(&prefix, prime_loop) {
        return None;
    }

    let mut body = prefix;
    // The block is dissolved, so its first statement now starts the block's step of the source.
    body[earlier.len()].quoted_step = last.quoted_step.or(steps[0].quoted_step);
    // Any further guard has to stay in a block, or it would become a break without a proof.
    let next_guard = after_guard.iter().position(Statement::is_guard).unwrap_or(after_guard.len());
    let (unguarded, guarded) = after_guard.split_at(next_guard);
    body.extend_from_slice(unguarded);
    if !guarded.is_empty() {
        body.push(Statement::new(Action::Steps(guarded.to_vec()), last.span));
    }
    Some(body)
}

/// Whether a round is sure to be quiet if it stops at the guard that ends `prefix`.
fn is_quiet_when_nogo(prefix: &[Statement], prime_loop: &Loop) -> bool {
    let Some((guard, before_guard)) = prefix.split_last() else { return false };
    let Action::Guard(test) = &guard.action else { return false };
    let is_prime_used =
        Liveness::default().read_before_set(before_guard).contains(prime_loop.variable)
            || !keeps_failing_as_prime_falls(test, &prime_loop.prime());
    if is_prime_used
        || !loop_carried(prime_loop.condition.as_ref(), prefix).is_empty()
        || prefix.iter().any(writes_draws_or_makes_dynasts)
    {
        return false;
    }
    match count_reads(prefix) {
        Some(0) => true,
        Some(1) => fails_exactly_at_end_of_input(&Definitions::after(before_guard).inlined(test)),
        _ => false,
    }
}

/// Whether `statement` may write output, draw a random number or make a dynast.
fn writes_draws_or_makes_dynasts(statement: &Statement) -> bool {
    // A choice draws a random number if one of its guards fails.
    statement.any(&|inner| matches!(inner.action, Action::Print(_) | Action::Choose(_)))
        || statement.calls(|operation| {
            matches!(operation, Operation::Write | Operation::Random) || operation.makes_dynasts()
        })
}

/// Counts the `#read#`s in `prefix`. Returns `None` if one is in an inner block, where it may be
/// skipped or repeated.
fn count_reads(prefix: &[Statement]) -> Option<usize> {
    let mut count = 0;
    for statement in prefix {
        if statement.blocks().flatten().any(|inner| inner.calls(|call| call == Operation::Read)) {
            return None;
        }
        statement.walk_expressions(&mut |expression| {
            if expression.operation() == Some(Operation::Read) {
                count += 1;
            }
        });
    }
    Some(count)
}
