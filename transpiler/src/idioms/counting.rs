//! A loop whose primes nothing can see only has to count them.
//!
//! If the variable is not live at the start of a round, nor after the loop, then assigning it makes
//! no difference. And if a loop with a condition has more rounds than any run could use up, it
//! need not even count: a run that got to its last round would never have ended anyway.

use crate::ir::{Action, Body, Liveness, Loop, Node, Order, Primes, Statement};
use crate::middle::PassContext;

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::InnermostFirst, &mut |_, statement, live| {
            let Action::Loop(prime_loop) = &mut statement.action else { return };
            prime_loop.primes = match (
                live.contains(prime_loop.variable),
                is_prime_seen_within(prime_loop, &liveness),
            ) {
                // The pass that gave it this has shown that nothing sees the primes.
                _ if prime_loop.random_value.is_some() => Primes::Counted,
                (true, _) => Primes::Kept,
                (false, true) => Primes::Passing,
                (false, false) if is_countless(prime_loop) => Primes::Countless,
                (false, false) => Primes::Counted,
            };
        });
    }
}

pub(super) fn is_prime_seen_within(prime_loop: &Loop, liveness: &Liveness) -> bool {
    let mut live = liveness.exposed(&prime_loop.body);
    prime_loop.condition.iter().for_each(|condition| liveness.read(condition, &mut live));
    live.contains(prime_loop.variable)
}

/// A condition that no round changes is left its count: clippy takes such a `while` for a slip.
fn is_countless(Loop { limit, condition, body, .. }: &Loop) -> bool {
    matches!(&limit.node, Node::Digits(number) if number.has_countless_primes())
        && condition.as_ref().is_some_and(|condition| {
            let writes = Statement::writes(body);
            condition.reads(|state| writes.contains(&state))
        })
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
        assert_eq!(heading("for each prime $p below 9 do write $p"), "for passing p below 9");
        assert_eq!(heading("(for each prime $p below 9 do write 33) + write $p"), "for p below 9");
        assert_eq!(heading("for each prime $h below 9 do $x := 1"), "for h below 9");
        // The copy reads `p` before it sets it.
        let copy = "for each prime $p below 9 do copy/dynast #myself#, $q, $q";
        assert_eq!(heading(&format!("write $p + {copy}")), "for passing p below 9");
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
