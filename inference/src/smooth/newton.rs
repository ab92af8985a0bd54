//! Damped Newton steps, inside an augmented Lagrangian (Nocedal and Wright 2006, ch. 17).

use nalgebra::{DMatrix, DVector};

use super::Slopes;

const MOST_STEPS: usize = 200;
const MOST_ROUNDS: usize = 40;
/// A long step can land where a likelihood is flat, and never come back.
const LONGEST_STEP: f64 = 2.0;
/// Of the gain that a step still promises.
const NEAR_ENOUGH: f64 = 1e-11;
/// A gain that no later number shows, where a parameter runs off without limit.
const NEGLIGIBLE: f64 = 1e-5;
/// How far a constraint may be broken.
const SLACK: f64 = 1e-8;

/// Something to minimise. Its unknowns should be scaled so that a change of 1 matters.
pub trait Objective {
    /// Its value and derivatives. Where it has none, any of them is not finite.
    fn at(&mut self, point: &[f64]) -> Slopes;

    /// Functions that must not be negative: the same ones at every point.
    fn constraints(&mut self, _point: &[f64]) -> Vec<Slopes> {
        Vec::new()
    }
}

/// Where a search ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Minimum {
    /// The unknowns.
    pub point: Vec<f64>,
    /// The objective there.
    pub slopes: Slopes,
    /// Whether it is a minimum that keeps every constraint.
    pub converged: bool,
    /// The constraints that hold it back.
    pub binding: Vec<usize>,
}

struct Penalised<'a> {
    objective: &'a mut dyn Objective,
    multipliers: Vec<f64>,
    stiffness: f64,
}

impl Penalised<'_> {
    fn at(&mut self, point: &[f64]) -> Option<Slopes> {
        let mut total = self.objective.at(point).finite()?;
        for (constraint, multiplier) in
            self.objective.constraints(point).iter().zip(&self.multipliers)
        {
            let force = multiplier - self.stiffness * constraint.value;
            if force > 0.0 || force.is_nan() {
                let energy = force * force / (2.0 * self.stiffness);
                total.add_function(constraint, [energy, -force, self.stiffness]);
            }
        }
        total.finite()
    }

    /// Moves the point downhill, and says whether it came to rest.
    fn descend(&mut self, point: &mut Vec<f64>) -> Option<bool> {
        let mut here = self.at(point)?;
        let mut promised = f64::INFINITY;
        for _ in 0..MOST_STEPS {
            let step = newton_step(&here)?;
            promised = -step.dot(&DVector::from_column_slice(&here.gradient));
            if promised < NEAR_ENOUGH * here.value.abs().clamp(1.0, 100.0) {
                return Some(true);
            }
            let longest = (LONGEST_STEP / step.amax()).min(1.0);
            let found = (0..40).map(|halvings| longest * 0.5f64.powi(halvings)).find_map(|share| {
                let moved: Vec<_> = point.iter().zip(&step).map(|(x, by)| x + share * by).collect();
                let there = self.at(&moved)?;
                (there.value < here.value - 1e-4 * share * promised).then_some((moved, there))
            });
            let Some((moved, there)) = found else { break };
            *point = moved;
            here = there;
        }
        Some(promised < NEGLIGIBLE)
    }
}

/// Where the curvature is negative or nil, the step still goes downhill.
fn newton_step(slopes: &Slopes) -> Option<DVector<f64>> {
    let size = slopes.gradient.len();
    let downhill = -DVector::from_column_slice(&slopes.gradient);
    let hessian = DMatrix::from_row_slice(size, size, &slopes.hessian);
    let scale = hessian.amax().max(1e-8);
    let damped = |ridge: f64| (&hessian + DMatrix::identity(size, size) * ridge).cholesky();
    let ridges = (0..30).map(|power| scale * 1e-14 * 4f64.powi(power));
    let (ridge, factor) = ridges.filter_map(|ridge| Some((ridge, damped(ridge)?))).next()?;
    // The first ridge that works may leave the matrix all but singular.
    Some(damped(2.0 * ridge).unwrap_or(factor).solve(&downhill))
}

/// Finds a local minimum, or nothing if the objective has no value at the start. The start need
/// not keep the constraints.
pub fn minimise(objective: &mut dyn Objective, start: &[f64]) -> Option<Minimum> {
    let mut point = start.to_vec();
    let multipliers = vec![0.0; objective.constraints(start).len()];
    let mut problem = Penalised { objective, multipliers, stiffness: 1e4 };
    let mut converged = point.is_empty();
    let mut last_gap = f64::INFINITY;
    for _ in 0..if converged { 0 } else { MOST_ROUNDS } {
        let at_rest = problem.descend(&mut point)?;
        let mut gap = 0.0f64;
        let constraints = problem.objective.constraints(&point);
        for (constraint, multiplier) in constraints.iter().zip(&mut problem.multipliers) {
            gap = gap.max(constraint.value.min(*multiplier / problem.stiffness).abs());
            *multiplier = (*multiplier - problem.stiffness * constraint.value).max(0.0);
        }
        if gap <= SLACK {
            converged = at_rest;
            break;
        }
        if gap > 0.1 * last_gap {
            problem.stiffness = (problem.stiffness * 10.0).min(1e12);
        }
        last_gap = gap;
    }
    let holds = problem.multipliers.iter().enumerate().filter(|(_, force)| **force > 1e-3);
    let binding = holds.map(|(index, _)| index).collect();
    let slopes = problem.objective.at(&point).finite()?;
    Some(Minimum { point, slopes, converged, binding })
}

/// The inverse of a symmetric matrix given row by row, and whether it had full rank. Directions
/// in which it is nil or negative, once its diagonal is scaled to one, are left out.
pub fn inverse(matrix: &[f64]) -> (Vec<f64>, bool) {
    let size = matrix.len().isqrt();
    let matrix = DMatrix::from_row_slice(size, size, matrix);
    let scales = matrix.diagonal().map(|entry| if entry > 1e-200 { entry.powf(-0.5) } else { 0.0 });
    let scales = DMatrix::from_diagonal(&scales);
    let scaled = &scales * matrix * &scales;
    let usable = size > 0 && scaled.iter().all(|entry| entry.is_finite());
    let Some(mut eigen) = usable.then(|| scaled.try_symmetric_eigen(1e-15, 10_000)).flatten()
    else {
        return (vec![f64::NAN; size * size], size == 0);
    };
    let is_full = eigen.eigenvalues.iter().all(|value| *value > 1e-12);
    eigen.eigenvalues.apply(|value| *value = if *value > 1e-12 { 1.0 / *value } else { 0.0 });
    ((&scales * eigen.recompose() * &scales).as_slice().to_vec(), is_full)
}

#[cfg(test)]
mod tests {
    use super::super::{Formula, Recorded};
    use super::*;
    use crate::Real;

    struct Rosenbrock;

    impl Formula for Rosenbrock {
        fn value<R: Real>(&self, x: &[R], _: &[R]) -> R {
            let valley = x[1] - x[0] * x[0];
            valley * valley * 100.0 + x[0].complement() * x[0].complement()
        }
    }

    /// The valley, inside a circle of this squared radius.
    struct Fenced(f64);

    impl Objective for Fenced {
        fn at(&mut self, point: &[f64]) -> Slopes {
            Recorded::new(&Rosenbrock, 2, 0).at(point, &[]).clone()
        }

        fn constraints(&mut self, x: &[f64]) -> Vec<Slopes> {
            vec![Slopes {
                value: self.0 - x[0] * x[0] - x[1] * x[1],
                gradient: vec![-2.0 * x[0], -2.0 * x[1]],
                hessian: vec![-2.0, 0.0, 0.0, -2.0],
            }]
        }
    }

    #[test]
    fn finds_the_known_minima_of_rosenbrocks_valley_with_and_without_a_fence() {
        // The unit disc's answer is the usual one of textbooks, to four decimals.
        for (fence, expected, binding) in [(9.0, [1.0, 1.0], 0), (1.0, [0.7864, 0.6177], 1)] {
            let found = minimise(&mut Fenced(fence), &[-1.2, 1.0]).unwrap();
            assert!(found.converged);
            assert_eq!(found.binding.len(), binding);
            assert!((found.point[0] - expected[0]).abs() < 1e-4, "{found:?}");
            assert!((found.point[1] - expected[1]).abs() < 1e-4, "{found:?}");
        }
    }

    #[test]
    fn an_inverse_says_when_a_direction_is_missing() {
        let (whole, is_full) = inverse(&[2.0, 1.0, 1.0, 1.0]);
        assert!(is_full);
        assert!(whole.iter().zip([1.0, -1.0, -1.0, 2.0]).all(|(a, b)| (a - b).abs() < 1e-12));
        assert!(!inverse(&[1.0, 2.0, 2.0, 4.0]).1);
    }
}
