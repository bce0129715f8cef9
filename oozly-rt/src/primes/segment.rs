//! The primes beyond the table, a segment at a time.
//!
//! Sieving a segment takes a millisecond or so, which a loop that ends after a few rounds must not
//! pay. So numbers are tested one by one until that has cost as much. The latest segment is kept,
//! since an inner loop starts from the same limit every time, and a search from nearly the same.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::sieve::{Sieve, TURN};
use super::table::{NUMBERS_PER_TEST, PrimeTable, TABLE_LIMIT};
use super::word;

/// Up to here, sieving alone proves a number prime in reasonable time and space.
const FULL_SIEVE_LIMIT: u64 = 1 << 44;
/// Turns of the wheel in one segment: the sieve stays in the processor's cache.
const SEGMENT_TURNS: u64 = 1 << 17;

/// Above [`FULL_SIEVE_LIMIT`], divisors up to here thin out the candidates for a test.
const THINNING_LIMIT: u64 = 1 << 14;
/// Tests are slow, so these segments are short.
const TESTED_SEGMENT_TURNS: u64 = 1 << 11;

// The segments go on where the table ends, and the table has all their divisors.
const _: () = assert!(
    TABLE_LIMIT.is_multiple_of(SEGMENT_TURNS * TURN)
        && FULL_SIEVE_LIMIT.isqrt() * 3 / 2 < TABLE_LIMIT
);

/// The primes from `base` up to `end`.
pub(super) struct Segment {
    pub(super) base: u64,
    end: u64,
    /// From `base`, rising.
    pub(super) offsets: Vec<u32>,
    latest_count: Cell<usize>,
}

impl Segment {
    /// How many of its primes are at most `highest`, which is within it.
    pub(super) fn count_through(&self, highest: u64) -> usize {
        count_through(&self.offsets, (highest - self.base) as u32, &self.latest_count)
    }
}

/// How many of the rising `numbers` are at most `limit`. The `latest` answer and its two neighbours
/// are tried first: a search raises its limit little by little, and `below p` lowers it by one
/// prime.
#[inline]
pub(super) fn count_through(numbers: &[u32], limit: u32, latest: &Cell<usize>) -> usize {
    let count = match numbers.get(latest.get().wrapping_sub(2)..) {
        Some(&[before, last, next, after, ..]) if (before..after).contains(&limit) => {
            latest.get() - 1 + usize::from(last <= limit) + usize::from(next <= limit)
        }
        _ => numbers.partition_point(|&number| number <= limit),
    };
    latest.set(count);
    count
}

#[derive(Default)]
pub(super) struct Segments {
    latest: RefCell<Option<Rc<Segment>>>,
    /// Numbers that have been tested one by one since that was sieved.
    tests: Cell<u64>,
}

impl Segments {
    /// The segment that holds `number`, or `None` if the caller had better test that number alone.
    pub(super) fn worth_having(&self, number: u64, table: &PrimeTable) -> Option<Rc<Segment>> {
        let holds_it = |segment: &&Rc<Segment>| (segment.base..segment.end).contains(&number);
        if let Some(latest) = self.latest.borrow().as_ref().filter(holds_it) {
            return Some(Rc::clone(latest));
        }
        self.tests.update(|tests| tests + 1);
        (self.tests.get() * NUMBERS_PER_TEST > SEGMENT_TURNS * TURN)
            .then(|| self.sieve(number, table))
    }

    /// The segment that holds `number`, which is beyond the table.
    pub(super) fn sieve(&self, number: u64, table: &PrimeTable) -> Rc<Segment> {
        let needs_tests = number > FULL_SIEVE_LIMIT;
        let turns = if needs_tests { TESTED_SEGMENT_TURNS } else { SEGMENT_TURNS };
        let start = number / TURN / turns * turns;
        let (base, end) = (start * TURN, (start + turns) * TURN);
        let divisors = table.primes_through(if needs_tests { THINNING_LIMIT } else { end.isqrt() });

        // The list of one that nobody uses any more has the right size already.
        let spare = self.latest.take().and_then(Rc::into_inner);
        let mut offsets = spare.map(|spare| spare.offsets).unwrap_or_default();
        offsets.clear();
        Sieve::new(start..start + turns, divisors).list_survivors(&mut offsets);
        if needs_tests {
            offsets.retain(|&offset| word::passes(base + u64::from(offset)));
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
