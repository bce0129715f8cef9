//! Works out how much a number changes from one round of a loop to the next.
//!
//! A *place* is a variable or an entry of an array. If every round adds the same amount to a place,
//! then that place is an *induction variable*, and the amount is its *increment*. An expression is
//! *loop-invariant* if no round changes its value.
//!
//! A linear sum of induction variables has an increment too. For example, if each round does
//! `n -= d` and `x += 1`, then the increment of `n + 2 * x` is `2 - d`, and `d` is loop-invariant.
//! The product `n * x` has no increment, because it changes by a different amount in each round.

use crate::middle::ir::{Action, Expression, Node, Operation, Operator, Sign, Statement, Terms};

/// An increment with more nodes than this is not worked out. Its size can be the product of the
/// sizes of a sum and of a loop's body, and it has to fit in one statement.
const MOST_NODES: usize = 500;

/// The addition of an `amount` to a `place`.
pub(crate) struct Increment {
    /// A variable, a local, or the call of `Get` that reads an entry.
    pub(crate) place: Expression,
    pub(crate) amount: Terms,
}

impl Increment {
    /// Returns what `statement` adds, if it is a `+=`, a `-=` or an `add_at`.
    pub(crate) fn made_by(statement: &Statement) -> Option<Self> {
        let (place, amount) = match &statement.action {
            Action::Assign(place, Some(Operator::Add), amount) => (place.clone(), amount.clone()),
            Action::Assign(place, Some(Operator::Subtract), amount) => {
                (place.clone(), amount.clone().negated())
            }
            Action::Evaluate(call) if call.operation() == Some(Operation::AddAt) => {
                let operands = call.operands();
                (Expression::call(Operation::Get, &operands[..2]), operands[2].clone())
            }
            _ => return None,
        };
        Some(Self { place, amount: Terms::of(amount) })
    }
}

/// All the additions that one round of a loop makes. A place may be in the list more than once.
///
/// The methods assume that the round changes nothing else, and that the amounts are loop-invariant.
pub(crate) struct Increments(pub(crate) Vec<Increment>);

impl Increments {
    /// Describes a round that does nothing but add `amount` to `place`.
    pub(crate) fn single(place: &Expression, amount: i64) -> Self {
        let amount = Terms::of(Expression::number(amount));
        Self(vec![Increment { place: place.clone(), amount }])
    }

    /// Returns what one round adds to `sum`, if that is the same in every round.
    pub(crate) fn of_sum(&self, sum: &Terms) -> Option<Terms> {
        let mut total = Terms::default();
        for (sign, term) in &sum.terms {
            total.add_all(*sign, self.of_term(term)?);
            if total.size() > MOST_NODES {
                return None;
            }
        }
        Some(total.simplified())
    }

    /// Returns what one round adds to `sum`, if that is a known number.
    pub(crate) fn constant_of_sum(&self, sum: &Terms) -> Option<i64> {
        self.of_sum(sum)?.as_constant()
    }

    /// Builds the test that some increment is not 0, so that a round changes something. Returns
    /// `None` if no test is needed: one increment is a literal other than 0, or all are literals.
    pub(super) fn test_that_any_is_nonzero(&self) -> Option<Expression> {
        let mut tests: Vec<Expression> = Vec::new();
        for Increment { place, amount } in &self.0 {
            let total = self.of_term(place).unwrap_or(amount.clone()).simplified();
            if total.as_constant().is_some_and(|total| total != 0) {
                return None;
            }
            let (_sign, magnitude) = total.into_signed();
            if magnitude.as_number().is_some() {
                continue;
            }
            let test = Expression::binary(magnitude, Operator::Unequal, Expression::number(0));
            if !tests.iter().any(|earlier| earlier.is_like(&test)) {
                tests.push(test);
            }
        }
        tests.into_iter().reduce(Expression::or)
    }

    /// Whether `expression` is loop-invariant, and has no side effect.
    pub(crate) fn is_invariant(&self, expression: &Expression) -> bool {
        !expression.has_effect() && !expression.any(&|inner| self.may_change(inner))
    }

    /// Whether `read` itself, leaving its operands aside, may read a place that a round adds to.
    fn may_change(&self, read: &Expression) -> bool {
        self.0.iter().any(|Increment { place, .. }| match read.operation() {
            Some(Operation::Get) if is_entry(place) => !are_distinct_entries(read, place),
            Some(Operation::HoldsIndex) if is_entry(place) => {
                let array = &read.operands()[0];
                array.is_like(&place.operands()[0])
            }
            _ => read.is_like(place),
        })
    }

    /// Returns what one round adds to one `term` of a sum, if that is the same in every round.
    fn of_term(&self, term: &Expression) -> Option<Terms> {
        if self.is_invariant(term) {
            return Some(Terms::default());
        }
        match &term.node {
            Node::Binary(Operator::Multiply, factors) => {
                let (invariant, varying) = match &**factors {
                    [left, right] if self.is_invariant(left) => (left, right),
                    [left, right] if self.is_invariant(right) => (right, left),
                    _ => return None,
                };
                let (sign, increment) = self.of_sum(&Terms::of(varying.clone()))?.into_signed();
                Some(Terms::of(sign.apply(Expression::product(invariant.clone(), increment))))
            }
            // An entry whose index moves is a different place in each round.
            _ if !term.operands().iter().all(|operand| self.is_invariant(operand)) => None,
            Node::Variable(_) | Node::Call(Operation::Get, _) => self.of_place(term),
            _ => None,
        }
    }

    /// Adds up the increments of `wanted`. Returns `None` if it is an entry that a round may also
    /// reach by an index that is written differently.
    fn of_place(&self, wanted: &Expression) -> Option<Terms> {
        let mut total = Terms::default();
        for Increment { place, amount } in &self.0 {
            if place.is_like(wanted) {
                total.add_all(Sign::Plus, amount.clone());
            } else if is_entry(wanted) && is_entry(place) && !are_distinct_entries(wanted, place) {
                return None;
            }
        }
        Some(total)
    }
}

fn is_entry(place: &Expression) -> bool {
    place.operation() == Some(Operation::Get)
}

/// Whether two entries cannot alias: they are in different arrays, or their indexes differ by a
/// constant other than 0.
fn are_distinct_entries(entry: &Expression, other: &Expression) -> bool {
    let [array, index] = entry.operands() else { return false };
    let [other_array, other_index] = other.operands() else { return false };
    let distance = Terms::difference(index, other_index).as_constant();
    !array.is_like(other_array) || distance.is_some_and(|distance| distance != 0)
}

/// Whether a `test` that fails for one value of `prime` is sure to fail for every smaller value, if
/// nothing else changes. A loop's primes go downwards, so such a test then fails in all later rounds.
///
/// This holds if each part of the test that reads the prime is a comparison such as `p > 100`.
pub(super) fn keeps_failing_as_prime_falls(test: &Expression, prime: &Expression) -> bool {
    let falling = Increments::single(prime, -1);
    test.conjuncts().into_iter().all(|part| {
        if !part.reads(|location| Some(location) == prime.as_place()) {
            return true;
        }
        let Some(margin) = part.margin() else { return false };
        falling.constant_of_sum(&margin).is_some_and(|increment| increment <= 0)
    })
}
