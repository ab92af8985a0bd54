//! A posterior with everything worked out from it: summaries, checks and a verdict.

use std::collections::BTreeMap;

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, note, warn};
use rayon::prelude::*;

use super::context::{Layout, Observed, layout_of, rerun};
use super::{Convergence, Loo, Model, Posterior, Quantity, Role, Summary, quantile, random_stream};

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

/// One draw, run through the model.
struct Replay {
    reported: Vec<f64>,
    log_likelihood: Vec<f64>,
    /// For each observation, by how much a simulated one fits worse.
    excess_discrepancy: Vec<f64>,
    /// Every simulated value, in the draws that keep them.
    simulated: Option<Vec<f64>>,
}

impl Fit {
    /// Runs every draw through the model. Anything wrong with the fit is added to `notes`.
    pub fn new(model: &impl Model, posterior: Posterior, notes: &mut Notes) -> Result<Self> {
        let layout = layout_of(model);
        posterior.check(&layout)?;
        let draws: Vec<_> = posterior.draws().collect();
        let replay = |(index, draw): (usize, &&[f64])| {
            let (trace, _) = rerun(model, draw);
            let random = &mut random_stream(posterior.settings.seed, "predictive", index);
            let simulated = trace.simulate(random);
            let pairs = || trace.expected.iter().zip(&layout.observed);
            let compared = pairs().filter(|(_, datum)| datum.compared);
            let excesses = (pairs().zip(&simulated))
                .map(|((d, datum), new)| d.discrepancy(new) - d.discrepancy(&datum.values));
            let is_kept = index % draws.len().div_ceil(SIMULATED_DRAWS) == 0;
            Replay {
                log_likelihood: compared.map(|(d, datum)| d.log_density(&datum.values)).collect(),
                excess_discrepancy: excesses.collect(),
                simulated: is_kept.then(|| simulated.concat()),
                reported: trace.reported,
            }
        };
        let replays: Vec<_> = draws.par_iter().enumerate().map(replay).collect();

        let reported: Vec<_> = replays.iter().map(|replay| &replay.reported[..]).collect();
        let quantities = quantities(&layout, &posterior, &reported);
        let convergence = Convergence::of(&quantities, &posterior, notes);
        let predictions = predictions(&layout, &replays);
        let predictive_p = predictive_p(&layout, &replays);
        for (source, p) in predictive_p.iter().filter(|(_, p)| !(0.05..=0.95).contains(*p)) {
            let source = model.source_name(source);
            match *p < 0.5 {
                true => warn!(notes, further_than_expected, source, p = fixed(*p, 3)),
                false => note!(notes, closer_than_expected, source, p = fixed(*p, 3)),
            }
        }
        let compared = predictions.iter().filter_map(|own| own.log_likelihood.as_deref());
        let loo = Loo::new(&compared.collect::<Vec<_>>());
        Ok(Self { posterior, quantities, predictions, predictive_p, loo, convergence })
    }

    /// The quantity with this name.
    pub fn quantity(&self, name: &str) -> Option<&Quantity> {
        self.quantities.iter().find(|quantity| quantity.name == name)
    }
}

pub(super) fn quantities(
    layout: &Layout,
    posterior: &Posterior,
    reported: &[&[f64]],
) -> Vec<Quantity> {
    let summarise = Summary::for_shape(posterior.settings.chains, posterior.settings.draws);
    let quantity = |name: &String, role, draws: Vec<f64>| Quantity {
        name: name.clone(),
        role,
        summary: summarise(&draws),
        draws,
    };
    let unknown = layout.unknowns.par_iter().enumerate().map(|(index, (name, prior))| {
        let draws = posterior.draws().map(|draw| draw[index]).collect();
        quantity(name, prior.map_or(Role::Effect, Role::Parameter), draws)
    });
    let derived = layout.reported.par_iter().enumerate().map(|(index, name)| {
        quantity(name, Role::Derived, reported.iter().map(|values| values[index]).collect())
    });
    unknown.chain(derived).collect()
}

fn predictions(layout: &Layout, replays: &[Replay]) -> Vec<Prediction> {
    let mut cells = 0..;
    let mut compared = 0..;
    let points = |cell: usize| {
        let mut values: Vec<_> =
            replays.iter().filter_map(|replay| Some(replay.simulated.as_ref()?[cell])).collect();
        values.sort_unstable_by(f64::total_cmp);
        [0.025, 0.5, 0.975].map(|share| quantile(&values, share))
    };
    let log_densities = |i: usize| replays.iter().map(|replay| replay.log_likelihood[i]).collect();
    let prediction = |datum: &Observed| Prediction {
        source: datum.source.clone(),
        group: datum.group.clone(),
        year: datum.year,
        observed: datum.values.clone(),
        simulated: cells.by_ref().take(datum.values.len()).map(points).collect(),
        log_likelihood: datum.compared.then(|| compared.next()).flatten().map(log_densities),
    };
    layout.observed.iter().map(prediction).collect()
}

fn predictive_p(layout: &Layout, replays: &[Replay]) -> BTreeMap<String, f64> {
    let mut sources: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for (index, datum) in layout.observed.iter().enumerate() {
        sources.entry(datum.source.clone()).or_default().push(index);
    }
    let share = |members: &[usize]| {
        let worse = replays.iter().filter(|replay| {
            members.iter().map(|&index| replay.excess_discrepancy[index]).sum::<f64>() > 0.0
        });
        worse.count() as f64 / replays.len() as f64
    };
    sources.into_iter().map(|(source, members)| (source, share(&members))).collect()
}
