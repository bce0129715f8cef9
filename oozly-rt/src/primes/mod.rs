//! The type `p`, the test behind `P?`, and the sequence behind `for each prime`.

mod baillie_psw;
mod count;
mod descent;
mod montgomery;
mod rounds;
mod segment;
mod sieve;
mod table;
mod word;

use std::fmt;

use crate::Int;

pub use descent::PrimesDown;
pub use rounds::Rounds;
pub(crate) use rounds::sure_division;
pub(crate) use table::PrimeTable;

/// The type `p`: a prime number. It is an [`Integer`](crate::Integer) too.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prime(pub(crate) Int);

impl Prime {
    /// The value that a variable starts with, and that `P?` falls back on.
    pub const TWO: Self = Self(Int::new(2));

    /// `number` as a prime, if it is one. The test is exact below 2⁶⁴, and Baillie-PSW above.
    ///
    /// ```
    /// use oozly_rt::Prime;
    ///
    /// assert!(Prime::new(97).is_some());
    /// assert!(Prime::new(91).is_none());
    /// ```
    pub fn new(number: impl Into<Int>) -> Option<Self> {
        let number = number.into();
        let is_prime = match u64::try_from(&number) {
            Ok(small) => word::is_prime(small),
            Err(_) => number > Int::ZERO && baillie_psw::passes(number.as_big().magnitude()),
        };
        is_prime.then_some(Self(number))
    }

    /// A word that came from a `Prime`, as one again.
    #[doc(hidden)]
    #[inline]
    pub fn known(prime: i64) -> Self {
        Self(Int::new(prime))
    }

    /// The number, if it is a word.
    #[doc(hidden)]
    #[inline]
    pub fn word(&self) -> Option<i64> {
        self.0.word()
    }

    #[inline(always)]
    pub(crate) fn as_int(&self) -> &Int {
        &self.0
    }
}

impl Default for Prime {
    #[inline]
    fn default() -> Self {
        Self::TWO
    }
}

impl From<Prime> for Int {
    #[inline]
    fn from(prime: Prime) -> Self {
        prime.0
    }
}

impl From<&Prime> for Int {
    #[inline]
    fn from(prime: &Prime) -> Self {
        prime.0.clone()
    }
}

/// A function reaches a global that it changes through `&mut`, and reads it as `&global`.
impl From<&&mut Prime> for Int {
    #[inline]
    fn from(prime: &&mut Prime) -> Self {
        prime.0.clone()
    }
}

impl fmt::Display for Prime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl fmt::Debug for Prime {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
