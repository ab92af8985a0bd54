//! The main job, run as a user runs it.

use crate::common::{Desk, EXACT, assert_says, assert_within, find, number, parse, root};

const COVERAGE: &str =
    "coverage --shoreline land.shp --areas areas.geojson --exclude no-fly.geojson --tracks tracks";

fn example() -> Desk {
    Desk::with_example("barkley-sound")
}

#[test]
fn the_example_recovers_the_densities_it_was_simulated_with() {
    let rows = example().table("abundance project.toml --by subregion", &[]);
    for (name, per_km) in
        [("Ucluelet", 3.0), ("Broken Group", 7.0), ("Deer Group", 4.5), ("Effingham", 1.2)]
    {
        // The simulation adds 8% noise to each subregion, and Poisson noise to each count.
        assert_within(number(find(&rows, &[("subregion", name)]), "density_per_km"), per_km, 0.25);
    }
}

#[test]
fn run_writes_a_report_that_leads_with_advice() {
    let desk = example();
    let rows = desk.table("run project.toml", &[]);
    let report = desk.read("out/report.html");
    let order = [
        "Advice",
        "Maps",
        "Abundance",
        "Corrections",
        "Settings",
        "Warnings and notes",
        "Provenance",
    ];
    assert!(order.map(|heading| report.find(&format!("{heading}</h2>")).unwrap()).is_sorted());
    assert!(
        report
            .contains(&format!("<b>{:.0}</b>", number(find(&rows, &[("region", "total")]), "pbr")))
    );
    assert_says(&desk.read("out/coverage-map.svg"), "No-fly zone");

    let layer: serde_json::Value = serde_json::from_str(&desk.read("out/covered.geojson")).unwrap();
    let drawn = layer["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(|f| f["properties"]["length_km"].as_f64().unwrap());
    assert_within(
        drawn.sum(),
        desk.csv("out/coverage.csv").iter().map(|row| number(row, "covered_km")).sum(),
        EXACT,
    );
}

#[test]
fn effort_may_go_through_a_table_and_threads_change_nothing() {
    let desk = example();
    let from_tracks = desk.table("abundance project.toml --threads 1", &[]);
    assert_eq!(from_tracks, desk.table("abundance project.toml --threads 3", &[]));
    desk.succeed(&format!("{COVERAGE} --out effort"), &[]);
    desk.edit("project.toml", r#"tracks = "tracks""#, r#"effort = "effort/coverage.csv""#);
    for (a, b) in from_tracks.iter().zip(desk.table("abundance project.toml", &[])) {
        assert_within(number(a, "pbr"), number(&b, "pbr"), EXACT);
    }
}

#[test]
fn a_zero_is_a_visit_and_a_blank_is_not() {
    let desk = example();
    let visits = ["", "****", "0", "10"]
        .iter()
        .zip(1..)
        .map(|(count, day)| format!("s,Île,2024-12-0{day},{count}\n"));
    desk.write(
        "simulated-counts.csv",
        format!("\u{feff}site,subregion,date,count\n{}", visits.collect::<String>()),
    );
    desk.write(
        "effort.csv",
        b"region,subregion,year,shoreline_km,excluded_km,covered_km\nR,\xcele,2024,1,0,1\n",
    );
    desk.edit("project.toml", r#"tracks = "tracks""#, r#"effort = "effort.csv""#);
    assert_eq!(number(&desk.table("abundance project.toml", &[])[0], "count"), 5.0);
}

#[test]
fn regions_that_add_up_to_more_than_the_stock_are_warned_of() {
    let desk = example();
    assert!(!desk.succeed("run project.toml", &[]).stderr.contains("exceeds"));
    desk.edit("project.toml", "recovery_factor = 1.0", "recovery_factor = 0.1");
    assert_says(&desk.succeed("run project.toml", &[]).stderr, "exceeds the stock-wide PBR");
    assert_says(&desk.read("out/report.html"), "cannot all be taken");
}

#[test]
fn names_stay_text() {
    let desk = example();
    for file in ["areas.geojson", "project.toml"] {
        desk.edit(file, "West Sound", "=1+<script>");
    }
    desk.succeed("run project.toml", &[]);
    for file in ["out/report.html", "out/abundance.svg"] {
        assert!(!desk.read(file).contains("<script"));
        assert_says(&desk.read(file), "&lt;script");
    }
    assert_says(&desk.read("out/abundance.csv"), ",'=1+");
}

#[test]
fn pbr_prints_each_format_and_tells_bad_input_from_bad_usage() {
    let desk = Desk::new();
    let line = "pbr --abundance 1000 --cv 0.5 --r-max 0.12 --recovery-factor";
    // Worked by hand, to five digits, as is the next.
    assert_within(
        number(&parse(&desk.succeed(&format!("{line} 0.5 --format csv"), &[]).stdout)[0], "pbr"),
        20.159,
        1e-4,
    );
    let json: serde_json::Value =
        serde_json::from_str(&desk.succeed(&format!("{line} 1 --format json"), &[]).stdout)
            .unwrap();
    assert_within(json[0]["n_min"].as_f64().unwrap(), 671.96, 1e-4);
    desk.refuses(&format!("{line} 1.5"), &["recovery factor", "0.1 to 1"]);
    assert_eq!(desk.run_with(line, &[], &[]).status, Some(2));
}

#[test]
fn bad_projects_and_counts_are_refused() {
    let row = "U01,Ucluelet,2024-08-05";
    for (file, from, to, words) in [
        ("project.toml", "r_max", "rmax", &["line", "unknown key `rmax`", "`r_max`?"][..]),
        ("project.toml", "\"East Sound\"", "\"East Sond\"", &["East Sond", "`East Sound`?"]),
        ("project.toml", "p = 0.75", "p = 75", &["survey 2024", "`p` is 75"]),
        ("project.toml", "[2024, 2024]", "[2018, 2018]", &["none of its tracks"]),
        ("simulated-counts.csv", row, "U01,Uclulet,2024-08-05", &["row", "unknown", "`Ucluelet`?"]),
        (
            "simulated-counts.csv",
            row,
            "U00,Ucluelet,2024-08-05,0,0,-4\nU01,Ucluelet,2024-08-05",
            &["row", "negative"],
        ),
        (
            "simulated-counts.csv",
            row,
            "U00,Ucluelet,2024-08-05,49,-123.5,4\nU01,Ucluelet,2024-08-05",
            &["swapped"],
        ),
        ("simulated-counts.csv", "Effingham,2024", "Effingham,2023", &["no counts in: Effingham"]),
        ("areas.geojson", "-125.0,", "-125.0,]", &["areas.geojson", "not GeoJSON"]),
        (
            "areas.geojson",
            "Ucluelet\", \"region\": \"West Sound",
            "Ucluelet",
            &["feature 1", "no `region`"],
        ),
        ("areas.geojson", "[-125.62, ", "[-125.3, ", &["overlap"]),
        ("tracks/simulated-ucluelet.gpx", "</gpx>", "", &["simulated-ucluelet.gpx", "truncated"]),
    ] {
        example().edit(file, from, to).refuses("run project.toml", words);
    }
}

#[test]
fn a_count_where_nothing_was_flown_is_refused() {
    let desk = example();
    desk.edit(
        "project.toml",
        r#"tracks = "tracks""#,
        r#"tracks = ["tracks/simulated-ucluelet.gpx"]"#,
    );
    desk.refuses("run project.toml", &["simulated-counts.csv, row", "no effort"]);
}

#[test]
fn bad_layers_and_tracks_are_refused() {
    let desk = example();
    let far = |lat, lon| {
        format!(
            r#"<gpx><trk><trkseg><trkpt lat="{lat}" lon="{lon}"/><trkpt lat="{lat}1" lon="{lon}"/></trkseg></trk></gpx>"#
        )
    };
    desk.write("far.gpx", far(10.5, 20.5)).write("swapped.gpx", far(-125.3, 48.9));
    desk.refuses(
        &COVERAGE.replace("s tracks", "s far.gpx --year 2024"),
        &["touch no area", "far.gpx"],
    );
    desk.refuses(
        &COVERAGE.replace("s tracks", "s swapped.gpx"),
        &["swapped.gpx, track point 1", "swapped"],
    );
    let with_prj = desk.table(COVERAGE, &[]);
    std::fs::remove_file(desk.path("land.prj")).unwrap();
    desk.refuses(COVERAGE, &["land.shp", "no .prj", "--crs"]);
    let declared = desk.table(&format!("{COVERAGE} --crs EPSG:3005"), &[]);
    assert_within(number(&declared[0], "covered_km"), number(&with_prj[0], "covered_km"), EXACT);
}

#[test]
fn an_input_is_never_overwritten() {
    let desk = example();
    desk.write("abundance.csv", desk.read("simulated-counts.csv")).edit(
        "project.toml",
        "simulated-counts",
        "abundance",
    );
    assert_eq!(desk.run_with("run project.toml --out .", &[], &[]).status, Some(1));
    assert_eq!(desk.read("abundance.csv"), desk.read("simulated-counts.csv"));
    assert!(!desk.path("report.html").exists());
}

/// Runs each `littoral` line of the tutorial, and checks any output shown under it.
#[test]
fn the_tutorial_runs_as_written() {
    let desk = example();
    let tutorial = std::fs::read_to_string(root().join("docs/tutorial.md")).unwrap();
    let sessions: Vec<_> = tutorial.split("```console\n$ littoral ").skip(1).collect();
    assert!(sessions.len() >= 3);
    for session in sessions {
        let session = session.split("```").next().unwrap().replace("\\\n", "");
        let (line, shown) = session.split_once('\n').unwrap();
        assert!(desk.succeed(line, &[]).stdout.starts_with(shown), "{line}");
    }
}
