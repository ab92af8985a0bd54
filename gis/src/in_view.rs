//! Which points a flight had in view.

use rayon::prelude::*;

use crate::Coord;
use crate::earth::{Xyz, ground_path};
use crate::swath::Swath;

/// For each point, whether it is within `swath_m` metres of any of the lines flown.
pub fn in_view(points: &[Coord], flown: &[Vec<Coord>], swath_m: f64) -> Vec<bool> {
    if points.is_empty() {
        return Vec::new();
    }
    let paths: Vec<_> = flown.par_iter().map(|line| ground_path(line)).collect();
    let swath = Swath::new(&paths, swath_m);
    points.iter().map(|point| !swath.spans(&[Xyz::on_ground(*point); 2]).is_empty()).collect()
}
