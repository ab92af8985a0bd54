//! Signs that rows are pieces of a tow, or sums of such pieces.

use std::collections::{HashMap, HashSet};

use littoral_messages::{Notes, Result, error, folded, unaccented, warn};
use littoral_tables::{Column, Row};

use super::swept::SweptColumns;
use crate::strata::Headings;

/// How the headings of classes of animals begin.
const CLASSES: [&str; 5] = ["length", "size", "sex", "longueur", "taille"];
/// A length in these is that of a tow.
const DISTANCES: [&str; 4] = ["m", "km", "nm", "nmi"];
const SUMS: [&str; 9] =
    ["total", "totals", "subtotal", "all", "both", "combined", "tous", "toutes", "ensemble"];

fn words(text: &str) -> Vec<String> {
    let plain: String = unaccented(text).collect();
    plain.split(|c: char| !c.is_alphanumeric()).filter(|own| !own.is_empty()).map(folded).collect()
}

/// Whether the rows have more than one value in a column.
pub(super) fn varies(rows: &[Row], column: Column) -> bool {
    let filled = rows.iter().filter(|row| !row.is_missing(column));
    filled.map(|row| folded(row.cell(column))).collect::<HashSet<_>>().len() > 1
}

/// For a table whose tows have no names.
pub(super) fn warn_of_classes(
    of: &Headings,
    rows: &[Row],
    swept: &SweptColumns,
    notes: &mut Notes,
) {
    for (column, heading) in of.table.headings() {
        let words = words(heading);
        let is_class = words.first().is_some_and(|own| CLASSES.iter().any(|c| own.starts_with(c)));
        let is_distance = words.last().is_some_and(|own| DISTANCES.contains(&own.as_str()));
        if is_class && !is_distance && !swept.reads(column) && varies(rows, column) {
            warn!(notes, trawl_classes_as_tows, file = of.table.name(), heading);
        }
    }
}

/// Finds a row of sums beside its own parts. Alone, it is the tow's whole catch.
#[derive(Default)]
pub(super) struct Subtotals<'a> {
    /// For each tow and species, a row of sums and whether there is a row of a part.
    seen: HashMap<(usize, String), (Option<Row<'a>>, bool)>,
}

impl<'a> Subtotals<'a> {
    pub fn add(
        &mut self,
        of: &Headings,
        catch: (usize, String),
        row: Row<'a>,
        column: Column,
    ) -> Result<()> {
        let (sum, has_part) = self.seen.entry(catch).or_default();
        if words(row.cell(column)).first().is_some_and(|own| SUMS.contains(&own.as_str())) {
            *sum = Some(row);
        } else {
            *has_part = true;
        }
        match sum.filter(|_| *has_part) {
            Some(sum) => {
                let heading = of.heading(column);
                Err(sum.locate(error!(trawl_subtotal, heading, value = sum.cell(column))))
            }
            None => Ok(()),
        }
    }
}
