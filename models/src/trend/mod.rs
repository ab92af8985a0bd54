//! Trends through a series of abundances, and their sum over regions.

mod basis;
mod curve;
mod gam;
mod minimise;
mod regions;
mod scatter;
mod series;
mod spread;
mod theta_logistic;

pub use curve::{Curve, TrendPoint};
pub use gam::{Gam, fit_gam};
pub(crate) use regions::series_of;
pub use regions::{RegionTrend, Series, Start, TrendFit, TrendKeys, TrendModel, Trends, series_in};
pub use series::{Observation, ObservationError};
pub use theta_logistic::{ThetaLogistic, ThetaLogisticStart, fit_theta_logistic};
