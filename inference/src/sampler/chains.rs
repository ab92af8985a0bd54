//! All of a fit's chains, and the chart that they share.

use std::cell::RefCell;

use littoral_messages::Progress;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::axes::Axes;
use super::chart::{Chart, Target, in_lanes, side_by_side};
use super::lockstep::{self, Exchange, Lane};
use super::nuts::{Nuts, Rules, Transition};
use crate::autodiff::{LANES, LaneProgram};

/// Enough to show where a chain diverges.
const MOST_EDGES: usize = 25;

/// At this share of trajectories cut short, the acceptance that is aimed at would reach 1.
const OFTEN_ONE_WAY: f64 = 0.06;

/// One chain, between runs.
pub(super) struct Walker {
    /// In the chart's variables.
    standard: Vec<f64>,
    random: ChaCha8Rng,
    pub step_size: f64,
    pub gradients: u64,
    /// The share of recent trajectories that could not be retraced. They end where the density is
    /// sharpest, and so leave its tails slow to explore, unless the steps are made shorter.
    one_way: f64,
}

/// One chain's run.
#[derive(Default)]
pub(super) struct Walk {
    /// In the model's unbounded variables.
    pub positions: Vec<Vec<f64>>,
    pub transitions: Vec<Transition>,
    /// Where the first few divergences happened.
    pub edges: Vec<Vec<f64>>,
}

/// What is asked of every chain in one run.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub iterations: usize,
    /// One in this many is kept.
    pub thinning: usize,
    pub rules: Rules,
    /// The acceptance to which each chain tunes its step size, if it does.
    pub tuned_to: Option<f64>,
}

pub(super) struct Chains<'a> {
    pub program: &'a LaneProgram,
    pub chart: Chart,
    pub walkers: Vec<Walker>,
    progress: &'a dyn Progress,
}

impl Walker {
    async fn walk(&mut self, lane: Lane<'_>, run: Run, walk: &mut Walk, progress: &dyn Progress) {
        let Run { iterations, thinning, rules, tuned_to } = run;
        let mut nuts = Nuts::new(lane, self.standard.clone(), rules, &mut self.random).await;
        let mut late_log_sizes = 0.0;
        for iteration in 0..iterations {
            let step_size = self.step_size;
            let transition = nuts.draw(step_size).await;
            if let Some(target) = tuned_to {
                // Robbins and Monro's (1951) search, whose later half is averaged.
                let gain = 2.0 / (iteration as f64 + 1.0).powf(0.6);
                self.one_way += (f64::from(transition.one_way) - self.one_way) / 50.0;
                let caution = (self.one_way / OFTEN_ONE_WAY).min(0.85);
                let target = target + (1.0 - target) * caution;
                let moved = step_size * (gain * (transition.acceptance - target)).exp();
                self.step_size = moved.clamp(1e-12, 4.0);
                late_log_sizes +=
                    if iteration >= iterations / 2 { self.step_size.ln() } else { 0.0 };
            }
            self.gradients += transition.gradients;
            if iteration.is_multiple_of(thinning) {
                walk.positions.push(nuts.position().to_vec());
                walk.transitions.push(transition);
            }
            if transition.diverged && walk.edges.len() < MOST_EDGES {
                walk.edges.push(nuts.end().to_vec());
            }
            progress.step();
        }
        self.standard = nuts.position().to_vec();
        if tuned_to.is_some() && iterations > 0 {
            self.step_size = (late_log_sizes / iterations.div_ceil(2) as f64).exp();
        }
    }
}

impl<'a> Chains<'a> {
    /// From each chain's starting position and random numbers.
    pub fn new(
        program: &'a LaneProgram,
        starts: Vec<(Vec<f64>, ChaCha8Rng)>,
        step_size: Option<f64>,
        progress: &'a dyn Progress,
    ) -> Self {
        let step_size = step_size.unwrap_or(0.25);
        let size = program.outputs() - 1;
        let axes = Axes::diagonal(vec![0.0; size], vec![1.0; size]);
        let walker =
            |(standard, random)| Walker { standard, random, step_size, gradients: 0, one_way: 0.0 };
        let walkers = starts.into_iter().map(walker).collect();
        Self { program, chart: Chart { axes, bends: Vec::new() }, walkers, progress }
    }

    /// Where each chain is, in the model's variables.
    pub fn positions(&self) -> Vec<Vec<f64>> {
        let mut target = Target::new(self.program, &self.chart);
        let standard: Vec<_> = self.walkers.iter().map(|own| own.standard.clone()).collect();
        in_lanes(&standard, |lanes| target.positions_at(lanes).to_vec())
    }

    /// The model's gradient at each of its positions.
    pub fn gradients(&self, positions: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let mut target = Target::new(self.program, &self.chart);
        in_lanes(positions, |lanes| target.gradients_at(lanes).to_vec())
    }

    /// Changes the chart, and leaves the chains where they are.
    pub fn redraw(&mut self, chart: Chart) {
        for (position, walker) in self.positions().iter().zip(&mut self.walkers) {
            walker.standard = chart.standard(position);
        }
        self.chart = chart;
    }

    /// A chain's draws do not depend on the others in its group, so nor do they on the threads.
    pub fn run(&mut self, run: Run) -> Vec<Walk> {
        let of_group = |walkers: &mut [Walker]| {
            let mut target = Target::new(self.program, &self.chart);
            let mut exchange = Exchange::new(target.dimension());
            exchange.positions =
                side_by_side(&walkers.iter().map(|own| &own.standard).collect::<Vec<_>>());
            let exchange = &RefCell::new(exchange);
            let mut walks: Vec<_> = walkers.iter().map(|_| Walk::default()).collect();
            let each = walkers.iter_mut().zip(&mut walks).enumerate();
            let chains = each.map(|(index, (walker, walk))| {
                walker.walk(Lane { exchange, index }, run, walk, self.progress)
            });
            lockstep::run(chains, exchange, |exchange| target.answer(exchange));
            for positions in walks.iter_mut().flat_map(|own| [&mut own.positions, &mut own.edges]) {
                *positions = in_lanes(positions, |lanes| target.positions_at(lanes).to_vec());
            }
            walks
        };
        self.walkers.par_chunks_mut(LANES).flat_map_iter(of_group).collect()
    }
}
