//! The primes beyond the table, found a *segment* at a time. A segment is an aligned range of
//! numbers that are sieved together.
//!
//! Sieving a segment takes a millisecond or so, which a loop that ends after a few rounds must not
//! pay. So numbers are tested one by one until that has cost as much as sieving would. The latest
//! segment is cached, because an inner loop starts from the same limit every time, and a search for
//! two primes with a given sum starts from nearly the same.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::sieve::{Sieve, TURN};
use super::table::{NUMBERS_PER_TEST, PrimeTable, TABLE_LIMIT};
use super::word_primality;

/// Up to here, a segment is sieved by every prime up to its square root, so all that survive are
/// prime. Beyond here, that would take too much time and space.
const FULL_SIEVE_LIMIT: u64 = 1 << 44;
/// The length of a segment, in turns of the sieve's wheel. It is short enough for the sieve to stay
/// in the processor's cache.
const SEGMENT_TURNS: u64 = 1 << 17;

/// Above [`FULL_SIEVE_LIMIT`], a segment is sieved only by the primes up to here, and each survivor
/// is then tested.
const THINNING_LIMIT: u64 = 1 << 14;
/// The length of a segment above [`FULL_SIEVE_LIMIT`]. Tests are slow, so these segments are short.
const TESTED_SEGMENT_TURNS: u64 = 1 << 11;

// The first segment must start exactly where the table ends, and the table must have every prime
// that a segment is sieved by.
const _: () = assert!(
    TABLE_LIMIT.is_multiple_of(SEGMENT_TURNS * TURN)
        && FULL_SIEVE_LIMIT.isqrt() * 3 / 2 < TABLE_LIMIT
);

/// The primes from `base` up to just below `end`.
pub(super) struct Segment {
    pub(super) base: u64,
    end: u64,
    /// Each prime minus `base`, in rising order.
    pub(super) offsets: Vec<u32>,
    /// The latest result of [`Self::count_through`], as a guess for the next.
    latest_count: Cell<usize>,
}

impl Segment {
    /// Returns how many of the segment's primes are at most `highest`, which must be within the
    /// segment.
    pub(super) fn count_through(&self, highest: u64) -> usize {
        count_through(&self.offsets, (highest - self.base) as u32, &self.latest_count)
    }
}

/// Returns how many of the rising `numbers` are at most `limit`, and stores that in `latest`.
///
/// The previous answer and its two neighbours are tried before a binary search. They are often
/// right: a program tends to raise a limit little by little, and an inner loop `below p` lowers it
/// by one prime each time.
#[inline]
pub(super) fn count_through(numbers: &[u32], limit: u32, latest: &Cell<usize>) -> usize {
    // `last` is the last number that the previous answer counted. If that answer is below 2, the
    // index wraps round and is out of range.
    let count = match numbers.get(latest.get().wrapping_sub(2)..) {
        Some(&[before, last, next, after, ..]) if (before..after).contains(&limit) => {
            latest.get() - 1 + usize::from(last <= limit) + usize::from(next <= limit)
        }
        _ => numbers.partition_point(|&number| number <= limit),
    };
    latest.set(count);
    count
}

/// The segment that was sieved last, and what it has cost to do without a newer one.
#[derive(Default)]
pub(super) struct SegmentCache {
    latest: RefCell<Option<Rc<Segment>>>,
    /// How many numbers have been tested one by one since `latest` was sieved.
    tests: Cell<u64>,
}

impl SegmentCache {
    /// Returns the segment that holds `number`, if it is cached or is now worth sieving. Otherwise
    /// returns `None`, and the caller should test that number alone.
    pub(super) fn get_if_worthwhile(&self, number: u64, table: &PrimeTable) -> Option<Rc<Segment>> {
        if let Some(latest) = &*self.latest.borrow()
            && (latest.base..latest.end).contains(&number)
        {
            return Some(Rc::clone(latest));
        }
        self.tests.update(|tests| tests + 1);
        let cost_of_tests = self.tests.get() * NUMBERS_PER_TEST;
        let cost_of_sieving = SEGMENT_TURNS * TURN;
        if cost_of_tests > cost_of_sieving { Some(self.sieve(number, table)) } else { None }
    }

    /// Sieves the segment that holds `number`, which must be beyond the table, and caches it.
    pub(super) fn sieve(&self, number: u64, table: &PrimeTable) -> Rc<Segment> {
        let needs_tests = number > FULL_SIEVE_LIMIT;
        let turns = if needs_tests { TESTED_SEGMENT_TURNS } else { SEGMENT_TURNS };
        let first_turn = number / TURN / turns * turns;
        let base = first_turn * TURN;
        let end = (first_turn + turns) * TURN;
        let largest_divisor = if needs_tests { THINNING_LIMIT } else { end.isqrt() };
        let divisors = table.primes_through(largest_divisor);

        // If no loop is using the previous segment, its vector is reused, as it has the right size.
        let previous = self.latest.take().and_then(Rc::into_inner);
        let mut offsets = previous.map(|segment| segment.offsets).unwrap_or_default();
        offsets.clear();
        Sieve::new(first_turn..first_turn + turns, divisors).list_survivors(&mut offsets);
        if needs_tests {
            offsets.retain(|&offset| word_primality::passes(base + u64::from(offset)));
        }
        let segment = Rc::new(Segment { base, end, offsets, latest_count: Cell::new(0) });
        self.latest.replace(Some(Rc::clone(&segment)));
        self.tests.set(0);
        segment
    }
}

#[cfg(test)]
#[test]
fn a_count_is_right_whatever_the_latest_was() {
    let numbers = [2, 3, 5, 7, 11, 13, 17];
    for latest in 0..=numbers.len() + 2 {
        for limit in 0..20 {
            let expected = numbers.iter().filter(|&&number| number <= limit).count();
            assert_eq!(count_through(&numbers, limit, &Cell::new(latest)), expected);
        }
    }
}
