//! The language's test for equality, through an array that may not be empty.

use crate::int::words;
use crate::{Array, Condition, Integer};

/// The left side of `array.probe(left) == right`.
#[doc(hidden)]
pub struct Probe<'a, Left> {
    array: &'a Array,
    left: Left,
}

impl Array {
    /// `array.probe(left) == right` is `array ? (. left + minus right .)`. While the array is
    /// empty, that is `left == right`.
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
