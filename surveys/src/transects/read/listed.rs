//! Sightings and effort that are given as tables: one flat file, or several.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Result, ensure, error, place, say, warn};
use littoral_tables::Row;

use super::layout::{Label, Layout, OBJECT};
use super::reader::{Reader, ruled_out};
use super::sightings::Sighted;
use crate::lines::switch;
use crate::strata::{Headings, SurveyMap, TRANSECT};
use crate::warnings::warn_of;

/// Headings that tell one passage along a transect from another.
const VISITS: [&str; 6] = ["year", "visit", "visite", "replicate", "occasion", "pass"];

impl<'a> Reader<'a> {
    pub fn add_transects(&mut self, headings: &Headings, notes: &mut Notes) -> Result<()> {
        let file = headings.table.name();
        let layout = Layout::of(headings, self.keys.units)?;
        headings.needed(TRANSECT)?;
        if layout.effort.is_none() {
            headings.needed(&["effort"])?;
        }
        layout.tell_of_unread(headings, notes);
        self.layout.is_assumed = layout.is_assumed;
        let mut rules = self.survey.rules(headings);
        rules.retain(|(column, _)| layout.is_of_lines(*column));
        let of_sightings = self.survey.rules(self.main).into_iter();
        let of_lines = of_sightings.filter(|(column, _)| self.layout.is_of_lines(*column));
        ensure!(of_lines.count() <= rules.len(), transects_rule_misses_effort)?;
        for row in headings.table.rows().filter(|row| ruled_out(&rules, row).is_empty()) {
            let year = self.calendar.year_of(&row, layout.year)?;
            if self.calendar.admits(year) {
                self.frame.add_listed(&row, &layout, year, &self.calendar, notes)?;
            }
        }
        let needs_years = self.calendar.each_year || self.calendar.has_left_out();
        let has_years = layout.year.is_some() && self.layout.year.is_some();
        ensure!(has_years || !needs_years, transects_years_in_both).map_err(|error| error.at(file))
    }

    /// The transect of each object.
    fn links<'t>(
        &self,
        objects: &'t Headings,
        notes: &mut Notes,
    ) -> Result<BTreeMap<&'t str, Label>> {
        self.main.needed(OBJECT)?;
        objects.needed(TRANSECT)?;
        let object = objects.needed(OBJECT)?;
        let layout = Layout::of(objects, self.keys.units)?;
        let mut links = BTreeMap::new();
        for row in objects.table.rows() {
            let label = layout.label(&row, notes)?;
            if links.insert(row.text(object)?, label.clone()).is_some_and(|other| other != label) {
                return Err(row.refuse(object, say!(transects_object_on_two_lines)));
            }
        }
        Ok(links)
    }

    pub fn in_tables(
        &mut self,
        objects: Option<&Headings>,
        notes: &mut Notes,
    ) -> Result<Vec<Sighted<'a>>> {
        let is_flat = self.keys.transects.is_none();
        ensure!(!is_flat || objects.is_none(), transects_objects_alone)?;
        let links = objects.map(|table| self.links(table, notes)).transpose()?;
        if !is_flat && links.is_none() {
            self.main.needed(TRANSECT)?;
        }
        let has_lines =
            !is_flat || (self.layout.transect.is_some() && self.layout.effort.is_some());
        if !has_lines {
            warn!(notes, transects_detection_only, file = self.main.table.name());
        }
        let (rows, lines): (Vec<_>, Vec<_>) =
            self.kept_rows(is_flat && has_lines, notes)?.into_iter().unzip();
        let positions = SurveyMap::positions(self.main, &rows, notes);
        let species = self.main.find(&["species", "espèce"])?;
        let mut sighted = Vec::new();
        let mut unmeasured = Vec::new();
        let mut passed_over = Vec::new();
        for ((row, mut line), position) in rows.into_iter().zip(lines).zip(positions) {
            if !(self.is_wanted)(&row) {
                let is_unnamed = species.is_some_and(|column| row.is_missing(column));
                passed_over
                    .extend((is_unnamed && self.columns.distance(&row)?.is_some()).then_some(row));
                continue;
            }
            let distance = self.columns.distance(&row)?;
            let is_half_of_pair = self.keys.observers.is_some()
                && self.columns.object.is_some_and(|own| !row.is_missing(own));
            if distance.is_none() && !is_half_of_pair && !self.columns.has_animals(&row)? {
                passed_over.extend((!is_flat).then_some(row));
                continue;
            }
            if has_lines && line.is_none() {
                let label = match links.as_ref().zip(self.columns.object) {
                    Some((links, object)) => {
                        links.get(row.text(object)?).cloned().unwrap_or_default()
                    }
                    None => self.layout.label(&row, notes)?,
                };
                let year = self.calendar.apart(self.calendar.year_of(&row, self.layout.year)?);
                line = Some(self.frame.find(year, &label).map_err(|error| row.locate(error))?);
            }
            let (distance, bin) = distance.unzip();
            let own = Sighted { row, line, distance, bin: bin.flatten(), position };
            if distance.is_none() && !is_half_of_pair { &mut unmeasured } else { &mut sighted }
                .push(own);
        }
        if let Some(first) = passed_over.first() {
            warn!(
                notes,
                transects_passed_over,
                row = place(&first.place()),
                count = passed_over.len()
            );
        }
        check_unmeasured(&unmeasured, &sighted, is_flat, notes)?;
        self.warn_of_off_effort(&sighted, notes)?;
        self.warn_of_visits(&sighted, notes).map(|()| sighted)
    }

    /// The rows of the survey's years that no rule leaves out. In a flat file each has its
    /// transect, whose effort counts even if all of its sightings are left out.
    fn kept_rows(
        &mut self,
        has_effort: bool,
        notes: &mut Notes,
    ) -> Result<Vec<(Row<'a>, Option<usize>)>> {
        if has_effort {
            self.layout.tell_of_unread(self.main, notes);
        }
        if self.layout.year.is_none() {
            self.calendar.check_dates(self.main, self.main.table.rows(), notes)?;
        }
        let was_filtered = self.calendar.has_left_out();
        let rules = self.survey.rules(self.main);
        let mut kept = Vec::new();
        let mut left_out = Vec::new();
        for row in self.main.table.rows() {
            let by = ruled_out(&rules, &row);
            if !by.is_empty() {
                left_out.extend(
                    (has_effort && !by.iter().any(|own| self.layout.is_of_lines(*own)))
                        .then_some(row),
                );
                continue;
            }
            let year = self.calendar.year_of(&row, self.layout.year)?;
            if self.calendar.admits(year) {
                let line = has_effort
                    .then(|| self.frame.add_row(&row, &self.layout, year, &self.calendar, notes));
                kept.push((row, line.transpose()?.flatten()));
            }
        }
        if self.keys.transects.is_some() && self.calendar.has_left_out() && !was_filtered {
            warn!(notes, transects_effort_of_all_years);
        }
        let known = self.frame.lines.len();
        for row in left_out {
            // Such a row may have been left out because it cannot be read.
            let year = self.calendar.year_of(&row, self.layout.year).ok();
            if let Some(year) = year.filter(|year| self.calendar.admits(*year)) {
                let _ = self.frame.add_row(&row, &self.layout, year, &self.calendar, notes);
            }
        }
        let emptied = self.frame.lines[known..].iter().map(|line| &line.name);
        warn_of(emptied, notes, |names| say!(transects_emptied, names));
        Ok(kept)
    }

    fn warn_of_off_effort(&self, sighted: &[Sighted], notes: &mut Notes) -> Result<()> {
        let Some(column) = self.main.find(&["on_effort", "effort_status", "effort"])? else {
            return Ok(());
        };
        let off: Vec<_> =
            sighted.iter().filter(|own| switch(own.row.cell(column)) == Some(false)).collect();
        if let Some(first) = off.first() {
            warn!(
                notes,
                transects_marked_off,
                row = place(&first.row.place()),
                heading = self.main.heading(column),
                count = off.len()
            );
        }
        Ok(())
    }

    /// Distance wants the effort of all visits on every row, but people often write that of one.
    fn warn_of_visits(&self, sighted: &[Sighted], notes: &mut Notes) -> Result<()> {
        for name in VISITS {
            let Some(column) = self.main.find(&[name])? else { continue };
            let visits = sighted.iter().filter_map(|own| Some((own.line?, own.row.cell(column))));
            let visits: Vec<_> =
                visits.collect::<BTreeSet<_>>().into_iter().map(|(line, _)| line).collect();
            let repeated = visits.chunk_by(|a, b| a == b).filter(|own| own.len() > 1);
            let names = repeated.map(|own| &self.frame.lines[own[0]].name);
            warn_of(names, notes, |names| {
                say!(transects_revisited, heading = self.main.heading(column), names)
            });
        }
        Ok(())
    }
}

/// A sighting with no distance would be lost. In a flat file it may only mark an empty transect.
fn check_unmeasured(
    rows: &[Sighted],
    others: &[Sighted],
    is_flat: bool,
    notes: &mut Notes,
) -> Result<()> {
    let mut counts: BTreeMap<Option<usize>, usize> = BTreeMap::new();
    rows.iter().chain(others).for_each(|own| *counts.entry(own.line).or_default() += 1);
    if let Some(own) = rows.iter().find(|own| !is_flat || counts[&own.line] > 1) {
        return Err(own.row.locate(error!(transects_no_distance)));
    }
    if let Some(first) = rows.first() {
        warn!(notes, transects_taken_as_empty, row = place(&first.row.place()), count = rows.len());
    }
    Ok(())
}
