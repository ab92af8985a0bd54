//! What a converged fit rests on, that its intervals do not show.

use littoral_messages::numbers::{fixed, percent};
use littoral_messages::{Notes, list, warn};

use super::grid::means;
use super::model::CatchAtAge;
use crate::LaplaceFit;

/// An age is hardly fished at less than this share of the heaviest rate.
const HARDLY_FISHED: f64 = 0.2;
/// A fall to under this share in one age is seldom known to be real.
const SHARP_FALL: f64 = 0.6;
const MOST_UNSEEN: f64 = 0.25;

impl CatchAtAge {
    /// Warns if much of the last spawning biomass is in old fish that nothing observes. A fit can
    /// hide any number there.
    pub(super) fn warn_of_unseen_ages(&self, fit: &LaplaceFit, notes: &mut Notes) {
        let state = fit.state(self);
        let last = state.ssb.len() - 1;
        let f = means(&state.f, &(0..=last));
        let heaviest = f.iter().copied().fold(0.0, f64::max);
        let frame = &self.known.frame;
        let is_spared = |age: u16| f[frame.index(age)] < HARDLY_FISHED * heaviest;
        let is_unseen = |&age: &u16| is_spared(age) && !self.surveys.have_seen(age);
        let unseen: Vec<_> = frame.ages.clone().rev().take_while(is_unseen).collect();
        let ssb = |age: &u16| {
            let index = frame.index(*age);
            state.log_n[last][index].exp() * self.known.spawning_weights[last][index]
        };
        let whole: f64 = frame.ages.clone().map(|age| ssb(&age)).sum();
        let share = unseen.iter().map(ssb).sum::<f64>() / whole;
        let oldest = *frame.ages.end();
        let fall = f[frame.index(oldest)] / f[frame.index(oldest - 1)];
        let is_unchecked = !self.surveys.have_seen(oldest) && ssb(&oldest) > MOST_UNSEEN * whole;
        if let Some(youngest) = unseen.last().filter(|_| share > MOST_UNSEEN) {
            warn!(notes, cohorts_unseen_ages, percent = fixed(100.0 * share, 0), youngest);
        } else if is_unchecked && fall < SHARP_FALL {
            let share = percent(ssb(&oldest) / whole);
            warn!(
                notes,
                oldest_age_spared,
                share,
                oldest,
                younger = oldest - 1,
                fall = percent(fall)
            );
        }
    }

    /// Names the given numbers whose own errors are in no interval.
    pub(super) fn remark_on_what_is_exact(&self, notes: &mut Notes) {
        if !self.fixed.is_empty() {
            warn!(notes, cohorts_fixed_exact, names = list(self.fixed.keys()));
        }
        if self.mortality.given.is_some() {
            warn!(notes, cohorts_mortality_exact);
        }
        if self.tags.is_some() {
            warn!(notes, cohorts_tags_exact);
        }
    }
}
