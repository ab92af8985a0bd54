//! Other people's stocks, at the sampler's default settings.

use super::{draws, median};
use crate::common::{Desk, Row, assert_within, find, lookup, number, read_csv, shared};

fn field(path: &str) -> String {
    shared(&format!("field/stocks/{path}"))
}

/// The fit of `m.toml`, which must converge.
fn fit(desk: &Desk) -> Vec<Row> {
    desk.succeed("fit m.toml --out out", &[]);
    assert_eq!(find(&desk.csv("out/checks.csv"), &[("check", "verdict")])["value"], "converged");
    desk.csv("out/fit.csv")
}

#[test]
#[ignore = "needs the reference folder"]
fn swordfish_agrees_with_jabba() {
    let desk = Desk::new();
    desk.succeed("import {} .", &[&field("swordfish-sa")]);
    let keys = "extends = 'project.toml'\nindices.BRA_LL1 = false
[priors]\ntheta = 0.188\nr_max = 'lognormal(0.804, 0.37)'\nk = 'lognormal(12.206, 0.833)'
initial_depletion = 'lognormal(0, 0.246)'\nprocess_precision = 'gamma(4, 0.01)'";
    let fit = fit(desk.write("m.toml", keys));
    let jabba = read_csv(field("swordfish-sa/reference.csv"));
    for (ours, theirs) in [("k", "K"), ("f_msy", "Hmsy"), ("msy", "MSY")] {
        assert_within(median(&fit, ours), lookup(&jabba, ("", theirs), "Median"), 0.1);
    }
}

/// Under a wider prior on growth, its chains part between two modes.
#[test]
#[ignore = "needs the reference folder"]
fn swordfish_fits_as_it_is_imported() {
    let desk = Desk::new();
    desk.succeed("import {} .", &[&field("swordfish-sa")]);
    fit(desk.write("m.toml", "extends = 'project.toml'"));
}

#[test]
#[ignore = "needs the reference folder"]
fn albacore_and_lobster_agree_with_maximum_likelihood() {
    let references = read_csv(field("polacheck/reference-schaefer-ml.csv"));
    for (stock, years) in [("albacore", "1967, 1989"), ("lobster", "1945, 1990")] {
        let table = field(&format!("polacheck/{stock}.csv"));
        let keys = format!(
            "model = 'surplus-production'\nyears = [{years}]\ncatch_timing = 'after-survey'
catches = '{table}'\nindices.cpue = '{table}'\n[priors]\ntheta = 1\ninitial_depletion = 1\nprocess_sd = 0"
        );
        let desk = Desk::new();
        let fit = fit(desk.write("m.toml", keys));
        let best = find(&references, &[("stock", stock)]);
        let draws = draws(&desk, ["r_max", "k"]);
        for (place, name) in ["r", "K"].into_iter().enumerate() {
            let below = draws.iter().filter(|draw| draw[place] < number(best, name)).count();
            assert!((0.1..0.9).contains(&(below as f64 / draws.len() as f64)), "{stock} {name}");
        }
        assert_within(median(&fit, "msy"), number(best, "MSY"), 0.2);
    }
}

#[test]
#[ignore = "needs the reference folder"]
fn humpback_agrees_with_its_assessment() {
    let [surveys, catches, indices] = ["absolute-abundance", "core-catches", "relative-abundance"]
        .map(|name| field(&format!("humpback-wsa/{name}.csv")));
    let columns = "columns = { region = 'Index', index = 'IA.obs', cv = 'CV.IA.obs' }";
    let keys = format!(
        "model = 'surplus-production'\nyears = [1901, 2019]\ncatch_timing = 'after-survey'
surveys = {{ file = '{surveys}', columns = {{ estimate = 'N.obs', cv = 'CV.obs' }} }}
catches = {{ file = '{catches}', missing_years = 'zero' }}
indices.feeding = {{ file = '{indices}', region = '1', {columns} }}
indices.breeding = {{ file = '{indices}', region = '2', {columns} }}
[priors]\nr_max = 'uniform(0, 0.118)'\ntheta = 2.39\ninitial_depletion = 1\nprocess_sd = 0
n_at = {{ year = 2008, prior = 'uniform(500, 40000)' }}"
    );
    let fit = fit(Desk::new().write("m.toml", keys));
    for (name, published) in [("r_max", 0.096), ("k", 23152.0), ("n[2019]", 21898.0)] {
        assert_within(median(&fit, name), published, 0.05);
    }
}
