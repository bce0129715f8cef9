//! A search for two primes that starts far above any that could add up to its label.

use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::tree::{Dynast, Kind};
use crate::middle::ir::{Action, Expression, Location, Loop, Operation, Statement};

/// A label below this is far from any limit that is too large to run.
const ORDINARY_LABELS: i64 = 1_000_000_000;

/// `dynast` is the one that `prime_loop` is in.
pub(super) fn check(prime_loop: &Loop, dynast: &Dynast) -> Option<Message> {
    dynast.label.word().filter(|&label| label < ORDINARY_LABELS)?;
    let prime = Location::Variable(prime_loop.variable);
    let reads_prime = |expression: &Expression| expression.reads(|location| location == prime);
    let copies_to_prime = |statement: &Statement| match &statement.action {
        Action::Evaluate(call) => {
            call.operation().is_some_and(Operation::makes_dynasts) && reads_prime(call)
        }
        _ => false,
    };
    // A search compares the prime with a label, or tests what is left when it is taken from one.
    let tries_prime = |statement: &Statement| {
        let is_trial = |call| {
            matches!(call, Operation::Myself | Operation::PrimeOrTwo | Operation::PrimeOrFlag)
        };
        !copies_to_prime(statement)
            && statement.expressions().any(|value| reads_prime(value) && value.calls(is_trial))
    };
    let has = |is_wanted: &dyn Fn(&Statement) -> bool| {
        prime_loop.body.iter().any(|outer| outer.any(&is_wanted))
    };
    if !has(&copies_to_prime) || !has(&tries_prime) {
        return None;
    }

    let mut limit = prime_loop.heading;
    dynast.body.walk(&mut |expression| {
        if let Kind::Loop(_, operands) = &expression.kind
            && expression.heading() == prime_loop.heading
        {
            limit = operands[0].span;
        }
    });
    let title = "this search will never come down to a prime that is small enough";
    let message = Message::new(Code::HugeSearch, limit, title)
        .label("it tries the largest primes first")
        .note("both primes of a label are below that label");
    Some(message.fix("start the search at the running label", [Edit::new(limit, "#myself#")]))
}
