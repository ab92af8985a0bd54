//! The log of when effort went on and off.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Result, error, list, note, place, say, unaccented, warn};
use littoral_tables::{Columns, RawTable, Table};

use super::clock::Clock;
use super::flights::{Flights, is_named};
use super::headings::{TRANSECT, filled, find};
use super::keys::LineKeys;
use crate::method::Reading;

pub(super) const LOG_COLUMNS: &[&str] =
    &["time", "date", "year", "offset", "effort", "transect", "track"];
pub(super) const EFFORT: [&str; 4] = ["effort", "on_effort", "effort_status", "status"];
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

struct Entry {
    second: f64,
    /// A blank changes nothing.
    is_on: Option<bool>,
    transect: Option<String>,
    track: Option<String>,
    place: String,
}

/// Whether a word says that effort is on.
pub(super) fn switch(cell: &str) -> Option<bool> {
    const ON: &str = "on 1 yes y true t start begin beg resume res oui o vrai debut reprise en";
    const OFF: &str = "off 0 no n false f end stop break pause non faux fin arret hors";
    let word: String = unaccented(cell).filter(|letter| letter.is_alphanumeric()).collect();
    let word = word.to_lowercase().replace("effort", "");
    let is_among = |words: &str| words.split(' ').any(|own| own == word);
    is_among(ON).then_some(true).or(is_among(OFF).then_some(false))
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
            let effort = EFFORT.into_iter().find(|name| raw.has_column(name, &columns));
            let table = raw.into_table(&[effort.unwrap_or("effort")], &columns, reading.notes)?;
            entries.extend(entries_of(&table, &columns, clock, reading.notes)?);
        }
        let names_transects = entries.iter().any(|entry| entry.transect.is_some());
        let mut walk = Walk { names_transects, ..Walk::default() };
        for (tracks, mut own) in by_tracks(entries, flights, reading.notes)? {
            own.sort_by(|a, b| a.second.total_cmp(&b.second));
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

fn entries_of(
    table: &Table,
    columns: &Columns,
    clock: &Clock,
    notes: &mut Notes,
) -> Result<Vec<Entry>> {
    let effort = find(table, columns, "effort", &EFFORT)?;
    let transect = find(table, columns, "transect", &TRANSECT)?;
    let track = find(table, columns, "track", &["track", "trace"])?;
    let mut entries = Vec::new();
    let mut blanks = 0_usize;
    for (row, stamp) in table.rows().zip(clock.read(table, columns, notes)?) {
        let is_on = match effort.zip(filled(&row, effort)) {
            Some((column, cell)) => {
                Some(switch(cell).ok_or_else(|| row.refuse(column, say!(lines_not_a_switch)))?)
            }
            None => None,
        };
        blanks += usize::from(is_on.is_none());
        let transect = filled(&row, transect).map(|name| notes.spelling(name));
        if is_on.is_some() || transect.is_some() {
            let second = stamp.second.ok_or_else(|| row.locate(error!(lines_log_untimed)))?;
            let track = filled(&row, track).map(str::to_owned);
            entries.push(Entry { second, is_on, transect, track, place: row.place() });
        }
    }
    if blanks > 0 {
        note!(notes, lines_blank_effort, name = table.name(), rows = blanks);
    }
    // Rows of one second must stay in the order that they happened.
    let falls = entries.windows(2).filter(|pair| pair[1].second < pair[0].second).count();
    let rises = entries.windows(2).filter(|pair| pair[1].second > pair[0].second).count();
    if rises == 0 && falls > 0 {
        entries.reverse();
    }
    Ok(entries)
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
