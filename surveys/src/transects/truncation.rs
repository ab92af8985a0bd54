//! Truncations and the edges of bins, as users write them.

use std::str::FromStr;

use littoral_messages::{Error, Result, ensure, error};

/// The distances to keep. It is written `W` or `L:W`, and `W` may be a share to drop, as in `5%`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Truncation {
    pub(super) left: Option<f64>,
    pub(super) right: Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Right {
    At(f64),
    Dropping(f64),
}

/// The edge of a bin of distances.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge(pub(super) f64);

impl FromStr for Edge {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let distance = text.trim().parse().ok().filter(|own: &f64| own.is_finite() && *own >= 0.0);
        distance.map(Self).ok_or_else(|| error!(transects_not_a_distance, text))
    }
}

impl FromStr for Truncation {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let number = |own: &str| {
            own.parse()
                .map(|Edge(distance)| distance)
                .map_err(|_| error!(transects_not_a_truncation, text))
        };
        let (left, right) =
            text.split_once(':').map_or((None, text), |(left, right)| (Some(left), right));
        let right = match right.trim().strip_suffix('%') {
            Some(percent) => Right::Dropping(number(percent)? / 100.0),
            None => Right::At(number(right)?),
        };
        ensure!(!matches!(right, Right::Dropping(1.0..)), transects_not_a_truncation, text)?;
        Ok(Self { left: left.map(number).transpose()?, right })
    }
}
