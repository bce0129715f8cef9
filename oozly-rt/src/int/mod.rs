//! The type `i`: integers of any size, which are nearly as quick as an `i64` while they fit one.
//!
//! Throughout the runtime a *word* is a machine word, which for an [`Int`] means an `i64`. A number
//! is *big* if it does not fit a word, and it is then held as a `BigInt`.
//!
//! Nearly every operation has two parts. Its *fast path* is inlined into the generated code, and
//! handles only words. Anything else goes to its *slow path*, a function that is never inlined and
//! is usually named `slow_path`. That keeps hot loops small, and generated code quick to compile.

mod arithmetic;
pub(crate) mod compare;
mod convert;
mod operand;

use std::borrow::Cow;
use std::fmt;
use std::mem::ManuallyDrop;

use num_bigint::{BigInt, Sign};
use triomphe::{Arc, ArcBorrow};

pub use convert::OutOfRange;
pub use operand::{Integer, huge};
pub(crate) use operand::{Operand, limit_word, words};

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
// An `Int` fits two registers. `big` never holds a value that fits a word, and `word` is 0 whenever
// `big` is in use. So each integer has exactly one form, and equality and hashing can be derived.
#[derive(PartialEq, Eq, Hash)]
pub struct Int {
    word: i64,
    /// The digits are shared, so that assigning a big number does not copy them. They are in a
    /// `ManuallyDrop` so that only our own `Drop` frees them, in a call that is not inlined.
    big: ManuallyDrop<Option<Arc<BigInt>>>,
}

/// The [`Int`] that a slow path returns, with its two fields in the opposite order.
///
/// If a slow path returned a plain `Int`, LLVM would merge that with the fast path's result into
/// one value. It would then forget that the fast result is a word, and test for that again at the
/// next operation. A different layout keeps the two results apart.
#[repr(C)]
pub(crate) struct SlowResult {
    big: Option<Arc<BigInt>>,
    word: i64,
}

impl SlowResult {
    #[inline]
    pub(crate) fn new(mut int: Int) -> Self {
        Self { big: int.big.take(), word: int.word }
    }

    #[inline]
    pub(crate) fn into_int(self) -> Int {
        Int { word: self.word, big: ManuallyDrop::new(self.big) }
    }
}

impl Int {
    /// The value that a variable starts with.
    pub const ZERO: Self = Self::new(0);

    /// An integer that fits a machine word.
    #[inline]
    pub const fn new(value: i64) -> Self {
        Self { word: value, big: ManuallyDrop::new(None) }
    }

    /// Parses a literal that is too large for [`Int::new`].
    ///
    /// # Panics
    ///
    /// If `digits` is not a decimal number. Use [`str::parse`] for text that may not be one.
    pub fn from_digits(digits: &str) -> Self {
        digits.parse().expect("a literal is a decimal number")
    }

    /// Whether this number is `value`. The language has no comparison, and programs ask this as
    /// `empty ? (. x + minus value .)`, with an empty array.
    #[inline]
    pub fn equals(&self, value: i64) -> bool {
        // The words are compared first, because that nearly always settles the question.
        self.word == value && self.is_word()
    }

    #[inline]
    pub(crate) fn is_word(&self) -> bool {
        self.big.is_none()
    }

    /// Returns the number, if it fits a word.
    #[doc(hidden)]
    #[inline]
    pub fn word(&self) -> Option<i64> {
        self.is_word().then_some(self.word)
    }

    /// Returns the number, which the caller knows to fit a word.
    #[inline]
    pub(crate) fn known_word(&self) -> i64 {
        debug_assert!(self.is_word(), "this number does not fit a word");
        self.word
    }

    /// Sets this number to `word`. Its old value must fit a word too, so that there are no digits
    /// to free.
    #[inline]
    pub(crate) fn replace_word(&mut self, word: i64) {
        debug_assert!(self.is_word(), "this number does not fit a word");
        self.word = word;
    }

    /// Returns the number if it fits a word, and otherwise `i64::MIN` or `i64::MAX`, according to
    /// its sign.
    #[doc(hidden)]
    #[inline]
    pub fn nearest_word(&self) -> i64 {
        match self.big.as_deref().map(BigInt::sign) {
            None => self.word,
            Some(Sign::Minus) => i64::MIN,
            Some(_) => i64::MAX,
        }
    }

    /// Wraps a number that is known not to fit a word.
    fn from_shared_digits(big: Arc<BigInt>) -> Self {
        Self { word: 0, big: ManuallyDrop::new(Some(big)) }
    }

    #[inline]
    pub(crate) fn is_odd(&self) -> bool {
        self.big.as_ref().map_or(self.word & 1 == 1, |big| big.bit(0))
    }

    /// Returns the number as a `BigInt`, which is borrowed if the number is big.
    pub(crate) fn as_big(&self) -> Cow<'_, BigInt> {
        self.big.as_deref().map_or_else(|| Cow::Owned(self.word.into()), Cow::Borrowed)
    }

    /// Formats the number for a message. One of more than 256 bits is described by its size, since
    /// a million digits would help nobody.
    pub(crate) fn abridged(&self) -> String {
        match self.as_big().bits() {
            bits @ 257.. => format!("(a number of {bits} bits)"),
            _ => self.to_string(),
        }
    }

    /// Calls `update` on this number's digits, in place, and on those of `other`. That is possible
    /// only if both numbers are big, and nothing shares this one's digits. Returns whether it was
    /// done.
    #[cfg(feature = "guests")]
    #[inline]
    pub(crate) fn update_digits(&mut self, other: &Self, update: fn(&mut BigInt, &BigInt)) -> bool {
        let Some(other) = other.big.as_deref() else { return false };
        let Some(big) = self.big.as_mut().and_then(Arc::get_mut) else { return false };
        update(big, other);
        if let Ok(word) = i64::try_from(&*big) {
            *self = Self::new(word);
        }
        true
    }

    /// Returns the number that `update` makes of this one. The digits are changed in place if
    /// nothing shares them, and a result that fits a word becomes one.
    fn updated(mut self, update: impl FnOnce(&mut BigInt)) -> Self {
        let mut big = self.big.take().unwrap_or_else(|| Arc::new(self.word.into()));
        update(Arc::make_mut(&mut big));
        match i64::try_from(&*big) {
            Ok(word) => Self::new(word),
            Err(_) => Self::from_shared_digits(big),
        }
    }
}

// Generated code drops and clones integers nearly everywhere, so each of those inlines only a test
// and a call. The call is given the pointer to the digits and not the address of the `Int`, so a
// temporary can stay in registers.
impl Drop for Int {
    #[inline]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn release(_: Option<Arc<BigInt>>) {}
        if self.big.is_some() {
            seldom!(release(self.big.take()));
        }
    }
}

impl Clone for Int {
    #[inline]
    fn clone(&self) -> Self {
        #[cold]
        #[inline(never)]
        fn share(big: ArcBorrow<BigInt>) -> Arc<BigInt> {
            big.clone_arc()
        }
        let word = self.word;
        let big = self.big.as_ref().map(|big| seldom!(share(big.borrow_arc())));
        Self { word, big: ManuallyDrop::new(big) }
    }
}

impl Default for Int {
    #[inline]
    fn default() -> Self {
        Self::ZERO
    }
}

impl fmt::Display for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &*self.big {
            None => fmt::Display::fmt(&self.word, formatter),
            Some(big) => fmt::Display::fmt(big, formatter),
        }
    }
}

impl fmt::Debug for Int {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
