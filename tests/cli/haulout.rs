//! Tags and tides that have misled other tools.

use crate::common::{Desk, EXACT, Row, assert_says, assert_within, find, number};

const HAULOUT: &str = "haulout --tags tags.csv --skip-hours 0";

/// Seal A is dry, and B and C are wet, in each of these UTC hours.
fn three_seals(hours: &[&str]) -> Desk {
    let rows =
        hours.iter().map(|hour| format!("A,{hour}:00Z,100\nB,{hour}:00Z,0\nC,{hour}:00Z,49\n"));
    let desk = Desk::new();
    desk.write("tags.csv", format!("animal,time,percent_dry\n{}", rows.collect::<String>()));
    desk
}

fn hours(desk: &Desk, flags: &str, column: &str) -> Vec<String> {
    desk.succeed(&format!("{HAULOUT} {flags} --out out"), &[]);
    desk.csv("out/haulout-hours.csv").iter().map(|row: &Row| row[column].clone()).collect()
}

#[test]
fn repeated_records_count_once_and_disagreements_are_reported() {
    let desk = three_seals(&["2019-08-15T15", "2019-08-15T16"]);
    desk.write(
        "tags.csv",
        desk.read("tags.csv") + "A,2019-08-15T15:00Z,100\nB,2019-08-15T16:00Z,60\n",
    );
    // Tables carry ten significant digits.
    assert_within(number(&desk.table(HAULOUT, &[])[0], "p_mean"), 1.0 / 3.0, 1e-9);
    assert_says(&desk.succeed(HAULOUT, &[]).stderr, "B: copies disagree in 1 hour");
}

#[test]
fn tags_may_be_merged_or_excluded() {
    let desk = three_seals(&["2019-08-15T15", "2019-08-15T16"]);
    for flags in [
        "--same-animal C=B",
        "--same-animal B=seal,C=seal",
        "--same-animal C=B,B=seal",
        "--exclude C",
    ] {
        assert_eq!(
            number(&desk.table(&format!("{HAULOUT} --min-animals 2 {flags}"), &[])[0], "p_mean"),
            0.5,
            "{flags}"
        );
    }
    desk.refuses(&format!("{HAULOUT} --exclude D"), &["no tag or animal is named `D`"]);
}

#[test]
fn local_hours_follow_daylight_saving() {
    let desk = three_seals(&["2019-08-15T15", "2019-08-15T19", "2019-12-15T15", "2019-12-15T19"]);
    assert_eq!(
        hours(&desk, "--hours 8:12 --time-zone America/Vancouver", "used"),
        ["true", "false", "false", "true"]
    );
}

#[test]
fn tides_are_hourly_medians_in_a_declared_zone_and_never_the_computers() {
    let desk = three_seals(&["2019-11-03T07", "2019-11-03T08", "2019-11-03T09", "2019-11-03T10"]);
    let readings = ["00:00,9,1", "00:20,9,2", "00:40,9,10", "01:30,9,9", "02:00,5,-"]
        .map(|row| format!("2019/11/03,{row}\n"));
    desk.write(
        "tides.csv",
        format!("Date,Time (LST/LDT),Predicted (ft),Verified (ft)\n{}", readings.concat()),
    );
    let flags = "--tides tides.csv --tide-range 0:1.65 --time-zone America/Vancouver";
    assert_eq!(hours(&desk, flags, "level_m"), ["0.6096", "", "", "1.524"]);
    assert_eq!(hours(&desk, flags, "level_source"), ["observed", "", "", "predicted"]);
    let [utc, local] = ["UTC", "America/Vancouver"]
        .map(|zone| desk.run_with(&format!("{HAULOUT} {flags}"), &[], &[("TZ", zone)]));
    assert_eq!(&utc.stdout, &local.stdout);
    assert_eq!(&utc.stderr, &local.stderr);
    assert_says(&utc.stderr, "1 local time is ambiguous");
    desk.refuses(
        &format!("{HAULOUT} --tides tides.csv --tide-range 0:2"),
        &["tides.csv, row 2", "no zone"],
    );
}

#[test]
fn only_percent_rows_are_read_and_a_blank_is_missing() {
    let bins: String = (1..=24).map(|bin| format!(",Bin{bin}")).collect();
    let rows = format!(
        "S,TwentyMinTimeline,00:00:00 01-Sep-2015{}\nS,Percent,09:00:00 02-Sep-2015,100,,0{}\n",
        ",1".repeat(24),
        ",".repeat(21)
    );
    let desk = Desk::new();
    desk.write("tags.csv", format!("DeployID,HistType,Date{bins}\n{rows}"));
    assert_eq!(
        hours(&desk, "--min-animals 1", "time"),
        ["2015-09-02T00:00:00Z", "2015-09-02T02:00:00Z"]
    );
    assert_eq!(hours(&desk, "--min-animals 1", "ashore"), ["1", "0"]);
    assert_says(
        &desk.succeed(&format!("{HAULOUT} --min-animals 1"), &[]).stderr,
        "1 TwentyMinTimeline",
    );
}

#[test]
fn filters_that_leave_nothing_are_refused() {
    let desk = three_seals(&["2019-08-15T15", "2019-08-15T16"]);
    desk.refuses(
        &format!("{HAULOUT} --min-animals 4"),
        &["no hour passes", "the most in one hour is 3"],
    );
    desk.refuses(
        &format!("{HAULOUT} --hours 0:6 --time-zone UTC"),
        &["no hour passes", "0 of those"],
    );
    desk.write("tides.csv", "time,level_m\n2001-01-01 00:00 PST,1\n");
    desk.refuses(
        &format!("{HAULOUT} --tides tides.csv --tide-range 0:2"),
        &["(2001-01-01 to 2001-01-01) do not overlap"],
    );
}

#[test]
fn resampling_animals_sees_what_hours_cannot() {
    let row = &three_seals(&["2019-08-15T15", "2019-08-15T16"]).table(HAULOUT, &[])[0];
    // Three animals drawn with replacement, one in three always ashore.
    // The resampling has an error of its own.
    assert_within(number(row, "p_se_animals"), (2.0f64 / 9.0 / 3.0).sqrt(), 0.05);
    assert_eq!(number(row, "p_se"), 0.0);
}

#[test]
fn a_project_goes_from_tags_to_trends_and_advice() {
    let desk = Desk::with_example("barkley-sound");
    desk.write("readers.csv", "reader_1,reader_2\n10,11\n20,19\n30,31\n40,NA\n50,50\n");
    desk.edit("series.toml", "[geography]", "readers = 'readers.csv'\n[geography]");
    desk.succeed("run series.toml", &[]);
    let p = number(&desk.csv("out/haulout.csv")[0], "p_mean");
    // The simulated truth, which a few tagged animals estimate to a few percent.
    assert_within(p, 0.75, 0.06);
    let corrections = desk.csv("out/corrections.csv");
    let last = find(&corrections, &[("year", "2024"), ("region", "total")]);
    assert_within(
        number(last, "added_at_sea"),
        (number(last, "count") + number(last, "added_for_pups")) * (1.0 / p - 1.0),
        EXACT,
    );
    assert_eq!(
        desk.csv("out/pbr.csv")[2]["abundance"],
        desk.csv("out/trend.csv").last().unwrap()["abundance"]
    );
    assert_eq!(desk.csv("out/readers.csv"), desk.table("readers readers.csv", &[]));
    let report = desk.read("out/report.html");
    for heading in ["Haul-out", "Trends", "Sensitivity", "Readers"] {
        assert_says(&report, &format!("{heading}</h2>"));
    }
}
