//! An endless row of cells, stored in one vector that grows in both directions.

use std::ops::Range;

use super::Cell;

/// Up to this many bytes, a row doubles whenever it is too short. A longer one grows only for cells
/// that are not 0, so a head that walks on for ever and leaves nothing behind needs no more memory.
const MAX_DOUBLED_BYTES: usize = 1 << 26;

/// When a row grows, its cells are moved in blocks of this many. A block of zeros is not copied, so
/// that the system need not provide memory for it.
const BLOCK: usize = 1 << 12;

/// A row of cells, each named by its distance from an *origin* that can move. A cell that is not
/// stored is 0.
#[derive(Default)]
pub struct Row<C> {
    cells: Vec<C>,
    /// The index in `cells` of the origin, which may be beyond either end of them.
    origin: isize,
    /// The index in `cells` of the cell where the origin started.
    first_origin: isize,
    /// A 0 to refer to, for a cell that is not stored.
    blank: C,
}

impl<C: Cell> Row<C> {
    #[inline]
    pub(super) fn get(&self, cell: isize) -> &C {
        self.cells.get(self.index(cell)).unwrap_or(&self.blank)
    }

    #[inline]
    pub(super) fn get_mut(&mut self, cell: isize) -> &mut C {
        let index = self.index(cell);
        if index < self.cells.len() { &mut self.cells[index] } else { self.grow_to(cell) }
    }

    /// Returns the `wanted` cells, and first grows the row if it does not have them all.
    pub(super) fn slice_mut(&mut self, wanted: Range<isize>) -> &mut [C] {
        if self.index(wanted.start).max(self.index(wanted.end - 1)) >= self.cells.len() {
            self.grow(wanted.clone());
        }
        let indexes = self.index(wanted.start)..self.index(wanted.end);
        &mut self.cells[indexes]
    }

    #[inline]
    pub(super) fn move_origin(&mut self, distance: isize) {
        self.origin = self.origin.wrapping_add(distance);
    }

    /// How far the origin has moved in all.
    #[inline]
    pub(super) fn travelled(&self) -> isize {
        self.origin - self.first_origin
    }

    /// The stored cells, and the origin's index among them.
    #[inline]
    pub(super) fn stored(&self) -> (&[C], usize) {
        (&self.cells, self.index(0))
    }

    /// Returns the index in `cells` of `cell`. One to the left of the stored cells wraps round to a
    /// huge index, so one bounds check serves both ends.
    #[inline]
    fn index(&self, cell: isize) -> usize {
        self.origin.wrapping_add(cell).cast_unsigned()
    }

    #[cold]
    #[inline(never)]
    fn grow_to(&mut self, cell: isize) -> &mut C {
        &mut self.slice_mut(cell..cell + 1)[0]
    }

    /// Moves to a new vector, which has in its middle the `wanted` cells and every block that is
    /// not all zeros.
    fn grow(&mut self, wanted: Range<isize>) {
        let doubled = (2 * self.cells.len()).min(MAX_DOUBLED_BYTES / size_of::<C>());
        let blank = vec![C::default(); BLOCK];
        let blocks = self.cells.chunks_mut(BLOCK).zip((0_isize..).step_by(BLOCK));
        let used: Vec<_> = blocks.filter(|(cells, _)| **cells != *blank).collect();
        let mut start = self.origin + wanted.start;
        let mut end = self.origin + wanted.end;
        for &(_, index) in &used {
            start = start.min(index);
            end = end.max(index + BLOCK.cast_signed());
        }
        let needed = start.abs_diff(end);
        let length = (2 * needed).max(doubled).next_multiple_of(BLOCK);
        let displacement = ((length - needed) / 2).cast_signed() - start;
        let mut cells = vec![C::default(); length];
        for (block, index) in used {
            let new_index = (index + displacement).cast_unsigned();
            cells[new_index..][..BLOCK].swap_with_slice(block);
        }
        self.cells = cells;
        self.origin += displacement;
        self.first_origin += displacement;
    }
}
