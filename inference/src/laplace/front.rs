//! The small dense matrix in which a sparse one's rows are worked on.

use std::array::from_fn;
use std::mem::take;

use super::panels::Pivot;
use super::tiles::{EMPTY, SIDE, Tile};

/// It is symmetric, with a row and a column for each seat.
pub(super) struct Front {
    /// Row by row.
    tiles: Vec<Tile>,
    side: usize,
}

impl Front {
    pub fn new(side: usize) -> Self {
        Self { tiles: vec![EMPTY; side * side], side }
    }

    #[inline(always)]
    pub fn row(&mut self, row: usize) -> &mut [Tile] {
        &mut self.tiles[row * self.side..][..self.side]
    }

    #[inline(always)]
    fn at(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.row(row / SIDE)[column / SIDE][column % SIDE][row % SIDE]
    }

    /// Moves what has gathered at the pivots' seats into their panel, and leaves zeros. Only the
    /// tiles on and below the diagonal are kept up.
    #[inline(always)]
    pub fn vacate(&mut self, pivots: &[Pivot], own: &mut Tile, below: &mut [Tile]) {
        for (index, pivot) in pivots.iter().enumerate() {
            for later in &pivots[index..] {
                let [low, high] = [pivot.seat.min(later.seat), pivot.seat.max(later.seat)];
                own[pivot.column][later.column] = take(self.at(high, low));
                *self.at(low, high) = 0.0;
            }
        }
        for &Pivot { column, seat } in pivots {
            let (home, place) = (seat / SIDE, seat % SIDE);
            for (row, tile) in below.iter_mut().enumerate().skip(home) {
                tile[column] = take(&mut self.row(row)[home][place]);
            }
            for (tile, beside) in below.iter_mut().zip(&mut self.row(home)[..home]) {
                tile[column] = from_fn(|index| take(&mut beside[index][place]));
            }
            self.row(home)[home].iter_mut().for_each(|column| column[place] = 0.0);
        }
    }

    /// Fills the pivots' seats from their panel, on both sides of the diagonal.
    #[inline(always)]
    pub fn seat(&mut self, pivots: &[Pivot], own: &Tile, below: &[Tile]) {
        for &Pivot { column, seat } in pivots {
            let (home, place) = (seat / SIDE, seat % SIDE);
            for (row, tile) in below.iter().enumerate() {
                self.row(row)[home][place] = tile[column];
            }
            for (tile, beside) in below.iter().zip(self.row(home)) {
                beside.iter_mut().zip(tile[column]).for_each(|(to, value)| to[place] = value);
            }
        }
        for a in pivots {
            for b in pivots {
                *self.at(a.seat, b.seat) = own[a.column.min(b.column)][a.column.max(b.column)];
            }
        }
    }
}
