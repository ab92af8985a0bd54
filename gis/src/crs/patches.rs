//! Unprojecting a dense line without a full inverse projection for each vertex.
//!
//! A projection is smooth, so over a few kilometres a quadratic through seven exact points gives
//! the rest to a millimetre. Each patch is checked at an eighth point, and where it fails (at a
//! pole, say) every vertex is transformed exactly.

use littoral_messages::Result;

use super::system::Crs;
use crate::Coord;
use crate::earth::{ROUGH_M_PER_DEGREE, longitude_near};

const RADIUS_M: f64 = 1500.0;
const TOLERANCE_M: f64 = 0.001;
/// A patch pays for itself only if this many vertices fall within it.
const WORTHWHILE_VERTICES: usize = 16;

pub(super) struct Patches<'a> {
    crs: &'a Crs,
    radius: f64,
    centre: Coord,
    /// Of 1, u, v, u², v² and uv, where u and v are offsets from the centre in radii.
    coefficients: Option<[Coord; 6]>,
    previous: Coord,
}

impl<'a> Patches<'a> {
    pub fn new(crs: &'a Crs) -> Self {
        let nowhere = Coord { x: f64::INFINITY, y: f64::INFINITY };
        let radius = RADIUS_M / crs.unit;
        Self { crs, radius, centre: nowhere, coefficients: None, previous: nowhere }
    }

    /// Unprojects consecutive points in place.
    pub fn unproject(mut self, line: &mut [Coord]) -> Result<()> {
        let per_radius = self.radius.recip();
        let mut points = line.iter_mut();
        loop {
            // Copies, which stay in registers for as long as the points stay in the patch.
            let Self { centre, coefficients, mut previous, .. } = self;
            let offset_of = |point: Coord| (point - centre) * per_radius;
            let is_inside = |offset: Coord| offset.x.abs() <= 1.0 && offset.y.abs() <= 1.0;
            let point = loop {
                let Some(point) = points.next() else { return Ok(()) };
                match &coefficients {
                    Some(coefficients) if is_inside(offset_of(*point)) => {
                        previous = *point;
                        *point = quadratic(coefficients, offset_of(*point));
                    }
                    _ => break point,
                }
            };
            let step = *point - previous;
            self.previous = *point;
            let exact = self.crs.to_wgs84(*point)?;
            let is_dense =
                (step.x.abs() + step.y.abs()) * (WORTHWHILE_VERTICES as f64) < self.radius;
            if is_dense && !is_inside(offset_of(*point)) {
                self.centre = *point;
                self.coefficients = self.fit(exact);
            }
            *point = exact;
        }
    }

    fn fit(&self, centre: Coord) -> Option<[Coord; 6]> {
        let exact = |x, y| self.crs.to_wgs84(self.centre + Coord { x, y } * self.radius).ok();
        let relative =
            |x, y| exact(x, y).map(|p| Coord { x: longitude_near(p.x, centre.x), y: p.y } - centre);
        let east = relative(1.0, 0.0)?;
        let west = relative(-1.0, 0.0)?;
        let north = relative(0.0, 1.0)?;
        let south = relative(0.0, -1.0)?;
        let uu = (east + west) / 2.0;
        let vv = (north + south) / 2.0;
        let uv = (relative(1.0, 1.0)? + relative(-1.0, -1.0)?) / 2.0 - uu - vv;
        let coefficients = [centre, (east - west) / 2.0, (north - south) / 2.0, uu, vv, uv];
        let miss =
            quadratic(&coefficients, Coord { x: 1.0, y: -1.0 }) - centre - relative(1.0, -1.0)?;
        let miss_degrees = (miss.x * centre.y.to_radians().cos()).hypot(miss.y);
        (miss_degrees * ROUGH_M_PER_DEGREE < TOLERANCE_M).then_some(coefficients)
    }
}

fn quadratic(c: &[Coord; 6], Coord { x: u, y: v }: Coord) -> Coord {
    c[0] + (c[1] + c[3] * u + c[5] * v) * u + (c[2] + c[4] * v) * v
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::earth::Xyz;

    #[test]
    fn patches_match_the_exact_transform_even_over_a_pole_or_180_degrees() {
        for (code, x, y) in [("3005", 1.2e6, 4.5e5), ("3413", -2e4, 10.0), ("32660", 8.0e5, 1e6)] {
            let crs: Crs = code.parse().unwrap();
            let point = |i: f64| Coord { x: x + 12.0 * i, y: y + 1500.0 * (i / 90.0).sin() };
            let line: Vec<_> = (0..4000).map(f64::from).map(point).collect();
            let mut unprojected = line.clone();
            Patches::new(&crs).unproject(&mut unprojected).unwrap();
            for (i, (point, fast)) in line.into_iter().zip(unprojected).enumerate() {
                let exact = crs.to_wgs84(point).unwrap();
                // A patch is held to a millimetre at one corner, and may be worse at another.
                assert!(Xyz::on_ground(fast).distance(Xyz::on_ground(exact)) < 0.002, "{code} {i}");
            }
        }
    }
}
