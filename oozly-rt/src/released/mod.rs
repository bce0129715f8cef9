//! What only the generated code of earlier releases calls. Those files have to keep compiling, so
//! none of this may go; nothing else in the runtime depends on it.

mod entry;
mod lazy;
mod loops;
mod probe;
mod word_prime;

pub use lazy::wide;
pub use word_prime::WordPrime;

use crate::{Int, Integer, Rounds, Runtime};

#[doc(hidden)]
impl Runtime<'_> {
    /// [`label`](Self::label), in a program whose lowest label is below 2⁶¹. Labels rise by one at
    /// a time, so in any run that could ever be made they then fit a word.
    #[inline]
    pub fn myself(&self) -> i64 {
        self.dynasty.running().known_word()
    }

    /// [`label`](Self::label).
    #[inline]
    pub fn big_myself(&self) -> Int {
        self.label()
    }

    /// The value of a loop that has just ended, whose latest whole round gave `last`. If its guard
    /// ended it before its `rounds` did, then its last round would have given a random number.
    pub fn skip_spare_rounds(&mut self, rounds: Rounds, last: impl Integer) -> Int {
        if rounds.ran_out() { last.into_int() } else { self.random_number() }
    }
}
