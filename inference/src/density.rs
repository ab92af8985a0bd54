//! A model's log posterior density and its gradient, and places to start from.

use littoral_messages::{Result, error};
use rand_chacha::ChaCha8Rng;

use super::context::{Origin, Trace, layout_of, run, run_at};
use super::{Model, random_stream};
use crate::Real;
use crate::autodiff::{Graph, LANES, LaneProgram, Program, Var, record};

/// How many draws are tried before a model is said to have no plausible values.
pub(super) const MOST_TRIES: usize = 2000;

/// The log posterior density of a model's unknowns, each moved to an unbounded scale.
#[derive(Clone)]
pub struct Density {
    program: Program,
    /// The density, and then its gradient.
    outputs: Vec<f64>,
}

pub(super) fn log_density<R: Real>(trace: &Trace<R>, data: &[Vec<f64>]) -> R {
    let pairs = trace.expected.iter().zip(data);
    let likelihood = pairs.map(|(distribution, values)| distribution.log_density(values));
    R::sum(trace.log_priors.iter().copied().chain(likelihood))
}

/// On plain numbers, with no gradient.
pub(super) fn plain_log_density(model: &impl Model, position: &[f64], data: &[Vec<f64>]) -> f64 {
    log_density(&run_at(model, position), data)
}

/// A model's equations as a graph.
pub(super) struct Recording {
    graph: Graph,
    inputs: Vec<Var>,
    /// The log density, and then its gradient.
    density: Vec<Var>,
    unknowns: Vec<Var>,
    reported: Vec<Var>,
}

impl Recording {
    /// With these data in place of the model's own.
    pub fn of(model: &impl Model, data: &[Vec<f64>]) -> Self {
        let mut inputs = Vec::new();
        let mut input = || {
            inputs.push(Var::input());
            inputs[inputs.len() - 1]
        };
        let (mut graph, (total, Trace { unknowns, reported, .. })) = record(|| {
            let (trace, _) = run(model, Origin::Free(&mut input), false);
            (log_density(&trace, data), trace)
        });
        let density = [vec![total], graph.gradient(total, &inputs)].concat();
        Self { graph, inputs, density, unknowns, reported }
    }

    /// A program for the density, and one for the unknowns and perhaps for what the model reports.
    pub fn in_lanes(self, with_reported: bool) -> (LaneProgram, LaneProgram) {
        let Self { graph, inputs, density, mut unknowns, reported } = self;
        unknowns.extend(reported.into_iter().filter(|_| with_reported));
        (LaneProgram::new(&graph, &inputs, &density), LaneProgram::new(&graph, &inputs, &unknowns))
    }

    fn plain(&self) -> Density {
        let program = Program::new(&self.graph, &self.inputs, &self.density);
        Density { program, outputs: vec![0.0; self.density.len()] }
    }
}

impl Density {
    /// Records and compiles a model.
    pub fn new(model: &impl Model) -> Self {
        Recording::of(model, &layout_of(model).data()).plain()
    }

    /// The number of unknowns.
    pub fn dimension(&self) -> usize {
        self.outputs.len() - 1
    }

    /// The log density, up to a constant, and its gradient.
    ///
    /// # Panics
    /// If `position` does not have one value for each unknown.
    pub fn at(&mut self, position: &[f64]) -> (f64, &[f64]) {
        assert_eq!(position.len(), self.dimension(), "a position has one value for each unknown");
        self.program.run(position, &mut self.outputs);
        (self.outputs[0], &self.outputs[1..])
    }

    fn all_at(&mut self, position: &[f64]) -> Vec<f64> {
        self.at(position);
        self.outputs.clone()
    }
}

/// The best of a few plausible draws: clear of any cliff, but different for each chain. `density`
/// gives the log density, and then its gradient.
pub(super) fn starting_point(
    model: &impl Model,
    random: &mut ChaCha8Rng,
    density: &mut dyn FnMut(&[f64]) -> Vec<f64>,
) -> Result<Vec<f64>> {
    const CANDIDATES: usize = 10;
    let given = model.start();
    let mut found = Vec::new();
    let mut why = error!(no_start);
    for _ in 0..MOST_TRIES {
        let origin = Origin::Drawn { random, given: &given, jitter: 0.1, spread: 0.1 };
        let (trace, _) = run::<_, f64>(model, origin, false);
        match trace.implausible {
            Some(error) => why = error,
            None => {
                let outputs = density(&trace.position);
                if outputs.iter().all(|output| output.is_finite()) {
                    found.push((outputs[0], trace.position));
                }
            }
        }
        if found.len() == CANDIDATES {
            break;
        }
    }
    let best = found.into_iter().max_by(|(a, _), (b, _)| a.total_cmp(b));
    best.map(|(_, position)| position).ok_or(why)
}

/// The largest disagreement, at a starting point, between a model's automatic gradient and central
/// differences of its equations run on plain numbers. It is relative for slopes above 1. Both
/// gradients are tested: a [`Density`]'s, and the one that the sampler works out in vector lanes.
pub fn gradient_error(model: &impl Model, seed: u64) -> Result<f64> {
    const STEP: f64 = 1e-5;
    let layout = layout_of(model);
    let recording = Recording::of(model, &layout.data());
    let mut density = recording.plain();
    let (in_lanes, _) = recording.in_lanes(false);
    let position =
        starting_point(model, &mut random_stream(seed, "gradient check", 0), &mut |at| {
            density.all_at(at)
        })?;
    let data = layout.data();
    let moved = |index: usize, step: f64| {
        let mut moved = position.clone();
        moved[index] += step;
        plain_log_density(model, &moved, &data)
    };
    let mut outputs = vec![[0.0; LANES]; in_lanes.outputs()];
    let lanes: Vec<_> = position.iter().map(|&value| [value; LANES]).collect();
    in_lanes.run(&mut in_lanes.workspace(), &lanes, &mut outputs);
    let errors = density.at(&position).1.iter().enumerate().flat_map(|(index, &plain)| {
        let difference = (moved(index, STEP) - moved(index, -STEP)) / (2.0 * STEP);
        [plain, outputs[index + 1][0]]
            .map(|slope| (difference - slope).abs() / slope.abs().max(1.0))
    });
    Ok(errors.max_by(f64::total_cmp).unwrap_or(0.0))
}
