//! Tests and logic values, as jumps.

use super::{Assembler, Label};
use crate::middle::ir::{Expression, Location, Node, Operation, Operator, Precedence, Sort};
use crate::tools::evaluator::code::{Instruction, Register};

impl Assembler<'_> {
    /// Jumps to `label` if whether `test` holds is as `wanted`, and otherwise goes on.
    pub(super) fn jump_when(&mut self, test: &Expression, wanted: bool, label: Label) {
        match (&test.node, test.operands()) {
            (Node::Opposite(_), [inner]) => self.jump_when(inner, !wanted, label),
            (Node::Call(Operation::FromTest(_), _), [inner]) => {
                self.jump_when(inner, wanted, label)
            }
            (Node::Call(Operation::Convert(from), _), [inner]) => {
                self.jump_when(inner, wanted != from.conversion_negates(), label);
            }
            (Node::Binary(Operator::Equal, _), [inner, constant])
                if let Node::Logic(_, value) = constant.node =>
            {
                self.jump_when(inner, wanted == value, label);
            }
            (Node::Binary(connective @ (Operator::Both | Operator::Either), _), [left, right]) => {
                // This is the value of the left side that settles the whole.
                let decisive = *connective == Operator::Either;
                let settled = if decisive == wanted { label } else { self.label() };
                self.jump_when(left, decisive, settled);
                self.jump_when(right, wanted, label);
                if decisive != wanted {
                    self.place(settled);
                }
            }
            (Node::Binary(operator, _), [left, right]) => {
                let (left, right) = (self.value(left), self.value(right));
                self.push(comparison(*operator, left, right, wanted, label));
            }
            (Node::Call(Operation::TakeRound | Operation::AssignNext, _), operands) => {
                self.jump_on_round(operands, wanted, label);
            }
            _ => {
                let holds = self.value(test);
                self.jump_when_register(holds, wanted, label);
            }
        }
    }

    pub(super) fn jump_when_register(&mut self, holds: Register, wanted: bool, label: Label) {
        let zero = self.registers.constant(0);
        self.push(comparison(Operator::Unequal, holds, zero, wanted, label));
    }

    /// The `operands` are what is left of a loop, and its variable unless it only counts.
    fn jump_on_round(&mut self, operands: &[Expression], wanted: bool, label: Label) {
        let has_round = if wanted { label } else { self.label() };
        let places: Vec<Location> = operands.iter().filter_map(Expression::as_place).collect();
        let (left, target) = (self.register_of(places[0]), has_round.0);
        let instruction = match places.get(1) {
            Some(&variable) => Instruction::JumpIfPrime {
                primes: left,
                variable: self.register_of(variable),
                target,
            },
            None => Instruction::JumpIfRound { rounds: left, target },
        };
        self.push(instruction);
        if !wanted {
            self.jump(label);
            self.place(has_round);
        }
    }

    /// Sets `to` to 1 if `test` holds, and otherwise to 0.
    pub(super) fn test_into(&mut self, to: Register, test: &Expression) {
        let (fails, end) = (self.label(), self.label());
        let [zero, one] = [0, 1].map(|value| self.registers.constant(value));
        self.jump_when(test, false, fails);
        self.copy(to, one, Sort::Test);
        self.jump(end);
        self.place(fails);
        self.copy(to, zero, Sort::Test);
        self.place(end);
    }
}

/// Whether [`Assembler::jump_when`] takes `expression` apart, and does not just ask for its value.
pub(super) fn is_made_of_jumps(expression: &Expression) -> bool {
    match expression.node {
        Node::Opposite(_) => expression.sort == Sort::Test,
        Node::Binary(operator, _) => operator.precedence() <= Precedence::Comparison,
        Node::Call(Operation::FromTest(_) | Operation::Convert(_), _) => true,
        Node::Call(Operation::TakeRound | Operation::AssignNext, _) => true,
        _ => false,
    }
}

/// The jump for when `left operator right` is as `wanted`.
fn comparison(
    operator: Operator,
    left: Register,
    right: Register,
    wanted: bool,
    Label(target): Label,
) -> Instruction {
    match (operator, wanted) {
        (Operator::Equal, true) | (Operator::Unequal, false) => {
            Instruction::JumpIfEqual { left, right, target }
        }
        (Operator::Unequal, true) | (Operator::Equal, false) => {
            Instruction::JumpIfUnequal { left, right, target }
        }
        (Operator::Less, true) | (Operator::GreaterOrEqual, false) => {
            Instruction::JumpIfLess { left, right, target }
        }
        (Operator::LessOrEqual, true) | (Operator::Greater, false) => {
            Instruction::JumpIfAtMost { left, right, target }
        }
        (Operator::Greater, true) | (Operator::LessOrEqual, false) => {
            Instruction::JumpIfLess { left: right, right: left, target }
        }
        (Operator::GreaterOrEqual, true) | (Operator::Less, false) => {
            Instruction::JumpIfAtMost { left: right, right: left, target }
        }
        _ => unreachable!("only a comparison is left"),
    }
}
