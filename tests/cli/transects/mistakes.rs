//! Bad input gets a clear error, and no output.

use super::{SMALL, STRIP, desk_with, larger};

const FIT: &str = "transects s.csv --key hn --truncate 1";

#[test]
fn impossible_units_are_refused() {
    let desk = desk_with(&SMALL.replace(",10,", ",10000,"));
    desk.refuses(STRIP, &["cover 30,000 km² of its 100 km²", "--units"]);
    desk.write("s.csv", SMALL);
    desk.refuses(&format!("{STRIP} --units m,cm,m2"), &["impossible", "--units"]);
    desk.refuses("transects s.csv --key uniform --truncate 0.02", &["leaves no sighting"]);
}

#[test]
fn a_distance_must_be_there_and_not_negative() {
    let desk = desk_with(SMALL);
    desk.edit("s.csv", "0.35", "-0.35").refuses(STRIP, &["row 7", "negative", "without a sign"]);
    desk.write("s.csv", larger() + "North,900,L0,20,,3,1\n");
    desk.refuses(FIT, &["row 122", "no distance"]);
    desk.write("s.csv", larger() + "North,900,L0,20,1.2,,1\n").succeed(FIT, &[]);
    desk.edit("s.csv", "1.2,,1", "0.2,,1").refuses(FIT, &["row 122", "`size`"]);
    desk.write("s.csv", larger() + "North,900,,,0.2,3,1\n");
    desk.refuses(FIT, &["row 122", "on no transect"]);
}

#[test]
fn a_model_needs_enough_sightings_and_bins() {
    desk_with(SMALL)
        .refuses("transects s.csv --key hr --truncate 0.5", &["too few sightings", "6", "10"]);
    desk_with(&larger()).refuses("transects s.csv --key hr --bins 0,0.5,1", &["2 bins"]);
    let rows = "S,100,A,10,0\nS,100,B,10,0\n".repeat(10);
    desk_with(&format!("stratum,area,transect,effort,distance\n{rows}"))
        .refuses(FIT, &["rounded to 0"]);
}

#[test]
fn a_covariate_must_be_whole_and_tell_something() {
    let with = |row: &str| desk_with(&(larger() + row));
    with("North,900,L0,20,0.2,3,\n")
        .refuses(&format!("{FIT} --covariates sea"), &["row 122", "`sea`", "covariate"]);
    with("North,900,L0,20,1.2,3,\n").succeed(&format!("{FIT} --covariates sea"), &[]);
    with("North,900,L0,20,0.2,3,3a\n")
        .refuses(&format!("{FIT} --covariates sea"), &["`3a`", "factor(sea)"]);
    let desk = with("");
    desk.refuses(&format!("{FIT} --covariates stratum,area"), &["`area` only repeats"]);
    desk.refuses(&format!("{FIT} --covariates log(sea)"), &["no logarithm"]);
    desk.refuses(&format!("{FIT} --covariates see"), &["no column `see`", "sea"]);
    desk.refuses(&format!("{FIT} --covariates sea --adjust cos"), &["no adjustment terms"]);
}

#[test]
fn two_observers_rows_are_never_counted_as_one_observers() {
    let header = "stratum,area,transect,effort,distance,object,observer,detected\n";
    let desk = desk_with(&format!("{header}S,100,A,10,0.1,1,1,1\nS,100,A,10,0.1,1,2,1\n"));
    desk.refuses(STRIP, &["row 3", "counted twice", "--observers"]);
    desk.edit("s.csv", "1,2,1\n", "1,2,0\n").refuses(STRIP, &["row 3", "--observers"]);
    desk.refuses(&format!("{STRIP} --observers independent"), &["seen by both"]);
    desk.edit("s.csv", "1,2,0\n", "2,2,1\n");
    desk.refuses(&format!("{STRIP} --observers independent"), &["row 2", "no row for the other"]);
}

#[test]
fn a_heading_that_is_named_must_exist() {
    desk_with(SMALL).refuses(&format!("{STRIP} --columns size=Best"), &["`Best`", "no table"]);
}
