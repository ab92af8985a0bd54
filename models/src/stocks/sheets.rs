//! The tables of advice that every stock has.

use littoral_page::Page;
use littoral_tables::{Cell, Sheet, cells};

use super::constant_catch::{CatchLimit, Taken};
use super::projection::{Band, Projection};

/// The columns of every model's projections, and then its own.
pub fn projections(own: &[(&str, usize)]) -> Sheet {
    let columns = [
        ("scenario", 0),
        ("catch", 1),
        ("p_decline", 3),
        ("final_mean", 0),
        ("final_q2.5", 0),
        ("final_q50", 0),
        ("final_q97.5", 0),
    ];
    Sheet::new(&[&columns, own].concat())
}

pub fn projection_row(
    scenario: &str,
    catch: f64,
    projection: &Projection,
    own: Vec<Cell>,
) -> Vec<Cell> {
    let last = projection.last();
    [
        cells![scenario, catch, projection.p_decline, last.mean, last.low, last.median, last.high],
        own,
    ]
    .concat()
}

/// The columns that say how much of a projected catch can be taken.
pub const TAKEN: [(&str, usize); 2] = [("p_catch_not_taken", 3), ("mean_catch_taken", 1)];

pub fn taken_cells(taken: Taken) -> Vec<Cell> {
    cells![taken.p_short, taken.mean_catch]
}

/// A limit's interval, its chance of falling short, and what sets it: its `goal`, or the animals.
pub fn limit_cells(limit: Option<CatchLimit>, goal: &str) -> Vec<Cell> {
    cells![
        limit.map(|limit| limit.low),
        limit.map(|limit| limit.high),
        limit.map(|limit| limit.p_short),
        limit.map(|limit| if limit.is_cut { "animals" } else { goal })
    ]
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
        let scaled = |part: fn(Band) -> f64| band.map(|band| part(band) * factor);
        self.0.push(cells![
            name,
            scaled(|band| band.mean),
            scaled(|band| band.low),
            scaled(|band| band.high)
        ]);
    }

    pub fn between(&mut self, name: &str, value: Option<f64>, ends: Option<(f64, f64)>) {
        let (low, high) = ends.unzip();
        self.0.push(cells![name, value, low, high]);
    }

    pub fn attach_to(self, page: &mut Page) {
        let columns = [("level", 0), ("value", 1), ("q2.5", 1), ("q97.5", 1)];
        page.attach("reference-levels", Sheet::new(&columns).with_rows(self.0));
    }
}
