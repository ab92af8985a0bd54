//! Population models, and the harvest advice that follows from them.
//!
//! ```
//! use littoral_models::{PbrRule, n_min};
//!
//! let rule = PbrRule::new(0.12, 0.5)?;
//! assert_eq!(rule.removals(n_min(1000.0, 0.0)?), 30.0);
//! # Ok::<(), littoral_messages::Error>(())
//! ```

mod assessment;
mod by_age;
mod fits;
mod pbr;
mod stocks;
mod trend;

use littoral_inference as inference;

pub use assessment::{Allocation, Assessment, Limit, PbrRules, RegionalAdvice, Variant};
pub use by_age::lowestoft;
pub use fits::{
    Comparison, Decision, Design, Engine, Fitted, Found, Sampler, SavedFit, Selection, Shard,
    Slope, Weakest, laplace, restarts, sampled,
};
pub use inference::{
    Chain, Context, Convergence, Datum, Density, Distribution, Estimate, Fit, LaplaceFit, Loo,
    Marginal, Metric, Model, Posterior, Prediction, Prior, Quantity, Real, Recovered, Recovery,
    Replicate, Residual, Role, Settings, Summary, Verdict, gradient_error, observations, quantile,
    recover, replicate, sample,
};
pub use pbr::{PbrRule, check_allocation, log_sd, n_min};
pub use stocks::{
    AbundanceSurvey, Advice, Band, ByYear, COMMON_KEYS, CatchLimit, Common, Covariate,
    MissingYears, ModelFile, Numbers, Pbr, PriorKeys, Priors, Projection, STOCK_KINDS, Stock,
    StockKind, SurveyProject, Taken, VitalRate, YearlySeries, age_hazards, catch_at_age,
    read_surveys, read_surveys_sharing, read_yearly, stage_hazards, surplus_production,
};
pub use trend::{
    Curve, Gam, Observation, ObservationError, RegionTrend, Series, Start, ThetaLogistic,
    ThetaLogisticStart, TrendFit, TrendKeys, TrendModel, TrendPoint, Trends, fit_gam,
    fit_theta_logistic, series_in,
};

littoral_messages::catalogue!(
    "stocks",
    "checks",
    "advice",
    "by-age",
    "fits",
    "trends",
    "surplus-production",
    "age-hazards",
    "stage-hazards",
    "curves",
    "catch-at-age",
    "survey-projects"
);
