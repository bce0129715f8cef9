//! The sieve of Eratosthenes over any range, on a wheel of 30.
//!
//! A *wheel* leaves out the multiples of the first few primes, here 2, 3 and 5. One *turn* of it is
//! 30 numbers, starting at a multiple of 30. Only eight of those can be prime, and their remainders
//! modulo 30 are the wheel's *spokes*. So one byte holds a whole turn, with a bit for each spoke:
//! in byte 2, the lowest two bits stand for 61 and 67.
//!
//! To *strike* a number is to clear its bit, and a number *survives* if its bit is still set.

use std::ops::Range;

/// How many numbers there are in one turn of the wheel.
pub(super) const TURN: u64 = 30;

/// The primes that the wheel leaves out.
pub(super) const WHEEL_PRIMES: [u32; 3] = [2, 3, 5];

/// The next few primes, which have the most multiples to strike. Their multiples form a pattern
/// that repeats every [`PATTERN_TURNS`], so they are struck from one period of it, which is then
/// copied.
const PATTERN_PRIMES: [u32; 4] = [7, 11, 13, 17];
const PATTERN_TURNS: usize = 7 * 11 * 13 * 17;

/// The remainders that no wheel prime divides, one for each bit of a byte.
const SPOKES: [u8; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

/// For each remainder modulo 30, the mask of its bit in a byte, or 0 if it is not a spoke.
const SPOKE_BITS: [u8; TURN as usize] = {
    let mut bits = [0; TURN as usize];
    let mut spoke = 0;
    while spoke < SPOKES.len() {
        bits[SPOKES[spoke] as usize] = 1 << spoke;
        spoke += 1;
    }
    bits
};

/// A range of whole turns that has been sieved, with one byte for each turn.
pub(super) struct Sieve {
    turns: Vec<u8>,
}

impl Sieve {
    /// Sieves these `turns`: strikes 1, and every multiple of the `divisors` other than the divisor
    /// itself. The divisors must be the primes from 2 up to some limit, in rising order.
    pub(super) fn new(turns: Range<u64>, divisors: &[u32]) -> Self {
        let length = (turns.end - turns.start) as usize;
        let divisors = divisors.get(WHEEL_PRIMES.len()..).unwrap_or_default();
        // The pattern strikes its primes themselves too, so it cannot be used for the first turn.
        let can_use_pattern = turns.start > 0 && length > PATTERN_TURNS;
        let (mut bytes, divisors) = match divisors.strip_prefix(&PATTERN_PRIMES) {
            Some(larger_divisors) if can_use_pattern => {
                (repeated_pattern(turns.start, length), larger_divisors)
            }
            _ => (vec![u8::MAX; length], divisors),
        };
        bytes.truncate(length);
        if turns.start == 0 {
            bytes[0] &= !SPOKE_BITS[1];
        }
        let divisors = divisors.iter().map(|&prime| u64::from(prime));
        for prime in divisors.take_while(|prime| prime * prime < turns.end * TURN) {
            strike(&mut bytes, turns.start, prime, prime);
        }
        Self { turns: bytes }
    }

    /// Whether the number at `offset` from the start of the sieve has survived. Returns `None` if
    /// the sieve does not reach that far.
    #[inline]
    pub(super) fn survived(&self, offset: u64) -> Option<bool> {
        let turn = self.turns.get(usize::try_from(offset / TURN).ok()?)?;
        Some(turn & SPOKE_BITS[(offset % TURN) as usize] != 0)
    }

    /// Appends each survivor's offset from the start of the sieve to `offsets`, in rising order.
    pub(super) fn list_survivors(&self, offsets: &mut Vec<u32>) {
        // The end of the inner loop is a mispredicted branch, so it takes eight turns at a time.
        let group_starts = (0..).step_by(8 * TURN as usize);
        for (group, start) in self.turns.chunks(8).zip(group_starts) {
            let mut bits = group.iter().rev().fold(0, |bits, &turn| bits << 8 | u64::from(turn));
            while bits != 0 {
                let bit = bits.trailing_zeros();
                let turn = bit / 8;
                let spoke = SPOKES[bit as usize % 8];
                offsets.push(start + turn * TURN as u32 + u32::from(spoke));
                // This clears the lowest bit that is set.
                bits &= bits - 1;
            }
        }
    }
}

/// Returns at least `length` turns from `first_turn` on, with every multiple of the
/// [`PATTERN_PRIMES`] struck.
fn repeated_pattern(first_turn: u64, length: usize) -> Vec<u8> {
    let mut pattern = vec![u8::MAX; PATTERN_TURNS];
    for prime in PATTERN_PRIMES {
        strike(&mut pattern, first_turn, prime.into(), 1);
    }
    pattern.repeat(length.div_ceil(PATTERN_TURNS))
}

/// Strikes the multiples of `prime` from `least_factor * prime` on. `bytes` are the turns from
/// `first_turn` on.
fn strike(bytes: &mut [u8], first_turn: u64, prime: u64, least_factor: u64) {
    let least_factor = (first_turn * TURN).div_ceil(prime).max(least_factor);
    let turn_start = least_factor - least_factor % TURN;
    // Adding 30 to a factor moves its multiple by exactly `prime` bytes, to the same bit. So all
    // the multiples follow from eight marks, one for each spoke that the factor can be on. A mark
    // is the index of the first such multiple's byte, and the mask that clears its bit.
    let marks = SPOKES.map(|spoke| {
        let mut factor = turn_start + u64::from(spoke);
        if factor < least_factor {
            factor += TURN;
        }
        let multiple = prime * factor;
        let index = (multiple / TURN - first_turn) as usize;
        let mask = !SPOKE_BITS[(multiple % TURN) as usize];
        (index, mask)
    });
    // The eight marks move along together, so that the bytes are passed over once and not eight
    // times.
    let furthest = marks.iter().map(|&(index, _)| index).max().unwrap_or(0);
    let mut shift = 0;
    while let Some(window) = bytes.get_mut(shift..=shift + furthest) {
        for &(index, mask) in &marks {
            window[index] &= mask;
        }
        shift += prime as usize;
    }
    // At the end, only some of the marks are still within the sieve.
    for (index, mask) in marks {
        if let Some(byte) = bytes.get_mut(index + shift) {
            *byte &= mask;
        }
    }
}
