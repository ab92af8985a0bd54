//! Stock models. None of them knows a sampler.

pub mod age_hazards;
mod batches;
pub mod catch_at_age;
mod cautions;
mod constant_catch;
mod curves;
mod figures;
mod hazards;
mod keys;
mod model_file;
mod prior_conflicts;
mod prior_slips;
mod priors;
mod projection;
mod regions;
mod rows;
mod seam;
mod sheets;
pub mod stage_hazards;
pub mod surplus_production;
mod survey_project;
mod surveys;
mod wanted;
mod yearly;

pub use constant_catch::{CatchLimit, Taken};
pub use hazards::VitalRate;
pub use keys::{COMMON_KEYS, Common, Pbr, PriorKeys};
pub use model_file::ModelFile;
pub use priors::Priors;
pub use projection::{Band, Projection};
pub use seam::{Advice, Numbers, Stock, StockKind};
pub use survey_project::SurveyProject;
pub use surveys::{AbundanceSurvey, read_surveys, read_surveys_sharing};
pub use yearly::{ByYear, Covariate, MissingYears, YearlySeries, read_yearly};

use rows::check_years;

/// The models that a file can name.
pub const STOCK_KINDS: &[StockKind] =
    &[surplus_production::KIND, age_hazards::KIND, stage_hazards::KIND, catch_at_age::KIND];
