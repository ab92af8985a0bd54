//! Counts and effort to abundance, by subregion and region.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::{Error, Notes, Result, listed};

use crate::survey::Flown;
use crate::{Count, Effort, Estimate, Method, Repeats, Survey, Tally};

/// Where a subregion's density came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basis {
    /// Its own counts in this survey.
    Counted,
    /// The effort's assigned density.
    Assigned,
    /// The mean of its densities in the surveys before and after.
    Neighbours,
}

/// One subregion in one survey.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SubregionEstimate {
    /// The effort that was used, which names the region.
    pub effort: Effort,
    /// Where the density came from.
    pub basis: Basis,
    /// The abundance.
    pub estimate: Estimate,
}

/// The result of one survey.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SurveyEstimate {
    /// By region and then by name.
    pub subregions: Vec<SubregionEstimate>,
    /// By name.
    pub regions: Vec<Estimate>,
    /// The sum of the regions, named `total`.
    pub total: Estimate,
}

/// Estimates each survey. They are taken together because a subregion that one survey missed
/// borrows its density from the others.
pub fn estimate(
    surveys: &[Survey],
    method: &Method,
    notes: &mut Notes,
) -> Result<Vec<SurveyEstimate>> {
    let locate = |survey: &Survey, error: Error| error.at(format!("survey {}", survey.label()));
    let mut stages = Vec::new();
    for survey in surveys {
        let flown = survey.flown(notes).map_err(|error| locate(survey, error))?;
        let (seen, missed): (Vec<_>, Vec<_>) =
            flown.into_iter().partition(|flown| !flown.counts.is_empty());
        stages.push((
            seen.iter().map(|flown| counted(flown, survey, method)).collect::<Vec<_>>(),
            missed,
        ));
    }
    let all_counted: Vec<_> = stages.iter().flat_map(|(counted, _)| counted.clone()).collect();

    let mut results = Vec::new();
    for (survey, (mut subregions, missed)) in surveys.iter().zip(stages) {
        let mut own_notes = Notes::default();
        let filled = fill_gaps(&subregions, &missed, &all_counted, survey, method, &mut own_notes);
        subregions.extend(filled.map_err(|error| locate(survey, error))?);
        let result =
            SurveyEstimate::from_subregions(subregions).map_err(|error| locate(survey, error))?;
        warn_of_thin_effort(&result, &mut own_notes);
        notes.append_about(&format!("survey {}", survey.label()), own_notes);
        results.push(result);
    }
    Ok(results)
}

impl SurveyEstimate {
    fn from_subregions(mut subregions: Vec<SubregionEstimate>) -> Result<Self> {
        subregions.sort_by(|a, b| {
            (&a.effort.region, &a.estimate.name).cmp(&(&b.effort.region, &b.estimate.name))
        });
        let regions: Vec<_> = (subregions.chunk_by(|a, b| a.effort.region == b.effort.region))
            .map(|parts| {
                Estimate::sum(&parts[0].effort.region, parts.iter().map(|part| &part.estimate))
            })
            .collect();
        Ok(Self { subregions, ..Self::from_regions(regions)? })
    }

    /// A survey from its regions alone. Where one has several years, its latest is in the total.
    pub fn from_regions(mut regions: Vec<Estimate>) -> Result<Self> {
        regions.sort_by(|a, b| (&a.name, a.year).cmp(&(&b.name, b.year)));
        if regions.is_empty() {
            return Err(Error::new(
                "there are no counts in its years",
                "check `years` against the counts' dates",
            ));
        }
        if regions.iter().any(|region| region.name == "total") {
            return Err(Error::new(
                "a region is named `total`, as the sum of regions is",
                "rename it",
            ));
        }
        Ok(Self {
            total: Estimate::sum("total", Estimate::latest(&regions)),
            regions,
            subregions: Vec::new(),
        })
    }
}

fn counted(flown: &Flown, survey: &Survey, method: &Method) -> SubregionEstimate {
    let effort = flown.effort;
    let pups = method.pups_by_region.get(&effort.region).or(method.pups.as_ref());
    let mut sites: BTreeMap<&str, Vec<&Count>> = BTreeMap::new();
    flown.counts.iter().for_each(|count| sites.entry(&count.site).or_default().push(count));

    let mut tally = Tally {
        accessible_km: effort.accessible_km(),
        covered_km: effort.covered_km,
        ..Tally::default()
    };
    for visits in sites.values() {
        let weight = if method.repeats == Repeats::Mean { 1.0 / visits.len() as f64 } else { 1.0 };
        for visit in visits {
            tally.count += weight * visit.animals;
            tally.with_pups +=
                weight * visit.animals * pups.map_or(1.0, |pups| pups.factor(visit.date));
        }
        for year in visits.iter().map(|visit| visit.date.year()).collect::<BTreeSet<_>>() {
            *tally.sites_by_year.entry(year).or_default() += 1;
        }
    }
    tally.n = tally.with_pups / survey.haulout.p;
    let expansion =
        1.0 + method.unsurveyed_density_ratio * tally.unsurveyed_km() / tally.covered_km;
    let variance = expansion.powi(2) * survey.haulout.behaviour_variance(tally.n)
        / f64::from(survey.complete_repeats.max(1));
    let year = tally.busiest_year().unwrap_or(effort.year);
    let mut estimate =
        Estimate::new(&effort.subregion, year, expansion * tally.n, variance, Some(survey.haulout));
    estimate.tally = Some(tally);
    SubregionEstimate { effort: effort.clone(), basis: Basis::Counted, estimate }
}

/// Estimates for the subregions that have no counts, in the regions that the survey reached.
fn fill_gaps(
    seen: &[SubregionEstimate],
    missed: &[Flown],
    all_counted: &[SubregionEstimate],
    survey: &Survey,
    method: &Method,
    notes: &mut Notes,
) -> Result<Vec<SubregionEstimate>> {
    let assigned =
        missed.iter().map(|flown| flown.effort).filter(|effort| effort.assigned_per_km.is_some());
    let reached: BTreeSet<_> =
        seen.iter().map(|part| &part.effort).chain(assigned).map(|e| &e.region).collect();
    let (mut filled, mut omitted) = (Vec::new(), BTreeSet::new());
    for Flown { effort, left_out, .. } in
        missed.iter().filter(|flown| flown.effort.accessible_km() > 0.0)
    {
        if !reached.contains(&effort.region) {
            omitted.insert(&effort.region);
            continue;
        }
        let (basis, per_km) = match (
            effort.assigned_per_km,
            neighbouring_density(effort, all_counted, notes),
        ) {
            (Some(per_km), _) => (Basis::Assigned, per_km),
            (None, Some(per_km)) => (Basis::Neighbours, per_km),
            (None, None) if *left_out => {
                omitted.insert(&effort.subregion);
                continue;
            }
            (None, None) => {
                return Err(Error::new(
                    format!(
                        "`{}` was not flown, and no other survey gives it a density",
                        effort.subregion
                    ),
                    "assign it one, or name it in `leave_out` to estimate its region without it",
                ));
            }
        };
        let abundance = method.unsurveyed_density_ratio * per_km * effort.accessible_km();
        let mut estimate =
            Estimate::new(&effort.subregion, effort.year, abundance, 0.0, Some(survey.haulout));
        estimate.tally = Some(Tally { accessible_km: effort.accessible_km(), ..Tally::default() });
        filled.push(SubregionEstimate { effort: (*effort).clone(), basis, estimate });
    }
    if !omitted.is_empty() {
        notes.warn(format!(
            "these have no counts and no density, and are not in its total: {}",
            listed(omitted)
        ));
    }
    if !filled.is_empty() {
        notes.note(format!(
            "not flown, so given an assigned or neighbouring density whose own error is not in the interval: {}",
            listed(filled.iter().map(|part| &part.estimate.name))
        ));
    }
    Ok(filled)
}

fn neighbouring_density(
    effort: &Effort,
    all_counted: &[SubregionEstimate],
    notes: &mut Notes,
) -> Option<f64> {
    let same_place =
        || all_counted.iter().map(|part| &part.estimate).filter(|e| e.name == effort.subregion);
    let before = same_place().filter(|e| e.year <= effort.year).max_by_key(|e| e.year);
    let after = same_place().filter(|e| e.year > effort.year).min_by_key(|e| e.year);
    if let (Some(only), None, None) | (None, Some(only), None) =
        (before, after, effort.assigned_per_km)
    {
        notes.warn(format!(
            "`{}` takes its density from one other survey alone, that of {}",
            only.name, only.year
        ));
    }
    let tallies = before.into_iter().chain(after).filter_map(|estimate| estimate.tally.as_ref());
    let densities: Vec<_> = tallies.map(|tally| tally.n / tally.covered_km).collect();
    (!densities.is_empty()).then(|| densities.iter().sum::<f64>() / densities.len() as f64)
}

/// The interval holds no error for the extrapolation, which matters when there is much of it.
fn warn_of_thin_effort(result: &SurveyEstimate, notes: &mut Notes) {
    let share = |e: &Estimate| e.tally.as_ref().map_or(0.0, |tally| 1.0 - tally.n / e.abundance);
    let thin = result.regions.iter().filter(|region| share(region) > 0.5);
    let thin: Vec<_> =
        thin.map(|region| format!("{} ({:.0}%)", region.name, 100.0 * share(region))).collect();
    if !thin.is_empty() {
        notes.warn(format!("most of the estimate is for shore that was not flown, so its interval is too narrow: {}", listed(thin)));
    }
}
