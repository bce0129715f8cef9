//! The rounds of a loop that never looks at its primes.
//!
//! Such a loop only needs to know whether there is another round. For any limit x ≥ 17, there are
//! more than x / ln x primes up to x (Rosser and Schoenfeld, 1962). So the loop is *granted* as many
//! rounds as a lower bound guarantees, and no prime is found. Most loops with a large limit end long before
//! they use those up. One that does use them up is granted more by a closer bound, and only after
//! that are the primes counted exactly.
//!
//! A limit that does not fit a word is treated as `i64::MAX`. No run can tell the difference,
//! because the rounds that this grants would take years.

use std::hint;

use super::table::{PrimeTable, TABLE_LIMIT};
use crate::Int;

/// How many primes there are up to each limit below 1,024. For a literal limit, rustc folds the
/// look-up into a constant.
const SMALL_COUNTS: [u8; 1_024] = {
    let mut counts = [0; 1_024];
    let mut number = 2;
    while number < counts.len() {
        let mut divisor = 2;
        while number % divisor != 0 {
            divisor += 1;
        }
        let is_prime = divisor == number;
        counts[number] = counts[number - 1] + is_prime as u8;
        number += 1;
    }
    counts
};

/// Returns how many primes there are up to `limit`, if [`SMALL_COUNTS`] reaches that far.
#[inline(always)]
fn small_count(limit: i64) -> Option<i64> {
    let index = usize::try_from(limit.max(0)).ok()?;
    SMALL_COUNTS.get(index).map(|&count| count.into())
}

/// A loop with a limit below this soon uses up its first grant of rounds. So it pays to start by
/// looking for the exact count in the table's cache.
const SOON_USED_UP: i64 = 1 << 16;

/// The rounds of a loop, from [`Runtime::rounds`](crate::Runtime::rounds).
// Only inlined functions take this struct's address, so a hot loop can keep `left` in a register.
#[derive(Clone, Copy, Default)]
pub struct Rounds<'run> {
    /// How many of the granted rounds have not been used. It is signed so that counting down and
    /// testing are one instruction.
    left: i64,
    /// How many rounds have been granted so far, used or not.
    granted: i64,
    limit: i64,
    /// Where to ask for more rounds. It is `None` if the first grant was the exact count.
    table: Option<&'run PrimeTable>,
}

impl<'run> Rounds<'run> {
    /// Returns the rounds of a loop with this `limit`, without finding or counting any primes.
    #[inline(always)]
    pub(crate) fn new(limit: i64, table: &'run PrimeTable) -> Self {
        match small_count(limit) {
            Some(count) => Self::exactly(count),
            None if limit < SOON_USED_UP
                && let Some(count) = table.cached_count(limit.cast_unsigned()) =>
            {
                Self::exactly(count.cast_signed())
            }
            None => {
                let granted = rough_lower_bound(limit);
                Self { left: granted, granted, limit, table: Some(table) }
            }
        }
    }

    /// Returns the rounds of a loop that will use them all. If the limit is below
    /// [`TABLE_LIMIT`] they are counted now, so that the loop need not stop to ask for more.
    #[inline(always)]
    pub(crate) fn counted(limit: i64, table: &'run PrimeTable) -> Self {
        match Self::new(limit, table) {
            Self { table: Some(_), .. } if limit < TABLE_LIMIT.cast_signed() => {
                Self::exactly(table.round_count(limit))
            }
            rounds => rounds,
        }
    }

    #[inline(always)]
    fn exactly(count: i64) -> Self {
        Self { left: count, granted: count, limit: 0, table: None }
    }

    /// Uses up one round, and says whether there was one. It is named for the way that generated
    /// code reads: `while rounds.remain()`.
    #[inline(always)]
    pub fn remain(&mut self) -> bool {
        self.left -= 1;
        if self.left >= 0 {
            return true;
        }
        let Some(table) = self.table else { return false };
        hint::cold_path();
        let granted = table.next_grant(self.granted, self.limit);
        // The round that is starting is the first of the new ones.
        self.left = granted - self.granted - 1;
        self.granted = granted;
        self.left >= 0
    }

    /// Does what [`remain`](Self::remain) does, but returns `None` where that would ask the table
    /// for more rounds. A loop in words then hands over to its exact version, because a loop with
    /// no call in it can keep its variables in registers.
    #[doc(hidden)]
    #[inline(always)]
    pub fn remain_at_once(&mut self) -> Option<bool> {
        self.left -= 1;
        let has_round = self.left >= 0;
        let is_certain = has_round || self.table.is_none();
        is_certain.then_some(has_round)
    }

    /// Whether the loop has asked for a round when there were none left.
    pub(crate) fn ran_out(&self) -> bool {
        self.left < 0
    }
}

impl Iterator for Rounds<'_> {
    type Item = ();

    #[inline(always)]
    fn next(&mut self) -> Option<()> {
        self.remain().then_some(())
    }
}

/// Returns `limit / 64`. There are at least that many primes up to `limit`, because ln x is below
/// 64 for any word x.
#[inline(always)]
fn rough_lower_bound(limit: i64) -> i64 {
    limit >> 6
}

/// Returns a lower bound on the number of primes up to `limit`, in an instruction or two. For a
/// small limit it is exact.
#[inline(always)]
pub(super) fn quick_lower_bound(limit: i64) -> i64 {
    small_count(limit).unwrap_or(rough_lower_bound(limit))
}

/// Returns a closer lower bound on the number of primes up to `limit`, which must be at least 17.
/// It is x / ln x, with ln x rounded up to 0.7 times the number of bits in x.
pub(super) fn close_lower_bound(limit: &Int) -> Int {
    let limit = limit.as_big();
    Int::from(&*limit * 10_u8 / (7 * limit.bits()))
}

impl PrimeTable {
    /// Returns the exact number of rounds of a loop with this `limit`, which may be negative.
    pub(super) fn round_count(&self, limit: i64) -> i64 {
        self.count(limit.max(0).cast_unsigned()).cast_signed()
    }

    /// Returns the new total of rounds to grant to a loop that has used up the `granted` ones. It
    /// is the same total if the loop has no more.
    #[inline(never)]
    fn next_grant(&self, granted: i64, limit: i64) -> i64 {
        // Counting is slow beyond the table, so the closer bound is tried first.
        if limit >= TABLE_LIMIT.cast_signed() {
            let bound = close_lower_bound(&Int::new(limit)).known_word();
            if bound > granted {
                return bound;
            }
        }
        self.round_count(limit)
    }
}
