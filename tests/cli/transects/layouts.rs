//! One survey, however its tables are laid out.

use super::{SMALL, STRIP, desk_with, larger, total};
use crate::common::{Desk, EXACT, assert_says, assert_within, find, number, warnings};

#[test]
fn three_tables_equal_the_flat_file_and_name_a_stratum_that_was_not_surveyed() {
    let flat = total(&desk_with(SMALL), STRIP);
    let desk = desk_with("transect,distance\nA,0.05\nA,0.1\na,0.3\nA,0.45\nB,0.2\nB,0.35\n");
    desk.write(
        "t.csv",
        "stratum,transect,effort_m\nS,A,10000\nS,B,10000\nS,C,10000\ntotal,,30000\n",
    );
    desk.write("a.csv", "stratum,area_km2\nS,100\nFar,50\n");
    let line = format!("{STRIP} --transects t.csv --strata a.csv");
    assert_eq!(total(&desk, &line), flat);
    assert_eq!(find(&desk.table(&line, &[]), &[("stratum", "Far")])["abundance"], "");
    assert_says(&warnings(&desk.succeed(&line, &[])), "not in the total: Far");
    desk.edit("s.csv", "B,0.35", "D,0.35").refuses(&line, &["row 7", "transect D", "no effort"]);
}

#[test]
fn recorded_bins_equal_bins_that_are_asked_for() {
    let line = "transects s.csv --key hn";
    let asked = total(&desk_with(&larger()), &format!("{line} --bins 0,0.25,0.5,0.75,1"));
    let table = larger();
    let rows = table.lines().skip(1).map(|row| {
        let mut cells: Vec<_> = row.split(',').map(str::to_owned).collect();
        let end = (cells[4].parse::<f64>().unwrap() * 4.0).ceil() / 4.0;
        cells[4] = format!("{},{end}", end - 0.25);
        cells.join(",") + "\n"
    });
    let header = "Region.Label,Area,Sample.Label,Effort,distbegin,distend,size,sea\n";
    let recorded = total(&desk_with(&(header.to_owned() + &rows.collect::<String>())), line);
    // The two searches start from different places.
    for column in ["abundance", "se", "low"] {
        assert_within(number(&recorded, column), number(&asked, column), 1e-5);
    }
}

#[test]
fn years_are_pooled_with_a_warning_or_kept_apart_on_one_detection_function() {
    let table = larger();
    let (header, rows) = table.split_once('\n').unwrap();
    let of_year = |year| rows.lines().map(|row| format!("{year},{row}\n")).collect::<String>();
    let desk = desk_with(&format!("year,{header}\n{}{}", of_year(2019), of_year(2022)));
    let line = "transects s.csv --key hn --truncate 1";
    assert_says(&warnings(&desk.succeed(line, &[])), "--each-year");
    let alone = total(&desk, &format!("{line} --years 2022"));
    let rows = desk.table(&format!("{line} --each-year"), &[]);
    let pooled = find(&rows, &[("year", "2022"), ("stratum", "total")]);
    assert_within(number(pooled, "abundance"), number(&alone, "abundance"), 1e-5);
    let detection = |row| number(row, "cv_shared[detection]");
    assert_within(detection(pooled), detection(&alone) / 2f64.sqrt(), 1e-5);
}

#[test]
fn another_species_rows_still_make_their_lines() {
    let table = SMALL.replace("distance", "species,distance").replace("10,0.", "10,minke,0.");
    let desk = desk_with(&table.replace("C,10,", "C,10,fin,0.2"));
    assert_says(&warnings(&desk.succeed(STRIP, &[])), "several species");
    assert_eq!(total(&desk, &format!("{STRIP} --species Minke")), total(&desk_with(SMALL), STRIP));
}

#[test]
fn one_side_doubles_the_estimate_and_no_area_leaves_a_density() {
    let desk = desk_with(SMALL);
    assert_within(number(&total(&desk, &format!("{STRIP} --one-side")), "abundance"), 40.0, EXACT);
    let row = total(desk.edit("s.csv", "S,100", "S,0"), STRIP);
    assert_eq!(row["abundance"], "");
    assert_within(number(&row, "density_per_km2"), 0.2, EXACT);
}

#[test]
fn the_order_of_rows_and_the_unit_of_a_covariate_change_nothing() {
    let line = "transects s.csv --key hr --truncate 0.9 --covariates sea --variance O2";
    let table = larger();
    let (header, rows) = table.split_once('\n').unwrap();
    let turned: String = rows.lines().rev().map(|row| format!("{row}00000\n")).collect();
    let first = total(&desk_with(&table), line);
    let second = total(&desk_with(&format!("{header}\n{turned}")), line);
    // Each search stops within 1e-11 of its maximum, and so within 1e-5 of its place.
    for column in ["abundance", "se", "low"] {
        assert_within(number(&second, column), number(&first, column), 1e-5);
    }
}

#[test]
fn a_bootstrap_follows_its_seed_and_not_its_threads() {
    let desk = desk_with(&larger());
    let with = |flags| {
        total(&desk, &format!("transects s.csv --key hn --truncate 1 --bootstrap 40 {flags}"))
    };
    assert_eq!(with("--threads 1"), with("--threads 3"));
    assert_ne!(with("--seed 2")["se"], with("")["se"]);
}

#[test]
fn leaving_out_a_sighting_keeps_its_line_and_leaving_out_a_line_drops_its_effort() {
    let table = SMALL.replace("transect,", "sure,transect,").replace(",A,", ",yes,A,");
    let desk = desk_with(&table.replace(",B,", ",no,B,").replace(",C,", ",,C,"));
    let effort_and_groups = |flags: &str| {
        let row = total(&desk, &format!("{STRIP} {flags}"));
        [number(&row, "effort_km"), number(&row, "groups")]
    };
    assert_eq!(effort_and_groups("--leave-out sure=no"), [30.0, 4.0]);
    assert_eq!(effort_and_groups("--leave-out transect=B"), [20.0, 4.0]);
    desk.write("t.csv", "stratum,area,transect,effort\nS,100,A,10\nS,100,B,10\nS,100,C,10\n");
    desk.edit("s.csv", "S,100,,C,10,\n", "");
    assert_eq!(effort_and_groups("--leave-out transect=B --transects t.csv"), [20.0, 4.0]);
    desk.edit("s.csv", "sure", "on_effort");
    assert_says(&warnings(&desk.succeed(STRIP, &[])), "marks it as off effort");
}

#[test]
fn years_never_filter_sightings_or_effort_alone_in_silence() {
    let desk = desk_with("year,transect,distance\n2020,A,0.1\n2021,A,0.2\n");
    desk.write("t.csv", "area,transect,effort\n100,A,10\n100,B,10\n");
    let line = format!("{STRIP} --transects t.csv");
    assert_says(&warnings(&desk.succeed(&line, &[])), "effort was counted once");
    let line = format!("{line} --years 2021");
    assert_says(&warnings(&desk.succeed(&line, &[])), "the effort has no years");
    desk.write("s.csv", "date,transect,distance\n2020-08-01,A,0.1\n2021-08-01,A,0.2\n");
    desk.refuses(&line, &["2020, 2021", "`year` column"]);
    desk.write("t.csv", "year,area,transect,effort\n2020,100,A,10\n2021,100,A,10\n");
    desk.refuses(&line, &["both the transects and the sightings"]);
}

#[test]
fn a_bootstrap_of_flat_distances_still_finds_curves_that_fall() {
    let rows = (0..120).map(|at| format!("100,{},10,{}\n", at % 12, (f64::from(at) + 1.0) / 120.0));
    let desk = desk_with(&format!("area,transect,effort,distance\n{}", rows.collect::<String>()));
    // Every line has ten sightings, so only the detection function can vary.
    let row = total(&desk, "transects s.csv --key hn --truncate 1 --bootstrap 100");
    assert!(number(&row, "cv") > 0.001, "{row:?}");
}

#[test]
fn field_records_of_two_observers_need_no_distance_from_the_one_who_missed() {
    let desk = Desk::with_example("porpoise-lines");
    let table = desk.read("simulated-sightings.csv");
    let rows = table.lines().skip(1).take(90).enumerate().map(|(object, row)| {
        let second = if object % 3 == 0 { ",,,,,".into() } else { format!("{row},") };
        format!("{row},{object},1,1\n{second}{object},2,{}\n", u8::from(object % 3 != 0))
    });
    let header = table.lines().next().unwrap();
    desk.write("s.csv", format!("{header},object,observer,detected\n{}", rows.collect::<String>()));
    let flights = "--tracks simulated-tracks.csv --log simulated-log.csv --strata strata.geojson";
    let line = format!(
        "transects s.csv {flights} --years 2004 --truncate 1 --key hn --observers independent"
    );
    assert_eq!(total(&desk, &line)["groups"], "90");
}

#[test]
fn columns_that_may_be_the_strata_or_whole_lines_are_warned_of() {
    let desk = desk_with(&SMALL.replace("stratum,", "zone,"));
    assert_says(&warnings(&desk.succeed(STRIP, &[])), "if `zone` holds the strata");
    desk.edit("s.csv", "zone,", "Transect.Label,");
    assert_says(&warnings(&desk.succeed(STRIP, &[])), "segments of `Transect.Label`");
}
