//! The tape of Brainfuck, Spoon, You are Reading the Name of this Esolang and SNUSP.
//!
//! A cell is named by its distance from the head.

#[doc(hidden)]
pub mod code;
mod division;
mod layout;
mod natural;
mod row;
mod scan;
mod wrapping;

use std::borrow::BorrowMut;
use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::{Index, RangeInclusive};

use super::Io;
use crate::Flow;
#[doc(hidden)]
pub use division::{Division, MARGIN as DIVISOR_MARGIN};
use layout::{Layout, Narrow, Wide, Windowed};
use row::Row;
pub use wrapping::Wrapping;

/// A cell that is no further than this from the head is named at no cost. Others need a check.
pub const REACH: isize = 1 << 12;

/// The places that the head can have within the window.
const PLACES: usize = 1 << 16;
const WINDOW: usize = PLACES + 2 * REACH as usize;

/// What a [`Tape`] can hold: a [`Wrapping`] integer, or an [`Int`](crate::Int) that is never
/// negative.
pub trait Cell: Clone + Default + PartialEq + Display {
    /// The array itself wherever a stack has room for it. Behind a pointer, LLVM has to assume that
    /// a store to a cell may change the head.
    #[doc(hidden)]
    type Window: BorrowMut<[Self; WINDOW]>;

    /// The cell modulo 256.
    fn low_byte(&self) -> u8;

    #[doc(hidden)]
    fn blank_window() -> Self::Window;
}

/// Cells without end in both directions, all 0 at first, and a head. `tape[2]` is the second cell
/// to the right of the head.
pub struct Tape<C: Cell, L = Windowed<C, Narrow<C>>> {
    cells: L,
    /// Counted from where the head started.
    visited: RangeInclusive<isize>,
    kind: PhantomData<C>,
}

/// A [`Tape`] for a head that may walk over millions of cells. It is as fast only within one
/// function: in any that borrows it, LLVM has to assume that a store to a cell may change the head.
#[doc(hidden)]
pub type WideTape<C> = Tape<C, Windowed<C, Wide<C>>>;

/// A [`Tape`] for a head that takes long strides. Distance is free, and each cell costs a check.
#[doc(hidden)]
pub type FarTape<C> = Tape<C, Row<C>>;

impl<C: Cell> Tape<C> {
    /// A blank tape.
    #[inline]
    pub fn new() -> Self {
        Self::blank()
    }
}

impl<C: Cell, L: Layout<C>> Tape<C, L> {
    /// As [`new`](Tape::new), which has one layout so that its callers need not name it.
    #[doc(hidden)]
    #[inline]
    pub fn blank() -> Self {
        Self { cells: L::blank(), visited: 0..=0, kind: PhantomData }
    }

    /// Moves the head: to the right, if `distance` is positive.
    #[inline]
    pub fn shift(&mut self, distance: isize) {
        self.cells.shift(distance);
    }

    /// Like [`shift`](Self::shift), and notes where the head has been, for [`dump`](Self::dump).
    #[inline]
    pub fn visit(&mut self, distance: isize) {
        self.shift(distance);
        let head = self.cells.position();
        self.visited = head.min(*self.visited.start())..=head.max(*self.visited.end());
    }

    /// A clear loop, such as `[-]`.
    #[inline]
    pub fn clear(&mut self, cell: isize) {
        *self.cell(cell) = C::default();
    }

    /// `.` writes a cell, modulo 256.
    #[inline]
    pub fn write(&self, io: &mut Io, cell: isize) -> Flow {
        io.write(self[cell].low_byte())
    }

    /// A run of `.`
    #[inline]
    pub fn write_times(&self, io: &mut Io, cell: isize, count: usize) -> Flow {
        repeat(io, self[cell].low_byte(), count)
    }

    /// Prints each cell that the head has [visited](Self::visit), in decimal, on one line.
    pub fn dump(&self, io: &mut Io) -> Flow {
        let head = self.cells.position();
        let cells: Vec<_> = self.visited.clone().map(|at| self[at - head].to_string()).collect();
        io.display(&(cells.join(" ") + "\n"))
    }

    #[inline]
    pub(super) fn cell(&mut self, cell: isize) -> &mut C {
        self.cells.get_mut(cell)
    }
}

impl<C: Cell> Default for Tape<C> {
    fn default() -> Self {
        Self::new()
    }
}

impl<C: Cell, L: Layout<C>> Index<isize> for Tape<C, L> {
    type Output = C;

    #[inline]
    fn index(&self, cell: isize) -> &C {
        self.cells.get(cell)
    }
}

#[inline(never)]
fn repeat(io: &mut Io, byte: u8, count: usize) -> Flow {
    (0..count).try_for_each(|_| io.write(byte))
}
