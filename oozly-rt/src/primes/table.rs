//! The small primes, sieved once per run and only as far as the program needs.

use std::rc::Rc;

use super::Prime;
use super::sieve::{Sieve, TURN, WHEEL_PRIMES};
use crate::Int;

/// The table stops growing here, at about a million primes in 5 MB.
pub(super) const TABLE_LIMIT: u64 = 1 << 24;

/// One primality test takes about as long as sieving this many numbers.
const NUMBERS_PER_TEST: u64 = 128;

pub(crate) struct PrimeTable {
    sieve: Sieve,
    /// Every prime that `sieve` covers, rising. Running loops keep their own handle on the list.
    primes: Rc<[u32]>,
    /// Tests of small numbers that the table could not answer.
    misses: u64,
}

impl PrimeTable {
    pub(crate) fn new() -> Self {
        // The first turn of the wheel has no composite in it.
        Self::sieved(1, &[])
    }

    fn sieved(turns: u64, divisors: &[u32]) -> Self {
        let sieve = Sieve::new(0..turns, divisors);
        let mut primes = WHEEL_PRIMES.to_vec();
        sieve.list_survivors(&mut primes);
        Self { sieve, primes: primes.into(), misses: 0 }
    }

    /// The table has every prime below this, a multiple of [`TURN`].
    pub(super) fn end(&self) -> u64 {
        self.sieve.span()
    }

    /// Every prime up to `limit`, and perhaps more.
    #[inline]
    pub(super) fn primes_through(&mut self, limit: u64) -> &Rc<[u32]> {
        if limit >= self.end() {
            self.grow(limit);
        }
        &self.primes
    }

    #[cold]
    fn grow(&mut self, limit: u64) {
        // At least doubling keeps the total work linear when the limits creep upwards.
        let turns = limit.max((2 * self.end()).min(TABLE_LIMIT)) / TURN + 1;
        *self = Self::sieved(turns, self.primes_through((turns * TURN).isqrt()));
    }

    /// `number` as a prime, if it is one.
    #[inline]
    pub(crate) fn test(&mut self, number: Int) -> Option<Prime> {
        if let Some(word @ 6..) = number.word()
            && let Some(is_prime) = self.sieve.survived(word.cast_unsigned())
        {
            is_prime.then_some(Prime(number))
        } else {
            self.test_beyond(number)
        }
    }

    fn test_beyond(&mut self, number: Int) -> Option<Prime> {
        if let Ok(small) = u64::try_from(&number)
            && (self.end()..TABLE_LIMIT).contains(&small)
        {
            // Grow once the tests so far have cost as much as growing would.
            self.misses += 1;
            if self.misses * NUMBERS_PER_TEST > small {
                self.grow(small);
            }
        }
        Prime::new(number)
    }
}
