//! Automatic differentiation.
//!
//! A model's equations run once on [`Var`]s, which records them as a graph. Differentiating adds
//! more nodes to that same graph, so it can be repeated for higher derivatives. The graph is then
//! compiled to a [`Program`], which is replayed without allocation.

mod graph;
mod hessian;
mod junctions;
mod lanes;
mod program;
mod pushes;
mod real;
mod schedule;
mod special;
mod wide;

pub(crate) use graph::{Graph, Var, record};
pub(crate) use hessian::Hessian;
pub(crate) use junctions::TIE;
pub(crate) use lanes::{LANES, LaneProgram, Lanes, Workspace};
pub(crate) use program::Program;
pub use real::Real;
pub(crate) use real::Sealed;
pub(crate) use special::{HALF_LN_TWO_PI, exp, ln};
pub use wide::{Lanewise, Mask, Wide};

#[cfg(test)]
mod tests {
    use super::*;

    fn every_operation<R: Real>(x: &[R]) -> R {
        let terms = x.iter().zip(x.iter().skip(1)).map(|(&a, &b)| {
            (a * b).ln_gamma() - a.powf(b) / (b + 1.0).sqrt()
                + (-a).logistic() * (a - b * 3.0).softplus()
                + a * a
                + (a - b * 2.0).ln_phi()
                + (a - b).floored(0.3)
        });
        R::sum(terms).exp().ln()
    }

    #[test]
    fn lanes_agree_with_the_plain_program_on_every_processor() {
        use rand::RngExt;
        for size in [2, 3, 9, 40] {
            let (mut graph, (inputs, value)) = record(|| {
                let inputs: Vec<_> = (0..size).map(|_| Var::input()).collect();
                let products = Var::sum(inputs.iter().map(|&x| x * inputs[0] * 0.3 - x * 2.0));
                (inputs.clone(), every_operation(&inputs) - products * inputs[1] - 4.0)
            });
            let gradient = graph.gradient(value, &inputs);
            let second = graph.gradient(gradient[0], &inputs);
            let constant = graph.extend(|| Var::from(7.0));
            let outputs = [vec![value, inputs[1], constant, value], gradient, second].concat();
            let mut plain = Program::new(&graph, &inputs, &outputs);
            let program = LaneProgram::new(&graph, &inputs, &outputs);
            let workspace = &mut program.workspace();
            let random = &mut crate::random_stream(1, "lanes", size);
            for spoilt in 0..2 * LANES {
                let mut points = vec![[0.0; LANES]; size];
                points.as_flattened_mut().fill_with(|| random.random_range(0.2..2.0));
                // A lane with no value must leave the others alone.
                points[0].iter_mut().skip(spoilt).take(1).for_each(|own| *own = -1.0);
                let [found, scalar] = [pulp::Arch::new(), pulp::Arch::Scalar].map(|processor| {
                    let mut results = vec![[0.0; LANES]; outputs.len()];
                    program.run_on(processor, workspace, &points, &mut results);
                    results
                });
                for lane in 0..LANES {
                    let mut expected = vec![0.0; outputs.len()];
                    plain.run(
                        &points.iter().map(|own| own[lane]).collect::<Vec<_>>(),
                        &mut expected,
                    );
                    assert_eq!(found[0][lane].is_nan(), lane == spoilt);
                    let each = found.iter().zip(&scalar).zip(expected).filter(|_| lane != spoilt);
                    for ((found, scalar), expected) in each {
                        assert_eq!(found[lane], scalar[lane]);
                        // Their sums are in different orders.
                        assert!((found[lane] - expected).abs() < 1e-11 * expected.abs().max(1.0));
                    }
                }
            }
        }
    }

    #[test]
    fn the_pushed_hessian_and_its_gradient_match_repeated_differentiation() {
        let point = [0.4, 0.7, 0.5, 0.9, 0.6];
        let (mut graph, (inputs, value)) = record(|| {
            let inputs = point.map(|_| Var::input());
            (
                inputs,
                every_operation(&inputs) * (inputs[1] + inputs[1]) / inputs[1].sqrt()
                    + inputs[2] / inputs[2].exp(),
            )
        });
        let mut hessian = Hessian::new(&mut graph, value, &inputs, &inputs[1..], &[]).unwrap();
        let first = graph.gradient(value, &inputs[1..]);
        let second: Vec<_> = hessian
            .pattern
            .iter()
            .map(|&[row, column]| graph.gradient(first[row], &inputs[1..])[column])
            .collect();
        let weights: Vec<_> = (0..second.len()).map(|i| 1.0 - 0.3 * i as f64).collect();
        let total = graph.extend(|| {
            Var::sum(second.iter().zip(&weights).map(|(&entry, &weight)| entry * weight))
        });
        let outputs = [second, graph.gradient(total, &inputs)].concat();
        let mut expected = vec![0.0; outputs.len()];
        Program::new(&graph, &inputs, &outputs).run(&point, &mut expected);
        hessian.weights().copy_from_slice(&weights);
        let ours = [hessian.at(&point).to_vec(), hessian.weighted_gradient(&point)].concat();
        assert_eq!(hessian.pattern.len(), 10);
        // Both are exact, and differ only by the order of rounding.
        assert!(
            ours.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-8 * b.abs().max(1.0)),
            "{ours:?}, not {expected:?}"
        );
    }

    #[test]
    fn relays_band_a_hessian_and_eliminating_them_gives_it_back() {
        let point: Vec<_> = (0..12).map(|i| 0.3 + 0.05 * f64::from(i)).collect();
        let (mut graph, (inputs, relays, value)) = record(|| {
            let inputs: Vec<_> = point.iter().map(|_| Var::input()).collect();
            let mut relays = vec![Var::from(0.5)];
            inputs.iter().for_each(|&x| relays.push((relays[relays.len() - 1] - x * x).softplus()));
            let value = Var::sum(relays.iter().zip(&inputs).map(|(&a, &b)| (a * b).exp()));
            (inputs, relays, value)
        });
        let mut matrix = |relays: &[Var]| {
            let mut hessian = Hessian::new(&mut graph, value, &inputs, &inputs, relays).unwrap();
            let mut matrix = nalgebra::DMatrix::zeros(hessian.size, hessian.size);
            let entries = hessian.at(&point).to_vec();
            for (entry, &[row, column]) in entries.into_iter().zip(&hessian.pattern) {
                matrix[(row, column)] = entry;
                matrix[(column, row)] = entry;
            }
            matrix
        };
        let dense = matrix(&[]);
        let banded = matrix(&relays);
        let widest = |matrix: &nalgebra::DMatrix<f64>| {
            matrix.row_iter().map(|row| row.iter().filter(|entry| **entry != 0.0).count()).max()
        };
        assert_eq!(widest(&dense), Some(12));
        assert_eq!(widest(&banded), Some(5));
        let eliminated = banded.try_inverse().unwrap().resize(12, 12, 0.0).try_inverse().unwrap();
        // The ties are stiff, so inverting twice loses half of the digits.
        assert!((eliminated - dense).amax() < 1e-6);
    }

    /// Many terms take the vector kernels, and few the scalar ones.
    #[test]
    fn three_orders_of_derivative_match_finite_differences() {
        for size in [2, 40] {
            let point: Vec<_> = (0..size).map(|i| 0.3 + 0.05 * i as f64).collect();
            let (mut graph, (inputs, value)) = record(|| {
                let inputs: Vec<_> = (0..size).map(|_| Var::input()).collect();
                (inputs.clone(), every_operation(&inputs))
            });
            let mut orders = vec![value];
            for order in 0..3 {
                orders.push(graph.gradient(orders[order], &inputs)[1]);
            }
            let mut program = Program::new(&graph, &inputs, &orders);
            let mut at = |step: f64| {
                let mut moved = point.clone();
                let mut results = [0.0; 4];
                moved[1] += step;
                program.run(&moved, &mut results);
                results
            };
            let here = at(0.0);
            let above = at(1e-6);
            let below = at(-1e-6);
            // The vector kernels round differently from the standard library.
            assert!((here[0] - every_operation(&point)).abs() < 1e-11);
            for order in 0..3 {
                // A central difference over 1e-6 keeps some eight digits.
                let slope = (above[order] - below[order]) / 2e-6;
                assert!(
                    (slope / here[order + 1] - 1.0).abs() < 1e-6,
                    "order {order}: {slope} and {here:?}"
                );
            }
        }
    }
}
