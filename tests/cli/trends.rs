//! Trends, and the published harbour seal assessment.

use crate::common::{
    Desk, EXACT, assert_says, assert_within, find, lookup, number, parse, warnings,
};

#[test]
fn the_example_gives_the_published_totals_and_pbr() {
    let desk = Desk::with_example("bc-harbour-seal");
    let surveys = desk.table("run project.toml", &[]);
    for (year, published) in [("2008", 112_422.0), ("2019", 84_497.0)] {
        assert_eq!(
            number(find(&surveys, &[("year", year), ("region", "total")]), "n_corrected"),
            published
        );
    }
    assert_eq!(find(&desk.csv("out/checks.csv"), &[("check", "verdict")])["value"], "converged");
    let fit = desk.csv("out/fit.csv");
    assert_eq!(fit.iter().filter(|row| row["parameter"].starts_with("k[")).count(), 7);
    let advice = desk.csv("out/pbr.csv");
    // The paper's figures come from unrounded abundances, and the example's from its table.
    assert_within(number(find(&advice, &[("region", "total")]), "abundance"), 86_015.0, 0.01);
    assert_within(number(find(&advice, &[("region", "total")]), "pbr"), 4895.0, 0.02);
    assert_within(
        advice[..7].iter().map(|row| number(row, "proportional_pbr")).sum(),
        number(&advice[7], "pbr"),
        EXACT,
    );
    assert_eq!(find(&desk.csv("out/trend-peaks.csv"), &[("region", "total")])["year"], "2002");

    let sensitivity = desk.csv("out/sensitivity.csv");
    let georgia = find(&sensitivity, &[("year", "2019"), ("region", "Strait of Georgia")]);
    // Tables carry ten significant digits.
    assert_within(number(georgia, "higher_density"), 35_080.0 + 1.2 * 398.0, 1e-9);
    assert_within(number(georgia, "other_haulout"), 35_478.0 * 0.785 / 0.615, 1e-9);
}

#[test]
fn what_abundance_writes_goes_into_trend_and_back_into_a_project() {
    let desk = Desk::with_example("bc-harbour-seal");
    let before = desk.table("abundance project.toml --out out", &[]);
    assert_eq!(desk.table("trend out/abundance.csv", &[]).len(), 8 * 54);
    desk.edit("project.toml", "\"abundance.csv\"", "\"out/series.csv\"").edit(
        "project.toml",
        "density = 0.2",
        "",
    );
    for (a, b) in before.iter().zip(desk.table("abundance project.toml", &[])) {
        assert_within(number(&b, "pbr"), number(a, "pbr"), EXACT);
    }
}

fn series(abundance: impl Fn(i32) -> f64, years: i32) -> Desk {
    let desk = Desk::new();
    let rows: String =
        (0..years).map(|year| format!("A,{},{}\n", 1980 + year, abundance(year))).collect();
    desk.write("series.csv", format!("region,year,abundance\n{rows}"));
    desk
}

#[test]
fn steady_growth_is_recovered_and_leaves_the_capacity_unidentified() {
    let desk =
        series(|year| 500.0 * 1.05f64.powi(year) * if year % 2 == 0 { 1.02 } else { 0.98 }, 15);
    desk.succeed("trend series.csv --through 2000 --growth 1980:2000 --out out", &[]);
    // The counts swing by 2% about the curve.
    assert_within(number(&desk.csv("out/trend-growth.csv")[0], "yearly_rate"), 0.05, 0.02);
    assert_says(
        &desk.succeed("trend series.csv --model theta-logistic", &[]).stderr,
        "not identified",
    );
}

#[test]
fn a_theta_logistic_is_recovered_with_theta_inside_its_interval() {
    let truth =
        |year| (0..year).fold(200.0, |n: f64, _| n * (0.2 * (1.0 - (n / 5000.0).powi(2))).exp());
    let desk = series(|year| truth(year) * if year % 2 == 0 { 1.01 } else { 0.99 }, 40);
    assert!(
        !desk
            .succeed("trend series.csv --model theta-logistic --out out", &[])
            .stderr
            .contains("warning")
    );
    let fit = desk.csv("out/trend-parameters.csv");
    for (row, value) in fit.iter().zip([200.0, 5000.0, 0.2, 2.0]) {
        // The counts swing by 1% about the curve.
        assert_within(number(row, "estimate"), value, 0.02);
    }
    // So well determined a θ has a profile interval close to its Wald interval.
    assert_within(
        number(&fit[3], "high") - number(&fit[3], "low"),
        2.0 * 1.96 * number(&fit[3], "se"),
        0.1,
    );
}

#[test]
fn bad_trends_are_refused() {
    let desk = series(|year| f64::from(100 + year * year), 4);
    desk.refuses("trend series.csv --k 5", &["series.csv, A", "too few years"]);
    desk.refuses("trend series.csv --model theta-logistic", &["too few years"]);
    desk.refuses("trend series.csv --k B=3", &["`B`, which is not in the data"]);
    desk.refuses("trend series.csv --growth 1970:1982", &["no period from 1970"]);
}

const MAIN: [i32; 10] = [510, 530, 495, 560, 580, 555, 610, 640, 620, 660];

fn main_and(other: &str) -> Desk {
    let rows: String =
        (2010..).zip(MAIN).map(|(year, n)| format!("Main,{year},{n},0.05\n")).collect();
    let desk = Desk::new();
    desk.write("series.csv", format!("region,year,abundance,cv\n{rows}{other}"));
    desk
}

#[test]
fn a_region_that_cannot_be_fitted_is_named_and_the_rest_go_on() {
    let empty: String = (2010..2020).map(|year| format!("Rock,{year},0,0\n")).collect();
    for (rock, latest) in [(&empty[..], 0.0), ("Rock,2015,12,0.1\n", 12.0)] {
        let desk = main_and(rock);
        let output = desk.succeed("trend series.csv --format csv", &[]);
        assert_says(&warnings(&output), "Rock has no trend");
        // As `mgcv` gives it, to its printed digits.
        assert_within(lookup(&parse(&output.stdout), ("year", "2019"), "abundance"), 656.3, 1e-4);

        let survey = "[[survey]]\nyears = [2010, 2019]\neach_year = true\nabundance = 'series.csv'";
        desk.write(
            "p.toml",
            format!("{survey}\n[trend]\n[pbr]\nr_max = 0.12\nrecovery_factor = 1"),
        );
        desk.succeed("run p.toml", &[]);
        let stock = lookup(&desk.csv("out/pbr.csv"), ("region", "total"), "abundance");
        // As above.
        assert_within(stock, 656.3 + latest, 1e-4);
    }
}

#[test]
fn whatever_rests_on_years_outside_a_regions_surveys_says_so() {
    let desk = main_and("Isle,2012,50,0.1\nIsle,2013,61,0.1\nIsle,2015,70,0.1\nIsle,2016,85,0.1\n");
    let output = desk.succeed("trend series.csv --growth 2012:2016,2012:2019 --out out", &[]);
    assert_says(&warnings(&output), "Isle 2017–2019, Isle 2010–2011");
    for (table, region, key, extrapolated) in [
        ("trend", "Isle", ("year", "2016"), "false"),
        ("trend", "Isle", ("year", "2017"), "true"),
        ("trend", "Main", ("year", "2017"), "false"),
        ("trend", "total", ("year", "2011"), "true"),
        ("trend-peaks", "Main", ("year", "2019"), "false"),
        ("trend-peaks", "total", ("year", "2019"), "true"),
        ("trend-growth", "total", ("to", "2016"), "false"),
        ("trend-growth", "total", ("to", "2019"), "true"),
    ] {
        let rows = desk.csv(&format!("out/{table}.csv"));
        assert_eq!(
            find(&rows, &[("region", region), key])["extrapolated"],
            extrapolated,
            "{table} {region}"
        );
    }
}
