//! The reports that follow each change of a watched variable, and each constant condition of a recording.

use super::{Lowering, Value};
use crate::front_end::tree::{Expression, VariableId};
use crate::middle::ir::{Action, Node, Operation, Statement};

impl Lowering<'_> {
    fn report(&mut self, operation: Operation, variable: VariableId, details: Vec<Value>) {
        let name = Value::other(Node::Name(variable));
        let operands = [name].into_iter().chain(details).chain([self.position()]);
        self.perform(operation, Vec::from_iter(operands));
    }

    /// `operand` for a change of `variable`; and again for the report, if there is to be one.
    pub(super) fn kept_for_report(
        &mut self,
        variable: VariableId,
        operand: Value,
        stem: &'static str,
    ) -> (Value, Option<Value>) {
        if !self.facts[variable].is_watched {
            return (operand, None);
        }
        let (now, later) = self.for_two_uses(operand, stem);
        (now, Some(later))
    }

    pub(super) fn report_assignment(&mut self, variable: VariableId) {
        if self.facts[variable].is_watched {
            self.report(Operation::Watch, variable, vec![self.place(variable)]);
        }
    }

    /// A recording has a step for each guard, so this is one that guards nothing.
    pub(super) fn report_constant(&mut self, condition: &Expression) {
        let facts = self.facts[condition];
        if facts.is_reported {
            let guard = Action::Guard(Value::bool(facts.constant == Some(1)));
            self.push(Action::Steps(vec![Statement::new(guard, condition.span)]));
        }
    }

    pub(super) fn report_store(&mut self, array: VariableId, index: Option<Value>) {
        if let Some(index) = index {
            self.report(Operation::WatchEntry, array, vec![self.place(array), index]);
        }
    }

    pub(super) fn report_flag(&mut self, flag: VariableId, number: Option<Value>) {
        if let Some(number) = number {
            self.report(Operation::WatchFlag, flag, vec![number]);
        }
    }
}
