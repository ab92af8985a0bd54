//! The keys for other kinds of catch-at-age data, on a simulated stock.

use super::truth::{FIRST_YEAR, LAST_YEAR, simulate};
use super::{estimate, holds};
use crate::common::{Desk, Row, assert_says, assert_within, find, number, warnings};

fn simulated() -> Desk {
    let desk = Desk::new();
    simulate(&desk, 1);
    desk
}

#[test]
fn a_stock_like_sams_is_recovered_and_its_assumptions_are_warnings() {
    let desk = Desk::new();
    let stocks = simulate(&desk, 1);
    let output = desk.succeed("project model.toml --out out --set projection.catches=[1e5]", &[]);
    let fit = desk.csv("out/fit.csv");
    let years = (FIRST_YEAR..).zip(&stocks);
    let held =
        years.filter(|(year, stock)| holds(estimate(&fit, &format!("ssb[{year}]")), stock.ssb()));
    assert!(held.count() >= 34);
    for words in ["no catch for 2020", "given as data", "has no MSY", "keeps recruits up"] {
        assert_says(&warnings(&output), words);
    }
    let levels = desk.csv("out/reference-levels.csv");
    assert_eq!(find(&levels, &[("level", "msy")])["value"].as_str(), "");
    let at_age = desk.csv("out/at-age.csv");
    let f = |age| number(find(&at_age, &[("year", "2000"), ("age", age)]), "f");
    assert_eq!(f("4"), f("5"));
    // The table prints four figures or more.
    assert_within(estimate(&fit, "f_bar[2000]")[0], (f("2") + f("3") + f("4")) / 3.0, 1e-3);
}

#[test]
fn every_form_of_recruitment_and_fishing_fits_and_projects() {
    let desk = simulated();
    let ssb = |keys: &str| {
        let line = format!("project model.toml --out out --set reference.limit_biomass=1e4 {keys}");
        let projection = desk.table(&line, &[]);
        assert!((0.9..=1.0).contains(&number(&projection[0], "p_above_limit")));
        estimate(&desk.csv("out/fit.csv"), &format!("ssb[{LAST_YEAR}]"))
    };
    let [usual, _] = ssb("");
    for keys in [
        "--set recruitment.form=ricker --set fishing.form=separable",
        "--set recruitment.form=random-walk --set fishing.form=autoregressive",
    ] {
        let other = ssb(keys);
        assert_ne!(other[0], usual);
        assert!(holds(other, usual), "{keys}");
    }
}

/// With no fishing before it, spawning later only takes a known share of each age.
#[test]
fn spawners_are_counted_after_the_deaths_that_come_first() {
    let desk = simulated();
    desk.edit(
        "model.toml",
        "spawning_time = 0.4",
        "before_spawning = { fishing = 0.1, natural = 0.5 }",
    );
    let fit = desk.table("fit model.toml --out out", &[]);
    let at_age = desk.csv("out/at-age.csv");
    let spawners = |(row, kg): (&Row, f64)| {
        number(row, "numbers") * kg * (-0.1 * number(row, "f") - 0.5 * number(row, "m")).exp()
    };
    let of_year = at_age.iter().filter(|row| row["year"] == "2010");
    let by_hand: f64 = of_year.zip([0.0, 0.27, 1.44, 3.0, 4.5]).map(spawners).sum();
    assert_within(estimate(&fit, "ssb[2010]")[0], by_hand, 1e-3);
}

#[test]
fn a_plus_group_weighs_what_its_ages_do() {
    let desk = simulated();
    let line = "fit model.toml --out out --set ages=[1,4] --set fishing.tied=[]";
    let fit = desk.table(line, &[]);
    let catches = desk.csv("catch.csv");
    let at_age = desk.csv("out/at-age.csv");
    let of =
        |rows: &[Row], age, column| number(find(rows, &[("year", "2010"), ("age", age)]), column);
    let [four, five] = ["4", "5"].map(|age| of(&catches, age, "catch"));
    let weights = [0.3, 0.9, 1.8, (3.0 * four + 4.5 * five) / (four + five)];
    let numbers =
        at_age.iter().filter(|row| row["year"] == "2010").map(|row| number(row, "numbers"));
    let by_hand: f64 = numbers.zip(weights).map(|(fish, kg)| fish * kg).sum();
    assert_within(estimate(&fit, "biomass[2010]")[0], by_hand, 1e-3);
}

#[test]
fn a_surveys_plus_group_may_be_a_key_and_its_table_has_two_names() {
    let desk = simulated();
    let written = desk.table("fit model.toml", &[]);
    desk.edit("spring.csv", "3+", "3").edit("spring.csv", "index", "per tow");
    let keys = "table = \"spring.csv\"\nplus_group = true\ncolumns = { index = \"per tow\" }";
    desk.edit("model.toml", "file = \"spring.csv\"", keys);
    assert_eq!(desk.table("fit model.toml", &[]), written);
}

/// The same table, with the values of some rows changed.
fn with_values(desk: &Desk, file: &str, value: impl Fn(&str) -> Option<&'static str>) {
    let line = |line: &str| match (line.rsplit_once(','), value(line)) {
        (Some((keys, _)), Some(value)) => format!("{keys},{value}\n"),
        _ => format!("{line}\n"),
    };
    desk.write(file, desk.read(file).lines().map(line).collect::<String>());
}

#[test]
fn a_year_of_zeros_is_closed_and_a_late_multiplier_is_named_beside_the_advice() {
    let desk = simulated();
    with_values(&desk, "catch.csv", |line| line.starts_with("2019,").then_some("0"));
    let line = "project model.toml --out out --set catch_at_age.multiplier_years=[2017,2018]";
    let said = warnings(&desk.succeed(line, &[]));
    assert_says(&said, "the catches of 2019 are all zero");
    assert_says(&said, "projected catches are true removals");
    let fit = desk.csv("out/fit.csv");
    assert!(estimate(&fit, "catch[2019]")[0] < 1e-3);
    assert!(estimate(&fit, "f_bar[2020]")[0] > 0.05);
}

#[test]
fn catches_that_lack_their_oldest_age_are_not_passed_over() {
    let desk = simulated();
    with_values(&desk, "catch.csv", |line| line.starts_with("2010,5,").then_some(""));
    let pooled = desk.succeed("check model.toml --set ages=[1,4] --set fishing.tied=[]", &[]);
    assert_says(&warnings(&pooled), "age 4+ lacks some of its usual ages in 2010");
    with_values(&desk, "catch.csv", |line| line.contains(",5,").then_some(""));
    desk.refuses("fit model.toml", &["the catches end at age 4", "end `ages` at 4"]);
}

#[test]
fn a_retrospective_run_may_end_before_a_survey_began() {
    let desk = simulated();
    let late = "year,index,cv\n2020,300,0.3\n";
    desk.write("echo.csv", late);
    let output = desk.succeed("fit model.toml --retrospective 1", &[]);
    assert_says(&output.stderr, "Mohn's rho: f_bar");
}

#[test]
fn keys_and_tables_that_cannot_be_fitted_name_their_cause() {
    let desk = simulated();
    for (key, words) in [
        ("catch_at_age.errors=ratios", "no catch to multiply"),
        ("catch_at_age.errors=multinomial", "`totals` go together"),
        ("catch_at_age.multiplier_years=[1981,2019]", "nothing sets the size"),
        ("catch_at_age.multiplier_years=[2019,2020]", "2020 is in `multiplier_years`"),
        ("catch_at_age.multiplier_years=[[1990,1995],[1995,1996]]", "overlap"),
        ("catch_at_age=false", "has no weight for age 1 in 2020"),
        ("fishing.tied=[[4,6]]", "`tied` must be"),
        ("fishing.mean_ages=[2,3,4]", "the first and the last"),
        ("fishing.groups=[1,3]", "no means"),
        ("spawning_time=4", "part of the year"),
        ("numbers.sd_groups=[3]", "start at age 2"),
        ("surveys.spring.extra_sd=true", "is for the totals"),
        ("recruitment.form=hockey", "beverton-holt"),
    ] {
        desk.refuses(&format!("fit model.toml --set {key}"), &[words]);
    }
    desk.edit("echo.csv", "\n1990,", "\n1990,0\n1890,");
    desk.refuses("fit model.toml", &["echo.csv", "row 11", "above 0"]);
    desk.edit("mortality.csv", "\n1995,", "\n1895,");
    desk.refuses("fit model.toml", &["mortality.csv", "has no mortality for age 1 in 1995"]);
}
