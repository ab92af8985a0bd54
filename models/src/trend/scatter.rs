//! How far the truth may be from a fitted spline, given the scatter about it.
//!
//! The usual standard error takes three things as known which a few surveys cannot settle: how
//! smooth the truth is, whether a survey's error grows with the abundance or with its square root,
//! and how large that error is. Here each smoothness under each account of the errors is weighed by
//! its marginal likelihood, and the squared distances from the fitted curve are averaged. The aim is
//! that of Wood, Pya and Säfken (2016), whose first-order correction vanishes when REML picks a
//! straight line, as with few surveys it often does.

use std::collections::BTreeSet;

use nalgebra::{DMatrix, DVector};
use statrs::function::gamma::{gamma_lr, ln_gamma};

use super::basis::Basis;
use super::spread::Own;
use super::{Curve, Observation, ObservationError};
use crate::log_sd;

/// The prior chance that stated CVs are the whole of a survey's error.
const STATED_SUFFICE: f64 = 2.0 / 3.0;
/// Otherwise, the prior chance that the CV is constant, as it is for most corrections.
const CONSTANT_CV: f64 = 0.8;
/// The range of the logarithm of the scale, under its uniform prior: from the stated errors to
/// twenty times them.
const LOG_SCALE_RANGE: f64 = 6.0;

/// The observations, their fitted means and their stated errors.
pub(super) struct Scatter<'a> {
    pub series: &'a [Observation],
    pub means: &'a [f64],
    pub errors: &'a [ObservationError],
}

/// One account of the surveys' errors.
struct Account {
    /// Of each observation's logarithm, up to a common scale.
    precisions: DVector<f64>,
    /// The least that the scale can be, if it is unknown. With `None` it is 1.
    least_scale: Option<f64>,
    /// Its prior weight.
    prior: f64,
}

/// What the truth is, under one account and one smoothness.
struct Candidate {
    log_weight: f64,
    scale_is_known: bool,
    /// The effective number of parameters.
    edf: f64,
    coefficients: DVector<f64>,
    covariance: DMatrix<f64>,
}

impl Scatter<'_> {
    /// The error of a curve that was fitted with a basis of size `k`.
    pub fn about(&self, curve: &Curve, k: usize) -> Own {
        let years: BTreeSet<_> = self.series.iter().map(|o| o.year).collect();
        let knots: Vec<_> = years.into_iter().map(f64::from).collect();
        // A constant or a line is the user's claim. A spline may be too stiff for the truth.
        let size = if k > 2 { k.max((k + 2).min(knots.len() / 2)) } else { k };
        let basis = Basis::new(&knots, size);
        let design = basis.rows(self.series.iter().map(|o| o.year));
        let df = (self.series.len() - size.min(2)) as f64;
        let candidates: Vec<_> = (self.accounts().iter())
            .flat_map(|account| self.candidates(account, &design, &basis.penalty, df))
            .filter(|candidate| candidate.log_weight.is_finite())
            .collect();

        let best = candidates.iter().map(|own| own.log_weight).fold(f64::MIN, f64::max);
        let weight = |candidate: &Candidate| (candidate.log_weight - best).exp();
        let total: f64 = candidates.iter().map(weight).sum();
        let mut mean = DVector::zeros(size);
        for candidate in &candidates {
            mean += &candidate.coefficients * (weight(candidate) / total);
        }
        let mut covariance = DMatrix::zeros(size, size);
        let mut unknown_share = 0.0;
        let mut edf = 0.0;
        for candidate in &candidates {
            let share = weight(candidate) / total;
            let apart = &candidate.coefficients - &mean;
            covariance += (&candidate.covariance + &apart * apart.transpose()) * share;
            edf += share * candidate.edf;
            unknown_share += if candidate.scale_is_known { 0.0 } else { share };
        }

        let rows = basis.rows(curve.points.iter().map(|point| point.year));
        let eigen = covariance.symmetric_eigen();
        let root = eigen.eigenvectors
            * DMatrix::from_diagonal(&eigen.eigenvalues.map(|v| v.max(0.0).sqrt()));
        let fitted =
            DVector::from_iterator(rows.nrows(), curve.points.iter().map(|p| p.abundance.ln()));
        let residual_df = (self.series.len() as f64 - edf).max(1.0);
        Own {
            loadings: &rows * root,
            offsets: &rows * mean - fitted,
            df: residual_df / unknown_share.powi(2),
        }
    }

    /// A constant CV, and the quasi-Poisson variance of the fit. Where CVs are stated, they may
    /// be the whole error, and the others are no smaller.
    fn accounts(&self) -> Vec<Account> {
        let stated = self.stated_variances();
        let weights =
            DVector::from_iterator(self.series.len(), self.series.iter().map(|o| o.weight));
        let by_size = weights.component_mul(&DVector::from_column_slice(self.means));
        let unknown = |precisions: DVector<f64>, prior| {
            let precisions = &precisions / precisions.mean();
            let least =
                stated.as_ref().map_or(0.0, |stated| stated.component_mul(&precisions).mean());
            Account { precisions, least_scale: Some(least), prior }
        };
        let mut accounts = vec![unknown(weights, CONSTANT_CV), unknown(by_size, 1.0 - CONSTANT_CV)];
        accounts.extend(stated.as_ref().map(|stated| Account {
            precisions: stated.map(f64::recip),
            least_scale: None,
            prior: STATED_SUFFICE / (1.0 - STATED_SUFFICE),
        }));
        accounts
    }

    /// An observation with no CV, such as an anchor, is like the others but for its weight.
    fn stated_variances(&self) -> Option<DVector<f64>> {
        let pairs = || self.series.iter().zip(self.errors);
        let at_full_weight: Vec<_> = pairs()
            .filter(|(_, error)| error.cv > 0.0)
            .map(|(o, error)| o.weight * log_sd(error.cv).powi(2))
            .collect();
        let usual = at_full_weight.iter().sum::<f64>() / at_full_weight.len() as f64;
        let variances = pairs().map(|(o, error)| match error.cv > 0.0 {
            true => log_sd(error.cv).powi(2),
            false => usual / o.weight,
        });
        (usual > 0.0).then(|| DVector::from_iterator(self.series.len(), variances))
    }

    /// The prior on smoothness is uniform in the effective number of parameters.
    fn candidates(
        &self,
        account: &Account,
        design: &DMatrix<f64>,
        penalty: &DMatrix<f64>,
        df: f64,
    ) -> Vec<Candidate> {
        let (n, size) = design.shape();
        let bends = size.saturating_sub(2) as f64;
        let working = DVector::from_fn(n, |i, _| {
            self.means[i].ln() + self.series[i].abundance / self.means[i] - 1.0
        });
        let weighted = DMatrix::from_fn(n, size, |i, j| design[(i, j)] * account.precisions[i]);
        let information = weighted.tr_mul(design);
        let constant = account.prior.ln() + 0.5 * account.precisions.map(f64::ln).sum();
        let steps = if bends > 0.0 { -32..=12 } else { 0..=0 };
        let candidate = |step: i32| {
            let smoothing = account.precisions.sum() * (0.5 * f64::from(step)).exp();
            let factor = (&information + penalty * smoothing).cholesky()?;
            let inverse = factor.inverse();
            let coefficients = factor.solve(&weighted.tr_mul(&working));
            let residuals = &working - design * &coefficients;
            let squares = residuals.component_mul(&residuals).dot(&account.precisions)
                + smoothing * coefficients.dot(&(penalty * &coefficients));
            let shrinkage = &inverse * penalty * smoothing;
            let edf_per_step = shrinkage.trace() - (&shrinkage * &shrinkage).trace();
            let (log_likelihood, scale) = over_scales(squares.max(1e-24), df, account.least_scale);
            let log_prior = if bends > 0.0 { edf_per_step.ln() } else { 0.0 };
            Some(Candidate {
                log_weight: constant
                    + log_prior
                    + log_likelihood
                    + 0.5 * (bends * smoothing.ln() - factor.ln_determinant()),
                scale_is_known: account.least_scale.is_none(),
                edf: size as f64 - shrinkage.trace(),
                coefficients,
                covariance: inverse * scale,
            })
        };
        steps.filter_map(candidate).collect()
    }
}

/// The log likelihood of a penalised sum of squares with the scale integrated out, and that scale.
fn over_scales(squares: f64, df: f64, least_scale: Option<f64>) -> (f64, f64) {
    let Some(least) = least_scale else { return (-0.5 * squares, 1.0) };
    let limit = 0.5 * squares / least;
    let above_least =
        if limit.is_finite() && limit > 0.0 { gamma_lr(0.5 * df, limit) } else { 1.0 };
    let unbounded = ln_gamma(0.5 * df) - 0.5 * df * (0.5 * squares).ln();
    (unbounded + (above_least / LOG_SCALE_RANGE).ln(), (squares / df).max(least))
}
