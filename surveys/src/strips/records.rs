//! The rows of the table, whether they are transects, segments or photographs.

use std::collections::BTreeSet;
use std::str::FromStr;

use littoral_gis::{Coord, TablePositions};
use littoral_messages::{Notes, Result, ensure, error, note, say, warn};
use littoral_tables::{Column, Row};

use super::keys::{RowKind, StripKeys, is_height};
use super::labels::{groupings, warn_of_rows_off_effort};
use crate::strata::{AreaUnit, Calendar, Headings, LengthUnit, SurveyKeys, SurveyMap};

pub(super) const ROLES: [&str; 13] = [
    "transect", "count", "block", "length", "width", "spacing", "height", "altitude", "second",
    "reader", "agreed", "photo", "segment",
];
pub(super) const LINE: &[&str] = &["transect", "Sample.Label", "sample_label", "strip", "line"];
pub(super) const COUNT: &[&str] = &["count"];
const READER: &[&str] = &["reader", "lecteur"];
const MOST_ANIMALS: f64 = 1e9;

#[derive(Clone)]
pub(super) struct Record<'a> {
    pub row: Row<'a>,
    /// Only where years are kept apart.
    pub year: Option<i16>,
    pub block: Option<String>,
    pub transect: String,
    /// The name of its photograph or segment.
    pub part: Option<&'a str>,
    /// The second reading, if there was one.
    pub count: f64,
    /// Both only where readers are corrected.
    pub reader: Option<String>,
    pub agreed: Option<f64>,
    pub length_km: Option<f64>,
    pub area_km2: Option<f64>,
    /// Across the track.
    pub width_km: Option<f64>,
    /// A photograph's other side.
    pub along_km: Option<f64>,
    pub spacing_km: Option<f64>,
    pub position: Option<Coord>,
}

/// A column of lengths or areas.
#[derive(Clone, Copy)]
struct Measured {
    column: Column,
    /// The kilometres, or square kilometres, in its unit.
    scale: f64,
}

impl Measured {
    /// A unit is never guessed: feet for metres would put an estimate out tenfold.
    fn find<U: FromStr + PartialEq>(
        of: &Headings,
        names: &[&str],
        example: &str,
        scale: fn(U) -> f64,
    ) -> Result<Option<Self>> {
        let Some((column, unit)) = of.measure::<U>(names)? else { return Ok(None) };
        let heading = of.heading(column);
        let unit =
            unit.ok_or_else(|| error!(strips_no_unit, heading, example).at(of.table.name()))?;
        Ok(Some(Self { column, scale: scale(unit) }))
    }

    fn length(of: &Headings, names: &[&str], example: &str) -> Result<Option<Self>> {
        Self::find(of, names, example, |unit: LengthUnit| unit.km)
    }

    fn optional(self, row: &Row) -> Result<Option<f64>> {
        match row.optional_number(self.column)?.map(|own| own * self.scale) {
            Some(size) if !(1e-9..=1e7).contains(&size) => {
                Err(row.refuse(self.column, say!(strips_not_a_size)))
            }
            size => Ok(size),
        }
    }

    fn required(self, row: &Row) -> Result<f64> {
        self.optional(row)?.map_or_else(|| row.number(self.column), Ok)
    }
}

struct Layout<'a> {
    keys: &'a StripKeys,
    transect: Column,
    count: Column,
    /// Together they name a block.
    blocks: Vec<Column>,
    /// Divisions of a stratum, in each of which transects may be numbered afresh.
    within: Vec<Column>,
    part: Option<Column>,
    second: Option<Column>,
    /// The reader, and the agreed count.
    readers: Option<(Column, Column)>,
    length: Option<Measured>,
    area: Option<Measured>,
    width: Option<Measured>,
    spacing: Option<Measured>,
    height: Option<Measured>,
}

impl<'a> Layout<'a> {
    fn new(
        keys: &'a StripKeys,
        of: &Headings,
        has_strata: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let file = of.table.name();
        let has_camera = keys.sensor.is_some();
        let agreed = ["agreed", "convenu"];
        let readers = match keys.correct_readers {
            true => Some((of.needed(READER)?, of.needed(&agreed)?)),
            false => None,
        };
        if readers.is_none() && of.find(&agreed)?.is_some() {
            warn!(notes, strips_agreed_unused, file);
        }
        let is_clock = of.columns().given("second").is_none()
            && of.find(&["minute", "minutes", "min"])?.is_some();
        let second: &[&str] =
            if is_clock { &["second_reading"] } else { &["second", "second_reading"] };
        if is_clock && of.find(&["second"])?.is_some() {
            note!(notes, strips_second_is_time, file);
        }
        let (blocks, within) = groupings(of, has_strata)?;
        let mut own = Self {
            keys,
            transect: of.needed(LINE)?,
            count: of.needed(COUNT)?,
            blocks,
            within,
            part: of.find(&["photo", "segment"])?,
            second: of.find(second)?,
            readers,
            length: Measured::length(of, &["length", "longueur", "effort"], "length_km")?,
            spacing: Measured::length(of, &["spacing", "espacement"], "spacing_m")?,
            area: None,
            width: None,
            height: None,
        };
        if has_camera {
            own.height = Measured::length(of, &["height", "hauteur", "altitude"], "height_m")?;
            let has_height = own.height.is_some() || keys.height.is_some();
            ensure!(has_height, strips_no_height).map_err(|error| error.at(file))?;
            if own.height.is_some() && keys.height.is_some() {
                note!(notes, strips_height_fills_blanks, file);
            }
        } else {
            let names = ["area", "superficie"];
            own.area = Measured::find(of, &names, "area_km2", |unit: AreaUnit| unit.km2)?;
            own.width = Measured::length(of, &["width", "largeur"], "width_m")?;
        }
        Ok(own)
    }

    fn count(&self, row: &Row) -> Result<f64> {
        let first = animals(row, self.count)?;
        let second = self.second.map(|column| animals(row, column)).transpose()?.flatten();
        // `NA` says that nobody counted, which is not to have seen none.
        let is_zero = self.keys.blank_is_zero && row.cell(self.count).is_empty();
        second.or(first).or(is_zero.then_some(0.0)).ok_or_else(|| {
            let error = row.refuse(self.count, say!(strips_no_count));
            error.with_remedy(say!(strips_no_count_remedy))
        })
    }

    /// A photograph's sides, across and along the track.
    fn footprint_km(&self, row: &Row) -> Result<Option<(f64, f64)>> {
        let Some((sensor, focal_mm)) = self.keys.sensor.zip(self.keys.focal_length) else {
            return Ok(None);
        };
        let height_km = match (self.height, self.keys.height) {
            (Some(own), given) if given.is_none() || !row.is_missing(own.column) => {
                let km = row.optional_number(own.column)?.map(|height| height * own.scale);
                let km = km.filter(|km| is_height(km * 1000.0));
                let remedy = || say!(strips_not_a_height_remedy);
                km.ok_or_else(|| {
                    row.refuse(own.column, say!(strips_not_a_height)).with_remedy(remedy())
                })?
            }
            (_, given) => given.unwrap_or_default() / 1000.0,
        };
        let scale = height_km / focal_mm;
        Ok(Some((sensor.across_mm * scale, sensor.along_mm * scale)))
    }

    fn record<'b>(&self, row: Row<'b>, is_wanted: bool, notes: &mut Notes) -> Result<Record<'b>> {
        let optional = |own: Option<Measured>| own.map_or(Ok(None), |own| own.optional(&row));
        let required = |own: Option<Measured>| own.map(|own| own.required(&row)).transpose();
        let is_photograph = self.keys.row_kind() == RowKind::Photographs;
        let footprint_km = self.footprint_km(&row)?;
        let (width_km, along_km) = footprint_km.unzip();
        let given_km = self.keys.width.map(|metres| metres / 1000.0);
        let own_km = if given_km.is_some() { optional(self.width)? } else { required(self.width)? };
        if let (Some(column), Some(own_km), Some(given_km)) = (self.width, own_km, given_km)
            && (own_km / given_km - 1.0).abs() > 1e-3
        {
            return Err(row.refuse(column.column, say!(strips_width_differs)));
        }
        let mut filled = |columns: &[Column]| -> Result<Vec<String>> {
            let filled = columns.iter().filter(|own| !row.is_missing(**own));
            filled.map(|own| Ok(notes.spelling(row.text(*own)?))).collect()
        };
        let block = filled(&self.blocks)?.join("/");
        let mut transect = filled(&self.within)?;
        let mut name = |column| row.text(column).map(|own| notes.spelling(own));
        transect.push(name(self.transect)?);
        let block = match self.blocks.first() {
            Some(column) if block.is_empty() => Some(name(*column)?),
            first => first.map(|_| block),
        };
        let agreed = self.readers.filter(|_| is_wanted).map(|(_, column)| animals(&row, column));
        Ok(Record {
            row,
            year: None,
            transect: transect.join("/"),
            block,
            reader: self.readers.map(|(column, _)| name(column)).transpose()?,
            part: self.part.map(|column| row.cell(column)).filter(|own| !own.is_empty()),
            count: if is_wanted { self.count(&row)? } else { 0.0 },
            agreed: agreed.transpose()?.flatten(),
            length_km: if is_photograph { optional(self.length)? } else { required(self.length)? },
            area_km2: footprint_km.map(|(across, along)| across * along).or(required(self.area)?),
            width_km: width_km.or(own_km).or(given_km),
            along_km,
            spacing_km: optional(self.spacing)?,
            position: None,
        })
    }
}

fn animals(row: &Row, column: Column) -> Result<Option<f64>> {
    match row.optional_amount(column)? {
        Some(count) if count > MOST_ANIMALS => {
            Err(row.refuse(column, say!(strips_count_too_large)))
        }
        count => Ok(count),
    }
}

/// Lengths rest on the positions of photographs, so those must be sound. Others are only mapped.
fn positions(
    kind: RowKind,
    of: &Headings,
    rows: &[Row],
    notes: &mut Notes,
) -> Result<Vec<Option<Coord>>> {
    if kind != RowKind::Photographs {
        return Ok(SurveyMap::positions(of, rows, notes));
    }
    let Some(mut positions) = TablePositions::find(&of.table, of.columns(), notes)? else {
        return Ok(vec![None; rows.len()]);
    };
    // A receiver puts a lost fix at 0,0.
    let read = |row| Ok(positions.read(row, notes)?.filter(|at| *at != Coord::zero()));
    rows.iter().map(read).collect()
}

impl Record<'_> {
    /// What tells its photograph or segment from the others of its transect.
    pub fn identity(&self) -> Option<String> {
        self.part
            .map(str::to_owned)
            .or_else(|| self.position.map(|at| format!("{} {}", at.x, at.y)))
    }
}

/// A row of another species shows that the place was searched, unless another row does already.
fn with_empty_places<'a>(
    all: Vec<(Record<'a>, bool)>,
    kind: RowKind,
    has_several_species: bool,
) -> Result<Vec<Record<'a>>> {
    if !has_several_species {
        return Ok(all.into_iter().map(|(record, _)| record).collect());
    }
    let place = |own: &Record| {
        let has_size = own.length_km.or(own.area_km2).is_some();
        let part = match own.identity() {
            _ if kind == RowKind::Transects => None,
            None if has_size => return Err(own.row.locate(error!(strips_species_needs_names))),
            part => part,
        };
        Ok((own.year, own.block.clone(), own.transect.clone(), part))
    };
    let wanted = all.iter().filter(|(_, is_wanted)| *is_wanted).map(|(record, _)| place(record));
    let mut searched = wanted.collect::<Result<BTreeSet<_>>>()?;
    let mut kept = Vec::new();
    for (record, is_wanted) in all {
        if is_wanted || searched.insert(place(&record)?) {
            kept.push(record);
        }
    }
    Ok(kept)
}

pub(super) fn read<'a>(
    keys: &StripKeys,
    survey: &SurveyKeys,
    of: &'a Headings,
    calendar: &mut Calendar,
    notes: &mut Notes,
) -> Result<Vec<Record<'a>>> {
    let file = of.table.name();
    let layout = Layout::new(keys, of, survey.strata.is_some(), notes)?;
    let year = of.find(&["year"])?;
    let is_of_species = survey.species_test(of, notes)?;
    let species = of.find(&["species", "espèce"])?.filter(|_| survey.species.is_some());
    let mut rows = Vec::new();
    let mut years = Vec::new();
    for row in survey.rows(of, notes)? {
        let year = calendar.year_of(&row, year)?;
        if calendar.admits(year) {
            rows.push(row);
            years.push(calendar.apart(year));
        }
    }
    warn_of_rows_off_effort(of, &rows, notes);
    let positions = positions(keys.row_kind(), of, &rows, notes)?;
    let mut all = Vec::new();
    let mut has_several_species = false;
    for ((&row, year), position) in rows.iter().zip(years).zip(positions) {
        let is_wanted = is_of_species(&row);
        match species {
            Some(column) if row.is_missing(column) => {
                if animals(&row, layout.count)?.is_some_and(|count| count > 0.0) {
                    return Err(row.refuse(column, say!(strips_no_species)));
                }
            }
            _ => has_several_species |= !is_wanted,
        }
        all.push((Record { year, position, ..layout.record(row, is_wanted, notes)? }, is_wanted));
    }
    if let Some(second) = layout.second {
        let rows = rows.iter().filter(|row| !row.is_missing(second)).count();
        note!(notes, strips_second_readings, file, heading = of.heading(second), rows);
    }
    if keys.row_kind() == RowKind::Transects {
        of.table.warn_of_sums(&[layout.count], notes);
    }
    with_empty_places(all, keys.row_kind(), has_several_species)
}
