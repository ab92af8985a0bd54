//! Fitting detection functions, and choosing among them by AIC.

use littoral_inference::smooth::{Minimum, minimise};
use littoral_messages::{Notes, Result, ensure, error, list, note, warn};

use super::curve::{Curve, Shape};
use super::distances::{Distances, Likelihood};
use crate::transects::keys::{Adjustment, Key, Order, TransectKeys};

const MOST_TERMS: usize = 5;
/// A log scale of this size is twelve times the strip, or a twelfth of it.
const ADRIFT: f64 = 2.5;
/// With fewer sightings for each parameter, a fit means nothing.
pub(super) const SIGHTINGS_PER_PARAMETER: usize = 5;

/// A detection function at its maximum likelihood.
#[derive(Clone)]
pub(in crate::transects) struct Fitted {
    pub curve: Curve,
    pub parameters: Vec<f64>,
    /// Of the scaled distances.
    pub log_likelihood: f64,
    /// The constraints that hold it back, in the order of [`Likelihood`]'s.
    pub binding: Vec<usize>,
}

impl Fitted {
    pub fn aic(&self) -> f64 {
        2.0 * (self.parameters.len() as f64 - self.log_likelihood)
    }

    /// The same model on reweighted sightings.
    pub(super) fn refit(&self, data: &Distances, weights: &[f64]) -> Option<Self> {
        let afresh = || starts(&self.curve.shape, data);
        // Where a parameter has run off the likelihood is flat, and a search would never leave.
        let is_adrift = self.parameters.iter().any(|own| own.abs() > ADRIFT);
        let others = if is_adrift { afresh() } else { Vec::new() };
        let again = best_from(
            self.curve.clone(),
            data,
            weights,
            others.into_iter().chain([self.parameters.clone()]),
        );
        again.or_else(|| best_from(self.curve.clone(), data, weights, afresh()))
    }
}

fn best_from(
    mut curve: Curve,
    data: &Distances,
    weights: &[f64],
    starts: impl IntoIterator<Item = Vec<f64>>,
) -> Option<Fitted> {
    let likelihood = &mut Likelihood { data, curve: &mut curve, weights };
    let found = starts.into_iter().filter_map(|start| minimise(likelihood, &start));
    let best =
        found.filter(|own| own.converged).min_by(|a, b| a.slopes.value.total_cmp(&b.slopes.value));
    let Minimum { point, slopes, binding, .. } = best?;
    Some(Fitted { curve, parameters: point, log_likelihood: -slopes.value, binding })
}

/// The hazard rate's likelihood can have several peaks, so it starts from spikes and from shoulders.
fn starts(shape: &Shape, data: &Distances) -> Vec<Vec<f64>> {
    let squares = data.scaled.iter().map(|x| x * x).sum::<f64>() / data.scaled.len().max(1) as f64;
    let log_scale = squares.sqrt().max(1e-3).ln();
    let of_key: Vec<Vec<f64>> = match shape.key {
        Key::HazardRate => [(2.5, 1.2), (1.2, 0.4), (6.0, 1.6)]
            .map(|(power, scale): (f64, f64)| vec![power.ln(), log_scale + scale.ln()])
            .into(),
        Key::HalfNormal => vec![vec![log_scale + 0.2]],
        _ => vec![Vec::new()],
    };
    let padded = |mut start: Vec<f64>| {
        start.resize(parameters(shape, data), 0.0);
        start
    };
    of_key.into_iter().map(padded).collect()
}

fn parameters(shape: &Shape, data: &Distances) -> usize {
    let scales = if shape.has_scale() { data.design.regressors.len() } else { 0 };
    usize::from(shape.has_shape()) + scales + shape.orders.len()
}

/// Refuses a model with more parameters than the sightings or the bins can support.
fn check_support(shape: &Shape, data: &Distances) -> Result<()> {
    let parameters = parameters(shape, data);
    let sightings = data.scaled.len();
    let needed = SIGHTINGS_PER_PARAMETER * parameters;
    ensure!(sightings >= needed, transects_too_few, sightings, parameters, needed)?;
    let bins = data.window.bins();
    let of_shape =
        usize::from(shape.has_shape()) + usize::from(shape.has_scale()) + shape.orders.len();
    ensure!(bins == 0 || of_shape < bins, transects_too_few_bins, bins, parameters = of_shape)
}

/// Every model that was fitted, and which of them is used.
pub(in crate::transects) struct Choice {
    pub tried: Vec<Fitted>,
    pub chosen: usize,
}

struct Search<'a> {
    data: &'a Distances,
    weights: Vec<f64>,
    tried: Vec<Fitted>,
    failed: Vec<Shape>,
}

impl Search<'_> {
    /// Fits a model unless it is known already, and gives its place among those tried.
    fn fit(&mut self, mut shape: Shape, from: Option<usize>) -> Result<usize> {
        if shape.orders.is_empty() {
            shape.series = Adjustment::None;
        }
        if let Some(known) = self.tried.iter().position(|own| own.curve.shape == shape) {
            return Ok(known);
        }
        check_support(&shape, self.data)?;
        let mut starts = starts(&shape, self.data);
        if let Some(simpler) = from {
            let mut start = self.tried[simpler].parameters.clone();
            start.resize(parameters(&shape, self.data), 0.0);
            starts = vec![start];
        }
        let Some(fitted) = best_from(Curve::new(shape.clone()), self.data, &self.weights, starts)
        else {
            let error = error!(transects_not_converged, model = shape.described());
            self.failed.push(shape);
            return Err(error);
        };
        self.tried.push(fitted);
        Ok(self.tried.len() - 1)
    }

    /// Adds one term at a time, and keeps the last model before AIC rises.
    fn adjusted(&mut self, key: Key, series: Adjustment) -> Result<usize> {
        let mut shape = Shape { key, series, orders: Vec::new() };
        let mut best = self.fit(shape.clone(), None)?;
        while series != Adjustment::None && shape.orders.len() < MOST_TERMS {
            shape.orders.push(shape.next_order());
            match self.fit(shape.clone(), Some(best)) {
                Ok(next) if self.tried[next].aic() < self.tried[best].aic() => best = next,
                _ => break,
            }
        }
        Ok(best)
    }

    /// The pairings that Thomas et al. (2010) advise, or the user's series on each key.
    fn best_of_the_usual(&mut self, keys: &TransectKeys) -> Result<usize> {
        use Adjustment::{Cosine, Hermite, Polynomial};
        use Key::{HalfNormal, HazardRate, Uniform};
        let pairs = match keys.adjust {
            _ if !keys.covariates.is_empty() => {
                vec![(HalfNormal, Adjustment::None), (HazardRate, Adjustment::None)]
            }
            Some(series) => vec![(HalfNormal, series), (HazardRate, series), (Uniform, series)],
            None => vec![
                (HalfNormal, Cosine),
                (HalfNormal, Hermite),
                (HazardRate, Polynomial),
                (Uniform, Cosine),
            ],
        };
        // A flat function is no evidence that all were seen, where nothing else could be fitted.
        let mut best = self.adjusted(HalfNormal, Adjustment::None)?;
        for (key, series) in pairs {
            let Ok(own) = self.adjusted(key, series) else { continue };
            if self.is_choosable(own) && self.tried[own].aic() < self.tried[best].aic() {
                best = own;
            }
        }
        Ok(best)
    }

    fn is_choosable(&self, index: usize) -> bool {
        !self.tried[index].parameters.is_empty()
    }
}

impl Choice {
    pub(super) fn new(keys: &TransectKeys, data: &Distances, notes: &mut Notes) -> Result<Self> {
        let weights = vec![1.0; data.scaled.len()];
        let mut search = Search { data, weights, tried: Vec::new(), failed: Vec::new() };
        let series = keys.adjust.unwrap_or_default();
        let mut chosen = match keys.key.unwrap_or_default() {
            Key::Auto => search.best_of_the_usual(keys)?,
            key if keys.orders.is_empty() => search.adjusted(key, series)?,
            key => {
                let alone = search.fit(Shape { key, series, orders: Vec::new() }, None)?;
                let orders = keys.orders.iter().map(|Order(order)| *order).collect();
                let fixed = search.fit(Shape { key, series, orders }, Some(alone))?;
                search.tried.drain(..fixed);
                0
            }
        };
        let Search { mut tried, failed, .. } = search;
        if keys.key.unwrap_or_default() == Key::Auto {
            let shape = tried[chosen].curve.shape.clone();
            tried.retain(|own| !own.parameters.is_empty());
            chosen = tried.iter().position(|own| own.curve.shape == shape).unwrap_or(0);
            note!(notes, transects_chosen_by_aic, model = shape.described(), count = tried.len());
        }
        if !failed.is_empty() {
            warn!(
                notes,
                transects_some_not_converged,
                models = list(failed.iter().map(Shape::described))
            );
        }
        Ok(Self { tried, chosen })
    }

    pub fn best(&self) -> &Fitted {
        &self.tried[self.chosen]
    }

    /// The best of the same models on reweighted sightings, so that the choice adds its error too.
    pub(super) fn refit(&self, data: &Distances, weights: &[f64]) -> Option<Fitted> {
        let fits = self.tried.iter().filter_map(|own| own.refit(data, weights));
        fits.min_by(|a, b| a.aic().total_cmp(&b.aic()))
    }
}
