//! An array as a slice of words, borrowed for as long as a loop runs in words.
//!
//! The loop then keeps the slice's address and length in registers, and does not ask at each store
//! whether the array is shared. For anything outside the slice it hands over to the exact version.
//!
//! An index comes in two parts, a `base` and a small literal `offset`, as in `a[i + 1]`. Their sum
//! is not checked for overflow. If it wraps, it lands near an end of the words, where no slice is.

use super::Array;

/// No slice starts further from 0 than this.
const FURTHEST: u64 = 1 << 62;

/// A loop that hands over loses about as much time as copying this many cells takes.
const CELLS_PER_HANDOVER: usize = 64;

pub struct Words<Cells> {
    shift: i64,
    cells: Cells,
    /// Whether every entry outside the slice is 0.
    is_whole: bool,
}

/// The time that loops have lost to arrays that were shared, in cells that could have been copied.
#[derive(Default)]
pub struct Credit(usize);

#[doc(hidden)]
impl Array {
    /// For a loop that only loads.
    #[inline(always)]
    pub fn words(&self) -> Words<&[i64]> {
        let (shift, cells) = (self.0.main.shift, self.0.main.cells());
        let is_near = shift.unsigned_abs() <= FURTHEST;
        Words {
            shift,
            cells: if is_near { cells } else { &[] },
            is_whole: is_near && self.0.is_in_one_window(),
        }
    }

    /// For a loop that may store. Shared cells would have to be copied first, which is a waste if it
    /// never does. So it gets no slice of them until handing over has cost as much as the copy.
    #[inline(always)]
    pub fn words_mut(&mut self, credit: &mut Credit) -> Words<&mut [i64]> {
        if self.0.main.is_shared() {
            seldom!(self.unshare_on(credit));
        }
        let Words { shift, cells, is_whole } = self.words();
        let length = cells.len();
        let cells = self.0.main.unshared_cells().get_mut(..length).unwrap_or_default();
        Words { shift, is_whole: is_whole && cells.len() == length, cells }
    }

    #[cold]
    #[inline(never)]
    fn unshare_on(&mut self, Credit(credit): &mut Credit) {
        *credit += CELLS_PER_HANDOVER;
        if let Some(left) = credit.checked_sub(self.0.main.cells().len()) {
            *credit = left;
            self.0.main.cells_mut();
        }
    }
}

impl<Cells: AsRef<[i64]>> Words<Cells> {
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

    /// The entry at `offset`, or with a `side` of 1 the next one, if the slice has both. The check is
    /// the same for either side, so LLVM makes it once.
    #[inline(always)]
    pub fn cell_of_pair(&mut self, base: i64, offset: i64, side: usize) -> Option<&mut i64> {
        let (place, pairs) = (self.place(base, offset), self.cells.len().checked_sub(1)?);
        self.cells[side..][..pairs].get_mut(place)
    }
}
