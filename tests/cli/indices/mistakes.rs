//! Bad input, and data that are not on one scale.

use super::{QUICK, SCHAEFER, fishery};
use crate::common::{Desk, assert_says, find, warnings};

#[test]
fn a_bad_index_is_refused_and_its_remedy_works() {
    let desk = fishery(SCHAEFER);
    desk.edit("m.toml", "file = 'data.csv'", "file = 'i.csv'");
    let tables: [(&str, &[&str]); 6] = [
        ("year,index,se\n2001,0.002,0.2\n2002,0.001,0.2", &["i.csv", "row 2", "under `cv`"]),
        ("year,index\n2001,5\n2002,4\n2002,300", &["i.csv", "row 4", "more than one index"]),
        ("year,index,cv\n2001,5,0.2\n2002,4,", &["i.csv", "row 3", "no uncertainty"]),
        ("year,index\n1990,5\n2002,4", &["i.csv", "row 2", "outside"]),
        ("year,index,se\n2001,5,1\n2002,-999,1", &["i.csv", "row 3", "above zero"]),
        (
            "year,index\n2001,5\n2002,0\n2003,\n2004,4",
            &["i.csv", "row 3", "above zero", "leave_out"],
        ),
    ];
    for (table, words) in tables {
        desk.write("i.csv", table).refuses("fit m.toml", words);
    }
    desk.succeed("check m.toml --set indices.cpue.leave_out=[2002]", &[]);
}

#[test]
fn priors_that_cannot_stand_are_refused() {
    let n_at = "n_at = { year = 2010, prior = 500 }";
    let cases: [(&str, &[&str]); 10] = [
        ("n_initial = 5\ninitial_depletion = 1", &["`n_initial` and `initial_depletion`"]),
        (&format!("k = 1000\n{n_at}"), &["`k` and `n_at`"]),
        (&format!("n_initial = 1000\n{n_at}"), &["initial_depletion"]),
        ("n_at = 'uniform(1, 5)'", &["[priors]", "`year`"]),
        ("n_at = { year = 1900, prior = 500 }", &["1900", "`years`"]),
        ("n_initial = 'k'", &["initial_depletion = 1"]),
        ("initial_depletion = 80", &["share"]),
        ("q = 0.1", &["q_NAME"]),
        ("q_cpeu = 0.1", &["q_cpeu", "q_cpue"]),
        ("extra_sd_cpue = 0", &["data.csv", "row 2", "fixed_sd"]),
    ];
    for (priors, words) in cases {
        fishery(priors).refuses("fit m.toml", words);
    }
    fishery("extra_sd_cpue = 0").succeed("check m.toml --set indices.cpue.fixed_sd=0.2", &[]);
    fishery("")
        .refuses("fit m.toml --set indices.cpue.fixed_sd=20", &["[indices.cpue]", "fixed_sd"]);
}

#[test]
fn indices_with_nothing_to_set_the_scale_give_no_limit() {
    let desk = fishery(SCHAEFER);
    desk.edit("m.toml", "catches = 'data.csv'", "")
        .refuses("fit m.toml", &["nothing sets the size"]);
    let output = desk.succeed(&format!("fit m.toml {QUICK} --set priors.k=1000 --out out"), &[]);
    assert_says(&warnings(&output), "only the trend");
    assert_eq!(desk.csv("out/advice.csv")[0]["catch_at_risk"], "");
    assert_eq!(find(&desk.csv("out/reference-levels.csv"), &[("level", "msy")])["value"], "");
}

/// The fishery, with these rows as its absolute surveys.
fn surveyed(rows: &str, priors: &str) -> Desk {
    let desk = fishery(&format!("{SCHAEFER}\n{priors}"));
    desk.write("s.csv", format!("year,estimate,cv\n{rows}"));
    desk.edit("m.toml", "[indices.cpue]\nfile = 'data.csv'", "surveys = 's.csv'\nunit = 'tonnes'");
    desk
}

#[test]
fn surveys_that_are_not_of_the_stock_are_refused() {
    surveyed("2005,8,0.2\n2010,5,0.2", "").refuses("fit m.toml", &["ten times", "[indices.NAME]"]);
    let mixed: String =
        (2001..2005).map(|year| format!("{year},900,0.2\n{year},2,0.2\n")).collect();
    surveyed(&mixed, "").refuses("fit m.toml", &["s.csv", "2001", "[indices.NAME]"]);
}

#[test]
fn scales_that_disagree_are_named_before_the_fit() {
    let cases = [
        (surveyed("2005,150,0.2", ""), "over half of the surveyed stock"),
        (surveyed("2005,800000,0.2", ""), "under a thousandth"),
        (surveyed("2005,900,0.1\n2005,100,0.1", ""), "far beyond their errors"),
        (surveyed("2005,800,0.2", "k = 'uniform(0.5, 2)'"), "far from a survey"),
        (fishery("k = 'uniform(5e5, 2e6)'"), "the largest catch"),
        (fishery("n_initial = 'uniform(5e5, 2e6)'"), "`n_initial` lies"),
    ];
    for (desk, words) in cases {
        assert_says(&warnings(&desk.run_with("check m.toml", &[], &[])), words);
    }
    assert_eq!(warnings(&surveyed("2005,800,0.2", "").succeed("check m.toml", &[])), "");
}

#[test]
fn an_estimated_precision_needs_no_cvs() {
    let desk = surveyed("", "survey_precision = 'gamma(2, 0.02)'");
    desk.write("s.csv", "year,estimate\n2001,950\n2005,820\n2012,480");
    desk.succeed(&format!("fit m.toml {QUICK}"), &[]);
    desk.edit("m.toml", "survey_precision", "# ")
        .refuses("fit m.toml", &["s.csv", "no uncertainty"]);
}
