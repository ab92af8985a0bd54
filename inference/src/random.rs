//! Random numbers that depend on the seed alone.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// One of many independent streams from one seed, so that work can be shared among any number of
/// threads and give the same result.
pub fn random_stream(seed: u64, purpose: &str, index: usize) -> ChaCha8Rng {
    let mut key = [0; 32];
    let bytes = seed.to_le_bytes().into_iter().chain(purpose.bytes());
    key.iter_mut().zip(bytes).for_each(|(slot, byte)| *slot = byte);
    let mut random = ChaCha8Rng::from_seed(key);
    random.set_stream(index as u64);
    random
}
