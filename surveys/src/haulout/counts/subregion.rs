//! One subregion's abundance from its own counts. Equations are those of CSAS Research
//! Document 2025/069.

use std::collections::{BTreeMap, BTreeSet};

use super::history::{Expanded, History, Sites};
use super::survey::Flown;
use super::{Count, Method, Repeats, Survey, Unflown};
use crate::errors::COVERAGE_BIAS;
use crate::{Basis, Effort, Estimate, Source, SubregionEstimate, Tally, Uncertainty};

/// Each visited site's corrected count, and their tally.
fn tally<'a>(
    flown: &Flown<'a>,
    survey: &Survey,
    method: &Method,
) -> (BTreeMap<&'a str, f64>, Tally) {
    let effort = flown.effort;
    let mut visits_by_site: BTreeMap<&str, Vec<&Count>> = BTreeMap::new();
    for count in &flown.counts {
        visits_by_site.entry(&count.site).or_default().push(count);
    }
    let mut tally = Tally {
        accessible_km: effort.accessible_km(),
        covered_km: effort.covered_km,
        ..Tally::default()
    };
    let mut visited = BTreeMap::new();
    for (site, visits) in visits_by_site {
        let weight = if method.repeats == Repeats::Mean { 1.0 / visits.len() as f64 } else { 1.0 };
        for visit in &visits {
            // N = C × pup factor / P (eq. 5).
            let with_pups = weight * visit.animals * method.pup_factor(&effort.region, visit);
            tally.count += weight * visit.animals;
            tally.with_pups += with_pups;
            *visited.entry(site).or_default() += with_pups / survey.haulout.p;
        }
        for year in visits.iter().map(|visit| survey.year_of(visit)).collect::<BTreeSet<_>>() {
            *tally.sites_by_year.entry(year).or_default() += 1;
        }
    }
    tally.n = tally.with_pups / survey.haulout.p;
    (visited, tally)
}

/// A subregion with no counts is estimated from the history of its sites alone.
pub(crate) fn from_sites<'a>(
    flown: &Flown<'a>,
    survey: &'a Survey,
    method: &Method,
    history: &History,
) -> SubregionEstimate {
    let effort = flown.effort;
    let (mut visited, mut tally) = tally(flown, survey, method);
    for (_, site) in survey.seen_empty.iter().filter(|(place, _)| *place == effort.subregion) {
        visited.entry(site).or_default();
    }
    let known =
        history.before(survey, &effort.subregion, |count| method.pup_factor(&effort.region, count));
    let sites = Sites::new(&visited, &known);
    tally.visited_history = sites.visited_history();
    tally.missed_history = sites.missed_history;

    let unflown_per_flown =
        if effort.covered_km > 0.0 { tally.unsurveyed_km() / tally.covered_km } else { 0.0 };
    // N + D × unflown km, with D = N / covered km (eq. 6 and 7), is N times this.
    let expansion = 1.0 + unflown_per_flown;
    let Expanded { abundance, variance, scaled_by_shore } = match survey.unflown(method) {
        Unflown::History => sites.expand(expansion),
        Unflown::Density => Sites::new(&visited, &BTreeMap::new()).expand(expansion),
    };
    let unseen = (abundance - tally.n).max(0.0);
    let abundance = tally.n + method.unsurveyed_density_ratio * unseen;
    let year = tally.busiest_year().unwrap_or(effort.year);
    let mut estimate = Estimate::exact(&effort.subregion, year, abundance);
    if tally.n > 0.0 {
        // The first term of Annex B, eq. 4, scaled up as the count was.
        let scale = abundance / tally.n;
        let one_count = scale.powi(2) * survey.haulout.behaviour_variance(tally.n);
        let repeats = f64::from(survey.complete_repeats.max(1));
        estimate.add_variance(Source::Behaviour, one_count / repeats);
    }
    estimate.add_haulout(survey.haulout, &survey.study());
    if method.uncertainty == Uncertainty::Full {
        let source = if survey.by_sites { Source::MissedSites } else { Source::UnflownShore };
        estimate.add_variance(source, variance);
        add_coverage_error(&mut estimate, effort, scaled_by_shore);
    }
    estimate.tally = Some(tally);
    let basis = if flown.counts.is_empty() { Basis::History } else { Basis::Counted };
    SubregionEstimate { effort: effort.clone(), basis, estimate }
}

/// Animals that are divided by a covered length have that length's CV.
fn add_coverage_error(estimate: &mut Estimate, effort: &Effort, animals: f64) {
    let whole = effort.covered_cv.unwrap_or(0.0);
    let shared = effort.covered_cv_shared.unwrap_or(0.0).min(whole);
    estimate.add_variance(Source::Coverage, animals.powi(2) * (whole * whole - shared * shared));
    estimate.add_shared(COVERAGE_BIAS, animals * shared);
}
