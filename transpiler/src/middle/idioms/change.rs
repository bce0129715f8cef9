//! How much a number changes from one round of a loop to the next.

use crate::middle::ir::{Action, Expression, Node, Operation, Operator, Sign, Statement, Terms};

/// A change with more nodes than this is not worked out. It multiplies the sizes of a sum and of a
/// loop's body, and has to fit in one statement.
const MOST_NODES: usize = 500;

/// What one round adds to each variable or entry that it changes. No round changes these amounts.
pub(crate) struct Changes(pub(crate) Vec<(Expression, Terms)>);

impl Changes {
    /// What one round adds to `sum`, if that is the same in every round.
    pub(crate) fn of_sum(&self, sum: &Terms) -> Option<Terms> {
        let mut total = Terms::default();
        for (sign, term) in &sum.terms {
            total.add_all(*sign, self.of(term)?);
            if total.size() > MOST_NODES {
                return None;
            }
        }
        Some(total.simplified())
    }

    /// The test that a round changes some place. `None` if it always does.
    pub(super) fn any_is_not_zero(&self) -> Option<Expression> {
        let mut tests: Vec<Expression> = Vec::new();
        for (place, amount) in &self.0 {
            let total = self.of(place).unwrap_or(amount.clone()).simplified();
            if total.as_constant().is_some_and(|total| total != 0) {
                return None;
            }
            let test =
                Expression::binary(total.into_signed().1, Operator::Unequal, Expression::number(0));
            if test.operands()[0].as_number().is_none()
                && !tests.iter().any(|earlier| earlier.is_like(&test))
            {
                tests.push(test);
            }
        }
        tests.into_iter().reduce(Expression::or)
    }

    /// Whether no round changes `expression`.
    pub(crate) fn is_invariant(&self, expression: &Expression) -> bool {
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
        if self.is_invariant(term) {
            return Some(Terms::default());
        }
        match &term.node {
            Node::Binary(Operator::Multiply, factors) => {
                let fixed = factors.iter().position(|factor| self.is_invariant(factor))?;
                let (sign, change) =
                    self.of_sum(&Terms::of(factors[1 - fixed].clone()))?.into_signed();
                Some(Terms::of(sign.apply(Expression::product(factors[fixed].clone(), change))))
            }
            _ if !term.operands().iter().all(|operand| self.is_invariant(operand)) => None,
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
    let distance = Terms::difference(index, other_index).as_constant();
    !array.is_like(other_array) || distance.is_some_and(|distance| distance != 0)
}

/// The place that `statement` adds to, and how much.
pub(crate) fn addition(statement: &Statement) -> Option<(Expression, Terms)> {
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

/// Whether `test`, once it has failed, fails for every smaller `prime` too, all else being the same.
/// So it does if each part that reads the prime is a comparison such as `p > 100`.
pub(super) fn fails_for_smaller(prime: &Expression, test: &Expression) -> bool {
    let falling = Changes(vec![(prime.clone(), Terms::of(Expression::number(-1)))]);
    test.conjuncts().into_iter().all(|part| {
        let change = || falling.of_sum(&part.margin()?)?.as_constant();
        !part.reads(|state| Some(state) == prime.as_place())
            || change().is_some_and(|change| change <= 0)
    })
}
