//! The Baillie-PSW primality test for numbers that fit a `u64`.
//!
//! It is the test that [`super::baillie_psw`] describes, in [Montgomery
//! arithmetic](super::montgomery). In this range it is exact: every composite below 2⁶⁴ that passes
//! the base-2 half has been listed, and none of them passes the Lucas half. That is known only for
//! Selfridge's parameters, so those must not change.

use std::hint::select_unpredictable;

use super::montgomery::{Modulus, Residue, word_inverse};

/// The odd primes below this are tried as divisors first, which settles nine numbers in ten.
const TRIAL_LIMIT: u64 = 256;

/// For each odd prime below [`TRIAL_LIMIT`], its inverse modulo 2⁶⁴, and the largest quotient that
/// dividing a word by it can give.
///
/// These test divisibility with one multiplication. A multiple of the prime, times the inverse, is
/// its quotient. No two words give the same product, so every other word gives something larger
/// than any quotient.
const TRIAL_DIVISORS: [(u64, u64); 53] = {
    let mut divisors = [(0, 0); 53];
    let mut count = 0;
    let mut candidate = 3;
    while candidate < TRIAL_LIMIT {
        if least_odd_divisor(candidate) == candidate {
            divisors[count] = (word_inverse(candidate), u64::MAX / candidate);
            count += 1;
        }
        candidate += 2;
    }
    assert!(count == divisors.len());
    divisors
};

/// Returns the least divisor above 1 of an `odd` number that is at least 3.
const fn least_odd_divisor(odd: u64) -> u64 {
    let mut divisor = 3;
    while !odd.is_multiple_of(divisor) {
        divisor += 2;
    }
    divisor
}

pub(super) fn is_prime(number: u64) -> bool {
    if number < 2 || number.is_multiple_of(2) {
        return number == 2;
    }
    for &(inverse, largest_quotient) in &TRIAL_DIVISORS {
        let quotient = number.wrapping_mul(inverse);
        if quotient <= largest_quotient {
            // The prime divides the number, so the number is prime only if it is that prime.
            return quotient == 1;
        }
    }
    number < TRIAL_LIMIT * TRIAL_LIMIT || passes(number)
}

/// Whether `number`, which must be odd and above 100, is prime. This skips trial division, for a
/// caller that has already sieved.
pub(super) fn passes(number: u64) -> bool {
    let modulus = Modulus::new(number);
    passes_base_2(number, modulus) && passes_lucas(number, modulus)
}

/// The bits of `number` after its leading one, from the highest down.
fn later_bits(number: u64) -> impl Iterator<Item = bool> {
    (0..number.ilog2()).rev().map(move |place| number >> place & 1 == 1)
}

/// The first half of the test: whether `number` is a strong probable prime to base 2.
fn passes_base_2(number: u64, modulus: Modulus) -> bool {
    let twos = (number - 1).trailing_zeros();
    // This raises 2 to the odd part of `number - 1`, by squaring and doubling.
    let mut power = modulus.double(modulus.one);
    for bit in later_bits((number - 1) >> twos) {
        let square = modulus.multiply(power, power);
        power = select_unpredictable(bit, modulus.double(square), square);
    }
    if power == modulus.one {
        return true;
    }
    let minus_one = modulus.subtract(Residue::ZERO, modulus.one);
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = modulus.multiply(power, power);
    }
    false
}

/// The values that the Lucas test needs at one index k.
#[derive(Clone, Copy)]
struct LucasTerm {
    /// V(k)
    v: Residue,
    /// Qᵏ
    q_power: Residue,
}

impl LucasTerm {
    /// Returns the term at 2k, by V(2k) = V(k)² − 2Qᵏ.
    #[inline(always)]
    fn doubled(self, modulus: Modulus) -> Self {
        let v_squared = modulus.multiply(self.v, self.v);
        Self {
            v: modulus.subtract(v_squared, modulus.double(self.q_power)),
            q_power: modulus.multiply(self.q_power, self.q_power),
        }
    }

    /// Given the `next` term, at k + 1, returns the term at 2k + 1, by V(2k + 1) = V(k) V(k + 1) −
    /// Qᵏ.
    #[inline(always)]
    fn added_to(self, next: Self, modulus: Modulus) -> Self {
        Self {
            v: modulus.subtract(modulus.multiply(self.v, next.v), self.q_power),
            q_power: modulus.multiply(self.q_power, next.q_power),
        }
    }
}

/// The second half of the test: whether `number` is a strong Lucas probable prime.
///
/// It follows V at two neighbouring indexes, and not U and V at one. Each bit then takes the same
/// steps whether or not it is set, so there is no branch to mispredict.
fn passes_lucas(number: u64, modulus: Modulus) -> bool {
    let Some(discriminant) = selfridge_discriminant(number) else { return false };
    let q = modulus.residue((1 - discriminant) / 4);

    // `number + 1` may not fit a word, so its factors of two are counted by way of its half.
    let half = number / 2 + 1;
    let odd_part = half >> half.trailing_zeros();
    let twos = half.trailing_zeros() + 1;

    // These are the terms at k and k + 1, as k grows from 1 to `odd_part` a bit at a time.
    let mut term = LucasTerm { v: modulus.one, q_power: q };
    let mut next = term.doubled(modulus);
    for bit in later_bits(odd_part) {
        let at_odd_index = term.added_to(next, modulus);
        let at_even_index = select_unpredictable(bit, next, term).doubled(modulus);
        term = select_unpredictable(bit, at_odd_index, at_even_index);
        next = select_unpredictable(bit, at_even_index, at_odd_index);
    }
    // D × U(k) = 2 V(k + 1) − V(k), so this tests whether U(k) is 0.
    if modulus.double(next.v) == term.v {
        return true;
    }
    for _ in 0..twos {
        if term.v == Residue::ZERO {
            return true;
        }
        term = term.doubled(modulus);
    }
    false
}

/// Returns Selfridge's D: the first of 5, −7, 9, −11, ... whose Jacobi symbol over `number` is −1.
/// Returns `None` for a square, which has no such D.
fn selfridge_discriminant(number: u64) -> Option<i64> {
    if number.isqrt().pow(2) == number {
        return None;
    }
    // Each candidate is 1 modulo 4, so by reciprocity its symbol is that of `number` over its
    // magnitude.
    let magnitude = (5..).step_by(2).find(|&odd| has_negative_jacobi_symbol(number % odd, odd))?;
    Some(if magnitude % 4 == 1 { magnitude.cast_signed() } else { -magnitude.cast_signed() })
}

/// Whether the Jacobi symbol of `top` over an odd `bottom` is −1.
fn has_negative_jacobi_symbol(mut top: u64, mut bottom: u64) -> bool {
    let mut is_negative = false;
    while top != 0 {
        let twos = top.trailing_zeros();
        let odd = top >> twos;
        is_negative ^= twos % 2 == 1 && matches!(bottom % 8, 3 | 5);
        is_negative ^= odd % 4 == 3 && bottom % 4 == 3;
        (top, bottom) = (bottom % odd, odd);
    }
    is_negative && bottom == 1
}

#[cfg(test)]
mod tests {
    use super::super::baillie_psw;
    use super::*;

    /// The test is known to be exact only in its textbook form, which `baillie_psw` follows.
    #[test]
    fn each_half_agrees_with_its_counterpart_for_big_numbers() {
        let starts = [u64::from(u32::MAX) - 500, (1 << 63) - 501, u64::MAX - 1_000];
        let large = starts.into_iter().flat_map(|start| start..=start + 1_000);
        for number in (101..20_000).chain(large).filter(|number| number % 2 == 1) {
            let modulus = Modulus::new(number);
            let big = &number.into();
            assert_eq!(
                (passes_base_2(number, modulus), passes_lucas(number, modulus)),
                (
                    baillie_psw::is_strong_probable_prime_to_base_2(big),
                    baillie_psw::is_strong_lucas_probable_prime(big)
                ),
                "{number}"
            );
        }
    }
}
