//! The order in which a route takes its sites, where something other than cost decides it.

use littoral_messages::{Notes, Result, error, note, say, warn};
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::{Anchor, OrderedBy, Site};
use crate::Track;
use crate::earth::{Xyz, ground_path};

/// A track further from a site than this says nothing about when the site was visited.
const PASSING_M: f64 = 2000.0;
/// Fixes closer together than this add nothing to the order.
const STEP_M: f64 = 150.0;

/// The segments of some tracks, numbered in the order flown.
pub(super) struct Passes {
    segments: RTree<GeomWithData<Line<[f64; 3]>, usize>>,
}

impl Passes {
    pub fn new(tracks: &[Track]) -> Self {
        let mut legs: Vec<_> = tracks.iter().flat_map(|track| &track.legs).collect();
        legs.sort_by_key(|leg| leg.start);
        let mut segments = Vec::new();
        for mut path in legs.iter().map(|leg| ground_path(&leg.points)) {
            path.dedup_by(|later, kept| later.distance(*kept) < STEP_M);
            for ends in path.windows(2) {
                segments.push(GeomWithData::new(Line::new(ends[0].0, ends[1].0), segments.len()));
            }
        }
        Self { segments: RTree::bulk_load(segments) }
    }

    /// When a track came closest, as a number that grows with time.
    fn when(&self, point: Xyz) -> Option<f64> {
        let nearest = self.segments.nearest_neighbor(point.0)?;
        let from = Xyz(nearest.geom().from);
        let to = Xyz(nearest.geom().to);
        let passes = point.distance_squared_to_segment(from, to) <= PASSING_M * PASSING_M;
        passes.then(|| nearest.data as f64 + point.share_along(from, to))
    }
}

/// A route's sites, with any start first and any end last.
pub(super) struct Sequence<'a> {
    pub sites: Vec<&'a Site>,
    pub by: OrderedBy,
    pub has_start: bool,
    pub has_end: bool,
}

pub(super) fn sequence<'a>(
    sites: &[&'a Site],
    passes: &Passes,
    notes: &mut Notes,
) -> Result<Sequence<'a>> {
    let mut middle = sites.to_vec();
    let numbered = sites.iter().any(|site| site.order.is_some());
    let mut take = |role: Anchor| {
        let marked = |anchor| {
            (0..middle.len()).filter(|&i| middle[i].anchor == Some(anchor)).collect::<Vec<_>>()
        };
        let waypoints = if numbered { Vec::new() } else { marked(Anchor::Waypoint) };
        match marked(role)[..] {
            [] if role == Anchor::Start => Ok(waypoints.first().map(|&index| middle.remove(index))),
            [] => Ok(waypoints.last().map(|&index| middle.remove(index))),
            [index] => Ok(Some(middle.remove(index))),
            [_, second, ..] => Err(error!(second_anchor).at(&middle[second].place)),
        }
    };
    let start = take(Anchor::Start)?;
    let end = take(Anchor::End)?;
    let by = if middle.iter().any(|site| site.order.is_some()) {
        if let Some(site) = middle.iter().find(|site| site.order.is_none()) {
            return Err(error!(no_order, name = &site.name).at(&site.place));
        }
        middle.sort_by(|a, b| a.order.partial_cmp(&b.order).unwrap_or(std::cmp::Ordering::Equal));
        OrderedBy::Given
    } else if passes.segments.size() > 0 && order_as_passed(&mut middle, passes, notes) {
        OrderedBy::Tracks
    } else {
        OrderedBy::Nearest
    };
    let sites = start.into_iter().chain(middle).chain(end).collect();
    Ok(Sequence { sites, by, has_start: start.is_some(), has_end: end.is_some() })
}

/// Sites that no track passed go where they add the least distance. False if that is all of them.
fn order_as_passed(sites: &mut Vec<&Site>, passes: &Passes, notes: &mut Notes) -> bool {
    let Some(first) = sites.first() else { return false };
    let route = say!(route_name, subregion = &first.subregion, year = first.year);
    let at = |site: &Site| Xyz::on_ground(site.position);
    let timed = sites.iter().map(|site| (passes.when(at(site)), *site));
    let (mut passed, missed): (Vec<_>, Vec<_>) = timed.partition(|(when, _)| when.is_some());
    if passed.is_empty() {
        warn!(notes, no_track_passes, route);
        return false;
    }
    passed.sort_by(|(a, _), (b, _)| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    *sites = passed.into_iter().map(|(_, site)| site).collect();
    for (_, site) in &missed {
        let detour = |slot: usize| {
            let before = slot.checked_sub(1).map(|i| at(sites[i]));
            let after = sites.get(slot).map(|next| at(next));
            let direct = before.zip(after).map_or(0.0, |(a, b)| a.distance(b));
            before.into_iter().chain(after).map(|other| other.distance(at(site))).sum::<f64>()
                - direct
        };
        let best = (0..=sites.len()).min_by(|&a, &b| detour(a).total_cmp(&detour(b))).unwrap_or(0);
        sites.insert(best, site);
    }
    if !missed.is_empty() {
        note!(notes, sites_off_track, route, sites = missed.len(), metres = PASSING_M);
    }
    true
}
