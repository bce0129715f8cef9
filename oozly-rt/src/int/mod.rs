//! Integers of any size that cost a machine word until they outgrow it.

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
// Two registers. `big` never holds a value that fits a word, and `word` is 0 beside it, so
// each integer has exactly one form.
#[derive(PartialEq, Eq, Hash)]
pub struct Int {
    word: i64,
    /// Shared, so that assigning a large number copies none of its digits. `Drop` alone drops it.
    big: ManuallyDrop<Option<Arc<BigInt>>>,
}

/// An [`Int`] on its way back from a slow path, with its fields the other way round.
///
/// Were it returned as it is, LLVM would merge the fast and the slow result into one value, forget
/// that the fast one is a word, and test for that again at the next operation.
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

    /// A literal that is too large for [`Int::new`].
    ///
    /// # Panics
    ///
    /// If `digits` is not a decimal number. Use [`str::parse`] for text that may not be one.
    pub fn from_digits(digits: &str) -> Self {
        digits.parse().expect("a literal is a decimal number")
    }

    /// Whether this is `value`. It is what `empty ? (. x + minus value .)` asks.
    #[inline]
    pub fn equals(&self, value: i64) -> bool {
        // The word first: it nearly always settles the question.
        self.word == value && self.is_word()
    }

    #[inline]
    pub(crate) fn is_word(&self) -> bool {
        self.big.is_none()
    }

    /// The number, if it is a word.
    #[doc(hidden)]
    #[inline]
    pub fn word(&self) -> Option<i64> {
        self.is_word().then_some(self.word)
    }

    /// The number, which its caller knows to be a word.
    #[inline]
    pub(crate) fn known_word(&self) -> i64 {
        debug_assert!(self.is_word(), "this number does not fit a word");
        self.word
    }

    /// Gives a number that is a word another such value.
    #[inline]
    pub(crate) fn replace_word(&mut self, word: i64) {
        debug_assert!(self.is_word(), "this number does not fit a word");
        self.word = word;
    }

    /// The number if it is a word, and otherwise the word that is nearest to it.
    #[doc(hidden)]
    #[inline]
    pub fn nearest_word(&self) -> i64 {
        match self.big.as_deref().map(BigInt::sign) {
            None => self.word,
            Some(Sign::Minus) => i64::MIN,
            Some(_) => i64::MAX,
        }
    }

    fn large(big: Arc<BigInt>) -> Self {
        Self { word: 0, big: ManuallyDrop::new(Some(big)) }
    }

    #[inline]
    pub(crate) fn is_odd(&self) -> bool {
        self.big.as_ref().map_or(self.word & 1 == 1, |big| big.bit(0))
    }

    pub(crate) fn as_big(&self) -> Cow<'_, BigInt> {
        self.big.as_deref().map_or_else(|| Cow::Owned(self.word.into()), Cow::Borrowed)
    }

    /// The number for use in a message, where a million digits would help nobody.
    pub(crate) fn abridged(&self) -> String {
        match self.as_big().bits() {
            bits @ 257.. => format!("(a number of {bits} bits)"),
            _ => self.to_string(),
        }
    }

    /// Lets `update` work on the digits where they are, if both numbers are large and these digits
    /// are not shared. Gives whether it did.
    #[cfg(feature = "guests")]
    #[inline]
    pub(crate) fn update_digits(&mut self, other: &Self, update: fn(&mut BigInt, &BigInt)) -> bool {
        let Some((other, big)) =
            other.big.as_deref().and_then(|other| Some((other, Arc::get_mut(self.big.as_mut()?)?)))
        else {
            return false;
        };
        update(big, other);
        if let Ok(word) = i64::try_from(&*big) {
            *self = Self::new(word);
        }
        true
    }

    /// The number after `update`, which works in place if nothing else shares the digits.
    fn updated(mut self, update: impl FnOnce(&mut BigInt)) -> Self {
        let mut big = self.big.take().unwrap_or_else(|| Arc::new(self.word.into()));
        update(Arc::make_mut(&mut big));
        match i64::try_from(&*big) {
            Ok(word) => Self::new(word),
            Err(_) => Self::large(big),
        }
    }
}

// Dropping and cloning happen nearly everywhere, so each leaves only a test and a call behind. The
// call takes no address, which lets a temporary stay in registers.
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
        Self {
            word: self.word,
            big: ManuallyDrop::new(self.big.as_ref().map(|big| seldom!(share(big.borrow_arc())))),
        }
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
