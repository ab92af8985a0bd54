//! Seeded choices, for the tests that set a fast path beside the plain one.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub(crate) struct Dice(TestRng);

impl Dice {
    pub fn new(seed: u8) -> Self {
        Self(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        let Self(source) = self;
        source.next_u32() as usize % limit
    }

    /// From `-limit` to `limit`.
    pub fn within(&mut self, limit: f64) -> f64 {
        (self.below(2_000_001) as f64 / 1e6 - 1.0) * limit
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
