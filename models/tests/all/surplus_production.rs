//! The surplus-production model, through the library.

use littoral_messages::Notes;
use littoral_models::surplus_production::{Population, SurplusProduction};
use littoral_models::{AbundanceSurvey, Fit, Model, Priors, gradient_error, sample};

fn priors(extra: &[(&str, &str)]) -> Priors {
    let base = [
        ("n_initial", "lognormal(7, 2)"),
        ("k", "1000"),
        ("r_max", "0"),
        ("theta", "1"),
        ("process_sd", "0"),
    ];
    base.iter().chain(extra).map(|(name, text)| (name.to_string(), text.parse().unwrap())).collect()
}

fn two_regions(shared_cv: f64, catch: f64, priors: &Priors) -> SurplusProduction {
    let region = |name: &str| {
        let mut survey = AbundanceSurvey::new(2005, 500.0, 0.01);
        survey.shared = vec![("haulout".into(), shared_cv)];
        Population::new(
            name,
            2000..=2005,
            vec![survey],
            vec![catch; 5],
            priors,
            &mut Notes::default(),
        )
        .unwrap()
    };
    SurplusProduction::new(vec![region("north"), region("south")]).unwrap()
}

#[test]
fn the_gradient_matches_finite_differences() {
    let free = [
        ("k", "uniform(500, 900)"),
        ("r_max", "beta(2, 20)"),
        ("theta", "gamma(5, 4)"),
        ("process_sd", "half-normal(0.1)"),
        ("struck_and_lost", "beta(2, 8)"),
    ];
    for error in [("extra_survey_sd", "half-normal(0.3)"), ("survey_precision", "gamma(2.5, 0.4)")]
    {
        let model = two_regions(0.1, 10.0, &priors(&[&free[..], &[error]].concat()));
        for seed in 1..5 {
            // Finite differences are good to about this.
            assert!(gradient_error(&model, seed).unwrap() < 1e-6, "{error:?}, seed {seed}");
        }
    }
}

/// Were it independent, the total's standard deviation would be 71.
#[test]
fn a_shared_error_stays_shared() {
    let model = two_regions(0.1, 0.0, &priors(&[]));
    let fit =
        Fit::new(&model, sample(&model, &model.settings(), &()).unwrap(), &mut Notes::default())
            .unwrap();
    let total = fit.quantity("n[2005]").unwrap().summary;
    // A third of the way to the independent value, and several times the sampling error.
    assert!((total.sd - 100.0).abs() < 10.0, "{total:?}");
}
