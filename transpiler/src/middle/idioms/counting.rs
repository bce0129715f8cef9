//! Finds the loops whose primes nothing observes, and which therefore only have to count rounds.
//!
//! ```text
//! for p below 9    =>    count below 9
//!   print "!"              print "!"
//! ```
//!
//! If the loop's variable is dead at the start of a round, and also after the loop, then assigning
//! it makes no difference. And if a loop that a guard can end has more rounds than any run could use
//! up, it need not even count: a run that needed its last round would never have got there anyway.
//!
//! The pass records its finding for each loop as a [`Primes`].

use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Body, Loop, Order, Primes, Statement};

/// Below 10 to this power there are more than 2⁶⁴ primes, which no run could use up.
const COUNTLESS_EXPONENT: usize = 21;

/// Runs the pass `counting`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(
            &mut body.block,
            Order::InnermostFirst,
            &mut |_, statement, live_after| {
                let Action::Loop(prime_loop) = &mut statement.action else { return };
                let variable = prime_loop.variable;
                prime_loop.primes = if live_after.contains(variable) {
                    Primes::LiveAfter
                } else if liveness.read_before_set_in_round(prime_loop).contains(variable) {
                    Primes::LiveInside
                } else if needs_no_count(prime_loop) {
                    Primes::Countless
                } else {
                    Primes::Counted
                };
            },
        );
    }
}

/// Whether a loop whose primes are dead can also do without a count of its rounds.
///
/// Two kinds of loop keep a count that they do not need, because their Rust would raise a lint
/// without it.
fn needs_no_count(prime_loop: &Loop) -> bool {
    if !prime_loop.limit_reaches_ten_to_the(COUNTLESS_EXPONENT) {
        return false;
    }
    match &prime_loop.condition {
        // Clippy rejects a `while` whose condition never changes.
        Some(condition) => {
            let written = Statement::writes(&prime_loop.body);
            condition.reads(|location| written.contains(&location))
        }
        // rustc knows that a `loop` runs at least once. If it assigns its result to a local, rustc
        // would warn that the first value of that local is never read.
        None => prime_loop.has_break() && super::outer_locals_written(&prime_loop.body).is_empty(),
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after;

    fn heading(body: &str) -> String {
        after("counting", body).lines().find(|line| line.contains("below")).unwrap().trim().into()
    }

    #[test]
    fn primes_are_found_only_for_those_who_can_see_them() {
        assert_eq!(heading("for each prime $p below 9 do write 33"), "count below 9");
        assert_eq!(heading("for each prime $p below 9 do write $p"), "for local p below 9");
        assert_eq!(heading("(for each prime $p below 9 do write 33) + write $p"), "for p below 9");
        assert_eq!(heading("for each prime $h below 9 do $x := 1"), "for h below 9");
        // The copy reads `p` before it sets it.
        let copy = "for each prime $p below 9 do copy/dynast #myself#, $q, $q";
        assert_eq!(heading(&format!("write $p + {copy}")), "for local p below 9");
        assert_eq!(heading(copy), "count below 9");
    }

    #[test]
    fn only_a_limit_out_of_reach_is_dropped() {
        let heading = |limit: &str| {
            heading(&format!("for each prime $p below {limit} do IF 9 >= $x; $x := #read#"))
        };
        assert!(heading("1000000000000000000000").starts_with("do not count"));
        assert!(heading("999999999999999999999").starts_with("count"));
    }
}
