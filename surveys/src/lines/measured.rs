//! What the `effort` command gives.

use std::collections::BTreeMap;
use std::path::Path;

use littoral_gis::{GeoPackage, LayerOptions, Strata, length_m};
use littoral_messages::{Notes, Result};
use littoral_page::Page;
use littoral_tables::{Columns, RawTable, Sheet, Table};

use super::entries::LOG_COLUMNS;
use super::flown::Flown;
use super::headings::row_number;
use super::keys::LineKeys;
use super::placing::{PLACING_COLUMNS, Placed};
use super::sheets::Samples;
use crate::method::Reading;

const TRACK_COLUMNS: [&str; 11] = [
    "latitude",
    "longitude",
    "time",
    "date",
    "year",
    "offset",
    "vehicle",
    "segment",
    "north_south",
    "east_west",
    "valid",
];

/// The length searched on each transect in each stratum, and the sightings made from them.
pub struct LineEffort {
    strata: Strata,
    flown: Flown,
    samples: Samples,
    sightings: Option<Sightings>,
}

struct Sightings {
    table: Table,
    placed: Vec<Option<Placed>>,
}

impl LineEffort {
    /// Measures the effort, apart for each year or all together, and places any sightings. Each
    /// of `columns` is for the log or the sightings if they have its heading, and else for the tracks.
    pub fn read(
        keys: &LineKeys,
        strata: Strata,
        layers: &LayerOptions,
        sightings: Option<&Path>,
        columns: &BTreeMap<String, String>,
        each_year: bool,
        reading: &mut Reading,
    ) -> Result<Self> {
        let raw = sightings.map(|path| RawTable::read(&reading.files.input(path), reading.notes));
        let raw = raw.transpose()?;
        let log = keys.logs().first().map(|path| reading.files.resolve(path));
        let log = log.and_then(|path| RawTable::read(&path, &mut Notes::default()).ok());
        let mut keys = keys.clone();
        let mut own = Columns::default();
        for (role, heading) in columns {
            let suits = |table: &Option<RawTable>, roles: &[&str]| {
                let has = |table: &RawTable| table.has_column(heading, &Columns::default());
                let is_number = heading.parse::<usize>().is_ok();
                roles.contains(&role.as_str()) && !is_number && table.as_ref().is_some_and(has)
            };
            let is_for_log = suits(&log, LOG_COLUMNS);
            let is_of_tracks = keys.tracks.is_some() && TRACK_COLUMNS.contains(&role.as_str());
            if is_for_log {
                keys.log_columns.entry(role.clone()).or_insert(heading.clone());
            }
            if suits(&raw, PLACING_COLUMNS) || raw.is_some() && !is_for_log && !is_of_tracks {
                own = own.with(role, heading);
            } else if !is_for_log {
                let map =
                    if is_of_tracks { &mut keys.track_columns } else { &mut keys.log_columns };
                map.entry(role.clone()).or_insert(heading.clone());
            }
        }
        own.check(PLACING_COLUMNS)?;
        Columns::from(keys.log_columns.clone()).check(LOG_COLUMNS)?;
        let flown = Flown::read(&keys, &strata, layers, reading)?;
        let samples = Samples::new(&flown, &strata, each_year, reading.notes)?;
        let place = |raw: RawTable| {
            // Any of these marks the header, under whatever titles.
            let known = ["time", "transect", "angle", "latitude", "distance_m", "distance_km"];
            let known = known.into_iter().find(|name| raw.has_column(name, &own));
            let table = raw.into_table(known.as_slice(), &own, reading.notes)?;
            Ok(Sightings { placed: flown.place(&table, &own, reading.notes)?, table })
        };
        let sightings = raw.map(place).transpose()?;
        Ok(Self { strata, flown, samples, sightings })
    }

    /// `stratum, area_km2, transect, effort_km`, and a last row `total`.
    pub fn table(&self) -> Sheet {
        self.samples.effort(&self.strata)
    }

    /// Attaches `maps.gpkg` and, if there are sightings, the flat file `distances`.
    pub fn attach(&self, page: &mut Page) -> Result<()> {
        let strata = self.strata.all();
        let mut maps = GeoPackage::default();
        let polygons = strata.iter().map(|own| {
            let fields = vec![("stratum", (&own.name).into()), ("area_km2", own.water_km2.into())];
            (fields, &own.polygons[..])
        });
        maps.add_polygons("strata", &polygons.collect::<Vec<_>>());
        let fields = |transect: usize| {
            let own = &self.flown.transects[transect];
            let stratum = ("stratum", (&strata[own.stratum].name).into());
            vec![stratum, ("transect", (&own.name).into()), ("year", own.year.into())]
        };
        let mut lines = Vec::new();
        for (number, transect) in self.flown.transects.iter().enumerate() {
            for piece in &transect.pieces {
                let mut fields = fields(number);
                fields.push(("effort_km", (length_m(piece) / 1000.0).into()));
                lines.push((fields, &piece[..]));
            }
        }
        maps.add_lines("lines", &lines);
        if let Some(Sightings { table, placed }) = &self.sightings {
            page.attach("distances", self.samples.distances(table, placed));
            let points = table.rows().zip(placed).filter_map(|(row, placed)| {
                let Placed { transect, distance_m, position } = (*placed)?;
                let mut fields = fields(transect);
                fields.push(("distance_km", (distance_m / 1000.0).into()));
                fields.push(("row", row_number(&row).parse::<usize>().ok().into()));
                Some((fields, position?))
            });
            let points: Vec<_> = points.collect();
            if !points.is_empty() {
                maps.add_points("sightings", &points);
            }
        }
        page.attach_file("maps.gpkg", maps.to_bytes()?);
        Ok(())
    }
}
