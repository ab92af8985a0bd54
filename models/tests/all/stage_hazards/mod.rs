//! The stage-hazards model, on a small simulated stock.

mod calibration;
mod surveys;
mod truth;

use littoral_messages::{Notes, Result};
use littoral_models::stage_hazards::{Inputs, StageHazards};
use littoral_models::{AbundanceSurvey, Priors};
use serde::de::DeserializeOwned;

const FIRST_YEAR: i16 = 2000;
const LAST_YEAR: i16 = 2020;

/// The stock of `truth.rs`.
const BIOLOGY: &str = "female_share = 0.5
newborn_years = 0.25
log_hazard_offset = 0
abundance_unit = 1000
classes = [
  { from = 0, to = 0, middle = 0.5, harvest = 0.5 },
  { from = 1, to = 3, middle = 2 },
  { from = 4, middle = 10, fertility = 1 },
]";

const FIXED: &str = "n_initial = 2000; n_start = 1000; gamma_0 = -3.2; gamma_1 = 1.5; gamma_2 = 0; \
    gamma_3 = 0.1; gamma_z = -4.5; delta = 1; omega = 0; phi = 0.6; theta = 0; alpha = 0; \
    eta = -1; rho = 0.5; sigma_d = 0; sigma_a = 0; sigma_z = 0";

fn keys<T: DeserializeOwned>(text: &str) -> T {
    toml::from_str(text).unwrap()
}

fn inputs(options: &str) -> Inputs {
    let history = keys(&format!("modern_from = {FIRST_YEAR}\nxi = 0.5\nonset = 6"));
    Inputs::new(FIRST_YEAR..=LAST_YEAR, keys(BIOLOGY), history, keys(""), keys(options)).unwrap()
}

/// Every parameter is fixed but those of `priors`, as in `a = 1; b = normal(0, 1)`.
fn model(inputs: Inputs, priors: &str, notes: &mut Notes) -> Result<StageHazards> {
    let pairs = FIXED.split("; ").chain(priors.split("; ")).filter_map(|one| one.split_once(" = "));
    let mut priors = Priors::new();
    priors.extend(pairs.map(|(name, prior)| (name.to_owned(), prior.parse().unwrap())));
    StageHazards::new(inputs, &priors, notes)
}

fn survey(year: i16, estimate: f64, cv: f64, shared: &[(&str, f64)]) -> AbundanceSurvey {
    let mut survey = AbundanceSurvey::new(year, estimate, cv);
    survey.shared = shared.iter().map(|(name, cv)| (name.to_string(), *cv)).collect();
    survey
}

fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!((value - expected).abs() <= tolerance, "{value} is not {expected} ± {tolerance}");
}
