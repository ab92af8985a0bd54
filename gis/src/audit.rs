//! Signs that a layer's lines are not all shoreline, or that the areas lose some of it.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, list, note, say, warn};

use crate::Coast;
use crate::coast::Stretch;
use crate::doubled;
use crate::earth::{Xyz, chords_m, described};
use crate::zones::overlapping_chunks;

/// Shore outside every area but this close to one may have been meant to be inside it.
const NEAR_MISS_M: f64 = 250.0;
/// Real shores are not ruler-straight for this far.
const RULED_M: f64 = 5000.0;

impl Coast {
    /// Warns of long straight edges within the areas, which are usually where a layer was cut.
    pub fn warn_of_straight_edges(&self, notes: &mut Notes) {
        let mut found: Vec<(f64, Xyz)> = Vec::new();
        let inside: Vec<_> = self.inside().collect();
        for line in inside.chunk_by(|a, b| a.points.last() == b.points.first()) {
            let segments: Vec<_> =
                line.iter().flat_map(|stretch| stretch.points.windows(2)).collect();
            let in_line = |a: &&[Xyz], b: &&[Xyz]| {
                let before = a[1] - a[0];
                let after = b[1] - b[0];
                before.dot(after) > 0.999_999 * (before.dot(before) * after.dot(after)).sqrt()
            };
            let runs = segments
                .chunk_by(in_line)
                .map(|run| (run.iter().map(|s| chords_m(s)).sum(), run[run.len() / 2][0]));
            found.extend(runs.filter(|(length_m, _)| *length_m >= RULED_M));
        }
        found.sort_by(|(a_m, _), (b_m, _)| b_m.total_cmp(a_m));
        if !found.is_empty() {
            let edges = found.iter().map(|(length_m, at)| {
                let km = fixed(length_m / 1000.0, 1);
                say!(straight_edge, km, position = described(at.position()))
            });
            warn!(notes, straight_edges, edges = list(edges));
        }
    }

    /// Lines traced from tiles hold each seam twice. So does a layer that was merged with a copy,
    /// where one of the two is real, so neither can be removed unasked.
    pub(crate) fn warn_of_doubled_lines(&self, notes: &mut Notes) {
        let lines: Vec<_> = self.inside().map(|stretch| &stretch.points[..]).collect();
        let doubled = doubled::segments(&lines);
        let doubled_m: f64 = doubled.iter().map(|ends| chords_m(*ends)).sum();
        if doubled_m >= 100.0 {
            let position = described(doubled[0][0].position());
            warn!(notes, doubled_lines, km = fixed(doubled_m / 1000.0, 1), position);
        }
    }

    /// Polygons that hold only water have their own idea of its edge, and lose whatever shore
    /// lies just landward of it.
    pub(crate) fn report_lost_shore(&self, notes: &mut Notes) {
        let mut near_km = vec![0.0; self.areas.all().len()];
        let within_reach = |stretch: &&Stretch| {
            let line: Vec<_> = stretch.points.iter().map(|point| point.position()).collect();
            self.areas.zones.edges_near(&line, NEAR_MISS_M).next().is_some()
        };
        for stretch in self.outside().filter(within_reach) {
            let mean_segment_m = stretch.length_m / (stretch.points.len() - 1) as f64;
            let segments = (0.5 * NEAR_MISS_M / mean_segment_m).clamp(1.0, 32.0) as usize;
            for part in overlapping_chunks(&stretch.points, segments) {
                let middle = part[(part.len() - 1) / 2].towards(part[part.len() / 2], 0.5);
                if let Some(area) = self.areas.nearest(middle.position(), NEAR_MISS_M) {
                    near_km[area] += chords_m(part) / 1000.0;
                }
            }
        }
        let outside_km = self.outside().map(|stretch| stretch.length_m).sum::<f64>() / 1000.0;
        if outside_km >= 0.001 {
            let near_km = fixed(near_km.iter().sum(), 2);
            note!(notes, shore_outside, km = fixed(outside_km, 2), near_km, metres = NEAR_MISS_M);
        }
        // A boundary that merely crosses the coast also has a little shore just beyond it.
        let losing: Vec<_> = (self.areas.all().iter().zip(near_km).zip(self.shoreline_km()))
            .filter(|((_, near), inside)| {
                *near > 4.0 * NEAR_MISS_M / 1000.0 && *near > 0.05 * inside
            })
            .map(|((area, near), inside)| {
                let subregion = &area.subregion;
                say!(losing_area, subregion, lost_km = fixed(near, 1), kept_km = fixed(inside, 1))
            })
            .collect();
        if !losing.is_empty() {
            warn!(notes, losing_areas, name = &self.areas.name, areas = list(losing));
        }
    }
}
