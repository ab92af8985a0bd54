//! A flat file, separate tables, or tracks, joined into one set of records.

use std::path::Path;

use littoral_messages::{Notes, Result, note, say, warn};
use littoral_tables::keys::Years;

use super::frame::Frame;
use super::layout::{DISTANCE, Layout, OBJECT, ROLES};
use super::reader::Reader;
use super::sightings::{Sighted, SightingColumns};
use crate::lines::PLACING_COLUMNS;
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
    // It says what the rules for leaving rows out have done.
    survey.rows(&main, reading.notes)?;
    let mut reader = Reader {
        keys,
        main: &main,
        layout: Layout::of(&main, keys.units)?,
        columns: SightingColumns::of(&main, keys, reading.notes)?,
        survey,
        is_wanted: &survey.species_test(&main, reading.notes)?,
        calendar: Calendar::new(survey)?,
        frame: Frame::default(),
        map: SurveyMap::new(&strata, "sightings", [say!(transects_legend_sighting), "".into()]),
    };
    let sighted = if keys.flights.is_given() {
        reader.on_flights(&strata, reading)?
    } else {
        transects.iter().try_for_each(|table| reader.add_transects(table, reading.notes))?;
        reader.in_tables(objects.as_ref(), reading.notes)?
    };
    reader.finish(&sighted, &strata, reading.notes)
}

impl Reader<'_> {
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
