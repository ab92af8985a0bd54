//! A surplus-production model: Pella and Tomlinson's curve, with catches and process error.
//!
//! ```text
//! N[t]    = N[t-1] (1 + r_max (1 - (N[t-1]/K)^θ)) exp(e[t]) - catch[t] (1 + struck_and_lost)
//! ln S[t] ~ Normal(ln N[t], sqrt(ln(1 + cv[t]²)))
//! ```
//!
//! Several regions may be fitted at once. Each has its own parameters, and they are joined by the
//! errors that their surveys share.

mod advice;
mod keys;
mod link;
mod model;
mod outlook;
mod parameters;
mod report;
mod stock;
mod tables;

pub use link::{LinkKeys, Linked};
pub use model::{Population, State, SurplusProduction};
pub use outlook::Outlook;
pub(super) use stock::KIND;
