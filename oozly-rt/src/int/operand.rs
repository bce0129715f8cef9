//! One view of everything that may stand where the language wants an integer.

use std::ptr;

use triomphe::Arc;

use super::{Int, SlowResult};
use crate::Prime;

/// Anything that may stand where the language wants an `i`: an `i64`, or an [`Int`] or
/// [`Prime`] by value or by reference.
///
/// `i64` is the only primitive on purpose: rustc then types every literal at once, which keeps
/// long programs quick to compile. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an `Integer`",
    label = "expected an `i64`, an `Int` or a `Prime`",
    note = "`Int::from` converts any Rust integer, or a `char`",
    note = "an `Array` also has `load` and `store`, which take those as they are"
)]
pub trait Integer: Operand {}

// Otherwise rustc would ask for `Operand`, which users cannot name.
#[diagnostic::do_not_recommend]
impl<T: Operand> Integer for T {}

/// Every operation has the same shape. Its inlined part asks for words and works on those; anything
/// else goes, just as it came, to a function that is not inlined, and that makes it an [`Int`].
pub trait Operand: Sized {
    /// Zero if every `Int` in it is a word. These are merged with `|`, so that one branch settles a
    /// whole statement: a tight loop is limited by its branches.
    fn large_bits(&self) -> usize;

    /// The number, if every step on the way to it fits a word. Its `large_bits` are zero.
    fn in_words(&self) -> Option<i64>;

    #[inline(always)]
    fn word(&self) -> Option<i64> {
        if self.large_bits() == 0 { self.in_words() } else { None }
    }

    /// The number or, if it is beyond the words, the last of them on its side. `None` if only
    /// [`Self::into_int`] can tell.
    #[inline(always)]
    fn limit_word(&self) -> Option<i64> {
        self.word()
    }

    /// Never copies digits.
    fn into_int(self) -> Int;

    /// The same operand, as a new value, for the call on a slow path.
    ///
    /// A function takes a large operand by its address, so that operand has to be in memory. Were
    /// it the original, the compiler would store it there before the fast path too, in every round.
    #[inline(always)]
    fn rebuilt_for_call(self) -> Self {
        self
    }
}

impl Int {
    /// [`Operand::into_int`], with the word-sized case inline.
    #[inline(always)]
    pub(crate) fn of(number: impl Integer) -> Self {
        #[cold]
        #[inline(never)]
        fn slow_path(number: impl Integer) -> SlowResult {
            SlowResult::new(number.into_int())
        }
        match number.word() {
            Some(word) => Self::new(word),
            None => seldom!(slow_path(number.rebuilt_for_call())).into_int(),
        }
    }
}

/// The word that is nearest to `limit`.
#[inline(always)]
pub(crate) fn limit_word(limit: impl Operand) -> i64 {
    limit.limit_word().unwrap_or_else(|| limit.into_int().nearest_word())
}

/// Both numbers, if both are found in words.
#[inline(always)]
pub(crate) fn words(left: &impl Operand, right: &impl Operand) -> Option<(i64, i64)> {
    if left.large_bits() | right.large_bits() == 0 {
        Some((left.in_words()?, right.in_words()?))
    } else {
        None
    }
}

impl Operand for i64 {
    #[inline(always)]
    fn large_bits(&self) -> usize {
        0
    }

    #[inline(always)]
    fn in_words(&self) -> Option<i64> {
        Some(*self)
    }

    #[inline]
    fn into_int(self) -> Int {
        Int::new(self)
    }
}

impl Operand for Int {
    #[inline(always)]
    fn large_bits(&self) -> usize {
        self.big.as_ref().map_or(ptr::null(), Arc::heap_ptr).addr()
    }

    #[inline(always)]
    fn in_words(&self) -> Option<i64> {
        Some(self.word)
    }

    #[inline(always)]
    fn limit_word(&self) -> Option<i64> {
        Some(self.nearest_word())
    }

    #[inline]
    fn into_int(self) -> Int {
        self
    }
}

/// Implements [`Operand`] for types that hold an [`Int`], or refer to one.
macro_rules! operands {
    ($($Type:ty: |$operand:ident| $int:expr;)*) => {$(
        impl Operand for $Type {
            #[inline(always)]
            fn large_bits(&self) -> usize {
                let $operand = self;
                Int::large_bits($int)
            }

            #[inline(always)]
            fn in_words(&self) -> Option<i64> {
                let $operand = self;
                Int::in_words($int)
            }

            #[inline(always)]
            fn limit_word(&self) -> Option<i64> {
                let $operand = self;
                Int::limit_word($int)
            }

            #[inline]
            fn into_int(self) -> Int {
                let $operand = &self;
                Int::clone($int)
            }
        }
    )*};
}

// A function reaches a global that it changes through `&mut`, and reads it as `&global` like any
// other.
operands! {
    &Int: |int| int;
    &&mut Int: |int| int;
    Prime: |prime| prime.as_int();
    &Prime: |prime| prime.as_int();
    &&mut Prime: |prime| prime.as_int();
}

/// A literal that is too large for a word, from [`huge`].
#[derive(Clone, Copy)]
pub struct Huge(&'static str);

/// The limit of a loop, by its decimal `digits`. They are parsed only if the exact number matters,
/// so that a loop `below 1000000000000000000000000000000` starts as quickly as any other.
#[inline]
pub const fn huge(digits: &'static str) -> Huge {
    Huge(digits)
}

impl Operand for Huge {
    #[inline(always)]
    fn large_bits(&self) -> usize {
        1
    }

    #[inline(always)]
    fn in_words(&self) -> Option<i64> {
        None
    }

    #[inline(always)]
    fn limit_word(&self) -> Option<i64> {
        // Nineteen digits may or may not fit.
        (self.0.len() > 19 && self.0.starts_with(|first| matches!(first, '1'..='9')))
            .then_some(i64::MAX)
    }

    fn into_int(self) -> Int {
        Int::from_digits(self.0)
    }
}
