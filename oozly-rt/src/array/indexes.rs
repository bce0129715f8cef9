//! The ranges that [`Array::to_vec`](super::Array::to_vec) and `to_string` accept, whose ends may
//! be of any integer type.

use std::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use crate::Int;

/// A range such as `0..n`, `1..=n` or `..`, whose ends are any Rust integers or [`Int`]s. The trait
/// is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a range of `Indexes`",
    label = "expected a range of integers, such as `0..length` or `..`"
)]
pub trait Indexes: Ends {}

#[diagnostic::do_not_recommend]
impl<T: Ends> Indexes for T {}

/// The method behind [`Indexes`]. Users cannot name this trait, and that is what seals the other.
pub trait Ends {
    /// Returns the first index of the range, and the index after its last. An end that the range
    /// leaves open is `None`.
    fn ends(self) -> (Option<Int>, Option<Int>);
}

impl<End: Into<Int>> Ends for Range<End> {
    fn ends(self) -> (Option<Int>, Option<Int>) {
        (Some(self.start.into()), Some(self.end.into()))
    }
}

impl<End: Into<Int>> Ends for RangeInclusive<End> {
    fn ends(self) -> (Option<Int>, Option<Int>) {
        let (first, last) = self.into_inner();
        (Some(first.into()), Some(last.into() + 1))
    }
}

impl<End: Into<Int>> Ends for RangeFrom<End> {
    fn ends(self) -> (Option<Int>, Option<Int>) {
        (Some(self.start.into()), None)
    }
}

impl<End: Into<Int>> Ends for RangeTo<End> {
    fn ends(self) -> (Option<Int>, Option<Int>) {
        (None, Some(self.end.into()))
    }
}

impl<End: Into<Int>> Ends for RangeToInclusive<End> {
    fn ends(self) -> (Option<Int>, Option<Int>) {
        (None, Some(self.end.into() + 1))
    }
}

impl Ends for RangeFull {
    fn ends(self) -> (Option<Int>, Option<Int>) {
        (None, None)
    }
}
