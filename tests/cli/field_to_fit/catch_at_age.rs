use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::records::{CATCHABILITY, tows_by_age};
use crate::common::{Desk, Row, assert_within, find, number};

const NATURAL_MORTALITY: f64 = 0.2;
const FISHING: [f64; 4] = [0.1, 0.5, 0.5, 0.5];
const WEIGHTS: [f64; 4] = [0.5, 1.0, 2.0, 3.0];
const MATURITY: [f64; 4] = [0.0, 0.5, 1.0, 1.0];

const MODEL: &str = "model = 'catch-at-age'
years = [2001, 2020]
ages = [1, 4]
weights = 'biology.csv'
catch_weights = 'biology.csv'
maturity = 'biology.csv'
fishing = { groups = [1, 2] }
landings = { table = 'simulated-landings.csv', log_sd = 0.03 }
catch_at_age = { table = 'simulated-catch.csv' }
surveys.survey = { table = 'survey.toml', time = 0.5, q_groups = [1] }
[fixed]
log_m = -1.6094379
log_beta = -13.8155106
logit_phi_f_age = 0
logit_phi_f_year = 0";

/// A simulated fishery and its survey. Gives each year's true spawning biomass.
pub fn fished(desk: &Desk) -> Vec<(i16, f64)> {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let mut error = |sd: f64| (sd * random.sample::<f64, _>(StandardNormal)).exp();
    let mut fish = [8e6, 6e6, 3e6, 1.5e6];
    let mut biology = String::from("year,age,weight,maturity\n");
    let mut catches = String::from("year,age,catch\n");
    let mut landings = String::from("year,landings,lower,upper\n");
    let mut at_survey = Vec::new();
    let mut truth = Vec::new();
    for year in 2001..=2020 {
        let ssb: f64 = (0..4).map(|age| fish[age] * WEIGHTS[age] * MATURITY[age]).sum();
        let deaths = FISHING.map(|mean| NATURAL_MORTALITY + mean * error(0.2));
        let mut landed = 0.0;
        for (age, rate) in deaths.into_iter().enumerate() {
            let caught = fish[age] * (1.0 - (-rate).exp()) * (1.0 - NATURAL_MORTALITY / rate);
            landed += caught * WEIGHTS[age];
            biology += &format!("{year},{},{},{}\n", age + 1, WEIGHTS[age], MATURITY[age]);
            catches += &format!("{year},{},{:.0}\n", age + 1, caught * error(0.12));
        }
        landings += &format!("{year},{:.0},0.99,1.01\n", landed * error(0.03));
        let alive = |age: usize, time: f64| fish[age] * (-deaths[age] * time).exp();
        at_survey.push((year, (0..4).map(|age| alive(age, 0.5)).collect()));
        truth.push((year, ssb));
        let recruits = 8.0 * ssb / (1.0 + 1e-6 * ssb) * error(0.4);
        fish = [recruits, alive(0, 1.0), alive(1, 1.0), alive(2, 1.0)];
    }
    desk.write("biology.csv", biology);
    desk.write("simulated-catch.csv", catches);
    desk.write("simulated-landings.csv", landings);
    desk.write("survey.toml", tows_by_age(desk, &at_survey, 5));
    desk.write("model.toml", MODEL);
    truth
}

fn estimate_and_se(fit: &[Row], name: &str) -> (f64, f64) {
    let row = find(fit, &[("parameter", name)]);
    (number(row, "estimate"), number(row, "se"))
}

#[test]
#[ignore = "a long simulation study"]
fn tows_by_age_recover_a_fish() {
    let desk = Desk::new();
    let truth = fished(&desk);
    let fit = desk.table("fit model.toml", &[]);
    let mut covered = 0;
    for (year, ssb) in truth {
        let (estimate, se) = estimate_and_se(&fit, &format!("ssb[{year}]"));
        covered += usize::from((estimate - ssb).abs() < 1.96 * se);
        // About three standard errors.
        assert_within(estimate, ssb, 0.25);
    }
    assert!(covered >= 17, "{covered} of 20 intervals hold the truth");
    // The catches set the stock's size, so a wrong scale of the indices would show only here.
    let (log_q, se) = estimate_and_se(&fit, "log_q");
    assert!((log_q - CATCHABILITY.ln()).abs() < 1.96 * se, "{log_q} ± {se}");
    assert_within(log_q.exp(), CATCHABILITY, 0.15);
}
