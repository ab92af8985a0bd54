//! Simulated trawl surveys.

use std::fmt::Write;
use std::path::Path;

use littoral_messages::Notes;
use littoral_surveys::method::Reading;
use littoral_surveys::strata::SurveyKeys;
use littoral_surveys::trawl::{CatchUnit, TrawlKeys};
use littoral_tables::keys::Files;
use littoral_tables::{Cell, Columns, Table};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, LogNormal};

const SURVEYS: usize = 2000;

struct Stratum {
    area_km2: f64,
    tows: usize,
    mean_density: f64,
}

/// The share of surveys whose interval holds the truth. `density` draws one tow of a stratum.
fn coverage(
    strata: &[Stratum],
    keys: impl Fn(&mut ChaCha8Rng) -> TrawlKeys,
    density: impl Fn(usize, &mut ChaCha8Rng) -> f64,
) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let mut survey = SurveyKeys::default();
    survey.table = folder.path().join("sets.csv");
    let areas = strata.iter().enumerate().map(|(name, own)| format!("{name},{}\n", own.area_km2));
    let areas = format!("stratum,area_km2\n{}", areas.collect::<String>());
    std::fs::write(survey.strata.insert(folder.path().join("strata.csv")), areas).unwrap();
    let truth: f64 = strata.iter().map(|own| own.area_km2 * own.mean_density).sum();
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let mut misses = [0.0; 2];
    for _ in 0..SURVEYS {
        let mut sets = String::from("stratum,catch,swept_km2\n");
        for (name, stratum) in strata.iter().enumerate() {
            for _ in 0..stratum.tows {
                let swept_km2 = random.random_range(0.02..0.03);
                let catch = density(name, random) * swept_km2;
                writeln!(sets, "{name},{catch:.5},{swept_km2:.6}").unwrap();
            }
        }
        std::fs::write(&survey.table, sets).unwrap();
        let files = &mut Files::default();
        let reading = &mut Reading { files, notes: &mut Notes::default(), progress: &() };
        let analysis = keys(random).analyse(&survey, reading).unwrap();
        let table = analysis.table();
        let end = |name: &str| {
            let column = table.headings().iter().position(|own| own.name == name).unwrap();
            let Cell::Number(end) = table.rows().last().unwrap()[column] else {
                panic!("no {name}")
            };
            end
        };
        misses[0] += f64::from(end("high") < truth) / SURVEYS as f64;
        misses[1] += f64::from(end("low") > truth) / SURVEYS as f64;
    }
    let [too_low, too_high] = misses;
    let covered = 1.0 - too_low - too_high;
    println!("covered {covered:.4}, too low {too_low:.4}, too high {too_high:.4}");
    covered
}

/// Each stratum's area, tows, mean density and share of empty tows.
const PATCHY: [(f64, usize, f64, f64); 6] = [
    (5200.0, 40, 300.0, 0.5),
    (3100.0, 35, 900.0, 0.3),
    (1800.0, 30, 1500.0, 0.2),
    (4000.0, 25, 60.0, 0.7),
    (900.0, 14, 700.0, 0.4),
    (400.0, 6, 400.0, 0.5),
];

fn patchy_coverage(keys: impl Fn(&mut ChaCha8Rng) -> TrawlKeys) -> f64 {
    let strata =
        PATCHY.map(|(area_km2, tows, mean_density, _)| Stratum { area_km2, tows, mean_density });
    let scatter = LogNormal::new(-0.5, 1.0).unwrap();
    coverage(&strata, keys, |stratum, random| {
        let (.., mean, empty) = PATCHY[stratum];
        if random.random_bool(empty) { 0.0 } else { mean / (1.0 - empty) * scatter.sample(random) }
    })
}

#[test]
#[ignore = "a long simulation study"]
fn intervals_cover_skewed_catches_with_many_zeros() {
    let covered = patchy_coverage(|_| TrawlKeys::default());
    assert!((0.92..=0.97).contains(&covered), "{covered}");
}

#[test]
#[ignore = "a long simulation study"]
fn intervals_cover_with_an_estimated_catchability() {
    let estimates = LogNormal::from_mean_cv(1.0, 0.2).unwrap();
    let covered = patchy_coverage(|random| {
        let mut keys = TrawlKeys::default();
        keys.catch_unit = Some(CatchUnit::Number);
        keys.catchability = Some(format!("{}:0.2", estimates.sample(random)).parse().unwrap());
        keys
    });
    assert!((0.92..=0.97).contains(&covered), "{covered}");
}

/// Each row's stratum, and its value in one column.
fn perch(file: &str, name: &str) -> Vec<(String, f64)> {
    let folder =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/field/transects/perch-trawl");
    let table =
        Table::read(&folder.join(file), &[name], &Columns::default(), &mut Notes::default());
    let table = table.unwrap();
    let stratum = table.column("grouping_code").unwrap();
    let column = table.column(name).unwrap();
    table.rows().map(|row| (row.cell(stratum).to_owned(), row.number(column).unwrap())).collect()
}

#[test]
#[ignore = "a long simulation study, which needs ../shared"]
fn intervals_fall_short_for_perch_as_the_manual_says() {
    let sets = perch("sets.csv", "density_kgpm2");
    let mut strata = Vec::new();
    let mut densities = Vec::new();
    for (name, area_km2) in perch("strata.csv", "area_km2") {
        let own = sets.iter().filter(|(own, _)| *own == name);
        let own: Vec<_> = own.map(|(_, per_m2)| per_m2 * 1e6).collect();
        let mean_density = own.iter().sum::<f64>() / own.len() as f64;
        strata.push(Stratum { area_km2, tows: own.len(), mean_density });
        densities.push(own);
    }
    let draw =
        |stratum: usize, random: &mut ChaCha8Rng| *densities[stratum].choose(random).unwrap();
    let covered = coverage(&strata, |_| TrawlKeys::default(), draw);
    // A few huge catches hold most of this stock, and surveys that miss them look precise.
    assert!((covered - 0.907).abs() < 0.005, "{covered}");
}
