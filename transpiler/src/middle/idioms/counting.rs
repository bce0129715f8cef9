//! A loop whose primes nothing can see only has to count them.
//!
//! If the variable is not live at the start of a round, nor after the loop, then assigning it makes
//! no difference. And if a loop that a guard can end has more rounds than any run could use up, it
//! need not even count: a run that got to its last round would never have ended anyway.

use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Body, Loop, Order, Primes, Statement};

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::InnermostFirst, &mut |_, statement, live| {
            let Action::Loop(prime_loop) = &mut statement.action else { return };
            prime_loop.primes = match (
                live.contains(prime_loop.variable),
                liveness.exposed_in_round(prime_loop).contains(prime_loop.variable),
            ) {
                (true, _) => Primes::LiveAfter,
                (false, true) => Primes::LiveInside,
                (false, false) if is_countless(prime_loop) => Primes::Countless,
                (false, false) => Primes::Counted,
            };
        });
    }
}

/// From 10 to this power on there are more than 2⁶⁴ primes, which no run could use up.
const COUNTLESS_EXPONENT: usize = 21;

/// Two kinds of loop are left their count, for the sake of the lints. Clippy takes a `while` whose
/// condition never changes for a slip. And rustc knows that a `loop` runs at least once, and would say
/// that the first value of the loop's result is never read.
fn is_countless(prime_loop: &Loop) -> bool {
    let written = Statement::writes(&prime_loop.body);
    prime_loop.limit_reaches_ten_to_the(COUNTLESS_EXPONENT)
        && match &prime_loop.condition {
            Some(condition) => condition.reads(|state| written.contains(&state)),
            None => {
                prime_loop.has_break() && super::outer_locals_written(&prime_loop.body).is_empty()
            }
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
