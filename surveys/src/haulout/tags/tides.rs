//! Tide gauges' downloads to one water level for each hour.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use jiff::tz::{Offset, TimeZone};
use littoral_messages::{Message, Notes, Result, error, note, say, unaccented, warn};
use littoral_tables::{Column, Columns, DateOrder, Moment, RawTable, Table, same_heading};

use super::hours::hour_of;

const METRES_PER_FOOT: f64 = 0.3048;
/// The starts of headings, without spaces, case or accents, best first.
const OBSERVED: [&str; 8] = [
    "levelm",
    "verified",
    "slev",
    "observ",
    "waterlevel",
    "preliminary",
    "niveauobserv",
    "hauteurobserv",
];
const PREDICTED: [&str; 4] = ["predict", "prevision", "niveaupredi", "hauteurpredi"];
/// Headings that are an observed level only when nothing but a unit follows.
const PLAIN: [&str; 5] = ["level", "niveau", "niveaudeau", "hauteur", "hauteurdeau"];
/// The zone names that North American gauges use, and their offsets in minutes.
const ZONES: [(&str, i32); 15] = [
    ("NST", -210),
    ("NDT", -150),
    ("AST", -240),
    ("ADT", -180),
    ("EST", -300),
    ("EDT", -240),
    ("CST", -360),
    ("CDT", -300),
    ("MST", -420),
    ("MDT", -360),
    ("PST", -480),
    ("PDT", -420),
    ("AKST", -540),
    ("AKDT", -480),
    ("HST", -600),
];

/// The median level in one hour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct WaterLevel {
    /// Above the gauge's own datum.
    pub metres: f64,
    /// Whether it was measured. If not, it was predicted.
    pub observed: bool,
}

/// A water level for each hour that has one.
#[derive(Clone, Debug)]
pub struct Tides {
    pub(super) levels: BTreeMap<i32, WaterLevel>,
}

impl Tides {
    /// The level in the hour that holds this time.
    pub fn at(&self, time: Timestamp) -> Option<WaterLevel> {
        self.levels.get(&hour_of(time)).copied()
    }
}

/// Observed and predicted levels, by hour.
type Readings = BTreeMap<i32, [Vec<f64>; 2]>;

/// Reads downloads of the Canadian Hydrographic Service and NOAA CO-OPS, and tables of
/// `time, level_m`. An hour takes the median of its observed levels, or else of its predictions.
/// `zone` is for files that do not say what their times are in.
pub fn read_tides(
    paths: &[PathBuf],
    zone: Option<&TimeZone>,
    order: Option<DateOrder>,
    notes: &mut Notes,
) -> Result<Tides> {
    let mut readings = Readings::new();
    for path in paths {
        read_file(path, zone, order, &mut readings, notes)?;
    }
    let level = |[observed, predicted]: [Vec<f64>; 2]| {
        let (is_observed, mut levels) =
            if observed.is_empty() { (false, predicted) } else { (true, observed) };
        levels.sort_by(f64::total_cmp);
        let metres = (levels[(levels.len() - 1) / 2] + levels[levels.len() / 2]) / 2.0;
        WaterLevel { metres, observed: is_observed }
    };
    let levels: BTreeMap<_, _> =
        readings.into_iter().map(|(hour, levels)| (hour, level(levels))).collect();
    let hours = levels.values().filter(|level| level.observed).count();
    note!(notes, tides_read, observed = say!(tags_hours, hours), predicted = levels.len() - hours);
    Ok(Tides { levels })
}

fn squashed(heading: &str) -> String {
    unaccented(heading).filter(|c| c.is_alphanumeric()).collect()
}

/// Where a heading ranks among those of predicted levels, or of observed ones, if it is one.
fn level_rank(heading: &str, predicted: bool) -> Option<usize> {
    let heading = squashed(heading);
    let starts: &[&str] = if predicted { &PREDICTED } else { &OBSERVED };
    let is_plain = |word: &&str| {
        heading.strip_prefix(word).is_some_and(|unit| unit.is_empty() || metres_in(unit).is_some())
    };
    let rank = starts.iter().position(|start| heading.starts_with(start));
    rank.or((!predicted && PLAIN.iter().any(is_plain)).then_some(starts.len()))
}

fn metres_in(unit: &str) -> Option<f64> {
    match squashed(unit).as_str() {
        "ft" | "feet" | "pieds" => Some(METRES_PER_FOOT),
        "cm" => Some(0.01),
        "m" | "metres" | "meters" => Some(1.0),
        _ => None,
    }
}

/// The columns of one kind of level, best first, each with its metres per unit.
fn level_columns(table: &Table, predicted: bool, notes: &mut Notes) -> Vec<(Column, f64)> {
    let mut matching: Vec<_> =
        table.headings().filter(|(_, heading)| level_rank(heading, predicted).is_some()).collect();
    matching.sort_by_key(|(_, heading)| level_rank(heading, predicted));
    let with_unit = |(column, heading): (Column, &str)| {
        let mut units = heading.rsplit(['(', '_', ' ']).take(1).chain(table.unit(column));
        let metres = units.find_map(metres_in);
        if metres.is_none() {
            warn!(notes, tides_no_unit, file = table.name(), heading);
        }
        (column, metres.unwrap_or(1.0))
    };
    matching.into_iter().map(with_unit).collect()
}

fn read_file(
    path: &Path,
    given: Option<&TimeZone>,
    order: Option<DateOrder>,
    readings: &mut Readings,
    notes: &mut Notes,
) -> Result<()> {
    let raw = RawTable::read(path, notes)?;
    let is_when = |cell: &&str| {
        ["date", "time", "heure", "temps"].iter().any(|word| squashed(cell).contains(word))
    };
    let is_level = |cell: &&str| level_rank(cell, false).or(level_rank(cell, true)).is_some();
    let header = raw.top_rows().position(|row| row.iter().any(is_when) && row.iter().any(is_level));
    let header = header.ok_or_else(|| error!(tides_no_columns).at(path.display()))?;
    let zone_row = raw.top_rows().take(header).find(|row| same_heading(row[0], "Time_zone"));
    let stated = zone_row.and_then(|row| Some(row.get(1)?.to_string()));
    let mut table = raw.with_header(Some(header), &Columns::default());
    let used = table.headings().filter(|(_, heading)| is_when(heading) || is_level(heading));
    table.keep_data_rows(&used.map(|(column, _)| column).collect::<Vec<_>>(), notes)?;
    table.check_widths()?;

    let (when, headings): (Vec<_>, Vec<_>) =
        table.headings().filter(|(_, heading)| is_when(heading)).take(2).unzip();
    let bracketed = headings
        .iter()
        .find_map(|heading| Some(heading.split_once('(')?.1.trim_end_matches(')').to_owned()));
    let label = stated.or(bracketed).unwrap_or_default();
    let levels = [false, true].map(|predicted| level_columns(&table, predicted, notes));
    let order = order.or_else(|| table.date_order(when[0]));
    let mut ambiguous = 0;
    let file_zone = offset_named(&label).map(TimeZone::fixed);
    let mut assumed = None;
    for row in table.rows() {
        let text = when.iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join(" ");
        let lettered =
            text.rsplit_once(' ').filter(|(_, last)| last.starts_with(char::is_alphabetic));
        let (text, offset) = lettered
            .and_then(|(rest, last)| Some((rest, Some(offset_named(last)?))))
            .unwrap_or((&text, None));
        let mut moment = Moment::parse(text, order).map_err(|error| row.locate(error))?;
        moment.offset = moment.offset.or(offset);
        let zone = match (moment.offset, &file_zone, given) {
            (Some(offset), ..) => TimeZone::fixed(offset),
            (None, Some(zone), _) => zone.clone(),
            (None, None, Some(zone)) => {
                assumed = Some(zone);
                if label == "LST" { standard_time(zone, &moment) } else { zone.clone() }
            }
            (None, None, None) => return Err(row.locate(error!(tides_no_zone))),
        };
        let Some(instant) = moment.instant(&zone) else {
            ambiguous += 1;
            continue;
        };
        for (kind, columns) in levels.iter().enumerate() {
            let filled = columns.iter().find(|(column, _)| !row.is_missing(*column));
            let Some(&(column, scale)) = filled else { continue };
            let metres = scale * row.number(column)?;
            readings.entry(hour_of(instant)).or_default()[kind].push(metres);
        }
    }
    if let Some(zone) = assumed {
        let zone = zone.iana_name().map_or(say!(tides_zone_given), Message::from);
        note!(notes, tides_zone_assumed, file = table.name(), zone);
    }
    if ambiguous > 0 {
        note!(notes, tides_ambiguous, file = table.name(), times = ambiguous);
    }
    Ok(())
}

fn offset_named(name: &str) -> Option<Offset> {
    let listed = ZONES.iter().find(|(known, _)| *known == name);
    let listed = listed.and_then(|(_, minutes)| Offset::from_seconds(minutes * 60).ok());
    listed.or_else(|| Moment::parse_offset(name))
}

/// A zone without its daylight saving: whichever of January and July is further behind.
fn standard_time(zone: &TimeZone, moment: &Moment) -> TimeZone {
    let offset = |month| {
        let day = jiff::civil::Date::new(moment.date.year(), month, 1).ok()?;
        Some(zone.to_offset(zone.to_timestamp(day.into()).ok()?))
    };
    offset(1).min(offset(7)).map_or_else(|| zone.clone(), TimeZone::fixed)
}
