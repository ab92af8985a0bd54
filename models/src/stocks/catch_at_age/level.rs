//! A reference level, draw by draw.

use crate::Band;

/// A level to set a stock against.
#[derive(Clone, Debug)]
pub(super) struct Level {
    /// At the estimates.
    pub value: f64,
    /// Its spread, unless it was given outright.
    pub band: Option<Band>,
    draws: Vec<f64>,
}

impl Level {
    /// A level that is known exactly.
    pub fn given(value: f64) -> Self {
        Self { value, band: None, draws: Vec::new() }
    }

    pub fn drawn(value: f64, draws: Vec<f64>) -> Self {
        Self { value, band: (!draws.is_empty()).then(|| Band::of(draws.iter().copied())), draws }
    }

    /// A share of it, in each draw.
    pub fn times(&self, share: f64) -> Self {
        Self::drawn(share * self.value, self.draws.iter().map(|draw| share * draw).collect())
    }

    /// The share of draws that are above their own level. One that cannot replace itself has a
    /// level of zero, and is not safe for being above that.
    pub fn share_above(&self, stocks: impl ExactSizeIterator<Item = f64>) -> f64 {
        let count = stocks.len();
        let is_above = |&(index, ssb): &(usize, f64)| {
            self.draws.get(index).map_or(ssb > self.value, |&own| own > 0.0 && ssb > own)
        };
        stocks.enumerate().filter(is_above).count() as f64 / count as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_draw_is_set_against_its_own_level() {
        let stocks = || [10.0, 20.0, 30.0, 40.0].into_iter();
        assert_eq!(Level::given(25.0).share_above(stocks()), 0.5);
        let b_msy = Level::drawn(50.0, vec![18.0, 38.0, 58.0, 78.0]);
        assert_eq!(b_msy.times(0.5).share_above(stocks()), 1.0);
    }

    #[test]
    fn a_draw_with_no_level_is_not_above_it() {
        assert_eq!(Level::drawn(5.0, vec![0.0, 5.0]).share_above([10.0, 10.0].into_iter()), 0.5);
    }
}
