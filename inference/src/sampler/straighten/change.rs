//! What straightening a bend does to draws and to their gradients.

use crate::autodiff::exp;
use crate::sampler::bend::{Bend, Driver};
use crate::sampler::vectors::{Table, add_scaled, column, column_mut, each};

/// What is added to one variable, and to the gradient in it, in each draw.
pub(super) struct Change {
    pub index: usize,
    pub value: Option<Vec<f64>>,
    pub slope: Vec<f64>,
}

/// A driver's value in each draw, and its derivative.
pub(super) fn driven(by: Driver, draws: &Table) -> (Vec<f64>, Vec<f64>) {
    column(draws, by.index).iter().map(|&value| by.at(value)).unzip()
}

pub(super) fn changes(bend: &Bend, draws: &Table, gradients: &Table) -> Vec<Change> {
    let count = draws.nrows();
    let of_driver = |by: Driver, slope| Change { index: by.index, value: None, slope };
    match *bend {
        Bend::Skew { index, lean } => {
            let straightened = |(&bent, &gradient): (&f64, &f64)| {
                let straight = lean.inverse(bent);
                let [_, slope, turn] = lean.at(straight);
                (straight - bent, gradient * (slope - 1.0) + turn)
            };
            let pairs = column(draws, index).iter().zip(column(gradients, index));
            let (value, slope) = pairs.map(straightened).unzip();
            vec![Change { index, value: Some(value), slope }]
        }
        Bend::Curve { index, by: [first, second], size } => {
            let (a, a_slope) = driven(first, draws);
            let (b, b_slope) = driven(second, draws);
            let gradient = column(gradients, index);
            let value = Some(each(count, |i| -size * a[i] * b[i]));
            vec![
                Change { index, value, slope: vec![0.0; count] },
                of_driver(first, each(count, |i| size * gradient[i] * a_slope[i] * b[i])),
                of_driver(second, each(count, |i| size * gradient[i] * a[i] * b_slope[i])),
            ]
        }
        Bend::Taper { index, by, pivot, rate } => {
            let (driver, slope) = driven(by, draws);
            let factor = each(count, |i| exp(rate * driver[i]));
            let reach = each(count, |i| draws[(i, index)] - pivot);
            let gradient = column(gradients, index);
            let value = Some(each(count, |i| reach[i] * (1.0 / factor[i] - 1.0)));
            vec![
                Change { index, value, slope: each(count, |i| gradient[i] * (factor[i] - 1.0)) },
                of_driver(by, each(count, |i| (gradient[i] * reach[i] + 1.0) * rate * slope[i])),
            ]
        }
    }
}

pub(super) fn make(changes: &[Change], draws: &mut Table, gradients: &mut Table) {
    for Change { index, value, slope } in changes {
        value.iter().for_each(|value| add_scaled(column_mut(draws, *index), 1.0, value));
        add_scaled(column_mut(gradients, *index), 1.0, slope);
    }
}
