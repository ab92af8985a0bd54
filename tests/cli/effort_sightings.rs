//! Sightings placed on their lines, and their distances.

use crate::common::{Desk, Row, assert_within, find, number};
use crate::effort::{LOGGED, assert_warns, bay};

const DRAWN: &str = "effort --strata strata.geojson --lines lines.geojson --sightings seen.csv";

fn logged() -> String {
    format!("{LOGGED} --sightings seen.csv")
}

/// `@` stands for the hour of the flight.
fn see<'a>(desk: &'a Desk, table: &str) -> &'a Desk {
    desk.write("seen.csv", table.replace('@', "2021-06-15T10:"))
}

fn placed(desk: &Desk, line: &str) -> Vec<Row> {
    desk.succeed(&format!("{line} --out out"), &[]);
    desk.csv("out/distances.csv")
}

fn distance_m(rows: &[Row], stratum: &str, transect: &str) -> f64 {
    1000.0 * number(find(rows, &[("stratum", stratum), ("transect", transect)]), "distance_km")
}

#[test]
fn an_angle_follows_the_curve_of_the_earth_and_an_empty_line_keeps_its_row() {
    let desk = bay();
    see(&desk, "time,angle,height_ft,bearing,size\n@01:00Z,10,1000,,2\n@09:00Z,10,1000,330,1\n");
    let rows = placed(&desk, &logged());
    assert_within(distance_m(&rows, "South", "T9"), 1729.9, 5e-5);
    assert_within(distance_m(&rows, "North", "T10"), 1729.9 / 2.0, 5e-5);
    assert_eq!(rows.len(), 4);
    assert_eq!(rows[0]["distance_km"], "");
    assert_eq!(rows[2]["size"], "2");
    see(&desk, "time,angle\n@01:00Z,80\n");
    let rows = placed(&desk, &format!("{} --angles-from vertical --height 304.8m", logged()));
    assert_within(distance_m(&rows, "South", "T9"), 1729.9, 5e-5);
}

#[test]
fn a_position_is_measured_from_the_line_or_for_a_timed_sighting_its_extension() {
    let desk = bay();
    see(&desk, "time,latitude,longitude\n@01:00Z,0.04,1.052\n");
    assert_within(distance_m(&placed(&desk, &logged()), "South", "T9"), 222.64, 1e-4);
    see(&desk, "lat,lon\n0.15,1.097\n0.22,1.1\n");
    assert_within(distance_m(&placed(&desk, DRAWN), "North", "T10"), 333.96, 1e-4);
    assert_warns(&desk, DRAWN, "1 sighting made off effort, and left out; by row: 3");
    see(&desk, "lat,lon\n1.1,0.15\n").refuses(DRAWN, &["row 2", "is on no line"]);
}

#[test]
fn a_name_places_a_sighting_unless_its_line_crosses_strata() {
    let desk = bay();
    see(&desk, "transect,Distance (m)\nt9,120\n").refuses(DRAWN, &["crosses several strata"]);
    see(&desk, "transect;stratum;Distance (m);visibility\nt9;North;120,5;2,5\n");
    let rows = placed(&desk, DRAWN);
    assert_within(distance_m(&rows, "North", "T9"), 120.5, 1e-9);
    assert_eq!(rows[0]["visibility"], "2.5");
    see(&desk, "transect,stratum,radial_km,angle\nT9,North,1,-30\n");
    assert_within(distance_m(&placed(&desk, DRAWN), "North", "T9"), 500.0, 1e-9);
    see(&desk, "transect,distance_m\nT3,120\n").refuses(DRAWN, &["is on no line", "`T3`"]);
}

#[test]
fn sightings_go_with_the_effort_that_they_were_made_on() {
    let desk = bay();
    see(&desk, "time,distance_m\n@00:30Z,10\n@01:30Z,\n@14:00Z,30\n");
    desk.edit("strata.geojson", "[1.2,0]", "[1.08,0]").edit(
        "strata.geojson",
        "[1.2,0.1]",
        "[1.08,0.1]",
    );
    assert_warns(&desk, &logged(), "off effort, and left out; by row: 3");
    assert_warns(&desk, &logged(), "left out with that effort; by row: 4");
    see(&desk, "time,distance_m\n@30:00Z,10\n")
        .refuses(&logged(), &["row 2", "no track was under way"]);
}

#[test]
fn distances_that_cannot_be_trusted_are_refused() {
    let desk = bay();
    for (table, words) in [
        ("time,distance_m\n@00:30Z,-5\n", "is negative"),
        ("time,distance\n@00:30Z,5\n", "does not say its unit"),
        ("time,angle,height_ft\n@00:30Z,0.5,1000\n", "above the horizon, which lies at 0.56°"),
        ("time,angle,height_ft\n@00:30Z,95,1000\n", "from 0° to 90°"),
        ("time,angle,height_ft\n@00:30Z,45,0\n", "is not a height"),
        ("time,angle,altitude\n@00:30Z,45,600\n", "feet or metres"),
        ("time,angle\n@00:30Z,45\n", "--height"),
        ("time,angle,height_m,lat,lon\n@00:30Z,,200,0.015,1.05\n", "nothing to give its distance"),
        ("time,size\n@00:30Z,2\n", "no column that gives the distances"),
    ] {
        see(&desk, table).refuses(&logged(), &["seen.csv", words]);
    }
    see(&desk, "time,angle\n@00:30Z,45\n");
    desk.refuses(&format!("{} --height 600", logged()), &["600ft"]);
    see(&desk, "time,distance\n@00:30Z,5\n");
    let rows = placed(&desk, &format!("{} --columns distance_m=distance", logged()));
    assert_within(distance_m(&rows, "South", "T9"), 5.0, 1e-9);
}

#[test]
fn angles_from_the_vertical_and_positions_of_the_aircraft_are_suspected() {
    let desk = bay();
    let rows = [82, 85, 70, 87, 80].map(|angle| format!("@00:30Z,{angle},1000,0.015,1.05\n"));
    see(&desk, &format!("time,angle,height_ft,lat,lon\n{}", rows.concat()));
    assert_warns(&desk, &logged(), "--angles-from vertical");
    assert_warns(&desk, &format!("{} --distance-from position", logged()), "the observers'");
    desk.edit("seen.csv", "Z,8", "Z,")
        .edit("seen.csv", "Z,70", "Z,20")
        .edit("seen.csv", "Z,0", "Z,10");
    assert_warns(
        &desk,
        &format!("{} --angles-from vertical", logged()),
        "--angles-from horizontal",
    );
}

#[test]
fn sightings_marked_off_effort_or_far_from_their_line_are_left_out() {
    let desk = bay();
    for table in [
        "transect,stratum,distance_m,effort\nT9,South,100,on\nT9,South,200,off\n",
        "transect,latitude,longitude\nT9,0.05,1.051\nT9,0.3,1.051\n",
        "latitude,longitude,distance_m\n0.05,1.05,100\n0.05,1.15,100\n",
    ] {
        let rows = placed(see(&desk, table), DRAWN);
        assert_eq!(rows.iter().filter(|row| !row["distance_km"].is_empty()).count(), 1, "{table}");
        assert_warns(&desk, DRAWN, "off effort, and left out; by row: 3");
    }
    assert_warns(
        see(&desk, "stratum,latitude,longitude\nNorth,0.05,1.051\n"),
        DRAWN,
        "another stratum",
    );
}

#[test]
fn units_serve_a_plain_distance_beside_tracks() {
    let desk = bay();
    see(&desk, "time,distance\n@00:30Z,100\n@09:00Z,900\n");
    let line = LOGGED
        .replace("effort", "transects seen.csv --key uniform --truncate 500 --units m,km,km2");
    assert_eq!(find(&desk.table(&line, &[]), &[("stratum", "total")])["groups"], "1");
}
