//! How much of each subregion's shore a survey saw.

use littoral_messages::{Result, ensure};
use rayon::prelude::*;

use crate::capsule::Span;
use crate::coast::Stretch;
use crate::earth::{Xyz, chords_m, ground_path};
use crate::swath::Swath;
use crate::{Area, Coast, Coord};

/// One subregion's shore, and how much was seen.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SubregionCoverage {
    /// The region.
    pub region: String,
    /// The subregion.
    pub subregion: String,
    /// All shoreline inside it.
    pub shoreline_km: f64,
    /// Shoreline in no-fly zones, which is never also covered.
    pub excluded_km: f64,
    /// Shoreline within the swath of any track.
    pub covered_km: f64,
}

/// What a survey made of a piece of shore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShoreStatus {
    /// Within the swath of a track.
    Covered,
    /// Accessible, but not within any swath.
    Missed,
    /// In a no-fly zone.
    Excluded,
}

/// A piece of shore with one status.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShoreLine<'a> {
    /// The subregion that holds it.
    pub area: &'a Area,
    /// Whether it was seen.
    pub status: ShoreStatus,
    /// Its ground length.
    pub length_km: f64,
    /// Its vertices.
    pub points: Vec<Coord>,
}

/// The parts of a [`Coast`] that one set of tracks covered.
#[derive(Debug)]
pub struct Coverage<'a> {
    coast: &'a Coast,
    /// For each stretch of the coast.
    seen: Vec<Seen>,
}

#[derive(Debug)]
struct Seen {
    spans: Vec<Span>,
    length_m: f64,
}

impl Coast {
    /// The shore within `swath_m` metres, on either side, of any of the lines flown.
    pub fn coverage<'a>(
        &self,
        flown: impl IntoIterator<Item = &'a [Coord]>,
        swath_m: f64,
    ) -> Result<Coverage<'_>> {
        // Beyond this, a chord is more than 0.001% shorter than the ground distance.
        ensure!(swath_m > 0.0 && swath_m <= 100_000.0, swath_out_of_range, swath_m)?;
        let flown: Vec<_> = flown.into_iter().collect();
        let paths: Vec<_> = flown.par_iter().map(|line| ground_path(line)).collect();
        let swath = Swath::new(&paths, swath_m);
        let seen = self.stretches.par_iter().map(|stretch| {
            let is_open = stretch.area.is_some() && !stretch.excluded;
            let is_near = is_open && swath.may_reach(stretch.points[0], stretch.length_m);
            let spans = if is_near { swath.spans(&stretch.points) } else { Vec::new() };
            let length_m = |span: &Span| match span.to - span.from {
                segments if segments == (stretch.points.len() - 1) as f64 => stretch.length_m,
                _ => chords_m(&part(&stretch.points, *span)),
            };
            Seen { length_m: spans.iter().map(length_m).sum(), spans }
        });
        Ok(Coverage { coast: self, seen: seen.collect() })
    }
}

impl<'a> Coverage<'a> {
    /// A row for every subregion that holds shoreline, in order of name.
    pub fn subregions(&self) -> Vec<SubregionCoverage> {
        let coast = self.coast;
        let stretches = &self.coast.stretches;
        let shoreline_km = coast.shoreline_km();
        let excluded_km =
            coast.km_by_area(stretches.iter().map(|s| if s.excluded { s.length_m } else { 0.0 }));
        let covered_km = coast.km_by_area(self.seen.iter().map(|seen| seen.length_m));
        let row = |(index, area): (usize, &Area)| SubregionCoverage {
            region: area.region.clone(),
            subregion: area.subregion.clone(),
            shoreline_km: shoreline_km[index],
            excluded_km: excluded_km[index],
            // Rounding must not leave a share a hair over one.
            covered_km: covered_km[index].min(shoreline_km[index] - excluded_km[index]).max(0.0),
        };
        let rows = coast.areas().all().iter().enumerate().map(row);
        rows.filter(|row| row.shoreline_km > 0.0).collect()
    }

    /// Every piece of shore in a subregion, with its status.
    pub fn lines(&self) -> Vec<ShoreLine<'a>> {
        let areas = self.coast.areas().all();
        let lines = |(stretch, seen): (&Stretch, &Seen)| {
            let Some(area) = stretch.area.map(|area| &areas[area]) else { return Vec::new() };
            let unseen = if stretch.excluded { ShoreStatus::Excluded } else { ShoreStatus::Missed };
            let mut lines = Vec::new();
            let mut add = |status, span: Span| {
                if span.from < span.to {
                    let points = part(&stretch.points, span);
                    let length_km = chords_m(&points) / 1000.0;
                    let points = points.into_iter().map(Xyz::position).collect();
                    lines.push(ShoreLine { area, status, length_km, points });
                }
            };
            let mut reached = 0.0;
            for &span in &seen.spans {
                add(unseen, Span { from: reached, to: span.from });
                add(ShoreStatus::Covered, span);
                reached = span.to;
            }
            add(unseen, Span { from: reached, to: (stretch.points.len() - 1) as f64 });
            lines
        };
        self.coast.stretches.par_iter().zip(&self.seen).flat_map_iter(lines).collect()
    }
}

/// For each point, whether it is within `swath_m` metres of any of the lines flown.
pub fn in_view(points: &[Coord], flown: &[Vec<Coord>], swath_m: f64) -> Vec<bool> {
    if points.is_empty() {
        return Vec::new();
    }
    let paths: Vec<_> = flown.par_iter().map(|line| ground_path(line)).collect();
    let swath = Swath::new(&paths, swath_m);
    points.iter().map(|point| !swath.spans(&[Xyz::on_ground(*point); 2]).is_empty()).collect()
}

fn part(line: &[Xyz], Span { from, to }: Span) -> Vec<Xyz> {
    let point = |at: f64| match line.get(at as usize + 1) {
        Some(&next) => line[at as usize].towards(next, at.fract()),
        None => line[at as usize],
    };
    let inner = line.get(from as usize + 1..to.ceil() as usize).unwrap_or_default();
    [&[point(from)], inner, &[point(to)]].concat()
}
