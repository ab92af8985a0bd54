//! A fit by maximum likelihood: its estimates, its verdict, and draws and refits from it.

use std::collections::BTreeMap;
use std::fmt;

use littoral_messages::numbers::scientific;
use littoral_messages::{Level, Message, Notes, Progress, Result, error, list, say};
use nalgebra::DVector;
use rand::RngExt;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::marginal::{Marginal, pick};
use super::uncertainty::{Curvature, Spread};
use crate::context::{Observed, Origin, layout_of, run, run_at, run_drawn, run_given};
use crate::simulation::finite;
use crate::{Model, Recovered, Replicate, Verdict, random_stream};

/// A fit with a larger gradient than this has not converged.
const LARGEST_GRADIENT: f64 = 1e-3;

/// An estimate, at the mode of the effects.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: f64,
    /// Its standard error, which is not a number if the fit has none.
    pub se: f64,
}

/// An observation beside its fit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// The kind of data.
    pub source: String,
    /// Its group within that.
    pub group: String,
    /// The year.
    pub year: i16,
    /// What was observed: one number, or two bounds.
    pub observed: Vec<f64>,
    /// The fitted value and the residual in standard deviations, where there are such.
    pub fitted: Option<(f64, f64)>,
}

/// A fit by maximum likelihood.
#[derive(Clone)]
#[non_exhaustive]
pub struct LaplaceFit {
    /// The estimated parameters.
    pub parameters: Vec<Estimate>,
    /// Fixed parameters, and what the model reports.
    pub derived: Vec<Estimate>,
    /// Every parameter and effect at the optimum, by name.
    pub values: BTreeMap<String, f64>,
    /// The negative log marginal likelihood.
    pub nll: f64,
    /// The largest slope of that, and whose it is.
    pub largest_gradient: (f64, String),
    /// Whether its Hessian is positive definite.
    pub positive_definite: bool,
    /// Parameters along which it is flat.
    pub unidentified: Vec<String>,
    /// How many times it and its gradient were worked out.
    pub gradients: usize,
    /// One for each observation.
    pub residuals: Vec<Residual>,
    spread: Option<Spread>,
}

impl LaplaceFit {
    /// Fits a model, starting from any values given by name.
    pub fn new(
        model: &impl Model,
        start: &BTreeMap<String, f64>,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut marginal = Marginal::new(model)?;
        marginal.move_to(model, start);
        let fit = Self::from(model, marginal, progress)?;
        let level = if fit.verdict() == Verdict::Failed { Level::Warning } else { Level::Note };
        notes.tell(level, fit.message());
        Ok(fit)
    }

    fn from(model: &impl Model, mut marginal: Marginal, progress: &dyn Progress) -> Result<Self> {
        if marginal.parameters.is_empty() {
            return Err(error!(nothing_to_fit).with_remedy(say!(free_one)));
        }
        progress.begin(&say!(fitting).to_string(), 1);
        marginal.minimise(progress)?;
        let curvature = Curvature::measure(model, &mut marginal, progress);
        let (nll, gradient) = marginal.polish(curvature.as_ref())?;
        let trace = run_at(model, &marginal.position);
        let layout = marginal.layout.clone();
        let names = pick(&layout.names().collect::<Vec<_>>(), &marginal.parameters);
        let slopes = gradient.iter().zip(&names).map(|(slope, &name)| (slope.abs(), name.clone()));
        let steepest = slopes.max_by(|(a, _), (b, _)| a.total_cmp(b));
        let flat = curvature.iter().flat_map(|own| own.flat_parameters(&marginal.parameters()));
        let unidentified = flat.map(|index| names[index].clone()).collect();
        let spread = curvature.and_then(|curvature| curvature.spread(&marginal));
        let errors =
            spread.as_ref().map(|spread| spread.standard_errors(&mut marginal)).unwrap_or_default();
        let values = [pick(&trace.unknowns, &marginal.parameters), trace.reported].concat();
        let errors = errors.into_iter().chain(std::iter::repeat(f64::NAN));
        let named = names.iter().copied().chain(&layout.reported).cloned().zip(values).zip(errors);
        let mut parameters: Vec<_> =
            named.map(|((name, value), se)| Estimate { name, value, se }).collect();
        let residuals = layout.observed.iter().zip(&trace.expected).map(|(datum, distribution)| {
            let Observed { source, group, year, values: observed, .. } = datum.clone();
            Residual { source, group, year, fitted: distribution.residual(&observed), observed }
        });
        Ok(Self {
            derived: parameters.split_off(names.len()),
            values: layout.names().cloned().zip(trace.unknowns).collect(),
            largest_gradient: steepest.unwrap_or_default(),
            positive_definite: spread.is_some(),
            gradients: marginal.gradients,
            residuals: residuals.collect(),
            parameters,
            nll,
            unidentified,
            spread,
        })
    }

    /// Akaike's (1974) information criterion.
    pub fn aic(&self) -> f64 {
        2.0 * (self.nll + self.parameters.len() as f64)
    }

    /// It has converged if its gradient is small, and its Hessian is positive definite and nowhere flat.
    pub fn verdict(&self) -> Verdict {
        let (slope, _) = self.largest_gradient;
        let is_sound = self.positive_definite && self.unidentified.is_empty();
        if slope < LARGEST_GRADIENT && is_sound { Verdict::Converged } else { Verdict::Failed }
    }

    /// The verdict, with its grounds.
    pub fn message(&self) -> Message {
        let opening = self.verdict().opening();
        let (slope, name) = &self.largest_gradient;
        let slope = scientific(*slope, 1);
        let verdict = match self.positive_definite {
            true => say!(definite, opening, slope, name),
            false => say!(not_definite, opening, slope, name),
        };
        match self.unidentified.is_empty() {
            true => verdict,
            false => say!(unidentified, verdict, names = list(&self.unidentified)),
        }
    }

    /// The parameter or derived quantity with this name.
    pub fn estimate(&self, name: &str) -> Option<&Estimate> {
        self.parameters.iter().chain(&self.derived).find(|estimate| estimate.name == name)
    }

    /// The model's state at the optimum.
    pub fn state<M: Model>(&self, model: &M) -> M::State<f64> {
        run_given(model, &self.values, "").1
    }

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
        let spread = self.spread.as_ref().ok_or_else(|| error!(no_standard_errors))?;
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

    /// The lowest negative log likelihood found from a start whose parameters are scattered by `sd`
    /// about the model's own. It depends only on the seed and `index`.
    pub fn restart(model: &impl Model, sd: f64, seed: u64, index: usize) -> Result<f64> {
        let mut marginal = Marginal::new(model)?;
        let mut random = random_stream(seed, "restart", index);
        for &place in &marginal.parameters {
            marginal.position[place] += sd * random.sample::<f64, _>(StandardNormal);
        }
        marginal.minimise(&())
    }

    /// Simulates the model's observations afresh from `truth`, drawing any effect that it lacks,
    /// and fits them, starting at the truth. The result depends only on the seed and `index`.
    pub fn replicate(
        model: &impl Model,
        truth: &BTreeMap<String, f64>,
        seed: u64,
        index: usize,
    ) -> Result<Replicate> {
        let layout = layout_of(model);
        let random = &mut random_stream(seed, "replicate", index);
        let trace = run_drawn(model, truth, random);
        let data = trace.simulate(random);
        let names = layout.names().chain(&layout.reported).cloned();
        let truth: BTreeMap<_, _> =
            names.zip(trace.unknowns.into_iter().chain(trace.reported)).collect();
        let mut marginal = Marginal::given(model, &data)?;
        for (datum, values) in marginal.layout.observed.iter_mut().zip(&data) {
            datum.values.clone_from(values);
        }
        marginal.move_to(model, &truth);
        let data = layout.labelled(data);
        let Ok(fit) = Self::from(model, marginal, &()) else {
            return Ok(Replicate { data, estimates: Vec::new(), verdict: Verdict::Failed });
        };
        let verdict = fit.verdict();
        let recovered = |own: &Estimate| {
            let Estimate { name, value: estimate, se } = own.clone();
            let truth =
                *truth.get(&name).filter(|&truth| se != 0.0 && (truth + estimate).is_finite())?;
            let interval = finite([-1.96, 1.96].map(|z| estimate + z * se))
                .filter(|_| verdict != Verdict::Failed);
            Some(Recovered { name, truth, estimate, interval, rank: None, mixing: None })
        };
        let estimates = fit.parameters.iter().chain(&fit.derived).filter_map(recovered).collect();
        Ok(Replicate { data, estimates, verdict })
    }
}

impl fmt::Display for LaplaceFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.message())
    }
}
