//! A rebuilt route, and the options that it was rebuilt by.

use littoral_messages::{Result, ensure, say};

use super::Site;
use crate::Coord;

/// The grid, and what each kind of ground costs to fly over. A metre along the shore costs 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RouteOptions {
    /// The side of a cell.
    pub cell_m: f64,
    /// How far the land is shrunk, which opens narrow channels.
    pub shrink_m: f64,
    /// How far off the shore the aircraft prefers to fly. It must be well within the swath.
    pub standoff_m: f64,
    /// The cost of open water.
    pub water_weight: f64,
    /// The cost of land.
    pub land_weight: f64,
    /// The widest neck of land that may be crossed at all.
    pub neck_m: f64,
    /// An island that holds a site is flown round if its shore is no longer than this.
    pub island_km: f64,
}

impl Default for RouteOptions {
    fn default() -> Self {
        Self {
            cell_m: 50.0,
            shrink_m: 50.0,
            standoff_m: 300.0,
            water_weight: 3.0,
            land_weight: 20.0,
            neck_m: 500.0,
            island_km: 25.0,
        }
    }
}

impl RouteOptions {
    pub(super) fn check(&self) -> Result<()> {
        for (option, value, allowed) in [
            (say!(cell_size), self.cell_m, 10.0..=500.0),
            (say!(shrink), self.shrink_m, 0.0..=500.0),
            (say!(standoff), self.standoff_m, 0.0..=2000.0),
            (say!(water_weight), self.water_weight, 1.0..=1000.0),
            (say!(land_weight), self.land_weight, 1.0..=1000.0),
            (say!(widest_neck), self.neck_m, 0.0..=5000.0),
            (say!(longest_island), self.island_km, 0.0..=10_000.0),
        ] {
            let (least, most) = allowed.clone().into_inner();
            ensure!(allowed.contains(&value), option_out_of_range, option, value, least, most)?;
        }
        Ok(())
    }
}

/// What decided the order of a route's sites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderedBy {
    /// The sites' own `order`.
    Given,
    /// When GPS tracks passed them.
    Tracks,
    /// The nearest site next, by route cost.
    Nearest,
    /// The flight whose stretches it keeps.
    Followed,
}

/// What became of one site.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stop {
    /// The site.
    pub site: Site,
    /// How far it was moved to reach the shore.
    pub moved_m: f64,
    /// Whether the route gets there.
    pub reached: bool,
    /// Whether it lies along a followed flight. If so it was not moved.
    pub followed: bool,
}

/// One subregion's flight in one year.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Route {
    /// The year.
    pub year: i16,
    /// The subregion.
    pub subregion: String,
    /// The line flown. It is empty if the route follows a flight: see [`Route::lines`].
    pub points: Vec<Coord>,
    /// The sites in the order flown, then any that could not be reached.
    pub stops: Vec<Stop>,
    /// What decided that order.
    pub ordered_by: OrderedBy,
    /// The stretches that it keeps of a followed flight.
    pub stretches: Vec<Vec<Coord>>,
    /// The cheapest paths from those stretches to the sites away from them.
    pub detours: Vec<Vec<Coord>>,
    /// How well its sites pin a followed route down: `K² / ΣL²`, where `K` is the length kept and
    /// each `L` is the flight from a visited site to the next known one. Evenly spaced sites give
    /// about their number, and one long gap gives about 1.
    pub effective_sites: Option<f64>,
    /// Whether it keeps all of a followed flight only because no other year's sites are known.
    pub kept_whole: bool,
}

impl Route {
    /// Every line flown, however the route was rebuilt.
    pub fn lines(&self) -> impl Iterator<Item = &[Coord]> {
        let whole = Some(&self.points).filter(|points| !points.is_empty());
        whole.into_iter().chain(&self.stretches).chain(&self.detours).map(Vec::as_slice)
    }
}
