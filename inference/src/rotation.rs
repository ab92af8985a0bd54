//! A linear change of variables that undoes a posterior's correlations.
//!
//! A few hundred warm-up draws say little about the covariance of a few hundred unknowns. The
//! curvature of the density, averaged over a handful of those draws, says much more.

use nalgebra::{DMatrix, DVector};

use super::Density;

/// The draws whose curvatures are averaged.
const POINTS: usize = 16;
const LANES: usize = 16;

/// `position = origin + axes × rotated`.
pub(super) struct Rotation {
    origin: Vec<f64>,
    /// One axis after another, each padded to whole vectors. Any matrix gives a valid sampler, and
    /// single precision halves the memory that each step reads.
    axes: Vec<[f32; LANES]>,
}

impl Rotation {
    /// Centred on the last of some draws. `None` if they give no usable curvature.
    pub fn new(density: &mut Density, draws: &[Vec<f64>]) -> Option<Self> {
        const STEP: f64 = 1e-6;
        let origin = draws.last()?.clone();
        let size = density.dimension();
        let points: Vec<_> = draws.iter().step_by(draws.len().div_ceil(POINTS)).collect();
        let mut curvature = DMatrix::zeros(size, size);
        for &point in &points {
            let here = DVector::from_column_slice(density.at(point).1);
            let mut moved = point.clone();
            for (index, mut column) in curvature.column_iter_mut().enumerate() {
                moved[index] += STEP;
                column += (&here - DVector::from_column_slice(density.at(&moved).1))
                    / (STEP * points.len() as f64);
                moved[index] = point[index];
            }
        }
        let scale = |own: f64| own.abs().max(0.1).sqrt().recip();
        let scales = DMatrix::from_diagonal(&curvature.diagonal().map(scale));
        let scaled = &scales * (&curvature + curvature.transpose()) * &scales / 2.0;
        let is_finite = scaled.iter().all(|x| x.is_finite());
        let eigen = is_finite.then(|| scaled.try_symmetric_eigen(1e-10, 100 * size))??;
        let unscaled =
            DMatrix::from_fn(size, draws.len(), |row, draw| draws[draw][row] / scales[(row, row)]);
        let variances = (eigen.eigenvectors.transpose() * unscaled).column_variance();

        let directions = scales * eigen.eigenvectors;
        let mut axes = Vec::new();
        for ((direction, curvature), variance) in
            directions.column_iter().zip(&eigen.eigenvalues).zip(&variances)
        {
            // Where the density is flat or hollow, the spread of the draws is the better guide.
            let length = curvature.abs().max(0.25 / variance).sqrt().recip();
            let padded = |block: usize| {
                std::array::from_fn(|lane| {
                    direction.get(block * LANES + lane).map_or(0.0, |x| (x * length) as f32)
                })
            };
            axes.extend((0..size.div_ceil(LANES)).map(padded));
        }
        variances.iter().all(|variance| *variance > 0.0).then_some(Self { origin, axes })
    }

    pub fn position(&self, rotated: &[f64]) -> Vec<f64> {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                let mut sums = vec![[0.0; LANES]; self.origin.len().div_ceil(LANES)];
                for (axis, weight) in self.axes.chunks_exact(sums.len()).zip(rotated) {
                    for (sum, block) in sums.iter_mut().zip(axis) {
                        *sum =
                            std::array::from_fn(|lane| sum[lane] + f64::from(block[lane]) * weight);
                    }
                }
                let pairs = self.origin.iter().zip(sums.as_flattened());
                pairs.map(|(origin, sum)| origin + sum).collect()
            },
        )
    }

    /// The gradient in the rotated variables.
    pub fn pull_back(&self, gradient: &[f64], rotated: &mut [f64]) {
        let mut blocks = vec![[0.0; LANES]; gradient.len().div_ceil(LANES)];
        blocks.as_flattened_mut()[..gradient.len()].copy_from_slice(gradient);
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (axis, slope) in self.axes.chunks_exact(blocks.len()).zip(rotated) {
                    let mut sums = [0.0; LANES];
                    for (own, block) in axis.iter().zip(&blocks) {
                        sums = std::array::from_fn(|lane| {
                            sums[lane] + f64::from(own[lane]) * block[lane]
                        });
                    }
                    *slope = sums.iter().sum();
                }
            },
        );
    }
}
