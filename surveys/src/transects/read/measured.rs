//! Sightings and effort that are measured from tracks or lines.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Result, ensure, error, warn};
use littoral_tables::{Columns, Row};

use super::layout::DISTANCE;
use super::reader::{Reader, ruled_out};
use super::sightings::Sighted;
use crate::lines::Flown;
use crate::method::Reading;
use crate::strata::{LengthUnit, StrataTable};

impl<'a> Reader<'a> {
    pub fn on_flights(
        &mut self,
        strata: &StrataTable,
        reading: &mut Reading,
    ) -> Result<Vec<Sighted<'a>>> {
        let shapes =
            strata.shapes.as_ref().ok_or_else(|| error!(transects_flights_need_polygons))?;
        let flown =
            Flown::read(&self.keys.flights, shapes, &self.survey.layer_options()?, reading)?;
        let lines = self.add_flights(&flown, strata)?;
        let is_dated = flown.transects.iter().all(|own| own.year.is_some());
        let rows = self.wanted_rows(is_dated, reading.notes)?;
        // An observer who missed a group has nothing to place it by.
        let is_miss = |row: &Row| {
            self.keys.observers.is_some() && !self.columns.was_detected(row).unwrap_or(true)
        };
        let to_place: BTreeSet<_> =
            rows.iter().filter(|row| !is_miss(row)).map(Row::place).collect();
        let is_wanted = |row: &Row| to_place.contains(&row.place());
        let placed = flown.place_some(
            &self.main.table,
            &self.placing_columns()?,
            &is_wanted,
            reading.notes,
        )?;
        let unit_km = self.columns.unit.unwrap_or(LengthUnit::KM).km;
        let mut sighted = Vec::new();
        for (row, placed) in self.main.table.rows().zip(placed) {
            let Some((placed, line)) = placed.and_then(|own| Some((own, lines[own.transect]?)))
            else {
                continue;
            };
            // Rounding keeps a distance that was written on an edge from crossing it.
            let distance = Some((placed.distance_m / 1000.0 / unit_km * 1e9).round() / 1e9);
            sighted.push(Sighted {
                row,
                line: Some(line),
                distance,
                bin: None,
                position: placed.position,
            });
        }
        let Some(object) = self.columns.object else { return Ok(sighted) };
        let mut misses: BTreeMap<&str, Vec<Row>> = BTreeMap::new();
        rows.into_iter()
            .filter(is_miss)
            .for_each(|row| misses.entry(row.cell(object)).or_default().push(row));
        let partners =
            sighted.iter().filter_map(|own| match misses.get(own.row.cell(object))?[..] {
                [row] => Some(Ok(Sighted {
                    row,
                    line: own.line,
                    distance: None,
                    bin: None,
                    position: None,
                })),
                _ => Some(Err(own
                    .row
                    .refuse(object, littoral_messages::say!(transects_object_thrice)))),
            });
        let partners = partners.collect::<Result<Vec<_>>>()?;
        Ok(sighted.into_iter().chain(partners).collect())
    }

    /// The line of each transect that was flown in the survey's years.
    fn add_flights(&mut self, flown: &Flown, strata: &StrataTable) -> Result<Vec<Option<usize>>> {
        self.layout.is_assumed = false;
        let mut lines = Vec::new();
        for transect in &flown.transects {
            ensure!(
                !self.calendar.each_year || transect.year.is_some(),
                transects_lines_have_no_year
            )?;
            let is_kept = self.calendar.admits(transect.year);
            let stratum = &strata.all[transect.stratum].name;
            lines.push(is_kept.then(|| self.frame.add_flown(transect, stratum, &self.calendar)));
            for piece in transect.pieces.iter().filter(|_| is_kept) {
                self.map.add_line(
                    self.calendar.apart(transect.year),
                    &transect.name,
                    piece.clone(),
                );
            }
        }
        Ok(lines)
    }

    /// Where the effort has no dates, the sightings' own years are all that there is to go by.
    fn wanted_rows(&mut self, is_dated: bool, notes: &mut Notes) -> Result<Vec<Row<'a>>> {
        let rules = self.survey.rules(self.main);
        let misses_effort = rules.iter().any(|(column, _)| self.layout.is_of_lines(*column));
        ensure!(!misses_effort, transects_rule_misses_effort)?;
        if !is_dated && self.layout.year.is_none() {
            self.calendar.check_dates(self.main, self.main.table.rows(), notes)?;
        }
        let mut rows = Vec::new();
        for row in self.main.table.rows().filter(|row| ruled_out(&rules, row).is_empty()) {
            let year = self.calendar.year_of(&row, self.layout.year.filter(|_| !is_dated))?;
            rows.extend((self.calendar.admits(year) && (self.is_wanted)(&row)).then_some(row));
        }
        if !is_dated && self.calendar.has_left_out() {
            warn!(notes, transects_effort_of_all_years);
        }
        Ok(rows)
    }

    /// The user's headings, with the unit that was given for a plain `distance`.
    fn placing_columns(&self) -> Result<Columns> {
        let columns = self.main.columns().clone();
        let unit = self.columns.unit.filter(|own| ["m", "km", "nmi"].contains(&own.name));
        Ok(match (self.main.measure::<LengthUnit>(DISTANCE)?, unit) {
            (Some((column, None)), Some(unit)) => {
                columns.with(&format!("distance_{}", unit.name), self.main.heading(column))
            }
            _ => columns,
        })
    }
}
