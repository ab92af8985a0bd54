//! From rows to tows. A tow may have a row for each species, age and part of its catch.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use littoral_gis::Coord;
use littoral_messages::{Message, Notes, Result, ensure, error, folded, list, note, say};
use littoral_tables::{Column, Row};

use super::ages::Age;
use super::catches::CatchColumns;
use super::divisions::{Subtotals, varies, warn_of_classes};
use super::swept::{Sweep, SweptColumns};
use crate::strata::{Headings, STRATUM, SurveyKeys};
use crate::warnings::warn_of;

const TOW: &[&str] = &[
    "tow",
    "set",
    "haul",
    "trait",
    "tow_id",
    "set_id",
    "haul_id",
    "tow_no",
    "set_no",
    "haul_no",
    "tow_number",
    "set_number",
    "haul_number",
    "fishing_event_id",
    "setno",
    "towno",
];
/// These name a place, which may be towed more than once.
const STATION: &[&str] = &["station", "station_id", "station_no", "stn"];
/// Tows may be numbered afresh within each of these.
const VESSEL: &[&str] = &["vessel", "ship", "navire"];
const TRIP: &[&str] = &["trip", "cruise", "mission"];
/// What a tow's catch of one species and age may be divided by.
const PART: &[&str] = &["part", "sex"];
/// Two rows of one tow may differ by about 100 m, from rounding.
const ROUNDING_DEGREES: f64 = 1e-3;

/// One row of the survey.
pub(super) struct Entry<'a> {
    pub row: Row<'a>,
    pub year: Option<i16>,
    pub position: Option<Coord>,
}

pub(super) struct Tow<'a> {
    /// Its first row.
    pub row: Row<'a>,
    label: Option<&'a str>,
    pub year: Option<i16>,
    /// As its rows state it.
    pub stratum: Option<&'a str>,
    pub position: Option<Coord>,
    pub sweep: Sweep,
    /// Under no age if the table has none.
    pub catches: BTreeMap<Option<Age>, f64>,
}

fn name(label: Option<&str>) -> Message {
    label.map_or_else(|| say!(trawl_the_tow), |label| say!(trawl_tow_named, label))
}

impl Tow<'_> {
    /// For a sentence that is already placed in its row.
    pub fn name(&self) -> Message {
        name(self.label)
    }

    /// For a list.
    pub fn name_and_row(&self) -> Message {
        let place = littoral_messages::place(&self.row.place());
        match self.label {
            Some(label) => say!(trawl_tow_named_at, label, place),
            None => say!(trawl_tow_at, place),
        }
    }

    /// Takes in what a later row says of it.
    fn merge(&mut self, entry: &Entry, sweep: Sweep) -> Result<()> {
        let is_near = |(a, b): (Coord, Coord)| (a.x - b.x).hypot(a.y - b.y) <= ROUNDING_DEGREES;
        if !(self.sweep.agrees_with(sweep) && self.position.zip(entry.position).is_none_or(is_near))
        {
            return Err(entry.row.locate(match self.label {
                Some(_) => error!(trawl_rows_disagree, tow = self.name_and_row()),
                None => error!(trawl_ages_out_of_step),
            }));
        }
        self.sweep = self.sweep.or(sweep);
        self.position = self.position.or(entry.position);
        Ok(())
    }
}

/// A year, and a stratum as its rows state it.
type Place = (Option<i16>, String);

#[derive(PartialEq, Eq, Hash)]
enum Identity {
    /// Its vessel, trip and label, and which visit to a station it is.
    Named([String; 4]),
    /// With no labels, a stratum's first row of each age is its first tow, and so on.
    Ordinal(usize),
    Row(usize),
}

pub(super) struct TowColumns {
    pub stratum: Option<Column>,
    tow: Option<Column>,
    is_station: bool,
    date: Option<Column>,
    vessel: Option<Column>,
    trip: Option<Column>,
    species: Option<Column>,
    part: Option<Column>,
    pub catch: CatchColumns,
    pub swept: SweptColumns,
}

fn filled<'a>(row: &Row<'a>, column: Option<Column>) -> Option<&'a str> {
    column.filter(|own| !row.is_missing(*own)).map(|own| row.cell(own))
}

fn key(row: &Row, column: Option<Column>) -> String {
    filled(row, column).map(folded).unwrap_or_default()
}

impl TowColumns {
    pub fn find(of: &Headings, catch: CatchColumns, swept: SweptColumns) -> Result<Self> {
        let complete = |column: &Column| of.table.rows().all(|row| !row.is_missing(*column));
        let tow = of.find(TOW)?;
        let station = if tow.is_none() { of.find(STATION)?.filter(complete) } else { None };
        Ok(Self {
            stratum: of.find(STRATUM)?,
            tow: tow.or(station),
            is_station: station.is_some(),
            date: if station.is_some() { of.find(&["date"])?.filter(complete) } else { None },
            vessel: of.find(VESSEL)?,
            trip: of.find(TRIP)?,
            species: of.find(&["species", "espèce"])?,
            part: of.find(PART)?,
            catch,
            swept,
        })
    }

    /// The tows, in the order of their first rows.
    pub fn read<'a>(
        &self,
        of: &Headings,
        entries: &[Entry<'a>],
        survey: &SurveyKeys,
        has_polygons: bool,
        notes: &mut Notes,
    ) -> Result<Vec<Tow<'a>>> {
        let file = of.table.name();
        let is_wanted = survey.species_test(of, notes)?;
        let is_divided = self.check_divisions(of, entries, notes)?;
        let mut subtotals = Subtotals::default();
        let mut tows: Vec<Tow> = Vec::new();
        let mut known: HashMap<(Place, Identity), usize> = HashMap::new();
        let mut rows_of_ages: BTreeMap<Place, BTreeMap<Age, usize>> = BTreeMap::new();
        let mut pieces = HashSet::new();
        for (number, entry) in entries.iter().enumerate() {
            let &Entry { row, year, position } = entry;
            let catches = self.catches(&row, is_wanted(&row), survey)?;
            let age = self.catch.age().and_then(|_| catches.first()).and_then(|(age, _)| *age);
            let stratum = self.stratum.map(|own| row.cell(own)).filter(|own| !own.is_empty());
            let place = (year, stratum.map(folded).unwrap_or_default());
            let label = self.tow.map(|column| row.text(column)).transpose()?;
            if stratum.is_none() && !has_polygons {
                let error = error!(trawl_in_no_stratum, tow = name(label));
                return Err(row.locate(error.with_remedy(say!(trawl_stratum_on_every_row))));
            }
            let sweep = self.swept.read(&row)?;
            let identity = match (label, age) {
                (Some(label), _) => {
                    let mut visit = key(&row, self.date);
                    if self.is_station && !is_divided {
                        visit += &format!(" {sweep:?} {position:?}");
                    }
                    Identity::Named([
                        key(&row, self.vessel),
                        key(&row, self.trip),
                        folded(label),
                        visit,
                    ])
                }
                (None, Some(age)) => {
                    let rows =
                        rows_of_ages.entry(place.clone()).or_default().entry(age).or_default();
                    *rows += 1;
                    Identity::Ordinal(*rows)
                }
                (None, None) => Identity::Row(number),
            };
            let index = *known.entry((place, identity)).or_insert(tows.len());
            if index == tows.len() {
                tows.push(Tow {
                    row,
                    label,
                    year,
                    stratum,
                    position,
                    sweep,
                    catches: BTreeMap::new(),
                });
            }
            let tow = &mut tows[index];
            let piece = (index, key(&row, self.species), key(&row, self.part), age);
            ensure!(
                !is_wanted(&row) || pieces.insert(piece),
                trawl_repeated,
                tow = tow.name_and_row()
            )
            .map_err(|error| row.locate(error))?;
            if let Some(part) = self.part.filter(|_| is_wanted(&row)) {
                subtotals.add(of, (index, key(&row, self.species)), row, part)?;
            }
            tow.merge(entry, sweep)?;
            for (age, catch) in catches {
                *tow.catches.entry(age).or_default() += catch;
            }
        }
        let reckoned: usize = tows.iter_mut().map(|tow| usize::from(tow.sweep.fall_back())).sum();
        if reckoned > 0 {
            note!(notes, trawl_areas_reckoned, file, tows = reckoned);
        }
        check_rows_of_ages(&rows_of_ages, file, notes)?;
        warn_of_shared_labels(&known, &tows, notes);
        let rows = entries.iter().map(|entry| &entry.row).filter(|row| is_wanted(row));
        self.catch.warn_of_blanks(file, rows, notes);
        Ok(tows)
    }

    /// A row of another species, or of none, adds no catch to its tow.
    fn catches(
        &self,
        row: &Row,
        is_wanted: bool,
        survey: &SurveyKeys,
    ) -> Result<Vec<(Option<Age>, f64)>> {
        if self.species.is_some() && filled(row, self.species).is_none() {
            if !self.catch.has_any(row)? {
                return Ok(Vec::new());
            }
            ensure!(survey.species.is_none(), trawl_no_species)
                .map_err(|error| row.locate(error))?;
        }
        if is_wanted { self.catch.read(row) } else { Ok(Vec::new()) }
    }

    /// Whether rows divide a catch. Each would pass for a tow, if tows had no names.
    fn check_divisions(&self, of: &Headings, entries: &[Entry], notes: &mut Notes) -> Result<bool> {
        let file = of.table.name();
        let rows: Vec<_> = entries.iter().map(|entry| entry.row).collect();
        let mut is_divided = self.catch.age().is_some();
        for column in self.species.into_iter().chain(self.part).filter(|own| varies(&rows, *own)) {
            let heading = of.heading(column);
            ensure!(self.tow.is_some(), trawl_needs_tows, heading)
                .map_err(|error| error.at(file))?;
            if Some(column) == self.part {
                note!(notes, trawl_parts_added, file, heading);
            }
            is_divided = true;
        }
        if self.tow.is_none() {
            warn_of_classes(of, &rows, &self.swept, notes);
        }
        Ok(is_divided)
    }
}

fn check_rows_of_ages(
    rows: &BTreeMap<Place, BTreeMap<Age, usize>>,
    file: &str,
    notes: &mut Notes,
) -> Result<()> {
    let mut ages: BTreeMap<Option<i16>, BTreeSet<Age>> = BTreeMap::new();
    for ((year, _), own) in rows {
        ages.entry(*year).or_default().extend(own.keys());
    }
    for ((year, stratum), own) in rows {
        let most = own.values().max();
        let fewer = ages[year].iter().filter(|age| own.get(age) != most);
        let ages = list(fewer.map(Age::to_string));
        let place = [stratum.clone()].into_iter().chain(year.map(|year| year.to_string()));
        let place = list(place.filter(|own| !own.is_empty()));
        ensure!(ages.is_empty(), trawl_uneven_ages, ages)
            .map_err(|error| error.within(place).at(file))?;
    }
    if !rows.is_empty() {
        note!(notes, trawl_matched_in_order, file);
    }
    Ok(())
}

/// Where each stratum numbers its tows afresh, most labels are shared. If few are, a row's stratum
/// may be mistyped, which makes two tows of one.
fn warn_of_shared_labels(
    known: &HashMap<(Place, Identity), usize>,
    tows: &[Tow],
    notes: &mut Notes,
) {
    let mut labels: HashMap<_, Vec<usize>> = HashMap::new();
    for (((year, _), identity), index) in known {
        if matches!(identity, Identity::Named(_)) {
            labels.entry((year, identity)).or_default().push(*index);
        }
    }
    let shared: BTreeSet<_> = labels.into_values().filter(|own| own.len() > 1).flatten().collect();
    if 2 * shared.len() <= tows.len() {
        let names = shared.into_iter().map(|index| tows[index].name_and_row());
        warn_of(names, notes, |tows| say!(trawl_label_in_two_strata, tows));
    }
}
