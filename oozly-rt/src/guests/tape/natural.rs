//! Tapes of cells that have no upper bound, and halt the program if they would go below zero.

use std::mem;

use super::layout::Layout;
use super::{Cell, Tape, WINDOW};
use crate::guests::Io;
use crate::{Flow, Int, Integer, Stop};

impl Cell for Int {
    type Window = Box<[Self; WINDOW]>;

    #[inline]
    fn low_byte(&self) -> u8 {
        Self::low_byte(self)
    }

    fn blank_window() -> Self::Window {
        vec![Self::ZERO; WINDOW].try_into().expect("the vector has the array's length")
    }
}

impl<L: Layout<Int>> Tape<Int, L> {
    /// Replaces a cell.
    #[inline]
    pub fn set(&mut self, cell: isize, value: i64) {
        *self.cell(cell) = Int::new(value);
    }

    /// A run of increments.
    #[inline]
    pub fn add(&mut self, cell: isize, amount: i64) {
        *self.cell(cell) += amount;
    }

    /// A run of decrements, which halts the program if the cell is too small.
    #[inline]
    pub fn subtract(&mut self, cell: isize, amount: i64) -> Flow {
        self.change(cell, -amount)
    }

    /// A move loop: adds one cell to another, and clears it.
    #[inline]
    pub fn move_to(&mut self, from: isize, to: isize) {
        let count = mem::take(self.cell(from));
        *self.cell(to) += count;
    }

    /// A multiply loop: adds a multiple of one cell to each of some others, and clears it. A
    /// negative factor may halt the program.
    #[inline]
    pub fn multiply<const COUNT: usize>(
        &mut self,
        from: isize,
        targets: [(isize, i64); COUNT],
    ) -> Flow {
        let count = mem::take(self.cell(from));
        for (cell, factor) in targets {
            self.change(cell, &count * factor)?;
        }
        Ok(())
    }

    /// Adds `factor` times the cell `from` to `cell`. This is one target of a multiply loop, so it
    /// does not clear `from`.
    #[doc(hidden)]
    #[inline]
    pub fn add_multiple(&mut self, cell: isize, from: isize, factor: i64) -> Flow {
        self.change(cell, &self[from] * factor)
    }

    /// A scan loop: moves the head by `stride` until it is on a 0.
    #[inline]
    pub fn scan(&mut self, stride: isize) {
        self.scan_at(0, stride);
    }

    /// A scan loop that looks at `cell`, and not at the one under the head.
    #[doc(hidden)]
    #[inline]
    pub fn scan_at(&mut self, cell: isize, stride: isize) {
        while self[cell] != 0 {
            self.shift(stride);
        }
    }

    /// Reads a byte, or 0 at the end of the input.
    #[inline]
    pub fn read(&mut self, io: &mut Io, cell: isize) -> Flow {
        self.set(cell, io.read()?.map_or(0, i64::from));
        Ok(())
    }

    /// Adds `amount` to a cell, and halts the program if that takes it below zero.
    #[inline]
    fn change(&mut self, cell: isize, amount: impl Integer) -> Flow {
        let cell = self.cell(cell);
        *cell += amount;
        if cell.is_below(0) { Err(Stop::halt()) } else { Ok(()) }
    }
}
