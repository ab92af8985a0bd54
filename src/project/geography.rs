//! Loading a coast and tracks, for projects and for the spatial commands alike.

use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;
use littoral_gis::{
    Areas, Coast, Coord, Coverage, Exclusions, Layer, LayerOptions, LineFeature, ShoreLine,
    ShoreStatus, Shoreline, Track, TrackOptions, lines_to_geojson, read_tracks,
};
use littoral_messages::{Error, Notes, Progress, Result, listed};
use littoral_surveys::Effort;
use littoral_tables::Moment;

use crate::job::Job;

pub const SWATH_M: f64 = 500.0;

/// What divides a shoreline into a coast.
pub struct Layers {
    pub areas: PathBuf,
    pub area_field: String,
    pub exclude: Option<PathBuf>,
    pub options: LayerOptions,
}

impl Layers {
    pub fn load(&self, shoreline: &Path, job: &mut Job) -> Result<Coast> {
        job.bar.begin("Reading the coast", 1);
        self.divide(
            Shoreline::from_layer(load_layer(shoreline, &self.options, job)?, &mut job.notes)?,
            job,
        )
    }

    pub fn divide(&self, shoreline: Shoreline, job: &mut Job) -> Result<Coast> {
        let areas = {
            let mut layer = load_layer(&self.areas, &self.options, job)?;
            layer.respell(&[&self.area_field, "region"], &mut job.notes);
            if layer.features.iter().all(|feature| feature.attribute("region").is_none()) {
                job.notes.note(format!(
                    "{}: with no `region` field, each subregion is its own region",
                    layer.name
                ));
            }
            Areas::from_layer(layer, &self.area_field)?
        };
        let exclude = self
            .exclude
            .as_ref()
            .map(|path| Exclusions::from_layer(load_layer(path, &self.options, job)?));
        let exclusions = exclude.transpose()?;

        Coast::new(shoreline, areas, exclusions.as_ref(), &mut job.notes)
    }
}

pub fn layer_options(crs: Option<&str>, layers: &[String]) -> Result<LayerOptions> {
    let mut options = LayerOptions::default();
    options.crs = crs.map(str::parse).transpose()?;
    options.layers = layers.to_vec();
    Ok(options)
}

/// A zone by name, or a fixed offset. The computer's own zone is never used.
pub fn time_zone(name: &str) -> Result<TimeZone> {
    Moment::parse_offset(name).map(TimeZone::fixed).or_else(|| TimeZone::get(name).ok()).ok_or_else(
        || {
            Error::new(
                format!("`{name}` is not a time zone"),
                "give a name such as America/Halifax, UTC, or an offset such as -08:00",
            )
        },
    )
}

pub fn load_layer(path: &Path, options: &LayerOptions, job: &mut Job) -> Result<Layer> {
    let layer = Layer::read(path, options, &mut job.notes)?;
    job.inputs.extend(layer.files.iter().cloned());
    Ok(layer)
}

pub fn load_tracks(paths: &[PathBuf], options: &TrackOptions, job: &mut Job) -> Result<Vec<Track>> {
    let tracks = read_tracks(paths, options, &job.bar, &mut job.notes)?;
    job.inputs.extend(tracks.iter().flat_map(|track| track.files.iter().cloned()));
    Ok(tracks)
}

/// Refuses tracks that all miss the areas, and warns of any that do.
pub fn check_tracks_reach(
    coast: &Coast,
    tracks: &[Track],
    swath_m: f64,
    notes: &mut Notes,
) -> Result<()> {
    let touches = |track: &Track, place: fn(Coord) -> Coord| {
        let lines =
            track.legs.iter().map(|leg| leg.points.iter().copied().map(place).collect::<Vec<_>>());
        lines.into_iter().any(|line| coast.areas().touched_by(&line, swath_m))
    };
    let (near, far): (Vec<_>, Vec<_>) =
        tracks.iter().filter(|t| t.fixes > 0).partition(|t| touches(t, |p| p));
    let names = listed(far.iter().map(|track| &track.name));
    if near.is_empty() {
        let remedy = if far.iter().any(|track| touches(track, |p| Coord { x: p.y, y: p.x })) {
            "longitude and latitude look swapped, in the tracks or in the layers"
        } else {
            "check that these are the right tracks, and the layers' coordinate systems"
        };
        return Err(Error::new(format!("the tracks touch no area: {names}"), remedy));
    }
    if !far.is_empty() {
        notes.warn(format!("these tracks touch no area, and add nothing: {names}"));
    }
    Ok(())
}

pub fn effort_of(coverage: &Coverage, year: i16) -> Result<Vec<Effort>> {
    let rows = coverage.subregions().into_iter();
    rows.map(|r| {
        Effort::new(&r.region, &r.subregion, year, r.shoreline_km, r.excluded_km, r.covered_km)
    })
    .collect()
}

/// Saves covered, missed and excluded shore as a layer each.
pub fn save_shore<'a>(
    surveys: impl Iterator<Item = (i16, &'a [ShoreLine<'a>])> + Clone,
    job: &mut Job,
) -> Result<()> {
    use ShoreStatus::{Covered, Excluded, Missed};
    for (status, name) in [(Covered, "covered"), (Missed, "missed"), (Excluded, "excluded")] {
        let mut features: Vec<LineFeature> = Vec::new();
        for (year, lines) in surveys.clone() {
            features.extend(lines.iter().filter(|line| line.status == status).map(|line| {
                let fields = vec![
                    ("year", year.into()),
                    ("region", (&line.area.region).into()),
                    ("subregion", (&line.area.subregion).into()),
                    ("status", name.into()),
                    ("length_km", line.length_km.into()),
                ];
                (fields, &line.points[..])
            }));
        }
        if status != Excluded || !features.is_empty() {
            save_lines(name, &features, job)?;
        }
    }
    Ok(())
}

pub fn save_lines(name: &str, features: &[LineFeature], job: &mut Job) -> Result<()> {
    job.save(&format!("{name}.geojson"), || lines_to_geojson(features));
    #[cfg(feature = "gdal")]
    if job.saves() {
        let bytes = littoral_gis::lines_to_geopackage(name, features)?;
        job.save(&format!("{name}.gpkg"), || bytes);
    }
    Ok(())
}
