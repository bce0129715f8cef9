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
//! Two things that the spare rounds did are made up for. If the prime is seen after the loop, it
//! becomes 2. If the loop's value is used, each of those rounds has drawn a random number.

use std::collections::BTreeSet;
use std::mem;

use super::change::Changes;
use super::counting::is_prime_seen_within;
use crate::ir::{
    Action, Block, Body, Choice, Expression, Liveness, Loop, Node, Operation, Operator, Order,
    Primes, State, Statement, Target, Terms, VariableSet,
};
use crate::middle::PassContext;
use crate::source::Span;
use crate::tree::{Type, VariableId};

/// The guards after this many stay in the body, so that a condition is no deeper than any other test.
const MOST_GUARDS: usize = 8;

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::InnermostFirst, &mut |_, statement, live| {
            rewrite(statement, live, &liveness);
        });
    }
}

fn rewrite(statement: &mut Statement, live: &VariableSet, liveness: &Liveness) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    let prime = prime_loop.variable;
    // The prime is set to 2 after the loop, which would be wrong if the body assigned it.
    if live.contains(prime) && Statement::writes(&prime_loop.body).contains(&State::Variable(prime))
    {
        return;
    }
    let mut round = Round {
        prime,
        live,
        assigned: BTreeSet::new(),
        filled: BTreeSet::new(),
        is_at_start: true,
        lifted: Vec::new(),
    };
    let has_value = matches!(&prime_loop.body[..], [Statement { action: Action::Choose(_), .. }]);
    if !has_value {
        round.lift(&mut prime_loop.body);
    } else if !is_prime_seen_within(prime_loop, liveness) {
        round.lift_from_value(prime_loop);
    }
    statement.span = round.lifted.iter().fold(statement.span, |span, guard| span.to(guard.span));
    let tests = round.lifted.iter().flat_map(Statement::expressions).cloned();
    prime_loop.condition = tests.reduce(Expression::and);
    if prime_loop.condition.is_some() && live.contains(prime) {
        end_with_two(statement);
    }
}

/// Goes through a round from its start, for as long as it is harmless.
struct Round<'a> {
    prime: VariableId,
    /// The variables that are live after the loop.
    live: &'a VariableSet,
    /// What the harmless statements so far may have assigned.
    assigned: BTreeSet<State>,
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
            let (is_last, span) = (rest.len() == 0, statement.span);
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
                Action::Loop(inner) if is_last => self.lift_from_inner(inner, span),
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

    /// An inner loop whose condition fails does nothing but assign its own variable. It keeps that
    /// condition, which its own rounds may make fail.
    fn lift_from_inner(&mut self, inner: &Loop, span: Span) {
        if self.live.contains(inner.variable)
            || inner.random_value.is_some()
            || inner.limit.has_effect()
        {
            return;
        }
        self.assigned.insert(State::Variable(inner.variable));
        self.is_at_start = false;
        let tests = inner.condition.iter().flat_map(Expression::conjuncts);
        for test in tests.take(MOST_GUARDS).take_while(|test| !test.has_effect()) {
            if self.stays_nogo(test) {
                self.add(Statement::new(Action::Guard(test.clone()), span));
            }
        }
    }

    /// The same for a round that is one choice, whose value goes to the loop's.
    fn lift_from_value(&mut self, prime_loop: &mut Loop) {
        let [Statement { action: Action::Choose(choice), span, .. }] = &mut prime_loop.body[..]
        else {
            return;
        };
        let Choice { target: Target::Place(last), body, value } = &mut **choice else { return };
        let Node::Local(local) = last.node else { return };
        let is_lifted = |statement: &&Statement| matches!(&statement.action, Action::Guard(test) if self.stays_nogo(test));
        let count = body.iter().take(MOST_GUARDS).take_while(is_lifted).count();
        if count > 0 {
            // The spare rounds have to be counted, and nothing within the loop sees its primes.
            (prime_loop.random_value, prime_loop.primes) = (Some(local), Primes::Counted);
        }
        body.drain(..count).for_each(|guard| self.add(guard));
        if !body.iter().any(Statement::is_guard) {
            body.push(Statement::new(Action::Assign(last.clone(), None, value.take()), *span));
            prime_loop.body = mem::take(body);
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
        let reads_prime =
            |test: &Expression| test.reads(|state| state == State::Variable(self.prime));
        !test.calls(|operation| {
            operation.has_effect() && !(self.is_at_start && may_fault(operation))
        }) && !test.reads(|state| self.assigned.contains(&state))
            && test
                .conjuncts()
                .into_iter()
                .all(|part| !reads_prime(part) || self.falls_with_prime(part))
    }

    /// Whether `test` compares two numbers, and a smaller prime takes it further from holding.
    fn falls_with_prime(&self, test: &Expression) -> bool {
        let falling = Changes(vec![(
            Expression::variable(self.prime, Type::Prime),
            Terms::of(Expression::number(-1)),
        )]);
        let change = test.margin().and_then(|margin| falling.of_sum(&margin)?.as_constant());
        change.is_some_and(|change| change <= 0)
    }

    /// Notes what `statement` assigns, if that is all that it does.
    fn passes_harmlessly(&mut self, statement: &Statement) -> bool {
        let writes = Statement::writes([statement]);
        let is_seen = |state: &State| match *state {
            State::Variable(variable) => self.live.contains(variable),
            State::Local(local) => !statement.any(&|inner| inner.bound() == Some(local)),
            State::Dynasts => true,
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
                || matches!(&inner.action, Action::Loop(inner) if inner.random_value.is_some())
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

/// `if limit >= 2 { the loop; prime = 2 }`, after which the loop need not keep its primes.
fn end_with_two(statement: &mut Statement) {
    let (span, step) = (statement.span, statement.step.take());
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    let prime = Expression::variable(prime_loop.variable, Type::Prime);
    let two = Statement::new(Action::Assign(prime, None, Expression::two()), span);
    let is_sure = matches!(prime_loop.limit.node, Node::Number(2..) | Node::Digits(_));
    let has_rounds = Expression::binary(
        prime_loop.limit.clone(),
        Operator::GreaterOrEqual,
        Expression::number(2),
    );
    let guard = (!is_sure).then(|| Statement::new(Action::Guard(has_rounds), span));
    let whole = mem::replace(statement, Statement::new(Action::Steps(Block::new()), span));
    *statement = Statement {
        step,
        ..Statement::new(Action::Steps(guard.into_iter().chain([whole, two]).collect()), span)
    };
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
    fn the_spare_rounds_are_made_up_for() {
        check(
            "while",
            "for each prime $h below $n do IF $x >= 1; $x := 0",
            "|steps
             |  guard n >= 2
             |  for h below n while x >= 1
             |    x = 0
             |  h = two",
        );
        check(
            "while",
            "$y := for each prime $p below 99 do IF $x >= 1; $x := $n",
            "|let last = 0
             |count below 99 while x >= 1, else draw
             |  x = n
             |  last = x
             |y = last",
        );
    }
}
