//! The times that a crew wrote down, on the clock of its tracks.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Notes, Result, ensure, error, note, warn};
use littoral_tables::{Columns, DateOrder, Moment, Table, TimeColumns, TimeOptions, When};

use super::flights::{Flights, in_seconds};
use super::keys::LineKeys;
use crate::shore::time_zone;

/// Tracks that last longer could hold one time of day twice.
const DAY_S: f64 = 86_400.0;

#[derive(Debug, Default)]
pub(super) struct Clock {
    zone: Option<TimeZone>,
    date_order: Option<DateOrder>,
    /// The first and last times of the tracks.
    span: Option<(f64, f64)>,
    is_undated: bool,
    /// Whether the tracks name no zone either, and so are likely on the crew's own clock.
    pub tracks_are_zoneless: bool,
}

/// What a row says of its time.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stamp {
    /// Only if the tracks have times to compare it with.
    pub second: Option<f64>,
    pub year: Option<i16>,
}

impl Clock {
    pub fn new(keys: &LineKeys, flights: &Flights) -> Result<Self> {
        let zone = keys.log_time_zone.as_ref().or(keys.time_zone.as_ref());
        Ok(Self {
            zone: zone.map(|name| time_zone(name)).transpose()?,
            date_order: keys.date_order.as_deref().map(str::parse).transpose()?,
            span: flights.span(),
            is_undated: flights.is_undated,
            tracks_are_zoneless: false,
        })
    }

    /// A stamp for each row.
    pub fn read(&self, table: &Table, columns: &Columns, notes: &mut Notes) -> Result<Vec<Stamp>> {
        let mut options = TimeOptions::default();
        options.columns = columns.clone();
        options.date_order = self.date_order;
        options.zone = self.zone.clone();
        let mut times = TimeColumns::of(table, options);
        let all: Vec<_> = table.headings().map(|(column, _)| column).collect();
        let mut texts: Vec<_> =
            table.rows().map(|row| times.text(|at| row.cell(all[at]))).collect();
        times.settle(&mut texts);
        let mut stamps = Vec::new();
        let mut doubt = Doubt::None;
        for (row, text) in table.rows().zip(&texts) {
            let cell = |at: usize| row.cell(all[at]);
            let stamp = if self.span.is_some() {
                let read = |text: &str| times.read(text, cell);
                self.stamp(text, &read, &mut doubt).map_err(|error| row.locate(error))?
            } else {
                Stamp::default()
            };
            let dated = || Moment::in_either_order(text).map(|moment| moment.date.year());
            stamps.push(Stamp { year: times.year(cell).or_else(dated), ..stamp });
        }
        let name = table.name();
        if self.span.is_some() {
            times.warn_of_doubts(name, &texts, notes);
        }
        match doubt {
            Doubt::None => {}
            Doubt::Zoneless if self.tracks_are_zoneless => note!(notes, lines_same_clock, name),
            Doubt::Zoneless | Doubt::Local => warn!(notes, lines_taken_as_utc, name),
        }
        Ok(stamps)
    }

    fn stamp(
        &self,
        text: &str,
        read: &dyn Fn(&str) -> Result<When>,
        doubt: &mut Doubt,
    ) -> Result<Stamp> {
        let second = match read(text)? {
            When::TimeOfDay(time) => {
                let (first, last) = self.span.unwrap_or_default();
                ensure!(last - first < DAY_S, lines_which_day, time = text)?;
                let middle = (first + last) / 2.0;
                let mut candidates = Vec::new();
                for days in [-1.0, 0.0, 1.0] {
                    let instant = Timestamp::from_second((middle + days * DAY_S) as i64);
                    let date = TimeZone::UTC.to_datetime(instant.unwrap_or_default()).date();
                    candidates.extend(if self.is_undated {
                        TimeZone::UTC.to_timestamp(date.to_datetime(time)).ok().map(in_seconds)
                    } else {
                        // Another day's change of clocks is no fault of this one.
                        let when = read(&format!("{date} {text}"))?;
                        self.second(when, doubt).unwrap_or(None)
                    });
                }
                let apart = |own: &f64| (own - middle).abs();
                candidates.into_iter().min_by(|a, b| apart(a).total_cmp(&apart(b)))
            }
            when => {
                let second = self.second(when, doubt)?;
                ensure!(second.is_none() || !self.is_undated, lines_tracks_undated)?;
                second
            }
        };
        Ok(Stamp { second, year: None })
    }

    fn second(&self, when: When, doubt: &mut Doubt) -> Result<Option<f64>> {
        let unclear = |own: Moment| error!(lines_daylight_saving, time = own.clock().to_string());
        let (moment, own_doubt) = match when {
            When::Instant(time) => return Ok(Some(in_seconds(time))),
            When::Ambiguous(moment) => return Err(unclear(moment)),
            When::Zoneless(moment) => (moment, Doubt::Zoneless),
            When::Local(moment) => (moment, Doubt::Local),
            _ => return Ok(None),
        };
        if self.zone.is_none() {
            *doubt = own_doubt;
        }
        let time = moment.instant(self.zone.as_ref().unwrap_or(&TimeZone::UTC));
        time.map(|time| Some(in_seconds(time))).ok_or_else(|| unclear(moment))
    }
}

/// Why times that were taken as UTC may not be.
#[derive(Clone, Copy)]
enum Doubt {
    None,
    Zoneless,
    Local,
}
