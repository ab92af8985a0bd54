//! Simulated line transects.

use std::fmt::Write;

use littoral_messages::Notes;
use littoral_surveys::method::Reading;
use littoral_surveys::strata::SurveyKeys;
use littoral_surveys::transects::TransectKeys;
use littoral_tables::Cell;
use littoral_tables::keys::Files;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, Exp, Gamma, Poisson};
use rayon::prelude::*;

const SURVEYS: u64 = 1000;
/// Each stratum's name, its km², its lines and its groups to the km².
const STRATA: [(&str, f64, usize, f64); 2] = [("A", 3000.0, 12, 0.3), ("B", 6000.0, 14, 0.12)];
const MEAN_SIZE: f64 = 2.5;
const HEADER: &str = "stratum,area,transect,effort,distance,size,sea,object,observer,detected\n";

/// A group within a kilometre of the line.
struct Group {
    distance: f64,
    size: f64,
    sea: f64,
}

/// A survey's table and its true abundance. `seen` gives the cells of `detected`, one for each
/// observer. Densities vary among lines with this CV.
fn survey(
    random: &mut ChaCha8Rng,
    cv: f64,
    seen: impl Fn(&Group, &mut ChaCha8Rng) -> Vec<bool>,
) -> (String, f64) {
    let mut table = String::from(HEADER);
    let mut object = 0;
    for (name, area, lines, density) in STRATA {
        for line in 0..lines {
            let effort = random.random_range(15.0..40.0);
            let start = format!("{name},{area},{line},{effort}");
            writeln!(table, "{start},,,,,,").unwrap();
            let here = density * Gamma::new(cv.powi(-2), cv * cv).unwrap().sample(random);
            for _ in 0..Poisson::new(2.0 * effort * here).unwrap().sample(random) as usize {
                let size = 1.0 + Poisson::new(MEAN_SIZE - 1.0).unwrap().sample(random);
                let group = Group {
                    distance: random.random(),
                    size,
                    sea: random.random_range(0..4).into(),
                };
                let history = seen(&group, random);
                object += 1;
                for (observer, saw) in (1..).zip(&history).filter(|_| history.contains(&true)) {
                    let Group { distance, size, sea } = group;
                    writeln!(
                        table,
                        "{start},{distance},{size},{sea},{object},{observer},{}",
                        u8::from(*saw)
                    )
                    .unwrap();
                }
            }
        }
    }
    (table, STRATA.iter().map(|(_, area, _, density)| area * density * MEAN_SIZE).sum())
}

fn half_normal(distance: f64, scale: f64) -> f64 {
    (-0.5 * (distance / scale).powi(2)).exp()
}

fn plain(random: &mut ChaCha8Rng) -> (String, f64) {
    survey(random, 0.6, |group, random| vec![random.random_bool(half_normal(group.distance, 0.45))])
}

/// The sightings, the truth, and any table of dives.
type Simulated = (String, f64, String);

/// A refusal counts as a miss.
fn coverage(keys: &str, simulate: impl Fn(&mut ChaCha8Rng) -> Simulated + Sync) -> f64 {
    let mut own: TransectKeys = toml::from_str(keys).unwrap();
    own.truncate = own.truncate.or("1".parse().ok());
    let covers = |seed: &u64| {
        let (table, truth, dives) = simulate(&mut ChaCha8Rng::seed_from_u64(*seed));
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("s.csv"), table).unwrap();
        std::fs::write(folder.path().join("d.csv"), &dives).unwrap();
        let availability =
            if dives.is_empty() { "" } else { "availability = { file = 'd.csv', in_view = 10 }" };
        let survey: SurveyKeys =
            toml::from_str(&format!("table = 's.csv'\n{availability}")).unwrap();
        let mut files = Files::default();
        files.folder = folder.path().into();
        let reading =
            &mut Reading { files: &mut files, notes: &mut Notes::default(), progress: &() };
        own.analyse(&survey, *seed, reading).is_ok_and(|analysis| {
            let total = analysis.table().rows().last().unwrap();
            matches!(total[9..=10], [Cell::Number(low), Cell::Number(high)] if (low..high).contains(&truth))
        })
    };
    let share = (0..SURVEYS).into_par_iter().filter(covers).count() as f64 / SURVEYS as f64;
    println!("transects, {}: {share}", keys.replace('\n', ", "));
    share
}

#[track_caller]
fn assert_covers(keys: &str, simulate: impl Fn(&mut ChaCha8Rng) -> Simulated + Sync) {
    let share = coverage(keys, simulate);
    assert!((0.92..=0.97).contains(&share), "{keys}: {share}");
}

fn with_no_dives((table, truth): (String, f64)) -> Simulated {
    (table, truth, String::new())
}

#[test]
#[ignore = "a long simulation study"]
fn one_observer() {
    for keys in [
        "key = 'hn'",
        "key = 'hn'\ngroup_variance = 'counts'",
        "truncate = [0.1, 1]\nkey = 'hn'\nbins = [0.1, 0.25, 0.4, 0.6, 1]",
        "key = 'auto'",
    ] {
        assert_covers(keys, |random| with_no_dives(plain(random)));
    }
}

#[test]
#[ignore = "a long simulation study"]
fn a_hazard_rate_that_depends_on_size_and_sea() {
    let seen = |group: &Group, random: &mut ChaCha8Rng| {
        let scale = 0.45 * group.size.powf(0.3) * (-0.15 * group.sea).exp();
        vec![random.random_bool(1.0 - (-(group.distance / scale).powi(-3)).exp())]
    };
    assert_covers("key = 'hr'\ncovariates = ['log(size)', 'sea']", |random| {
        with_no_dives(survey(random, 0.6, seen))
    });
}

#[test]
#[ignore = "a long simulation study"]
fn the_bootstrap() {
    assert_covers("key = 'hn'\nbootstrap = 199", |random| with_no_dives(plain(random)));
}

/// Both observers miss the same far groups, so they are independent only on the line.
#[test]
#[ignore = "a long simulation study"]
fn two_observers() {
    let seen = |group: &Group, random: &mut ChaCha8Rng| {
        let is_plain = random.random_bool(half_normal(group.distance, 0.5));
        vec![is_plain && random.random_bool(0.7), is_plain && random.random_bool(0.7)]
    };
    let simulate = |random: &mut ChaCha8Rng| with_no_dives(survey(random, 0.3, seen));
    assert_covers("key = 'hn'\nobservers = 'independent'", simulate);
    // When the first observer is lucky, both the count and the chance that divides it rise. The
    // variance of mrds takes them as independent, and so is too large.
    let in_a_trial = coverage("key = 'hn'\nobservers = 'trial'", simulate);
    assert!((0.95..=0.99).contains(&in_a_trial), "{in_a_trial}");
}

/// Each group dives by its own habits, and is seen only if it is up at some time in ten seconds.
#[test]
#[ignore = "a long simulation study"]
fn availability_from_six_tagged_animals() {
    let habits = |random: &mut ChaCha8Rng| {
        [random.random_range(10.0..50.0), random.random_range(30.0..150.0)]
    };
    let spell = |mean: f64, random: &mut ChaCha8Rng| Exp::new(1.0 / mean).unwrap().sample(random);
    let seen = |group: &Group, random: &mut ChaCha8Rng| {
        let [surface_s, dive_s] = habits(random);
        let mut clock_s = -1000.0;
        while clock_s < 0.0 {
            clock_s += spell(surface_s, random);
            if clock_s < 0.0 {
                clock_s += spell(dive_s, random);
            } else {
                clock_s = 0.0;
            }
        }
        vec![clock_s <= 10.0 && random.random_bool(half_normal(group.distance, 0.6))]
    };
    assert_covers("key = 'hn'", |random| {
        let (table, truth) = survey(random, 0.2, seen);
        let mut dives = String::from("animal,surface_s,dive_s\n");
        for animal in 0..6 {
            let [surface_s, dive_s] = habits(random);
            (0..40).for_each(|_| {
                writeln!(dives, "{animal},{},{}", spell(surface_s, random), spell(dive_s, random))
                    .unwrap()
            });
        }
        (table, truth, dives)
    });
}

/// Thirty evenly spaced lines from a random start, across a fixed gradient of density.
#[test]
#[ignore = "a long simulation study"]
fn evenly_spaced_lines() {
    const ANIMALS: usize = 3000;
    for estimator in ["S2", "O2"] {
        assert_covers(&format!("key = 'hn'\nvariance = '{estimator}'"), |random| {
            let start: f64 = random.random_range(0.0..20.0);
            let mut table = String::from("area,transect,effort,distance\n");
            (0..30).for_each(|line| writeln!(table, "30000,{line},50,").unwrap());
            for _ in 0..ANIMALS {
                let east = 600.0 * random.random::<f64>().sqrt();
                let line = ((east - start) / 20.0).round();
                let distance = (east - start - 20.0 * line).abs();
                if (0.0..30.0).contains(&line) && random.random_bool(half_normal(distance, 0.45)) {
                    writeln!(table, "30000,{},50,{distance}", line as usize).unwrap();
                }
            }
            (table, ANIMALS as f64, String::new())
        });
    }
}
