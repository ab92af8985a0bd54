//! Warm-up: the chains find the posterior, and then learn one chart and one step size from it.

use super::axes::Axes;
use super::chains::{Chains, Run};
use super::chart::Chart;
use super::nuts::Rules;
use super::scales;
use super::straighten::straighten;
use super::vectors::{Table, mean, table};
use crate::{Metric, Settings};

/// Beyond this many unknowns, a dense metric would cost more than it saves.
const MOST_DENSE: usize = 1500;
/// A stride may be cut into two to this power steps.
const FINEST: u8 = 10;
/// The many yearly effects turn a trajectory back after π. The slowest parameters need longer.
const LEAST_LENGTH: f64 = 4.5;
/// The fewest iterations that anything is learnt from.
const SHORTEST: usize = 10;
/// Of the iterations after the chains have arrived, the share in each stage. The rest tune the step.
const STAGES: [f64; 4] = [0.08, 0.14, 0.25, 0.38];
/// A stage keeps no more draws than this, so that a long warm-up needs no more memory.
const MOST_DRAWS: usize = 4000;

/// A fixed step is taken as it is, and untuned variables have no length to hold a trajectory to.
pub(super) fn sampling(settings: &Settings, iterations: usize) -> Run {
    let is_tuned = settings.step_size.is_none();
    let rules = Rules {
        max_depth: settings.max_depth,
        finest: if is_tuned { FINEST } else { 0 },
        least_length: if is_tuned && settings.warmup >= 2 * SHORTEST { LEAST_LENGTH } else { 0.0 },
    };
    Run { iterations, thinning: 1, rules, tuned_to: None }
}

/// Each chain's draws, in the model's variables.
type Visited = Vec<Vec<Vec<f64>>>;

fn explore(chains: &mut Chains, run: Run) -> Visited {
    let thinning = (chains.walkers.len() * run.iterations).div_ceil(MOST_DRAWS).max(1);
    chains.run(Run { thinning, ..run }).into_iter().map(|walk| walk.positions).collect()
}

/// The draws, and the gradient at each.
fn tables(chains: &Chains, visited: &Visited) -> (Table, Table) {
    let draws = visited.concat();
    (table(&draws), table(&chains.gradients(&draws)))
}

fn rescale(chains: &mut Chains, visited: &Visited) {
    let (draws, gradients) = tables(chains, visited);
    let axes = scales::diagonal(&draws, &gradients, visited.len(), &chains.chart.axes);
    chains.redraw(Chart { axes, bends: Vec::new() });
}

/// Brings the chains to the posterior, and gives the iterations that it took.
fn approach(chains: &mut Chains, settings: &Settings) -> usize {
    if settings.warmup > 0 {
        let slopes = table(&chains.gradients(&chains.positions()));
        let scales = slopes.abs().row_mean().map(|slope| slope.max(1.0).sqrt().recip());
        let axes = Axes::diagonal(vec![0.0; scales.len()], scales.data.into());
        chains.redraw(Chart { axes, bends: Vec::new() });
    }
    // On the way down every step loses energy, so halving would only slow it.
    let rules = Rules { max_depth: settings.max_depth.min(5), finest: 0, least_length: 0.0 };
    let tuned_to = settings.step_size.is_none().then_some(settings.target_accept.min(0.8));
    let most = (settings.warmup * 3 / 20).max(settings.warmup.min(6 * SHORTEST) * 2 / 3);
    let mut taken = 0;
    let mut iterations = SHORTEST;
    while taken + iterations <= most {
        let visited = explore(chains, Run { iterations, thinning: 1, rules, tuned_to });
        rescale(chains, &visited);
        taken += iterations;
        iterations = SHORTEST.max(taken / 3);
    }
    taken
}

/// `is_parameter` tells each of the few parameters from the many yearly effects.
pub(super) fn warm_up(chains: &mut Chains, settings: &Settings, is_parameter: &[bool]) {
    let tuned_to = settings.step_size.is_none().then_some(settings.target_accept);
    let tuning = |iterations| Run { tuned_to, ..sampling(settings, iterations) };
    let is_dense = settings.metric != Metric::Diagonal && is_parameter.len() <= MOST_DENSE;
    let mut left = settings.warmup - approach(chains, settings);
    let stages = (0u8..).zip(STAGES.map(|share| (left as f64 * share) as usize));
    let mut earlier = Visited::new();
    for (stage, iterations) in stages.filter(|(_, iterations)| *iterations >= SHORTEST) {
        // Until the chart is good, long and careful trajectories would be wasted.
        let mut run = tuning(iterations);
        let Rules { max_depth, finest, .. } = run.rules;
        run.rules = Rules {
            max_depth: max_depth.min(6 + stage),
            finest: finest.min(4 + stage),
            least_length: 0.0,
        };
        let mut visited = explore(chains, run);
        left -= iterations;
        let before = std::mem::replace(&mut earlier, visited.clone());
        for (own, before) in visited.iter_mut().zip(before).filter(|_| stage >= 2) {
            own.splice(..0, before);
        }
        if !is_dense {
            rescale(chains, &visited);
            continue;
        }
        let (mut draws, mut gradients) = tables(chains, &visited);
        let mut chart = chains.chart.clone();
        if settings.metric == Metric::Curved && stage > 0 {
            straighten(&mut chart, &mut draws, &mut gradients, is_parameter);
        }
        let points = 16 << (stage / 3);
        if let Some(axes) = scales::dense(chains.program, &chart, &draws, visited.len(), points) {
            chart.axes = axes;
        }
        chains.redraw(chart);
    }
    explore(chains, tuning(left));
    let log_sizes: Vec<_> = chains.walkers.iter().map(|walker| walker.step_size.ln()).collect();
    let step_size = settings.step_size.unwrap_or(mean(&log_sizes).exp());
    chains.walkers.iter_mut().for_each(|walker| walker.step_size = step_size);
}
