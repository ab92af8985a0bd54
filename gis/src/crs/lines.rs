//! Whole lines turned into WGS 84.

use littoral_messages::{Result, ensure};

use super::patches::Patches;
use super::system::Crs;
use crate::Coord;
use crate::earth::{LONGEST_EDGE_M, ROUGH_M_PER_DEGREE, longitude_near};

/// Whether neither coordinate ever changes by so much. With no early exit, it runs in vector lanes.
fn are_steps_under(limit: f64, line: &[Coord]) -> bool {
    let is_under = |[a, b]: &[Coord; 2]| ((a.x - b.x).abs() < limit) & ((a.y - b.y).abs() < limit);
    line.array_windows().fold(true, |all, step| all & is_under(step))
}

impl Crs {
    /// Turns a line into WGS 84. Long edges are first cut short, so that each stays where it was
    /// drawn. Longitudes run on past ±180° and never jump.
    pub(crate) fn line_to_wgs84(&self, line: &mut Vec<Coord>) -> Result<()> {
        self.shorten_edges(line)?;
        let closed = line.len() > 1 && line.first() == line.last();
        if self.geographic {
            line.iter_mut().try_for_each(|point| self.to_wgs84(*point).map(|p| *point = p))?;
        } else {
            Patches::new(self).unproject(line)?;
        }
        // A patch and an exact transform differ by a hair, which would leave a ring open.
        if closed {
            let last = line.len() - 1;
            line[last] = line[0];
        }
        if !are_steps_under(180.0, line) {
            for i in 1..line.len() {
                line[i].x = longitude_near(line[i].x, line[i - 1].x);
            }
        }
        Ok(())
    }

    fn shorten_edges(&self, line: &mut Vec<Coord>) -> Result<()> {
        const LONGEST_POSSIBLE_M: f64 = 5e7;
        let m_per_unit = if self.geographic { self.unit * ROUGH_M_PER_DEGREE } else { self.unit };
        let length_m =
            |a: Coord, b: Coord| ((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt() * m_per_unit;
        if are_steps_under(0.7 * LONGEST_EDGE_M / m_per_unit, line)
            || line.windows(2).all(|edge| length_m(edge[0], edge[1]) <= LONGEST_EDGE_M)
        {
            return Ok(());
        }
        let mut short = vec![line[0]];
        let mut wrap = 0.0;
        for edge in line.windows(2) {
            let start = edge[0] + Coord { x: wrap, y: 0.0 };
            // An edge from -180° to 180° goes round the world. Any other takes the short way.
            if self.geographic && ((edge[1].x - edge[0].x).abs() - 360.0).abs() > 1e-9 {
                wrap += longitude_near(edge[1].x, edge[0].x) - edge[1].x;
            }
            let end = edge[1] + Coord { x: wrap, y: 0.0 };
            let length_m = length_m(start, end);
            let is_possible = length_m <= LONGEST_POSSIBLE_M;
            let Coord { x, y } = end;
            ensure!(is_possible, edge_too_long, x = format!("{x:e}"), y = format!("{y:e}"))?;
            let parts = (length_m / LONGEST_EDGE_M) as usize + 1;
            short.extend((1..parts).map(|i| start + (end - start) * (i as f64 / parts as f64)));
            short.push(end);
        }
        *line = short;
        Ok(())
    }
}
