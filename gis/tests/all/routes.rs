//! Reconstruction on shapes with known answers. Shapes are in kilometres, near the equator.

use crate::common::{Scratch, assert_near, polygon, rectangle};
use littoral_gis::{
    Anchor, Areas, Coast, Coord, Land, OrderedBy, Route, RouteOptions, ShoreStatus, Site, length_m,
    reconstruct,
};
use littoral_messages::Result;
use serde_json::{Value, json};

const KM_PER_DEGREE: Coord = Coord { x: 111.319, y: 110.574 };

fn at((x, y): (f64, f64)) -> (f64, f64) {
    (10.0 + x / KM_PER_DEGREE.x, y / KM_PER_DEGREE.y)
}

fn ring(km: &[(f64, f64)]) -> Vec<(f64, f64)> {
    km.iter().chain(&km[..1]).copied().map(at).collect()
}

fn block(west: f64, south: f64, east: f64, north: f64) -> Value {
    polygon(&ring(&rectangle(west, south, east, north)[..4]))
}

/// Sites named `0`, `1`…, to be flown in that order.
fn in_order(km: &[(f64, f64)]) -> Vec<Site> {
    let site = |(index, place): (usize, &(f64, f64))| {
        let mut site = Site::new(1990, "A", &index.to_string(), at(*place).into());
        site.order = Some(index as f64);
        site
    };
    km.iter().enumerate().map(site).collect()
}

fn unordered(km: &[(f64, f64)]) -> Vec<Site> {
    let mut sites = in_order(km);
    sites.iter_mut().for_each(|site| site.order = None);
    sites
}

struct Flight {
    scratch: Scratch,
    coast: Coast,
    route: Route,
}

impl Flight {
    fn over(land: &[Value], sites: &[Site]) -> Result<Self> {
        let mut scratch = Scratch::new();
        let land = Land::from_layer(scratch.geojson(None, land)?, &mut scratch.notes)?;
        let areas = Areas::from_outlines([(
            "A",
            "A",
            crate::common::line(&rectangle(9.0, -1.0, 20.0, 9.0)),
        )])?;
        let coast = Coast::new(land.shoreline(), areas, None, &mut scratch.notes)?;
        let route =
            reconstruct(&land, sites, &[], &RouteOptions::default(), &(), &mut scratch.notes)?
                .remove(0);
        Ok(Self { scratch, coast, route })
    }

    /// The length of shore with this status, among the pieces that have a vertex in a box.
    fn km(&self, status: ShoreStatus, [west, south, east, north]: [f64; 4]) -> f64 {
        let (west, south) = at((west, south));
        let (east, north) = at((east, north));
        let inside = |p: &Coord| (west..east).contains(&p.x) && (south..north).contains(&p.y);
        let lines = self.coast.coverage([&self.route.points[..]], 500.0).unwrap().lines();
        lines
            .iter()
            .filter(|line| line.status == status && line.points.iter().any(inside))
            .map(|line| line.length_km)
            .sum()
    }

    fn length_km(&self) -> f64 {
        length_m(&self.route.points) / 1000.0
    }

    fn order(&self) -> String {
        self.route.stops.iter().map(|stop| stop.site.name.as_str()).collect()
    }
}

#[test]
fn both_walls_of_a_deep_inlet_are_followed() {
    let land = ring(&[
        (-20.0, 0.0),
        (-1.5, 0.0),
        (-1.5, 12.0),
        (1.5, 12.0),
        (1.5, 0.0),
        (20.0, 0.0),
        (20.0, 30.0),
        (-20.0, 30.0),
    ]);
    let walls = [
        (-4.0, 0.0),
        (-1.5, 2.0),
        (1.5, 3.0),
        (-1.5, 6.0),
        (1.5, 7.0),
        (-1.5, 10.0),
        (0.0, 12.0),
        (1.5, 11.0),
        (4.0, 0.0),
    ];
    for sites in [in_order(&[(-4.0, 0.0), (0.0, 12.0), (4.0, 0.0)]), unordered(&walls)] {
        let flight = Flight::over(&[polygon(&land)], &sites).unwrap();
        // Only the two square corners at the head are out of sight of a route off the shore.
        assert!(
            flight.km(ShoreStatus::Missed, [-2.0, -1.0, 2.0, 13.0]) < 0.5,
            "{}",
            flight.order()
        );
        assert_eq!(flight.km(ShoreStatus::Missed, [-2.0, -1.0, 2.0, 11.5]), 0.0);
        // The route runs 300 m off 32 km of shore, which changes each corner.
        assert_near(flight.length_km(), 32.0, 1.5);
    }
}

#[test]
fn an_island_with_a_site_is_rounded_even_if_tiled_and_one_without_is_not() {
    let mainland = block(-30.0, 0.0, 30.0, 30.0);
    let bare = block(15.0, -9.0, 18.0, -6.0);
    for island in [
        vec![block(0.0, -8.0, 5.0, -3.0)],
        vec![block(0.0, -8.0, 2.0, -3.0), block(2.0, -8.0, 5.0, -3.0)],
    ] {
        let land = [vec![mainland.clone(), bare.clone()], island].concat();
        let flight =
            Flight::over(&land, &unordered(&[(-5.0, 0.0), (1.0, -3.0), (22.0, 0.0)])).unwrap();
        assert_eq!(flight.km(ShoreStatus::Missed, [-1.0, -9.0, 6.0, -2.0]), 0.0);
        assert_eq!(flight.km(ShoreStatus::Covered, [14.0, -10.0, 19.0, -5.0]), 0.0);
    }
}

#[test]
fn a_channel_narrower_than_a_cell_is_passed() {
    let land = [block(-30.0, 0.0, 0.0, 6.0), block(0.03, 0.0, 30.0, 6.0)];
    let flight = Flight::over(&land, &in_order(&[(-1.0, 0.0), (1.0, 6.0)])).unwrap();
    // Where the route turns into the channel depends on the grid.
    assert_near(flight.length_km(), 8.3, 0.5);
}

#[test]
fn a_thin_neck_is_crossed_and_a_wide_one_is_not() {
    for (width, expected_km) in [(0.3, 0.9), (2.0, 44.0)] {
        let flight =
            Flight::over(&[block(0.0, -20.0, width, 20.0)], &in_order(&[(0.0, 0.0), (width, 0.0)]))
                .unwrap();
        // A few cells, and 3% for the eight directions of the grid.
        assert_near(flight.length_km(), expected_km, 0.2 + 0.03 * expected_km);
    }
}

/// A plain raster of this box would have 100 million cells.
#[test]
fn open_sea_is_crossed_directly() {
    let land = [block(0.0, 0.0, 1.0, 1.0), block(500.0, 500.0, 501.0, 501.0)];
    let flight = Flight::over(&land, &unordered(&[(1.0, 1.0), (500.0, 500.0)])).unwrap();
    // The diagonal and two circuits. The plane is true to about 1% at this size.
    assert_near(flight.length_km(), 706.0 + 12.0, 8.0);
}

#[test]
fn moved_and_unreachable_sites_are_reported() {
    let lake = ring(&[(4.0, 4.0), (4.0, 5.0), (5.0, 5.0), (5.0, 4.0)]);
    let land = [
        json!({"type": "Polygon", "coordinates": [ring(&rectangle(0.0, 0.0, 20.0, 20.0)[..4]), lake]}),
    ];
    let flight = Flight::over(&land, &in_order(&[(4.5, 4.4), (2.0, -1.5), (8.0, 0.2)])).unwrap();
    assert_eq!(flight.order(), "120");
    for (stop, (moved_m, reached)) in
        flight.route.stops.iter().zip([(1500.0, true), (200.0, true), (400.0, false)])
    {
        // The flat map is true to about 1%.
        assert_near(stop.moved_m, moved_m, 15.0);
        assert_eq!(stop.reached, reached);
    }
    assert!(flight.scratch.notes.mention("`0` in A is unreachable"));
    assert_eq!(Flight::over(&land, &in_order(&[(2.0, 0.0), (4.5, 4.4)])).unwrap().order(), "01");
    let far = Flight::over(&land, &in_order(&[(2.0, -10.5)])).err().unwrap().to_string();
    assert!(far.contains("`0` is over 10 km from any shore"), "{far}");
}

#[test]
fn anchors_fix_the_ends_and_stay_at_sea() {
    let mut sites = unordered(&[(9.0, 0.0), (14.0, -12.0), (1.0, 0.0), (5.0, 0.0), (6.0, -0.5)]);
    sites[1].anchor = Some(Anchor::Start);
    sites[4].anchor = Some(Anchor::End);
    let flight = Flight::over(&[block(-30.0, 0.0, 30.0, 30.0)], &sites).unwrap();
    assert_eq!(flight.order().as_str(), "10324");
    assert_eq!(flight.route.stops[0].moved_m, 0.0);
}

#[test]
fn tracks_give_the_order() {
    let mut scratch = Scratch::new();
    let land = Land::from_layer(
        scratch.geojson(None, &[block(-30.0, 0.0, 30.0, 30.0)]).unwrap(),
        &mut scratch.notes,
    )
    .unwrap();
    let legs =
        [[(6.0, -0.3), (4.0, -0.3)], [(0.0, -0.3), (2.0, -0.3)], [(8.0, -0.3), (10.0, -0.3)]]
            .map(|leg| leg.map(at));
    let track = scratch
        .track("t.geojson", json!({"type": "MultiLineString", "coordinates": legs}).to_string())
        .unwrap();
    let sites = unordered(&[(1.0, 0.0), (4.5, 0.0), (5.5, 0.0), (9.0, 0.0), (20.0, 0.0)]);
    let route =
        reconstruct(&land, &sites, &[track], &RouteOptions::default(), &(), &mut scratch.notes)
            .unwrap()
            .remove(0);
    assert_eq!(route.stops.iter().map(|stop| stop.site.name.as_str()).collect::<String>(), "21034");
    assert_eq!(route.ordered_by, OrderedBy::Tracks);
}

#[test]
fn twisted_land_is_repaired_and_flat_land_is_refused() {
    let bow_tie = polygon(&ring(&[(0.0, 0.0), (4.3, 4.0), (4.0, 0.0), (0.0, 4.2)]));
    let flight = Flight::over(&[bow_tie], &in_order(&[(0.0, 2.0), (4.0, 2.0)])).unwrap();
    assert!(flight.scratch.notes.mention("crosses itself in feature 1"));
    assert!(flight.route.stops[1].reached);
    let flat = [block(0.0, 0.0, 1.0, 1.0), polygon(&ring(&[(2.0, 0.0), (3.0, 0.0), (4.0, 0.0)]))];
    let error = Flight::over(&flat, &in_order(&[(0.0, 0.0)])).err().unwrap();
    assert_eq!(error.places().last().and_then(|place| place.key()), Some("feature"));
    let message = error.to_string();
    assert!(message.contains("feature 2"), "{message}");
    assert!(message.contains("cannot be repaired"), "{message}");
}
