//! What a run has to say besides its output: its remarks, and the lines of `--trace`.

use std::fmt;

use crate::{Flow, Int, Prime, Runtime};

/// Takes the events of a run, in place of standard error.
pub type Listener<'a> = dyn Fn(Event) -> Flow + 'a;

#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Event<'a> {
    Start(&'a Int),
    /// The new label is the sum of the primes.
    Copy {
        source: &'a Int,
        primes: [&'a Prime; 2],
    },
    OddCopies {
        source: &'a Int,
        first: &'a Int,
    },
    /// With the reason.
    Halt(fmt::Arguments<'a>),
    /// Any other line. It does not need a trace.
    Remark(fmt::Arguments<'a>),
}

impl Runtime<'_> {
    #[inline]
    pub(crate) fn trace(&mut self, event: Event) -> Flow {
        if self.tracing { self.output.announce(event) } else { Ok(()) }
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
