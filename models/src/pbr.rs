//! Potential biological removal (Wade 1998).

use littoral_messages::{Error, Notes, Result};

/// The 80th percentile of the standard normal distribution.
pub(crate) const Z_80: f64 = 0.8416;

/// The standard deviation of the logarithm of a lognormal quantity with this CV.
pub fn log_sd(cv: f64) -> f64 {
    (cv * cv).ln_1p().sqrt()
}

/// The minimum population estimate: the 20th percentile of a lognormal abundance.
pub fn n_min(abundance: f64, cv: f64) -> Result<f64> {
    if !(abundance >= 0.0 && abundance.is_finite()) {
        return Err(Error::new(format!("the abundance is {abundance}"), "give zero or more"));
    }
    if !(cv >= 0.0 && cv.is_finite()) {
        return Err(Error::new(
            format!("the CV is {cv}"),
            "give a fraction of zero or more, such as 0.15",
        ));
    }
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
        if !(r_max > 0.0 && r_max < 1.0) {
            let remedy =
                "give a yearly rate between 0 and 1, such as 0.12 for seals or 0.04 for whales";
            return Err(Error::new(format!("`r_max` is {r_max}"), remedy));
        }
        if !(0.1..=1.0).contains(&recovery_factor) {
            return Err(Error::new(
                format!("the recovery factor is {recovery_factor}"),
                "give a value from 0.1 to 1",
            ));
        }
        Ok(Self { r_max, recovery_factor })
    }

    /// The animals that may be removed each year by all human causes.
    pub fn removals(&self, n_min: f64) -> f64 {
        0.5 * self.r_max * self.recovery_factor * n_min
    }
}

/// Warns if regional limits add up to more than the stock's.
pub fn check_allocation(regional_sum: f64, stock: f64, notes: &mut Notes) {
    if regional_sum > stock * (1.0 + 1e-9) {
        notes.warn(format!(
            "the regional PBRs add up to {regional_sum:.1}, which exceeds the stock-wide PBR of \
             {stock:.1}; taking every region's PBR in full would pass the stock's limit"
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cv_is_not_a_log_sd() {
        assert!((log_sd(0.5) - 0.4724).abs() < 5e-5);
    }

    #[test]
    fn matches_the_published_strait_of_georgia_row() {
        let n_min = n_min(35_478.0, 0.034).unwrap();
        assert!((n_min - 34_477.0).abs() < 1.0);
        assert_eq!(PbrRule::new(0.12, 1.0).unwrap().removals(n_min).round(), 2069.0);
    }
}
