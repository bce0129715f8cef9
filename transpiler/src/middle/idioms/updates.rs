//! `x := x + y` is `x += y`, and `a[i] := a[i] + y` is `a.add_at(i, y)`.
//!
//! An expression assigns no number, so it makes no difference when the old value is read. The index
//! is evaluated once in place of twice, and so must have no effect.

use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Body, Expression, Node, Operation, Operator, Sign, Sort, Statement, Terms,
};

pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    for statement in bodies.iter_mut().flat_map(|body| &mut body.block) {
        statement.rewrite(&mut rewrite);
    }
}

pub(crate) fn rewrite(statement: &mut Statement) {
    match &mut statement.action {
        Action::Assign(place, operator @ None, value) if place.sort == Sort::INTEGER => {
            let added = added_to(place, value).map(Terms::into_signed);
            let update = added.map(|(sign, amount)| (sign.operator(), amount));
            let update =
                update.or_else(|| Some((Operator::Multiply, factor_beside(place, value)?)));
            // Rust cannot lend a number to its own update.
            let is_place = |state| Some(state) == place.as_place();
            if let Some((update, amount)) = update.filter(|(_, amount)| !amount.reads(is_place)) {
                (*operator, *value) = (Some(update), amount);
            }
        }
        Action::Evaluate(Expression {
            node: Node::Call(operation @ Operation::Set, operands),
            ..
        }) if !operands[1].has_effect() => {
            let entry = Expression::call(Operation::Get, &operands[..2]);
            if let Some(amount) = added_to(&entry, &operands[2]) {
                (*operation, operands[2]) = (Operation::AddAt, amount.into_sum());
            }
        }
        _ => {}
    }
}

/// The rest of `sum`, if one of its terms is `old`.
fn added_to(old: &Expression, sum: &Expression) -> Option<Terms> {
    let Node::Binary(Operator::Add | Operator::Subtract, _) = sum.node else { return None };
    let mut sum = Terms::of(sum.clone());
    let index =
        sum.terms.iter().position(|(sign, term)| *sign == Sign::Plus && term.is_like(old))?;
    sum.terms.remove(index);
    Some(sum)
}

/// The other factor of `product`, if one of the two is `old`.
fn factor_beside(old: &Expression, product: &Expression) -> Option<Expression> {
    let Node::Binary(Operator::Multiply, factors) = &product.node else { return None };
    let index = factors.iter().position(|factor| factor.is_like(old))?;
    Some(factors[1 - index].clone())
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
