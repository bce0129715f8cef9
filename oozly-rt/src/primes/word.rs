//! The Baillie-PSW test for numbers that fit a word. There it is exact: every base-2 pseudoprime
//! below 2⁶⁴ has been listed, and none of them passes the Lucas half.
//!
//! That holds for Selfridge's parameters, so they must stay as they are in [`super::baillie_psw`].

use std::hint::select_unpredictable;

use super::montgomery::{Modulus, Residue, word_inverse};

/// The odd primes below this are tried as divisors first, which settles nine numbers in ten.
const TRIAL_LIMIT: u64 = 256;

/// Each of those primes' inverse modulo 2⁶⁴, and the largest quotient that it can leave.
/// Multiplying by the inverse gives each multiple its quotient, and so gives every other number
/// something larger.
const TRIAL_DIVISORS: [(u64, u64); 53] = {
    let mut divisors = [(0, 0); 53];
    let (mut count, mut candidate) = (0, 3);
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
            return quotient == 1;
        }
    }
    number < TRIAL_LIMIT * TRIAL_LIMIT || passes(number)
}

/// For an odd `number` above 100. It skips trial division, for a caller that has sieved.
pub(super) fn passes(number: u64) -> bool {
    let modulus = Modulus::new(number);
    passes_base_2(number, modulus) && passes_lucas(number, modulus)
}

/// The bits of `number` after its leading one, from the highest down.
fn later_bits(number: u64) -> impl Iterator<Item = bool> {
    (0..number.ilog2()).rev().map(move |place| number >> place & 1 == 1)
}

fn passes_base_2(number: u64, modulus: Modulus) -> bool {
    let twos = (number - 1).trailing_zeros();
    let mut power = modulus.double(modulus.one);
    for bit in later_bits((number - 1) >> twos) {
        let square = modulus.multiply(power, power);
        power = select_unpredictable(bit, modulus.double(square), square);
    }
    if power == modulus.one {
        return true;
    }
    let minus_one = modulus.subtract(Residue::ZERO, modulus.one);
    std::iter::successors(Some(power), |&power| Some(modulus.multiply(power, power)))
        .take(twos as usize)
        .any(|power| power == minus_one)
}

fn passes_lucas(number: u64, modulus: Modulus) -> bool {
    let Some(discriminant) = selfridge_discriminant(number) else { return false };
    let q = modulus.residue((1 - discriminant) / 4);
    let doubled = |v, q_power| modulus.subtract(modulus.multiply(v, v), modulus.double(q_power));

    // Half of `number + 1`, which may not fit a word itself.
    let half = number / 2 + 1;
    // V and the power of Q at an index and at the next, as the index grows from 1 to the odd part.
    let (mut v, mut next_v) = (modulus.one, doubled(modulus.one, q));
    let (mut power, mut next_power) = (q, modulus.multiply(q, q));
    for bit in later_bits(half >> half.trailing_zeros()) {
        let odd = (
            modulus.subtract(modulus.multiply(v, next_v), power),
            modulus.multiply(power, next_power),
        );
        let (half_v, half_power) = select_unpredictable(bit, (next_v, next_power), (v, power));
        let even = (doubled(half_v, half_power), modulus.multiply(half_power, half_power));
        (v, power) = select_unpredictable(bit, odd, even);
        (next_v, next_power) = select_unpredictable(bit, even, odd);
    }
    // The discriminant times U is twice the next V less this one, so this says that U is zero.
    if modulus.double(next_v) == v {
        return true;
    }
    for _ in 0..=half.trailing_zeros() {
        if v == Residue::ZERO {
            return true;
        }
        (v, power) = (doubled(v, power), modulus.multiply(power, power));
    }
    false
}

/// The first of 5, -7, 9, -11, ... whose Jacobi symbol over `number` is -1. A square has none.
fn selfridge_discriminant(number: u64) -> Option<i64> {
    if number.isqrt().pow(2) == number {
        return None;
    }
    // Each is 1 modulo 4, so by reciprocity its symbol is that of `number` over its magnitude.
    let magnitude = (5..).step_by(2).find(|&odd| has_negative_jacobi_symbol(number % odd, odd))?;
    Some(if magnitude % 4 == 1 { magnitude.cast_signed() } else { -magnitude.cast_signed() })
}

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

    /// Exactness is known only for the very test that the other module spells out.
    #[test]
    fn each_half_agrees_with_its_counterpart_for_big_numbers() {
        let starts = [u64::from(u32::MAX) - 500, (1 << 63) - 501, u64::MAX - 1_000];
        let large = starts.into_iter().flat_map(|start| start..=start + 1_000);
        for number in (101..20_000).chain(large).filter(|number| number % 2 == 1) {
            let (modulus, big) = (Modulus::new(number), &number.into());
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
