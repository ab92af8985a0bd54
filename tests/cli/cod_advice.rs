//! The catch-at-age model's reference points, projections and covariates.

use crate::common::{
    Desk, EXACT, Row, assert_says, assert_within, find, lookup, number, parse, reference, shared,
};

const LEVELS: [&str; 5] = ["f_msy", "b_msy", "msy", "limit", "upper"];

/// The table that a command prints, and its messages.
fn told(desk: &Desk, line: &str, paths: &[&str]) -> (Vec<Row>, String) {
    let output = desk.succeed(&format!("{line} --out out --format csv"), paths);
    (parse(&output.stdout), output.stderr)
}

fn level(desk: &Desk, name: &str) -> Row {
    find(&desk.csv("out/reference-levels.csv"), &[("level", name)]).clone()
}

#[track_caller]
fn assert_levels_are_inside_their_intervals(desk: &Desk) {
    for row in LEVELS.map(|name| level(desk, name)) {
        assert!(number(&row, "q2.5") < number(&row, "value"), "{row:?}");
        assert!(number(&row, "value") < number(&row, "q97.5"), "{row:?}");
    }
}

#[track_caller]
fn assert_withheld(desk: &Desk, projections: &[Row], messages: &str) {
    for name in &LEVELS[1..] {
        assert_eq!(level(desk, name)["value"], "");
    }
    for row in projections {
        assert_eq!(row["p_above_limit"], "");
        assert_eq!(row["p_above_upper"], "");
    }
    assert_says(messages, "are withheld");
    assert!(!desk.read("out/report.html").contains("Share of the limit"));
}

/// With limits at the ends of the fitted interval, and at the estimate, the chances are known.
fn assert_draws_centre_on_the_fit(desk: &Desk, model: &str, paths: &[&str]) {
    let fit = desk.csv("out/fit.csv");
    let [ssb, se] =
        ["estimate", "se"].map(|column| lookup(&fit, ("parameter", "ssb[2020]"), column));
    // The median is exact but for rounding; one SE out has the error of the draws, and some skew.
    for (z, chance, allowed) in [(0.0, 50.0, 0.5), (1.0, 15.9, 3.0)] {
        let limit = ssb * (z * se / ssb).exp();
        told(desk, &format!("project {model} --set reference.limit_biomass={limit}"), paths);
        let report = desk.read("out/report.html");
        let after = report.split_once("Chance of being above the limit").unwrap().1;
        let figure = after.split_once('%').unwrap().0.rsplit_once('>').unwrap().1;
        assert!((figure.parse::<f64>().unwrap() - chance).abs() < allowed, "{figure}");
    }
}

#[test]
fn levels_hold_their_estimates_and_draws_centre_on_the_fit() {
    let desk = Desk::with_example("cod");
    told(&desk, "project model.toml", &[]);
    assert_levels_are_inside_their_intervals(&desk);
    for column in ["value", "q2.5", "q97.5"] {
        let b_msy = number(&level(&desk, "b_msy"), column);
        assert_within(number(&level(&desk, "limit"), column), 0.4 * b_msy, EXACT);
    }
    assert_draws_centre_on_the_fit(&desk, "model.toml", &[]);
}

#[test]
fn every_catch_is_seen_and_one_that_cannot_be_taken_is_reported() {
    let desk = Desk::with_example("cod");
    let project = |years: u16, catches: &str| {
        told(
            &desk,
            &format!(
                "project model.toml --set projection.years={years} --set projection.catches=[{catches}]"
            ),
            &[],
        )
    };
    // A tonne caught is about a tonne of spawners less: growth makes up for the deaths it replaces.
    for years in [1, 2] {
        let (rows, messages) = project(years, "0,1000");
        let lost = number(&rows[0], "final_mean") - number(&rows[1], "final_mean");
        // Growth and deaths do not cancel exactly. A catch left out would be 50% or more.
        assert_within(lost, 1000.0 * f64::from(years), 0.2);
        assert_eq!(number(&rows[1], "p_catch_not_taken"), 0.0);
        assert_eq!(number(&rows[1], "mean_catch_taken"), 1000.0);
        assert!(!messages.contains("cannot be taken"), "{messages}");
    }
    // This is there once, but not twice, and the year after the last must not count.
    assert!(number(&project(1, "40000").0[0], "p_catch_not_taken") < 0.05);
    let (rows, messages) = project(2, "1e7,40000");
    assert_eq!(number(&rows[0], "p_catch_not_taken"), 1.0);
    // There is little more than one such catch in the sea.
    assert!(number(&rows[0], "mean_catch_taken") < 50_000.0);
    assert!(number(&rows[1], "p_catch_not_taken") > 0.5);
    assert_says(&messages, "warning: a catch of 40000 cannot be taken");
    // The example's recruitment is nearly flat, which must not make a collapse look safe.
    assert!(number(&rows[0], "p_above_limit") < 0.15, "{rows:?}");
}

#[test]
fn a_limit_beyond_the_data_is_withheld_and_may_be_given() {
    let desk = Desk::with_example("cod");
    let line = "project model.toml --set fixed.log_beta=-30";
    let (rows, messages) = told(&desk, line, &[]);
    assert_withheld(&desk, &rows, &messages);
    assert_says(&messages, "leave out any error in what is [fixed]: log_beta");

    let median = &rows[0]["final_q50"];
    let (rows, messages) =
        told(&desk, &format!("{line} --set reference.limit_biomass={median}"), &[]);
    assert_eq!(number(&rows[0], "p_above_limit"), 0.5);
    assert_eq!(rows[0]["p_above_upper"], "");
    assert!(!messages.contains("check its unit"), "{messages}");
    let (_, messages) = told(&desk, &format!("{line} --set reference.limit_biomass=20"), &[]);
    assert_says(&messages, "check its unit");
    for keys in ["limit_biomass=0", "limit_biomass=9 --set reference.upper_biomass=8"] {
        desk.refuses(&format!("{line} --set reference.{keys}"), &["`limit_biomass`", "above 0"]);
    }
}

#[test]
fn a_stock_that_cannot_replace_itself_has_no_limit_to_be_above() {
    let desk = Desk::with_example("cod");
    let line = "project model.toml --set fixed.log_alpha=-3 --set fixed.log_beta=-12 --lang fr";
    let (rows, messages) = told(&desk, line, &[]);
    assert_withheld(&desk, &rows, &messages);
    assert_eq!(level(&desk, "f_msy")["value"], "");
    assert_says(&desk.read("out/report.html"), "le stock ne peut pas se renouveler");
}

#[test]
fn a_flat_recruitment_curve_gives_no_limit() {
    let desk = Desk::with_example("cod");
    let (rows, messages) = told(&desk, "project model.toml --set fixed.log_beta=3", &[]);
    assert_withheld(&desk, &rows, &messages);
    assert_says(&messages, "the recruitment curve is flat");
}

#[test]
fn units_do_not_change_a_centred_covariate() {
    let desk = Desk::with_example("cod");
    let fit = |keys: &str| desk.table(&format!("fit model.toml {keys}"), &[]);
    let plain = fit("");
    let in_grams = fit("--set series.prey.multiplier=1000");
    for name in ["beta_prey", "log_m", "ssb[2020]", "aic"] {
        let of = |fit: &[Row]| lookup(fit, ("parameter", name), "estimate");
        // The two searches stop at slightly different places.
        assert_within(of(&in_grams), of(&plain), 1e-5);
    }
}

#[test]
fn an_uncentred_covariate_gets_a_warning_only_where_units_matter() {
    let desk = Desk::with_example("cod");
    let cases = [
        ("centre = true\ngroups = [2]", false),
        ("centre = false\ngroups = [2]", true),
        ("centre = false\ngroups = [0]", false),
        ("centre = false\ngroups = [0, 4]", true),
        ("centre = false\ngroups = [0]\nthrough_age = 5", true),
        ("centre = false\ngroups = [0]\nfrom = 2000", true),
        ("centre = false\ngroups = [0]\nfrom = 2000\n[mortality]\nshifts = [2000]", false),
        ("centre = false\ngroups = [0]\n[fixed]\nlog_m = -1.6", true),
    ];
    for (keys, matters) in cases {
        desk.write("other.toml", format!("extends = 'model.toml'\n[covariates.prey]\n{keys}"));
        let messages = desk.succeed("check other.toml", &[]).stderr;
        assert_eq!(messages.contains("[covariates.prey] is not centred"), matters, "{keys}");
    }
}

#[test]
fn a_sum_of_rows_keeps_the_error_of_each() {
    let desk = Desk::with_example("cod");
    let prey = desk.csv("simulated-prey.csv");
    let nll = |parts: &[(f64, f64)]| {
        let rows = prey.iter().flat_map(|row| {
            parts.iter().map(|(share, log_sd)| {
                let cv = (log_sd * log_sd).exp_m1().sqrt();
                format!("{},{},{cv}\n", row["year"], share * number(row, "value"))
            })
        });
        desk.write("simulated-prey.csv", format!("year,value,cv\n{}", rows.collect::<String>()));
        lookup(
            &desk.table("fit model.toml --set series.prey.sum_rows=true", &[]),
            ("parameter", "nll"),
            "estimate",
        )
    };
    // The two searches stop at slightly different places, where the likelihood is flat.
    assert_within(nll(&[(0.25, 0.03), (0.75, 0.19)]), nll(&[(1.0, 0.15)]), 1e-7);
}

#[test]
fn an_error_that_a_series_cannot_carry_gets_a_warning() {
    let desk = Desk::with_example("cod");
    desk.succeed("fit model.toml --out out", &[]);
    desk.write(
        "other.toml",
        "extends = 'model.toml'\n[series.stock]\nfit = 'out/model.fit.json'\nquantity = 'ssb'\nlog_sd = 0.1",
    );
    desk.write(
        "simulated-prey.csv",
        "year,value,cv,cv_shared[echo]\n2000,1,0.3,0.2\n2001,2,0.3,0.2\n",
    );
    let messages = desk.succeed("check other.toml", &[]).stderr;
    assert_says(&messages, "warning: [series.stock] takes only the estimates");
    assert_says(&messages, "its `cv_shared` columns");
}

#[test]
#[ignore = "needs ../shared"]
fn northern_cod_levels_hold_their_estimates() {
    let desk = Desk::new();
    let paths = [&reference("cod-m20.toml")[..], &shared("")];
    told(&desk, "fit {} --data-dir {}", &paths);
    assert_levels_are_inside_their_intervals(&desk);
    assert_draws_centre_on_the_fit(&desk, "{} --data-dir {}", &paths);
}

#[test]
#[ignore = "needs ../shared"]
fn northern_cod_has_no_limit_at_the_mortality_of_its_collapse() {
    let desk = Desk::new();
    let line = "project {} --data-dir {} --set reference.years=[1990,1994]";
    let (rows, messages) = told(&desk, line, &[&reference("cod-m11.toml"), &shared("")]);
    assert_withheld(&desk, &rows, &messages);
    assert_says(&messages, "cannot replace itself");
}

#[test]
#[ignore = "needs ../shared"]
fn units_do_not_decide_whether_seals_matter() {
    let desk = Desk::new();
    let fit = |multiplier: f64| {
        let keys = format!(
            "--set covariates.seal.centre=true --set series.cod_abundance.multiplier={multiplier}"
        );
        desk.on_reference(&format!("fit {{}} {keys}"), "cod-m20.toml")
    };
    let [small, large] = [12.048556, 12_048.556].map(fit);
    for name in ["beta_seal_ages_2_3", "beta_seal_ages_4_8", "aic"] {
        let of = |fit: &[Row]| lookup(fit, ("parameter", name), "estimate");
        // The two searches stop at slightly different places.
        assert_within(of(&large), of(&small), 1e-4);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn north_sea_cod_has_no_known_limit_and_cannot_give_any_catch() {
    let desk = Desk::new();
    let model = shared("cases/stocks/limit-from-unknown-recruit-curve/model.toml");
    for keys in ["", "--set fixed.log_beta=-30"] {
        let line = format!("project {{}} --set projection.catches=[20000,1000000,10000000] {keys}");
        let (rows, messages) = told(&desk, &line, &[&model]);
        assert_withheld(&desk, &rows, &messages);
        // One catch is far below the stock and the others far above it, so each is all but certain.
        assert!(number(&rows[0], "p_catch_not_taken") < 0.01);
        for row in &rows[1..] {
            assert!(number(row, "p_catch_not_taken") > 0.99);
            assert!(number(row, "mean_catch_taken") < 500_000.0);
        }
        assert_says(&messages, "a catch of 1000000 cannot be taken");
        assert!(!messages.contains("hardly fished"), "{messages}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn spawners_that_nothing_observes_get_a_warning() {
    let model = shared("cases/stocks/unseen-plus-group-inflates-ssb/model.toml");
    let messages = Desk::new().succeed("fit {}", &[&model]).stderr;
    assert_says(&messages, "is of age 6 or more, which no survey by age sees");
}

#[test]
#[ignore = "needs ../shared"]
fn a_future_like_the_collapse_is_a_collapse() {
    let desk = Desk::new();
    let paths = [&reference("cod-m11.toml")[..], &shared("")];
    let p_decline = |like: &str| {
        let line = format!("project {{}} --data-dir {{}} --set projection.like={like}");
        number(&told(&desk, &line, &paths).0[0], "p_decline")
    };
    // Loose bounds, which need only tell the two futures apart.
    assert!(p_decline("[1992,1994]") > 0.95);
    assert!(p_decline("[2004,2007]") < 0.2);
}
