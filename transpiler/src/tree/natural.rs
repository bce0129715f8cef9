//! The numbers that a program has written out.

use std::cmp::Ordering;

/// A literal of any size. It stays in decimal: the front end only compares and prints them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Natural(Box<str>);

impl Natural {
    pub(crate) fn new(digits: &str) -> Self {
        let first = digits.find(|digit| digit != '0').unwrap_or(digits.len() - 1);
        Self(digits[first..].into())
    }

    pub(crate) fn digits(&self) -> &str {
        &self.0
    }

    /// Whether there are more than 2⁶⁴ primes below it, which no run could use up.
    pub(crate) fn has_countless_primes(&self) -> bool {
        self.0.len() >= 22
    }

    pub(crate) fn word(&self) -> Option<i64> {
        self.0.parse().ok()
    }
}

impl Ord for Natural {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0.len(), &self.0).cmp(&(other.0.len(), &other.0))
    }
}

impl PartialOrd for Natural {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
