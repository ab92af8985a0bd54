//! A surplus-production model: Pella and Tomlinson's curve, with catches and process error.
//!
//! ```text
//! N[t]    = N[t-1] (1 + r_max (1 - (N[t-1]/K)^θ)) exp(e[t]) - catch[t] (1 + struck_and_lost)
//! ln S[t] ~ Normal(ln N[t], sqrt(ln(1 + cv[t]²)))
//! ln I[t] ~ Normal(ln(q N[t]), sqrt(ln(1 + cv[t]²) + fixed_sd² + extra_sd²))
//! ```
//!
//! Several regions may be fitted at once. Each has its own parameters, and they are joined by the
//! errors that their surveys share.

mod advice;
mod beliefs;
mod capacity;
mod data;
mod dynamics;
mod engine;
mod equations;
mod guide;
mod index_fits;
mod interval;
mod keys;
mod link;
mod model;
mod outlook;
mod parameters;
mod population;
mod report;
mod scale;
mod status;
mod stock;
mod tables;

pub use link::{LinkKeys, Linked};
pub use model::{State, SurplusProduction};
pub use outlook::Outlook;
pub use population::Population;
pub(super) use stock::KIND;
