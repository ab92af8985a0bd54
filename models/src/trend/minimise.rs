//! The lowest point of a function of one variable that may have several dips.

struct Point {
    x: f64,
    value: f64,
}

/// Scans `grid`, then closes in between the best point's neighbours by golden sections.
pub(super) fn lowest(grid: &[f64], mut value: impl FnMut(f64) -> f64) -> f64 {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let values: Vec<_> = grid.iter().map(|&x| value(x)).collect();
    let index = (0..grid.len())
        .filter(|&i| !values[i].is_nan())
        .min_by(|&a, &b| values[a].total_cmp(&values[b]))
        .unwrap_or(0);
    let mut low = grid[index.saturating_sub(1)];
    let mut high = grid[(index + 1).min(grid.len() - 1)];
    let mut best = Point { x: grid[index], value: values[index] };
    while high - low > 1e-4 {
        let further = if high - best.x > best.x - low { high } else { low };
        let x = best.x + GOLDEN * (further - best.x);
        let trial = Point { x, value: value(x) };
        let worse =
            if trial.value < best.value { std::mem::replace(&mut best, trial) } else { trial };
        if worse.x < best.x { low = worse.x } else { high = worse.x }
    }
    best.x
}
