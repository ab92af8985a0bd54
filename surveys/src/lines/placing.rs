//! Sightings put on their transects.

use littoral_gis::{Coord, TablePositions};
use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, list, note, warn};
use littoral_tables::{Columns, Row, Table};

use super::distances::Distances;
use super::entries::switch;
use super::flown::Flown;
use super::headings::{TRANSECT, filled, find, row_number};
use super::whereabouts::{ASTRAY_M, Clues, Finder, OnLine, SIGHT_M, Whereabouts, name_key};

/// The roles that [`Flown::place`] may have mapped.
pub(crate) const PLACING_COLUMNS: &[&str] = &[
    "time",
    "date",
    "year",
    "offset",
    "track",
    "transect",
    "stratum",
    "latitude",
    "longitude",
    "north_south",
    "east_west",
    "distance",
    "distance_m",
    "distance_km",
    "distance_nmi",
    "radial_m",
    "radial_km",
    "radial_nmi",
    "angle",
    "bearing",
    "height",
    "height_m",
    "height_ft",
    "altitude",
    "altitude_m",
    "altitude_ft",
];
pub(super) const STRATUM: [&str; 3] = ["stratum", "Region.Label", "strate"];
/// Positions that are mostly this near the track are those of the observers.
const ON_TRACK_M: f64 = 5.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    /// An index into [`Flown::transects`].
    pub transect: usize,
    pub distance_m: f64,
    /// The row's own, or else that of the observers at its time.
    pub position: Option<Coord>,
}

/// The numbers of the rows that the user must hear of.
#[derive(Default)]
struct Doubts {
    off_effort: Vec<String>,
    outside: Vec<String>,
    other_transect: Vec<String>,
    other_stratum: Vec<String>,
    out_of_sight: Vec<String>,
}

impl Flown {
    /// One for each row, in order: `None` for a sighting that is left out.
    pub fn place(
        &self,
        sightings: &Table,
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<Vec<Option<Placed>>> {
        self.place_some(sightings, columns, &|_| true, notes)
    }

    /// The same, where rows that are not wanted are left out unread.
    pub fn place_some(
        &self,
        sightings: &Table,
        columns: &Columns,
        is_wanted: &dyn Fn(&Row) -> bool,
        notes: &mut Notes,
    ) -> Result<Vec<Option<Placed>>> {
        let name = sightings.name();
        let mut positions = TablePositions::find(sightings, columns, notes)?;
        let mut distances =
            Distances::find(sightings, columns, &self.keys, positions.is_some(), notes)?;
        let track = find(sightings, columns, "track", &["track", "trace"])?;
        let transect = find(sightings, columns, "transect", &TRANSECT)?;
        let stratum = find(sightings, columns, "stratum", &STRATUM)?;
        let effort = find(sightings, columns, "effort", &["effort", "on_effort", "effort_status"])?;
        let finder = Finder::new(self);
        let km = fixed(SIGHT_M / 1000.0, 0);
        let mut doubts = Doubts::default();
        let mut untimed = Vec::new();
        let mut all = Vec::new();
        for (row, stamp) in sightings.rows().zip(self.clock.read(sightings, columns, notes)?) {
            if !is_wanted(&row) {
                all.push(None);
                continue;
            }
            if filled(&row, effort).and_then(switch) == Some(false) {
                doubts.off_effort.push(row_number(&row));
                all.push(None);
                continue;
            }
            let clues = Clues {
                stamp,
                track: filled(&row, track),
                transect: filled(&row, transect),
                stratum: filled(&row, stratum),
                position: positions.as_mut().map_or(Ok(None), |own| own.read(&row, notes))?,
            };
            let on_line = match finder.find(&clues).map_err(|error| row.locate(error))? {
                Whereabouts::On(on_line) => on_line,
                left_out => {
                    let is_outside = matches!(left_out, Whereabouts::Outside);
                    let rows =
                        if is_outside { &mut doubts.outside } else { &mut doubts.off_effort };
                    rows.push(row_number(&row));
                    all.push(None);
                    continue;
                }
            };
            let OnLine { transect, observers, across_m } = on_line;
            let is_out_of_sight = clues.position.is_some() && across_m.is_none();
            let distance_m = match across_m {
                _ if !distances.are_from_positions() => distances.read(&row)?,
                Some(across_m) => across_m,
                None if is_out_of_sight => return Err(row.locate(error!(lines_far_from_track, km))),
                None => return Err(row.locate(error!(lines_no_distance))),
            };
            // With only a position to go by, the nearest line is not its own if the distance belies that.
            let is_unplaced = stamp.second.is_none() && clues.transect.is_none();
            if is_unplaced && across_m.is_some_and(|own| own > 2.0 * distance_m + ASTRAY_M) {
                doubts.off_effort.push(row_number(&row));
                all.push(None);
                continue;
            }
            let stratum = &self.stratum_names[self.transects[transect].stratum];
            if clues.stratum.is_some_and(|own| name_key(own) != name_key(stratum)) {
                doubts.other_stratum.push(row_number(&row));
            }
            let is_other = |own: &str| name_key(own) != name_key(&self.transects[transect].name);
            if self.searched.is_named && clues.transect.is_some_and(is_other) {
                doubts.other_transect.push(row_number(&row));
            }
            doubts.out_of_sight.extend(is_out_of_sight.then(|| row_number(&row)));
            untimed.extend(stamp.second.is_none().then(|| row_number(&row)));
            let position = clues.position.filter(|_| !is_out_of_sight).or(observers);
            all.push(Some(Placed { transect, distance_m, position }));
        }
        doubts.report(name, notes);
        distances.report(name, notes);
        if !untimed.is_empty() && self.flights.span().is_some() {
            warn!(notes, lines_untimed_sightings, name, rows = list(untimed));
        }
        let placed = all.iter().flatten();
        if distances.are_from_positions() {
            let on_track = placed.clone().filter(|own| own.distance_m < ON_TRACK_M).count();
            if on_track >= 3 && 2 * on_track > placed.clone().count() {
                warn!(notes, lines_positions_on_track, name);
            } else {
                note!(notes, lines_positions_of_animals, name);
            }
        }
        let far = placed.filter(|own| own.distance_m > SIGHT_M).count();
        if far > 0 {
            warn!(notes, lines_far_distances, name, count = far, km);
        }
        Ok(all)
    }
}

impl Doubts {
    fn report(&self, name: &str, notes: &mut Notes) {
        let Self { off_effort, outside, other_transect, other_stratum, out_of_sight } = self;
        if !off_effort.is_empty() {
            warn!(
                notes,
                lines_seen_off_effort,
                name,
                count = off_effort.len(),
                rows = list(off_effort)
            );
        }
        if !outside.is_empty() {
            warn!(notes, lines_seen_outside, name, count = outside.len(), rows = list(outside));
        }
        if !other_transect.is_empty() {
            warn!(notes, lines_other_transect, name, rows = list(other_transect));
        }
        if !other_stratum.is_empty() {
            warn!(notes, lines_other_stratum, name, rows = list(other_stratum));
        }
        if !out_of_sight.is_empty() {
            warn!(notes, lines_out_of_sight, name, rows = list(out_of_sight));
        }
    }
}
