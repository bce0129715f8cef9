//! What only the generated code of earlier releases calls. Those files have to keep compiling, so
//! none of this may go; nothing else in the runtime depends on it.

mod entry;
mod lazy;
mod loops;
mod probe;
mod word_prime;

pub use lazy::wide;
pub use word_prime::WordPrime;

use crate::{Int, Runtime};

#[doc(hidden)]
impl Runtime<'_> {
    /// [`label`](Self::label), in a program whose lowest label is below 2⁶¹. Labels rise by one at a
    /// time, so in any run that could ever be made they then fit a word.
    #[inline]
    pub fn myself(&self) -> i64 {
        self.dynasty.running().known_word()
    }

    /// [`label`](Self::label).
    #[inline]
    pub fn big_myself(&self) -> Int {
        self.label()
    }
}
