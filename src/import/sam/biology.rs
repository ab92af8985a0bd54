//! Weights, maturity and mortality, for every year and age of the model.

use std::path::PathBuf;

use littoral_messages::{Result, ensure, error, list, say};
use littoral_models::lowestoft::{Matrix, read_matrix};

use super::files::{Files, Role};
use crate::import::age_stock::{ByAge, Frame, cell_list, extent};
use crate::import::folder::name_of;
use crate::import::listing::Listing;
use crate::import::zeros::filled;

pub(super) struct Input {
    pub path: PathBuf,
    pub matrix: Matrix,
}

impl Input {
    pub fn optional(files: &Files, role: Role, listing: &mut Listing) -> Result<Option<Self>> {
        let Some(path) = files.by_role.get(&role).cloned() else { return Ok(None) };
        listing.inputs.insert(path.clone());
        Ok(Some(Self { matrix: read_matrix(&path, listing.notes)?, path }))
    }

    pub fn needed(files: &Files, role: Role, listing: &mut Listing) -> Result<Self> {
        Self::optional(files, role, listing)?.ok_or_else(|| {
            let names = list(role.usual_names().iter().map(|name| format!("{name}.dat")));
            error!(import_file_missing, names).at(files.folder.display())
        })
    }

    pub fn name(&self) -> String {
        name_of(&self.path)
    }

    /// A value of `most` or less in every cell. Only a year after the last catch may be filled in.
    pub fn complete(
        &self,
        frame: &Frame,
        last_catch: i16,
        most: f64,
        used_as: &str,
        listing: &mut Listing,
    ) -> Result<ByAge> {
        let mut given = self.matrix.values();
        // A row of zeros holds the place of a year yet to be sampled. Only a share may truly be zero.
        if !used_as.starts_with("before_spawning") && !self.matrix.is_constant {
            let filled = given.iter().filter(|(_, own)| **own > 0.0).map(|((year, _), _)| *year);
            let last = filled.fold(last_catch, i16::max);
            given.retain(|(year, _), _| *year <= last);
        }
        let mut values = ByAge::new();
        let mut missing = Vec::new();
        let mut repeated = Vec::new();
        for cell @ (year, age) in frame.cells() {
            let source = if self.matrix.is_constant { *self.matrix.years.start() } else { year };
            let earlier = values.get(&(year - 1, age)).filter(|_| year > last_catch);
            match (given.get(&(source, age)), earlier) {
                (Some(value), _) => drop(values.insert(cell, *value)),
                (None, Some(&value)) => {
                    repeated.push(value);
                    values.insert(cell, value);
                }
                (None, None) => missing.push(cell),
            }
        }
        let in_file = |error: littoral_messages::Error| error.at(self.path.display());
        ensure!(missing.is_empty(), import_cells_missing, cells = cell_list(missing))
            .map_err(in_file)?;
        let over = cell_list(values.iter().filter(|(_, own)| **own > most).map(|(cell, _)| *cell));
        ensure!(over.is_empty(), import_not_proportions, cells = over).map_err(in_file)?;
        listing.add(self.name(), used_as, extent(&values));
        let is_same = |((year, age), value): (&(i16, u16), &f64)| {
            values.get(&(year - 1, *age)).is_none_or(|earlier| earlier == value)
        };
        let note = say!(import_year_repeated, year = frame.years.end(), earlier = last_catch);
        match repeated.is_empty() {
            true => {}
            false if values.iter().all(is_same) => listing.add(self.name(), used_as, note),
            false => listing.doubt(self.name(), used_as, note),
        }
        let unused = given.keys().filter(|cell| !values.contains_key(cell)).count();
        if unused > 0 {
            listing.add(self.name(), "", say!(import_outside, cells = unused));
        }
        Ok(values)
    }

    /// Files have no weight, or zero, where nothing was caught.
    pub fn catch_weights(
        &self,
        frame: &Frame,
        catches: &ByAge,
        stock: &ByAge,
        listing: &mut Listing,
    ) -> ByAge {
        let used_as = "catch_weights";
        let given = self.matrix.values();
        let last_catch = catches.keys().next_back().map_or(*frame.years.end(), |(year, _)| *year);
        let frame = Frame { years: *frame.years.start()..=last_catch, ages: frame.ages.clone() };
        let weights = filled(&frame, &given, stock);
        listing.add(self.name(), used_as, extent(&weights));
        let unweighed = frame.cells().filter(|cell| given.get(cell).is_none_or(|own| *own == 0.0));
        let (caught, empty): (Vec<_>, Vec<_>) =
            unweighed.partition(|cell| catches.get(cell).is_some_and(|catch| *catch > 0.0));
        if !caught.is_empty() {
            listing.doubt(
                self.name(),
                used_as,
                say!(import_mean_weights, cells = cell_list(caught)),
            );
        }
        if !empty.is_empty() {
            listing.add(self.name(), used_as, say!(import_mean_weights, cells = cell_list(empty)));
        }
        weights
    }
}
