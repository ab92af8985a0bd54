//! Small layers and tracks written to a scratch folder.
#![allow(dead_code, reason = "each test file uses its own part")]

use std::path::PathBuf;

use littoral_gis::{
    Areas, Coast, Coord, Layer, LayerOptions, Shoreline, Track, TrackOptions, read_tracks,
};
use littoral_messages::{Notes, Result};
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn line(points: &[(f64, f64)]) -> Vec<Coord> {
    points.iter().map(|&point| point.into()).collect()
}

/// A closed anticlockwise ring.
pub fn rectangle(west: f64, south: f64, east: f64, north: f64) -> Vec<(f64, f64)> {
    vec![(west, south), (east, south), (east, north), (west, north), (west, south)]
}

pub fn polygon(ring: &[(f64, f64)]) -> Value {
    json!({"type": "Polygon", "coordinates": [ring]})
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}

pub struct Scratch {
    folder: tempfile::TempDir,
    pub notes: Notes,
}

impl Scratch {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), notes: Notes::default() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn layer(&mut self, name: &str) -> Result<Layer> {
        Layer::read(&self.path(name), &LayerOptions::default(), &mut self.notes)
    }

    /// A GeoJSON layer whose features are named A, B, C…
    pub fn geojson(&mut self, crs: Option<&str>, geometries: &[Value]) -> Result<Layer> {
        let feature = |(geometry, name): (_, char)| json!({"type": "Feature", "properties": {"subregion": name}, "geometry": geometry});
        let features: Vec<_> = geometries.iter().zip('A'..).map(feature).collect();
        let crs = crs.map(|name| json!({"type": "name", "properties": {"name": name}}));
        self.write(
            "layer.geojson",
            json!({"type": "FeatureCollection", "crs": crs, "features": features}).to_string(),
        );
        self.layer("layer.geojson")
    }

    pub fn areas(&mut self, rings: &[Vec<(f64, f64)>]) -> Result<Areas> {
        Areas::from_layer(
            self.geojson(None, &rings.iter().map(|ring| polygon(ring)).collect::<Vec<_>>())?,
            "subregion",
        )
    }

    pub fn coast(&mut self, shore: Layer, areas: &[Vec<(f64, f64)>]) -> Result<Coast> {
        Coast::new(
            Shoreline::from_layer(shore, &mut self.notes)?,
            self.areas(areas)?,
            None,
            &mut self.notes,
        )
    }

    pub fn track_with(
        &mut self,
        name: &str,
        contents: impl AsRef<[u8]>,
        options: &TrackOptions,
    ) -> Result<Track> {
        self.write(name, contents);
        Ok(read_tracks(&[self.path(name)], options, &(), &mut self.notes)?.remove(0))
    }

    pub fn track(&mut self, name: &str, contents: impl AsRef<[u8]>) -> Result<Track> {
        self.track_with(name, contents, &TrackOptions::default())
    }
}
