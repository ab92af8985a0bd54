//! Agreement with results from independent programs.

use crate::common::{
    Desk, Row, assert_says, assert_within, find, number, read_csv, shared, whole_coast,
};

fn check_coverage(shoreline: &str, tracks: &str, reference: &str) {
    let paths = [shoreline, &shared("coast/bc_subregions.geojson"), tracks];
    let ours = Desk::new().table("coverage --shoreline {} --areas {} --tracks {}", &paths);
    let expected = read_csv(shared(reference));
    assert_eq!(ours.len(), expected.len());
    for row in &expected {
        for column in ["shoreline_km", "covered_km"] {
            let value = number(find(&ours, &[("subregion", &row["subregion"])]), column);
            let wanted = number(row, column);
            // GEOS draws a buffer as a polygon; the floor is for the reference's rounding to
            // metres.
            assert!(
                (value - wanted).abs() <= (0.001 * wanted).max(0.002),
                "{column} {value}: {row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn howe_sound_coverage_matches_geos() {
    check_coverage(
        &shared("coast/howe-sound/shoreline.shp"),
        &shared("coast/howe-sound/tracks"),
        "reference/coverage_howe_sound.csv",
    );
}

#[test]
#[ignore = "needs ../shared"]
fn whole_coast_coverage_matches_geos() {
    check_coverage(
        &whole_coast("shoreline.shp"),
        &whole_coast("tracks"),
        "reference/coverage_whole_coast.csv",
    );
}

fn check_abundance(ours: &[Row], settings: &str) {
    let expected: Vec<_> = read_csv(shared("reference/harbour_seal_abundance.csv"))
        .into_iter()
        .filter(|row| row["settings"] == settings)
        .collect();
    assert_eq!(ours.len(), 8);
    assert_eq!(expected.len(), 8);
    for row in &expected {
        for column in
            ["count", "n", "n_corrected", "cv", "low", "high", "n_min", "recovery_factor", "pbr"]
        {
            let value = number(find(ours, &[("region", &row["region"])]), column);
            let wanted = number(row, column);
            let rounding = if column == "pbr" { 0.05 } else { 0.0 };
            // A tenth of a percent, or the reference's rounding where that is more.
            assert!(
                (value - wanted).abs() <= (0.001 * wanted).max(rounding),
                "{column} {value}: {row:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn abundance_matches_both_settings() {
    let desk = Desk::new();
    desk.write("bc.toml", std::fs::read(shared("projects/bc-2015-2019.toml")).unwrap());
    check_abundance(
        &desk.table("run bc.toml --set uncertainty=partial --data-dir {}", &[&shared("projects")]),
        "default",
    );
    desk.edit("bc.toml", "\"mean\"", "\"sum\"").edit("bc.toml", "\"shared\"", "\"independent\"");
    desk.edit("bc.toml", "Gwaii\" = { peak_day = 161", "Gwaii\" = { peak_day = 208");
    check_abundance(
        &desk.table(
            "abundance bc.toml --set uncertainty=partial --data-dir {}",
            &[&shared("projects")],
        ),
        "as_published",
    );
}

#[test]
#[ignore = "needs ../shared"]
fn howe_sound_runs_from_tracks_to_report() {
    let desk = Desk::new();
    let rows = desk.table("run {}", &[&shared("projects/howe-sound.toml")]);
    // The reference's rounding, and the error of the coverage above.
    assert_within(
        number(&rows[0], "n_corrected") / number(&rows[0], "n"),
        322.877 / 309.267,
        0.001,
    );
    assert_says(&desk.read("out/report.html"), "for this part alone: Howe Sound");
}

#[test]
#[ignore = "needs ../shared"]
fn a_report_of_the_whole_coast_stays_under_five_megabytes() {
    let desk = Desk::new();
    let project = std::fs::read_to_string(shared("projects/bc-2015-2019.toml")).unwrap();
    let coast = format!(
        "[geography]\nshoreline = '{}'\nareas = '../coast/bc_subregions.geojson'\n",
        whole_coast("shoreline.shp")
    );
    desk.write("bc.toml", project + &coast);
    desk.edit(
        "bc.toml",
        r#"effort = "../published/harbour-seal/effort_2015_2019.csv""#,
        &format!("tracks = '{}'", whole_coast("tracks")),
    );
    desk.succeed("run bc.toml --data-dir {}", &[&shared("projects")]);
    let report = desk.read("out/report.html");
    assert!(report.contains("Flight track"), "{} bytes", report.len());
    assert!(report.len() < 5_000_000, "{} bytes", report.len());
}
