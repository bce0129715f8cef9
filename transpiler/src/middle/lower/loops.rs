//! Lowers `for each prime`.
//!
//! The value of a loop is that of its last round. If a `,then` meets nogo, its value is a random
//! number, but no round draws that number. The round only sets a flag, and the loop draws once it
//! has ended. If each round drew a number, each would change the generator, so the loop could never
//! end early, and the later numbers of a seeded run would depend on how many rounds there were.
//! So `for each prime /p*/ below N do C ,then X` becomes:
//!
//! ```text
//! let last = 0
//! let is_nogo = false
//! for p below N
//!   is_nogo = true
//!   steps
//!     guard C == go
//!     last = X
//!     is_nogo = false
//! steps
//!   guard is_nogo
//!   last = random_number()
//! ```

use super::{Lowering, Value, Wanted};
use crate::front_end::tree::{Expression, Kind, Link, VariableId};
use crate::middle::ir::{Action, Loop, Node, Operation, Primes, Rest, Sort, Statement, StepKind};

/// The locals in which each round records its value, so that the last round's value remains.
struct LastValue {
    number: Value,
    /// The flag that says that the value is to be random instead, or `None` if it never is.
    is_nogo: Option<Value>,
}

impl Lowering<'_> {
    /// Lowers `loop_expression`. The result is a dummy unless its value is `wanted`.
    pub(super) fn prime_loop(
        &mut self,
        loop_expression: &Expression,
        variable: VariableId,
        wanted: Wanted,
    ) -> Value {
        // The statements that set the loop up take its heading as their source.
        self.span = loop_expression.heading();
        let limit = self.limit(loop_expression);
        if wanted == Wanted::Effects {
            self.push_loop(loop_expression, variable, limit, Self::effects);
            return Value::number(0);
        }

        let body = &loop_expression.operands()[1];
        self.draw_in_advance(body, Role::Whole);
        // With no rounds the loop gives 0.
        let number = self.in_temporary(Value::number(0), "last");
        let is_nogo = if self.may_give_random(body) {
            Some(self.in_temporary(Value::bool(false), "is_nogo"))
        } else {
            None
        };
        let last = LastValue { number, is_nogo };
        self.push_loop(loop_expression, variable, limit, |this, body| {
            this.record_value(body, &last)
        });
        if let Some(is_nogo) = last.is_nogo {
            let drawn = self.drawn_before_loop.remove(&loop_expression.number);
            let random = drawn.unwrap_or(Value::call(Operation::Random, []));
            let draw = Statement::assignment(last.number.clone(), random, self.span);
            self.block.push(Statement::guarded(is_nogo, [draw], self.span));
        }
        last.number
    }

    /// Lowers the limit of `loop_expression`. A limit that is known, and too large for an `i64`,
    /// becomes a literal however it is written.
    fn limit(&mut self, loop_expression: &Expression) -> Value {
        match self.facts.limits.get(&loop_expression.number) {
            Some(known) if known.word().is_none() => {
                Value { node: Node::Digits(known.clone()), sort: Sort::INTEGER }
            }
            _ => self.runtime_argument(&loop_expression.operands()[0], "limit"),
        }
    }

    /// Adds the statement for `loop_expression`, using `lower_body` to lower its body.
    fn push_loop(
        &mut self,
        loop_expression: &Expression,
        variable: VariableId,
        limit: Value,
        lower_body: impl FnOnce(&mut Self, &Expression),
    ) {
        let (body, ()) = self.in_new_block(|this| {
            this.report_assignment(variable);
            this.step(StepKind::Link, &loop_expression.operands()[1], &mut None, lower_body);
        });
        // `primes` and `rest` assume the worst, until later passes find out more.
        self.push(Action::Loop(Box::new(Loop {
            heading: loop_expression.heading(),
            variable,
            primes: Primes::LiveAfter,
            limit,
            known_limit: self.facts.limits.get(&loop_expression.number).cloned(),
            condition: None,
            body,
            rest: Rest::NotAnalysed,
        })));
    }

    /// Lowers an `expression` that gives its round's value, and records that value in `last`.
    fn record_value(&mut self, expression: &Expression, last: &LastValue) {
        match &expression.kind {
            _ if !self.may_give_random(expression) => {
                let value = self.value(expression);
                self.record_number(value, last);
            }
            Kind::Sequence(_, links) => {
                // The flag is set in advance, and cleared again if the round gets past its guards.
                if self.may_meet_nogo(expression) {
                    self.record_nogo(true, last);
                }
                self.steps_then_last(expression, links, |this, value| {
                    this.record_value(value, last)
                });
            }
            Kind::Loop(variable, _) => {
                self.span = expression.heading();
                let limit = self.limit(expression);
                self.record_number(Value::number(0), last);
                self.push_loop(expression, *variable, limit, |this, body| {
                    this.record_value(body, last)
                });
            }
            _ => unreachable!("nothing else may give a random number as a whole"),
        }
    }

    fn record_number(&mut self, value: Value, last: &LastValue) {
        self.set(last.number.clone(), value);
        self.record_nogo(false, last);
    }

    fn record_nogo(&mut self, is_nogo: bool, last: &LastValue) {
        if let Some(place) = &last.is_nogo {
            self.push(Action::Assign(place.clone(), None, Value::bool(is_nogo)));
        }
    }

    /// Lowers `sequence` as steps, using `lower_last` for its last operand if that can be reached.
    fn steps_then_last(
        &mut self,
        sequence: &Expression,
        links: &[Link],
        lower_last: impl FnOnce(&mut Self, &Expression),
    ) {
        if self.always_meets_nogo(sequence) {
            self.sequence_effects(sequence, links);
        } else {
            self.steps(sequence.operands(), links, lower_last);
        }
    }

    /// Whether the whole value of `expression` may be the random number of a nogo.
    fn may_give_random(&self, expression: &Expression) -> bool {
        let last_may =
            || expression.operands().last().is_some_and(|last| self.may_give_random(last));
        match expression.kind {
            Kind::Sequence(..) => self.may_meet_nogo(expression) || last_may(),
            Kind::Loop(..) => last_may(),
            _ => false,
        }
    }

    /// Whether `expression` is a sequence with a `,then` whose condition may be nogo.
    fn may_meet_nogo(&self, expression: &Expression) -> bool {
        let Kind::Sequence(steps, links) = &expression.kind else { return false };
        let may_stop = |(step, link): (&Expression, &Link)| {
            *link == Link::CommaThen && !self.facts[step].is_always_go()
        };
        steps.iter().zip(links).any(may_stop)
    }

    /// Draws random numbers in advance for the sequences and loops within `expression` that give a
    /// part of a round's value, as `C ,then 5` does in `1 + (C ,then 5)`.
    ///
    /// Such a number is needed while the round runs, and cannot wait until the loop has ended. So
    /// each is drawn once, before the loop, and is used in every round. That is right only if no
    /// round but the last can show it. So the search goes only into operands whose value reaches
    /// nothing but the round's value, and not into one that is assigned, stored or written.
    fn draw_in_advance(&mut self, expression: &Expression, role: Role) {
        if self.facts[expression].constant.is_some() {
            return;
        }
        let is_loop = matches!(expression.kind, Kind::Loop(..));
        let needs_number =
            if is_loop { self.may_give_random(expression) } else { self.may_meet_nogo(expression) };
        if role == Role::Part
            && needs_number
            && !self.drawn_before_loop.contains_key(&expression.number)
        {
            let random = self.in_temporary(Value::call(Operation::Random, []), "random");
            self.drawn_before_loop.insert(expression.number, random);
        }
        let operands = self.facts.reachable_operands(expression);
        match &expression.kind {
            Kind::Sequence(..) if self.always_meets_nogo(expression) => {}
            Kind::Sequence(..) => self.draw_in_advance(&operands[operands.len() - 1], role),
            // An inner loop's one number serves every sequence that gives its whole value.
            Kind::Loop(..) => self.draw_in_advance(&operands[1], Role::Whole),
            Kind::Sum(_) | Kind::Product(_) | Kind::Minus(_) | Kind::PrimeTest(_, None) => {
                for operand in operands {
                    self.draw_in_advance(operand, Role::Part);
                }
            }
            Kind::Load(_) => self.draw_in_advance(&operands[1], Role::Part),
            _ => {}
        }
    }

    /// Lowers a `sequence` for its value, given the `random` number that was drawn for it in
    /// advance.
    pub(super) fn sequence_value_with_fallback(
        &mut self,
        random: Value,
        sequence: &Expression,
        links: &[Link],
    ) -> Value {
        let chosen = self.in_temporary(random, "chosen");
        self.steps_then_last(sequence, links, |this, last| {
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
