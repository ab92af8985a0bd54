use super::records::line_transects;
use super::{FIT, assert_recovered, in_year, true_stock};
use crate::common::Desk;

const MODEL: &str = "model = 'stage-hazards'
years = [2001, 2016]
history = { modern_from = 2001, xi = 0.5, onset = 6 }
[biology]
female_share = 0.5
newborn_years = 0.25
log_hazard_offset = 0
abundance_unit = 4000
classes = [
  { from = 0, to = 0, middle = 0.5 },
  { from = 1, to = 3, middle = 2 },
  { from = 4, middle = 10, fertility = 1 },
]
[priors]
n_initial = 8000
gamma_1 = 1.5
gamma_2 = 0
gamma_3 = 0.1
gamma_z = -4.5
delta = 1
omega = 0
phi = 0.6
theta = 0
alpha = 0
eta = -1
rho = 0.5
sigma_d = 0
sigma_a = 0
sigma_z = 0";

#[test]
#[ignore = "a long simulation study"]
fn line_transects_recover_a_whale() {
    let truth = true_stock(&format!("{MODEL}\ngamma_0 = -3.2\nn_start = 'normal(3000, 0.1)'"));
    let truth: Vec<_> = (2001..=2016).map(|year| (year, in_year(&truth, "n", year))).collect();
    let surveyed: Vec<_> = truth.iter().copied().step_by(3).collect();
    let desk = Desk::new();
    desk.write("survey.toml", line_transects(&desk, &surveyed, 2));
    let priors = "gamma_0 = 'normal(-3, 0.5)'\nn_start = 'lognormal(8.7, 1)'";
    desk.write("model.toml", format!("{MODEL}\n{priors}\n[surveys]\naerial = 'survey.toml'"));
    let fit = desk.table(FIT, &[]);
    for (year, animals) in truth {
        assert_recovered(&fit, "n", year, animals);
    }
}
