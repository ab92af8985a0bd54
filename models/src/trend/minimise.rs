//! The lowest point of a function of one variable that may have several dips.

/// Scans `grid`, then closes in between the best point's neighbours by golden sections.
pub(super) fn lowest(grid: &[f64], mut value: impl FnMut(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let values: Vec<_> = grid.iter().map(|&x| value(x)).collect();
    let index = (0..grid.len())
        .filter(|&i| !values[i].is_nan())
        .min_by(|&a, &b| values[a].total_cmp(&values[b]))
        .unwrap_or(0);
    let (mut low, mut high) =
        (grid[index.saturating_sub(1)], grid[(index + 1).min(grid.len() - 1)]);
    let mut best = (grid[index], values[index]);
    while high - low > 1e-4 {
        let x = best.0
            + GOLDEN * if high - best.0 > best.0 - low { high - best.0 } else { low - best.0 };
        let trial = (x, value(x));
        let worse = if trial.1 < best.1 { std::mem::replace(&mut best, trial) } else { trial };
        if worse.0 < best.0 { low = worse.0 } else { high = worse.0 }
    }
    best.0
}
