//! The current limits, from each region's latest survey, and for the stock from its trend if it
//! has one.

use littoral_messages::{Notes, Result};
use littoral_models::check_allocation;
use littoral_surveys::{Estimate, SurveyEstimate};

use super::Project;
use super::trends::Trends;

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
    pub fn new(
        project: &Project,
        results: &[SurveyEstimate],
        trends: Option<&Trends>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let latest = Estimate::latest(super::regions(results));
        let surveyed = Estimate::sum("total", latest.iter().copied());
        let stock = match trends.and_then(|trends| trends.total.points.last()) {
            Some(last) => Estimate::with_cv("total", last.year, last.abundance, last.cv()),
            None => surveyed.clone(),
        };
        if stock.year < surveyed.year {
            notes.warn(format!("the stock-wide PBR is for {}, where the trend ends, though there are later surveys", stock.year));
        }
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
                proportional_pbr: if estimate.name == "total" {
                    stock_pbr
                } else {
                    stock_pbr * estimate.abundance / surveyed.abundance.max(f64::MIN_POSITIVE)
                },
            })
        };
        let advice = Self {
            regions: latest.into_iter().map(allocate).collect::<Result<_>>()?,
            stock: allocate(&stock)?,
        };
        check_allocation(advice.regional_sum(), stock_pbr, notes);
        Ok(advice)
    }

    pub fn regional_sum(&self) -> f64 {
        self.regions.iter().map(|region| region.limit.pbr).sum()
    }
}
