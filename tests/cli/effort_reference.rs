//! Effort and distances on real surveys, against GEOS and against their authors' own figures.

use std::fmt::Write;

use crate::common::{
    Desk, Row, assert_within, find, number, parse, read_csv, root, shared, warnings,
};

const TOLERANCE: f64 = 0.001;

fn by_geos(desk: &Desk, arguments: &[&str]) -> Vec<Row> {
    let python = std::env::var("LITTORAL_PYTHON").unwrap_or("python3".into());
    let script = root().join("tests/reference/effort.py");
    let output =
        desk.output_of(std::process::Command::new(python).arg("-B").arg(script).args(arguments));
    assert_eq!(output.status, Some(0), "{}", output.stderr);
    parse(&output.stdout)
}

#[track_caller]
fn assert_agree(ours: &[Row], theirs: &[Row]) {
    assert_eq!(ours.len(), theirs.len() + 1, "{ours:?}");
    for expected in theirs {
        let keys = [("stratum", &*expected["stratum"]), ("transect", &*expected["transect"])];
        for column in ["area_km2", "effort_km"] {
            assert_within(number(find(ours, &keys), column), number(expected, column), TOLERANCE);
        }
    }
}

#[test]
#[ignore = "needs ../shared, and Python's geopandas as $LITTORAL_PYTHON"]
fn the_sperm_whale_lines_agree_with_geos() {
    let desk = Desk::new();
    let strata = shared("field/transects/sperm-whale/studyarea.shp");
    let lines = shared("field/transects/sperm-whale/transects.shp");
    let theirs = by_geos(&desk, &["lines", &strata, &lines, "EffrDID"]);
    for flag in ["--lines", "--tracks"] {
        let line = format!("effort --strata {{}} {flag} {{}} --transect-field EffrDID");
        assert_agree(&desk.table(&line, &[&strata, &lines]), &theirs);
    }
}

#[test]
#[ignore = "needs ../shared, and Python's geopandas as $LITTORAL_PYTHON"]
fn the_right_whale_flights_agree_with_geos() {
    for (day, parts) in
        [("210226", &[""][..]), ("210407", &[""]), ("210409", &[" (1)", " (2)"]), ("210512", &[""])]
    {
        let desk = Desk::new();
        let file = |end: &str| shared(&format!("field/transects/right-whale-aerial/{day}{end}"));
        let track = file(".gps");
        let notes: Vec<_> = parts.iter().map(|part| file(&format!("{part}.eff"))).collect();
        let mut arguments = vec!["flight", &track];
        arguments.extend(notes.iter().map(String::as_str));
        let theirs = by_geos(&desk, &arguments);
        let line = "effort --strata strata.geojson --land land.geojson --log log.csv --tracks {} \
            --date-order dmy --columns time=1,latitude=2,longitude=3";
        assert_agree(&desk.table(line, &[&track]), &theirs);
    }
}

#[test]
#[ignore = "needs Python's geopandas as $LITTORAL_PYTHON"]
fn lines_and_water_among_real_islands_agree_with_geos() {
    let desk = Desk::with_example("porpoise-lines");
    let land = root().join("examples/barkley-sound/land.shp").display().to_string();
    let line = |number: i32| {
        let x = -125.6 + 0.04 * f64::from(number);
        format!(
            r#"{{"type":"Feature","properties":{{"line":"L{number}"}},"geometry":
            {{"type":"LineString","coordinates":[[{x},48.7],[{},49.05]]}}}}"#,
            x + 0.03
        )
    };
    let lines = (0..11).map(line).collect::<Vec<_>>().join(",");
    desk.write("lines.geojson", format!(r#"{{"type":"FeatureCollection","features":[{lines}]}}"#));
    let theirs = by_geos(&desk, &["lines", "strata.geojson", "lines.geojson", "line", &land]);
    let ours =
        desk.table("effort --strata strata.geojson --lines lines.geojson --land {}", &[&land]);
    assert_agree(&ours, &theirs);
}

#[test]
#[ignore = "needs ../shared"]
fn the_beluga_distances_follow_from_their_angles() {
    let desk = Desk::new();
    let sightings = read_csv(shared("field/transects/beluga-bering/sightings.csv"));
    let mut table = "transect,Clino,Alt.gps,theirs\n".to_owned();
    for row in &sightings {
        writeln!(table, "1,{},{},{}", row["Clino"], row["Alt.gps"], row["Pdist"]).unwrap();
    }
    desk.write("seen.csv", table)
        .write("bay.geojson", r#"{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,0]]]}"#)
        .write("line.geojson", r#"{"type":"LineString","coordinates":[[0.5,0.1],[0.9,0.1]]}"#);
    let line = "effort --strata bay.geojson --lines line.geojson --sightings seen.csv --out out \
        --columns angle=Clino,height_ft=Alt.gps";
    assert_eq!(warnings(&desk.succeed(line, &[])), "");
    let rows = desk.csv("out/distances.csv");
    assert_eq!(rows.len(), 245);
    for row in &rows {
        assert!((number(row, "distance_km") - number(row, "theirs")).abs() < 1e-6, "{row:?}");
    }
}
