//! `,then` as guarded steps, and the prime loop.

use super::{Lowering, Value, Wanted};
use crate::ir::{
    Action, Block, Choice, Loop, Operation, Operator, Primes, Sort, Statement, StepKind, Target,
};
use crate::tree::{Expression, Link, Logic, VariableId};

impl Lowering<'_> {
    pub(super) fn sequence_effects(&mut self, sequence: &Expression, links: &[Link]) {
        let reachable = self.facts.reachable_operands(sequence);
        // A guard over nothing that matters need not be tested.
        let last = reachable.iter().rposition(|operand| !self.facts[operand].is_inert).unwrap_or(0);
        let (guarded, _) = self.guarded(&reachable[..=last], links, Wanted::Effects);
        if !guarded.is_empty() {
            self.push(Action::Steps(guarded));
        }
    }

    pub(super) fn sequence_value(&mut self, sequence: &Expression, links: &[Link]) -> Value {
        if self.facts.reachable_operands(sequence).len() < sequence.operands().len() {
            self.sequence_effects(sequence, links);
            return Value::call(Operation::Random, []);
        }
        let (mut body, mut value) = self.guarded(sequence.operands(), links, Wanted::Value);
        if body.is_empty() {
            return value;
        }
        // `A ,then (.B ,then X.)` draws one number if either is nogo, as `A ,then B ,then X` does.
        while let Some(maker) = take_maker(&mut body, &value) {
            value = match maker.action {
                Action::Choose(inner) => {
                    body.extend(inner.body);
                    inner.value
                }
                Action::Let(_, value) => value,
                _ => unreachable!("nothing else makes a local"),
            };
        }
        let chosen = self.locals.add("chosen", Sort::INTEGER);
        self.push(Action::Choose(Box::new(Choice { target: Target::New(chosen), body, value })));
        self.locals.mention(chosen)
    }

    pub(super) fn is_go(&mut self, condition: &Expression) -> Value {
        Value::binary(self.value(condition), Operator::Equal, Value::logic(Logic::Condition, true))
    }

    /// Lowers `operands`, the last of them as `wanted`. Gives the statements from the first guard
    /// on; those before it go where statements go.
    pub(super) fn guarded(
        &mut self,
        operands: &[Expression],
        links: &[Link],
        wanted: Wanted,
    ) -> (Block, Value) {
        let (steps, last) = (&operands[..operands.len() - 1], &operands[operands.len() - 1]);
        let (mut first_guard, mut silent) = (None, None);
        for (step, &link) in steps.iter().zip(links) {
            self.step(StepKind::Link, step, &mut silent, |this, step| {
                if this.facts.is_guard(step, link) {
                    let test = this.is_go(step);
                    first_guard.get_or_insert(this.block.len());
                    this.push(Action::Guard(test));
                } else {
                    this.effects(step);
                }
            });
        }
        let value =
            self.step(StepKind::Link, last, &mut silent, |this, last| this.lower(last, wanted));
        (self.block.split_off(first_guard.unwrap_or(self.block.len())), value)
    }

    pub(super) fn prime_loop(
        &mut self,
        whole: &Expression,
        variable: VariableId,
        wanted: Wanted,
    ) -> Value {
        let [limit, body] = [0, 1].map(|index| &whole.operands()[index]);
        // The statements that are the loop's own come from its heading.
        self.span.end = limit.span.end;
        let guards =
            self.guards_of_watched_while(whole, variable).filter(|_| wanted == Wanted::Effects);
        let limit = self.runtime_argument(limit, "limit");
        // With no rounds the loop gives 0.
        let last = (wanted == Wanted::Value).then(|| self.in_temporary(Value::number(0), "last"));
        let (body, ()) = self.apart(|this| {
            if let Some(guards) = guards {
                return this.watched_round(variable, body, guards);
            }
            this.report_assignment(variable);
            this.step(StepKind::Link, body, &mut None, |this, body| {
                let value = this.lower(body, wanted);
                last.iter().for_each(|last| this.set(last.clone(), value.clone()));
            });
        });
        let (primes, condition, random_value) = (Primes::Kept, None, None);
        self.push(Action::Loop(Box::new(Loop {
            variable,
            primes,
            limit,
            condition,
            body,
            random_value,
        })));
        guards.into_iter().for_each(|guards| self.watched_last_round(variable, guards));
        last.unwrap_or(Value::number(0))
    }

    /// Assigns `value` to `place`. If it is a temporary that the last statement made, that statement
    /// assigns the place instead.
    pub(super) fn set(&mut self, place: Value, value: Value) {
        match take_maker(&mut self.block, &value) {
            Some(Statement { action: Action::Choose(choice), .. }) => {
                self.push(Action::Choose(Box::new(Choice {
                    target: Target::Place(place),
                    ..*choice
                })));
            }
            Some(Statement { action: Action::Let(_, value), .. }) => self.set(place, value),
            _ => self.push(Action::Assign(place, None, value)),
        }
    }
}

/// The last statement of `block`, if `value` is the local that it makes.
fn take_maker(block: &mut Block, value: &Value) -> Option<Statement> {
    block.pop_if(|last| last.bound().is_some() && last.assigned() == value.as_place())
}
