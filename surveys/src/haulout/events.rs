//! The hours in which tagged animals can be counted, and which of them are like a survey's.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Error, Notes, Result, counted};

use super::{Tides, Timeline, WaterLevel, start_of};

/// What makes an hour like those in which surveys are flown.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Conditions {
    /// Local hours that start from the first up to, but not including, the second. They may
    /// span midnight.
    pub hours: Option<(u8, u8)>,
    /// The local zone, with its daylight saving. Without it, hours are UTC.
    pub time_zone: Option<TimeZone>,
    /// The lowest and highest water level, both included.
    pub tide_range_m: Option<(f64, f64)>,
}

/// One hour with data from some animals.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// When it starts.
    pub time: Timestamp,
    /// The hour on the local clock.
    pub local_hour: u8,
    /// The tide, if known.
    pub level: Option<WaterLevel>,
    /// Animals with data.
    pub animals: usize,
    /// Those that were ashore.
    pub ashore: usize,
    /// Whether it meets the conditions.
    pub survey_like: bool,
}

impl Event {
    /// The share of its animals that were ashore.
    pub fn share(&self) -> f64 {
        self.ashore as f64 / self.animals as f64
    }
}

/// Tagged animals, and the hours that they share.
#[derive(Clone, Debug)]
pub struct HauloutStudy {
    pub(super) timelines: Vec<Timeline>,
    pub(super) events: Vec<Event>,
    pub(super) min_animals: usize,
}

impl HauloutStudy {
    /// Finds the hours with at least `min_animals`. It is an error if fewer than two of them meet
    /// the conditions.
    pub fn new(
        timelines: Vec<Timeline>,
        tides: Option<&Tides>,
        conditions: &Conditions,
        min_animals: usize,
        notes: &mut Notes,
    ) -> Result<Self> {
        conditions.check(tides)?;
        let mut states: Vec<_> =
            timelines.iter().flat_map(|timeline| timeline.hours.iter().copied()).collect();
        states.sort_by_key(|(hour, _)| *hour);
        let hours = || states.chunk_by(|a, b| a.0 == b.0);
        let zone = conditions.time_zone.clone().unwrap_or(TimeZone::UTC);
        let event = |animals: &[(i32, bool)]| {
            let time = start_of(animals[0].0);
            let (local_hour, level) =
                (zone.to_datetime(time).hour() as u8, tides.and_then(|tides| tides.at(time)));
            let survey_like = conditions.in_hours(local_hour) && conditions.in_range(level);
            Event {
                time,
                local_hour,
                level,
                animals: animals.len(),
                ashore: animals.iter().filter(|state| state.1).count(),
                survey_like,
            }
        };
        let events: Vec<_> =
            hours().filter(|animals| animals.len() >= min_animals).map(event).collect();
        let (Some(first), Some(last)) = (events.first(), events.last()) else {
            let cause = format!(
                "no hour passes the filters: none has data from {min_animals} animals at once"
            );
            return Err(Error::new(
                cause,
                format!(
                    "the most in one hour is {}: lower the minimum, or add tags",
                    hours().map(<[_]>::len).max().unwrap_or(0)
                ),
            ));
        };

        let no_tide = events.iter().filter(|event| event.level.is_none()).count();
        if let Some(tides) = tides.filter(|_| no_tide == events.len()) {
            let day = |hour: Option<&i32>| {
                hour.map_or("nothing".into(), |&hour| start_of(hour).strftime("%F").to_string())
            };
            let (from, to) = (day(tides.0.keys().next()), day(tides.0.keys().next_back()));
            let cause = format!(
                "the tides ({from} to {to}) do not overlap the tags ({} to {})",
                first.time.strftime("%F"),
                last.time.strftime("%F")
            );
            return Err(Error::new(cause, "download the tides for the time that the tags were on"));
        }
        let in_hours = events.iter().filter(|event| conditions.in_hours(event.local_hour)).count();
        let kept: Vec<_> = events.iter().filter(|event| event.survey_like).collect();
        let funnel = format!(
            "of {} with data, {} have {min_animals} or more animals, {in_hours} of those are at the right time of day, and {} also at the right tide",
            counted(hours().count(), "hour", "hours"),
            events.len(),
            kept.len()
        );
        if kept.len() < 2 {
            let how_many = if kept.is_empty() { "no hour passes" } else { "only one hour passes" };
            return Err(Error::new(
                format!("{how_many} the filters: {funnel}"),
                "widen the hours or the tide range, and check the tides' datum",
            ));
        }
        notes.note(funnel);
        if conditions.tide_range_m.is_some() {
            let predicted = kept
                .iter()
                .filter(|event| event.level.is_some_and(|level| !level.observed))
                .count();
            notes.note(format!(
                "of the hours used, {} have an observed tide and {predicted} a predicted one",
                kept.len() - predicted
            ));
            if no_tide > 0 {
                let text = format!(
                    "{} no tide, and cannot be used",
                    counted(
                        no_tide,
                        "hour with enough animals has",
                        "hours with enough animals have"
                    )
                );
                if no_tide * 10 > events.len() { notes.warn(text) } else { notes.note(text) }
            }
        }
        Ok(Self { timelines, events, min_animals })
    }

    /// The animals.
    pub fn timelines(&self) -> &[Timeline] {
        &self.timelines
    }

    /// Every hour with enough animals, survey-like or not, in order.
    pub fn events(&self) -> &[Event] {
        &self.events
    }
}

impl Conditions {
    fn check(&self, tides: Option<&Tides>) -> Result<()> {
        if let Some((from, to)) =
            self.hours.filter(|(from, to)| *from > 23 || *to > 24 || from == to)
        {
            return Err(Error::new(
                format!("the hours are {from} to {to}"),
                "give two different hours from 0 to 24",
            ));
        }
        match self.tide_range_m {
            Some((low, high)) if low.is_nan() || high.is_nan() || low > high => Err(Error::new(
                format!("the tide range is {low} to {high}"),
                "give the lower level first",
            )),
            Some(_) if tides.is_none() => {
                Err(Error::new("there is a tide range but no tides", "name the tide file"))
            }
            _ => Ok(()),
        }
    }

    fn in_hours(&self, hour: u8) -> bool {
        self.hours.is_none_or(|(from, to)| {
            if from < to { (from..to).contains(&hour) } else { hour >= from || hour < to }
        })
    }

    fn in_range(&self, level: Option<WaterLevel>) -> bool {
        // The median of 1.64 and 1.66 must count as 1.65.
        const ROUNDING_M: f64 = 1e-9;
        self.tide_range_m.is_none_or(|(low, high)| {
            level
                .is_some_and(|level| (low - ROUNDING_M..=high + ROUNDING_M).contains(&level.metres))
        })
    }
}
