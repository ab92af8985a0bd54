//! From counts at haul-out sites to abundance: corrections for unborn pups, animals at sea and
//! shore not flown, with their uncertainty.
//!
//! The items at the root take values. [`method`] reads a project's surveys from its files, by any
//! of the [`METHODS`], and [`shore`] measures effort along a coast.
//!
//! ```
//! use jiff::civil::date;
//! use littoral_messages::Notes;
//! use littoral_surveys::{Count, Effort, Haulout, Method, Survey, estimate};
//!
//! // 400 seals on half of the shore, when 80% are ashore, make 1,000.
//! let counts = vec![Count::new("Reef", "Bay", date(2019, 8, 15), 400.0)];
//! let effort = vec![Effort::new("North", "Bay", 2019, 100.0, 0.0, 50.0)?];
//! let survey = Survey::new(2019..=2019, counts, effort, Haulout::proportion(0.8, 0.02, 0.0)?);
//! let results = estimate(&[survey], &Method::default(), &mut Notes::default())?;
//! assert!((results[0].total.abundance - 1000.0).abs() < 1e-9);
//! # Ok::<(), littoral_messages::Error>(())
//! ```

mod agreement;
mod corrections;
mod effort;
mod errors;
mod estimate;
mod given;
mod haulout;
pub mod lines;
pub mod method;
mod results;
pub mod shore;
pub mod strata;
pub mod strips;
mod totals;
pub mod transects;
pub mod trawl;
mod warnings;

pub use agreement::Agreement;
pub use corrections::{Haulout, Pups};
pub use effort::{CoverageKind, Effort, read_effort};
pub use errors::{COVERAGE_BIAS, Source, Uncertainty};
pub use estimate::{Estimate, Tally};
pub use given::{GivenAbundance, read_abundance, read_abundance_of};
pub use haulout::counts::{
    Count, Method, Repeats, Survey, Unflown, estimate, read_counts, read_double_counts,
};
pub use haulout::project::{HauloutKeys, Readers, Tagging};
pub use haulout::tags::{
    Conditions, Event, HauloutStudy, Proportion, TagOptions, TideOptions, Tides, Timeline,
    WaterLevel, read_tags, read_tides,
};
pub use results::{Basis, SubregionEstimate, SurveyEstimate};
pub use totals::EstimateTable;

/// Every survey method. The first is that of a `[[survey]]` that names none.
pub const METHODS: &[&dyn method::SurveyMethod] = &[
    &haulout::project::HauloutCounts,
    &strata::InProject::<trawl::TrawlKeys>::METHOD,
    &strata::InProject::<strips::StripKeys>::METHOD,
    &strata::InProject::<transects::TransectKeys>::METHOD,
];

littoral_messages::catalogue!(
    "counts",
    "totals",
    "tags",
    "fieldwork",
    "lines",
    "report",
    "strata",
    "trawl",
    "strips",
    "transects"
);
