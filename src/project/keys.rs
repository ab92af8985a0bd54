use littoral_models::surplus_production::LinkKeys;
use littoral_models::{Pbr, TrendKeys};
use serde::Deserialize;

/// The names of the fields of [`ProjectKeys`].
pub const KEYS: [&str; 5] = ["title", "description", "trend", "model", "pbr"];

/// The keys of a survey project that no survey method reads. docs/project-files.md describes each.
#[derive(Deserialize, schemars::JsonSchema)]
pub struct ProjectKeys {
    pub title: Option<String>,
    pub description: Option<String>,
    pub trend: Option<TrendKeys>,
    pub model: Option<LinkKeys>,
    pub pbr: Pbr,
}

impl ProjectKeys {
    /// The places that they name. Their spelling here is the one that the results use.
    pub fn place_names(&self) -> impl Iterator<Item = &String> {
        let in_trend = self.trend.iter().flat_map(|trend| trend.k_by_region.keys());
        in_trend.chain(self.model.iter().flat_map(|model| model.place_names()))
    }
}
