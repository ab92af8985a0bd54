//! NMEA 0183: positions from RMC, GGA and GLL sentences, and dates from RMC and ZDA.

use std::path::Path;

use jiff::civil::{Date, Time};
use jiff::tz::Offset;
use littoral_messages::{Notes, Result, say, warn};

use super::recording::Recording;
use crate::Coord;
use crate::files::bytes_of;

pub(super) fn is_sentence(line: &str) -> bool {
    let kind = line.split_once('$').and_then(|(_, body)| body.get(2..6));
    kind.is_some_and(|kind| ["RMC,", "GGA,", "GLL,"].contains(&kind))
}

/// All that the sentences of one instant say. A receiver reports each fix several times over.
#[derive(Default)]
struct Epoch {
    time: Option<Time>,
    date: Option<Date>,
    position: Option<Coord>,
    is_fix: bool,
    void: bool,
}

pub(super) fn read(path: &Path, name: &str, notes: &mut Notes) -> Result<Recording> {
    let bytes = bytes_of(path, say!(the_file))?;
    let text = littoral_tables::decode(name, &bytes, &mut Notes::default())?;
    let mut epochs = Vec::<Epoch>::new();
    let mut corrupt = 0;
    let has_checksums = text.contains('*');
    for body in text.split('$').skip(1).filter_map(|rest| rest.split(['\r', '\n']).next()) {
        if !["RMC,", "GGA,", "GLL,", "ZDA,"].iter().any(|kind| body.get(2..6) == Some(kind)) {
            continue;
        }
        let Some(sentence) = verified(body, has_checksums).and_then(parse) else {
            corrupt += 1;
            continue;
        };
        match epochs.last_mut().filter(|last| last.time == sentence.time) {
            Some(last) => {
                last.date = last.date.or(sentence.date);
                last.position = last.position.or(sentence.position);
                last.is_fix |= sentence.is_fix;
                last.void |= sentence.void;
            }
            None => epochs.push(sentence),
        }
    }
    if corrupt > 0 {
        warn!(notes, corrupt_sentences, name, corrupt);
    }

    let mut recording = Recording::default();
    // Until it has a fix, a receiver may report the date that it was made.
    let believed = |epoch: &Epoch| epoch.date.filter(|_| !epoch.void).zip(epoch.time);
    let mut last = epochs.iter().find_map(believed).map(|(date, time)| date.to_datetime(time));
    recording.undated = last.is_none();
    for epoch in &epochs {
        if let Some(time) = epoch.time.filter(|_| !epoch.void) {
            let dated = epoch.date.map(|date| date.to_datetime(time));
            last = Some(dated.unwrap_or_else(|| super::clock::nearest_day(time, last)));
        }
        if epoch.is_fix {
            let time = last.and_then(|clock| Offset::UTC.to_timestamp(clock).ok());
            recording.add(epoch.position.filter(|_| !epoch.void), time)?;
        }
    }
    Ok(recording)
}

/// The sentence without its checksum, if that is right. Some loggers write none at all.
fn verified(body: &str, has_checksums: bool) -> Option<&str> {
    let Some((data, written)) = body.split_once('*') else {
        return (!has_checksums).then_some(body.trim_end());
    };
    let checksum = data.bytes().fold(0, |sum, byte| sum ^ byte);
    (u8::from_str_radix(written.get(..2)?, 16).ok()? == checksum).then_some(data)
}

fn parse(data: &str) -> Option<Epoch> {
    let fields: Vec<_> = data.split(',').collect();
    let (time, place, valid, date) = match (fields[0].get(2..)?, &fields[1..]) {
        ("RMC", [time, status, lat, ns, lon, ew, _, _, date, ..]) => {
            (time, [lat, ns, lon, ew], *status == "A", ddmmyy(date))
        }
        ("GGA", [time, lat, ns, lon, ew, quality, ..]) => {
            (time, [lat, ns, lon, ew], !["", "0"].contains(quality), None)
        }
        ("GLL", [lat, ns, lon, ew, time, status, ..]) => {
            (time, [lat, ns, lon, ew], *status == "A", None)
        }
        ("ZDA", [time, day, month, year, ..]) => {
            let date =
                || Date::new(year.parse().ok()?, month.parse().ok()?, day.parse().ok()?).ok();
            return Some(Epoch { time: hhmmss(time), date: date(), ..Epoch::default() });
        }
        _ => return None,
    };
    let position = degrees(place[2], place[3]).zip(degrees(place[0], place[1])).map(Coord::from);
    Some(Epoch { time: hhmmss(time), date, position, is_fix: true, void: !valid })
}

fn pairs(text: &str) -> Option<[i8; 3]> {
    let pair = |start: usize| text.get(start..start + 2)?.parse().ok();
    Some([pair(0)?, pair(2)?, pair(4)?])
}

fn hhmmss(text: &str) -> Option<Time> {
    let [hour, minute, second] = pairs(text)?;
    let fraction: f64 = format!("0{}", text.get(6..)?).parse().ok()?;
    Time::new(hour, minute, second.min(59), (fraction * 1e9).round() as i32).ok()
}

/// GPS began in 1980, which settles the century.
fn ddmmyy(text: &str) -> Option<Date> {
    let [day, month, year] = pairs(text)?;
    Date::new(i16::from(year) + if year < 80 { 2000 } else { 1900 }, month, day).ok()
}

/// From `dddmm.mmmm` and a hemisphere.
fn degrees(text: &str, hemisphere: &str) -> Option<f64> {
    let value: f64 = text.parse().ok()?;
    let sign = match hemisphere {
        "N" | "E" => 1.0,
        "S" | "W" => -1.0,
        _ => return None,
    };
    Some(sign * ((value / 100.0).trunc() + value % 100.0 / 60.0))
}
