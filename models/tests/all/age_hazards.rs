//! The age-hazards model's surveys and first projected year, through the library.

use littoral_messages::Notes;
use littoral_models::age_hazards::{
    AgeHazards, Harvest, Inputs, Options, Simulation, SurveyError, SurveyVariance,
};
use littoral_models::{
    AbundanceSurvey, Covariate, Fit, Model, Priors, Summary, YearlySeries, gradient_error, sample,
};

/// Its priors say next to nothing of its size, and fix all else.
fn priors(extra: &[(&str, &str)]) -> Priors {
    let zeros = ["beta1", "beta2", "alpha1", "alpha2", "phi_f", "phi_s", "sigma_f", "sigma_s"];
    let others = [("n_start", "lognormal(0, 3)"), ("alpha0", "-2")];
    let all = zeros.map(|name| (name, "0")).into_iter().chain(others).chain(extra.iter().copied());
    all.map(|(name, text)| (name.to_owned(), text.parse().unwrap())).collect()
}

fn surveyed(estimates: &[f64], cv: f64, shared: &[(&str, f64)]) -> Inputs {
    let biology = "oldest_age = 2\nfirst_breeding_age = 1\nfull_breeding_age = 1\nprime_age = 0
        female_share = 0.5\nnewborn_survival = 1\nlog_hazard_offset = 0\nabundance_unit = 1000";
    let mut inputs = Inputs::new(2000..=2001, toml::from_str(biology).unwrap()).unwrap();
    inputs.options.survey_variance = SurveyVariance::Cv;
    for &estimate in estimates {
        let mut survey = AbundanceSurvey::new(2000, estimate, cv);
        survey.shared = shared.iter().map(|(name, cv)| (name.to_string(), *cv)).collect();
        inputs.total_surveys.push(survey);
    }
    inputs
}

fn fit(model: &AgeHazards) -> Fit {
    Fit::new(model, sample(model, &model.settings(), &()).unwrap(), &mut Notes::default()).unwrap()
}

fn total(inputs: Inputs) -> Summary {
    let model = AgeHazards::new(inputs, &priors(&[]), &mut Notes::default()).unwrap();
    fit(&model).quantity("total[2000]").unwrap().summary
}

/// Sampling error is a few per cent of a standard deviation, and about 1% of a median.
#[track_caller]
fn assert_within(value: f64, expected: f64, share: f64) {
    assert!((value / expected - 1.0).abs() < share, "{value} is not near {expected}");
}

#[test]
fn shared_errors_do_not_average_away() {
    let own = total(surveyed(&[1000.0; 16], 0.08, &[]));
    assert_within(own.sd / own.mean, 0.02, 0.1);
    let shared = total(surveyed(&[1000.0; 16], 0.08, &[("readers", 0.12), ("haulout", 0.16)]));
    assert_within(shared.sd / shared.mean, 0.2, 0.1);
    assert_within(shared.median, 1000.0, 0.03);
}

#[test]
fn one_name_is_one_error_in_surveys_of_pups_and_of_totals() {
    let mut inputs = surveyed(&[1000.0], 0.1, &[("haulout", 0.2)]);
    let mut pups = AbundanceSurvey::new(2001, 200.0, 0.1);
    pups.shared = vec![("haulout".into(), 0.1), ("readers".into(), 0.05)];
    inputs.pup_surveys.push(pups);
    let model = AgeHazards::new(inputs, &priors(&[]), &mut Notes::default()).unwrap();
    assert_eq!(fit(&model).posterior.names, ["n_start", "shared_z[haulout]", "shared_z[readers]"]);
    // Finite differences are good to about this.
    assert!(gradient_error(&model, 1).unwrap() < 1e-6);
}

#[test]
fn a_survey_with_no_error_of_its_own_is_refused() {
    let inputs = surveyed(&[1000.0], 0.0, &[("haulout", 0.2)]);
    let error = AgeHazards::new(inputs, &priors(&[]), &mut Notes::default()).unwrap_err();
    assert!(error.remedy().contains("larger than its shared parts"), "{error}");
}

#[test]
fn equal_cvs_have_equal_weights() {
    assert_within(total(surveyed(&[1000.0, 2000.0, 3000.0], 0.2, &[])).median, 2000.0, 0.02);
}

#[test]
fn known_standard_errors_favour_low_surveys_and_say_so() {
    let mut inputs = surveyed(&[1000.0, 2000.0, 3000.0], 0.2, &[]);
    inputs.options = Options::default();
    inputs.options.survey_error = SurveyError::Normal;
    let mut notes = Notes::default();
    AgeHazards::new(inputs.clone(), &priors(&[]), &mut notes).unwrap();
    assert!(notes.mention("came out low"));
    // The mean weighted by 1 / se², less a little for the prior.
    assert_within(total(inputs).median, 1347.0, 0.03);
}

/// The fit has used the climate of 2002 for the young of 2001, so the births of 2002 must meet it too.
#[test]
fn a_projection_starts_in_the_climate_that_the_fit_has_used() {
    let first_projected = |climate_of_2002: f64| {
        let mut inputs = surveyed(&[1000.0], 0.1, &[]);
        let climate = [(2000, -1.0), (2001, 1.0), (2002, climate_of_2002)];
        inputs.climate = Some(Covariate::new(YearlySeries::new("climate", climate), None));
        inputs.options.survival_climate_lead = 1;
        let priors = priors(&[("delta_f", "1"), ("delta_s", "0")]);
        let model = AgeHazards::new(inputs, &priors, &mut Notes::default()).unwrap();
        let outlook = model.outlook(&fit(&model).posterior).unwrap();
        let environment = model.environment(2000..=2001, Simulation::default()).unwrap();
        let harvest = Harvest::new(0.0, [1.0; 2], [0.0; 2]);
        outlook.future(&environment, 1).project(harvest, 0.0, &[]).0.years[1].mean
    };
    let with_pups = |climate: f64| 1.0 + 0.5 / (1.0 + climate.exp());
    let ratio = first_projected(1.0) / first_projected(-1.0);
    // Both runs have the same draws, so only rounding differs.
    assert_within(ratio, with_pups(1.0) / with_pups(-1.0), 1e-9);
}
