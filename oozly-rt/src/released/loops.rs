//! Prime loops whose counters were proved to fit a word because every round takes time.

use std::hint;

use super::WordPrime;
use crate::PrimesDown;

/// No run can get through the primes below this: it would take centuries.
const UNREACHABLE: i64 = 1 << 59;

#[doc(hidden)]
impl<'run> PrimesDown<'run> {
    /// One round for each prime, for a loop that does not look at them.
    #[inline]
    pub fn rounds(self) -> impl Iterator<Item = ()> + use<'run> {
        self.in_words().map(drop)
    }

    /// The primes, from 2⁵⁹ at the most. That is right for a loop whose limit is no higher. It is
    /// also right for one that shows nothing until it ends, since from there it never will.
    #[inline]
    pub fn in_words(mut self) -> impl Iterator<Item = WordPrime> + use<'run> {
        self.start_by(UNREACHABLE);
        std::iter::from_fn(move || {
            // Costs no instruction, but keeps LLVM from replacing the loop with one addition.
            hint::black_box(());
            self.next_word().map(WordPrime)
        })
    }
}
