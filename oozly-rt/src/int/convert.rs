//! Conversions between [`Int`] and the integers and characters that Rust programs use.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, ParseBigIntError};
use triomphe::Arc;

use super::Int;

/// An [`Int`] does not fit the primitive type that it was to become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OutOfRange;

impl fmt::Display for OutOfRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the integer is out of range for that type")
    }
}

impl std::error::Error for OutOfRange {}

impl From<BigInt> for Int {
    fn from(big: BigInt) -> Self {
        i64::try_from(&big).map_or_else(|_| Self::from_shared_digits(Arc::new(big)), Self::new)
    }
}

impl From<Int> for BigInt {
    fn from(mut int: Int) -> Self {
        int.big.take().map_or_else(|| int.word.into(), Arc::unwrap_or_clone)
    }
}

impl From<&Int> for BigInt {
    fn from(int: &Int) -> Self {
        int.as_big().into_owned()
    }
}

impl FromStr for Int {
    type Err = ParseBigIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse::<BigInt>().map(Self::from)
    }
}

impl From<&Int> for Int {
    #[inline]
    fn from(int: &Int) -> Self {
        int.clone()
    }
}

/// A character becomes its code point.
impl From<char> for Int {
    #[inline]
    fn from(character: char) -> Self {
        u32::from(character).into()
    }
}

impl From<&char> for Int {
    #[inline]
    fn from(character: &char) -> Self {
        (*character).into()
    }
}

impl TryFrom<&Int> for char {
    type Error = OutOfRange;

    #[inline]
    fn try_from(int: &Int) -> Result<Self, OutOfRange> {
        Self::from_u32(int.try_into()?).ok_or(OutOfRange)
    }
}

impl TryFrom<Int> for char {
    type Error = OutOfRange;

    #[inline]
    fn try_from(int: Int) -> Result<Self, OutOfRange> {
        Self::try_from(&int)
    }
}

/// Implements the conversions in both directions for each primitive integer type, by value and by
/// reference.
macro_rules! primitive_conversions {
    ($($Primitive:ty)*) => {$(
        impl From<$Primitive> for Int {
            #[inline]
            fn from(value: $Primitive) -> Self {
                i64::try_from(value).map_or_else(|_| BigInt::from(value).into(), Self::new)
            }
        }

        impl From<&$Primitive> for Int {
            #[inline]
            fn from(value: &$Primitive) -> Self {
                (*value).into()
            }
        }

        impl TryFrom<&Int> for $Primitive {
            type Error = OutOfRange;

            #[inline]
            fn try_from(int: &Int) -> Result<Self, OutOfRange> {
                match &*int.big {
                    None => Self::try_from(int.word).or(Err(OutOfRange)),
                    Some(big) => Self::try_from(&**big).or(Err(OutOfRange)),
                }
            }
        }

        impl TryFrom<Int> for $Primitive {
            type Error = OutOfRange;

            #[inline]
            fn try_from(int: Int) -> Result<Self, OutOfRange> {
                Self::try_from(&int)
            }
        }
    )*};
}

primitive_conversions!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
