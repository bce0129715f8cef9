//! Lifts a guard out of a loop's body and makes it the loop's condition, if the guard must stay nogo
//! once it is nogo.
//!
//! ```text
//! for p below n       =>    for p below n while x >= 1
//!   steps                     x -= 1
//!     guard x >= 1
//!     x -= 1
//! ```
//!
//! On the left, a nogo skips the rest of one round, and the loop goes on to the next prime. On the
//! right it ends the loop. So the rewrite is right if the *skipped* rounds, which are the ones whose
//! guard is nogo, do nothing that can be observed.
//!
//! # Proof
//!
//! Call a statement *harmless* if all that it can do is assign variables that are dead after the
//! loop. A guard is lifted if all of these hold:
//!
//! - The guard has no side effect, and its failure skips all the rest of the round.
//! - Every statement before it in the round is harmless, and assigns nothing that the guard reads.
//!
//! A skipped round then changes nothing that the guard reads. So the next round is skipped too, and
//! so are all the rest, and they run only harmless statements.
//!
//! There are three refinements:
//!
//! - The guard may read the prime only if, once it has failed, it fails for every smaller prime too,
//!   as `p > 100` does.
//! - The guard may fault only if nothing but lifted guards comes before it in the round. As a
//!   condition it is then still tested at exactly the same moments, up to its first nogo.
//! - If the prime is live after the loop, it is set to 2 there, as the last round would have left it.
//!
//! This is the commonest way for a loop to end early, and the one that reads best. The pass
//! [`rest`](super::rest) deals with the others.

use std::collections::BTreeSet;
use std::mem;

use super::declares;
use super::induction::keeps_failing_as_prime_falls;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Location, Loop, Node, Operation, Operator, Order, Statement,
    VariableSet,
};

/// At most this many guards are lifted from one loop, and the rest stay in the body. Each one adds
/// a level of `&&` to the condition, and the depth of an expression is limited.
const MOST_GUARDS: usize = 8;

/// Runs the pass `while`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(
            &mut body.block,
            Order::InnermostFirst,
            &mut |_, statement, live_after| {
                rewrite_loop(statement, live_after);
            },
        );
    }
}

fn rewrite_loop(statement: &mut Statement, live_after: &VariableSet) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    let is_prime_live = live_after.contains(prime_loop.variable);
    if is_prime_live && !leaves_prime_at_two(prime_loop) {
        return;
    }
    let mut lifter = GuardLifter {
        prime: prime_loop.prime(),
        live_after,
        maybe_assigned: BTreeSet::new(),
        surely_assigned: BTreeSet::new(),
        is_at_start: true,
        lifted: Vec::new(),
    };
    lifter.lift_from(&mut prime_loop.body);

    // The lifted guards are now part of the loop's heading.
    for guard in &lifter.lifted {
        statement.span = statement.span.to(guard.span);
    }
    let tests = lifter.lifted.iter().flat_map(Statement::expressions).cloned();
    prime_loop.condition = tests.reduce(Expression::and);
    if prime_loop.condition.is_some() && is_prime_live {
        set_prime_to_two_after(statement);
    }
}

/// Walks through a round from its start, and takes out the guards that can be lifted. The walk stops
/// at the first statement that is not harmless.
struct GuardLifter<'a> {
    /// The loop's variable.
    prime: Expression,
    /// The variables that are live after the loop.
    live_after: &'a VariableSet,
    /// What the statements so far may have assigned.
    maybe_assigned: BTreeSet<Location>,
    /// The variables that the statements so far have assigned on every path.
    surely_assigned: BTreeSet<VariableId>,
    /// Whether the walk has passed nothing but lifted guards.
    is_at_start: bool,
    /// The guards that become the loop's condition.
    lifted: Block,
}

impl GuardLifter<'_> {
    /// Takes the guards that can be lifted out of `block`, which has to be all the rest of the round.
    fn lift_from(&mut self, block: &mut Block) {
        let mut remaining = mem::take(block).into_iter();
        while let Some(mut statement) = remaining.next() {
            let is_last = remaining.len() == 0;
            match &mut statement.action {
                Action::Guard(test) if self.lifted.len() < MOST_GUARDS && self.stays_nogo(test) => {
                    self.lift(statement);
                }
                // A guard within steps skips the rest of the round only if nothing follows them.
                Action::Steps(steps) if is_last => {
                    self.lift_from(steps);
                    if steps.iter().any(Statement::is_guard) {
                        // The quote would show a guard that has moved to the loop's heading.
                        statement.quoted_step = None;
                        block.push(statement);
                    } else {
                        block.append(steps);
                    }
                }
                _ => {
                    let is_harmless = self.is_harmless(&statement);
                    self.advance_over(&statement);
                    block.push(statement);
                    if !is_harmless {
                        break;
                    }
                }
            }
        }
        block.extend(remaining);
    }

    /// Adds `guard` to the condition, unless that has the same test already.
    fn lift(&mut self, guard: Statement) {
        let is_same_test = |earlier| guard.expressions().all(|test| test.is_like(earlier));
        if !self.lifted.iter().flat_map(Statement::expressions).any(is_same_test) {
            self.lifted.push(guard);
        }
    }

    /// Whether a guard with this `test`, at this point of the round, must stay nogo once it is nogo.
    fn stays_nogo(&self, test: &Expression) -> bool {
        let is_forbidden = |operation: Operation| match operation {
            // Reading a logic variable faults if it is unassigned.
            Operation::Assigned(_) if self.is_at_start => false,
            _ => operation.has_effect(),
        };
        !test.calls(is_forbidden)
            && !test.reads(|location| self.maybe_assigned.contains(&location))
            && keeps_failing_as_prime_falls(test, &self.prime)
    }

    /// Whether all that `statement` can do is assign variables that are dead after the loop.
    fn is_harmless(&self, statement: &Statement) -> bool {
        let has_side_effect = statement.any(&|inner| {
            matches!(inner.action, Action::Print(_) | Action::Choose(_))
                || inner.expressions().any(|whole| whole.any(&|call| self.is_observable(call)))
        });
        let is_live = |location: Location| match location {
            Location::Variable(variable) => self.live_after.contains(variable),
            Location::Local(local) => !declares(statement, local),
            Location::Dynasts => true,
        };
        !has_side_effect && !Statement::writes([statement]).into_iter().any(is_live)
    }

    /// Whether `call` itself may take input, draw a random number or end the program.
    fn is_observable(&self, call: &Expression) -> bool {
        match call.operation() {
            // Reading a logic variable cannot fault once this round has surely assigned it.
            Some(Operation::Assigned(_)) => {
                let variable = call.operands()[0].as_variable();
                !variable.is_some_and(|variable| self.surely_assigned.contains(&variable))
            }
            Some(operation) => operation.is_unrepeatable() || operation.can_end_program(),
            None => false,
        }
    }

    /// Records that the walk has passed `statement`, which stays in the body.
    fn advance_over(&mut self, statement: &Statement) {
        self.is_at_start = false;
        self.maybe_assigned.extend(Statement::writes([statement]));
        if let Action::Assign(place, ..) = &statement.action
            && let Some(variable) = place.as_variable()
        {
            self.surely_assigned.insert(variable);
        }
    }
}

/// Whether the variable of `prime_loop` is sure to be 2 after the last round, because the body
/// assigns it nothing else. An inner loop over the same variable leaves a 2 there too.
pub(super) fn leaves_prime_at_two(prime_loop: &Loop) -> bool {
    let prime = prime_loop.prime();
    let assigns_another_value = |statement: &Statement| match &statement.action {
        Action::Assign(place, _, value) => {
            place.is_like(&prime) && !matches!(value.node, Node::Two)
        }
        _ => false,
    };
    !prime_loop.body.iter().any(|statement| statement.any(&assigns_another_value))
}

/// Adds `prime = 2` after the loop in `statement`, so that ending early still leaves the right value
/// in its variable. [`leaves_prime_at_two`] must hold of the loop.
pub(super) fn set_prime_to_two_after(statement: &mut Statement) {
    let Action::Loop(prime_loop) = &statement.action else { return };
    let work = Statement::new(statement.action.clone(), statement.span);
    statement.action = Action::Steps(with_prime_at_two(prime_loop, work));
}

/// Returns the steps `guard limit >= 2; work; prime = 2`, where `work` does everything else that
/// `prime_loop` does. The guard is there because a loop with no rounds leaves its variable alone.
pub(super) fn with_prime_at_two(prime_loop: &Loop, work: Statement) -> Block {
    let span = work.span;
    let mut steps = Block::new();
    let surely_has_rounds = prime_loop.known_limit.is_some() && !prime_loop.is_limit_below(2);
    if !surely_has_rounds {
        let limit = prime_loop.limit.clone();
        let has_rounds = Expression::binary(limit, Operator::GreaterOrEqual, Expression::number(2));
        steps.push(Statement::new(Action::Guard(has_rounds), span));
    }
    steps.push(work);
    steps.push(Statement::assignment(prime_loop.prime(), Expression::two(), span));
    steps
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    #[track_caller]
    fn assert_stays(body: &str) {
        assert!(!after("while", body).contains("while"), "{}", after("while", body));
    }

    #[test]
    fn the_guards_in_a_row_become_the_condition() {
        check(
            "while",
            "for each prime $p below $n do IF $x >= 1; IF $p >= 9; IF 20 >= $p; IF $y >= 1; write $x",
            "|for p below n while x >= 1 && p >= 9 && y >= 1
             |  steps
             |    guard p <= 20
             |    write(x)",
        );
    }

    #[test]
    fn a_guard_is_lifted_over_what_is_harmless() {
        check(
            "while",
            "for each prime $p below 99 do do $y := $p * $p ,then IF $x >= 1; write $y",
            "|for p below 99 while x >= 1
             |  y = p * p
             |  write(y)",
        );
        assert_stays(
            "do for each prime $p below 99 do (do $y := $p ,then IF $x >= 1; write $y) ,then write $y",
        );
        assert_stays("for each prime $p below 99 do do $x := $x + 1 ,then IF $x >= 9; write 33");
        assert_stays(
            "do $c := do 0 ,then for each prime $p below 99 do IF 9 >= $p; $c ,then write 33",
        );
    }

    #[test]
    fn a_guard_that_may_come_back_stays() {
        assert_stays("for each prime $p below 99 do $empty ? ($p + minus 7) ,then write 33");
        assert_stays("for each prime $p below 99 do IF #read# >= 1; write 33");
        assert_stays("for each prime $p below 99 do (IF $x >= 1; write 33) + $x := $x + 1");
    }

    #[test]
    fn a_prime_that_is_seen_afterwards_is_two() {
        check(
            "while",
            "for each prime $h below $n do IF $x >= 1; $x := 0",
            "|steps
             |  guard n >= 2
             |  for h below n while x >= 1
             |    x = 0
             |  h = two",
        );
    }
}
