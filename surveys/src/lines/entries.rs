//! The rows of a log of effort.

use littoral_messages::{Notes, Result, error, note, place, say, unaccented};
use littoral_tables::{Column, Columns, RawTable, Table};

use super::clock::{Clock, Stamp};
use super::headings::{TRANSECT, filled, find, heading};

pub(super) const LOG_COLUMNS: &[&str] =
    &["time", "date", "year", "offset", "effort", "transect", "track", "start", "end"];
pub(super) const EFFORT: [&str; 4] = ["effort", "on_effort", "effort_status", "status"];
const STARTS: [&str; 6] = ["start", "start_time", "time_start", "begin", "begin_time", "début"];
const ENDS: [&str; 5] = ["end", "end_time", "time_end", "stop", "fin"];
const DAY_S: f64 = 86_400.0;

/// A moment at which effort may have changed.
#[derive(Clone)]
pub(super) struct Entry {
    pub second: f64,
    /// A blank changes nothing.
    pub is_on: Option<bool>,
    pub transect: Option<String>,
    pub track: Option<String>,
    pub place: String,
}

/// Whether a word says that effort is on.
pub(crate) fn switch(cell: &str) -> Option<bool> {
    const ON: &str = "on 1 yes y true t start begin beg resume res oui o vrai debut reprise en";
    const OFF: &str = "off 0 no n false f end stop break pause non faux fin arret hors";
    let word: String = unaccented(cell).filter(|letter| letter.is_alphanumeric()).collect();
    let word = word.to_lowercase().replace("effort", "");
    let is_among = |words: &str| words.split(' ').any(|own| own == word);
    is_among(ON).then_some(true).or(is_among(OFF).then_some(false))
}

/// From a row for each switch, or a row for each period with its start and end.
pub(super) fn entries_of(
    raw: RawTable,
    columns: &Columns,
    clock: &Clock,
    notes: &mut Notes,
) -> Result<Vec<Entry>> {
    let has = |name: &&str| raw.has_column(name, columns);
    let marker = EFFORT.into_iter().chain(STARTS).find(has);
    let table = raw.into_table(marker.as_slice(), columns, notes)?;
    let effort = find(&table, columns, "effort", &EFFORT)?;
    let transect = find(&table, columns, "transect", &TRANSECT)?;
    let track = find(&table, columns, "track", &["track", "trace"])?;
    let Times { starts, ends } = Times::read(&table, columns, clock, notes)?;
    if effort.is_none() && ends.is_empty() {
        table.column("effort")?;
    }
    let mut entries = Vec::new();
    let mut periods = Vec::new();
    let mut blanks = 0_usize;
    for (index, (row, stamp)) in table.rows().zip(starts).enumerate() {
        let is_on = match effort.zip(filled(&row, effort)) {
            Some((column, cell)) => {
                Some(switch(cell).ok_or_else(|| row.refuse(column, say!(lines_not_a_switch)))?)
            }
            None => (!ends.is_empty()).then_some(true),
        };
        blanks += usize::from(is_on.is_none());
        let transect = filled(&row, transect).map(|name| notes.spelling(name));
        let is_rest = is_on == Some(false) && !ends.is_empty();
        let is_untimed =
            stamp.second.is_none() || ends.get(index).is_some_and(|own| own.second.is_none());
        if is_on.is_none() && transect.is_none() || is_rest && is_untimed {
            continue;
        }
        let timed = |own: &Stamp| own.second.ok_or_else(|| row.locate(error!(lines_log_untimed)));
        let second = timed(&stamp)?;
        let track = filled(&row, track).map(str::to_owned);
        let entry = Entry { second, is_on, transect, track, place: row.place() };
        let Some(end) = ends.get(index).map(timed).transpose()? else {
            entries.push(entry);
            continue;
        };
        // One date serves both times, though midnight may pass between them.
        let end = if second - end > DAY_S / 2.0 { end + DAY_S } else { end };
        if end < second {
            return Err(row.locate(error!(lines_ends_before_start)));
        }
        periods.extend((end > second).then_some((entry, end)));
    }
    if !periods.is_empty() {
        return switches_of(periods);
    }
    if blanks > 0 {
        note!(notes, lines_blank_effort, name = table.name(), rows = blanks);
    }
    // Rows of one second must stay in the order that they happened.
    let falls = entries.windows(2).any(|pair| pair[1].second < pair[0].second);
    let rises = entries.windows(2).any(|pair| pair[1].second > pair[0].second);
    if falls && !rises {
        entries.reverse();
    }
    Ok(entries)
}

/// From each period's start, and the second that it ends. Which of two that overlap is right
/// cannot be known.
fn switches_of(mut periods: Vec<(Entry, f64)>) -> Result<Vec<Entry>> {
    periods.sort_by(|(a, _), (b, _)| a.track.cmp(&b.track).then(a.second.total_cmp(&b.second)));
    for ((earlier, end), (later, _)) in periods.iter().zip(&periods[1..]) {
        if earlier.track == later.track && later.second < *end {
            return Err(
                error!(lines_period_in_another, other = place(&earlier.place)).at(&later.place)
            );
        }
    }
    periods.retain(|(start, _)| start.is_on == Some(true));
    let both = |(start, second): (Entry, f64)| {
        [start.clone(), Entry { second, is_on: Some(false), ..start }]
    };
    Ok(periods.into_iter().flat_map(both).collect())
}

struct Times {
    starts: Vec<Stamp>,
    /// Empty for a log of switches.
    ends: Vec<Stamp>,
}

impl Times {
    fn read(table: &Table, columns: &Columns, clock: &Clock, notes: &mut Notes) -> Result<Self> {
        let start = find(table, columns, "start", &STARTS)?;
        let end = find(table, columns, "end", &ENDS)?;
        let Some((start, end)) = start.zip(end).filter(|_| columns.given("time").is_none()) else {
            return Ok(Self { starts: clock.read(table, columns, notes)?, ends: Vec::new() });
        };
        let mut read = |column: Column| {
            clock.read(table, &columns.clone().with("time", heading(table, column)), notes)
        };
        Ok(Self { starts: read(start)?, ends: read(end)? })
    }
}
