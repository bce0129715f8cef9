//! The [`Integer`] trait, which lets one method take an `i64`, an [`Int`] or a [`Prime`] alike.
//!
//! Generated code can then write `rt.write(65, …)`, `rt.write(&x, …)` or `rt.write(&x + 1, …)` with
//! no conversions.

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

/// The methods behind [`Integer`]. Users cannot name this trait, and that is what seals the other.
///
/// Every operation uses them in the same way. Its fast path asks for [`word`](Self::word)s and
/// works on those. If it gets none, it passes the operand as it came to a slow path, which calls
/// [`into_int`](Self::into_int).
pub trait Operand: Sized {
    /// Returns 0 if every [`Int`] in this operand fits a word, and any other number if not.
    ///
    /// It is a number and not a `bool` so that the masks of several operands can be combined with
    /// `|` and tested with one branch. The speed of a tight loop is limited by its branches.
    fn big_mask(&self) -> usize;

    /// Returns the number as a word, without checking for big `Int`s: the caller must have found
    /// that [`big_mask`](Self::big_mask) is 0. An operand that is a whole expression may still give
    /// `None`, for example if a step of it overflows.
    fn unchecked_word(&self) -> Option<i64>;

    /// Returns the number, if the fast path can find it and it fits a word.
    #[inline(always)]
    fn word(&self) -> Option<i64> {
        if self.big_mask() == 0 { self.unchecked_word() } else { None }
    }

    /// Returns the word that is nearest to the number, which is all that a loop needs to know of
    /// its limit. Returns `None` if finding that takes [`Self::into_int`].
    #[inline(always)]
    fn limit_word(&self) -> Option<i64> {
        self.word()
    }

    /// Returns the number as an [`Int`]. The digits of a big one are shared and not copied.
    fn into_int(self) -> Int;

    /// Returns the same operand as a new value, to be passed to a slow path.
    ///
    /// A function takes an operand of several words by its address, so that operand has to be in
    /// memory. If it were the original, the compiler would store it to memory before the fast path
    /// too, in every round of a loop.
    #[inline(always)]
    fn rebuilt_for_call(self) -> Self {
        self
    }
}

impl Int {
    /// Converts `number` to an [`Int`], as [`Operand::into_int`] does, but with a fast path for
    /// words that is always inlined.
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

/// Returns the word that is nearest to the `limit` of a loop.
#[inline(always)]
pub(crate) fn limit_word(limit: impl Operand) -> i64 {
    limit.limit_word().unwrap_or_else(|| limit.into_int().nearest_word())
}

/// Returns both numbers, if both fit a word. One branch tests the two of them.
#[inline(always)]
pub(crate) fn words(left: &impl Operand, right: &impl Operand) -> Option<(i64, i64)> {
    if left.big_mask() | right.big_mask() == 0 {
        Some((left.unchecked_word()?, right.unchecked_word()?))
    } else {
        None
    }
}

impl Operand for i64 {
    #[inline(always)]
    fn big_mask(&self) -> usize {
        0
    }

    #[inline(always)]
    fn unchecked_word(&self) -> Option<i64> {
        Some(*self)
    }

    #[inline]
    fn into_int(self) -> Int {
        Int::new(self)
    }
}

impl Operand for Int {
    #[inline(always)]
    fn big_mask(&self) -> usize {
        // The address of the digits is 0 when there are none, and takes no instruction to compute.
        self.big.as_ref().map_or(ptr::null(), Arc::heap_ptr).addr()
    }

    #[inline(always)]
    fn unchecked_word(&self) -> Option<i64> {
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
            fn big_mask(&self) -> usize {
                let $operand = self;
                Int::big_mask($int)
            }

            #[inline(always)]
            fn unchecked_word(&self) -> Option<i64> {
                let $operand = self;
                Int::unchecked_word($int)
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

// Generated code holds a variable that it changes as a `&mut`, and reads every variable as
// `&variable`. That is where the `&&mut` types come from.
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
    fn big_mask(&self) -> usize {
        1
    }

    #[inline(always)]
    fn unchecked_word(&self) -> Option<i64> {
        None
    }

    #[inline(always)]
    fn limit_word(&self) -> Option<i64> {
        // A number of nineteen digits may fit a word, and one of twenty never does.
        let has_twenty_digits = self.0.len() > 19;
        let starts_with_nonzero_digit = self.0.starts_with(|first| matches!(first, '1'..='9'));
        (has_twenty_digits && starts_with_nonzero_digit).then_some(i64::MAX)
    }

    fn into_int(self) -> Int {
        Int::from_digits(self.0)
    }
}
