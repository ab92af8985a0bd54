//! The columns that say where a row belongs, and whether it was on effort.

use littoral_messages::{Notes, Result, folded, warn};
use littoral_tables::{Column, Row};

use crate::strata::{Headings, STRATUM};

/// The columns that name a block, and those that only divide it. Given strata are the blocks.
pub(super) fn groupings(of: &Headings, has_strata: bool) -> Result<(Vec<Column>, Vec<Column>)> {
    let block = of.find(&["block", "bloc"])?;
    let is_chosen = has_strata && of.columns().given("block").is_some();
    let found = [block.filter(|_| is_chosen), of.find(STRATUM)?, of.find(&["patch"])?, block];
    let mut blocks = Vec::new();
    for column in found.into_iter().flatten() {
        if !blocks.contains(&column) {
            blocks.push(column);
        }
    }
    let within = if has_strata && blocks.len() > 1 { blocks.split_off(1) } else { Vec::new() };
    Ok((blocks, within))
}

/// Such rows are counted like any other.
pub(super) fn warn_of_rows_off_effort(of: &Headings, rows: &[Row], notes: &mut Notes) {
    for (column, heading) in of.table.headings().filter(|(_, own)| folded(own).contains("effort")) {
        let is_off = |cell: &&str| ["off", "hors"].iter().any(|own| folded(cell).starts_with(own));
        let off: Vec<_> = rows.iter().map(|row| row.cell(column)).filter(is_off).collect();
        if let Some(&value) = off.first() {
            warn!(
                notes,
                strips_off_effort,
                file = of.table.name(),
                rows = off.len(),
                heading,
                value
            );
        }
    }
}
