//! The expressions that are statements in Rust: assignment, store, write and making dynasts.
//!
//! Each gives its value. That may be used only if it was [`Wanted::Value`].

use super::{Lowering, Value, Wanted};
use crate::front_end::tree::{Expression, Kind, Type, VariableId};
use crate::middle::ir::{Action, Node, Operation, Statement};

impl Lowering<'_> {
    pub(super) fn perform(&mut self, operation: Operation, operands: impl Into<Vec<Value>>) {
        self.push(Action::Evaluate(Value::call(operation, operands)));
    }

    /// `value` as a statement's operand, and as its result.
    fn passed_through(
        &mut self,
        value: Value,
        stem: &'static str,
        wanted: Wanted,
    ) -> (Value, Value) {
        match wanted {
            Wanted::Value => self.for_two_uses(value, stem),
            Wanted::Effects => (value, Value::number(0)),
        }
    }

    pub(super) fn assign(
        &mut self,
        variable: VariableId,
        value: &Expression,
        wanted: Wanted,
    ) -> Value {
        let (place, value) = (self.place(variable), self.value(value));
        let result = if let Type::Logic(_) = self.program.variables[variable].ty {
            let (value, result) = self.passed_through(value, "stored", wanted);
            self.set(place, Value::call(Operation::Some, [value]));
            result
        } else {
            self.set(place.clone(), value);
            place
        };
        self.report_assignment(variable);
        result
    }

    pub(super) fn store(&mut self, operands: &[Expression; 3], wanted: Wanted) -> Value {
        let [array, index, value] = operands;
        let Some(array) = array.as_variable() else {
            // A store into a temporary array changes nothing.
            self.effects(array);
            self.effects(index);
            return self.lower(value, wanted);
        };
        let [index, value] = self.values(&operands[1..]);
        let (index, reported) = self.kept_for_report(array, index, "index");
        let index =
            if wanted == Wanted::Value { self.with_effect_done(index, "index") } else { index };
        let (value, result) = self.passed_through(value, "stored", wanted);
        self.perform(Operation::Set, [self.place(array), index, value]);
        self.report_store(array, reported);
        result
    }

    pub(super) fn write(&mut self, operand: &Expression, wanted: Wanted) -> Value {
        let value = self.runtime_argument(operand, "character");
        if let Some(character) =
            value.as_number().and_then(|code| char::from_u32(code.try_into().ok()?))
        {
            self.push(Action::Print(character.into()));
            return value;
        }
        let (value, result) = self.passed_through(value, "character", wanted);
        self.perform(Operation::Write, [value, self.position()]);
        result
    }

    pub(super) fn copy(&mut self, whole: &Expression, wanted: Wanted) -> Value {
        let ([source, p, q], own) = (self.values(whole.operands()), Value::other(Node::Privates));
        if matches!(whole.operands()[0].kind, Kind::Myself) {
            self.make_dynasts(whole, Value::call(Operation::CopyMyself, [p, q, own]));
            return source;
        }
        let source = self.with_effect_done(source, "source");
        let (source, result) = self.passed_through(source, "source", wanted);
        self.make_dynasts(
            whole,
            Value::call(Operation::CopyDynast, [source, p, q, own, self.position()]),
        );
        result
    }

    pub(super) fn create_many(&mut self, whole: &Expression, wanted: Wanted) -> Value {
        let ([source, above], own) = (self.values(whole.operands()), Value::other(Node::Privates));
        let (source, above) =
            (self.with_effect_done(source, "source"), self.with_effect_done(above, "above"));
        let (source, result) = self.passed_through(source, "source", wanted);
        self.make_dynasts(
            whole,
            Value::call(Operation::CreateMany, [source, above, own, self.position()]),
        );
        result
    }

    fn make_dynasts(&mut self, whole: &Expression, call: Value) {
        let halts = self.facts[whole].halts;
        self.block.push(Statement { halts, ..Statement::new(Action::Evaluate(call), self.span) });
    }
}
