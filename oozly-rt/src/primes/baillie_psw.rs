//! The Baillie-PSW primality test, for numbers beyond 64 bits.
//!
//! It has two halves: the strong probable-prime test to base 2 (one round of Miller-Rabin), and the
//! strong Lucas test. Every prime passes both. Some composites pass either one, but none is known
//! to pass both. The letters P, Q, D, U and V are the usual ones for Lucas sequences.

use num_bigint::{BigInt, BigUint};

/// Whether `number`, which is above 100, is a probable prime.
pub(super) fn passes(number: &BigUint) -> bool {
    let divides = |divisor: u32| number % divisor == BigUint::ZERO;
    number.bit(0)
        && !(3..100).step_by(2).any(divides)
        && is_strong_probable_prime_to_base_2(number)
        && is_strong_lucas_probable_prime(number)
}

/// Returns `odd` and `twos` such that `even` is `odd` times 2 to the power `twos`.
fn split_twos(even: &BigUint) -> (BigUint, u64) {
    let twos = even.trailing_zeros().unwrap_or(0);
    (even >> twos, twos)
}

/// The first half of the test. Write `number - 1` as d × 2ˢ with d odd. Modulo `number`, either 2ᵈ
/// must be 1, or it must become −1 after fewer than s squarings.
pub(super) fn is_strong_probable_prime_to_base_2(number: &BigUint) -> bool {
    let minus_one = number - 1_u32;
    let (odd, twos) = split_twos(&minus_one);
    let mut power = BigUint::from(2_u32).modpow(&odd, number);
    if power == BigUint::ONE {
        return true;
    }
    for _ in 0..twos {
        if power == minus_one {
            return true;
        }
        power = &power * &power % number;
    }
    false
}

/// The second half of the test. Write `number + 1` as d × 2ˢ with d odd. Modulo `number`, either
/// U(d) must be 0, or V(d × 2ʳ) must be 0 for some r below s.
///
/// The sequences have Selfridge's parameters: P = 1, and Q = (1 − D) / 4, where D is the first of
/// 5, −7, 9, −11, ... whose Jacobi symbol over `number` is −1.
pub(super) fn is_strong_lucas_probable_prime(number: &BigUint) -> bool {
    // A square has no such D.
    if number.sqrt().pow(2) == *number {
        return false;
    }
    let residue = |value: i64| {
        let modulus = BigInt::from(number.clone());
        let non_negative = (value % &modulus + &modulus) % &modulus;
        let (_sign, magnitude) = non_negative.into_parts();
        magnitude
    };
    let mut discriminant = 5_i64;
    while jacobi(residue(discriminant), number.clone()) != -1 {
        discriminant = -(discriminant + 2 * discriminant.signum());
    }
    let q = residue((1 - discriminant) / 4);
    let discriminant = residue(discriminant);

    // The modulus is odd, so adding it makes an odd value even.
    let halve = |value: BigUint| {
        let even = if value.bit(0) { value + number } else { value };
        (even >> 1) % number
    };
    // V(2k) = V(k)² − 2Qᵏ
    let doubled_v = |v: &BigUint, q_power: &BigUint| (v * v + (number - q_power) * 2_u32) % number;

    // These are U(k), V(k) and Qᵏ. The index k starts at 1, and takes on the bits of `odd` from the
    // highest down: each step doubles it, and adds 1 if the bit is set.
    let mut u = BigUint::ONE;
    let mut v = BigUint::ONE;
    let mut q_power = q.clone();
    let (odd, twos) = split_twos(&(number + 1_u32));
    for bit in (0..odd.bits() - 1).rev() {
        u = u * &v % number;
        v = doubled_v(&v, &q_power);
        q_power = &q_power * &q_power % number;
        if odd.bit(bit) {
            let next_u = halve(&u + &v);
            v = halve(&discriminant * &u + &v);
            u = next_u;
            q_power = q_power * &q % number;
        }
    }

    if u == BigUint::ZERO {
        return true;
    }
    for _ in 0..twos {
        if v == BigUint::ZERO {
            return true;
        }
        v = doubled_v(&v, &q_power);
        q_power = &q_power * &q_power % number;
    }
    false
}

/// Returns the Jacobi symbol of `top` over an odd `bottom`, which is −1, 0 or 1. It uses quadratic
/// reciprocity, in steps like those of Euclid's algorithm.
fn jacobi(mut top: BigUint, mut bottom: BigUint) -> i8 {
    let mut sign = 1;
    while let Some(twos) = top.trailing_zeros() {
        top >>= twos;
        let bottom_is_3_or_5_mod_8 = bottom.bit(1) != bottom.bit(2);
        if twos % 2 == 1 && bottom_is_3_or_5_mod_8 {
            sign = -sign;
        }
        let both_are_3_mod_4 = top.bit(1) && bottom.bit(1);
        if both_are_3_mod_4 {
            sign = -sign;
        }
        (top, bottom) = (bottom % &top, top);
    }
    if bottom == BigUint::ONE { sign } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn composites_that_pass(test: fn(&BigUint) -> bool) -> Vec<u64> {
        let mut composites = Vec::new();
        for number in (101..20_000_u64).step_by(2) {
            let is_prime = (2..=number.isqrt()).all(|divisor| number % divisor != 0);
            match (is_prime, test(&number.into())) {
                (true, false) => panic!("the prime {number} fails"),
                (false, true) => composites.push(number),
                _ => {}
            }
        }
        composites
    }

    #[test]
    fn each_half_is_fooled_by_exactly_its_known_pseudoprimes() {
        // OEIS A001262 and A217255.
        assert_eq!(
            composites_that_pass(is_strong_probable_prime_to_base_2),
            [2047, 3277, 4033, 4681, 8321, 15841]
        );
        assert_eq!(
            composites_that_pass(is_strong_lucas_probable_prime),
            [5459, 5777, 10877, 16109, 18971]
        );
    }

    #[test]
    fn together_they_are_not_fooled() {
        assert_eq!(composites_that_pass(passes), []);
    }
}
