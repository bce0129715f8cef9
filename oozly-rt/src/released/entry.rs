//! Lazy loads from an array, and two other array methods that earlier releases generate.

use super::lazy::Lazy;
use crate::int::Operand;
use crate::{Array, Int, Integer};

/// The expression `array[index]`, not yet evaluated.
#[derive(Clone, Copy)]
pub struct Entry<'a, Index> {
    array: &'a Array,
    index: Index,
}

impl Array {
    /// Returns `array[index]` as a lazy operand, which is looked up when the expression around it
    /// is evaluated.
    #[doc(hidden)]
    #[inline(always)]
    pub fn entry<Index: Integer>(&self, index: Index) -> Lazy<Entry<'_, Index>> {
        Lazy(Entry { array: self, index })
    }

    /// Returns `array[index]`. The transpiler has proved that every entry of this array fits a
    /// word.
    #[doc(hidden)]
    #[inline(always)]
    pub fn word(&self, index: impl Integer) -> i64 {
        #[cold]
        #[inline(never)]
        fn slow_path(entry: impl Integer) -> i64 {
            entry.into_int().to_word()
        }
        match index.word().and_then(|index| self.get_in_window(index)) {
            Some(word) => word,
            None => seldom!(slow_path(self.entry(index).rebuilt_for_call())),
        }
    }

    /// Exchanges two entries.
    #[doc(hidden)]
    #[inline]
    pub fn swap(&mut self, first: impl Integer, second: impl Integer) {
        let first = Int::of(first);
        let second = Int::of(second);
        let at_first = self.get(&first);
        let at_second = self.get(&second);
        self.set(first, at_second);
        self.set(second, at_first);
    }
}

impl<Index: Integer> Operand for Entry<'_, Index> {
    #[inline(always)]
    fn big_mask(&self) -> usize {
        self.index.big_mask()
    }

    #[inline(always)]
    fn unchecked_word(&self) -> Option<i64> {
        self.array.get_in_window(self.index.unchecked_word()?)
    }

    fn into_int(self) -> Int {
        self.array.get(self.index.into_int())
    }

    #[inline(always)]
    fn rebuilt_for_call(self) -> Self {
        Entry { array: self.array, index: self.index.rebuilt_for_call() }
    }
}
