//! Constants, and expressions that do nothing. Afterwards every expression has its [`Facts`].
//!
//! The emitter asks these before it lowers an operand, so it never computes a value only to find
//! that nobody wants it.

use crate::tree::{Expression, Facts, Kind, Link, Type};

pub(super) fn annotate(expression: &mut Expression) {
    expression.operands_mut().iter_mut().for_each(annotate);
    // `i64::MIN` is left out so that every constant can be negated.
    let constant = constant(expression).filter(|&value| value != i64::MIN);
    expression.facts = Facts { constant, is_inert: is_inert(expression) };
}

/// The operands that may be evaluated: all, up to any condition that always stops its `,then`.
pub(crate) fn reachable_operands(expression: &Expression) -> &[Expression] {
    let Kind::Sequence(operands, links) = &expression.kind else { return expression.operands() };
    let stops =
        |(step, link): (&Expression, _)| link == &Link::CommaThen && step.facts.constant == Some(0);
    operands.iter().zip(links).position(stops).map_or(operands, |stop| &operands[..=stop])
}

fn constant(expression: &Expression) -> Option<i64> {
    let mut values = expression.operands().iter().map(|operand| operand.facts.constant);
    let any_is = |value| values.clone().any(|known| known == Some(value));
    match &expression.kind {
        Kind::Number(number) => number.word(),
        Kind::Tautology(value) => Some((*value).into()),
        Kind::Do(_) => Some(1),
        Kind::Assign(..) | Kind::Write(_) | Kind::Copy(_) | Kind::CreateMany(_) | Kind::Part(_) => {
            values.next()?
        }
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
        Kind::Sequence(operands, _) if reachable_operands(expression).len() < operands.len() => {
            (expression.ty == Type::CONDITION).then_some(0)
        }
        Kind::Sequence(_, links) => {
            let last = values.next_back()?;
            last.filter(|_| {
                values.zip(links).all(|(step, link)| link == &Link::Then || step.is_some())
            })
        }
        Kind::Myself | Kind::Read | Kind::Variable(_) | Kind::Load(_) | Kind::Query(_) => None,
        Kind::PrimeTest(..) | Kind::Exists(_) => None,
    }
}

fn is_inert(expression: &Expression) -> bool {
    match expression.kind {
        Kind::Read | Kind::Write(_) | Kind::Copy(_) | Kind::CreateMany(_) => false,
        // Reading one of these can fault.
        Kind::Variable(_) => !matches!(expression.ty, Type::Logic(_)),
        _ => {
            expression.assigned_variable().is_none()
                && reachable_operands(expression).iter().all(|operand| operand.facts.is_inert)
        }
    }
}
