//! Swept-area estimates, and the files that crews write.

use crate::common::{
    Desk, EXACT, Row, assert_says, assert_within, find, lookup, number, parse, read_csv, shared,
    warnings,
};

const TRAWL: &str = "trawl sets.csv --strata strata.csv";
const TOTAL: (&str, &str) = ("stratum", "total");
const THREE_TOWS: &str =
    "tow,stratum,catch,tow_length_m,spread_m\n1,A,0,2000,10\n2,A,10,2000,10\n3,A,20,2000,10\n";
/// Two squares, side by side.
const POLYGONS: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"stratum":"A"},"geometry":{"type":"Polygon","coordinates":[[[-51,47],[-50,47],[-50,48],[-51,48],[-51,47]]]}},
{"type":"Feature","properties":{"stratum":"B"},"geometry":{"type":"Polygon","coordinates":[[[-50,47],[-49,47],[-49,48],[-50,48],[-50,47]]]}}]}"#;

fn desk(sets: &str) -> Desk {
    let desk = Desk::new();
    desk.write("sets.csv", sets).write("strata.csv", "stratum,area_km2\nA,100\n");
    desk
}

/// The main table, and the warnings.
#[track_caller]
fn run(desk: &Desk, flags: &str) -> (Vec<Row>, String) {
    let output = desk.succeed(&format!("{TRAWL} {flags} --format csv"), &[]);
    (parse(&output.stdout), warnings(&output))
}

#[track_caller]
fn total(desk: &Desk, flags: &str) -> f64 {
    let (rows, _) = run(desk, flags);
    lookup(&rows, TOTAL, "estimate")
}

#[test]
#[ignore = "needs ../shared"]
fn perch_match_the_reference() {
    let files =
        ["sets", "strata"].map(|own| shared(&format!("field/transects/perch-trawl/{own}.csv")));
    let reference = read_csv(shared("reference/transects_trawl.csv"));
    for (corrected, flag) in [("FALSE", ""), ("TRUE", "--finite-correction")] {
        let columns = "stratum=grouping_code,catch=catch_weight,spread_m=doorspread_m";
        let line = format!("trawl {{}} --strata {{}} --columns {columns} --catch-unit kg {flag}");
        let rows = Desk::new().table(&line, &[&files[0], &files[1]]);
        assert_eq!(rows.len(), 9);
        for expected in reference.iter().filter(|row| row["finite_correction"] == corrected) {
            let row = find(&rows, &[("stratum", &expected["stratum"].to_lowercase())]);
            let names = ["tows", "area_km2", "se", "cv"].map(|name| (name, name));
            for (ours, theirs) in
                names.into_iter().chain([("mean_density", "kg_per_km2"), ("estimate", "tonnes")])
            {
                // Far tighter than 0.1%, which would not see the finite correction.
                assert_within(number(row, ours), number(expected, theirs), 1e-6);
            }
        }
    }
}

#[test]
fn hectares_and_mixed_units_give_the_same_estimate() {
    let in_km =
        "stratum,Catch (kg),Tow length (km),spread_cm\nA,0,2,1000\nA,10,2,1000\nA,20,2,1000\n";
    let in_hectares = "Strate;Prise;swept_ha\nA;0;2,0\nA;10;2,0\nA;20;2,0\n";
    for sets in [THREE_TOWS, in_km, in_hectares] {
        for strata in ["stratum,area_km2\nA,100\n", "stratum,area_ha\nA,10000\n"] {
            let (rows, _) = run(desk(sets).write("strata.csv", strata), "--catch-unit kg");
            assert_within(lookup(&rows, TOTAL, "mean_density"), 500.0, EXACT);
            assert_within(lookup(&rows, TOTAL, "estimate"), 50.0, EXACT);
            assert_within(lookup(&rows, TOTAL, "se"), 50.0 / 3f64.sqrt(), EXACT);
        }
    }
    let output = desk(THREE_TOWS).succeed(&format!("{TRAWL} --format csv"), &[]);
    assert_says(
        &output.stdout,
        "stratum,area_km2,tows,mean_density,estimate,se,cv,df,low,high\nA,100,3,500,50000,",
    );
    assert_says(&output.stderr, "the catch's own unit");
    // Student's t on 2 degrees of freedom is 4.302653.
    let spread = (4.302653 * (4.0f64 / 3.0).ln().sqrt()).exp();
    assert_within(lookup(&parse(&output.stdout), TOTAL, "high"), 50_000.0 * spread, 1e-5);
    assert_within(total(&desk(THREE_TOWS), "--spread 20"), 25_000.0, EXACT);
}

#[test]
fn a_tow_with_no_swept_area_is_named() {
    for length in ["0", "", "-9"] {
        let desk = desk(&format!("{THREE_TOWS}4,A,30,{length},10\n"));
        desk.refuses(TRAWL, &["sets.csv, row 5", "tow 4", "--missing-swept"]);
        for (choice, tonnes) in [("drop", 50.0), ("mean", 75.0)] {
            let (rows, warnings) = run(&desk, &format!("--catch-unit kg --missing-swept {choice}"));
            assert_within(lookup(&rows, TOTAL, "estimate"), tonnes, EXACT);
            assert_says(&warnings, "swept area: tow 4");
        }
    }
}

#[test]
fn a_lone_tow_borrows_its_variance_and_an_unsurveyed_stratum_is_blank() {
    let desk = desk("stratum,catch,swept_km2\nA,0,0.02\nA,0,0.02\nA,30,0.02\nB,2,0.02\n");
    desk.write("strata.csv", "stratum,area_km2\nA,100\nB,50\nC,70\n");
    let (rows, warnings) = run(&desk, "");
    assert_within(lookup(&rows, ("stratum", "B"), "cv"), 3f64.sqrt(), EXACT);
    assert_within(lookup(&rows, ("stratum", "B"), "df"), 1.0, EXACT);
    assert_eq!(find(&rows, &[("stratum", "C")])["estimate"], "");
    assert_within(lookup(&rows, TOTAL, "area_km2"), 150.0, EXACT);
    for words in ["one tow", "not in the total: C", "row 4) makes 91%"] {
        assert_says(&warnings, words);
    }
}

#[test]
fn every_layout_of_ages_gives_the_same_estimates() {
    let sparse = "year,haul,stratum,swept_km2,age,catch\n2020,1,A,0.02,,\n2020,2,A,0.02,1,4\n2020,2,A,,8+,6\n2020,3,A,0.02,1,20\n";
    let wide =
        "year,stratum,swept_km2,age_1,Age 8+\n2020,A,0.02,0,0\n2020,A,0.02,4,6\n2020,A,0.02,20,0\n";
    let unnamed = "year,stratum,swept_km2,age,catch\n2020,A,0.02,1,0\n2020,A,0.02,1,4\n2020,A,0.02,1,20\n\
        2020,A,0.02,8+,0\n2020,A,0.02,8+,6\n2020,A,0.02,8+,0\n";
    for sets in [sparse, wide, unnamed] {
        let desk = desk(sets);
        let (rows, _) = run(&desk, "--out out");
        assert_within(number(find(&rows, &[("age", "1"), TOTAL]), "estimate"), 40_000.0, EXACT);
        assert_says(&desk.read("out/index-at-age.csv"), "\n2020,8+,10000,1\n");
        // Adding the ages' variances would give 0.643.
        assert_eq!(desk.read("out/index.csv"), "year,estimate,cv\n2020,50000,0.5773502692\n");
    }
    desk(unnamed)
        .edit("sets.csv", "2020,A,0.02,8+,6\n", "")
        .refuses(TRAWL, &["8+", "`tow` column"]);
    desk(unnamed).edit("sets.csv", "0.02,8+,6", "0.03,8+,6").refuses(TRAWL, &["row 6", "order"]);
    desk(sparse).edit("sets.csv", ",1,20", ",9,20").refuses(TRAWL, &["age 9", "8+"]);
    desk(sparse).edit("sets.csv", ",1,20", ",,20").refuses(TRAWL, &["row 5", "no age"]);
    desk(sparse).edit("sets.csv", ",1,20", ",-1,20").refuses(TRAWL, &["row 5", "not an age"]);
    desk(sparse).edit("sets.csv", ",,8+", ",0.03,8+").refuses(TRAWL, &["row 4", "tow 2"]);
}

#[test]
fn years_are_kept_apart_with_their_own_areas() {
    let desk = desk(
        "year,tow,stratum,catch,swept_km2\n2021,1,018,4,0.02\n2021,2,018,6,0.02\n2020,1,018,1,0.02\n2020,2,018,3,0.02\n",
    );
    desk.write("strata.csv", "year,stratum,area_km2\n2020,18,100\n2021,18,200\n");
    let (rows, warnings) = run(&desk, "");
    let totals: Vec<_> = rows
        .iter()
        .filter(|row| row["stratum"] == "total")
        .map(|row| [&row["year"], &row["estimate"]])
        .collect();
    assert_eq!(totals, [["2020", "10000"], ["2021", "50000"]]);
    assert_eq!(warnings, "");
    assert_within(total(&desk, "--year 2021"), 50_000.0, EXACT);
}

#[test]
fn tows_of_other_species_are_zeros_and_sexes_are_added() {
    let desk = desk(
        "set,stratum,species,sex,catch,swept_km2\n1,A,Haddock,,7,0.02\n2,A,Cod,F,4,0.02\n2,A,Cod,M,6,0.02\n\
        2,A,Haddock,,,0.02\n3,A,Cod,F,30,0.02\n4,A,,,,0.02\n",
    );
    assert_within(total(&desk, "--species cod"), 50_000.0, EXACT);
    desk.edit("sets.csv", "set,", "event,");
    desk.refuses(&format!("{TRAWL} --species cod"), &["species", "tow=HEADING"]);
    assert_within(total(&desk, "--species cod --columns tow=event"), 50_000.0, EXACT);
}

#[test]
fn polygons_place_tows_and_check_their_strata() {
    let desk = desk(
        "longitude,latitude,catch,swept_km2\n-50.5,47.5,4,0.02\n-50.2,47.1,5,0.02\n-49.5,47.5,3,0.02\n-49.1,47.9,5,0.02\n",
    );
    desk.write("strata.geojson", POLYGONS);
    let line = "trawl sets.csv --strata strata.geojson";
    let rows = desk.table(line, &[]);
    assert_within(lookup(&rows, ("stratum", "A"), "mean_density"), 225.0, EXACT);
    assert_within(lookup(&rows, ("stratum", "B"), "mean_density"), 200.0, EXACT);
    desk.edit("sets.csv", "-49.1", "49.1").refuses(line, &["row 5", "in no stratum"]);
    desk.write("sets.csv", "stratum,longitude,latitude,catch,swept_km2\nA,-50.5,47.5,4,0.02\nA,-49.5,47.5,3,0.02\n,-49.5,47.5,3,0.02\n");
    let output = desk.succeed(&format!("{line} --format csv"), &[]);
    assert_says(&warnings(&output), "all the same: a tow (sets.csv, row 3)");
    assert_within(lookup(&parse(&output.stdout), ("stratum", "B"), "tows"), 1.0, EXACT);
}

#[test]
fn a_catchability_divides_and_its_error_is_shared() {
    let desk = desk(&format!("{THREE_TOWS}4,B,0,2000,10\n5,B,10,2000,10\n6,B,20,2000,10\n"));
    desk.write("strata.csv", "stratum,area_km2\nA,100\nB,100\n");
    for flag in ["--catchability 0.5:0.2", "--multiplier Catchability=0.5:0.2"] {
        desk.refuses(&format!("{TRAWL} {flag}"), &["--catch-unit"]);
        let (rows, _) = run(&desk, &format!("{flag} --catch-unit kg"));
        assert_within(lookup(&rows, TOTAL, "estimate"), 200.0, EXACT);
        assert_within(lookup(&rows, TOTAL, "cv"), (1.0f64 / 6.0 + 0.04).sqrt(), EXACT);
    }
}

#[test]
fn bad_tows_are_refused() {
    for (from, to, words) in [
        ("3,A", "3,Z", &["row 4", "tow 3 is in no stratum", "`Z`"][..]),
        ("3,A", "3,", &["row 4", "tow 3 is in no stratum"]),
        ("3,A", "2,A", &["row 4", "repeats tow 2", "row 3"]),
        (",20,2000", ",-20,2000", &["row 4", "`catch`"]),
        (",20,2000", ",,2000", &["row 4", "write 0"]),
        (",20,2000", ",1e300,2000", &["row 4", "more than any net"]),
        ("tow_length_m", "tow_length", &["no unit", "tow_length_m=tow_length"]),
        ("tow_length_m", "tow_length_km", &["row 2", "unit"]),
        ("2000", "2", &["row 2", "unit"]),
        ("2000,10", "90000,400", &["row 2", "36"]),
        ("tow_length_m", "swept_km2", &["row 2", "unit"]),
        ("tow_length_m", "depth_m", &["swept_km2"]),
        ("spread_m", "depth_m", &["--spread"]),
    ] {
        desk(THREE_TOWS).edit("sets.csv", from, to).refuses(TRAWL, words);
    }
    let desk = desk(THREE_TOWS);
    desk.refuses("trawl sets.csv", &["--strata"]);
    desk.refuses(&format!("{TRAWL} --spread 0"), &["--spread"]);
    desk.edit("sets.csv", "catch,tow_length_m", "catch_lb,tow_length");
    assert_within(
        total(&desk, "--columns tow_length_m=tow_length --catch-unit lb"),
        22.679_618_5,
        EXACT,
    );
    desk.refuses(&format!("{TRAWL} --catch-unit kg"), &["catch_lb"]);
    desk.write("sets.csv", THREE_TOWS).edit("strata.csv", "km2", "m2");
    desk.refuses(TRAWL, &["stratum A", "units"]);
    desk.write("sets.csv", "stratum,catch_weight,catch_count,swept_m2\nA,4,0,20\nA,6,9,20\n");
    desk.refuses(TRAWL, &["catch_weight, catch_count", "catch=HEADING"]);
}

#[test]
fn doubtful_tows_are_warned_of() {
    let sets = "date,tow,stratum,catch,swept_km2\n2019-05-01,1,A,1,0.02\n2019-05-01,2,A,2,0.002\n2019-05-01,3,A,3,0.02\n\
        2021-05-01,3,B,4,0.02\n2021-05-01,5,B,5,0.02\n";
    let (_, warnings) = run(desk(sets).write("strata.csv", "stratum,area_km2\nA,100\nB,100\n"), "");
    for words in ["dates are of 2019, 2021", "check them: tow 2", "different tows: tow 3"] {
        assert_says(&warnings, words);
    }
}

#[test]
fn the_sample_runs_cleanly_and_finds_its_simulated_stock() {
    let desk = Desk::new();
    desk.succeed("init trawl .", &[]);
    assert_eq!(warnings(&desk.succeed("run project.toml --lang fr", &[])), "");
    assert_says(&desk.read("out/report.html"), "Trait sans prise");
    let line = "trawl simulated-sets.csv --strata strata.geojson --catch-unit number --catchability 0.6:0.15 --out alone";
    desk.succeed(line, &[]);
    let truth = read_csv(crate::common::root().join("examples/trawl-survey/simulated-truth.csv"));
    for row in desk.csv("alone/index.csv") {
        let ratio = number(&row, "estimate") / lookup(&truth, ("year", &row["year"]), "fish");
        assert!(ratio.ln().abs() < 2.0 * number(&row, "cv"), "{row:?}");
    }
    desk.edit("project.toml", "[[survey]]", "[[survey]]\navailability = { in_view = 2 }");
    desk.refuses("run project.toml", &["does not apply to a trawl"]);
}

#[test]
fn a_station_names_a_tow_and_may_be_towed_twice() {
    let classes = "station,length_cm,stratum,catch,swept_km2\n1,10,A,4,0.02\n1,20,A,6,0.02\n2,10,A,12,0.02\n2,20,A,18,0.02\n";
    desk(classes).refuses(TRAWL, &["row 3", "part=HEADING"]);
    assert_within(total(&desk(classes), "--columns part=length_cm"), 100_000.0, EXACT);
    let (_, warnings) = run(&desk(&classes.replace("station", "event")), "");
    assert_says(&warnings, "`length_cm` suggests");
    for twice in [
        "stn,stratum,catch,swept_km2\n1,A,10,0.02\n1,A,60,0.04\n",
        "stn,date,stratum,catch,swept_km2\n1,2020-05-01,A,10,0.02\n1,2020-05-02,A,30,0.02\n",
    ] {
        assert_within(total(&desk(twice), ""), 100_000.0, EXACT);
    }
}

#[test]
fn a_heading_states_the_unit_of_the_catch() {
    let desk = desk(&THREE_TOWS.replace("catch", "catch_kg"));
    assert_within(total(&desk, ""), 50_000.0, EXACT);
    assert_within(total(&desk, "--catchability 0.5:0.1"), 100.0, EXACT);
    let survey = |year: i16, sets: &str| {
        format!(
            "[[survey]]\nmethod = 'trawl'\nstrata = 'strata.csv'\nyear = {year}\nsets = '{sets}'\n"
        )
    };
    let project =
        format!("title = 'Cod'\n{}{}", survey(2020, "sets.csv"), survey(2021, "later.csv"));
    desk.write("project.toml", project + "[pbr]\nr_max = 0.1\nrecovery_factor = 0.5\n");
    desk.write("later.csv", THREE_TOWS.replace("catch", "catch_n"));
    desk.refuses("run project.toml", &["not all weights"]);
}

#[test]
fn a_subtotal_is_not_added_to_its_parts() {
    let desk = desk(
        "set,stratum,sex,catch,swept_km2\n1,A,M,4,0.02\n1,A,F,6,0.02\n1,A,Total,10,0.02\n2,A,Both,30,0.02\n",
    );
    desk.refuses(TRAWL, &["row 4", "--leave-out", "sex=Total"]);
    assert_within(total(&desk, "--leave-out sex=Total"), 100_000.0, EXACT);
}

#[test]
fn a_missing_area_comes_from_the_tows_own_length_and_spread() {
    let desk = desk(
        "stratum,catch,swept_km2,tow_length_m,spread_m\nA,10,0.02,2000,10\nA,30,,1000,10\nA,20,0.02,2000,10\n",
    );
    for flags in ["", "--missing-swept mean", "--missing-swept drop"] {
        assert_within(total(&desk, flags), 150_000.0, EXACT);
    }
}

#[test]
fn identical_catches_and_a_code_for_no_age_are_warned_of() {
    let (_, warnings) = run(&desk("stratum,catch,swept_km2\nA,10,0.02\nA,10,0.02\n"), "");
    assert_says(&warnings, "too narrow: A");
    let ages = "set,age,stratum,catch,swept_km2\n1,1,A,10,0.02\n1,99,A,5,0.02\n2,1,A,10,0.02\n2,99,A,7,0.02\n";
    let (_, warnings) = run(&desk(ages), "");
    assert_says(&warnings, "too narrow: 1");
    assert_says(&warnings, "age 99");
}

#[test]
fn a_stratum_is_needed_on_every_row_of_a_tow() {
    desk("set,stratum,age,catch,swept_km2\n1,A,1,10,0.02\n1,,2,10,\n")
        .refuses(TRAWL, &["row 3", "on every row"]);
}

#[test]
fn small_tonnages_keep_their_digits() {
    let desk = desk("stratum,catch,swept_km2\nA,0.01,0.02\nA,0.002,0.02\nA,0.004,0.02\n");
    assert_says(&desk.succeed(&format!("{TRAWL} --catch-unit kg"), &[]).stdout, "0.0267");
}
