//! Effort on transects, from lines, tracks and logs.

use std::fmt::Write;

use crate::common::{Desk, Row, assert_says, assert_within, find, lookup, number, root, warnings};

/// A hundredth of a degree north, at the equator. The test aircraft flies it in 20 s.
pub const STEP_KM: f64 = 1.105_743;
pub const LOGGED: &str = "effort --strata strata.geojson --tracks flight.csv --log log.csv";
const CLOSE: f64 = 1e-4;

pub fn layer(field: &str, kind: &str, shapes: &[(&str, String)]) -> String {
    let feature = |(name, coordinates): &(&str, String)| {
        format!(
            r#"{{"type":"Feature","properties":{{"{field}":"{name}"}},
            "geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
        )
    };
    let features: Vec<_> = shapes.iter().map(feature).collect();
    format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","))
}

fn ring(west: f64, south: f64, east: f64, north: f64) -> String {
    format!(
        "[[{west},{south}],[{east},{south}],[{east},{north}],[{west},{north}],[{west},{south}]]"
    )
}

pub fn rectangle(west: f64, south: f64, east: f64, north: f64) -> String {
    format!("[{}]", ring(west, south, east, north))
}

/// North along a meridian from 10:00 to 10:06:40, east until 10:08:20, and south until 10:15.
pub fn flight(day: &str, west: f64) -> String {
    let mut text = "time,latitude,longitude\n".to_owned();
    for step in 0..=45 {
        let north = f64::from(step.min(20).min(45 - step)) / 100.0;
        let east = west + f64::from(step.clamp(20, 25) - 20) / 100.0;
        let east = if east > 180.0 { east - 360.0 } else { east };
        writeln!(text, "{day}T10:{:02}:{:02}Z,{north},{east}", step / 3, step % 3 * 20).unwrap();
    }
    text
}

/// Two strata, one north of the other, and a flight that crosses both twice.
pub fn bay() -> Desk {
    let desk = Desk::new();
    let strata =
        [("South", rectangle(1.0, 0.0, 1.2, 0.1)), ("North", rectangle(1.0, 0.1, 1.2, 0.2))];
    let lines = [("T9", "[[1.05,0],[1.05,0.2]]".into()), ("T10", "[[1.1,0],[1.1,0.2]]".into())];
    desk.write("strata.geojson", layer("stratum", "Polygon", &strata))
        .write("lines.geojson", layer("transect", "LineString", &lines))
        .write("flight.csv", flight("2021-06-15", 1.05));
    write_log(&desk, "00:10,on,T9 01:00,off, 02:00,on, 06:40,off, 08:20,on,T10 15:00,off,");
    desk
}

/// Rows between spaces, each from its minutes past ten.
fn write_log(desk: &Desk, rows: &str) {
    let rows = rows.split(' ').map(|row| format!("2021-06-15T10:{}\n", row.replacen(',', "Z,", 1)));
    desk.write("log.csv", format!("time,effort,transect\n{}", rows.collect::<String>()));
}

fn steps(rows: &[Row], stratum: &str, transect: &str) -> f64 {
    number(find(rows, &[("stratum", stratum), ("transect", transect)]), "effort_km") / STEP_KM
}

fn total_steps(desk: &Desk, line: &str) -> f64 {
    steps(&desk.table(line, &[]), "total", "")
}

#[track_caller]
pub fn assert_warns(desk: &Desk, line: &str, words: &str) {
    assert_says(&warnings(&desk.succeed(line, &[])), words);
}

#[test]
fn a_log_switches_effort_between_fixes_and_a_blank_resumes_the_line() {
    let desk = bay();
    let rows = desk.table(LOGGED, &[]);
    let names: Vec<_> =
        rows.iter().map(|row| format!("{} {}", row["stratum"], row["transect"])).collect();
    assert_eq!(names, ["North T9", "North T10", "South T9", "South T10", "total "]);
    assert_within(steps(&rows, "South", "T9"), 6.5, CLOSE);
    assert_within(steps(&rows, "total", ""), 36.5, CLOSE);
    assert_eq!(warnings(&desk.succeed(LOGGED, &[])), "");
}

#[test]
fn a_log_may_list_periods_or_repeat_itself() {
    let desk = bay();
    write_log(&desk, "00:10,on,T9 00:30,on, 00:50,,T9 01:00,off,T9 01:30,off, 02:00,1,T9 06:40,0,");
    assert_within(total_steps(&desk, LOGGED), 16.5, CLOSE);
    let periods = "Line,Date,Start time (UTC),End time (UTC)\nT10,2021-06-15,10:08:20,10:15\nT9,2021-06-15,10:02,10:08:20\n";
    desk.write("log.csv", periods.replace(" time (UTC)", ""));
    assert_within(steps(&desk.table(LOGGED, &[]), "South", "T10"), 10.0, CLOSE);
    desk.write("log.csv", periods);
    assert_within(steps(&desk.table(LOGGED, &[]), "South", "T9"), 4.0, CLOSE);
    desk.edit("log.csv", "10:02,10:08:20", "10:02,10:09")
        .refuses(LOGGED, &["row 2", "begins before", "row 3"]);
    write_log(&desk, "02:00,on,T9 08:20,on,T10 09:00,off,T9 15:00,off,T10");
    desk.refuses(LOGGED, &["after `T10` has begun"]);
}

#[test]
fn land_is_neither_area_nor_effort_though_it_overlaps_and_has_a_lake() {
    let desk = bay();
    let with_lake = format!("[{},{}]", ring(1.0, 0.0, 1.08, 0.05), ring(1.01, 0.01, 1.02, 0.02));
    let land = [("a", with_lake), ("b", rectangle(1.04, -1.0, 1.08, 0.05))];
    desk.write("land.geojson", layer("id", "Polygon", &land));
    let line = "effort --strata strata.geojson --lines lines.geojson --land land.geojson";
    let rows = desk.table(line, &[]);
    let square_km2 = STEP_KM * 1.113_195;
    assert_within(lookup(&rows, ("stratum", "South"), "area_km2"), 161.0 * square_km2, CLOSE);
    assert_within(steps(&rows, "South", "T9"), 5.0, CLOSE);
    assert_says(&desk.succeed(line, &[]).stderr, "5.53 km over land");
    assert_warns(&desk, line, "1.23 km² of lakes");
    desk.refuses(&line.replace("land.geojson", "lines.geojson"), &["land must be polygons"]);
}

#[test]
fn the_antimeridian_changes_nothing() {
    let desk = bay();
    let land = [("a", rectangle(-180.0, 0.0, -179.9, 0.05))];
    let lines = [("A", "[[179.95,0.15],[-179.95,0.15]]".into())];

    desk.write(
        "strata.geojson",
        layer("name", "Polygon", &[("Sea", rectangle(179.9, 0.0, -179.9, 0.2))]),
    )
    .write("land.geojson", layer("id", "Polygon", &land))
    .write("lines.geojson", layer("line", "LineString", &lines))
    .write("flight.csv", flight("2021-06-15", 179.98));
    let rows = desk.table(&format!("{LOGGED} --land land.geojson"), &[]);
    assert_within(number(&rows[0], "area_km2"), 350.0 * STEP_KM * 1.113_195, CLOSE);
    assert_within(steps(&rows, "Sea", "T10"), 15.0, CLOSE);
    let rows = desk.table("effort --strata strata.geojson --lines lines.geojson", &[]);
    assert_within(number(&rows[0], "effort_km"), 11.131_91, CLOSE);
}

#[test]
fn planned_lines_name_the_tracks_that_follow_them() {
    let desk = bay();
    let planned = "effort --strata strata.geojson --tracks flight.csv --lines lines.geojson";
    assert_within(total_steps(&desk, planned), 40.0, 0.001);
    assert_warns(&desk, planned, "no log of effort");
    desk.edit("log.csv", "transect", "remark");
    let logged = format!("{planned} --log log.csv");
    assert_within(steps(&desk.table(&logged, &[]), "South", "T9"), 6.5, CLOSE);
    assert_eq!(warnings(&desk.succeed(&logged, &[])), "");
    desk.write("flight.csv", flight("2021-06-15", 1.06));
    desk.refuses(planned, &["--corridor"]);
    assert_within(total_steps(&desk, &format!("{planned} --corridor 1200")), 40.0, 0.001);
}

#[test]
fn whatever_stands_in_for_a_missing_name_or_log_is_a_warning() {
    let desk = bay();
    desk.edit("log.csv", "transect", "remark").edit("lines.geojson", "transect", "remark");
    assert_warns(&desk, LOGGED, "each period on effort is one");
    assert_warns(
        &desk,
        "effort --strata strata.geojson --lines lines.geojson",
        "each feature is one",
    );
    assert_warns(&desk, "effort --strata strata.geojson --tracks flight.csv", "no log of effort");
    write_log(&desk, "00:00,on,T9 01:00,off,");
    assert_warns(&desk, LOGGED, "`North` has no effort");
    assert_eq!(steps(&desk.table(LOGGED, &[]), "North", ""), 0.0);
    write_log(&desk, "00:00,on,T9 20:00,off,");
    assert_warns(&desk, LOGGED, "5.0 minutes on effort have no fixes");
}

#[test]
fn effort_left_on_stops_with_its_flight() {
    let desk = bay();
    desk.write("next.csv", flight("2021-06-16", 1.05));
    write_log(&desk, "08:20,on,T10");
    let next = "2021-06-16T10:05:00Z,on,T9\n2021-06-16T10:06:00Z,off,\n";
    desk.write("log.csv", desk.read("log.csv") + next);
    let line = LOGGED.replace("flight.csv", "flight.csv next.csv");
    assert_within(total_steps(&desk, &line), 23.0, CLOSE);
    assert_warns(&desk, &line, "row 2: effort is never switched off");
}

#[test]
fn a_log_on_another_clock_is_refused_until_its_zone_is_given() {
    let desk = bay();
    desk.edit("log.csv", "2021-06-15T10", "15/06/2021 03").edit("log.csv", "Z,", ",");
    desk.refuses(LOGGED, &["no fix was taken on effort", "--log-time-zone"]);
    let zoned = format!("{LOGGED} --log-time-zone America/Vancouver");
    assert_within(total_steps(&desk, &zoned), 36.5, CLOSE);
    desk.edit("log.csv", "15/06/2021 ", "");
    assert_within(total_steps(&desk, &zoned), 36.5, CLOSE);
    desk.write("next.csv", flight("2021-06-17", 1.05));
    desk.refuses(&zoned.replace("flight.csv", "flight.csv next.csv"), &["row 2", "has no date"]);
    desk.edit("flight.csv", "2021-06-15T10", "03").edit("flight.csv", "Z,", ",");
    assert_within(total_steps(&desk, LOGGED), 36.5, CLOSE);
}

#[test]
fn two_aircraft_at_once_need_their_tracks_named() {
    let desk = bay();
    desk.write("other.csv", flight("2021-06-15", 1.12));
    let line = LOGGED.replace("flight.csv", "flight.csv other.csv");
    desk.refuses(&line, &["both under way", "`track`"]);
    let log = "time,effort,transect,track\n10:00Z,on,A,flight\n10:01Z,on,B,other.csv\n\
        10:02Z,off,,flight\n10:05Z,off,,other\n";
    desk.write("log.csv", log.replace("10:", "2021-06-15T10:"));
    assert_within(total_steps(&desk, &line), 18.0, CLOSE);
    desk.write("seen.csv", "time,distance_m\n2021-06-15T10:01:30Z,10\n");
    desk.refuses(&format!("{line} --sightings seen.csv"), &["could have been seen from"]);
    desk.write("seen.csv", "time,distance_m,track\n2021-06-15T10:03:00Z,10,flight\n");
    assert_warns(&desk, &format!("{line} --sightings seen.csv"), "off effort");
}

#[test]
fn bad_strata_and_logs_are_refused() {
    let desk = bay();
    desk.edit("log.csv", ",on,T10", ",maybe,T10").refuses(LOGGED, &["row 6", "neither `on` nor"]);
    write_log(&desk, "00:00,on, 01:00,off, 02:00,on,T9");
    desk.refuses(LOGGED, &["row 2", "before any transect is named"]);
    let drawn = "effort --strata strata.geojson --lines lines.geojson";
    desk.edit("strata.geojson", "stratum", "code").refuses(drawn, &["--stratum-field", "code"]);
    desk.succeed(&format!("{drawn} --stratum-field code"), &[]);
    let strata = [("A", rectangle(1.0, 0.0, 1.2, 0.15)), ("B", rectangle(1.0, 0.1, 1.2, 0.2))];
    desk.write("strata.geojson", layer("strate", "Polygon", &strata)).refuses(drawn, &["overlap"]);
    desk.write("strata.geojson", layer("code", "Polygon", &[("A", rectangle(5.0, 0.0, 6.0, 1.0))]));
    desk.refuses(drawn, &["no effort lies in the water"]);
    desk.refuses("effort --strata strata.geojson", &["--tracks", "--lines"]);
}

#[test]
fn the_example_is_clean_and_its_years_are_pooled_only_with_a_warning() {
    let desk = Desk::with_example("porpoise-lines");
    let land = root().join("examples/barkley-sound/land.shp").display().to_string();
    let line = "effort --strata strata.geojson --land {} --tracks simulated-tracks.csv \
        --log simulated-log.csv --sightings simulated-sightings.csv";
    assert_says(&warnings(&desk.succeed(line, &[&land])), "several years");
    let output = desk.succeed(&format!("{line} --each-year --out out"), &[&land]);
    assert_eq!(warnings(&output), "");
    let rows = desk.csv("out/distances.csv");
    let seen = rows.iter().filter(|row| !row["distance_km"].is_empty());
    let squares: Vec<_> = seen.map(|row| number(row, "distance_km").powi(2)).collect();
    assert_eq!(squares.len(), desk.csv("simulated-sightings.csv").len());
    // The standard error of σ is 2.3%.
    assert_within((squares.iter().sum::<f64>() / squares.len() as f64).sqrt(), 0.17, 0.05);
    assert!(desk.read("out/effort.csv").starts_with("stratum,area_km2,transect,effort_km,year\n"));
    assert!(desk.path("out/maps.gpkg").exists());
}

#[test]
fn periods_that_meet_all_count_in_any_order_and_those_that_overlap_are_refused() {
    let desk = bay();
    write_log(&desk, "00:00,on,T9 03:00,on,T10 03:00,off, 06:00,off,");
    assert_within(total_steps(&desk, LOGGED), 18.0, CLOSE);
    let periods = |rows: &str| {
        desk.write(
            "log.csv",
            format!("start,end,transect,effort\n{}", rows.replace('@', "2021-06-15T10:")),
        )
    };
    assert_within(
        total_steps(periods("@03:00Z,@06:00Z,T9,on\n@00:00Z,@03:00Z,T9,on\n"), LOGGED),
        18.0,
        CLOSE,
    );
    for inner in ["on", "off"] {
        periods(&format!("@00:00Z,@06:00Z,T9,on\n@02:00Z,@03:00Z,T9,{inner}\n"))
            .refuses(LOGGED, &["row 3", "begins before"]);
    }
}

#[test]
fn lines_marked_off_never_count() {
    let desk = bay();
    let line = |state| (state, "[[1.05,0],[1.05,0.2]]".to_owned());
    let drawn = "effort --strata strata.geojson --tracks lines.geojson off.geojson";
    desk.write("off.geojson", layer("effort", "LineString", &[line("off")]));
    assert_within(total_steps(&desk, drawn), 40.0, CLOSE);
    desk.write("off.geojson", layer("effort", "LineString", &[line("off"), line("transit")]));
    desk.refuses(drawn, &["`transit`", "`on` or `off`"]);
}
