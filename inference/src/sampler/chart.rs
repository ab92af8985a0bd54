//! The sampler's own variables, and the density in them.

use super::axes::Axes;
use super::bend::Bend;
use super::lockstep::Exchange;
use crate::autodiff::{LANES, LaneProgram, Lanes, Workspace};

/// The map from the sampler's variables to a model's unbounded ones: along the axes, and then
/// through each bend. Any chart gives the same posterior, and a good one makes it standard normal.
#[derive(Clone)]
pub(super) struct Chart {
    pub axes: Axes,
    /// In the order that they straighten a posterior, so the sampler takes the last first.
    pub bends: Vec<Bend>,
}

impl Chart {
    /// The sampler's variables at a model's position.
    pub fn standard(&self, position: &[f64]) -> Vec<f64> {
        let mut straight = position.to_vec();
        self.bends.iter().for_each(|bend| bend.straighten(&mut straight));
        self.axes.standard(&straight)
    }
}

/// A model's density through a chart, with the memory that one thread needs for it.
pub(super) struct Target<'a> {
    /// It gives the log density, and then its gradient.
    program: &'a LaneProgram,
    chart: &'a Chart,
    workspace: Workspace,
    positions: Vec<Lanes>,
    outputs: Vec<Lanes>,
    /// What each bend keeps for the way back.
    kept: Vec<[Lanes; 3]>,
}

impl<'a> Target<'a> {
    pub fn new(program: &'a LaneProgram, chart: &'a Chart) -> Self {
        let outputs = vec![[0.0; LANES]; program.outputs()];
        let positions = outputs[1..].to_vec();
        let kept = vec![[[0.0; LANES]; 3]; chart.bends.len()];
        Self { program, chart, workspace: program.workspace(), positions, outputs, kept }
    }

    pub fn dimension(&self) -> usize {
        self.positions.len()
    }

    /// Moves to these standard variables, and gives the log of the chart's stretch there.
    fn place(&mut self, standard: &[Lanes]) -> Lanes {
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                self.chart.axes.place(standard, &mut self.positions);
                let mut log_stretch = [0.0; LANES];
                for (bend, kept) in self.chart.bends.iter().zip(&mut self.kept).rev() {
                    *kept = bend.apply(&mut self.positions, &mut log_stretch);
                }
                log_stretch
            },
        )
    }

    pub fn positions_at(&mut self, standard: &[Lanes]) -> &[Lanes] {
        self.place(standard);
        &self.positions
    }

    /// The model's own gradient, at its own positions.
    pub fn gradients_at(&mut self, positions: &[Lanes]) -> &[Lanes] {
        self.program.run(&mut self.workspace, positions, &mut self.outputs);
        &self.outputs[1..]
    }

    pub fn answer(&mut self, exchange: &mut Exchange) {
        let log_stretch = self.place(&exchange.positions);
        self.program.run(&mut self.workspace, &self.positions, &mut self.outputs);
        exchange.log_densities = std::array::from_fn(|i| self.outputs[0][i] + log_stretch[i]);
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                let gradients = &mut self.outputs[1..];
                for (bend, kept) in self.chart.bends.iter().zip(&self.kept) {
                    bend.pull_back(kept, gradients);
                }
                self.chart.axes.pull_back(gradients, &mut exchange.gradients);
            },
        );
    }
}

/// What `work` gives at each point, which it is handed a lane's worth at a time.
pub(super) fn in_lanes(
    points: &[Vec<f64>],
    mut work: impl FnMut(&[Lanes]) -> Vec<Lanes>,
) -> Vec<Vec<f64>> {
    let mut results = Vec::with_capacity(points.len());
    for group in points.chunks(LANES) {
        let outputs = work(&side_by_side(group));
        results.extend((0..group.len()).map(|lane| outputs.iter().map(|x| x[lane]).collect()));
    }
    results
}

/// Up to a lane's worth of points. Spare lanes repeat them.
pub(super) fn side_by_side(group: &[impl AsRef<[f64]>]) -> Vec<Lanes> {
    let lanes = |index| std::array::from_fn(|lane| group[lane % group.len()].as_ref()[index]);
    (0..group[0].as_ref().len()).map(lanes).collect()
}

#[cfg(test)]
mod tests {
    use nalgebra::DMatrix;

    use super::*;
    use crate::Real;
    use crate::autodiff::{Var, record};
    use crate::sampler::bend::{Driver, Lean};

    /// A wrong stretch would bias every draw, and nothing else would show it.
    #[test]
    fn a_charts_inverse_stretch_and_gradient_match_differences() {
        const SIZE: usize = 6;
        const NUDGE: f64 = 1e-6;
        let (mut graph, (inputs, value)) = record(|| {
            let inputs = [(); SIZE].map(|()| Var::input());
            (inputs, Var::sum(inputs.map(|x| -(x * inputs[0]).softplus() - x * x)))
        });
        let outputs = [vec![value], graph.gradient(value, &inputs)].concat();
        let program = LaneProgram::new(&graph, &inputs, &outputs);
        let by = |index| Driver { index, centre: 0.2, per_sd: 1.7 };
        let lean = Lean { corner: 0.1, width: 0.8, lean: -0.5, scale: 1.2, shift: 0.3 };
        let bends = vec![
            Bend::Curve { index: 0, by: [by(1), by(5)], size: 0.4 },
            Bend::Skew { index: 1, lean },
            Bend::Taper { index: 5, by: by(1), pivot: 0.6, rate: -0.3 },
            Bend::Curve { index: 1, by: [by(0), by(0)], size: -0.2 },
        ];
        let covariance = DMatrix::from_fn(SIZE, SIZE, |a, b| 0.9f64.powi(a.abs_diff(b) as i32));
        let chart = Chart { axes: Axes::dense(vec![0.1; SIZE], covariance).unwrap(), bends };
        let mut target = Target::new(&program, &chart);
        let mut at = |standard: &[f64]| {
            let mut exchange = Exchange::new(SIZE);
            exchange.positions = side_by_side(&[standard]);
            target.answer(&mut exchange);
            let stretch = exchange.log_densities[0] - target.outputs[0][0];
            let position: Vec<_> = target.positions.iter().map(|own| own[0]).collect();
            (position, stretch + chart.axes.factor().determinant().ln(), exchange)
        };
        let standard = [0.3, -1.1, 0.8, 2.0, -0.4, 1.3];
        let (position, log_stretch, here) = at(&standard);
        let mut jacobian = DMatrix::zeros(SIZE, SIZE);
        for (index, back) in chart.standard(&position).into_iter().enumerate() {
            assert!((back - standard[index]).abs() < 1e-12);
            let [(above, _, up), (below, _, down)] = [NUDGE, -NUDGE].map(|nudge| {
                let mut moved = standard;
                moved[index] += nudge;
                at(&moved)
            });
            (0..SIZE)
                .for_each(|row| jacobian[(row, index)] = (above[row] - below[row]) / (2.0 * NUDGE));
            let slope = (up.log_densities[0] - down.log_densities[0]) / (2.0 * NUDGE);
            // Central differences keep some eight digits.
            assert!((slope - here.gradients[index][0]).abs() < 1e-7, "{index}");
        }
        assert!((jacobian.determinant().ln() - log_stretch).abs() < 1e-7);
    }
}
