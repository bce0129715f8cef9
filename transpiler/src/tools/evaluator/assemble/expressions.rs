//! Expressions, as the instructions that leave their values in registers.
//!
//! An expression assigns no number. So a variable's own register can stand for its value, however
//! much is evaluated before that value is used.

use oozly_rt::{Int, Position, at};

use super::jumps::is_made_of_jumps;
use super::{Assembler, HandOver};
use crate::front_end::source::{Span, abridged};
use crate::middle::ir::{Expression, Location, Node, Operation, Operator, Sort};
use crate::tools::evaluator::code::{Call, Change, Instruction, Observed, Register, Watch};

impl Assembler<'_> {
    /// The register that has the value of `expression`.
    pub(super) fn value(&mut self, expression: &Expression) -> Register {
        if let Some(register) = self.ready(expression) {
            return register;
        }
        let register = self.registers.fresh(expression.sort);
        self.value_into(register, expression);
        if expression.sort.is_number() {
            self.hand_over_unless_word(register);
        }
        register
    }

    /// The register of an `expression` that takes no instruction.
    fn ready(&mut self, expression: &Expression) -> Option<Register> {
        Some(match &expression.node {
            Node::Number(value) => self.registers.constant(*value),
            Node::Digits(number) => self.registers.constant(Int::from_digits(number.digits())),
            Node::Logic(_, holds) | Node::Bool(holds) => self.registers.constant(i64::from(*holds)),
            Node::Two => self.registers.constant(2),
            Node::Point(point) => self.registers.constant(*point),
            Node::Variable(variable) | Node::Limit(variable) => {
                self.register_of(Location::Variable(*variable))
            }
            Node::Local(local) => self.register_of(Location::Local(*local)),
            _ => return None,
        })
    }

    /// Only the last instruction assigns `to`, so `expression` may read it.
    pub(super) fn value_into(&mut self, to: Register, expression: &Expression) {
        if let Some(from) = self.ready(expression) {
            return self.copy(to, from, expression.sort);
        }
        match (&expression.node, expression.operands()) {
            _ if is_made_of_jumps(expression) => self.test_into(to, expression),
            (Node::Opposite(_), [number]) => {
                let (zero, number) = (self.registers.constant(0), self.value(number));
                self.push(arithmetic(Operator::Subtract, to, zero, number));
            }
            (Node::Binary(operator, _), [left, right]) => {
                let (left, right) = (self.value(left), self.value(right));
                self.push(arithmetic(*operator, to, left, right));
            }
            (Node::OddStart(id), _) => {
                let (variable, ty) =
                    (self.registers.of_variable(*id), self.surroundings.program.variables[*id].ty);
                self.push(Instruction::OddStart { to, variable, ty });
            }
            (Node::Call(Operation::Some | Operation::Character, _), [inner]) => {
                self.value_into(to, inner);
            }
            (Node::Call(operation, _), operands) => self.operation_into(to, *operation, operands),
            _ => unreachable!("anything else is ready, or is no value"),
        }
    }

    fn operation_into(&mut self, to: Register, operation: Operation, operands: &[Expression]) {
        let (values, span) = (self.values(operands), position_among(operands));
        match (operation, &values[..]) {
            (Operation::Get, &[array, index]) => self.push(Instruction::Load { to, array, index }),
            (Operation::And, &[left, right]) => {
                self.push(Instruction::Multiply { to, left, right })
            }
            (Operation::Or, &[left, right]) => {
                let (holds, end) = (self.label(), self.label());
                self.jump_when_register(left, true, holds);
                self.copy(to, right, Sort::Test);
                self.jump(end);
                self.place(holds);
                self.copy(to, left, Sort::Test);
                self.place(end);
            }
            _ => self.call(operation, values, to, span),
        }
        if operation == Operation::Read {
            self.observe(span, Observed::Read(to));
        }
    }

    /// For an `expression` that is a statement, and has this `span`.
    pub(super) fn evaluate(&mut self, expression: &Expression, span: Span) {
        let (Node::Call(operation, operands), Sort::Other) = (&expression.node, expression.sort)
        else {
            self.value(expression);
            return;
        };
        let values = self.values(operands);
        match (*operation, &values[..]) {
            (Operation::Set, &[array, index, value]) => {
                self.push(Instruction::Store { array, index, value });
            }
            (Operation::AddAt, &[array, index, amount]) => self.add_at(array, index, amount),
            (Operation::Watch, &[variable]) if let Sort::Value(ty) = operands[1].sort => {
                self.watch(operands, Change::Assignment { variable, ty });
            }
            (Operation::WatchEntry, &[array, index]) => {
                self.watch(operands, Change::Entry { array, index });
            }
            (Operation::WatchFlag, &[number]) => self.watch(operands, Change::Flag { number }),
            _ => {
                self.observe(span, Observed::Effect);
                let unused = self.registers.fresh(Sort::Other);
                self.call(*operation, values, unused, position_among(operands));
            }
        }
    }

    fn add_at(&mut self, array: Register, index: Register, amount: Register) {
        if self.hand_over.is_some() {
            let sum = self.registers.fresh(Sort::INTEGER);
            self.push(Instruction::Load { to: sum, array, index });
            self.push(Instruction::AddTo { place: sum, amount });
            self.hand_over_unless_word(sum);
        }
        self.push(Instruction::AddAt { array, index, amount });
    }

    fn watch(&mut self, operands: &[Expression], change: Change) {
        let Node::Name(variable) = operands[0].node else {
            unreachable!("a report starts with a name")
        };
        let declaration = self.surroundings.program.variables[variable].declared_at;
        let name = abridged(self.surroundings.source.slice(declaration));
        let span = position_among(operands);
        let watch = Watch { name, change, span, position: self.position(span) };
        self.push(Instruction::Watch(Box::new(watch)));
    }

    /// A fault is blamed on `span`.
    fn call(
        &mut self,
        operation: Operation,
        operands: Vec<Register>,
        result: Register,
        span: Span,
    ) {
        let call = Call { operation, operands, result, position: self.position(span) };
        self.push(Instruction::Call(Box::new(call)));
    }

    /// The registers of those `operands` that are values.
    fn values(&mut self, operands: &[Expression]) -> Vec<Register> {
        let values = operands.iter().filter(|operand| operand.sort != Sort::Other);
        values.map(|operand| self.value(operand)).collect()
    }

    fn position(&self, span: Span) -> Position {
        let position = self.surroundings.source.position(span.start);
        at(position.line, position.column)
    }

    fn hand_over_unless_word(&mut self, number: Register) {
        if let Some(HandOver { exit, .. }) = self.hand_over {
            self.push(Instruction::JumpUnlessWord { number, target: exit.0 });
        }
    }
}

/// An operation that cannot fault has no position, and no need of one.
fn position_among(operands: &[Expression]) -> Span {
    match operands.last() {
        Some(Expression { node: Node::Position(span), .. }) => *span,
        _ => Span::default(),
    }
}

fn arithmetic(operator: Operator, to: Register, left: Register, right: Register) -> Instruction {
    let is_update = to == left;
    match operator {
        Operator::Add if is_update => Instruction::AddTo { place: to, amount: right },
        Operator::Subtract if is_update => Instruction::SubtractFrom { place: to, amount: right },
        Operator::Multiply if is_update => Instruction::MultiplyBy { place: to, factor: right },
        Operator::Add => Instruction::Add { to, left, right },
        Operator::Subtract => Instruction::Subtract { to, left, right },
        Operator::Multiply => Instruction::Multiply { to, left, right },
        _ => unreachable!("a test is made of jumps"),
    }
}
