//! The theta-logistic curve, `N[t+1] = N[t] exp(r (1 - (N[t]/K)^θ))`, by weighted least squares
//! on the log scale, which is maximum likelihood under lognormal error. It is eq. 8 of CSAS
//! Research Document 2025/069.

use std::ops::RangeInclusive;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use littoral_messages::{Notes, Result, ensure, error, list, warn};
use nalgebra::storage::Owned;
use nalgebra::{DMatrix, DVector, Dyn, Matrix4, OMatrix, U3, Vector3, Vector4};

use super::minimise::lowest;
use super::series::{usable, usable_errors};
use super::spread::Own;
use super::{Curve, Observation, ObservationError, TrendPoint};
use crate::log_sd;

const LOWEST_THETA: f64 = 0.1;
const HIGHEST_THETA: f64 = 50.0;
const PROFILE_POINTS: usize = 40;
/// Past this `r θ` the map oscillates for ever, and fits the noise.
const STABLE_PRODUCT: f64 = 2.0;
/// The 95th percentile of chi-squared with one degree of freedom.
const PROFILE_CUT: f64 = 3.841;
const NAMES: [&str; 4] = ["n_initial", "k", "r_max", "theta"];
// The places of the parameters, in `NAMES` and in a vector of their logarithms.
const N_INITIAL: usize = 0;
const K: usize = 1;
const R_MAX: usize = 2;
const THETA: usize = 3;

/// A place to start the search, beside those that are always tried.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ThetaLogisticStart([f64; 4]);

impl ThetaLogisticStart {
    /// All four must be above zero.
    pub fn new(n_initial: f64, k: f64, r_max: f64, theta: f64) -> Result<Self> {
        let values = [n_initial, k, r_max, theta];
        for (name, value) in NAMES.into_iter().zip(values) {
            ensure!(value > 0.0 && value.is_finite(), trend_bad_start, name, value)?;
        }
        Ok(Self(values))
    }
}

/// A fitted curve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ThetaLogistic {
    /// `n_initial`, `k`, `r_max` and `theta`: each name, estimate and standard error.
    pub parameters: [(&'static str, f64, f64); 4],
    /// The 95% profile interval for θ. An end is `None` if the data do not bound it.
    pub theta_interval: (Option<f64>, Option<f64>),
    /// The parameters that the data do not pin down.
    pub not_identified: Vec<&'static str>,
    /// The weighted sum of squared log residuals.
    pub sum_of_squares: f64,
    /// The trend, whose first year is that of `n_initial`.
    pub curve: Curve,
    /// Of every observation given, used or not.
    weights: Vec<f64>,
    /// How far each year's log abundance moves with each observation's.
    influence: DMatrix<f64>,
}

impl ThetaLogistic {
    /// The trend with intervals that hold the doubt about the scatter, and the shared errors. No
    /// survey is taken to be better than its stated CV. `errors` has one for each observation fitted.
    pub fn full_curve(&self, errors: &[ObservationError]) -> Curve {
        let errors = usable_errors(&self.weights, errors);
        let df = (errors.len() - NAMES.len()) as f64;
        let weights = self.weights.iter().filter(|weight| **weight > 0.0);
        let mut loadings = self.influence.clone();
        for ((mut column, weight), error) in loadings.column_iter_mut().zip(weights).zip(&errors) {
            column *= (self.sum_of_squares / df / weight).sqrt().max(log_sd(error.cv));
        }
        let own = Own::centred(loadings, df);
        self.curve.with_errors(own, &self.influence, &errors)
    }
}

/// Fits a series, with `r θ` kept under 2. The curve starts in the first of `years`.
pub fn fit_theta_logistic(
    series: &[Observation],
    start: Option<ThetaLogisticStart>,
    years: RangeInclusive<i16>,
    notes: &mut Notes,
) -> Result<ThetaLogistic> {
    let weights = series.iter().map(|observation| observation.weight).collect();
    let (series, distinct) = usable(series, &years)?;
    ensure!(distinct.len() > NAMES.len(), trend_too_few_for_theta, years = distinct.len())?;
    if let Some(bad) = series.iter().find(|o| o.abundance == 0.0 || o.year < *years.start()) {
        return Err(error!(trend_unusable_year, year = bad.year));
    }
    let model = Model { series: &series, first_year: *years.start() };
    let starts = model.starts(start);
    let low = LOWEST_THETA.ln();
    let high = HIGHEST_THETA.ln();
    let grid: Vec<_> = (0..=PROFILE_POINTS)
        .map(|step| low + (high - low) * step as f64 / PROFILE_POINTS as f64)
        .collect();
    let profile = |log_theta: f64| model.best_at(log_theta.exp(), &starts);
    let Optimum { sum_of_squares, logs } = profile(lowest(&grid, |x| profile(x).sum_of_squares));
    ensure!(sum_of_squares.is_finite(), trend_theta_not_fitted)?;

    let n = series.len() as f64;
    let inside = |log_theta: f64| {
        n * (profile(log_theta).sum_of_squares / sum_of_squares.max(1e-12)).ln() <= PROFILE_CUT
    };
    let lowest_theta = interval_end(logs[THETA], grid.iter().copied(), inside);
    let highest_theta = interval_end(logs[THETA], grid.iter().rev().copied(), inside);
    let inverse_information = model.inverse_information(logs);
    let covariance = inverse_information * (sum_of_squares / (n - 4.0));
    let parameters = std::array::from_fn(|i| {
        (NAMES[i], logs[i].exp(), logs[i].exp() * covariance[(i, i)].sqrt())
    });
    let at_limit = (logs[R_MAX] + logs[THETA]).exp() > 0.99 * STABLE_PRODUCT;
    let unbounded = at_limit || lowest_theta.is_none() || highest_theta.is_none();
    let vague = |&index: &usize| {
        let (_, estimate, se) = parameters[index];
        se > estimate || (index == THETA && unbounded)
    };
    let not_identified: Vec<_> = (0..4).filter(vague).map(|index| NAMES[index]).collect();
    if !not_identified.is_empty() {
        warn!(notes, trend_not_identified, names = list(&not_identified));
    }
    if at_limit {
        warn!(notes, trend_oscillates);
    }
    let point = |(year, Sloped { value: log_n, slopes })| {
        TrendPoint::new(year, log_n.exp(), slopes.dot(&(covariance * slopes)).max(0.0).sqrt())
    };
    let yearly: Vec<_> = path(logs).take(years.len()).collect();
    let residuals = model.residuals(logs);
    let influence = DMatrix::from_fn(yearly.len(), series.len(), |year, i| {
        yearly[year].slopes.dot(&(inverse_information * residuals[i].slopes))
            * series[i].weight.sqrt()
    });
    Ok(ThetaLogistic {
        parameters,
        theta_interval: (lowest_theta, highest_theta),
        not_identified,
        sum_of_squares,
        curve: Curve::new(years.zip(yearly).map(point).collect()),
        weights,
        influence,
    })
}

/// The outermost θ inside the profile cut, coming in from one end of the grid.
fn interval_end(
    best: f64,
    grid: impl Iterator<Item = f64>,
    inside: impl Fn(f64) -> bool,
) -> Option<f64> {
    let mut grid = grid.peekable();
    let mut outer = grid.next().filter(|&end| !inside(end))?;
    let mut inner = best;
    while let Some(x) = grid.next_if(|x| (x - best) * (outer - best) > 0.0) {
        if inside(x) {
            inner = x;
            break;
        }
        outer = x;
    }
    for _ in 0..12 {
        let middle = (outer + inner) / 2.0;
        if inside(middle) { inner = middle } else { outer = middle }
    }
    Some(inner.exp())
}

/// A number, and its slopes in the logs of the four parameters.
#[derive(Clone, Copy)]
struct Sloped {
    value: f64,
    slopes: Vector4<f64>,
}

/// Each year's log abundance (eq. 8).
fn path(logs: Vector4<f64>) -> impl Iterator<Item = Sloped> {
    let r = logs[R_MAX].exp();
    let theta = logs[THETA].exp();
    let first = Sloped { value: logs[N_INITIAL], slopes: Vector4::x() };
    std::iter::successors(Some(first), move |&Sloped { value: log_n, slopes }| {
        // ln (N / K)^θ, capped so that a wild trial stays finite.
        let power = (theta * (log_n - logs[K])).min(5.0);
        let crowding = r * power.exp();
        let carried = slopes * (1.0 - theta * crowding);
        let direct = Vector4::new(0.0, theta * crowding, r - crowding, -power * crowding);
        Some(Sloped { value: log_n + r - crowding, slopes: carried + direct })
    })
}

/// The least sum of squares, and the log parameters that give it.
struct Optimum {
    sum_of_squares: f64,
    logs: Vector4<f64>,
}

#[derive(Clone, Copy)]
struct Model<'a> {
    series: &'a [Observation],
    first_year: i16,
}

impl Model<'_> {
    /// Weighted, on the log scale.
    fn residuals(&self, logs: Vector4<f64>) -> Vec<Sloped> {
        let offset = |o: &Observation| (o.year - self.first_year) as usize;
        let path: Vec<_> =
            path(logs).take(self.series.iter().map(offset).max().unwrap_or(0) + 1).collect();
        let residual = |o: &Observation| {
            let Sloped { value: log_n, slopes } = path[offset(o)];
            let scale = o.weight.sqrt();
            Sloped { value: scale * (log_n - o.abundance.ln()), slopes: slopes * scale }
        };
        self.series.iter().map(residual).collect()
    }

    /// `n_initial`, `k` and `r_max`: slow and fast growth, from the first abundance to the last or
    /// to the largest.
    fn starts(&self, given: Option<ThetaLogisticStart>) -> Vec<[f64; 3]> {
        let abundance = |o: Option<&Observation>| o.map_or(1.0, |o| o.abundance);
        let first = abundance(self.series.iter().min_by_key(|o| o.year));
        let last = abundance(self.series.iter().max_by_key(|o| o.year));
        let largest = self.series.iter().map(|o| o.abundance).fold(0.0, f64::max);
        let usual = [
            [first, last, 0.05],
            [0.5 * first, last, 0.15],
            [first, largest, 0.1],
            [0.2 * first, 0.8 * largest, 0.3],
        ];
        usual.into_iter().chain(given.map(|ThetaLogisticStart([n, k, r, _])| [n, k, r])).collect()
    }

    fn best_at(&self, theta: f64, starts: &[[f64; 3]]) -> Optimum {
        let fit = |[n_initial, k, r]: &[f64; 3]| {
            let share = (r * theta / STABLE_PRODUCT).min(0.9);
            let free = Vector3::new(n_initial.ln(), k.ln(), (share / (1.0 - share)).ln());
            let (found, _) = LevenbergMarquardt::new()
                .with_tol(1e-10)
                .with_patience(40)
                .minimize(AtTheta { model: *self, theta, free });
            let logs = found.logs();
            let sum_of_squares = self.residuals(logs).iter().map(|own| own.value * own.value).sum();
            Optimum { sum_of_squares, logs }
        };
        let fits = starts.iter().map(fit).filter(|fit| fit.sum_of_squares.is_finite());
        fits.min_by(|a, b| a.sum_of_squares.total_cmp(&b.sum_of_squares))
            .unwrap_or(Optimum { sum_of_squares: f64::INFINITY, logs: Vector4::zeros() })
    }

    /// A direction that the data say nothing of gets a huge variance, not an infinite one, so
    /// that the curve's own errors can still be found.
    fn inverse_information(&self, logs: Vector4<f64>) -> Matrix4<f64> {
        let information: Matrix4<f64> =
            self.residuals(logs).iter().map(|own| own.slopes * own.slopes.transpose()).sum();
        let mut eigen = information.symmetric_eigen();
        let floor = eigen.eigenvalues.max() * 1e-12;
        eigen.eigenvalues = eigen.eigenvalues.map(|value| 1.0 / value.max(floor));
        eigen.recompose()
    }
}

/// The search at one θ, over log `n_initial`, log `k`, and the logit of `r θ / 2`.
struct AtTheta<'a> {
    model: Model<'a>,
    theta: f64,
    free: Vector3<f64>,
}

impl AtTheta<'_> {
    fn share(&self) -> f64 {
        1.0 / (1.0 + (-self.free[R_MAX].clamp(-30.0, 30.0)).exp())
    }

    fn logs(&self) -> Vector4<f64> {
        let r_max = self.share() * STABLE_PRODUCT / self.theta;
        Vector4::new(self.free[N_INITIAL], self.free[K], r_max.ln(), self.theta.ln())
    }
}

impl LeastSquaresProblem<f64, Dyn, U3> for AtTheta<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, U3>;
    type ParameterStorage = Owned<f64, U3>;

    fn set_params(&mut self, free: &Vector3<f64>) {
        self.free = *free;
    }

    fn params(&self) -> Vector3<f64> {
        self.free
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let residuals = self.model.residuals(self.logs());
        Some(DVector::from_iterator(residuals.len(), residuals.iter().map(|own| own.value)))
    }

    fn jacobian(&self) -> Option<OMatrix<f64, Dyn, U3>> {
        let rows = self.model.residuals(self.logs());
        let chain = [1.0, 1.0, 1.0 - self.share()];
        Some(OMatrix::<f64, Dyn, U3>::from_fn(rows.len(), |row, column| {
            rows[row].slopes[column] * chain[column]
        }))
    }
}
