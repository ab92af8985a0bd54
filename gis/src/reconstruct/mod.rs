//! Routes for surveys that were flown without GPS, rebuilt from the sites they visited.

mod course;
mod crossings;
mod follow;
mod grid;
mod land;
mod order;
mod rebuild;
mod route;
mod search;
mod sites;
mod tour;

pub use follow::FlightPlan;
pub use land::Land;
pub use rebuild::{reconstruct, reconstruct_following};
pub use route::{OrderedBy, Route, RouteOptions, Stop};
pub use sites::{Anchor, Site, read_known_sites, read_sites};
