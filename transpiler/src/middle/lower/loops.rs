//! The prime loop, and its value.
//!
//! Only the last round gives a loop its value, so no round draws a random number for that. A round in
//! which a `,then` meets nogo only notes the fact, and the loop draws once it has ended. Otherwise
//! no such round could be quiet, and a seeded run would depend on how many there were.

use super::{Lowering, Value, Wanted};
use crate::front_end::tree::{Expression, Kind, Link, VariableId};
use crate::middle::ir::{Action, Loop, Node, Operation, Primes, Rest, Sort, Statement, StepKind};

/// The locals in which each round leaves the loop's value.
struct LastValue {
    number: Value,
    /// Whether the value is to be random instead. `None` if it never is.
    is_nogo: Option<Value>,
}

impl Lowering<'_> {
    pub(super) fn prime_loop(
        &mut self,
        whole: &Expression,
        variable: VariableId,
        wanted: Wanted,
    ) -> Value {
        // The statements that are the loop's own come from its heading.
        self.span = whole.heading();
        let limit = self.limit(whole);
        if wanted == Wanted::Effects {
            self.rounds(whole, variable, limit, Self::effects);
            return Value::number(0);
        }

        let body = &whole.operands()[1];
        self.draw_for_parts(body, Role::Whole);
        // With no rounds the loop gives 0.
        let number = self.in_temporary(Value::number(0), "last");
        let is_nogo =
            self.may_give_random(body).then(|| self.in_temporary(Value::bool(false), "is_nogo"));
        let last = LastValue { number, is_nogo };
        self.rounds(whole, variable, limit, |this, body| this.leave_value(body, &last));
        if let Some(is_nogo) = last.is_nogo {
            let random = Value::call(Operation::Random, []);
            let draw = Statement::assignment(last.number.clone(), random, self.span);
            self.block.push(Statement::guarded(is_nogo, [draw], self.span));
        }
        last.number
    }

    /// A limit that is known and is beyond the words becomes a literal, however it is written.
    fn limit(&mut self, whole: &Expression) -> Value {
        match self.facts.limits.get(&whole.number) {
            Some(known) if known.word().is_none() => {
                Value { node: Node::Digits(known.clone()), sort: Sort::INTEGER }
            }
            _ => self.runtime_argument(&whole.operands()[0], "limit"),
        }
    }

    fn rounds(
        &mut self,
        whole: &Expression,
        variable: VariableId,
        limit: Value,
        lower_body: impl FnOnce(&mut Self, &Expression),
    ) {
        let (body, ()) = self.apart(|this| {
            this.report_assignment(variable);
            this.step(StepKind::Link, &whole.operands()[1], &mut None, lower_body);
        });
        self.push(Action::Loop(Box::new(Loop {
            heading: whole.heading(),
            variable,
            primes: Primes::LiveAfter,
            limit,
            known_limit: self.facts.limits.get(&whole.number).cloned(),
            condition: None,
            body,
            rest: Rest::NotAsked,
        })));
    }

    /// Lowers an `expression` whose value is that of its round.
    fn leave_value(&mut self, expression: &Expression, last: &LastValue) {
        match &expression.kind {
            _ if !self.may_give_random(expression) => {
                let value = self.value(expression);
                self.leave_number(value, last);
            }
            Kind::Sequence(_, links) => {
                if self.may_meet_nogo(expression) {
                    self.leave_nogo(true, last);
                }
                self.value_unless_nogo(expression, links, |this, value| {
                    this.leave_value(value, last)
                });
            }
            Kind::Loop(variable, _) => {
                self.span = expression.heading();
                let limit = self.limit(expression);
                self.leave_number(Value::number(0), last);
                self.rounds(expression, *variable, limit, |this, body| {
                    this.leave_value(body, last)
                });
            }
            _ => unreachable!("nothing else may give a random number as a whole"),
        }
    }

    fn leave_number(&mut self, value: Value, last: &LastValue) {
        self.set(last.number.clone(), value);
        self.leave_nogo(false, last);
    }

    fn leave_nogo(&mut self, is_nogo: bool, last: &LastValue) {
        if let Some(place) = &last.is_nogo {
            self.push(Action::Assign(place.clone(), None, Value::bool(is_nogo)));
        }
    }

    /// Lowers the steps of a `sequence`, and its last operand by `lower_last` if that can be reached.
    fn value_unless_nogo(
        &mut self,
        sequence: &Expression,
        links: &[Link],
        lower_last: impl FnOnce(&mut Self, &Expression),
    ) {
        if self.facts.reachable_operands(sequence).len() < sequence.operands().len() {
            self.sequence_effects(sequence, links);
        } else {
            self.steps(sequence.operands(), links, lower_last);
        }
    }

    /// Whether the whole value of `expression` may be the random number of a nogo.
    fn may_give_random(&self, expression: &Expression) -> bool {
        let last = || expression.operands().last().is_some_and(|last| self.may_give_random(last));
        match expression.kind {
            Kind::Sequence(..) => self.may_meet_nogo(expression) || last(),
            Kind::Loop(..) => last(),
            _ => false,
        }
    }

    fn may_meet_nogo(&self, expression: &Expression) -> bool {
        let Kind::Sequence(steps, links) = &expression.kind else { return false };
        let may_stop = |(step, link): (&Expression, &Link)| {
            *link == Link::CommaThen && self.facts[step].constant != Some(1)
        };
        steps.iter().zip(links).any(may_stop)
    }

    /// A `,then` may give only a part of a round's value, as in `1 + (C ,then 5)`. Its number has to
    /// be there while the round runs. So each of those draws once, before the loop, for all its rounds.
    fn draw_for_parts(&mut self, expression: &Expression, role: Role) {
        if self.facts[expression].constant.is_some() {
            return;
        }
        if role == Role::Part
            && self.may_meet_nogo(expression)
            && !self.drawn_before_loop.contains_key(&expression.number)
        {
            let random = self.in_temporary(Value::call(Operation::Random, []), "random");
            self.drawn_before_loop.insert(expression.number, random);
        }
        let operands = self.facts.reachable_operands(expression);
        match &expression.kind {
            Kind::Sequence(all, _) if operands.len() < all.len() => {}
            Kind::Sequence(..) | Kind::Loop(..) => {
                self.draw_for_parts(&operands[operands.len() - 1], role)
            }
            Kind::Sum(_) | Kind::Product(_) | Kind::Minus(_) | Kind::PrimeTest(_, None) => {
                for operand in operands {
                    self.draw_for_parts(operand, Role::Part);
                }
            }
            Kind::Load(_) => self.draw_for_parts(&operands[1], Role::Part),
            _ => {}
        }
    }

    /// The value of a `sequence` whose `random` number has been drawn already.
    pub(super) fn sequence_value_or(
        &mut self,
        random: Value,
        sequence: &Expression,
        links: &[Link],
    ) -> Value {
        let chosen = self.in_temporary(random, "chosen");
        self.value_unless_nogo(sequence, links, |this, last| {
            let value = this.value(last);
            this.set(chosen.clone(), value);
        });
        chosen
    }
}

/// How much of a round's value an expression gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Whole,
    Part,
}
