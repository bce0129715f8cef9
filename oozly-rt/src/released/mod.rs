//! Items that the transpiler used to generate calls to, and no longer does.
//!
//! Users keep generated files in their own crates, and those have to go on compiling with a newer
//! runtime. So nothing public here may be removed or changed.
//!
//! The crate root exports [`wide`] and [`WordPrime`], and the rest are hidden methods of the
//! runtime's types. Those types keep a little for this module's sake: `Rounds::ran_out`,
//! `PrimesDown::lower_limit_to`, and the parts of `Operand` that let an operand be a whole
//! expression. Many of the runtime's own tests call these items too.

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
    /// Returns the running dynast's [`label`](Self::label) as a word, in a program whose lowest
    /// label is below 2⁶¹. Labels rise by one at a time, so no run could last long enough for one
    /// to overflow.
    #[inline]
    pub fn myself(&self) -> i64 {
        self.dynasty.running().known_word()
    }

    /// The earlier name of [`label`](Self::label).
    #[inline]
    pub fn big_myself(&self) -> Int {
        self.label()
    }

    /// Returns the value of a `while` loop that has just ended, where `last` is the value of its
    /// latest complete round.
    ///
    /// If its guard ended it before its `rounds` were used up, then the source would have gone on
    /// with quiet rounds, in which the guard is nogo. The last of those would have given a random
    /// number.
    pub fn skip_spare_rounds(&mut self, rounds: Rounds, last: impl Integer) -> Int {
        if rounds.ran_out() { last.into_int() } else { self.random_number() }
    }
}
