//! Standard errors and draws, by the delta method through both the parameters and the effects.

use littoral_messages::{Error, Progress, Result};
use nalgebra::{DMatrix, DVector};
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::cholesky::Cholesky;
use super::marginal::pick;
use super::{LaplaceFit, Marginal};
use crate::Model;
use crate::context::{Origin, run, run_at};
use crate::random_stream;

/// Central differences of the exact gradient, and of the mode, in each parameter.
pub(super) struct Curvature {
    hessian: DMatrix<f64>,
    /// A column for each parameter: how every unknown moves with it.
    unknowns: DMatrix<f64>,
    /// The same for each parameter on its own scale, and then each reported quantity.
    quantities: DMatrix<f64>,
}

/// The normal approximation to every unknown.
#[derive(Clone)]
pub(super) struct Spread {
    position: Vec<f64>,
    effects: Vec<usize>,
    factor: Cholesky,
    /// What independent standard normals do to the unknowns, and to the quantities, through the parameters.
    unknowns: DMatrix<f64>,
    quantities: DMatrix<f64>,
}

impl Curvature {
    /// `None` if the effects have no mode close by.
    pub fn measure(
        model: &impl Model,
        marginal: &mut Marginal,
        progress: &dyn Progress,
    ) -> Option<Self> {
        const STEP: f64 = 1e-4;
        let (centre, parameters) = (marginal.position.clone(), marginal.parameters());
        progress.begin("Standard errors", parameters.len());
        let mut columns: [Vec<DVector<f64>>; 3] = Default::default();
        for index in 0..parameters.len() {
            let [above, below] = [STEP, -STEP].map(|step| {
                let mut moved = parameters.clone();
                moved[index] += step;
                let gradient = marginal.at(&moved).ok();
                let position = std::mem::replace(&mut marginal.position, centre.clone());
                let trace = run_at(model, &position);
                Some(
                    [
                        gradient?.1,
                        position,
                        [pick(&trace.unknowns, &marginal.parameters), trace.reported].concat(),
                    ]
                    .map(DVector::from_vec),
                )
            });
            columns
                .iter_mut()
                .zip(above?)
                .zip(below?)
                .for_each(|((columns, above), below)| columns.push((above - below) / (2.0 * STEP)));
            progress.step();
        }
        let [hessian, unknowns, quantities] =
            columns.map(|columns| DMatrix::from_columns(&columns));
        hessian.iter().all(|x| x.is_finite()).then(|| Self {
            hessian: (&hessian + hessian.transpose()) / 2.0,
            unknowns,
            quantities,
        })
    }

    /// The parameters that make up any direction in which the likelihood is flat or hollow: one
    /// with a standard error over 30, or over 30 times a parameter that is itself over 30.
    pub fn flat_parameters(&self, parameters: &[f64]) -> Vec<usize> {
        const WIDEST: f64 = 30.0;
        let sizes = DMatrix::from_diagonal(&DVector::from_iterator(
            parameters.len(),
            parameters.iter().map(|&x| if x.abs() > WIDEST { x.abs() } else { 1.0 }),
        ));
        let eigen = (&sizes * &self.hessian * &sizes).symmetric_eigen();
        let flat: Vec<_> = eigen
            .eigenvectors
            .column_iter()
            .zip(&eigen.eigenvalues)
            .filter(|(_, curvature)| **curvature < WIDEST.powi(-2))
            .collect();
        let share =
            |index: usize| flat.iter().map(|(direction, _)| direction[index].powi(2)).sum::<f64>();
        let largest = (0..parameters.len()).map(share).fold(0.0, f64::max);
        (0..parameters.len()).filter(|&index| share(index) > 0.1 * largest).collect()
    }

    /// `None` if the Hessian is not positive definite.
    pub fn spread(self, marginal: &Marginal) -> Option<Spread> {
        let root = self.hessian.cholesky()?.l().transpose().try_inverse()?;
        let (position, effects, factor) =
            (marginal.position.clone(), marginal.effects.clone(), marginal.factor.clone());
        Some(Spread {
            position,
            effects,
            factor,
            unknowns: self.unknowns * &root,
            quantities: self.quantities * root,
        })
    }
}

impl Marginal {
    /// A few Newton steps, while they help. It ends with the factor at the point reached.
    pub(super) fn polish(&mut self, curvature: Option<&Curvature>) -> Result<(f64, Vec<f64>)> {
        let (mut parameters, factor) = (
            DVector::from_vec(self.parameters()),
            curvature.and_then(|curvature| curvature.hessian.clone().cholesky()),
        );
        let mut gradient = DVector::from_vec(self.at(parameters.as_slice())?.1);
        for factor in std::iter::repeat_n(&factor, 3).flatten() {
            let (step, position) = (factor.solve(&gradient), self.position.clone());
            // A longer step would leave the place where the curvature was measured.
            match (step.amax() < 0.02).then(|| self.at((&parameters - &step).as_slice())) {
                Some(Ok((_, slopes)))
                    if slopes.iter().all(|slope| slope.abs() < gradient.amax()) =>
                {
                    (parameters, gradient) = (parameters - step, slopes.into())
                }
                _ => self.position = position,
            }
        }
        self.at(parameters.as_slice())
    }
}

impl Spread {
    /// Of each parameter, and then of each reported quantity.
    pub fn standard_errors(&self, marginal: &mut Marginal) -> Vec<f64> {
        let (size, reported) = (self.position.len(), marginal.layout.reported.len());
        let mut through_effects = |index: usize| {
            let (mut given, mut slopes) =
                ([self.position.clone(), vec![0.0; reported]].concat(), vec![0.0; size]);
            given[size + index] = 1.0;
            marginal.reported_gradient.run(&given, &mut slopes);
            let slopes = pick(&slopes, &self.effects);
            slopes.iter().zip(self.factor.solve(&slopes)).map(|(a, b)| a * b).sum::<f64>()
        };
        let rows = self.quantities.row_iter().enumerate();
        rows.map(|(index, row)| {
            (row.norm_squared() + index.checked_sub(row.len()).map_or(0.0, &mut through_effects))
                .sqrt()
        })
        .collect()
    }
}

impl Spread {
    /// How far every unknown is from its estimate, in one draw.
    fn departure(&self, random: &mut impl Rng) -> DVector<f64> {
        let mut normals =
            |count: usize| (0..count).map(|_| random.sample(StandardNormal)).collect::<Vec<f64>>();
        let mut departure = &self.unknowns * DVector::from_vec(normals(self.unknowns.ncols()));
        let given_parameters = self.factor.correlate(normals(self.factor.size()));
        for (&place, shift) in self.effects.iter().zip(given_parameters) {
            departure[place] += shift;
        }
        departure
    }
}

impl LaplaceFit {
    /// A summary of the model's state at the estimates, and `pairs` mirrored pairs of draws of it.
    ///
    /// Its `numbers` are jointly normal, about their estimates and with the covariance that the
    /// standard errors have, so each should be on a scale where that is plausible. Any that is not
    /// finite, such as the log of zero, stays as it is.
    ///
    /// Running the model on whole draws of the unknowns would not do. The data hold them to a
    /// curved ridge, which a normal draw leaves, and a long recursion adds those errors up to a bias.
    pub fn draws<M: Model, T: Clone + Send + Sync>(
        &self,
        model: &M,
        summarise: impl Fn(&M::State<f64>) -> T + Sync,
        numbers: fn(&mut T) -> Vec<&mut f64>,
        pairs: usize,
        seed: u64,
    ) -> Result<(T, Vec<T>)> {
        /// A step of this share of a draw is short enough to give the slope along it.
        const NUDGE: f64 = 1e-6;
        let spread = self.spread.as_ref().ok_or_else(|| {
            Error::new(
                "the fit has no standard errors to draw from",
                "fix or remove what the data cannot identify",
            )
        })?;
        let summary_at = |position: &DVector<f64>| {
            let mut values = position.iter().copied();
            let origin = Origin::Free(&mut || values.next().unwrap_or(f64::NAN));
            summarise(&run(model, origin, false).1)
        };
        let optimum = DVector::from_column_slice(&spread.position);
        let estimate = summary_at(&optimum);
        let pair = |index: usize| {
            let departure = spread.departure(&mut random_stream(seed, "normal draws", index));
            let mut nudged = summary_at(&(&optimum + departure * NUDGE));
            [1.0, -1.0].map(|side| {
                let mut draw = estimate.clone();
                for (number, nudged) in numbers(&mut draw).into_iter().zip(numbers(&mut nudged)) {
                    if number.is_finite() {
                        *number += side * (*nudged - *number) / NUDGE;
                    }
                }
                draw
            })
        };
        let draws = (0..pairs).into_par_iter().flat_map_iter(pair).collect();
        Ok((estimate, draws))
    }
}
