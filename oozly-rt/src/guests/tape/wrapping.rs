//! Tapes whose cells are unsigned integers that wrap round, as in Brainfuck.

use super::layout::Layout;
use super::{Cell, Tape, WINDOW};
use crate::Flow;
use crate::guests::Io;

/// `u8`, `u16` or `u32`.
pub trait Wrapping: Cell + Copy + Into<i64> {
    /// `value` modulo the size of the type.
    fn wrap(value: i64) -> Self;
}

macro_rules! wrapping {
    ($($Type:ty)*) => {$(
        impl Cell for $Type {
            type Window = [Self; WINDOW];

            #[inline]
            fn low_byte(&self) -> u8 {
                self.to_le_bytes()[0]
            }

            #[inline]
            fn blank_window() -> Self::Window {
                [0; WINDOW]
            }
        }

        impl Wrapping for $Type {
            #[inline]
            fn wrap(value: i64) -> Self {
                value as Self
            }
        }
    )*};
}

wrapping!(u8 u16 u32);

impl<C: Wrapping, L: Layout<C>> Tape<C, L> {
    /// Replaces a cell.
    #[inline]
    pub fn set(&mut self, cell: isize, value: i64) {
        *self.cell(cell) = C::wrap(value);
    }

    /// A run of `+`, or with a negative `amount`, of `-`.
    #[inline]
    pub fn add(&mut self, cell: isize, amount: i64) {
        let cell = self.cell(cell);
        *cell = C::wrap(amount.wrapping_add((*cell).into()));
    }

    /// A move loop, such as `[->+<]`: adds one cell to another, and clears it.
    #[inline]
    pub fn move_to(&mut self, from: isize, to: isize) {
        self.add(to, self[from].into());
        self.clear(from);
    }

    /// A multiply loop, such as `[->++>---<<]`: adds a multiple of one cell to each of some others,
    /// and clears it. A target is a cell and its factor.
    #[inline]
    pub fn multiply<const COUNT: usize>(&mut self, from: isize, targets: [(isize, i64); COUNT]) {
        let count: i64 = self[from].into();
        for (cell, factor) in targets {
            self.add(cell, count.wrapping_mul(factor));
        }
        self.clear(from);
    }

    /// A loop around a multiply loop: adds to `cell` the product of two others and a `factor`.
    #[inline]
    pub fn add_product(&mut self, cell: isize, [left, right]: [isize; 2], factor: i64) {
        self.add(cell, factor.wrapping_mul(self[left].into()).wrapping_mul(self[right].into()));
    }

    /// `,` gives 0 at the end of the input.
    #[inline]
    pub fn read(&mut self, io: &mut Io, cell: isize) -> Flow {
        self.read_or(io, cell, 0)
    }

    /// `,` in a dialect where the end of the input gives `at_end`.
    #[inline]
    pub fn read_or(&mut self, io: &mut Io, cell: isize, at_end: i64) -> Flow {
        self.set(cell, io.read()?.map_or(at_end, i64::from));
        Ok(())
    }

    /// `,` in a dialect where the end of the input leaves the cell as it is.
    #[inline]
    pub fn read_or_keep(&mut self, io: &mut Io, cell: isize) -> Flow {
        self.read_or(io, cell, self[cell].into())
    }
}
