//! Small surveys whose answers are known by hand.

use super::{SMALL, STRIP, desk_with, total};
use crate::common::{Row, assert_says, assert_within, find, number, parse, warnings};

/// The answers are given to four figures.
#[track_caller]
fn assert_estimate(row: &Row, abundance: f64, se: f64) {
    assert_within(number(row, "abundance"), abundance, 5e-4);
    assert_within(number(row, "se"), se, 5e-4);
}

#[test]
fn an_empty_line_is_effort_and_repeated_effort_is_not() {
    let desk = desk_with(SMALL);
    let row = total(&desk, STRIP);
    assert_eq!(row["effort_km"], "30");
    assert_estimate(&row, 20.0, 11.55);
    desk.edit("s.csv", "A,10,0.3", "A,12,0.3").refuses(STRIP, &["row 4", "transect A", "12"]);
}

#[test]
fn a_column_named_observer_changes_nothing() {
    let table = SMALL.replace("transect,", "observer,transect,").replace(",A,", ",1,A,");
    let row = total(&desk_with(&table.replace(",B,", ",2,B,").replace(",C,", ",,C,")), STRIP);
    assert_eq!(row["groups"], "6");
    assert_estimate(&row, 20.0, 11.55);
}

#[test]
fn left_truncation_narrows_the_strip_and_keeps_its_edge() {
    let row = total(&desk_with(SMALL), "transects s.csv --key uniform --truncate 0.2:0.5");
    assert_eq!(row["groups"], "4");
    assert_estimate(&row, 22.22, 11.11);
}

#[test]
fn bins_must_reach_the_truncation() {
    let desk = desk_with(SMALL);
    desk.refuses(&format!("{STRIP} --bins 0,0.2,0.4"), &["0.4", "0.5"]);
    assert_estimate(&total(&desk, "transects s.csv --key uniform --bins 0,0.2,0.4"), 20.83, 11.02);
}

#[test]
fn one_line_has_the_error_of_a_count_by_formula_and_by_bootstrap() {
    let desk = desk_with(&SMALL[..SMALL.find("S,100,B").unwrap()]);
    assert_estimate(&total(&desk, STRIP), 40.0, 20.0);
    assert_says(&warnings(&desk.succeed(STRIP, &[])), "one transect");
    // The standard deviation of 2,000 draws is itself good to 2%.
    assert_within(number(&total(&desk, &format!("{STRIP} --bootstrap 2000")), "se"), 20.0, 0.06);
}

#[test]
fn a_multipliers_error_survives_the_bootstrap() {
    let rows = ["A", "B", "C"].map(|line| format!("S,100,{line},10,0.1\nS,100,{line},10,0.3\n"));
    let desk = desk_with(&format!("stratum,area,transect,effort,distance\n{}", rows.concat()));
    let line = format!("{STRIP} --multiplier availability=0.5:0.1");
    assert_estimate(&total(&desk, &line), 40.0, 4.0);
    for row in [total(&desk, &line), total(&desk, &format!("{line} --bootstrap 2000"))] {
        assert_within(number(&row, "se"), 4.0, 0.06);
        assert_within(number(&row, "low"), 33.0, 0.02);
        assert_within(number(&row, "high"), 49.0, 0.02);
    }
}

#[test]
fn units_may_be_given_or_stand_in_the_headings() {
    let rows = "S,10000,A,10,50\nS,10000,A,10,100\nS,10000,A,10,300\nS,10000,A,10,450\n\
        S,10000,B,10,200\nS,10000,B,10,350\nS,10000,C,10,\n";
    let line = "transects s.csv --key uniform --truncate 500";
    let desk = desk_with(&format!("stratum,area,transect,effort,distance\n{rows}"));
    assert_estimate(&total(&desk, &format!("{line} --units m,km,ha")), 20.0, 11.55);
    desk.refuses(line, &["500 km wide are impossible", "--units"]);
    desk.write("s.csv", format!("stratum,Area (ha),transect,effort_km,distance_m\n{rows}"));
    assert_estimate(&total(&desk, line), 20.0, 11.55);
    desk.refuses(&format!("{line} --units m,km,km2"), &["Area (ha)", "another unit"]);
}

#[test]
fn availability_follows_each_of_its_three_formulas() {
    let desk = desk_with(SMALL);
    let times = format!("{STRIP} --surface-time 20:0.1 --dive-time 60:0.2");
    let laake = (20.0 + 60.0 * (1.0 - (-0.5f64).exp())) / 80.0;
    for (flags, share) in
        [("", 0.25), ("--in-view 30", laake), ("--in-view 30 --availability-model mclaren", 0.625)]
    {
        assert_within(
            number(&total(&desk, &format!("{times} {flags}")), "abundance"),
            20.0 / share,
            1e-8,
        );
    }
    // For a = s / (s + d), the CV is (1 - a) times that of s / d.
    assert_within(
        number(&total(&desk, &times), "cv_shared[availability]"),
        0.75 * 0.05f64.sqrt(),
        1e-5,
    );
    desk.refuses(&format!("{times} --in-view 90 --availability-model mclaren"), &["passes 1"]);
}

#[test]
fn tags_are_averaged_within_animals_first() {
    let desk = desk_with(SMALL);
    desk.write("tags.csv", "animal,depth_m\na,0\na,9\nb,1\nb,7\nb,30\nb,30\nb,8\nb,8\nb,2\nb,5\n");
    let line = format!("{STRIP} --availability tags.csv --visible-depth 2 --format csv");
    let rows = parse(&desk.succeed(&line, &[]).stdout);
    let row = find(&rows, &[("stratum", "total")]);
    assert_within(number(row, "abundance"), 20.0 / 0.375, 1e-8);
    assert_within(number(row, "cv_shared[availability]"), 0.125 / 0.375, 1e-8);
}
