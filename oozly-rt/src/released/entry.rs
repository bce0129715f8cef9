//! An array's entry as a lazy operand, or as the word that it is known to be.

use super::lazy::Lazy;
use crate::int::Operand;
use crate::{Array, Int, Integer};

#[derive(Clone, Copy)]
pub struct Entry<'a, Index> {
    array: &'a Array,
    index: Index,
}

impl Array {
    /// `array[index]`, to be looked up when the expression around it is evaluated.
    #[doc(hidden)]
    #[inline(always)]
    pub fn entry<Index: Integer>(&self, index: Index) -> Lazy<Entry<'_, Index>> {
        Lazy(Entry { array: self, index })
    }

    /// `array[index]`, in an array whose entries are all proved to fit a word.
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
        let (first, second) = (Int::of(first), Int::of(second));
        let (at_first, at_second) = (self.get(&first), self.get(&second));
        self.set(first, at_second);
        self.set(second, at_first);
    }
}

impl<Index: Integer> Operand for Entry<'_, Index> {
    #[inline(always)]
    fn large_bits(&self) -> usize {
        self.index.large_bits()
    }

    #[inline(always)]
    fn in_words(&self) -> Option<i64> {
        self.array.get_in_window(self.index.in_words()?)
    }

    fn into_int(self) -> Int {
        self.array.get(self.index.into_int())
    }

    #[inline(always)]
    fn rebuilt_for_call(self) -> Self {
        Entry { array: self.array, index: self.index.rebuilt_for_call() }
    }
}
