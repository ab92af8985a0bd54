//! Whether projections come true. More `LITTORAL_REPLICATES`, with `--nocapture`, give the manual's figures.

use littoral_messages::Notes;
use littoral_models::stage_hazards::{Outcome, SampleTable, Scenario, Simulation, YearEffects};
use littoral_models::{Band, Covariate, Model, YearlySeries, log_sd, sample};
use littoral_tables::Columns;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Binomial, StandardNormal};
use rayon::prelude::*;

use super::truth::{Truth, Year, total};
use super::{FIRST_YEAR, LAST_YEAR, assert_near, inputs, keys, model, survey};

const PAST: usize = (LAST_YEAR - FIRST_YEAR) as usize;
/// The last years, which the future is said to be like.
const RECENT: usize = 6;
const AHEAD: usize = 30;
const CATCH: f64 = 10.0;
/// A share of capacity that about half of the stocks end above.
const LEVEL: f64 = 0.48;
const PRIORS: &str = "n_start = lognormal(7, 0.3); gamma_0 = normal(-3.2, 0.1); \
    phi = lognormal(-0.5, 0.3); sigma_a = lognormal(-0.4, 0.2); sigma_d = lognormal(-1, 0.2)";

#[test]
fn every_future_year_and_its_catch_are_seen() {
    let model = model(inputs(""), "", &mut Notes::default()).unwrap();
    let truth = Truth { gamma_0: -3.2, phi: 0.6 };
    for ahead in [1, 2, 10] {
        let simulation = keys(&format!("years = {ahead}\nruns = 1"));
        let outlook = model.outlook(None, &simulation, 1).unwrap();
        let outcome = outlook.project(&keys("name = ''\ncatch = 100"), &[]).unwrap();
        let catch = |index| if index < PAST { 0.0 } else { 100.0 };
        let years = (0..PAST + ahead).map(|index| Year { catch: catch(index), ..Year::default() });
        let history = truth.history(1000.0, years);
        assert_eq!(outcome.projection.years.len(), ahead + 1);
        for (band, stages) in outcome.projection.years.iter().zip(&history[PAST..]) {
            // The hazard that takes a catch is solved to a millionth of it.
            assert_near(band.mean, total(stages), 0.01);
        }
        assert_eq!(outcome.catch_not_taken, 0.0);
        // Both are found by bisection, far more finely than this.
        assert_near(outlook.historical_capacity().median, truth.capacity(), 0.01);
    }
}

#[test]
fn the_first_future_year_follows_a_lagged_covariate_that_was_seen() {
    let next_year = |last_value: f64| {
        let notes = &mut Notes::default();
        let mut inputs = inputs("covariate_lag = 1");
        let values = (FIRST_YEAR..LAST_YEAR).map(|year| (year, f64::from(year % 2)));
        let series = YearlySeries::new("heat", values.chain([(LAST_YEAR, last_value)]));
        let scaled_over = Some(FIRST_YEAR..=LAST_YEAR - 1);
        inputs.add_covariate("heat", Covariate::new(series, None), scaled_over, notes).unwrap();
        let model = model(inputs, "beta_heat = 0.3", notes).unwrap();
        let simulation = keys("years = 1\nruns = 50");
        let outlook = model.outlook(None, &simulation, 1).unwrap();
        outlook.project(&Scenario::default(), &[]).unwrap().projection.last()
    };
    assert_eq!(next_year(3.0).low, next_year(3.0).high);
    assert!(next_year(3.0).high < next_year(0.0).low);
}

/// What one way of projecting said of one stock, and what came true.
struct Forecast {
    covered: bool,
    /// Each a stated chance and whether it happened: a decline, and ending above the level.
    events: [(f64, bool); 2],
}

struct Trial {
    /// By the default, by resampling the recent years, and by resampling all years.
    forecasts: [Forecast; 3],
    disagree: bool,
    capacity_covered: bool,
    abundance_covered: bool,
}

/// Draws a stock from the priors, surveys it, fits it and projects it. With a `lasting_change`,
/// most of the variance of `eps_a` is instead one step, which comes with the recent years and stays.
fn trial(index: u64, lasting_change: bool) -> Trial {
    let random = &mut ChaCha8Rng::seed_from_u64(index);
    let mut normal = |mean: f64, sd: f64| mean + sd * random.sample::<f64, _>(StandardNormal);
    let n_start = normal(7.0, 0.3).exp();
    let truth = Truth { gamma_0: normal(-3.2, 0.1), phi: normal(-0.5, 0.3).exp() };
    let sigma_a = normal(-0.4, 0.2).exp();
    let sigma_d = normal(-1.0, 0.2).exp();
    let step = normal(0.0, 0.8 * sigma_a);
    let years = (0..PAST + AHEAD).map(|index| Year {
        eps_d: normal(0.0, sigma_d),
        eps_a: if lasting_change && index >= PAST - RECENT {
            normal(step, 0.6 * sigma_a)
        } else {
            normal(0.0, sigma_a)
        },
        catch: if index < PAST { 0.0 } else { CATCH },
    });
    let history = truth.history(n_start, years);

    let mut error = |cv: f64| normal(-log_sd(cv).powi(2) / 2.0, log_sd(cv)).exp();
    let diving = error(0.15);
    let seen = || (FIRST_YEAR..=LAST_YEAR).zip(&history);
    let surveys = seen().flat_map(|one| [one, one]).map(|(year, stages)| {
        survey(year, total(stages) * diving * error(0.1), 0.1, &[("diving", 0.15)])
    });
    let notes = &mut Notes::default();
    let mut inputs = inputs("oldest_young_age = 0");
    inputs.add_surveys("aerial", surveys.collect(), notes).unwrap();
    let mut rows = String::from("year,young,counted\n");
    for (year, stages) in seen() {
        let calves = random.sample(Binomial::new(300, stages[0] / total(stages)).unwrap());
        rows += &format!("{year},{calves},300\n");
    }
    let path = tempfile::NamedTempFile::new().unwrap().into_temp_path();
    std::fs::write(&path, rows).unwrap();
    inputs.read_young(SampleTable::new(&path, &Columns::default(), &[]), None, notes).unwrap();

    let model = model(inputs, PRIORS, notes).unwrap();
    let mut settings = model.settings();
    settings.chains = 1;
    settings.warmup = 200;
    settings.draws = 400;
    settings.seed = index;
    let posterior = sample(&model, &settings, &()).unwrap();
    let all: Simulation = keys(&format!("years = {AHEAD}\nruns = 400"));
    let mut recent = all.clone();
    recent.like = Some([LAST_YEAR + 1 - RECENT as i16, LAST_YEAR]);
    let [all, recent] =
        [&all, &recent].map(|future| model.outlook(Some(&posterior), future, index).unwrap());
    let capacity = all.capacity_now(None).unwrap();
    let scenario = keys(&format!("name = ''\ncatch = {CATCH}"));
    let outcomes = [
        (&recent, recent.year_effects()),
        (&recent, YearEffects::Resample),
        (&all, YearEffects::Resample),
    ]
    .map(|(outlook, effects)| {
        outlook.project_against(&scenario, effects, &capacity, &[LEVEL]).unwrap()
    });

    let now = total(&history[PAST]);
    let end = total(&history[PAST + AHEAD]);
    let true_capacity = truth.capacity();
    let holds = |band: Band, value: f64| (band.low..=band.high).contains(&value);
    let forecast = |outcome: &Outcome| Forecast {
        covered: holds(outcome.projection.last(), end),
        events: [
            (outcome.projection.p_decline, end < now),
            (outcome.above[0], end > LEVEL * true_capacity),
        ],
    };
    Trial {
        forecasts: outcomes.each_ref().map(forecast),
        disagree: outcomes[0].disagrees_with(&outcomes[1], 400),
        capacity_covered: holds(capacity.level(1.0).unwrap(), true_capacity),
        abundance_covered: holds(all.past()[PAST], now),
    }
}

fn trials(lasting_change: bool) -> Vec<Trial> {
    let count = std::env::var("LITTORAL_REPLICATES").map_or(100, |count| count.parse().unwrap());
    (0..count).into_par_iter().map(|index| trial(index, lasting_change)).collect()
}

fn share(trials: &[Trial], condition: impl Fn(&Trial) -> bool) -> f64 {
    trials.iter().filter(|trial| condition(trial)).count() as f64 / trials.len() as f64
}

/// For each band of stated chances: their number, their mean, and the share that happened.
fn reliability(trials: &[Trial], way: usize, event: usize) -> [(f64, f64, f64); 4] {
    [0.0..0.2, 0.2..0.5, 0.5..0.8, 0.8..1.1].map(|band| {
        let events = trials.iter().map(|trial| trial.forecasts[way].events[event]);
        let events: Vec<_> = events.filter(|(stated, _)| band.contains(stated)).collect();
        let count = events.len() as f64;
        let stated: f64 = events.iter().map(|(stated, _)| stated).sum();
        let happened = events.iter().filter(|(_, happened)| *happened).count() as f64;
        (count, stated / count, happened / count)
    })
}

fn print(trials: &[Trial]) {
    println!("{} stocks", trials.len());
    println!("abundance covered: {:.3}", share(trials, |trial| trial.abundance_covered));
    println!("capacity covered: {:.3}", share(trials, |trial| trial.capacity_covered));
    println!("the two ways disagree: {:.3}", share(trials, |trial| trial.disagree));
    for (way, name) in ["default", "resample recent", "resample all"].iter().enumerate() {
        println!("{name}: covered {:.3}", share(trials, |trial| trial.forecasts[way].covered));
        println!("  decline {:.3?}", reliability(trials, way, 0));
        println!("  above the level {:.3?}", reliability(trials, way, 1));
    }
}

#[test]
#[ignore = "a long simulation study"]
fn stated_risks_come_true_as_often_as_stated() {
    let trials = trials(false);
    print(&trials);
    let three_errors = |chance: f64, count: f64| 3.0 * (chance * (1.0 - chance) / count).sqrt();
    let slack = three_errors(0.95, trials.len() as f64);
    assert_near(share(&trials, |trial| trial.abundance_covered), 0.95, slack);
    assert_near(share(&trials, |trial| trial.capacity_covered), 0.95, slack);
    assert_near(share(&trials, |trial| trial.forecasts[0].covered), 0.95, slack);
    for event in [0, 1] {
        let bands = reliability(&trials, 0, event);
        for (count, stated, happened) in bands.into_iter().filter(|band| band.0 >= 10.0) {
            assert_near(happened, stated, three_errors(stated, count));
        }
    }
}

#[test]
#[ignore = "a study for the manual, of a stock that breaks the model's assumptions"]
fn after_a_lasting_change_resampling_does_better() {
    let trials = trials(true);
    print(&trials);
    let covered = |way: usize| share(&trials, |trial| trial.forecasts[way].covered);
    assert!(covered(1) > covered(0));
}
