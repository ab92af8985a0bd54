//! A sighting's distance from the line, from whichever columns give it.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, error, note, say, warn};
use littoral_tables::{Column, Columns, Row, Table};

use super::angles::{ground_distance_m, horizon_degrees, look_reversed};
use super::headings::{Lengths, find, heading, metres_in};
use super::keys::{AnglesFrom, DistanceFrom, LineKeys};

const DISTANCE_ROLES: [&str; 4] = ["distance_m", "distance_km", "distance_nmi", "distance"];
pub(super) const DISTANCE_STEMS: [&str; 7] = [
    "perpendiculardistance",
    "distanceperpendiculaire",
    "perpdistance",
    "perpdist",
    "pdist",
    "distance",
    "dist",
];
const RADIAL_ROLES: [&str; 3] = ["radial_m", "radial_km", "radial_nmi"];
const HEIGHT_ROLES: [&str; 6] =
    ["height_m", "height_ft", "altitude_m", "altitude_ft", "height", "altitude"];
const HEIGHT_STEMS: [&str; 4] = ["height", "hauteur", "altitude", "alt"];
const ANGLES: [&str; 7] = [
    "angle",
    "angle_deg",
    "declination",
    "declination_angle",
    "clinometer",
    "clino",
    "inclinaison",
];
/// No survey is flown higher.
const HIGHEST_M: f64 = 10_000.0;

/// A column of lengths whose unit is known.
#[derive(Clone, Copy)]
struct Measure {
    column: Column,
    unit_m: f64,
}

impl Measure {
    fn of(lengths: Lengths) -> Option<Self> {
        Some(Self { column: lengths.column, unit_m: lengths.unit_m? })
    }

    fn metres(self, row: &Row) -> Result<Option<f64>> {
        Ok(row.optional_amount(self.column)?.map(|length| length * self.unit_m))
    }
}

/// Reads distances. With no column for them, they come from positions.
pub(super) struct Distances {
    perpendicular: Option<Measure>,
    radial: Option<Measure>,
    angle: Option<Column>,
    bearing: Option<Column>,
    heights: Option<Measure>,
    height_m: Option<f64>,
    angles_from: Option<AnglesFrom>,
    /// Each angle that was used, below the horizontal.
    used_degrees: Vec<f64>,
}

impl Distances {
    pub fn find(
        table: &Table,
        columns: &Columns,
        keys: &LineKeys,
        has_positions: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let name = table.name();
        let allows = |source| keys.distance_from.is_none_or(|chosen| chosen == source);
        let mut given = Lengths::find(table, columns, &DISTANCE_ROLES, &DISTANCE_STEMS)?;
        let mut radial =
            Lengths::find(table, columns, &RADIAL_ROLES, &["radial", "radialdistance"])?;
        let mut angle =
            find(table, columns, "angle", &ANGLES)?.filter(|_| allows(DistanceFrom::Angle));
        let mut bearing = find(table, columns, "bearing", &["bearing", "bearing_deg", "gisement"])?;
        given = given.filter(|_| allows(DistanceFrom::Distance));
        radial = radial.filter(|_| allows(DistanceFrom::Distance));
        let heights = Lengths::find(table, columns, &HEIGHT_ROLES, &HEIGHT_STEMS)?;
        let height_m = keys.height.as_deref().map(parse_height).transpose()?;
        let has_height = heights.is_some() || height_m.is_some();
        let is_angle_meant = columns.given("angle").is_some() && angle.is_some();
        if let Some(own) = given.filter(|own| !own.is_mapped) {
            let is_radial = radial.is_some_and(|radial| radial.column == own.column);
            if is_radial || is_angle_meant || own.unit_m.is_none() && angle.is_some() && has_height
            {
                note!(notes, lines_distance_unused, name, heading = heading(table, own.column));
                given = None;
            }
        }
        if let Some(own) = given.or(radial).filter(|own| own.unit_m.is_none()) {
            let role = if given.is_some() { "distance" } else { "radial" };
            return Err(
                error!(lines_distance_unit, role, heading = heading(table, own.column)).at(name)
            );
        }
        if radial.is_some() {
            // From a ship, the one angle is that from the bow.
            bearing = bearing.or(angle.take());
            ensure!(bearing.is_some() || given.is_some(), lines_radial_alone)
                .map_err(|e| e.at(name))?;
        }
        if let Some(own) = given.filter(|_| radial.is_none()) {
            if bearing.is_some() || angle.is_some() && !has_height {
                warn!(notes, lines_may_be_radial, name, heading = heading(table, own.column));
            }
            angle = angle.filter(|_| has_height);
        }
        if angle.is_some() && heights.and_then(Measure::of).is_none() && height_m.is_none() {
            return Err(match heights {
                Some(own) => error!(lines_height_column_unit, heading = heading(table, own.column)),
                None => error!(lines_no_height),
            }
            .at(name));
        }
        let distances = Self {
            perpendicular: given.and_then(Measure::of),
            radial: radial.and_then(Measure::of),
            angle,
            bearing,
            heights: heights.and_then(Measure::of),
            height_m,
            angles_from: keys.angles_from,
            used_degrees: Vec::new(),
        };
        let can_measure = has_positions && allows(DistanceFrom::Position);
        ensure!(can_measure || !distances.are_from_positions(), lines_no_distances)
            .map_err(|error| error.at(name))?;
        Ok(distances)
    }

    pub fn are_from_positions(&self) -> bool {
        self.perpendicular.is_none() && self.radial.is_none() && self.angle.is_none()
    }

    /// A row's position never stands in for its blank angle, since it may be the aircraft's.
    pub fn read(&mut self, row: &Row) -> Result<f64> {
        let metres = |own: Option<Measure>| own.map_or(Ok(None), |own| own.metres(row));
        if let Some(distance_m) = metres(self.perpendicular)? {
            return Ok(distance_m);
        }
        let bearing = match self.bearing {
            Some(column) => row.optional_number(column)?.map(|degrees| (column, degrees)),
            None => None,
        };
        let direct_m = match metres(self.radial)? {
            Some(radial_m) => bearing.map(|_| radial_m),
            None => self.by_angle(row)?,
        };
        let direct_m = direct_m.ok_or_else(|| row.locate(error!(lines_no_distance)))?;
        match bearing {
            Some((column, degrees)) if degrees.abs() > 360.0 => {
                Err(row.refuse(column, say!(lines_not_a_bearing)))
            }
            Some((_, degrees)) => Ok(direct_m * degrees.to_radians().sin().abs()),
            None => Ok(direct_m),
        }
    }

    fn by_angle(&mut self, row: &Row) -> Result<Option<f64>> {
        let Some(column) = self.angle else { return Ok(None) };
        let Some(written) = row.optional_number(column)? else { return Ok(None) };
        let own_m = self.heights.map_or(Ok(None), |own| own.metres(row))?;
        let height_m =
            own_m.or(self.height_m).ok_or_else(|| row.locate(error!(lines_no_height)))?;
        if let Some(heights) = self.heights.filter(|_| height_m <= 0.0 || height_m > HIGHEST_M) {
            return Err(row.refuse(heights.column, say!(lines_not_a_height)));
        }
        let is_vertical = self.angles_from == Some(AnglesFrom::Vertical);
        let below = if is_vertical { 90.0 - written } else { written };
        if below > 90.0 {
            return Err(row.refuse(column, say!(lines_not_an_angle)));
        }
        self.used_degrees.push(below);
        let dip = horizon_degrees(height_m);
        let horizon = fixed(if is_vertical { 90.0 - dip } else { dip }, 2);
        let above = || row.refuse(column, say!(lines_above_horizon, horizon));
        ground_distance_m(below, height_m).map(Some).ok_or_else(above)
    }

    /// Says how the angles were taken, once every row is read.
    pub fn report(&self, name: &str, notes: &mut Notes) {
        if self.used_degrees.is_empty() {
            return;
        }
        match (look_reversed(&self.used_degrees), self.angles_from) {
            (true, Some(AnglesFrom::Vertical)) => warn!(notes, lines_look_horizontal, name),
            (true, _) => warn!(notes, lines_look_vertical, name),
            (false, None) => note!(notes, lines_from_horizontal, name),
            (false, Some(_)) => {}
        }
        if self.bearing.is_some() {
            note!(notes, lines_bearing_from_track, name);
        }
    }
}

fn parse_height(text: &str) -> Result<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit_m = metres_in(&unit.trim().to_lowercase());
    let height_m = number.trim().parse::<f64>().ok().zip(unit_m).map(|(own, unit_m)| own * unit_m);
    let height_m = height_m.filter(|own| *own > 0.0 && *own <= HIGHEST_M);
    height_m.ok_or_else(|| error!(lines_bad_height, height = text))
}
