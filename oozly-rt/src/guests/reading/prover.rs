//! Decides whether a program halts, or says that it cannot tell. It never guesses.
//!
//! It simulates the program, and so finds out if it halts. To show that it loops, it takes a
//! checkpoint at ever longer intervals, and asks `bounds` whether any way to halt is left. In
//! between, `cycles` compares the machine with the checkpoint each time that it comes back to the
//! same operation.
//!
//! This module is public only because the transpiler uses it too.

use std::fmt;

use super::bounds;
use super::cycles::Checkpoint;
use super::machine::{Event, Machine};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Halts(Proof<Halting>),
    Loops(Proof<Looping>),
    Undecided,
}

/// A reason, and the step of the simulation at which it came to light.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Proof<Reason> {
    pub reason: Reason,
    pub steps: u64,
}

/// Why a program halts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halting {
    IllFormed,
    End,
    Exit,
    BelowZero,
}

/// Why a program never halts. A `period` is a number of steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Looping {
    /// The whole state repeats.
    Repeats { period: u64 },
    /// The same steps repeat, each time further along the tape by `distance`.
    Drifts { period: u64, distance: i64 },
    /// The same steps repeat, and some cells are larger each time.
    Grows { period: u64 },
    /// Lower bounds on the cells rule out every way to halt.
    NoWayOut,
}

/// Decides whether the program `bits` halts, within `budget` steps. `input` returns the byte at an
/// index of the input, and is called only when the verdict may depend on that byte.
pub fn decide<Failure>(
    bits: &str,
    budget: u64,
    mut input: impl FnMut(usize) -> Result<Option<u8>, Failure>,
) -> Result<Verdict, Failure> {
    let Some(mut machine) = Machine::load(bits) else {
        return Ok(Verdict::Halts(Proof { reason: Halting::IllFormed, steps: 0 }));
    };
    let mut checkpoint = None::<Checkpoint>;
    while machine.steps <= budget {
        let event = machine.step();
        let steps = machine.steps;
        if let Some(checkpoint) = &mut checkpoint {
            checkpoint.note_head(machine.head);
        }
        match event {
            Event::Halted(reason) => return Ok(Verdict::Halts(Proof { reason, steps })),
            Event::Reads => machine.store(input(machine.bytes_read)?),
            Event::LoopedBack => {
                let mut looping = checkpoint.as_mut().and_then(|earlier| earlier.cycle(&machine));
                if looping.is_none() && checkpoint.as_ref().is_none_or(|old| old.is_stale(steps)) {
                    // A cycle makes the clearer explanation, so bounds are not tried until it has
                    // had one interval in which to be found.
                    let is_trapped = checkpoint.is_some() && bounds::cannot_halt(&machine);
                    looping = is_trapped.then_some(Looping::NoWayOut);
                    checkpoint = Some(Checkpoint::new(&machine));
                }
                if let Some(reason) = looping {
                    return Ok(Verdict::Loops(Proof { reason, steps }));
                }
            }
            Event::Stepped => {}
        }
    }
    Ok(Verdict::Undecided)
}

impl fmt::Display for Proof<Halting> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = match self.reason {
            Halting::IllFormed => return formatter.write_str("it is ill-formed"),
            Halting::End => "reaches its end",
            Halting::Exit => "exits",
            Halting::BelowZero => "takes a cell below zero",
        };
        write!(formatter, "it {what} at step {}", self.steps)
    }
}

impl fmt::Display for Proof<Looping> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let now = self.steps;
        match self.reason {
            Looping::Repeats { period } => {
                write!(formatter, "step {now} repeats the state of step {}", now - period)
            }
            Looping::Drifts { period, distance } => write!(
                formatter,
                "step {now} goes on as step {} did, shifted along the tape by {distance}",
                now - period
            ),
            Looping::Grows { period } => write!(
                formatter,
                "step {now} repeats step {}, except in counters that only grow",
                now - period
            ),
            Looping::NoWayOut => write!(
                formatter,
                "from step {now} on, its cells keep lower bounds that rule out every way to halt"
            ),
        }
    }
}
