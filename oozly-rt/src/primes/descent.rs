//! The primes from a limit down to 2, in the order that `for each prime` takes them.
//!
//! For a limit within the [table](super::table), they are a slice of it. From a higher limit, a
//! [`Descent`] goes through up to three stages. Numbers that do not fit a word are tested one by
//! one, words beyond the table come in [segments](super::segment), and the table comes last.

use std::rc::Rc;
use std::{hint, slice};

use super::segment::Segment;
use super::table::{PrimeTable, TABLE_LIMIT};
use super::{Prime, Rounds};
use crate::{Int, Integer};

/// The iterator behind `for each prime`, from
/// [`Runtime::primes_down_from`](crate::Runtime::primes_down_from).
// No function that is not inlined is given this struct's address, so an inner loop needs only the
// two pointers of `small`, in registers.
#[derive(Default)]
pub struct PrimesDown<'run> {
    /// The primes that are still to come, if the limit is within the table. Otherwise it is empty.
    small: slice::Iter<'run, u32>,
    /// The source of the primes, if the limit is beyond the table.
    large: Option<Box<Descent<'run>>>,
}

/// The state of a loop whose limit is beyond the table.
struct Descent<'run> {
    table: &'run PrimeTable,
    /// The segment that the primes are coming from, if there is one.
    segment: Option<Rc<Segment>>,
    /// How many of that segment's primes are still to come. They are its lowest ones.
    left_in_segment: usize,
    /// The highest number that is neither in `segment` nor in `table_primes`, and has not been
    /// tested. It is 0 once there is none.
    next: Int,
    /// The primes that are still to come from the table, once the descent has reached it.
    table_primes: slice::Iter<'run, u32>,
    /// If nobody can see the primes, none are found, and each of these rounds gives a 2.
    placeholders: Option<Rounds<'run>>,
}

impl<'run> PrimesDown<'run> {
    /// Returns the primes from `limit` down. This is inlined so that the compiler can see that a
    /// literal limit is small, and leave out the code for a large one.
    #[inline]
    pub(crate) fn new(limit: impl Integer, table: &'run PrimeTable) -> Self {
        match limit.word().filter(|&limit| limit < TABLE_LIMIT.cast_signed()) {
            Some(limit) => {
                let primes = table.primes_through(limit.max(0).cast_unsigned());
                Self { small: primes.iter(), large: None }
            }
            None => Self { small: [].iter(), large: Some(Descent::new(limit.into_int(), table)) },
        }
    }

    /// For a limit beyond the table, replaces every prime by 2. The loop has as many rounds as
    /// before, and no time goes into finding primes that nobody will see.
    #[inline]
    pub(crate) fn with_placeholders(mut self) -> Self {
        if let Some(large) = &mut self.large {
            large.placeholders = Some(Rounds::new(large.next.nearest_word(), large.table));
            large.next = Int::ZERO;
        }
        self
    }

    /// Lowers a limit that is beyond the table to `limit`, if it is higher. This must be called
    /// before the first prime is taken.
    #[inline]
    pub(crate) fn lower_limit_to(&mut self, limit: i64) {
        if let Some(large) = &mut self.large {
            large.next = Int::new(large.next.nearest_word().min(limit));
        }
    }

    /// Gives `variable` the next prime, and says whether there was one.
    #[inline]
    pub fn assign_next(&mut self, variable: &mut Prime) -> bool {
        let Some(prime) = self.next() else { return false };
        *variable = prime;
        true
    }

    /// Whether all the primes that are still to come fit a word.
    #[doc(hidden)]
    #[inline]
    pub fn are_words(&self) -> bool {
        self.large.as_ref().is_none_or(|large| large.next.is_word())
    }

    /// Does what [`assign_next`](Self::assign_next) does, for a loop in words. The caller must have
    /// checked that the primes [are words](Self::are_words).
    #[doc(hidden)]
    #[inline(always)]
    pub fn assign_next_word(&mut self, variable: &mut i64) -> bool {
        let Some(prime) = self.next_word() else { return false };
        *variable = prime;
        true
    }

    /// Returns the next prime, which must fit a word.
    #[inline(always)]
    pub(crate) fn next_word(&mut self) -> Option<i64> {
        if let Some(&prime) = self.small.next_back() {
            return Some(prime.into());
        }
        hint::cold_path();
        let prime = self.large.as_mut()?.next_or_zero().known_word();
        if prime == 0 { None } else { Some(prime) }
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
        let prime = self.large.as_mut()?.next_or_zero();
        if prime == 0 { None } else { Some(Prime(prime)) }
    }
}

// Freeing a `Descent` takes a good deal of code, which must not be inlined into every loop.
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
        Box::new(Self {
            table,
            segment: None,
            left_in_segment: 0,
            next: limit.max(Int::ZERO),
            table_primes: [].iter(),
            placeholders: None,
        })
    }

    /// Returns the next prime, or 0 if there are no more. An `Int` is returned in two registers,
    /// whereas an `Option<Int>` would go through memory.
    #[inline(never)]
    fn next_or_zero(&mut self) -> Int {
        if let Some(index) = self.left_in_segment.checked_sub(1)
            && let Some(segment) = &self.segment
        {
            self.left_in_segment = index;
            let prime = segment.base + u64::from(segment.offsets[index]);
            Int::new(prime.cast_signed())
        } else {
            self.next_outside_segment()
        }
    }

    /// Does the work of [`Self::next_or_zero`] when there is no segment, or its primes are used up.
    #[inline(never)]
    fn next_outside_segment(&mut self) -> Int {
        if let Some(rounds) = &mut self.placeholders {
            return Int::new(if rounds.remain() { 2 } else { 0 });
        }
        while self.next != 0 {
            match self.next.word().map(i64::cast_unsigned) {
                Some(highest @ ..TABLE_LIMIT) => {
                    self.table_primes = self.table.primes_through(highest).iter();
                    self.next = Int::ZERO;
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
        Int::new(self.table_primes.next_back().map_or(0, |&prime| prime.into()))
    }

    /// Moves on to the segment that holds the number `highest`, if that is worth sieving. Returns
    /// whether it did.
    fn enter_segment(&mut self, highest: u64) -> bool {
        let cache = &self.table.segments;
        // The old segment is dropped before the new one is sieved, so that its memory can be
        // reused.
        let had_segment = self.segment.take().is_some();
        self.segment = if had_segment {
            // A loop that has come through one segment will most likely go through the next.
            Some(cache.sieve(highest, self.table))
        } else {
            cache.get_if_worthwhile(highest, self.table)
        };
        let Some(segment) = &self.segment else { return false };
        self.left_in_segment = segment.count_through(highest);
        self.next = Int::from(segment.base - 1);
        true
    }
}
