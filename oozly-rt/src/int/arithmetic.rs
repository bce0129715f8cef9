//! The operators: a checked machine instruction inline, and everything else out of line.

use std::mem;
use std::ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Int, Integer, IntoOperand, Operand, Size};
use crate::Prime;

#[cold]
fn add_big(left: Operand, right: Operand) -> Int {
    match (left, right) {
        (Operand::Owned(mut sum), other) | (other, Operand::Owned(mut sum)) => {
            *sum += &*other.into_big();
            Int::from_boxed(sum)
        }
        (left, right) => Int::from(&*left.into_big() + &*right.into_big()),
    }
}

#[cold]
fn sub_big(left: Operand, right: Operand) -> Int {
    Int::from(left.into_big().into_owned() - &*right.into_big())
}

#[cold]
fn mul_big(left: Operand, right: Operand) -> Int {
    match (left, right) {
        (big, Operand::Word(word)) | (Operand::Word(word), big) => {
            Int::from(big.into_big().into_owned() * word)
        }
        (left, right) => Int::from(&*left.into_big() * &*right.into_big()),
    }
}

/// Implements one operator between any two [`Integer`]s, and its assigning form on [`Int`].
macro_rules! operator {
    ($Operator:ident::$method:ident, $Assign:ident::$assign:ident, $checked:ident, $big:ident) => {
        #[inline]
        fn $method(left: Operand, right: Operand) -> Int {
            match (left, right) {
                (Operand::Word(left), Operand::Word(right)) => match left.$checked(right) {
                    Some(result) => Int::new(result),
                    None => $big(Operand::Word(left), Operand::Word(right)),
                },
                (left, right) => $big(left, right),
            }
        }

        operator!($Operator::$method for Int, &Int, Prime, &Prime);

        impl<Right: Integer> $Assign<Right> for Int {
            #[inline]
            fn $assign(&mut self, right: Right) {
                let right = right.operand();
                if let (Size::Word(left), Operand::Word(right)) = (&mut self.0, &right)
                    && let Some(result) = left.$checked(*right)
                {
                    *left = result;
                } else {
                    *self = $big(mem::take(self).operand(), right);
                }
            }
        }
    };
    ($Operator:ident::$method:ident for $($Type:ty),*) => {$(
        impl<Right: Integer> $Operator<Right> for $Type {
            type Output = Int;

            #[inline]
            fn $method(self, right: Right) -> Int {
                $method(self.operand(), right.operand())
            }
        }

        impl $Operator<$Type> for i64 {
            type Output = Int;

            #[inline]
            fn $method(self, right: $Type) -> Int {
                $method(self.operand(), right.operand())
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
                sub(Operand::Word(0), self.operand())
            }
        }
    )*};
}

negation!(Int, &Int, Prime, &Prime);
