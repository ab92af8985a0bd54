//! Whether the catch-at-age model's risks come true as often as it states.
//!
//! With `LITTORAL_REPLICATES=250`, `--include-ignored` and `--nocapture`, it prints the manual's figures.

mod truth;

use std::collections::BTreeMap;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::common::{Desk, find, number};

/// Each fitted stock lives this many true futures, so that little of the error is their luck.
const FUTURES: usize = 200;
/// Multiples of recent landings.
const CATCHES: [f64; 4] = [0.0, 0.6, 1.0, 1.6];
/// What maximum likelihood on 30 years may miss by, beyond the error of the simulation.
const ALLOWED: f64 = 0.03;
/// Middling risks are known to miss by this much, as the manual says, and must get no worse.
const KNOWN_GAP: f64 = 0.08;

/// A claim's name, the chance that was stated, and how often it came true.
type Claim = (String, f64, f64);

/// Whether there is advice. A fit that names what it cannot identify gets the remedy that it
/// offers: those parameters are fixed where they stand.
fn advise(desk: &Desk, line: &str) -> bool {
    let output = desk.run_with(line, &[], &[]);
    let Some(error) = output.stderr.lines().find(|line| line.starts_with("error:")) else {
        return true;
    };
    assert!(error.contains("FAILED") || error.contains("no mode"), "{error}");
    let Some((_, names)) = error.split_once("cannot identify ") else { return false };
    let fit = desk.csv("out/fit.csv");
    let fixed =
        |name| format!(" --set fixed.{name}={}", find(&fit, &[("parameter", name)])["estimate"]);
    let keys: String = names.split(", ").map(fixed).collect();
    println!("fitted again with{keys}");
    desk.run_with(&format!("{line}{keys}"), &[], &[]).status == Some(0)
}

/// `None` if the fit failed, which the program says.
fn replicate(seed: u64, keys: &str) -> Option<Vec<Claim>> {
    let desk = Desk::new();
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let truth = truth::simulate(&desk, random);
    let catches = CATCHES.map(|multiple| (multiple * truth.recent_landings).round().to_string());
    let line = format!(
        "project model.toml {keys} --out out --threads 1 --seed {seed} --set projection.years={} --set projection.catches=[{}]",
        truth::YEARS_AHEAD,
        catches.join(",")
    );
    if !advise(&desk, &line) {
        return None;
    }
    let mut claims = Vec::new();
    let levels = desk.csv("out/reference-levels.csv");
    let limit = find(&levels, &[("level", "limit")]);
    if !limit["q2.5"].is_empty() {
        let holds = (number(limit, "q2.5")..=number(limit, "q97.5")).contains(&(0.4 * truth.b_msy));
        claims.push(("the limit is in its interval".into(), 0.95, f64::from(holds)));
    }
    for row in &desk.csv("out/projections.csv") {
        let catch = number(row, "catch");
        let futures: Vec<_> = (0..FUTURES).map(|_| truth.stock.future(catch, random)).collect();
        let share = |happens: &dyn Fn(f64, bool) -> bool| {
            futures.iter().filter(|(ssb, short)| happens(*ssb, *short)).count() as f64
                / FUTURES as f64
        };
        let [low, median, high] =
            ["final_q2.5", "final_q50", "final_q97.5"].map(|name| number(row, name));
        claims.push((
            "the stock ends in its interval".into(),
            0.95,
            share(&|ssb, _| low <= ssb && ssb <= high),
        ));
        claims.push(("the stock ends below its median".into(), 0.5, share(&|ssb, _| ssb < median)));
        let risks = [
            ("p_decline", share(&|ssb, _| ssb < truth.last_ssb)),
            ("p_above_limit", share(&|ssb, _| truth.b_msy > 0.0 && ssb > 0.4 * truth.b_msy)),
            ("p_above_upper", share(&|ssb, _| truth.b_msy > 0.0 && ssb > 0.8 * truth.b_msy)),
            ("p_catch_not_taken", share(&|_, short| short)),
        ];
        for (column, came_true) in risks {
            // A withheld chance claims nothing.
            let Some(stated) = row.get(column).and_then(|cell| cell.parse().ok()) else { continue };
            let range = match stated {
                ..0.2 => "under 0.2",
                0.2..=0.8 => "from 0.2 to 0.8",
                _ => "over 0.8",
            };
            claims.push((format!("{column} {range}"), stated, came_true));
        }
    }
    Some(claims)
}

fn check_claims(keys: &str) {
    let count = std::env::var("LITTORAL_REPLICATES").map_or(40, |count| count.parse().unwrap());
    let fitted: Vec<_> = (1..=count).filter_map(|seed| replicate(seed, keys)).collect();
    println!("{} of {count} fits converged", fitted.len());
    assert!(2 * fitted.len() as u64 > count);
    // For each claim and stock: how often it was made, and the sums of what was stated and seen.
    let mut sums: BTreeMap<&str, BTreeMap<usize, [f64; 3]>> = BTreeMap::new();
    for (stock, claims) in fitted.iter().enumerate() {
        for (name, stated, seen) in claims {
            let sum = sums.entry(name).or_default().entry(stock).or_default();
            *sum = [sum[0] + 1.0, sum[1] + stated, sum[2] + seen];
        }
    }
    assert_eq!(sums.len(), 15, "some kind of claim was never made: {:?}", sums.keys());
    let mut missed = Vec::new();
    for (name, stocks) in &sums {
        let [made, stated, seen] =
            [0, 1, 2].map(|part| stocks.values().map(|sum| sum[part]).sum::<f64>());
        let gap = (seen - stated) / made;
        // The claims about one stock share its errors.
        let squares =
            stocks.values().map(|[made, stated, seen]| (seen - stated - gap * made).powi(2));
        let mut se = squares.sum::<f64>().sqrt() / made;
        if *name == "the limit is in its interval" {
            // One trial a stock: a few that all hold show no spread.
            se = (0.95 * 0.05 / made).sqrt();
        }
        println!(
            "{name}: stated {:.3}, seen {:.3} (SE {se:.3}, {} stocks)",
            stated / made,
            seen / made,
            stocks.len()
        );
        let allowed = if name.ends_with("from 0.2 to 0.8") { KNOWN_GAP } else { ALLOWED };
        if gap.abs() > allowed + 2.5 * se {
            missed.push(name);
        }
    }
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
#[ignore = "a long simulation study"]
fn risks_come_true_if_the_swings_of_mortality_are_known() {
    check_claims(&format!(
        "--set fixed.log_sd_m={} --set fixed.logit_phi_m_year={}",
        0.3f64.ln(),
        1.5f64.ln()
    ));
}

#[test]
#[ignore = "a long simulation study"]
fn risks_come_true_if_they_are_estimated() {
    check_claims("");
}
