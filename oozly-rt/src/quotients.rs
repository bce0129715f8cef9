//! The divisions that only the tuned form calls.
//!
//! The language has no division, so a program writes a loop that subtracts the divisor in each
//! round. Each method here stands for such a loop, and takes its `limit`. The loop has one round
//! for each prime up to that limit, so a limit that is too low cuts the quotient short; see
//! `primes::division`.
//!
//! To *reduce* a number is to divide it and leave the remainder in it. The methods on `i64`s are
//! for a [loop in words](crate::tuned), and return `None` where it has to hand over to the exact
//! version.
//!
//! A program often makes sure of enough rounds with a limit such as `n * n`, which can take longer
//! to multiply out than the division takes. A limit is *ample* if it is so high that a higher one
//! would make no difference, and any ample limit can stand in for another.

use crate::int::words;
use crate::primes::sure_division;
use crate::{BigInt, Flow, Int, Integer, Position, Runtime};

/// A limit that has this many more bits than the dividend is ample. It has enough rounds even for a
/// divisor of 1, and it is above 10¹⁶, the highest limit whose primes are ever counted.
const AMPLE_BITS: u64 = 80;

/// What stands in for a product that does not fit a word. It leaves room for the limit to add a
/// small literal to it.
const AMPLE_WORD: i64 = 1 << 62;

#[doc(hidden)]
impl Runtime<'_> {
    /// Returns the result of [`divide`](Self::divide) for three words, or `None` if the general
    /// method is needed to find it.
    #[inline(always)]
    pub fn divide_words(&self, dividend: i64, divisor: i64, limit: i64) -> Option<i64> {
        self.primes.divide_words(dividend, divisor, limit)
    }

    /// Divides `number` as [`try_divide`](Self::try_divide) does, returns the quotient, and leaves
    /// the remainder in `number`.
    #[inline]
    pub fn reduce(
        &self,
        divisor: impl Integer,
        limit: impl Integer,
        number: &mut Int,
        position: Position,
    ) -> Flow<Int> {
        if let Some((mut word, divisor)) = words(number, &divisor)
            && let Some(limit) = limit.limit_word()
            && let Some(times) = self.reduce_words(divisor, limit, &mut word)
        {
            number.replace_word(word);
            return Ok(Int::new(times));
        }
        self.reduce_any(divisor.into_int(), limit.into_int(), number, position)
    }

    /// The slow path of [`reduce`](Self::reduce), for numbers of any size.
    #[cold]
    fn reduce_any(
        &self,
        divisor: Int,
        limit: Int,
        number: &mut Int,
        position: Position,
    ) -> Flow<Int> {
        if let Some((quotient, remainder)) = sure_division(number, &divisor, &limit) {
            *number = remainder;
            return Ok(quotient);
        }
        let times = self.try_divide(&*number, &divisor, limit, position)?;
        *number -= divisor * &times;
        Ok(times)
    }

    /// Does what [`reduce`](Self::reduce) does, for words. If it returns `None`, then `number` is
    /// unchanged.
    #[inline(always)]
    pub fn reduce_words(&self, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        if *number < 0 || divisor <= 0 {
            std::hint::cold_path();
            return (*number < divisor).then_some(0);
        }
        // An unsigned division by a literal takes fewer instructions than a signed one.
        let quotient = (number.cast_unsigned() / divisor.cast_unsigned()).cast_signed();
        let remainder = number.wrapping_sub(quotient.wrapping_mul(divisor));
        // Dividing by 1 only caps the quotient at the loop's number of rounds.
        let times = self.divide_words(quotient, 1, limit)?;
        *number = if times == quotient { remainder } else { seldom!(*number - times * divisor) };
        Some(times)
    }

    /// Divides `number`, rounding down, and leaves the remainder in it. For example, −7 divided by
    /// 2 gives −4 and leaves 1.
    ///
    /// This stands for two loops with the same `limit`. One subtracts `divisor` while `number` is
    /// at least that much, and the other adds it while `number` is negative. It returns `None`, and
    /// leaves `number` unchanged, unless `divisor` is positive and the rounds are sure to be
    /// enough.
    #[inline(always)]
    pub fn reduce_to_floor(&self, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        let unsigned = u64::try_from(divisor).ok()?;
        // For a power of two, rounding down is a shift. LLVM would not find that by itself.
        let quotient = if unsigned.is_power_of_two() {
            *number >> unsigned.trailing_zeros()
        } else {
            // For a negative n, the floor of n / d is !(!n / d), and !n is not negative. `sign` is
            // all ones just when `number` is negative, so `^ sign` applies that `!` with no branch.
            let sign = *number >> 63;
            let non_negative = (*number ^ sign).cast_unsigned();
            non_negative.checked_div(unsigned)?.cast_signed() ^ sign
        };
        self.subtract_multiple(quotient, divisor, limit, number)
    }

    /// Divides `number`, rounding towards zero, and leaves the remainder in it. For example, −7
    /// divided by 2 gives −3 and leaves −1.
    ///
    /// This is like [`reduce_to_floor`](Self::reduce_to_floor), except that the loop that adds
    /// stops as soon as `number` is above `-divisor`.
    #[inline(always)]
    pub fn reduce_towards_zero(&self, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        if divisor <= 0 {
            return None;
        }
        let quotient = *number / divisor;
        self.subtract_multiple(quotient, divisor, limit, number)
    }

    /// Subtracts `times * divisor` from `number` and returns `times`, if a loop with this `limit`
    /// is sure to have a round for each of those times.
    #[inline(always)]
    fn subtract_multiple(
        &self,
        times: i64,
        divisor: i64,
        limit: i64,
        number: &mut i64,
    ) -> Option<i64> {
        let rounds = times.checked_abs()?;
        if self.divide_words(rounds, 1, limit)? != rounds {
            return None;
        }
        // The product may not fit a word, but the remainder does, so wrapping gives it exactly.
        *number = number.wrapping_sub(times.wrapping_mul(divisor));
        Some(times)
    }

    /// Returns `left * right`, for use in the limit of a loop that divides `dividend`. If the
    /// lengths of the factors show that the product is ample, this saves the multiplication, and
    /// returns an ample power of two with the same sign.
    #[inline]
    pub fn ample_product(
        &self,
        left: impl Integer,
        right: impl Integer,
        dividend: impl Integer,
    ) -> Int {
        #[cold]
        fn slow_path(left: Int, right: Int, dividend: Int) -> Int {
            let left_bits = left.as_big().bits();
            let right_bits = right.as_big().bits();
            let ample_bits = dividend.as_big().bits() + AMPLE_BITS;
            // Unless it is 0, the product is at least 2^(left_bits + right_bits - 2).
            let is_zero = left_bits == 0 || right_bits == 0;
            if is_zero || left_bits + right_bits < ample_bits + 2 {
                return left * right;
            }
            let sign = if (left < Int::ZERO) == (right < Int::ZERO) { 1 } else { -1 };
            Int::from(BigInt::from(sign) << ample_bits)
        }
        match words(&left, &right).and_then(|(left, right)| left.checked_mul(right)) {
            Some(product) => Int::new(product),
            None => slow_path(left.into_int(), right.into_int(), dividend.into_int()),
        }
    }

    /// Returns `left * right` for use in a limit, in a loop in words. If the product overflows,
    /// this returns 2⁶² with the same sign.
    ///
    /// That is safe although 2⁶² may not be ample. With so high a limit, a division in words
    /// succeeds only if a lower bound shows that the rounds are enough, and then the real limit has
    /// enough too.
    #[inline(always)]
    pub fn ample_word(&self, left: i64, right: i64) -> i64 {
        left.checked_mul(right)
            .unwrap_or_else(|| seldom!(left.signum() * right.signum() * AMPLE_WORD))
    }
}
