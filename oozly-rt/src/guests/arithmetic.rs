//! What the guests do with an [`Int`].

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::fault;
use crate::{Flow, Int, Integer, Position};

/// Arithmetic for the guest languages. A chain of methods runs from left to right, and whatever a
/// program says in one, such as `a.minus(a)`, no lint takes for a slip.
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

    /// `*self += other`, and quicker than that if both are large.
    #[inline]
    pub fn increase(&mut self, other: &Self) {
        if !self.update_digits(other, |sum, other| *sum += other) {
            *self += other;
        }
    }

    /// `*self -= other`, likewise.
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

    /// What [`divided_by`](Self::divided_by) leaves over.
    #[inline]
    pub fn remainder(&self, divisor: impl Integer, position: Position) -> Flow<Self> {
        self.divide(divisor, position, i64::checked_rem, |left, right| left % right)
    }

    /// `self == other`
    #[inline]
    pub fn is_equal_to(&self, other: impl Integer) -> bool {
        other.word().map_or_else(|| *self == other.into_int(), |word| self.equals(word))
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

    /// The number, if it fits. This is for a `match` on it.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        self.word()
    }

    /// The number modulo 256.
    #[inline]
    pub fn low_byte(&self) -> u8 {
        self.word().map_or_else(|| self.as_big().to_signed_bytes_le()[0], |word| word as u8)
    }

    #[inline]
    fn order(&self, other: impl Integer) -> Ordering {
        #[cold]
        #[inline(never)]
        fn slow_path(left: &Int, right: impl Integer) -> Ordering {
            left.cmp(&right.into_int())
        }
        self.word()
            .zip(other.word())
            .map_or_else(|| slow_path(self, other), |(left, right)| left.cmp(&right))
    }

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

    /// The number that `text` starts with, after any minus sign, and the rest of the text.
    pub(super) fn split_decimal(text: &[u8]) -> Option<(Self, &[u8])> {
        let sign = usize::from(text.starts_with(b"-"));
        let digits = text[sign..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let (number, rest) = text.split_at(sign + digits);
        let number = str::from_utf8(number).ok()?;
        Some((number.parse().map(Self::new).or_else(|_| number.parse()).ok()?, rest))
    }
}
