//! Constants, and expressions that do nothing.
//!
//! Lowering asks about these before it takes on an operand, so it never computes a value only to
//! find that nobody wants it.

use super::Facts;
use crate::front_end::tree::{Expression, Kind, Type};

pub(super) fn find(expression: &Expression, facts: &mut Facts) {
    expression.operands().iter().for_each(|operand| find(operand, facts));
    // `i64::MIN` is left out so that every constant can be negated.
    facts[expression].constant = constant(expression, facts).filter(|&value| value != i64::MIN);
    facts[expression].is_inert = !can_be_noticed(expression)
        && facts.reachable_operands(expression).iter().all(|operand| facts[operand].is_inert);
}

fn constant(expression: &Expression, facts: &Facts) -> Option<i64> {
    if let Some(value) = facts[expression].tautology {
        return Some(value.into());
    }
    let mut values = expression.operands().iter().map(|operand| facts[operand].constant);
    let any_is = |value| values.clone().any(|known| known == Some(value));
    match &expression.kind {
        Kind::Number(number) => number.word(),
        Kind::Do(_) => Some(1),
        Kind::Assign(..) | Kind::Write(_) | Kind::Copy(_) | Kind::CreateMany(_) => values.next()?,
        Kind::Store(_) => values.next_back()?,
        // With no rounds a loop gives 0, so that is the only body that makes it constant.
        Kind::Loop(..) => values.next_back()?.filter(|&last| last == 0),
        Kind::Minus(_) => Some(-values.next()??),
        Kind::Convert(from, _) => Some(values.next()?? ^ i64::from(from.conversion_negates())),
        Kind::Sum(_) => {
            values.try_fold(0, |sum, term| Some(sum + i128::from(term?)))?.try_into().ok()
        }
        Kind::Product(_) | Kind::And(_) if any_is(0) => Some(0),
        Kind::Product(_) | Kind::And(_) => {
            values.try_fold(1_i64, |product, factor| product.checked_mul(factor?))
        }
        Kind::Or(_) if any_is(1) => Some(1),
        Kind::Or(_) => values.try_fold(0, |_, value| value),
        Kind::Sequence(operands, links) => {
            let is_sure = facts.reachable_operands(expression).len() == operands.len()
                && !operands.iter().zip(links).any(|(step, &link)| facts.is_guard(step, link));
            values.next_back()?.filter(|_| is_sure)
        }
        Kind::Query(operands) if facts[operands[0].as_variable()?].is_fixed => {
            Some((values.next_back()?? == 0).into())
        }
        Kind::Myself | Kind::Read | Kind::Variable(_) | Kind::Load(_) | Kind::Query(_) => None,
        Kind::PrimeTest(..) | Kind::Exists(_) | Kind::Error(_) => None,
    }
}

/// Apart from what its operands do.
fn can_be_noticed(expression: &Expression) -> bool {
    match expression.kind {
        Kind::Read | Kind::Write(_) | Kind::Copy(_) | Kind::CreateMany(_) => true,
        // Reading one of these can fault.
        Kind::Variable(_) => matches!(expression.ty, Type::Logic(_)),
        _ => expression.assigned_variable().is_some(),
    }
}
