//! Which year a track belongs to.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};
use littoral_messages::{Level, Message, Notes, Result, error, list, note, say, warn};

use super::copies::Reading;
use super::recording::Fix;
use super::{Leg, Track};

/// GPS counts weeks in ten bits, so an old receiver's date falls back by 1,024 weeks.
const ROLLOVER: SignedDuration = SignedDuration::from_hours(1024 * 7 * 24);

/// Joined fixes as one leg, or as two that meet if they span a new year.
pub(super) fn legs_by_year(
    fixes: impl DoubleEndedIterator<Item = Fix> + Clone,
    untimed_year: Option<i16>,
) -> Vec<Leg> {
    let first_year = fixes.clone().find_map(|fix| fix.year());
    let start = fixes.clone().find_map(|fix| fix.time);
    if first_year == fixes.clone().rev().find_map(|fix| fix.year()) {
        let points = fixes.map(|fix| fix.position).collect();
        return vec![Leg { year: first_year.or(untimed_year), start, points, times: Vec::new() }];
    }
    let mut legs = Vec::new();
    let mut leg = Leg { year: first_year, start, points: Vec::new(), times: Vec::new() };
    for fix in fixes {
        leg.points.push(fix.position);
        if let Some(year) = fix.year().filter(|year| Some(*year) != leg.year) {
            let points = vec![fix.position];
            let next = Leg { year: Some(year), start: fix.time, points, times: Vec::new() };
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

/// Gives a year to the legs that have none: the user's, or else that of the file's other dates.
pub(super) fn date_the_rest(reading: &mut Reading, given: Option<i16>) {
    let Reading { track, notes, other_years, saved_in } = reading;
    if track.legs.iter().all(|leg| leg.year.is_some()) {
        return;
    }
    other_years.extend(track.legs.iter().filter_map(|leg| leg.year));
    let name = &track.name;
    let year = match (given, other_years.first(), *saved_in) {
        (Some(year), Some(_), _) if other_years.iter().any(|&other| other != year) => {
            let years = list(other_years.iter().map(i16::to_string));
            warn!(notes, given_year_differs, name, year, years);
            year
        }
        (Some(year), _, Some(saved)) if saved < year => {
            warn!(notes, given_year_differs, name, year, years = saved);
            year
        }
        (Some(year), ..) => year,
        (None, Some(&year), _) if other_years.len() == 1 => {
            warn!(notes, year_of_other_dates, name, year);
            year
        }
        // A converter stamps the day that it ran, and a line may be drawn years after its flight.
        (None, None, Some(year)) => {
            note!(notes, year_of_saving, name, year);
            return;
        }
        (None, ..) => return,
    };
    track.legs.iter_mut().for_each(|leg| leg.year = leg.year.or(Some(year)));
}
