//! The plan of a frontal factorisation (Irons 1970).
//!
//! Effects that run through time give a banded matrix once they are ordered, but a ragged one. From
//! its first entry until its own turn, each row has a seat in a small dense matrix, the front.

use std::collections::BTreeSet;
use std::ops::Range;

use super::tiles::SIDE;

/// Neighbouring columns that are eliminated together.
#[derive(Clone)]
pub(super) struct Panel {
    /// The seats that their own rows give up, with each one's place in the panel.
    pub pivots: Vec<Pivot>,
    /// Its tiles of the factor below the diagonal, which have a row for each seat.
    pub tiles: Range<usize>,
    /// The entries of the matrix in these columns, on the diagonal's tile and then below it.
    pub own_entries: Vec<Entry>,
    pub entries_below: Vec<Entry>,
}

#[derive(Clone, Copy)]
pub(super) struct Pivot {
    pub column: usize,
    pub seat: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// In the pattern.
    pub index: u32,
    /// Among the numbers of its tiles.
    pub place: u32,
}

#[derive(Clone)]
pub(super) struct Plan {
    /// The original place of each row.
    pub order: Vec<usize>,
    pub panels: Vec<Panel>,
    /// The most tiles down the side of a front.
    pub side: usize,
}

/// The reverse Cuthill-McKee order, with any row that touches most others left to the end.
///
/// It also decides which effect takes which random number, so another order would change the draws
/// that a seed gives.
fn banded_order(size: usize, pattern: &[[usize; 2]]) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); size];
    for &[a, b] in pattern.iter().filter(|[a, b]| a != b) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let degrees: Vec<_> = neighbours.iter().map(Vec::len).collect();
    neighbours.iter_mut().for_each(|list| list.sort_by_key(|&node| degrees[node]));
    let spread = |start: usize, seen: &mut Vec<bool>| {
        let mut found = vec![start];
        let mut next = 0;
        seen[start] = true;
        while let Some(&node) = found.get(next) {
            let unseen = |&&other: &&usize| !std::mem::replace(&mut seen[other], true);
            found.extend(neighbours[node].iter().filter(unseen));
            next += 1;
        }
        found
    };
    let mut seen: Vec<_> = degrees.iter().map(|degree| 10 * degree > 9 * size).collect();
    let mut order: Vec<_> = (0..size).filter(|&node| seen[node]).collect();
    while let Some(any) = seen.iter().position(|seen| !seen) {
        let far_end =
            (0..2).fold(any, |start, _| spread(start, &mut seen.clone()).pop().unwrap_or(start));
        order.extend(spread(far_end, &mut seen));
    }
    order.reverse();
    order
}

impl Plan {
    pub fn new(size: usize, pattern: &[[usize; 2]]) -> Self {
        let order = banded_order(size, pattern);
        let mut place_of = vec![0; size];
        order.iter().enumerate().for_each(|(place, &original)| place_of[original] = place);
        let placed = || pattern.iter().map(|pair| pair.map(|original| place_of[original]));
        let moved = || placed().map(|[a, b]| (a.max(b), a.min(b)));
        let mut firsts: Vec<_> = (0..size).collect();
        moved().for_each(|(row, column)| firsts[row] = firsts[row].min(column));
        let mut seat_of = vec![None; size];
        let mut arrivals = vec![Vec::new(); size.div_ceil(SIDE)];
        let mut free = BTreeSet::new();
        let mut seats: usize = 0;
        let mut panels = Vec::<Panel>::new();
        // A front grows suddenly and shrinks slowly, so seating from the end leaves fewer gaps.
        for first in (0..size).step_by(SIDE).rev() {
            let start = panels.last().map_or(0, |panel| panel.tiles.end);
            let tiles = start..start + seats.div_ceil(SIDE);
            free.extend(arrivals.pop().unwrap_or_default());
            let mut pivots = Vec::new();
            for row in (first..size).take(SIDE).filter(|&row| firsts[row] < first) {
                let seat = free.pop_first().unwrap_or(seats);
                seats = seats.max(seat + 1);
                seat_of[row] = Some(seat);
                arrivals[firsts[row] / SIDE].push(seat);
                pivots.push(Pivot { column: row - first, seat });
            }
            while seats > 0 && free.remove(&(seats - 1)) {
                seats -= 1;
            }
            panels.push(Panel {
                pivots,
                tiles,
                own_entries: Vec::new(),
                entries_below: Vec::new(),
            });
        }
        let length = panels.last().map_or(0, |panel| panel.tiles.end);
        panels.reverse();
        for Panel { tiles, .. } in &mut panels {
            *tiles = length - tiles.end..length - tiles.start;
        }
        for (index, (row, column)) in (0..).zip(moved()) {
            let panel = &mut panels[column / SIDE];
            let (entries, row) = match seat_of[row].filter(|_| row / SIDE > column / SIDE) {
                Some(seat) => (&mut panel.entries_below, seat),
                None => (&mut panel.own_entries, row % SIDE),
            };
            let place = (row / SIDE * SIDE + column % SIDE) * SIDE + row % SIDE;
            entries.push(Entry { index, place: place as u32 });
        }
        let side = panels.iter().map(|panel| panel.tiles.len()).max().unwrap_or(0);
        Self { order, panels, side }
    }
}
