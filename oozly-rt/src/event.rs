//! What a run reports apart from its output: the lines of `--trace`, and remarks such as those of
//! `--watch`.
//!
//! Each event is normally printed as one line on standard error. The evaluator can supply a
//! [`Listener`] to receive them as data.

use std::fmt;

use crate::{Flow, Int, Prime, Runtime};

/// A callback that receives the events of a run, in place of standard error.
pub type Listener<'a> = dyn Fn(Event) -> Flow + 'a;

/// Something that has happened in a run. All but a `Remark` are reported only if the run is traced.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// The dynast with this label is about to run.
    Start(&'a Int),
    /// The dynast `source` has been copied to the label that is the sum of the `primes`.
    Copy { source: &'a Int, primes: [&'a Prime; 2] },
    /// The dynast `source` has been copied to every odd label from `first` on.
    OddCopies { source: &'a Int, first: &'a Int },
    /// The program is halting, for this reason.
    Halt(fmt::Arguments<'a>),
    /// Any other line, such as the complaint about writing a negative number.
    Remark(fmt::Arguments<'a>),
}

impl Runtime<'_> {
    /// Reports the `event`, if the run is traced.
    #[inline]
    pub(crate) fn trace(&mut self, event: Event) -> Flow {
        if self.tracing { self.output.report(event) } else { Ok(()) }
    }
}

impl fmt::Display for Event<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Start(label) => write!(formatter, "start dynast {label}"),
            Self::Copy { source, primes: [p, q] } => {
                write!(formatter, "create dynast {} from {source}", p + q)
            }
            Self::OddCopies { source, first } => {
                write!(formatter, "create dynasts {first}, {}, ... from {source}", first + 2)
            }
            Self::Halt(reason) => write!(formatter, "halt: {reason}"),
            Self::Remark(line) => formatter.write_fmt(line),
        }
    }
}
