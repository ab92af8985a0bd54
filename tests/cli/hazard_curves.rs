//! The yearly series and vital-rate curves of the two hazard models, against the manual's
//! equations worked on `draws.csv`. Those hold in any draws, so the chains are very short.

use crate::common::{Desk, Row, assert_says, assert_within, find, lookup, number};

const SHORT: &str = "--chains 1 --warmup 40 --draws 20 --max-depth 4 --advise-anyway --out out";
/// Tables carry ten significant digits, and some of these figures are differences.
const CLOSE: f64 = 1e-6;

fn logistic(logit: f64) -> f64 {
    1.0 / (1.0 + (-logit).exp())
}

fn select<'a>(rows: &'a [Row], keys: &[(&str, &str)]) -> Vec<&'a Row> {
    let chosen: Vec<_> = rows
        .iter()
        .filter(|row| keys.iter().all(|(column, value)| row[*column] == *value))
        .collect();
    assert!(!chosen.is_empty(), "no row has {keys:?}");
    chosen
}

/// A row's mean and interval must be those of a formula over the draws.
#[track_caller]
fn assert_band(row: &Row, draws: &[Row], formula: impl Fn(&dyn Fn(&str) -> f64) -> f64) {
    let mut values: Vec<_> = draws.iter().map(|draw| formula(&|name| number(draw, name))).collect();
    values.sort_by(f64::total_cmp);
    assert_within(number(row, "mean"), values.iter().sum::<f64>() / values.len() as f64, CLOSE);
    for (column, share) in [("q2.5", 0.025), ("q50", 0.5), ("q97.5", 0.975)] {
        let place = share * (values.len() - 1) as f64;
        let below = values[place as usize];
        let above = values[place as usize + 1];
        assert_within(number(row, column), below + place.fract() * (above - below), CLOSE);
    }
}

/// Every yearly value that the fit reports must come out of the replay too.
fn assert_replayed(desk: &Desk, quantities: &[&str]) {
    let series = desk.csv("out/series.csv");
    let fit = desk.csv("out/fit.csv");
    for quantity in quantities {
        for row in select(&series, &[("quantity", quantity)]) {
            let name = format!("{quantity}[{}]", row["year"]);
            for column in ["mean", "q2.5", "q97.5"] {
                assert_within(
                    number(row, column),
                    lookup(&fit, ("parameter", &name), column),
                    CLOSE,
                );
            }
        }
    }
}

fn assert_shown(desk: &Desk, figures: &str) {
    let report = desk.read("out/report.html");
    for figure in figures.split_whitespace() {
        assert!(report.contains(&desk.read(&format!("out/{figure}.svg"))), "{figure}");
    }
}

fn climate(year: i32) -> f64 {
    (f64::from(year) * 1.3).sin()
}

fn seal() -> Desk {
    let desk = crate::harp_seal::other_stock();
    let ice: String =
        (1991..=2015).map(|year| format!("{year},{}\n", -0.1 * f64::from(year % 7))).collect();
    desk.write("ice.csv", format!("year,anomaly\n{ice}"));
    desk.write(
        "icy.toml",
        "extends = 'model.toml'\nherd = [{ name = 'bay', ice = 'ice.csv' }]\n\
         biology.ice_log_hazard_range = 5\npriors.psi1_bay = 'normal(0, 1)'\npriors.psi2 = 3\n\
         projection.levels = [0.5]",
    );
    desk
}

#[test]
fn a_seals_curves_and_series_follow_its_equations() {
    let desk = seal();
    let output = desk.run_with(&format!("fit icy.toml {SHORT}"), &[], &[]);
    assert_says(&output.stderr, "report.html");
    let draws = desk.csv("out/draws.csv");
    let curves = desk.csv("out/curves.csv");
    let along =
        |quantity, against| select(&curves, &[("quantity", quantity), ("against", against)]);
    let usual = (1991..=2015).map(climate).sum::<f64>() / 25.0;
    let ice = |psi1: f64, anomaly: f64| (5.0 * logistic(psi1 - 3.0 * anomaly) - 5.0).exp();
    let natural = |of: &dyn Fn(&str) -> f64, animals: f64, climate: f64| {
        (of("alpha0") - 5.0 + 0.1 * 5.0 + of("phi_s") * animals / 1e4 + of("delta_s") * climate)
            .exp()
    };
    for row in along("fecundity", "abundance") {
        let crowding = 0.1 * number(row, "x") / 1e4;
        assert_band(row, &draws, |of| logistic(of("beta1") - crowding - of("delta_f") * usual));
    }
    for row in along("young_survival", "climate") {
        assert_band(row, &draws, |of| {
            (-natural(of, number(row, "abundance"), number(row, "x")) - ice(of("psi1_bay"), 0.0))
                .exp()
        });
    }
    for row in along("survival", "age").into_iter().filter(|row| number(row, "x") > 0.0) {
        let age = number(row, "x");
        assert_band(row, &draws, |of| {
            let by_age = 0.1 * (5.0 - age).max(0.0) + of("alpha2") * (age - 5.0).max(0.0).powi(2);
            let crowding = of("phi_s") * number(row, "abundance") / 1e4 * (age + 0.5).powi(-5);
            (-(of("alpha0") - 5.0 + by_age + crowding).exp()).exp()
        });
    }
    for row in along("ice_survival", "ice_anomaly") {
        assert_band(row, &draws, |of| (-ice(of("psi1_bay"), number(row, "x"))).exp());
    }
    for row in along("ice_survival_prior", "ice_anomaly") {
        // The prior is taken at a hundred of its quantiles.
        assert_within(number(row, "q2.5"), (-ice(1.96, number(row, "x"))).exp(), 0.005);
    }

    assert_replayed(
        &desk,
        &[
            "total",
            "pups",
            "fecundity",
            "young_survival",
            "young_deaths_natural",
            "young_deaths_ice",
            "young_deaths_hunted",
        ],
    );
    let series = desk.csv("out/series.csv");
    let in_2000 = |quantity| find(&series, &[("quantity", quantity), ("year", "2000")]);
    assert_band(in_2000("fecundity_deviation"), &draws, |of| of("sigma_f") * of("z_f[2000]"));
    assert_band(in_2000("young_hazard_deviation"), &draws, |of| of("sigma_s") * of("z_s[2000]"));
    assert_band(in_2000("young_killed"), &draws, |of| {
        of("pups[2000]") * of("young_deaths_hunted[2000]")
    });
    assert_band(in_2000("young_deaths_climate"), &draws, |of| {
        of("young_deaths_natural[2000]") * (1.0 - (of("delta_s") * (usual - climate(2000))).exp())
    });
    assert_band(in_2000("young_deaths_expected"), &draws, |of| {
        let own = natural(of, of("total[2000]") - of("pups[2000]"), usual);
        let all = own + ice(of("psi1_bay"), -0.5) + (of("gamma_h0[2000]") - 5.0).exp();
        own / all * (1.0 - (-all).exp())
    });
    assert_band(in_2000("older_survival"), &draws, |of| {
        let older_next = of("total[2001]") - of("pups[2001]");
        (older_next - of("pups[2000]") * of("young_survival[2000]"))
            / (of("total[2000]") - of("pups[2000]"))
    });
    assert_within(
        number(in_2000("older_reported"), "mean"),
        number(in_2000("older_killed"), "mean") / 2.0,
        CLOSE,
    );
    assert_eq!(number(in_2000("older_killed"), "observed"), 1000.0);
    // Of fourteen equal age samples, four are under the full breeding age.
    assert_within(number(in_2000("younger_share"), "observed"), 4.0 / 14.0, CLOSE);

    let ahead = desk.csv("out/projected-series.csv");
    let last = find(&ahead, &[("quantity", "total"), ("scenario", "1"), ("year", "2031")]);
    assert_eq!(last["q50"], desk.csv("out/projections.csv")[0]["final_q50"]);
    let figures = "yearly-rates deaths-by-cause removals age-structure conditions density rates-by-age rates-by-climate rates-by-ice";
    assert_shown(&desk, figures);

    let before = desk.read("out/series.csv");
    let again = desk.run_with("project icy.toml --advise-anyway --out out --lang fr", &[], &[]);
    assert_says(&again.stderr, "icy.fit.json");
    assert_eq!(desk.read("out/series.csv"), before);
    assert_says(&desk.read("out/rates-by-ice.svg"), "Anomalie de la glace");
}

fn whale() -> Desk {
    let desk = Desk::with_example("beluga");
    let warmth: String =
        (2005..=2022).map(|year| format!("{year},{}\n", 4 + year % 2 * 2)).collect();
    desk.write("warmth.csv", format!("year,value\n{warmth}"));
    desk.write("young.csv", "year,young,counted\n2010,10,100\n2010,20,100\n");
    desk.write("catches.csv", "year,catch\n2002,30\n");
    desk.write("dead.csv", "year,age,sex,count\n2001,0,F,3\n2001,20,M,1\n2015,60,F,2\n");
    desk.write(
        "fitted.toml",
        "extends = 'model.toml'\nyears = [2000, 2022]\nyoung = 'young.csv'\ncatches = 'catches.csv'\n\
         carcasses = ['dead.csv']\nhistory = { hunt_from = 2002, hunt_through = 2003, modern_from = 2005, onset = -50 }\n\
         covariates.temperature = { sd = false, series = 'warmth.csv' }\n\
         priors = { n_start = 1850, gamma_1 = 'normal(6, 0.1)', beta_temperature = 'normal(0.3, 0.1)', sigma_a = 0.3 }\n\
         projection = { runs = 20, years = 30, covariates = false }",
    );
    desk
}

#[test]
fn a_whales_curves_and_series_follow_its_equations() {
    let desk = whale();
    let output = desk.run_with(&format!("fit fitted.toml {SHORT}"), &[], &[]);
    assert_says(&output.stderr, "report.html");
    let draws = desk.csv("out/draws.csv");
    let curves = desk.csv("out/curves.csv");
    let along =
        |quantity, against| select(&curves, &[("quantity", quantity), ("against", against)]);
    let early = |age: f64| {
        (age.powf(-0.2731) - 59.5f64.powf(-0.2731)) / (0.1f64.powf(-0.2731) - 59.5f64.powf(-0.2731))
    };
    let hazard = |of: &dyn Fn(&str) -> f64, age: f64, animals: f64, warmth: f64| {
        let crowding = 0.2344f64.exp() * 0.0686 * animals / 1000.0;
        let on_young = of("gamma_1") + crowding + of("beta_temperature") * warmth;
        (3.227 - 10.0 + 0.0489 + early(age) * on_young + 4.8303 * (age / 59.5).powf(1.1657)).exp()
    };
    for row in along("calf_survival", "temperature") {
        // The series is 4 and 6 by turns, over 18 years.
        let warmth = (number(row, "x") - 5.0) / (18.0f64 / 17.0).sqrt();
        assert_band(row, &draws, |of| (-hazard(of, 0.1, number(row, "abundance"), warmth)).exp());
    }
    for row in along("male_survival", "age") {
        let age = number(row, "x");
        let male = if age > 8.0 { 0.0643f64.exp() } else { 1.0 };
        assert_band(row, &draws, |of| {
            (-male * hazard(of, age, number(row, "abundance"), 0.0)).exp()
        });
    }
    for row in along("calf_survival", "abundance").into_iter().filter(|row| row["group"] == "now") {
        assert_band(row, &draws, |of| (-hazard(of, 0.1, number(row, "x"), 0.0)).exp());
    }

    assert_replayed(&desk, &["n", "calf_survival", "adult_survival", "conception"]);
    let series = desk.csv("out/series.csv");
    let of_year = |quantity, year| find(&series, &[("quantity", quantity), ("year", year)]);
    assert_band(of_year("eps_a", "2010"), &draws, |of| 0.3 * of("z_a[2010]"));
    assert_band(of_year("newborn_survival", "2010"), &draws, |of| {
        of("calf_survival[2010]").powf(0.25)
    });
    assert_eq!(number(of_year("young_share", "2010"), "observed"), 0.15);
    assert_eq!(select(&series, &[("quantity", "catch")]).len(), 2);
    let carcasses = desk.csv("out/carcass-ages.csv");
    let first = select(&carcasses, &[("first_year", "2001")]);
    assert_within(first.iter().map(|row| number(row, "mean")).sum(), 1.0, CLOSE);
    assert_eq!(number(first[0], "share"), 0.75);
    assert_shown(
        &desk,
        "survival year-effects shares history carcass-ages density rates-by-age age-weights rates-by-covariate",
    );
}

/// A stock that starts at its stable stages must show the shares that `rates` gives for them.
#[test]
fn a_whales_first_year_has_its_stable_shares() {
    let desk = whale();
    let known = "fitted.toml --set priors.gamma_1=6 --set priors.beta_temperature=0 --set priors.n_start=13287";
    desk.run_with(&format!("fit {known} {SHORT}"), &[], &[]);
    let rates = desk.table(&format!("rates {known} --at chi=0"), &[]);
    let stable = |quantity| lookup(&rates, ("quantity", quantity), "value");
    let series = desk.csv("out/series.csv");
    let first =
        |quantity| number(find(&series, &[("quantity", quantity), ("year", "2000")]), "mean");
    assert_within(first("pregnant_share"), stable("pregnant_share_of_adult_females"), CLOSE);
    assert_within(first("with_calf_share"), stable("with_calf_share_of_adult_females"), CLOSE);
    let carcasses = desk.csv("out/carcass-ages.csv");
    let calves = select(&carcasses, &[("first_year", "2001"), ("age_from", "0")]);
    let share = calves.iter().map(|row| number(row, "mean")).sum();
    assert_within(share, stable("calf_share_of_carcasses"), CLOSE);
}
