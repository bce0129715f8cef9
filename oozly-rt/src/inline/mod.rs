//! What `oozly!` calls to tie each `'name` in a program to its Rust variable.
//!
//! A variable that the program only reads is copied, so that the program borrows nothing. One that
//! it changes is lent to it. The macro's crate pins this one's exact version.

mod borrowing;
mod loan;
mod value;

use std::any::Any;
use std::sync::Mutex;

use crate::{ErrorKind, Position, Program, Runtime, Stop};
use borrowing::Lent;

pub use borrowing::BorrowingProgram;
pub use loan::Loan;
pub use value::{Field, Value, read_array, read_integer, read_logic};

/// The methods that lend a variable, under no names that could hide a user's.
pub mod lending {
    pub use super::loan::{LendArray as _, LendInteger as _, LendLogic as _};
}

/// The way to one of the globals.
type Access<Globals> = fn(&mut Globals) -> &mut dyn Field;

/// A program that is being given its Rust variables.
pub struct Inline<'a, Globals> {
    program: Program<Globals>,
    start: Globals,
    lent: Vec<Lent>,
    loans: Vec<Loan<'a>>,
}

impl<'a, Globals: Clone + Default + Send + Sync + 'static> Inline<'a, Globals> {
    pub fn new(program: Program<Globals>) -> Self {
        Self { program, start: Globals::default(), lent: Vec::new(), loans: Vec::new() }
    }

    pub fn copy(
        mut self,
        name: &'static str,
        position: Position,
        field: Access<Globals>,
        value: Value,
    ) -> Self {
        if field(&mut self.start).set(value).is_none() {
            // Only a run can fail, so every run does.
            let refuse = move |_: &mut Runtime, _: &mut Globals, _: &mut dyn Any| {
                Err(Stop::fault(ErrorKind::NotPrime(name), position))
            };
            self.program.bodies.fill_with(|| Box::new(refuse));
        }
        self
    }

    pub fn lend(
        mut self,
        name: &'static str,
        position: Position,
        field: Access<Globals>,
        loan: Loan<'a>,
    ) -> Self {
        self.loans.push(loan);
        self.lent.push(Lent {
            name,
            position,
            field: Box::new(move |globals| {
                field(globals.downcast_mut().expect("they are `start`"))
            }),
        });
        self
    }

    pub fn into_program(self) -> Program {
        let Self { program, start, .. } = self;
        program.starting_with(move || start.clone())
    }

    pub fn into_borrowing_program(self) -> BorrowingProgram<'a> {
        let Self { program, start, lent, loans } = self;
        let start = Box::new(move || Box::new(start.clone()) as _);
        BorrowingProgram { program: program.boxed(), start, lent, loans: Mutex::new(loans) }
    }
}
