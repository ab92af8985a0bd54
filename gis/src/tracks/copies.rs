//! The same flight in two files.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, note, warn};

use super::places::{Places, same_place};
use super::{Leg, Track};

/// One file's track, before it is compared with the others and its undated legs get a year.
pub(super) struct Reading {
    pub track: Track,
    pub notes: Notes,
    /// The years of whatever else in the file has a date.
    pub other_years: BTreeSet<i16>,
    /// The year in which the file says that it was written.
    pub saved_in: Option<i16>,
}

/// A copy that knows less than the original must not add the steps that the original leaves out.
pub(super) fn reconcile(readings: &mut [Reading]) {
    if readings.len() > 1 {
        share_breaks(readings);
        drop_drawings(readings, |leg| leg.start.is_some());
        drop_drawings(readings, |leg| leg.year.is_some());
    }
}

/// Tracks that start and end at the same times and places are one flight, and the one in most
/// pieces has kept its segments.
fn share_breaks(readings: &mut [Reading]) {
    let mut by_times = BTreeMap::<_, Vec<usize>>::new();
    for (index, reading) in readings.iter().enumerate() {
        if let Some((first, last)) = reading.track.times {
            by_times.entry([first.as_second(), last.as_second()]).or_default().push(index);
        }
    }
    for mut alike in by_times.into_values() {
        alike.sort_by_key(|&index| std::cmp::Reverse(readings[index].track.legs.len()));
        for &index in &alike[1..] {
            let Ok([original, copy]) = readings.get_disjoint_mut([alike[0], index]) else {
                continue;
            };
            if is_same_flight(&original.track, &copy.track) {
                copy.track.legs.clone_from(&original.track.legs);
                note!(
                    copy.notes,
                    same_flight,
                    name = &copy.track.name,
                    other = &original.track.name
                );
            }
        }
    }
}

fn is_same_flight(one: &Track, other: &Track) -> bool {
    let [ones, others] = [one, other].map(|track| track.legs.iter().flat_map(|leg| &leg.points));
    one.fixes == other.fixes && ones.zip(others).all(|(a, b)| same_place(*a, *b))
}

/// Leaves out the legs that only retrace a better known leg of another file, in the same year.
fn drop_drawings(readings: &mut [Reading], is_known: impl Fn(&Leg) -> bool) {
    let legs = || readings.iter().flat_map(|reading| &reading.track.legs);
    let years: BTreeSet<_> = legs().filter(|leg| !is_known(leg)).map(|leg| leg.year).collect();
    if !legs().any(&is_known) {
        return;
    }
    for year in years {
        let originals = readings.iter().flat_map(|reading| &reading.track.legs);
        let originals =
            originals.filter(|leg| is_known(leg) && (year.is_none() || leg.year == year));
        let fixes: Places = originals.flat_map(|leg| leg.points.iter().copied()).collect();
        for Reading { track, notes, .. } in readings.iter_mut() {
            let mut lines = 0;
            for leg in std::mem::take(&mut track.legs) {
                let may_be_drawing = !is_known(&leg) && leg.year == year;
                let points = leg.points.iter().copied();
                let Some(stretches) = may_be_drawing.then(|| fixes.retraced_by(points)).flatten()
                else {
                    track.legs.push(leg);
                    continue;
                };
                lines += 1;
                track.fixes = track.fixes.saturating_sub(leg.points.len());
                for stretch in stretches {
                    track.fixes += stretch.len();
                    let times = leg.times.get(stretch.clone()).unwrap_or_default().to_vec();
                    track.legs.push(Leg { points: Vec::from(&leg.points[stretch]), times, ..leg });
                }
            }
            if lines > 0 && track.legs.is_empty() {
                // What was said of its missing times no longer matters.
                *notes = Notes::default();
            }
            if lines > 0 {
                warn!(notes, drawings_of_another, name = &track.name, lines);
            }
        }
    }
}
