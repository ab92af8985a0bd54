//! A posterior with everything worked out from it: summaries, checks and a verdict.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, note, warn};
use rayon::prelude::*;

use super::context::{Layout, Observed, Trace, layout_of, rerun};
use super::{
    Convergence, Loo, Model, Posterior, Quantity, Role, Summariser, quantile, random_stream,
};

/// An observation, and what the fit makes of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Prediction {
    /// The kind of data.
    pub source: String,
    /// Its group within that.
    pub group: String,
    /// The year.
    pub year: i16,
    /// What was observed.
    pub observed: Vec<f64>,
    /// For each observed value, the 2.5%, 50% and 97.5% points of simulated ones.
    pub simulated: Vec<[f64; 3]>,
    /// Its log density in each draw, if it counts in leave-one-out comparisons.
    pub log_likelihood: Option<Vec<f64>>,
}

/// A fitted model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The draws of the unknowns.
    pub posterior: Posterior,
    /// The unknowns, and then what the model reports.
    pub quantities: Vec<Quantity>,
    /// One for each observation.
    pub predictions: Vec<Prediction>,
    /// For each source, the share of draws in which simulated data fit worse than the real data,
    /// by the sum of squared Pearson residuals (Gelman, Meng and Stern 1996).
    pub predictive_p: BTreeMap<String, f64>,
    /// Leave-one-out cross-validation, if there are observations for it.
    pub loo: Option<Loo>,
    /// Whether the draws can be trusted.
    pub convergence: Convergence,
}

/// Quantiles of simulated data need no more draws than this.
const SIMULATED_DRAWS: usize = 1000;

/// Draws are run this many at a time, so that only their columns need be kept.
const BATCH: usize = 256;

/// One draw, run through the model.
struct Replay {
    reported: Vec<f64>,
    log_likelihood: Vec<f64>,
    /// For each source, by how much simulated data fit worse.
    excess_discrepancy: Vec<f64>,
    /// Every simulated value, in the draws that keep them.
    simulated: Vec<f64>,
}

/// Every draw's [`Replay`], with a column for each of its values.
#[derive(Default)]
struct Columns {
    reported: Vec<Vec<f64>>,
    log_likelihood: Vec<Vec<f64>>,
    excess_discrepancy: Vec<Vec<f64>>,
    simulated: Vec<Vec<f64>>,
}

/// Adds a row to columns that will be about this long.
pub(super) fn add_row(columns: &mut Vec<Vec<f64>>, row: &[f64], length: usize) {
    if columns.is_empty() {
        columns.resize_with(row.len(), || Vec::with_capacity(length));
    }
    columns.iter_mut().zip(row).for_each(|(column, value)| column.push(*value));
}

impl Fit {
    /// Runs every draw through the model. Anything wrong with the fit is added to `notes`.
    pub fn new(model: &impl Model, posterior: Posterior, notes: &mut Notes) -> Result<Self> {
        let layout = layout_of(model);
        posterior.check(&layout)?;
        let fit = Self::of_runs(&layout, posterior, &|draw| rerun(model, draw).0, notes);
        for (source, p) in fit.predictive_p.iter().filter(|(_, p)| !(0.05..=0.95).contains(*p)) {
            let source = model.source_name(source);
            match *p < 0.5 {
                true => warn!(notes, further_than_expected, source, p = fixed(*p, 3)),
                false => note!(notes, closer_than_expected, source, p = fixed(*p, 3)),
            }
        }

        Ok(fit)
    }

    /// It takes no model, so that it is compiled once, and here.
    fn of_runs(
        layout: &Layout,
        posterior: Posterior,
        run: &(dyn Fn(&[f64]) -> Trace<f64> + Sync),
        notes: &mut Notes,
    ) -> Self {
        let sources: BTreeSet<_> = layout.observed.iter().map(|datum| &datum.source).collect();
        let source_of =
            |datum: &Observed| sources.iter().take_while(|own| ***own != datum.source).count();
        let source_of: Vec<_> = layout.observed.iter().map(source_of).collect();
        let draws: Vec<_> = posterior.draws().collect();
        let replay = |index: usize| {
            let trace = run(draws[index]);
            let random = &mut random_stream(posterior.settings.seed, "predictive", index);
            let simulated = trace.simulate(random);
            let pairs = || trace.expected.iter().zip(&layout.observed);
            let compared = pairs().filter(|(_, datum)| datum.compared);
            let mut excess_discrepancy = vec![0.0; sources.len()];
            for (((d, datum), new), &source) in pairs().zip(&simulated).zip(&source_of) {
                excess_discrepancy[source] += d.discrepancy(new) - d.discrepancy(&datum.values);
            }
            let is_kept = index.is_multiple_of(draws.len().div_ceil(SIMULATED_DRAWS));
            Replay {
                log_likelihood: compared.map(|(d, datum)| d.log_density(&datum.values)).collect(),
                excess_discrepancy,
                simulated: if is_kept { simulated.concat() } else { Vec::new() },
                reported: trace.reported,
            }
        };
        let mut columns = Columns::default();
        let count = draws.len();
        for first in (0..count).step_by(BATCH) {
            let batch: Vec<_> =
                (first..count.min(first + BATCH)).into_par_iter().map(replay).collect();
            for own in batch {
                add_row(&mut columns.reported, &own.reported, count);
                add_row(&mut columns.log_likelihood, &own.log_likelihood, count);
                add_row(&mut columns.excess_discrepancy, &own.excess_discrepancy, count);
                add_row(&mut columns.simulated, &own.simulated, SIMULATED_DRAWS);
            }
        }
        let share_worse = |excesses: &Vec<f64>| {
            excesses.iter().filter(|excess| **excess > 0.0).count() as f64 / count as f64
        };
        let shares = columns.excess_discrepancy.iter().map(share_worse);
        let predictive_p = sources.into_iter().cloned().zip(shares).collect();
        let predictions = predictions(layout, columns.simulated, columns.log_likelihood);
        let quantities = quantities(layout, &posterior, columns.reported);
        let convergence = Convergence::of(&quantities, &posterior, notes);
        let compared = predictions.iter().filter_map(|own| own.log_likelihood.as_deref());
        let loo = Loo::new(&compared.collect::<Vec<_>>());
        Self { posterior, quantities, predictions, predictive_p, loo, convergence }
    }

    /// The quantity with this name.
    pub fn quantity(&self, name: &str) -> Option<&Quantity> {
        self.quantities.iter().find(|quantity| quantity.name == name)
    }
}

pub(super) fn quantities(
    layout: &Layout,
    posterior: &Posterior,
    reported: Vec<Vec<f64>>,
) -> Vec<Quantity> {
    let summariser = Summariser::new(posterior.settings.chains, posterior.settings.draws);
    let quantity = |name: &String, role, draws: Vec<f64>| Quantity {
        name: name.clone(),
        role,
        summary: summariser.summary(&draws),
        draws,
    };
    let unknown = layout.unknowns.par_iter().enumerate().map(|(index, (name, prior))| {
        let draws = posterior.draws().map(|draw| draw[index]).collect();
        quantity(name, prior.map_or(Role::Effect, Role::Parameter), draws)
    });
    let derived = layout.reported.par_iter().zip(reported);
    let derived = derived.map(|(name, draws)| quantity(name, Role::Derived, draws));
    unknown.chain(derived).collect()
}

fn predictions(
    layout: &Layout,
    simulated: Vec<Vec<f64>>,
    log_likelihood: Vec<Vec<f64>>,
) -> Vec<Prediction> {
    let points = |mut values: Vec<f64>| {
        values.sort_unstable_by(f64::total_cmp);
        [0.025, 0.5, 0.975].map(|share| quantile(&values, share))
    };
    let mut cells = simulated.into_par_iter().map(points).collect::<Vec<_>>().into_iter();
    let mut compared = log_likelihood.into_iter();
    let prediction = |datum: &Observed| Prediction {
        source: datum.source.clone(),
        group: datum.group.clone(),
        year: datum.year,
        observed: datum.values.clone(),
        simulated: cells.by_ref().take(datum.values.len()).collect(),
        log_likelihood: datum.compared.then(|| compared.next()).flatten(),
    };
    layout.observed.iter().map(prediction).collect()
}
