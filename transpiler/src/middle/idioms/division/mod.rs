//! A `while` that only subtracts and counts is done by dividing.
//!
//! Let every statement of the loop add the same amount to its place in each round, and let the
//! condition be `margin >= 0`, where each round so takes the same `step` from the margin. Round k,
//! counted from 1, then runs if `margin - (k - 1) * step >= 0` and all the rounds before it did.
//! That makes `(margin + step) / step` rounds, unless the primes run out first, and each place gets
//! its amount that many times. `Runtime::divide` also knows what a step that is not positive does.
//!
//! A round may also work things out in temporaries first. [`Round`] takes those out of the way, and
//! afterwards each that is seen gets the value that the loop would have left in it.

mod round;

use std::{mem, slice};

use super::change::{Changes, addition};
use super::while_loops::with_prime_at_two;
use crate::front_end::source::Span;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Locals, Loop, Node, Operation, Operator, Order, Sign,
    Statement, Terms, VariableSet,
};
use round::Round;

/// The runtime counts the primes up to 10 to this power. Beyond that, a division has a round to spare,
/// or else it faults.
const COUNTED_EXPONENT: u32 = 16;

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        let Body { block, locals, .. } = body;
        let mut has_divided = false;
        liveness.rewrite(block, Order::InnermostFirst, &mut |_, statement, live| {
            has_divided |= rewrite(statement, live, locals).is_some();
        });
        if has_divided {
            splice_unguarded(block);
        }
    }
}

/// `live` is what is live after `statement`.
fn rewrite(statement: &mut Statement, live: &VariableSet, locals: &mut Locals) -> Option<()> {
    let Action::Loop(prime_loop) = &statement.action else { return None };
    let round = Round::of(prime_loop, live)?;
    let division = Division::of(&round, prime_loop)?;
    let is_prime_live = live.contains(prime_loop.variable);
    let mut block = division.statements(round, prime_loop, statement.span, locals)?;

    if is_prime_live {
        block = with_prime_at_two(prime_loop, Statement::new(Action::Steps(block), statement.span));
    }
    statement.action = Action::Steps(block);
    Some(())
}

/// A division takes the place of its loop as a block of steps. Most need no block of their own.
fn splice_unguarded(block: &mut Block) {
    for mut statement in mem::take(block) {
        statement.blocks_mut().for_each(splice_unguarded);
        match &mut statement.action {
            Action::Steps(steps) if !steps.iter().any(Statement::is_guard) => {
                if let Some(first) = steps.first_mut() {
                    first.step = statement.step.or(first.step);
                }
                block.append(steps);
            }
            _ => block.push(statement),
        }
    }
}

struct Division {
    /// What has to hold, and no round changes.
    precondition: Option<Expression>,
    dividend: Expression,
    step: Expression,
}

impl Division {
    fn of(round: &Round, prime_loop: &Loop) -> Option<Self> {
        let changes = Changes(round.updates.iter().map(addition).collect::<Option<_>>()?);
        let expressions = round.updates.iter().flat_map(Statement::expressions);
        if !expressions.flat_map(amount_and_index).all(|operand| changes.is_invariant(operand)) {
            return None;
        }
        let tests = round.guards.iter().flat_map(Expression::conjuncts);
        let (fixed, varying): (Vec<_>, Vec<_>) = tests.partition(|test| changes.is_invariant(test));
        let [test] = varying[..] else { return None };

        let mut dividend = test.margin()?;
        let mut step = Terms::default();
        step.add_all(Sign::Minus, changes.of_sum(&dividend)?);
        if step.as_constant().is_some_and(|step| step <= 0) {
            return None;
        }
        dividend.add_all(Sign::Plus, step.clone());

        // If a round adds only zeros, the loop is at rest, and has no need to count its primes.
        let may_rest =
            step.as_constant().is_none() && !prime_loop.is_limit_below(Loop::LEAST_LONG_LIMIT);
        let moves = changes.any_is_not_zero().filter(|_| may_rest);
        if moves.is_some() && round.sets_seen_temporary_after_guards() {
            return None;
        }
        let precondition = fixed.into_iter().cloned().chain(moves).reduce(Expression::and);
        Some(Self {
            precondition,
            dividend: dividend.simplified().into_sum(),
            step: step.into_sum(),
        })
    }

    /// What stands in place of `prime_loop`, whose statement has this `span`.
    fn statements(
        self,
        round: Round,
        prime_loop: &Loop,
        span: Span,
        locals: &mut Locals,
    ) -> Option<Block> {
        let has_final_round = prime_loop.limit_reaches_ten_to_the(COUNTED_EXPONENT as usize + 1);
        let last_whole_round = round.temporaries_of_last_round(has_final_round)?;
        let final_round = round.temporaries_of_final_round();

        let quotient = divide(self.dividend, self.step, prime_loop);
        let times = locals.add("times", quotient.sort);
        let times_value = locals.mention(times);
        let mut updates = round.updates;
        for amount in updates.iter_mut().flat_map(Statement::expressions_mut) {
            let amount = match &mut amount.node {
                Node::Call(Operation::AddAt, operands) => &mut operands[2],
                _ => amount,
            };
            *amount = Expression::product(amount.take(), times_value.clone());
        }

        let mut block = vec![Statement::new(Action::Let(times, quotient.clone()), span)];
        if last_whole_round.is_empty() && final_round.is_empty() {
            block.append(&mut updates);
            block.splice(
                ..0,
                self.precondition.map(|test| Statement::new(Action::Guard(test), span)),
            );
            return Some(block);
        }

        if let Some(test) = self.precondition {
            let assignment = Statement::assignment(times_value.clone(), quotient, span);
            block[0].action = Action::Let(times, Expression::number(0));
            block.push(Statement::guarded(test, [assignment], span));
        }
        block.append(&mut updates);
        let is_more = |left, right| Expression::binary(left, Operator::Greater, right);
        if !last_whole_round.is_empty() {
            let has_run = is_more(times_value.clone(), Expression::number(0));
            block.push(Statement::guarded(has_run, last_whole_round, span));
        }
        match (final_round.is_empty(), has_final_round) {
            (true, _) => {}
            (false, true) => block.push(Statement::new(Action::Steps(final_round), span)),
            (false, false) => {
                // The updates may have changed what the limit reads.
                let (binding, limit) = locals.bind("limit", prime_loop.limit.clone(), span);
                block.insert(0, binding);
                let one_more =
                    Expression::binary(times_value.clone(), Operator::Add, Expression::number(1));
                let rounds =
                    divide(one_more, Expression::number(1), &Loop { limit, ..prime_loop.clone() });
                block.push(Statement::guarded(is_more(rounds, times_value), final_round, span));
            }
        }
        Some(block)
    }
}

/// The quotient, unless the rounds of `prime_loop` run out first.
fn divide(dividend: Expression, divisor: Expression, prime_loop: &Loop) -> Expression {
    let limit = prime_loop.limit.clone();
    if prime_loop.is_limit_below(10_i64.pow(COUNTED_EXPONENT) + 1) {
        return Expression::call(Operation::Divide, [dividend, divisor, limit]);
    }
    let position = Expression::other(Node::Position(prime_loop.heading));
    Expression::call(Operation::TryDivide, [dividend, divisor, limit, position])
}

/// What an update evaluates, given its one expression.
fn amount_and_index(expression: &Expression) -> &[Expression] {
    match &expression.node {
        Node::Call(Operation::AddAt, operands) => &operands[1..],
        _ => slice::from_ref(expression),
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    const LOOP: &str = "for each prime $p below 99 do";

    #[test]
    fn subtracting_and_counting_is_dividing() {
        check(
            "division",
            &format!("{LOOP} IF $n >= $y; do $n := $n + minus $y ,then $x := $x + 1"),
            "|let times = divide(n, y, 99)
             |n -= y * times
             |x += times",
        );
    }

    #[test]
    fn so_is_counting_up_and_carrying() {
        check(
            "division",
            &format!("{LOOP} IF $y >= 1; IF $n >= ($x + 1) * $y; $x := $x + 1"),
            "|steps
             |  guard y >= 1
             |  let times = divide(n + y - (x + 1) * y, y, 99)
             |  x += times",
        );
        check(
            "division",
            &format!(
                "{LOOP} IF $a[$x] >= 10; do $a[$x] := $a[$x] + minus 10 ,then $a[$x + 1] := $a[$x + 1] + 1"
            ),
            "|let times = divide(a[x], 10, 99)
             |add_at(a, x, -10 * times)
             |add_at(a, x + 1, times)",
        );
    }

    #[test]
    fn temporaries_are_looked_through() {
        for round in [
            "do $x := $n + minus 10 ,then IF $x >= 0; do $n := $x ,then $y := $y + 1",
            "do $c := if? not? exists/dynast 19 + minus 2 * $n ,then $c ,then $n := $n + minus 10",
        ] {
            let printed = after("division", &format!("{LOOP} {round}"));
            assert!(printed.starts_with("let times = divide(n, 10, 99)"), "{printed}");
        }
    }

    #[test]
    fn a_limit_whose_primes_cannot_be_counted_may_fault() {
        let call = |limit: &str| {
            let body = format!("for each prime $p below {limit} do IF $n >= 7; $n := $n + minus 7");
            after("division", &body).split('(').next().unwrap().to_string()
        };
        assert_eq!(call("100000000 * 100000000"), "let times = divide");
        assert_eq!(call("10000000000000001"), "let times = try_divide");
        assert_eq!(call("$x"), "let times = try_divide");
    }

    #[test]
    fn near_misses_stay_loops() {
        for round in [
            "IF $n >= $y; do $n := $n + minus $y ,then $y := $y + 2",
            "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x + $n",
            "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x + $p",
            "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x + #read#",
            "IF $n >= 1; do $n := $n + minus 1 ,then $x := $x * 2",
            "IF $n >= $x * $x; $x := $x + 1",
            "IF $a[$x] >= 10; do $a[$x] := $a[$x] + minus 10 ,then $a[$y] := $a[$y] + 1",
            "IF $a[$x] >= 10; do $a[$x] := $a[$x] + minus 10 ,then $x := $x + 1",
            "IF $n >= 1; IF 9 >= $x; do $n := $n + minus 1 ,then $x := $x + 1",
        ] {
            assert!(after("division", &format!("{LOOP} {round}")).contains("while"), "{round}");
        }
    }
}
