//! Strips counted by eye or on photographs, against sums done by hand and the West Ice survey.

use crate::common::{
    Desk, EXACT, Row, assert_says, assert_within, find, lookup, number, parse, read_csv, shared,
    warnings,
};

const THREE: &str = "transect,count,length_km,area_km2\n1,10,10,1\n2,30,20,2\n3,20,10,1\n";
const CAMERA: &str = "--focal-length 100 --sensor 100x50";
const EXAMPLE: &str =
    "strips simulated-photographs.csv --spacing 1852 --focal-length 50 --sensor 54x40";
const STAGES: &str =
    "--stages simulated-stages.csv --stage newborn=2.4,thin=4.42,fat+grey=11.39 --stage-shape 12.4";

fn with_table(table: &str) -> Desk {
    let desk = Desk::new();
    desk.write("t.csv", table);
    desk
}

/// The total's row, and the warnings.
#[track_caller]
fn total(desk: &Desk, line: &str, paths: &[&str]) -> (Row, String) {
    let output = desk.succeed(&format!("{line} --format csv"), paths);
    (find(&parse(&output.stdout), &[("block", "total")]).clone(), warnings(&output))
}

#[track_caller]
fn of_table(table: &str, flags: &str) -> (Row, String) {
    total(&with_table(table), &format!("strips t.csv {flags}"), &[])
}

/// Three lines along the equator, 1 km apart and out of order, with frames 300 m by 150 m.
fn photographs(steps_m: impl Iterator<Item = u32> + Clone) -> String {
    let mut table = String::from("transect,count,longitude,latitude,height_m\n");
    for (name, north_km, count) in [("b", 1.0, 3), ("a", 0.0, 1), ("c", 2.0, 4)] {
        for east_m in steps_m.clone() {
            let longitude = 10.0 + f64::from(east_m) / 111_319.49;
            table += &format!("{name},{count},{longitude},{},300\n", north_km / 110.574);
        }
    }
    table
}

#[test]
fn the_spacing_scales_counts_and_neighbours_give_the_error() {
    // K = 10, so N = 600 and V = 10 × 9 × 3/4 × (20² + 10²).
    let visual = "transect,count\n1,10\n2,30\n3,20\n";
    let in_other_units =
        "transect;nombre;length (m);area_ha\n1;10;10000;100\n2;30;20000;200\n3;20;10000;100\n";
    let segments = "transect,count,length_km\n1,10,10\n2,5,5\n2,25,15\n3,20,10\n";
    let frames = "transect,count,length_km,area_km2\n1,10,10,1\n2,5,20,1\n2,25,20,1\n3,20,10,1\n";
    let species = "transect,species,count\n1,harp,10\n2,hood,7\n2,harp,30\n3,harp,20\n";
    for (table, flags) in [
        (THREE, ""),
        (visual, "--width 100"),
        (in_other_units, ""),
        (frames, "--rows photographs"),
        (segments, "--width 100 --rows segments"),
        (species, "--width 100 --species harp"),
    ] {
        let (total, warned) = of_table(table, &format!("--spacing 1000 {flags}"));
        assert_within(number(&total, "abundance"), 600.0, EXACT);
        assert_within(number(&total, "se"), 33_750f64.sqrt(), EXACT);
        assert_within(number(&total, "df"), 2.0, EXACT);
        let factor = (4.302_653 * (1.0 + 33_750.0 / 360_000f64).ln().sqrt()).exp();
        assert_within(number(&total, "high"), 600.0 * factor, 1e-5);
        assert_eq!(warned, "");
    }
}

#[test]
fn a_transect_with_only_another_species_is_an_empty_one() {
    let table = "transect,species,count\n1,harp,10\n2,hood,7\n3,harp,20\n";
    let (total, _) = of_table(table, "--spacing 1000 --width 100 --species harp");
    assert_eq!(total["transects"], "3");
    assert_eq!(total["count"], "30");
}

#[test]
fn blocks_have_their_own_spacing_and_share_a_multiplier() {
    let desk = with_table("block,transect,count,spacing_m\nA,1,10,1000\nA,2,30,1000\nB,1,5,2000\n");
    let output =
        desk.succeed("strips t.csv --width 100 --multiplier seen=0.5:0.1 --format csv", &[]);
    let rows = parse(&output.stdout);
    assert_within(lookup(&rows, ("block", "B"), "se_sampling"), 200.0, EXACT);
    assert_within(lookup(&rows, ("block", "total"), "abundance"), 1000.0, EXACT);
    let variance = 4.0 * 90.0 * 400.0 + 200f64.powi(2) + 100f64.powi(2);
    assert_within(lookup(&rows, ("block", "total"), "se"), variance.sqrt(), EXACT);
    assert_says(&warnings(&output), "one transect");
}

#[test]
fn each_year_ends_with_its_total() {
    let desk = with_table("year,transect,count\n2020,1,1\n2020,2,3\n2024,1,5\n2024,2,2\n");
    let rows = desk.table("strips t.csv --spacing 1000 --width 100 --each-year", &[]);
    assert_eq!(find(&rows, &[("year", "2024"), ("block", "total")])["abundance"], "70");
    desk.refuses("strips t.csv --spacing 1000 --width 100", &["row 4", "--each-year"]);
}

#[test]
fn strata_of_known_area_scale_the_density() {
    // The small survey of line transects, as strips: 20 animals, SE 11.55.
    let desk = with_table("stratum,transect,count,length_km\nS,A,4,10\nS,B,2,10\nS,C,0,10\n");
    desk.write("s.csv", "stratum,area_ha\nS,10000\nUnflown,5\n");
    let (total, warned) = total(&desk, "strips t.csv --width 1000 --strata s.csv", &[]);
    assert_within(number(&total, "abundance"), 20.0, EXACT);
    assert_within(number(&total, "se"), 11.547, 1e-4);
    assert_says(&warned, "Unflown");
}

#[test]
fn photographs_are_measured_and_put_in_their_order_on_the_ground() {
    let (total, warned) =
        of_table(&photographs((0..=6000).step_by(200)), &format!("--spacing 1000 {CAMERA}"));
    // One animal on every frame is 1 / 0.045 to the km², over 6 km².
    let band = 6.0 / 0.045;
    assert_within(number(&total, "abundance"), 8.0 * band, 1e-5);
    let unseen = 1.0 - 31.0 * 0.045 / 6.0;
    assert_within(number(&total, "se"), band * f64::sqrt(unseen * 0.75 * 5.0), 1e-5);
    assert_eq!(warned, "");
}

#[test]
fn overlap_is_counted_one_way_or_the_other() {
    let table = photographs((0..=6000).step_by(100));
    let run = |flag: &str| of_table(&table, &format!("--spacing 1000 {CAMERA} {flag}"));
    let (each, warned) = run("--overlap each");
    assert_eq!(warned, "");
    let ratio = number(&run("--overlap once").0, "abundance") / number(&each, "abundance");
    assert_within(ratio, 61.0 * 150.0 / 6150.0, 1e-5);
    assert_says(&run("").1, "33%");
}

#[test]
fn doubtful_tables_are_warned_of() {
    let even = photographs((0..=6000).step_by(200));
    let gapped = photographs((0..=9000).step_by(200).filter(|own| !(3000..6000).contains(own)));
    let twice = format!("{even}{}\n", even.lines().nth(1).unwrap());
    let camera = format!("--spacing 1000 {CAMERA}");
    for (table, flags, words) in [
        (even.as_str(), format!("--spacing 1852 {CAMERA}").as_str(), "1,000 m apart"),
        (&gapped, &camera, "long gaps"),
        (&twice, &camera, "several rows"),
        (&photographs((0..=600).step_by(200)), &camera, "so few photographs"),
        ("transect,count\n1,4\n10,2\n2,7\n", "--spacing 1000 --width 100", "order"),
        ("transect,count\n1,4\n2,4\n", "--spacing 1000 --width 100", "too narrow"),
        ("transect,count,agreed\n1,4,5\n2,3,\n", "--spacing 1000 --width 100", "--correct-readers"),
    ] {
        assert_says(&of_table(table, flags).1, words);
    }
}

#[test]
fn bad_tables_are_refused() {
    let frames = photographs((0..=600).step_by(200));
    let camera = format!("--spacing 1000 {CAMERA}");
    for (table, flags, words) in [
        (THREE.to_owned(), "--spacing 5.556", ["row 2", "in metres"]),
        (THREE.to_owned(), "", ["t.csv", "--spacing"]),
        (THREE.to_owned(), "--spacing 1000 --width 50", ["row 2", "both sides"]),
        (THREE.to_owned(), "--spacing 1000 --variance O2", ["--variance", "spacing"]),
        (THREE.to_owned(), "--spacing 1000 --correct-readers", ["t.csv", "reader"]),
        (THREE.replace("2,30", "2,"), "--spacing 1000", ["row 3", "--blank-is-zero"]),
        (THREE.replace("2,30", "2,NA"), "--spacing 1000 --blank-is-zero", ["row 3", "NA"]),
        (THREE.replace("2,30", "2,-9"), "--spacing 1000", ["row 3", "-9"]),
        (THREE.replace("20,2", "0,2"), "--spacing 1000", ["row 3", "length_km"]),
        (THREE.replace("2,30", "1,30"), "--spacing 1000", ["row 3", "--rows segments"]),
        (frames.replace("height_m", "Altitude"), &camera, ["no unit", "height_m=Altitude"]),
        (frames.replace(",300", ",0.3"), &camera, ["row 2", "height"]),
        (photographs(0..1), &camera, ["transect b", "length_km"]),
        (frames.clone(), "--spacing 1000 --sensor 100x50", ["camera", "--focal-length"]),
    ] {
        with_table(&table).refuses(&format!("strips t.csv {flags}"), &words);
    }
}

#[test]
fn the_sample_project_finds_its_pups_as_the_command_does() {
    let desk = Desk::with_example("pup-strips");
    let (total, warned) =
        total(&desk, &format!("{EXAMPLE} --correct-readers {STAGES} --survey-day 2024-03-08"), &[]);
    assert_eq!(warned, "");
    assert!((number(&total, "low")..number(&total, "high")).contains(&30_000.0));
    let rows = desk.table("abundance project.toml", &[]);
    assert_within(number(&rows[0], "n_corrected"), number(&total, "abundance"), EXACT);
    assert_within(number(&rows[0], "cv"), number(&total, "cv"), EXACT);
    desk.succeed("run project.toml --out out --lang fr", &[]);
    assert_says(&desk.read("out/report.html"), "Erreurs de lecture des photos");
    assert_eq!(desk.csv("out/births-2024.csv")[0]["mean_birth_day"], "2024-03-04");
}

#[test]
fn staging_that_cannot_time_the_births_is_refused() {
    let desk = with_table(THREE);
    let line = "strips t.csv --spacing 1000 --stages s.csv --stage a=3,b=5,c=10 --stage-shape 10 --survey-day";
    let sound = "18,40,9,1\n21,28,19,3\n24,14,25,11\n";
    for (rows, day, words) in [
        ("18,40,9,1\n", "21", "do not settle"),
        ("18,40,0,0\n21,30,0,0\n24,9,0,0\n", "21", "do not settle"),
        ("18,0.8,0.2,0\n21,0.5,0.4,0.1\n", "21", "not shares"),
        ("27,40,9,1\n30,28,19,3\n2,14,25,11\n", "30", "another month"),
        (sound, "80", "almost no pup"),
        (sound, "2024-03-21", "both as dates"),
    ] {
        desk.write("s.csv", format!("day,a,b,c\n{rows}"))
            .refuses(&format!("{line} {day}"), &["s.csv", words]);
    }
    assert_says(&total(&desk, &format!("{line} 19"), &[]).1, "of the season's pups");
}

fn west_ice(desk: &Desk, path: &str, prefix: &str, flags: &str, more: &[&str]) -> (Row, String) {
    let line = format!(
        "strips {{}} --spacing 5556 --focal-length 100.5 --sensor 103.86x67.86 --blank-is-zero \
         --leave-out Comments=Remove --columns count={prefix}1Reading,second={prefix}2Reading,\
         reader=ReaderID,agreed={prefix}True,latitude=FrameLat,longitude=FrameLon,height_m=Altitude {flags}"
    );
    total(desk, &line, &[&[path], more].concat())
}

/// The photographs with the reference's lengths, which are east-west spans on a sphere of 6,360 km.
fn with_reference_lengths(path: &str) -> String {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let mut rows = parse(&text);
    rows.retain(|row| row["Comments"] != "Remove");
    let middle = rows.iter().map(|row| number(row, "FrameLon")).sum::<f64>() / rows.len() as f64;
    let mut spans = std::collections::BTreeMap::new();
    for row in &rows {
        let from_middle = (number(row, "FrameLon") - middle).to_radians();
        let east_km = 6360.0 * number(row, "FrameLat").to_radians().cos() * from_middle.sin();
        let (west, east) = spans.entry(row["Transect"].as_str()).or_insert((east_km, east_km));
        *west = east_km.min(*west);
        *east = east_km.max(*east);
    }
    let length = |line: &str| match line.split(',').nth(2).unwrap() {
        "Transect" => "length_km".to_owned(),
        name => spans.get(name).map(|(west, east)| (east - west).to_string()).unwrap_or_default(),
    };
    text.lines().map(|line| format!("{},{line}\n", length(line))).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn the_west_ice_pups_match_the_reference() {
    let path = shared("field/transects/west-ice-pups/WestIce2012.csv");
    let desk = with_table(&with_reference_lengths(&path));
    for expected in read_csv(shared("reference/transects_pups.csv")) {
        let prefix = if expected["species"] == "harp" { "WP" } else { "BB" };
        let flags = if expected["reader_corrected"] == "TRUE" { "--correct-readers" } else { "" };
        let (total, _) = west_ice(&desk, "t.csv", prefix, flags, &[]);
        assert_eq!(total["count"], expected["count"]);
        assert_within(number(&total, "abundance"), number(&expected, "pups"), 1e-6);
        assert_within(number(&total, "se_sampling"), number(&expected, "se_sampling"), 1e-6);
        if prefix == "WP" && !flags.is_empty() {
            // The equation worked separately in NumPy. It is 540 to two digits.
            assert_within(number(&total, "se_readers"), 541.6847, 1e-6);
        }
    }
    // A parallel at 71.4°N curves with the ellipsoid's prime-vertical radius.
    let radius_km = 6378.137 / (1.0 - 0.006_694_38 * 71.4f64.to_radians().sin().powi(2)).sqrt();
    let (total, warned) = west_ice(&desk, &path, "WP", "--correct-readers", &[]);
    assert_within(number(&total, "abundance"), 88_619.3 * radius_km / 6360.0, 1e-3);
    assert_eq!(warned, "");
}

#[test]
#[ignore = "needs ../shared"]
fn the_west_ice_stages_are_read_as_they_are() {
    let file = |name: &str| shared(&format!("field/transects/west-ice-pups/{name}"));
    let flags = "--stages {} --stage Newborn+Yellow=2.4,Thin=4.42,Fat+Grey=11.39 --stage-shape 12.4 --survey-day 28";
    let desk = Desk::new();
    let (total, warned) =
        west_ice(&desk, &file("WestIce2012.csv"), "WP", flags, &[&file("HarpStages2012.txt")]);
    // A separate fit, to the stages of 100,000 simulated pups, has 0.9998 of them on the ice.
    assert_within(number(&total, "abundance"), 86_490.0 / 0.9998, 2e-4);
    assert_says(&warned, "Ragged (5)");
}

#[test]
fn a_spaced_block_is_of_one_season() {
    let flags = "--spacing 1000 --width 100";
    let line = format!("strips t.csv {flags}");
    let years = "year,transect,count\n2019,1,10\n2019,2,20\n2022,3,10\n2022,4,30\n";
    with_table(years).refuses(&line, &["2019, 2022", "--each-year", "--years"]);
    assert_eq!(of_table(years, &format!("{flags} --year 2022")).0["abundance"], "400");
    let dates = "date,transect,count\n2019-12-20,1,10\n2021-01-10,2,20\n";
    with_table(dates).refuses(&line, &["dated 2019, 2021", "`year` column"]);
    let (_, warned) = of_table(&dates.replace("2021", "2020"), flags);
    assert_says(&warned, "dated 2019, 2020");
}

#[test]
fn a_block_does_not_hide_its_stratum() {
    let desk = with_table(
        "stratum,block,transect,count,length_km,area_km2\nA,1,1,10,10,2\nA,1,2,20,10,2\nB,1,1,100,10,2\nB,1,2,200,10,2\n",
    );
    let rows = desk.table("strips t.csv --spacing 1000", &[]);
    assert_within(lookup(&rows, ("block", "B/1"), "abundance"), 1500.0, EXACT);
    desk.write("strata.csv", "stratum,area_km2\nA,100\nB,40\n");
    let (total, _) = total(&desk, "strips t.csv --strata strata.csv", &[]);
    assert_within(number(&total, "abundance"), 3750.0, EXACT);
}

#[test]
fn repeated_segments_and_rows_off_effort_are_warned_of() {
    let table = "segment,transect,count,length_km,effort\n1,1,10,5,on\n1,1,10,5,on\n1,2,30,5,on\n2,2,7,5,off\n";
    let flags = "--spacing 1000 --width 100 --rows segments";
    let (_, warned) = of_table(table, flags);
    assert_says(&warned, "a segment on several rows");
    assert_says(&warned, "--leave-out");
    let (total, warned) = of_table(table, &format!("{flags} --leave-out effort=off"));
    assert_eq!(total["count"], "50");
    assert!(!warned.contains("off effort"), "{warned}");
}

#[test]
fn the_error_budget_knows_the_error_of_births_by_its_name() {
    let desk = Desk::new();
    desk.succeed("init strip .", &[]);
    desk.succeed("run project.toml", &[]);
    assert_says(&desk.read("out/error-budget.csv"), "births 2024");
    assert_says(&desk.read("out/error-budget.svg").to_lowercase(), "birth timing");
}
