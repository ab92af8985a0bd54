//! Simulated pups on systematic strips: how often the 95% interval holds their number.

use std::fmt::Write;
use std::path::Path;

use littoral_messages::Notes;
use littoral_surveys::method::Reading;
use littoral_surveys::strata::SurveyKeys;
use littoral_surveys::strips::{BirthKeys, RowKind, StripKeys};
use littoral_tables::Cell;
use littoral_tables::keys::Files;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Binomial, Distribution, Gamma, Normal, StandardUniform};

const SURVEYS: u64 = 1000;
const TRANSECTS: usize = 30;
const SPACING_M: f64 = 2000.0;
const ACROSS_M: f64 = TRANSECTS as f64 * SPACING_M;
const STAGE_DAYS: [f64; 3] = [3.0, 5.0, 10.0];
const STAGE_SHAPE: f64 = 10.0;

fn uniform(random: &mut ChaCha8Rng) -> f64 {
    StandardUniform.sample(random)
}

/// The total's row, by column.
fn total(keys: &StripKeys, folder: &Path, table: &str) -> impl Fn(&str) -> f64 + use<> {
    std::fs::write(folder.join("counts.csv"), table).unwrap();
    let mut survey = SurveyKeys::default();
    survey.table = folder.join("counts.csv");
    let files = &mut Files::default();
    let reading = &mut Reading { files, notes: &mut Notes::default(), progress: &() };
    let sheet = keys.analyse(&survey, reading).unwrap().table().clone();
    move |name| {
        let column = sheet.headings().iter().position(|own| own.name == name).unwrap();
        match sheet.rows().last().unwrap()[column] {
            Cell::Number(value) => value,
            _ => f64::NAN,
        }
    }
}

/// The share of intervals that hold the truth. `survey` gives its table and the true number.
fn coverage(
    name: &str,
    mut keys: StripKeys,
    survey: impl Fn(&mut ChaCha8Rng, &Path) -> (String, usize),
) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    keys.spacing = Some(SPACING_M);
    if let Some(births) = &mut keys.births {
        births.file = folder.path().join("stages.csv");
    }
    let mut held = 0.0;
    let mut ratios = 0.0;
    let mut sampling = 0.0;
    for seed in 0..SURVEYS {
        let (table, truth) = survey(&mut ChaCha8Rng::seed_from_u64(seed), folder.path());
        let total = total(&keys, folder.path(), &table);
        held += f64::from((total("low")..=total("high")).contains(&(truth as f64)));
        ratios += total("abundance") / truth as f64;
        sampling += (total("se_sampling") / total("se")).powi(2);
    }
    let [held, ratio, sampling] = [held, ratios, sampling].map(|sum| sum / SURVEYS as f64);
    println!(
        "{name}: covered {held}, estimate over truth {ratio:.3}, sampling's share {sampling:.2}"
    );
    held
}

#[track_caller]
fn assert_nominal(held: f64) {
    assert!((0.92..=0.97).contains(&held), "{held}");
}

/// The transect whose strip holds each of these places, from a random start.
fn strips(width_m: f64, random: &mut ChaCha8Rng) -> impl Fn(f64) -> Option<usize> + use<> {
    let start_m = uniform(random) * SPACING_M;
    move |place_m| {
        let from_start_m = (place_m - start_m).rem_euclid(ACROSS_M);
        (from_start_m % SPACING_M < width_m).then_some((from_start_m / SPACING_M) as usize)
    }
}

fn visual(
    places_m: impl IntoIterator<Item = f64>,
    width_m: f64,
    random: &mut ChaCha8Rng,
) -> String {
    let mut counts = [0; TRANSECTS];
    places_m.into_iter().filter_map(strips(width_m, random)).for_each(|line| counts[line] += 1);
    let rows = counts.iter().enumerate().map(|(line, count)| format!("{line},{count},{width_m}\n"));
    format!("transect,count,width_m\n{}", rows.collect::<String>())
}

/// About 4,000 pups in herds of very unequal size, each with this spread.
fn patchy(herds: usize, spread_m: f64, random: &mut ChaCha8Rng) -> (String, usize) {
    let size = Gamma::new(2.0, 2000.0 / herds as f64).unwrap();
    let mut places_m = Vec::new();
    for _ in 0..herds {
        let herd = Normal::new(uniform(random) * ACROSS_M, spread_m).unwrap();
        let pups = size.sample(random).round() as usize;
        places_m.extend((0..pups).map(|_| herd.sample(random)));
    }
    let truth = places_m.len();
    (visual(places_m, 200.0, random), truth)
}

#[test]
#[ignore = "a long simulation study"]
fn intervals_cover_patchy_pups() {
    let held = coverage("200 herds", StripKeys::default(), |random, _| patchy(200, 100.0, random));
    assert_nominal(held);
}

/// The manual gives both figures as limits of the method.
#[test]
#[ignore = "a long simulation study"]
fn a_few_tight_herds_are_covered_too_seldom_and_broad_ones_too_often() {
    let tight =
        coverage("8 tight herds", StripKeys::default(), |random, _| patchy(8, 100.0, random));
    let broad =
        coverage("8 broad herds", StripKeys::default(), |random, _| patchy(8, 1500.0, random));
    assert!(tight < 0.92, "{tight}");
    assert!(broad > 0.97, "{broad}");
}

#[test]
#[ignore = "a long simulation study"]
fn intervals_cover_pups_that_readers_miss() {
    const FRAMES: usize = 10;
    const WIDTH_M: f64 = 1600.0;
    let mut keys = StripKeys::default();
    keys.rows = Some(RowKind::Photographs);
    keys.correct_readers = true;
    let held = coverage("readers", keys, |random, _| {
        let size = Gamma::new(1.0, 8.0).unwrap();
        let strip_of = strips(WIDTH_M, random);
        let mut frames = [[0; FRAMES]; TRANSECTS];
        let mut truth = 0;
        for _ in 0..500 {
            let pups = f64::ceil(size.sample(random)) as u64;
            truth += pups as usize;
            if let Some(line) = strip_of(uniform(random) * ACROSS_M) {
                frames[line][(uniform(random) * FRAMES as f64) as usize] += pups;
            }
        }
        let mut table = String::from("transect,length_km,area_m2,reader,count,agreed\n");
        for (line, frames) in frames.iter().enumerate() {
            let (reader, chance) = if line < TRANSECTS / 2 { ("A", 0.95) } else { ("B", 0.85) };
            for (frame, &pups) in frames.iter().enumerate() {
                let count = Binomial::new(pups, chance).unwrap().sample(random);
                let agreed = if frame < 2 { pups.to_string() } else { String::new() };
                let area_m2 = WIDTH_M * 1000.0;
                writeln!(table, "{line},{FRAMES},{area_m2},{reader},{count},{agreed}").unwrap();
            }
        }
        (table, truth)
    });
    assert_nominal(held);
}

/// The days on which a pup is born, and on which it leaves each stage.
fn life(random: &mut ChaCha8Rng) -> [f64; 4] {
    let mut days = [Normal::new(20.0, 4.0).unwrap().sample(random); 4];
    for (stage, mean) in STAGE_DAYS.iter().enumerate() {
        let length = Gamma::new(STAGE_SHAPE, mean / STAGE_SHAPE).unwrap();
        days[stage + 1] = days[stage] + length.sample(random);
    }
    days
}

fn stage_on(day: f64, life: &[f64; 4]) -> Option<usize> {
    life.windows(2).position(|ends| (ends[0]..ends[1]).contains(&day))
}

#[test]
#[ignore = "a long simulation study"]
fn intervals_cover_the_seasons_pups_when_many_are_unborn() {
    const PUPS: usize = 6000;
    const SURVEY_DAY: f64 = 21.0;
    let mut births = BirthKeys::default();
    let stages = ["a", "b", "c"].iter().zip(STAGE_DAYS);
    births.stages = stages.map(|(name, days)| format!("{name}={days}").parse().unwrap()).collect();
    births.shape = STAGE_SHAPE;
    births.day = Some(SURVEY_DAY.to_string().parse().unwrap());
    let mut keys = StripKeys::default();
    keys.births = Some(births);
    let held = coverage("births", keys, |random, folder| {
        let lives: Vec<_> = (0..PUPS).map(|_| life(random)).collect();
        let mut stages = String::from("day,a,b,c\n");
        for (day, pups) in [18.0, 21.0, 24.0, 27.0].into_iter().zip(lives.chunks(PUPS / 4)) {
            let mut counts = [0; 3];
            pups.iter()
                .filter_map(|own| stage_on(day, own))
                .take(50)
                .for_each(|own| counts[own] += 1);
            writeln!(stages, "{day},{},{},{}", counts[0], counts[1], counts[2]).unwrap();
        }
        std::fs::write(folder.join("stages.csv"), stages).unwrap();
        let present = lives.iter().filter(|own| stage_on(SURVEY_DAY, own).is_some());
        let places_m: Vec<_> = present.map(|_| uniform(random) * ACROSS_M).collect();
        (visual(places_m, 800.0, random), PUPS)
    });
    assert_nominal(held);
}
