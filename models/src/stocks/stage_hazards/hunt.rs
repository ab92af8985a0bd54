//! Taking a catch, and saying when one could not be taken.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, list, warn};

use super::outlook::Outlook;
use super::process::{Pressures, Process};
use super::stages::Biology;
use crate::Band;
use crate::stocks::hazards::Fate;

/// A hazard that leaves next to none of the animals exposed to it.
const MOST_HAZARD: f64 = 20.0;
/// A recorded catch is not met if it is this many Poisson errors above what nearly any draw takes.
const ERRORS: f64 = 4.0;

impl Process<f64> {
    /// The harvest hazard that takes `catch` of these animals, and whether it takes them all.
    pub(super) fn harvest_for(
        &self,
        biology: &Biology,
        on: Pressures<f64>,
        animals: &[f64],
        catch: f64,
    ) -> (f64, bool) {
        if catch == 0.0 {
            return (0.0, true);
        }
        let natural = self.rates(biology, on).hazards;
        let mut harvest = 0.0;
        // The kill is concave in the hazard, so Newton's steps approach it from below.
        for _ in 0..50 {
            let mut kill = 0.0;
            let mut slope = 0.0;
            for ((&n, other), class) in animals.iter().zip(&natural).zip(biology.stages()) {
                let exposure = class.harvest.unwrap_or(1.0);
                let hazard = (other + exposure * harvest).max(1e-9);
                let Fate { survivors, years_at_risk } = Fate::of(n, hazard);
                let share = exposure * harvest / hazard;
                kill += exposure * harvest * years_at_risk;
                slope += exposure * (years_at_risk * (1.0 - share) + survivors * share);
            }
            if kill >= catch * (1.0 - 1e-6) {
                return (harvest, true);
            }
            harvest += (catch - kill) / slope;
            if harvest >= MOST_HAZARD {
                break;
            }
        }
        (MOST_HAZARD, false)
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
