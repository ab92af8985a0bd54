//! What a survey gives: estimates by subregion, by region and in total.

use littoral_messages::{Result, ensure};

use crate::{Effort, Estimate};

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
    /// The earlier counts of its sites, none of which was visited.
    History,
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

impl SurveyEstimate {
    pub(crate) fn from_subregions(mut subregions: Vec<SubregionEstimate>) -> Result<Self> {
        subregions.sort_by(|a, b| {
            (&a.effort.region, &a.estimate.name).cmp(&(&b.effort.region, &b.estimate.name))
        });
        let sum = |parts: &[SubregionEstimate]| {
            Estimate::sum(&parts[0].effort.region, parts.iter().map(|part| &part.estimate))
        };
        let regions = subregions.chunk_by(|a, b| a.effort.region == b.effort.region).map(sum);
        let by_region = Self::from_regions(regions.collect())?;
        Ok(Self { subregions, ..by_region })
    }

    /// A survey from its regions alone. Where one has several years, its latest is in the total.
    pub fn from_regions(mut regions: Vec<Estimate>) -> Result<Self> {
        regions.sort_by(|a, b| (&a.name, a.year).cmp(&(&b.name, b.year)));
        ensure!(!regions.is_empty(), counts_none_in_years)?;
        ensure!(regions.iter().all(|region| region.name != "total"), counts_named_total)?;
        let total = Estimate::sum("total", Estimate::latest(&regions));
        Ok(Self { total, regions, subregions: Vec::new() })
    }
}
