//! Works out how much a number changes from one round of a loop to the next.
//!
//! A *target* is a variable, a local or an entry of an array. If every round adds the same amount to a
//! target, then that is an *induction variable*, and the amount is its *increment*. An expression is
//! *loop-invariant* if no round changes its value.
//!
//! A linear sum of induction variables has an increment too. For example, if each round does
//! `n -= d` and `x += 1`, then the increment of `n + 2 * x` is `2 - d`, and `d` is loop-invariant.
//! The product `n * x` has no increment, because it changes by a different amount in each round.

use crate::middle::ir::{Action, Expression, Node, Operation, Operator, Sign, Statement, Terms};

/// An increment with more nodes than this is not worked out, because it has to fit in one
/// statement. Each term can expand into every addition in the loop, so it can grow quadratically.
const MOST_NODES: usize = 500;

/// The addition of an `amount` to a `target`.
pub(crate) struct Increment {
    /// A variable, a local, or the call of `Get` that reads an entry.
    pub(crate) target: Expression,
    pub(crate) amount: Terms,
}

impl Increment {
    /// Returns what `statement` adds, if it is a `+=`, a `-=` or an `add_at`.
    pub(crate) fn made_by(statement: &Statement) -> Option<Self> {
        let (target, amount) = match &statement.action {
            Action::Assign(target, Some(Operator::Add), amount) => (target.clone(), amount.clone()),
            Action::Assign(target, Some(Operator::Subtract), amount) => {
                (target.clone(), amount.clone().negated())
            }
            Action::Evaluate(call) if call.operation() == Some(Operation::AddAt) => {
                let operands = call.operands();
                (Expression::call(Operation::Get, &operands[..2]), operands[2].clone())
            }
            _ => return None,
        };
        Some(Self { target, amount: Terms::of(amount) })
    }
}

/// All the additions that one round of a loop makes. A target may be in the list more than once.
///
/// The methods assume that the round changes nothing else, and that the amounts are loop-invariant.
pub(crate) struct Increments(pub(crate) Vec<Increment>);

impl Increments {
    /// Describes a round that does nothing but add `amount` to `target`.
    pub(crate) fn single(target: &Expression, amount: i64) -> Self {
        let amount = Terms::of(Expression::number(amount));
        Self(vec![Increment { target: target.clone(), amount }])
    }

    /// Returns what one round adds to `sum`, if that is the same in every round. It gives up on a sum
    /// that reads an incremented local.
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
    pub(crate) fn constant_increment_of(&self, sum: &Terms) -> Option<i64> {
        self.of_sum(sum)?.as_constant()
    }

    /// Builds the test that some increment is not 0, so that a round changes something. Returns
    /// `None` if the answer is known already: some increment is a literal other than 0, or all are 0.
    pub(super) fn any_nonzero_condition(&self) -> Option<Expression> {
        let mut tests: Vec<Expression> = Vec::new();
        for Increment { target, amount } in &self.0 {
            // If the total is unknown, as for an entry that may alias another, this one amount is
            // tested. That is the rule for a quiet round, which counts each change to an entry.
            let total = self.of_term(target).unwrap_or(amount.clone()).simplified();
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
        !expression.has_effect() && !expression.any(&|inner| self.may_read_a_target(inner))
    }

    /// Whether `read` itself, leaving its operands aside, may read a target that a round adds to.
    fn may_read_a_target(&self, read: &Expression) -> bool {
        self.0.iter().any(|Increment { target, .. }| match read.operation() {
            Some(Operation::Get) if is_entry(target) => !are_distinct_entries(read, target),
            // Any other operation on the entry's array may depend on all of its entries.
            Some(_) if is_entry(target) => {
                let array = &target.operands()[0];
                read.operands().iter().any(|operand| operand.is_like(array))
            }
            _ => read.is_like(target),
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
            // An entry whose index moves is a different target in each round.
            _ if !term.operands().iter().all(|operand| self.is_invariant(operand)) => None,
            Node::Variable(_) | Node::Call(Operation::Get, _) => self.of_target(term),
            _ => None,
        }
    }

    /// Adds up the increments of `wanted`. Returns `None` if it is an entry that a round may also
    /// reach by an index that is written differently.
    fn of_target(&self, wanted: &Expression) -> Option<Terms> {
        let mut total = Terms::default();
        for Increment { target, amount } in &self.0 {
            if target.is_like(wanted) {
                total.add_all(Sign::Plus, amount.clone());
            } else if is_entry(wanted) && is_entry(target) && !are_distinct_entries(wanted, target)
            {
                return None;
            }
        }
        Some(total)
    }
}

fn is_entry(target: &Expression) -> bool {
    target.operation() == Some(Operation::Get)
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
/// This holds if each part of the test that reads the prime is a comparison that bounds it from
/// below, as `p > 100` does and `p < 100` does not.
pub(super) fn keeps_failing_as_prime_falls(test: &Expression, prime: &Expression) -> bool {
    let falling = Increments::single(prime, -1);
    test.conjuncts().into_iter().all(|part| {
        if !part.reads(|location| Some(location) == prime.as_place()) {
            return true;
        }
        // The margin is at least 0 exactly when the test holds. If it does not rise as the prime
        // falls, then a test that has failed keeps failing.
        let Some(margin) = part.margin() else { return false };
        falling.constant_increment_of(&margin).is_some_and(|increment| increment <= 0)
    })
}
