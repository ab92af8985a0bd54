//! How often the intervals of a stock like SAM's hold its truth.
//!
//! With `LITTORAL_REPLICATES=300`, `--include-ignored` and `--nocapture`, it prints the manual's figures.

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::truth::{FIRST_YEAR, LAST_YEAR, MULTIPLIER, simulate};
use super::{estimate, holds};
use crate::common::{Desk, number};

const FUTURES: usize = 100;
/// What maximum likelihood on 40 years may miss by, beyond the error of the simulation.
const ALLOWED: f64 = 0.03;

fn share(held: impl Iterator<Item = bool>) -> f64 {
    let held: Vec<_> = held.map(f64::from).collect();
    held.iter().sum::<f64>() / held.len() as f64
}

/// Each claim's name, and how often it held.
fn replicate(seed: u64) -> Vec<(&'static str, f64)> {
    let desk = Desk::new();
    let stocks = simulate(&desk, seed);
    let last = &stocks[LAST_YEAR - FIRST_YEAR];
    let catch = (0.7 * stocks[stocks.len() - 2].catch()).round();
    let line =
        format!("project model.toml --out out --threads 1 --set projection.catches=[{catch}]");
    let projection = &desk.table(&line, &[])[0];
    let fit = desk.csv("out/fit.csv");
    let of = |name: &str, year: usize| estimate(&fit, &format!("{name}[{year}]"));
    let years = || (FIRST_YEAR..).zip(&stocks);
    let [log_multiplier, se] = estimate(&fit, "log_catch_multiplier_2001_2003");
    let ends = number(projection, "final_q2.5")..=number(projection, "final_q97.5");
    let random = &mut ChaCha8Rng::seed_from_u64(!seed);
    vec![
        ("ssb", share(years().map(|(year, stock)| holds(of("ssb", year), stock.ssb())))),
        ("f_bar", share(years().map(|(year, stock)| holds(of("f_bar", year), stock.f_bar())))),
        ("the last ssb", holds(of("ssb", LAST_YEAR), last.ssb()).into()),
        ("the multiplier", ((log_multiplier - MULTIPLIER.ln()).abs() < 1.96 * se).into()),
        (
            "the projected ssb",
            share((0..FUTURES).map(|_| ends.contains(&last.future(catch, 3, random)))),
        ),
    ]
}

#[test]
#[ignore = "a long simulation study"]
fn intervals_hold_a_simulated_stock_with_process_error() {
    let count = std::env::var("LITTORAL_REPLICATES").map_or(24, |count| count.parse().unwrap());
    let mut claims = BTreeMap::<_, Vec<f64>>::new();
    for (name, held) in (1..=count).flat_map(replicate) {
        claims.entry(name).or_default().push(held);
    }
    let mut missed = Vec::new();
    for (name, shares) in claims {
        let count = shares.len() as f64;
        let mean = shares.iter().sum::<f64>() / count;
        let se = shares.iter().map(|share| (share - mean).powi(2)).sum::<f64>().sqrt() / count;
        println!("{name}: {mean:.3} (SE {se:.3})");
        if mean < 0.95 - ALLOWED - 2.5 * se {
            missed.push(name);
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}
