//! The hours in which tagged animals can be counted, and which of them are like a survey's.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Level, Notes, Result, ensure, error, note, say};

use super::hours::start_of;
use super::{Tides, Timeline, WaterLevel};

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
        let hours = || states.chunk_by(|(a, _), (b, _)| a == b);
        let zone = conditions.time_zone.clone().unwrap_or(TimeZone::UTC);
        let event = |animals: &[(i32, bool)]| {
            let time = start_of(animals[0].0);
            let local_hour = zone.to_datetime(time).hour() as u8;
            let level = tides.and_then(|tides| tides.at(time));
            let survey_like = conditions.in_hours(local_hour) && conditions.in_range(level);
            let ashore = animals.iter().filter(|(_, ashore)| *ashore).count();
            Event { time, local_hour, level, animals: animals.len(), ashore, survey_like }
        };
        let events: Vec<_> =
            hours().filter(|animals| animals.len() >= min_animals).map(event).collect();
        let (Some(first), Some(last)) = (events.first(), events.last()) else {
            let most = hours().map(<[_]>::len).max().unwrap_or(0);
            let remedy = say!(tags_lower_minimum, most);
            return Err(error!(tags_too_few, min_animals).with_remedy(remedy));
        };

        let no_tide = events.iter().filter(|event| event.level.is_none()).count();
        if let Some(tides) = tides.filter(|_| no_tide == events.len()) {
            let day = |time: Timestamp| time.strftime("%F").to_string();
            let [from, to] = [tides.levels.keys().next(), tides.levels.keys().next_back()]
                .map(|hour| hour.map_or(say!(tides_nothing), |&hour| day(start_of(hour)).into()));
            let first = day(first.time);
            return Err(error!(tides_apart, from, to, first, last = day(last.time)));
        }
        let in_hours = events.iter().filter(|event| conditions.in_hours(event.local_hour)).count();
        let kept: Vec<_> = events.iter().filter(|event| event.survey_like).collect();
        let hours = say!(tags_hours, hours = hours().count());
        let enough = events.len();
        let funnel = say!(tags_funnel, hours, enough, min_animals, in_hours, kept = kept.len());
        match kept.len() {
            0 => return Err(error!(tags_no_hour, funnel).with_remedy(say!(tags_widen))),
            1 => return Err(error!(tags_one_hour, funnel).with_remedy(say!(tags_widen))),
            _ => notes.tell(Level::Note, funnel),
        }
        if conditions.tide_range_m.is_some() {
            let levels = kept.iter().filter_map(|event| event.level);
            let predicted = levels.filter(|level| !level.observed).count();
            note!(notes, tides_used, observed = kept.len() - predicted, predicted);
            if no_tide > 0 {
                let level = if no_tide * 10 > events.len() { Level::Warning } else { Level::Note };
                notes.tell(level, say!(tides_lacking, hours = no_tide));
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
        if let Some((from, to)) = self.hours {
            ensure!(from <= 23 && to <= 24 && from != to, tags_bad_hours, from, to)?;
        }
        match self.tide_range_m {
            Some((low, high)) if low.is_nan() || high.is_nan() || low > high => {
                Err(error!(tides_bad_range, low, high))
            }
            Some(_) if tides.is_none() => Err(error!(tides_missing)),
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
