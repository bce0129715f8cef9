//! Saves a division from working out more than it needs. The divisions are the ones that
//! [`idioms::division`](crate::middle::idioms::division) has made of loops.
//!
//! ```text
//! y = a * b + 7                       =>    let times = reduce(10, ample_product(a, b, n) + 7, n)
//! let times = try_divide(n, 10, y)          x += times
//! x += times
//! n -= 10 * times
//! ```
//!
//! The calls are `try_divide(dividend, divisor, limit)`, `reduce(divisor, limit, dividend)` and
//! `ample_product(left, right, dividend)`. A division is a plain `divide` if its limit is known to be low enough
//! for its primes to be counted, and otherwise a `try_divide`, which can fault.
//!
//! # The limit
//!
//! A division only asks whether the limit of its loop has enough primes. A limit is *ample* if it is so much
//! larger than the dividend that it surely has. All ample limits give the same result, so a product within a
//! limit need not be multiplied out. If a product is huge in magnitude, `ample_product` returns a cheaper
//! number that has the same sign and is still huge. It stays so when it is multiplied again, or has a small
//! literal added.
//!
//! A variable that only brings the limit to the division, as `y` does above, is first inlined.
//!
//! # The remainder
//!
//! A division of `n` by `d` is usually followed by the update `n -= d * times`. `reduce` does both at once: it
//! returns the quotient, and leaves the remainder in `n`. That moves this update ahead of the division's other
//! updates. They cannot tell, because their amounts are loop-invariant, and so do not read `n`.

use crate::middle::context::PassContext;
use crate::middle::idioms::induction::Increment;
use crate::middle::ir::{
    Action, Block, Body, Expression, LocalId, Location, Node, Operation, Operator, Order, Sign,
    Sort, Statement, VariableSet,
};

/// At most this many statements may lie between the assignment of a limit and its division.
const LOOK_BACK: usize = 8;

/// Runs the pass `quotients`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    let divides = |statement: &Statement| {
        statement.calls(|call| matches!(call, Operation::Divide | Operation::TryDivide))
    };
    for body in bodies.iter_mut().filter(|body| body.block.iter().any(divides)) {
        let liveness = context.liveness(body);
        liveness.rewrite(&mut body.block, Order::InnermostFirst, &mut inline_limit);
        rewrite_block(&mut body.block);
    }
}

/// The parts of a statement `let times = divide(dividend, divisor, limit)`, or of one with `try_divide`.
pub(super) struct Quotient<'a> {
    pub(super) times: LocalId,
    pub(super) dividend: &'a Expression,
    pub(super) divisor: &'a Expression,
    pub(super) limit: &'a Expression,
    /// Where a fault is reported. Only `try_divide` has this.
    position: Option<&'a Expression>,
}

impl<'a> Quotient<'a> {
    /// Takes `statement` apart, if it is such a division.
    pub(super) fn of(statement: &'a Statement) -> Option<Self> {
        let Action::Let(times, call) = &statement.action else { return None };
        let Node::Call(Operation::Divide | Operation::TryDivide, operands) = &call.node else {
            return None;
        };
        let [dividend, divisor, limit, rest @ ..] = &operands[..] else { return None };
        Some(Self { times: *times, dividend, divisor, limit, position: rest.first() })
    }

    /// Whether `update` adds `divisor * times` to `number`, or subtracts it if the `sign` is minus.
    pub(super) fn is_applied_by(
        &self,
        update: &Statement,
        number: &Expression,
        sign: Sign,
    ) -> bool {
        let Some(Increment { target, amount }) = Increment::made_by(update) else { return false };
        let times = Expression::local(self.times, Sort::INTEGER);
        let expected = Expression::product(self.divisor.clone(), times);
        let mut difference = amount;
        difference.add(sign.opposite(), expected);
        target.is_like(number) && difference.simplified().as_constant() == Some(0)
    }
}

/// Takes the `statements` after a division whose quotient is `times`, and returns the division's updates.
/// They are the statements at the start that add something to a place, and that mention `times`.
pub(super) fn leading_updates(statements: &[Statement], times: LocalId) -> &[Statement] {
    let is_update = |statement: &Statement| {
        Increment::made_by(statement).is_some()
            && Statement::mentions([statement]).contains(&Location::Local(times))
    };
    let count = statements.iter().take_while(|statement| is_update(statement)).count();
    &statements[..count]
}

/// If `statement` is a division whose limit is a variable that is dead afterwards, moves the value of that
/// variable from its assignment, among the statements `before`, into the division.
fn inline_limit(before: &mut Block, statement: &mut Statement, live_after: &VariableSet) {
    let Some(quotient) = Quotient::of(statement) else { return };
    let Some(index) = inlinable_assignment(before, &quotient, live_after) else { return };
    if let Action::Assign(_, _, value) = before.remove(index).action
        && let Action::Let(_, call) = &mut statement.action
        && let [_dividend, _divisor, limit, ..] = call.operands_mut()
    {
        *limit = value;
    }
}

/// Returns the index in `before` of the assignment to the limit of `quotient`, if its value can be moved into
/// the division.
fn inlinable_assignment(
    before: &[Statement],
    quotient: &Quotient,
    live_after: &VariableSet,
) -> Option<usize> {
    let variable = quotient.limit.as_variable()?;
    let limit = Location::Variable(variable);
    let reads_limit = |operand: &Expression| operand.reads(|location| location == limit);
    if live_after.contains(variable)
        || reads_limit(quotient.dividend)
        || reads_limit(quotient.divisor)
    {
        return None;
    }

    let is_unrelated = |statement: &&Statement| {
        matches!(statement.action, Action::Assign(..))
            && !statement.expressions().any(Expression::has_effect)
            && !Statement::mentions([*statement]).contains(&limit)
    };
    let between = before.iter().rev().take(LOOK_BACK).take_while(is_unrelated).count();
    let index = before.len().checked_sub(between + 1)?;
    let Action::Assign(place, None, value) = &before[index].action else { return None };

    let written_between = Statement::writes(&before[index + 1..]);
    let can_move =
        !value.has_effect() && !value.reads(|location| written_between.contains(&location));
    (place.as_place() == Some(limit) && can_move).then_some(index)
}

/// Merges each division in `block` with its remainder, at any depth. It also puts ample products in the limit of
/// each `try_divide`. The limit of a plain `divide` is too low for that to save anything.
fn rewrite_block(block: &mut Block) {
    // The block may get shorter on the way.
    let mut index = 0;
    while let Some(statement) = block.get_mut(index) {
        for inner in statement.blocks_mut() {
            rewrite_block(inner);
        }
        for call in statement.expressions_mut() {
            if let Node::Call(Operation::TryDivide, operands) = &mut call.node
                && let [dividend, _divisor, limit, ..] = &mut operands[..]
            {
                use_ample_products(limit, dividend);
            }
        }
        merge_with_remainder(block, index);
        index += 1;
    }
}

/// Replaces the products in `limit` by calls of `ample_product`, wherever an ample product makes the whole
/// limit ample.
fn use_ample_products(limit: &mut Expression, dividend: &Expression) {
    let is_small_literal =
        |term: &Expression| term.as_number().is_some_and(|value| i32::try_from(value).is_ok());
    match &mut limit.node {
        Node::Binary(Operator::Multiply, factors) => {
            let [left, right] = &mut **factors;
            use_ample_products(left, dividend);
            use_ample_products(right, dividend);
            let operands = [left.take(), right.take(), dividend.clone()];
            *limit = Expression::call(Operation::AmpleProduct, operands);
        }
        Node::Binary(Operator::Add | Operator::Subtract, terms) => match &mut **terms {
            [term, literal] | [literal, term] if is_small_literal(literal) => {
                use_ample_products(term, dividend);
            }
            _ => {}
        },
        _ => {}
    }
}

/// If the statement at `index` is a division, and one of its updates leaves the remainder in the dividend,
/// replaces the two by a call of `reduce`.
fn merge_with_remainder(block: &mut Block, index: usize) {
    let Some(quotient) = Quotient::of(&block[index]) else { return };
    let Quotient { times, dividend, divisor, limit, position } = quotient;
    // `reduce` borrows the dividend mutably, so Rust would not let the limit borrow it too.
    if dividend.as_place().is_none() || limit.is_like(dividend) {
        return;
    }
    let updates = leading_updates(&block[index + 1..], times);
    let leaves_remainder = |update| quotient.is_applied_by(update, dividend, Sign::Minus);
    let Some(offset) = updates.iter().position(leaves_remainder) else { return };

    // A division with no position cannot fault, so any position will do for it.
    let position = match position {
        Some(position) => position.clone(),
        None => Expression::other(Node::Position(block[index].span)),
    };
    let operands = [divisor.clone(), limit.clone(), dividend.clone(), position];
    block[index].action = Action::Let(times, Expression::call(Operation::Reduce, operands));
    block.remove(index + 1 + offset);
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
