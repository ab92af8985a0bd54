//! From surveys to limits: each region's abundance, its trend, and its share of the PBR.

mod allocation;
mod assess;
mod rules;

pub use allocation::{Allocation, RegionalAdvice};
pub use assess::{Assessment, Variant};
pub use rules::{Limit, PbrRules};
