//! The positions in a table's rows, moved to WGS 84 from whatever system the table states.

use std::collections::hash_map::{Entry, HashMap};

use littoral_messages::{Notes, Result, error, say};
use littoral_tables::{Column, Columns, PositionColumns, Row, Table};

use crate::{Coord, Crs};

const WGS_84: u32 = 4326;
const SAMPLE_ROWS: usize = 500;

/// Reads the position of each row of a table.
#[derive(Debug)]
pub struct TablePositions {
    pub(crate) columns: PositionColumns,
    name: String,
    /// The user's system, for projected coordinates whose own is not stated.
    given: Option<Crs>,
    systems: HashMap<u32, Crs>,
    /// Some points in each stated system, since a datum's shift depends on where they are.
    samples: HashMap<u32, Vec<Coord>>,
}

impl TablePositions {
    /// Finds a table's columns of positions, if it has any. See [`PositionColumns::find`].
    pub fn find(table: &Table, columns: &Columns, notes: &mut Notes) -> Result<Option<Self>> {
        let name = table.name().to_owned();
        let Some(columns) = PositionColumns::find(table, columns, notes)? else { return Ok(None) };
        let mut samples: HashMap<u32, Vec<Coord>> = HashMap::new();
        for row in table.rows().step_by(table.rows().len() / SAMPLE_ROWS + 1) {
            if let Ok(Some((x, y))) = columns.read(&row)
                && let Ok(Some(code)) = columns.system(&row, y)
                && (x, y) != (0.0, 0.0)
            {
                samples.entry(code).or_default().push(Coord { x, y });
            }
        }
        Ok(Some(Self { columns, name, given: None, systems: HashMap::new(), samples }))
    }

    pub(crate) fn or_in(self, given: Option<Crs>) -> Self {
        Self { given, ..self }
    }

    /// The main columns of the longitude and the latitude.
    pub fn columns(&self) -> [Column; 2] {
        self.columns.columns()
    }

    /// A row's position, or `None` where both coordinates are missing.
    pub fn read(&mut self, row: &Row, notes: &mut Notes) -> Result<Option<Coord>> {
        let [longitude, latitude] = self.columns();
        let Some(written) = self.columns.read(row)? else {
            let lacking = [longitude, latitude].into_iter().find(|&own| row.is_missing(own));
            return match lacking.filter(|_| row.is_missing(longitude) != row.is_missing(latitude)) {
                Some(column) => row.number(column).map(|_| None),
                None => Ok(None),
            };
        };
        let Coord { x, y } = self.place(written.into(), row, notes)?;
        row.on_earth((x, y), longitude, latitude).map(|position| Some(position.into()))
    }

    /// Numbers are degrees unless their headings or their size say otherwise.
    pub(crate) fn place(&mut self, point: Coord, row: &Row, notes: &mut Notes) -> Result<Coord> {
        // Receivers put a lost fix at 0,0 in any system.
        if point == Coord::zero() {
            return Ok(point);
        }
        let is_projected = self.columns.is_projected() || point.x.abs().max(point.y.abs()) > 360.0;
        let given = self.given.as_ref().filter(|_| is_projected);
        let stated =
            self.columns.system(row, point.y).or_else(|error| given.map(|_| None).ok_or(error))?;
        // A datum alone says nothing of a projection.
        let is_enough =
            |code: &u32| *code != WGS_84 && !(is_projected && (4000..5000).contains(code));
        let crs = match (stated.filter(is_enough), given) {
            (Some(code), _) => match self.systems.entry(code) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(place) => {
                    let crs =
                        format!("EPSG:{code}").parse::<Crs>().map_err(|error| row.locate(error))?;
                    let points = self.samples.get(&code).into_iter().flatten().chain([&point]);
                    let crs = crs.for_layer(&self.name, points.map(std::slice::from_ref), notes);
                    place.insert(crs.map_err(|error| row.locate(error))?)
                }
            },
            (None, Some(given)) => given,
            (None, None) if self.columns.is_projected() => {
                return Err(row.locate(
                    error!(table_not_in_degrees).with_remedy(say!(say_what_positions_are)),
                ));
            }
            (None, None) => return Ok(point),
        };
        crs.to_wgs84(point).map_err(|error| row.locate(error))
    }
}
