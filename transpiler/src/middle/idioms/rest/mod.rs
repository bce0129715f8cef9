//! Ends a loop once it has *come to rest*, which means that its remaining rounds would change nothing.
//!
//! The language has no way to leave a loop, so programs give a loop a huge limit and let its later
//! rounds do nothing. The pass `while` ends the simplest such loops. This pass ends the others.
//!
//! # Quiet rounds
//!
//! A variable is *loop-carried* if a round may change it, and may also read it before setting it.
//! A round is *quiet* if all of these hold:
//!
//! - It writes no output, makes no dynast, draws no random number, and takes no input. A `#read#` at
//!   the end of the input takes none.
//! - It does not use its prime.
//! - It changes no entry of a loop-carried array.
//! - Every other loop-carried variable ends the round with the value that it started with.
//!
//! After a quiet round, the next one starts with the same values in all that it can read. So it does
//! exactly the same, and so do all the rest. The loop can end there, with its prime set to 2.
//!
//! # What the pass does
//!
//! 1. If a guard's nogo is proved to make a round quiet, then that guard ends the loop. See [`breaks`].
//! 2. If every round that is left is proved to change something, there is no more to do. See
//!    [`sure_changes`].
//! 3. Otherwise the loop gets a check at run time, at the end of its round. See [`quiet_check`].
//!
//! Here is an example of the third case. A guard that is directly in a loop's body ends the loop.
//!
//! ```text
//! for p below 1000000    =>    for p below 1000000
//!   x = a[x]                     let x_before = x
//!                                x = a[x]
//!                                guard x != x_before
//! ```

mod breaks;
pub(crate) mod input;
mod quiet_check;
pub(crate) mod sure_changes;
#[cfg(test)]
mod tests;
mod tracking;

use std::mem;

use super::while_loops::{leaves_prime_at_two, set_prime_to_two_after};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Locals, Loop, Operation, Order, Rest, Statement, VariableSet,
};
use quiet_check::{CheckedRounds, QuietCheck};
use sure_changes::RoundSummary;

/// Runs the pass `rest` for the plain form, which checks every round because that is easiest to read.
pub(crate) fn test_each_round(bodies: &mut [Body], context: &PassContext) {
    find(bodies, CheckedRounds::All, context);
}

/// Runs the pass `rest` for the tuned form, which checks few rounds so that the check costs next to
/// nothing.
pub(crate) fn test_seldom(bodies: &mut [Body], context: &PassContext) {
    find(bodies, CheckedRounds::PowersOfTwo, context);
}

fn find(bodies: &mut [Body], checked_rounds: CheckedRounds, context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        let Body { block, locals, .. } = body;
        liveness.rewrite(block, Order::InnermostFirst, &mut |_, statement, live_after| {
            rewrite_loop(statement, live_after, checked_rounds, locals, context);
        });
    }
}

fn rewrite_loop(
    statement: &mut Statement,
    live_after: &VariableSet,
    checked_rounds: CheckedRounds,
    locals: &mut Locals,
    context: &PassContext,
) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    if prime_loop.is_limit_below(Loop::LEAST_LONG_LIMIT) {
        return;
    }
    let is_prime_live = live_after.contains(prime_loop.variable);
    // Usually the prime can be set to 2 after the loop, however the loop has ended. That does not work
    // if `--watch` has to report the 2, or if the body may leave another value. Then the check has
    // to set the prime, and so no other guard may end the loop.
    let check_sets_prime = context.facts[prime_loop.variable].is_watched
        || (is_prime_live && !leaves_prime_at_two(prime_loop));
    let is_watched = prime_loop.body.iter().any(|inner| inner.calls(Operation::is_report));
    if !check_sets_prime && !is_watched {
        breaks::turn_guards_into_breaks(prime_loop);
    }

    let summary = RoundSummary::of(prime_loop);
    let mut before_loop = Block::new();
    match summary.change_in_every_round(prime_loop) {
        Some(change) => prime_loop.rest = Rest::Never(change),
        None => {
            let check =
                QuietCheck { checked_rounds, is_watched, sets_prime: check_sets_prime, context };
            before_loop = check.add_to(prime_loop, &summary, locals);
            prime_loop.rest = Rest::Tested;
        }
    }

    if prime_loop.has_break() && is_prime_live && !check_sets_prime {
        set_prime_to_two_after(statement);
    }
    if !before_loop.is_empty() {
        prepend(before_loop, statement);
    }
}

/// Replaces `statement` by a block that runs `steps`, and then does what the statement did.
fn prepend(mut steps: Block, statement: &mut Statement) {
    let action = mem::replace(&mut statement.action, Action::Steps(Block::new()));
    steps.push(Statement::new(action, statement.span));
    statement.action = Action::Steps(steps);
}
