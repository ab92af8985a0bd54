//! The distances that are kept, and their bins.

use littoral_messages::numbers::short;
use littoral_messages::{Notes, Result, ensure, error, note, warn};

use super::keys::TransectKeys;
use super::records::Records;
use super::truncation::{Edge, Right};

/// Nothing is seen from further than this.
const FARTHEST_KM: f64 = 100.0;
const MOST_BINS: usize = 200;

/// In the unit of the distances, as they were written.
#[derive(Clone, Debug)]
pub(super) struct Window {
    /// Where detection is taken to be certain: the line, or the edge of a blind strip.
    pub origin: f64,
    pub left: f64,
    pub right: f64,
    /// From `left` to `right`, or none if distances are exact.
    pub edges: Vec<f64>,
}

impl Window {
    pub fn new(keys: &TransectKeys, records: &Records, notes: &mut Notes) -> Result<Self> {
        let unit = records.unit.name;
        let given: Vec<_> = keys.bins.iter().map(|Edge(edge)| *edge).collect();
        let is_rising = given.is_sorted_by(|a, b| a < b) && given.len() != 1;
        ensure!(is_rising && given.len() <= MOST_BINS, transects_bins_unsorted, most = MOST_BINS)?;
        let stated_left = keys.truncate.and_then(|own| own.left);
        let recorded = || records.groups.iter().filter_map(|group| group.bin);
        let first =
            given.first().copied().or_else(|| recorded().map(|[from, _]| from).reduce(f64::min));
        let left = stated_left.or(first).unwrap_or(0.0);
        if stated_left.is_none() && left > 0.0 {
            warn!(notes, transects_left_from_bins, left = short(left), unit);
        }
        let mut distances: Vec<_> =
            records.groups.iter().map(|own| own.bin.map_or(own.distance, |[_, to]| to)).collect();
        distances.retain(|distance| *distance >= left);
        distances.sort_by(f64::total_cmp);
        let right = match (keys.truncate.map(|own| own.right), given.last()) {
            (Some(Right::At(right)), _) | (None, Some(&right)) => right,
            (Some(Right::Dropping(share)), _) => {
                let kept = (distances.len() as f64 * (1.0 - share)).ceil() as usize;
                let right = *distances
                    .get(kept.saturating_sub(1))
                    .ok_or_else(|| error!(transects_no_width))?;
                note!(notes, transects_truncated_at, right = short(right), unit);
                right
            }
            (None, None) => {
                let right = *distances.last().ok_or_else(|| error!(transects_no_width))?;
                warn!(notes, transects_not_truncated, right = short(right), unit);
                right
            }
        };
        ensure!(right > left, transects_empty_window, left = short(left), right = short(right))?;
        let is_possible = (1e-5..=FARTHEST_KM).contains(&(right * records.unit.km));
        ensure!(is_possible, transects_width_impossible, right = short(right), unit)?;
        ensure!(!keys.blind_strip || left > 0.0, transects_blind_needs_left)?;
        let origin = if keys.blind_strip { left } else { 0.0 };
        let mut window = Self { origin, left, right, edges: given };
        if window.edges.is_empty() && recorded().next().is_some() {
            let inside = recorded().flatten().filter(|edge| (left..=right).contains(edge));
            window.edges = inside.chain([left, right]).collect();
            window.edges.sort_by(f64::total_cmp);
            window.edges.dedup();
            ensure!(window.edges.len() <= MOST_BINS, transects_bins_unsorted, most = MOST_BINS)?;
        }
        window.check_bins(records).map(|()| window)
    }

    /// Counting over one width and dividing by another would bias the density.
    fn check_bins(&self, records: &Records) -> Result<()> {
        let Some((&first, &last)) = self.edges.first().zip(self.edges.last()) else {
            return Ok(());
        };
        let [first, last, left, right] = [first, last, self.left, self.right];
        let (from, to) = (short(first), short(last));
        ensure!(
            first == left && last == right,
            transects_bins_differ,
            from,
            to,
            left = short(left),
            right = short(right)
        )?;
        for [from, to] in records.groups.iter().filter_map(|group| group.bin) {
            let cut = self.edges.iter().find(|edge| from < **edge && **edge < to);
            if let Some(&edge) = cut {
                return Err(error!(
                    transects_bin_cut,
                    from = short(from),
                    to = short(to),
                    edge = short(edge)
                ));
            }
        }
        Ok(())
    }

    pub fn holds(&self, distance: f64) -> bool {
        (self.left..=self.right).contains(&distance)
    }

    /// A distance on an edge goes to the nearer bin.
    pub fn bin_of(&self, distance: f64) -> Option<usize> {
        let (_, far_edges) = self.edges.split_first()?;
        Some(far_edges.partition_point(|edge| *edge < distance))
    }

    /// The distance from the origin to the right truncation, by which fits divide all others.
    pub fn reach(&self) -> f64 {
        self.right - self.origin
    }

    pub fn scaled(&self, distance: f64) -> f64 {
        (distance - self.origin) / self.reach()
    }

    /// The scaled distances that are kept.
    pub fn span(&self) -> [f64; 2] {
        [self.scaled(self.left), 1.0]
    }

    /// The scaled distances of one bin.
    pub fn span_of(&self, bin: usize) -> [f64; 2] {
        [self.edges[bin], self.edges[bin + 1]].map(|edge| self.scaled(edge))
    }

    pub fn bins(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }
}
