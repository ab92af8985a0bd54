//! The values of a positive quantity, spread over all real numbers for the sampler.

use crate::{Prior, Real};

/// Well inside its ends, a position is `(ln value - offset) / stretch`, with the value in spans.
pub struct Interval<R> {
    pub least: R,
    /// From the least to the most, if there is a most.
    pub span: Option<R>,
    pub offset: R,
    pub stretch: R,
}

impl<R: Real> Interval<R> {
    /// What a prior allows, about a likely logarithm.
    pub fn of(prior: &Prior, log_centre: R, stretch: R) -> Self {
        let (low, high) = prior.bounds();
        let span = high.is_finite().then_some(high - low);
        let offset = log_centre - span.map_or(0.0, f64::ln);
        Self { least: low.into(), span: span.map(R::from), offset, stretch }
    }

    /// The value at a position, and its derivative.
    pub fn at(&self, position: R) -> (R, R) {
        let free = position * self.stretch + self.offset;
        match self.span {
            Some(span) => {
                let above = span * free.logistic();
                (self.least + above, above * (-free).logistic() * self.stretch)
            }
            None => (self.least + free.exp(), free.exp() * self.stretch),
        }
    }

    pub fn position_of(&self, value: R) -> R {
        let above = value - self.least;
        let free = self.span.map_or(above, |span| above / (span - above)).ln();
        (free - self.offset) / self.stretch
    }
}
