//! Random numbers, with a generator for each scenario.
//!
//! A scenario's numbers follow from the seed and its own number alone, so they do not depend on
//! which lane or thread runs it.

use super::lanes::Lanes;

/// Blackman and Vigna's xoshiro128+ in each lane. Only its top bits, the good ones, are used.
pub(super) struct Dice<L: Lanes>([L::Words; 4]);

impl<L: Lanes> Dice<L> {
    /// The generators of the scenarios from `first` on.
    #[inline(always)]
    pub fn new(token: L::Token, seed: u64, first: usize) -> Self {
        // Scrambling the seed keeps the scenarios of one seed from being another's, shifted.
        let stream = split_mix(seed, 0);
        let word = |part: usize| {
            move |lane| (split_mix(stream, 2 * (first + lane) + part / 2) >> (part % 2 * 32)) as u32
        };
        Self([
            L::words(token, word(0)),
            L::words(token, word(1)),
            L::words(token, word(2)),
            L::words(token, word(3)),
        ])
    }

    /// A number strictly between 0 and 1 in each lane.
    #[inline(always)]
    pub fn roll(&mut self) -> L {
        let [first, second, third, fourth] = self.0;
        let (lower, upper) = (third ^ first, fourth ^ second);
        self.0 = [first ^ upper, second ^ lower, lower ^ (second << 9), upper << 11 | upper >> 21];
        L::fraction(first, fourth)
    }
}

/// The output of `SplitMix64` at `index`.
#[inline(always)]
fn split_mix(seed: u64, index: usize) -> u64 {
    let mut bits = seed.wrapping_add((index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
