//! A division works out no more than it needs.
//!
//! **The limit.** A division only asks whether its limit has enough primes, and any limit that is far
//! larger than the dividend has. So a product within the limit may give a smaller number of the same sign,
//! if that is still so large. It stays so large when it is multiplied again, or has a small literal added.
//! A variable that only carries such a product to the division is done without.
//!
//! **The remainder.** After `times = n / d` comes `n -= d * times`, with nothing in between that reads
//! `n`, since no amount of a division reads what it changes. One operation does both.

use std::mem;

use crate::middle::context::PassContext;
use crate::middle::idioms::change::addition;
use crate::middle::ir::{
    Action, Block, Body, Expression, LocalId, Location, Node, Operation, Operator, Order, Sign,
    Sort, Statement, VariableSet,
};

/// How many statements may lie between the assignment of a limit and its division.
const LOOK_BACK: usize = 8;

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    let divides = |statement: &Statement| {
        statement.calls(|call| matches!(call, Operation::Divide | Operation::TryDivide))
    };
    for body in bodies.iter_mut().filter(|body| body.block.iter().any(divides)) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::InnermostFirst, &mut |before, statement, live| {
            take_in_limit(before, statement, live);
        });
        rewrite(&mut body.block);
    }
}

/// The local that `statement` binds to a quotient, and the dividend, the divisor and the limit.
pub(super) fn division(statement: &Statement) -> Option<(LocalId, [&Expression; 3])> {
    let Action::Let(times, call) = &statement.action else { return None };
    let Node::Call(Operation::Divide | Operation::TryDivide, operands) = &call.node else {
        return None;
    };
    Some((*times, [&operands[0], &operands[1], &operands[2]]))
}

/// Whether `update` adds `divisor * times` to `number`, or with the other `sign` subtracts that.
pub(super) fn moves_by(
    update: &Statement,
    number: &Expression,
    sign: Sign,
    [divisor, times]: [&Expression; 2],
) -> bool {
    addition(update).is_some_and(|(place, mut amount)| {
        amount.add(sign.times(Sign::Minus), Expression::product(divisor.clone(), times.clone()));
        place.is_like(number) && amount.simplified().as_constant() == Some(0)
    })
}

/// How many of `statements`, from the first on, add a multiple of `times` to something.
pub(super) fn count_updates(statements: &[Statement], times: LocalId) -> usize {
    let is_update = |statement: &&Statement| {
        addition(statement).is_some()
            && Statement::mentions([*statement]).contains(&Location::Local(times))
    };
    statements.iter().take_while(is_update).count()
}

/// `live` is what is live after `statement`.
fn take_in_limit(before: &mut Block, statement: &mut Statement, live: &VariableSet) -> Option<()> {
    let (_, [dividend, divisor, limit]) = division(statement)?;
    let variable = Location::Variable(limit.as_variable().filter(|&id| !live.contains(id))?);
    let is_bystander = |statement: &&Statement| {
        matches!(statement.action, Action::Assign(..))
            && !statement.expressions().any(Expression::has_effect)
            && !Statement::mentions([*statement]).contains(&variable)
    };
    let between = before.iter().rev().take(LOOK_BACK).take_while(is_bystander).count();
    let index = before.len().checked_sub(between + 1)?;
    let Action::Assign(place, None, value) = &before[index].action else { return None };
    let written = Statement::writes(&before[index + 1..]);
    if place.as_place() != Some(variable)
        || value.has_effect()
        || value.reads(|location| written.contains(&location))
        || [dividend, divisor].iter().any(|operand| operand.reads(|location| location == variable))
    {
        return None;
    }
    statement.expressions_mut().next()?.operands_mut()[2] = value.clone();
    before.remove(index);
    Some(())
}

fn rewrite(block: &mut Block) {
    let mut index = 0;
    while let Some(statement) = block.get_mut(index) {
        statement.blocks_mut().for_each(rewrite);
        for call in statement.expressions_mut() {
            if let Node::Call(Operation::TryDivide, operands) = &mut call.node
                && let [dividend, _, limit, ..] = &mut operands[..]
            {
                shorten(limit, dividend);
            }
        }
        keep_remainder(block, index);
        index += 1;
    }
}

fn shorten(limit: &mut Expression, dividend: &Expression) {
    let is_small =
        |term: &Expression| term.as_number().is_some_and(|term| i32::try_from(term).is_ok());
    match &mut limit.node {
        Node::Binary(Operator::Multiply, factors) => {
            factors.iter_mut().for_each(|factor| shorten(factor, dividend));
            let [left, right] = factors.each_mut().map(Expression::take);
            *limit = Expression::call(Operation::AmpleProduct, [left, right, dividend.clone()]);
        }
        Node::Binary(Operator::Add | Operator::Subtract, terms) => match &mut **terms {
            [term, literal] | [literal, term] if is_small(literal) => shorten(term, dividend),
            _ => {}
        },
        _ => {}
    }
}

fn keep_remainder(block: &mut Block, index: usize) -> Option<()> {
    let (times, [number, divisor, limit]) = division(&block[index])?;
    // The Rust could not lend the number for the limit while it is being changed.
    if number.as_place().is_none() || limit.is_like(number) {
        return None;
    }
    let (later, mention) = (&block[index + 1..], Expression::local(times, Sort::INTEGER));
    let updates = &later[..count_updates(later, times)];
    let found = updates
        .iter()
        .position(|update| moves_by(update, number, Sign::Minus, [divisor, &mention]))?;
    block.remove(index + 1 + found);

    let span = block[index].span;
    let call = block[index].expressions_mut().next()?;
    let Node::Call(_, operands) = &mut call.node else { return None };
    // A division with no position has a limit that cannot make it fault.
    operands.resize(4, Expression::other(Node::Position(span)));
    operands[..3].rotate_left(1);
    *call = Expression::call(Operation::Reduce, mem::take(operands));
    Some(())
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::{after, check};

    fn division(limit: &str) -> String {
        format!(
            "(for each prime $p below {limit} do IF $n >= 10; do $x := $x + 1 ,then $n := $n + minus 10)"
        )
    }

    #[test]
    fn a_limit_is_not_multiplied_out_and_the_remainder_comes_with_the_quotient() {
        check(
            "quotients",
            &format!(
                "do $y := $n * $n + 7 ,then do $x := 0 ,then do {} ,then $y := 0",
                division("$y")
            ),
            "|x = 0
             |let times = reduce(10, ample_product(n, n, n) + 7, n)
             |x += times
             |y = 0",
        );
    }

    #[test]
    fn a_product_whose_value_matters_is_worked_out() {
        let kept = division("$y");
        for body in [
            division("$n * $n + $y"),
            format!("do $y := $n * $n ,then do {kept} ,then write $y"),
            format!("do $y := $n * $n ,then do $n := $n + 1 ,then do {kept} ,then $y := 0"),
            format!("do $y := $n * $n ,then do $g := $y ,then do {kept} ,then $y := 0"),
        ] {
            assert!(after("quotients", &body).contains("n * n"), "{body}");
        }
    }
}
