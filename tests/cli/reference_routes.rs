//! Real devices' logs, a real layer of areas, and reconstruction of the simulated whole coast.

use serde_json::Value;

use crate::common::{Desk, assert_within, find, number, read_csv, shared, whole_coast};

fn features(desk: &Desk, name: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(&desk.read(name)).unwrap()["features"].as_array().unwrap().clone()
}

fn vertices(feature: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn every_device_is_read_with_no_options() {
    let desk = Desk::new();
    let expected = read_csv(shared("reference/device_tracks.csv"));
    assert_eq!(expected.len(), 7);
    for row in expected {
        let ours =
            &desk.table("tracks {} --out out", &[&shared(&format!("field/{}", row["file"]))])[0];
        assert_eq!(&ours["fixes"], &row["fixes"]);
        assert_eq!(ours["dropped"].as_str(), "0");
        for column in ["first_time", "last_time"] {
            assert_eq!(
                ours[column].parse::<jiff::Timestamp>().ok(),
                row[&format!("{column}_utc")].parse().ok()
            );
        }
        let points: Vec<_> =
            features(&desk, "out/tracks.geojson").iter().flat_map(vertices).collect();
        for (axis, name) in ["lon", "lat"].into_iter().enumerate() {
            for (end, pick) in [("min", f64::min as fn(f64, f64) -> f64), ("max", f64::max)] {
                let bound = points.iter().map(|point| point[axis]).reduce(pick).unwrap();
                // Positions are saved to seven decimals of a degree, which is about a centimetre.
                assert!(
                    (bound - number(&row, &format!("{end}_{name}"))).abs() < 1e-7,
                    "{end} {name} of {}",
                    row["file"]
                );
            }
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn real_management_areas_are_measured() {
    let paths = [shared("coast/bc_land.shp"), shared("field/areas/HerringSections.shp")];
    let rows = Desk::new()
        .table("shoreline --shoreline {} --areas {} --area-field Section", &[&paths[0], &paths[1]]);
    assert_eq!(rows.len(), 108);
    // GEOS's overlay, measured with PROJ's geodesics.
    // A tenth of a percent allows for the two ways of drawing an edge.
    assert_within(number(find(&rows, &[("subregion", "042")]), "shoreline_km"), 313.182, 0.001);
}

#[test]
#[ignore = "needs ../shared"]
fn reconstruction_agrees_with_the_simulated_flights() {
    let desk = Desk::new();
    let paths = [
        whole_coast("shoreline.shp"),
        shared("coast/bc_subregions.geojson"),
        whole_coast("tracks"),
        shared("coast/bc_land.shp"),
    ];
    let paths = paths.each_ref().map(String::as_str);
    desk.succeed("coverage --shoreline {} --areas {} --tracks {} --out gps", &paths);
    let mut sites = String::from("year,subregion,site,longitude,latitude\n");
    let mut walked_km = 1.5;
    for feature in features(&desk, "gps/covered.geojson") {
        let points = vertices(&feature);
        let fields = &feature["properties"];
        for [x, y] in &points {
            walked_km += fields["length_km"].as_f64().unwrap() / points.len() as f64;
            if walked_km >= 3.0 {
                walked_km -= 3.0;
                sites += &format!("2019,{},{},{x},{y}\n", fields["subregion"], sites.len());
            }
        }
    }
    desk.write("sites.csv", sites);
    desk.succeed("reconstruct --shoreline {} --areas {} --order-like {} --land {} --sites sites.csv --out out", &paths);
    let all = &desk.csv("out/validation-summary.csv")[0];
    assert_eq!(all["pairs"], "30");
    // The paper's r² for broad surveys, and an error to match.
    assert!(number(all, "r_squared") >= 0.96, "{all:?}");
    assert!(number(all, "mean_error_share") <= 0.06, "{all:?}");
}

/// Simulates a region's old surveys, and gives the command that rebuilds them with its paths.
fn old_surveys(desk: &Desk, region: &str) -> (&'static str, [String; 2]) {
    let python = std::env::var("LITTORAL_PYTHON").unwrap_or("python3".into());
    let script = shared("tools/old_surveys.py");
    let output = desk
        .output_of(std::process::Command::new(python).args(["-B", &script, ".", "--only", region]));
    assert_eq!(output.status, Some(0), "{}", output.stderr);
    (
        "reconstruct --land {} --areas {} --sites sites.csv --follow recent",
        [shared("coast/bc_land.shp"), shared("coast/bc_subregions.geojson")],
    )
}

#[test]
#[ignore = "needs ../shared, and Python's geopandas as $LITTORAL_PYTHON"]
fn followed_routes_agree_with_old_flights_and_know_their_error() {
    let mut held = Vec::new();
    for region in ["Strait of Georgia", "West Coast Vancouver Island", "Haida Gwaii"] {
        let desk = Desk::new();
        let (line, paths) = old_surveys(&desk, region);
        let paths = paths.each_ref().map(String::as_str);
        desk.succeed(&format!("{line} --tracks truth --out out"), &paths);
        let all = &desk.csv("out/validation-summary.csv")[0];
        // Old flights took other paths than the ones followed, so some error must remain.
        assert!(number(all, "mean_error_share") <= 0.08, "{region}: {all:?}");
        assert!(number(all, "bias_share").abs() <= 0.04, "{region}: {all:?}");

        let unvalidated = desk.table(line, &paths);
        for pair in desk.csv("out/validation.csv") {
            let row =
                find(&unvalidated, &[("year", &pair["year"]), ("subregion", &pair["subregion"])]);
            let error = (number(&pair, "gps_km") / number(row, "covered_km")).ln();
            held.push(error.abs() / number(row, "covered_cv").powi(2).ln_1p().sqrt());
        }
    }
    assert_eq!(held.len(), 51);
    let within = |limit: f64| held.iter().filter(|score| **score <= limit).count() as f64 / 51.0;
    // Honest errors would give 0.95 and 0.5. With 51 pairs, their SEs are 0.03 and 0.07.
    assert!(within(1.96) >= 0.9, "the errors are too small: {held:?}");
    assert!(within(0.674) <= 0.75, "the errors are too large: {held:?}");
}
