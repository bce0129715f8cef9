//! [`BorrowingProgram`]: a program that has borrowed Rust variables, and copies them in and out
//! around each run.

use std::any::Any;
use std::fmt;
use std::io::{Read, Write};
use std::sync::{Mutex, PoisonError};

use super::{Field, Loan};
use crate::run::into_text;
use crate::{AnyGlobals, Error, ErrorKind, Position, Program, Run};

/// What `oozly!` gives for a program that changes a Rust variable, which it borrows for `'a`.
///
/// Each run starts from the variables' present values, and leaves its results in them, even if it
/// fails. A result that does not fit leaves its variable as it was, and gives
/// [`ErrorKind::DoesNotFit`]. Runs on several threads take turns.
// Nothing here that mentions `'a` has a destructor of its own. So the borrow ends at the program's
// last use, and the user can read the results while the program is still in scope.
#[must_use = "a program does nothing until it is run"]
pub struct BorrowingProgram<'a> {
    pub(super) program: Program,
    /// Returns the globals that a run starts from, before the borrowed variables are copied in.
    pub(super) make_globals: Box<dyn Fn() -> Box<dyn Any> + Send + Sync>,
    pub(super) bindings: Vec<Binding>,
    /// The borrowed variables, one for each of the `bindings`. They are behind a lock so that a run
    /// needs only `&self`, as it does for any other program.
    pub(super) loans: Mutex<Vec<Loan<'a>>>,
}

/// The global that stands for a borrowed Rust variable.
pub(super) struct Binding {
    /// The name of the Rust variable, for error messages.
    pub(super) name: &'static str,
    pub(super) position: Position,
    pub(super) field: Box<FindField>,
}

/// A function that picks one field out of globals whose type is hidden.
pub(super) type FindField = dyn (Fn(&mut dyn Any) -> &mut dyn Field) + Send + Sync;

impl BorrowingProgram<'_> {
    /// Runs on standard input and output.
    pub fn run(&self) -> Result<(), Error> {
        self.run_with_variables(|run| run.run())
    }

    /// Runs on `input`, and gives the output. After an error, [`Error::output`] has what there was.
    pub fn run_str(&self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        let result = self.run_with(input.as_bytes(), &mut output);
        into_text(result, output)
    }

    /// Runs on any reader and writer, as [`Program::run_with`] does.
    pub fn run_with(&self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        self.run_with_variables(|run| run.run_with(reader, writer))
    }

    /// Makes the random numbers of `,then` the same in every run.
    pub fn seed(self, seed: u64) -> Self {
        Self { program: self.program.seed(seed), ..self }
    }

    /// Limits how many dynasts a run may start, as [`Program::max_dynasts`] does.
    pub fn max_dynasts(self, limit: u64) -> Self {
        Self { program: self.program.max_dynasts(limit), ..self }
    }

    /// Reports each dynast that is started or created, on standard error.
    pub fn trace(self) -> Self {
        Self { program: self.program.trace(), ..self }
    }

    /// Lets [`run`](Self::run) deliver output from a thread, as [`Program::flush_in_background`]
    /// does.
    pub fn flush_in_background(self) -> Self {
        Self { program: self.program.flush_in_background(), ..self }
    }

    /// Copies the borrowed variables into fresh globals, calls `run`, and copies the globals back.
    /// If several things go wrong, the first error is returned.
    fn run_with_variables(
        &self,
        run: impl FnOnce(Run<AnyGlobals>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // If a reader or a writer panicked in an earlier run, no variable had been written yet. So
        // a poisoned lock is safe to use.
        let mut loans = self.loans.lock().unwrap_or_else(PoisonError::into_inner);

        let mut globals = (self.make_globals)();
        for (binding, loan) in self.bindings.iter().zip(&*loans) {
            let is_accepted = (binding.field)(&mut *globals).set(loan.read());
            if !is_accepted {
                return Err(self.error_at(binding, ErrorKind::NotPrime(binding.name)));
            }
        }

        let mut globals = AnyGlobals(Some(globals));
        let mut outcome = run(self.program.with_globals(&mut globals));

        let mut globals = globals.0.expect("a run keeps its globals");
        for (binding, loan) in self.bindings.iter().zip(&mut *loans) {
            let written = loan.write((binding.field)(&mut *globals).get());
            if written.is_err() && outcome.is_ok() {
                outcome = Err(self.error_at(binding, ErrorKind::DoesNotFit(binding.name)));
            }
        }
        outcome
    }

    /// Returns an error that points to where the program mentions this Rust variable.
    fn error_at(&self, binding: &Binding, kind: ErrorKind) -> Error {
        Error::new(kind).at(binding.position).in_program(&self.program.plan.source_name, None)
    }
}

impl fmt::Debug for BorrowingProgram<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.bindings.iter().map(|binding| binding.name).collect();
        formatter
            .debug_struct("BorrowingProgram")
            .field("program", &self.program)
            .field("variables", &names)
            .finish_non_exhaustive()
    }
}
