//! The type `p`, for a variable that is proved to fit a word.

use crate::Prime;

/// A prime that fits a word.
#[derive(Clone, Copy)]
pub struct WordPrime(pub(super) i64);

impl WordPrime {
    /// The number.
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

impl Prime {
    /// This prime, which is proved to fit a word.
    #[doc(hidden)]
    #[inline(always)]
    pub fn to_word(&self) -> WordPrime {
        WordPrime(self.as_int().to_word())
    }
}
