//! A number that holds several draws, so that equations run on them all at once.
//!
//! No lane depends on another, or on the processor. Arithmetic rounds exactly as an `f64`'s does;
//! `exp` and `ln` may differ from the standard library's in the last places.

use std::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::{Real, Sealed, special};

/// Enough for the steps of one lane's `exp` to be overlapped with those of others.
const WIDTH: usize = u16::BITS as usize;

/// The lanes in which something holds. An `f64` is in all of them or in none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mask {
    bits: u16,
}

impl Mask {
    /// Every lane.
    pub const ALL: Self = Self { bits: u16::MAX };
    /// No lane.
    pub const NONE: Self = Self { bits: 0 };

    /// Whether it holds in this lane.
    #[inline]
    pub fn has(self, lane: usize) -> bool {
        self.bits >> lane & 1 == 1
    }
}

impl BitAnd for Mask {
    type Output = Self;
    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self { bits: self.bits & other.bits }
    }
}

impl BitOr for Mask {
    type Output = Self;
    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self { bits: self.bits | other.bits }
    }
}

impl Not for Mask {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        Self { bits: !self.bits }
    }
}

/// A number whose values are known, and so can be compared: a [`Wide`], or an `f64` as one lane.
pub trait Lanewise: Real + Send + Sync {
    /// How many values it holds.
    const LANES: usize;

    /// A value of each of a batch of items, from one to [`Self::LANES`] of them. Spare lanes repeat
    /// the last, so that they keep no search going.
    fn gather<T>(batch: &[T], value: impl Fn(&T) -> f64) -> Self;
    /// One of its values.
    fn lane(&self, lane: usize) -> f64;
    /// Where `self > other`.
    fn above(self, other: Self) -> Mask;
    /// Where `self >= other`.
    fn at_least(self, other: Self) -> Mask;
    /// `inside` in the mask's lanes, and `outside` in the others.
    fn select(mask: Mask, inside: Self, outside: Self) -> Self;
    /// As [`f64::max`], which passes over NaN.
    fn max(self, other: Self) -> Self;
    /// As [`f64::min`].
    fn min(self, other: Self) -> Self;

    /// The same as [`Self::gather`], for a list that has one length in every item.
    fn gather_list<T>(batch: &[T], list: impl Fn(&T) -> &[f64]) -> Vec<Self> {
        let places = 0..list(&batch[0]).len();
        places.map(|place| Self::gather(batch, |item| list(item)[place])).collect()
    }
}

impl Lanewise for f64 {
    const LANES: usize = 1;

    fn gather<T>(batch: &[T], value: impl Fn(&T) -> f64) -> Self {
        value(&batch[0])
    }

    fn lane(&self, _: usize) -> f64 {
        *self
    }

    #[inline]
    fn above(self, other: Self) -> Mask {
        if self > other { Mask::ALL } else { Mask::NONE }
    }

    #[inline]
    fn at_least(self, other: Self) -> Mask {
        if self >= other { Mask::ALL } else { Mask::NONE }
    }

    fn select(mask: Mask, inside: Self, outside: Self) -> Self {
        if mask.has(0) { inside } else { outside }
    }

    fn max(self, other: Self) -> Self {
        f64::max(self, other)
    }

    fn min(self, other: Self) -> Self {
        f64::min(self, other)
    }
}

/// Sixteen numbers, side by side.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub struct Wide {
    lanes: [f64; WIDTH],
}

impl Wide {
    #[inline(always)]
    fn from_fn(value: impl Fn(usize) -> f64) -> Self {
        let mut lanes = [0.0; WIDTH];
        let mut lane = 0;
        while lane < WIDTH {
            lanes[lane] = value(lane);
            lane += 1;
        }
        Self { lanes }
    }

    #[inline(always)]
    fn compare(self, other: Self, holds: impl Fn(f64, f64) -> bool) -> Mask {
        let bit = |lane: usize| u16::from(holds(self.lanes[lane], other.lanes[lane])) << lane;
        Mask { bits: (0..WIDTH).fold(0, |bits, lane| bits | bit(lane)) }
    }
}

impl From<f64> for Wide {
    #[inline]
    fn from(value: f64) -> Self {
        Self { lanes: [value; WIDTH] }
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Wide {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|lane| self.lanes[lane].$method(other.lanes[lane]))
            }
        }

        impl $name<f64> for Wide {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                Self::from_fn(|lane| self.lanes[lane].$method(other))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Wide {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self::from_fn(|lane| -self.lanes[lane])
    }
}

impl Sealed for Wide {
    fn known(&self) -> f64 {
        f64::NAN
    }
}

struct Exp<'a> {
    of: &'a Wide,
}

impl pulp::WithSimd for Exp<'_> {
    type Output = Wide;

    /// Each step of the series waits on the last, so every lane takes one before any takes the next.
    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Wide {
        let powers = &self.of.lanes;
        let remainder = Wide::from_fn(|lane| special::exp_remainder(powers[lane]));
        let [lower @ .., highest] = special::TAYLOR;
        let mut sum = Wide::from(highest);
        for &term in lower.iter().rev() {
            sum = Wide::from_fn(|lane| sum.lanes[lane] * remainder.lanes[lane] + term);
        }
        Wide::from_fn(|lane| special::exp_from(powers[lane], sum.lanes[lane]))
    }
}

struct Ln<'a> {
    of: &'a Wide,
}

impl pulp::WithSimd for Ln<'_> {
    type Output = Wide;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Wide {
        let mut logs = *self.of;
        for lane in &mut logs.lanes {
            *lane = special::ln(*lane);
        }
        logs
    }
}

macro_rules! lane_by_lane {
    ($($method:ident),*) => {$(
        fn $method(self) -> Self {
            Self::from_fn(|lane| Real::$method(self.lanes[lane]))
        }
    )*};
}

impl Real for Wide {
    lane_by_lane!(sqrt, softplus, ln_gamma, ln_phi);

    fn exp(self) -> Self {
        pulp::Arch::new().dispatch(Exp { of: &self })
    }

    fn ln(self) -> Self {
        pulp::Arch::new().dispatch(Ln { of: &self })
    }

    fn logistic(self) -> Self {
        Self::from(1.0) / ((-self).exp() + 1.0)
    }

    fn floored(self, width: f64) -> Self {
        Self::from_fn(|lane| self.lanes[lane].floored(width))
    }

    #[inline]
    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        // An `f64`'s sum starts there too.
        let mut sum = Self::from(-0.0);
        for term in terms {
            sum = sum + term;
        }
        sum
    }
}

impl Lanewise for Wide {
    const LANES: usize = WIDTH;

    fn gather<T>(batch: &[T], value: impl Fn(&T) -> f64) -> Self {
        let mut lanes = [0.0; WIDTH];
        for (lane, item) in lanes.iter_mut().zip(batch) {
            *lane = value(item);
        }
        let last = lanes[batch.len() - 1];
        lanes[batch.len()..].fill(last);
        Self { lanes }
    }

    #[inline]
    fn lane(&self, lane: usize) -> f64 {
        self.lanes[lane]
    }

    fn above(self, other: Self) -> Mask {
        self.compare(other, |own, other| own > other)
    }

    fn at_least(self, other: Self) -> Mask {
        self.compare(other, |own, other| own >= other)
    }

    fn select(mask: Mask, inside: Self, outside: Self) -> Self {
        Self::from_fn(|lane| if mask.has(lane) { inside.lanes[lane] } else { outside.lanes[lane] })
    }

    fn max(self, other: Self) -> Self {
        Self::from_fn(|lane| self.lanes[lane].max(other.lanes[lane]))
    }

    fn min(self, other: Self) -> Self {
        Self::from_fn(|lane| self.lanes[lane].min(other.lanes[lane]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const AWKWARD: [f64; 11] = [
        0.0,
        1.0,
        -1.0,
        0.3,
        1e-200,
        700.0,
        -700.0,
        1e200,
        f64::INFINITY,
        -f64::INFINITY,
        f64::NAN,
    ];

    fn every_operation<R: Lanewise>(a: R, b: R) -> Vec<R> {
        let chosen = [a.above(b), a.at_least(b), !a.above(b) & b.at_least(a) | a.above(1.0.into())];
        let chosen = chosen.map(|mask| R::select(mask, 1.0.into(), 2.0.into()));
        let arithmetic = [a + b, a - b, a * b, a / b, a + 2.0, a - 2.0, a * 2.0, a / 2.0, -a];
        let functions = [a.exp(), a.ln(), a.sqrt(), a.logistic(), a.softplus(), a.floored(0.1)];
        let others = [a.ln_gamma(), a.ln_phi(), a.max(b), a.min(b), R::sum([a, b, a])];
        [&chosen[..], &arithmetic, &functions, &others].concat()
    }

    #[test]
    fn each_lane_is_a_plain_number() {
        let pairs: Vec<_> = AWKWARD.iter().flat_map(|&a| AWKWARD.map(|b| [a, b])).collect();
        for batch in pairs.chunks(Wide::LANES) {
            let [a, b] = [0, 1].map(|side| Wide::gather(batch, |pair| pair[side]));
            let results = every_operation(a, b);
            for lane in 0..Wide::LANES {
                let [a, b] = batch[lane.min(batch.len() - 1)];
                for (wide, plain) in results.iter().zip(every_operation(a, b)) {
                    let wide = wide.lane(lane);
                    let is_same = wide == plain || wide.is_nan() && plain.is_nan();
                    // A few units in the last place.
                    assert!(is_same || (wide / plain - 1.0).abs() < 1e-15, "{a}, {b}: {wide}");
                }
            }
        }
    }
}
