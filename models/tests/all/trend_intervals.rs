//! How often a trend's interval holds a simulated truth. `bench/uncertainty.py` runs more series.

use littoral_messages::Notes;
use littoral_models::{
    Curve, Gam, Observation, ObservationError, fit_gam, fit_theta_logistic, n_min,
};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, LogNormal};

const SERIES: usize = 600;
const LOG_SD: f64 = 0.15;

fn steady(year: i16) -> f64 {
    5000.0 * (0.03 * f64::from(year - 2019)).exp()
}

fn levelling(year: i16) -> f64 {
    5000.0 / (1.0 + (-0.15 * f64::from(year - 1999)).exp())
}

/// Counted every second year up to 2019, with noise of mean 1.
fn simulate(truth: fn(i16) -> f64, surveys: i16, random: &mut ChaCha8Rng) -> Vec<Observation> {
    let noise = LogNormal::new(-LOG_SD * LOG_SD / 2.0, LOG_SD).unwrap();
    let years = (0..surveys).map(|back| 2019 - 2 * back);
    years.map(|year| Observation::new(year, truth(year) * noise.sample(random), 1.0)).collect()
}

fn fits(truth: fn(i16) -> f64, surveys: i16) -> Vec<Gam> {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let fit =
        |_| fit_gam(&simulate(truth, surveys, random), None, 2011..=2019, &mut Notes::default());
    (0..SERIES).map(fit).map(Result::unwrap).collect()
}

fn share(curves: &[Curve], holds: impl Fn(&Curve) -> bool) -> f64 {
    curves.iter().filter(|curve| holds(curve)).count() as f64 / curves.len() as f64
}

fn coverage(curves: &[Curve], truth: f64) -> f64 {
    share(curves, |curve| {
        let (low, high) = curve.at(2019).unwrap().interval();
        (low..=high).contains(&truth)
    })
}

/// The bounds are those asked of 2,000 series, widened by one standard error of 600.
#[test]
fn the_last_years_interval_covers_and_n_min_is_a_20th_percentile() {
    for (truth, surveys) in [(steady as fn(i16) -> f64, 5), (steady, 15), (levelling, 8)] {
        let fits = fits(truth, surveys);
        let curves: Vec<_> = fits.iter().map(|fit| fit.full_curve(&[])).collect();
        let covered = coverage(&curves, truth(2019));
        assert!((0.91..=0.986).contains(&covered), "{surveys} surveys: {covered}");
        let above = share(&curves, |curve| {
            let last = curve.at(2019).unwrap();
            n_min(last.abundance, last.cv()).unwrap() > truth(2019)
        });
        assert!((0.11..=0.267).contains(&above), "{surveys} surveys: {above}");

        let stated = vec![ObservationError::new(LOG_SD, Vec::new()); surveys as usize];
        let with_cvs: Vec<_> = fits.iter().map(|fit| fit.full_curve(&stated)).collect();
        // Stated CVs may only widen it. This is three standard errors of 600 under 95%.
        assert!(coverage(&with_cvs, truth(2019)) >= 0.92, "{surveys} surveys");
    }
}

#[test]
fn a_growth_rates_interval_covers_where_the_usual_curve_does_not() {
    let fits = fits(steady, 5);
    let usual: Vec<_> = fits.iter().map(|fit| fit.curve.clone()).collect();
    // Far enough under 95% that chance cannot explain it.
    assert!(coverage(&usual, 5000.0) < 0.85);
    let curves: Vec<_> = fits.iter().map(|fit| fit.full_curve(&[])).collect();
    let covered = share(&curves, |curve| {
        let (low, high) = curve.growth_interval(2011, 2019).unwrap();
        (low..=high).contains(&0.03f64.exp_m1())
    });
    // The bounds of the last year's interval, above.
    assert!((0.91..=0.986).contains(&covered), "{covered}");
}

#[test]
fn a_total_of_regions_covers_when_all_share_one_error() {
    let random = &mut ChaCha8Rng::seed_from_u64(2);
    let errors = vec![ObservationError::new(0.0, vec![("tags".into(), 0.1)]); 6];
    let total = |_| {
        let bias = LogNormal::new(0.0, 0.1).unwrap().sample(random);
        let regions = [(); 3].map(|()| {
            let mut series = simulate(steady, 6, random);
            series.iter_mut().for_each(|survey| survey.abundance *= bias);
            fit_gam(&series, None, 2019..=2019, &mut Notes::default()).unwrap().full_curve(&errors)
        });
        Curve::sum(&regions)
    };
    let covered = coverage(&(0..SERIES).map(total).collect::<Vec<_>>(), 15_000.0);
    // Three standard errors of 600 under 95%, and four over.
    assert!((0.92..=0.986).contains(&covered), "{covered}");
}

#[test]
fn points_that_lie_on_a_line_are_no_surer_than_their_cvs() {
    let series: Vec<_> =
        (2010..2016).map(|year| Observation::new(year, steady(year), 1.0)).collect();
    let errors = vec![ObservationError::new(0.3, vec![("tags".into(), 0.2)]); 6];
    let notes = &mut Notes::default();
    let curves = [
        fit_gam(&series, None, 2010..=2015, notes).unwrap().full_curve(&errors),
        fit_theta_logistic(&series, None, 2010..=2015, notes).unwrap().full_curve(&errors),
    ];
    for curve in curves {
        // The end of a straight line through six points has 0.72 of one point's error.
        assert!(curve.at(2015).unwrap().cv() >= (0.7f64 * 0.3).hypot(0.2));
        // An error in every survey moves the whole curve by as much, to first order.
        let (_, shared_cv) = curve.shared_cvs(2015)[0];
        assert!((shared_cv - 0.2).abs() < 1e-3);
    }
}
