//! Finding a log's or a layer's columns by name, and reading each fix's time from them.

use jiff::civil::{Date, DateTime, Time};
use jiff::{SignedDuration, Timestamp};
use littoral_messages::{Result, error, list};
use littoral_tables::{DateOrder, Moment, same_heading};

use super::TrackOptions;
use super::recording::Recording;

/// What a user may map, and the headings that each is otherwise known by, best first.
const KNOWN: [(&str, &str); 9] = [
    ("latitude", "latitude lat gpslatitude gpslat y"),
    ("longitude", "longitude lon long lng gpslongitude gpslon gpslong x"),
    ("time", "datetime timestamp isotime time lcltime localtime gpstime unixtime heure utc ltime"),
    ("date", "date lcldate localdate gpsdate"),
    ("offset", "utcofst offset"),
    ("segment", "segment tracksegid tracksegi trackid flight flightid"),
    ("north_south", "ns"),
    ("east_west", "ew"),
    ("valid", "valid fix"),
];

pub(super) fn check_roles(options: &TrackOptions) -> Result<()> {
    options.columns.check(&KNOWN.map(|(role, _)| role))
}

/// A heading without its unit or its mention of UTC: `Lat (deg)` is `lat`.
fn bare(heading: &str) -> String {
    let before_unit = heading.split(['(', '[']).next().unwrap_or_default();
    let name = before_unit.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    if ["utc", "utcofst"].contains(&name.as_str()) {
        return name;
    }
    let name = name.replace("utc", "").replace("gmt", "");
    let stem = ["degrees", "deg", "dd", "wgs84"].iter().find_map(|unit| name.strip_suffix(unit));
    stem.unwrap_or(&name).to_owned()
}

/// The index of the column with a role. The user may give its heading, or its number from 1.
pub(super) fn find(role: &str, headings: &[&str], options: &TrackOptions) -> Option<usize> {
    if let Some(given) = options.columns.given(role) {
        let number = given.parse().ok().filter(|number| (1..=headings.len()).contains(number));
        let numbered = number.map(|number: usize| number - 1);
        return headings.iter().position(|heading| same_heading(heading, given)).or(numbered);
    }
    let (_, names) = KNOWN.iter().find(|(known, _)| *known == role)?;
    names.split(' ').find_map(|name| {
        let matching = || (0..headings.len()).filter(|&index| bare(headings[index]) == name);
        matching().find(|&index| names_utc(headings[index])).or_else(|| matching().next())
    })
}

/// Refuses a column that the user named and the file lacks.
pub(super) fn check_given(headings: &[&str], options: &TrackOptions) -> Result<()> {
    let missing = KNOWN.iter().find_map(|(role, _)| {
        options.columns.given(role).filter(|_| find(role, headings, options).is_none())
    });
    missing.map_or(Ok(()), |name| Err(error!(no_log_column, name, headings = list(headings))))
}

fn names_utc(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    let has_offset = ["+", "utc-", "gmt-"].iter().any(|mark| heading.contains(mark));
    (heading.contains("utc") || heading.contains("gmt")) && !has_offset
}

/// Where a record's time is written.
pub(super) struct Clock {
    pub time: Option<usize>,
    pub date: Option<usize>,
    offset: Option<usize>,
    is_utc: bool,
    order: Option<DateOrder>,
    /// The last time read from a log that has no dates.
    last: Option<DateTime>,
}

impl Clock {
    pub fn find(headings: &[&str], options: &TrackOptions) -> Self {
        let [time, date, offset] =
            ["time", "date", "offset"].map(|role| find(role, headings, options));
        let is_utc = time.or(date).is_some_and(|index| names_utc(headings[index]));
        let offset = offset.filter(|_| !is_utc);
        Self { time, date, offset, is_utc, order: options.date_order, last: None }
    }

    /// The date and the time as one text.
    pub fn text<'a>(&self, cell: impl Fn(usize) -> &'a str) -> String {
        let [time, date] = [self.time, self.date].map(|column| column.map_or("", &cell));
        // A time that has a date of its own needs no other.
        if date.is_empty() || in_either_order(time).is_some() {
            time.to_owned()
        } else {
            format!("{date} {time}").trim_end().to_owned()
        }
    }

    /// Learns from all of a file's dates whether the day or the month comes first, and what a date
    /// alone means among times: spreadsheets and R write midnight so.
    pub fn settle(&mut self, texts: &mut [String]) {
        self.order = self.order.or_else(|| DateOrder::shown_by(texts.iter().map(String::as_str)));
        let moment = |text: &String| Moment::parse(text, self.order).ok();
        let mut start = 0;
        while let Some(text) = texts.get(start) {
            let end = start + texts[start..].iter().take_while(|other| *other == text).count();
            if let Some(day) = Some(text).filter(|text| !text.contains(':')).and_then(moment) {
                let beside = [start.checked_sub(1), Some(end)].into_iter().flatten();
                let timed: Vec<_> = beside
                    .filter_map(|index| moment(texts.get(index)?).filter(|own| own.time.is_some()))
                    .collect();
                if timed.iter().any(|own| own.clock().duration_since(day.clock()).as_hours() == 0) {
                    texts[start..end].iter_mut().for_each(|text| text.push_str(" 00:00"));
                } else if timed.len() == 2 && end == start + 1 {
                    // One fix that lost its time is still part of the flight.
                    texts[start].clear();
                }
            }
            start = end;
        }
    }

    /// Reads what [`text`](Self::text) gave. A date alone gives only the segment's year.
    pub fn read<'a>(
        &mut self,
        text: &str,
        cell: impl Fn(usize) -> &'a str,
        recording: &mut Recording,
        options: &TrackOptions,
    ) -> Result<Option<Timestamp>> {
        if ["", "NA"].contains(&text) {
            return Ok(None);
        }
        if let Some(time) = unix_time(text) {
            return Ok(Some(time));
        }
        if let Some(time) =
            Moment::parse(&format!("2000-01-01 {text}"), None).ok().and_then(|moment| moment.time)
        {
            recording.undated = true;
            let clock = *self.last.insert(nearest_day(time, self.last));
            return Ok(jiff::tz::Offset::UTC.to_timestamp(clock).ok());
        }
        let mut moment = Moment::parse(text, self.order)?;
        if moment.time.is_none() {
            recording.in_year(moment.date.year());
            return Ok(None);
        }
        if let Some(written) = self.offset.map(cell).filter(|written| !written.is_empty()) {
            let offset = Moment::parse_offset(written)
                .or_else(|| Moment::parse_offset(&format!("+{written}")));
            moment.offset = Some(offset.ok_or_else(|| error!(not_an_offset, written))?);
        }
        moment.offset = moment.offset.or(self.is_utc.then_some(jiff::tz::Offset::UTC));
        recording.instant(moment, options).map(Some)
    }
}

/// A date read day first, or failing that month first: enough to know it for one, or its year.
pub(super) fn in_either_order(text: &str) -> Option<Moment> {
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    orders.into_iter().find_map(|order| Moment::parse(text, Some(order)).ok())
}

/// Seconds or milliseconds since 1970, for the years 1989 to 2096.
fn unix_time(text: &str) -> Option<Timestamp> {
    let value: f64 = text.parse().ok()?;
    let seconds =
        [value, value / 1000.0].into_iter().find(|seconds| (6e8..4e9).contains(seconds))?;
    Timestamp::from_millisecond((seconds * 1000.0).round() as i64).ok()
}

/// A time of day on the day that puts it closest to the last, so that midnight passes unnoticed.
pub(super) fn nearest_day(time: Time, last: Option<DateTime>) -> DateTime {
    let Some(last) = last else { return Date::constant(2000, 6, 1).to_datetime(time) };
    let same_day = last.date().to_datetime(time);
    let days = (last.duration_since(same_day).as_secs_f64() / 86_400.0).round() as i64;
    same_day.saturating_add(SignedDuration::from_hours(24 * days))
}
