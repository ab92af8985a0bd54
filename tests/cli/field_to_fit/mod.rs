//! From simulated field records, through a survey project, to a fit that recovers the stock.

mod age_hazards;
mod catch_at_age;
mod measures;
mod records;
mod stage_hazards;
mod surplus_production;

use crate::common::{Desk, Row, assert_within, find, lookup, number};

const FIT: &str = "fit model.toml --chains 2 --draws 400 --warmup 400";

/// What a model with no data gives when all is fixed but one parameter, which can barely move.
fn true_stock(model: &str) -> Vec<Row> {
    Desk::new().write("model.toml", model).table(FIT, &[])
}

fn in_year(fit: &[Row], series: &str, year: i16) -> f64 {
    lookup(fit, ("parameter", &format!("{series}[{year}]")), "q50")
}

/// The priors allow a stock several times too large or small, so a narrow interval is the surveys' work.
#[track_caller]
fn assert_recovered(fit: &[Row], series: &str, year: i16, truth: f64) {
    let row = find(fit, &[("parameter", &format!("{series}[{year}]"))]);
    let low = number(row, "q2.5");
    let high = number(row, "q97.5");
    assert!((low..high).contains(&truth), "{truth} is outside {row:?}");
    assert!(high / low < 1.5, "{row:?}");
    // Over twice the error of the median, which is under 7%.
    assert_within(number(row, "q50"), truth, 0.15);
}
