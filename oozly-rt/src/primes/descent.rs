//! The primes from a limit down to 2, found a batch at a time.
//!
//! A descent passes through up to three stages: numbers beyond a machine word are tested one by
//! one, words beyond the table are sieved in segments, and the table is the last batch.

use std::rc::Rc;

use super::Prime;
use super::sieve::{Sieve, TURN};
use super::table::{PrimeTable, TABLE_LIMIT};
use crate::Int;

/// Up to here, sieving alone proves a number prime in reasonable time and space.
const FULL_SIEVE_LIMIT: u64 = 1 << 44;
/// Turns of the wheel in one segment: the sieve stays in the processor's cache.
const SEGMENT_TURNS: u64 = 1 << 17;

/// Above [`FULL_SIEVE_LIMIT`], divisors up to here thin out the candidates for a test.
const THINNING_LIMIT: u64 = 1 << 14;
/// Tests are slow, so these segments are short, and the first prime comes at once.
const TESTED_SEGMENT_TURNS: u64 = 1 << 11;

/// The iterator behind `for each prime`, from
/// [`Runtime::primes_down_from`](crate::Runtime::primes_down_from).
pub struct PrimesDown {
    batch: Batch,
    /// Boxed, so that refilling never takes the address of `batch`, which can stay in registers.
    rest: Option<Box<Rest>>,
}

/// The primes `base + offsets[n]`, for `n` below `remaining`.
struct Batch {
    base: i64,
    offsets: Rc<[u32]>,
    remaining: usize,
}

struct Rest {
    /// The highest number not yet looked at.
    next: Int,
    table: PrimeTable,
}

enum Refill {
    Big(Prime),
    Batch(Batch),
    Done,
}

impl PrimesDown {
    #[inline]
    pub(crate) fn new(limit: Int, table: &mut PrimeTable) -> Self {
        let limit = limit.max(Int::ZERO);
        match u64::try_from(&limit) {
            Ok(limit @ ..TABLE_LIMIT) => Self { batch: Batch::of_table(table, limit), rest: None },
            _ => Self {
                batch: Batch::of_table(table, 0),
                rest: Some(Box::new(Rest { next: limit, table: PrimeTable::new() })),
            },
        }
    }
}

impl Iterator for PrimesDown {
    type Item = Prime;

    #[inline]
    fn next(&mut self) -> Option<Prime> {
        loop {
            let last = self.batch.remaining.wrapping_sub(1);
            if let Some(&offset) = self.batch.offsets.get(last) {
                self.batch.remaining = last;
                return Some(Prime(Int::new(self.batch.base + i64::from(offset))));
            }
            match self.rest.as_mut()?.refill() {
                Refill::Big(prime) => return Some(prime),
                Refill::Batch(batch) => self.batch = batch,
                Refill::Done => return None,
            }
        }
    }
}

impl Batch {
    fn of_table(table: &mut PrimeTable, limit: u64) -> Self {
        let offsets = Rc::clone(table.primes_through(limit));
        let remaining = offsets.partition_point(|&prime| u64::from(prime) <= limit);
        Self { base: 0, offsets, remaining }
    }
}

impl Rest {
    #[cold]
    fn refill(&mut self) -> Refill {
        loop {
            match self.next.word() {
                Some(..2) => return Refill::Done,
                Some(highest) => {
                    return Refill::Batch(self.batch_ending_at(highest.cast_unsigned()));
                }
                None => {
                    let prime = Prime::new(self.next.clone());
                    self.next -= 1;
                    if let Some(prime) = prime {
                        return Refill::Big(prime);
                    }
                }
            }
        }
    }

    fn batch_ending_at(&mut self, highest: u64) -> Batch {
        if highest < self.table.end() {
            self.next = Int::ZERO;
            return Batch::of_table(&mut self.table, highest);
        }
        let needs_tests = highest > FULL_SIEVE_LIMIT;
        let (divisor_limit, turns) = if needs_tests {
            (THINNING_LIMIT, TESTED_SEGMENT_TURNS)
        } else {
            (highest.isqrt(), SEGMENT_TURNS)
        };
        let divisors = Rc::clone(self.table.primes_through(divisor_limit));
        let end = highest / TURN + 1;
        let start = end.saturating_sub(turns).max(self.table.end() / TURN);
        let base = start * TURN;

        let mut offsets = Vec::new();
        Sieve::new(start..end, &divisors).list_survivors(&mut offsets);
        offsets.truncate(offsets.partition_point(|&offset| base + u64::from(offset) <= highest));
        if needs_tests {
            offsets.retain(|&offset| primal_check::miller_rabin(base + u64::from(offset)));
        }
        self.next = Int::from(base - 1);
        Batch { base: base.cast_signed(), remaining: offsets.len(), offsets: offsets.into() }
    }
}
