//! Following a flight along a straight shore. Places are in kilometres, near the equator.

use crate::common::{Scratch, assert_near, line, polygon, rectangle};
use littoral_gis::{
    Areas, Coord, FlightPlan, Land, Route, RouteOptions, Site, length_m, reconstruct_following,
};
use littoral_messages::Notes;

const KM_PER_DEGREE: Coord = Coord { x: 111.319, y: 110.574 };
/// The shore runs from 0 to 100 km east, with the land to its north.
const EASTWARD: &[(f64, f64)] = &[(0.0, -0.3), (100.0, -0.3)];

fn at((x, y): (f64, f64)) -> (f64, f64) {
    (10.0 + x / KM_PER_DEGREE.x, y / KM_PER_DEGREE.y)
}

fn block(west: f64, south: f64, east: f64, north: f64) -> Vec<(f64, f64)> {
    rectangle(west, south, east, north).into_iter().map(at).collect()
}

fn on_shore(year: i16, km: &[f64]) -> Vec<Site> {
    km.iter().map(|&x| Site::new(year, "A", &x.to_string(), at((x, 0.0)).into())).collect()
}

/// The route through `visited`, in a subregion that ends `east_km` along the shore.
fn follow(
    flights: &[&[(f64, f64)]],
    visited: &[Site],
    others: &[Site],
    east_km: f64,
) -> (Route, Notes) {
    let mut scratch = Scratch::new();
    let shapes = [polygon(&block(0.0, 0.0, 100.0, 20.0)), polygon(&block(29.5, -6.0, 30.5, -5.0))];
    let land =
        Land::from_layer(scratch.geojson(None, &shapes).unwrap(), &mut scratch.notes).unwrap();
    let areas =
        Areas::from_outlines([("A", "A", line(&block(-5.0, -20.0, east_km, 25.0)))]).unwrap();
    let track = |flight: &&[(f64, f64)]| {
        let fixes = flight.iter().copied().map(at);
        let points: Vec<_> = fixes.map(|(x, y)| format!("<trkpt lat='{y}' lon='{x}'/>")).collect();
        let gpx = format!("<gpx><trk><trkseg>{}</trkseg></trk></gpx>", points.concat());
        scratch.track("flight.gpx", gpx).unwrap()
    };
    let tracks: Vec<_> = flights.iter().map(track).collect();
    let plan = FlightPlan::new(&tracks, &[visited, others].concat(), &areas, 500.0).unwrap();
    let mut notes = Notes::default();
    let options = RouteOptions::default();
    let routes = reconstruct_following(&land, visited, &plan, &[], &options, &(), &mut notes);
    (routes.unwrap().remove(0), notes)
}

#[track_caller]
fn assert_stretches(route: &Route, expected: &[(f64, f64)]) {
    assert_eq!(route.stretches.len(), expected.len());
    let km = |point: &Coord| (point.x - 10.0) * KM_PER_DEGREE.x;
    for (stretch, (from, to)) in route.stretches.iter().zip(expected) {
        // A stretch is cut in steps of 100 m, and so is the place of each site along it.
        assert_near(km(&stretch[0]), *from, 0.15);
        assert_near(km(&stretch[stretch.len() - 1]), *to, 0.15);
    }
}

#[test]
fn a_stretch_runs_half_way_to_the_sites_not_visited() {
    let others = on_shore(2000, &[10.0, 50.0, 90.0]);
    let (route, _) = follow(&[EASTWARD], &on_shore(1990, &[20.0, 30.0, 70.0]), &others, 105.0);
    assert_stretches(&route, &[(15.0, 40.0), (60.0, 80.0)]);
    // 45 km are kept, from gaps of 10, 10, 20, 20 and 20 km.
    // The steps of 100 m shift each length by under 1%.
    assert_near(route.effective_sites.unwrap(), 45.0 * 45.0 / 1400.0, 0.02);
}

#[test]
fn less_of_an_end_is_kept_when_fewer_sites_were_visited() {
    let (route, _) = follow(&[EASTWARD], &on_shore(1990, &[40.0]), &on_shore(2000, &[60.0]), 105.0);
    assert_stretches(&route, &[(10.0, 50.0)]);
}

#[test]
fn a_shore_flown_twice_is_left_out_twice() {
    let others = on_shore(2000, &[10.0, 90.0]);
    let there_and_back = [(0.0, -0.2), (100.0, -0.2), (100.0, -0.45), (0.0, -0.45)];
    let (route, _) = follow(&[&there_and_back], &on_shore(1990, &[50.0]), &others, 105.0);
    assert_stretches(&route, &[(30.0, 70.0), (70.0, 30.0)]);
}

#[test]
fn breaks_in_the_flight_and_the_subregions_edge_end_a_stretch() {
    let flights: [&[_]; 2] = [&[(0.0, -0.3), (30.0, -0.3)], &[(40.0, -0.3), (100.0, -0.3)]];
    let (route, notes) = follow(&flights, &on_shore(1990, &[20.0, 50.0]), &[], 80.0);
    assert_stretches(&route, &[(0.0, 30.0), (40.0, 80.5)]);
    assert!(route.kept_whole);
    assert!(notes.mention("coverage may be too high"));
}

#[test]
fn a_site_renamed_or_placed_anew_is_still_the_site_visited() {
    let mut others = on_shore(2000, &[10.0, 49.95, 50.5, 90.0]);
    others[2].name = "50".into();
    let (route, _) = follow(&[EASTWARD], &on_shore(1990, &[50.0]), &others, 105.0);
    assert_stretches(&route, &[(30.0, 70.0)]);
}

#[test]
fn a_site_away_from_the_flight_gets_a_cheapest_path_and_its_island_a_circuit() {
    let island = Site::new(1990, "A", "Island", at((30.0, -5.0)).into());
    let (route, notes) = follow(&[EASTWARD], &[island], &on_shore(2000, &[10.0, 50.0]), 105.0);
    assert_stretches(&route, &[(20.0, 40.0)]);
    assert_eq!(route.detours.len(), 1);
    // 4.4 km out to the stand-off, and about 5.9 km round the island.
    // The circuit cuts corners, on a grid of 50 m.
    assert_near(length_m(&route.detours[0]) / 1000.0, 10.3, 0.8);
    assert!(!route.stops[0].followed);
    assert!(notes.mention("1 site is over 1000 m from the followed flight"));
}
