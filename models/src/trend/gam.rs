//! A penalised thin-plate regression spline of year (Wood 2003), with quasi-Poisson errors and
//! its smoothness chosen by REML (Wood 2011), as in CSAS Research Document 2025/069, section 2.7.

use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure, error, warn};
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

use super::basis::Basis;
use super::minimise::lowest;
use super::scatter::Scatter;
use super::series::{usable, usable_errors};
use super::{Curve, Observation, ObservationError, TrendPoint};

/// A fitted spline.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Gam {
    /// The size of the basis: 1 is a constant, and 2 steady growth or decline.
    pub k: usize,
    /// The effective number of parameters, with the intercept.
    pub edf: f64,
    /// The variance of an observation of weight 1, over its mean.
    pub scale: f64,
    /// The trend, with the standard errors of R's `mgcv`. They take the scale and the smoothness as
    /// known, and hold no shared error: see [`full_curve`](Self::full_curve).
    pub curve: Curve,
    /// Of every observation given, used or not.
    weights: Vec<f64>,
    series: Vec<Observation>,
    means: Vec<f64>,
    /// How far each year's log abundance moves with each observation's.
    influence: DMatrix<f64>,
}

impl Gam {
    /// The trend with intervals that hold every error: the scatter, the doubt about its size and
    /// about the smoothness, and the shared errors. `errors` has one for each observation fitted.
    pub fn full_curve(&self, errors: &[ObservationError]) -> Curve {
        let errors = usable_errors(&self.weights, errors);
        let scatter = Scatter { series: &self.series, means: &self.means, errors: &errors };
        let own = scatter.about(&self.curve, self.k);
        self.curve.with_errors(own, &self.influence, &errors)
    }
}

/// Fits a series, and gives its trend over `years`.
///
/// With no `k`, it is 1 for fewer than four years, and otherwise one more than the whole square
/// root of their number, up to 10.
///
/// ```
/// use littoral_messages::Notes;
/// use littoral_models::{Observation, fit_gam};
///
/// let series = [Observation::new(2000, 100.0, 1.0), Observation::new(2010, 400.0, 0.5)];
/// let fit = fit_gam(&series, Some(1), 2000..=2010, &mut Notes::default())?;
/// assert!((fit.curve.points[0].abundance - 200.0).abs() < 1e-6);
/// # Ok::<(), littoral_messages::Error>(())
/// ```
pub fn fit_gam(
    series: &[Observation],
    k: Option<usize>,
    years: RangeInclusive<i16>,
    notes: &mut Notes,
) -> Result<Gam> {
    let weights = series.iter().map(|observation| observation.weight).collect();
    let (series, knots) = usable(series, &years)?;
    let chosen = k.unwrap_or(if knots.len() < 4 { 1 } else { (knots.len().isqrt() + 1).min(10) });
    let enough = chosen > 0 && knots.len() > chosen;
    ensure!(enough, trend_too_few_for_k, years = knots.len(), k = chosen, needed = chosen + 1)?;
    ensure!(series.iter().any(|observation| observation.abundance != 0.0), trend_all_zero)?;
    if k.is_none() && chosen == 1 {
        warn!(notes, trend_is_constant, years = knots.len());
    }
    let basis = Basis::new(&knots.into_iter().map(f64::from).collect::<Vec<_>>(), chosen);
    let design = basis.rows(series.iter().map(|o| o.year));
    let problem = Problem { design, series: &series, basis: &basis };
    // The penalty competes with information that grows with the abundance.
    let centre = series.iter().map(|o| o.weight * o.abundance).sum::<f64>().ln();
    let grid: Vec<_> = (-50..=30).map(|step| centre + 0.5 * f64::from(step)).collect();
    let log_smoothing = if chosen > 2 {
        lowest(&grid, |x| problem.fit(x.exp()).map_or(f64::NAN, |fit| fit.reml))
    } else {
        0.0
    };
    let fit = problem.fit(log_smoothing.exp()).ok_or_else(|| error!(trend_not_fitted))?;

    let inverse = fit.factor.inverse();
    let edf = chosen as f64 - (&inverse * &basis.penalty).trace() * log_smoothing.exp();
    let scale = fletcher_scale(&series, &fit.means, edf);
    let point = |year| {
        let row = basis.at(year);
        let se_log = (scale * row.dot(&(&inverse * &row))).sqrt();
        TrendPoint::new(year, row.dot(&fit.coefficients).exp(), se_log)
    };
    let curve = Curve::new(years.clone().map(point).collect());
    let weighted = DMatrix::from_fn(chosen, series.len(), |term, i| {
        problem.design[(i, term)] * series[i].weight * fit.means[i]
    });
    let influence = basis.rows(years) * &inverse * weighted;
    let means = fit.means.iter().copied().collect();
    Ok(Gam { k: chosen, edf, scale, curve, weights, series, means, influence })
}

struct Problem<'a> {
    design: DMatrix<f64>,
    series: &'a [Observation],
    basis: &'a Basis,
}

struct Fit {
    coefficients: DVector<f64>,
    means: DVector<f64>,
    /// Of the penalised information.
    factor: Cholesky<f64, Dyn>,
    /// Twice the negative restricted log likelihood, with the scale profiled out.
    reml: f64,
}

impl Problem<'_> {
    /// Penalised iteratively reweighted least squares.
    fn fit(&self, smoothing: f64) -> Option<Fit> {
        let (n, k) = self.design.shape();
        let mut means = DVector::from_iterator(n, self.series.iter().map(|o| o.abundance + 0.1));
        let mut previous = f64::INFINITY;
        for _ in 0..200 {
            let weighted = DMatrix::from_fn(n, k, |i, j| {
                self.design[(i, j)] * self.series[i].weight * means[i]
            });
            let working = DVector::from_fn(n, |i, _| {
                means[i].ln() + self.series[i].abundance / means[i] - 1.0
            });
            let factor =
                (weighted.tr_mul(&self.design) + &self.basis.penalty * smoothing).cholesky()?;
            let coefficients = factor.solve(&weighted.tr_mul(&working));
            let fitted = (&self.design * &coefficients).map(f64::exp);
            let moved = fitted.zip_map(&means, |new, old| (new / old).ln().abs()).max();
            means = fitted;
            let penalised = self.deviance(&means)
                + smoothing * coefficients.dot(&(&self.basis.penalty * &coefficients));
            if moved < 1e-7 || (moved < 1e-4 && penalised >= previous) {
                let bends = k.saturating_sub(2) as f64;
                let reml = (n as f64 - 2.0) * penalised.max(1e-12).ln() + factor.ln_determinant()
                    - bends * smoothing.ln();
                return Some(Fit { coefficients, means, factor, reml });
            }
            previous = penalised;
        }
        None
    }

    /// The weighted Poisson deviance.
    fn deviance(&self, means: &DVector<f64>) -> f64 {
        let term = |(o, mean): (&Observation, &f64)| {
            let log_ratio = if o.abundance > 0.0 { (o.abundance / mean).ln() } else { 0.0 };
            2.0 * o.weight * (mean - o.abundance + o.abundance * log_ratio)
        };
        self.series.iter().zip(means).map(term).sum()
    }
}

/// Pearson's estimate of the scale, with Fletcher's (2012) correction.
fn fletcher_scale(series: &[Observation], means: &DVector<f64>, edf: f64) -> f64 {
    let n = series.len() as f64;
    let pairs = || series.iter().zip(means);
    let pearson: f64 =
        pairs().map(|(o, mean)| o.weight * (o.abundance - mean).powi(2) / mean).sum();
    let skew = pairs().map(|(o, mean)| o.abundance / mean - 1.0).sum::<f64>() / n;
    pearson / (n - edf) / (1.0 + skew.max(-0.9))
}
