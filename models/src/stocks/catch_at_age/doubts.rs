//! What a converged fit rests on, that its intervals do not show.

use littoral_messages::{Notes, listed};

use super::CatchAtAge;
use super::grid::means;
use crate::LaplaceFit;

/// An age is hardly fished at less than this share of the heaviest rate.
const HARDLY_FISHED: f64 = 0.2;
const MOST_UNSEEN: f64 = 0.25;

impl CatchAtAge {
    /// Warns if much of the last spawning biomass is in old fish that nothing observes. A fit can
    /// hide any number there.
    pub fn warn_of_unseen_ages(&self, fit: &LaplaceFit, notes: &mut Notes) {
        let state = fit.state(self);
        let last = state.ssb.len() - 1;
        let f = means(&state.f, &(0..=last));
        let heaviest = f.iter().copied().fold(0.0, f64::max);
        let is_unseen = |age: &u16| {
            f[self.frame.index(*age)] < HARDLY_FISHED * heaviest && !self.surveys.have_seen(*age)
        };
        let unseen: Vec<_> = self.frame.ages.clone().rev().take_while(is_unseen).collect();
        let ssb = |age: &u16| {
            let index = self.frame.index(*age);
            state.log_n[last][index].exp() * self.spawning_weights[last][index]
        };
        let share = unseen.iter().map(ssb).sum::<f64>() / state.ssb[last];
        if let Some(youngest) = unseen.last().filter(|_| share > MOST_UNSEEN) {
            notes.warn(format!(
                "{:.0}% of the last spawning biomass is of age {youngest} or more, which no survey by age sees and which is hardly fished, so the data cannot check it",
                100.0 * share
            ));
        }
    }

    /// Names the given numbers whose own errors are in no interval.
    pub fn remark_on_what_is_exact(&self, notes: &mut Notes) {
        if !self.fixed.is_empty() {
            notes.warn(format!(
                "the intervals and risks leave out any error in what is [fixed]: {}",
                listed(self.fixed.keys())
            ));
        }
        if self.tags.is_some() {
            notes.warn("the intervals and risks leave out any error in the `reporting_rate`, `loss` and `tagging_mortality` of tags, which set the level of mortality");
        }
    }
}
