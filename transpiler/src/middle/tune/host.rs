//! A loop over a global variable that it never mentions.
//!
//! Every round but the last leaves a prime that the next round overwrites, and the last leaves 2. So
//! only a host can see those primes, if the program stops within the loop. Where there is no such
//! host, the runtime gives a 2 for each, and so need not find them.

use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Body, Location, Primes, Statement};

pub(crate) fn skip_unseen_primes(bodies: &mut [Body], context: &PassContext) {
    for outer in bodies.iter_mut().flat_map(|body| &mut body.block) {
        outer.rewrite(&mut |statement| {
            let Action::Loop(prime_loop) = &mut statement.action else { return };
            let prime = Location::Variable(prime_loop.variable);
            if prime_loop.primes.are_assigned()
                && context.globals.contains(prime_loop.variable)
                && !prime_loop.condition.iter().any(|test| test.reads(|location| location == prime))
                && !Statement::mentions(&prime_loop.body).contains(&prime)
            {
                prime_loop.primes = Primes::ForHost;
            }
        });
    }
}

#[cfg(test)]
#[test]
fn only_primes_that_the_loop_never_mentions_are_spared() {
    use crate::middle::testing::after;
    assert!(
        after("host", "for each prime $h below $n do write 33").starts_with("for the host's h")
    );
    assert!(after("host", "for each prime $h below $n do write $h").starts_with("for h"));
}
