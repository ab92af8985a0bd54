//! Damaged files are refused or read, and never crash a reader.

#[path = "common/readers.rs"]
mod readers;

use rand::{RngExt, SeedableRng};

#[test]
fn seeded_damage_crashes_no_reader() {
    let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let pieces: [&[u8]; 10] =
        [b"\"", b"\n", b",", b"<", b"-", b"1e308", b"99999999999", "é".as_bytes(), b"\xff", b"\0"];
    for (pick, (kind, seed)) in (0u8..).zip(readers::SEEDS.iter()) {
        let whole = [&[pick], &seed[..]].concat();
        assert!(
            readers::read(&whole),
            "the whole {kind} is refused, so its damage would show nothing"
        );
        // The fuzzer starts from the same files.
        if let Some(folder) = std::env::var_os("LITTORAL_FUZZ_SEEDS") {
            std::fs::write(std::path::Path::new(&folder).join(kind), whole).unwrap();
        }
        for _ in 0..400 {
            let mut bytes = seed.to_vec();
            for _ in 0..random.random_range(1..4) {
                let start = random.random_range(0..=bytes.len());
                let piece = pieces[random.random_range(0..pieces.len())];
                // A binary file is read further if its length is kept.
                let cut = if random.random() { piece.len() } else { random.random_range(0..4) };
                let end = (start + cut).min(bytes.len());
                bytes.splice(start..end, piece.iter().copied());
            }
            readers::read(&[&[pick], &bytes[..]].concat());
        }
    }
}
