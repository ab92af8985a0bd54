//! Rows that no region uses.

use super::{assert_lacks, doubts};
use crate::common::{Desk, assert_says, shared, warnings};

const PRIORS: &str = "k = 9000\nr_max = 0.04\ntheta = 1\nprocess_sd = 0\nstruck_and_lost = 0";

fn project(more_catches: &str) -> Desk {
    let desk = Desk::new();
    let surveys =
        "North,2000,5000,0.1\nNorth,2002,5000,0.1\nSouth,2000,4000,0.1\nSouth,2002,4000,0.1";
    desk.write("a.csv", format!("region,year,abundance,cv\n{surveys}\n"));
    let catches = "North,2001,10\nNorth,2002,10\nSouth,2001,20\nsouth,2002,20";
    desk.write("c.csv", format!("region,year,catch\n{catches}\n{more_catches}"));
    let survey = "[[survey]]\nyears = [2000, 2002]\nabundance = 'a.csv'\neach_year = true";
    let model = format!("[model.catches]\nfile = 'c.csv'\n[model.priors]\n{PRIORS}");
    desk.write("p.toml", format!("{survey}\n{model}\n[pbr]\nr_max = 0.04\nrecovery_factor = 1\n"));
    desk
}

#[test]
fn a_project_names_catches_of_no_region() {
    let told = doubts(&project("Inlet,2001,30\nInlet,2002,5\n,2002,7\n"), "p.toml");
    assert_says(&told, "`Inlet` is no region of the project");
    assert_says(&told, "a catch of 35 in 2 rows: 6, 7");
    assert_says(&told, "has no region was not used (a catch of 7 in 1 row: 8)");
}

#[test]
fn regions_that_are_left_out_on_purpose_pass() {
    let desk = project("");
    assert_lacks(&doubts(&desk, "p.toml"), "c.csv");
    let line = "p.toml --set model.only=['North'] --set model.catches.region=North";
    assert_lacks(&doubts(&desk, line), "c.csv");
}

#[test]
fn one_region_is_not_given_anothers_catches_in_silence() {
    let desk = project("");
    desk.write("c.csv", "region,year,catch\nSouth,2001,20\nSouth,2002,20\n");
    let told = doubts(&desk, "p.toml --set model.only=['North']");
    assert_says(&told, "the catches of `South` were taken from `North`");
}

#[test]
fn a_projects_priors_are_checked_too() {
    let told = doubts(&project(""), "p.toml --set model.regions.South.r_max=4");
    assert_says(&told, "South: the prior for `r_max`");
}

#[test]
fn a_model_file_names_blank_and_misspelt_regions() {
    let desk = Desk::new();
    let rows = "North,2000,5000,0.1\nNotrh,2001,5100,0.1\n,2002,4900,0.1\nSouth,2000,300,0.1";
    desk.write("s.csv", format!("region,year,estimate,cv\n{rows}\n"));
    let model = "model = 'surplus-production'\nyears = [2000, 2002]";
    let surveys = "surveys = { file = 's.csv', region = 'North' }";
    desk.write("m.toml", format!("{model}\n{surveys}\n[priors]\n{PRIORS}"));
    let told = doubts(&desk, "m.toml");
    assert_says(&told, "under `Notrh` was not used (1 row: 3)");
    assert_says(&told, "has no region was not used (1 row: 4)");
    assert_lacks(&told, "South");
}

#[test]
#[ignore = "needs ../shared"]
fn a_quarter_of_a_real_catch_is_not_dropped_in_silence() {
    let project = shared("cases/stocks/catches-of-unknown-region/project.toml");
    let told = warnings(&Desk::new().succeed("check {}", &[&project]));
    assert_says(&told, "`West Inlet` is no region");
    assert_says(&told, "has no region was not used (a catch of 300");
}
