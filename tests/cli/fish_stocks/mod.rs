//! Fish stocks other than the cod paper's: their kinds of data, their files and their peers.

mod cases;
mod intervals;
mod keys;
mod peers;
mod truth;

use crate::common::{Row, find, number};

/// A row of `fit`: its estimate and standard error.
fn estimate(fit: &[Row], name: &str) -> [f64; 2] {
    ["estimate", "se"].map(|column| number(find(fit, &[("parameter", name)]), column))
}

/// Whether a positive estimate's lognormal 95% interval holds a value.
fn holds([estimate, se]: [f64; 2], value: f64) -> bool {
    (value / estimate).ln().abs() < 1.96 * se / estimate
}
