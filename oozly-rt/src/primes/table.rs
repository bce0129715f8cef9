//! The small primes, sieved once per run and only as far as the program needs.

use std::cell::{Cell, OnceCell};

use super::Prime;
use super::segment::{Segments, count_through};
use super::sieve::{Sieve, TURN, WHEEL_PRIMES};
use crate::Int;

/// Each level is this many bits larger than the one before.
const LEVEL_BITS: usize = 2;
const LEVELS: usize = 10;

/// The last level reaches this far: about half a million primes, in 2.4 MB.
pub(super) const TABLE_LIMIT: u64 = TURN << (LEVEL_BITS * (LEVELS - 1));

/// One primality test takes about as long as sieving this many numbers.
pub(super) const NUMBERS_PER_TEST: u64 = 128;

const RECENT_COUNTS: usize = 32;

/// It grows by adding a larger level, and never moves one. A running loop can so hold a plain
/// slice of primes while the loops within it make the table grow.
#[derive(Default)]
pub(crate) struct PrimeTable {
    levels: [OnceCell<Level>; LEVELS],
    /// The largest level that has been sieved.
    top: Cell<usize>,
    /// Tests of small numbers that the table could not answer.
    misses: Cell<u64>,
    /// Limits, and how many primes there are up to each. An inner loop asks the same every time.
    recent_counts: [Cell<(u64, u64)>; RECENT_COUNTS],
    /// The latest of those counts. The next limit is often just above or below its own.
    latest_count: Cell<usize>,
    /// For the primes beyond the table.
    pub(super) segments: Segments,
}

struct Level {
    sieve: Sieve,
    /// Every prime that `sieve` covers, rising. Only loops need the list, which is far larger.
    primes: OnceCell<Vec<u32>>,
}

impl PrimeTable {
    /// The primes up to `limit`, which is below [`TABLE_LIMIT`].
    #[inline(never)]
    pub(super) fn primes_through(&self, limit: u64) -> &[u32] {
        let level = self.level_with(limit);
        let primes = level.primes.get_or_init(|| {
            let mut primes = WHEEL_PRIMES.to_vec();
            level.sieve.list_survivors(&mut primes);
            primes
        });
        let count = || count_through(primes, limit as u32, &self.latest_count) as u64;
        &primes[..self.remembered_count(limit, count) as usize]
    }

    /// How many primes there are up to `limit`.
    pub(super) fn count(&self, limit: u64) -> u64 {
        if limit < TABLE_LIMIT {
            return self.primes_through(limit).len() as u64;
        }
        self.remembered_count(limit, || super::count::primes_through(limit, self))
    }

    /// [`Self::count`], if it has been asked for lately.
    #[inline(always)]
    pub(super) fn recent_count(&self, limit: u64) -> Option<u64> {
        let (recent, count) = self.recent_for(limit).get();
        (recent == limit).then_some(count)
    }

    #[inline(always)]
    fn recent_for(&self, limit: u64) -> &Cell<(u64, u64)> {
        // Limits are often round numbers, whose low bits are all alike.
        &self.recent_counts
            [(limit.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % RECENT_COUNTS]
    }

    #[inline]
    fn remembered_count(&self, limit: u64, count: impl FnOnce() -> u64) -> u64 {
        self.recent_count(limit).unwrap_or_else(|| {
            let count = count();
            self.recent_for(limit).set((limit, count));
            count
        })
    }

    fn level_with(&self, number: u64) -> &Level {
        let index =
            (number / TURN).checked_ilog2().map_or(0, |bits| bits as usize / LEVEL_BITS + 1);
        self.levels[index].get_or_init(|| {
            let turns = 1 << (LEVEL_BITS * index);
            // The first turn of the wheel has no composite in it.
            let divisors =
                if index == 0 { &[] } else { self.primes_through((turns * TURN).isqrt()) };
            self.top.update(|top| top.max(index));
            Level { sieve: Sieve::new(0..turns, divisors), primes: OnceCell::new() }
        })
    }

    /// `number` as a prime, if it is one.
    #[inline]
    pub(crate) fn test(&self, number: Int) -> Option<Prime> {
        if let Some(word @ 6..) = number.word()
            && let Some(level) = self.levels[self.top.get()].get()
            && let Some(is_prime) = level.sieve.survived(word.cast_unsigned())
        {
            is_prime.then_some(Prime(number))
        } else {
            self.test_beyond(number)
        }
    }

    fn test_beyond(&self, number: Int) -> Option<Prime> {
        match number.word() {
            Some(small @ ..6) => return matches!(small, 2 | 3 | 5).then_some(Prime(number)),
            Some(word) if word.cast_unsigned() < TABLE_LIMIT => {
                // Grow once the tests so far have cost as much as growing would.
                self.misses.update(|misses| misses + 1);
                if self.misses.get() * NUMBERS_PER_TEST > word.cast_unsigned() {
                    self.level_with(word.cast_unsigned());
                }
            }
            _ => {}
        }
        Prime::new(number)
    }
}
