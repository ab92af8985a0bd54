//! The columns `cv_shared[NAME]`: the parts of a row's CV that it shares with other rows.

use std::collections::BTreeSet;

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, list};

use crate::{Cell, Column, Row, Sheet, Table, same_heading};

const PREFIX: &str = "cv_shared";
/// Squared CVs that differ by less than this share are equal, but for rounding in a table.
const ROUNDING: f64 = 1e-6;

/// The shared-error columns of one table.
#[derive(Clone, Debug)]
pub struct SharedColumns {
    columns: Vec<(String, Column)>,
}

impl SharedColumns {
    /// Finds them. Other programs turn the brackets into dots or underscores, which are read too.
    pub fn of(table: &Table, notes: &mut Notes) -> Result<Self> {
        let mut columns: Vec<(String, Column)> = Vec::new();
        for (column, heading) in table.headings() {
            let stem = heading.get(..PREFIX.len()).filter(|stem| same_heading(stem, PREFIX));
            let Some(rest) = stem.map(|stem| heading[stem.len()..].trim()) else { continue };
            let bracketed = rest.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
            let name = bracketed.unwrap_or(rest.trim_matches(|c: char| !c.is_alphanumeric()));
            let name = notes.error_name(name.trim());
            let error = if name.is_empty() {
                error!(unnamed_shared_error, heading)
            } else if columns.iter().any(|(other, _)| *other == name) {
                error!(two_columns, heading)
            } else {
                columns.push((name, column));
                continue;
            };
            return Err(error.at(table.name()));
        }
        Ok(Self { columns })
    }

    /// Whether the table has none.
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// The name and CV of each error that a row has a part in.
    pub fn parts(&self, row: &Row) -> Result<Vec<(String, f64)>> {
        let mut parts = Vec::new();
        for (name, column) in &self.columns {
            let cv = row.optional_amount(*column)?.filter(|cv| *cv > 0.0);
            parts.extend(cv.map(|cv| (name.clone(), cv)));
        }
        Ok(parts)
    }
}

/// What is left of a whole CV once its shared parts are taken out.
///
/// ```
/// let own = littoral_tables::own_cv(0.5, &[("tags".into(), 0.4)])?;
/// assert!((own - 0.3).abs() < 1e-12); // Rounding only.
/// # Ok::<(), littoral_messages::Error>(())
/// ```
pub fn own_cv(whole: f64, shared: &[(String, f64)]) -> Result<f64> {
    if shared.is_empty() {
        return Ok(whole);
    }
    let together: f64 = shared.iter().map(|(_, cv)| cv * cv).sum();
    let left = whole * whole - together;
    if left < -ROUNDING * together {
        let names = list(shared.iter().map(|(name, _)| format!("`{name}`")));
        let shared = fixed(together.sqrt(), 4);
        return Err(error!(shared_exceeds_whole, names, shared, whole = fixed(whole, 4)));
    }
    Ok(if left > ROUNDING * together { left.sqrt() } else { 0.0 })
}

impl Sheet {
    /// Adds a column for each shared error, from every row's names and CVs in turn.
    ///
    /// # Panics
    /// If there are not as many lists as rows.
    #[must_use]
    pub fn with_shared_errors(self, rows: &[Vec<(String, f64)>]) -> Self {
        assert_eq!(rows.len(), self.rows().len(), "each row must have its errors");
        let names: BTreeSet<_> = rows.iter().flatten().map(|(name, _)| name).collect();
        let added: Vec<_> = names.iter().map(|name| format!("{PREFIX}[{name}]")).collect();
        let old = self.headings().iter().map(|heading| (heading.name.as_str(), heading.decimals));
        let columns: Vec<_> = old.chain(added.iter().map(|name| (name.as_str(), 4))).collect();
        let widened = self.rows().iter().zip(rows).map(|(cells, parts)| {
            let part = |name: &&String| parts.iter().find(|(own, _)| own == *name);
            let cvs = names.iter().map(|name| Cell::from(part(name).map_or(0.0, |(_, cv)| *cv)));
            cells.iter().cloned().chain(cvs).collect()
        });
        Self::new(&columns).with_rows(widened)
    }
}
