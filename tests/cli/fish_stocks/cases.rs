//! North Sea cod as a user first set it up, in the ways that once went wrong.

use super::estimate;
use crate::common::{Desk, assert_says, assert_within, number, shared};

fn case(name: &str) -> String {
    shared(&format!("cases/stocks/{name}/model.toml"))
}

#[test]
#[ignore = "needs the reference folder"]
fn catches_with_no_landings_are_told_how_to_set_the_scale() {
    let desk = Desk::new();
    let model = case("catch-at-age-without-landings");
    let output = desk.run_with("check {}", &[&model], &[]);
    assert_eq!(output.status, Some(1));
    assert_says(&output.stdout, "nothing sets the size of the stock");
    desk.succeed(
        "fit {} --set catch_at_age.errors=lognormal --set recruitment.form=mean",
        &[&model],
    );
}

#[test]
#[ignore = "needs the reference folder"]
fn recruits_with_no_ceiling_are_told_of_the_other_forms() {
    let desk = Desk::new();
    let model = case("no-mean-recruitment");
    let line = "fit {} --set fixed.log_m=-1.609";
    assert_says(&desk.run_with(line, &[&model], &[]).stderr, "set `form = \"mean\"`");
    desk.succeed(&format!("{line} --set recruitment.form=mean"), &[&model]);
}

#[test]
#[ignore = "needs the reference folder"]
fn a_survey_has_the_ages_of_its_table_and_may_end_in_a_plus_group() {
    let desk = Desk::new();
    let fit = desk.table("fit {}", &[&case("survey-with-fewer-ages-fails")]);
    let nll = fit.iter().find(|row| row["parameter"] == "nll").unwrap();
    assert_within(number(nll, "estimate"), 263.11, 2e-5);
    desk.succeed("check {}", &[&case("survey-plus-group-refused")]);
}

#[test]
#[ignore = "needs the reference folder"]
fn a_plus_group_takes_the_weights_of_its_older_ages() {
    let desk = Desk::new();
    let model = case("plus-group-takes-youngest-weight");
    let ssb =
        |keys: &str| estimate(&desk.table(&format!("fit {{}} {keys}"), &[&model]), "ssb[2014]")[0];
    assert!(ssb("--set weights=sw-old-x10.csv") > 2.0 * ssb(""));
}

/// The user's own set-up, with mortality as data, is far from SAM until the old ages are tied.
#[test]
#[ignore = "needs the reference folder"]
fn fish_that_hide_in_the_plus_group_are_a_warning_whose_remedy_works() {
    let desk = Desk::new();
    let model = shared("cases/stocks/unseen-plus-group-inflates-ssb/plain.toml");
    let line = "fit {} --set mortality.table=nm.csv --set recruitment.form=mean";
    assert_says(&desk.succeed(line, &[&model]).stderr, "no survey by age sees");
    let tied = desk.table(&format!("{line} --set fishing.tied=[[5,6]]"), &[&model]);
    // SAM's, from a model that also has process error and scales some catches.
    assert_within(estimate(&tied, "ssb[2014]")[0], 123_422.0, 0.3);
}
