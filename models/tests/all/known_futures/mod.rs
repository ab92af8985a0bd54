//! Do stated risks come true as often as stated?
//!
//! Each replicate draws a stock from the priors, simulates its data, fits and projects it, and then
//! lets the true stock live on. The true stocks' equations are written here, apart from the
//! library's. `LITTORAL_REPLICATES` sets the size, and `--nocapture` shows the tallies.

mod age_hazards;
mod surplus_production;

use std::collections::BTreeMap;

use littoral_models::{Band, CatchLimit, Model, Posterior, Priors, Taken, sample};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

/// With some twenty claims, a sound projection passes this 98 times in 100.
const MOST_STANDARD_ERRORS: f64 = 3.3;
/// A claim that is wrong on purpose, to show that the study is large enough to find such a fault.
const CONTROL: &str = "control: the truth is spared a catch";

struct Random(ChaCha8Rng);

impl Random {
    fn normal(&mut self, mean: f64, sd: f64) -> f64 {
        mean + sd * self.0.sample::<f64, _>(StandardNormal)
    }

    fn uniform(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// A factor with a median of 1.
    fn lognormal(&mut self, cv: f64) -> f64 {
        self.normal(0.0, (cv * cv).ln_1p().sqrt()).exp()
    }
}

fn priors(texts: &[(&str, &str)]) -> Priors {
    texts.iter().map(|(name, text)| (name.to_string(), text.parse().unwrap())).collect()
}

fn fit(model: &impl Model, seed: u64) -> Posterior {
    let mut settings = model.settings();
    settings.chains = 1;
    settings.warmup = 150;
    settings.draws = 500;
    settings.seed = seed;
    sample(model, &settings, &()).unwrap()
}

/// What one replicate was told, and what then happened.
#[derive(Default)]
struct Claims(Vec<(String, f64, f64)>);

impl Claims {
    fn chance(&mut self, event: &str, stated: f64, happened: bool) {
        self.0.push((event.to_owned(), stated, f64::from(happened)));
    }

    /// Low and high chances are tallied apart, or overconfidence in each would cancel.
    fn forecast(&mut self, event: &str, stated: f64, happened: bool) {
        let half = if stated < 0.5 { "unlikely" } else { "likely" };
        self.chance(&format!("{event}, when {half}"), stated, happened);
    }

    fn interval(&mut self, name: &str, band: Band, truth: f64) {
        let is_inside = (band.low..=band.high).contains(&truth);
        self.chance(&format!("{name} is in its interval"), 0.95, is_inside);
    }

    /// `landings` are the true ones, of a catch that is often too large.
    fn taken(&mut self, catch: f64, stated: Taken, landings: &[f64]) {
        self.forecast("a large catch falls short", stated.p_short, falls_short(catch, landings));
        let mean = landings.iter().sum::<f64>() / landings.len() as f64;
        self.0.push(("share of it landed".into(), stated.mean_catch / catch, mean / catch));
    }

    /// `bears` says whether the true stock can give a catch and still meet the goal.
    fn limit_interval(&mut self, limit: CatchLimit, bears: impl Fn(f64) -> bool) {
        self.chance("the true limit is above its interval", 0.025, bears(limit.high));
        if limit.low > 0.0 {
            self.chance("the true limit is below its interval", 0.025, !bears(limit.low));
        }
    }
}

fn falls_short(catch: f64, landings: &[f64]) -> bool {
    landings.iter().any(|landed| *landed < 0.9999 * catch)
}

/// How many standard errors the outcomes are from what was stated.
fn distance(name: &str, pairs: &[(f64, f64)]) -> f64 {
    let sum = |term: fn(f64, f64) -> f64| {
        pairs.iter().map(|(stated, outcome)| term(*stated, *outcome)).sum::<f64>()
    };
    let variance = if pairs.iter().all(|(_, outcome)| [0.0, 1.0].contains(outcome)) {
        sum(|stated, _| stated * (1.0 - stated))
    } else {
        sum(|stated, outcome| (outcome - stated).powi(2))
    };
    let distance = sum(|stated, outcome| outcome - stated) / variance.sqrt();
    let count = pairs.len() as f64;
    println!(
        "{name:50} {count:5}  stated {:.3}  true {:.3}  z {distance:+.1}",
        sum(|stated, _| stated) / count,
        sum(|_, outcome| outcome) / count
    );
    distance
}

fn study(usual_replicates: u64, replicate: fn(u64, &mut Random) -> Claims) {
    let replicates = std::env::var("LITTORAL_REPLICATES")
        .map_or(usual_replicates, |count| count.parse().unwrap());
    let run = |seed| replicate(seed, &mut Random(ChaCha8Rng::seed_from_u64(seed))).0;
    let claims: Vec<_> = (0..replicates).into_par_iter().flat_map_iter(run).collect();
    let mut tallies = BTreeMap::<_, Vec<_>>::new();
    for (name, stated, outcome) in claims {
        tallies.entry(name).or_default().push((stated, outcome));
    }
    let mut distances: BTreeMap<_, _> =
        tallies.iter().map(|(name, pairs)| (name.as_str(), distance(name, pairs).abs())).collect();
    assert!(distances.remove(CONTROL).unwrap() > MOST_STANDARD_ERRORS, "too few replicates");
    for (name, distance) in distances {
        assert!(distance < MOST_STANDARD_ERRORS, "{name}: {distance} standard errors out");
    }
}
