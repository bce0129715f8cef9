//! The language's test for equality, for an array that is not known to be empty.
//!
//! The language has no `==`. A program writes `array ? (. left + minus right .)`, which asks
//! whether the entry at `left - right` equals its own index. While the array is empty every entry
//! is 0, so that means `left == right`.

use crate::int::words;
use crate::{Array, Condition, Integer};

/// The left side of `array.probe(left) == right`.
#[doc(hidden)]
pub struct Probe<'a, Left> {
    array: &'a Array,
    left: Left,
}

impl Array {
    /// Starts a test that is written `array.probe(left) == right`, and means
    /// `array ? (. left + minus right .)`.
    #[doc(hidden)]
    #[inline]
    pub fn probe<Left: Integer + Clone>(&self, left: Left) -> Probe<'_, Left> {
        Probe { array: self, left }
    }
}

impl<Left: Integer + Clone, Right: Integer + Clone> PartialEq<Right> for Probe<'_, Left> {
    #[inline]
    fn eq(&self, right: &Right) -> bool {
        #[cold]
        #[inline(never)]
        fn slow_path(array: &Array, left: impl Integer, right: impl Integer) -> bool {
            array.holds_index(left.into_int() - right) == Condition::Go
        }
        match words(&self.left, right) {
            Some((left, right)) if self.array.is_untouched() => left == right,
            _ => seldom!(slow_path(
                self.array,
                self.left.clone().rebuilt_for_call(),
                right.clone().rebuilt_for_call()
            )),
        }
    }
}
