//! Simulated field records of a stock of known size, each with the `[[survey]]` that reads it.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Gamma, Poisson};

use crate::common::Desk;

pub const CATCHABILITY: f64 = 0.4;

/// Each stratum's name, its area in km², and its share of the stock.
const STRATA: [(&str, f64, f64); 2] = [("North", 800.0, 0.6), ("South", 1200.0, 0.4)];

fn poisson(mean: f64, random: &mut ChaCha8Rng) -> u32 {
    random.sample(Poisson::new(mean).unwrap()) as u32
}

/// A mean of 1.
fn patchiness(cv: f64, random: &mut ChaCha8Rng) -> f64 {
    random.sample(Gamma::new(cv.powi(-2), cv * cv).unwrap())
}

fn section(method: &str, table: &str, more: &str) -> String {
    format!("[[survey]]\nmethod = '{method}'\ntable = '{table}'\neach_year = true\n{more}\n")
}

/// Groups of two on average, half of them under water, seen by a half-normal to 1 km.
pub fn line_transects(desk: &Desk, animals: &[(i16, f64)], seed: u64) -> String {
    const EFFORT_KM: f64 = 30.0;
    const SCALE_KM: f64 = 0.45;
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut csv = String::from("year,stratum,area_km2,transect,effort_km,distance_km,size\n");
    for (year, animals) in animals {
        for (stratum, area_km2, share) in STRATA {
            let available_per_km2 = 0.5 * animals * share / 2.0 / area_km2;
            for line in 1..=12 {
                let start = format!("{year},{stratum},{area_km2},{stratum}{line},{EFFORT_KM}");
                let before = csv.len();
                let expected = available_per_km2 * 2.0 * EFFORT_KM * patchiness(0.2, random);
                for _ in 0..poisson(expected, random) {
                    let distance_km: f64 = random.random();
                    if random.random_bool((-0.5 * (distance_km / SCALE_KM).powi(2)).exp()) {
                        csv += &format!("{start},{distance_km:.4},{}\n", 1 + poisson(1.0, random));
                    }
                }
                if csv.len() == before {
                    csv += &format!("{start},,\n");
                }
            }
        }
    }
    desk.write("simulated-sightings.csv", csv);
    let keys = "key = 'hn'\ntruncate = 1.0\nmultiplier = ['availability=0.5:0.05']";
    section("line-transect", "simulated-sightings.csv", keys)
}

/// Thirty strips 2 km apart, each 100 m wide, over a patch that is densest in the middle.
pub fn pup_strips(desk: &Desk, pups: &[(i16, f64)], seed: u64) -> String {
    const STRIPS: u32 = 30;
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let height = |strip: u32| f64::from(strip * (STRIPS + 1 - strip));
    let all: f64 = (1..=STRIPS).map(height).sum();
    let mut csv = String::from("year,transect,count,length_km,area_km2\n");
    for (year, pups) in pups {
        for strip in 1..=STRIPS {
            let expected = pups * height(strip) / all * 0.1 / 2.0 * patchiness(0.3, random);
            csv += &format!("{year},{strip},{},20,2\n", poisson(expected, random));
        }
    }
    desk.write("simulated-strips.csv", csv);
    section("strip", "simulated-strips.csv", "spacing = 2000\npups = true")
}

/// Fifteen tows in each of two numbered strata. `fish` has each year's numbers, from age 1.
pub fn tows_by_age(desk: &Desk, fish: &[(i16, Vec<f64>)], seed: u64) -> String {
    const SWEPT_KM2: f64 = 0.05;
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut csv = String::from("year,stratum,tow,age,catch,swept_km2\n");
    for (year, fish) in fish {
        for (stratum, (_, area_km2, share)) in (101..).zip(STRATA) {
            for tow in 1..=15 {
                for (age, fish) in (1..).zip(fish) {
                    let expected = CATCHABILITY * fish * share / area_km2 * SWEPT_KM2;
                    let catch = poisson(expected * patchiness(0.8, random), random);
                    csv += &format!("{year},{stratum},{stratum}-{tow},{age},{catch},{SWEPT_KM2}\n");
                }
            }
        }
    }
    desk.write("simulated-tows.csv", csv);
    let strata = (101..).zip(STRATA).map(|(name, (_, area_km2, _))| format!("{name},{area_km2}\n"));
    desk.write("strata.csv", format!("stratum,area_km2\n{}", strata.collect::<String>()));
    section("trawl", "simulated-tows.csv", "strata = 'strata.csv'")
}
