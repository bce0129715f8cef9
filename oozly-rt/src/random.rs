//! The numbers that `,then` gives on nogo.

use std::hash::{BuildHasher, RandomState};

/// SplitMix64. It is written out here so that no dependency's update can change what a seed gives.
pub(crate) struct Random {
    state: u64,
    /// How many numbers have been drawn.
    pub(crate) draws: u64,
}

/// What each draw adds to the state.
const STEP: u64 = 0x9e37_79b9_7f4a_7c15;

impl Random {
    pub(crate) fn new(seed: Option<u64>) -> Self {
        let state = seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        Self { state, draws: 0 }
    }

    /// A number from 0 to `count - 1`.
    #[inline]
    pub(crate) fn below(&mut self, count: u64) -> u64 {
        self.draws += 1;
        self.state = self.state.wrapping_add(STEP);
        let mut bits = self.state;
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^= bits >> 31;
        ((u128::from(bits) * u128::from(count)) >> 64) as u64
    }
}
