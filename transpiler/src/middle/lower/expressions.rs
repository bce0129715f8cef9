//! The two ways to lower any expression: [`Lowering::effects`] for its side effects alone, and
//! [`Lowering::value`] for its value too. Each picks the code for the expression's kind.

use super::{Lowering, Value, Wanted};
use crate::front_end::tree::{Expression, Kind, Type, VariableId};
use crate::middle::ir::{Action, Node, Operation, Sort, StepKind};

/// After every this many levels of nesting, a value is moved into a local. The expressions then
/// stay shallow, which matters because syn takes much stack for each level.
const INLINE_DEPTH: usize = 16;

impl Lowering<'_> {
    /// Adds the statements for the side effects of `expression`, whose value is not used.
    pub(super) fn effects(&mut self, expression: &Expression) {
        if !self.facts[expression].is_inert {
            self.at(expression, |this| {
                this.effects_by_kind(expression);
                this.report_constant(expression);
            });
        }
    }

    /// Adds the statements that `expression` needs, and returns what then gives its value.
    pub(super) fn value(&mut self, expression: &Expression) -> Value {
        if let Some(constant) = self.facts[expression].constant {
            self.effects(expression);
            return match expression.ty {
                Type::Logic(logic) => Value::logic(logic, constant == 1),
                _ => Value::number(constant),
            };
        }
        self.depth += 1;
        let value = self.at(expression, |this| this.value_by_kind(expression));
        let is_too_deep = self.depth.is_multiple_of(INLINE_DEPTH) && !value.operands().is_empty();
        self.depth -= 1;
        if is_too_deep { self.in_temporary(value, "inner") } else { value }
    }

    /// Lowers `expression` for what is `wanted`. If that is only its effects, the result is a
    /// dummy.
    pub(super) fn lower(&mut self, expression: &Expression, wanted: Wanted) -> Value {
        match wanted {
            Wanted::Value => self.value(expression),
            Wanted::Effects => {
                self.effects(expression);
                Value::number(0)
            }
        }
    }

    fn effects_by_kind(&mut self, expression: &Expression) {
        match &expression.kind {
            Kind::Read | Kind::Variable(_) => {
                let read = self.value_by_kind(expression);
                self.push(Action::Evaluate(read));
            }
            Kind::Assign(variable, value) => {
                self.assign(*variable, value, Wanted::Effects);
            }
            Kind::Store(operands) => {
                self.store(operands, Wanted::Effects);
            }
            Kind::Write(operand) => {
                self.write(operand, Wanted::Effects);
            }
            Kind::Copy(_) => {
                self.copy(expression, Wanted::Effects);
            }
            Kind::CreateMany(_) => {
                self.create_many(expression, Wanted::Effects);
            }
            Kind::Loop(variable, _) => {
                self.prime_loop(expression, *variable, Wanted::Effects);
            }
            Kind::PrimeTest(number, Some(flag)) => {
                self.flagged_prime_test(number, *flag, Wanted::Effects);
            }
            Kind::Sequence(_, links) => self.sequence_effects(expression, links),
            Kind::Sum(terms) | Kind::Product(terms) => {
                let mut source_to_quote = None;
                for term in terms {
                    self.step(StepKind::Term, term, &mut source_to_quote, Self::effects);
                }
            }
            _ => {
                for operand in self.facts.reachable_operands(expression) {
                    self.effects(operand);
                }
            }
        }
    }

    /// Lowers an `expression` that is not constant for its value.
    fn value_by_kind(&mut self, expression: &Expression) -> Value {
        match &expression.kind {
            // A number that fits an `i64` would have been a constant.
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
            // These are calls, and not `&&` and `||`, because both operands are always evaluated.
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

    /// Lowers a chain of conversions, such as `if? not? to? cvt? X`.
    fn conversions(&mut self, expression: &Expression) -> Value {
        let (subject, conversions) = expression.under_conversions();
        // Going once round the four logic types negates a value, so eight conversions do nothing.
        let needed = &conversions[..conversions.len() % 8];
        let mut value = self.value(subject);
        for &from in needed {
            value = Value::call(Operation::Convert(from), [value]);
        }
        value
    }

    /// Lowers the operands of a load or of `?`. An array that is a variable is read after the index
    /// is evaluated, so it shows any store that the index makes. Any other array is evaluated
    /// first.
    fn array_and_index(&mut self, operands: &[Expression; 2]) -> [Value; 2] {
        match operands[0].as_variable() {
            Some(variable) => [self.place(variable), self.value(&operands[1])],
            None => self.values(operands),
        }
    }

    /// Lowers `P? number`, with or without a flag, for its value.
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

    /// Lowers `P? number [flag]`. It may assign the flag, so it always takes a statement.
    fn flagged_prime_test(
        &mut self,
        number: &Expression,
        flag: VariableId,
        wanted: Wanted,
    ) -> Value {
        let number = self.runtime_argument(number, "number");
        let (number, reported) = self.share_with_report(flag, number, "number");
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

    /// Lowers `operand` to a value that has no side effect, and so can be passed to a method of
    /// `rt`. If that takes a local, it is called `stem`.
    pub(super) fn runtime_argument(&mut self, operand: &Expression, stem: &'static str) -> Value {
        let value = self.value(operand);
        self.without_effect(value, stem)
    }
}
