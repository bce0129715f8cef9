//! Statements, as instructions and the jumps between them.

use super::{Assembler, HandOver, Label};
use crate::front_end::source::Span;
use crate::front_end::tree::Type;
use crate::middle::ir::{
    Action, Choice, Expression, Location, Loop, Node, Operation, Point, Primes, Sort, Statement,
    Target, WordLoop,
};
use crate::tools::evaluator::code::{Instruction, Observed, Register};

impl Assembler<'_> {
    /// A block that its guards leave.
    pub(super) fn steps(&mut self, block: &[Statement]) {
        let end = self.label();
        self.block(block, end);
        self.place(end);
    }

    /// A guard that fails goes to `exit`.
    fn block(&mut self, block: &[Statement], exit: Label) {
        for statement in block {
            self.hand_over_at(statement.point);
            self.statement(statement, exit);
        }
    }

    fn statement(&mut self, statement: &Statement, exit: Label) {
        let span = statement.span;
        match &statement.action {
            // Nothing reads this value, and it may be of a sort that has none.
            Action::Let(_, Expression { node: Node::Unset, .. }) => {}
            Action::Let(local, value) => self.assign(Location::Local(*local), value),
            Action::Assign(place, None, value) => self.assign(place_of(place), value),
            Action::Assign(place, Some(operator), amount) => {
                let value = Expression::binary(place.clone(), *operator, amount.clone());
                self.assign(place_of(place), &value);
            }
            Action::Evaluate(call) if let Some(Operation::Part(number)) = call.operation() => {
                self.steps(&self.listing.functions[number].body);
            }
            Action::Evaluate(expression) => self.evaluate(expression, span),
            Action::Print(text) => {
                self.observe(span, Observed::Effect);
                self.push(Instruction::Print(text.as_str().into()));
            }
            Action::Steps(steps) | Action::Seldom(steps) => self.steps(steps),
            Action::Guard(call) if let Some(Operation::Part(number)) = call.operation() => {
                self.block(&self.listing.functions[number].body, exit);
            }
            Action::Guard(test) => self.guard(test, span, exit),
            Action::Choose(choice) => self.choice(choice),
            Action::Loop(prime_loop) => self.prime_loop(prime_loop, span),
            Action::If(test, then, otherwise) => {
                let (other_branch, end) = (self.label(), self.label());
                self.guard(test, span, other_branch);
                self.steps(then);
                if !otherwise.is_empty() {
                    self.jump(end);
                }
                self.place(other_branch);
                self.steps(otherwise);
                self.place(end);
            }
            Action::Repeat(round) => self.repetition(round, span),
            Action::HandOver => self.jump(self.hand_over.expect("it is in a loop in words").exit),
            Action::Search(_) => unreachable!("no pass leaves one"),
        }
    }

    fn assign(&mut self, place: Location, value: &Expression) {
        let to = self.register_of(place);
        match value.operation() {
            Some(Operation::WordLoop(number)) => {
                self.word_loop(&self.listing.word_loops[number - 1], to);
            }
            // A statement that hands over must leave its place as it was.
            _ if self.hand_over.is_some() && value.sort.is_number() => {
                let from = self.value(value);
                self.copy(to, from, value.sort);
            }
            _ => self.value_into(to, value),
        }
    }

    fn guard(&mut self, test: &Expression, span: Span, exit: Label) {
        if !self.is_observed() {
            return self.jump_when(test, false, exit);
        }
        let holds = self.value(test);
        self.observe(span, Observed::Condition(holds));
        self.jump_when_register(holds, false, exit);
    }

    fn choice(&mut self, Choice { target, body, value }: &Choice) {
        let place = match target {
            Target::New(local) => Location::Local(*local),
            Target::Place(place) => place_of(place),
        };
        let (nogo, end) = (self.label(), self.label());
        self.block(body, nogo);
        self.assign(place, value);
        self.jump(end);
        self.place(nogo);
        self.assign(place, &Expression::call(Operation::Random, []));
        self.place(end);
    }

    /// The test for another round comes last, so that a round takes one jump and not two.
    fn prime_loop(&mut self, prime_loop: &Loop, span: Span) {
        let Loop { variable, primes, condition, body, .. } = prime_loop;
        let left = prime_loop.start().map(|start| self.value(&start));
        let (round, next, end) = (self.label(), self.label(), self.label());
        self.jump(next);
        self.place(round);
        if let Some(condition) = condition {
            self.jump_when(condition, false, end);
        }
        self.block(body, end);
        self.place(next);
        self.observe(span, Observed::Round);
        let instruction = match (left, primes) {
            (None, _) => Instruction::Jump { target: round.0 },
            (Some(rounds), Primes::Counted) => Instruction::JumpIfRound { rounds, target: round.0 },
            (Some(primes), _) => {
                let variable = self.register_of(Location::Variable(*variable));
                Instruction::JumpIfPrime { primes, variable, target: round.0 }
            }
        };
        self.push(instruction);
        self.place(end);
    }

    fn repetition(&mut self, round: &[Statement], span: Span) {
        let (start, end) = (self.label(), self.label());
        self.place(start);
        self.observe(span, Observed::Round);
        self.block(round, end);
        self.jump(start);
        self.place(end);
    }

    /// The numbers here are as exact as any, but a statement hands over where a word would overflow.
    /// So a run checks how the loop is taken apart and taken up again, though not its arithmetic.
    fn word_loop(&mut self, words: &WordLoop, point: Register) {
        let exit = self.label();
        self.hand_over = Some(HandOver { point, exit });
        self.hand_over_at(0);
        for &array in &words.empty_arrays {
            let array = Expression::variable(array, Type::Array);
            self.jump_when(&Expression::call(Operation::IsUntouched, [array]), false, exit);
        }
        self.repetition(&words.body, Span::default());
        self.hand_over_at(words.end);
        self.place(exit);
        self.hand_over = None;
    }

    /// In a loop in words: notes where the exact version is to go on, if it has to.
    fn hand_over_at(&mut self, point: Point) {
        if let Some(HandOver { point: register, .. }) = self.hand_over {
            let literal = self.registers.constant(point);
            self.copy(register, literal, Sort::Point);
        }
    }
}

fn place_of(place: &Expression) -> Location {
    place.as_place().expect("only a place is assigned")
}
