//! An integer literal of any size. Its digits are never converted, which would take quadratic time.

use std::cmp::Ordering;
use std::fmt;

use crate::front_end::tree::Natural;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Decimal {
    /// Never for 0.
    is_negative: bool,
    magnitude: Natural,
}

impl Decimal {
    /// `text` is at least one digit, after at most one sign.
    pub(super) fn new(text: &str) -> Self {
        let magnitude = Natural::new(text.trim_start_matches(['-', '+']));
        Self { is_negative: text.starts_with('-') && magnitude.digits() != "0", magnitude }
    }

    pub(super) fn word(&self) -> Option<i64> {
        self.to_string().parse().ok()
    }

    pub(super) fn is_negative(&self) -> bool {
        self.is_negative
    }

    pub(super) fn digits(&self) -> &str {
        self.magnitude.digits()
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = self.magnitude.cmp(&other.magnitude);
        let by_sign = other.is_negative.cmp(&self.is_negative);
        by_sign.then(if self.is_negative { by_size.reverse() } else { by_size })
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", if self.is_negative { "-" } else { "" }, self.digits())
    }
}
