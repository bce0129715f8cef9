//! Whenever, a language whose lines run in random order.
//!
//! A program is a *bag* that holds some number of copies of each line. One copy at a time is drawn
//! and run, and it may add or remove copies of any line. Those counts are the program's only
//! memory.

mod bag;
mod schedule;

use std::fmt::{Display, Write};

pub use bag::Bag;
pub use schedule::run_lines;

use super::{Io, fault};
use crate::{Flow, Int, Integer, Position};

/// What becomes of the copy of a line that was drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// The copy has not run, because of `defer`, and stays in the bag.
    Deferred,
    /// The copy stays in the bag, because of `again`.
    Kept,
    /// The copy leaves the bag.
    Done,
}

/// A line of the program.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    number: i64,
    body: fn(&mut Io, &mut Bag) -> Flow<Fate>,
    position: Position,
}

impl Line {
    /// The line with this `number`, which `body` runs.
    pub const fn new(
        number: i64,
        body: fn(&mut Io, &mut Bag) -> Flow<Fate>,
        position: Position,
    ) -> Self {
        Self { number, body, position }
    }
}

/// `+` between strings.
pub fn join(pieces: &[&dyn Display]) -> String {
    let mut text = String::new();
    for piece in pieces {
        write!(text, "{piece}").expect("a string takes any text");
    }
    text
}

/// Converts a string to a number: the one that it starts with, or else 0.
pub fn leading_number(text: &str) -> Int {
    Int::split_decimal(text.as_bytes()).map(|(number, _)| number).unwrap_or_default()
}

/// `U()` gives the character with this code point. It is a fault if there is none.
pub fn character(number: impl Integer, position: Position) -> Flow<char> {
    let number = number.into_int();
    let character = u32::try_from(&number).ok().and_then(char::from_u32);
    character.ok_or_else(|| {
        fault(format!("no character has the number {}", number.abridged()), position)
    })
}
