//! Stock models. None of them knows a sampler.

pub mod age_hazards;
pub mod catch_at_age;
mod data;
mod hazards;
mod priors;
mod projection;
pub mod stage_hazards;
pub mod surplus_production;

pub use data::{
    AbundanceSurvey, ByYear, Covariate, MissingYears, YearlySeries, read_surveys, read_yearly,
};
pub use hazards::VitalRate;
pub use priors::Priors;
pub use projection::{Band, Projection};

use std::ops::RangeInclusive;

use littoral_messages::{Error, Result};

const MOST_YEARS: usize = 500;

fn check_years(years: &RangeInclusive<i16>) -> Result<()> {
    if (2..=MOST_YEARS).contains(&years.len())
        && [1, *years.start(), *years.end(), 9999].is_sorted()
    {
        return Ok(());
    }
    Err(Error::new(
        format!("the model runs from {} to {}", years.start(), years.end()),
        format!("give from 2 to {MOST_YEARS} years"),
    ))
}
