//! The numbers that a program has written out.

use std::cmp::Ordering;

/// A literal of any size. It stays in decimal: the front end does little but compare and print them.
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

    /// Whether it is at least 10 to the power of `exponent`, which is positive.
    pub(crate) fn reaches_ten_to_the(&self, exponent: usize) -> bool {
        self.0.len() > exponent
    }

    pub(crate) fn word(&self) -> Option<i64> {
        self.0.parse().ok()
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let mut columns = vec![0; self.0.len().max(other.0.len()) + 1];
        for (place, digit) in self.places().chain(other.places()) {
            columns[place] += digit;
        }
        Self::from_columns(&columns)
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let mut columns = vec![0; self.0.len() + other.0.len()];
        for (place, digit) in self.places() {
            for (other_place, other_digit) in other.places() {
                columns[place + other_place] += digit * other_digit;
            }
        }
        Self::from_columns(&columns)
    }

    /// Each digit, after the power of ten that it counts.
    fn places(&self) -> impl Iterator<Item = (usize, u32)> {
        self.0.bytes().rev().map(|digit| u32::from(digit - b'0')).enumerate()
    }

    /// The `columns` start with the units, and have room for every carry.
    fn from_columns(columns: &[u32]) -> Self {
        let (mut digits, mut carry) = (Vec::new(), 0);
        for column in columns {
            digits.extend(char::from_digit((column + carry) % 10, 10));
            carry = (column + carry) / 10;
        }
        Self::new(&String::from_iter(digits.iter().rev()))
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

#[cfg(test)]
#[test]
fn sums_and_products_carry() {
    let values = [0_u128, 1, 9, 99, 1_000, 987_654_321, 9_999_999_999_999_999_999];
    let natural = |value: u128| Natural::new(&value.to_string());
    for left in values {
        for right in values {
            assert_eq!(natural(left).plus(&natural(right)), natural(left + right));
            assert_eq!(natural(left).times(&natural(right)), natural(left * right));
        }
    }
}
