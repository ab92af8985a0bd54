//! The likelihood of the parameters, with the effects integrated out.

use std::collections::BTreeMap;

use littoral_messages::{Result, error};

use super::cholesky::Cholesky;
use crate::Model;
use crate::autodiff::{Graph, HALF_LN_TWO_PI, Hessian, Program, TIE, Var, record};
use crate::context::{Layout, Origin, layout_of, run, run_given};
use crate::density::{log_density, plain_log_density};

/// The effects are at their mode when a Newton step moves none by more than this.
const SETTLED: f64 = 1e-9;
const MOST_STEPS: usize = 600;
const MOST_FACTORS: usize = 150;

/// The Laplace approximation to a model's negative log likelihood, and its exact gradient.
///
/// Every [effect](crate::Context::effect) is integrated out. Parameters are on the sampler's
/// unbounded scale, and any that are not [flat](crate::Prior::flat) keep their priors as penalties.
pub struct Marginal {
    pub(super) layout: Layout,
    /// Their places among the unknowns.
    pub(super) parameters: Vec<usize>,
    pub(super) effects: Vec<usize>,
    /// The last point at which the effects' mode was found, or else the start.
    pub(super) position: Vec<f64>,
    pub(super) factor: Cholesky,
    /// Whether `factor` holds some positive definite matrix to take steps with.
    factored: bool,
    pub(super) gradients: usize,
    /// The negative joint log density, and its gradient.
    joint: Program,
    hessian: Hessian,
    /// Of the effects' slopes, in the parameters.
    slope_gradient: Program,
    /// Of the reported quantities, in the effects.
    pub(super) reported_gradient: Program,
}

/// From the inputs and a weight for each output, to the weighted slope in those inputs at `places`.
fn weighted(graph: &mut Graph, outputs: &[Var], inputs: &[Var], places: &[usize]) -> Program {
    let (weights, gradient) = graph.weighted_gradient(outputs, &pick(inputs, places));
    Program::new(graph, &[inputs, &weights].concat(), &gradient)
}

pub(super) fn pick<T: Copy>(values: &[T], places: &[usize]) -> Vec<T> {
    places.iter().map(|&place| values[place]).collect()
}

impl Marginal {
    /// Records a model, and finds the pattern of its Hessian. It starts from the model's own start.
    pub fn new(model: &impl Model) -> Result<Self> {
        Self::given(model, &layout_of(model).data())
    }

    pub(super) fn given(model: &impl Model, data: &[Vec<f64>]) -> Result<Self> {
        let layout = layout_of(model);
        let mut inputs = Vec::new();
        let mut input = || {
            inputs.push(Var::input());
            inputs[inputs.len() - 1]
        };
        let (mut graph, (joint, reported, relays)) = record(|| {
            let trace = run(model, Origin::Free(&mut input), false).0;
            (-log_density(&trace, data), trace.reported, trace.relays)
        });
        let (parameters, effects): (Vec<_>, Vec<_>) =
            (0..inputs.len()).partition(|&index| layout.unknowns[index].1.is_some());
        let slopes = graph.gradient(joint, &inputs);
        let program = Program::new(&graph, &inputs, &[&[joint], &slopes[..]].concat());
        let hessian = Hessian::new(&mut graph, joint, &inputs, &pick(&inputs, &effects), &relays)?;
        let mut marginal = Self {
            factor: Cholesky::analyse(hessian.size, &hessian.pattern),
            slope_gradient: weighted(&mut graph, &pick(&slopes, &effects), &inputs, &parameters),
            reported_gradient: weighted(&mut graph, &reported, &inputs, &effects),
            joint: program,
            position: Vec::new(),
            factored: false,
            gradients: 0,
            layout,
            parameters,
            effects,
            hessian,
        };
        marginal.move_to(model, &BTreeMap::new());
        Ok(marginal)
    }

    /// Starts again from these values, by name, and from the model's own start for any others.
    pub(super) fn move_to(&mut self, model: &impl Model, values: &BTreeMap<String, f64>) {
        let mut given = model.start();
        given.extend(values.clone());
        self.position = run_given(model, &given, "start").0.position;
        self.factored = false;
    }

    /// The parameters where it stands.
    pub fn parameters(&self) -> Vec<f64> {
        pick(&self.position, &self.parameters)
    }

    /// The negative joint log density where it stands.
    pub fn joint(&mut self) -> f64 {
        self.joint_at(&self.position.clone()).0
    }

    /// The same at a model's own start, which needs nothing to be recorded.
    #[doc(hidden)]
    pub fn joint_at_start(model: &impl Model) -> f64 {
        let position = run_given(model, &model.start(), "start").0.position;
        let joint = -plain_log_density(model, &position, &layout_of(model).data());
        if joint.is_finite() { joint } else { f64::INFINITY }
    }

    fn joint_at(&mut self, position: &[f64]) -> (f64, Vec<f64>) {
        let mut outputs = vec![0.0; position.len() + 1];
        self.joint.run(position, &mut outputs);
        let slopes = outputs.split_off(1);
        let is_finite = (outputs[0] + slopes.iter().sum::<f64>()).is_finite();
        (if is_finite { outputs[0] } else { f64::INFINITY }, slopes)
    }

    /// Factors the Hessian, with the least ridge that it needs. Gives whether it needed none.
    fn refactor(&mut self, position: &[f64]) -> Option<bool> {
        let entries = self.hessian.at(position);
        let ridge = std::iter::once(0.0)
            .chain((-1..16).map(|power| 4f64.powi(power)))
            .find(|ridge| self.factor.factor(entries, *ridge));
        self.factored = ridge.is_some();
        ridge.map(|ridge| ridge == 0.0)
    }

    /// Newton's method. A factor costs as much as many steps, so an old one is kept while it serves.
    /// On success the factor is that of the Hessian at the mode.
    fn find_mode(&mut self, position: &mut Vec<f64>) -> Option<(f64, Vec<f64>)> {
        let (mut value, mut slopes) =
            Some(self.joint_at(position)).filter(|joint| joint.0.is_finite())?;
        let mut stale = !self.factored;
        let mut last_size = f64::INFINITY;
        let mut factors = 0;
        for _ in 0..MOST_STEPS {
            let exact = if stale { Some(self.refactor(position)?) } else { None };
            factors += usize::from(stale);
            let step = self.factor.solve(&pick(&slopes, &self.effects));
            let size = step.iter().fold(0.0, |size: f64, step| size.max(step.abs()));
            match exact {
                Some(exact) if size < 10.0 * SETTLED => return exact.then_some((value, slopes)),
                _ if factors > MOST_FACTORS => return None,
                _ => {}
            }
            let halvings = if exact.is_some() { 40 } else { 1 };
            let taken = (0..halvings).find_map(|halving| {
                let mut moved = position.clone();
                for (&place, step) in self.effects.iter().zip(&step) {
                    moved[place] -= step / 2f64.powi(halving);
                }
                // Near the mode, rounding hides the fall.
                Some((self.joint_at(&moved), moved))
                    .filter(|(joint, _)| joint.0 <= value + 1e-11 * value.abs().max(1.0))
            });
            stale = taken.is_none() || size < SETTLED || size > 0.75 * last_size;
            last_size = size;
            match taken {
                Some((joint, moved)) => {
                    (value, slopes) = joint;
                    *position = moved;
                }
                None if exact.is_some() => return None,
                None => {}
            }
        }
        None
    }

    /// The negative log likelihood and its gradient. It is an error if the effects have no mode there.
    pub fn at(&mut self, parameters: &[f64]) -> Result<(f64, Vec<f64>)> {
        let mut position = self.position.clone();
        self.parameters.iter().zip(parameters).for_each(|(&place, value)| position[place] = *value);
        let Some((joint, slopes)) = self.find_mode(&mut position) else {
            self.factored = false;
            return Err(error!(no_mode));
        };
        self.factor.half_log_determinant_slopes(self.hessian.weights());
        let curvature_slopes = self.hessian.weighted_gradient(&position);
        // The mode moves with the parameters, and the determinant with the mode.
        let mut through_mode = vec![0.0; self.parameters.len()];
        let weights = self.factor.solve(&pick(&curvature_slopes, &self.effects));
        self.slope_gradient.run(&[&position[..], &weights].concat(), &mut through_mode);
        let slope = |(&place, own): (&usize, f64)| slopes[place] + curvature_slopes[place] - own;
        let gradient = self.parameters.iter().zip(through_mode).map(slope).collect();
        self.position = position;
        self.gradients += 1;
        let ties = (self.hessian.size - self.effects.len()) as f64 * TIE.ln() / 2.0;
        let volume = self.factor.half_log_determinant() - ties;
        Ok((joint + volume - self.effects.len() as f64 * HALF_LN_TWO_PI, gradient))
    }
}
