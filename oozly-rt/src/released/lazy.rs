//! Arithmetic that is put off until the whole expression is known.
//!
//! An operator on [`Int`]s gives an `Int`, which has to be dropped, and whose size the next
//! operator has to test again. An operator on [`Lazy`] operands only builds a tree in the type
//! system: `a.value() * 2 + 1` is a `Lazy<Sum<Product<&Int, i64>, i64>>`. Whatever uses that tree
//! evaluates all of it in words, and has a single slow path that starts again with `Int`s.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use crate::int::Operand;
use crate::int::compare::{compare_with, order, order_operators};
use crate::{Int, Integer, Prime};

/// An integer expression that has not been evaluated. It holds only words and references.
#[derive(Clone, Copy)]
#[must_use]
pub struct Lazy<Expression>(pub(crate) Expression);

/// Makes a word into a lazy operand, so that arithmetic on it can go beyond the range of a word.
#[inline(always)]
pub fn wide(word: i64) -> Lazy<i64> {
    Lazy(word)
}

impl Int {
    /// This number, as an operand of lazy arithmetic.
    #[doc(hidden)]
    #[inline(always)]
    pub fn value(&self) -> Lazy<&Self> {
        Lazy(self)
    }

    /// Returns the number, which the transpiler has proved to fit a word.
    #[doc(hidden)]
    #[inline]
    pub fn to_word(&self) -> i64 {
        self.word().expect("this number was proved to fit a word")
    }
}

impl Prime {
    /// This number, as an operand of lazy arithmetic.
    #[doc(hidden)]
    #[inline(always)]
    pub fn value(&self) -> Lazy<&Int> {
        self.as_int().value()
    }
}

impl<Expression: Integer> Operand for Lazy<Expression> {
    #[inline(always)]
    fn big_mask(&self) -> usize {
        self.0.big_mask()
    }

    #[inline(always)]
    fn unchecked_word(&self) -> Option<i64> {
        self.0.unchecked_word()
    }

    #[inline]
    fn into_int(self) -> Int {
        self.0.into_int()
    }

    #[inline(always)]
    fn rebuilt_for_call(self) -> Self {
        Self(self.0.rebuilt_for_call())
    }
}

impl<Expression: Integer> From<Lazy<Expression>> for Int {
    #[inline(always)]
    fn from(lazy: Lazy<Expression>) -> Self {
        Self::of(lazy)
    }
}

/// Defines `$Node`, the node of the tree for one operator, and implements that operator so that it
/// builds such a node.
macro_rules! operator {
    ($Node:ident, $Operator:ident::$method:ident, $checked:ident) => {
        #[derive(Clone, Copy)]
        pub struct $Node<Left, Right>(Left, Right);

        impl<Left: Integer, Right: Integer> Operand for $Node<Left, Right> {
            #[inline(always)]
            fn big_mask(&self) -> usize {
                self.0.big_mask() | self.1.big_mask()
            }

            #[inline(always)]
            fn unchecked_word(&self) -> Option<i64> {
                self.0.unchecked_word()?.$checked(self.1.unchecked_word()?)
            }

            fn into_int(self) -> Int {
                // One copy of this serves every kind of expression.
                #[inline(never)]
                fn apply(left: Int, right: Int) -> Int {
                    left.$method(right)
                }
                apply(self.0.into_int(), self.1.into_int())
            }

            #[inline(always)]
            fn rebuilt_for_call(self) -> Self {
                $Node(self.0.rebuilt_for_call(), self.1.rebuilt_for_call())
            }
        }

        impl<Left: Integer, Right: Integer> $Operator<Right> for Lazy<Left> {
            type Output = Lazy<$Node<Left, Right>>;

            #[inline(always)]
            fn $method(self, right: Right) -> Self::Output {
                Lazy($Node(self.0, right))
            }
        }

        impl<Right: Integer> $Operator<Lazy<Right>> for i64 {
            type Output = Lazy<$Node<i64, Right>>;

            #[inline(always)]
            fn $method(self, right: Lazy<Right>) -> Self::Output {
                Lazy($Node(self, right.0))
            }
        }
    };
}

operator!(Sum, Add::add, checked_add);
operator!(Difference, Sub::sub, checked_sub);
operator!(Product, Mul::mul, checked_mul);

impl<Expression: Integer> Neg for Lazy<Expression> {
    type Output = Lazy<Difference<i64, Expression>>;

    #[inline(always)]
    fn neg(self) -> Self::Output {
        0 - self
    }
}

impl<Left: Integer + Clone, Right: Integer + Clone> PartialEq<Right> for Lazy<Left> {
    #[inline(always)]
    fn eq(&self, right: &Right) -> bool {
        compare_with(self, right, |left, right| left == right)
    }
}

impl<Left: Integer + Clone, Right: Integer + Clone> PartialOrd<Right> for Lazy<Left> {
    #[inline]
    fn partial_cmp(&self, right: &Right) -> Option<Ordering> {
        Some(order(self, right))
    }

    order_operators!(Right, |left, right| (left, right));
}
