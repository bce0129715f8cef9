//! Loops that only count their primes.
//!
//! Such a loop needs to know no more than "is there another?". From 17 on, there are more than
//! x / ln x primes up to x (Rosser and Schoenfeld, 1962). So a loop is granted that many rounds
//! without any prime being found, and the primes are counted only if it uses them all up.
//!
//! A limit beyond a word is taken as the largest word. That makes no difference to any run: the
//! rounds that it grants would take years.

use std::hint;

use num_integer::Integer as _;

use super::table::{PrimeTable, TABLE_LIMIT};
use crate::{BigInt, ErrorKind, Int};

/// How many primes there are up to each small limit. A literal one is looked up by the compiler.
const SMALL_COUNTS: [u8; 1_024] = {
    let (mut counts, mut number) = ([0; 1_024], 2);
    while number < counts.len() {
        let mut divisor = 2;
        while number % divisor != 0 {
            divisor += 1;
        }
        counts[number] = counts[number - 1] + (divisor == number) as u8;
        number += 1;
    }
    counts
};

#[inline(always)]
fn small_count(limit: i64) -> Option<i64> {
    let index = usize::try_from(limit.max(0)).ok()?;
    SMALL_COUNTS.get(index).map(|&count| count.into())
}

/// The primes up to here can be counted in about a minute. A run that needs to count more is a
/// fault.
const LARGEST_COUNTED: i64 = 10_000_000_000_000_000;

/// Below this limit a loop is granted so few rounds that a count from an earlier loop is worth
/// finding.
const SOON_USED_UP: i64 = 1 << 16;

/// The rounds of a loop, from [`Runtime::rounds`](crate::Runtime::rounds).
// Nothing that is not inlined sees this struct's address, so a loop keeps only `left` in a
// register.
#[derive(Clone, Copy, Default)]
pub struct Rounds<'run> {
    /// Of those that are `granted`. Signed, so that counting down and testing are one instruction.
    left: i64,
    granted: i64,
    limit: i64,
    /// `None` if all the rounds were granted at the start.
    table: Option<&'run PrimeTable>,
}

impl<'run> Rounds<'run> {
    #[inline(always)]
    pub(crate) fn new(limit: i64, table: &'run PrimeTable) -> Self {
        match small_count(limit) {
            Some(count) => Self::exactly(count),
            None if limit < SOON_USED_UP
                && let Some(count) = table.recent_count(limit.cast_unsigned()) =>
            {
                Self::exactly(count.cast_signed())
            }
            None => Self { left: limit >> 6, granted: limit >> 6, limit, table: Some(table) },
        }
    }

    /// For a loop that will use all its rounds. They are counted at once, if the table has them.
    #[inline(always)]
    pub(crate) fn counted(limit: i64, table: &'run PrimeTable) -> Self {
        match Self::new(limit, table) {
            Self { table: Some(_), .. } if limit < TABLE_LIMIT.cast_signed() => {
                Self::exactly(table.rounds(limit))
            }
            rounds => rounds,
        }
    }

    #[inline(always)]
    fn exactly(count: i64) -> Self {
        Self { left: count, granted: count, limit: 0, table: None }
    }

    /// Uses up one round, and says whether there was one.
    #[inline(always)]
    pub fn remain(&mut self) -> bool {
        self.left -= 1;
        if self.left >= 0 {
            return true;
        }
        let Some(table) = self.table else { return false };
        hint::cold_path();
        let granted = table.rounds_beyond(self.granted, self.limit);
        (self.left, self.granted) = (granted - self.granted - 1, granted);
        self.left >= 0
    }

    /// [`remain`](Self::remain), unless that takes a call. A loop with no call in it keeps its
    /// variables in registers.
    #[doc(hidden)]
    #[inline(always)]
    pub fn remain_at_once(&mut self) -> Option<bool> {
        self.left -= 1;
        (self.left >= 0 || self.table.is_none()).then_some(self.left >= 0)
    }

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

/// Rounds that a loop is sure to have, found in an instruction or two. For a word, ln x is
/// below 64.
#[inline(always)]
fn sure_rounds(limit: i64) -> i64 {
    small_count(limit).unwrap_or(limit >> 6)
}

/// A closer bound, for a `limit` from 17 on: ln x is below 0.7 for each of the bits of x.
fn many_sure_rounds(limit: &Int) -> Int {
    let limit = limit.as_big();
    Int::from(&*limit * 10_u8 / (7 * limit.bits()))
}

impl PrimeTable {
    fn rounds(&self, limit: i64) -> i64 {
        self.count(limit.max(0).cast_unsigned()).cast_signed()
    }

    /// More rounds than `granted` that a loop is sure to have, or that many if it has no more.
    #[inline(never)]
    fn rounds_beyond(&self, granted: i64, limit: i64) -> i64 {
        let is_costly = limit >= TABLE_LIMIT.cast_signed();
        let sure = is_costly.then(|| many_sure_rounds(&Int::new(limit)).known_word());
        sure.filter(|&sure| sure > granted).unwrap_or_else(|| self.rounds(limit))
    }

    /// [`Self::divide`], if words are enough to find the result.
    #[inline(always)]
    pub(crate) fn divide_words(&self, dividend: i64, divisor: i64, limit: i64) -> Option<i64> {
        if divisor <= 0 {
            hint::cold_path();
            return (dividend < divisor).then_some(0);
        }
        let quotient = (dividend.max(0).cast_unsigned() / divisor.cast_unsigned()).cast_signed();
        if quotient <= sure_rounds(limit) {
            return Some(quotient);
        }
        hint::cold_path();
        (limit < TABLE_LIMIT.cast_signed()).then(|| quotient.min(self.rounds(limit)))
    }

    /// As [`Runtime::divide`](crate::Runtime::divide).
    #[cold]
    pub(crate) fn divide(&self, dividend: &Int, divisor: &Int, limit: &Int) -> Int {
        match quotient(dividend, divisor) {
            Some(quotient) if has_enough_primes(limit, &quotient) => quotient,
            quotient => {
                let all_rounds = Int::new(self.rounds(limit.nearest_word()));
                quotient.map_or(all_rounds.clone(), |quotient| quotient.min(all_rounds))
            }
        }
    }

    /// As [`Runtime::try_divide`](crate::Runtime::try_divide).
    #[cold]
    pub(crate) fn try_divide(
        &self,
        dividend: &Int,
        divisor: &Int,
        limit: &Int,
    ) -> Result<Int, ErrorKind> {
        if *limit <= Int::new(LARGEST_COUNTED) {
            return Ok(self.divide(dividend, divisor, limit));
        }
        match quotient(dividend, divisor) {
            Some(quotient) if has_enough_primes(limit, &quotient) => Ok(quotient),
            quotient => Err(ErrorKind::TooFewPrimes { enough: quotient.as_ref().map(limit_for) }),
        }
    }
}

/// The quotient and the remainder, if a loop with this `limit` is sure to find them.
pub(crate) fn sure_division(dividend: &Int, divisor: &Int, limit: &Int) -> Option<(Int, Int)> {
    if *divisor <= Int::ZERO || dividend < divisor {
        return None;
    }
    let (quotient, remainder) = dividend.as_big().div_rem(&divisor.as_big());
    let quotient = Int::from(quotient);
    has_enough_primes(limit, &quotient).then(|| (quotient, remainder.into()))
}

/// How often `divisor` can be taken from `dividend`. `None` if that never ends, because taking away
/// what is not positive never brings the dividend down.
fn quotient(dividend: &Int, divisor: &Int) -> Option<Int> {
    if dividend < divisor {
        return Some(Int::ZERO);
    }
    (*divisor > Int::ZERO).then(|| Int::from(&*dividend.as_big() / &*divisor.as_big()))
}

/// Whether a loop is sure to have more than so many `rounds`, or needs none.
fn has_enough_primes(limit: &Int, rounds: &Int) -> bool {
    // A limit of b bits has more than 2^(b - 1) / b primes, which usually spares a division.
    let bits = limit.as_big().bits();
    let is_plain = || rounds.as_big().bits() + u64::from(bits.ilog2()) + 2 <= bits;
    *rounds == 0 || (*limit >= Int::new(17) && (is_plain() || *rounds <= many_sure_rounds(limit)))
}

/// The lowest power of ten that is sure to have enough primes for so many `rounds`.
fn limit_for(rounds: &Int) -> Int {
    // A bit is worth a little more than 0.301 digits, so this is not too many.
    let digits = u32::try_from(rounds.as_big().bits() * 301 / 1_000).unwrap_or(u32::MAX);
    let mut limit = Int::from(BigInt::from(10).pow(digits));
    while !has_enough_primes(&limit, rounds) {
        limit *= 10;
    }
    limit
}
