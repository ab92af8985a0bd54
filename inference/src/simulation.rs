//! Simulating data from known values, and seeing whether a fit finds them again. Ranks
//! test the sampler by simulation-based calibration (Talts and others 2018).

use std::collections::BTreeMap;

use littoral_messages::{Notes, Result, ensure, error, list, say, suggest};
use serde::{Deserialize, Serialize};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::context::{Layout, layout_of, rerun, run_drawn, run_given};
use super::density::MOST_TRIES;
use super::fit::{add_row, quantities};
use super::sampler::sample_given;
use super::{Convergence, Model, Quantity, Role, Settings, Verdict, random_stream};

/// Ranks are among this many evenly spaced draws, which are close to independent.
const RANKED_DRAWS: usize = 99;

/// One quantity of a [`Replicate`], beside its true value.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Recovered {
    /// The quantity.
    pub name: String,
    /// Its true value.
    pub truth: f64,
    /// Its posterior mean, or its estimate.
    pub estimate: f64,
    /// Its 95% interval, if the fit has one.
    pub interval: Option<[f64; 2]>,
    /// For a sampled fit, how many of 99 draws fell below the truth.
    pub rank: Option<usize>,
    /// For a sampled fit, its R-hat and bulk ESS.
    pub mixing: Option<[f64; 2]>,
}

/// One simulated data set, and its fit.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Replicate {
    /// Each simulated observation's source, group, year and values.
    pub data: Vec<(String, String, i16, Vec<f64>)>,
    /// Each parameter and derived quantity that varies.
    pub estimates: Vec<Recovered>,
    /// Whether the fit can be trusted.
    pub verdict: Verdict,
}

pub(super) fn finite(pair: [f64; 2]) -> Option<[f64; 2]> {
    (pair[0] + pair[1]).is_finite().then_some(pair)
}

fn check_values(layout: &Layout, values: &BTreeMap<String, f64>) -> Result<()> {
    let unknowns = layout.unknowns.iter();
    let priors: BTreeMap<_, _> = unknowns
        .filter_map(|(name, prior)| Some((name.as_str(), prior.as_ref()?.bounds())))
        .collect();
    for (name, value) in values {
        let error = match priors.get(name.as_str()) {
            None if !layout.solved.contains(name) => {
                error!(not_estimated, name).with_remedy(suggest(name, priors.keys().copied()))
            }
            Some((low, high)) if !(low < value && value < high) => {
                error!(outside_prior, name, value).with_remedy(say!(give_between, low, high))
            }
            _ => continue,
        };
        return Err(error.at("[values]"));
    }
    Ok(())
}

/// A model's state at one value for each estimated parameter, with every effect at its mean.
pub fn state_at<M: Model>(model: &M, values: &BTreeMap<String, f64>) -> Result<M::State<f64>> {
    let layout = layout_of(model);
    check_values(&layout, values)?;
    let estimated = layout.unknowns.iter().filter_map(|(name, prior)| prior.map(|_| name));
    let missing: Vec<_> = estimated.filter(|name| !values.contains_key(*name)).collect();
    ensure!(missing.is_empty(), no_value, names = list(missing))?;
    Ok(run_given(model, values, "").1)
}

/// Simulates the model's own observations afresh, and fits them. Parameters that are not in
/// `truth` are drawn from their priors. The result depends only on the seed and `index`.
pub fn replicate(
    model: &impl Model,
    truth: &BTreeMap<String, f64>,
    settings: &Settings,
    index: usize,
) -> Result<Replicate> {
    let layout = layout_of(model);
    check_values(&layout, truth)?;
    let random = &mut random_stream(settings.seed, "replicate", index);
    let mut draw = || run_drawn(model, truth, random);
    let plausible = (1..MOST_TRIES).map(|_| draw()).find(|trace| trace.implausible.is_none());
    let trace = plausible.unwrap_or_else(draw);
    if let Some(error) = trace.implausible {
        return Err(error);
    }
    let data = trace.simulate(random);

    let settings = Settings { seed: rand::Rng::next_u64(random), ..*settings };
    let tuned = model.tuned_to(&data);
    let posterior = sample_given(tuned.as_ref().unwrap_or(model), &layout, &data, &settings, &())?;
    let mut reported = Vec::new();
    for draw in posterior.draws() {
        add_row(&mut reported, &rerun(model, draw).0.reported, 0);
    }
    let quantities = quantities(&layout, &posterior, reported);
    let verdict = Convergence::of(&quantities, &posterior, &mut Notes::default()).verdict;
    let paired = quantities.into_iter().zip(trace.unknowns.into_iter().chain(trace.reported));
    let varying = paired.filter(|(own, _)| own.role != Role::Effect && own.summary.sd > 0.0);
    let estimates = varying.map(|(Quantity { name, draws, summary, .. }, truth)| {
        let spaced = (0..RANKED_DRAWS).map(|i| draws[i * draws.len() / RANKED_DRAWS]);
        let rank = Some(spaced.filter(|draw| *draw < truth).count());
        let interval = finite([summary.low, summary.high]);
        let mixing = finite([summary.rhat, summary.ess_bulk]);
        Recovered { name, truth, estimate: summary.mean, interval, rank, mixing }
    });
    Ok(Replicate { data: layout.labelled(data), estimates: estimates.collect(), verdict })
}

/// How well one quantity was found again, over all replicates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recovery {
    /// The quantity.
    pub name: String,
    /// The mean of its true values.
    pub truth: f64,
    /// The mean of its posterior means.
    pub estimate: f64,
    /// The root mean squared error of those.
    pub rmse: f64,
    /// The share of 95% intervals that held the truth.
    pub coverage: f64,
    /// The chance of ranks this uneven if they were uniform, by a chi-squared test on ten bins. It
    /// needs 50 replicates, and means something only if every truth was drawn from its prior.
    pub rank_p: Option<f64>,
}

/// Summarises replicates of one model, leaving out estimates that have no interval.
pub fn recover(replicates: &[Replicate]) -> Vec<Recovery> {
    let mut order = Vec::new();
    let mut by_name = BTreeMap::<_, Vec<_>>::new();
    for found in replicates.iter().flat_map(|replicate| &replicate.estimates) {
        let Some([low, high]) = found.interval else { continue };
        order.extend((!by_name.contains_key(&found.name)).then_some(&found.name));
        by_name.entry(&found.name).or_default().push((found, (low..=high).contains(&found.truth)));
    }
    let recovery = |name: &String| {
        let own = &by_name[name];
        let n = own.len() as f64;
        let mean =
            |term: fn(&Recovered) -> f64| own.iter().map(|(found, _)| term(found)).sum::<f64>() / n;
        let ranks: Vec<_> = own.iter().filter_map(|(found, _)| found.rank).collect();
        let in_bin = |bin| ranks.iter().filter(|rank| *rank / 10 == bin).count() as f64;
        let uneven: f64 = (0..10).map(|bin| (in_bin(bin) - n / 10.0).powi(2) / (n / 10.0)).sum();
        let test = ChiSquared::new(9.0).ok().filter(|_| ranks.len() >= 50);
        Recovery {
            name: name.clone(),
            truth: mean(|found| found.truth),
            estimate: mean(|found| found.estimate),
            rmse: mean(|found| (found.estimate - found.truth).powi(2)).sqrt(),
            coverage: own.iter().filter(|(_, covered)| *covered).count() as f64 / n,
            rank_p: test.map(|chi| chi.sf(uneven)),
        }
    };
    order.into_iter().map(recovery).collect()
}
