//! Evaluates expressions symbolically, for the [`Executor`].
//!
//! Every value is a [`Linear`]. A test or a logic value is always the constant 0 or 1, because the path
//! forks wherever it could be either. So an evaluation returns a list of outcomes, one for each path.
//! It returns `None` if the executor gives up.

use super::CopiedFrom;
use super::executor::Executor;
use super::linear::{Atom, Linear};
use super::state::{Outcome, Question, SymbolicState};
use crate::middle::ir::{Expression, Location, Node, Operation, Operator, Sort};

/// Each way that an evaluation can go.
type Outcomes = Vec<Outcome<Linear>>;

impl Executor<'_> {
    /// Evaluates `expression` on the path whose state is `state`.
    pub(super) fn evaluate(
        &mut self,
        expression: &Expression,
        mut state: SymbolicState,
    ) -> Option<Outcomes> {
        self.fuel = self.fuel.checked_sub(1)?;
        let value = match &expression.node {
            Node::Number(value) => Linear::constant(*value),
            Node::Logic(_, value) => Linear::truth(*value),
            Node::Two => Linear::constant(2),
            Node::Call(Operation::Myself, _) => Linear::atom(Atom::Label),
            // The first read of a number gives it an unknown value, which later reads then share.
            Node::Variable(_) | Node::Local(_) if expression.sort.is_number() => {
                let location = expression.as_place()?;
                state.values.entry(location).or_insert_with(|| self.fresh_unknown()).clone()
            }
            // A test or a logic value has to be known. An unknown logic variable may be unassigned, and
            // reading it would then fault.
            Node::Local(_) if expression.sort != Sort::ARRAY => {
                state.values.get(&expression.as_place()?)?.clone()
            }
            Node::Call(Operation::Assigned(_), operands) => {
                state.values.get(&operands[0].as_place()?)?.clone()
            }
            // These are huge literals, and operands whose value no operation below looks at.
            Node::Variable(_) | Node::Digits(_) | Node::Privates | Node::Position(_) => {
                self.fresh_unknown()
            }
            _ => {
                let mut outcomes = Vec::new();
                for Outcome { state, value: values } in self.evaluate_operands(expression, state)? {
                    outcomes.extend(self.apply(expression, &values, state)?);
                }
                return Some(outcomes);
            }
        };
        Some(vec![Outcome { state, value }])
    }

    /// Evaluates the operands of `expression` from left to right. Each outcome has all their values.
    ///
    /// Both sides of `&&` and `||` are evaluated. That is safe, and only forks more paths than needed.
    fn evaluate_operands(
        &mut self,
        expression: &Expression,
        state: SymbolicState,
    ) -> Option<Vec<Outcome<Vec<Linear>>>> {
        let mut outcomes = vec![Outcome { state, value: Vec::new() }];
        for operand in expression.operands() {
            let mut extended = Vec::new();
            for earlier in outcomes {
                for Outcome { state, value } in self.evaluate(operand, earlier.state)? {
                    let mut values = earlier.value.clone();
                    values.push(value);
                    extended.push(Outcome { state, value: values });
                }
            }
            outcomes = extended;
        }
        Some(outcomes)
    }

    /// Applies the outermost operator or operation of `expression` to the `values` of its operands.
    fn apply(
        &mut self,
        expression: &Expression,
        values: &[Linear],
        state: SymbolicState,
    ) -> Option<Outcomes> {
        let value = match (&expression.node, values) {
            (Node::Binary(Operator::Add, _), [left, right]) => left.clone().plus(right)?,
            (Node::Binary(Operator::Subtract, _), [left, right]) => left.clone().minus(right)?,
            (Node::Binary(Operator::Multiply, _), [left, right]) => self.product(left, right)?,
            (Node::Opposite(_), [test]) if expression.sort == Sort::Test => logical_not(test)?,
            (Node::Opposite(_), [number]) => number.times(-1)?,
            (Node::Call(Operation::Convert(from), _), [value]) if from.conversion_negates() => {
                logical_not(value)?
            }
            (
                Node::Call(Operation::Convert(_) | Operation::FromTest(_) | Operation::Some, _),
                [value],
            ) => value.clone(),
            (Node::Binary(Operator::Both, _) | Node::Call(Operation::And, _), [left, right]) => {
                Linear::constant(left.as_constant()?.min(right.as_constant()?))
            }
            (Node::Binary(Operator::Either, _) | Node::Call(Operation::Or, _), [left, right]) => {
                Linear::constant(left.as_constant()?.max(right.as_constant()?))
            }
            (Node::Binary(comparison, _), [left, right]) => {
                return self.compare_with_zero(&left.clone().minus(right)?, *comparison, state);
            }
            (Node::Call(operation, operands), _) => {
                return self.call(*operation, operands, values, state);
            }
            _ => return None,
        };
        Some(vec![Outcome { state, value }])
    }

    /// Multiplies two numbers. Unless one is a constant the product is not linear, and so is unknown.
    fn product(&mut self, left: &Linear, right: &Linear) -> Option<Linear> {
        match (left.as_constant(), right.as_constant()) {
            (Some(factor), _) => right.times(factor),
            (_, Some(factor)) => left.times(factor),
            (None, None) => Some(self.fresh_unknown()),
        }
    }

    /// Calls an `operation` on arrays, primes or dynasts. `values` has the value of each of `operands`.
    fn call(
        &mut self,
        operation: Operation,
        operands: &[Expression],
        values: &[Linear],
        state: SymbolicState,
    ) -> Option<Outcomes> {
        match (operation, values) {
            (Operation::Get, _) => Some(vec![Outcome { state, value: self.fresh_unknown() }]),
            (Operation::HoldsIndex, [_array, index]) if self.assume_empty(&operands[0]) => {
                self.compare_with_zero(index, Operator::Equal, state)
            }
            (Operation::IsUntouched, _) if self.assume_empty(&operands[0]) => {
                Some(vec![Outcome { state, value: Linear::truth(true) }])
            }
            (Operation::Exists, [label]) => {
                Some(as_truth_values(state.ask(Question::Exists(label.clone()))))
            }
            (Operation::PrimeOrTwo, [number]) => Some(prime_or_two(number, None, state)),
            (Operation::PrimeOrFlag, [number, _flag]) => {
                Some(prime_or_two(number, operands[1].as_place(), state))
            }
            (Operation::CopyMyself, [p, q, _privates]) => {
                self.copy(None, p.clone().plus(q)?, state)
            }
            (Operation::CopyDynast, [source, p, q, _privates, _position]) => {
                let Node::Position(span) = operands[4].node else { return None };
                let copied_from = match source.as_constant() {
                    _ if *source == Linear::atom(Atom::Label) => None,
                    // The IR has no literal for `i64::MIN`.
                    Some(label) if label != i64::MIN => Some((Expression::number(label), span)),
                    _ => Some((operands[0].clone(), span)),
                };
                self.copy(copied_from, p.clone().plus(q)?, state)
            }
            _ => None,
        }
    }

    /// Takes `array` to be empty, and records that the proof depends on this. Returns `false`, and
    /// records nothing, unless it is a variable that the program never changes.
    fn assume_empty(&mut self, array: &Expression) -> bool {
        let Some(variable) = array.as_variable() else { return false };
        if self.facts[variable].is_changed {
            return false;
        }
        self.empty_arrays.insert(variable);
        true
    }

    /// Copies `source` to `label`. It gives up unless that label is known to be missing, because a copy
    /// to a label that exists halts the program.
    fn copy(
        &mut self,
        source: CopiedFrom,
        label: Linear,
        mut state: SymbolicState,
    ) -> Option<Outcomes> {
        let exists = Question::Exists(label.clone());
        if state.answer(&exists) != Some(false) {
            return None;
        }
        state.forget_missing_labels();
        state.answers.insert(exists, true);
        self.labels_made.insert(label);
        self.sources.push(source);
        // Nothing uses the value of the call.
        Some(vec![Outcome { state, value: Linear::default() }])
    }

    /// Evaluates the test `difference OPERATOR 0`, with one outcome for each result that it can have.
    fn compare_with_zero(
        &self,
        difference: &Linear,
        operator: Operator,
        state: SymbolicState,
    ) -> Option<Outcomes> {
        let negated = difference.times(-1)?;
        let one = Linear::constant(1);
        let can_be_negative = !self.is_never_negative(difference);
        let can_be_positive = !self.is_never_negative(&negated);
        let can_be_zero = !self.is_never_negative(&difference.clone().minus(&one)?)
            && !self.is_never_negative(&negated.minus(&one)?);

        // The result depends only on the sign of the difference.
        let result_for = |sign: i64| match operator {
            Operator::Less => sign < 0,
            Operator::LessOrEqual => sign <= 0,
            Operator::Greater => sign > 0,
            Operator::GreaterOrEqual => sign >= 0,
            Operator::Equal => sign == 0,
            _ => sign != 0,
        };
        let nonzero_can_give = |result: bool| {
            (can_be_negative && result_for(-1) == result)
                || (can_be_positive && result_for(1) == result)
        };

        // A state cannot record an inequality, so these paths learn nothing.
        let mut outcomes = Vec::new();
        for result in [false, true] {
            if nonzero_can_give(result) {
                outcomes.push(Outcome { state: state.clone(), value: result });
            }
        }
        // If only 0 gives its result, then the path with that result learns that the difference is 0.
        if can_be_zero && !nonzero_can_give(result_for(0)) {
            outcomes
                .push(Outcome { state: state.assuming_zero(difference)?, value: result_for(0) });
        }
        Some(as_truth_values(outcomes))
    }
}

/// Evaluates `P? number`, which gives the number if that is prime. Otherwise it gives 2, and sets the
/// `flag` to no, if there is one.
fn prime_or_two(number: &Linear, flag: Option<Location>, state: SymbolicState) -> Outcomes {
    let mut outcomes = Vec::new();
    for Outcome { mut state, value: is_prime } in state.ask(Question::IsPrime(number.clone())) {
        if !is_prime && let Some(flag) = flag {
            state.values.insert(flag, Linear::truth(false));
        }
        let value = if is_prime { number.clone() } else { Linear::constant(2) };
        outcomes.push(Outcome { state, value });
    }
    outcomes
}

fn logical_not(truth_value: &Linear) -> Option<Linear> {
    Linear::constant(1).minus(truth_value)
}

fn as_truth_values(outcomes: Vec<Outcome<bool>>) -> Outcomes {
    let converted = |Outcome { state, value }| Outcome { state, value: Linear::truth(value) };
    outcomes.into_iter().map(converted).collect()
}
