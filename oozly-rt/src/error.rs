//! The ways in which a run ends before its dynasts do.
//!
//! A program *halts* when it ends normally, for example by making a dynast whose label is taken. A
//! *fault* is an error in the program, and has a [`Position`] in its source. Other errors, such as
//! a failed write, have none. All of these travel up through the generated code as a [`Stop`], and
//! at the end of the run a halt becomes `Ok(())` and the rest become an [`Error`].

use std::{fmt, io};

use crate::Int;

/// A message writes a power of ten out in full only if it has at most this many zeros.
const MOST_ZEROS_SHOWN: usize = 200;

/// A place in a program's source. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// The position to blame if an operation faults.
#[inline]
pub const fn at(line: u32, column: u32) -> Position {
    Position { line, column }
}

/// The result of anything that can end the program. Dynasts pass a [`Stop`] on with `?`.
pub type Flow<T = ()> = Result<T, Stop>;

/// The program must stop here: it has halted normally, or met an [`Error`].
// `None` is a halt. The box keeps a `Flow` small enough to be returned in registers.
#[derive(Debug)]
pub struct Stop(Box<Option<Error>>);

impl Stop {
    #[cold]
    pub(crate) fn halt() -> Self {
        Self(Box::new(None))
    }

    #[cold]
    pub(crate) fn error(kind: ErrorKind) -> Self {
        Self(Box::new(Some(Error::new(kind))))
    }

    #[cold]
    pub(crate) fn fault(kind: ErrorKind, position: Position) -> Self {
        Self(Box::new(Some(Error::new(kind).at(position))))
    }

    /// Returns the error to report for a run, given how the program `stopped` and how the last
    /// flush of its output went.
    pub(crate) fn error_to_report(stopped: Flow, flushed: Flow) -> Option<Error> {
        let error = |flow: Flow| flow.err().and_then(|stop| *stop.0);
        // Lost output comes first. A fault or a limit follows from the program and its settings,
        // but nothing else would tell the user that the output is incomplete.
        error(flushed).or(error(stopped))
    }
}

/// Why a run did not halt normally.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    source_name: String,
    position: Option<Position>,
    dynast: Option<Int>,
    output: Vec<u8>,
}

/// What went wrong.
#[derive(Debug)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A `b`, `t`, `z` or `c` variable was read before its first assignment.
    UnassignedVariable,
    /// `write` was handed this surrogate, or this number above 0x10FFFF.
    NotACharacter(Int),
    /// The dynast to be copied, which has this label, does not exist.
    NoSuchDynast(Int),
    /// The dynast to be copied has finished, and was left out of
    /// [`forget_finished_except`](crate::Program::forget_finished_except). Only an edit to
    /// generated code can cause this.
    ForgottenDynast(Int),
    /// A loop that divides by repeated subtraction may run out of primes before it has finished.
    /// Its result would then be the number of those primes, and its limit is above 10¹⁶, which is
    /// too high to count them.
    #[non_exhaustive]
    TooFewPrimes {
        /// A power of ten that would be a large enough limit. It is `None` if the loop's guard
        /// would never be nogo, so that no limit is enough.
        enough: Option<Int>,
    },
    /// Reading failed.
    Input(io::Error),
    /// Writing failed, and not because the pipe was closed.
    Output(io::Error),
    /// The output of [`run_str`](crate::Program::run_str) is not UTF-8. [`Error::output`] has it.
    OutputNotText,
    /// This many dynasts have run, which is the limit that was set, and another one was due.
    DynastLimit(u64),
    /// A macro was handed the program as tokens without their positions, as another macro may do,
    /// and the spaces in its names could not be made out. The string form avoids this.
    Untranslated,
    /// A program in a guest language has done what that language forbids, as the text explains.
    #[cfg(feature = "guests")]
    GuestFault(String),
    /// The Rust variable of this name is declared as a `p`, and its value is not prime.
    NotPrime(&'static str),
    /// The program's value for the Rust variable of this name does not fit that variable.
    DoesNotFit(&'static str),
}

impl Error {
    pub(crate) fn new(kind: ErrorKind) -> Self {
        Self(Box::new(Details {
            kind,
            source_name: String::new(),
            position: None,
            dynast: None,
            output: Vec::new(),
        }))
    }

    pub(crate) fn at(mut self, position: Position) -> Self {
        self.0.position = Some(position);
        self
    }

    /// Adds the name of the program's source file, and the label of the dynast that was running.
    pub(crate) fn in_program(mut self, source_name: &str, dynast: Option<&Int>) -> Self {
        self.0.source_name = source_name.into();
        self.0.dynast = dynast.cloned();
        self
    }

    /// Adds the output that `run_str` had collected.
    pub(crate) fn with_output(mut self, output: Vec<u8>) -> Self {
        self.0.output = output;
        self
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Where in the source a fault happened. Other errors have no position.
    pub fn position(&self) -> Option<Position> {
        self.0.position
    }

    /// The label of the dynast that was running, if one was.
    pub fn dynast(&self) -> Option<&Int> {
        self.0.dynast.as_ref()
    }

    /// What [`run_str`](crate::Program::run_str) had collected before the error. Empty after any
    /// other kind of run, whose output has gone to its writer.
    pub fn output(&self) -> &[u8] {
        &self.0.output
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position() {
            write!(formatter, "{}:{line}:{column}: ", self.0.source_name)?;
            if let Some(label) = self.dynast() {
                write!(formatter, "in dynast {}: ", label.abridged())?;
            }
        }
        self.kind().fmt(formatter)
    }
}

/// This prints the same text as [`Display`](fmt::Display), because it is what a user sees after
/// `unwrap`, or when `main` returns the error.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}

impl fmt::Display for ErrorKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message = match self {
            Self::UnassignedVariable => "a variable is read before its first assignment".into(),
            Self::NotACharacter(number) => {
                format!("cannot write {}: no character has that number", number.abridged())
            }
            Self::NoSuchDynast(label) => {
                format!("cannot copy dynast {}: it does not exist", label.abridged())
            }
            Self::ForgottenDynast(label) => format!(
                "cannot copy dynast {}: it is not listed in `forget_finished_except`",
                label.abridged()
            ),
            Self::TooFewPrimes { enough: Some(limit) } => {
                let digits = limit.to_string();
                let zeros = digits.len() - 1;
                let limit = match zeros {
                    ..=MOST_ZEROS_SHOWN => format!("{digits} (10^{zeros})"),
                    _ => format!("10^{zeros}"),
                };
                format!(
                    "this loop may run out of primes before it has finished dividing; \
                     a limit of {limit} is enough"
                )
            }
            Self::TooFewPrimes { enough: None } => "this loop's guard never becomes nogo, as in a \
                division by 0, and it has too many primes to count; no limit is enough"
                .into(),
            Self::Input(error) => format!("cannot read the input: {error}"),
            Self::Output(error) => format!("cannot write the output: {error}"),
            Self::Untranslated => {
                "the program's tokens had no positions; give it to the macro as a string".into()
            }
            #[cfg(feature = "guests")]
            Self::GuestFault(explanation) => explanation.clone(),
            Self::NotPrime(name) => format!("`'{name}` is declared as a prime, and is not one"),
            Self::DoesNotFit(name) => {
                format!(
                    "the new value of `'{name}` does not fit the Rust variable, which is unchanged"
                )
            }
            Self::OutputNotText => "the output is not valid UTF-8".into(),
            Self::DynastLimit(limit) => {
                format!("another dynast was due, but the limit of {limit} is reached")
            }
        };
        formatter.write_str(&message)
    }
}
