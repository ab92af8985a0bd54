//! Coverage on shapes with known answers, and its invariants on random ones.

use crate::common::{Scratch, assert_near, line, polygon, rectangle, seeded};
use geo::{Distance, Geodesic, InterpolatePoint, Point};
use littoral_gis::{Coast, Coord, Exclusions, Layer, Shoreline, SubregionCoverage, length_m};
use proptest::prelude::*;
use serde_json::json;

fn drawn(scratch: &mut Scratch, crs: Option<&str>, points: &[(f64, f64)]) -> Layer {
    scratch.geojson(crs, &[json!({"type": "LineString", "coordinates": points})]).unwrap()
}

fn rows(coast: &Coast, flown: &[&[Coord]], swath_m: f64) -> Vec<SubregionCoverage> {
    coast.coverage(flown.iter().copied(), swath_m).unwrap().subregions()
}

#[test]
fn a_crossing_covers_one_swath_at_any_latitude_and_across_180_degrees() {
    for latitude in [-78.0, 0.0, 49.0, 85.0] {
        for areas in [
            vec![rectangle(179.0, latitude - 1.0, -179.0, latitude + 1.0)],
            vec![rectangle(179.0, latitude - 1.0, 181.0, latitude + 1.0)],
            vec![
                rectangle(179.0, latitude - 1.0, 180.0, latitude + 1.0),
                rectangle(-180.0, latitude - 1.0, -179.0, latitude + 1.0),
            ],
        ] {
            let mut scratch = Scratch::new();
            let shore = drawn(&mut scratch, None, &[(179.9, latitude), (-179.9, latitude)]);
            let coast = scratch.coast(shore, &areas).unwrap();
            let rows =
                rows(&coast, &[&line(&[(-180.0, latitude - 0.1), (180.0, latitude + 0.1)])], 500.0);
            let whole_m =
                Geodesic.distance(Point::new(179.9, latitude), Point::new(-179.9, latitude));
            // A parallel is a few centimetres longer than the geodesic.
            assert_near(rows.iter().map(|row| row.shoreline_km).sum(), whole_m / 1000.0, 1e-4);
            // The shore bends by a hair within the swath.
            assert_near(rows.iter().map(|row| row.covered_km).sum(), 1.0, 1e-5);
        }
    }
}

#[test]
fn an_area_and_an_island_may_surround_a_pole() {
    let mut scratch = Scratch::new();
    let area =
        scratch.geojson(Some("EPSG:3031"), &[polygon(&rectangle(-9e4, -9e4, 9e4, 9e4))]).unwrap();
    let island =
        scratch.geojson(Some("EPSG:3031"), &[polygon(&rectangle(-2e4, -2e4, 2e4, 2e4))]).unwrap();
    let notes = &mut scratch.notes;
    let areas = littoral_gis::Areas::from_layer(area, "subregion").unwrap();
    let coast =
        Coast::new(Shoreline::from_layer(island, notes).unwrap(), areas, None, notes).unwrap();
    // The projection's scale at the pole is 0.97277.
    // The scale changes a little between the pole and the shore.
    assert_near(coast.shoreline_km()[0], 160.0 / 0.97277, 0.01);
}

#[test]
fn tile_seams_overlaps_and_copies_are_not_shoreline() {
    let whole = rectangle(0.0, 10.0, 0.02, 10.02);
    let halves = vec![
        rectangle(0.0, 10.0, 0.01, 10.02),
        rectangle(0.01, 10.0, 0.02, 10.007),
        rectangle(0.01, 10.007, 0.02, 10.02),
    ];
    let overlapping = vec![rectangle(0.0, 10.0, 0.012, 10.02), rectangle(0.008, 10.0, 0.02, 10.02)];
    for tiles in [halves, overlapping, vec![whole.clone(), whole.clone()]] {
        let mut scratch = Scratch::new();
        let land = scratch
            .geojson(None, &tiles.iter().map(|tile| polygon(tile)).collect::<Vec<_>>())
            .unwrap();
        let coast = scratch.coast(land, &[rectangle(-1.0, 9.0, 1.0, 11.0)]).unwrap();
        // Each seam may move a cut by a quarter of a metre.
        assert_near(coast.shoreline_km()[0], length_m(&line(&whole)) / 1000.0, 1e-3);
        assert!(scratch.notes.mention("tile seams"));
    }
}

#[test]
fn land_clipped_to_an_area_gains_no_shore_and_water_that_ends_at_the_shore_loses_none() {
    let land = [polygon(&rectangle(0.0, 10.0, 0.02, 10.02))];
    let east_side_km = length_m(&line(&[(0.02, 10.0), (0.02, 10.02)])) / 1000.0;
    let mut scratch = Scratch::new();
    let layer = scratch.geojson(None, &land).unwrap();
    let all_km = length_m(&layer.features[0].polygons[0][0]) / 1000.0;
    let clipped = scratch.coast(layer.clone(), &[rectangle(-1.0, 9.0, 0.02, 11.0)]).unwrap();
    // Each corner may move a cut by a quarter of a metre.
    assert_near(clipped.shoreline_km()[0], all_km - east_side_km, 1e-3);
    let water = scratch.coast(layer, &[rectangle(0.02, 9.0, 1.0, 11.0)]).unwrap();
    assert_near(water.shoreline_km()[0], east_side_km, 1e-3);
}

#[test]
fn overlapping_areas_are_refused_and_neighbours_are_not() {
    let first = rectangle(0.0, 10.0, 1.0, 11.0);
    for second in [rectangle(0.99, 10.0, 2.0, 11.0), rectangle(0.4, 10.4, 0.5, 10.5), first.clone()]
    {
        let message = Scratch::new().areas(&[first.clone(), second]).unwrap_err().to_string();
        assert!(message.contains("`A` and `B` overlap"), "{message}");
    }
    assert!(Scratch::new().areas(&[first, rectangle(1.0, 10.0, 2.0, 11.0)]).is_ok());
}

/// A line of short random steps near 10°E, at some latitude.
fn wander(latitude: f64) -> impl Strategy<Value = Vec<(f64, f64)>> {
    prop::collection::vec((-0.002..0.002f64, -0.002..0.002f64), 2..120).prop_map(move |steps| {
        let walk = steps.into_iter().scan((10.0, latitude), |(x, y), (east, north)| {
            *x = *x + east + 0.0003;
            *y += north;
            Some((*x, *y))
        });
        walk.collect()
    })
}

/// A shoreline and a track.
type Scene = (Vec<(f64, f64)>, Vec<Coord>);

fn scene() -> impl Strategy<Value = Scene> {
    (-70.0..70.0).prop_flat_map(|latitude| {
        (wander(latitude), wander(latitude).prop_map(|track| line(&track)))
    })
}

/// Two subregions and a no-fly zone, all cutting across the shore.
fn divided(scratch: &mut Scratch, shore: Layer, latitude: f64) -> Coast {
    let south = latitude - 0.5;
    let north = latitude + 0.5;
    let areas = scratch
        .areas(&[rectangle(9.5, south, 10.011, north), rectangle(10.011, south, 10.5, north)])
        .unwrap();
    let no_fly = Exclusions::from_layer(
        scratch.geojson(None, &[polygon(&rectangle(10.008, south, 10.014, north))]).unwrap(),
    );
    let shore = Shoreline::from_layer(shore, &mut scratch.notes).unwrap();
    Coast::new(shore, areas, Some(&no_fly.unwrap()), &mut scratch.notes).unwrap()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn coverage_depends_only_on_the_ground_flown((shore, track) in scene(), swath_m in 20.0..800.0) {
        let mut scratch = Scratch::new();
        let layer = drawn(&mut scratch, None, &shore);
        let (_, latitude) = shore[0];
        let coast = divided(&mut scratch, layer, latitude);
        let once = rows(&coast, &[&track], swath_m);

        let reversed: Vec<_> = track.iter().rev().copied().collect();
        let middle = track.len() / 2;
        let to_mercator = |&(x, y): &(f64, f64)| (6_378_137.0 * x.to_radians(), 6_378_137.0 * y.to_radians().tan().asinh());
        let layer = drawn(&mut scratch, Some("EPSG:3857"), &shore.iter().map(to_mercator).collect::<Vec<_>>());
        let reprojected = divided(&mut scratch, layer, latitude);
        // The same ground differs only by rounding. An edge drawn in Mercator bends by under a metre.
        for (same, tolerance_km) in [
            (rows(&coast, &[&track, &track], swath_m), 1e-8),
            (rows(&coast, &[&reversed], swath_m), 1e-8),
            (rows(&coast, &[&track[..=middle], &track[middle..]], swath_m), 1e-8),
            (rows(&reprojected, &[&track], swath_m), 1e-3),
        ] {
            for (a, b) in once.iter().zip(&same) {
                prop_assert!((a.covered_km - b.covered_km).abs() < tolerance_km, "{a:?} {b:?}");
                prop_assert!((a.excluded_km - b.excluded_km).abs() < tolerance_km);
            }
        }
        for (narrow, wide) in once.iter().zip(rows(&coast, &[&track], swath_m * 1.2)) {
            // The margin is rounding.
            prop_assert!(wide.covered_km >= narrow.covered_km - 1e-9);
        }
        // The margin is rounding. Summed from the pieces, since the table's own figure is capped.
        let pieces = coast.coverage([&track[..]], swath_m).unwrap().lines();
        for row in &once {
            let seen = pieces.iter().filter(|p| p.area.subregion == row.subregion && p.status == littoral_gis::ShoreStatus::Covered);
            prop_assert!(seen.map(|p| p.length_km).sum::<f64>() <= row.shoreline_km - row.excluded_km + 1e-9);
        }
        // Cutting a chord changes its length by far less than a centimetre.
        prop_assert!((pieces.iter().map(|p| p.length_km).sum::<f64>() - length_m(&line(&shore)) / 1000.0).abs() < 1e-5);
    }
}

#[test]
fn agrees_with_sampling_by_geodesic_distance() {
    let shore = [(10.0, 60.0), (10.02, 60.004), (10.03, 59.997)];
    let track = [(10.005, 60.006), (10.016, 60.001)];
    let samples = |ends: &[(f64, f64)], step_m| {
        Geodesic
            .points_along_line(ends[0].into(), ends[1].into(), step_m, true)
            .collect::<Vec<Point>>()
    };
    let flown = samples(&track, 10.0);
    let mut expected_m = 0.0;
    for pair in shore
        .windows(2)
        .flat_map(|ends| samples(ends, 1.0).windows(2).map(<[_]>::to_vec).collect::<Vec<_>>())
    {
        let seen = flown.iter().any(|fix| Geodesic.distance(*fix, pair[0]) <= 400.0);
        expected_m += if seen { Geodesic.distance(pair[0], pair[1]) } else { 0.0 };
    }
    let mut scratch = Scratch::new();
    let layer = drawn(&mut scratch, None, &shore);
    let coast = scratch.coast(layer, &[rectangle(9.0, 59.0, 11.0, 61.0)]).unwrap();
    // Each end of the covered part is sampled to a metre.
    assert_near(rows(&coast, &[&line(&track)], 400.0)[0].covered_km * 1000.0, expected_m, 2.0);
}
