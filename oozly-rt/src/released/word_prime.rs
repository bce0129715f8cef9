//! The type of a `p` variable that the transpiler has proved to fit a word.

use std::fmt;

use crate::Prime;
use crate::watch::Watched;

/// A prime that fits a word.
#[derive(Clone, Copy)]
pub struct WordPrime(pub(super) i64);

impl WordPrime {
    /// Returns the prime as a plain number.
    #[inline(always)]
    pub fn value(self) -> i64 {
        self.0
    }
}

impl Default for WordPrime {
    #[inline]
    fn default() -> Self {
        Self(2)
    }
}

impl From<WordPrime> for Prime {
    #[inline]
    fn from(prime: WordPrime) -> Self {
        Self::known(prime.0)
    }
}

impl Watched for WordPrime {
    fn show(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}", self.0)
    }
}

impl Prime {
    /// Converts this prime, which the transpiler has proved to fit a word.
    #[doc(hidden)]
    #[inline(always)]
    pub fn to_word(&self) -> WordPrime {
        WordPrime(self.as_int().to_word())
    }
}
