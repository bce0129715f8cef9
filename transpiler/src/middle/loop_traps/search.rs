//! Warns about a search for two primes that starts from a huge limit.
//!
//! ```text
//! for p below 10^30
//!   q = prime_or_two(label() + 1 - p)
//!   ...
//!     copy_myself(p, q)
//! ```
//!
//! A huge limit is the habit for a `while`, where it costs nothing. But a loop takes its primes from the
//! largest down, so this one would never reach a prime that is below the label it wants.

use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::source::Span;
use crate::front_end::tree::{Dynast, Kind};
use crate::middle::ir::{Action, Expression, Location, Loop, Operation, Statement};

/// A dynast with at least this label gets no warning, since it may really need primes near a huge limit.
const LEAST_LARGE_LABEL: i64 = 1_000_000_000;

/// Returns the warning for `prime_loop`, which is in `dynast`, if it has this mistake.
pub(super) fn check(prime_loop: &Loop, dynast: &Dynast) -> Option<Message> {
    let has_small_label = dynast.label.word().is_some_and(|label| label < LEAST_LARGE_LABEL);
    if !has_small_label || !looks_like_a_search(prime_loop) {
        return None;
    }
    let limit = span_of_limit(prime_loop, dynast);
    let title = "this search will never come down to a prime that is small enough";
    let message = Message::new(Code::HugeSearch, limit, title)
        .label("it tries the largest primes first")
        .note("both primes of a label are below that label");
    Some(message.fix("start the search at the running label", [Edit::new(limit, "#myself#")]))
}

/// Whether the loop tries out its prime in one statement, and makes a dynast with it in another. This is
/// only a guess at what the author meant, unlike the proof in `idioms::search`.
fn looks_like_a_search(prime_loop: &Loop) -> bool {
    let prime = Location::Variable(prime_loop.variable);
    let reads_prime = |expression: &Expression| expression.reads(|location| location == prime);
    let copies_with_prime = |statement: &Statement| match &statement.action {
        Action::Evaluate(call) => {
            call.operation().is_some_and(Operation::makes_dynasts) && reads_prime(call)
        }
        _ => false,
    };
    // To try out a prime, a search compares it with the running label, or uses `P?` on what is left when
    // it is subtracted from a label.
    let is_label_or_primality_test = |operation| {
        matches!(operation, Operation::Myself | Operation::PrimeOrTwo | Operation::PrimeOrFlag)
    };
    let is_trial =
        |value: &Expression| reads_prime(value) && value.calls(is_label_or_primality_test);
    let tries_prime = |statement: &Statement| {
        !copies_with_prime(statement) && statement.expressions().any(is_trial)
    };
    prime_loop.body.iter().any(|statement| statement.any(&copies_with_prime))
        && prime_loop.body.iter().any(|statement| statement.any(&tries_prime))
}

/// Finds where the source has the limit of `prime_loop`. The IR keeps only the span of the whole
/// heading, so this looks the loop up in the tree.
fn span_of_limit(prime_loop: &Loop, dynast: &Dynast) -> Span {
    let mut span = prime_loop.heading;
    dynast.body.walk(&mut |expression| {
        if let Kind::Loop(_, operands) = &expression.kind
            && expression.heading() == prime_loop.heading
        {
            span = operands[0].span;
        }
    });
    span
}
