//! Which year a track belongs to.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use littoral_messages::{Level, Message, Notes, Result, error, say, warn};

use super::recording::Fix;
use super::{Leg, Track};
use crate::earth::longitude_near;

/// GPS counts weeks in ten bits, so an old receiver's date falls back by 1,024 weeks.
const ROLLOVER: SignedDuration = SignedDuration::from_hours(1024 * 7 * 24);

/// Counts are dated by the local day, so the year is that of the sun's time, not of UTC.
fn local_year(fix: &Fix) -> Option<i16> {
    let offset = Offset::from_seconds((longitude_near(fix.position.x, 0.0) * 240.0) as i32).ok()?;
    Some(offset.to_datetime(fix.time?).year())
}

/// Joined fixes as one leg, or as two that meet if they span a new year.
pub(super) fn legs_by_year(
    fixes: impl DoubleEndedIterator<Item = Fix> + Clone,
    untimed_year: Option<i16>,
) -> Vec<Leg> {
    let first_year = fixes.clone().find_map(|fix| local_year(&fix));
    let start = fixes.clone().find_map(|fix| fix.time);
    if first_year == fixes.clone().rev().find_map(|fix| local_year(&fix)) {
        let points = fixes.map(|fix| fix.position).collect();
        return vec![Leg { year: first_year.or(untimed_year), start, points }];
    }
    let mut legs = Vec::new();
    let mut leg = Leg { year: first_year, start, points: Vec::new() };
    for fix in fixes {
        leg.points.push(fix.position);
        if let Some(year) = local_year(&fix).filter(|year| Some(*year) != leg.year) {
            let next = Leg { year: Some(year), start: fix.time, points: vec![fix.position] };
            legs.push(std::mem::replace(&mut leg, next));
        }
    }
    legs.push(leg);
    legs
}

fn year_of(leg: &Leg, track: &Track) -> Result<i16> {
    leg.year.ok_or_else(|| error!(unknown_year).at(&track.name))
}

/// Says so if the track's date, but for a week rollover, would be in a `plausible` year.
fn rollover_hint(track: &Track, leg: &Leg, plausible: impl Fn(i16) -> bool) -> Option<Message> {
    let time = leg.start?;
    let date = |time: Timestamp| Offset::UTC.to_datetime(time).date();
    let later = (1..=2).filter_map(|turns| time.checked_add(ROLLOVER * turns).ok());
    let corrected = later.map(date).find(|date| plausible(date.year()))?.to_string();
    Some(say!(week_rollover, name = &track.name, date = date(time).to_string(), corrected))
}

/// The years in which the tracks were flown. It warns of any that may be a GPS week rollover:
/// before 2001, or 1,024 weeks before another of the years or the `expected` one.
pub fn years_flown(
    tracks: &[Track],
    expected: Option<i16>,
    notes: &mut Notes,
) -> Result<BTreeSet<i16>> {
    let legs = || tracks.iter().flat_map(|track| track.legs.iter().map(move |leg| (track, leg)));
    let years = legs().map(|(track, leg)| year_of(leg, track)).collect::<Result<BTreeSet<_>>>()?;
    for (track, leg) in legs() {
        let early = leg.year.is_some_and(|year| year < 2001 && Some(year) != expected);
        let plausible = |year| early || years.contains(&year) || Some(year) == expected;
        if let Some(hint) = rollover_hint(track, leg, plausible) {
            notes.tell(Level::Warning, hint);
        } else if let Some((year, expected)) = leg.year.zip(expected).filter(|(a, b)| a != b) {
            warn!(notes, keeps_own_year, name = &track.name, year, expected);
        }
    }
    Ok(years)
}

/// The legs flown in these years. Every track with legs from another year is reported.
pub fn legs_in_years<'a>(
    tracks: &'a [Track],
    years: RangeInclusive<i16>,
    notes: &mut Notes,
) -> Result<Vec<&'a Leg>> {
    let mut legs = Vec::new();
    for track in tracks {
        for leg in &track.legs {
            let year = year_of(leg, track)?;
            if years.contains(&year) {
                legs.push(leg);
                continue;
            }
            warn!(notes, outside_years, name = &track.name, year);
            if let Some(hint) = rollover_hint(track, leg, |year| years.contains(&year)) {
                notes.tell(Level::Warning, hint);
            }
        }
    }
    Ok(legs)
}
