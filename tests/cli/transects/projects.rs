//! Line transects in a project.

use super::{desk_with, larger};
use crate::common::{Desk, EXACT, assert_says, assert_within, find, number, warnings};

const PBR: &str = "[pbr]\nr_max = 0.04\nrecovery_factor = 0.5\n";
const SURVEY: &str = "[[survey]]\nmethod = \"line-transect\"\ntable = \"s.csv\"\nkey = \"hn\"\n\
    truncate = 1\nmultiplier = [\"availability=0.5:0.1:8\"]\n";

#[test]
fn a_project_gives_what_the_command_gives_and_keeps_its_shared_errors() {
    let desk = desk_with(&larger());
    let line = "transects s.csv --key hn --truncate 1 --multiplier availability=0.5:0.1:8";
    let alone = desk.table(line, &[]);
    desk.write("p.toml", format!("{PBR}{SURVEY}year = 2019\n{SURVEY}year = 2023\n"));
    let rows = desk.table("run p.toml", &[]);
    for name in ["North", "South", "total"] {
        let ours = find(&rows, &[("year", "2023"), ("region", name)]);
        let theirs = find(&alone, &[("stratum", name)]);
        for (column, other) in [
            ("n_corrected", "abundance"),
            ("cv", "cv"),
            ("low", "low"),
            ("cv_shared[detection 2023]", "cv_shared[detection]"),
        ] {
            assert_within(number(ours, column), number(theirs, other), EXACT);
        }
        assert_eq!(ours["cv_shared[detection 2019]"], "0");
        assert_eq!(ours["cv_shared[availability]"], "0.1");
    }
    let budget = desk.csv("out/error-budget.csv");
    for source in ["availability", "detection 2023", "differences among transects"] {
        find(&budget, &[("year", "2023"), ("region", "total"), ("source", source)]);
    }
    assert_eq!(desk.csv("out/transects-2019.csv"), alone);
}

#[test]
fn strata_may_be_grouped_and_renamed_ones_are_not_added_in_silence() {
    let desk = desk_with(&larger());
    desk.write("old.csv", larger().replace("North", "Nord"));
    let earlier = SURVEY.replace("s.csv", "old.csv");
    desk.write("p.toml", format!("{PBR}{earlier}year = 2019\n{SURVEY}year = 2023\n"));
    assert_says(&warnings(&desk.succeed("abundance p.toml", &[])), "Nord (2019)");
    desk.edit("p.toml", "year = 2019", "year = 2019\nregion = \"Bay\"");
    desk.edit("p.toml", "year = 2023", "year = 2023\nregions = { Bay = [\"North\", \"South\"] }");
    let rows = desk.table("abundance p.toml", &[]);
    assert_eq!(rows.iter().filter(|row| row["region"] == "Bay").count(), 2);
    desk.edit("p.toml", ", \"South\"", "").refuses("abundance p.toml", &["number 2", "South"]);
}

#[test]
fn mistaken_keys_are_placed_and_explained() {
    let desk = desk_with(&larger());
    let with = |keys: &str| desk.write("p.toml", format!("{PBR}{SURVEY}{keys}\n"));
    with("").refuses("run p.toml", &["p.toml", "no year"]);
    with("yeer = 2019").refuses("run p.toml", &["line 10", "`yeer`", "year"]);
    with("year = 2019\nvariance = \"R3\"").refuses("run p.toml", &["line 11", "R2"]);
    with("year = 2019\nbins = [0, 0.5]").refuses("run p.toml", &["from 0 to 0.5"]);
}

#[test]
fn the_sample_goes_from_flights_to_a_fit_and_a_pbr_in_one_command() {
    let desk = Desk::new();
    desk.copy_in("examples/porpoise-lines");
    desk.succeed("init line-transect sample", &[]);
    desk.succeed("run sample/project.toml --lang fr ", &[]);
    let truth = desk.csv("simulated-truth.csv");
    let series = desk.csv("out/abundance.csv");
    for row in series.iter().filter(|row| row["region"] == "total") {
        let animals = number(find(&truth, &[("year", &row["year"])]), "abundance");
        assert!((number(row, "low")..number(row, "high")).contains(&animals), "{row:?}");
    }
    assert!(number(find(&desk.csv("out/pbr.csv"), &[("region", "total")]), "pbr") > 0.0);
    assert!(desk.path("out/projections.csv").exists());
    let report = desk.read("out/report.html");
    for words in ["Fonction de détection", "quantile-quantile", "Modèles essayés", "Limite d"] {
        assert_says(&report, words);
    }
}

#[test]
fn sections_of_one_year_make_one_total() {
    let desk = desk_with(&larger());
    let section = |region| format!("{SURVEY}year = 2023\nregion = \"{region}\"\n");
    desk.write("p.toml", format!("{PBR}{}{}", section("Front"), section("Gulf")));
    let rows = desk.table("abundance p.toml", &[]);
    let [front, gulf, total] = &rows[..] else { panic!("{rows:?}") };
    assert_within(
        number(total, "n_corrected"),
        number(front, "n_corrected") + number(gulf, "n_corrected"),
        EXACT,
    );
    desk.edit("p.toml", "Gulf", "Front").refuses("abundance p.toml", &["two surveys", "`region`"]);
}
