//! The numbers that a search works with, as sums of multiples of a few unknowns.

use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// The constant 1.
    One,
    /// `#myself#`
    Label,
    /// The smaller prime of a pair that adds up to the label that is wanted.
    SmallPrime,
    /// Any number at all, but the same one wherever this stands.
    Unknown(u32),
}

/// Each atom's factor, which is not 0.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Linear(BTreeMap<Atom, i64>);

impl Linear {
    pub(super) fn atom(atom: Atom) -> Self {
        Self([(atom, 1)].into())
    }

    pub(super) fn constant(value: i64) -> Self {
        Self((value != 0).then_some((Atom::One, value)).into_iter().collect())
    }

    /// `#myself# + stride`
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

    /// `self + factor * other`, unless a factor outgrows a word.
    pub(super) fn plus(mut self, factor: i64, other: &Self) -> Option<Self> {
        for (&atom, theirs) in &other.0 {
            self.0.insert(atom, self.factor(atom).checked_add(theirs.checked_mul(factor)?)?);
        }
        self.0.retain(|_, factor| *factor != 0);
        Some(self)
    }

    /// The same number without `atom`, given that `zero` is 0. The factor of `atom` there is 1 or -1.
    pub(super) fn without(self, atom: Atom, zero: &Self) -> Option<Self> {
        let factor = self.factor(atom).checked_mul(-zero.factor(atom))?;
        self.plus(factor, zero)
    }

    pub(super) fn renamed(&self, mut rename: impl FnMut(Atom) -> Atom) -> Self {
        Self(self.0.iter().map(|(&atom, &factor)| (rename(atom), factor)).collect())
    }

    /// Whether it is at least 0 for every label from `lowest` on, and every small prime from 3 up to
    /// half of that label plus `stride`. Those pairs fill a region with two corners and two edges
    /// that go on for ever, so it is enough to look at the corners and along the edges.
    pub(super) fn is_never_negative(&self, lowest: i64, stride: i64) -> bool {
        let [one, label, prime] =
            [Atom::One, Atom::Label, Atom::SmallPrime].map(|atom| i128::from(self.factor(atom)));
        let doubled_at =
            |doubled_prime| 2 * (one + label * i128::from(lowest)) + prime * doubled_prime;
        self.unknowns().next().is_none()
            && [doubled_at(6), doubled_at((lowest + stride).into()), label, 2 * label + prime]
                .iter()
                .all(|&value| value >= 0)
    }
}
