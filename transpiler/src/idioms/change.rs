//! How much a number changes from one round of a loop to the next.

use crate::ir::{Expression, Node, Operation, Operator, Sign, Terms};

/// A change with more nodes than this is not worked out. It multiplies the sizes of a sum and of a
/// loop's body, and has to fit in one statement.
const MOST_NODES: usize = 500;

/// What one round adds to each variable or entry that it changes. No round changes these amounts.
pub(super) struct Changes(pub(super) Vec<(Expression, Terms)>);

impl Changes {
    /// What one round adds to `sum`, if that is the same in every round.
    pub(super) fn of_sum(&self, sum: &Terms) -> Option<Terms> {
        let mut total = Terms::default();
        for (sign, term) in &sum.terms {
            total.add_all(*sign, self.of(term)?);
            if total.size() > MOST_NODES {
                return None;
            }
        }
        Some(total.simplified())
    }

    /// Whether no round changes `expression`.
    pub(super) fn spare(&self, expression: &Expression) -> bool {
        !expression.has_effect() && !expression.any(&|inner| self.may_change(inner))
    }

    /// Whether `place` may be one of those that change, or an array with such an entry in it.
    fn may_change(&self, place: &Expression) -> bool {
        self.0.iter().any(|(changed, _)| match (place.operation(), changed.operation()) {
            (Some(Operation::Get), Some(_)) => !are_apart(place, changed),
            (Some(Operation::HoldsIndex), Some(_)) => {
                place.operands()[0].is_like(&changed.operands()[0])
            }
            _ => place.is_like(changed),
        })
    }

    fn of(&self, term: &Expression) -> Option<Terms> {
        if self.spare(term) {
            return Some(Terms::default());
        }
        match &term.node {
            Node::Binary(Operator::Multiply, factors) => {
                let fixed = factors.iter().position(|factor| self.spare(factor))?;
                let (sign, change) =
                    self.of_sum(&Terms::of(factors[1 - fixed].clone()))?.into_signed();
                Some(Terms::of(sign.apply(Expression::product(factors[fixed].clone(), change))))
            }
            _ if !term.operands().iter().all(|operand| self.spare(operand)) => None,
            Node::Variable(_) | Node::Call(Operation::Get, _) => {
                let mut total = Terms::default();
                for (changed, amount) in &self.0 {
                    if changed.is_like(term) {
                        total.add_all(Sign::Plus, amount.clone());
                    } else if term.operation().is_some()
                        && changed.operation().is_some()
                        && !are_apart(term, changed)
                    {
                        return None;
                    }
                }
                Some(total)
            }
            _ => None,
        }
    }
}

/// Whether two entries are in different arrays, or at indexes that differ by a constant other than 0.
fn are_apart(entry: &Expression, other: &Expression) -> bool {
    let ([array, index], [other_array, other_index]) = (entry.operands(), other.operands()) else {
        return false;
    };
    let mut distance = Terms::of(index.clone());
    distance.add(Sign::Minus, other_index.clone());
    !array.is_like(other_array)
        || distance.simplified().as_constant().is_some_and(|distance| distance != 0)
}
