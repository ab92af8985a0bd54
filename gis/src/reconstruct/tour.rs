//! One flight: from site to site by the cheapest way, and round the islands that hold them.

use std::collections::BTreeSet;

use geo::{Euclidean, InterpolatableLine, Length, LineString, Simplify};
use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, say};

use super::grid::{Grid, Point, ShorePlace};
use super::order::{Passes, Sequence, sequence};
use super::search::{cheapest_path, reachable};
use super::{OrderedBy, Route, Site, Stop};
use crate::Coord;

/// A site further than this from any shore is taken to be a mistake.
const FURTHEST_SITE_M: f64 = 10_000.0;
/// Close enough that a circuit keeps to its island, and far enough that it passes by small coves.
const CIRCUIT_LEG_M: f64 = 3000.0;

/// A site placed on the grid.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub site: &'a Site,
    pub point: Point,
    pub node: u32,
    pub moved_m: f64,
    /// Where a haul-out was moved to.
    pub shore: Option<ShorePlace>,
}

impl Placed<'_> {
    /// Its shore, if that is a small island that has not yet been flown round.
    pub fn new_island(&self, grid: &Grid, rounded: &mut BTreeSet<usize>) -> Option<ShorePlace> {
        self.shore.filter(|at| grid.shores[at.line].is_small_island && rounded.insert(at.line))
    }
}

pub(super) fn fly(
    grid: &mut Grid,
    sites: &[&Site],
    passes: &Passes,
    notes: &mut Notes,
) -> Result<Route> {
    let sequence = sequence(sites, passes, notes)?;
    let all = sequence.sites.iter().map(|site| place(grid, site)).collect::<Result<Vec<_>>>()?;
    let ((points, flown), cut_off) = match tour(grid, &all, &sequence) {
        Some(tour) => (tour, Vec::new()),
        None => {
            let main = largest_group(grid, &all);
            let (joined, cut_off): (Vec<_>, Vec<_>) =
                all.iter().partition(|placed| main.contains(&placed.node));
            let failed = || error!(no_route).at(&sites[0].place);
            (tour(grid, &joined, &sequence).ok_or_else(failed)?, cut_off)
        }
    };
    let stop = |Placed { site, moved_m, .. }: Placed, reached| Stop {
        site: site.clone(),
        moved_m,
        reached,
        followed: false,
    };
    let mut stops: Vec<_> = flown.into_iter().map(|placed| stop(placed, true)).collect();
    stops.extend(cut_off.into_iter().map(|placed| stop(placed, false)));
    Ok(Route {
        year: sites[0].year,
        subregion: sites[0].subregion.clone(),
        // Half a cell takes out the staircase that the grid leaves.
        points: simplified(grid, points, grid.options.cell_m / 2.0),
        stops,
        ordered_by: sequence.by,
        stretches: Vec::new(),
        detours: Vec::new(),
        effective_sites: None,
        kept_whole: false,
    })
}

/// A line on the grid as positions, without the points that bend it by less than `tolerance_m`.
pub(super) fn simplified(grid: &Grid, line: Vec<Point>, tolerance_m: f64) -> Vec<Coord> {
    let line = LineString::from(line).simplify(tolerance_m);
    line.coords().map(|point| grid.plane.unproject([point.x, point.y])).collect()
}

pub(super) fn place<'a>(grid: &mut Grid, site: &'a Site) -> Result<Placed<'a>> {
    let given = grid.plane.project(site.position);
    let (point, moved_m, shore) = match grid.landfall(given) {
        _ if site.anchor.is_some() && !grid.crossings.is_land(given) => (given, 0.0, None),
        Some(landfall) if site.anchor.is_some() => (landfall.point, landfall.distance_m, None),
        Some(landfall) if landfall.distance_m <= FURTHEST_SITE_M => {
            (landfall.point, landfall.distance_m, Some(landfall.shore))
        }
        far => {
            let name = &site.name;
            let limit_km = FURTHEST_SITE_M / 1000.0;
            let error = match far.map(|landfall| fixed(landfall.distance_m / 1000.0, 1)) {
                Some(km) => error!(site_far_from_shore, name, limit_km, km),
                None => error!(site_without_shore, name, limit_km),
            };
            return Err(error.with_remedy(say!(check_site)).at(&site.place));
        }
    };
    let outside = || error!(site_inland, name = &site.name).at(&site.place);
    let node = if shore.is_some() { grid.node_off(point) } else { grid.node_at(point) }
        .ok_or_else(outside)?;
    let point = if shore.is_some() { grid.point_of(node) } else { point };
    Ok(Placed { site, point, node, moved_m, shore })
}

/// The line flown and the order of its sites, or `None` if land separates them.
fn tour<'a>(
    grid: &mut Grid,
    sites: &[Placed<'a>],
    sequence: &Sequence,
) -> Option<(Vec<Point>, Vec<Placed<'a>>)> {
    let is = |placed: &Placed, site: Option<&&Site>| {
        site.is_some_and(|site| std::ptr::eq(placed.site, *site))
    };
    let nearest_first = sequence.by == OrderedBy::Nearest;
    let keeps_end = sequence.has_end && is(sites.last()?, sequence.sites.last());
    let keeps_start = sequence.has_start && is(sites.first()?, sequence.sites.first());
    let mut waiting = sites.to_vec();
    let first = if nearest_first && !keeps_start { outermost(sites, keeps_end) } else { 0 };
    let mut here = waiting.remove(first);

    let mut points = vec![here.point];
    let mut flown = Vec::new();
    let mut rounded = BTreeSet::new();
    loop {
        flown.push(here);
        points.push(here.point);
        if let Some(place) = here.new_island(grid, &mut rounded) {
            points.extend(circuit(grid, here.node, place)?);
        }
        if waiting.is_empty() {
            return Some((points, flown));
        }
        let choices =
            if nearest_first { (waiting.len() - usize::from(keeps_end)).max(1) } else { 1 };
        let path = cheapest_path(grid, here.node, &nodes_of(&waiting[..choices]))?;
        here = waiting.remove(waiting.iter().position(|placed| path.last() == Some(&placed.node))?);
        let between = path.get(1..path.len() - 1).unwrap_or_default();
        points.extend(between.iter().map(|&node| grid.point_of(node)));
    }
}

/// Once round an island from a node beside one of its segments, by way of points spaced along it.
pub(super) fn circuit(grid: &mut Grid, start: u32, place: ShorePlace) -> Option<Vec<Point>> {
    let (before, after) = grid.shores[place.line].points.split_at(place.segment + 1);
    let ring = LineString::from([after, before].concat());
    let legs = (Euclidean.length(&ring) / CIRCUIT_LEG_M).ceil().max(4.0) as usize;
    let turns = (1..legs)
        .filter_map(|leg| ring.point_at_ratio_from_start(&Euclidean, leg as f64 / legs as f64));
    let turns: Vec<_> =
        turns.filter_map(|point| grid.node_off(point.into())).chain([start]).collect();
    let mut points = Vec::new();
    let mut here = start;
    for next in turns {
        let path = cheapest_path(grid, here, &[next])?;
        points.extend(path.into_iter().map(|node| grid.point_of(node)));
        here = next;
    }
    Some(points)
}

/// A start at one end of the coast saves a long way back: the site furthest from the end anchor,
/// or else from the middle.
fn outermost(sites: &[Placed], last_is_end: bool) -> usize {
    let mean = |axis: usize| {
        sites.iter().map(|placed| placed.point[axis]).sum::<f64>() / sites.len() as f64
    };
    let from = if last_is_end { sites[sites.len() - 1].point } else { [mean(0), mean(1)] };
    let distance =
        |index: &usize| (sites[*index].point[0] - from[0]).hypot(sites[*index].point[1] - from[1]);
    (0..sites.len()).rev().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
}

fn nodes_of(sites: &[Placed]) -> Vec<u32> {
    sites.iter().map(|placed| placed.node).collect::<BTreeSet<_>>().into_iter().collect()
}

/// The nodes of the most sites that can reach one another. A tie goes to the open sea, over a lake.
fn largest_group(grid: &mut Grid, sites: &[Placed]) -> Vec<u32> {
    let mut left = nodes_of(sites);
    let mut groups = Vec::new();
    while let Some(&start) = left.first() {
        let group = reachable(grid, start, &left);
        left.retain(|node| !group.contains(node));
        groups.push(group);
    }
    let on_sea = |placed: &Placed| {
        placed.shore.is_none_or(|place| !is_lake(&grid.shores[place.line].points))
    };
    let rank = |group: &Vec<u32>| {
        let members = || sites.iter().filter(|placed| group.contains(&placed.node));
        (members().count(), members().any(on_sea))
    };
    groups.into_iter().max_by_key(rank).unwrap_or_default()
}

/// With the land on its left, a lake's shore runs clockwise.
fn is_lake(shore: &[Point]) -> bool {
    geo::Winding::is_cw(&LineString::from(shore.to_vec()))
}
