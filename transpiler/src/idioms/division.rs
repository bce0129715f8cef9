//! A `while` that only subtracts and counts is done by dividing.
//!
//! Let every statement of the loop add the same amount to its place in each round, and let the
//! condition be `margin >= 0`, where each round so takes the same `step` from the margin. Round k,
//! counted from 1, then runs if `margin - (k - 1) * step >= 0` and all the rounds before it did.
//! That makes `(margin + step) / step` rounds, unless the primes run out first, and each place gets
//! its amount that many times. `Runtime::divide` also knows what a step that is not positive does.

use std::mem;

use super::change::Changes;
use crate::ir::{
    Action, Block, Body, Expression, Locals, Loop, Node, Operation, Operator, Sign, Sort,
    Statement, Terms,
};
use crate::middle::PassContext;

/// Telling whether places are apart takes time in proportion to the square of their number.
const MOST_STATEMENTS: usize = 64;

pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    for body in bodies {
        find_in(&mut body.block, &mut body.locals);
    }
}

fn find_in(block: &mut Block, locals: &mut Locals) {
    for mut statement in mem::replace(block, Block::with_capacity(block.len())) {
        statement.blocks_mut().for_each(|inner| find_in(inner, locals));
        let division = match &statement.action {
            Action::Loop(prime_loop) => Division::of(prime_loop),
            _ => None,
        };
        match division {
            Some(division) => block.extend(division.statements(statement, locals)),
            None => block.push(statement),
        }
    }
}

struct Division {
    /// The part of the condition that no round changes.
    precondition: Option<Expression>,
    /// The number of rounds.
    times: Expression,
}

impl Division {
    fn of(Loop { primes, limit, condition, body, random_value, .. }: &Loop) -> Option<Self> {
        if primes.are_assigned() || random_value.is_some() || body.len() > MOST_STATEMENTS {
            return None;
        }
        let changes = Changes(body.iter().map(change).collect::<Option<_>>()?);
        let mut operands = body.iter().flat_map(Statement::expressions).flat_map(amount_and_index);
        let (fixed, varying): (Vec<_>, Vec<_>) =
            condition.as_ref()?.conjuncts().into_iter().partition(|test| changes.spare(test));
        let ([test], true) = (&varying[..], operands.all(|operand| changes.spare(operand))) else {
            return None;
        };

        let mut dividend = test.margin().filter(|_| !test.has_effect())?;
        let mut step = Terms::default();
        step.add_all(Sign::Minus, changes.of_sum(&dividend)?);
        if step.as_constant().is_some_and(|step| step <= 0) {
            return None;
        }
        dividend.add_all(Sign::Plus, step.clone());
        let operands = [dividend.simplified().into_sum(), step.into_sum(), limit.clone()];
        let precondition = fixed.into_iter().cloned().reduce(Expression::and);
        Some(Self { precondition, times: Expression::call(Operation::Divide, operands) })
    }

    fn statements(self, mut prime_loop: Statement, locals: &mut Locals) -> Block {
        let mut block = prime_loop.blocks_mut().map(mem::take).next().unwrap_or_default();
        let times = locals.add("times", Sort::INTEGER);
        for amount in block.iter_mut().flat_map(Statement::expressions_mut) {
            let amount = match &mut amount.node {
                Node::Call(Operation::AddAt, operands) => &mut operands[2],
                _ => amount,
            };
            *amount = Expression::product(amount.take(), locals.mention(times));
        }
        block.insert(0, Statement { action: Action::Let(times, self.times), ..prime_loop });
        match self.precondition {
            Some(test) => vec![Statement {
                step: block[0].step.take(),
                ..Statement::guarded(test, block, prime_loop.span)
            }],
            None => block,
        }
    }
}

/// The place that `statement` adds to, and how much.
fn change(statement: &Statement) -> Option<(Expression, Terms)> {
    match &statement.action {
        Action::Assign(place, Some(Operator::Add), amount) => {
            Some((place.clone(), Terms::of(amount.clone())))
        }
        Action::Assign(place, Some(Operator::Subtract), amount) => {
            Some((place.clone(), Terms::of(amount.clone().negated())))
        }
        Action::Evaluate(Expression { node: Node::Call(Operation::AddAt, operands), .. }) => {
            Some((Expression::call(Operation::Get, &operands[..2]), Terms::of(operands[2].clone())))
        }
        _ => None,
    }
}

/// What such a statement evaluates, given its one expression.
fn amount_and_index(expression: &Expression) -> &[Expression] {
    match &expression.node {
        Node::Call(Operation::AddAt, operands) => &operands[1..],
        _ => std::slice::from_ref(expression),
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
