//! The length and area of one transect of photographs.

use std::collections::BTreeSet;

use littoral_gis::{Coord, length_m};
use littoral_messages::numbers::{percent, significant};
use littoral_messages::{Message, Notes, Result, ensure, error, say, warn};

use super::keys::Overlap;
use super::layout::{Axes, median};
use super::records::Record;
use crate::warnings::warn_of;

/// A step of more than this many usual steps is a gap.
const GAP_STEPS: f64 = 5.0;
/// The share of a transect's length that may be gaps, or differ from its frames' span, unremarked.
const SHARE_OF_LENGTH: f64 = 0.1;
/// Less overlap than this is only the camera's jitter.
const SLIGHT_OVERLAP: f64 = 0.01;
/// The share of animals that may be lost with the outer halves of the end frames, unremarked.
const END_LOSS: f64 = 0.05;

pub(super) struct Covered {
    pub length_km: f64,
    pub area_km2: f64,
    /// The frames' centres, in order along the line.
    pub path: Vec<Coord>,
}

/// Measures transects, and gathers what is doubtful about them.
#[derive(Default)]
pub(super) struct Frames {
    overlap: Option<Overlap>,
    summed_km2: f64,
    twice_km2: f64,
    counted: f64,
    lost_at_ends: f64,
    unplaced: usize,
    gaps: Vec<Message>,
    repeats: Vec<Message>,
    other_lengths: Vec<Message>,
}

struct Placed<'a> {
    along_km: f64,
    position: Coord,
    frame: &'a Record<'a>,
}

fn in_order<'a>(frames: &'a [Record<'a>]) -> Vec<Placed<'a>> {
    let positions: Vec<_> = frames.iter().filter_map(|frame| frame.position).collect();
    if positions.is_empty() {
        return Vec::new();
    }
    let axes = Axes::of(&[&positions]);
    let placed = frames.iter().filter_map(|frame| {
        let position = frame.position?;
        Some(Placed { along_km: axes.along_km(position), position, frame })
    });
    let mut placed: Vec<_> = placed.collect();
    placed.sort_by(|a, b| a.along_km.total_cmp(&b.along_km));
    placed
}

/// The area of each frame that an earlier one holds too.
fn overlapped_km2(placed: &[Placed]) -> f64 {
    let mut reach_km = f64::NEG_INFINITY;
    let mut twice_km2 = 0.0;
    for Placed { along_km, frame, .. } in placed {
        let Some((width_km, side_km)) = frame.width_km.zip(frame.along_km) else { continue };
        twice_km2 += width_km * (reach_km - (along_km - side_km / 2.0)).clamp(0.0, side_km);
        reach_km = reach_km.max(along_km + side_km / 2.0);
    }
    twice_km2
}

impl Frames {
    pub fn new(overlap: Option<Overlap>) -> Self {
        Self { overlap, ..Self::default() }
    }

    /// `given_km` is the transect's length, if the table has it.
    pub fn measure(
        &mut self,
        name: &str,
        frames: &[Record],
        given_km: Option<f64>,
    ) -> Result<Covered> {
        let summed_km2: Option<f64> = frames.iter().map(|frame| frame.area_km2).sum();
        let summed_km2 = summed_km2.ok_or_else(|| error!(strips_no_footprint))?;
        let placed = in_order(frames);
        let ends = placed.first().zip(placed.last());
        let span_km = ends.map(|(first, last)| length_m(&[first.position, last.position]) / 1000.0);
        let span_km = span_km.filter(|km| *km > 0.0);
        let length_km = given_km.or(span_km).ok_or_else(|| error!(strips_no_span, name))?;
        let count: f64 = frames.iter().map(|frame| frame.count).sum();
        let twice_km2 = if let Some(span_km) = span_km {
            self.unplaced += frames.len() - placed.len();
            self.look_for_gaps(name, &placed, span_km);
            let step_km = span_km / (placed.len() - 1) as f64;
            if (length_km - span_km).abs() > SHARE_OF_LENGTH * length_km + step_km {
                let given = significant(length_km);
                let span = significant(span_km);
                self.other_lengths.push(say!(strips_item_lengths, name, given, span));
            }
            let mut identities = BTreeSet::new();
            if !frames.iter().filter_map(Record::identity).all(|own| identities.insert(own)) {
                self.repeats.push(name.into());
            }
            overlapped_km2(&placed)
        } else {
            let mut names = BTreeSet::new();
            if !frames.iter().filter_map(|frame| frame.part).all(|own| names.insert(own)) {
                self.repeats.push(name.into());
            }
            // With no positions, the frames are taken to be evenly spread.
            let sides_km: Option<f64> = frames.iter().map(|frame| frame.along_km).sum();
            sides_km.map_or(0.0, |km| summed_km2 * (1.0 - length_km / km).max(0.0))
        };
        ensure!(twice_km2 < summed_km2, strips_no_span, name)?;
        self.summed_km2 += summed_km2;
        self.twice_km2 += twice_km2;
        self.counted += count;
        if given_km.is_none() {
            self.lost_at_ends += count / frames.len() as f64;
        }
        let is_union = self.overlap == Some(Overlap::Once);
        let area_km2 = if is_union { summed_km2 - twice_km2 } else { summed_km2 };
        Ok(Covered { length_km, area_km2, path: placed.iter().map(|own| own.position).collect() })
    }

    fn look_for_gaps(&mut self, name: &str, placed: &[Placed], span_km: f64) {
        let steps = placed.windows(2).map(|pair| pair[1].along_km - pair[0].along_km);
        let steps_km: Vec<_> = steps.filter(|km| *km > 0.0).collect();
        let Some(usual_km) = median(&steps_km) else { return };
        // The plane folds a point on the far side of the Earth back in, so the span is the guide.
        let even_km: f64 = steps_km.iter().filter(|km| **km <= GAP_STEPS * usual_km).sum();
        if span_km - even_km > SHARE_OF_LENGTH * span_km {
            let gap = significant(span_km - even_km);
            self.gaps.push(say!(strips_item_gap, name, gap, span = significant(span_km)));
        }
    }

    pub fn warn(self, file: &str, notes: &mut Notes) {
        let share = self.twice_km2 / self.summed_km2;
        if self.overlap.is_none() && share > SLIGHT_OVERLAP {
            let rise = percent(share / (1.0 - share));
            warn!(notes, strips_overlap_unsaid, file, share = percent(share), rise);
        }
        if self.lost_at_ends > END_LOSS * self.counted {
            warn!(
                notes,
                strips_few_frames,
                file,
                share = percent(self.lost_at_ends / self.counted)
            );
        }
        if self.unplaced > 0 {
            warn!(notes, strips_frames_unplaced, file, frames = self.unplaced);
        }
        warn_of(self.gaps, notes, |lines| say!(strips_gaps, file, lines));
        warn_of(self.repeats, notes, |lines| say!(strips_frames_repeated, file, lines));
        warn_of(self.other_lengths, notes, |lines| say!(strips_lengths_differ, file, lines));
    }
}
