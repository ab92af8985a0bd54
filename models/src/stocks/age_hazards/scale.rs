//! The starting stock and the kill, set beside the surveys before a fit.

use littoral_messages::numbers::whole;
use littoral_messages::{Notes, list, warn};

use super::Inputs;
use super::parameters::N_START;
use crate::stocks::prior_conflicts::{Abundance, Surveyed};
use crate::stocks::priors::PriorSet;

/// Seals number three to six times their pups.
const ANIMALS_PER_PUP: f64 = 4.5;

pub(super) fn check(inputs: &Inputs, priors: &PriorSet, notes: &mut Notes) {
    let totals = inputs.total_surveys.iter().map(|survey| Surveyed::of(survey, 1.0));
    let from_pups = inputs.pup_surveys.iter().map(|survey| Surveyed::of(survey, ANIMALS_PER_PUP));
    let surveys: Vec<_> = totals.chain(from_pups).collect();
    if let Some(prior) = priors.get(N_START) {
        let year = *inputs.years.start();
        let unit = inputs.biology.abundance_unit;
        Abundance { name: N_START.name(), prior, year, unit }.warn_if_far(&surveys, notes);
    }
    let Some(removals) = &inputs.removals else { return };
    let Some(largest) = surveys.iter().map(|own| own.animals).reduce(f64::max) else { return };
    let is_beyond =
        |[young, older]: &[f64; 2]| *young > 2.0 * largest / ANIMALS_PER_PUP || *older > largest;
    let kills = inputs.years().zip(&removals.killed);
    let years = list(kills.filter(|(_, killed)| is_beyond(killed)).map(|(year, _)| year));
    if !years.is_empty() {
        warn!(notes, kill_beyond_surveys, years, stock = whole(largest));
    }
}
