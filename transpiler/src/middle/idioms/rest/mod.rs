//! A loop that has come to rest is over.
//!
//! Call a round *quiet* if all of these hold:
//!
//! - It writes nothing, makes no dynast, draws no random number, and takes no input. A `#read#` at the
//!   end of the input takes none.
//! - It does not look at its prime.
//! - It changes no entry of an array that it may read before setting it.
//! - It leaves as it found it each other variable that it may read before setting it.
//!
//! The next round then starts from the same state, as far as it can see. So it does exactly the same,
//! and so do all the rest. The loop can end there, with its prime at 2.
//!
//! Where a guard's nogo is proved to make a round quiet, that guard ends the loop: see [`breaks`].
//! Where every other round is proved to change something, there is no more to do: see [`changes`].
//! Any loop that is left gets a test at the end of its round: see [`test`].

mod breaks;
pub(crate) mod changes;
pub(crate) mod input;
mod test;
#[cfg(test)]
mod tests;
mod tracking;

use std::mem;

use super::while_loops::{end_with_two, ends_with_two};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Body, Locals, Loop, Operation, Order, Rest, Statement, VariableSet,
};
use changes::Round;
use test::{Cadence, Test};

/// For the plain form, which tests in the way that is easiest to read.
pub(crate) fn test_each_round(bodies: &mut [Body], context: &PassContext) {
    find(bodies, Cadence::EachRound, context);
}

/// For the tuned form, where the test must cost next to nothing.
pub(crate) fn test_seldom(bodies: &mut [Body], context: &PassContext) {
    find(bodies, Cadence::Doubling, context);
}

fn find(bodies: &mut [Body], cadence: Cadence, context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        let Body { block, locals, .. } = body;
        liveness.rewrite(block, Order::InnermostFirst, &mut |_, statement, live| {
            rewrite(statement, live, cadence, locals, context);
        });
    }
}

/// `live` is what is live after `statement`.
fn rewrite(
    statement: &mut Statement,
    live: &VariableSet,
    cadence: Cadence,
    locals: &mut Locals,
    context: &PassContext,
) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    if prime_loop.is_limit_below(Loop::LEAST_LONG_LIMIT) {
        return;
    }
    let is_prime_live = live.contains(prime_loop.variable);
    // The prime can usually be set after the loop, however that has ended. If not, only the test can see to it.
    let sets_prime_itself = context.facts[prime_loop.variable].is_watched
        || (is_prime_live && !ends_with_two(prime_loop));
    let is_watched = prime_loop.body.iter().any(|inner| inner.calls(Operation::is_report));
    if !sets_prime_itself && !is_watched {
        breaks::find(prime_loop);
    }

    let round = Round::of(prime_loop);
    let mut preparation = Vec::new();
    match round.change_in_every_round(prime_loop) {
        Some(change) => prime_loop.rest = Rest::Never(change),
        None => {
            let test = Test { cadence, is_watched, sets_prime_itself, context };
            preparation = test.add_to(prime_loop, &round, locals);
            prime_loop.rest = Rest::Tested;
        }
    }

    if prime_loop.has_break() && is_prime_live && !sets_prime_itself {
        end_with_two(statement);
    }
    if !preparation.is_empty() {
        let action = mem::replace(&mut statement.action, Action::Steps(Vec::new()));
        preparation.push(Statement::new(action, statement.span));
        statement.action = Action::Steps(preparation);
    }
}
