//! Tables of estimates by stratum, in which only the rows `total` are whole surveys.

use std::collections::{HashMap, HashSet};

use littoral_messages::{Notes, Result, error, folded, note};
use littoral_tables::{Column, Columns, RawTable, Row, Table, same_heading};

const STRATA: [&str; 3] = ["stratum", "block", "strate"];
const TOTAL: &str = "total";

/// A table of estimates, which may be one that `transects`, `strips` or `trawl` printed.
#[derive(Debug)]
#[non_exhaustive]
pub struct EstimateTable {
    /// Every row, of strata and of totals.
    pub table: Table,
    stratum: Option<Column>,
}

impl EstimateTable {
    /// As [`RawTable::into_table`], which would skip the totals of numbered strata.
    pub fn new(
        raw: RawTable,
        required: &[&str],
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<Self> {
        let table = if Self::is_printed(&raw) && !raw.has_column("region", columns) {
            let table = raw.with_header(Some(0), columns);
            required.iter().try_for_each(|name| table.column(name).map(drop))?;
            table.check_widths()?;
            table
        } else {
            raw.into_table(required, columns, notes)?
        };
        let taken = ["region", "year"].map(|name| table.optional_column(name).ok().flatten());
        let is_stratum = |(column, heading): &(Column, &str)| {
            STRATA.iter().any(|name| same_heading(heading, name)) && !taken.contains(&Some(*column))
        };
        let stratum = table.headings().find(is_stratum).map(|(column, _)| column);
        Ok(Self { table, stratum })
    }

    /// Whether it has the headings of one of those commands' tables.
    pub(crate) fn is_printed(raw: &RawTable) -> bool {
        let headings = raw.top_rows().next().unwrap_or_default();
        let has = |name: &&str| headings.contains(name);
        STRATA.iter().any(has) && ["se", "cv", "low", "high"].iter().all(has)
    }

    /// Whether any row is a total of strata.
    pub fn has_totals(&self) -> bool {
        self.table.rows().any(|row| self.stratum_of(&row) == TOTAL)
    }

    fn stratum_of(&self, row: &Row) -> String {
        let column = self.stratum.filter(|column| !row.is_missing(*column));
        column.map(|column| folded(row.cell(column))).unwrap_or_default()
    }

    /// Some of its rows, without the strata that a total stands for.
    pub fn without_strata<'a>(
        &self,
        mut rows: Vec<Row<'a>>,
        notes: &mut Notes,
    ) -> Result<Vec<Row<'a>>> {
        let is_total = |row: &Row| self.stratum_of(row) == TOTAL;
        if !rows.iter().any(is_total) {
            return Ok(rows);
        }
        let year = self.table.column("year")?;
        let age = self.table.optional_column("age")?;
        let survey_of = |row: &Row<'a>| (row.cell(year), age.map(|age| row.cell(age)));
        let summed: HashSet<_> = rows.iter().filter(|row| is_total(row)).map(survey_of).collect();
        let is_part = |row: &mut Row| !is_total(row) && !self.stratum_of(row).is_empty();
        let parts: Vec<_> = rows.extract_if(.., is_part).collect();
        if let Some(row) = parts.iter().find(|row| !summed.contains(&survey_of(row))) {
            return Err(row.locate(error!(totals_missing, year = row.cell(year))));
        }
        if !parts.is_empty() {
            note!(notes, totals_used, file = self.table.name(), rows = parts.len());
        }
        Ok(rows)
    }

    /// The same, where each row that is left must be an estimate of all strata and all ages.
    pub fn whole_surveys<'a>(&self, rows: Vec<Row<'a>>, notes: &mut Notes) -> Result<Vec<Row<'a>>> {
        let rows = self.without_strata(rows, notes)?;
        let year = self.table.column("year")?;
        let age = self.table.optional_column("age")?;
        let age_of = |row: &Row<'a>| age.map(|age| row.cell(age));
        let mut firsts = HashMap::new();
        for row in &rows {
            let year = row.cell(year);
            let first: &Row = firsts.entry(year).or_insert(row);
            if age_of(first) != age_of(row) {
                return Err(row.locate(error!(totals_by_age, year)));
            }
            let strata = [first, row].map(|own| self.stratum_of(own));
            if strata[0] != strata[1] && !strata.contains(&String::new()) {
                return Err(row.locate(error!(totals_missing, year)));
            }
        }
        Ok(rows)
    }
}
