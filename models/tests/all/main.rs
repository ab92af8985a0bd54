//! One test program, since each costs a build and a link.

mod age_hazards;
mod gradients;
mod known_futures;
mod stage_hazards;
mod surplus_production;
mod trend_intervals;
