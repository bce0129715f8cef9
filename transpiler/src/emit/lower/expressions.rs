//! The two entry points: an expression for its effects, and an expression for its value.

use quote::quote;

use super::super::names;
use super::value::{Bounds, Shape, State, Value};
use super::{Lowering, Wanted};
use crate::tree::{Expression, Kind, Type, VariableId};

/// What `#read#` can give.
const READ: Bounds = Bounds { low: -1, high: char::MAX as i64 };

/// What `#myself#` can give in a program that starts in the lower half of this range. To leave it
/// would take seventy years at a dynast every nanosecond.
const LABEL: Bounds = Bounds { low: 1, high: 1 << 62 };

impl<'tree> Lowering<'_, 'tree> {
    pub(super) fn effects(&mut self, expression: &'tree Expression) {
        match &expression.kind {
            Kind::Read => self.statement(quote!(rt.read()?;)),
            Kind::Variable(variable) if !expression.facts.is_inert => {
                let read = self.logic_variable(*variable, expression.span).tokens;
                self.statement(quote!(#read;));
            }
            Kind::Assign(variable, value) => drop(self.assign(*variable, value, Wanted::Effects)),
            Kind::Store(operands) => drop(self.store(operands, Wanted::Effects)),
            Kind::Write(operand) => drop(self.write(operand, expression.span, Wanted::Effects)),
            Kind::Copy(operands) => drop(self.copy(operands, expression.span, Wanted::Effects)),
            Kind::CreateMany(operands) => {
                drop(self.create_many(operands, expression.span, Wanted::Effects))
            }
            Kind::Loop(variable, operands) => {
                drop(self.prime_loop(*variable, operands, Wanted::Effects))
            }
            Kind::PrimeTest(number, Some(flag)) => {
                let test = self.flagged_prime_test(number, *flag);
                self.statement(quote!(#test;));
            }
            Kind::Sequence(_, links) => self.sequence_effects(expression, links),
            Kind::Tautology(value) => self.explain_tautology(expression, *value),
            Kind::Part(_) if expression.facts.is_inert => {}
            Kind::Part(inner) => {
                let call = self.call_part(inner, Wanted::Effects);
                self.statement(quote!(#call;));
            }
            _ => expression.operands().iter().for_each(|operand| self.effects(operand)),
        }
    }

    pub(super) fn value(&mut self, expression: &'tree Expression) -> Value {
        let (span, ty) = (expression.span, expression.ty);
        if let Some(constant) = expression.facts.constant {
            self.effects(expression);
            return match ty {
                Type::Logic(logic) => Value::owned(names::logic_value(logic, constant == 1), ty),
                _ => Value::literal(constant),
            };
        }
        match &expression.kind {
            Kind::Number(number) => Value::owned(names::natural(number), ty),
            Kind::Myself if self.has_small_labels() => {
                Value::new(quote!(rt.myself()), Shape::Word(LABEL))
            }
            Kind::Myself => Value::owned(quote!(rt.big_myself()), ty),
            Kind::Read => Value::new(quote!(rt.read()?), Shape::Word(READ)).with_effect(),
            Kind::Variable(variable) if matches!(ty, Type::Logic(_)) => {
                self.logic_variable(*variable, span)
            }
            Kind::Variable(variable) => self.place(*variable),
            Kind::Assign(variable, value) => self.assign(*variable, value, Wanted::Value),
            Kind::Load(operands) => self.look_into_array(operands, "get", ty),
            Kind::Query(operands) => self.look_into_array(operands, "holds_index", ty),
            Kind::Store(operands) => self.store(operands, Wanted::Value),
            Kind::Minus(_) | Kind::Sum(_) | Kind::Product(_) => self.arithmetic(expression),
            Kind::Write(operand) => self.write(operand, span, Wanted::Value),
            Kind::Convert(..) => self.conversions(expression),
            Kind::And(operands) => self.connective(operands, "and", ty),
            Kind::Or(operands) => self.connective(operands, "or", ty),
            Kind::PrimeTest(number, flag) => self.prime_test(number, *flag),
            Kind::Exists(label) => {
                self.ask_runtime("exists_dynast", label, ty).reading(State::Dynasts)
            }
            Kind::Copy(operands) => self.copy(operands, span, Wanted::Value),
            Kind::CreateMany(operands) => self.create_many(operands, span, Wanted::Value),
            Kind::Sequence(_, links) => self.sequence_value(expression, links),
            Kind::Loop(variable, operands) => self.prime_loop(*variable, operands, Wanted::Value),
            Kind::Part(inner) => {
                let call = self.call_part(inner, Wanted::Value);
                self.bind("part", call, Shape::Owned(ty))
            }
            Kind::Do(_) | Kind::Tautology(_) => unreachable!("these are always constant"),
        }
    }

    fn has_small_labels(&self) -> bool {
        self.program.dynasts[0].label.word().is_some_and(|lowest| lowest < LABEL.high / 2)
    }

    pub(super) fn place(&self, id: VariableId) -> Value {
        let variable = &self.program.variables[id];
        Value::new(names::place(variable), Shape::Place(variable.ty)).reading(State::Variable(id))
    }

    /// A variable is looked at after the index is evaluated; any other array is a copy from before.
    fn look_into_array(
        &mut self,
        operands: &'tree [Expression; 2],
        method: &str,
        ty: Type,
    ) -> Value {
        let [array, index] = match operands[0].as_variable() {
            Some(variable) => [self.place(variable), self.value(&operands[1])],
            None => self.values(operands),
        };
        let (receiver, method, argument) = (&array.tokens, names::ident(method), index.argument());
        Value::owned(quote!(#receiver.#method(#argument)), ty).using(&array).using(&index)
    }

    fn prime_test(&mut self, number: &'tree Expression, flag: Option<VariableId>) -> Value {
        match flag {
            Some(flag) => {
                let test = self.flagged_prime_test(number, flag);
                self.bind("tested", test, Shape::Owned(Type::Prime))
            }
            None if number.facts.constant == Some(2) => {
                self.effects(number);
                Value::owned(quote!(Prime::TWO), Type::Prime)
            }
            None => self.ask_runtime("prime_or_two", number, Type::Prime),
        }
    }

    fn ask_runtime(&mut self, method: &str, number: &'tree Expression, ty: Type) -> Value {
        let number = self.runtime_argument(number, "number");
        let (method, argument) = (names::ident(method), number.argument());
        Value::owned(quote!(rt.#method(#argument)), ty).using(&number)
    }

    /// The value of `operand`, fit to be the only argument of one of `rt`'s methods.
    pub(super) fn runtime_argument(
        &mut self,
        operand: &'tree Expression,
        stem: &'static str,
    ) -> Value {
        let value = self.value(operand);
        self.settled(value, stem)
    }
}
