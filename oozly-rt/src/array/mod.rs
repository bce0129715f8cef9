//! The type `a`, which has an integer of any size at every integer index.
//!
//! Most programs store small numbers at indexes that are close together, and that has to be about
//! as quick as a `Vec<i64>`. But a program may also store at index 10¹², and that must not take
//! terabytes. These terms are used throughout the module:
//!
//! - An *entry* is the value at one index, as the program sees it.
//! - A *cell* is the word (`i64`) of memory that holds an entry. An entry that was never stored
//!   into needs no cell.
//! - A *page* is an aligned group of 64 neighbouring indexes: page 0 is the indexes 0 to 63.
//! - A *lone cell* is kept without the rest of its page. A *chunk* is a whole page or a lone cell.
//! - The *window* is one range of pages, whose cells lie side by side in a vector. It follows the
//!   largest cluster of stores.
//!
//! [`window`] is that vector, [`pages`] is a hash table for the cells outside it, and [`layout`]
//! decides between the two. [`cells`] adds a map for the entries that no cell can hold.
//! [`mod@words`] and [`paged`] let a hot loop of the tuned form borrow the cells directly.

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

use crate::int::{SlowResult, words};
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
/// An array can be made from an iterator, a slice, a `Vec` or a string, which it holds from index 0
/// on:
///
/// ```
/// use oozly_rt::Array;
///
/// let squares: Array = (0..5_u32).map(|n| n * n).collect();
/// assert_eq!(squares, Array::from(vec![0, 1, 4, 9, 16]));
/// assert_eq!(squares.to_vec(2..=4), Ok(vec![4, 9, 16]));
/// ```
// The field is `None` until the first store. Unlike the standard `Arc`, triomphe's has no weak
// count, so the check for sharing before every store is a plain load and not a locked instruction.
#[derive(Clone, Default)]
pub struct Array(Option<Arc<Cells>>);

impl Array {
    /// Returns the entry at `index`. This is the language's `array[index]`.
    #[inline(always)]
    pub fn get(&self, index: impl Integer) -> Int {
        #[cold]
        #[inline(never)]
        fn slow_path(array: &Array, index: impl Integer) -> SlowResult {
            SlowResult::new(array.get_anywhere(&index.into_int()))
        }
        match index.word().and_then(|index| self.get_in_window(index)) {
            Some(word) => Int::new(word),
            None => seldom!(slow_path(self, index.rebuilt_for_call())).into_int(),
        }
    }

    /// Stores `value` at `index`. This is the language's `array[index] := value`.
    #[inline(always)]
    pub fn set(&mut self, index: impl Integer, value: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slow_path(array: &mut Array, index: impl Integer, value: impl Integer) {
            array.cells_mut().store(Int::of(index), Int::of(value));
        }
        if let Some((index, value)) = words(&index, &value)
            && let Some(cell) = self.unshared_cell(index)
        {
            *cell = value;
        } else {
            seldom!(slow_path(self, index.rebuilt_for_call(), value.rebuilt_for_call()));
        }
    }

    /// Adds `amount` to the entry at `index`. This is the language's
    /// `array[index] := array[index] + amount`.
    #[inline(always)]
    pub fn add_at(&mut self, index: impl Integer, amount: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slow_path(array: &mut Array, index: impl Integer, amount: impl Integer) {
            array.cells_mut().add_at(Int::of(index), Int::of(amount));
        }
        if let Some((index, amount)) = words(&index, &amount)
            && let Some(cell) = self.unshared_cell(index)
            && let Some(sum) = cell.checked_add(amount)
        {
            *cell = sum;
        } else {
            seldom!(slow_path(self, index.rebuilt_for_call(), amount.rebuilt_for_call()));
        }
    }

    /// `array ? index`: go if the entry at `index` is `index` itself.
    ///
    /// On an empty array this is a test for zero.
    #[inline]
    pub fn holds_index(&self, index: impl Integer) -> Condition {
        #[cold]
        #[inline(never)]
        fn slow_path(array: &Array, index: impl Integer) -> bool {
            let index = index.into_int();
            array.get_anywhere(&index) == index
        }
        let holds = match index.word() {
            Some(index) if self.is_untouched() => index == 0,
            Some(index) if let Some(entry) = self.get_in_window(index) => entry == index,
            _ => seldom!(slow_path(self, index.rebuilt_for_call())),
        };
        Condition::go_if(holds)
    }

    /// Whether nothing has ever been stored in the array. If so, `array ? n` asks whether `n` is 0.
    #[doc(hidden)]
    #[inline]
    pub fn is_untouched(&self) -> bool {
        self.0.is_none()
    }

    /// Whether `self != other`. The answer takes no time if one array is an unchanged copy of the
    /// other.
    #[doc(hidden)]
    pub fn differs_from(&self, other: &Self) -> bool {
        let address = |array: &Self| array.0.as_ref().map(Arc::heap_ptr);
        address(self) != address(other) && self != other
    }

    /// Returns the entry at `index`, if that index is in the window. The inlined part of a load
    /// looks nowhere else.
    #[inline(always)]
    pub(crate) fn get_in_window(&self, index: i64) -> Option<i64> {
        self.0.as_ref()?.layout.window.get(index)
    }

    /// Returns the entry at `index`, wherever it is stored.
    fn get_anywhere(&self, index: &Int) -> Int {
        self.0.as_ref().map_or(Int::ZERO, |cells| cells.load(index))
    }

    /// Returns the cell for `index`, if it is in the window and no other array shares it.
    #[inline(always)]
    fn unshared_cell(&mut self, index: i64) -> Option<&mut i64> {
        Arc::get_mut(self.0.as_mut()?)?.layout.window.cell(index)
    }

    /// Returns the cells for writing. If another array shares them, they are copied first.
    fn cells_mut(&mut self) -> &mut Cells {
        let cells = self.0.get_or_insert_with(Arc::default);
        let is_shared = !cells.is_unique();
        let cells = Arc::make_mut(cells);
        if is_shared {
            cells.layout.drop_zeros_after_copy();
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
