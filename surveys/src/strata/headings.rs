//! Columns that go by several names, and may state their unit.

use std::str::FromStr;

use littoral_messages::{Result, ensure, error, list};
use littoral_tables::{Column, Columns, RawTable, Table, same_heading};

/// Our name first, then those of R's Distance and others.
pub(crate) const STRATUM: &[&str] =
    &["stratum", "Region.Label", "region_label", "strate", "strata", "stratum_name", "stratum_id"];
pub(crate) const TRANSECT: &[&str] = &["transect", "Sample.Label", "sample_label"];

/// A table, and the user's names for the columns of all of a survey's tables.
pub(crate) struct Headings {
    pub table: Table,
    columns: Columns,
}

/// What follows `name` in a heading such as `area_ha` or `Area (km²)`.
fn after<'a>(name: &str, heading: &'a str) -> Option<&'a str> {
    let mut cuts = heading.match_indices(['_', ' ', '(', '[', '.', '-']);
    let (at, _) = cuts.find(|(at, _)| same_heading(&heading[..*at], name))?;
    Some(&heading[at..])
}

impl Headings {
    /// Reads a table. `roles` has the names of each column that marks its header and its rows of
    /// totals, if it is there. Of the user's `columns`, those that this table lacks are passed over.
    pub fn read(
        path: &std::path::Path,
        roles: &[&[&str]],
        columns: &Columns,
        notes: &mut littoral_messages::Notes,
    ) -> Result<Self> {
        let raw = RawTable::read(path, notes)?;
        let columns = raw.own_columns(columns);
        let top: Vec<String> = raw.top_rows().flatten().map(str::to_owned).collect();
        let present = roles.iter().filter_map(|names| {
            let named = names.iter().find(|name| raw.has_column(name, &columns)).copied();
            let has_unit = |cell: &&String| names.iter().any(|name| after(name, cell).is_some());
            named.or_else(|| top.iter().find(has_unit).map(String::as_str))
        });
        let present: Vec<_> = present.collect();
        Ok(Self { table: raw.into_table(&present, &columns, notes)?, columns })
    }

    /// The column with the first of these names that is there.
    pub fn find(&self, names: &[&str]) -> Result<Option<Column>> {
        names.iter().find_map(|name| self.table.optional_column(name).transpose()).transpose()
    }

    /// The same, where it must be there.
    pub fn needed(&self, names: &[&str]) -> Result<Column> {
        self.find(names)?.map_or_else(|| self.table.column(names[0]), Ok)
    }

    /// A column of lengths or areas, with the unit that its heading, the row under it or the
    /// user's name for it states: `area`, `area_ha`, `Area (ha)` or `area_ha=SURFACE`.
    pub fn measure<U: FromStr + PartialEq>(
        &self,
        names: &[&str],
    ) -> Result<Option<(Column, Option<U>)>> {
        for name in names {
            let in_heading = |heading: &str| after(name, heading)?.parse::<U>().ok();
            let mut found: Vec<(Column, Option<U>)> = Vec::new();
            for (column, heading) in self.table.headings() {
                let is_given = |own: &str| {
                    self.columns.given(own).is_some_and(|given| same_heading(given, heading))
                };
                let mapped = UNIT_NAMES.split(' ').find(|unit| is_given(&format!("{name}_{unit}")));
                let under = self.table.unit(column).and_then(|unit| unit.parse().ok());
                if mapped.is_some() || is_given(name) {
                    let last =
                        heading.rsplit(['_', ' ', '(', '[']).next().filter(|own| *own != heading);
                    let unit = mapped.or(last).and_then(|unit| unit.parse().ok());
                    return Ok(Some((column, unit.or(under))));
                } else if let Some(unit) = in_heading(heading) {
                    found.push((column, Some(unit)));
                } else if same_heading(heading, name) {
                    found.push((column, under));
                }
            }
            let headings = found.iter().map(|(column, _)| self.heading(*column));
            ensure!(found.len() < 2, strata_two_measures, name = *name, headings = list(headings))
                .map_err(|error| error.at(self.table.name()))?;
            if let Some((column, unit)) = found.pop() {
                self.table.optional_column(self.heading(column))?;
                return Ok(Some((column, unit)));
            }
        }
        Ok(None)
    }

    /// A column's unit: its own, or else the one `given`. If both are there they must agree.
    pub fn settle<U: PartialEq>(
        &self,
        (column, own): (Column, Option<U>),
        given: Option<U>,
    ) -> Result<Option<U>> {
        match (own, given) {
            (Some(own), Some(given)) if own != given => {
                Err(error!(strata_unit_differs, heading = self.heading(column))
                    .at(self.table.name()))
            }
            (own, given) => Ok(own.or(given)),
        }
    }

    /// A column's heading as it was written.
    pub fn heading(&self, column: Column) -> &str {
        self.table.headings().find(|(own, _)| *own == column).map_or("", |(_, heading)| heading)
    }

    /// The user's names that this table has.
    pub fn columns(&self) -> &Columns {
        &self.columns
    }
}

/// What may end the name of a column that the user maps.
pub(super) const UNIT_NAMES: &str = "km m cm nmi nm mi ft yd km2 m2 nmi2 nm2 mi2 ha acres";
