//! Reading a survey's indices by year and age.

use littoral_messages::{Error, Result};
use littoral_surveys::EstimateTable;
use littoral_tables::{Columns, Row, Table};

use super::cells::{Scope, pooled};
use super::grid::Cell;
use super::reader::Reader;
use super::spec::TableFile;
use crate::by_age::{self, Opened};
use crate::stocks::rows::warn_of_copies;
use crate::stocks::wanted::Wanted;

/// Where a survey's plus group starts.
#[derive(Clone, Copy)]
pub(super) enum HasPlus {
    AsWritten,
    LastAge,
    OldestRow,
}

/// A survey's indices, and the age that holds all older fish, if one does.
pub(super) struct Sampled {
    pub cells: Vec<Cell>,
    pub plus_age: Option<u16>,
}

impl Reader<'_> {
    /// A survey may have a plus group of its own: an age written `4+`, or its oldest if it `has_plus`.
    fn sampled(
        &mut self,
        table: &Table,
        rows: &[Row],
        scope: Scope,
        has_plus: HasPlus,
    ) -> Result<Sampled> {
        let column = table.column("age")?;
        let index = table.column("index")?;
        let ages = || rows.iter().filter(|row| !row.is_missing(index)).map(|row| row.cell(column));
        let written =
            ages().filter_map(|age| age.strip_suffix('+')?.trim().parse::<u16>().ok()).min();
        let (youngest, last) = scope.ages.clone().into_inner();
        let stated = match has_plus {
            HasPlus::AsWritten => None,
            HasPlus::LastAge => Some(last),
            HasPlus::OldestRow => ages()
                .filter_map(|age| age.parse::<f64>().ok())
                .map(|age| age as u16)
                .chain(written)
                .max()
                .map(|age| age.min(last)),
        };
        // The model must have some of the older fish.
        let has_older = |age: &u16| *age < self.oldest_age || self.plus_age.is_some();
        let own = written
            .into_iter()
            .chain(stated)
            .min()
            .filter(|age| scope.ages.contains(age) && has_older(age));
        let oldest = own.unwrap_or(last);
        let of_model = self.plus_age;
        self.plus_age = own.or(of_model);
        let cells = self.amounts(table, rows, "index", Scope { ages: youngest..=oldest, ..scope });
        self.plus_age = of_model;
        Ok(Sampled { cells: pooled(cells?, oldest), plus_age: own })
    }

    /// A survey's indices by year and age, from a table or a survey project.
    pub fn indices(
        &mut self,
        file: &TableFile,
        scope: Scope,
        has_plus: HasPlus,
    ) -> Result<Sampled> {
        if let Some(project) = self.project(file, Wanted::NumbersIndex)? {
            let table = project.by_age(self.notes)?;
            let rows: Vec<_> = table.rows().collect();
            // The user has no such table to find a row in.
            let without_row = |error: Error| {
                Error::of(error.cause().clone())
                    .with_remedy(error.remedy_message())
                    .at(table.name())
            };
            return self.sampled(&table, &rows, scope, has_plus).map_err(without_row);
        }
        let required = ["year", "age", "index"];
        let mut columns = Columns::from(file.columns.clone());
        columns.check(&required)?;
        let path = self.files.locate(&file.file);
        let raw = match by_age::open(&path, &required, &columns, self.notes)? {
            Opened::Long(raw) => raw,
            Opened::Gathered(table) => {
                return self.sampled(&table, &table.rows().collect::<Vec<_>>(), scope, has_plus);
            }
        };
        if !raw.has_column("index", &columns) && raw.has_column("estimate", &columns) {
            columns = columns.with("index", "estimate");
        }
        let estimates = EstimateTable::new(raw, &required, &columns, self.notes)?;
        let table = &estimates.table;
        warn_of_copies(table, self.notes);
        if !estimates.has_totals() {
            table.warn_of_sums(&[table.column("index")?], self.notes);
        }
        let rows = estimates.without_strata(table.rows().collect(), self.notes)?;
        self.sampled(table, &rows, scope, has_plus)
    }
}
