//! Montgomery arithmetic: products modulo an odd word, with no division.
//!
//! A number is held as a [`Residue`], which is that number times 2⁶⁴, reduced by the modulus. The
//! product of two residues has one factor of 2⁶⁴ too many. Removing that factor takes two
//! multiplications and a subtraction, and also reduces the product. That is much quicker than a
//! 128-bit division.

/// An odd modulus above 1.
#[derive(Clone, Copy)]
pub(super) struct Modulus {
    value: u64,
    /// The inverse of `value` modulo 2⁶⁴.
    inverse: u64,
    /// The residue of the number 1.
    pub(super) one: Residue,
}

/// A number times 2⁶⁴, reduced by some [`Modulus`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Residue(u64);

impl Residue {
    pub(super) const ZERO: Self = Self(0);
}

/// The number that gives 1 when multiplied by `odd`, modulo 2⁶⁴.
pub(super) const fn word_inverse(odd: u64) -> u64 {
    // An odd number is its own inverse modulo 8, and Newton's step doubles the bits that are right.
    let mut inverse = odd;
    let mut right_bits = 3;
    while right_bits < u64::BITS {
        inverse = inverse.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(inverse)));
        right_bits *= 2;
    }
    inverse
}

impl Modulus {
    pub(super) fn new(value: u64) -> Self {
        // The wrapped negation is 2⁶⁴ − `value`, which leaves the same remainder as 2⁶⁴.
        let one = Residue(value.wrapping_neg() % value);
        Self { value, inverse: word_inverse(value), one }
    }

    /// Converts `number` to a residue. This does take a division.
    pub(super) fn residue(self, number: i64) -> Residue {
        let shifted = u128::from(number.unsigned_abs()) << u64::BITS;
        let magnitude = Residue((shifted % u128::from(self.value)) as u64);
        if number < 0 { self.subtract(Residue::ZERO, magnitude) } else { magnitude }
    }

    pub(super) fn subtract(self, left: Residue, right: Residue) -> Residue {
        let (difference, borrowed) = left.0.overflowing_sub(right.0);
        // Either way is as likely as the other, so a branch would often be mispredicted.
        let correction = std::hint::select_unpredictable(borrowed, self.value, 0);
        Residue(difference.wrapping_add(correction))
    }

    pub(super) fn double(self, number: Residue) -> Residue {
        // The sum may not fit a word, so this subtracts the negated number.
        self.subtract(number, Residue(self.value - number.0))
    }

    pub(super) fn multiply(self, left: Residue, right: Residue) -> Residue {
        let high = |wide: u128| Residue((wide >> u64::BITS) as u64);
        let product = u128::from(left.0) * u128::from(right.0);
        // This multiple of the modulus has the same low word as the product. So their difference is
        // divisible by 2⁶⁴, and the quotient is the difference of their high words.
        let factor = (product as u64).wrapping_mul(self.inverse);
        let multiple = u128::from(factor) * u128::from(self.value);
        self.subtract(high(product), high(multiple))
    }
}
