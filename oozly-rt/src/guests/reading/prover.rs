//! Decides whether bits halt, or says that it cannot. It never guesses.
//!
//! It simulates them. At ever longer intervals it takes a checkpoint, and asks `bounds` whether any
//! way to halt is left. In between, `cycles` compares each return to that place with the
//! checkpoint. The transpiler uses this too; it is for nobody else.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halting {
    IllFormed,
    End,
    Exit,
    BelowZero,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Looping {
    Repeats { period: u64 },
    Drifts { period: u64, distance: i64 },
    Grows { period: u64 },
    NoWayOut,
}

/// `input` gives the byte at an index, and is asked only when the verdict may depend on it.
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
        let (event, steps) = (machine.step(), machine.steps);
        checkpoint.iter_mut().for_each(|checkpoint| checkpoint.note_head(machine.head));
        match event {
            Event::Halted(reason) => return Ok(Verdict::Halts(Proof { reason, steps })),
            Event::Reads => machine.store(input(machine.bytes_read)?),
            Event::LoopedBack => {
                let mut looping = checkpoint.as_mut().and_then(|earlier| earlier.cycle(&machine));
                if looping.is_none() && checkpoint.as_ref().is_none_or(|old| old.is_stale(steps)) {
                    // A cycle is the more telling reason, so it gets the first interval to itself.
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
