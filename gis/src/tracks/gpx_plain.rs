//! GPX track points in the plain form that most receivers write, read straight from the bytes.
//!
//! The general parser takes many times as long. Whatever is not plain is left to it, and so is
//! every error.

use jiff::Timestamp;
use jiff::fmt::temporal::DateTimeParser;

use super::gpx_layout::{Layout, Utc};
use super::recording::{Fix, is_on_earth};
use crate::Coord;

#[derive(Default)]
pub(super) struct PlainPoints {
    layout: Layout,
    /// As in `2019-08-15T10:00`. Most fixes share their minute with the fix before.
    minute: [u8; 16],
    minute_start_s: Option<i64>,
}

impl PlainPoints {
    /// Reads the plain points at the start of some bytes, and says how many bytes they took.
    pub fn read(&mut self, bytes: &[u8], fixes: &mut Vec<Fix>) -> usize {
        let mut rest = bytes;
        while (self.layout.fits(rest) || self.layout.learn(rest).is_some())
            && let Some(fix) = self.fix(rest)
        {
            fixes.push(fix);
            rest = &rest[self.layout.length..];
        }
        bytes.len() - rest.len()
    }

    #[inline(always)]
    fn fix(&mut self, bytes: &[u8]) -> Option<Fix> {
        let Layout { longitude, latitude, .. } = &self.layout;
        let position = Coord { x: longitude.read(bytes)?, y: latitude.read(bytes)? };
        let time = Some(self.time(bytes)?);
        is_on_earth(position).then_some(Fix { position, time })
    }

    #[inline(always)]
    fn time(&mut self, bytes: &[u8]) -> Option<Timestamp> {
        let text = bytes.get(self.layout.time.text.clone())?;
        let (Some(Utc { fraction }), Some((minute, &[_, tens @ ..=b'5', ones, ..]))) =
            (&self.layout.time.utc, text.split_first_chunk())
        else {
            return parsed(text);
        };
        if *minute != self.minute {
            self.minute = *minute;
            self.minute_start_s = start_of(minute);
        }
        let Some(start_s) = self.minute_start_s else { return parsed(text) };
        let second = start_s + i64::from(10 * (tens - b'0') + (ones - b'0'));
        match fraction {
            None => Timestamp::from_second(second).ok(),
            Some(digits) => {
                let nanosecond = digits.read(bytes)? * (1_000_000_000 / digits.limit);
                Timestamp::new(second, nanosecond as i32).ok()
            }
        }
    }
}

fn parsed(text: &[u8]) -> Option<Timestamp> {
    DateTimeParser::new().parse_timestamp(text).ok()
}

/// The Unix time at which a minute starts.
fn start_of(minute: &[u8; 16]) -> Option<i64> {
    let [.., b'T', _, _, b':', _, _] = minute else { return None };
    let mut text = *b"____-__-__T__:__:00Z";
    text[..16].copy_from_slice(minute);
    parsed(&text).map(Timestamp::as_second)
}
