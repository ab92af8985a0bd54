//! `check` on files and folders, with no project.

use std::io::Write;

use crate::common::{Desk, Row, assert_says, find, parse, shared};

const LOG: &str = "time,lat,lon\n2021-08-10 17:00:00,49,-124\n2021-08-10 17:00:30,0,0\n\
                   2021-08-10 17:01:00,49.03,-124\n2021-08-10 17:02:00,49.06,-124\n";
const COUNTS: &str = "site,subregion,date,count\nA,Bay,2019-08-01,10\nB,Bay,2021-08-01,\n\
                      C,Bay,2020-08-01,32\n";
const ISLAND: &str = r#"{"type":"Feature","properties":{"name":"Isle"},"geometry":{"type":"Polygon",
"coordinates":[[[0,1],[1,1],[1,2],[0,1]],[[0.5,1.1],[0.9,1.1],[0.9,1.5],[0.5,1.1]]]}}"#;

fn check(desk: &Desk, paths: &str, status: i32) -> Vec<Row> {
    let output = desk.run_with(&format!("check {paths} --format csv"), &[], &[]);
    assert_eq!(output.status, Some(status), "{}{}", output.stdout, output.stderr);
    parse(&output.stdout)
}

#[track_caller]
fn assert_row(rows: &[Row], file: &str, cells: &[(&str, &str)]) {
    let row = find(rows, &[("file", file)]);
    cells.iter().for_each(|(column, words)| assert_says(&row[*column], words));
}

#[test]
fn each_file_is_told_of_and_one_fault_hides_no_other() {
    let desk = Desk::new();
    desk.copy_in("tests/files/foreign");
    desk.write("log.txt", LOG).write("counts.csv", COUNTS).write("land.geojson", ISLAND);
    desk.write("bad.csv", COUNTS.replace("32", "many")).write("cut.gpx", "<gpx><trk><trkseg><trkp");
    desk.write("tide.csv", "time,level_m\n2019-08-01T01:00Z,1.5\n2019-08-01T02:00Z,2.25\n");
    desk.write("other.csv", "site,subregion,date,seals\nA,Bay,2019-08-01,10\n");
    desk.write("photo.jpg", b"\xff\xd8\xff\xe0").write("p.toml", "title = 'a'");
    let rows = check(&desk, ".", 1);
    let row = |file: &str, cells: &[_]| assert_row(&rows, &format!("./{file}"), cells);
    row("log.txt", &[("taken_for", "a track"), ("read", "3 fixes in 1 leg, 6.7 km")]);
    row("log.txt", &[("left_out", "1 at 0,0"), ("left_out", "taken as UTC")]);
    row("counts.csv", &[("read", "2 counts at 2 sites, 42 animals in all, from 2019 to 2020")]);
    row("counts.csv", &[("taken_for", "counts"), ("left_out", "1 row has no count")]);
    row("land.geojson", &[("read", "1 polygon, 1 hole"), ("read", "latitude 1.000 to 2.000")]);
    row("bad.csv", &[("taken_for", "counts"), ("problem", "row 4")]);
    row("cut.gpx", &[("taken_for", "a track"), ("problem", "truncated")]);
    row("tide.csv", &[("taken_for", "tides"), ("read", "2 hours, 1.50 to 2.25 m")]);
    row("other.csv", &[("taken_for", "a table"), ("left_out", "as counts it lacks count")]);
    row("flight.fit", &[("taken_for", "Garmin FIT"), ("remedy", "gpsbabel")]);
    row("photo.jpg", &[("taken_for", "JPEG"), ("left_out", "all of it")]);
    row("p.toml", &[("taken_for", "a project")]);
    assert_eq!(find(&rows, &[("file", "./photo.jpg")])["problem"], "");

    let mapped = check(&desk, "other.csv --columns count=seals", 0);
    assert_row(&mapped, "other.csv", &[("taken_for", "counts"), ("read", "10 animals")]);
}

#[test]
fn tables_are_not_taken_for_what_they_only_resemble() {
    let desk = Desk::new();
    let places = (0..30).map(|site| format!("{site},{}.125,-124.125\n", 49 + site % 2));
    desk.write("places.csv", format!("name,lat,lon\n{}", places.collect::<String>()));
    desk.write(
        "notes.txt",
        "We flew at low tide, as the plan says.\nThe time was noted, observed levels too.\n",
    );
    desk.write("stock.csv", "year,abundance\n2000,50\n2001,60\n");
    desk.write("counts.csv", COUNTS.replace("count", "seals"));
    let rows = check(&desk, ". --columns count=seals", 0);
    for (file, kind) in [
        ("places.csv", "a table"),
        ("notes.txt", "text"),
        ("stock.csv", "abundance"),
        ("counts.csv", "counts"),
    ] {
        assert_row(&rows, &format!("./{file}"), &[("taken_for", kind)]);
    }
}

#[test]
fn files_in_an_archive_go_by_their_names_there() {
    let desk = Desk::new();
    let mut archive = zip::ZipWriter::new(std::fs::File::create(desk.path("all.zip")).unwrap());
    archive.start_file("counts.csv", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(COUNTS.as_bytes()).unwrap();
    archive.finish().unwrap();
    let printed = desk.succeed("check all.zip", &[]).stdout;
    assert_says(&printed, "all.zip/counts.csv: counts\n    read: 2 counts");
    assert_says(&printed, "\n    note: 1 row has no count");
}

#[test]
fn a_missing_file_and_an_empty_folder_are_errors() {
    let desk = Desk::new();
    desk.refuses("check .", &["holds no file"]);
    assert_row(&check(&desk, "absent.csv", 1), "absent.csv", &[("problem", "cannot be")]);
}

#[test]
fn a_project_is_still_known_under_any_name() {
    let desk = Desk::with_example("narwhal");
    std::fs::rename(desk.path("model.toml"), desk.path("model.txt")).unwrap();
    assert_eq!(desk.succeed("check model.txt --format csv", &[]).stdout, "problem,remedy\n");
}

#[test]
#[ignore = "needs the reference data"]
fn real_files_are_taken_for_what_they_are() {
    let desk = Desk::new();
    for (folder, kind) in
        [("tracks", "a track"), ("tags", "tags"), ("areas", "polygons"), ("tides", "tides")]
    {
        let folder = shared(&format!("field/{folder}"));
        let line = "check {} --date-order dmy --time-zone UTC --format csv";
        let rows = parse(&desk.succeed(line, &[&folder]).stdout);
        assert!(!rows.is_empty());
        rows.iter().for_each(|row| assert_says(&row["taken_for"], kind));
    }
}

#[test]
fn the_tables_of_transects_strips_and_trawls_are_named() {
    let desk = Desk::new();
    let placed = |heading: &str, cells: &str| {
        let rows = LOG.lines().skip(1).map(|row| format!("{row},{cells}\n"));
        format!("time,lat,lon,{heading}\n{}", rows.collect::<String>())
    };
    let files = [
        (
            "Region.Label,Area,Sample.Label,Effort,distance\nA,9,1,4,0.2\n".into(),
            "sightings with distances",
        ),
        (placed("transect,distance_m,size", "1,200,2"), "sightings with distances"),
        (placed("transect,count", "1,4"), "counts on strips"),
        (placed("stratum,catch_kg,tow_length_m,spread_m", "A,4,1800,17"), "trawl sets"),
        ("stratum,area_ha\nA,100\n".into(), "strata"),
        ("stratum,area_km2,transect,effort_km\nA,100,1,9\n".into(), "transects"),
        ("time,effort,transect\n2021-08-10 17:00:00,on,1\n".into(), "an effort log"),
        (
            "time,angle,height_ft,size\n2021-08-10 17:00:00,30,600,2\n".into(),
            "sightings with angles",
        ),
        (placed("effort,transect", "on,1"), "a track"),
    ];
    for (contents, kind) in files {
        desk.write("table.csv", &contents);
        assert_eq!(check(&desk, "table.csv", 0)[0]["taken_for"], kind, "{contents}");
    }
}
