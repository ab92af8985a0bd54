//! The strata and their areas, from a table or from polygons.

use std::path::Path;

use littoral_gis::Strata;
use littoral_messages::{Result, ensure, error, folded, note, say};
use littoral_tables::{Columns, file_of};

use super::headings::{Headings, STRATUM};
use super::keys::SurveyKeys;
use super::units::AreaUnit;
use crate::method::Reading;

const LAYER_TYPES: [&str; 8] = ["shp", "zip", "geojson", "json", "gpkg", "gdb", "kml", "kmz"];
/// All the Earth's seas.
const LARGEST_KM2: f64 = 3.7e8;

#[derive(Clone, Debug)]
pub(crate) struct Stratum {
    pub name: String,
    pub region: Option<String>,
    /// The one year that this area holds for, if the table has years.
    pub year: Option<i16>,
    /// It may be 0, which Distance writes for an area that is not known.
    pub area_km2: f64,
}

/// What `strata` names. It is empty if that is not given.
#[derive(Default)]
pub(crate) struct StrataTable {
    /// What messages call it.
    pub name: String,
    /// In the order of `shapes`, if they are polygons.
    pub all: Vec<Stratum>,
    pub shapes: Option<Strata>,
    /// For `SurveyKeys::check_columns`.
    pub headings: Option<Headings>,
}

impl Stratum {
    pub fn check_area(name: &str, area_km2: f64) -> Result<f64> {
        ensure!(area_km2 <= LARGEST_KM2, strata_area_impossible, name, area_km2).map(|()| area_km2)
    }
}

impl StrataTable {
    /// `unit` is that of an `area` column that states none. Without it that is km², with a note.
    pub fn read(
        keys: &SurveyKeys,
        columns: &Columns,
        unit: Option<AreaUnit>,
        reading: &mut Reading,
    ) -> Result<Self> {
        let is_layer = |path: &Path| {
            let file = file_of(&reading.files.resolve(path));
            let name = file.to_string_lossy().to_lowercase();
            let has = |ending| {
                name.ends_with(&format!(".{ending}")) || name.contains(&format!(".{ending}#"))
            };
            LAYER_TYPES.into_iter().any(has)
        };
        match &keys.strata {
            Some(path) if is_layer(path) => Self::from_polygons(path, keys, reading),
            _ if keys.land.is_some() || keys.stratum_field.is_some() => {
                Err(error!(strata_land_needs_polygons))
            }
            Some(path) => Self::from_table(path, columns, unit, reading),
            None => Ok(Self::default()),
        }
    }

    fn from_polygons(path: &Path, keys: &SurveyKeys, reading: &mut Reading) -> Result<Self> {
        let options = keys.layer_options()?;
        let layer = reading.layer(path, &options)?;
        let name = layer.name.clone();
        let land = keys.land.as_ref().map(|land| reading.layer(land, &options)).transpose()?;
        let shapes = Strata::new(layer, keys.stratum_field.as_deref(), land, reading.notes)?;
        let all = shapes.all().iter().map(|own| Stratum {
            name: reading.notes.spelling(&own.name),
            region: own.region.as_ref().map(|region| reading.notes.spelling(region)),
            year: None,
            area_km2: own.water_km2,
        });
        Ok(Self { name, all: all.collect(), shapes: Some(shapes), headings: None })
    }

    fn from_table(
        path: &Path,
        columns: &Columns,
        unit: Option<AreaUnit>,
        reading: &mut Reading,
    ) -> Result<Self> {
        let Reading { files, notes, .. } = reading;
        let headings = Headings::read(&files.input(path), &[STRATUM, &["area"]], columns, notes)?;
        let table = &headings.table;
        let stratum = headings.needed(STRATUM)?;
        let region = headings.find(&["region"])?.filter(|own| *own != stratum);
        let year = headings.find(&["year"])?;
        let area = headings.measure::<AreaUnit>(&["area", "superficie"])?;
        let area = area.map_or_else(|| table.column("area_km2").map(|own| (own, None)), Ok)?;
        let unit = headings.settle(area, unit)?.unwrap_or_else(|| {
            note!(notes, strata_areas_in_km2, file = table.name());
            AreaUnit::KM2
        });
        let (area, _) = area;
        let mut own = Self { name: table.name().to_owned(), ..Self::default() };
        for row in table.rows() {
            let name = notes.spelling(row.text(stratum)?);
            let year = year.map(|column| row.year(column)).transpose()?;
            let area_km2 = Stratum::check_area(&name, row.amount(area)? * unit.km2);
            let area_km2 = area_km2.map_err(|error| row.locate(error))?;
            let region = region.map(|column| row.text(column).map(|own| notes.spelling(own)));
            // The table that `effort` writes has a stratum's area on each of its transects.
            match own.all.iter().find(|other| other.name == name && other.year == year) {
                None => own.all.push(Stratum { name, region: region.transpose()?, year, area_km2 }),
                Some(other) if other.area_km2 == area_km2 => {}
                Some(_) => return Err(row.refuse(area, say!(strata_two_areas, name))),
            }
        }
        table.warn_of_sums(&[area], notes);
        Ok(Self { headings: Some(headings), ..own })
    }

    /// The strata of one year, or where no year is asked for, each at its latest.
    pub fn of_year(&self, year: Option<i16>) -> impl Iterator<Item = &Stratum> {
        self.all.iter().filter(move |own| match (own.year, year) {
            (None, _) => true,
            (Some(own), Some(year)) => own == year,
            (Some(_), None) => {
                self.all.iter().all(|other| other.name != own.name || other.year <= own.year)
            }
        })
    }

    /// A stratum by name, whatever its case, or by number, since spreadsheets turn `01` into `1`.
    pub fn find(&self, name: &str, year: Option<i16>) -> Option<&Stratum> {
        let exact = self.of_year(year).find(|own| own.name == name);
        let loose = || self.of_year(year).find(|own| folded(&own.name) == folded(name));
        exact.or_else(loose).or_else(|| {
            let number: f64 = name.parse().ok()?;
            let mut alike = self.of_year(year).filter(|own| own.name.parse() == Ok(number));
            alike.next().filter(|_| alike.next().is_none())
        })
    }
}
