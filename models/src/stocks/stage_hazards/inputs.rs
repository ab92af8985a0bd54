//! All that the model is given.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure};
use serde::Deserialize;

use super::parameters::BETA;
use super::stages::{Biology, is_positive};
use crate::stocks::check_years;
use crate::stocks::priors::Parameter;
use crate::{AbundanceSurvey, Covariate, Real};

/// The hunt, and the lasting rise in mortality.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct History {
    /// The first year of the hunt.
    pub hunt_from: Option<i16>,
    /// Its last year.
    pub hunt_through: Option<i16>,
    /// From this year there are covariates and year effects, and the rise in mortality is complete.
    pub modern_from: i16,
    /// How abruptly the rise came: its share is `logistic(onset - (1 + xi) sqrt(years before))`.
    pub xi: f64,
    /// See `xi`.
    pub onset: f64,
}

impl History {
    /// The share of the rise in mortality that has come by a year: chi (eq. 10).
    pub(super) fn modern(&self, year: i16) -> f64 {
        if year >= self.modern_from {
            return 1.0;
        }
        let years_before = f64::from(self.modern_from) - f64::from(year);
        Real::logistic(self.onset - (1.0 + self.xi) * years_before.sqrt())
    }

    pub(super) fn hunted(&self, year: i16) -> bool {
        let hunt = self.hunt_from.zip(self.hunt_through);
        hunt.is_some_and(|(from, through)| (from..=through).contains(&year))
    }
}

/// A belief about the growth rate of a small stock before the rise in mortality.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MaxGrowth {
    /// The rate, such as 1.04.
    pub rate: f64,
    /// Its standard deviation.
    pub sd: f64,
    /// The size of the stock.
    pub abundance: f64,
}

/// A belief about how the rise in mortality divides between `alpha` and `theta`.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RiseRatio {
    /// The rise that is independent of density, over the rise that depends on it.
    pub value: f64,
    /// The rate of its gamma distribution.
    pub rate: f64,
}

/// Beliefs that enter as if they were data.
#[derive(Clone, Copy, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Constraints {
    /// The standard deviation about 1 of the growth rate at `n_initial`.
    pub at_capacity_sd: Option<f64>,
    /// The growth rate of a small stock.
    pub max_growth: Option<MaxGrowth>,
    /// The division of the rise in mortality.
    pub rise_ratio: Option<RiseRatio>,
}

/// Which measure of a survey's error is taken as known.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SurveyError {
    /// Its CV, so that equal CVs have equal weights.
    Cv,
    /// Its standard error in animals (Tinker et al., eq. 14 and 15). Where that grows with the
    /// estimate, surveys that came out low get the most weight.
    Se,
}

/// Choices that the published model leaves open.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Options {
    /// Whether moving up a class follows last year's growth, or that of a steady stock.
    pub realised_growth: bool,
    /// Whether surveys of one kind in one year are combined.
    pub pool_repeats: bool,
    /// Whether a survey's CV or its standard error is taken as known.
    pub survey_error: SurveyError,
    /// The share of dystocia deaths whose calf can be found.
    pub calf_release: f64,
    /// The oldest age that counts as young on a photograph.
    pub oldest_young_age: u16,
    /// Rates follow the covariates of this many years before.
    pub covariate_lag: u8,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            realised_growth: true,
            pool_repeats: true,
            survey_error: SurveyError::Cv,
            calf_release: 0.0,
            oldest_young_age: 1,
            covariate_lag: 0,
        }
    }
}

/// A covariate, centred and scaled.
#[derive(Clone, Debug, Default)]
pub(super) struct Scaled {
    pub name: String,
    /// In its own units, as `sd` is.
    pub mean: f64,
    pub sd: f64,
    /// For each of the modern years, or none if it was never observed.
    pub values: Vec<f64>,
    /// With a lag, what has been seen of the values that the first future years will follow.
    pub ahead: Vec<Option<f64>>,
}

/// Some of those looked at.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    pub some: f64,
    pub of: f64,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Samples {
    pub young_counts: Vec<(i16, Tally)>,
    pub young_shares: Vec<(i16, f64)>,
    /// Of their beta distribution.
    pub young_precision: f64,
    pub grey_shares: Vec<(i16, f64)>,
    pub grey_catch: Vec<(i16, Tally)>,
    pub dystocia: Vec<(RangeInclusive<i16>, Tally)>,
    /// By class, females and then males.
    pub carcasses: BTreeMap<i16, Vec<f64>>,
    pub catches: BTreeMap<i16, f64>,
}

impl Samples {
    pub fn is_empty(&self) -> bool {
        let young = self.young_counts.len() + self.young_shares.len();
        let grey = self.grey_shares.len() + self.grey_catch.len();
        young + grey + self.dystocia.len() + self.carcasses.len() + self.catches.len() == 0
    }
}

/// The data. Every source is optional.
#[derive(Clone, Debug)]
pub struct Inputs {
    pub(super) years: RangeInclusive<i16>,
    pub(super) biology: Biology,
    pub(super) history: History,
    pub(super) constraints: Constraints,
    pub(super) options: Options,
    pub(super) surveys: BTreeMap<String, Vec<AbundanceSurvey>>,
    /// The same, as they were given.
    pub(super) unpooled: BTreeMap<String, Vec<AbundanceSurvey>>,
    pub(super) covariates: Vec<Scaled>,
    pub(super) samples: Samples,
}

impl Inputs {
    /// With no data yet.
    pub fn new(
        years: RangeInclusive<i16>,
        biology: Biology,
        history: History,
        constraints: Constraints,
        options: Options,
    ) -> Result<Self> {
        check_years(&years)?;
        biology.check()?;
        let History { hunt_from, hunt_through, modern_from, .. } = history;
        let paired = hunt_from.is_some() == hunt_through.is_some();
        ensure!(paired && hunt_from <= hunt_through, stages_hunt_years)?;
        ensure!((history.xi + history.onset).is_finite(), stages_xi_onset)?;
        ensure!((0.0..=1.0).contains(&options.calf_release), stages_calf_release)?;
        let Constraints { at_capacity_sd, max_growth, rise_ratio } = constraints;
        let of_growth = max_growth.iter().flat_map(|own| [own.rate, own.sd, own.abundance]);
        let of_ratio = rise_ratio.iter().flat_map(|own| [own.value, own.rate]);
        let mut numbers = of_growth.chain(of_ratio).chain(at_capacity_sd);
        ensure!(numbers.all(is_positive), stages_constraint)?;
        ensure!(rise_ratio.is_none() || years.contains(&modern_from), stages_rise_ratio_year)?;
        Ok(Self {
            years,
            biology,
            history,
            constraints,
            options,
            surveys: BTreeMap::new(),
            unpooled: BTreeMap::new(),
            covariates: Vec::new(),
            samples: Samples::default(),
        })
    }

    /// The model's years.
    pub fn years(&self) -> RangeInclusive<i16> {
        self.years.clone()
    }

    /// The years that a step leads to, which are those with deaths.
    pub(super) fn steps(&self) -> RangeInclusive<i16> {
        self.years.start() + 1..=*self.years.end()
    }

    /// The steps that have covariates and year effects.
    pub fn modern_years(&self) -> RangeInclusive<i16> {
        self.history.modern_from.max(self.years.start() + 1)..=*self.years.end()
    }

    /// The growth rate that sets the ages within each class, in the step from the `index`th year.
    pub(super) fn recent_growth<R: Real>(&self, totals: &[R], index: usize) -> R {
        let is_realised = self.options.realised_growth && index > 0;
        if is_realised { totals[index] / totals[index - 1] } else { 1.0.into() }
    }

    /// The surveys of each kind, as they are fitted.
    pub fn surveys(&self) -> &BTreeMap<String, Vec<AbundanceSurvey>> {
        &self.surveys
    }

    /// Each covariate's slope.
    pub(super) fn betas(&self) -> impl Iterator<Item = Parameter> {
        self.covariates.iter().map(|covariate| BETA.of(&covariate.name))
    }

    pub(super) fn covariate_names(&self) -> Vec<&str> {
        self.covariates.iter().map(|covariate| covariate.name.as_str()).collect()
    }

    /// Adds a covariate, centred and scaled over its observed years within `scale_years`, which are
    /// by default from `modern_from`. A missing year that is filled with zero gets that mean.
    pub fn add_covariate(
        &mut self,
        name: &str,
        mut covariate: Covariate,
        scale_years: Option<RangeInclusive<i16>>,
        notes: &mut Notes,
    ) -> Result<()> {
        let period = scale_years.unwrap_or(self.history.modern_from..=*self.years.end());
        let seen: Vec<_> = covariate.series.within(period).map(|(_, value)| value).collect();
        let mean = seen.iter().sum::<f64>() / seen.len() as f64;
        let squares: f64 = seen.iter().map(|value| (value - mean).powi(2)).sum();
        let sd = (squares / (seen.len() as f64 - 1.0)).sqrt();
        ensure!(sd.is_normal(), stages_covariate_constant, name)?;
        covariate.series = covariate.series.map(|value| (value - mean) / sd);
        let years = self.modern_years();
        let lag = i16::from(self.options.covariate_lag);
        let seen_in = |year| covariate.series.within(year..=year).next().map(|(_, value)| value);
        self.covariates.push(Scaled {
            name: name.to_owned(),
            mean,
            sd,
            ahead: (years.end() - lag + 1..=*years.end()).map(seen_in).collect(),
            values: covariate.over(years.start() - lag..=years.end() - lag, notes)?,
        });
        Ok(())
    }

    /// Adds a covariate that is at its mean in every past year, for scenarios to change.
    pub fn add_unobserved_covariate(&mut self, name: &str, sd: f64) -> Result<()> {
        ensure!(is_positive(sd), stages_covariate_sd)?;
        self.covariates.push(Scaled { name: name.to_owned(), sd, ..Scaled::default() });
        Ok(())
    }

    pub(super) fn covariates_in(&self, year: i16) -> impl Iterator<Item = f64> {
        let index = usize::try_from(year - self.modern_years().start()).ok();
        self.covariates.iter().map(move |covariate| {
            index.and_then(|index| covariate.values.get(index)).copied().unwrap_or(0.0)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[ignore = "needs ../shared"]
    fn the_rise_in_mortality_matches_the_reference() {
        let history =
            History { hunt_from: None, hunt_through: None, modern_from: 1979, xi: 0.5, onset: 6.0 };
        let text = std::fs::read_to_string("../../shared/reference/beluga_checks.csv").unwrap();
        let rows: Vec<_> = text.lines().filter_map(|line| line.strip_prefix("chi,year=")).collect();
        assert_eq!(rows.len(), 4);
        for row in rows {
            let expected: f64 = row.split(',').nth(1).unwrap().parse().unwrap();
            // The reference has six decimals.
            assert!((history.modern(row[..4].parse().unwrap()) - expected).abs() < 1e-6, "{row}");
        }
    }
}
