//! A flat file, separate tables, or tracks, joined into one set of records.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use littoral_messages::{Notes, Result, error, note, place, say, warn};
use littoral_tables::keys::Years;
use littoral_tables::{Columns, Row};

use super::frame::Frame;
use super::layout::{DISTANCE, Label, Layout, OBJECT, ROLES};
use super::sightings::{Sighted, SightingColumns};
use crate::lines::{Flown, PLACING_COLUMNS};
use crate::method::Reading;
use crate::strata::{
    Calendar, EncounterVariance, Headings, LengthUnit, STRATUM, StrataTable, SurveyKeys, SurveyMap,
    TRANSECT,
};
use crate::transects::keys::TransectKeys;
use crate::transects::records::Records;

pub(in crate::transects) struct Read {
    pub records: Records,
    pub years: Option<Years>,
    /// With no sightings on it yet.
    pub map: SurveyMap,
}

/// What the ways of reading have in common.
struct Reader<'a> {
    keys: &'a TransectKeys,
    main: &'a Headings,
    layout: Layout,
    columns: SightingColumns,
    rows: Vec<Row<'a>>,
    is_wanted: &'a dyn Fn(&Row) -> bool,
    calendar: Calendar,
    frame: Frame,
    map: SurveyMap,
}

pub(in crate::transects) fn read(
    keys: &TransectKeys,
    survey: &SurveyKeys,
    reading: &mut Reading,
) -> Result<Read> {
    let roles = [&ROLES[..], if keys.flights.is_given() { PLACING_COLUMNS } else { &[] }].concat();
    let headings = survey.columns(&roles)?;
    let strata = StrataTable::read(survey, &headings, keys.units.map(|units| units.area), reading)?;
    let mut open = |path: &Path, roles: &[&[&str]]| {
        Headings::read(&reading.files.input(path), roles, &headings, reading.notes)
    };
    let main = open(&survey.table, &[STRATUM, TRANSECT, DISTANCE, &["time"]])?;
    let transects =
        keys.transects.as_ref().map(|path| open(path, &[STRATUM, TRANSECT])).transpose()?;
    let objects = keys.objects.as_ref().map(|path| open(path, &[OBJECT, TRANSECT])).transpose()?;
    survey.check_columns(
        [Some(&main), transects.as_ref(), objects.as_ref(), strata.headings.as_ref()]
            .into_iter()
            .flatten(),
    )?;
    let mut reader = Reader {
        keys,
        main: &main,
        layout: Layout::of(&main, keys.units)?,
        columns: SightingColumns::of(&main, keys, reading.notes)?,
        rows: survey.rows(&main, reading.notes)?,
        is_wanted: &survey.species_test(&main, reading.notes)?,
        calendar: Calendar::new(survey)?,
        frame: Frame::default(),
        map: SurveyMap::new(&strata, "sightings", [say!(transects_legend_sighting), "".into()]),
    };
    let sighted = if keys.flights.is_given() {
        reader.on_flights(survey, &strata, main.columns(), reading)?
    } else {
        transects.iter().try_for_each(|table| reader.add_transects(table, reading.notes))?;
        reader.in_tables(objects.as_ref(), reading.notes)?
    };
    reader.finish(&sighted, &strata, reading.notes)
}

impl<'a> Reader<'a> {
    fn add_transects(&mut self, headings: &Headings, notes: &mut Notes) -> Result<()> {
        let layout = Layout::of(headings, self.keys.units)?;
        headings.needed(TRANSECT)?;
        if layout.effort.is_none() {
            headings.needed(&["effort"])?;
        }
        self.layout.is_assumed = layout.is_assumed;
        let has_years = layout.year.is_some() && self.layout.year.is_some();
        if self.calendar.each_year && !has_years {
            return Err(error!(transects_years_in_both).at(headings.table.name()));
        }
        for row in headings.table.rows() {
            let year = self.calendar.year_of(&row, layout.year)?;
            if self.calendar.admits(year) {
                self.frame.add_listed(&row, &layout, year, &self.calendar, notes)?;
            }
        }
        Ok(())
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

    fn in_tables(
        &mut self,
        objects: Option<&Headings>,
        notes: &mut Notes,
    ) -> Result<Vec<Sighted<'a>>> {
        let is_flat = self.keys.transects.is_none();
        if is_flat && objects.is_some() {
            return Err(error!(transects_objects_alone));
        }
        let links = objects.map(|table| self.links(table, notes)).transpose()?;
        if !is_flat && links.is_none() {
            self.main.needed(TRANSECT)?;
        }
        let has_lines =
            !is_flat || (self.layout.transect.is_some() && self.layout.effort.is_some());
        if !has_lines {
            warn!(notes, transects_detection_only, file = self.main.table.name());
        }
        let positions = SurveyMap::positions(self.main, &self.rows, notes);
        let mut sighted = Vec::new();
        let mut unmeasured = Vec::new();
        for (&row, position) in self.rows.iter().zip(positions) {
            let year = self.calendar.year_of(&row, self.layout.year)?;
            if !self.calendar.admits(year) {
                continue;
            }
            let mut line = None;
            if is_flat && has_lines {
                line = self.frame.add_row(&row, &self.layout, year, &self.calendar, notes)?;
            }
            let distance =
                if (self.is_wanted)(&row) { self.columns.distance(&row)? } else { continue };
            let is_half_of_pair = self.keys.observers.is_some()
                && self.columns.object.is_some_and(|own| !row.is_missing(own));
            if distance.is_none() && !is_half_of_pair && !self.columns.has_animals(&row)? {
                continue;
            }
            if has_lines && line.is_none() {
                let label = match links.as_ref().zip(self.columns.object) {
                    Some((links, object)) => {
                        links.get(row.text(object)?).cloned().unwrap_or_default()
                    }
                    None => self.layout.label(&row, notes)?,
                };
                line = Some(
                    self.frame
                        .find(self.calendar.apart(year), &label)
                        .map_err(|error| row.locate(error))?,
                );
            }
            let (distance, bin) = distance.unzip();
            let own = Sighted { row, line, distance, bin: bin.flatten(), position };
            if distance.is_none() && !is_half_of_pair { &mut unmeasured } else { &mut sighted }
                .push(own);
        }
        check_unmeasured(&unmeasured, &sighted, is_flat, notes).map(|()| sighted)
    }

    fn on_flights(
        &mut self,
        survey: &SurveyKeys,
        strata: &StrataTable,
        headings: &Columns,
        reading: &mut Reading,
    ) -> Result<Vec<Sighted<'a>>> {
        let shapes =
            strata.shapes.as_ref().ok_or_else(|| error!(transects_flights_need_polygons))?;
        let flown = Flown::read(&self.keys.flights, shapes, &survey.layer_options()?, reading)?;
        let mut lines = Vec::new();
        for transect in &flown.transects {
            if self.calendar.each_year && transect.year.is_none() {
                return Err(error!(transects_lines_have_no_year));
            }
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
        self.layout.is_assumed = false;
        let unit_km = self.columns.unit.unwrap_or(LengthUnit::KM).km;
        let wanted: BTreeSet<_> =
            self.rows.iter().filter(|row| (self.is_wanted)(row)).map(Row::place).collect();
        let mut headings = headings.clone();
        if let Some((column, None)) = self.main.measure::<LengthUnit>(DISTANCE)?
            && let Some(unit) =
                self.columns.unit.filter(|own| ["m", "km", "nmi"].contains(&own.name))
        {
            headings = headings.with(&format!("distance_{}", unit.name), self.main.heading(column));
        }
        let is_wanted = |row: &Row| wanted.contains(&row.place());
        let placed = flown.place_some(&self.main.table, &headings, &is_wanted, reading.notes)?;
        let sighted = self.main.table.rows().zip(placed).filter_map(|(row, placed)| {
            let placed = placed?;
            // Rounding keeps a distance that was written on an edge from crossing it.
            let distance = Some((placed.distance_m / 1000.0 / unit_km * 1e9).round() / 1e9);
            Some(Sighted {
                row,
                line: Some(lines[placed.transect]?),
                distance,
                bin: None,
                position: placed.position,
            })
        });
        Ok(sighted.collect())
    }

    fn finish(
        mut self,
        sighted: &[Sighted],
        strata: &StrataTable,
        notes: &mut Notes,
    ) -> Result<Read> {
        let file = self.main.table.name();
        let years = self.calendar.finish(file, notes)?;
        self.frame.take_areas(strata, years.map(|years| years.last))?;
        let was_ordered = self.frame.finish().map_err(|error| error.at(file))?;
        if self.keys.variance.unwrap_or_default() != EncounterVariance::R2 {
            match was_ordered {
                true => note!(notes, transects_order_of_names),
                false => warn!(notes, transects_order_of_names),
            }
        }
        if self.columns.unit.is_none() || self.layout.is_assumed {
            note!(notes, transects_units_assumed, file);
        }
        let groups = match self.keys.observers {
            Some(_) => self.columns.two_observers(sighted, file, notes)?,
            None => self.columns.one_observer(sighted, notes)?,
        };
        let records = Records {
            file: file.to_owned(),
            unit: self.columns.unit.unwrap_or(LengthUnit::KM),
            blocks: self.frame.blocks,
            lines: self.frame.lines,
            covariates: self.columns.names,
            groups,
        };
        Ok(Read { records, years, map: self.map })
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
