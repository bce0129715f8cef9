//! The ways in which a tape can keep its cells.
//!
//! [`Windowed`] keeps the cells around the head in a *window*, an array of fixed length that slides
//! when the head comes to its edge. A [`Row`] is one vector that grows.

use std::borrow::{Borrow, BorrowMut};

use super::row::Row;
use super::{Cell, PLACES, REACH, Wrapping};

/// A way to keep the cells of a tape. Nothing outside the runtime can name this trait, so it may
/// change.
pub trait Layout<C> {
    fn blank() -> Self;
    fn get(&self, cell: isize) -> &C;
    fn get_mut(&mut self, cell: isize) -> &mut C;
    fn shift(&mut self, distance: isize);
    /// How far the head is from where it started.
    fn position(&self) -> isize;
    /// Returns cells that lie side by side in memory, and the head's index among them, which may be
    /// past either end.
    fn surroundings(&self) -> (&[C], usize);
}

/// An array of cells whose length the compiler knows.
pub trait Window<C> {
    /// How many positions the head can have in the window. The window has [`REACH`] more cells on
    /// either side of those.
    const PLACES: usize;

    fn blank() -> Self;
    fn cells(&self) -> &[C];
    fn cells_mut(&mut self) -> &mut [C];
}

/// A window with 65,536 positions, which is within the tape itself if a stack has room for it.
pub struct Narrow<C: Cell>(C::Window);

/// A window with 2²⁴ positions on the heap. The system provides memory only for the pages that are
/// touched.
pub struct Wide<C>(Box<[C; WIDE_WINDOW]>);

const WIDE_PLACES: usize = 1 << 24;
const WIDE_WINDOW: usize = WIDE_PLACES + 2 * REACH as usize;

impl<C: Cell> Window<C> for Narrow<C> {
    const PLACES: usize = PLACES;

    #[inline]
    fn blank() -> Self {
        Self(C::blank_window())
    }

    #[inline]
    fn cells(&self) -> &[C] {
        self.0.borrow()
    }

    #[inline]
    fn cells_mut(&mut self) -> &mut [C] {
        self.0.borrow_mut()
    }
}

impl<C: Wrapping> Window<C> for Wide<C> {
    const PLACES: usize = WIDE_PLACES;

    #[inline]
    fn blank() -> Self {
        let cells = vec![C::default(); WIDE_WINDOW].try_into().ok();
        Self(cells.expect("the vector has the array's length"))
    }

    #[inline]
    fn cells(&self) -> &[C] {
        &*self.0
    }

    #[inline]
    fn cells_mut(&mut self) -> &mut [C] {
        &mut *self.0
    }
}

/// The cells near the head are a [`Window`], so those within [`REACH`] need no bounds check. Only a
/// move asks whether the window has to follow, which means copying it out and in.
// With the window last, LLVM sees that a store to a cell cannot change the head.
#[repr(C)]
pub struct Windowed<C, W> {
    /// The head's position in the window, which is below the window's `PLACES`.
    head: usize,
    /// The rest of the tape, with its origin at the window's first cell. Its copy of the cells in
    /// the window is out of date.
    rest: Box<Row<C>>,
    window: W,
}

impl<C: Cell, W: Window<C>> Windowed<C, W> {
    const MIDDLE: usize = W::PLACES / 2;

    /// Returns the index in the window of `cell`, which is out of range if the window does not have
    /// it. The remainder changes nothing, but shows LLVM that a cell within [`REACH`] needs no
    /// check.
    #[inline]
    fn place(&self, cell: isize) -> usize {
        (self.head % W::PLACES).wrapping_add_signed(REACH + cell)
    }

    /// Returns how far the head is to the right of the window's middle.
    #[inline]
    fn off_middle(&self) -> isize {
        self.head.wrapping_sub(Self::MIDDLE).cast_signed()
    }
}

impl<C: Cell, W: Window<C>> Layout<C> for Windowed<C, W> {
    #[inline]
    fn blank() -> Self {
        Self { head: Self::MIDDLE, rest: Box::default(), window: W::blank() }
    }

    #[inline]
    fn get(&self, cell: isize) -> &C {
        let place = self.place(cell);
        self.window.cells().get(place).unwrap_or_else(|| self.rest.get(place.cast_signed()))
    }

    #[inline]
    fn get_mut(&mut self, cell: isize) -> &mut C {
        let place = self.place(cell);
        let near = self.window.cells_mut().get_mut(place);
        near.unwrap_or_else(|| self.rest.get_mut(place.cast_signed()))
    }

    #[inline]
    fn shift(&mut self, distance: isize) {
        self.head = self.head.wrapping_add_signed(distance);
        if self.head >= W::PLACES {
            let distance = self.off_middle();
            slide(self.window.cells_mut(), &mut self.rest, distance);
            self.head = Self::MIDDLE;
        }
    }

    #[inline]
    fn position(&self) -> isize {
        self.rest.travelled() + self.off_middle()
    }

    #[inline]
    fn surroundings(&self) -> (&[C], usize) {
        (self.window.cells(), self.place(0))
    }
}

/// Moves the window along the tape by `distance`: copies it out to the `rest`, and copies its new
/// cells in.
#[cold]
#[inline(never)]
fn slide<C: Cell>(window: &mut [C], rest: &mut Row<C>, distance: isize) {
    let under = 0..window.len().cast_signed();
    rest.slice_mut(under.clone()).clone_from_slice(window);
    rest.move_origin(distance);
    window.clone_from_slice(rest.slice_mut(under));
}

/// As a layout, a row has its origin at the head. A move is one addition, however far it goes, and
/// each access is checked.
impl<C: Cell> Layout<C> for Row<C> {
    #[inline]
    fn blank() -> Self {
        Self::default()
    }

    #[inline]
    fn get(&self, cell: isize) -> &C {
        Self::get(self, cell)
    }

    #[inline]
    fn get_mut(&mut self, cell: isize) -> &mut C {
        Self::get_mut(self, cell)
    }

    #[inline]
    fn shift(&mut self, distance: isize) {
        self.move_origin(distance);
    }

    #[inline]
    fn position(&self) -> isize {
        self.travelled()
    }

    #[inline]
    fn surroundings(&self) -> (&[C], usize) {
        self.stored()
    }
}
