//! A short formula with its exact derivatives, replayed for any data.

use crate::Real;
use crate::autodiff::{Program, Var, record};

/// One number, from a few unknowns and some data.
pub trait Formula {
    /// It is recorded once, so it must not branch on either.
    fn value<R: Real>(&self, unknowns: &[R], data: &[R]) -> R;
}

/// A value with its first and second derivatives.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slopes {
    /// The value.
    pub value: f64,
    /// One for each unknown.
    pub gradient: Vec<f64>,
    /// The whole matrix, row by row.
    pub hessian: Vec<f64>,
}

impl Slopes {
    /// Nothing, in this many unknowns.
    pub fn zero(unknowns: usize) -> Self {
        Self { value: 0.0, gradient: vec![0.0; unknowns], hessian: vec![0.0; unknowns * unknowns] }
    }

    /// Adds a multiple of another.
    pub fn add(&mut self, other: &Self, times: f64) {
        self.value += times * other.value;
        self.gradient.iter_mut().zip(&other.gradient).for_each(|(own, it)| *own += times * it);
        self.hessian.iter_mut().zip(&other.hessian).for_each(|(own, it)| *own += times * it);
    }

    /// Adds a function of another, given that function's value and two derivatives there.
    pub fn add_function(&mut self, other: &Self, [value, first, second]: [f64; 3]) {
        let size = self.gradient.len();
        self.value += value;
        for (row, slope) in other.gradient.iter().enumerate() {
            self.gradient[row] += first * slope;
            for (column, across) in other.gradient.iter().enumerate() {
                let at = row * size + column;
                self.hessian[at] += first * other.hessian[at] + second * slope * across;
            }
        }
    }

    /// Adds a multiple of another's logarithm.
    pub fn add_ln(&mut self, other: &Self, times: f64) {
        let inverse = 1.0 / other.value;
        let first = times * inverse;
        self.add_function(other, [times * other.value.ln(), first, -first * inverse]);
    }

    /// Adds a multiple of another, each of whose unknowns is a weighted sum of ours. `links` gives
    /// each weight as its unknown, ours, and the weight.
    pub fn add_linked(&mut self, other: &Self, links: &[(usize, usize, f64)], times: f64) {
        let size = self.gradient.len();
        let inner = other.gradient.len();
        self.value += times * other.value;
        for &(from, row, weight) in links {
            self.gradient[row] += times * weight * other.gradient[from];
            for &(across, column, by) in links {
                self.hessian[row * size + column] +=
                    times * weight * by * other.hessian[from * inner + across];
            }
        }
    }

    fn is_finite(&self) -> bool {
        let mut all = self.gradient.iter().chain(&self.hessian);
        self.value.is_finite() && all.all(|entry| entry.is_finite())
    }

    pub(super) fn finite(self) -> Option<Self> {
        self.is_finite().then_some(self)
    }
}

/// A [`Formula`], compiled.
#[derive(Clone)]
pub struct Recorded {
    program: Program,
    inputs: Vec<f64>,
    outputs: Vec<f64>,
    last: Slopes,
}

impl Recorded {
    /// Records it for this many unknowns and data.
    pub fn new(formula: &impl Formula, unknowns: usize, data: usize) -> Self {
        let (mut graph, (inputs, value)) = record(|| {
            let inputs: Vec<_> = (0..unknowns + data).map(|_| Var::input()).collect();
            let value = formula.value(&inputs[..unknowns], &inputs[unknowns..]);
            (inputs, value)
        });
        let gradient = graph.gradient(value, &inputs[..unknowns]);
        let mut outputs = vec![value];
        outputs.extend(&gradient);
        for (row, &slope) in gradient.iter().enumerate() {
            outputs.extend(graph.gradient(slope, &inputs[..=row]));
        }
        Self {
            program: Program::new(&graph, &inputs, &outputs),
            inputs: vec![0.0; inputs.len()],
            outputs: vec![0.0; outputs.len()],
            last: Slopes::zero(unknowns),
        }
    }

    /// Its value and derivatives. There must be as many unknowns and data as were recorded.
    pub fn at(&mut self, unknowns: &[f64], data: &[f64]) -> &Slopes {
        let size = unknowns.len();
        self.inputs[..size].copy_from_slice(unknowns);
        self.inputs[size..].copy_from_slice(data);
        self.program.run(&self.inputs, &mut self.outputs);
        self.last.value = self.outputs[0];
        self.last.gradient.copy_from_slice(&self.outputs[1..=size]);
        let lower = (0..size).flat_map(|row| (0..=row).map(move |column| (row, column)));
        for ((row, column), &entry) in lower.zip(&self.outputs[size + 1..]) {
            self.last.hessian[row * size + column] = entry;
            self.last.hessian[column * size + row] = entry;
        }
        &self.last
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Power;

    impl Formula for Power {
        fn value<R: Real>(&self, unknowns: &[R], data: &[R]) -> R {
            unknowns[0] * unknowns[0] * unknowns[1] * data[0]
        }
    }

    #[test]
    fn derivatives_are_exact_for_any_data_and_follow_the_chain_rule() {
        let mut recorded = Recorded::new(&Power, 2, 1);
        assert_eq!(recorded.at(&[3.0, 5.0], &[1.0]).gradient, [30.0, 9.0]);
        let doubled = recorded.at(&[2.0, 4.0], &[2.0]).clone();
        assert_eq!(doubled.hessian, [16.0, 8.0, 8.0, 0.0]);
        let mut logarithm = Slopes::zero(2);
        logarithm.add_ln(&doubled, 1.0);
        assert_eq!(logarithm.hessian, [-0.5, 0.0, 0.0, -0.0625]);
        // With x = 2t and y = 4t at t = 1, the formula is 32t³.
        let mut along = Slopes::zero(1);
        along.add_linked(&doubled, &[(0, 0, 2.0), (1, 0, 4.0)], 1.0);
        assert_eq!(along, Slopes { value: 32.0, gradient: vec![96.0], hessian: vec![192.0] });
    }
}
