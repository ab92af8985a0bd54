//! Real devices' logs, a real layer of areas, and reconstruction of the simulated whole coast.

mod common;

use common::{Desk, find, number, read_csv, shared, whole_coast};
use serde_json::Value;

fn features(desk: &Desk, name: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(&desk.read(name)).unwrap()["features"].as_array().unwrap().clone()
}

fn vertices(feature: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn every_device_is_read_with_no_options() {
    let (desk, expected) = (Desk::new(), read_csv(shared("reference/device_tracks.csv")));
    assert_eq!(expected.len(), 7);
    for row in expected {
        let ours =
            &desk.table("tracks {} --out out", &[&shared(&format!("field/{}", row["file"]))])[0];
        assert_eq!((&ours["fixes"], ours["dropped"].as_str()), (&row["fixes"], "0"));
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
    common::assert_within(
        number(find(&rows, &[("subregion", "042")]), "shoreline_km"),
        313.182,
        0.001,
    );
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
    let (mut sites, mut walked_km) =
        (String::from("year,subregion,site,longitude,latitude\n"), 1.5);
    for feature in features(&desk, "gps/covered.geojson") {
        let (points, fields) = (vertices(&feature), &feature["properties"]);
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
    assert!(number(all, "r_squared") >= 0.96 && number(all, "mean_error_share") <= 0.06, "{all:?}");
}
