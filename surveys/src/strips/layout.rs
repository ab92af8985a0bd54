//! How lines of photographs lie on the ground.

use littoral_gis::{Coord, LocalPlane};

/// Kilometres along some parallel lines, and across them.
pub(super) struct Axes {
    plane: LocalPlane,
    /// Of the lines' angle from east.
    sine: f64,
    cosine: f64,
}

impl Axes {
    /// Along the direction in which the points of each line spread most.
    pub fn of(lines: &[&[Coord]]) -> Self {
        let plane = LocalPlane::around(lines.iter().flat_map(|line| line.iter().copied()));
        let mut stretch = 0.0;
        let mut shear = 0.0;
        for line in lines {
            let points: Vec<_> = line.iter().map(|at| plane.project(*at)).collect();
            let middle = [0, 1].map(|axis| mean(points.iter().map(|point| point[axis])));
            for point in points {
                let [east, north] = [0, 1].map(|axis| point[axis] - middle[axis]);
                stretch += east * east - north * north;
                shear += 2.0 * east * north;
            }
        }
        let (sine, cosine) = (f64::atan2(shear, stretch) / 2.0).sin_cos();
        Self { plane, sine, cosine }
    }

    pub fn along_km(&self, position: Coord) -> f64 {
        let [east, north] = self.plane.project(position);
        (east * self.cosine + north * self.sine) / 1000.0
    }

    pub fn across_km(&self, position: Coord) -> f64 {
        let [east, north] = self.plane.project(position);
        (north * self.cosine - east * self.sine) / 1000.0
    }
}

pub(super) fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// The lower of the middle two, where there are two.
pub(super) fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.get(sorted.len().checked_sub(1)? / 2).copied()
}
