//! Reference points with their errors, and when the data cannot support them.

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, say, warn};

use super::equilibrium::{MOST_F, Msy};
use super::level::Level;
use super::outlook::Outlook;
use super::spec::RecruitmentForm;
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

/// The parts of an [`Msy`]. Each is `None` if the data cannot support it.
#[derive(Default)]
pub(super) struct MsyLevels {
    pub f: Option<Level>,
    pub ssb: Option<Level>,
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
    fn why_no_msy(&self, best: &Msy, draws: &[Msy]) -> Option<Message> {
        let years = format!("{}–{}", self.long_run.start(), self.long_run.end());
        let dwindling = share(draws, cannot_replace_itself);
        let smallest = self.best.ssb.iter().copied().fold(f64::INFINITY, f64::min);
        // Such a curve is at the bound of its parameters, where a normal error is no guide.
        let is_flat = self.best.recruitment.form == RecruitmentForm::BevertonHolt
            && self.best.recruitment.log_beta + (FEWEST_SPAWNERS * smallest).ln() > 0.0;
        if is_flat {
            Some(say!(cohorts_flat_curve))
        } else if cannot_replace_itself(best) {
            Some(say!(cohorts_dwindles, years))
        } else if dwindling > MOST_WITHOUT_MSY {
            Some(say!(cohorts_often_dwindles, years, percent = fixed(100.0 * dwindling, 0)))
        } else {
            (has_no_peak(best) || share(draws, has_no_peak) > MOST_WITHOUT_MSY)
                .then(|| say!(cohorts_no_peak, f = MOST_F))
        }
    }

    /// Why the size of the stock at MSY is not known, if it is not.
    fn why_no_size(&self, best: &Msy, band: &Band) -> Option<Message> {
        let curve = self.best.recruitment;
        let largest = self.best.ssb.iter().copied().fold(0.0, f64::max);
        let recruits = (curve.log_mean(best.ssb, 0.0) - curve.log_mean(largest, 0.0)).exp();
        if recruits > MOST_RECRUITS {
            Some(say!(cohorts_needs_recruits, times = fixed(recruits, 1)))
        } else {
            (band.high > WIDEST * best.ssb).then(|| say!(cohorts_size_unbounded, times = WIDEST))
        }
    }

    /// MSY with its spread. What the data cannot support is withheld, with a warning.
    pub(super) fn msy_levels(&self, notes: &mut Notes) -> MsyLevels {
        let (best, draws) = self.msy();
        if let Some(why) = self.why_no_msy(&best, &draws) {
            warn!(notes, cohorts_msy_withheld, why);
            return MsyLevels::default();
        }
        let level = |part: fn(&Msy) -> f64| {
            Some(Level::drawn(part(&best), draws.iter().map(part).collect()))
        };
        let f = level(|msy| msy.f);
        let band = Band::of(draws.iter().map(|msy| msy.ssb));
        if let Some(why) = self.why_no_size(&best, &band) {
            warn!(notes, cohorts_no_ceiling, why);
            return MsyLevels { f, ..MsyLevels::default() };
        }
        let dwindling = share(&draws, cannot_replace_itself);
        let peakless = share(&draws, has_no_peak);
        if dwindling > TAIL {
            warn!(notes, cohorts_msy_dwindles, percent = fixed(100.0 * dwindling, 0));
        } else if peakless > TAIL {
            warn!(notes, cohorts_msy_peakless, percent = fixed(100.0 * peakless, 0), f = MOST_F);
        } else if band.high > WIDEST * band.low {
            warn!(notes, cohorts_msy_vague, factor = fixed(band.high / band.low, 0));
        }
        MsyLevels { f, ssb: level(|msy| msy.ssb), catch: level(|msy| msy.catch) }
    }
}
