//! Turns an assignment that starts from the old value of its target into an *update* in place.
//!
//! ```text
//! x = x + y              =>    x += y
//! x = 2 * x              =>    x *= 2
//! set(a, i, a[i] + y)    =>    add_at(a, i, y)
//! ```
//!
//! No expression assigns an integer, so it makes no difference when the old value is read. The index
//! is now evaluated once where it was evaluated twice, so it must have no side effect.

use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Body, Expression, Node, Operation, Operator, Sign, Sort, Statement, Terms,
};

/// Runs the pass `updates`.
pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    for statement in bodies.iter_mut().flat_map(|body| &mut body.block) {
        statement.rewrite(&mut rewrite_as_update);
    }
}

/// Makes `statement` an update if it can be one. The statements within it are left alone.
pub(crate) fn rewrite_as_update(statement: &mut Statement) {
    match &mut statement.action {
        Action::Assign(place, operator @ None, value) if place.sort == Sort::INTEGER => {
            let Some((update, amount)) = operator_and_amount(place, value) else { return };
            // Rust would reject `*x += &x`, which borrows `x` while it is being changed.
            if !amount.reads(|location| Some(location) == place.as_place()) {
                *operator = Some(update);
                *value = amount;
            }
        }
        Action::Evaluate(call) => {
            let Node::Call(operation @ Operation::Set, operands) = &mut call.node else { return };
            let [array, index, value] = &mut operands[..] else { return };
            if index.has_effect() {
                return;
            }
            let entry = Expression::call(Operation::Get, [array.clone(), index.clone()]);
            if let Some(amount) = other_terms(value, &entry) {
                *operation = Operation::AddAt;
                *value = amount.into_sum();
            }
        }
        _ => {}
    }
}

/// Finds the operator and the amount for which `value` is `old OPERATOR amount`.
fn operator_and_amount(old: &Expression, value: &Expression) -> Option<(Operator, Expression)> {
    if let Some(terms) = other_terms(value, old) {
        let (sign, amount) = terms.into_signed();
        return Some((sign.operator(), amount));
    }
    Some((Operator::Multiply, other_factor(value, old)?))
}

/// Returns the rest of `sum`, if it is a sum that adds `old`.
fn other_terms(sum: &Expression, old: &Expression) -> Option<Terms> {
    let Node::Binary(Operator::Add | Operator::Subtract, _) = sum.node else { return None };
    let mut sum = Terms::of(sum.clone());
    let index =
        sum.terms.iter().position(|(sign, term)| *sign == Sign::Plus && term.is_like(old))?;
    sum.terms.remove(index);
    Some(sum)
}

/// Returns the other factor of `product`, if it is a product and one factor is `old`.
fn other_factor(product: &Expression, old: &Expression) -> Option<Expression> {
    let Node::Binary(Operator::Multiply, factors) = &product.node else { return None };
    match &**factors {
        [factor, other] | [other, factor] if factor.is_like(old) => Some(other.clone()),
        _ => None,
    }
}

#[cfg(test)]
#[test]
fn a_place_is_updated_only_by_its_own_old_value() {
    crate::middle::testing::check(
        "updates",
        "do $x := 1 + $x + $y ,then do $x := $x + minus 3 ,then do $x := 2 * $x ,then
         do $x := $x + $x ,then do $x := $y + minus $x ,then
         do $a[$x] := $a[$x] + minus 1 ,then $a[#read#] := $a[#read#] + 1",
        "|x += y + 1
         |x -= 3
         |x *= 2
         |x = x + x
         |x = y - x
         |add_at(a, x, -1)
         |set(a, read_character(), a[read_character()] + 1)",
    );
}
