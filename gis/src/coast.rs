//! The shoreline divided among subregions and no-fly zones.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, warn};
use rayon::prelude::*;

use crate::earth::{Xyz, all_on_ground, chords_m};
use crate::lake_shore::LakeShore;
use crate::zones::{TOUCHING_M, either_side, overlapping_chunks, split};
use crate::{Areas, Coord, Exclusions, Holes, Shoreline};

/// More shore than this in two areas at once is an overlap, not a sliver.
const MOST_SHARED_M: f64 = 100.0;
/// Stretches are no longer than this, so that threads share the work evenly.
const SEGMENTS_PER_STRETCH: usize = 512;

/// Connected shore within one subregion, either all in a no-fly zone or all outside.
#[derive(Debug)]
pub(crate) struct Stretch {
    pub area: Option<usize>,
    pub excluded: bool,
    pub points: Vec<Xyz>,
    pub length_m: f64,
}

/// A shoreline divided among subregions, ready for any number of surveys to be measured on it.
#[derive(Debug)]
pub struct Coast {
    pub(crate) areas: Areas,
    pub(crate) stretches: Vec<Stretch>,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct Label {
    area: Option<usize>,
    also_in: Option<usize>,
    excluded: bool,
    /// The edge is there only because the land was clipped to an area.
    cut_edge: bool,
    /// The lake that it bounds or lies in.
    lake: Option<usize>,
}

impl Coast {
    /// Divides the shoreline, and reports any that the areas lose.
    pub fn new(
        shoreline: Shoreline,
        areas: Areas,
        exclusions: Option<&Exclusions>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let has_drawn_lines = !shoreline.lines.is_empty();
        let drawn = shoreline.lines.into_par_iter().map(|line| (line, false, None));
        let edges = shoreline.land_edges.into_par_iter().zip(shoreline.lakes.of_edge);
        let mut labelled: Vec<_> = drawn
            .chain(edges.map(|(line, lake)| (line, true, lake)))
            .flat_map_iter(|(line, land_on_left, lake)| {
                divide(&line, land_on_left, lake, &areas, exclusions)
            })
            .collect();

        let mut lake_shore = LakeShore::new(&areas);
        for (label, stretch) in labelled.iter().filter(|(label, _)| !label.cut_edge) {
            lake_shore.add(stretch.area, label.lake, stretch.length_m);
        }
        lake_shore.report(&shoreline.name, shoreline.holes, shoreline.is_called_water, notes)?;
        if shoreline.holes == Some(Holes::Ignore) {
            labelled.retain(|(label, _)| label.lake.is_none());
        }

        let total_m = |test: fn(&Label) -> bool| -> f64 {
            let chosen = labelled.iter().filter(|(label, _)| test(label));
            chosen.map(|(_, stretch)| stretch.length_m).sum()
        };
        let shared_m = total_m(|label| label.also_in.is_some());
        let shared =
            labelled.iter().find_map(|(l, s)| Some((l.area?, l.also_in?, s.points[0].position())));
        match shared {
            Some((first, second, place)) if shared_m > MOST_SHARED_M => {
                return Err(areas.overlap(first, second, place).within(&areas.name));
            }
            Some(_) if shared_m >= 1.0 => {
                warn!(notes, slight_overlap, name = &areas.name, metres = fixed(shared_m, 0))
            }
            _ => {}
        }
        let cut_km = total_m(|label| label.cut_edge) / 1000.0;
        if cut_km > 0.01 {
            warn!(notes, cut_edges, name = &shoreline.name, km = fixed(cut_km, 2));
        }
        if total_m(|label| label.area.is_some() && !label.cut_edge) == 0.0 {
            return Err(error!(no_shore_in_areas, shoreline = shoreline.name, areas = areas.name));
        }
        if let Some(exclusions) = exclusions.filter(|_| total_m(|label| label.excluded) == 0.0) {
            warn!(notes, no_shore_excluded, name = &exclusions.name);
        }
        let stretches =
            labelled.into_iter().filter(|(label, _)| !label.cut_edge).map(|(_, s)| s).collect();
        let coast = Self { areas, stretches };
        coast.report_lost_shore(notes);
        if has_drawn_lines {
            coast.warn_of_doubled_lines(notes);
        }
        Ok(coast)
    }

    /// The subregions, with or without shore.
    pub fn areas(&self) -> &Areas {
        &self.areas
    }

    /// Kilometres of shore in each subregion, in the order of [`Areas::all`].
    pub fn shoreline_km(&self) -> Vec<f64> {
        self.km_by_area(self.stretches.iter().map(|stretch| stretch.length_m))
    }

    /// All of the shore, each line with the index of its subregion in [`Areas::all`] if it has one.
    pub fn lines(&self) -> Vec<(Option<usize>, Vec<Coord>)> {
        self.stretches
            .par_iter()
            .map(|s| (s.area, s.points.iter().map(|point| point.position()).collect()))
            .collect()
    }

    pub(crate) fn inside(&self) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(|stretch| stretch.area.is_some())
    }

    pub(crate) fn outside(&self) -> impl Iterator<Item = &Stretch> {
        self.stretches.iter().filter(|stretch| stretch.area.is_none())
    }

    /// Sums one length for each stretch, always in the same order.
    pub(crate) fn km_by_area(&self, lengths_m: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut km = vec![0.0; self.areas.all().len()];
        for (stretch, length_m) in self.stretches.iter().zip(lengths_m) {
            if let Some(area) = stretch.area {
                km[area] += length_m / 1000.0;
            }
        }
        km
    }
}

fn divide(
    line: &[Coord],
    land_on_left: bool,
    lake: Option<usize>,
    areas: &Areas,
    exclusions: Option<&Exclusions>,
) -> Vec<(Label, Stretch)> {
    let edges_near = |part: &[Coord]| {
        let zones = [&areas.zones].into_iter().chain(exclusions.map(|e| &e.zones));
        zones.flat_map(|zones| zones.edges_near(part, TOUCHING_M)).map(|(_, edge)| edge).collect()
    };
    let label = |segment: [Coord; 2], near_edge: bool| {
        let middle = (segment[0] + segment[1]) / 2.0;
        let mut holders = areas.containing(middle);
        let mut cut_edge = false;
        if near_edge {
            let [left, right] =
                either_side(segment, TOUCHING_M).map(|point| areas.containing(point));
            let along_boundary =
                segment.iter().all(|&end| areas.nearest(end, TOUCHING_M).is_some())
                    && crate::length_m(&segment) > 4.0 * TOUCHING_M;
            cut_edge =
                land_on_left && along_boundary && left.iter().any(|area| !right.contains(area));
            // Shore that runs along a boundary belongs to one area, whichever way it was rounded.
            if along_boundary && left != right {
                holders = left.into_iter().chain(right).min().into_iter().collect();
            }
        }
        let excluded = exclusions.is_some_and(|zones| zones.hold(middle));
        let area = holders.first().copied();
        Label { area, also_in: holders.get(1).copied(), excluded, cut_edge, lake }
    };
    let mut stretches = Vec::new();
    for (label, piece) in split(line, edges_near, label) {
        for part in overlapping_chunks(&piece, SEGMENTS_PER_STRETCH) {
            let points = all_on_ground(part);
            let length_m = chords_m(&points);
            let Label { area, excluded, .. } = label;
            stretches.push((label, Stretch { area, excluded, points, length_m }));
        }
    }
    stretches
}
