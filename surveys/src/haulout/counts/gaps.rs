//! Subregions that a survey did not fly at all (CSAS Research Document 2025/069, section 2.6).

use std::collections::BTreeSet;

use littoral_messages::{Notes, Result, error, list, note, say, warn};

use super::history::History;
use super::subregion::from_sites;
use super::survey::Flown;
use super::{Method, Survey, Unflown};
use crate::warnings::warn_of;
use crate::{Basis, Effort, Estimate, Source, SubregionEstimate, Tally, Uncertainty};

/// The CV of a density that nothing can test: it may be out by as much as itself.
const UNTESTED_CV: f64 = 1.0;
/// Fewer surveys than this say too little of how well one predicts another.
const FEWEST_TESTS: usize = 5;

/// What the surveys that were flown can tell of those that were not.
pub(crate) struct Gaps<'a> {
    pub counted: &'a [SubregionEstimate],
    pub history: &'a History<'a>,
    pub method: &'a Method,
}

impl Gaps<'_> {
    /// Estimates for the subregions that have no counts, in the regions that the survey reached.
    pub fn fill(
        &self,
        seen: &[SubregionEstimate],
        missed: &[Flown],
        survey: &Survey,
        notes: &mut Notes,
    ) -> Result<Vec<SubregionEstimate>> {
        let assigned = missed.iter().map(|flown| flown.effort);
        let assigned = assigned.filter(|effort| effort.assigned_per_km.is_some());
        let reached: BTreeSet<_> =
            seen.iter().map(|part| &part.effort).chain(assigned).map(|e| &e.region).collect();
        let mut filled = Vec::new();
        let mut omitted = BTreeSet::new();
        let may_hold_animals =
            |flown: &&Flown| survey.by_sites || flown.effort.accessible_km() > 0.0;
        for flown in missed.iter().filter(may_hold_animals) {
            let effort = flown.effort;
            if !reached.contains(&effort.region) {
                omitted.insert(&effort.region);
            } else if let Some(part) = self.estimate(flown, survey, notes) {
                filled.push(part);
            } else if flown.left_out {
                omitted.insert(&effort.subregion);
            } else if !survey.by_sites {
                return Err(error!(counts_no_density, subregion = &effort.subregion));
            }
        }
        warn_of(omitted, notes, |places| say!(counts_omitted, places));
        self.remark_on(&filled, notes);
        Ok(filled)
    }

    fn estimate(
        &self,
        flown: &Flown,
        survey: &Survey,
        notes: &mut Notes,
    ) -> Option<SubregionEstimate> {
        let effort = flown.effort;
        let follows_history = survey.unflown(self.method) == Unflown::History && !flown.left_out;
        if follows_history && effort.assigned_per_km.is_none() {
            let part = from_sites(flown, survey, self.method, self.history);
            if part.estimate.tally.as_ref().is_some_and(|tally| tally.missed_history > 0.0) {
                return Some(part);
            }
        }
        if survey.by_sites {
            return None;
        }
        let (basis, per_km, cv) = match effort.assigned_per_km {
            Some(per_km) => (Basis::Assigned, per_km, UNTESTED_CV),
            None => {
                let neighbours = self.neighbours(effort, |_| true);
                if let [only] = neighbours[..] {
                    warn!(notes, counts_one_neighbour, subregion = &only.name, year = only.year);
                }
                let own_cv = neighbours.iter().map(|other| other.own_cv()).fold(0.0, f64::max);
                (Basis::Neighbours, mean_density(&neighbours)?, self.neighbour_cv().max(own_cv))
            }
        };
        // Eq. 7, with none of the shore covered.
        let abundance = self.method.unsurveyed_density_ratio * per_km * effort.accessible_km();
        let mut estimate = Estimate::exact(&effort.subregion, effort.year, abundance);
        estimate.add_haulout(survey.haulout, &survey.study());
        if self.method.uncertainty == Uncertainty::Full {
            estimate.add_variance(Source::UnflownSubregions, (cv * abundance).powi(2));
        }
        estimate.tally = Some(Tally { accessible_km: effort.accessible_km(), ..Tally::default() });
        Some(SubregionEstimate { effort: effort.clone(), basis, estimate })
    }

    /// The same subregion's estimates just before and after, among the `usable` years.
    fn neighbours(&self, effort: &Effort, usable: impl Fn(i16) -> bool) -> Vec<&Estimate> {
        let flown = self.counted.iter().filter(|part| part.effort.covered_km > 0.0);
        let same_place = flown.map(|part| &part.estimate);
        let same_place = same_place.filter(|e| e.name == effort.subregion && usable(e.year));
        let before = same_place.clone().filter(|e| e.year <= effort.year).max_by_key(|e| e.year);
        let after = same_place.filter(|e| e.year > effort.year).min_by_key(|e| e.year);
        before.into_iter().chain(after).collect()
    }

    /// How far neighbouring surveys miss each subregion that was flown, had it not been.
    fn neighbour_cv(&self) -> f64 {
        let test = |part: &SubregionEstimate| {
            let others = self.neighbours(&part.effort, |year| year != part.estimate.year);
            let predicted = mean_density(&others)? * part.effort.accessible_km();
            (predicted > 0.0).then_some((predicted, part.estimate.abundance - predicted))
        };
        let tests: Vec<_> = self.counted.iter().filter_map(test).collect();
        if tests.len() < FEWEST_TESTS {
            return UNTESTED_CV;
        }
        let squared_misses: f64 = tests.iter().map(|(_, miss)| miss * miss).sum();
        let squared_sizes: f64 = tests.iter().map(|(size, _)| size * size).sum();
        (squared_misses / squared_sizes).sqrt()
    }

    fn remark_on(&self, filled: &[SubregionEstimate], notes: &mut Notes) {
        let (by_history, by_density): (Vec<_>, Vec<_>) =
            filled.iter().partition(|part| part.basis == Basis::History);
        let by_history = by_history.iter().map(|part| &part.estimate.name);
        warn_of(by_history, notes, |places| say!(counts_history_alone, places));
        let places = list(by_density.iter().map(|part| &part.estimate.name));
        match self.method.uncertainty {
            _ if by_density.is_empty() => {}
            Uncertainty::Full => warn!(notes, counts_filled_with_error, places),
            Uncertainty::Partial => note!(notes, counts_filled_without_error, places),
        }
    }
}

/// The mean of their animals per km of covered shore (eq. 6).
fn mean_density(estimates: &[&Estimate]) -> Option<f64> {
    let tallies = estimates.iter().filter_map(|estimate| estimate.tally.as_ref());
    let densities: Vec<_> = tallies.map(|tally| tally.n / tally.covered_km).collect();
    (!densities.is_empty()).then(|| densities.iter().sum::<f64>() / densities.len() as f64)
}
