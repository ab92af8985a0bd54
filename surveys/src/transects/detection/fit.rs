//! A fitted detection model, with its covariance and the figures that describe it.

use std::sync::Arc;

use littoral_inference::smooth::{Minimum, inverse};
use littoral_messages::{Notes, Result, error};

use super::choice::{Choice, Fitted};
use super::detector::{Chance, Detector};
use super::recapture::Logistic;
use super::sample::Sample;
use crate::strata::SharedError;
use crate::transects::keys::TransectKeys;

/// An estimate and its standard error.
#[derive(Clone, Copy, Debug)]
pub(in crate::transects) struct Estimated {
    pub value: f64,
    pub se: f64,
}

/// One model of detection.
pub(in crate::transects) struct Model {
    pub detector: Detector,
    /// Of the distances in their own unit.
    pub log_likelihood: f64,
    /// Of each group that is counted.
    pub chances: Vec<Chance>,
    pub error: Arc<SharedError>,
    /// Whether the data tell every parameter apart.
    pub is_identified: bool,
}

/// All that was fitted.
pub(in crate::transects) struct Detection {
    choice: Option<Choice>,
    /// In order of AIC.
    pub tried: Vec<Model>,
    pub chosen: usize,
}

impl Detection {
    pub fn fit(keys: &TransectKeys, sample: &Sample, notes: &mut Notes) -> Result<Self> {
        let recapture = sample.histories.as_ref().map(|histories| {
            let mut model = Logistic::new(histories.setup);
            let start = vec![0.0; histories.design.regressors.len()];
            let found = histories.fit(&mut model, &vec![1.0; sample.groups.len()], &start);
            found.map(|found| (model, found)).ok_or_else(|| error!(transects_recapture_failed))
        });
        let recapture = recapture.transpose()?;
        if keys.is_fully_independent() {
            return Ok(Self {
                choice: None,
                tried: vec![Model::new(sample, recapture.as_ref(), None)],
                chosen: 0,
            });
        }
        let choice = Choice::new(keys, &sample.distances, notes)?;
        let tried = choice
            .tried
            .iter()
            .map(|own| Model::new(sample, recapture.as_ref(), Some(own.clone())));
        let mut tried: Vec<_> = tried.collect();
        tried.sort_by(|a, b| a.aic().total_cmp(&b.aic()));
        let is_best = |own: &Fitted| own.curve.shape == choice.best().curve.shape;
        let chosen =
            tried.iter().position(|own| own.detector.function.as_ref().is_some_and(is_best));
        Ok(Self { chosen: chosen.unwrap_or(0), choice: Some(choice), tried })
    }

    pub fn best(&self) -> &Model {
        &self.tried[self.chosen]
    }

    /// Each counted group's chance once the sightings are reweighted, if that can be fitted.
    pub fn refit(&self, sample: &Sample, weights: &[f64]) -> Option<Vec<Chance>> {
        let recapture = match self.best().detector.recapture.clone().zip(sample.histories.as_ref())
        {
            Some(((mut model, start), histories)) => {
                let found = histories.fit(&mut model, weights, &start)?;
                Some((model, found.point))
            }
            None => None,
        };
        let function = match &self.choice {
            Some(choice) => {
                Some(choice.refit(&sample.distances, &weights[..sample.counted().len()])?)
            }
            None => None,
        };
        Some(Detector { recapture, function }.chances(sample))
    }
}

impl Model {
    fn new(
        sample: &Sample,
        recapture: Option<&(Logistic, Minimum)>,
        mut function: Option<Fitted>,
    ) -> Self {
        let of_observers = recapture.map(|(_, found)| inverse(&found.slopes.hessian));
        let of_function = function
            .as_mut()
            .map(|own| inverse(&sample.distances.information(&mut own.curve, &own.parameters)));
        let blocks: Vec<_> = of_observers.into_iter().chain(of_function).collect();
        let mut detector = Detector {
            recapture: recapture.map(|(model, found)| (model.clone(), found.point.clone())),
            function,
        };
        let chances = detector.chances(sample);
        let of_distances = match &detector.function {
            Some(function) => function.log_likelihood,
            None => log_likelihood_of_distances(&mut detector, sample),
        };
        let exact = sample.distances.bins.iter().filter(|bin| bin.is_none()).count();
        let covariance = block_diagonal(blocks.iter().map(|(matrix, _)| matrix.as_slice()));
        let df = (chances.len() as f64 - covariance.len().isqrt() as f64).max(1.0);
        Self {
            log_likelihood: of_distances
                - exact as f64 * sample.window().reach().ln()
                - recapture.map_or(0.0, |(_, found)| found.slopes.value),
            is_identified: blocks.iter().all(|(_, is_full)| *is_full),
            error: Arc::new(SharedError {
                name: "detection".into(),
                is_of_this_survey: true,
                covariance,
                df,
            }),
            chances,
            detector,
        }
    }

    pub fn parameter_count(&self) -> usize {
        self.error.covariance.len().isqrt()
    }

    pub fn aic(&self) -> f64 {
        2.0 * (self.parameter_count() as f64 - self.log_likelihood)
    }

    /// The groups in the strips that were searched.
    pub fn groups_covered(&self) -> Estimated {
        let mut slopes = vec![0.0; self.parameter_count()];
        let mut value = 0.0;
        let mut variance = 0.0;
        for Chance { value: p, slopes: of_p } in &self.chances {
            value += 1.0 / p;
            variance += (1.0 - p).max(0.0) / (p * p);
            slopes.iter_mut().zip(of_p).for_each(|(slope, own)| *slope -= own / (p * p));
        }
        Estimated { value, se: (variance + self.error.between(&slopes, &slopes)).sqrt() }
    }

    /// The mean chance of being counted, among those groups.
    pub fn mean_chance(&self) -> Estimated {
        self.mean_of(&self.chances)
    }

    /// The mean of anything among those groups. Its variance has a part from the parameters, and
    /// one from which groups happened to be seen.
    pub fn mean_of(&self, values: &[Chance]) -> Estimated {
        let covered = self.groups_covered().value;
        let pairs = || self.chances.iter().zip(values);
        let value = pairs().map(|(p, own)| own.value / p.value).sum::<f64>() / covered;
        let mut slopes = vec![0.0; self.parameter_count()];
        let mut variance = 0.0;
        for (p, own) in pairs() {
            let excess = (own.value - value) / p.value;
            variance += (1.0 - p.value).max(0.0) * (excess / covered).powi(2);
            for ((slope, of_p), of_own) in slopes.iter_mut().zip(&p.slopes).zip(&own.slopes) {
                *slope += (of_own - excess * of_p) / p.value / covered;
            }
        }
        Estimated { value, se: (variance + self.error.between(&slopes, &slopes)).sqrt() }
    }

    /// With two observers: the first one's mean chance on the line, and that of being counted there.
    pub fn on_the_line(&self, sample: &Sample) -> Option<[Estimated; 2]> {
        let first = self.detector.first_on_the_line(sample)?;
        let counted = self.detector.clone().of_each(sample, [0.0; 2]);
        Some([self.mean_of(&first), self.mean_of(&counted)])
    }

    /// Whether a logit, and whether a scale or shape, has run off to where the data no longer hold
    /// it. Adjustment terms are left out, since they offset one another harmlessly.
    pub fn adrift(&self) -> [bool; 2] {
        let logits = self.detector.recapture.as_ref().map_or(0, |(_, own)| own.len());
        let function = self.detector.function.as_ref();
        let has_terms = function.is_some_and(|own| !own.curve.shape.orders.is_empty());
        let variances = self.error.covariance.iter().step_by(self.parameter_count() + 1);
        let loose: Vec<_> = variances.map(|variance| *variance > 100.0).collect();
        [loose[..logits].contains(&true), !has_terms && loose[logits..].contains(&true)]
    }

    /// Each parameter by name, for the covariates and distances as they were written.
    pub fn parameters(&self, sample: &Sample) -> Vec<(String, Estimated)> {
        let reach = sample.window().reach();
        let mut fitted: Vec<f64> = Vec::new();
        // Each has a name, where its weights start among the fitted ones, those weights, and an offset.
        let mut written = Vec::new();
        if let Some(((_, coefficients), histories)) =
            self.detector.recapture.as_ref().zip(sample.histories.as_ref())
        {
            let own = histories.design.regressors.iter().zip(histories.design.as_written(reach));
            written
                .extend(own.map(|(own, weights)| (format!("logit:{}", own.name), 0, weights, 0.0)));
            fitted.extend(coefficients);
        }
        if let Some(Fitted { curve, parameters, .. }) = &self.detector.function {
            let start = fitted.len();
            fitted.extend(parameters);
            let shape = &curve.shape;
            written.extend(shape.has_shape().then(|| ("log_shape".into(), start, vec![1.0], 0.0)));
            let design = &sample.distances.design;
            let scales = design
                .regressors
                .iter()
                .zip(design.as_written(reach))
                .filter(|_| shape.has_scale());
            for (index, (own, weights)) in scales.enumerate() {
                let offset = if index == 0 { reach.ln() } else { 0.0 };
                written.push((
                    format!("log_scale:{}", own.name),
                    start + usize::from(shape.has_shape()),
                    weights,
                    offset,
                ));
            }
            for (at, order) in (fitted.len() - shape.orders.len()..).zip(&shape.orders) {
                written.push((format!("{}{order}", shape.series_word()), at, vec![1.0], 0.0));
            }
        }
        let estimated = written.into_iter().map(|(name, start, own, offset)| {
            let mut weights = vec![0.0; fitted.len()];
            weights[start..start + own.len()].copy_from_slice(&own);
            let value = offset + weights.iter().zip(&fitted).map(|(a, b)| a * b).sum::<f64>();
            (name, Estimated { value, se: self.error.between(&weights, &weights).sqrt() })
        });
        estimated.collect()
    }
}

/// Under full independence, the two observers' curve stands for the detection function.
fn log_likelihood_of_distances(detector: &mut Detector, sample: &Sample) -> f64 {
    let window = sample.window();
    let wholes = detector.of_each(sample, window.span());
    let each = wholes.iter().enumerate().map(|(group, whole)| {
        let own = match sample.distances.bins[group] {
            Some(bin) => detector.over(sample, group, window.span_of(bin)),
            None => detector.at(sample, group, sample.distances.scaled[group]),
        };
        (own / whole.value).ln()
    });
    each.sum()
}

fn block_diagonal<'a>(blocks: impl Iterator<Item = &'a [f64]> + Clone) -> Vec<f64> {
    let size: usize = blocks.clone().map(|block| block.len().isqrt()).sum();
    let mut matrix = vec![0.0; size * size];
    let mut start = 0;
    for block in blocks {
        let own = block.len().isqrt();
        for (at, entry) in block.iter().enumerate() {
            matrix[(start + at / own) * size + start + at % own] = *entry;
        }
        start += own;
    }
    matrix
}
