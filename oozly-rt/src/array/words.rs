//! An array's window as a slice of words, borrowed for as long as a loop runs in words.
//!
//! The loop then keeps the slice's address and length in registers, and does not ask at each store
//! whether the array is shared. For anything outside the slice it hands over to the exact version.
//!
//! An index comes in two parts, a `base` and a small literal `offset`, as in `a[i + 1]`. Their sum
//! is not checked for overflow. If it wraps, it lands near an end of the words, where no slice is.

use triomphe::Arc;

use super::Array;
use super::cells::Cells;

/// A loop that hands over loses about as much time as copying this many cells takes.
const CELLS_PER_HANDOVER: usize = 64;

pub struct Words<Slice> {
    shift: i64,
    cells: Slice,
    /// Whether every entry outside the slice is 0.
    is_whole: bool,
}

/// The time that loops have lost to arrays that were shared, in cells that could have been copied.
#[derive(Default)]
pub struct Credit(usize);

#[doc(hidden)]
impl Array {
    /// Whether every entry outside the window is 0. If not, a loop had better use [`Self::paged`].
    #[inline(always)]
    pub fn is_in_window(&self) -> bool {
        self.0.as_ref().is_none_or(|cells| cells.is_in_window())
    }

    /// For a loop that only loads.
    #[inline(always)]
    pub fn words(&self) -> Words<&[i64]> {
        let window = self.0.as_ref().map(|cells| &cells.layout.window);
        let (shift, cells) = window.map_or((0, &[][..]), |window| (window.shift, &window.cells));
        Words { shift, cells, is_whole: self.is_in_window() }
    }

    /// For a loop that may store.
    #[inline(always)]
    pub fn words_mut(&mut self, credit: &mut Credit) -> Words<&mut [i64]> {
        let is_whole = self.is_untouched();
        let Some(cells) = self.unshared_on(credit) else {
            return Words { shift: 0, cells: &mut [], is_whole };
        };
        let (is_whole, window) = (cells.is_in_window(), &mut cells.layout.window);
        Words { shift: window.shift, cells: &mut window.cells, is_whole }
    }

    /// Shared cells would have to be copied first, which is a waste if the loop never stores. So it
    /// gets none of them until handing over has cost as much as the copy.
    #[inline(always)]
    pub(super) fn unshared_on(&mut self, credit: &mut Credit) -> Option<&mut Cells> {
        #[cold]
        #[inline(never)]
        fn save_up(array: &mut Array, Credit(credit): &mut Credit) {
            *credit += CELLS_PER_HANDOVER;
            let size = array.0.as_ref().map_or(0, |cells| cells.layout.size());
            if let Some(left) = credit.checked_sub(size) {
                *credit = left;
                array.cells_mut();
            }
        }
        if !self.0.as_ref()?.is_unique() {
            seldom!(save_up(self, credit));
        }
        Arc::get_mut(self.0.as_mut()?)
    }
}

impl<Slice: AsRef<[i64]>> Words<Slice> {
    /// The entry, if that takes no call.
    #[inline(always)]
    pub fn get(&self, base: i64, offset: i64) -> Option<i64> {
        match self.cells.as_ref().get(self.place(base, offset)) {
            Some(&word) => Some(word),
            None => seldom!(self.is_whole.then_some(0)),
        }
    }

    /// Past the end of the slice, for any index that it does not have.
    #[inline(always)]
    fn place(&self, base: i64, offset: i64) -> usize {
        let place = base.wrapping_add(self.shift).wrapping_add(offset);
        usize::try_from(place.cast_unsigned()).unwrap_or(usize::MAX)
    }
}

impl Words<&mut [i64]> {
    /// The entry, if the slice has it.
    #[inline(always)]
    pub fn cell(&mut self, base: i64, offset: i64) -> Option<&mut i64> {
        self.cells.get_mut(self.place(base, offset))
    }

    /// The entry at `offset`, or with a `side` of 1 the next one, if the slice has both. The check
    /// is the same for either side, so LLVM makes it once.
    #[inline(always)]
    pub fn cell_of_pair(&mut self, base: i64, offset: i64, side: usize) -> Option<&mut i64> {
        let (place, pairs) = (self.place(base, offset), self.cells.len().checked_sub(1)?);
        self.cells[side..][..pairs].get_mut(place)
    }
}
