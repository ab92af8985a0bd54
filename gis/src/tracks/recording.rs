//! Fixes as a file holds them, before cleaning.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Result, error};
use littoral_tables::Moment;

use super::TrackOptions;
use crate::Coord;

/// A position as the receiver recorded it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fix {
    pub position: Coord,
    pub time: Option<Timestamp>,
}

/// Fixes that a file gives as one unbroken line.
#[derive(Debug, Default)]
pub(super) struct Recorded {
    pub fixes: Vec<Fix>,
    /// Its year, if the file gives that and no times.
    pub year: Option<i16>,
}

/// What a reader found in a file, before cleaning.
#[derive(Debug, Default)]
pub(super) struct Recording {
    pub segments: Vec<Recorded>,
    /// Fixes with no usable position.
    pub empty: usize,
    /// Whether any time named no zone.
    pub zoneless: bool,
    /// Whether the times are of day only, on a made-up date: good for cleaning, and nothing else.
    pub undated: bool,
}

impl Recording {
    pub fn start_segment(&mut self, year: Option<i16>) {
        self.segments.push(Recorded { fixes: Vec::new(), year });
    }

    pub fn fixes(&self) -> impl Iterator<Item = &Fix> {
        self.segments.iter().flat_map(|segment| &segment.fixes)
    }

    /// Says that the next fixes are from this year.
    pub fn in_year(&mut self, year: i16) {
        if self.segments.last().is_none_or(|segment| segment.year != Some(year)) {
            self.start_segment(Some(year));
        }
    }

    pub fn add(&mut self, position: Option<Coord>, time: Option<Timestamp>) -> Result<()> {
        let Some(position) = position.filter(|p| !p.x.is_nan() && !p.y.is_nan()) else {
            self.empty += 1;
            return Ok(());
        };
        let Coord { x, y } = position;
        if y.abs() > 90.0 || x.abs() > 360.0 {
            let swapped = x.abs() <= 90.0 && y.abs() <= 360.0;
            return Err(if swapped {
                error!(fix_swapped, x, y)
            } else {
                error!(fix_off_earth, x, y)
            });
        }
        let fix = Fix { position, time };
        match self.segments.last_mut() {
            Some(segment) => segment.fixes.push(fix),
            None => self.segments.push(Recorded { fixes: vec![fix], year: None }),
        }
        Ok(())
    }

    /// Reads a time as XML formats write it. A blank is no time.
    pub fn time(&mut self, text: &str, options: &TrackOptions) -> Result<Option<Timestamp>> {
        match text.trim() {
            "" => Ok(None),
            text => match text.parse() {
                Ok(time) => Ok(Some(time)),
                Err(_) => self.instant(Moment::parse(text, None)?, options).map(Some),
            },
        }
    }

    pub fn instant(&mut self, moment: Moment, options: &TrackOptions) -> Result<Timestamp> {
        self.zoneless |= moment.offset.is_none();
        moment
            .instant(options.time_zone.as_ref().unwrap_or(&TimeZone::UTC))
            .ok_or_else(|| error!(daylight_saving, time = moment.clock().to_string()))
    }
}
