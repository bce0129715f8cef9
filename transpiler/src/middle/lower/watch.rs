//! Adds the statements that only report on a run: one after each change of a variable that
//! `--watch` names, and one for each constant condition in a recording for the web page.

use super::{Lowering, Value};
use crate::front_end::tree::{Expression, VariableId};
use crate::middle::ir::{Action, Node, Operation, Statement};

impl Lowering<'_> {
    fn report(&mut self, operation: Operation, variable: VariableId, details: Vec<Value>) {
        let name = Value::other(Node::Name(variable));
        let operands = [name].into_iter().chain(details).chain([self.position()]);
        self.perform(operation, Vec::from_iter(operands));
    }

    /// Prepares an `operand` of a statement that changes `variable`. Returns the operand for that
    /// statement, and the same value for the report if the variable is watched.
    pub(super) fn share_with_report(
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

    /// Adds a guard that guards nothing, if `condition` is a constant that a recording has to show.
    /// Lowering drops constant conditions, but a recording only has a step where there is a guard.
    pub(super) fn report_constant(&mut self, condition: &Expression) {
        let facts = self.facts[condition];
        if facts.is_reported {
            let guard = Action::Guard(Value::bool(facts.constant == Some(1)));
            self.push(Action::Steps(vec![Statement::new(guard, condition.span)]));
        }
    }

    /// Reports a store. The `index` is from [`Self::share_with_report`], and is `None` if the array
    /// is not watched.
    pub(super) fn report_store(&mut self, array: VariableId, index: Option<Value>) {
        if let Some(index) = index {
            self.report(Operation::WatchEntry, array, vec![self.place(array), index]);
        }
    }

    /// Reports a test of `P?`. The `number` is from [`Self::share_with_report`], and is `None` if
    /// the flag is not watched.
    pub(super) fn report_flag(&mut self, flag: VariableId, number: Option<Value>) {
        if let Some(number) = number {
            self.report(Operation::WatchFlag, flag, vec![number]);
        }
    }
}
