//! Finds the expressions whose value is constant, and the *inert* ones, which have no side effect.
//!
//! An expression can be constant without being inert: `write 65` always gives 65. Lowering asks
//! about both before it lowers an operand, so it never computes a value that nobody wants.

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Type};

/// Fills in `constant` and `is_inert` for `expression` and for everything within it.
pub(super) fn find(expression: &Expression, facts: &mut Facts) {
    for operand in expression.operands() {
        find(operand, facts);
    }
    // `i64::MIN` is left out so that every constant can be negated.
    facts[expression].constant = constant(expression, facts).filter(|&value| value != i64::MIN);
    facts[expression].is_inert = !has_own_side_effect(expression)
        && facts.reachable_operands(expression).iter().all(|operand| facts[operand].is_inert);
}

/// The value of `expression`, if that follows from what is known of its operands and fits an `i64`.
fn constant(expression: &Expression, facts: &Facts) -> Option<i64> {
    if let Some(value) = facts[expression].tautology {
        return Some(value.into());
    }
    let operands = expression.operands();
    let value_of = |operand: &Expression| facts[operand].constant;
    let any_is = |value| operands.iter().any(|operand| value_of(operand) == Some(value));
    match &expression.kind {
        Kind::Number(number) => number.word(),
        Kind::Do(_) => Some(1),
        Kind::Assign(..) | Kind::Write(_) | Kind::Copy(_) | Kind::CreateMany(_) => {
            value_of(operands.first()?)
        }
        Kind::Store(_) => value_of(operands.last()?),
        // A loop with no rounds gives 0, so a loop is constant only if its body gives 0 too.
        Kind::Loop(_, limit_and_body) if value_of(&limit_and_body[1]) == Some(0) => Some(0),
        Kind::Minus(number) => Some(-value_of(number)?),
        Kind::Convert(from, operand) => {
            let value = value_of(operand)?;
            Some(if from.conversion_negates() { 1 - value } else { value })
        }
        Kind::Sum(terms) => {
            let mut sum = 0_i128;
            for term in terms {
                sum += i128::from(value_of(term)?);
            }
            i64::try_from(sum).ok()
        }
        // Logic values are 0 and 1, so `and` is their product.
        Kind::Product(_) | Kind::And(_) if any_is(0) => Some(0),
        Kind::Product(_) | Kind::And(_) => {
            let mut product = 1_i64;
            for factor in operands {
                product = product.checked_mul(value_of(factor)?)?;
            }
            Some(product)
        }
        Kind::Or(_) if any_is(1) => Some(1),
        Kind::Or(_) if operands.iter().all(|operand| value_of(operand) == Some(0)) => Some(0),
        Kind::Sequence(_, links) => {
            let always_reaches_end = facts.reachable_operands(expression).len() == operands.len()
                && !operands.iter().zip(links).any(|(step, &link)| facts.is_guard(step, link));
            if always_reaches_end { value_of(operands.last()?) } else { None }
        }
        // Every entry of an array that is never changed is 0, so `array ? index` tests the index
        // for 0.
        Kind::Query(array_and_index) => {
            let [array, index] = &**array_and_index;
            let is_empty = facts[array.as_variable()?].is_fixed;
            if is_empty { Some(i64::from(value_of(index)? == 0)) } else { None }
        }
        Kind::Myself | Kind::Read | Kind::Variable(_) | Kind::Load(_) | Kind::Or(_) => None,
        Kind::Loop(..) | Kind::PrimeTest(..) | Kind::Exists(_) | Kind::Error(_) => None,
    }
}

/// Whether `expression` has a side effect, apart from any that its operands have.
fn has_own_side_effect(expression: &Expression) -> bool {
    match expression.kind {
        Kind::Read | Kind::Write(_) | Kind::Copy(_) | Kind::CreateMany(_) => true,
        // Reading a logic variable faults if it has not been assigned.
        Kind::Variable(_) => matches!(expression.ty, Type::Logic(_)),
        _ => expression.assigned_variable().is_some(),
    }
}
