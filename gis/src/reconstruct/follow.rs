//! An old flight as those stretches of a recent one whose sites it visited.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Notes, Result, error, list, note, warn};

use super::course::{Course, Mark};
use super::grid::{Grid, Point};
use super::search::cheapest_path;
use super::tour::{Placed, circuit, place, simplified};
use super::{OrderedBy, Route, Site, Stop};
use crate::earth::Xyz;
use crate::{Areas, Track};

/// However narrow the swath, a site's position is too rough to call it missed by less than this.
const LEAST_REACH_M: f64 = 1000.0;
/// A flight that passes less than this share of a subregion's sites only brushed its edge.
const LEAST_SHARE_PASSED: f64 = 0.2;
/// Two records this close are one site, whatever they are called.
const SAME_PLACE_M: f64 = 100.0;
/// Two records of one name are one site, unless they are further apart than this.
const SAME_NAME_M: f64 = 2000.0;
/// A stretch is thinned by no more than a GPS fix's own error.
const THINNING_M: f64 = 3.0;

/// A recent flight for old ones to follow, with every site that is known along it.
#[derive(Debug)]
pub struct FlightPlan {
    courses: BTreeMap<String, Course>,
    known: BTreeMap<String, Known>,
    /// A site further than this from the flight is away from it.
    reach_m: f64,
}

/// One subregion's sites, each once, and the years that they are known from.
#[derive(Debug, Default)]
struct Known {
    sites: Vec<(String, Xyz)>,
    years: BTreeSet<i16>,
}

impl FlightPlan {
    /// Divides the tracks among the subregions. `known` holds the sites of every year: one that an
    /// old flight did not visit is the evidence that it left a stretch out. It is an error if the
    /// tracks pass none of them.
    pub fn new(tracks: &[Track], known: &[Site], areas: &Areas, swath_m: f64) -> Result<Self> {
        let mut plan = Self {
            courses: Course::by_subregion(tracks, areas, swath_m),
            known: BTreeMap::new(),
            reach_m: LEAST_REACH_M.max(2.0 * swath_m),
        };
        let mut seen = BTreeSet::new();
        for site in known.iter().filter(|site| site.anchor.is_none()) {
            let own = plan.known.entry(site.subregion.clone()).or_default();
            own.years.insert(site.year);
            let position = [site.position.x, site.position.y].map(f64::to_bits);
            if seen.insert((&site.subregion, &site.name, position)) {
                own.sites.push((site.name.clone(), Xyz::on_ground(site.position)));
            }
        }
        if !known.iter().any(|site| plan.passes(site)) {
            let tracks = list(tracks.iter().map(|track| &track.name));
            return Err(error!(flight_passes_no_site, metres = plan.reach_m, tracks));
        }
        Ok(plan)
    }

    fn passes(&self, site: &Site) -> bool {
        let at = Xyz::on_ground(site.position);
        let course = self.courses.get(&site.subregion);
        course.is_some_and(|course| course.nearest(at).distance_m <= self.reach_m)
    }

    /// The known sites of their subregion that are not among these.
    fn unvisited(&self, visited: &[&Site]) -> Vec<Xyz> {
        let places: Vec<_> =
            visited.iter().map(|site| (&site.name, Xyz::on_ground(site.position))).collect();
        let is_visited = |name: &String, at: Xyz| {
            places.iter().any(|(other, place)| {
                at.distance(*place) <= if name == *other { SAME_NAME_M } else { SAME_PLACE_M }
            })
        };
        let known = visited.first().and_then(|site| self.known.get(&site.subregion));
        let sites = known.into_iter().flat_map(|known| &known.sites);
        sites.filter(|(name, at)| !is_visited(name, *at)).map(|(_, at)| *at).collect()
    }

    /// The route of one subregion and year, unless the flight passes too few sites there.
    pub(super) fn fly(&self, grid: &mut Grid, sites: &[&Site]) -> Result<Option<Route>> {
        let subregion = &sites[0].subregion;
        let Some((course, known)) = self.courses.get(subregion).zip(self.known.get(subregion))
        else {
            return Ok(None);
        };
        let passed =
            known.sites.iter().filter(|(_, at)| course.nearest(*at).distance_m <= self.reach_m);
        if (passed.count() as f64) < LEAST_SHARE_PASSED * known.sites.len() as f64 {
            return Ok(None);
        }
        let unvisited = self.unvisited(sites);
        let kept_whole = unvisited.is_empty() && known.years.len() < 2;
        let visited_share = sites.len() as f64 / (sites.len() + unvisited.len()) as f64;
        let visited = sites.iter().map(|site| (Xyz::on_ground(site.position), true));
        let unvisited = unvisited.into_iter().map(|at| (at, false));
        let marks = visited.chain(unvisited).flat_map(|(at, visited)| {
            let passes = course.passes(at, self.reach_m / 2.0);
            passes.into_iter().map(move |waypoint| Mark { waypoint, visited })
        });
        let kept = course.keep(marks.collect(), visited_share);
        if kept.stretches.is_empty() {
            return Ok(None);
        }
        let stretches: Vec<Vec<Point>> = (kept.stretches.iter())
            .map(|stretch| stretch.iter().map(|at| grid.plane.flatten(*at)).collect())
            .collect();

        let mut placed = sites.iter().map(|site| place(grid, site)).collect::<Result<Vec<_>>>()?;
        placed.sort_by_cached_key(|own| course.nearest(Xyz::on_ground(own.site.position)).waypoint);
        let away = placed.iter().filter(|own| !self.passes(own.site)).copied().collect();
        let (detours, cut_off) = detours(grid, away, &stretches);
        let stop = |&Placed { site, moved_m, .. }: &Placed| {
            let followed = self.passes(site);
            let moved_m = if followed { 0.0 } else { moved_m };
            let reached = !cut_off.iter().any(|other| std::ptr::eq(*other, site));
            Stop { site: site.clone(), moved_m, reached, followed }
        };
        let mut stops: Vec<_> = placed.iter().map(stop).collect();
        stops.sort_by_key(|stop| !stop.reached);

        let half_cell_m = grid.options.cell_m / 2.0;
        Ok(Some(Route {
            year: sites[0].year,
            subregion: sites[0].subregion.clone(),
            points: Vec::new(),
            stops,
            ordered_by: OrderedBy::Followed,
            stretches: stretches.into_iter().map(|own| simplified(grid, own, THINNING_M)).collect(),
            detours: detours.into_iter().map(|own| simplified(grid, own, half_cell_m)).collect(),
            effective_sites: Some(kept.effective_sites),
            kept_whole,
        }))
    }

    /// Says where following fell short, and what it assumed.
    pub(super) fn report(&self, routes: &[Route], notes: &mut Notes) {
        let mut not_followed: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut away = BTreeSet::new();
        let mut mostly_away = Vec::new();
        let mut one_year = BTreeSet::new();
        for route in routes {
            if route.ordered_by != OrderedBy::Followed {
                not_followed.entry(&route.subregion).or_default().push(route.year);
                continue;
            }
            let sites: Vec<_> = route.stops.iter().map(|stop| &stop.site).collect();
            if sites.iter().any(|site| site.order.is_some()) {
                note!(notes, order_ignored);
            }
            let detoured = || route.stops.iter().filter(|stop| !stop.followed && stop.reached);
            away.extend(detoured().map(|stop| (&stop.site.subregion, &stop.site.name)));
            if 2 * detoured().count() > sites.len() {
                mostly_away.push(format!("{} {}", route.subregion, route.year));
            }
            if route.kept_whole {
                one_year.insert(&route.subregion);
            }
        }
        for (subregion, years) in not_followed {
            warn!(notes, not_followed, subregion, years = list(years));
        }
        if !away.is_empty() {
            let sites = list(away.iter().map(|(_, name)| name));
            note!(notes, sites_off_flight, count = away.len(), metres = self.reach_m, sites);
        }
        if !mostly_away.is_empty() {
            warn!(notes, mostly_off_flight, routes = list(mostly_away));
        }
        if !one_year.is_empty() {
            warn!(notes, flight_kept_whole, subregions = list(one_year));
        }
    }
}

/// Joins each site, nearest first, to the route so far. Also gives the sites that land cuts off.
fn detours<'a>(
    grid: &mut Grid,
    sites: Vec<Placed<'a>>,
    stretches: &[Vec<Point>],
) -> (Vec<Vec<Point>>, Vec<&'a Site>) {
    let mut lines = Vec::new();
    let mut cut_off = Vec::new();
    if sites.is_empty() {
        return (lines, cut_off);
    }
    let distance_m = |site: &Placed, line: &[Point]| {
        let to = |point: &Point| (point[0] - site.point[0]).hypot(point[1] - site.point[1]);
        line.iter().map(to).fold(f64::INFINITY, f64::min)
    };
    let followed = stretches.concat();
    let mut waiting: Vec<_> =
        sites.into_iter().map(|site| (distance_m(&site, &followed), site)).collect();
    let mut goals: Vec<_> = followed.iter().filter_map(|point| grid.node_at(*point)).collect();
    let mut rounded = BTreeSet::new();
    loop {
        waiting.sort_by(|(a_m, _), (b_m, _)| b_m.total_cmp(a_m));
        let Some((_, here)) = waiting.pop() else { return (lines, cut_off) };
        goals.sort_unstable();
        goals.dedup();
        let Some(path) = cheapest_path(grid, here.node, &goals) else {
            cut_off.push(here.site);
            continue;
        };
        let mut line: Vec<_> = path.iter().rev().map(|&node| grid.point_of(node)).collect();
        line.push(here.point);
        if let Some(place) = here.new_island(grid, &mut rounded) {
            line.extend(circuit(grid, here.node, place).unwrap_or_default());
        }
        goals.extend(line.iter().filter_map(|point| grid.node_at(*point)));
        for (nearest_m, site) in &mut waiting {
            *nearest_m = nearest_m.min(distance_m(site, &line));
        }
        if line.iter().any(|point| *point != here.point) {
            lines.push(line);
        }
    }
}
