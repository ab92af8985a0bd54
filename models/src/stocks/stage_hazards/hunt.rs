//! Taking a catch, and saying when one could not be taken.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, list, warn};

use super::outlook::Outlook;
use super::process::{Pressures, Process};
use super::stages::Biology;
use crate::Band;
use crate::inference::{Lanewise, Mask};
use crate::stocks::constant_catch::is_full;
use crate::stocks::hazards::Fate;

/// A hazard that leaves next to none of the animals exposed to it.
const MOST_HAZARD: f64 = 20.0;
/// A recorded catch is not met if it is this many Poisson errors above what nearly any draw takes.
const ERRORS: f64 = 4.0;

impl<R: Lanewise> Process<R> {
    /// The harvest hazard that takes `catch` of these animals, and where it takes them all.
    pub(super) fn harvest_for(
        &self,
        biology: &Biology,
        on: Pressures<R>,
        animals: &[R],
        catch: f64,
    ) -> (R, Mask) {
        let mut harvest = R::from(0.0);
        if catch == 0.0 {
            return (harvest, Mask::ALL);
        }
        let catch = R::from(catch);
        let natural = self.rates(biology, on).hazards;
        let mut taken = Mask::NONE;
        let mut open = Mask::ALL;
        // The kill is concave in the hazard, so Newton's steps approach it from below.
        for _ in 0..50 {
            let mut kill = R::from(0.0);
            let mut slope = R::from(0.0);
            for ((&n, &other), class) in animals.iter().zip(&natural).zip(biology.stages()) {
                let exposure = class.harvest.unwrap_or(1.0);
                let hunted = harvest * exposure;
                let hazard = (other + hunted).max(1e-9.into());
                let Fate { survivors, years_at_risk } = Fate::of(n, hazard);
                let share = hunted / hazard;
                kill = kill + hunted * years_at_risk;
                slope = slope + (years_at_risk * share.complement() + survivors * share) * exposure;
            }
            taken = taken | open & is_full(kill, catch);
            open = open & !taken;
            harvest = R::select(open, harvest + (catch - kill) / slope, harvest);
            open = open & !harvest.at_least(MOST_HAZARD.into());
            if open == Mask::NONE {
                break;
            }
        }
        (R::select(taken, harvest, MOST_HAZARD.into()), taken)
    }
}

impl Outlook<'_> {
    /// Warns of recorded catches that the fitted stock does not give.
    pub(super) fn warn_of_untaken_catches(&self, notes: &mut Notes) {
        let mut years = Vec::new();
        let mut recorded = 0.0;
        let mut taken = 0.0;
        for (index, (year, catch)) in self.model.inputs.samples.catches.iter().enumerate() {
            let kill = Band::of(self.states.iter().map(|state| state.kills[index]));
            if *catch > kill.high + ERRORS * catch.sqrt() {
                years.push(year);
                recorded += catch;
                taken += kill.median;
            }
        }
        if !years.is_empty() {
            let [taken, recorded] = [taken, recorded].map(|animals| fixed(animals, 0));
            warn!(notes, stages_catches_not_given, taken, recorded, years = list(years));
        }
    }
}
