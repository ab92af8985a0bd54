//! The log of when effort went on and off.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Result, error, list, note, place, warn};
use littoral_tables::{Columns, RawTable};

use super::clock::Clock;
use super::entries::{Entry, LOG_COLUMNS, entries_of};
use super::flights::{Flights, is_named};
use super::keys::LineKeys;
use crate::method::Reading;

/// After so long a silence, the log is of another day's work.
pub(super) const NIGHT_S: f64 = 6.0 * 3600.0;

/// From one row that is on effort to the next row.
#[derive(Debug)]
pub(super) struct Period {
    pub start: f64,
    /// Infinite after the last row.
    pub end: f64,
    pub is_switched_off: bool,
    pub transect: String,
    /// The tracks that it is about. Empty for all.
    pub tracks: BTreeSet<String>,
    /// The file and row that began it.
    pub place: String,
}

#[derive(Debug)]
pub(super) struct Log {
    pub periods: Vec<Period>,
    pub names_transects: bool,
}

impl Log {
    pub fn read(
        keys: &LineKeys,
        flights: &Flights,
        clock: &Clock,
        reading: &mut Reading,
    ) -> Result<Self> {
        let columns = Columns::from(keys.log_columns.clone());
        columns.check(LOG_COLUMNS)?;
        let mut entries = Vec::new();
        for path in keys.logs() {
            let raw = RawTable::read(&reading.files.input(path), reading.notes)?;
            entries.extend(entries_of(raw, &columns, clock, reading.notes)?);
        }
        let names_transects = entries.iter().any(|entry| entry.transect.is_some());
        let mut walk = Walk { names_transects, ..Walk::default() };
        for (tracks, mut own) in by_tracks(entries, flights, reading.notes)? {
            own.sort_by(|a, b| a.second.total_cmp(&b.second));
            end_before_beginning(&mut own);
            walk.along(&own, &tracks)?;
        }
        let places = |rows: &[String]| list(rows.iter().map(|row| place(row)));
        // A crew that flies zigzags never goes off between lines.
        if !walk.direct_changes.is_empty() && walk.direct_changes.len() < walk.switches_off {
            warn!(reading.notes, lines_no_off_between, rows = places(&walk.direct_changes));
        }
        if !walk.stray_offs.is_empty() {
            warn!(reading.notes, lines_off_without_on, rows = places(&walk.stray_offs));
        }
        if walk.periods.is_empty() {
            return Err(error!(lines_never_on).within(list(keys.logs())));
        }
        Ok(Self { periods: walk.periods, names_transects })
    }
}

/// Where one period ends in the second that the next begins, the `on` may be listed first. Taken
/// as written, that would lose the second period.
fn end_before_beginning(entries: &mut [Entry]) {
    let switches: Vec<_> = (0..entries.len()).filter(|&at| entries[at].is_on.is_some()).collect();
    for four in switches.windows(4) {
        let states = [0, 1, 2, 3].map(|index| entries[four[index]].is_on == Some(true));
        if states == [true, true, false, false]
            && entries[four[1]].second == entries[four[2]].second
        {
            entries.swap(four[1], four[2]);
        }
    }
}

/// The rows of each aircraft, under the names of its tracks.
fn by_tracks(
    entries: Vec<Entry>,
    flights: &Flights,
    notes: &mut Notes,
) -> Result<BTreeMap<BTreeSet<String>, Vec<Entry>>> {
    let all: BTreeSet<_> = flights.courses.iter().map(|course| &course.track).collect();
    let cells: BTreeSet<_> = entries.iter().filter_map(|entry| entry.track.clone()).collect();
    let tracks_of = |cell: String| {
        let own = all.iter().filter(|track| is_named(track, &cell));
        let own: BTreeSet<String> = own.map(|track| track.to_string()).collect();
        (cell, own)
    };
    let named: BTreeMap<_, _> = cells.into_iter().map(tracks_of).collect();
    if named.values().all(BTreeSet::is_empty) {
        if !named.is_empty() {
            note!(notes, lines_track_column_unused);
        }
        return Ok(BTreeMap::from([(BTreeSet::new(), entries)]));
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for entry in entries {
        let track = entry.track.as_deref().unwrap_or_default();
        let Some(tracks) = named.get(track).filter(|tracks| !tracks.is_empty()) else {
            let tracks = list(all.iter().copied());
            return Err(error!(lines_unknown_track, track, tracks).at(&entry.place));
        };
        groups.entry(tracks.clone()).or_default().push(entry);
    }
    Ok(groups)
}

#[derive(Default)]
struct Walk {
    names_transects: bool,
    periods: Vec<Period>,
    /// How many transects have been given a number for a name.
    numbered: usize,
    switches_off: usize,
    /// Rows that begin a transect while another is on.
    direct_changes: Vec<String>,
    /// Rows that end a transect that was not on.
    stray_offs: Vec<String>,
}

impl Walk {
    fn along(&mut self, entries: &[Entry], tracks: &BTreeSet<String>) -> Result<()> {
        let mut open: Option<Period> = None;
        let mut last: Option<String> = None;
        // A blank `on` resumes the transect last named, on whatever row.
        let mut announced: Option<String> = None;
        for entry in entries {
            let is_other = entry.transect.is_some() && entry.transect != last;
            let is_on = entry.is_on.unwrap_or(open.is_some());
            if !is_on && is_other && open.as_ref().is_some_and(|own| own.start == entry.second) {
                // The end of one line, written after the start of the next.
                self.direct_changes.pop();
                continue;
            }
            let is_continued =
                is_on && open.as_ref().is_some_and(|own| entry.second - own.start < NIGHT_S);
            if let Some(period) = open.take() {
                // Some crews name the next line as they go off, so only an earlier one is out of place.
                let is_earlier = |own: &Period| {
                    entry.transect.as_ref() == Some(&own.transect) && own.end == period.start
                };
                if !is_on && is_other && self.periods.last().is_some_and(is_earlier) {
                    return Err(
                        error!(lines_periods_overlap, transect = &period.transect).at(&entry.place)
                    );
                }
                self.switches_off += usize::from(!is_on);
                self.periods.push(Period { end: entry.second, is_switched_off: !is_on, ..period });
            } else if entry.is_on == Some(false) && is_other {
                self.stray_offs.push(entry.place.clone());
            }
            if entry.is_on != Some(false) {
                announced = entry.transect.clone().or(announced);
            }
            if !is_on {
                continue;
            }
            if is_continued && is_other {
                self.direct_changes.push(entry.place.clone());
            }
            if !self.names_transects && !is_continued {
                self.numbered += 1;
                announced = Some(self.numbered.to_string());
            }
            last.clone_from(&announced);
            open = Some(Period {
                start: entry.second,
                end: f64::INFINITY,
                is_switched_off: false,
                transect: last.clone().ok_or_else(|| error!(lines_unnamed_on).at(&entry.place))?,
                tracks: tracks.clone(),
                place: entry.place.clone(),
            });
        }
        self.periods.extend(open);

        Ok(())
    }
}
