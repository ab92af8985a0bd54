//! From a survey's strata to the regions of a project.

use std::collections::BTreeMap;
use std::sync::Arc;

use littoral_messages::{Notes, Result, ensure, error, folded, suggest};

use super::amount::Amount;
use super::analysis::{Analysis, StratumResult};
use super::keys::SurveyKeys;
use crate::method::Dated;
use crate::{Estimate, Source, SurveyEstimate};

/// The region of strata that nothing divides.
const ONE_REGION: &str = "stock";

/// One year of a survey, with the area that was surveyed in each region where that is known.
pub(super) struct Grouped {
    pub dated: Dated,
    pub areas_km2: Vec<(String, f64)>,
}

pub(super) struct Grouping<'a> {
    pub keys: &'a SurveyKeys,
    /// Whether a stratum with no region is one itself.
    pub strata_are_regions: bool,
    /// What tells this survey's own shared errors from another's.
    pub label: &'a str,
}

impl Grouping<'_> {
    pub fn group(&self, analysis: &Analysis, notes: &mut Notes) -> Result<Vec<Grouped>> {
        self.check(&analysis.strata)?;
        let last = analysis.years.ok_or_else(|| error!(strata_needs_year))?.last;
        let mut grouped = Vec::new();
        for strata in analysis.strata.chunk_by(|a, b| a.year == b.year) {
            let year = strata[0].year.unwrap_or(last);
            let mut regions: BTreeMap<String, (Amount, Option<f64>)> = BTreeMap::new();
            for stratum in strata.iter().filter(|own| own.samples > 0) {
                let amount = stratum.amount.as_ref().ok_or_else(|| error!(strata_needs_areas))?;
                let name = notes.spelling(self.region_of(stratum)?);
                let (sum, area_km2) = regions.entry(name).or_insert((Amount::default(), Some(0.0)));
                *sum = Amount::sum([&*sum, amount]);
                *area_km2 = area_km2.zip(stratum.area_km2).map(|(sum, own)| sum + own);
            }
            ensure!(!regions.is_empty(), strata_needs_areas)?;
            let total = Amount::sum(regions.values().map(|(amount, _)| amount));
            let estimates =
                regions.iter().map(|(name, (own, _))| self.estimate(name, year, own, &total));
            let result = SurveyEstimate::from_regions(estimates.collect())?;
            let areas = regions.into_iter().filter_map(|(name, (_, km2))| Some((name, km2?)));
            grouped.push(Grouped { dated: Dated { year, result }, areas_km2: areas.collect() });
        }
        Ok(grouped)
    }

    fn check(&self, strata: &[StratumResult]) -> Result<()> {
        let SurveyKeys { region, regions, .. } = self.keys;
        ensure!(region.is_none() || regions.is_empty(), strata_region_and_regions)?;
        let listed: Vec<_> = regions.values().flatten().collect();
        for (index, name) in listed.iter().enumerate() {
            let is_same = |other: &str| folded(other) == folded(name);
            ensure!(
                !listed[..index].iter().any(|other| is_same(other)),
                strata_in_two_regions,
                name = *name
            )?;
            if !strata.iter().any(|own| is_same(&own.name)) {
                let known = strata.iter().map(|own| own.name.as_str());
                return Err(
                    error!(strata_not_a_stratum, name = *name).with_remedy(suggest(name, known))
                );
            }
        }
        Ok(())
    }

    fn region_of<'a>(&'a self, stratum: &'a StratumResult) -> Result<&'a str> {
        let SurveyKeys { region, regions, .. } = self.keys;
        if regions.is_empty() {
            let otherwise = if self.strata_are_regions { &stratum.name } else { ONE_REGION };
            return Ok(region.as_ref().or(stratum.region.as_ref()).map_or(otherwise, |own| own));
        }
        let holds = |names: &[String]| names.iter().any(|own| folded(own) == folded(&stratum.name));
        let found = regions.iter().find(|(_, names)| holds(names));
        Ok(found.ok_or_else(|| error!(strata_in_no_region, name = &stratum.name))?.0)
    }

    /// A table gives a shared error one CV, so a region shares what it has in common with the
    /// total. Where covariates leave it more than that, the rest is its own.
    fn estimate(&self, name: &str, year: i16, amount: &Amount, total: &Amount) -> Estimate {
        let mut estimate = Estimate::exact(name, year, amount.value);
        for own in &amount.own {
            estimate.add_estimated_variance(own.source.clone(), own.variance, own.df);
        }
        for (error, slopes) in &amount.shared {
            let of_total = total.shared.iter().find(|(other, _)| Arc::ptr_eq(other, error));
            let of_total = of_total.map_or(slopes, |(_, own)| own);
            let variance = error.between(slopes, slopes);
            let common = error.between(slopes, of_total) / error.between(of_total, of_total).sqrt();
            let common = common.max(0.0);
            let name = match error.is_of_this_survey {
                true => format!("{} {}", error.name, self.label),
                false => error.name.clone(),
            };
            estimate.add_estimated_shared(&name, common, error.df);
            let rest = variance - common * common;
            if rest > 1e-9 * variance {
                estimate.add_estimated_variance(Source::Detection, rest, error.df);
            }
        }
        estimate
    }
}
