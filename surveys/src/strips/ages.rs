//! The chance that a pup of each age is in each stage.

use statrs::function::gamma::checked_gamma_lr;

/// The points of the grid of ages.
const POINTS: usize = 400;

pub(super) struct Ages {
    pub step_days: f64,
    /// For each stage, its chance at each age times the days that this age stands for.
    pub weights: Vec<Vec<f64>>,
}

impl Ages {
    /// The stages' lengths are independent and gamma, with these means and one shape.
    pub fn new(means_days: &[f64], shape: f64) -> Self {
        let spread_days = (means_days.iter().map(|mean| mean * mean).sum::<f64>() / shape).sqrt();
        let step_days = (means_days.iter().sum::<f64>() + 7.0 * spread_days) / POINTS as f64;
        // The age at which the stage before was left, rounded to the grid.
        let mut entry = vec![0.0; POINTS];
        entry[0] = 1.0;
        let mut has_entered = vec![1.0; POINTS];
        let mut weights = Vec::new();
        for mean_days in means_days {
            let over_by = |point: usize| {
                let days = (point as f64 + 0.5) * step_days;
                checked_gamma_lr(shape, days * shape / mean_days).unwrap_or(f64::NAN)
            };
            let over: Vec<_> = [0.0].into_iter().chain((0..POINTS).map(over_by)).collect();
            let length: Vec<_> = over.windows(2).map(|pair| pair[1] - pair[0]).collect();
            let exit_at = |age: usize| -> f64 {
                entry[..=age].iter().zip(length[..=age].iter().rev()).map(|(a, b)| a * b).sum()
            };
            let exit: Vec<_> = (0..POINTS).map(exit_at).collect();
            let has_left = exit.iter().scan(0.0, |sum, own| {
                *sum += own;
                Some(*sum - own / 2.0)
            });
            let has_left: Vec<f64> = has_left.collect();
            // The floor keeps one pup of an unlikely stage from making every fit impossible.
            let chances = has_entered.iter().zip(&has_left).map(|(a, b)| (a - b).max(1e-12));
            let mut own: Vec<_> = chances.map(|chance| chance * step_days).collect();
            own[0] /= 2.0;
            weights.push(own);
            entry = exit;
            has_entered = has_left;
        }
        Self { step_days, weights }
    }

    pub fn days(&self) -> impl Iterator<Item = f64> {
        (0..POINTS).map(|point| point as f64 * self.step_days)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_time_spent_in_each_stage_is_its_mean_length() {
        let means_days = [2.0, 5.0, 9.0];
        for shape in [3.0, 12.0, 200.0] {
            for (weights, mean) in Ages::new(&means_days, shape).weights.iter().zip(means_days) {
                let days: f64 = weights.iter().sum();
                assert!((days / mean - 1.0).abs() < 1e-3, "{days} for {mean} at shape {shape}");
            }
        }
    }
}
