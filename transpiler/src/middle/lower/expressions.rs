//! The two entry points: an expression for its effects, and an expression for its value.

use super::{Lowering, Value, Wanted};
use crate::front_end::tree::{Expression, Kind, Type, VariableId};
use crate::middle::ir::{Action, Node, Operation, Sort, StepKind};

/// Values that nest more deeply are cut by a temporary. syn takes much stack for each level.
const INLINE_DEPTH: usize = 16;

impl Lowering<'_> {
    pub(super) fn effects(&mut self, expression: &Expression) {
        if !self.facts[expression].is_inert {
            self.at(expression, |this| {
                this.effects_here(expression);
                this.report_constant(expression);
            });
        }
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Value {
        let Some(constant) = self.facts[expression].constant else {
            self.depth += 1;
            let value = self.at(expression, |this| this.value_here(expression));
            let is_cut = self.depth.is_multiple_of(INLINE_DEPTH) && !value.operands().is_empty();
            self.depth -= 1;
            return if is_cut { self.in_temporary(value, "inner") } else { value };
        };
        self.effects(expression);
        match expression.ty {
            Type::Logic(logic) => Value::logic(logic, constant == 1),
            _ => Value::number(constant),
        }
    }

    /// The effects of `expression`, and its value if that is wanted.
    pub(super) fn lower(&mut self, expression: &Expression, wanted: Wanted) -> Value {
        match wanted {
            Wanted::Value => self.value(expression),
            Wanted::Effects => {
                self.effects(expression);
                Value::number(0)
            }
        }
    }

    fn effects_here(&mut self, expression: &Expression) {
        match &expression.kind {
            Kind::Read | Kind::Variable(_) => {
                let read = self.value_here(expression);
                self.push(Action::Evaluate(read));
            }
            Kind::Assign(variable, value) => drop(self.assign(*variable, value, Wanted::Effects)),
            Kind::Store(operands) => drop(self.store(operands, Wanted::Effects)),
            Kind::Write(operand) => drop(self.write(operand, Wanted::Effects)),
            Kind::Copy(_) => drop(self.copy(expression, Wanted::Effects)),
            Kind::CreateMany(_) => drop(self.create_many(expression, Wanted::Effects)),
            Kind::Loop(variable, _) => {
                drop(self.prime_loop(expression, *variable, Wanted::Effects))
            }
            Kind::PrimeTest(number, Some(flag)) => {
                self.flagged_prime_test(number, *flag, Wanted::Effects);
            }
            Kind::Sequence(_, links) => self.sequence_effects(expression, links),
            Kind::Sum(terms) | Kind::Product(terms) => {
                let mut silent = None;
                terms
                    .iter()
                    .for_each(|term| self.step(StepKind::Term, term, &mut silent, Self::effects));
            }
            _ => {
                let operands = self.facts.reachable_operands(expression);
                operands.iter().for_each(|operand| self.effects(operand));
            }
        }
    }

    fn value_here(&mut self, expression: &Expression) -> Value {
        match &expression.kind {
            Kind::Number(number) => {
                Value { node: Node::Digits(number.clone()), sort: Sort::INTEGER }
            }
            Kind::Myself => Value::call(Operation::Myself, []),
            Kind::Read => Value::call(Operation::Read, [self.position()]),
            Kind::Variable(variable) if let Type::Logic(logic) = expression.ty => {
                Value::call(Operation::Assigned(logic), [self.place(*variable), self.position()])
            }
            Kind::Variable(variable) => self.place(*variable),
            Kind::Assign(variable, value) => self.assign(*variable, value, Wanted::Value),
            Kind::Load(operands) => Value::call(Operation::Get, self.array_and_index(operands)),
            Kind::Query(operands) => {
                Value::call(Operation::HoldsIndex, self.array_and_index(operands))
            }
            Kind::Store(operands) => self.store(operands, Wanted::Value),
            Kind::Minus(_) | Kind::Sum(_) | Kind::Product(_) => self.arithmetic(expression),
            Kind::Write(operand) => self.write(operand, Wanted::Value),
            Kind::Convert(..) => self.conversions(expression),
            // These are methods, because both operands are always evaluated.
            Kind::And(both) => Value::call(Operation::And, self.values::<2>(&both[..])),
            Kind::Or(both) => Value::call(Operation::Or, self.values::<2>(&both[..])),
            Kind::PrimeTest(number, flag) => self.prime_test(number, *flag),
            Kind::Exists(label) if self.facts[expression].sign_test.is_some() => {
                Value::call(Operation::IsPositive, [self.value(label)])
            }
            Kind::Exists(label) => {
                let has_odd_labels = self.facts[expression].has_odd_labels;
                let operation =
                    if has_odd_labels { Operation::ExistsAmongOdd } else { Operation::Exists };
                Value::call(operation, [self.runtime_argument(label, "label")])
            }
            Kind::Copy(_) => self.copy(expression, Wanted::Value),
            Kind::CreateMany(_) => self.create_many(expression, Wanted::Value),
            Kind::Sequence(_, links) => self.sequence_value(expression, links),
            Kind::Loop(variable, _) => self.prime_loop(expression, *variable, Wanted::Value),
            Kind::Do(_) => unreachable!("`do` is always constant"),
            Kind::Error(_) => unreachable!("only an accepted program is lowered"),
        }
    }

    fn conversions(&mut self, expression: &Expression) -> Value {
        let (subject, conversions) = expression.under_conversions();
        // Twice round the four types negates twice, and so does nothing.
        let needed = &conversions[..conversions.len() % 8];
        needed.iter().fold(self.value(subject), |value, &from| {
            Value::call(Operation::Convert(from), [value])
        })
    }

    /// A variable is looked at after the index is evaluated; any other array is a copy from before.
    fn array_and_index(&mut self, operands: &[Expression; 2]) -> [Value; 2] {
        match operands[0].as_variable() {
            Some(variable) => [self.place(variable), self.value(&operands[1])],
            None => self.values(operands),
        }
    }

    fn prime_test(&mut self, number: &Expression, flag: Option<VariableId>) -> Value {
        match flag {
            Some(flag) => self.flagged_prime_test(number, flag, Wanted::Value),
            None if self.facts[number].constant == Some(2) => {
                self.effects(number);
                Value::two()
            }
            None => {
                let number = self.runtime_argument(number, "number");
                Value::call(Operation::PrimeOrTwo, [number])
            }
        }
    }

    fn flagged_prime_test(
        &mut self,
        number: &Expression,
        flag: VariableId,
        wanted: Wanted,
    ) -> Value {
        let number = self.runtime_argument(number, "number");
        let (number, reported) = self.kept_for_report(flag, number, "number");
        let operands = [number, self.place(flag)];
        let test = Value::call(Operation::PrimeOrFlag, operands);
        let tested = match wanted {
            Wanted::Value => self.in_temporary(test, "tested"),
            Wanted::Effects => {
                self.push(Action::Evaluate(test));
                Value::number(0)
            }
        };
        self.report_flag(flag, reported);
        tested
    }

    /// The value of `operand`, fit to be the only argument of one of `rt`'s methods.
    pub(super) fn runtime_argument(&mut self, operand: &Expression, stem: &'static str) -> Value {
        let value = self.value(operand);
        self.with_effect_done(value, stem)
    }
}
