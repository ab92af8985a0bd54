//! Potential biological removal (Wade 1998).

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, warn};

/// The 80th percentile of the standard normal distribution.
pub(crate) const Z_80: f64 = 0.8416;

/// The standard deviation of the logarithm of a lognormal quantity with this CV.
pub fn log_sd(cv: f64) -> f64 {
    (cv * cv).ln_1p().sqrt()
}

/// The minimum population estimate: the 20th percentile of a lognormal abundance.
pub fn n_min(abundance: f64, cv: f64) -> Result<f64> {
    ensure!(abundance >= 0.0 && abundance.is_finite(), pbr_bad_abundance, abundance)?;
    ensure!(cv >= 0.0 && cv.is_finite(), pbr_bad_cv, cv)?;
    Ok(abundance * (-Z_80 * log_sd(cv)).exp())
}

/// The two settings that turn a minimum population estimate into a yearly limit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PbrRule {
    /// The largest yearly rate of increase.
    pub r_max: f64,
    /// From 0.1, for a stock at risk, to 1.
    pub recovery_factor: f64,
}

impl PbrRule {
    /// Checks that both are in range.
    pub fn new(r_max: f64, recovery_factor: f64) -> Result<Self> {
        ensure!(r_max > 0.0 && r_max < 1.0, pbr_bad_r_max, r_max)?;
        ensure!((0.1..=1.0).contains(&recovery_factor), pbr_bad_recovery_factor, recovery_factor)?;
        Ok(Self { r_max, recovery_factor })
    }

    /// The animals that may be removed each year by all human causes (CSAS Research Document
    /// 2025/069, eq. 9).
    pub fn removals(&self, n_min: f64) -> f64 {
        0.5 * self.r_max * self.recovery_factor * n_min
    }
}

/// Warns if regional limits add up to more than the stock's.
pub fn check_allocation(regional_sum: f64, stock: f64, notes: &mut Notes) {
    if regional_sum > stock * (1.0 + 1e-9) {
        let regional_sum = fixed(regional_sum, 1);
        warn!(notes, pbr_regions_exceed_stock, regional_sum, stock = fixed(stock, 1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cv_is_not_a_log_sd() {
        // Half of the last digit given.
        assert!((log_sd(0.5) - 0.4724).abs() < 5e-5);
    }

    #[test]
    fn matches_the_published_strait_of_georgia_row() {
        let n_min = n_min(35_478.0, 0.034).unwrap();
        // The paper rounds to whole animals.
        assert!((n_min - 34_477.0).abs() < 1.0);
        assert_eq!(PbrRule::new(0.12, 1.0).unwrap().removals(n_min).round(), 2069.0);
    }
}
