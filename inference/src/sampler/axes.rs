//! A linear change of variables that undoes a posterior's scales, and perhaps its correlations.

use nalgebra::{DMatrix, DVector};

use crate::autodiff::{LANES, Lanes};

/// The rows of a factor that are worked on together.
const ROWS: usize = 4;

/// Entries are left out of a factor until the squares of the errors in standard variables add up to this.
const LEFT_OUT: f64 = 0.3;

/// One column's part of a band of rows.
#[derive(Clone, Copy)]
struct Block {
    column: usize,
    entries: [f64; ROWS],
}

/// `position = centre + factor × standard`, where the factor is diagonal or lower triangular.
#[derive(Clone)]
pub(super) struct Axes {
    centre: Vec<f64>,
    diagonal: Vec<f64>,
    /// What lies below the diagonal, for each band of rows.
    below: Vec<Vec<Block>>,
}

impl Axes {
    pub fn diagonal(centre: Vec<f64>, scales: Vec<f64>) -> Self {
        Self { centre, diagonal: scales, below: Vec::new() }
    }

    /// `None` unless the covariance is positive definite. Any factor gives a valid sampler, so it
    /// keeps only the blocks that matter: separate regions, and years with no data, then cost nothing.
    pub fn dense(centre: Vec<f64>, covariance: DMatrix<f64>) -> Option<Self> {
        let cholesky = covariance.cholesky()?;
        let precisions = cholesky.inverse().diagonal();
        let factor = cholesky.unpack();
        let size = centre.len();
        let entry =
            |row, column| if column < row && row < size { factor[(row, column)] } else { 0.0 };
        let mut blocks = Vec::new();
        for first in (0..size).step_by(ROWS) {
            for column in 0..size.min(first + ROWS) {
                let entries = std::array::from_fn(|row| entry(first + row, column));
                let squares = entries.iter().zip(&precisions.as_slice()[first..]);
                let weight: f64 = squares.map(|(entry, precision)| entry * entry * precision).sum();
                blocks.push((weight, first / ROWS, Block { column, entries }));
            }
        }
        blocks.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut below = vec![Vec::new(); size.div_ceil(ROWS)];
        let mut lost = 0.0;
        for (weight, band, block) in blocks {
            lost += weight;
            below[band].extend((lost > LEFT_OUT).then_some(block));
        }
        below.iter_mut().for_each(|band| band.sort_by_key(|block| block.column));
        let diagonal: Vec<_> = factor.diagonal().data.into();
        (lost + diagonal.iter().sum::<f64>()).is_finite().then_some(Self {
            centre,
            diagonal,
            below,
        })
    }

    pub fn scales(&self) -> &[f64] {
        &self.diagonal
    }

    /// Each band's first row, and its blocks.
    #[inline(always)]
    fn bands(&self) -> impl Iterator<Item = (usize, &Vec<Block>)> {
        self.below.iter().enumerate().map(|(band, blocks)| (band * ROWS, blocks))
    }

    pub fn factor(&self) -> DMatrix<f64> {
        let mut factor = DMatrix::from_diagonal(&DVector::from_column_slice(&self.diagonal));
        for (first, blocks) in self.bands() {
            for Block { column, entries } in blocks {
                for (row, entry) in (first..self.centre.len()).zip(entries) {
                    factor[(row, *column)] += entry;
                }
            }
        }
        factor
    }

    /// The standard variables of a position.
    pub fn standard(&self, position: &[f64]) -> Vec<f64> {
        let mut values: Vec<_> = position.iter().zip(&self.centre).map(|(x, c)| x - c).collect();
        for row in 0..values.len() {
            let blocks = self.below.get(row / ROWS).into_iter().flatten();
            let known: f64 = blocks.map(|own| own.entries[row % ROWS] * values[own.column]).sum();
            values[row] = (values[row] - known) / self.diagonal[row];
        }
        values
    }

    #[inline(always)]
    pub fn place(&self, standard: &[Lanes], position: &mut [Lanes]) {
        let own = standard.iter().zip(self.centre.iter().zip(&self.diagonal));
        for (position, (standard, (centre, scale))) in position.iter_mut().zip(own) {
            for lane in 0..LANES {
                position[lane] = centre + scale * standard[lane];
            }
        }
        for (first, blocks) in self.bands() {
            let mut sums = [[0.0; LANES]; ROWS];
            for &Block { column, entries } in blocks {
                let standard = standard[column];
                for row in 0..ROWS {
                    for lane in 0..LANES {
                        sums[row][lane] += entries[row] * standard[lane];
                    }
                }
            }
            for (position, sum) in position[first..].iter_mut().zip(sums) {
                for lane in 0..LANES {
                    position[lane] += sum[lane];
                }
            }
        }
    }

    /// A gradient in the position, as one in the standard variables.
    #[inline(always)]
    pub fn pull_back(&self, gradient: &[Lanes], standard: &mut [Lanes]) {
        for (standard, (slope, scale)) in
            standard.iter_mut().zip(gradient.iter().zip(&self.diagonal))
        {
            for lane in 0..LANES {
                standard[lane] = scale * slope[lane];
            }
        }
        for (first, blocks) in self.bands() {
            let mut slopes = [[0.0; LANES]; ROWS];
            for (slope, own) in slopes.iter_mut().zip(&gradient[first..]) {
                *slope = *own;
            }
            for &Block { column, entries } in blocks {
                let standard = &mut standard[column];
                let mut sum = *standard;
                for row in 0..ROWS {
                    for lane in 0..LANES {
                        sum[lane] += entries[row] * slopes[row][lane];
                    }
                }
                *standard = sum;
            }
        }
    }
}
