//! Model files that name a survey project, or the table of a survey of strata.

use crate::common::{Desk, assert_says, warnings};

const FIT: &str = "fit model.toml --chains 2 --draws 600 --warmup 300";
const SURVEY: &str = "[[survey]]\nyears = [2001, 2004]\neach_year = true
abundance = 'given.csv'\nhaulout = { p = 0.8, cv = 0.1 }";
const GIVEN: &str = "region,year,abundance,cv\nNorth,2001,1000,0.2\nSouth,2001,3100,0.25
North,2002,1100,0.3\nSouth,2002,2900,0.2\nNorth,2004,900,0.2\nSouth,2004,3300,0.15\n";

fn model(surveys: &str) -> String {
    let priors = "n_initial = 'lognormal(8, 1)'\nr_max = 0\ntheta = 1\nk = 5000\nprocess_sd = 0";
    format!(
        "model = 'surplus-production'\nyears = [2001, 2004]\nsurveys = {surveys}\n[priors]\n{priors}"
    )
}

/// The project is in a folder of its own, from which its paths start.
fn desk() -> Desk {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("field")).unwrap();
    desk.write("field/p.toml", SURVEY).write("field/given.csv", GIVEN);
    desk.write("model.toml", model("'field/p.toml'"));
    desk
}

fn add_pbr(desk: &Desk) {
    desk.write("field/p.toml", format!("{SURVEY}\n[pbr]\nr_max = 0.12\nrecovery_factor = 1"));
}

#[test]
fn a_project_gives_the_fit_that_its_table_does() {
    let desk = desk();
    add_pbr(&desk);
    desk.write("table.csv", desk.succeed("abundance field/p.toml --format csv", &[]).stdout);
    for keys in ["", ", region = 'south', leave_out = [2002], multiplier = 2, shared.x = 0.05"] {
        let [named, written] = ["field/p.toml", "table.csv"].map(|file| {
            desk.write("model.toml", model(&format!("{{ file = '{file}'{keys} }}"))).table(FIT, &[])
        });
        assert_eq!(named, written);
    }
}

#[test]
fn a_saved_fit_is_not_reused_once_a_record_or_the_project_changes() {
    let desk = desk();
    desk.succeed(&format!("{FIT} --out out"), &[]);
    assert_says(&desk.read("out/report.html"), "given.csv");
    let is_refitted = || {
        let saved = desk.read("out/model.fit.json");
        desk.succeed(&format!("{} --out out", FIT.replacen("fit", "project", 1)), &[]);
        desk.read("out/model.fit.json") != saved
    };
    assert!(!is_refitted());
    desk.edit("field/given.csv", "3300", "3400");
    assert!(is_refitted());
    desk.edit("field/p.toml", "cv = 0.1", "cv = 0.12");
    assert!(is_refitted());
}

#[test]
fn totals_that_lack_a_region_are_left_out() {
    let desk = desk();
    desk.edit("field/given.csv", "South,2002,2900,0.2\n", "");
    let output = desk.succeed("check model.toml", &[]);
    assert_says(&warnings(&output), "p.toml: the model leaves out totals that lack a region: 2002");
    assert_says(&output.stderr, "2 estimates");
}

#[test]
fn mistakes_in_naming_a_project_are_refused() {
    let desk = desk();
    for (surveys, words) in [
        ("'model.toml'", "this is a model file"),
        ("'absent.toml'", "absent.toml"),
        ("{ file = 'field/p.toml', region = 'Nort' }", "North"),
        ("{ file = 'field/p.toml', columns.estimate = 'n' }", "remove `columns`"),
        ("{ file = 'field/p.toml', shared.x = 0.5 }", "estimate of 2001 from field/p.toml"),
    ] {
        desk.write("model.toml", model(surveys)).refuses(FIT, &[words]);
    }
}

#[test]
fn check_lists_the_problems_of_a_named_project() {
    let desk = desk();
    desk.write("field/p.toml", format!("titel = 'x'\n{SURVEY}"));
    desk.edit("field/given.csv", "1100", "-5").edit("field/given.csv", "3300", "many");
    let problems = desk.run_with("check model.toml --format csv", &[], &[]).stdout;
    for words in ["p.toml, line 1", "given.csv, row 4", "given.csv, row 7"] {
        assert_eq!(problems.matches(words).count(), 1, "{words}: {problems}");
    }
}

/// Numbered strata, whose totals a reader of other tables would skip.
fn printed(years: std::ops::RangeInclusive<i16>) -> String {
    let rows = years.map(|year| {
        let more = year % 7 * 10;
        let total = 4000 + more;
        format!(
            "{year},101,1000,300,0.3,500,2000\n{year},102,{},600,0.2,2000,4500\n\
            {year},total,{total},670,0.17,2900,5600\n",
            3000 + more
        )
    });
    format!("year,stratum,estimate,se,cv,low,high\n{}", rows.collect::<String>())
}

#[test]
fn strata_never_pass_for_surveys() {
    let desk = Desk::new();
    let table = printed(2001..=2004);
    let only = |keep: fn(&str) -> bool| {
        let lines = table.lines().filter(|line| line.starts_with("year") || keep(line));
        lines.collect::<Vec<_>>().join("\n")
    };
    desk.write("model.toml", model("'table.csv'"));
    let of_totals = desk.write("table.csv", only(|line| line.contains("total"))).table(FIT, &[]);
    assert_eq!(desk.write("table.csv", &table).table(FIT, &[]), of_totals);
    assert_says(&desk.succeed("check model.toml", &[]).stderr, "its totals were used");
    desk.write("table.csv", only(|line| !line.contains("total")));
    desk.refuses(FIT, &["row 3", "no row `total`"]);
    desk.write("table.csv", only(|line| !line.contains("2003,total")));
    desk.refuses(FIT, &["2003 has rows of strata"]);
    desk.write("table.csv", "year,age,estimate,cv\n2001,1,900,0.2\n2001,2,700,0.2");
    desk.refuses(FIT, &["a row for each age"]);
}

#[test]
fn a_trend_takes_the_totals_or_the_strata_as_regions() {
    let desk = Desk::new();
    desk.write("table.csv", printed(2001..=2008));
    let of_totals = desk.table("trend table.csv", &[]);
    assert!(of_totals.iter().all(|row| row["region"] == "total"));
    assert_eq!(of_totals.len(), 8);
    assert_eq!(desk.table("trend table.csv --columns region=stratum", &[]).len(), 3 * 8);
}
