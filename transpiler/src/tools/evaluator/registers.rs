//! Hands out registers.
//!
//! Only one dynast runs at a time, and none calls another. So each variable, temporary and constant
//! of the whole program can have one register for good.

use std::collections::HashMap;
use std::ops::Range;

use oozly_rt::Int;

use super::code::{Register, UNASSIGNED};
use crate::front_end::tree::{Dynast, Program, Type, VariableId};
use crate::middle::ir::Sort;

#[derive(Default)]
pub(super) struct Registers {
    /// What each register for a number starts with.
    pub(super) numbers: Vec<Int>,
    pub(super) array_count: usize,
    /// These two are of the routine that is being assembled.
    pub(super) rounds_count: usize,
    pub(super) primes_count: usize,
    variables: HashMap<VariableId, Register>,
    constants: HashMap<Int, Register>,
}

impl Registers {
    /// Gives `variable` the next register of its bank.
    pub(super) fn declare(&mut self, variable: VariableId, ty: Type) {
        let register = match ty {
            Type::Integer | Type::Array => self.fresh(Sort::Value(ty)),
            Type::Prime => self.holding(Int::new(2)),
            Type::Logic(_) => self.holding(Int::new(UNASSIGNED)),
        };
        self.variables.insert(variable, register);
    }

    /// Gives the registers of its numbers, and those of its arrays.
    pub(super) fn declare_privates(
        &mut self,
        dynast: &Dynast,
        program: &Program,
    ) -> [Range<usize>; 2] {
        let (first_number, first_array) = (self.numbers.len(), self.array_count);
        for &variable in &dynast.privates {
            self.declare(variable, program.variables[variable].ty);
        }
        [first_number..self.numbers.len(), first_array..self.array_count]
    }

    pub(super) fn of_variable(&self, variable: VariableId) -> Register {
        self.variables[&variable]
    }

    pub(super) fn constant(&mut self, value: impl Into<Int>) -> Register {
        let value = value.into();
        if let Some(&register) = self.constants.get(&value) {
            return register;
        }
        let register = self.holding(value.clone());
        self.constants.insert(value, register);
        register
    }

    /// A register for a value of this `sort` that nothing else has.
    pub(super) fn fresh(&mut self, sort: Sort) -> Register {
        let count = match sort {
            Sort::ARRAY => &mut self.array_count,
            Sort::Rounds => &mut self.rounds_count,
            Sort::Primes => &mut self.primes_count,
            _ => return self.holding(Int::ZERO),
        };
        *count += 1;
        Register(*count as u32 - 1)
    }

    fn holding(&mut self, value: Int) -> Register {
        self.numbers.push(value);
        Register(self.numbers.len() as u32 - 1)
    }
}
