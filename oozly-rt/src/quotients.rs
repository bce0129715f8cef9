//! The tuned form's divisions. Each stands for a loop that takes a divisor from a number once in
//! each of its rounds, and has the `limit` of that loop.

use crate::int::words;
use crate::primes::sure_division;
use crate::{BigInt, Flow, Int, Integer, Position, Runtime};

/// A limit with this many more bits than a dividend has a round for every 1 that could be taken
/// from it, and is above any limit whose primes are counted.
const AMPLE_BITS: u64 = 80;

/// What stands for a product that is beyond the words. A small literal can still be added to it.
const AMPLE_WORD: i64 = 1 << 62;

#[doc(hidden)]
impl Runtime<'_> {
    /// [`divide`](Self::divide), if words are enough to find the result.
    #[inline(always)]
    pub fn divide_words(&self, dividend: i64, divisor: i64, limit: i64) -> Option<i64> {
        self.primes.divide_words(dividend, divisor, limit)
    }

    /// [`try_divide`](Self::try_divide), which also leaves the remainder in `number`.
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

    #[cold]
    fn reduce_any(&self, divisor: Int, limit: Int, number: &mut Int, at: Position) -> Flow<Int> {
        let times;
        if let Some(division) = sure_division(number, &divisor, &limit) {
            (times, *number) = division;
        } else {
            times = self.try_divide(&*number, &divisor, limit, at)?;
            *number -= divisor * &times;
        }
        Ok(times)
    }

    /// [`reduce`](Self::reduce), if words are enough. If they are not, `number` stays as it is.
    #[inline(always)]
    pub fn reduce_words(&self, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        if *number < 0 || divisor <= 0 {
            std::hint::cold_path();
            return (*number < divisor).then_some(0);
        }
        let [dividend, unsigned] = [*number, divisor].map(i64::cast_unsigned);
        let [quotient, remainder] =
            [dividend / unsigned, dividend % unsigned].map(u64::cast_signed);
        let times = self.divide_words(quotient, 1, limit)?;
        *number = if times == quotient { remainder } else { seldom!(*number - times * divisor) };
        Some(times)
    }

    /// The same, together with a loop that adds `divisor` while `number` is negative. The rounds of
    /// that one count as negative.
    #[inline(always)]
    pub fn reduce_to_floor(&self, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        let unsigned = u64::try_from(divisor).ok()?;
        // LLVM would not find the shift by itself.
        let quotient = if unsigned.is_power_of_two() {
            *number >> unsigned.trailing_zeros()
        } else {
            let sign = *number >> 63;
            (*number ^ sign).cast_unsigned().checked_div(unsigned)?.cast_signed() ^ sign
        };
        self.take_multiple(quotient, divisor, limit, number)
    }

    /// The same, if that loop stops as soon as `number` is above minus the `divisor`.
    #[inline(always)]
    pub fn reduce_towards_zero(&self, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        let quotient = (divisor > 0).then(|| *number / divisor)?;
        self.take_multiple(quotient, divisor, limit, number)
    }

    #[inline(always)]
    fn take_multiple(&self, times: i64, divisor: i64, limit: i64, number: &mut i64) -> Option<i64> {
        let rounds = times.checked_abs()?;
        (self.divide_words(rounds, 1, limit)? == rounds).then(|| {
            // The product may be beyond the words, but what is left is not.
            *number = number.wrapping_sub(times.wrapping_mul(divisor));
            times
        })
    }

    /// `left * right`, within the limit of a loop that divides `dividend`. If the lengths of the
    /// factors show that it is far larger than that needs, this gives a shorter number of which the
    /// same holds.
    #[inline]
    pub fn ample_product(
        &self,
        left: impl Integer,
        right: impl Integer,
        dividend: impl Integer,
    ) -> Int {
        #[cold]
        fn slow_path(left: Int, right: Int, dividend: Int) -> Int {
            let [ours, theirs, needed] = [&left, &right, &dividend].map(|int| int.as_big().bits());
            let ample = needed + AMPLE_BITS;
            if ours.min(theirs) == 0 || ours + theirs < ample + 2 {
                return left * right;
            }
            let sign = if (left < Int::ZERO) == (right < Int::ZERO) { 1 } else { -1 };
            Int::from(BigInt::from(sign) << ample)
        }
        match words(&left, &right).and_then(|(left, right)| left.checked_mul(right)) {
            Some(product) => Int::new(product),
            None => slow_path(left.into_int(), right.into_int(), dividend.into_int()),
        }
    }

    /// [`ample_product`](Self::ample_product) for a loop in words, which never trusts a large limit
    /// with more rounds than a smaller one would have.
    #[inline(always)]
    pub fn ample_word(&self, left: i64, right: i64) -> i64 {
        left.checked_mul(right)
            .unwrap_or_else(|| seldom!(left.signum() * right.signum() * AMPLE_WORD))
    }
}
