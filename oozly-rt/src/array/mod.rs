//! Arrays that are a plain vector over their main cluster of stores, and hashed pages everywhere
//! else.

mod cells;
mod convert;
mod indexes;
mod layout;
mod paged;
mod pages;
mod window;
mod words;

use std::fmt;

use triomphe::Arc;

use crate::int::{Detour, words};
use crate::{Condition, Int, Integer};
use cells::Cells;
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
// Unlike the standard `Arc`, this one has no weak count, so the check for sharing that precedes
// every store is a plain load and not a locked instruction.
#[derive(Clone, Default)]
pub struct Array(Option<Arc<Cells>>);

impl Array {
    /// `array[index]`
    #[inline(always)]
    pub fn get(&self, index: impl Integer) -> Int {
        #[cold]
        #[inline(never)]
        fn slowly(array: &Array, index: impl Integer) -> Detour {
            Detour::new(array.anywhere(&index.into_int()))
        }
        match index.word().and_then(|index| self.in_window(index)) {
            Some(word) => Int::new(word),
            None => seldom!(slowly(self, index.rebuilt_for_call())).rejoin(),
        }
    }

    /// `array[index] := value`
    #[inline(always)]
    pub fn set(&mut self, index: impl Integer, value: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slowly(array: &mut Array, index: impl Integer, value: impl Integer) {
            array.cells_mut().store(Int::of(index), Int::of(value));
        }
        if let Some((index, value)) = words(&index, &value)
            && let Some(cell) = self.unshared_cell(index)
        {
            *cell = value;
        } else {
            seldom!(slowly(self, index.rebuilt_for_call(), value.rebuilt_for_call()));
        }
    }

    /// `array[index] := array[index] + amount`
    #[inline(always)]
    pub fn add_at(&mut self, index: impl Integer, amount: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slowly(array: &mut Array, index: impl Integer, amount: impl Integer) {
            array.cells_mut().add_at(Int::of(index), Int::of(amount));
        }
        if let Some((index, amount)) = words(&index, &amount)
            && let Some(cell) = self.unshared_cell(index)
            && let Some(sum) = cell.checked_add(amount)
        {
            *cell = sum;
        } else {
            seldom!(slowly(self, index.rebuilt_for_call(), amount.rebuilt_for_call()));
        }
    }

    /// `array ? index`: go if the entry at `index` is `index` itself.
    ///
    /// On an empty array this is a test for zero.
    #[inline]
    pub fn holds_index(&self, index: impl Integer) -> Condition {
        #[cold]
        #[inline(never)]
        fn slowly(array: &Array, index: impl Integer) -> bool {
            let index = index.into_int();
            array.anywhere(&index) == index
        }
        Condition::go_if(match index.word() {
            Some(index) if self.is_untouched() => index == 0,
            Some(index) if let Some(entry) = self.in_window(index) => entry == index,
            _ => seldom!(slowly(self, index.rebuilt_for_call())),
        })
    }

    /// Whether nothing has ever been stored in it, so that `array ? n` asks whether `n` is 0.
    #[doc(hidden)]
    #[inline]
    pub fn is_untouched(&self) -> bool {
        self.0.is_none()
    }

    /// `self != other`, answered at once if one is an unchanged copy of the other.
    #[doc(hidden)]
    pub fn differs_from(&self, other: &Self) -> bool {
        self.0.as_ref().map(Arc::heap_ptr) != other.0.as_ref().map(Arc::heap_ptr) && self != other
    }

    /// The window is the only place that inlined code on exact integers looks in.
    #[inline(always)]
    pub(crate) fn in_window(&self, index: i64) -> Option<i64> {
        self.0.as_ref()?.layout.window.get(index)
    }

    fn anywhere(&self, index: &Int) -> Int {
        self.0.as_ref().map_or(Int::ZERO, |cells| cells.load(index))
    }

    /// The cell for `index`, if it is in the window and no other array shares it.
    #[inline(always)]
    fn unshared_cell(&mut self, index: i64) -> Option<&mut i64> {
        Arc::get_mut(self.0.as_mut()?)?.layout.window.cell(index)
    }

    /// Shared cells are copied first.
    fn cells_mut(&mut self) -> &mut Cells {
        let cells = self.0.get_or_insert_with(Arc::default);
        let is_shared = !cells.is_unique();
        let cells = Arc::make_mut(cells);
        if is_shared {
            cells.layout.shed_zeros();
        }
        cells
    }

    /// The index and value of each entry that is not 0, by rising index.
    pub fn entries(&self) -> impl Iterator<Item = (Int, Int)> {
        let mut entries = self.0.as_ref().map(|cells| cells.entries()).unwrap_or_default();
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
