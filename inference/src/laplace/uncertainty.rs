//! Standard errors and draws, by the delta method through both the parameters and the effects
//! (Kass and Steffey 1989).

use littoral_messages::{Progress, Result, say};
use nalgebra::{DMatrix, DVector};
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use super::Marginal;
use super::cholesky::Cholesky;
use super::marginal::pick;
use crate::Model;
use crate::context::run_at;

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
    pub position: Vec<f64>,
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
        let centre = marginal.position.clone();
        let parameters = marginal.parameters();
        progress.begin(&say!(standard_errors).to_string(), parameters.len());
        let mut columns: [Vec<DVector<f64>>; 3] = Default::default();
        for index in 0..parameters.len() {
            let [above, below] = [STEP, -STEP].map(|step| {
                let mut moved = parameters.clone();
                moved[index] += step;
                let found = marginal.at(&moved).ok();
                let position = std::mem::replace(&mut marginal.position, centre.clone());
                let trace = run_at(model, &position);
                let own = pick(&trace.unknowns, &marginal.parameters);
                let (_, gradient) = found?;
                Some([gradient, position, [own, trace.reported].concat()].map(DVector::from_vec))
            });
            for ((columns, above), below) in columns.iter_mut().zip(above?).zip(below?) {
                columns.push((above - below) / (2.0 * STEP));
            }
            progress.step();
        }
        let [hessian, unknowns, quantities] =
            columns.map(|columns| DMatrix::from_columns(&columns));
        let is_finite = hessian.iter().all(|x| x.is_finite());
        let hessian = (&hessian + hessian.transpose()) / 2.0;
        is_finite.then_some(Self { hessian, unknowns, quantities })
    }

    /// The parameters that make up any direction in which the likelihood is flat or hollow: one
    /// with a standard error over 30, or over 30 times a parameter that is itself over 30.
    pub fn flat_parameters(&self, parameters: &[f64]) -> Vec<usize> {
        const WIDEST: f64 = 30.0;
        let size = |x: f64| if x.abs() > WIDEST { x.abs() } else { 1.0 };
        let sizes = DMatrix::from_diagonal(&DVector::from_column_slice(parameters).map(size));
        let eigen = (&sizes * &self.hessian * &sizes).symmetric_eigen();
        let axes = eigen.eigenvectors.column_iter().zip(&eigen.eigenvalues);
        let flat: Vec<_> = axes.filter(|(_, curvature)| **curvature < WIDEST.powi(-2)).collect();
        let share =
            |index: usize| flat.iter().map(|(direction, _)| direction[index].powi(2)).sum::<f64>();
        let largest = (0..parameters.len()).map(share).fold(0.0, f64::max);
        (0..parameters.len()).filter(|&index| share(index) > 0.1 * largest).collect()
    }

    /// `None` if the Hessian is not positive definite.
    pub fn spread(self, marginal: &Marginal) -> Option<Spread> {
        let root = self.hessian.cholesky()?.l().transpose().try_inverse()?;
        Some(Spread {
            position: marginal.position.clone(),
            effects: marginal.effects.clone(),
            factor: marginal.factor.clone(),
            unknowns: self.unknowns * &root,
            quantities: self.quantities * root,
        })
    }
}

impl Marginal {
    /// A few Newton steps, while they help. It ends with the factor at the point reached.
    pub(super) fn polish(&mut self, curvature: Option<&Curvature>) -> Result<(f64, Vec<f64>)> {
        let mut parameters = DVector::from_vec(self.parameters());
        let factor = curvature.and_then(|curvature| curvature.hessian.clone().cholesky());
        let mut gradient = DVector::from_vec(self.at(parameters.as_slice())?.1);
        for factor in std::iter::repeat_n(&factor, 3).flatten() {
            let step = factor.solve(&gradient);
            let position = self.position.clone();
            // A longer step would leave the place where the curvature was measured.
            match (step.amax() < 0.02).then(|| self.at((&parameters - &step).as_slice())) {
                Some(Ok((_, slopes)))
                    if slopes.iter().all(|slope| slope.abs() < gradient.amax()) =>
                {
                    parameters -= step;
                    gradient = slopes.into();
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
        let size = self.position.len();
        let reported = marginal.layout.reported.len();
        let mut through_effects = |index: usize| {
            let mut given = [self.position.clone(), vec![0.0; reported]].concat();
            let mut slopes = vec![0.0; self.effects.len()];
            given[size + index] = 1.0;
            marginal.reported_gradient.run(&given, &mut slopes);
            self.factor.whiten(&slopes).iter().map(|x| x * x).sum::<f64>()
        };
        let rows = self.quantities.row_iter().enumerate();
        rows.map(|(index, row)| {
            (row.norm_squared() + index.checked_sub(row.len()).map_or(0.0, &mut through_effects))
                .sqrt()
        })
        .collect()
    }

    /// How far every unknown is from its estimate, in one draw.
    pub fn departure(&self, random: &mut impl Rng) -> DVector<f64> {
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
