//! Integers of any size that cost a machine word until they outgrow it.

mod arithmetic;
mod convert;
mod operand;

use std::cmp::Ordering;
use std::fmt;

use num_bigint::{BigInt, Sign};

pub use convert::OutOfRange;
pub use operand::Integer;
pub(crate) use operand::{IntoOperand, Operand};

/// The type `i`: an integer of any size.
///
/// `+`, `-` and `*` take any [`Integer`] on either side, and never overflow.
///
/// ```
/// use oozly_rt::Int;
///
/// let big = Int::new(i64::MAX) * 10 + 3;
/// assert_eq!(big.to_string(), "92233720368547758073");
/// assert_eq!(u128::try_from(&big), Ok(92_233_720_368_547_758_073));
/// assert!(i64::try_from(&big).is_err());
/// ```
#[derive(PartialEq, Eq, Hash)]
pub struct Int(Size);

/// `Big` never holds a value that fits `Word`, so each integer has exactly one form.
#[derive(PartialEq, Eq, Hash)]
enum Size {
    Word(i64),
    Big(Box<BigInt>),
}

impl Int {
    /// The value that a variable starts with.
    pub const ZERO: Self = Self::new(0);

    /// An integer that fits a machine word.
    #[inline]
    pub const fn new(value: i64) -> Self {
        Self(Size::Word(value))
    }

    /// A literal that is too large for [`Int::new`].
    ///
    /// # Panics
    ///
    /// If `digits` is not a decimal number. Use [`str::parse`] for text that may not be one.
    pub fn from_digits(digits: &str) -> Self {
        digits.parse().expect("a literal is a decimal number")
    }

    #[inline]
    pub(crate) fn word(&self) -> Option<i64> {
        match self.0 {
            Size::Word(word) => Some(word),
            Size::Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn is_odd(&self) -> bool {
        match &self.0 {
            Size::Word(word) => word & 1 == 1,
            Size::Big(big) => big.bit(0),
        }
    }

    /// The number for use in a message, where a million digits would help nobody.
    pub(crate) fn abridged(&self) -> String {
        match &self.0 {
            Size::Big(big) if big.bits() > 256 => format!("(a number of {} bits)", big.bits()),
            _ => self.to_string(),
        }
    }

    fn from_boxed(big: Box<BigInt>) -> Self {
        i64::try_from(&*big).map_or(Self(Size::Big(big)), Self::new)
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        self.operand().into_int()
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let beside_any_word = |big: &BigInt| match big.sign() {
            Sign::Minus => Ordering::Less,
            Sign::NoSign | Sign::Plus => Ordering::Greater,
        };
        match (&self.0, &other.0) {
            (Size::Word(left), Size::Word(right)) => left.cmp(right),
            (Size::Big(left), Size::Big(right)) => left.cmp(right),
            (Size::Big(left), Size::Word(_)) => beside_any_word(left),
            (Size::Word(_), Size::Big(right)) => beside_any_word(right).reverse(),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Int {
    #[inline]
    fn eq(&self, other: &i64) -> bool {
        self.word() == Some(*other)
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Word(word) => fmt::Display::fmt(word, formatter),
            Size::Big(big) => fmt::Display::fmt(big, formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
