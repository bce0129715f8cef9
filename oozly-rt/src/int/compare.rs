//! Comparisons of integers.
//!
//! An [`Int`] can be tested for equality with an `i64`, but is ordered only against another `Int`.
//! With a second `PartialOrd`, rustc could not infer the types in a user's `int < 0.into()`.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};

use super::{Int, Integer, words};

/// Returns how `left` is ordered against `right`.
#[inline(always)]
pub(crate) fn order(left: &(impl Integer + Clone), right: &(impl Integer + Clone)) -> Ordering {
    compare_with(left, right, |left, right| left.cmp(&right))
}

/// Compares two integers of any size with a `test` on words, such as `|left, right| left < right`.
/// The test may look only at how its arguments are ordered.
///
/// If both numbers fit a word, the test gets the numbers themselves. Otherwise it gets −1, 0 or 1,
/// and then 0, which are in the same order.
#[inline(always)]
pub(crate) fn compare_with<T>(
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
        let ordering =
            seldom!(slow_path(left.clone().rebuilt_for_call(), right.clone().rebuilt_for_call()));
        test(ordering as i64, 0)
    }
}

fn order_of_any(left: &Int, right: &Int) -> Ordering {
    // A big number is beyond every word, so its sign alone decides.
    let order_against_any_word = |big: &BigInt| big.sign().cmp(&Sign::NoSign);
    match (&*left.big, &*right.big) {
        (None, None) => left.word.cmp(&right.word),
        (Some(left), Some(right)) => left.cmp(right),
        (Some(left), None) => order_against_any_word(left),
        (None, Some(right)) => order_against_any_word(right).reverse(),
    }
}

/// Defines the methods for `<`, `<=`, `>` and `>=` within an `impl PartialOrd<$Right>`. The trait's
/// default methods would build an `Ordering` and then test it, where one comparison will do.
///
/// The part that looks like a closure is given `&self` and the other operand, and turns them into a
/// pair of references to [`Integer`]s.
macro_rules! order_operators {
    ($Right:ty, |$left:ident, $right:ident| $operands:expr) => {
        order_operators!($Right, |$left, $right| $operands, lt <, le <=, gt >, ge >=);
    };
    ($Right:ty, |$left:ident, $right:ident| $operands:expr, $($method:ident $operator:tt),*) => {$(
        #[inline(always)]
        fn $method(&self, $right: &$Right) -> bool {
            let $left = self;
            let (left, right) = $operands;
            $crate::int::compare::compare_with(left, right, |left, right| left $operator right)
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
