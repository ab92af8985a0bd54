//! The WGS 84 ellipsoid, and Earth-centred coordinates on it.
//!
//! A straight chord of 1 km is shorter than its arc by one part in a billion, so short segments
//! measured in space give ground lengths with no projection, zone or antimeridian.

use std::ops::{Add, Mul, Sub};

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, say};

use crate::Coord;

const SEMI_MAJOR_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);

/// Edges are cut to this length before they are measured as chords.
pub(crate) const LONGEST_EDGE_M: f64 = 1000.0;
/// A degree of latitude, to within 1%: for tolerances and search windows, never for results.
pub(crate) const ROUGH_M_PER_DEGREE: f64 = 111_200.0;

/// Metres from the centre of the Earth.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Xyz(pub [f64; 3]);

impl Xyz {
    pub fn on_ground(position: Coord) -> Self {
        Self::from_angles(position.x.to_radians().sin_cos(), position.y.to_radians().sin_cos())
    }

    #[inline(always)]
    fn from_angles((sin_lon, cos_lon): (f64, f64), (sin_lat, cos_lat): (f64, f64)) -> Self {
        let normal = SEMI_MAJOR_M / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
        let from_axis = normal * cos_lat;
        let north = normal * (1.0 - ECCENTRICITY_SQUARED) * sin_lat;
        Self([from_axis * cos_lon, from_axis * sin_lon, north])
    }

    /// The position where the line from the Earth's centre through this point meets the ground.
    pub fn position(self) -> Coord {
        let [x, y, z] = self.0;
        let latitude = z.atan2((1.0 - ECCENTRICITY_SQUARED) * (x * x + y * y).sqrt());
        Coord { x: y.atan2(x).to_degrees(), y: latitude.to_degrees() }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        (self - other).dot(self - other).sqrt()
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }

    /// How far along the segment from `start` to `end` this point's nearest point is, from 0 to 1.
    pub fn share_along(self, start: Self, end: Self) -> f64 {
        let axis = end - start;
        let length_squared = axis.dot(axis);
        if length_squared > 0.0 {
            ((self - start).dot(axis) / length_squared).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    pub fn distance_squared_to_segment(self, start: Self, end: Self) -> f64 {
        let gap = self - start.towards(end, self.share_along(start, end));
        gap.dot(gap)
    }
}

impl Add for Xyz {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] + other.0[i]))
    }
}

impl Sub for Xyz {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl Mul<f64> for Xyz {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|value| value * factor))
    }
}

/// Sines and cosines of angles near a base, as along a line. The angle-sum rule with a short series
/// is exact to rounding, and several times faster.
#[derive(Clone, Copy)]
struct NearbyAngles {
    base: f64,
    sin_cos: (f64, f64),
}

impl NearbyAngles {
    const START: Self = Self { base: 0.0, sin_cos: (0.0, 1.0) };

    #[inline(always)]
    fn is_far_from(self, degrees: f64) -> bool {
        (degrees.to_radians() - self.base).abs() > 2e-3
    }

    #[inline(always)]
    fn follow(&mut self, degrees: f64) {
        if self.is_far_from(degrees) {
            let base = degrees.to_radians();
            *self = Self { base, sin_cos: base.sin_cos() };
        }
    }

    #[inline(always)]
    fn sin_cos(self, degrees: f64) -> (f64, f64) {
        let step = degrees.to_radians() - self.base;
        let square = step * step;
        let sin_step = step * (1.0 - square * (1.0 / 6.0));
        let cos_step = 1.0 - square * (0.5 - square * (1.0 / 24.0));
        let (sin, cos) = self.sin_cos;
        (sin * cos_step + cos * sin_step, cos * cos_step - sin * sin_step)
    }
}

#[derive(Clone, Copy)]
struct NearbyPlaces {
    longitudes: NearbyAngles,
    latitudes: NearbyAngles,
}

impl NearbyPlaces {
    const START: Self = Self { longitudes: NearbyAngles::START, latitudes: NearbyAngles::START };

    #[inline(always)]
    fn is_far_from(self, position: Coord) -> bool {
        self.longitudes.is_far_from(position.x) | self.latitudes.is_far_from(position.y)
    }

    #[inline(always)]
    fn follow(&mut self, position: Coord) {
        self.longitudes.follow(position.x);
        self.latitudes.follow(position.y);
    }

    #[inline(always)]
    fn on_ground(self, position: Coord) -> Xyz {
        Xyz::from_angles(self.longitudes.sin_cos(position.x), self.latitudes.sin_cos(position.y))
    }
}

/// [`Xyz::on_ground`] for consecutive points of a line.
pub(crate) fn on_ground(line: impl IntoIterator<Item = Coord>) -> impl Iterator<Item = Xyz> {
    let mut angles = NearbyPlaces::START;
    line.into_iter().map(move |position| {
        angles.follow(position);
        angles.on_ground(position)
    })
}

/// The same numbers as [`on_ground`], several at a time.
pub(crate) fn all_on_ground(line: &[Coord]) -> Vec<Xyz> {
    pulp::Arch::new().dispatch(Placing { line })
}

struct Placing<'a> {
    line: &'a [Coord],
}

impl pulp::WithSimd for Placing<'_> {
    type Output = Vec<Xyz>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Vec<Xyz> {
        const BLOCK: usize = 32;
        let mut all = vec![Xyz::default(); self.line.len()];
        let mut angles = NearbyPlaces::START;
        for (positions, points) in self.line.chunks(BLOCK).zip(all.chunks_mut(BLOCK)) {
            angles.follow(positions[0]);
            let mut strayed = false;
            for (point, &position) in points.iter_mut().zip(positions) {
                strayed |= angles.is_far_from(position);
                *point = angles.on_ground(position);
            }
            if strayed {
                for (point, &position) in points.iter_mut().zip(positions) {
                    angles.follow(position);
                    *point = angles.on_ground(position);
                }
            }
        }
        all
    }
}

/// A path as short chords, taking the shortest way between distant points.
pub(crate) fn ground_path(line: &[Coord]) -> Vec<Xyz> {
    let points = all_on_ground(line);
    let is_long = |a: Xyz, b: Xyz| (b - a).dot(b - a) > LONGEST_EDGE_M.powi(2);
    if !points.array_windows().any(|&[a, b]| is_long(a, b)) {
        return points;
    }
    let mut path: Vec<Xyz> = Vec::with_capacity(points.len());
    for point in points {
        if let Some(&last) = path.last().filter(|last| is_long(**last, point)) {
            let parts = (last.distance(point) / LONGEST_EDGE_M) as usize + 1;
            let between = (1..parts).map(|i| last.towards(point, i as f64 / parts as f64));
            path.extend(between.map(|inside| Xyz::on_ground(inside.position())));
        }
        path.push(point);
    }
    path
}

/// [`ground_path`] as positions, whose longitudes never jump.
pub(crate) fn in_short_steps(line: &[Coord]) -> Vec<Coord> {
    let mut previous = 0.0;
    let continuous = |point: Coord| {
        previous = longitude_near(point.x, previous);
        Coord { x: previous, y: point.y }
    };
    ground_path(line).into_iter().map(Xyz::position).map(continuous).collect()
}

/// The area of a closed ring whose edges are straight in longitude and latitude.
pub(crate) fn enclosed_m2(ring: &[Coord]) -> f64 {
    let eccentricity = ECCENTRICITY_SQUARED.sqrt();
    // The area between the equator and a parallel, for each radian of longitude.
    let from_equator = |latitude: f64| {
        let sine = eccentricity * latitude.to_radians().sin();
        let scale = SEMI_MAJOR_M.powi(2) * (1.0 - ECCENTRICITY_SQUARED) / (2.0 * eccentricity);
        scale * (sine / (1.0 - sine * sine) + sine.atanh())
    };
    let base = ring.first().map_or(0.0, |first| from_equator(first.y));
    let under = |edge: &[Coord]| {
        // Simpson's rule over a degree or less is right to ten digits.
        let rise = edge[1].y - edge[0].y;
        let parts = rise.abs() as usize + 1;
        let at = |part: f64| from_equator(edge[0].y + rise * part / parts as f64) - base;
        let simpson = |part: f64| (at(part) + 4.0 * at(part + 0.5) + at(part + 1.0)) / 6.0;
        let mean = (0..parts).map(|part| simpson(part as f64)).sum::<f64>() / parts as f64;
        mean * (edge[1].x - edge[0].x).to_radians()
    };
    ring.windows(2).map(under).sum::<f64>().abs()
}

pub(crate) fn chords_m(path: &[Xyz]) -> f64 {
    path.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

/// The ground length of a line, in metres.
///
/// ```
/// use littoral_gis::{Coord, length_m};
///
/// let line = [Coord { x: -124.0, y: 49.0 }, Coord { x: -123.99, y: 49.0 }];
/// assert!((length_m(&line) - 731.7).abs() < 0.05);
/// ```
pub fn length_m(line: &[Coord]) -> f64 {
    chords_m(&ground_path(line))
}

/// The longitude equal to `longitude` that is within 180° of `near`.
pub(crate) fn longitude_near(longitude: f64, near: f64) -> f64 {
    let apart = near - longitude;
    if apart.abs() <= 180.0 { longitude } else { longitude + 360.0 * (apart / 360.0).round() }
}

/// A position for messages, to about ten metres.
pub(crate) fn described(position: Coord) -> Message {
    say!(position, x = fixed(position.x, 4), y = fixed(position.y, 4))
}

/// A flat map in metres east and north of a centre. It is stereographic, so shapes hold
/// everywhere, and lengths within 500 km of the centre are right to about 0.5%.
#[derive(Clone, Copy, Debug)]
pub struct LocalPlane {
    up: Xyz,
    east: Xyz,
    north: Xyz,
    diameter_m: f64,
}

impl LocalPlane {
    /// The plane that touches the Earth in the middle of these positions.
    pub fn around(positions: impl IntoIterator<Item = Coord>) -> Self {
        let centre = Xyz::on_ground(on_ground(positions).fold(Xyz::default(), Add::add).position());
        let radius_m = centre.dot(centre).sqrt();
        let up = centre * radius_m.recip();
        let (sin_lon, cos_lon) = up.0[1].atan2(up.0[0]).sin_cos();
        let north = Xyz([-up.0[2] * cos_lon, -up.0[2] * sin_lon, up.0[0].hypot(up.0[1])]);
        Self { up, east: Xyz([-sin_lon, cos_lon, 0.0]), north, diameter_m: 2.0 * radius_m }
    }

    /// Metres east and north.
    pub fn project(&self, position: Coord) -> [f64; 2] {
        self.flatten(Xyz::on_ground(position))
    }

    pub(crate) fn flatten(&self, point: Xyz) -> [f64; 2] {
        let scale = self.diameter_m / (point.dot(point).sqrt() + point.dot(self.up)).max(1e-3);
        [point.dot(self.east) * scale, point.dot(self.north) * scale]
    }

    pub(crate) fn unproject(&self, point: [f64; 2]) -> Coord {
        let [u, v] = point.map(|metres| metres / self.diameter_m);
        (self.east * (2.0 * u) + self.north * (2.0 * v) + self.up * (1.0 - u * u - v * v))
            .position()
    }
}

#[cfg(test)]
mod tests {
    use geo::{Distance, Geodesic};

    use super::*;

    #[test]
    fn lengths_agree_with_karneys_geodesics_everywhere() {
        for (a, b) in [
            ((179.7, -16.0), (-179.6, -16.5)),
            ((10.0, 89.9), (-170.0, 89.8)),
            ((-124.0, 49.0), (-128.0, 52.0)),
        ] {
            let expected = Geodesic.distance(geo::Point::from(a), geo::Point::from(b));
            // Chords of a kilometre fall short of their arcs by a billionth.
            assert!((length_m(&[a.into(), b.into()]) / expected - 1.0).abs() < 1e-7);
        }
    }

    #[test]
    fn the_fast_conversion_is_exact() {
        let line: Vec<_> =
            (0..5000).map(|i| Coord { x: i as f64 * 1e-3, y: 60.0 - i as f64 * 7e-4 }).collect();
        for (fast, position) in on_ground(line.iter().copied()).zip(&line) {
            // Rounding, at the Earth's radius, is a nanometre for each operation.
            assert!(fast.distance(Xyz::on_ground(*position)) < 1e-7);
        }
        assert!(on_ground(line.iter().copied()).eq(all_on_ground(&line)));
    }
}
