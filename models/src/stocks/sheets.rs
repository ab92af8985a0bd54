//! The tables of advice that every stock has.

use littoral_page::Page;
use littoral_tables::{Cell, Sheet, cells};

use crate::{Band, CatchLimit, Projection, Taken};

/// The columns of every model's projections, and then its own, as [`Sheet::of`] takes them.
pub fn projections(own: &str) -> Sheet {
    let last = "final_mean final_q2.5 final_q50 final_q97.5";
    Sheet::of(&format!("scenario catch:1 p_decline:3 {last} {own}"))
}

pub fn projection_row(
    scenario: &str,
    catch: f64,
    projection: &Projection,
    own: Vec<Cell>,
) -> Vec<Cell> {
    let Band { mean, low, median, high, .. } = projection.last();
    [cells![scenario, catch, projection.p_decline, mean, low, median, high], own].concat()
}

/// The columns that say how much of a projected catch can be taken.
pub const TAKEN: &str = "p_catch_not_taken:3 mean_catch_taken:1";

pub fn taken_cells(taken: Taken) -> Vec<Cell> {
    cells![taken.p_short, taken.mean_catch]
}

/// A limit's interval, its chance of falling short, and what sets it: its `goal`, or the animals.
pub fn limit_cells(limit: Option<CatchLimit>, goal: &str) -> Vec<Cell> {
    let Some(limit) = limit else { return vec![Cell::Empty; 4] };
    cells![limit.low, limit.high, limit.p_short, if limit.is_cut { "animals" } else { goal }]
}

/// `reference-levels.csv`.
#[derive(Default)]
pub struct Levels(Vec<Vec<Cell>>);

impl Levels {
    pub fn point(&mut self, name: &str, value: f64) {
        self.0.push(cells![name, value, Cell::Empty, Cell::Empty]);
    }

    pub fn band(&mut self, name: &str, value: f64, band: &Band) {
        self.0.push(cells![name, value, band.low, band.high]);
    }

    /// A band's mean and interval times `factor`, or an empty row if the band is withheld.
    pub fn scaled(&mut self, name: &str, band: Option<Band>, factor: f64) {
        let ends = band.map(|band| (band.low * factor, band.high * factor));
        self.between(name, band.map(|band| band.mean * factor), ends);
    }

    pub fn between(&mut self, name: &str, value: Option<f64>, ends: Option<(f64, f64)>) {
        let (low, high) = ends.unzip();
        self.0.push(cells![name, value, low, high]);
    }

    pub fn attach_to(self, page: &mut Page) {
        page.attach(
            "reference-levels",
            Sheet::of("level value:1 q2.5:1 q97.5:1").with_rows(self.0),
        );
    }
}
