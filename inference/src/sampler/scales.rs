//! Axes from a stretch of warm-up.
//!
//! A few hundred draws say little about the covariance of a few hundred unknowns. The density's
//! curvature at a handful of them says much more, and the draws then correct its widest directions.

use nalgebra::{DMatrix, DVector};

use super::axes::Axes;
use super::chart::{Chart, Target, side_by_side};
use super::lockstep::Exchange;
use super::vectors::{Table, table};
use crate::autodiff::{LANES, LaneProgram};

/// No direction is taken to be thinner than its variables' own spreads over this. A thin ridge that
/// strays from the chart, beyond the draws that were seen, would otherwise be too long to explore.
const THINNEST: f64 = 15.0;

/// Each chain about its own mean, since chains that have yet to meet are no measure of a spread.
fn centred(table: &Table, chains: usize) -> Table {
    let mut centred = table.clone();
    for own in centred.as_mut_slice().chunks_mut(table.nrows() / chains) {
        let mean = own.iter().sum::<f64>() / own.len() as f64;
        own.iter_mut().for_each(|value| *value -= mean);
    }
    centred
}

fn means(draws: &Table) -> Vec<f64> {
    draws.row_mean().data.into()
}

/// For a normal, the root of the ratio of the spreads of the draws and of their gradients is the
/// standard deviation, even before the draws have settled, as `nuts-rs` has it.
pub(super) fn diagonal(draws: &Table, gradients: &Table, chains: usize, old: &Axes) -> Axes {
    let [spread, slopes] = [draws, gradients].map(|table| centred(table, chains));
    let scale = |(index, old): (usize, &f64)| {
        let scale = (spread.column(index).norm() / slopes.column(index).norm()).sqrt();
        if scale.is_finite() && scale > 1e-10 { scale.min(old * 100.0) } else { *old }
    };
    Axes::diagonal(means(draws), old.scales().iter().enumerate().map(scale).collect())
}

/// The mean of the density's curvature at some points, in a chart's variables. A point at the
/// edge of a cliff counts for no more than its neighbours: shorter steps will serve there.
fn curvature(program: &LaneProgram, chart: &Chart, points: &[Vec<f64>]) -> DMatrix<f64> {
    const NUDGE: f64 = 1e-5;
    let mut target = Target::new(program, chart);
    let size = target.dimension();
    let mut exchange = Exchange::new(size);
    let mut total = DMatrix::zeros(size, size);
    let mut weights = 0.0;
    for group in points.chunks(LANES) {
        exchange.positions = side_by_side(group);
        target.answer(&mut exchange);
        let here = exchange.gradients.clone();
        let mut each = vec![DMatrix::zeros(size, size); group.len()];
        for column in 0..size {
            let own = exchange.positions[column];
            exchange.positions[column] = own.map(|value| value + NUDGE);
            target.answer(&mut exchange);
            exchange.positions[column] = own;
            for (lane, matrix) in each.iter_mut().enumerate() {
                for (row, (here, moved)) in here.iter().zip(&exchange.gradients).enumerate() {
                    matrix[(row, column)] = (here[lane] - moved[lane]) / NUDGE;
                }
            }
        }
        each.retain(|matrix| matrix.norm().is_finite());
        let mut norms: Vec<_> = each.iter().map(DMatrix::norm).collect();
        norms.sort_by(f64::total_cmp);
        for matrix in each {
            let weight = (1.5 * norms[(norms.len() - 1) / 2] / matrix.norm()).min(1.0);
            total += matrix * weight;
            weights += weight;
        }
    }
    (&total + total.transpose()) / (2.0 * weights)
}

/// New axes for a chart, from draws that its bends have straightened. `None` if they give none.
pub(super) fn dense(
    program: &LaneProgram,
    chart: &Chart,
    draws: &Table,
    chains: usize,
    points: usize,
) -> Option<Axes> {
    let size = draws.ncols();
    let count = draws.nrows();
    let rows = draws.row_iter().map(|row| row.iter().copied().collect::<Vec<_>>());
    let standard: Vec<_> = rows.map(|row| chart.axes.standard(&row)).collect();
    let spaced = |point: usize| standard[((point + 1) * count).div_ceil(points) - 1].clone();
    let curvature = curvature(program, chart, &(0..points).map(spaced).collect::<Vec<_>>());
    let eigen = |matrix: DMatrix<f64>| {
        let is_finite = matrix.iter().all(|entry| entry.is_finite());
        is_finite.then(|| matrix.try_symmetric_eigen(1e-8, 100 * size))?
    };
    let bowl = eigen(curvature)?;
    let mut along = centred(&table(&standard), chains) * &bowl.eigenvectors / (count as f64).sqrt();
    let mut directions = bowl.eigenvectors;
    for (index, curvature) in bowl.eigenvalues.iter().enumerate() {
        // Where the density is flat or hollow, the spread of the draws is the better guide.
        let least = 0.5 / along.column(index).norm_squared().max(1.0);
        let length = curvature.abs().max(least).sqrt().recip();
        directions.column_mut(index).scale_mut(length);
        along.column_mut(index).unscale_mut(length);
    }
    // Chance alone spreads some directions as far as this edge (Marchenko and Pastur 1967), with two
    // draws in three taken as independent.
    let edge = (1.0 + (1.5 * size as f64 / count as f64).sqrt()).powi(2);
    let spread = eigen(along.transpose() * along)?;
    // Half of the way to the spread, in logs, is the best trade of step size for distance.
    let widened = |variance: f64| (variance - edge + 1.0).max(1.0).powf(0.25);
    let lengths: DVector<f64> = spread.eigenvalues.map(widened);
    let root =
        chart.axes.factor() * directions * (spread.eigenvectors * DMatrix::from_diagonal(&lengths));
    let mut covariance = &root * root.transpose();
    let thinnest = covariance.diagonal() * THINNEST.powi(-2);
    covariance.set_diagonal(&(covariance.diagonal() + thinnest));
    Axes::dense(means(draws), covariance)
}
