//! Arrays that are plain vectors wherever their stores are dense, and a map everywhere else.

mod cells;
mod clusters;
mod convert;
mod indexes;
mod mixed;
mod rest;
mod trail;
mod window;
mod words;

use std::fmt;

use crate::int::{Detour, words};
use crate::{Condition, Int, Integer};
pub(crate) use cells::Cells;
pub use indexes::Indexes;
pub(crate) use words::Credit;

/// The type `a`: an [`Int`] at every integer index, 0 until something else is stored.
///
/// Arrays are values. A clone shares its cells with the original until either is written to.
///
/// ```
/// use oozly_rt::Array;
///
/// let mut array = Array::default();
/// array.set(-1_000_000_000_000, 7);
/// assert_eq!(array.get(-1_000_000_000_000), 7);
/// assert_eq!(array.get(3), 0);
/// ```
///
/// It is made from an iterator, a slice, a `Vec` or a string, which it holds from index 0 on:
///
/// ```
/// use oozly_rt::Array;
///
/// let squares: Array = (0..5_u32).map(|n| n * n).collect();
/// assert_eq!(squares, Array::from(vec![0, 1, 4, 9, 16]));
/// assert_eq!(squares.to_vec(2..=4), Ok(vec![4, 9, 16]));
/// ```
#[derive(Clone, Default)]
pub struct Array(pub(crate) Cells);

impl Array {
    /// `array[index]`
    #[inline(always)]
    pub fn get(&self, index: impl Integer) -> Int {
        #[cold]
        #[inline(never)]
        fn slowly(cells: &Cells, index: impl Integer) -> Detour {
            Detour::new(cells.load(&index.into_int()))
        }
        match index.word().and_then(|index| self.0.main.get(index)) {
            Some(word) => Int::new(word),
            None => seldom!(slowly(&self.0, index.rebuilt_for_call())).rejoin(),
        }
    }

    /// `array[index] := value`
    #[inline(always)]
    pub fn set(&mut self, index: impl Integer, value: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slowly(cells: &mut Cells, index: impl Integer, value: impl Integer) {
            match words(&index, &value) {
                Some((index, value)) => cells.store_word(index, value),
                None => cells.store(index.into_int(), value.into_int()),
            }
        }
        if let Some((index, value)) = words(&index, &value)
            && let Some(cell) = self.0.main.unshared_cell(index)
        {
            *cell = value;
        } else {
            seldom!(slowly(&mut self.0, index.rebuilt_for_call(), value.rebuilt_for_call()));
        }
    }

    /// `array[index] := array[index] + amount`
    #[inline(always)]
    pub fn add_at(&mut self, index: impl Integer, amount: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slowly(cells: &mut Cells, index: impl Integer, amount: impl Integer) {
            cells.add_at(Int::of(index), Int::of(amount));
        }
        if let Some((index, amount)) = words(&index, &amount)
            && let Some(cell) = self.0.main.unshared_cell(index)
            && let Some(sum) = cell.checked_add(amount)
        {
            *cell = sum;
        } else {
            seldom!(slowly(&mut self.0, index.rebuilt_for_call(), amount.rebuilt_for_call()));
        }
    }

    /// `array ? index`: go if the entry at `index` is `index` itself.
    ///
    /// On an empty array this is a test for zero.
    #[inline]
    pub fn holds_index(&self, index: impl Integer) -> Condition {
        #[cold]
        #[inline(never)]
        fn slowly(cells: &Cells, index: impl Integer) -> bool {
            cells.holds_index(&index.into_int())
        }
        Condition::go_if(match index.word() {
            Some(index) if self.0.is_untouched() => index == 0,
            Some(index) if let Some(entry) = self.0.main.get(index) => entry == index,
            _ => seldom!(slowly(&self.0, index.rebuilt_for_call())),
        })
    }

    /// Whether nothing has ever been stored in it, so that `array ? n` asks whether `n` is 0.
    #[doc(hidden)]
    #[inline]
    pub fn is_untouched(&self) -> bool {
        self.0.is_untouched()
    }

    /// `self != other`, answered at once if one is an unchanged copy of the other.
    #[doc(hidden)]
    pub fn differs_from(&self, other: &Self) -> bool {
        !self.0.shares_all_with(&other.0) && self != other
    }

    /// The index and value of each entry that is not 0, by rising index.
    pub fn entries(&self) -> impl Iterator<Item = (Int, Int)> {
        let mut entries = self.0.entries();
        entries.sort_unstable();
        entries.into_iter()
    }
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        self.entries().eq(other.entries())
    }
}

impl Eq for Array {}

impl fmt::Debug for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.entries()).finish()
    }
}
