//! The two factors applied to each count. Equations are those of CSAS Research Document 2025/069.

use jiff::civil::Date;
use littoral_messages::{Message, Result, error, say};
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
        check("peak_day", peak_day, (1.0..=366.0).contains(&peak_day), say!(counts_give_day))?;
        check("sd_days", sd_days, sd_days > 0.0, say!(counts_give_days))?;
        check("unborn", unborn, (0.0..=1.0).contains(&unborn), say!(counts_give_share))?;
        Ok(Self { peak_day, sd_days, unborn })
    }

    /// What a count on this date is multiplied by (eq. 2). The date is set against the nearest
    /// peak, so a January count follows a December peak.
    pub fn factor(&self, date: Date) -> f64 {
        let year_days = f64::from(date.days_in_year());
        let after_peak = f64::from(date.day_of_year()) - self.peak_day;
        let after_peak = after_peak - year_days * (after_peak / year_days).round();
        // Birth dates are normal (eq. 1).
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
        check("p", p, p > 0.0 && p <= 1.0, say!(counts_give_proportion))?;
        check("se", se, (0.0..p).contains(&se), say!(counts_give_se))?;
        check("rho", rho, (0.0..=1.0).contains(&rho), say!(counts_give_correlation))?;
        Ok(Self { p, se, rho: Some(rho), shared: true })
    }

    /// A plain correction factor, `1 / p`, with a CV that covers everything.
    pub fn factor(factor: f64, cv: f64) -> Result<Self> {
        check("factor", factor, factor >= 1.0, say!(counts_give_factor))?;
        check("cv", cv, (0.0..1.0).contains(&cv), say!(counts_give_cv))?;
        Ok(Self { p: 1.0 / factor, se: cv / factor, rho: None, shared: true })
    }

    /// What a study with no name of its own is called, so that equal values are one study.
    pub fn default_name(&self) -> String {
        format!("haulout {:.4}±{:.4}", self.p, self.se)
    }

    /// The beta-binomial variance of an estimate of `n` animals from one complete count
    /// (Annex B, eq. 2 with k = 1).
    pub(crate) fn behaviour_variance(&self, n: f64) -> f64 {
        let Some(rho) = self.rho else { return 0.0 };
        let binomial = n * (1.0 - self.p) / self.p;
        // σ² (Annex B, eq. 3).
        let overdispersion = 1.0 + (n - 1.0).max(0.0) * rho;
        binomial * overdispersion
    }
}

fn check(name: &str, value: f64, holds: bool, remedy: Message) -> Result<()> {
    if holds && value.is_finite() {
        return Ok(());
    }
    Err(error!(counts_bad_value, name, value).with_remedy(remedy))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn half_the_pups_are_unborn_at_the_peak() {
        let pups = Pups::new(208.0, 16.1, 0.25).unwrap();
        // Exact but for rounding.
        assert!((pups.factor(date(2019, 7, 27)) - 1.125).abs() < 1e-12);
        // Seven standard deviations early, under 1e-12 of the pups are born.
        assert!((pups.factor(date(2019, 4, 1)) - 1.25).abs() < 1e-9);
    }

    #[test]
    fn a_season_may_span_the_new_year() {
        let pups = Pups::new(350.0, 10.0, 0.25).unwrap();
        // 30 January is 45 days after the peak, not 320 before the next.
        assert!(pups.factor(date(2019, 1, 30)) < 1.000_01);
    }
}
