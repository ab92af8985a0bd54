//! What a column's heading says that it holds.

use littoral_messages::{Result, error, say};
use littoral_tables::Column;

use super::yearly::Yearly;
use crate::import::listing::Listing;

const ERRORS: [&str; 8] = ["se", "cv", "sd", "stderr", "std", "error", "logse", "logsd"];
const BOUNDS: [&str; 13] =
    ["lower", "upper", "lwr", "upr", "low", "high", "lo", "hi", "lcl", "ucl", "lci", "uci", "ci"];
const QUALIFIERS: [&str; 9] = ["log", "standard", "err", "dev", "cl", "limit", "bound", "90", "95"];

/// Its runs of letters and of digits, in lower case.
pub(super) fn words(heading: &str) -> Vec<String> {
    let letters: Vec<_> = heading.to_lowercase().chars().collect();
    let runs = letters.chunk_by(|a, b| {
        (a.is_alphabetic() && b.is_alphabetic()) || (a.is_numeric() && b.is_numeric())
    });
    runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).collect()
}

pub(super) fn has_word(heading: &str, among: &[&str]) -> bool {
    words(heading).iter().any(|word| among.contains(&word.as_str()))
}

/// A column of errors in the table of indices.
pub(super) struct ErrorColumn {
    pub index: Column,
    pub column: Column,
    pub heading: String,
}

/// Leaves only indices among the table's columns. `SE` and `Upper` may also name a region, so a
/// longer heading must name an index too.
pub(super) fn take_errors(table: &mut Yearly, listing: &mut Listing) -> Result<Vec<ErrorColumn>> {
    let mut indices = Vec::<(Column, String)>::new();
    let mut errors = Vec::<ErrorColumn>::new();
    for (column, heading) in std::mem::take(&mut table.columns) {
        let is_error = has_word(&heading, &ERRORS);
        let is_bound = has_word(&heading, &BOUNDS);
        let mut rest = words(&heading);
        rest.retain(|word| ![&ERRORS[..], &BOUNDS, &QUALIFIERS].concat().contains(&word.as_str()));
        let owner = indices.iter().rev().find(|(_, own)| {
            let own = words(own);
            own.ends_with(&rest) || own.starts_with(&rest)
        });
        let is_free = |index: &Column| errors.iter().all(|own| own.index != *index);
        let input = table.input(&heading);
        if !(is_error || is_bound) || (owner.is_none() && !rest.is_empty()) {
            if is_error {
                listing.doubt(input, "", say!(import_jabba_maybe_error));
            }
            indices.push((column, heading));
        } else if !is_error {
            listing.add(input, "", say!(import_jabba_bound));
        } else if let Some(index) = owner.map(|(index, _)| *index).filter(is_free) {
            errors.push(ErrorColumn { index, column, heading });
        } else {
            return Err(error!(import_jabba_whose_error, heading).at(table.table.name()));
        }
    }
    table.columns = indices;
    Ok(errors)
}
