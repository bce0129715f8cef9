//! Lowers sequences, which are operands joined by `,then` or `then`.
//!
//! A condition before a `,then` becomes a guard, unless it is constant. The statements from the
//! first guard on become steps if the sequence's value is unused, and a choice if it is used.

use super::{Lowering, Value};
use crate::front_end::tree::{Expression, Link, Logic};
use crate::middle::ir::{
    Action, Block, Choice, Operation, Operator, Sort, Statement, StepKind, Target,
};

impl Lowering<'_> {
    /// Lowers a `sequence` whose value is not used.
    pub(super) fn sequence_effects(&mut self, sequence: &Expression, links: &[Link]) {
        let reachable = self.facts.reachable_operands(sequence);
        // Trailing operands that have no side effect are dropped, along with the guards before
        // them.
        let last = reachable.iter().rposition(|operand| !self.facts[operand].is_inert).unwrap_or(0);
        self.steps(&reachable[..=last], links, Self::effects);
    }

    /// Lowers `operands` as steps that their guards can leave. `lower_last` lowers the last
    /// operand.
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

    /// Lowers a `sequence` for its value, which is a random number if one of its conditions is
    /// nogo.
    pub(super) fn sequence_value(&mut self, sequence: &Expression, links: &[Link]) -> Value {
        if let Some(random) = self.drawn_before_loop.remove(&sequence.number) {
            return self.sequence_value_with_fallback(random, sequence, links);
        }
        if self.always_meets_nogo(sequence) {
            self.sequence_effects(sequence, links);
            return Value::call(Operation::Random, []);
        }
        let (mut body, mut value) = self.guarded(sequence.operands(), links, Self::value);
        if body.is_empty() {
            return value;
        }
        // `A ,then (.B ,then X.)` draws one number if either is nogo, as `A ,then B ,then X` does.
        // So an inner choice is merged into this one.
        while let Some(declaration) = pop_declaration(&mut body, &value) {
            value = match declaration.action {
                Action::Choose(inner) => {
                    body.extend(inner.body);
                    inner.value
                }
                Action::Let(_, value) => value,
                _ => unreachable!("nothing else declares a local"),
            };
        }
        let chosen = self.locals.add("chosen", Sort::INTEGER);
        self.push(Action::Choose(Box::new(Choice { target: Target::New(chosen), body, value })));
        self.locals.mention(chosen)
    }

    /// Whether some condition of `sequence` is always nogo, so that its last operand is never
    /// reached.
    pub(super) fn always_meets_nogo(&self, sequence: &Expression) -> bool {
        self.facts.reachable_operands(sequence).len() < sequence.operands().len()
    }

    /// Lowers `condition`, and returns the test of whether it is go.
    pub(super) fn is_go(&mut self, condition: &Expression) -> Value {
        Value::binary(self.value(condition), Operator::Equal, Value::logic(Logic::Condition, true))
    }

    /// Lowers `operands`, using `lower_last` for the last of them. The statements before the first
    /// guard go to the current block. Returns the other statements, and the result of `lower_last`.
    fn guarded<T>(
        &mut self,
        operands: &[Expression],
        links: &[Link],
        lower_last: impl FnOnce(&mut Self, &Expression) -> T,
    ) -> (Block, T) {
        let (last, steps) = operands.split_last().expect("a sequence has operands");
        let mut first_guard = None;
        let mut source_to_quote = None;
        for (step, &link) in steps.iter().zip(links) {
            self.step(StepKind::Link, step, &mut source_to_quote, |this, step| {
                if this.facts.is_guard(step, link) {
                    let test = this.is_go(step);
                    if first_guard.is_none() {
                        first_guard = Some(this.block.len());
                    }
                    this.push(Action::Guard(test));
                } else {
                    this.effects(step);
                }
            });
        }
        let value = self.step(StepKind::Link, last, &mut source_to_quote, lower_last);
        let from_first_guard = self.block.split_off(first_guard.unwrap_or(self.block.len()));
        (from_first_guard, value)
    }

    /// Assigns `value` to `place`. If the value is a local that the previous statement declared,
    /// the local is left out, and that statement assigns the place directly.
    pub(super) fn set(&mut self, place: Value, value: Value) {
        match pop_declaration(&mut self.block, &value) {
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

/// Removes and returns the last statement of `block`, if it declares the local that `value` names.
fn pop_declaration(block: &mut Block, value: &Value) -> Option<Statement> {
    block.pop_if(|last| last.bound().is_some() && last.assigned() == value.as_place())
}
