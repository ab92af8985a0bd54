//! Tables of the catch-at-age model whose units disagree.

use super::{assert_lacks, doubts};
use crate::common::{Desk, Row, assert_says, number, shared, warnings};

/// The example, with one column multiplied in the chosen rows, as `changed.csv`.
fn scaled(file: &str, column: &str, factor: f64, is_chosen: fn(&Row) -> bool) -> Desk {
    let desk = Desk::with_example("cod");
    let mut rows = desk.csv(&format!("simulated-{file}.csv"));
    for row in rows.iter_mut().filter(|row| is_chosen(row)) {
        row.insert(column.into(), (number(row, column) * factor).to_string());
    }
    let header = rows[0].keys().cloned().collect::<Vec<_>>().join(",");
    let lines = rows.iter().map(|row| row.values().cloned().collect::<Vec<_>>().join(","));
    desk.write("changed.csv", [header].into_iter().chain(lines).collect::<Vec<_>>().join("\n"));
    desk
}

fn told(desk: &Desk, key: &str) -> String {
    doubts(desk, &format!("model.toml --set {key}=changed.csv"))
}

fn is_late(row: &Row) -> bool {
    number(row, "year") >= 2010.0
}

#[test]
fn clean_tables_pass() {
    assert_lacks(&doubts(&Desk::with_example("cod"), "model.toml"), "unit");
}

#[test]
fn weights_in_two_units_are_named() {
    let weights = |is_chosen| scaled("biology", "weight", 1000.0, is_chosen);
    assert_says(&told(&weights(|_| true), "catch_weights"), "about 1,000 times `weights`");
    assert_says(&told(&weights(is_late), "weights"), "`weights`: the values of 2010");
    assert_says(&told(&weights(|row| row["age"] == "5"), "weights"), "values of age 5");
    let one_cell = weights(|row| row["age"] == "5" && row["year"] == "2000");
    assert_says(&told(&one_cell, "weights"), "their age: age 5 in 2000");
}

#[test]
fn amounts_that_change_their_unit_are_named() {
    let survey = scaled("survey", "index", 1000.0, is_late);
    assert_says(&told(&survey, "surveys.survey.table"), "[surveys.survey]: the values of 2010");
    let landings = scaled("landings", "landings", 0.001, is_late);
    assert_says(&told(&landings, "landings.table"), "[landings]: the values of 2010");
}

#[test]
fn catch_numbers_are_set_beside_the_landings() {
    let desk = scaled("landings", "landings", 1000.0, |_| true);
    let line = "model.toml --set landings.table=changed.csv --set catch_at_age.errors=lognormal";
    assert_says(&doubts(&desk, line), "and both set the size of the stock");
    assert_says(&told(&desk, "landings.table"), "The landings set the scale");
    let desk = scaled("landings", "landings", 10.0, |row| row["year"] == "2000");
    assert_says(&told(&desk, "landings.table"), "fivefold out in 2000");
}

#[test]
fn maturity_in_per_cent_is_refused_as_such() {
    scaled("biology", "maturity", 100.0, |_| true)
        .refuses("fit model.toml --set maturity=changed.csv", &["percentage", "by 100"]);
}

#[test]
fn limits_and_projected_catches_are_set_beside_the_landings() {
    let desk = Desk::with_example("cod");
    let told = |key: &str| doubts(&desk, &format!("model.toml --set {key}"));
    assert_says(&told("reference.limit_biomass=20"), "`limit_biomass` is 20");
    assert_says(&told("reference.upper_biomass=4e7"), "`upper_biomass` is");
    assert_lacks(&told("reference.limit_biomass=20000"), "limit_biomass");
    assert_says(&told("projection.catches=[0,4,8]"), "largest catch of [projection] is 8");
}

#[test]
#[ignore = "needs ../shared"]
fn catch_weights_in_grams_are_named_in_a_real_stock() {
    let check = |name: &str| {
        let model = shared(&format!("cases/stocks/{name}/model.toml"));
        warnings(&Desk::new().succeed("check {}", &[&model]))
    };
    assert_says(&check("catch-weights-in-other-units"), "`catch_weights` are about");
    assert_lacks(&check("limit-from-unknown-recruit-curve"), "unit");
}
