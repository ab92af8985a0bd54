//! Why a fit did not converge, and what would let it.

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, say};

use super::mixing::Mixing;
use super::summary::mean;

use super::{Quantity, Role};
use crate::{Metric, Posterior, Settings};

/// Below this, momentum moves a chain through its energies too slowly (Betancourt 2016).
pub(super) const LOW_ENERGY: f64 = 0.3;
/// A shorter warm-up learns too little of the posterior's shape.
const SHORT_WARMUP: usize = 100;

/// The likeliest reason that a fit did not converge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It was saved by a sampler that could not shorten its steps, and some diverged.
    OlderSampler,
    /// A fixed step size is too long.
    StepSize,
    /// Many trajectories were cut off at the maximum depth.
    TreeDepth,
    /// The warm-up was too short.
    WarmUp,
    /// Trajectories diverged, however short their steps.
    Edge,
    /// The chains stay apart.
    ChainsApart,
    /// The chains move slowly through their energies.
    Energy,
    /// The chains are too short.
    Draws,
}

impl Cause {
    /// Whether it lies in how the sampler was set, and not in the posterior.
    pub fn is_of_settings(self) -> bool {
        matches!(self, Self::OlderSampler | Self::StepSize | Self::TreeDepth)
    }
}

/// The parameter that is furthest out in its own draws where they diverge, and whether it is above.
fn most_displaced<'a>(
    quantities: &'a [Quantity],
    posterior: &Posterior,
) -> Option<(&'a str, bool)> {
    let edges = || posterior.chains.iter().flat_map(|chain| &chain.edges);
    let lean = |(index, own): (usize, &'a Quantity)| {
        let below = |value: &f64| own.draws.iter().filter(|draw| *draw < value).count() as f64;
        let ranks: Vec<_> = edges().filter_map(|edge| edge.get(index)).map(below).collect();
        (own.name.as_str(), mean(&ranks) / own.draws.len() as f64 - 0.5)
    };
    let parameters =
        quantities.iter().enumerate().filter(|(_, own)| matches!(own.role, Role::Parameter(_)));
    let leans = parameters.map(lean).filter(|(_, lean)| lean.is_finite());
    let (name, lean) = leans.max_by(|(_, a), (_, b)| a.abs().total_cmp(&b.abs()))?;
    Some((name, lean > 0.0))
}

/// The parameter that has mixed least, which a user can do something about.
fn slowest(quantities: &[Quantity]) -> &str {
    let unknowns = quantities.iter().filter(|own| own.role != Role::Derived);
    let slowest = unknowns.min_by(|a, b| {
        let effects_last = (a.role == Role::Effect).cmp(&(b.role == Role::Effect));
        effects_last.then(a.summary.ess_bulk.max(0.0).total_cmp(&b.summary.ess_bulk.max(0.0)))
    });
    slowest.map_or("", |own| &own.name)
}

/// The cause of a fit that is not converged, and the sentence that gives it with its remedy.
pub(super) fn diagnose(
    mixing: Mixing,
    at_max_depth: usize,
    energy: Option<f64>,
    quantities: &[Quantity],
    posterior: &Posterior,
) -> (Cause, Message) {
    let divergent = mixing.divergent;
    let Settings { draws, warmup, max_depth, step_size, metric, max_draws, .. } =
        posterior.settings;
    let usual = Settings::default();
    let name = slowest(quantities);
    let is_cut_short = at_max_depth * 20 > mixing.draws && !mixing.is_good();
    if divergent > 0 && energy.is_none() && step_size.is_none() {
        (Cause::OlderSampler, say!(cause_older_sampler))
    } else if let Some(size) = step_size.filter(|_| divergent > 0) {
        (Cause::StepSize, say!(cause_step_size, size))
    } else if is_cut_short && max_depth < usual.max_depth {
        (Cause::TreeDepth, say!(cause_tree_depth, max_depth, deeper = usual.max_depth))
    } else if warmup < SHORT_WARMUP {
        (Cause::WarmUp, say!(cause_warmup, warmup, usual = usual.warmup))
    } else if is_cut_short && max_depth < 15 && step_size.is_none() {
        (Cause::TreeDepth, say!(cause_tree_depth, max_depth, deeper = (max_depth + 2).min(15)))
    } else if let Some(size) = step_size.filter(|_| mixing.ess_bulk * 20.0 < mixing.draws as f64) {
        (Cause::StepSize, say!(cause_step_size, size))
    } else if mixing.diverges_often() || divergent > 0 && mixing.is_good() {
        let said = match most_displaced(quantities, posterior) {
            Some((name, true)) => say!(cause_edge, place = say!(edge_above, name)),
            Some((name, false)) => say!(cause_edge, place = say!(edge_below, name)),
            None => say!(cause_edge, place = say!(edge_unknown)),
        };
        (Cause::Edge, said)
    } else if mixing.rhat > 1.1 && draws >= usual.draws {
        (Cause::ChainsApart, say!(cause_chains_apart, name))
    } else if let Some(energy) = energy.filter(|energy| *energy < LOW_ENERGY) {
        (Cause::Energy, say!(cause_energy, name, energy = fixed(energy, 2)))
    } else {
        let more = (draws as f64 * (1.5 * mixing.shortfall()).clamp(2.0, 20.0)) as usize;
        let more = more.next_multiple_of(500);
        let said = match (max_draws, metric) {
            (Some(_), Metric::Curved) => {
                say!(cause_budget, name, draws, more, warmup = (2 * warmup).clamp(2000, 1_000_000))
            }
            (Some(_), _) => say!(cause_metric, name, draws, more),
            (None, _) => say!(cause_draws, draws, more),
        };
        (Cause::Draws, said)
    }
}
