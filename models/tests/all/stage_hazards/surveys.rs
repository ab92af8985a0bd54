//! Repeated surveys and shared errors, where the posterior is known in closed form.

use littoral_messages::Notes;
use littoral_models::stage_hazards::StageHazards;
use littoral_models::{AbundanceSurvey, Band, Settings, gradient_error, log_sd, sample};

use super::{FIRST_YEAR, assert_near, inputs, model, survey};

const VAGUE: &str = "n_start = lognormal(7.5, 10)";

fn surveyed(options: &str, priors: &str, kinds: &[&[AbundanceSurvey]]) -> (StageHazards, Notes) {
    let mut notes = Notes::default();
    let mut inputs = inputs(options);
    for (kind, surveys) in ["aerial", "boat"].iter().zip(kinds) {
        inputs.add_surveys(kind, surveys.to_vec(), &mut notes).unwrap();
    }
    (model(inputs, priors, &mut notes).unwrap(), notes)
}

/// The median of the first year's abundance, and the standard deviation of its log. With about
/// 2,000 effective draws, that deviation has a Monte Carlo error of under 2%.
fn first_year(model: &StageHazards) -> (f64, f64) {
    let mut settings = Settings::default();
    settings.chains = 2;
    settings.draws = 3000;
    settings.warmup = 300;
    let posterior = sample(model, &settings, &()).unwrap();
    let column = posterior.names.iter().position(|name| name == "n_start").unwrap();
    let logs: Vec<_> = posterior.draws().map(|draw| draw[column].ln()).collect();
    let band = Band::of(logs.iter().copied());
    let squares = Band::of(logs.iter().map(|log| (log - band.mean).powi(2)));
    (band.median.exp(), squares.mean.sqrt())
}

fn repeats(estimates: &[f64], cv: f64, shared: &[(&str, f64)]) -> Vec<AbundanceSurvey> {
    estimates.iter().map(|estimate| survey(FIRST_YEAR, *estimate, cv, shared)).collect()
}

#[test]
fn equal_cvs_have_equal_weights_whether_pooled_or_not() {
    let surveys = repeats(&[1000.0, 2000.0, 3000.0], 0.2, &[]);
    for options in ["", "pool_repeats = false"] {
        let (median, sd) = first_year(&surveyed(options, VAGUE, &[&surveys]).0);
        // About four Monte Carlo errors.
        assert_near(median, 6e9f64.cbrt() * 1.04f64.sqrt(), 25.0);
        // About four Monte Carlo errors.
        assert_near(sd, log_sd(0.2) / 3f64.sqrt(), 0.007);
    }
}

#[test]
fn the_papers_convention_pools_by_standard_error_and_says_so() {
    let surveys = repeats(&[1000.0, 2000.0, 3000.0], 0.2, &[]);
    let (model, notes) = surveyed("survey_error = 'se'", VAGUE, &[&surveys]);
    // The expected value was worked out to two decimals.
    assert_near(model.inputs().surveys()["aerial"][0].estimate, 1346.94, 0.01);
    assert!(notes.mention("came out low"));
}

#[test]
fn a_shared_error_survives_pooling_and_spans_kinds() {
    let five = repeats(&[1900.0, 1950.0, 2000.0, 2050.0, 2100.0], 0.1, &[("diving", 0.3)]);
    let variance = log_sd(0.1).powi(2) / 10.0 + log_sd(0.3).powi(2);
    for options in ["", "pool_repeats = false", "survey_error = 'se'"] {
        // Known standard errors have a false mode at a few animals, where a vague prior may start a chain.
        let (model, _) = surveyed(options, "n_start = lognormal(7.6, 1)", &[&five, &five]);
        // Wider than Monte Carlo error, since known standard errors are only nearly lognormal.
        assert_near(first_year(&model).1, (variance.recip() + 1.0).sqrt().recip(), 0.025);
    }
}

#[test]
fn repeats_with_different_shared_errors_are_weighed_by_their_whole_errors() {
    let surveys = [
        survey(FIRST_YEAR, 2000.0, 0.05, &[("diving", 0.4)]),
        survey(FIRST_YEAR, 1000.0, 0.15, &[]),
    ];
    let (model, notes) = surveyed("", VAGUE, &[&surveys]);
    let precision = (log_sd(0.05).powi(2) + log_sd(0.4).powi(2)).recip() + log_sd(0.15).powi(-2);
    // About four Monte Carlo errors.
    assert_near(first_year(&model).1, precision.sqrt().recip(), 0.01);
    assert!(!notes.mention("disagree"));
}

#[test]
fn disagreement_is_judged_on_the_errors_that_repeats_do_not_share() {
    let warns = |surveys: &[AbundanceSurvey]| surveyed("", VAGUE, &[surveys]).1.mention("disagree");
    assert!(warns(&repeats(&[1000.0, 2000.0, 3000.0], 0.2, &[])));
    assert!(warns(&repeats(&[1000.0, 2000.0, 3000.0], 0.2, &[("diving", 0.8)])));
    assert!(!warns(&repeats(&[1600.0, 2000.0, 2400.0], 0.2, &[])));
    // No one of these years is remarkable, but all together are.
    let pair = |year| [survey(year, 1000.0, 0.2, &[]), survey(year, 1600.0, 0.2, &[])];
    assert!(!warns(&pair(FIRST_YEAR)));
    assert!(warns(&(FIRST_YEAR..FIRST_YEAR + 12).flat_map(pair).collect::<Vec<_>>()));
}

#[test]
fn an_extra_error_widens_the_interval_of_repeats_that_disagree() {
    let surveys = repeats(&[1000.0, 2000.0, 3000.0], 0.2, &[]);
    let (model, notes) = surveyed("", &format!("{VAGUE}; extra_survey_sd = 0.5"), &[&surveys]);
    // About four Monte Carlo errors.
    assert_near(first_year(&model).1, ((log_sd(0.2).powi(2) + 0.25) / 3.0).sqrt(), 0.02);
    assert!(!notes.mention("disagree"));
}

#[test]
fn a_survey_with_no_error_of_its_own_needs_the_extra_one() {
    let notes = &mut Notes::default();
    let mut inputs = inputs("");
    inputs
        .add_surveys("aerial", repeats(&[900.0, 1100.0], 0.0, &[("diving", 0.3)]), notes)
        .unwrap();
    let error = model(inputs.clone(), VAGUE, notes).unwrap_err();
    assert!(error.to_string().contains("its own CV is zero"));
    let mended = model(inputs, &format!("{VAGUE}; extra_survey_sd = half-normal(0.3)"), notes);
    // The error of the finite differences that it is checked against.
    assert!(gradient_error(&mended.unwrap(), 1).unwrap() < 1e-4);
}
