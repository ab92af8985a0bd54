//! A survey project's `[model]`.

use crate::common::{Desk, assert_says, assert_within, find, number};

/// Two regions that never change, counted with one haul-out factor whose CV is 0.1.
fn project(model: &str) -> Desk {
    let desk = Desk::new();
    let rows: String = (2001..=2008)
        .map(|year| format!("North,{year},1000,0.11\nSouth,{year},3000,0.11\n"))
        .collect();
    desk.write("abundance.csv", format!("region,year,abundance,cv\n{rows}"));
    let survey = "[[survey]]\nyears = [2001, 2008]\neach_year = true\nabundance = 'abundance.csv'\nhaulout = { p = 0.8, cv = 0.1 }";
    let priors = "[model.priors]\nr_max = 0\ntheta = 1\nk = 5000\nprocess_sd = 0";
    desk.write("p.toml", format!("{survey}\n[pbr]\nr_max = 0.12\nrecovery_factor = 1\n[regions]\nSouth.recovery_factor = 0.5\n[model]\n{model}\n{priors}"));
    desk
}

#[test]
fn repeated_surveys_do_not_average_away_their_shared_error() {
    for by in ["by = 'region'", "by = 'stock'"] {
        let fit = project(by).table("fit p.toml", &[]);
        let total = find(&fit, &[("parameter", "n[2008]")]);
        // The error of the median is about 0.3%.
        assert_within(number(total, "q50"), 4000.0, 0.02);
        // Averaging the shared error away would give about a third of this.
        assert_within(number(total, "sd"), 400.0, 0.1);
    }
}

#[test]
fn the_report_has_both_limits_under_each_regions_rule() {
    let desk = project("");
    desk.succeed("run p.toml", &[]);
    let advice = desk.csv("out/advice.csv");
    let surveyed = desk.csv("out/pbr.csv");
    let south = find(&advice, &[("region", "South")]);
    assert_eq!(south["survey_pbr"], find(&surveyed, &[("region", "South")])["pbr"]);
    // The error of a 20th percentile of 4,000 draws is about 0.5%.
    assert_within(
        number(south, "pbr"),
        0.5 * 0.12 * 0.5 * 3000.0 * (-0.8416f64 * 0.101).exp(),
        0.02,
    );
    for words in ["PBR from the model", "PBR from surveys"] {
        assert_says(&desk.read("out/report.html"), words);
    }
}

#[test]
fn removals_are_taken_from_their_own_region() {
    let desk = project("catches = { file = 'c.csv', missing_years = 'zero' }");
    let fit = desk
        .write("c.csv", "region,year,catch\nNorth,2008,50\nSouth,2008,0")
        .table("fit p.toml", &[]);
    let n = |name| number(find(&fit, &[("parameter", name)]), "mean");
    // With no growth and no process error, little more than rounding is left.
    assert_within(n("n[North,2007]") - n("n[North,2008]"), 50.0, 1e-3);
    assert_within(n("n[South,2007]"), n("n[South,2008]"), 1e-5);
    desk.write("c.csv", "year,catch\n2008,50").refuses("fit p.toml", &["c.csv", "region"]);
    project("only = ['Nort']").refuses("run p.toml", &["[model]", "North"]);
}
