//! The current limits, from each region's latest survey.

use std::collections::BTreeMap;

use littoral_messages::{Notes, Result};
use littoral_models::check_allocation;
use littoral_surveys::{Estimate, SurveyEstimate};

use super::Project;

#[derive(Clone, Copy)]
pub struct Limit {
    pub n_min: f64,
    pub recovery_factor: f64,
    pub pbr: f64,
}

pub struct Allocation {
    pub estimate: Estimate,
    pub limit: Limit,
    pub status: Option<String>,
    /// Its share of the stock-wide PBR, in proportion to abundance.
    pub proportional_pbr: f64,
}

pub struct Advice {
    pub regions: Vec<Allocation>,
    pub stock: Allocation,
}

impl Advice {
    pub fn new(project: &Project, results: &[SurveyEstimate], notes: &mut Notes) -> Result<Self> {
        let mut latest: BTreeMap<&str, &Estimate> = BTreeMap::new();
        for estimate in results.iter().flat_map(|survey| &survey.regions) {
            let held = latest.entry(&estimate.name).or_insert(estimate);
            if estimate.year >= held.year {
                *held = estimate;
            }
        }
        let stock = Estimate::sum("total", latest.values().copied());
        let stock_pbr = project.limit("total", &stock)?.pbr;
        let allocate = |estimate: &Estimate| {
            Ok(Allocation {
                estimate: estimate.clone(),
                limit: project.limit(&estimate.name, estimate)?,
                status: project
                    .file
                    .regions
                    .get(&estimate.name)
                    .and_then(|region| region.status.clone()),
                proportional_pbr: if stock_pbr > 0.0 {
                    stock_pbr * estimate.abundance / stock.abundance
                } else {
                    0.0
                },
            })
        };
        let advice = Self {
            regions: latest.into_values().map(allocate).collect::<Result<_>>()?,
            stock: allocate(&stock)?,
        };
        check_allocation(advice.regional_sum(), stock_pbr, notes);
        Ok(advice)
    }

    pub fn regional_sum(&self) -> f64 {
        self.regions.iter().map(|region| region.limit.pbr).sum()
    }
}
