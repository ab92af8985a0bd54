//! The two factors applied to each count.

use jiff::civil::Date;
use littoral_messages::{Error, Result};
use statrs::function::erf::erfc;

/// The pupping season, for adding the pups not yet born on the day of a count.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pups {
    /// The day of the year by which half are born.
    pub peak_day: f64,
    /// The standard deviation of birth dates.
    pub sd_days: f64,
    /// Pups born in a whole season for each animal counted before it.
    pub unborn: f64,
}

impl Pups {
    /// Checks and holds the three values.
    pub fn new(peak_day: f64, sd_days: f64, unborn: f64) -> Result<Self> {
        require(
            "peak_day",
            peak_day,
            (1.0..=366.0).contains(&peak_day),
            "a day of the year, 1 to 366",
        )?;
        require("sd_days", sd_days, sd_days > 0.0, "a number of days above 0")?;
        require(
            "unborn",
            unborn,
            (0.0..=1.0).contains(&unborn),
            "a share from 0 to 1, such as 0.25",
        )?;
        Ok(Self { peak_day, sd_days, unborn })
    }

    /// What a count on this date is multiplied by. The date is set against the nearest peak, so
    /// a January count follows a December peak.
    pub fn factor(&self, date: Date) -> f64 {
        let year_days = f64::from(date.days_in_year());
        let after_peak = f64::from(date.day_of_year()) - self.peak_day;
        let after_peak = after_peak - year_days * (after_peak / year_days).round();
        let still_to_be_born = 0.5 * erfc(after_peak / self.sd_days / std::f64::consts::SQRT_2);
        1.0 + self.unborn * still_to_be_born
    }
}

/// The share of animals ashore during a survey, and how well it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Haulout {
    /// The proportion ashore.
    pub p: f64,
    /// Its standard error.
    pub se: f64,
    /// The correlation between animals in being ashore. With `None`, `se` stands for all of the
    /// uncertainty, and none is added for behaviour on the day.
    pub rho: Option<f64>,
    /// Whether one error in `p` is common to every subregion, as it is when one study gave it.
    pub shared: bool,
}

impl Haulout {
    /// A proportion from a tagging study.
    pub fn proportion(p: f64, se: f64, rho: f64) -> Result<Self> {
        require("p", p, p > 0.0 && p <= 1.0, "the proportion ashore, above 0 and at most 1")?;
        require("se", se, (0.0..p).contains(&se), "a standard error from 0 up to `p`")?;
        require("rho", rho, (0.0..=1.0).contains(&rho), "a correlation from 0 to 1")?;
        Ok(Self { p, se, rho: Some(rho), shared: true })
    }

    /// A plain correction factor, `1 / p`, with a CV that covers everything.
    pub fn factor(factor: f64, cv: f64) -> Result<Self> {
        require("factor", factor, factor >= 1.0, "1 over the proportion ashore, so 1 or more")?;
        require("cv", cv, (0.0..1.0).contains(&cv), "a fraction from 0 up to 1, not a percentage")?;
        Ok(Self { p: 1.0 / factor, se: cv / factor, rho: None, shared: true })
    }

    /// What a study with no name of its own is called, so that equal values are one study.
    pub fn default_name(&self) -> String {
        format!("haulout {:.4}±{:.4}", self.p, self.se)
    }

    /// The beta-binomial variance of an estimate of `n` animals from one complete count.
    pub(crate) fn behaviour_variance(&self, n: f64) -> f64 {
        self.rho.map_or(0.0, |rho| n * (1.0 - self.p) / self.p * (1.0 + (n - 1.0).max(0.0) * rho))
    }
}

fn require(name: &str, value: f64, holds: bool, wanted: &str) -> Result<()> {
    if holds && value.is_finite() {
        return Ok(());
    }
    Err(Error::new(format!("`{name}` is {value}"), format!("give {wanted}")))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn half_the_pups_are_unborn_at_the_peak() {
        let pups = Pups::new(208.0, 16.1, 0.25).unwrap();
        assert!((pups.factor(date(2019, 7, 27)) - 1.125).abs() < 1e-12);
        assert!((pups.factor(date(2019, 4, 1)) - 1.25).abs() < 1e-9);
    }

    #[test]
    fn a_season_may_span_the_new_year() {
        let pups = Pups::new(350.0, 10.0, 0.25).unwrap();
        // 30 January is 45 days after the peak, not 320 before the next.
        assert!(pups.factor(date(2019, 1, 30)) < 1.000_01);
    }
}
