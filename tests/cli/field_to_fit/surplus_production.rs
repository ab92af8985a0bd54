use super::records::line_transects;
use super::{FIT, assert_recovered};
use crate::common::Desk;

const MODEL: &str = "model = 'surplus-production'
years = [2001, 2016]
surveys = 'survey.toml'
catches = 'catches.csv'
[priors]
n_initial = 'lognormal(8.7, 1)'
r_max = 'uniform(0.01, 0.15)'
k = 8000
theta = 1
process_sd = 0
struck_and_lost = 0";

#[test]
#[ignore = "a long simulation study"]
fn line_transects_recover_a_hunted_stock() {
    let next = |&(year, n): &(i16, f64)| Some((year + 1, n + 0.08 * n * (1.0 - n / 8000.0) - 50.0));
    let truth: Vec<_> = std::iter::successors(Some((2001, 3000.0)), next).take(16).collect();
    let surveyed: Vec<_> = truth.iter().copied().step_by(3).collect();
    let catches: String = truth.iter().map(|(year, _)| format!("{year},50\n")).collect();
    let desk = Desk::new();
    desk.write("survey.toml", line_transects(&desk, &surveyed, 1));
    desk.write("catches.csv", format!("year,catch\n{catches}"));
    let fit = desk.write("model.toml", MODEL).table(FIT, &[]);
    for (year, animals) in truth {
        assert_recovered(&fit, "n", year, animals);
    }
}
