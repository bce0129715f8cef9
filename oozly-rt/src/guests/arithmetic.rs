//! The methods of [`Int`] that only the guest languages use.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::fault;
use crate::{Flow, Int, Integer, Position};

/// Arithmetic for the guest languages. These are methods and not operators for two reasons: a chain
/// of methods runs strictly from left to right, and no lint objects to `a.minus(a)` as it would to
/// `a - a`.
impl Int {
    /// 1 for true and 0 for false.
    #[inline]
    pub fn one_if(condition: bool) -> Self {
        Self::new(condition.into())
    }

    /// `self + other`
    #[inline]
    pub fn plus(&self, other: impl Integer) -> Self {
        self + other
    }

    /// `self - other`
    #[inline]
    pub fn minus(&self, other: impl Integer) -> Self {
        self - other
    }

    /// `self * other`
    #[inline]
    pub fn times(&self, other: impl Integer) -> Self {
        self * other
    }

    /// Adds `other` to this number. It is quicker than `+=` if neither number fits a word.
    #[inline]
    pub fn increase(&mut self, other: &Self) {
        if !self.update_digits(other, |sum, other| *sum += other) {
            *self += other;
        }
    }

    /// Subtracts `other` from this number. It is quicker than `-=` if neither number fits a word.
    #[inline]
    pub fn decrease(&mut self, other: &Self) {
        if !self.update_digits(other, |difference, other| *difference -= other) {
            *self -= other;
        }
    }

    /// The quotient, rounded towards zero. A divisor of 0 is a fault.
    #[inline]
    pub fn divided_by(&self, divisor: impl Integer, position: Position) -> Flow<Self> {
        self.divide(divisor, position, i64::checked_div, |left, right| left / right)
    }

    /// The remainder of [`divided_by`](Self::divided_by), which has the sign of `self`. A divisor
    /// of 0 is a fault.
    #[inline]
    pub fn remainder(&self, divisor: impl Integer, position: Position) -> Flow<Self> {
        self.divide(divisor, position, i64::checked_rem, |left, right| left % right)
    }

    /// `self == other`
    #[inline]
    pub fn is_equal_to(&self, other: impl Integer) -> bool {
        match other.word() {
            Some(word) => self.equals(word),
            None => *self == other.into_int(),
        }
    }

    /// `self < other`
    #[inline]
    pub fn is_below(&self, other: impl Integer) -> bool {
        self.order(other).is_lt()
    }

    /// `self > other`
    #[inline]
    pub fn is_above(&self, other: impl Integer) -> bool {
        self.order(other).is_gt()
    }

    /// Returns the number, if it fits an `i64`. Generated code uses this to `match` on a number.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.word()
    }

    /// The number modulo 256.
    #[inline]
    pub fn low_byte(&self) -> u8 {
        match self.word() {
            Some(word) => word as u8,
            None => self.as_big().to_signed_bytes_le()[0],
        }
    }

    #[inline]
    fn order(&self, other: impl Integer) -> Ordering {
        #[cold]
        #[inline(never)]
        fn slow_path(left: &Int, right: impl Integer) -> Ordering {
            left.cmp(&right.into_int())
        }
        match (self.word(), other.word()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => slow_path(self, other),
        }
    }

    /// Finds a quotient or a remainder, given that operation on words and on numbers of any size.
    #[inline]
    fn divide(
        &self,
        divisor: impl Integer,
        position: Position,
        of_words: fn(i64, i64) -> Option<i64>,
        of_any: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Flow<Self> {
        match self.word().zip(divisor.word()).and_then(|(left, right)| of_words(left, right)) {
            Some(result) => Ok(Self::new(result)),
            None if divisor.word() == Some(0) => Err(fault("division by zero", position)),
            None => Ok(of_any(&self.as_big(), &divisor.into_int().as_big()).into()),
        }
    }

    /// Parses the decimal number at the start of `text`, which may have a minus sign, and returns
    /// it with the rest of the text. Returns `None` if there are no digits.
    pub(super) fn split_decimal(text: &[u8]) -> Option<(Self, &[u8])> {
        let sign = usize::from(text.starts_with(b"-"));
        let digits = text[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (number, rest) = text.split_at(sign + digits);
        let number = str::from_utf8(number).ok()?;
        // Parsing a word is much quicker, so that is tried first.
        let number = match number.parse::<i64>() {
            Ok(word) => Self::new(word),
            Err(_) => number.parse().ok()?,
        };
        Some((number, rest))
    }
}
