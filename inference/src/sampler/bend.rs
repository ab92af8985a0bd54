//! Small changes of variable that straighten a posterior, each of one variable.
//!
//! Each is linear far from the draws that it was learnt from, so none runs away in a tail.

use crate::autodiff::{LANES, Lanes, exp, ln};

/// A variable that another is bent by: in its standard deviations, and levelling off far out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Driver {
    pub index: usize,
    pub centre: f64,
    pub per_sd: f64,
}

/// The standard deviations at which a driver levels off.
const REACH: f64 = 10.0;

impl Driver {
    /// Its value and its derivative.
    #[inline(always)]
    pub fn at(&self, value: f64) -> (f64, f64) {
        let standard = (value - self.centre) * self.per_sd;
        let damping = 1.0 / (1.0 + standard * standard * (1.0 / (REACH * REACH))).sqrt();
        (standard * damping, damping * damping * damping * self.per_sd)
    }
}

/// A hyperbola, `x = y + lean × sqrt((y - corner)² + width²)`, moved and scaled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lean {
    pub corner: f64,
    pub width: f64,
    /// Between -1 and 1.
    pub lean: f64,
    pub scale: f64,
    pub shift: f64,
}

impl Lean {
    /// The bent value, its derivative, and the derivative of the log of that.
    #[inline(always)]
    pub fn at(&self, straight: f64) -> [f64; 3] {
        let Self { corner, width, lean, scale, shift } = *self;
        let from = straight - corner;
        let root = (from * from + width * width).sqrt();
        let inverse = 1.0 / root;
        let slope = 1.0 + lean * from * inverse;
        let turn = lean * width * width * inverse * inverse * inverse / slope;
        [shift + scale * (from + lean * root), scale * slope, turn]
    }

    #[inline(always)]
    pub fn inverse(&self, bent: f64) -> f64 {
        let Self { corner, width, lean, scale, shift } = *self;
        let own = (bent - shift) / scale;
        let room = 1.0 - lean * lean;
        corner + (own - lean * (own * own + room * width * width).sqrt()) / room
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Bend {
    /// Of a variable that is skewed.
    Skew { index: usize, lean: Lean },
    /// Of one that follows the product of two others, or the square of one, as along a curved ridge.
    Curve { index: usize, by: [Driver; 2], size: f64 },
    /// Of one whose distance from a pivot grows with another, as in a funnel.
    Taper { index: usize, by: Driver, pivot: f64, rate: f64 },
}

impl Bend {
    /// Undoes it.
    pub fn straighten(&self, values: &mut [f64]) {
        let driven = |by: Driver| by.at(values[by.index]).0;
        match *self {
            Self::Skew { index, lean } => values[index] = lean.inverse(values[index]),
            Self::Curve { index, by: [a, b], size } => {
                values[index] -= size * driven(a) * driven(b)
            }
            Self::Taper { index, by, pivot, rate } => {
                values[index] = pivot + (values[index] - pivot) * exp(-rate * driven(by));
            }
        }
    }

    /// Bends the values, adds the log of its derivative, and gives what [`Self::pull_back`] needs.
    #[inline(always)]
    pub fn apply(&self, values: &mut [Lanes], log_stretch: &mut Lanes) -> [Lanes; 3] {
        let mut kept = [[0.0; LANES]; 3];
        match *self {
            Self::Skew { index, lean } => {
                let mut own = values[index];
                for lane in 0..LANES {
                    [own[lane], kept[0][lane], kept[1][lane]] = lean.at(own[lane]);
                    log_stretch[lane] += ln(kept[0][lane]);
                }
                values[index] = own;
            }
            Self::Curve { index, by: [a, b], size } => {
                let [mut own, first, second] = [values[index], values[a.index], values[b.index]];
                for lane in 0..LANES {
                    let (a, a_slope) = a.at(first[lane]);
                    let (b, b_slope) = b.at(second[lane]);
                    own[lane] += size * a * b;
                    kept[0][lane] = size * a_slope * b;
                    kept[1][lane] = size * a * b_slope;
                }
                values[index] = own;
            }
            Self::Taper { index, by, pivot, rate } => {
                let [mut own, driver] = [values[index], values[by.index]];
                for lane in 0..LANES {
                    let (driver, slope) = by.at(driver[lane]);
                    kept[0][lane] = exp(rate * driver);
                    kept[1][lane] = (own[lane] - pivot) * kept[0][lane];
                    kept[2][lane] = rate * slope;
                    own[lane] = pivot + kept[1][lane];
                    log_stretch[lane] += rate * driver;
                }
                values[index] = own;
            }
        }
        kept
    }

    /// Makes a gradient in the bent values one in the straight values, with that of the stretch.
    #[inline(always)]
    pub fn pull_back(&self, kept: &[Lanes; 3], gradient: &mut [Lanes]) {
        #[inline(always)]
        fn add(gradient: &mut [Lanes], index: usize, more: Lanes) {
            let own = gradient[index];
            gradient[index] = std::array::from_fn(|lane| own[lane] + more[lane]);
        }
        match *self {
            Self::Skew { index, .. } => {
                let own = gradient[index];
                gradient[index] = std::array::from_fn(|i| own[i] * kept[0][i] + kept[1][i]);
            }
            Self::Curve { index, by: [a, b], .. } => {
                let own = gradient[index];
                add(gradient, a.index, std::array::from_fn(|i| own[i] * kept[0][i]));
                add(gradient, b.index, std::array::from_fn(|i| own[i] * kept[1][i]));
            }
            Self::Taper { index, by, .. } => {
                let own = gradient[index];
                gradient[index] = std::array::from_fn(|i| own[i] * kept[0][i]);
                let more = std::array::from_fn(|i| (own[i] * kept[1][i] + 1.0) * kept[2][i]);
                add(gradient, by.index, more);
            }
        }
    }
}
