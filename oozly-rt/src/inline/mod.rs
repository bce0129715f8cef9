//! What the `oozly!` macro calls to connect a program to the Rust variables around it.
//!
//! In the macro, `'total` is a global of the program that stands for the Rust variable `total`.
//! There are two cases:
//!
//! - If the program only reads the variable, its value is *copied* when the program is built, so
//!   the program borrows nothing. See [`Inline::copy`].
//! - If the program may change it, the variable is *lent*: the program borrows it mutably, loads it
//!   into the global before each run, and stores the global back afterwards. See [`Inline::lend`].
//!
//! The macro's crate pins this crate's exact version, so this module may change in any release.

mod borrowing;
mod loan;
mod value;

use std::any::Any;
use std::sync::Mutex;

use crate::{ErrorKind, Position, Program, Runtime, Stop};
use borrowing::{Binding, FindField};

pub use borrowing::BorrowingProgram;
pub use loan::Loan;
pub use value::{Field, Value, read_array, read_integer, read_logic};

/// The traits whose methods borrow a variable. The macro imports them all, and they have no names
/// here, so they cannot shadow any of the user's.
pub mod lending {
    pub use super::loan::{LendArray as _, LendInteger as _, LendLogic as _};
}

/// A function that picks one field out of the globals.
type FieldAccessor<Globals> = fn(&mut Globals) -> &mut dyn Field;

/// A builder that connects a program to its Rust variables, one at a time.
pub struct Inline<'a, Globals> {
    program: Program<Globals>,
    /// The globals that each run starts from, with the copied values in them.
    initial_globals: Globals,
    /// The globals that stand for lent variables.
    bindings: Vec<Binding>,
    /// The borrowed variables, one for each of the `bindings`.
    loans: Vec<Loan<'a>>,
}

impl<'a, Globals: Clone + Default + Send + Sync + 'static> Inline<'a, Globals> {
    pub fn new(program: Program<Globals>) -> Self {
        Self {
            program,
            initial_globals: Globals::default(),
            bindings: Vec::new(),
            loans: Vec::new(),
        }
    }

    /// Makes every run start with `value` in the global that `field` picks. The `name` and the
    /// `position` of the Rust variable are for reporting a value that is not prime, if the global
    /// is a `p`.
    pub fn copy(
        mut self,
        name: &'static str,
        position: Position,
        field: FieldAccessor<Globals>,
        value: Value,
    ) -> Self {
        let is_accepted = field(&mut self.initial_globals).set(value);
        if !is_accepted {
            // Building a program cannot return an error. So every dynast is replaced by one that
            // faults, and each run reports it.
            let refuse = move |_: &mut Runtime, _: &mut Globals, _: &mut dyn Any| {
                Err(Stop::fault(ErrorKind::NotPrime(name), position))
            };
            self.program.bodies.fill_with(|| Box::new(refuse));
        }
        self
    }

    /// Connects the global that `field` picks to the borrowed Rust variable `loan`. The `name` and
    /// the `position` of that variable are for error messages.
    pub fn lend(
        mut self,
        name: &'static str,
        position: Position,
        field: FieldAccessor<Globals>,
        loan: Loan<'a>,
    ) -> Self {
        let field: Box<FindField> = Box::new(move |globals| {
            field(globals.downcast_mut().expect("the globals are a clone of the initial ones"))
        });
        self.bindings.push(Binding { name, position, field });
        self.loans.push(loan);
        self
    }

    /// Finishes a program that has only copied variables.
    pub fn into_program(self) -> Program {
        let Self { program, initial_globals, .. } = self;
        program.starting_with(move || initial_globals.clone())
    }

    /// Finishes a program that has lent variables.
    pub fn into_borrowing_program(self) -> BorrowingProgram<'a> {
        let Self { program, initial_globals, bindings, loans } = self;
        BorrowingProgram {
            program: program.boxed(),
            make_globals: Box::new(move || Box::new(initial_globals.clone())),
            bindings,
            loans: Mutex::new(loans),
        }
    }
}
