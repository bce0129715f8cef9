//! One view of everything that may stand where the language wants an integer.

use super::Int;

/// Anything that may stand where the language wants an `i`: an `i64`, or an [`Int`] or
/// [`Prime`](crate::Prime) by value or by reference.
///
/// `i64` is the only primitive on purpose: rustc then types every literal at once, which keeps
/// long programs quick to compile. The trait is sealed.
pub trait Integer: Operand {}

impl<T: Operand> Integer for T {}

/// Every operation has the same shape. Its inlined part asks for words and works on those; anything
/// else goes, just as it came, to a function that is not inlined, and that makes it an [`Int`].
pub trait Operand: Sized {
    /// The number, if it [is a word](Self::is_word).
    fn word_or_zero(&self) -> i64;

    fn is_word(&self) -> bool;

    #[inline]
    fn word(&self) -> Option<i64> {
        self.is_word().then_some(self.word_or_zero())
    }

    /// Never copies digits.
    fn into_int(self) -> Int;
}

impl Operand for i64 {
    #[inline]
    fn word_or_zero(&self) -> i64 {
        *self
    }

    #[inline]
    fn is_word(&self) -> bool {
        true
    }

    #[inline]
    fn into_int(self) -> Int {
        Int::new(self)
    }
}

impl Operand for Int {
    #[inline]
    fn word_or_zero(&self) -> i64 {
        self.word
    }

    #[inline]
    fn is_word(&self) -> bool {
        self.big.is_none()
    }

    #[inline]
    fn into_int(self) -> Int {
        self
    }
}

impl Operand for &Int {
    #[inline]
    fn word_or_zero(&self) -> i64 {
        self.word
    }

    #[inline]
    fn is_word(&self) -> bool {
        self.big.is_none()
    }

    #[inline]
    fn into_int(self) -> Int {
        self.clone()
    }
}
