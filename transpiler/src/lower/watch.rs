//! The reports that follow each change of a watched variable.

use super::{Lowering, Value, Wanted};
use crate::ir::{Action, Node, Operation};
use crate::tree::{Expression, Kind, VariableId};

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

/// A `while` with a limit out of reach has spare rounds without end. A report of each would keep the
/// program from going on, so its guards are tested first, and only the last spare round is reported.
impl Lowering<'_> {
    /// The guards that start the body of such a loop, as far as they can be tested twice.
    pub(super) fn guards_of_watched_while<'e>(
        &self,
        whole: &'e Expression,
        prime: VariableId,
    ) -> Option<&'e [Expression]> {
        let [limit, body] = whole.operands() else { return None };
        let (Kind::Number(limit), Kind::Sequence(steps, links)) = (&limit.kind, &body.kind) else {
            return None;
        };
        let is_pure_guard = |&(step, &link): &(&Expression, _)| {
            let mut is_pure = self.facts.is_guard(step, link);
            step.walk(&mut |part| {
                is_pure &= !part.is_step() && part.assigned_variable().is_none();
                is_pure &= !matches!(part.kind, Kind::Read) && part.as_variable() != Some(prime);
            });
            is_pure
        };
        let is_wanted = self.facts[prime].is_watched && limit.has_countless_primes();
        let count = is_wanted.then(|| steps.iter().zip(links).take_while(is_pure_guard).count())?;
        (count > 0).then(|| &steps[..count])
    }

    pub(super) fn watched_round(
        &mut self,
        prime: VariableId,
        body: &Expression,
        guards: &[Expression],
    ) {
        let Kind::Sequence(_, links) = &body.kind else { unreachable!("it starts with guards") };
        let (round, ()) = self.apart(|this| {
            for guard in guards {
                let test = this.at(guard, |this| this.is_go(guard));
                this.push(Action::Guard(test));
            }
            this.report_assignment(prime);
            // A recording has a step for each guard, but none for a loop's condition.
            for guard in guards.iter().filter(|_| this.facts.is_recorded) {
                this.at(guard, |this| this.push(Action::Guard(Value::bool(true))));
            }
            let rest = &this.facts.reachable_operands(body)[guards.len()..];
            let (mut guarded, _) = this.guarded(rest, &links[guards.len()..], Wanted::Effects);
            this.block.append(&mut guarded);
        });
        self.push(Action::Steps(round));
    }

    pub(super) fn watched_last_round(&mut self, prime: VariableId, guards: &[Expression]) {
        self.set(self.place(prime), Value::two());
        self.report_assignment(prime);
        if self.facts.is_recorded {
            let (tests, ()) = self.apart(|this| {
                for guard in guards {
                    this.at(guard, |this| {
                        let test = this.is_go(guard);
                        this.push(Action::Guard(test));
                    });
                }
            });
            self.push(Action::Steps(tests));
        }
    }
}
