//! One view of everything that may stand where the language wants an integer.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::{Int, Size};

/// Anything that may stand where the language wants an `i`: an `i64`, or an [`Int`] or
/// [`Prime`](crate::Prime) by value or by reference.
///
/// `i64` is the only primitive on purpose: rustc then types every literal at once, which keeps
/// long programs quick to compile. The trait is sealed.
pub trait Integer: IntoOperand {}

impl<T: IntoOperand> Integer for T {}

pub trait IntoOperand: Sized {
    fn operand<'a>(self) -> Operand<'a>
    where
        Self: 'a;
}

/// An integer in two registers. Slow paths take this by value and never see an address, so the
/// optimiser is free to keep their callers' variables out of memory.
pub enum Operand<'a> {
    Word(i64),
    Borrowed(&'a BigInt),
    Owned(Box<BigInt>),
}

impl<'a> Operand<'a> {
    #[inline]
    pub(crate) fn into_int(self) -> Int {
        #[cold]
        fn copy(big: &BigInt) -> Box<BigInt> {
            Box::new(big.clone())
        }
        match self {
            Self::Word(word) => Int::new(word),
            Self::Borrowed(big) => Int(Size::Big(copy(big))),
            Self::Owned(big) => Int(Size::Big(big)),
        }
    }

    pub(crate) fn into_big(self) -> Cow<'a, BigInt> {
        match self {
            Self::Word(word) => Cow::Owned(word.into()),
            Self::Borrowed(big) => Cow::Borrowed(big),
            Self::Owned(big) => Cow::Owned(*big),
        }
    }
}

impl IntoOperand for i64 {
    #[inline]
    fn operand<'a>(self) -> Operand<'a> {
        Operand::Word(self)
    }
}

impl IntoOperand for Int {
    #[inline]
    fn operand<'a>(self) -> Operand<'a> {
        match self.0 {
            Size::Word(word) => Operand::Word(word),
            Size::Big(big) => Operand::Owned(big),
        }
    }
}

impl IntoOperand for &Int {
    #[inline]
    fn operand<'a>(self) -> Operand<'a>
    where
        Self: 'a,
    {
        match &self.0 {
            Size::Word(word) => Operand::Word(*word),
            Size::Big(big) => Operand::Borrowed(big),
        }
    }
}
