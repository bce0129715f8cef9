//! The tape of Brainfuck, Spoon, You are Reading the Name of this Esolang and SNUSP.
//!
//! A tape is an endless row of cells, with a *head* that moves along it. Methods name a cell by its
//! distance from the head, so 0 is the cell under the head and -1 is the one to its left.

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

/// A cell that is no further than this from the head can be reached with no bounds check.
pub const REACH: isize = 1 << 12;

/// How many positions the head can have within the usual window, before that has to slide.
const PLACES: usize = 1 << 16;
/// How many cells the usual window has: one for each position of the head, and [`REACH`] more on
/// either side.
const WINDOW: usize = PLACES + 2 * REACH as usize;

/// What a [`Tape`] can hold: a [`Wrapping`] integer, or an [`Int`](crate::Int) that is never
/// negative.
pub trait Cell: Clone + Default + PartialEq + Display {
    /// How a window of these cells is held. It is the array itself if a stack has room for that,
    /// because behind a pointer LLVM has to assume that a store to a cell may change the head.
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
    /// The cells that [`Self::visit`] has brought the head over, counted from where the head
    /// started.
    visited: RangeInclusive<isize>,
    kind: PhantomData<C>,
}

/// A [`Tape`] for a head that may walk over millions of cells. It is as fast as the usual tape only
/// within the function that owns it. In one that borrows it, LLVM has to assume that a store to a
/// cell may change the head.
#[doc(hidden)]
pub type WideTape<C> = Tape<C, Windowed<C, Wide<C>>>;

/// A [`Tape`] for a head that takes long strides. A move costs the same however far it goes, but
/// each access to a cell needs a bounds check.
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
    /// Returns a blank tape with any layout. [`new`](Tape::new) has only the usual layout, so that
    /// its callers need not name one.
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

    /// A series of `count` `.`s, which writes one cell that many times.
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
    for _ in 0..count {
        io.write(byte)?;
    }
    Ok(())
}
