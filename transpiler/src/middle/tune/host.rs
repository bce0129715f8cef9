//! Finds the loops whose primes only a host could observe. The *host* is the Rust program that runs this
//! one, and it may look at the globals when the run stops.
//!
//! ```text
//! for h below n    =>    for the host's h below n
//!   print "!"              print "!"
//! ```
//!
//! Here `h` is global, so it counts as live at each print, where the program might stop. But the loop never
//! mentions it. Each round but the last leaves a prime that the next round overwrites, and the last leaves 2.
//! So only a host can observe the other primes, and only if the program stops within the loop.
//!
//! The pass marks such a loop as [`Primes::ForHost`]. In a run where no host looks at the globals, the runtime
//! then gives a 2 for every round, and need not find the primes.

use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Body, Location, Loop, Primes, Statement};

/// Runs the pass `host`.
pub(crate) fn skip_unseen_primes(bodies: &mut [Body], context: &PassContext) {
    for outer in bodies.iter_mut().flat_map(|body| &mut body.block) {
        outer.rewrite(&mut |statement| {
            if let Action::Loop(prime_loop) = &mut statement.action
                && prime_loop.primes.are_assigned()
                && context.globals.contains(prime_loop.variable)
                && !mentions_own_variable(prime_loop)
            {
                prime_loop.primes = Primes::ForHost;
            }
        });
    }
}

fn mentions_own_variable(prime_loop: &Loop) -> bool {
    let prime = Location::Variable(prime_loop.variable);
    prime_loop.condition.iter().any(|test| test.reads(|location| location == prime))
        || Statement::mentions(&prime_loop.body).contains(&prime)
}

#[cfg(test)]
#[test]
fn only_primes_that_the_loop_never_mentions_are_left_to_the_host() {
    use crate::middle::testing::after;
    assert!(
        after("host", "for each prime $h below $n do write 33").starts_with("for the host's h")
    );
    assert!(after("host", "for each prime $h below $n do write $h").starts_with("for h"));
}
