//! The random numbers that `,then` gives when its condition is nogo. The guest languages draw
//! theirs here too.

use std::hash::{BuildHasher, RandomState};

/// The SplitMix64 generator. It is written out here so that no update of a dependency can change
/// what a seed gives.
pub(crate) struct Random {
    state: u64,
    /// How many numbers have been drawn.
    pub(crate) draws: u64,
}

/// What each draw adds to the state.
const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

impl Random {
    /// Returns a generator with this `seed`, or with an unpredictable one.
    pub(crate) fn new(seed: Option<u64>) -> Self {
        let state = seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        Self { state, draws: 0 }
    }

    /// Draws a number from 0 to `count - 1`.
    #[inline]
    pub(crate) fn below(&mut self, count: u64) -> u64 {
        self.draws += 1;
        self.state = self.state.wrapping_add(STEP);
        let mut bits = self.state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        // The high word of the product scales the bits to the range, without a division.
        ((u128::from(bits) * u128::from(count)) >> 64) as u64
    }
}
