//! The four types that have two values each: `b`, `c`, `t` and `z`.
//!
//! The language keeps them strictly apart, and converts between them only in a ring: `b` to `c` by
//! `if?`, `c` to `t` by `cvt?`, `t` to `z` by `to?`, and `z` back to `b` by `not?`. They are four
//! Rust types, so rustc checks that again.

use crate::error::{ErrorKind, Flow, Position, Stop};

/// The type `b`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boolean {
    /// `false`
    False,
    /// `true`
    True,
}

/// The type `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// `nogo`
    Nogo,
    /// `go`
    Go,
}

/// The type `t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TruthValue {
    /// `no`
    No,
    /// `yes`
    Yes,
}

/// The type `z`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bit {
    /// `zero`
    Zero,
    /// `one`
    One,
}

impl Boolean {
    /// `if?`: true becomes go.
    #[inline]
    pub fn to_condition(self) -> Condition {
        match self {
            Self::False => Condition::Nogo,
            Self::True => Condition::Go,
        }
    }

    /// `and`: one if both are true.
    #[inline]
    pub fn and(self, other: Self) -> Bit {
        Bit::one_if(self == Self::True && other == Self::True)
    }
}

impl Condition {
    /// `cvt?`: go becomes yes.
    #[inline]
    pub fn to_truth_value(self) -> TruthValue {
        match self {
            Self::Nogo => TruthValue::No,
            Self::Go => TruthValue::Yes,
        }
    }

    /// `or`: yes if either is go.
    #[inline]
    pub fn or(self, other: Self) -> TruthValue {
        Self::go_if(self == Self::Go || other == Self::Go).to_truth_value()
    }

    #[inline]
    pub(crate) fn go_if(holds: bool) -> Self {
        if holds { Self::Go } else { Self::Nogo }
    }
}

impl TruthValue {
    /// `to?`: yes becomes one.
    #[inline]
    pub fn to_bit(self) -> Bit {
        Bit::one_if(self == Self::Yes)
    }
}

impl Bit {
    /// `not?`: zero becomes true. This is the only conversion that negates.
    #[inline]
    pub fn is_zero(self) -> Boolean {
        match self {
            Self::Zero => Boolean::True,
            Self::One => Boolean::False,
        }
    }

    #[inline]
    pub(crate) fn one_if(holds: bool) -> Self {
        if holds { Self::One } else { Self::Zero }
    }
}

/// Implements `From<bool>` for each type, given its variants for `false` and for `true`.
macro_rules! from_bool {
    ($($Type:ident: $fails:ident $holds:ident,)*) => {$(
        impl From<bool> for $Type {
            #[inline]
            fn from(holds: bool) -> Self {
                if holds { Self::$holds } else { Self::$fails }
            }
        }
    )*};
}

from_bool! {
    Boolean: False True,
    Condition: Nogo Go,
    TruthValue: No Yes,
    Bit: Zero One,
}

/// Reads a `b`, `t`, `z` or `c` variable. These start with no value, and it is a fault to read one
/// before it has been assigned.
#[inline]
pub fn assigned<T>(variable: Option<T>, position: Position) -> Flow<T> {
    #[cold]
    fn fault(position: Position) -> Stop {
        Stop::fault(ErrorKind::UnassignedVariable, position)
    }
    variable.ok_or_else(|| fault(position))
}
