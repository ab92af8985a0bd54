//! What is summarised and judged.

use super::Summary;
use crate::Prior;

/// What kind of thing a [`Quantity`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Role {
    /// An estimated parameter, with its prior.
    Parameter(Prior),
    /// A yearly or other effect.
    Effect,
    /// A fixed parameter, or a result of the equations.
    Derived,
}

/// Something with a value in every draw.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quantity {
    /// Its name, such as `k` or `n[2019]`.
    pub name: String,
    /// Its kind.
    pub role: Role,
    /// One chain after another.
    pub draws: Vec<f64>,
    /// Its distribution and its diagnostics.
    pub summary: Summary,
}
