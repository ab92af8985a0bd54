//! Seasons that span New Year. The data are made up.

use crate::common::{Desk, assert_says, lookup, warnings};

const HAULOUT: &str = "haulout = { factor = 1, cv = 0.1 }";

/// Three southern summers of 300, 600 and 900 animals, the second with a leap day.
fn summers(surveys: &[&str]) -> Desk {
    let desk = Desk::new();
    let counts = "A,Bay,1958-12-20,100\nB,Bay,1959-01-10,200\nA,Bay,1959-12-01,200\nB,Bay,1960-02-29,400\nA,Bay,1960-12-31,300\nB,Bay,1961-01-01,600";
    desk.write("counts.csv", format!("site,subregion,date,count\n{counts}\n"));
    let effort: String = (1959..=1961).map(|year| format!("R,Bay,{year},10,0,10\n")).collect();
    desk.write(
        "effort.csv",
        format!("region,subregion,year,shoreline_km,excluded_km,covered_km\n{effort}"),
    );
    let surveys: String = surveys
        .iter()
        .map(|keys| format!("[[survey]]\n{keys}\neffort = 'effort.csv'\n{HAULOUT}\n"))
        .collect();
    desk.write(
        "p.toml",
        format!("[counts]\nfile = 'counts.csv'\n{surveys}[pbr]\nr_max = 0.12\nrecovery_factor = 1"),
    );
    desk
}

#[test]
fn seasons_follow_one_another_and_take_the_year_of_their_last_day() {
    let ways: [&[&str]; 3] = [
        &[
            "dates = [1958-07-01, 1959-06-30]",
            "dates = [1959-07-01, 1960-02-29]",
            "dates = ['1960-03-01', '1961-01-01']",
        ],
        &["years = [1959, 1961]\neach_year = true\nseason_starts = '07-01'"],
        &["dates = [1958-12-01, 1961-02-28]\neach_year = true\nseason_starts = '12-01'"],
    ];
    for surveys in ways {
        let desk = summers(surveys);
        for effort in ["'effort.csv'", "'sites'"] {
            desk.edit("p.toml", "'effort.csv'", effort);
            let rows = desk.table("run p.toml --set title=Summers", &[]);
            let totals =
                ["1959", "1960", "1961"].map(|year| lookup(&rows, ("year", year), "n_corrected"));
            assert_eq!(totals, [300.0, 600.0, 900.0], "{surveys:?}");
        }
    }
}

#[test]
fn calendar_years_that_cut_a_season_get_a_warning() {
    let desk = summers(&["years = [1959, 1961]\neach_year = true"]);
    assert_says(
        &warnings(&desk.succeed("abundance p.toml", &[])),
        "`season_starts`. Check the start of: 1960, 1961",
    );
}

#[test]
fn seasons_may_not_overlap_in_one_subregion() {
    let first = "dates = [1958-07-01, 1959-08-01]";
    summers(&[first, "dates = [1959-08-01, 1960-06-30]"])
        .refuses("run p.toml", &["overlap in `Bay`", "1959-08-01"]);
    summers(&["years = [1958, 1959]", "years = [1959, 1960]"])
        .refuses("run p.toml", &["overlap in `Bay`"]);
}

#[test]
fn unclear_seasons_are_refused() {
    for (keys, words) in [
        ("dates = [1959-02-28, 1958-12-01]", "in that order"),
        ("dates = ['1958-12-01', '1959-02-29']", "dates must be"),
        ("years = [1959, 1959]\ndates = [1958-12-01, 1959-02-28]", "both `years` and `dates`"),
        ("years = [1959, 1961]\nseason_starts = '07-01'", "without `each_year`"),
        ("years = [1959, 1961]\neach_year = true\nseason_starts = '02-29'", "every year has"),
        ("dates = [1958-12-01, 1958-12-31]", "the year of its last day"),
        ("", "`years` is missing"),
    ] {
        summers(&[keys]).refuses("run p.toml", &["p.toml", words]);
    }
}

#[test]
fn a_season_takes_only_the_tracks_flown_in_it() {
    let desk = Desk::with_example("barkley-sound");
    let by_year = desk.table("abundance project.toml", &[]);
    desk.edit("project.toml", "years = [2024, 2024]", "dates = [2023-10-01, 2024-09-30]");
    assert_eq!(desk.table("abundance project.toml", &[]), by_year);
    desk.edit("project.toml", "2024-09-30", "2024-03-31")
        .refuses("run project.toml", &["none of its tracks"]);
}
