//! Estimates that can be checked by hand.

use jiff::civil::date;
use littoral_messages::Notes;
use littoral_surveys::{Basis, Count, Effort, Haulout, Method, Survey, SurveyEstimate, estimate};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Beta, Binomial, Distribution, Normal};

/// Subregions of 100 km, each with its covered length and its count if it was flown.
fn survey(year: i16, subregions: &[(&str, f64, Option<f64>)], haulout: Haulout) -> Survey {
    let counts = subregions.iter().filter_map(|(name, _, count)| {
        Some(Count::new("site", name, date(year, 8, 15), (*count)?))
    });
    let effort = subregions
        .iter()
        .map(|(name, covered, _)| Effort::new("North", name, year, 100.0, 0.0, *covered).unwrap());
    Survey::new(year..=year, counts.collect(), effort.collect(), haulout)
}

fn results(surveys: &[Survey]) -> Vec<SurveyEstimate> {
    estimate(surveys, &Method::default(), &mut Notes::default()).unwrap()
}

fn exact() -> Haulout {
    Haulout::factor(1.0, 0.0).unwrap()
}

#[test]
fn one_haul_out_error_is_shared_by_subregions() {
    let variance = |se, shared| {
        let mut haulout = Haulout::proportion(0.8, se, 0.02).unwrap();
        haulout.shared = shared;
        let subregions = [("A", 100.0, Some(400.0)), ("B", 100.0, Some(400.0))];
        results(&[survey(2019, &subregions, haulout)])[0].total.variance()
    };
    // Exact but for rounding, in variances of some thousands.
    assert!((variance(0.08, true) - variance(0.0, true) - 10_000.0).abs() < 1e-6);
    assert!((variance(0.08, false) - variance(0.0, true) - 5000.0).abs() < 1e-6);
    assert!((variance(0.0, true) - 2.0 * 125.0 * (1.0 + 499.0 * 0.02)).abs() < 1e-6);
}

#[test]
fn a_subregion_not_flown_takes_the_densities_before_and_after() {
    let flown =
        |year, count| survey(year, &[("A", 100.0, Some(1.0)), ("B", 50.0, Some(count))], exact());
    let missed = survey(2005, &[("A", 100.0, Some(1.0)), ("B", 0.0, None)], exact());
    let all =
        results(&[flown(1990, 9000.0), flown(2000, 100.0), missed.clone(), flown(2010, 200.0)]);
    assert_eq!(all[2].subregions[1].basis, Basis::Neighbours);
    assert_eq!(all[2].total.abundance, 301.0);

    let mut assigned = missed.clone();
    assigned.effort[1].assigned_per_km = Some(0.5);
    assert_eq!(results(&[flown(2000, 100.0), assigned])[1].total.abundance, 51.0);
    let alone = estimate(&[missed], &Method::default(), &mut Notes::default());
    assert!(alone.unwrap_err().to_string().contains("`B` was not flown"));
}

#[test]
fn the_sensitivity_ratio_moves_only_unsurveyed_shore() {
    let mut method = Method::default();
    method.unsurveyed_density_ratio = 1.2;
    let surveys = [survey(2019, &[("A", 25.0, Some(100.0))], exact())];
    let results = estimate(&surveys, &method, &mut Notes::default()).unwrap();
    // Exact but for rounding.
    assert!((results[0].total.abundance - 460.0).abs() < 1e-9);
}

#[test]
fn a_cycle_takes_the_year_in_which_most_sites_were_counted() {
    let mut cycle = survey(2019, &[("A", 100.0, Some(5.0))], exact());
    cycle.years = 2015..=2019;
    cycle.counts.extend(["x", "y"].map(|site| Count::new(site, "A", date(2016, 8, 1), 0.0)));
    assert_eq!(results(&[cycle])[0].regions[0].year, 2016);
}

/// Four subregions with part of their shore unseen, counted with beta-binomial behaviour and
/// corrected by a haul-out proportion that is itself in error.
#[test]
fn the_interval_covers_the_truth_95_times_in_100() {
    let p = 0.7;
    let se = 0.025;
    let rho = 0.02;
    let subregions =
        [("A", 90.0, 4000.0), ("B", 60.0, 1500.0), ("C", 80.0, 800.0), ("D", 50.0, 2400.0)];
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let on_the_day = Beta::new(p * (1.0 / rho - 1.0), (1.0 - p) * (1.0 / rho - 1.0)).unwrap();
    let covers = |_: &usize| {
        let counted = subregions.map(|(name, covered, animals): (_, f64, f64)| {
            let ashore =
                Binomial::new((animals * covered / 100.0) as u64, on_the_day.sample(random))
                    .unwrap();
            (name, covered, Some(ashore.sample(random) as f64))
        });
        let haulout =
            Haulout::proportion(Normal::new(p, se).unwrap().sample(random), se, rho).unwrap();
        let (low, high) = results(&[survey(2019, &counted, haulout)])[0].total.interval();
        (low..=high).contains(&8700.0)
    };
    let covered = (0..2000).filter(covers).count();
    println!("{covered} of 2,000");
    // Four binomial standard errors either side of 1,900.
    assert!((1860..=1940).contains(&covered), "{covered}");
}
