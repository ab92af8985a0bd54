//! Population models, and the harvest advice that follows from them.
//!
//! ```
//! use littoral_models::{PbrRule, n_min};
//!
//! let rule = PbrRule::new(0.12, 0.5)?;
//! assert_eq!(rule.removals(n_min(1000.0, 0.0)?), 30.0);
//! # Ok::<(), littoral_messages::Error>(())
//! ```

mod autodiff;
mod inference;
mod pbr;
mod stocks;
mod trend;

pub use autodiff::Real;
pub use inference::{
    Chain, Context, Convergence, Datum, Density, Distribution, Fit, Loo, Metric, Model, Posterior,
    Prediction, Prior, Quantity, Recovery, Replicate, Role, Settings, Summary, Verdict,
    gradient_error, quantile, recover, replicate, sample,
};
pub use pbr::{PbrRule, check_allocation, log_sd, n_min};
pub use stocks::{
    AbundanceSurvey, Band, Covariate, MissingYears, Priors, Projection, YearlySeries, VitalRate, stage_hazards, age_hazards, read_surveys,
    read_yearly, surplus_production,
};
pub use trend::{
    Curve, Gam, Observation, ThetaLogistic, ThetaLogisticStart, TrendPoint, fit_gam,
    fit_theta_logistic,
};
