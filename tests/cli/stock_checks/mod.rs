//! What is said of a model's inputs before it is fitted.

mod keys;
mod priors;
mod regions;
mod units;

use crate::common::{Desk, warnings};

/// The warnings of `check`, which must find nothing to refuse.
#[track_caller]
fn doubts(desk: &Desk, line: &str) -> String {
    warnings(&desk.succeed(&format!("check {line}"), &[]))
}

#[track_caller]
fn assert_lacks(text: &str, words: &str) {
    assert!(!text.contains(words), "`{words}` is in: {text}");
}
