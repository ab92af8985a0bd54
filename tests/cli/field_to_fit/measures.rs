//! What each method's project estimates, and how models and reports take it.

use super::catch_at_age::fished;
use super::records::{line_transects, pup_strips};
use crate::common::{Desk, assert_says, warnings};

const ADVICE: &str = "[pbr]\nr_max = 0.12\nrecovery_factor = 1\n[trend]\n";
const STOCK: [(i16, f64); 5] =
    [(2001, 3000.0), (2003, 3200.0), (2005, 3100.0), (2007, 3500.0), (2009, 3600.0)];

fn surplus(surveys: &str) -> String {
    let priors = "priors = { r_max = 'uniform(0, 0.1)', theta = 1, process_sd = 0 }";
    format!("model = 'surplus-production'\nyears = [2001, 2020]\n{priors}\nsurveys = {surveys}")
}

#[test]
fn a_report_of_transects_does_not_speak_of_shore() {
    let desk = Desk::new();
    desk.write("survey.toml", line_transects(&desk, &STOCK, 1) + ADVICE);
    for (language, shore) in [("en", "shore"), ("fr", "littoral qu")] {
        desk.succeed(&format!("run survey.toml --lang {language}"), &[]);
        assert!(!desk.read("out/report.html").to_lowercase().contains(shore), "{language}");
    }
    assert_says(&desk.read("out/error-budget.svg"), "disponibilité");
}

#[test]
fn pups_are_not_the_stock() {
    let desk = Desk::new();
    desk.write("survey.toml", pup_strips(&desk, &STOCK, 1) + ADVICE);
    assert_says(&warnings(&desk.succeed("run survey.toml", &[])), "no limits for the stock");
    for words in ["Do not set a quota from this", "pups a year"] {
        assert_says(&desk.read("out/report.html"), words);
    }
    assert_says(&desk.read("out/trend.svg"), "\nPups\n");
    desk.write("model.toml", surplus("'survey.toml'"));
    desk.refuses("fit model.toml", &["survey.toml", "it estimates pups"]);
    desk.write("model.toml", surplus("{ file = 'survey.toml', multiplier = 4.5 }"));
    assert_says(&warnings(&desk.succeed("check model.toml", &[])), "taken as exact");
    desk.edit(
        "survey.toml",
        "pups = true",
        "pups = true\nmultiplier = ['pups_per_animal=0.2:0.15']",
    );
    desk.write("model.toml", surplus("'survey.toml'"));
    for line in ["abundance survey.toml", "check model.toml"] {
        assert!(!warnings(&desk.succeed(line, &[])).contains("pups"), "{line}");
    }
}

#[test]
fn an_index_is_not_the_stock() {
    let desk = Desk::new();
    fished(&desk);
    desk.write("model.toml", surplus("'survey.toml'"));
    assert_says(&warnings(&desk.succeed("check model.toml", &[])), "only an index");
    desk.write("survey.toml", desk.read("survey.toml") + ADVICE);
    assert_says(&warnings(&desk.succeed("abundance survey.toml", &[])), "rest on an index");
}

#[test]
#[ignore = "a long simulation study"]
fn the_trawl_table_gives_the_fit_that_its_project_does() {
    let desk = Desk::new();
    fished(&desk);
    let named = desk.table("fit model.toml", &[]);
    let line = "trawl simulated-tows.csv --strata strata.csv --format csv";
    desk.write("table.csv", desk.succeed(line, &[]).stdout);
    desk.edit("model.toml", "survey.toml", "table.csv");
    assert_eq!(desk.table("fit model.toml", &[]), named);
    desk.write("model.toml", surplus("'table.csv'"));
    desk.refuses("fit model.toml", &["a row for each age"]);
}
