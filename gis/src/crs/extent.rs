//! Where a layer lies, from one pass over its vertices.

use crate::Coord;
use crate::zones::bounds;

const MOST_SAMPLES: usize = 64;

pub(super) struct Extent {
    /// The largest sizes of x and y.
    pub largest: Coord,
    /// The outermost vertices, and some evenly spread through the rest.
    pub samples: Vec<Coord>,
}

impl Extent {
    pub fn of<'a>(paths: impl Iterator<Item = &'a [Coord]>) -> Self {
        let mut least_x = Coord { x: f64::INFINITY, y: f64::INFINITY };
        let mut least_y = least_x;
        let mut most_x = -least_x;
        let mut most_y = most_x;
        let mut samples = Vec::new();
        let mut stride_mask = 0;
        let mut index = 0;
        for part in paths.flat_map(|path| path.chunks(128)) {
            // Most parts hold no sample, no outermost vertex and no zero, and are only counted.
            let (low, high) = bounds(part);
            if index & stride_mask != 0
                && (index & stride_mask) + part.len() <= stride_mask
                && (low.x >= least_x.x && high.x <= most_x.x)
                && (low.y >= least_y.y && high.y <= most_y.y)
                && (low.x > 0.0 || high.x < 0.0 || low.y > 0.0 || high.y < 0.0)
            {
                index += part.len();
                continue;
            }
            // Zeros are a lost fix, and no place.
            for &point in part.iter().filter(|point| **point != Coord::zero()) {
                if point.x < least_x.x {
                    least_x = point;
                }
                if point.x > most_x.x {
                    most_x = point;
                }
                if point.y < least_y.y {
                    least_y = point;
                }
                if point.y > most_y.y {
                    most_y = point;
                }
                if index & stride_mask == 0 {
                    samples.push(point);
                    if samples.len() == MOST_SAMPLES {
                        samples = samples.iter().copied().step_by(2).collect();
                        stride_mask = 2 * stride_mask + 1;
                    }
                }
                index += 1;
            }
        }
        if samples.is_empty() {
            return Self { largest: Coord::zero(), samples: vec![Coord::zero()] };
        }
        for outermost in [least_x, most_x, least_y, most_y] {
            if !samples.contains(&outermost) {
                samples.push(outermost);
            }
        }
        Self {
            largest: Coord { x: most_x.x.max(-least_x.x), y: most_y.y.max(-least_y.y) },
            samples,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dice::Dice;

    #[test]
    fn how_vertices_are_grouped_changes_nothing() {
        let mut dice = Dice::new(1);
        let mut points: Vec<_> =
            (0..60_000).map(|_| Coord { x: 9.0 + dice.within(8.0), y: dice.within(1.0) }).collect();
        (0..30).for_each(|_| points[dice.below(60_000)] = Coord::zero());
        let whole = Extent::of(points.chunks(points.len()));
        let singly = Extent::of(points.chunks(1));
        assert_eq!((whole.largest, whole.samples), (singly.largest, singly.samples));
    }
}
