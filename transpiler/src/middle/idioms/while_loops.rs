//! `for p { guard x >= 1; ... }` becomes `for p while x >= 1 { ... }`, if the guard must stay nogo once it
//! is. The rounds that are then skipped are called *spare*.
//!
//! Take a guard that has no effect. Let all that a round does before it be *harmless*: it can only
//! assign variables that the guard does not read, and that nothing sees after the loop. And let the
//! guard govern all the rest of the round. A round in which it is nogo then changes nothing that it
//! reads, so it is nogo in the next round too, and all the rounds that are left are harmless.
//!
//! The guard may read the prime only if a smaller one cannot make it go, as in `p > 100`. It may
//! fault only if it comes first in the round, where it is still tested exactly as often up to then.
//!
//! If the prime is seen after the loop, it becomes 2, as the last spare round would have left it.
//!
//! This is the commonest way for a loop to come to rest, and the one that reads best. `rest` has the others.

use std::collections::BTreeSet;
use std::mem;

use super::change::fails_for_smaller;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Location, Loop, Node, Operation, Operator, Order, Statement,
    VariableSet,
};

/// The guards after this many stay in the body, so that a condition is no deeper than any other test.
const MOST_GUARDS: usize = 8;

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::InnermostFirst, &mut |_, statement, live| {
            rewrite(statement, live);
        });
    }
}

fn rewrite(statement: &mut Statement, live: &VariableSet) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    let is_prime_live = live.contains(prime_loop.variable);
    if is_prime_live && !ends_with_two(prime_loop) {
        return;
    }
    let mut round = Round {
        prime: prime_loop.prime(),
        live,
        assigned: BTreeSet::new(),
        filled: BTreeSet::new(),
        is_at_start: true,
        lifted: Vec::new(),
    };
    round.lift(&mut prime_loop.body);
    statement.span = round.lifted.iter().fold(statement.span, |span, guard| span.to(guard.span));
    let tests = round.lifted.iter().flat_map(Statement::expressions).cloned();
    prime_loop.condition = tests.reduce(Expression::and);
    if prime_loop.condition.is_some() && is_prime_live {
        end_with_two(statement);
    }
}

/// Goes through a round from its start, for as long as it is harmless.
struct Round<'a> {
    prime: Expression,
    /// The variables that are live after the loop.
    live: &'a VariableSet,
    /// What the harmless statements so far may have assigned.
    assigned: BTreeSet<Location>,
    /// Those of them that are assigned whichever way the tests go.
    filled: BTreeSet<VariableId>,
    /// Whether nothing but lifted guards has been passed.
    is_at_start: bool,
    /// The guards that become the loop's condition.
    lifted: Block,
}

impl Round<'_> {
    /// `block` is all the rest of the round.
    fn lift(&mut self, block: &mut Block) {
        let mut rest = mem::take(block).into_iter();
        while let Some(mut statement) = rest.next() {
            let is_last = rest.len() == 0;
            match &mut statement.action {
                Action::Guard(test) if self.lifted.len() < MOST_GUARDS && self.stays_nogo(test) => {
                    self.add(statement);
                    continue;
                }
                Action::Steps(steps) if is_last => {
                    self.lift(steps);
                    // `teach` quotes the source above a step, and this quote would start with a lifted guard.
                    statement.step = None;
                    if !steps.iter().any(Statement::is_guard) {
                        return block.append(steps);
                    }
                }
                _ => {
                    self.is_at_start = false;
                    if !self.passes_harmlessly(&statement) {
                        return block.extend([statement].into_iter().chain(rest));
                    }
                }
            }
            block.push(statement);
        }
    }

    fn add(&mut self, guard: Statement) {
        let is_like = |earlier| guard.expressions().all(|test| test.is_like(earlier));
        if !self.lifted.iter().flat_map(Statement::expressions).any(is_like) {
            self.lifted.push(guard);
        }
    }

    fn stays_nogo(&self, test: &Expression) -> bool {
        let may_fault = |operation| matches!(operation, Operation::Assigned(_));
        let has_effect = |operation: Operation| {
            operation.has_effect() && !(self.is_at_start && may_fault(operation))
        };
        !test.calls(has_effect)
            && !test.reads(|location| self.assigned.contains(&location))
            && fails_for_smaller(&self.prime, test)
    }

    /// Notes what `statement` assigns, if that is all that it does.
    fn passes_harmlessly(&mut self, statement: &Statement) -> bool {
        let writes = Statement::writes([statement]);
        let is_seen = |location: &Location| match *location {
            Location::Variable(variable) => self.live.contains(variable),
            Location::Local(local) => !statement.any(&|inner| inner.bound() == Some(local)),
            Location::Dynasts => true,
        };
        // A logic variable cannot fault once this round has certainly assigned it.
        let can_be_noticed = |expression: &Expression| match expression.operation() {
            Some(Operation::Assigned(_)) => !expression.operands()[0]
                .as_variable()
                .is_some_and(|variable| self.filled.contains(&variable)),
            operation => {
                operation.is_some_and(|operation| operation.draws() || operation.can_end_program())
            }
        };
        let is_noticed = statement.any(&|inner| {
            matches!(inner.action, Action::Print(_) | Action::Choose(_))
                || inner.expressions().any(|whole| whole.any(&can_be_noticed))
        });
        let is_harmless = !is_noticed && !writes.iter().any(is_seen);
        self.assigned.extend(writes);
        if let Action::Assign(place, ..) = &statement.action {
            self.filled.extend(place.as_variable());
        }
        is_harmless
    }
}

/// Whether its variable is sure to be 2 after its last round. An inner loop over the same variable
/// leaves a 2 there too.
pub(super) fn ends_with_two(prime_loop: &Loop) -> bool {
    let prime = prime_loop.prime();
    let assigns_another = |statement: &Statement| match &statement.action {
        Action::Assign(place, _, value) => {
            place.is_like(&prime) && !matches!(value.node, Node::Two)
        }
        _ => false,
    };
    !prime_loop.body.iter().any(|statement| statement.any(&assigns_another))
}

/// Afterwards the loop that is `statement` need not keep its primes. It has to be one that [`ends_with_two`].
pub(super) fn end_with_two(statement: &mut Statement) {
    let Action::Loop(prime_loop) = &statement.action else { return };
    let rounds = Statement::new(statement.action.clone(), statement.span);
    statement.action = Action::Steps(with_prime_at_two(prime_loop, rounds));
}

/// The steps `guard limit >= 2; rounds; prime = 2`, where `rounds` does the rest of what `prime_loop` does.
pub(super) fn with_prime_at_two(prime_loop: &Loop, rounds: Statement) -> Block {
    let span = rounds.span;
    let is_sure = prime_loop.known_limit.is_some() && !prime_loop.is_limit_below(2);
    let limit = prime_loop.limit.clone();
    let has_rounds = Expression::binary(limit, Operator::GreaterOrEqual, Expression::number(2));
    let guard = (!is_sure).then(|| Statement::new(Action::Guard(has_rounds), span));
    let two = Statement::assignment(prime_loop.prime(), Expression::two(), span);
    guard.into_iter().chain([rounds, two]).collect()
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
