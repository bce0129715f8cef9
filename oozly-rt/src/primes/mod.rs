//! The type `p`, the primality test behind `P?`, and the primes behind `for each prime`.
//!
//! The language's only loop has one *round* for each prime, from its *limit* down to 2. Limits
//! range from 3 to 10³⁰ and beyond, and many loops end early or never look at their primes. So each
//! part of this module does as little as its callers need:
//!
//! | module | its job |
//! |---|---|
//! | [`table`] | holds the primes up to about 7.9 million, and is sieved on demand |
//! | [`segment`] | sieves one range of larger numbers at a time |
//! | [`sieve`] | is the sieve that both of those use |
//! | [`descent`] | gives a loop its primes, from the table, from segments, or by testing each number |
//! | [`rounds`] | gives a loop the right number of rounds, without finding the primes |
//! | [`division`] | works out the result of a loop that divides by repeated subtraction |
//! | [`count`] | counts the primes up to a limit beyond the table |
//! | [`word_primality`], [`montgomery`] | test one number that fits a `u64` |
//! | [`baillie_psw`] | tests one larger number |

mod baillie_psw;
mod count;
mod descent;
mod division;
mod montgomery;
mod rounds;
mod segment;
mod sieve;
mod table;
mod word_primality;

use std::fmt;

use crate::Int;

pub use descent::PrimesDown;
pub(crate) use division::sure_division;
pub use rounds::Rounds;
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
            Ok(small) => word_primality::is_prime(small),
            Err(_) => number > Int::ZERO && baillie_psw::passes(number.as_big().magnitude()),
        };
        is_prime.then_some(Self(number))
    }

    /// Turns a word back into a `Prime`, without a test. The caller must have had it from one.
    #[doc(hidden)]
    #[inline]
    pub fn known(prime: i64) -> Self {
        Self(Int::new(prime))
    }

    /// Returns the number, if it fits a word.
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

/// Generated code holds a variable that it changes as a `&mut Prime`, and reads it as `&variable`.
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
