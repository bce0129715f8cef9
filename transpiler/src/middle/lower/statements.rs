//! Lowers the expressions that are statements in Rust: assignments, stores, `write`, and the two
//! ways to make dynasts.
//!
//! Each method adds its statement, and returns the value of the expression. The caller may use that
//! value only if it passed [`Wanted::Value`].

use super::{Lowering, Value, Wanted};
use crate::front_end::tree::{Expression, Kind, Type, VariableId};
use crate::middle::ir::{Action, Node, Operation, Statement};

impl Lowering<'_> {
    /// Adds a statement that calls `operation`.
    pub(super) fn perform(&mut self, operation: Operation, operands: impl Into<Vec<Value>>) {
        self.push(Action::Evaluate(Value::call(operation, operands)));
    }

    /// Prepares a `value` that is both the operand of a statement and the value of its expression,
    /// as the N of `write N` is. Returns the operand, and then the result.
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
        let place = self.place(variable);
        let value = self.value(value);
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
        let (index, reported) = self.share_with_report(array, index, "index");
        // The stored value may get a `let` below, and the index's side effect has to come before
        // that.
        let index =
            if wanted == Wanted::Value { self.without_effect(index, "index") } else { index };
        let (value, result) = self.passed_through(value, "stored", wanted);
        self.perform(Operation::Set, [self.place(array), index, value]);
        self.report_store(array, reported);
        result
    }

    pub(super) fn write(&mut self, operand: &Expression, wanted: Wanted) -> Value {
        let value = self.runtime_argument(operand, "character");
        if let Some(number) = value.as_number()
            && let Ok(code) = u32::try_from(number)
            && let Some(character) = char::from_u32(code)
        {
            self.push(Action::Print(character.into()));
            return value;
        }
        let (value, result) = self.passed_through(value, "character", wanted);
        self.perform(Operation::Write, [value, self.position()]);
        result
    }

    pub(super) fn copy(&mut self, whole: &Expression, wanted: Wanted) -> Value {
        let [source, p, q] = self.values(whole.operands());
        let own = Value::other(Node::Privates);
        if matches!(whole.operands()[0].kind, Kind::Myself) {
            self.make_dynasts(whole, Value::call(Operation::CopyMyself, [p, q, own]));
            return source;
        }
        let source = self.without_effect(source, "source");
        let (source, result) = self.passed_through(source, "source", wanted);
        let call = Value::call(Operation::CopyDynast, [source, p, q, own, self.position()]);
        self.make_dynasts(whole, call);
        result
    }

    pub(super) fn create_many(&mut self, whole: &Expression, wanted: Wanted) -> Value {
        let [source, above] = self.values(whole.operands());
        let source = self.without_effect(source, "source");
        let above = self.without_effect(above, "above");
        let (source, result) = self.passed_through(source, "source", wanted);
        let own = Value::other(Node::Privates);
        let call = Value::call(Operation::CreateMany, [source, above, own, self.position()]);
        self.make_dynasts(whole, call);
        result
    }

    /// Adds the statement for a `call` that makes dynasts, and notes whether it is sure to halt.
    fn make_dynasts(&mut self, whole: &Expression, call: Value) {
        let halts = self.facts[whole].halts;
        self.block.push(Statement { halts, ..Statement::new(Action::Evaluate(call), self.span) });
    }
}
