//! Simulating data from known values, and seeing whether a fit finds them again.

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, listed, suggestion};
use statrs::distribution::{ChiSquared, ContinuousCDF};

use super::context::{Layout, Origin, layout_of, run};
use super::density::MOST_TRIES;
use super::sampler::sample_given;
use super::{Convergence, Model, Role, Settings, Summary, random_stream};

/// Ranks are among this many evenly spaced draws, which are close to independent.
const RANKED_DRAWS: usize = 99;

/// One simulated data set, and its fit.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replicate {
    /// Each simulated observation's source, group, year and values.
    pub data: Vec<(String, String, i16, Vec<f64>)>,
    /// For each parameter and derived quantity that varies: its name, its true value, its
    /// posterior, and how many of 99 draws fell below the truth.
    pub estimates: Vec<(String, f64, Summary, usize)>,
    /// Whether the fit can be trusted.
    pub convergence: Convergence,
}

fn check_values(layout: &Layout, values: &BTreeMap<String, f64>) -> Result<()> {
    let priors: BTreeMap<_, _> = layout
        .unknowns
        .iter()
        .filter_map(|(name, prior)| Some((name.as_str(), prior.as_ref()?.bounds())))
        .collect();
    for (name, value) in values {
        let error = match priors.get(name.as_str()) {
            None if !layout.solved.contains(name) => Error::new(
                format!("`{name}` is not an estimated parameter"),
                suggestion(name, priors.keys().copied()),
            ),
            Some((low, high)) if !(low < value && value < high) => Error::new(
                format!("`{name}` is {value}, outside its prior"),
                format!("give a value between {low} and {high}"),
            ),
            _ => continue,
        };
        return Err(error.at("[values]"));
    }
    Ok(())
}

/// A model's state at one value for each estimated parameter, with every effect at its mean.
pub(crate) fn state_at<M: Model>(
    model: &M,
    values: &BTreeMap<String, f64>,
) -> Result<M::State<f64>> {
    let layout = layout_of(model);
    check_values(&layout, values)?;
    let missing: Vec<_> = layout
        .unknowns
        .iter()
        .filter(|(name, prior)| prior.is_some() && !values.contains_key(name))
        .map(|(name, _)| name)
        .collect();
    if !missing.is_empty() {
        return Err(Error::new(
            format!("there is no value for {}", listed(missing)),
            "give each in [values], or fix it in [priors]",
        ));
    }
    Ok(run(
        model,
        Origin::Drawn {
            random: &mut random_stream(0, "", 0),
            given: values,
            jitter: 0.0,
            spread: 0.0,
        },
        false,
    )
    .1)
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
    let mut draw = || {
        run::<_, f64>(
            model,
            Origin::Drawn { random, given: truth, jitter: 0.0, spread: 1.0 },
            false,
        )
        .0
    };
    let trace = (1..MOST_TRIES)
        .map(|_| draw())
        .find(|trace| trace.implausible.is_none())
        .unwrap_or_else(draw);
    if let Some(error) = trace.implausible {
        return Err(error);
    }
    let data: Vec<_> =
        trace.expected.iter().map(|distribution| distribution.draw(random)).collect();

    let posterior = sample_given(
        model,
        &layout,
        &data,
        &Settings { seed: rand::Rng::next_u64(random), ..*settings },
        &(),
    )?;
    let reported: Vec<_> = posterior
        .draws()
        .map(|draw| run(model, Origin::Values(draw.iter()), false).0.reported)
        .collect();
    let quantities = super::fit::quantities(
        &layout,
        &posterior,
        &reported.iter().map(Vec::as_slice).collect::<Vec<_>>(),
    );
    let convergence = Convergence::of(&quantities, &posterior, &mut Notes::default());
    let paired = quantities.into_iter().zip(trace.unknowns.into_iter().chain(trace.reported));
    let estimates = paired
        .filter(|(quantity, _)| quantity.role != Role::Effect && quantity.summary.sd > 0.0)
        .map(|(quantity, truth)| {
            let spaced =
                (0..RANKED_DRAWS).map(|i| quantity.draws[i * quantity.draws.len() / RANKED_DRAWS]);
            let rank = spaced.filter(|draw| *draw < truth).count();
            (quantity.name, truth, quantity.summary, rank)
        });
    let data = layout
        .observed
        .into_iter()
        .zip(data)
        .map(|(datum, values)| (datum.source, datum.group, datum.year, values));
    Ok(Replicate { data: data.collect(), estimates: estimates.collect(), convergence })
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

/// Summarises replicates of one model.
pub fn recover(replicates: &[Replicate]) -> Vec<Recovery> {
    let recovery = |(name, ..): &(String, f64, Summary, usize)| {
        let own: Vec<_> = replicates
            .iter()
            .filter_map(|replicate| replicate.estimates.iter().find(|e| e.0 == *name))
            .collect();
        let n = own.len() as f64;
        let mean = |term: &dyn Fn(f64, &Summary) -> f64| {
            own.iter().map(|(_, truth, summary, _)| term(*truth, summary)).sum::<f64>() / n
        };
        let uneven: f64 = (0..10)
            .map(|bin| {
                (own.iter().filter(|e| e.3 / 10 == bin).count() as f64 - n / 10.0).powi(2)
                    / (n / 10.0)
            })
            .sum();
        Recovery {
            name: name.clone(),
            truth: mean(&|truth, _| truth),
            estimate: mean(&|_, summary| summary.mean),
            rmse: mean(&|truth, summary| (summary.mean - truth).powi(2)).sqrt(),
            coverage: mean(&|truth, summary| {
                f64::from((summary.low..=summary.high).contains(&truth))
            }),
            rank_p: ChiSquared::new(9.0).ok().filter(|_| own.len() >= 50).map(|chi| chi.sf(uneven)),
        }
    };
    replicates.iter().take(1).flat_map(|first| &first.estimates).map(recovery).collect()
}
