//! The outer search: `argmin`'s trust region, on a quasi-Newton model of the likelihood.
//!
//! A trust region keeps steps short. Long ones reach places where the Hessian of the effects is
//! nearly singular, and where the approximation falls without limit.

use std::cell::RefCell;

use argmin::core::{CostFunction, Error, Executor, Gradient, Hessian};
use argmin::solver::trustregion::{Steihaug, TrustRegion};
use littoral_messages::Progress;
use nalgebra::{DMatrix, DVector};

use super::Marginal;

const MOST_ITERATIONS: u64 = 500;
/// Newton steps on the real Hessian finish from here.
const NEAR_ENOUGH: f64 = 2e-4;
const FIRST_CURVATURE: f64 = 20.0;

#[derive(Clone)]
struct Point {
    parameters: Vec<f64>,
    nll: f64,
    gradient: Vec<f64>,
}

struct Search<'a> {
    marginal: &'a mut Marginal,
    progress: &'a dyn Progress,
    last: Point,
    best: Point,
    /// The effects at the best point, which every trial starts from.
    best_position: Vec<f64>,
    curvature: DMatrix<f64>,
}

impl Search<'_> {
    fn at(&mut self, parameters: &[f64]) -> Result<Point, Error> {
        if self.best.gradient.iter().all(|slope| slope.abs() < NEAR_ENOUGH) {
            return Err(Error::msg("done"));
        }
        let tried = [&self.best, &self.last];
        if let Some(known) = tried.into_iter().find(|point| point.parameters == parameters) {
            return Ok(known.clone());
        }
        self.progress.step();
        self.marginal.position.clone_from(&self.best_position);
        let (nll, gradient) =
            self.marginal.at(parameters).unwrap_or((f64::INFINITY, self.best.gradient.clone()));
        self.last = Point { parameters: parameters.to_vec(), nll, gradient };
        let change = |of: fn(&Point) -> &[f64]| {
            DVector::from_column_slice(of(&self.last)) - DVector::from_column_slice(of(&self.best))
        };
        let step = change(|point| &point.parameters);
        let rise = change(|point| &point.gradient);
        if step.norm() < 1e-10 {
            return Err(Error::msg("stuck"));
        }
        if nll < self.best.nll + 1.0 {
            // Powell's (1978) damping keeps the BFGS update positive definite.
            let expected = &self.curvature * &step;
            let seen = step.dot(&rise);
            let modelled = step.dot(&expected);
            let trust =
                if seen >= 0.2 * modelled { 1.0 } else { 0.8 * modelled / (modelled - seen) };
            let rise = rise * trust + &expected * (1.0 - trust);
            self.curvature += &rise * rise.transpose() / step.dot(&rise)
                - &expected * expected.transpose() / modelled;
        }
        if nll < self.best.nll {
            self.best = self.last.clone();
            self.best_position = self.marginal.position.clone();
        }
        Ok(self.last.clone())
    }
}

struct Problem<'a, 'b>(&'a RefCell<Search<'b>>);

impl CostFunction for Problem<'_, '_> {
    type Param = Vec<f64>;
    type Output = f64;

    fn cost(&self, parameters: &Vec<f64>) -> Result<f64, Error> {
        Ok(self.0.borrow_mut().at(parameters)?.nll)
    }
}

impl Gradient for Problem<'_, '_> {
    type Param = Vec<f64>;
    type Gradient = Vec<f64>;

    fn gradient(&self, parameters: &Vec<f64>) -> Result<Vec<f64>, Error> {
        Ok(self.0.borrow_mut().at(parameters)?.gradient)
    }
}

impl Hessian for Problem<'_, '_> {
    type Param = Vec<f64>;
    type Hessian = Vec<Vec<f64>>;

    fn hessian(&self, _: &Vec<f64>) -> Result<Vec<Vec<f64>>, Error> {
        Ok(self.0.borrow().curvature.row_iter().map(|row| row.iter().copied().collect()).collect())
    }
}

impl Marginal {
    /// Moves to the lowest point that can be found from where it stands, and gives its value.
    pub(super) fn minimise(&mut self, progress: &dyn Progress) -> littoral_messages::Result<f64> {
        let parameters = self.parameters();
        let size = self.parameters.len();
        let (nll, gradient) = self.at(&parameters)?;
        let best = Point { parameters: parameters.clone(), nll, gradient };
        let last = best.clone();
        let best_position = self.position.clone();
        let curvature = DMatrix::identity(size, size) * FIRST_CURVATURE;
        let search =
            RefCell::new(Search { marginal: self, progress, last, best, best_position, curvature });
        let solver = TrustRegion::new(Steihaug::new().with_max_iters(4 * size as u64))
            .with_radius(0.5)
            .and_then(|solver| solver.with_max_radius(2.0)?.with_eta(0.0));
        // However the search ends, its best point stands, and the verdict says how good that is.
        let _ = solver.and_then(|solver| {
            Executor::new(Problem(&search), solver)
                .configure(|state| state.param(parameters).max_iters(MOST_ITERATIONS))
                .run()
        });
        let Search { best, best_position, .. } = search.into_inner();
        self.position = best_position;
        Ok(best.nll)
    }
}
