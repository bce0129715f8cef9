//! A program that changes Rust variables.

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
    pub(super) start: Box<dyn Fn() -> Box<dyn Any> + Send + Sync>,
    pub(super) lent: Vec<Lent>,
    /// One for each of `lent`. With the lock, a run needs only `&self`, as every other program's
    /// does.
    pub(super) loans: Mutex<Vec<Loan<'a>>>,
}

/// A Rust variable, and the global that stands for it.
pub(super) struct Lent {
    pub(super) name: &'static str,
    pub(super) position: Position,
    pub(super) field: Box<FindField>,
}

type FindField = dyn (Fn(&mut dyn Any) -> &mut dyn Field) + Send + Sync;

impl BorrowingProgram<'_> {
    /// As [`Program::run`].
    pub fn run(&self) -> Result<(), Error> {
        self.exchanging(|run| run.run())
    }

    /// As [`Program::run_str`].
    pub fn run_str(&self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        into_text(self.run_with(input.as_bytes(), &mut output), output)
    }

    /// As [`Program::run_with`].
    pub fn run_with(&self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        self.exchanging(|run| run.run_with(reader, writer))
    }

    /// As [`Program::seed`].
    pub fn seed(self, seed: u64) -> Self {
        Self { program: self.program.seed(seed), ..self }
    }

    /// As [`Program::max_dynasts`].
    pub fn max_dynasts(self, limit: u64) -> Self {
        Self { program: self.program.max_dynasts(limit), ..self }
    }

    /// As [`Program::trace`].
    pub fn trace(self) -> Self {
        Self { program: self.program.trace(), ..self }
    }

    /// As [`Program::flush_in_background`].
    pub fn flush_in_background(self) -> Self {
        Self { program: self.program.flush_in_background(), ..self }
    }

    fn exchanging(
        &self,
        run: impl FnOnce(Run<AnyGlobals>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let error = |kind: fn(_) -> _, lent: &Lent| {
            let error = Error::new(kind(lent.name)).at(lent.position);
            error.in_program(&self.program.plan.source_name, None)
        };
        // A reader or a writer that has panicked has left every variable as it was.
        let mut loans = self.loans.lock().unwrap_or_else(PoisonError::into_inner);
        let mut start = (self.start)();
        for (lent, loan) in self.lent.iter().zip(&*loans) {
            let is_set = (lent.field)(&mut *start).set(loan.read());
            is_set.ok_or_else(|| error(ErrorKind::NotPrime, lent))?;
        }
        let mut globals = AnyGlobals(Some(start));
        let mut outcome = run(self.program.with_globals(&mut globals));
        let mut end = globals.0.expect("a run keeps its globals");
        for (lent, loan) in self.lent.iter().zip(&mut *loans) {
            let is_written = loan.write((lent.field)(&mut *end).get());
            outcome = outcome.and(is_written.ok_or_else(|| error(ErrorKind::DoesNotFit, lent)));
        }
        outcome
    }
}

impl fmt::Debug for BorrowingProgram<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("BorrowingProgram"))
            .field("program", &self.program)
            .field("variables", &Vec::from_iter(self.lent.iter().map(|lent| lent.name)))
            .finish_non_exhaustive()
    }
}
