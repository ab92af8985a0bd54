//! Which points of a grid are land.

use std::collections::HashMap;
use std::ops::Range;

/// Where an outline crosses a row of cells.
struct Crossing {
    x: f64,
    /// The winding number east of there.
    winding: i32,
}

/// Counting by winding, not by parity, makes overlapping and twisted polygons land throughout.
pub(super) struct Crossings {
    rows: HashMap<i32, Vec<Crossing>>,
    cell_m: f64,
}

impl Crossings {
    /// For the rows between two northings, and `margin` rows beyond them.
    pub fn new(
        rings: impl Iterator<Item = Vec<[f64; 2]>>,
        northings: Range<f64>,
        margin: i32,
        cell_m: f64,
    ) -> Self {
        let first_row_above = |y: f64| (y / cell_m - 0.5).ceil() as i32;
        let bottom = first_row_above(northings.start) - margin;
        let top = first_row_above(northings.end) + margin;
        let mut rows: HashMap<i32, Vec<Crossing>> = HashMap::new();
        for ring in rings {
            for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let first = first_row_above(a[1].min(b[1])).max(bottom);
                let winding = if a[1] > b[1] { 1 } else { -1 };
                for row in first..first_row_above(a[1].max(b[1])).min(top) {
                    let y = (f64::from(row) + 0.5) * cell_m;
                    let x = a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]);
                    rows.entry(row).or_default().push(Crossing { x, winding });
                }
            }
        }
        for row in rows.values_mut() {
            row.sort_by(|a, b| a.x.total_cmp(&b.x));
            let mut winding = 0;
            for crossing in row {
                winding += crossing.winding;
                crossing.winding = winding;
            }
        }
        Self { rows, cell_m }
    }

    pub fn is_land(&self, [x, y]: [f64; 2]) -> bool {
        self.rows.get(&((y / self.cell_m).floor() as i32)).is_some_and(|row| {
            let west = row.partition_point(|crossing| crossing.x < x);
            west > 0 && row[west - 1].winding != 0
        })
    }
}
