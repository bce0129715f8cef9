//! The table of small primes, which each run sieves only as far as its program needs.
//!
//! The table is a series of *levels*. Each level is a complete sieve from 0, and reaches four times
//! as far as the one before: to 30, 120, 480, and so on up to [`TABLE_LIMIT`]. The table grows by
//! adding a level, and never moves or frees one. So a running loop can hold a plain slice of primes
//! while the loops inside it make the table grow.

use std::cell::{Cell, OnceCell};

use super::Prime;
use super::segment::{SegmentCache, count_through};
use super::sieve::{Sieve, TURN, WHEEL_PRIMES};
use crate::Int;

/// Each level reaches further than the one before by a factor of 2 to this power.
const LEVEL_BITS: usize = 2;
const LEVELS: usize = 10;

/// The last level covers the numbers below this, which is about 7.9 million. That is about half a
/// million primes, in 2.4 MB.
pub(super) const TABLE_LIMIT: u64 = TURN << (LEVEL_BITS * (LEVELS - 1));

/// One primality test takes about as long as sieving this many numbers.
pub(super) const NUMBERS_PER_TEST: u64 = 128;

const COUNT_CACHE_SIZE: usize = 32;

/// All that one run has found out about primes. It is shared by nested loops, so it changes through
/// `&self`.
#[derive(Default)]
pub(crate) struct PrimeTable {
    levels: [OnceCell<Level>; LEVELS],
    /// The index of the largest level that has been sieved.
    top_level: Cell<usize>,
    /// How many numbers below [`TABLE_LIMIT`] have been tested one by one, because no level covered
    /// them yet.
    misses: Cell<u64>,
    /// Recent limits, each with the number of primes up to it. An inner loop asks about the same
    /// limit every time that it starts.
    count_cache: [Cell<(u64, u64)>; COUNT_CACHE_SIZE],
    /// The result of the latest search in a list of primes, which is a good guess for the next. See
    /// [`count_through`].
    latest_count: Cell<usize>,
    /// The cache of primes beyond the table.
    pub(super) segments: SegmentCache,
}

struct Level {
    sieve: Sieve,
    /// Every prime that `sieve` covers, in rising order. The list is far larger than the sieve, and
    /// only loops need it, so it is made on demand.
    primes: OnceCell<Vec<u32>>,
}

impl PrimeTable {
    /// The primes up to `limit`, which is below [`TABLE_LIMIT`].
    #[inline(never)]
    pub(super) fn primes_through(&self, limit: u64) -> &[u32] {
        let level = self.level_covering(limit);
        let primes = level.primes.get_or_init(|| {
            let mut primes = WHEEL_PRIMES.to_vec();
            level.sieve.list_survivors(&mut primes);
            primes
        });
        let count = || count_through(primes, limit as u32, &self.latest_count) as u64;
        &primes[..self.cached_count_or(limit, count) as usize]
    }

    /// How many primes there are up to `limit`.
    pub(super) fn count(&self, limit: u64) -> u64 {
        if limit < TABLE_LIMIT {
            return self.primes_through(limit).len() as u64;
        }
        self.cached_count_or(limit, || super::count::primes_through(limit, self))
    }

    /// Returns how many primes there are up to `limit`, if that is in the cache.
    #[inline(always)]
    pub(super) fn cached_count(&self, limit: u64) -> Option<u64> {
        let (cached_limit, count) = self.cache_entry(limit).get();
        (cached_limit == limit).then_some(count)
    }

    /// Returns the entry of the cache that `limit` would use.
    #[inline(always)]
    fn cache_entry(&self, limit: u64) -> &Cell<(u64, u64)> {
        // Limits are often round numbers, whose low bits are all alike, so they are hashed.
        let hash = limit.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        &self.count_cache[hash as usize % COUNT_CACHE_SIZE]
    }

    /// Returns the cached count for `limit`, or else calls `count` and caches its result.
    #[inline]
    fn cached_count_or(&self, limit: u64, count: impl FnOnce() -> u64) -> u64 {
        if let Some(count) = self.cached_count(limit) {
            return count;
        }
        let count = count();
        self.cache_entry(limit).set((limit, count));
        count
    }

    /// Returns the smallest level that covers `number`, and sieves it if that has not been done.
    fn level_covering(&self, number: u64) -> &Level {
        let index = match (number / TURN).checked_ilog2() {
            Some(bits) => bits as usize / LEVEL_BITS + 1,
            None => 0,
        };
        self.levels[index].get_or_init(|| {
            let turns = 1 << (LEVEL_BITS * index);
            // The first turn of the wheel has no composite in it.
            let divisors =
                if index == 0 { &[] } else { self.primes_through((turns * TURN).isqrt()) };
            self.top_level.update(|top_level| top_level.max(index));
            Level { sieve: Sieve::new(0..turns, divisors), primes: OnceCell::new() }
        })
    }

    /// Returns `number` as a prime, if it is one. The inlined part looks it up in the largest
    /// level.
    #[inline]
    pub(crate) fn test(&self, number: Int) -> Option<Prime> {
        if let Some(word @ 6..) = number.word()
            && let Some(level) = self.levels[self.top_level.get()].get()
            && let Some(is_prime) = level.sieve.survived(word.cast_unsigned())
        {
            is_prime.then_some(Prime(number))
        } else {
            self.test_outside_sieve(number)
        }
    }

    /// Tests a number that the levels have no answer for: one below 6, since the wheel leaves out
    /// 2, 3 and 5, or one beyond the largest level so far.
    fn test_outside_sieve(&self, number: Int) -> Option<Prime> {
        match number.word() {
            Some(small @ ..6) => return matches!(small, 2 | 3 | 5).then_some(Prime(number)),
            Some(word) if word.cast_unsigned() < TABLE_LIMIT => {
                // The table grows once the tests so far have cost as much as growing would.
                self.misses.update(|misses| misses + 1);
                if self.misses.get() * NUMBERS_PER_TEST > word.cast_unsigned() {
                    self.level_covering(word.cast_unsigned());
                }
            }
            _ => {}
        }
        Prime::new(number)
    }
}
