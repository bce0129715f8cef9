//! A dynast's statements -> a routine.

mod expressions;
mod jumps;
mod statements;

use std::collections::BTreeMap;
use std::mem;
use std::ops::Range;

use super::code::{Address, Instruction, Observed, Register, Routine};
use super::observer::Observation;
use super::registers::Registers;
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::Program;
use crate::middle::ir::{Listing, LocalId, Location, Sort};

/// What is the same for every dynast.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub(super) program: &'a Program,
    pub(super) source: &'a Source,
    pub(super) observation: Observation,
}

/// Somewhere to jump to. Until a routine is whole, its jumps have these in place of addresses.
#[derive(Clone, Copy)]
struct Label(u32);

struct Assembler<'a> {
    surroundings: Surroundings<'a>,
    listing: Listing<'a>,
    registers: &'a mut Registers,
    locals: BTreeMap<LocalId, Register>,
    instructions: Vec<Instruction>,
    /// Of each label that has been placed.
    addresses: Vec<Address>,
    /// Only within a loop in words.
    hand_over: Option<HandOver>,
}

/// How a loop in words is left.
#[derive(Clone, Copy)]
struct HandOver {
    /// Holds the point of the statement that is running.
    point: Register,
    exit: Label,
}

pub(super) fn routine(
    [private_numbers, private_arrays]: [Range<usize>; 2],
    listing: Listing,
    surroundings: Surroundings,
    registers: &mut Registers,
) -> Routine {
    let mut assembler = Assembler {
        surroundings,
        listing,
        registers,
        locals: BTreeMap::new(),
        instructions: Vec::new(),
        addresses: Vec::new(),
        hand_over: None,
    };
    assembler.steps(listing.block);
    Routine {
        instructions: assembler.finish(),
        private_numbers,
        private_arrays,
        rounds_count: mem::take(&mut registers.rounds_count),
        primes_count: mem::take(&mut registers.primes_count),
    }
}

impl Assembler<'_> {
    fn register_of(&mut self, place: Location) -> Register {
        match place {
            Location::Variable(variable) => self.registers.of_variable(variable),
            Location::Local(local) => {
                let fresh = || self.registers.fresh(self.listing.locals[local].sort);
                *self.locals.entry(local).or_insert_with(fresh)
            }
            Location::Dynasts => unreachable!("the dynasts are no place"),
        }
    }

    fn push(&mut self, instruction: Instruction) {
        self.instructions.push(instruction);
    }

    fn copy(&mut self, to: Register, from: Register, sort: Sort) {
        match sort {
            _ if to == from => {}
            Sort::ARRAY => self.push(Instruction::CopyArray { to, from }),
            _ => self.push(Instruction::Copy { to, from }),
        }
    }

    fn is_observed(&self) -> bool {
        self.surroundings.observation == Observation::Observed
    }

    fn observe(&mut self, span: Span, observed: Observed) {
        if self.is_observed() {
            self.push(Instruction::Observe(Box::new((span, observed))));
        }
    }

    fn label(&mut self) -> Label {
        self.addresses.push(0);
        Label(self.addresses.len() as u32 - 1)
    }

    /// Makes `label` stand for the next instruction.
    fn place(&mut self, Label(label): Label) {
        self.addresses[label as usize] = self.instructions.len() as Address;
    }

    fn jump(&mut self, Label(target): Label) {
        self.push(Instruction::Jump { target });
    }

    fn finish(mut self) -> Vec<Instruction> {
        for target in self.instructions.iter_mut().filter_map(Instruction::target_mut) {
            *target = self.addresses[*target as usize];
        }
        self.instructions
    }
}
