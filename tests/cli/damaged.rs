//! Damaged files are refused or read, and never crash a reader.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::common::{Desk, assert_says};
use crate::readers;

fn damaged(whole: &[u8], random: &mut ChaCha8Rng) -> Vec<u8> {
    let pieces: [&[u8]; 11] = [
        b"\"",
        b"\n",
        b",",
        b"<",
        b"-",
        b"0",
        b"1e308",
        b"99999999999",
        "é".as_bytes(),
        b"\xff",
        b"\0",
    ];
    let mut bytes = whole.to_vec();
    for _ in 0..random.random_range(1..4) {
        let start = random.random_range(0..=bytes.len());
        let piece = pieces[random.random_range(0..pieces.len())];
        // A binary file is read further if its length is kept.
        let cut = if random.random() { piece.len() } else { random.random_range(0..4) };
        bytes.splice(start..(start + cut).min(bytes.len()), piece.iter().copied());
    }
    bytes
}

#[test]
fn seeded_damage_crashes_no_reader() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for (pick, (kind, seed)) in (0u8..).zip(readers::SEEDS.iter()) {
        let whole = [&[pick], &seed[..]].concat();
        assert!(
            readers::read(&whole),
            "the whole {kind} is refused, so its damage would show nothing"
        );
        // The fuzzer starts from the same files.
        if let Some(folder) = std::env::var_os("LITTORAL_FUZZ_SEEDS") {
            let name = format!("{}-{pick}", kind.replace('/', "-"));
            std::fs::write(std::path::Path::new(&folder).join(name), whole).unwrap();
        }
        // A stock to import is a folder of files, and takes far longer.
        let rounds = if kind.contains('/') { 100 } else { 400 };
        for _ in 0..rounds {
            readers::read(&[vec![pick], damaged(seed, &mut random)].concat());
        }
    }
}

/// Other crates parse these, so it is their values that are damaged, and the whole program that is run.
#[test]
fn odd_numbers_in_model_files_saved_fits_and_shards_crash_nothing() {
    let desk = Desk::with_example("narwhal");
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let short =
        "model.toml --set years=[1980,2019] --chains 1 --draws 20 --warmup 20 --max-depth 3";
    desk.run_with(&format!("fit {short} --out out"), &[], &[]);
    desk.succeed(&format!("simulate {short} --replicates 2 --shard 1/1 --out parts"), &[]);
    let project = format!("project {short} --advise-anyway");
    assert_says(&desk.run_with(&project, &[], &[]).stderr, "reused");
    for (file, line) in [
        ("out/model.fit.json", project.as_str()),
        ("parts/simulated-1-of-1.shard.json", "merge parts"),
        ("model.toml", &project),
    ] {
        let whole = desk.read(file);
        // Numbers that open a list or follow a key, since the rest of a list are much alike.
        let starts: Vec<_> = (1..whole.len())
            .filter(|&at| {
                b":[( ".contains(&whole.as_bytes()[at - 1]) && whole.as_bytes()[at].is_ascii_digit()
            })
            .collect();
        for _ in 0..80 {
            let (before, rest) = whole.split_at(starts[random.random_range(0..starts.len())]);
            let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || ".e-".contains(c));
            let odd =
                ["0", "-1", "1e308", "1e-308", "99999999999", "null"][random.random_range(0..6)];
            let run = desk.write(file, [before, odd, rest].concat()).run_with(line, &[], &[]);
            assert!(
                matches!(run.status, Some(0 | 1)),
                "{file}, {odd} at {}: {}",
                before.len(),
                run.stderr
            );
        }
        desk.write(file, whole);
    }
}
