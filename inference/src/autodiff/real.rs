//! The number type that models are written over.

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::special;

/// Keeps [`Real`] to this crate's types, so that it can gain methods.
pub trait Sealed {
    /// The number, or NaN while equations are only being recorded.
    fn known(&self) -> f64;
}

/// A number in a model's equations: an `f64`, or a symbol whose derivatives can be taken.
///
/// It has no comparisons, because equations are recorded once and must not branch on a value.
/// A plain `f64` may stand on the right of an operator; on the left, write `R::from(x)`.
pub trait Real:
    Sealed
    + Copy
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// `e` to this power.
    fn exp(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// `1 / (1 + exp(-x))`.
    fn logistic(self) -> Self;
    /// `ln(1 + exp(x))`, without overflow.
    fn softplus(self) -> Self;
    /// `(x + sqrt(x² + width²)) / 2`: a floor at zero, rounded off over about this width.
    fn floored(self, width: f64) -> Self;
    /// The logarithm of the gamma function, for a positive number.
    fn ln_gamma(self) -> Self;
    /// The logarithm of the standard normal distribution function, which is exact far into its tail.
    fn ln_phi(self) -> Self;
    /// The sum of many terms, which is quicker than adding them one at a time.
    fn sum(terms: impl IntoIterator<Item = Self>) -> Self;

    /// A positive number to a power.
    fn powf(self, power: Self) -> Self {
        (self.ln() * power).exp()
    }

    /// Zero for a positive number, and otherwise not a number, where no sampler can go.
    fn wall(self) -> Self {
        self.sqrt().ln() * 2.0 - self.ln()
    }

    /// `1 - x`.
    #[inline]
    fn complement(self) -> Self {
        Self::from(1.0) - self
    }
}

impl Sealed for f64 {
    #[inline]
    fn known(&self) -> f64 {
        *self
    }
}

impl Real for f64 {
    #[inline]
    fn exp(self) -> Self {
        f64::exp(self)
    }

    #[inline]
    fn ln(self) -> Self {
        f64::ln(self)
    }

    #[inline]
    fn sqrt(self) -> Self {
        f64::sqrt(self)
    }

    #[inline]
    fn logistic(self) -> Self {
        1.0 / (1.0 + f64::exp(-self))
    }

    #[inline]
    fn softplus(self) -> Self {
        self.max(0.0) + f64::exp(-self.abs()).ln_1p()
    }

    #[inline]
    fn ln_gamma(self) -> Self {
        special::ln_gamma(self)
    }

    #[inline]
    fn floored(self, width: f64) -> Self {
        (self + f64::sqrt(self * self + width * width)) * 0.5
    }

    #[inline]
    fn ln_phi(self) -> Self {
        special::ln_phi(self)
    }

    #[inline]
    fn sum(terms: impl IntoIterator<Item = Self>) -> Self {
        terms.into_iter().sum()
    }
}
