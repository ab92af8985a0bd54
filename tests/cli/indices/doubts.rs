//! Inputs that can be fitted, but would give wrong advice if nothing were said.

use super::{QUICK, SCHAEFER, fishery};
use crate::common::{Desk, assert_says, warnings};

fn doubts(desk: &Desk, flags: &str) -> String {
    warnings(&desk.succeed(&format!("check m.toml {flags}"), &[]))
}

#[test]
fn a_known_catchability_in_the_wrong_unit_is_caught() {
    let desk = fishery(SCHAEFER);
    assert_eq!(doubts(&desk, "--set priors.q_cpue=0.01"), "");
    assert_says(&doubts(&desk, "--set priors.q_cpue=0.00001"), "under a thousandth");
    assert_says(&doubts(&desk, "--set priors.q_cpue=0.1"), "over half");
    assert_says(&doubts(&desk, "--set priors.q_cpue=0.001 --set priors.k=1000"), "both priors");
    desk.refuses("fit m.toml --set priors.q_cpue=10", &["ten times", "q_cpue"]);
    desk.write("s.csv", "year,estimate,cv\n2005,800,0.2");
    let flags = "--set surveys=s.csv --set priors.q_cpue=0.0001";
    assert_says(&doubts(&desk, flags), "while the surveys");
}

#[test]
fn a_last_catch_that_is_filled_with_zero_is_named() {
    let desk = fishery(SCHAEFER);
    desk.edit(
        "m.toml",
        "catches = 'data.csv'",
        "catches = { file = 'data.csv', missing_years = 'zero' }",
    );
    assert_eq!(doubts(&desk, ""), "");
    assert_says(&doubts(desk.edit("data.csv", "2019,60,", "2019,,"), ""), "2019 is missing");
    assert_eq!(doubts(desk.edit("data.csv", "2018,60,", "2018,0,"), ""), "");
}

#[test]
fn only_an_index_that_reaches_back_to_a_survey_keeps_it_fresh() {
    let keys = "model = 'surplus-production'\nyears = [1990, 2020]\nsurveys = 's.csv'
indices.a = 'i.csv'\n[priors]\nr_max = 0.04\ntheta = 1\nprocess_sd = 0\nk = 9000\nn_initial = 'lognormal(8.5, 1)'";
    let desk = Desk::new();
    desk.write("m.toml", keys).write("s.csv", "year,estimate,cv\n1990,5000,0.2");
    for (first, is_stale) in [(2019, true), (1995, false)] {
        desk.write("i.csv", format!("year,index,cv\n{first},3,0.2\n2020,3.1,0.2"));
        let said = warnings(&desk.succeed(&format!("project m.toml {QUICK}"), &[]));
        assert_eq!(said.contains("1990"), is_stale, "{said}");
    }
}

#[test]
fn the_year_after_the_last_catch_takes_no_observation() {
    fishery(SCHAEFER).refuses("fit m.toml --set years=[2000,2018]", &["2019", "2000 to 2018"]);
}

#[test]
fn a_size_that_rests_on_its_prior_or_cannot_give_the_catch_is_named() {
    let desk = fishery(&format!("{SCHAEFER}\nn_at = {{ year = 2010, prior = 'uniform(5, 20)' }}"));
    assert_says(&doubts(&desk, ""), "too little to give the catch of 2010");
    assert_says(&doubts(&desk, "--set catches=false"), "`n_at` alone");
    assert_says(&doubts(&fishery("n_initial = 'uniform(5, 20)'"), ""), "the catch of 2000");
}

#[test]
fn the_prior_of_an_index_that_was_taken_out_is_passed_over() {
    assert_says(&doubts(&fishery(SCHAEFER), "--set priors.q_trawl=0.4"), "name no index");
}

#[test]
fn an_index_of_one_region_does_not_pass_for_another() {
    let keys = "[[survey]]\nyears = [2005, 2005]\nabundance = 'a.csv'
[pbr]\nr_max = 0.12\nrecovery_factor = 1
[model]\nindices.counts = { file = 'i.csv', region = 'West' }\npriors.q_counts = 0.01";
    let desk = Desk::new();
    desk.write("a.csv", "region,year,abundance,cv\nEast,2005,1000,0.1\nWest,2005,3000,0.1");
    desk.write("i.csv", "region,year,index,cv\nWest,2004,30,0.1\nWest,2005,31,0.1");
    desk.write("m.toml", keys);
    assert!(!doubts(&desk, "").contains("West alone"));
    let east = desk.succeed("check m.toml --set model.only=['East']", &[]);
    assert_says(&east.stderr, "leaves out its region");
    assert_says(&doubts(&desk, "--set model.by=stock"), "West alone");
    desk.edit("m.toml", ", region = 'West'", "");
    assert_says(&doubts(&desk, "--set model.by=stock"), "West alone");
}

#[test]
fn a_stock_that_overshoots_its_capacity_is_fitted() {
    let desk = fishery(
        "k = 'lognormal(7.3, 0.3)'\nr_max = 'uniform(0.3, 0.7)'\ntheta = 2.39
initial_depletion = 'uniform(0.5, 1.1)'\nprocess_sd = 0.15",
    );
    desk.write("i.csv", "year,index,cv\n2000,2,0.3\n2003,1.6,0.3\n2006,1.1,0.3\n2009,1.5,0.3");
    desk.succeed(
        &format!("fit m.toml {QUICK} --set indices.cpue.file=i.csv --set years=[2000,2009]"),
        &[],
    );
}

#[test]
fn a_failed_fit_through_a_bottleneck_points_to_a_recent_abundance() {
    let desk = fishery(
        "theta = 1\nprocess_sd = 0\nn_initial = 'uniform(500, 3000)'\nk = 'uniform(500, 3000)'",
    );
    desk.write("s.csv", "year,estimate,cv\n2015,450,0.1");
    let line = "fit m.toml --set surveys=s.csv --chains 2 --warmup 50 --draws 20";
    assert_says(&desk.run_with(line, &[], &[]).stderr, "`initial_depletion = 1`");
}

#[test]
fn a_table_of_mixed_surveys_is_one_problem() {
    let rows: String = (2001..2010).map(|year| format!("{year},900,0.2\n{year},2,0.2\n")).collect();
    let desk = fishery(SCHAEFER);
    desk.write("s.csv", format!("year,estimate,cv\n{rows}"));
    let output = desk.run_with("check m.toml --set surveys=s.csv", &[], &[]);
    assert_eq!(output.stdout.matches("not all estimates").count(), 1);
}
