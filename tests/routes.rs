//! `reconstruct`, `shoreline` and other layer formats, run as a user runs them.

mod common;

use common::{Desk, assert_within, find, number};

const COAST: &str = "--areas areas.geojson --exclude no-fly.geojson";

fn example() -> Desk {
    let desk = Desk::with_example("barkley-sound");
    let counts = desk.csv("simulated-counts.csv");
    let visits = counts.iter().filter(|row| row["date"].starts_with("2024"));
    let rows = visits.map(|r| {
        format!("2024,{},{},{},{}\n", r["subregion"], r["site"], r["longitude"], r["latitude"])
    });
    desk.write(
        "sites.csv",
        format!("year,subregion,site,longitude,latitude\n{}", rows.collect::<String>()),
    );
    desk
}

#[test]
fn saved_routes_measure_as_tracks_do() {
    let desk = example();
    let line = format!("reconstruct --land land.shp {COAST} --sites sites.csv --order-like tracks");
    let rebuilt = desk.table(&format!("{line} --out out"), &[]);
    assert_eq!(rebuilt, desk.table(&format!("{line} --threads 1"), &[]));
    for saved in ["out/routes.gpx --year 2024", "out/routes.geojson"] {
        for (a, b) in rebuilt.iter().zip(
            desk.table(&format!("coverage --shoreline land.shp {COAST} --tracks {saved}"), &[]),
        ) {
            assert_within(number(a, "covered_km"), number(&b, "covered_km"), 1e-4);
        }
    }
    let pairs = desk.csv("out/validation.csv");
    let bias = pairs
        .iter()
        .map(|row| number(row, "reconstructed_km") - number(row, "gps_km"))
        .sum::<f64>()
        / 4.0;
    assert_within(
        number(find(&desk.csv("out/validation-summary.csv"), &[("surveys", "all")]), "bias_km"),
        bias,
        1e-6,
    );
    assert_eq!(desk.csv("out/route-sites.csv").len(), desk.csv("sites.csv").len());
}

#[test]
fn a_project_reconstructs_from_its_counts_and_prefers_gps() {
    let desk = example();
    let rows = desk.table("run series.toml", &[]);
    assert_eq!(rows.iter().filter(|row| row["region"] == "total").count(), 7);
    assert_eq!(
        rows[20]["unsurveyed_km"],
        desk.table("abundance project.toml", &[])[2]["unsurveyed_km"]
    );
    let report = desk.read("out/report.html");
    assert!(
        report.contains("Reconstructed route") && report.contains("Reconstruction against GPS")
    );
}

#[test]
fn bad_sites_and_settings_are_refused() {
    let line = format!("reconstruct --land land.shp {COAST} --sites sites.csv");
    for (row, words) in [
        ("2024,Ucluelet,Far,-126.5,48.5", &["sites.csv, row 2", "`Far` is over 10 km"][..]),
        ("2024,Uclulet,X,-125.5,48.9", &["row 2", "`Ucluelet`?"]),
        ("2024,Ucluelet,X,49,-123.5", &["row 2", "swapped"]),
    ] {
        example()
            .edit("sites.csv", "latitude\n", &format!("latitude\n{row}\n"))
            .refuses(&line, words);
    }
    example().refuses(&format!("{line} --standoff 600"), &["would not see it"]);
}

#[test]
fn the_shoreline_audit_finds_seams_and_lost_shore() {
    let desk = Desk::new();
    let layer = |kind: &str, coordinates: &str| {
        format!(
            r#"{{"type":"Feature","properties":{{"subregion":"A"}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
        )
    };
    // The area holds only water, and stops 110 m short of the shore.
    desk.write("water.geojson", layer("Polygon", "[[[0,-1],[1,-1],[1,0.099],[0,0.099],[0,-1]]]"));
    desk.write(
        "once.geojson",
        layer("MultiLineString", "[[[0.1,0.1],[0.3,0.1]],[[0.5,0],[0.6,0]]]"),
    );
    desk.write("twice.geojson", layer("MultiLineString", "[[[0.5,0],[0.6,0]],[[0.6,0],[0.5,0]]]"));
    let output = desk.succeed("shoreline --shoreline once.geojson --compare twice.geojson --areas water.geojson --format csv", &[]);
    let row = &common::parse(&output.stdout)[0];
    assert_within(number(row, "shoreline_km"), 11.132, 1e-4);
    assert_within(number(row, "ratio"), 2.0, 1e-9);
    for words in [
        "22.26 km of shoreline lies in no area",
        "hold only water",
        "long straight edges",
        "compared layer: 22.3 km",
    ] {
        assert!(output.stderr.contains(words), "{words}: {}", output.stderr);
    }
}

#[test]
#[cfg(not(feature = "gdal"))]
fn a_geopackage_names_the_feature_that_it_needs() {
    example()
        .write("land.gpkg", "SQLite format 3\0")
        .refuses(&format!("shoreline --shoreline land.gpkg {COAST}"), &["--features gdal"]);
}

#[test]
#[cfg(feature = "gdal")]
#[ignore = "needs ogr2ogr"]
fn every_format_and_system_gives_the_same_coverage() {
    let desk = example();
    let convert = |arguments: &str| {
        assert!(
            std::process::Command::new("ogr2ogr")
                .args(arguments.split(' '))
                .current_dir(desk.path(""))
                .status()
                .unwrap()
                .success()
        );
    };
    convert("land.geojson land.shp");
    convert("degrees.geojson land.shp -t_srs EPSG:4326");
    convert("all.gpkg land.shp -nln land");
    convert("all.gpkg areas.geojson -nln areas -update");
    convert("-f OpenFileGDB land.gdb land.shp");
    convert("land.fgb land.shp");
    // The default build has no Bonne projection.
    convert("bonne.shp land.shp -t_srs ESRI:54024");
    let coverage = |layers: &str| desk.table(&format!("coverage {layers} --tracks tracks"), &[]);
    let expected = coverage("--shoreline land.shp --areas areas.geojson --out out");
    let files = [
        "land.geojson",
        "degrees.geojson",
        "all.gpkg --layer land",
        "land.gdb",
        "land.fgb",
        "bonne.shp",
    ];
    for layers in files.map(|file| format!("--shoreline {file} --areas all.gpkg#areas")) {
        for (a, b) in expected.iter().zip(coverage(&layers)) {
            assert_within(number(&b, "covered_km"), number(a, "covered_km"), 1e-5);
        }
    }
    let written = desk.table("shoreline --shoreline out/covered.gpkg --areas areas.geojson", &[]);
    assert_within(number(&written[0], "shoreline_km"), number(&expected[0], "covered_km"), 1e-5);
    desk.refuses(&format!("shoreline --shoreline all.gpkg {COAST}"), &["land", "areas", "--layer"]);
    let whole = std::fs::read(desk.path("land.fgb")).unwrap();
    desk.write("cut.fgb", &whole[..whole.len() - 500])
        .refuses(&format!("shoreline --shoreline cut.fgb {COAST}"), &["truncated"]);
    desk.edit("land.prj", "North_American_1983", "Atlantis").edit(
        "land.prj",
        "NAD_1983_BC_Environment",
        "Lost",
    );
    desk.refuses(&format!("shoreline --shoreline land.shp {COAST}"), &["Atlantis"]);
}
