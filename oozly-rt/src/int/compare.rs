//! Comparisons of integers. An [`Int`] is ordered only against another: with a second `PartialOrd`,
//! rustc could not infer the types in a user's `int < 0.into()`.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};

use super::{Int, Integer, words};

#[inline(always)]
pub(crate) fn order(left: &(impl Integer + Clone), right: &(impl Integer + Clone)) -> Ordering {
    holds(left, right, |left, right| left.cmp(&right))
}

/// What `test` says of two words that are in the same order as `left` and `right`.
#[inline(always)]
pub(crate) fn holds<T>(
    left: &(impl Integer + Clone),
    right: &(impl Integer + Clone),
    test: impl Fn(i64, i64) -> T,
) -> T {
    #[cold]
    #[inline(never)]
    fn slow_path(left: impl Integer, right: impl Integer) -> Ordering {
        order_of_any(&left.into_int(), &right.into_int())
    }
    if let Some((left, right)) = words(left, right) {
        test(left, right)
    } else {
        test(
            seldom!(slow_path(left.clone().rebuilt_for_call(), right.clone().rebuilt_for_call()))
                as i64,
            0,
        )
    }
}

fn order_of_any(left: &Int, right: &Int) -> Ordering {
    let beside_any_word = |big: &BigInt| big.sign().cmp(&Sign::NoSign);
    match (&*left.big, &*right.big) {
        (None, None) => left.word.cmp(&right.word),
        (Some(left), Some(right)) => left.cmp(right),
        (Some(left), None) => beside_any_word(left),
        (None, Some(right)) => beside_any_word(right).reverse(),
    }
}

/// The four operators of `PartialOrd`. Left to the trait, each would go by way of an `Ordering`.
macro_rules! order_operators {
    ($Right:ty, |$left:ident, $right:ident| $operands:expr) => {
        order_operators!($Right, |$left, $right| $operands, lt <, le <=, gt >, ge >=);
    };
    ($Right:ty, |$left:ident, $right:ident| $operands:expr, $($method:ident $operator:tt),*) => {$(
        #[inline(always)]
        fn $method(&self, $right: &$Right) -> bool {
            let $left = self;
            let (left, right) = $operands;
            $crate::int::compare::holds(left, right, |left, right| left $operator right)
        }
    )*};
}

pub(crate) use order_operators;

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        order(&self, &other)
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    order_operators!(Self, |left, right| (&left, &right));
}

impl PartialEq<i64> for Int {
    #[inline]
    fn eq(&self, other: &i64) -> bool {
        self.equals(*other)
    }
}
