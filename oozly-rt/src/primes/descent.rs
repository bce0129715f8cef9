//! The primes from a limit down to 2.
//!
//! A small limit gives a slice of the table. A descent from a larger one has up to three stages:
//! numbers beyond a machine word are tested one by one, words beyond the table come in
//! [segments](super::segment), and the table is last.

use std::rc::Rc;
use std::{hint, slice};

use super::segment::Segment;
use super::table::{PrimeTable, TABLE_LIMIT};
use super::{Prime, Rounds};
use crate::{Int, Integer};

/// The iterator behind `for each prime`, from
/// [`Runtime::primes_down_from`](crate::Runtime::primes_down_from).
// At most one of the two has primes in it. Nothing that is not inlined sees this struct's address,
// so an inner loop is two pointers in registers.
#[derive(Default)]
pub struct PrimesDown<'run> {
    small: slice::Iter<'run, u32>,
    large: Option<Box<Descent<'run>>>,
}

struct Descent<'run> {
    table: &'run PrimeTable,
    /// The primes to give next: so many of this segment's, from the back.
    segment: Option<Rc<Segment>>,
    left: usize,
    /// The highest number not yet looked at.
    next: Int,
    /// The primes within the table, once `next` has come down to it.
    last: slice::Iter<'run, u32>,
    /// If nobody can see the primes, these give a 2 in place of each.
    placeholders: Option<Rounds<'run>>,
}

impl<'run> PrimesDown<'run> {
    /// Inlined, so that a loop with a literal limit is known to be small when it is compiled.
    #[inline]
    pub(crate) fn new(limit: impl Integer, table: &'run PrimeTable) -> Self {
        match limit.word().filter(|&limit| limit < TABLE_LIMIT.cast_signed()) {
            Some(limit) => Self {
                small: table.primes_through(limit.max(0).cast_unsigned()).iter(),
                large: None,
            },
            None => Self { small: [].iter(), large: Some(Descent::new(limit.into_int(), table)) },
        }
    }

    /// As many rounds, but any prime may be a 2 instead, where finding it would take time.
    #[inline]
    pub(crate) fn with_placeholders(mut self) -> Self {
        if let Some(large) = &mut self.large {
            large.placeholders = Some(Rounds::new(large.next.nearest_word(), large.table));
            large.next = Int::ZERO;
        }
        self
    }

    /// Skips every number above `limit`, before the first prime is taken.
    #[inline]
    pub(crate) fn start_by(&mut self, limit: i64) {
        if let Some(large) = &mut self.large {
            large.next = Int::new(large.next.nearest_word().min(limit));
        }
    }

    /// Gives `variable` the next prime, and says whether there was one.
    #[inline]
    pub fn assign_next(&mut self, variable: &mut Prime) -> bool {
        self.next().map(|prime| *variable = prime).is_some()
    }

    /// Whether all the primes that are still to come fit a word.
    #[doc(hidden)]
    #[inline]
    pub fn are_words(&self) -> bool {
        self.large.as_ref().is_none_or(|large| large.next.is_word())
    }

    /// [`assign_next`](Self::assign_next), if they [are words](Self::are_words).
    #[doc(hidden)]
    #[inline(always)]
    pub fn assign_next_word(&mut self, variable: &mut i64) -> bool {
        self.next_word().map(|prime| *variable = prime).is_some()
    }

    #[inline(always)]
    pub(crate) fn next_word(&mut self) -> Option<i64> {
        if let Some(&prime) = self.small.next_back() {
            return Some(prime.into());
        }
        hint::cold_path();
        Some(self.large.as_mut()?.next_or_zero().known_word()).filter(|&prime| prime != 0)
    }
}

impl Iterator for PrimesDown<'_> {
    type Item = Prime;

    #[inline]
    fn next(&mut self) -> Option<Prime> {
        if let Some(&prime) = self.small.next_back() {
            return Some(Prime::known(prime.into()));
        }
        hint::cold_path();
        // Two registers come back, where an `Option` would come through memory.
        Some(self.large.as_mut()?.next_or_zero()).filter(|prime| *prime != 0).map(Prime)
    }
}

impl Drop for PrimesDown<'_> {
    #[inline]
    fn drop(&mut self) {
        #[inline(never)]
        fn release(_: Box<Descent>) {}
        if let Some(large) = self.large.take() {
            release(large);
        }
    }
}

impl<'run> Descent<'run> {
    #[inline(never)]
    fn new(limit: Int, table: &'run PrimeTable) -> Box<Self> {
        let (next, last) = (limit.max(Int::ZERO), [].iter());
        Box::new(Self { table, segment: None, left: 0, next, last, placeholders: None })
    }

    #[inline(never)]
    fn next_or_zero(&mut self) -> Int {
        match (&self.segment, self.left.checked_sub(1)) {
            (Some(segment), Some(left)) => {
                self.left = left;
                Int::new((segment.base + u64::from(segment.offsets[left])).cast_signed())
            }
            _ => self.next_outside_segment(),
        }
    }

    #[inline(never)]
    fn next_outside_segment(&mut self) -> Int {
        if let Some(rounds) = &mut self.placeholders {
            return Int::new(if rounds.remain() { 2 } else { 0 });
        }
        while self.next != 0 {
            match self.next.word().map(i64::cast_unsigned) {
                Some(highest @ ..TABLE_LIMIT) => {
                    (self.last, self.next) = (self.table.primes_through(highest).iter(), Int::ZERO);
                }
                Some(highest) if self.enter_segment(highest) => return self.next_or_zero(),
                _ => {
                    let prime = Prime::new(self.next.clone());
                    self.next -= 1;
                    if let Some(prime) = prime {
                        return prime.0;
                    }
                }
            }
        }
        Int::new(self.last.next_back().map_or(0, |&prime| prime.into()))
    }

    /// Takes the segment that holds `highest`, if that pays, and says whether it did.
    fn enter_segment(&mut self, highest: u64) -> bool {
        let (table, segments) = (self.table, &self.table.segments);
        // A loop that has come through one segment will most likely go through the next.
        self.segment = match self.segment.take().map(drop) {
            Some(()) => Some(segments.sieve(highest, table)),
            None => segments.worth_having(highest, table),
        };
        let Some(segment) = &self.segment else { return false };
        (self.left, self.next) = (segment.count_through(highest), Int::from(segment.base - 1));
        true
    }
}
