//! Befunge-93, a stack language whose program is a grid, the *playfield*, that it can rewrite.
//!
//! This module has the stack, the playfield, and each instruction that takes more than a Rust
//! operator. It also has an evaluator, which takes over from the generated code if `p` changes a
//! cell that may still be executed.

mod evaluator;

pub use evaluator::{Direction, evaluate};

use super::Io;
use crate::Flow;

/// The number of columns in the playfield.
pub const WIDTH: usize = 80;
/// The number of rows in the playfield.
pub const HEIGHT: usize = 25;

/// A stack with endless zeros at its bottom.
#[derive(Debug, Default)]
pub struct Stack(Vec<i64>);

impl Stack {
    /// Puts `value` on top.
    #[inline]
    pub fn push(&mut self, value: i64) {
        self.0.push(value);
    }

    /// Takes the top value, which is 0 if the stack is empty.
    #[inline]
    pub fn pop(&mut self) -> i64 {
        self.0.pop().unwrap_or(0)
    }
}

/// The program's text, which `g` and `p` use as memory.
pub struct Playfield {
    cells: Box<[[i64; WIDTH]; HEIGHT]>,
    /// Whether a cell keeps all 64 bits of a value, and not only a signed byte.
    is_wide: bool,
}

impl Playfield {
    /// Returns a playfield whose cells are signed bytes, and start as these `rows`. Every other
    /// cell is a space.
    pub fn of_bytes(rows: &[&[u8]]) -> Self {
        let mut cells = Box::new([[b' '.into(); WIDTH]; HEIGHT]);
        for (row_of_cells, row) in cells.iter_mut().zip(rows) {
            for (cell, byte) in row_of_cells.iter_mut().zip(*row) {
                *cell = byte.cast_signed().into();
            }
        }
        Self { cells, is_wide: false }
    }

    /// Returns a playfield like that of [`of_bytes`](Self::of_bytes), but whose cells keep all 64
    /// bits of what is put in them.
    pub fn of_words(rows: &[&[u8]]) -> Self {
        Self { is_wide: true, ..Self::of_bytes(rows) }
    }

    /// `g` gives 0 outside the playfield.
    #[inline]
    pub fn get(&self, x: i64, y: i64) -> i64 {
        indexes(x, y).map_or(0, |(x, y)| self.cells[y][x])
    }

    /// `p` does nothing outside the playfield. Gives whether a cell has changed.
    #[inline]
    pub fn put(&mut self, x: i64, y: i64, value: i64) -> bool {
        let value = if self.is_wide { value } else { (value as i8).into() };
        let Some((x, y)) = indexes(x, y) else { return false };
        let old_value = std::mem::replace(&mut self.cells[y][x], value);
        old_value != value
    }
}

/// Converts coordinates to a column and a row, if they are within the playfield.
#[inline]
fn indexes(x: i64, y: i64) -> Option<(usize, usize)> {
    let within = |coordinate, size| usize::try_from(coordinate).ok().filter(|&index| index < size);
    within(x, WIDTH).zip(within(y, HEIGHT))
}

/// Whether a `map` of the playfield marks this cell with a `#`, as one that may still be executed.
#[inline]
pub fn is_code(map: &[&[u8]], x: i64, y: i64) -> bool {
    indexes(x, y).and_then(|(x, y)| map.get(y)?.get(x)) == Some(&b'#')
}

/// `!`
#[inline]
pub fn not(value: i64) -> i64 {
    match value {
        0 => 1,
        _ => 0,
    }
}

/// `` ` ``
#[inline]
pub fn greater(left: i64, right: i64) -> i64 {
    (left > right).into()
}

/// `/` asks the user for the result if the divisor is zero.
#[inline]
pub fn divide(io: &mut Io, left: i64, right: i64) -> Flow<i64> {
    if right == 0 { ask(io, left, '/') } else { Ok(left.wrapping_div(right)) }
}

/// `%` asks the user for the result if the divisor is zero.
#[inline]
pub fn remainder(io: &mut Io, left: i64, right: i64) -> Flow<i64> {
    if right == 0 { ask(io, left, '%') } else { Ok(left.wrapping_rem(right)) }
}

/// Asks the user for the result of a division by zero. If the answer is not a number, the result is
/// `left`.
#[cold]
fn ask(io: &mut Io, left: i64, operator: char) -> Flow<i64> {
    io.display(&format_args!("What do you want {left}{operator}0 to be? "))?;
    Ok(scan(io)?.unwrap_or(left))
}

/// `.` writes a number and a space.
pub fn write_number(io: &mut Io, value: i64) -> Flow {
    io.display(&format_args!("{value} "))
}

/// `,` writes a value's lowest byte.
#[inline]
pub fn write_character(io: &mut Io, value: i64) -> Flow {
    io.write(value as u8)
}

/// `&` gives -1 if no number comes next.
pub fn read_number(io: &mut Io) -> Flow<i64> {
    Ok(scan(io)?.unwrap_or(-1))
}

/// `~` gives a signed byte, or -1 at the end of the input.
pub fn read_character(io: &mut Io) -> Flow<i64> {
    Ok(io.read()?.map_or(-1, |byte| byte.cast_signed().into()))
}

/// Reads a number as C's `scanf("%ld")` does, so one that does not fit an `i64` becomes the nearest
/// that does.
fn scan(io: &mut Io) -> Flow<Option<i64>> {
    io.read_while(|byte| matches!(byte, b'\t'..=b'\r' | b' '))?;
    let has_sign = matches!(io.peek(0)?, Some(b'+' | b'-'));
    let sign = if has_sign && io.read()? == Some(b'-') { -1 } else { 1 };
    let digits = io.read_while(|byte| byte.is_ascii_digit())?;
    let digits = digits.into_iter().map(|digit| sign * i64::from(digit - b'0'));
    Ok(digits.reduce(|number, digit| number.saturating_mul(10).saturating_add(digit)))
}
