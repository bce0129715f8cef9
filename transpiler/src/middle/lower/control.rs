//! `,then` as guarded steps.

use super::{Lowering, Value};
use crate::front_end::tree::{Expression, Link, Logic};
use crate::middle::ir::{
    Action, Block, Choice, Operation, Operator, Sort, Statement, StepKind, Target,
};

impl Lowering<'_> {
    pub(super) fn sequence_effects(&mut self, sequence: &Expression, links: &[Link]) {
        let reachable = self.facts.reachable_operands(sequence);
        // A guard over nothing that matters need not be tested.
        let last = reachable.iter().rposition(|operand| !self.facts[operand].is_inert).unwrap_or(0);
        self.steps(&reachable[..=last], links, Self::effects);
    }

    /// Lowers `operands` as steps that their guards leave, the last of them by `lower_last`.
    pub(super) fn steps(
        &mut self,
        operands: &[Expression],
        links: &[Link],
        lower_last: impl FnOnce(&mut Self, &Expression),
    ) {
        let (guarded, ()) = self.guarded(operands, links, lower_last);
        if !guarded.is_empty() {
            self.push(Action::Steps(guarded));
        }
    }

    pub(super) fn sequence_value(&mut self, sequence: &Expression, links: &[Link]) -> Value {
        if let Some(random) = self.drawn_before_loop.remove(&sequence.number) {
            return self.sequence_value_or(random, sequence, links);
        }
        if self.facts.reachable_operands(sequence).len() < sequence.operands().len() {
            self.sequence_effects(sequence, links);
            return Value::call(Operation::Random, []);
        }
        let (mut body, mut value) = self.guarded(sequence.operands(), links, Self::value);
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

    /// Lowers `operands`, the last of them by `lower_last`. Gives the statements from the first guard
    /// on; those before it go where statements go.
    fn guarded<T>(
        &mut self,
        operands: &[Expression],
        links: &[Link],
        lower_last: impl FnOnce(&mut Self, &Expression) -> T,
    ) -> (Block, T) {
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
        let value = self.step(StepKind::Link, last, &mut silent, lower_last);
        (self.block.split_off(first_guard.unwrap_or(self.block.len())), value)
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
