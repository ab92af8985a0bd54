//! A sparse Hessian, and the gradient of any weighted sum of its entries.
//!
//! Its list of [`Pushes`] is made once. Run backwards, that gives third derivatives.

use littoral_messages::Result;

use super::Program;
use super::graph::{Graph, Var};
use super::junctions::Junctions;
use super::pushes::{ONE, Push, Pushes, Run};

pub(crate) struct Hessian {
    /// The variables, and then the relays.
    pub size: usize,
    /// Each entry on or below the diagonal, as places in the list of variables.
    pub pattern: Vec<[usize; 2]>,
    /// The entries are the last slots.
    first_entry: usize,
    runs: Vec<Run>,
    pushes: Vec<Push>,
    slots: Vec<f64>,
    slot_weights: Vec<f64>,
    /// Each beside its negative.
    coefficients: Vec<[f64; 2]>,
    forward: Program,
    /// From the inputs, and then a weight for each coefficient.
    backward: Program,
}

impl Hessian {
    /// Of `output` in `variables`, which are among `inputs`.
    ///
    /// Each of `relays` that varies becomes a further variable, tied to its equation by [`TIE`](super::TIE).
    /// Eliminating those gives back the Hessian in `variables`, which would be dense where this is not.
    pub fn new(
        graph: &mut Graph,
        output: Var,
        inputs: &[Var],
        variables: &[Var],
        relays: &[Var],
    ) -> Result<Self> {
        let junctions = Junctions::new(graph, output, variables, relays);
        let Pushes { pattern, slots, coefficients, runs, pushes } = Pushes::new(graph, &junctions)?;
        let forward = Program::new(graph, inputs, &coefficients);
        let (weights, gradient) = graph.weighted_gradient(&coefficients, inputs);
        let backward = Program::new(graph, &[inputs, &weights].concat(), &gradient);
        Ok(Self {
            size: junctions.size,
            first_entry: slots - pattern.len(),
            pattern,
            runs,
            pushes,
            slots: vec![0.0; slots],
            slot_weights: vec![0.0; slots],
            coefficients: vec![[0.0; 2]; coefficients.len()],
            forward,
            backward,
        })
    }

    /// The entries, in the order of the pattern.
    pub fn at(&mut self, inputs: &[f64]) -> &[f64] {
        let mut positive = vec![0.0; self.coefficients.len()];
        self.forward.run(inputs, &mut positive);
        self.coefficients.iter_mut().zip(positive).for_each(|(pair, own)| *pair = [own, -own]);
        let slots = &mut self.slots[..];
        slots.fill(0.0);
        slots[ONE as usize] = 1.0;
        let mut later = &self.pushes[..];
        for &Run { by, length } in &self.runs {
            let coefficient = self.coefficients.as_flattened()[by as usize];
            let pushes;
            (pushes, later) = later.split_at(length as usize);
            for &Push { to, from } in pushes {
                slots[to as usize] += coefficient * slots[from as usize];
            }
        }
        &slots[self.first_entry..]
    }

    /// Where each entry's weight is to be put.
    pub fn weights(&mut self) -> &mut [f64] {
        &mut self.slot_weights[self.first_entry..]
    }

    /// The gradient in every input of the entries' weighted sum, where [`at`](Self::at) was last called.
    pub fn weighted_gradient(&mut self, inputs: &[f64]) -> Vec<f64> {
        let slots = &self.slots[..];
        let slot_weights = &mut self.slot_weights[..slots.len()];
        slot_weights[..self.first_entry].fill(0.0);
        let coefficients = self.coefficients.as_flattened();
        let mut signed_weights = vec![0.0; coefficients.len()];
        let mut earlier = &self.pushes[..];
        for &Run { by, length } in self.runs.iter().rev() {
            let coefficient = coefficients[by as usize];
            let mut total = 0.0;
            let pushes;
            (earlier, pushes) = earlier.split_at(earlier.len() - length as usize);
            for &Push { to, from } in pushes.iter().rev() {
                let weight = slot_weights[to as usize];
                slot_weights[from as usize] += coefficient * weight;
                total += slots[from as usize] * weight;
            }
            signed_weights[by as usize] += total;
        }
        let weights = signed_weights.as_chunks().0.iter().map(|[plus, minus]| plus - minus);
        let given: Vec<_> = inputs.iter().copied().chain(weights).collect();
        let mut gradient = vec![0.0; inputs.len()];
        self.backward.run(&given, &mut gradient);
        gradient
    }
}
