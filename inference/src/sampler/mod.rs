//! Drawing from a posterior: warm-up, and then draws until there are enough.

mod axes;
mod bend;
mod chains;
mod chart;
mod leapfrog;
mod lockstep;
mod nuts;
mod scales;
mod straighten;
mod vectors;
mod warmup;

use littoral_messages::{Progress, Result, ensure, say};
use rayon::prelude::*;

use self::chains::{Chains, Walk};
use self::chart::in_lanes;
use crate::autodiff::{LANES, LaneProgram, Lanes};
use crate::context::{Layout, layout_of};
use crate::density::{Recording, starting_point};
use crate::diagnostics::{Mixing, Summariser};
use crate::{Chain, Model, Posterior, Settings, random_stream};

/// Draws from a model's posterior. The draws depend on the seed, and not on the number of threads.
pub fn sample(
    model: &impl Model,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Posterior> {
    let layout = layout_of(model);
    sample_given(model, &layout, &layout.data(), settings, progress)
}

pub(super) fn sample_given(
    model: &impl Model,
    layout: &Layout,
    data: &[Vec<f64>],
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Posterior> {
    settings.check(layout.quantities())?;
    ensure!(!layout.unknowns.is_empty(), nothing_to_fit)?;

    let (density, quantities) = Recording::of(model, data).in_lanes(settings.max_draws.is_some());
    let start = |index: usize| {
        let mut random = random_stream(settings.seed, "chain", index);
        let mut workspace = density.workspace();
        let mut outputs = vec![[0.0; LANES]; density.outputs()];
        let position = starting_point(model, &mut random, &mut |position| {
            let lanes: Vec<_> = position.iter().map(|&value| [value; LANES]).collect();
            density.run(&mut workspace, &lanes, &mut outputs);
            outputs.iter().map(|lanes| lanes[0]).collect()
        })?;
        Ok((position, random))
    };
    let starts: Vec<_> = (0..settings.chains).into_par_iter().map(start).collect();
    let starts = starts.into_iter().collect::<Result<_>>()?;
    let chains = Chains::new(&density, starts, settings.step_size, progress);
    Ok(draw(chains, &quantities, layout, settings, progress))
}

/// `quantities` gives the unknowns, and then whatever else must have mixed before sampling stops.
fn draw(
    mut chains: Chains,
    quantities: &LaneProgram,
    layout: &Layout,
    settings: &Settings,
    progress: &dyn Progress,
) -> Posterior {
    let iterations = settings.warmup + settings.draws;
    progress.begin(&say!(sampling).to_string(), settings.chains * iterations);
    let is_parameter: Vec<_> = layout.unknowns.iter().map(|(_, prior)| prior.is_some()).collect();
    warmup::warm_up(&mut chains, settings, &is_parameter);

    let budget = settings.budget(layout.quantities());
    let mut kept = vec![Chain::default(); settings.chains];
    let mut draws = 0;
    let mut wanted = settings.draws;
    loop {
        let walks = chains.run(warmup::sampling(settings, wanted - draws));
        kept.par_iter_mut().zip(walks).for_each(|(chain, walk)| keep(chain, walk, quantities));
        draws = wanted;
        if draws < budget {
            wanted = mixing(&kept, is_parameter.len()).draws_to_try(draws, budget);
        }
        if wanted == draws {
            break;
        }
        progress.begin(&say!(sampling_on).to_string(), settings.chains * (wanted - draws));
    }
    for (chain, walker) in kept.iter_mut().zip(&chains.walkers) {
        chain.gradients = walker.gradients;
        for values in chain.draws.iter_mut().chain(&mut chain.edges) {
            *values = values[..is_parameter.len()].to_vec();
        }
        // A saved fit can hold only numbers.
        chain.edges.retain(|edge| edge.iter().all(|value| value.is_finite()));
    }
    let names = layout.names().cloned().collect();
    Posterior { settings: Settings { draws, ..*settings }, names, chains: kept }
}

fn keep(chain: &mut Chain, walk: Walk, quantities: &LaneProgram) {
    let Walk { positions, transitions, edges } = walk;
    let mut workspace = quantities.workspace();
    let mut values_at = |positions: &[Lanes]| {
        let mut values = vec![[0.0; LANES]; quantities.outputs()];
        quantities.run(&mut workspace, positions, &mut values);
        values
    };
    chain.draws.extend(in_lanes(&positions, &mut values_at));
    chain.edges.extend(in_lanes(&edges, &mut values_at));
    chain.divergent.extend(transitions.iter().map(|own| own.diverged));
    chain.steps.extend(transitions.iter().map(|own| own.steps));
    chain.energies.extend(transitions.iter().map(|own| own.energy));
}

/// The worst of every quantity's. The first of them are the `unknowns`.
fn mixing(chains: &[Chain], unknowns: usize) -> Mixing {
    let draws = || chains.iter().flat_map(|chain| &chain.draws);
    let summariser = Summariser::new(chains.len(), chains[0].draws.len());
    let of_quantity = |index: usize| {
        let own: Vec<_> = draws().map(|draw| draw[index]).collect();
        let is_judged = index < unknowns || own.iter().any(|value| *value != own[0]);
        is_judged.then(|| summariser.mixing(&own))
    };
    let each = (0..chains[0].draws[0].len()).into_par_iter().filter_map(of_quantity);
    let divergent = chains.iter().flat_map(|chain| &chain.divergent).filter(|own| **own).count();
    Mixing::worst(each.collect::<Vec<_>>(), divergent, draws().count())
}
