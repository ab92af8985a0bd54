//! The PBR rule of a stock, and of each region that has its own.

use std::collections::BTreeMap;

use littoral_messages::Result;
use littoral_surveys::Estimate;
use littoral_surveys::method::Region;

use crate::{Pbr, PbrRule, n_min};

/// What a rule allows of one estimate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limit {
    /// The minimum population.
    pub n_min: f64,
    /// The recovery factor in force.
    pub recovery_factor: f64,
    /// Animals a year.
    pub pbr: f64,
}

/// A project's `[pbr]` and `[regions]`, checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PbrRules {
    /// The rule of the whole stock, and of any region that has no other.
    pub stock: PbrRule,
    /// The years after which a last survey is too old to advise on.
    pub stale_after: u16,
    regions: BTreeMap<String, Region>,
}

impl PbrRules {
    /// Refuses a rate or a factor that is out of range.
    pub fn new(keys: Pbr, regions: BTreeMap<String, Region>) -> Result<Self> {
        let stock = PbrRule::new(keys.r_max, keys.recovery_factor);
        let stock = stock.map_err(|error| error.within("[pbr]"))?;
        for (name, region) in regions.iter().rev() {
            let own = PbrRule::new(keys.r_max, region.recovery_factor.unwrap_or(1.0));
            own.map_err(|error| error.within(format!("[regions] {name}")))?;
        }
        Ok(Self { stock, stale_after: Pbr::stale_after(Some(keys)), regions })
    }

    /// A region's rule.
    pub fn of(&self, region: &str) -> PbrRule {
        let own = self.regions.get(region).and_then(|own| own.recovery_factor);
        PbrRule { recovery_factor: own.unwrap_or(self.stock.recovery_factor), ..self.stock }
    }

    /// The PBR of an estimate under a region's rule.
    pub fn limit(&self, region: &str, estimate: &Estimate) -> Result<Limit> {
        let rule = self.of(region);
        let n_min = n_min(estimate.abundance, estimate.cv())?;
        Ok(Limit { n_min, recovery_factor: rule.recovery_factor, pbr: rule.removals(n_min) })
    }

    pub(super) fn status(&self, region: &str) -> Option<String> {
        self.regions.get(region)?.status.clone()
    }
}
