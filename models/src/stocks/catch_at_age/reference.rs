//! Reference points with their errors, and when the data cannot support them.

use littoral_messages::Notes;

use super::Outlook;
use super::equilibrium::{MOST_F, Msy};
use crate::Band;

/// Levels are withheld if the stock has no MSY in more than this share of draws,
const MOST_WITHOUT_MSY: f64 = 0.25;
/// or if the interval of the biomass at MSY reaches this multiple of its estimate,
const WIDEST: f64 = 10.0;
/// or if MSY needs this multiple of what the curve gives for the largest fitted stock.
const MOST_RECRUITS: f64 = 2.0;
/// or if this share of the smallest fitted stock would still give over half the most recruits.
const FEWEST_SPAWNERS: f64 = 0.01;
/// More draws than this reach the end of an interval.
const TAIL: f64 = 0.025;
const REMEDY: &str = "give `limit_biomass` and `upper_biomass` in [reference]";

/// A level to set a stock against.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Level {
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

    fn drawn(value: f64, draws: Vec<f64>) -> Self {
        Self { value, band: (!draws.is_empty()).then(|| Band::of(draws.iter().copied())), draws }
    }

    /// A share of it, in each draw.
    pub fn times(&self, share: f64) -> Self {
        Self::drawn(share * self.value, self.draws.iter().map(|draw| share * draw).collect())
    }

    /// The share of draws that are above their own level. One that cannot replace itself has a
    /// level of zero, and is not safe for being above that.
    pub(super) fn share_above(&self, stocks: impl ExactSizeIterator<Item = f64>) -> f64 {
        let count = stocks.len();
        let is_above = |&(index, ssb): &(usize, f64)| {
            self.draws.get(index).map_or(ssb > self.value, |&own| own > 0.0 && ssb > own)
        };
        stocks.enumerate().filter(is_above).count() as f64 / count as f64
    }
}

/// The parts of an [`Msy`]. Each is `None` if the data cannot support it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct MsyLevels {
    /// The rate of fishing of the most heavily fished age.
    pub f: Option<Level>,
    /// Spawning biomass.
    pub ssb: Option<Level>,
    /// The yield.
    pub catch: Option<Level>,
}

fn share(draws: &[Msy], is_so: fn(&Msy) -> bool) -> f64 {
    draws.iter().filter(|msy| is_so(msy)).count() as f64 / draws.len() as f64
}

fn cannot_replace_itself(msy: &Msy) -> bool {
    msy.ssb == 0.0
}

fn has_no_peak(msy: &Msy) -> bool {
    msy.f > 0.999 * MOST_F
}

impl Outlook {
    /// Why the stock has no MSY that can be named, if it has none.
    fn why_no_msy(&self, best: &Msy, draws: &[Msy]) -> Option<String> {
        let years = format!("{}–{}", self.long_run.start(), self.long_run.end());
        let dwindling = share(draws, cannot_replace_itself);
        let smallest = self.best.ssb.iter().copied().fold(f64::INFINITY, f64::min);
        // Such a curve is at the bound of its parameters, where a normal error is no guide.
        let is_flat = self.best.recruitment.log_beta + (FEWEST_SPAWNERS * smallest).ln() > 0.0;
        if is_flat {
            Some(
                "the recruitment curve is flat, so nothing shows how few spawners are too few"
                    .into(),
            )
        } else if cannot_replace_itself(best) {
            Some(format!("at the natural mortality of {years} the stock cannot replace itself"))
        } else if dwindling > MOST_WITHOUT_MSY {
            Some(format!(
                "at the natural mortality of {years} the stock cannot replace itself in {:.0}% of draws",
                100.0 * dwindling
            ))
        } else {
            (has_no_peak(best) || share(draws, has_no_peak) > MOST_WITHOUT_MSY)
                .then(|| format!("yield may still be rising at a fishing mortality of {MOST_F}"))
        }
    }

    /// Why the size of the stock at MSY is not known, if it is not.
    fn why_no_size(&self, best: &Msy, band: &Band) -> Option<String> {
        let curve = self.best.recruitment;
        let largest = self.best.ssb.iter().copied().fold(0.0, f64::max);
        let recruits = (curve.log_mean(best.ssb) - curve.log_mean(largest)).exp();
        if recruits > MOST_RECRUITS {
            Some(format!("MSY needs {recruits:.1} times the recruits of the largest fitted stock"))
        } else {
            (band.high > WIDEST * best.ssb).then(|| {
                format!(
                    "the interval of the biomass at MSY reaches over {WIDEST} times its estimate"
                )
            })
        }
    }

    /// MSY with its spread. What the data cannot support is withheld, with a warning.
    pub fn msy_levels(&self, notes: &mut Notes) -> MsyLevels {
        let (best, draws) = self.msy();
        if let Some(why) = self.why_no_msy(&best, &draws) {
            notes.warn(format!("MSY, the reference points that rest on it and the chances of being above them are withheld, since {why}: {REMEDY}"));
            return MsyLevels::default();
        }
        let level = |part: fn(&Msy) -> f64| {
            Some(Level::drawn(part(&best), draws.iter().map(part).collect()))
        };
        let f = level(|msy| msy.f);
        let band = Band::of(draws.iter().map(|msy| msy.ssb));
        if let Some(why) = self.why_no_size(&best, &band) {
            notes.warn(format!("the data do not show where recruitment levels off ({why}), so MSY, the reference points that rest on it and the chances of being above them are withheld, and a long projection is doubtful: {REMEDY}"));
            return MsyLevels { f, ..MsyLevels::default() };
        }
        let dwindling = share(&draws, cannot_replace_itself);
        let peakless = share(&draws, has_no_peak);
        if dwindling > TAIL {
            notes.warn(format!("MSY and its reference points are poorly known: in {:.0}% of draws the stock cannot replace itself, and is counted as below them", 100.0 * dwindling));
        } else if peakless > TAIL {
            notes.warn(format!("MSY and its reference points are poorly known: in {:.0}% of draws yield still rises at a fishing mortality of {MOST_F}, which puts them so low that even a small stock is above them", 100.0 * peakless));
        } else if band.high > WIDEST * band.low {
            notes.warn(format!("MSY and its reference points are poorly known: the interval of the biomass at MSY spans a factor of {:.0}", band.high / band.low));
        }
        MsyLevels { f, ssb: level(|msy| msy.ssb), catch: level(|msy| msy.catch) }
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
