//! How far some draws are from a normal.
//!
//! For a normal with mean μ and precision P, the gradient at y is exactly -P (y - μ). What is left
//! over, squared in the normal's own units, is the Fisher divergence. Unlike the draws' own moments,
//! it has no sampling error where the normal is right.

use nalgebra::DMatrix;

use super::change::{Change, changes, make};
use crate::sampler::axes::Axes;
use crate::sampler::bend::{Bend, Driver};
use crate::sampler::vectors::{Table, add_scaled, column, column_mut, dot, less_mean, mean};

pub(super) struct Misfit<'a> {
    pub draws: &'a mut Table,
    pub gradients: &'a mut Table,
    pub covariance: DMatrix<f64>,
    pub precision: DMatrix<f64>,
    /// Each gradient less the normal's.
    pub in_gradient: Table,
    /// The same, times the covariance.
    pub in_position: Table,
    /// Each variable, as one that others might be bent by.
    pub drivers: Vec<Driver>,
}

fn driver(draws: &Table, index: usize) -> Driver {
    let own = draws.column(index);
    Driver { index, centre: own.mean(), per_sd: own.variance().sqrt().recip() }
}

impl<'a> Misfit<'a> {
    /// From the normal that has these axes. `None` if the draws have not moved, or are not finite.
    pub fn new(axes: &Axes, draws: &'a mut Table, gradients: &'a mut Table) -> Option<Self> {
        let factor = axes.factor();
        let inverse =
            factor.solve_lower_triangular(&DMatrix::identity(draws.ncols(), draws.ncols()))?;
        let covariance = &factor * factor.transpose();
        let precision = inverse.transpose() * inverse;
        let mut in_gradient = &*gradients + &*draws * &precision;
        for mut own in in_gradient.column_iter_mut() {
            own.add_scalar_mut(-own.mean());
        }
        let in_position = &in_gradient * &covariance;
        let drivers: Vec<_> = (0..draws.ncols()).map(|index| driver(draws, index)).collect();
        let is_usable = in_position.iter().all(|value| value.is_finite())
            && drivers.iter().all(|own| own.per_sd.is_finite());
        is_usable.then_some(Self {
            draws,
            gradients,
            covariance,
            precision,
            in_gradient,
            in_position,
            drivers,
        })
    }

    pub fn divergence(&self) -> f64 {
        self.in_gradient.dot(&self.in_position) / self.draws.nrows() as f64
    }

    /// Each draw's rise in the divergence: the part that is linear in a bend's changes, and the rest.
    fn rises(&self, bend: &Bend) -> (Vec<f64>, Vec<f64>) {
        let changes = changes(bend, self.draws, self.gradients);
        let mut linear = vec![0.0; self.draws.nrows()];
        let mut square = linear.clone();
        let add = |total: &mut [f64], scale: f64, a: &[f64], b: &[f64]| {
            total
                .iter_mut()
                .zip(a.iter().zip(b))
                .for_each(|(total, (a, b))| *total += scale * a * b);
        };
        for Change { index, value, slope } in &changes {
            add(&mut linear, 2.0, slope, column(&self.in_position, *index));
            for other in &changes {
                add(&mut square, self.covariance[(*index, other.index)], slope, &other.slope);
            }
            // The normal's mean follows the draws.
            if let Some(value) = value.as_deref().map(less_mean) {
                add(&mut linear, 2.0, &value, column(&self.in_gradient, *index));
                add(&mut square, self.precision[(*index, *index)], &value, &value);
                add(&mut square, 2.0, &value, slope);
            }
        }
        (linear, square)
    }

    /// The mean fall in the divergence that a bend gives, and its standard error.
    pub fn fall(&self, bend: &Bend) -> (f64, f64) {
        let (mut rises, square) = self.rises(bend);
        add_scaled(&mut rises, 1.0, &square);
        let count = rises.len() as f64;
        let rise = mean(&rises);
        (-rise, ((dot(&rises, &rises) / count - rise * rise) / count).sqrt())
    }

    /// The best size for a bend, were its changes in proportion to those of a `small` one.
    pub fn best_size(&self, sized: impl Fn(f64) -> Bend, small: f64) -> f64 {
        let (linear, square) = self.rises(&sized(small));
        -small * mean(&linear) / (2.0 * mean(&square))
    }

    /// Straightens the draws by a bend.
    pub fn take(&mut self, bend: &Bend) {
        let changes = changes(bend, self.draws, self.gradients);
        make(&changes, self.draws, self.gradients);
        let spread = |table: &mut Table, by: &[f64], change: &[f64]| {
            for (index, &share) in by.iter().enumerate().filter(|(_, share)| **share != 0.0) {
                add_scaled(column_mut(table, index), share, change);
            }
        };
        for &Change { index, ref value, ref slope } in &changes {
            add_scaled(column_mut(&mut self.in_gradient, index), 1.0, slope);
            spread(&mut self.in_position, column(&self.covariance, index), slope);
            if let Some(value) = value.as_deref().map(less_mean) {
                add_scaled(column_mut(&mut self.in_position, index), 1.0, &value);
                spread(&mut self.in_gradient, column(&self.precision, index), &value);
                self.drivers[index] = driver(self.draws, index);
            }
        }
    }
}
