//! The bends that are worth trying, each with a rough measure of its gain.

use nalgebra::DMatrix;

use super::change::driven;
use super::misfit::Misfit;
use crate::sampler::bend::{Bend, Driver, Lean};
use crate::sampler::vectors::{Table, column, dot, each, mean};

/// A skew rounds off over this many standard deviations, about any of these corners.
const WIDTH: f64 = 1.5;
const CORNERS: [f64; 3] = [-1.5, 0.0, 1.5];
/// Pairs of parameters are screened this many at a time, which bounds the memory.
const PAIRS: usize = 256;

/// A bend of the first variable that it names, with its size yet to be found.
#[derive(Clone, Copy)]
pub(super) enum Candidate {
    Skew { index: usize, corner: f64 },
    Curve { index: usize, by: [usize; 2] },
    Taper { index: usize, by: usize },
}

impl Candidate {
    /// At its best size, within what one bend can be trusted with.
    pub fn sized(self, misfit: &Misfit) -> Bend {
        let driver = |index: usize| misfit.drivers[index];
        match self {
            Self::Skew { index, corner } => {
                let sized = |lean| skew(misfit, index, corner, lean);
                sized(misfit.best_size(sized, 1e-3).clamp(-0.6, 0.6))
            }
            Self::Curve { index, by } => {
                let sized = |size| Bend::Curve { index, by: by.map(driver), size };
                sized(misfit.best_size(sized, 1.0 / driver(index).per_sd))
            }
            Self::Taper { index, by } => {
                let sized =
                    |rate| Bend::Taper { index, by: driver(by), pivot: driver(index).centre, rate };
                sized(misfit.best_size(sized, 1e-3).clamp(-0.5, 0.5))
            }
        }
    }
}

/// A skew that keeps the variable's mean and spread.
fn skew(misfit: &Misfit, index: usize, corner: f64, lean: f64) -> Bend {
    let Driver { centre, per_sd, .. } = misfit.drivers[index];
    let width = WIDTH / per_sd;
    let shift = centre + corner / per_sd - lean * width;
    let rough = Lean { corner: 0.0, width, lean, scale: 1.0, shift };
    let straight: Vec<_> =
        column(misfit.draws, index).iter().map(|&own| rough.inverse(own)).collect();
    let middle = mean(&straight);
    let scale =
        (dot(&straight, &straight) / straight.len() as f64 - middle * middle).sqrt() * per_sd;
    Bend::Skew {
        index,
        lean: Lean { corner: centre - middle / scale, width: width / scale, scale, ..rough },
    }
}

/// What the screening of tapers and of curves both need. A gain is the square of the part of the
/// divergence that is linear in a bend's size, over a guess at the part that is quadratic.
struct Screen<'a> {
    misfit: &'a Misfit<'a>,
    parameters: &'a [usize],
    /// Each parameter as a driver, with a column for each draw.
    values: DMatrix<f64>,
    /// The same of its derivative, times its misfit.
    pulls: DMatrix<f64>,
    /// The mean square of each variable's gradient.
    steepness: Vec<f64>,
}

impl<'a> Screen<'a> {
    fn new(misfit: &'a Misfit, parameters: &'a [usize]) -> Self {
        let (count, size) = misfit.draws.shape();
        let driven = |&index: &usize| driven(misfit.drivers[index], misfit.draws);
        let (values, slopes): (Vec<_>, Vec<_>) = parameters.iter().map(driven).unzip();
        let pull = |row: usize, draw: usize| {
            slopes[row][draw] * misfit.in_position[(draw, parameters[row])]
        };
        Self {
            misfit,
            parameters,
            values: DMatrix::from_fn(parameters.len(), count, |row, draw| values[row][draw]),
            pulls: DMatrix::from_fn(parameters.len(), count, pull),
            steepness: each(size, |index| {
                misfit.gradients.column(index).norm_squared() / count as f64
            }),
        }
    }

    /// The normal's variance of a parameter, over that of its draws.
    fn reach(&self, index: usize) -> f64 {
        self.misfit.covariance[(index, index)] * self.misfit.drivers[index].per_sd.powi(2)
    }

    fn tapers(&self, found: &mut impl FnMut(f64, Candidate)) {
        let Misfit { draws, gradients, covariance, precision, in_gradient, in_position, drivers } =
            self.misfit;
        let (count, size) = draws.shape();
        let from_pivot =
            Table::from_fn(count, size, |draw, index| draws[(draw, index)] - drivers[index].centre);
        let own = gradients.component_mul(in_position) - from_pivot.component_mul(in_gradient);
        let turned = gradients.component_mul(&from_pivot).add_scalar(1.0);
        let linear = (&self.values * own + &self.pulls * &turned) / count as f64;
        for index in 0..size {
            let spread = precision[(index, index)] / drivers[index].per_sd.powi(2);
            let square = spread + covariance[(index, index)] * self.steepness[index] + 2.0;
            let turning = turned.column(index).norm_squared() / count as f64;
            for (row, &by) in self.parameters.iter().enumerate().filter(|(_, by)| **by != index) {
                let gain = linear[(row, index)].powi(2) / (square + self.reach(by) * turning);
                found(gain, Candidate::Taper { index, by });
            }
        }
    }

    fn curves(&self, pairs: &[[usize; 2]], found: &mut impl FnMut(f64, Candidate)) {
        let Self { misfit, values, pulls, .. } = self;
        let (count, size) = misfit.draws.shape();
        let of_pairs = |value: &dyn Fn([usize; 2], usize) -> f64| {
            DMatrix::from_fn(pairs.len(), count, |row, draw| value(pairs[row], draw))
        };
        let products = of_pairs(&|[a, b], i| values[(a, i)] * values[(b, i)]);
        let crossed =
            of_pairs(&|[a, b], i| values[(a, i)] * pulls[(b, i)] + values[(b, i)] * pulls[(a, i)]);
        let linear =
            (crossed * &*misfit.gradients - &products * &misfit.in_gradient) / count as f64;
        for (row, pair) in pairs.iter().enumerate() {
            let by = pair.map(|own| self.parameters[own]);
            let variance = products.row(row).variance();
            let reach =
                (self.reach(by[0]) + self.reach(by[1])) * if by[0] == by[1] { 2.0 } else { 1.0 };
            for index in (0..size).filter(|index| !by.contains(index)) {
                let square =
                    misfit.precision[(index, index)] * variance + self.steepness[index] * reach;
                found(linear[(row, index)].powi(2) / square, Candidate::Curve { index, by });
            }
        }
    }
}

/// Those that might gain more than `least`, best first. Only parameters drive bends or are skewed.
pub(super) fn candidates(misfit: &Misfit, parameters: &[usize], least: f64) -> Vec<Candidate> {
    let mut kept = Vec::new();
    let mut found = |gain: f64, candidate| kept.extend((gain > least).then_some((gain, candidate)));
    let screen = Screen::new(misfit, parameters);
    screen.tapers(&mut found);
    let pairs: Vec<_> = (0..parameters.len()).flat_map(|a| (0..=a).map(move |b| [a, b])).collect();
    pairs.chunks(PAIRS).for_each(|pairs| screen.curves(pairs, &mut found));
    for &index in parameters {
        for candidate in CORNERS.map(|corner| Candidate::Skew { index, corner }) {
            // A skew goes before a curve that would only mimic it.
            let (fall, _) = misfit.fall(&candidate.sized(misfit));
            found(2.0 * fall, candidate);
        }
    }
    kept.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    kept.into_iter().map(|(_, candidate)| candidate).collect()
}
