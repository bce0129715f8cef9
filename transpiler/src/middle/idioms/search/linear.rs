//! The symbolic numbers that the proof of a search works with.
//!
//! Each is a *linear form*: a sum of *atoms*, each multiplied by a constant factor. An example is
//! `#myself# + 1 - u`, where `u` is some unknown number. The arithmetic returns `None` if a factor
//! would overflow an `i64`.

use std::collections::BTreeMap;

/// A number that is not broken down any further.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// The number 1, whose factor is therefore the constant term.
    One,
    /// The running label, `#myself#`.
    Label,
    /// The smaller of two primes that are assumed to add up to the label that the search wants.
    SmallerPrime,
    /// Any number at all. Two unknowns with the same index are the same number.
    Unknown(u32),
}

/// A linear form, as the factor of each atom. No factor is 0, so equal forms compare equal.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Linear(BTreeMap<Atom, i64>);

impl Linear {
    pub(super) fn atom(atom: Atom) -> Self {
        Self([(atom, 1)].into())
    }

    pub(super) fn constant(value: i64) -> Self {
        if value == 0 { Self::default() } else { Self([(Atom::One, value)].into()) }
    }

    /// Returns 1 for `true` and 0 for `false`, which is how tests and logic values are represented.
    pub(super) fn truth(value: bool) -> Self {
        Self::constant(value.into())
    }

    /// Returns `#myself# + stride`.
    pub(super) fn label_plus(stride: i64) -> Self {
        let mut sum = Self::constant(stride);
        sum.0.insert(Atom::Label, 1);
        sum
    }

    pub(super) fn factor(&self, atom: Atom) -> i64 {
        self.0.get(&atom).copied().unwrap_or(0)
    }

    pub(super) fn as_constant(&self) -> Option<i64> {
        self.0.keys().all(|&atom| atom == Atom::One).then(|| self.factor(Atom::One))
    }

    pub(super) fn unknowns(&self) -> impl Iterator<Item = Atom> {
        self.0.keys().copied().filter(|atom| matches!(atom, Atom::Unknown(_)))
    }

    pub(super) fn has_unknowns(&self) -> bool {
        self.unknowns().next().is_some()
    }

    /// Returns `self + multiplier * other`.
    pub(super) fn plus_multiple(mut self, multiplier: i64, other: &Self) -> Option<Self> {
        for (&atom, factor) in &other.0 {
            let added = factor.checked_mul(multiplier)?;
            self.0.insert(atom, self.factor(atom).checked_add(added)?);
        }
        self.0.retain(|_, factor| *factor != 0);
        Some(self)
    }

    pub(super) fn plus(self, other: &Self) -> Option<Self> {
        self.plus_multiple(1, other)
    }

    pub(super) fn minus(self, other: &Self) -> Option<Self> {
        self.plus_multiple(-1, other)
    }

    pub(super) fn times(&self, multiplier: i64) -> Option<Self> {
        Self::default().plus_multiple(multiplier, self)
    }

    /// Returns the same number without `atom`, by adding a multiple of a form that is known to be
    /// `zero`. The factor of `atom` in that form must be 1 or -1.
    pub(super) fn eliminate(self, atom: Atom, zero: &Self) -> Option<Self> {
        let multiplier = self.factor(atom).checked_mul(-zero.factor(atom))?;
        self.plus_multiple(multiplier, zero)
    }

    /// Returns this form with each atom replaced. `rename` must keep different atoms different.
    pub(super) fn renamed(&self, mut rename: impl FnMut(Atom) -> Atom) -> Self {
        Self(self.0.iter().map(|(&atom, &factor)| (rename(atom), factor)).collect())
    }

    /// Whether this number is at least 0 for every label from `lowest_label` up, and every smaller prime
    /// from 3 up to `(label + stride) / 2`.
    ///
    /// In the plane of labels and primes, these points fill a region with two corners, both at the
    /// lowest label. From each corner an edge goes on for ever. A linear form is at least 0 in all that
    /// region if it is at least 0 at both corners, and does not fall along either edge.
    pub(super) fn is_never_negative(&self, lowest_label: i64, stride: i64) -> bool {
        if self.has_unknowns() {
            return false;
        }
        let constant = i128::from(self.factor(Atom::One));
        let per_label = i128::from(self.factor(Atom::Label));
        let per_prime = i128::from(self.factor(Atom::SmallerPrime));
        let without_prime = constant + per_label * i128::from(lowest_label);

        // Along the lower edge the prime is 3.
        let at_lower_corner = without_prime + per_prime * 3;
        let lower_slope = per_label;
        // Along the upper edge it is `(label + stride) / 2`. These two are doubled, to stay whole.
        let at_upper_corner = 2 * without_prime + per_prime * i128::from(lowest_label + stride);
        let upper_slope = 2 * per_label + per_prime;
        at_lower_corner >= 0 && lower_slope >= 0 && at_upper_corner >= 0 && upper_slope >= 0
    }
}
