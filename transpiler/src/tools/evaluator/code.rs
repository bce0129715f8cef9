//! The instructions.
//!
//! There are four banks of registers: for numbers, for arrays, for what is left of a loop that only
//! counts, and for what is left of any other loop. A value's sort says which bank it is in. A test or
//! a logic value is the number 1 if it holds, and otherwise 0. A constant is a register that nothing
//! assigns, so no instruction has to ask what kind of operand it has.

use std::ops::{Index, IndexMut, Range};

use oozly_rt::{Int, Position};

use crate::front_end::source::Span;
use crate::front_end::tree::Type;
use crate::middle::ir::Operation;

/// What a logic variable holds before its first assignment.
pub(super) const UNASSIGNED: i64 = -1;

/// What the register of a logic variable says, if that has been assigned.
pub(crate) fn logic_value(held: &Int) -> Option<bool> {
    (*held != UNASSIGNED).then(|| *held == 1)
}

/// A place in one of the banks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Register(pub(super) u32);

impl Register {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

impl<T> Index<Register> for [T] {
    type Output = T;

    fn index(&self, register: Register) -> &T {
        &self[register.index()]
    }
}

impl<T> IndexMut<Register> for [T] {
    fn index_mut(&mut self, register: Register) -> &mut T {
        &mut self[register.index()]
    }
}

/// The index of an instruction in its routine.
pub(super) type Address = u32;

/// The body of a dynast.
pub(super) struct Routine {
    pub(super) instructions: Vec<Instruction>,
    /// The registers that hold its private variables while it runs.
    pub(super) private_numbers: Range<usize>,
    pub(super) private_arrays: Range<usize>,
    /// The sizes of the two banks for loops. Each run of a routine has its own.
    pub(super) rounds_count: usize,
    pub(super) primes_count: usize,
}

pub(super) enum Instruction {
    Copy {
        to: Register,
        from: Register,
    },
    CopyArray {
        to: Register,
        from: Register,
    },

    Add {
        to: Register,
        left: Register,
        right: Register,
    },
    Subtract {
        to: Register,
        left: Register,
        right: Register,
    },
    Multiply {
        to: Register,
        left: Register,
        right: Register,
    },
    // These work in the digits of a large number, where those above would copy them.
    AddTo {
        place: Register,
        amount: Register,
    },
    SubtractFrom {
        place: Register,
        amount: Register,
    },
    MultiplyBy {
        place: Register,
        factor: Register,
    },

    Load {
        to: Register,
        array: Register,
        index: Register,
    },
    Store {
        array: Register,
        index: Register,
        value: Register,
    },
    AddAt {
        array: Register,
        index: Register,
        amount: Register,
    },

    Jump {
        target: Address,
    },
    JumpIfLess {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpIfAtMost {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpIfEqual {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpIfUnequal {
        left: Register,
        right: Register,
        target: Address,
    },
    JumpUnlessWord {
        number: Register,
        target: Address,
    },
    // Each of these uses up a round and jumps, unless there is none left.
    JumpIfRound {
        rounds: Register,
        target: Address,
    },
    JumpIfPrime {
        primes: Register,
        variable: Register,
        target: Address,
    },

    Call(Box<Call>),
    Print(Box<str>),
    /// Fetches what the odd dynasts start with in a private `variable`.
    OddStart {
        to: Register,
        variable: Register,
        ty: Type,
    },
    Watch(Box<Watch>),
    /// Only a routine that is observed has these.
    Observe(Box<(Span, Observed)>),
}

/// An operation that has no instruction of its own, and is left to the runtime.
pub(super) struct Call {
    pub(super) operation: Operation,
    /// Of those operands that are values.
    pub(super) operands: Vec<Register>,
    pub(super) result: Register,
    /// What a fault is blamed on.
    pub(super) position: Position,
}

/// The report of a change to a watched variable.
pub(super) struct Watch {
    pub(super) name: String,
    pub(super) change: Change,
    pub(super) span: Span,
    pub(super) position: Position,
}

pub(super) enum Change {
    Assignment {
        variable: Register,
        ty: Type,
    },
    Entry {
        array: Register,
        index: Register,
    },
    /// `P?` has tested this `number`, and has assigned its flag unless that is prime.
    Flag {
        number: Register,
    },
}

/// A [`Step`](super::Step), with the registers that it is found in.
pub(super) enum Observed {
    Round,
    Condition(Register),
    Read(Register),
    Effect,
}

impl Instruction {
    /// Where it may jump to.
    pub(super) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump { target }
            | Self::JumpIfLess { target, .. }
            | Self::JumpIfAtMost { target, .. }
            | Self::JumpIfEqual { target, .. }
            | Self::JumpIfUnequal { target, .. }
            | Self::JumpUnlessWord { target, .. }
            | Self::JumpIfRound { target, .. }
            | Self::JumpIfPrime { target, .. } => Some(target),
            _ => None,
        }
    }
}
