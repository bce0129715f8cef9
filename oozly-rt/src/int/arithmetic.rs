//! The operators `+`, `-` and `*`, their assigning forms, and negation.
//!
//! Each operator inlines one checked machine instruction. If that overflows, or an operand is big,
//! it calls a slow path that works on `BigInt`s.

use std::mem::{self, ManuallyDrop};
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Int, Integer, SlowResult, words};
use crate::Prime;

fn add_big(left: Int, right: Int) -> Int {
    // The sum is built in one operand's digits. The best are digits that nothing shares, which need
    // no copy, and then the longer ones, which seldom need more room.
    let suitability = |int: &Int| int.big.as_ref().map(|big| (big.is_unique(), big.bits()));
    let (sum, other) =
        if suitability(&left) >= suitability(&right) { (left, right) } else { (right, left) };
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

/// Applies an operator to two integers of any size, given its version for words and its version for
/// big numbers.
///
/// It tries words again although the fast path has given up, because that does not always mean that
/// a number is big. For example, the fast path of a lazy operand gives up on an array entry outside
/// the window.
#[inline]
fn apply_to_any(
    left: Int,
    right: Int,
    on_words: fn(i64, i64) -> Option<i64>,
    on_big_numbers: fn(Int, Int) -> Int,
) -> Int {
    match words(&left, &right).and_then(|(left, right)| on_words(left, right)) {
        Some(word) => Int::new(word),
        None => on_big_numbers(left, right),
    }
}

/// Implements one operator between any two [`Integer`]s, and its assigning form on [`Int`].
///
/// The first rule takes the operator's two traits, the method of `i64` that checks for overflow,
/// and the function for big numbers. It defines a function that does the work, and uses the second
/// rule to implement the trait for each type of left operand.
///
/// Generated code holds a variable as a `&mut Int` and reads it as `&variable`, which is why
/// `&&mut Int` and `&&mut Prime` are among the types.
macro_rules! operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $checked:ident, $big:ident) => {
        #[inline]
        fn $method(left: impl Integer, right: impl Integer) -> Int {
            #[cold]
            #[inline(never)]
            fn slow_path(left: impl Integer, right: impl Integer) -> SlowResult {
                let result = apply_to_any(left.into_int(), right.into_int(), i64::$checked, $big);
                SlowResult::new(result)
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
                    SlowResult::new(apply_to_any(left, right.into_int(), i64::$checked, $big))
                }
                let fast_result =
                    words(self, &right).and_then(|(left, right)| left.$checked(right));
                // Both paths share this one store to `self.word`. That lets LLVM carry the value to
                // a loop's next round in a register.
                self.word = match fast_result {
                    Some(result) => result,
                    None => {
                        let SlowResult { big, word } =
                            seldom!(slow_path(mem::take(self), right.rebuilt_for_call()));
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

/// Implements unary `-` for each type, as a subtraction from 0.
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
