//! Loops that divide by repeated subtraction.
//!
//! The language has no division, so a program writes a loop that subtracts the divisor from the
//! dividend in each round, for as long as `dividend >= divisor`. The transpiler replaces that loop
//! by a real division. But the loop has only one round for each prime up to its `limit`, so the
//! result is the smaller of the quotient and that number of rounds. For example, there are four
//! primes up to 10, so a loop `below 10` takes 7 from 100 only four times.
//!
//! Counting primes is slow. So these functions first compare the quotient with a lower bound on the
//! number of rounds, and that nearly always settles it.

use std::hint;

use num_integer::Integer as _;

use super::rounds::{close_lower_bound, quick_lower_bound};
use super::table::{PrimeTable, TABLE_LIMIT};
use crate::{BigInt, ErrorKind, Int};

/// The primes up to here can be counted in about a minute. It is a fault if a division needs the
/// count for a higher limit.
const LARGEST_COUNTED: i64 = 10_000_000_000_000_000;

impl PrimeTable {
    /// Returns the result of [`Self::divide`] for three words, or `None` if that may take a count
    /// of primes beyond the table, or if the subtraction would never end.
    #[inline(always)]
    pub(crate) fn divide_words(&self, dividend: i64, divisor: i64, limit: i64) -> Option<i64> {
        if divisor <= 0 {
            hint::cold_path();
            return (dividend < divisor).then_some(0);
        }
        let quotient = (dividend.max(0).cast_unsigned() / divisor.cast_unsigned()).cast_signed();
        if quotient <= quick_lower_bound(limit) {
            return Some(quotient);
        }
        hint::cold_path();
        let is_within_table = limit < TABLE_LIMIT.cast_signed();
        is_within_table.then(|| quotient.min(self.round_count(limit)))
    }

    /// Returns how many times a loop with this `limit` subtracts `divisor` from `dividend`. It
    /// counts the primes if it has to, however long that takes.
    #[cold]
    pub(crate) fn divide(&self, dividend: &Int, divisor: &Int, limit: &Int) -> Int {
        let all_rounds = || Int::new(self.round_count(limit.nearest_word()));
        match unlimited_quotient(dividend, divisor) {
            Some(quotient) if has_enough_primes(limit, &quotient) => quotient,
            Some(quotient) => quotient.min(all_rounds()),
            None => all_rounds(),
        }
    }

    /// Returns the result of [`Self::divide`], or an error if that would mean counting the primes
    /// beyond [`LARGEST_COUNTED`].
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
        match unlimited_quotient(dividend, divisor) {
            Some(quotient) if has_enough_primes(limit, &quotient) => Ok(quotient),
            Some(quotient) => Err(ErrorKind::TooFewPrimes { enough: Some(limit_for(&quotient)) }),
            None => Err(ErrorKind::TooFewPrimes { enough: None }),
        }
    }
}

/// Returns the quotient and the remainder, if the quotient is positive and a loop with this `limit`
/// is sure to have enough rounds to reach it.
pub(crate) fn sure_division(dividend: &Int, divisor: &Int, limit: &Int) -> Option<(Int, Int)> {
    if *divisor <= Int::ZERO || dividend < divisor {
        return None;
    }
    let (quotient, remainder) = dividend.as_big().div_rem(&divisor.as_big());
    let quotient = Int::from(quotient);
    has_enough_primes(limit, &quotient).then(|| (quotient, remainder.into()))
}

/// Returns how many times a loop with no limit would subtract `divisor` from `dividend`. Returns
/// `None` if it would never stop, because a divisor that is not positive never brings the dividend
/// down.
fn unlimited_quotient(dividend: &Int, divisor: &Int) -> Option<Int> {
    if dividend < divisor {
        Some(Int::ZERO)
    } else if *divisor > Int::ZERO {
        Some(Int::from(&*dividend.as_big() / &*divisor.as_big()))
    } else {
        None
    }
}

/// Whether a lower bound shows that a loop with this `limit` has more than so many `rounds`. It is
/// also true if no rounds are needed.
fn has_enough_primes(limit: &Int, rounds: &Int) -> bool {
    if *rounds == 0 {
        return true;
    }
    // The bounds hold only from 17 on.
    if *limit < Int::new(17) {
        return false;
    }
    // A limit of b bits has more than 2^(b - 1) / b primes. So comparing the lengths of the two
    // numbers is usually enough, and saves the long division in the closer bound.
    let limit_bits = limit.as_big().bits();
    let bits_needed = rounds.as_big().bits() + u64::from(limit_bits.ilog2()) + 2;
    bits_needed <= limit_bits || *rounds <= close_lower_bound(limit)
}

/// Returns the lowest power of ten that is sure to have enough primes for so many `rounds`. An
/// error message suggests it as the limit.
fn limit_for(rounds: &Int) -> Int {
    // A bit is worth a little more than 0.301 digits, so this first guess is never too high.
    let digits = u32::try_from(rounds.as_big().bits() * 301 / 1_000).unwrap_or(u32::MAX);
    let mut limit = Int::from(BigInt::from(10).pow(digits));
    while !has_enough_primes(&limit, rounds) {
        limit *= 10;
    }
    limit
}
