//! The sieve of Eratosthenes over any range, on a wheel of 30.
//!
//! Of every 30 numbers only eight can be prime, so one byte holds a whole turn of the wheel.

use std::ops::Range;

/// The numbers in one turn of the wheel.
pub(super) const TURN: u64 = 30;

/// The primes that the wheel leaves out.
pub(super) const WHEEL_PRIMES: [u32; 3] = [2, 3, 5];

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
        let (low, high) = (turns.start * TURN, turns.end * TURN);
        let mut bytes = vec![u8::MAX; (turns.end - turns.start) as usize];
        if low == 0 {
            bytes[0] &= !SPOKE_BITS[1];
        }
        let divisors = divisors.iter().skip(WHEEL_PRIMES.len()).map(|&prime| u64::from(prime));
        for prime in divisors.take_while(|prime| prime * prime < high) {
            let least_factor = low.div_ceil(prime).max(prime);
            let turn_start = least_factor - least_factor % TURN;
            // The multiples from one spoke all land on one bit, `prime` bytes apart.
            for spoke in SPOKES {
                let factor = turn_start + u64::from(spoke);
                let multiple = prime * if factor < least_factor { factor + TURN } else { factor };
                let keep = !SPOKE_BITS[(multiple % TURN) as usize];
                let mut at = (multiple / TURN - turns.start) as usize;
                while let Some(byte) = bytes.get_mut(at) {
                    *byte &= keep;
                    at += prime as usize;
                }
            }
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
