//! Prime loops whose primes all fit a word.
//!
//! Earlier releases proved that a loop's counters fit a word from the fact that every round takes
//! some time, so no run lasts long enough to overflow them. These iterators keep that true, by
//! stopping the optimiser from skipping rounds.

use std::hint;

use super::WordPrime;
use crate::PrimesDown;

/// A limit so high that no run can get through its primes: that would take centuries.
const UNREACHABLE: i64 = 1 << 59;

#[doc(hidden)]
impl<'run> PrimesDown<'run> {
    /// Returns one item for each prime, for a loop that does not look at its primes.
    #[inline]
    pub fn rounds(self) -> impl Iterator<Item = ()> + use<'run> {
        self.in_words().map(drop)
    }

    /// Returns the primes as words, starting no higher than 2⁵⁹.
    ///
    /// That changes nothing for a loop whose limit is no higher. Nor does it for a loop that has no
    /// visible effect until it ends, since with such a limit it never will end.
    #[inline]
    pub fn in_words(mut self) -> impl Iterator<Item = WordPrime> + use<'run> {
        self.lower_limit_to(UNREACHABLE);
        std::iter::from_fn(move || {
            // This costs no instruction, but keeps LLVM from replacing the loop with one addition.
            hint::black_box(());
            self.next_word().map(WordPrime)
        })
    }
}
