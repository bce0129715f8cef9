//! The sieve of Eratosthenes over any range, on a wheel of 30.
//!
//! Of every 30 numbers only eight can be prime, so one byte holds a whole turn of the wheel.

use std::ops::Range;

/// The numbers in one turn of the wheel.
pub(super) const TURN: u64 = 30;

/// The primes that the wheel leaves out.
pub(super) const WHEEL_PRIMES: [u32; 3] = [2, 3, 5];

/// The next few primes are struck out of one period of their pattern, which is then copied.
const PATTERN_PRIMES: [u32; 4] = [7, 11, 13, 17];
const PATTERN_TURNS: usize = 7 * 11 * 13 * 17;

/// The remainders that no wheel prime divides, one for each bit of a byte.
const SPOKES: [u8; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

/// The bit for each remainder, or none.
const SPOKE_BITS: [u8; TURN as usize] = {
    let mut bits = [0; TURN as usize];
    let mut spoke = 0;
    while spoke < SPOKES.len() {
        bits[SPOKES[spoke] as usize] = 1 << spoke;
        spoke += 1;
    }
    bits
};

/// The numbers in some turns of the wheel that have survived sieving.
pub(super) struct Sieve {
    turns: Vec<u8>,
}

impl Sieve {
    /// Strikes 1, and the proper multiples of the rising `divisors`, out of `turns`.
    pub(super) fn new(turns: Range<u64>, divisors: &[u32]) -> Self {
        let length = (turns.end - turns.start) as usize;
        let divisors = divisors.get(WHEEL_PRIMES.len()..).unwrap_or_default();
        let (mut bytes, divisors) = match divisors.strip_prefix(&PATTERN_PRIMES) {
            // Past the first turn, which holds those primes themselves, their multiples repeat.
            Some(larger) if turns.start > 0 && length > PATTERN_TURNS => {
                let mut pattern = vec![u8::MAX; PATTERN_TURNS];
                PATTERN_PRIMES
                    .iter()
                    .for_each(|&prime| strike(&mut pattern, turns.start, prime.into(), 1));
                (pattern.repeat(length.div_ceil(PATTERN_TURNS)), larger)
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

    /// Whether the number at `offset` survived, if the sieve reaches that far.
    #[inline]
    pub(super) fn survived(&self, offset: u64) -> Option<bool> {
        let turn = self.turns.get(usize::try_from(offset / TURN).ok()?)?;
        Some(turn & SPOKE_BITS[(offset % TURN) as usize] != 0)
    }

    /// Appends the survivors' offsets, rising.
    pub(super) fn list_survivors(&self, offsets: &mut Vec<u32>) {
        // Eight turns at a time, since each end of the inner loop is a mispredicted branch.
        for (turns, start) in self.turns.chunks(8).zip((0..).step_by(8 * TURN as usize)) {
            let mut bits = turns.iter().rev().fold(0, |bits, &turn| bits << 8 | u64::from(turn));
            while bits != 0 {
                let bit = bits.trailing_zeros();
                offsets.push(start + bit / 8 * TURN as u32 + u32::from(SPOKES[bit as usize % 8]));
                bits &= bits - 1;
            }
        }
    }
}

/// Strikes the multiples of `prime`, from `least_factor` times it, out of `bytes`, which start at
/// `first_turn`.
fn strike(bytes: &mut [u8], first_turn: u64, prime: u64, least_factor: u64) {
    let least_factor = (first_turn * TURN).div_ceil(prime).max(least_factor);
    let turn_start = least_factor - least_factor % TURN;
    let stride = prime as usize;
    // The multiples from one spoke all land on one bit, `prime` bytes apart.
    let marks = SPOKES.map(|spoke| {
        let factor = turn_start + u64::from(spoke);
        let multiple = prime * if factor < least_factor { factor + TURN } else { factor };
        ((multiple / TURN - first_turn) as usize, !SPOKE_BITS[(multiple % TURN) as usize])
    });
    // All eight go along together, so that the bytes are passed over once and not eight times.
    let mut shift = 0;
    let furthest = marks.iter().map(|&(at, _)| at).max().unwrap_or(0);
    while let Some(window) = bytes.get_mut(shift..=shift + furthest) {
        marks.iter().for_each(|&(at, keep)| window[at] &= keep);
        shift += stride;
    }
    for (at, keep) in marks {
        if let Some(byte) = bytes.get_mut(at + shift) {
            *byte &= keep;
        }
    }
}
