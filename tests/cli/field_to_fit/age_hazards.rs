use super::records::pup_strips;
use super::{FIT, assert_recovered, in_year, true_stock};
use crate::common::Desk;

const MODEL: &str = "model = 'age-hazards'
years = [2001, 2016]
options = { survey_variance = 'cv' }
[biology]
oldest_age = 5
first_breeding_age = 3
full_breeding_age = 3
prime_age = 0
female_share = 0.5
newborn_survival = 1
log_hazard_offset = -5
abundance_unit = 100000
[priors]
beta1 = 1.5
beta2 = 0
phi_f = 0
sigma_f = 0
alpha1 = 0
alpha2 = 0
phi_s = 0.3
theta_s = 1
zeta = 5
sigma_s = 0";

#[test]
#[ignore = "a long simulation study"]
fn strips_of_pups_recover_a_seal() {
    let truth = true_stock(&format!("{MODEL}\nalpha0 = 3.1\nn_start = 'normal(1, 0.0001)'"));
    let years = (2001..=2016).step_by(3);
    let pups: Vec<_> = years.map(|year| (year, in_year(&truth, "pups", year))).collect();
    let desk = Desk::new();
    desk.write("survey.toml", pup_strips(&desk, &pups, 3));
    let priors = "alpha0 = 'normal(3, 0.5)'\nn_start = 'lognormal(0.5, 0.7)'";
    desk.write("model.toml", format!("pup_surveys = 'survey.toml'\n{MODEL}\n{priors}"));
    let fit = desk.table(FIT, &[]);
    for year in 2001..=2016 {
        for series in ["pups", "total"] {
            assert_recovered(&fit, series, year, in_year(&truth, series, year));
        }
    }
}
