//! The operators: a checked machine instruction inline, and everything else out of line.

use std::mem::{self, ManuallyDrop};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Int, Integer, SlowResult, words};
use crate::Prime;

fn add_big(left: Int, right: Int) -> Int {
    // Into the one that needs no copy, or else the longer, which needs no more room.
    let rank = |int: &Int| int.big.as_ref().map(|big| (big.is_unique(), big.bits()));
    let (sum, other) = if rank(&left) >= rank(&right) { (left, right) } else { (right, left) };
    sum.updated(|sum| *sum += &*other.as_big())
}

fn sub_big(left: Int, right: Int) -> Int {
    left.updated(|difference| *difference -= &*right.as_big())
}

fn mul_big(left: Int, right: Int) -> Int {
    match (left.word(), right.word()) {
        (_, Some(word)) => left.updated(|product| *product *= word),
        (Some(word), _) => right.updated(|product| *product *= word),
        (None, None) => Int::from(&*left.as_big() * &*right.as_big()),
    }
}

/// A slow path is also taken for an entry outside its array's main window, which is still a word.
#[inline]
fn exactly(
    left: Int,
    right: Int,
    in_words: fn(i64, i64) -> Option<i64>,
    in_digits: fn(Int, Int) -> Int,
) -> Int {
    match words(&left, &right).and_then(|(left, right)| in_words(left, right)) {
        Some(word) => Int::new(word),
        None => in_digits(left, right),
    }
}

/// Implements one operator between any two [`Integer`]s, and its assigning form on [`Int`].
macro_rules! operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $checked:ident, $big:ident) => {
        #[inline]
        fn $method(left: impl Integer, right: impl Integer) -> Int {
            #[cold]
            #[inline(never)]
            fn slow_path(left: impl Integer, right: impl Integer) -> SlowResult {
                SlowResult::new(exactly(left.into_int(), right.into_int(), i64::$checked, $big))
            }
            if let Some((left, right)) = words(&left, &right)
                && let Some(result) = left.$checked(right)
            {
                Int::new(result)
            } else {
                seldom!(slow_path(left.rebuilt_for_call(), right.rebuilt_for_call())).into_int()
            }
        }

        operator!($Operator::$method for Int, &Int, &&mut Int, Prime, &Prime, &&mut Prime);

        impl<Right: Integer> $Assign<Right> for Int {
            #[inline]
            fn $assign(&mut self, right: Right) {
                #[cold]
                #[inline(never)]
                fn slow_path(left: Int, right: impl Integer) -> SlowResult {
                    SlowResult::new(exactly(left, right.into_int(), i64::$checked, $big))
                }
                // The word is stored in one place, from which LLVM can carry it to a loop's next
                // round in a register.
                self.word = match words(self, &right).and_then(|(left, right)| left.$checked(right)) {
                    Some(result) => result,
                    None => {
                        let SlowResult { big, word } = seldom!(slow_path(mem::take(self), right.rebuilt_for_call()));
                        self.big = ManuallyDrop::new(big);
                        word
                    }
                };
            }
        }
    };
    ($Operator:ident::$method:ident for $($Type:ty),*) => {$(
        impl<Right: Integer> $Operator<Right> for $Type {
            type Output = Int;

            #[inline]
            fn $method(self, right: Right) -> Int {
                $method(self, right)
            }
        }

        impl $Operator<$Type> for i64 {
            type Output = Int;

            #[inline]
            fn $method(self, right: $Type) -> Int {
                $method(self, right)
            }
        }
    )*};
}

operator!(Add::add, AddAssign::add_assign, checked_add, add_big);
operator!(Sub::sub, SubAssign::sub_assign, checked_sub, sub_big);
operator!(Mul::mul, MulAssign::mul_assign, checked_mul, mul_big);

macro_rules! negation {
    ($($Type:ty),*) => {$(
        impl Neg for $Type {
            type Output = Int;

            #[inline]
            fn neg(self) -> Int {
                sub(0, self)
            }
        }
    )*};
}

negation!(Int, &Int, &&mut Int, Prime, &Prime, &&mut Prime);
