//! An array's window as a slice of words, borrowed for as long as a [loop in words](crate::tuned)
//! runs.
//!
//! The loop then keeps the slice's address and length in registers, and does not ask at each store
//! whether the array is shared. When a method here returns `None`, the loop hands over to the exact
//! version, which can reach any entry.
//!
//! An index comes as a `base` and a small literal `offset`, so `a[i + 1]` is `get(i, 1)`. Their sum
//! is not checked for overflow. If it wraps round, it lands close to `i64::MIN` or `i64::MAX`, and
//! no window is ever there.

use triomphe::Arc;

use super::Array;
use super::cells::Cells;

/// Handing over once takes about as long as copying this many cells.
const CELLS_PER_HANDOVER: usize = 64;

/// A borrowed window. `Slice` is `&[i64]` if the loop only loads, and `&mut [i64]` if it may store.
pub struct Words<Slice> {
    /// What to add to an index to get its position in `cells`, which is minus the index of the
    /// first cell.
    shift: i64,
    cells: Slice,
    /// Whether every entry outside the slice is 0.
    is_zero_outside: bool,
}

/// The time that a run's loops have lost to shared arrays, measured in cells that could have been
/// copied in that time.
///
/// A loop that may store cannot borrow cells that another array shares. Copying them at once would
/// be a waste if the loop then never stores. So the loop gets no cells, and hands over, and each
/// time the credit grows. Once it is as large as the array, it is spent on the copy.
#[derive(Default)]
pub struct Credit(usize);

#[doc(hidden)]
impl Array {
    /// Whether nothing is stored outside the window. If something is, a loop should borrow the
    /// array with [`Self::paged`] and not with [`Self::words`].
    #[inline(always)]
    pub fn is_in_window(&self) -> bool {
        self.0.as_ref().is_none_or(|cells| cells.is_all_in_window())
    }

    /// Borrows the window, for a loop that only loads.
    #[inline(always)]
    pub fn words(&self) -> Words<&[i64]> {
        let (shift, cells) = match self.0.as_ref().map(|cells| &cells.layout.window) {
            Some(window) => (window.shift, &window.cells[..]),
            None => (0, &[][..]),
        };
        Words { shift, cells, is_zero_outside: self.is_in_window() }
    }

    /// Borrows the window, for a loop that may store. If another array shares it, the loop may get
    /// an empty slice; see `Credit`.
    #[inline(always)]
    pub fn words_mut(&mut self, credit: &mut Credit) -> Words<&mut [i64]> {
        let is_untouched = self.is_untouched();
        let Some(cells) = self.cells_for_loop(credit) else {
            return Words { shift: 0, cells: &mut [], is_zero_outside: is_untouched };
        };
        let is_zero_outside = cells.is_all_in_window();
        let window = &mut cells.layout.window;
        Words { shift: window.shift, cells: &mut window.cells, is_zero_outside }
    }

    /// Returns the cells for a loop to write to. Returns `None` if the array has none, or if they
    /// are shared and the [`Credit`] does not yet pay for a copy.
    #[inline(always)]
    pub(super) fn cells_for_loop(&mut self, credit: &mut Credit) -> Option<&mut Cells> {
        #[cold]
        #[inline(never)]
        fn copy_if_worth_it(array: &mut Array, Credit(credit): &mut Credit) {
            *credit += CELLS_PER_HANDOVER;
            let size = array.0.as_ref().map_or(0, |cells| cells.layout.size());
            if let Some(left) = credit.checked_sub(size) {
                *credit = left;
                // Asking for the cells makes the copy.
                array.cells_mut();
            }
        }
        if !self.0.as_ref()?.is_unique() {
            seldom!(copy_if_worth_it(self, credit));
        }
        Arc::get_mut(self.0.as_mut()?)
    }
}

impl<Slice: AsRef<[i64]>> Words<Slice> {
    /// Returns the entry at `base + offset`, if it is in the slice or is known to be 0.
    #[inline(always)]
    pub fn get(&self, base: i64, offset: i64) -> Option<i64> {
        match self.cells.as_ref().get(self.position(base, offset)) {
            Some(&word) => Some(word),
            None => seldom!(self.is_zero_outside.then_some(0)),
        }
    }

    /// Returns the position in the slice of the index `base + offset`. An index below the slice
    /// wraps round to a huge position, so one bounds check serves both ends.
    #[inline(always)]
    fn position(&self, base: i64, offset: i64) -> usize {
        let position = base.wrapping_add(self.shift).wrapping_add(offset);
        usize::try_from(position.cast_unsigned()).unwrap_or(usize::MAX)
    }
}

impl Words<&mut [i64]> {
    /// Returns the cell of the entry at `base + offset`, if it is in the slice.
    #[inline(always)]
    pub fn cell(&mut self, base: i64, offset: i64) -> Option<&mut i64> {
        self.cells.get_mut(self.position(base, offset))
    }

    /// Returns one of two neighbouring cells, if both are in the slice: the one at `base + offset`
    /// for a `side` of 0, and the next for a `side` of 1. The bounds check is the same for either
    /// side, so where a loop uses both, LLVM checks only once.
    #[inline(always)]
    pub fn cell_of_pair(&mut self, base: i64, offset: i64, side: usize) -> Option<&mut i64> {
        let position = self.position(base, offset);
        let pair_count = self.cells.len().checked_sub(1)?;
        self.cells[side..][..pair_count].get_mut(position)
    }
}
