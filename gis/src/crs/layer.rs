//! Fitting a coordinate system to one layer: checking its numbers, and fixing its datum shift.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, error, note, warn};

use super::choice::{Choice, Frame};
use super::extent::Extent;
use super::system::{Crs, Way};
use crate::Coord;
use crate::earth::{ROUGH_M_PER_DEGREE, Xyz};

/// An error that no shoreline or track would show.
const HARMLESS_M: f64 = 2.0;

fn fits_degrees(x: f64, y: f64) -> bool {
    x <= 360.001 && y <= 90.001
}

impl Crs {
    /// This system with the one datum shift that suits a layer, whose numbers it first checks.
    pub(crate) fn for_layer<'a>(
        &self,
        layer: &str,
        paths: impl Iterator<Item = &'a [Coord]>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let Extent { largest, samples } = Extent::of(paths);
        let frame = match &self.way {
            Way::Own { frame, .. } => Some(frame),
            _ => None,
        };
        match frame {
            Some(frame) if !self.geographic && fits_degrees(largest.x, largest.y) => {
                self.check_small_numbers(frame, &samples, layer, notes)?;
            }
            _ => self.check_extent(largest)?,
        }
        let Some(frame) = frame else { return Ok(self.clone()) };
        let places: Vec<_> = samples.iter().filter_map(|p| frame.place(*p * self.unit)).collect();
        let Choice { shift, bound_m, moved_m } = frame.choose(&places);
        let datum = &frame.definition.datum.name;
        let bound = fixed(bound_m.ceil(), 0);
        if bound_m > HARMLESS_M && frame.definition.datum.published.is_empty() {
            warn!(notes, datum_unshifted, layer, datum, bound);
        } else if bound_m > HARMLESS_M {
            warn!(notes, datum_uncertain, layer, datum, bound);
        } else if moved_m > HARMLESS_M {
            note!(notes, datum_shifted, layer, datum, distance = fixed(moved_m, 0));
        }
        Ok(Self { way: Way::Own { frame: frame.clone(), shift: Some(shift) }, ..self.clone() })
    }

    /// Refuses coordinates that cannot be in this system, given the largest sizes of x and y.
    pub(crate) fn check_extent(&self, largest: Coord) -> Result<()> {
        let Coord { x, y } = largest;
        let name = &self.name;
        if !self.geographic && fits_degrees(x, y) {
            Err(error!(degrees_as_metres, name))
        } else if !self.geographic || fits_degrees(x * self.unit, y * self.unit) {
            Ok(())
        } else if fits_degrees(y, x) {
            Err(error!(axes_swapped, latitude = fixed(y, 3)))
        } else {
            Err(error!(metres_as_degrees, x = fixed(x, 0), y = fixed(y, 0), name))
        }
    }

    /// Numbers that could be degrees are believed in a system of kilometres, or one whose zero is
    /// a chosen place. But degrees would lie where the system is used, so nearness counts against.
    fn check_small_numbers(
        &self,
        frame: &Frame,
        samples: &[Coord],
        layer: &str,
        notes: &mut Notes,
    ) -> Result<()> {
        const NEAR_DEGREES: f64 = 10.0;
        const FAR_DEGREES: f64 = 60.0;
        let name = &self.name;
        let refusal = || error!(degrees_as_metres, name);
        let zero = frame.place(Coord::zero()).ok_or_else(refusal)?.position;
        let apart_m = |point: &Coord| Xyz::on_ground(*point).distance(Xyz::on_ground(zero));
        let apart_degrees = samples.iter().map(apart_m).fold(0.0, f64::max) / ROUGH_M_PER_DEGREE;
        let projection = frame.definition.projection.as_ref();
        let is_centred = projection.is_some_and(|own| own.false_origin_m == Coord::zero());
        // Grids for the whole world, or for a pole, start on the equator or at the pole.
        let is_local = is_centred && (0.01..89.99).contains(&zero.y.abs());
        let is_far = is_local && apart_degrees > FAR_DEGREES;
        let is_coarse = self.unit >= 100.0;
        if is_coarse && is_far {
            return Ok(());
        }
        if !(is_far || is_coarse && apart_degrees > NEAR_DEGREES) {
            return Err(refusal());
        }
        warn!(notes, small_numbers, layer, name);
        Ok(())
    }
}
