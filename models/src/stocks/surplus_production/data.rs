//! What has been seen of one population, and taken from it.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure, error, warn};
use littoral_surveys::method::Measure;
use serde::Deserialize;

use crate::stocks::check_years;
use crate::stocks::rows::check_year;
use crate::{AbundanceSurvey, log_sd};

/// Whether a year's catch is taken before the stock of that year is counted, or after.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CatchTiming {
    #[default]
    BeforeSurvey,
    AfterSurvey,
}

/// Whether a stock is a number of animals. With no measure, it is in the units of its catches.
pub fn is_counted(measure: Option<Measure>) -> bool {
    measure.is_some_and(|measure| measure != Measure::Tonnes)
}

/// A series in proportion to the stock.
#[derive(Clone, Debug)]
pub struct Index {
    pub name: String,
    /// One that came with no error has a CV of zero.
    pub values: Vec<AbundanceSurvey>,
    pub fixed_sd: f64,
}

impl Index {
    /// The part of the variance of a value's log that is not estimated, and not shared.
    pub fn known_variance(&self, value: &AbundanceSurvey) -> f64 {
        log_sd(value.cv).powi(2) + self.fixed_sd.powi(2)
    }

    /// The first value that has no error but what is estimated.
    pub fn first_bare(&self) -> Option<&AbundanceSurvey> {
        self.values.iter().find(|value| self.known_variance(value) == 0.0)
    }

    /// Two rows of a year are nearly always two indices in one table.
    pub fn check_one_a_year(&self) -> Result<()> {
        let mut seen = BTreeSet::new();
        let second = self.values.iter().find(|value| !seen.insert(value.year));
        second.map_or(Ok(()), |value| {
            Err(value.locate(error!(surplus_index_year_twice, year = value.year)))
        })
    }

    fn check(&self, years: &RangeInclusive<i16>, notes: &mut Notes) -> Result<()> {
        for value in &self.values {
            let locate = |error| value.locate(error);
            let index = value.estimate;
            ensure!(index > 0.0, surplus_index_not_positive, name = &self.name, index)
                .map_err(locate)?;
            check_year(value.year, years).map_err(locate)?;
        }
        if self.values.len() == 1 {
            warn!(notes, surplus_index_has_one_year, name = &self.name);
        }
        Ok(())
    }
}

/// The mean of their logarithms.
pub fn mean_log(values: &[AbundanceSurvey]) -> f64 {
    values.iter().map(|value| value.estimate.ln()).sum::<f64>() / values.len() as f64
}

#[derive(Clone, Debug)]
pub struct Data {
    pub years: RangeInclusive<i16>,
    pub surveys: Vec<AbundanceSurvey>,
    pub indices: Vec<Index>,
    /// Landed between each year's count and the next.
    pub catches: Vec<f64>,
    pub timing: CatchTiming,
    pub measure: Option<Measure>,
}

impl Data {
    /// With a catch of zero in every year, if it had none.
    pub fn checked(mut self, notes: &mut Notes) -> Result<Self> {
        check_years(&self.years)?;
        let steps = self.years.len() - 1;
        if self.catches.is_empty() {
            self.catches = vec![0.0; steps];
        }
        ensure!(self.catches.len() == steps, surplus_catch_count, catches = self.catches.len())?;
        for (year, catch) in self.yearly_catches() {
            ensure!(catch >= 0.0 && catch.is_finite(), surplus_bad_catch, year, catch)?;
        }
        self.indices.iter().try_for_each(|index| index.check(&self.years, notes))?;
        Ok(self)
    }

    /// The last catch may lead to a year beyond those `declared`, in which nothing may be observed.
    pub fn check_observed_in(&self, declared: &RangeInclusive<i16>) -> Result<()> {
        for value in self.observations().filter(|_| self.years != *declared) {
            check_year(value.year, declared).map_err(|error| value.locate(error))?;
        }
        Ok(())
    }

    /// Whether more was caught before the first survey than that survey found.
    pub fn was_depleted_unseen(&self) -> bool {
        self.surveys.iter().min_by_key(|survey| survey.year).is_some_and(|first| {
            self.catches.iter().take(self.place_of(first.year)).sum::<f64>() > first.estimate
        })
    }

    /// Each catch, with the year that it was recorded in.
    pub fn yearly_catches(&self) -> impl Iterator<Item = (i16, f64)> {
        let skipped = usize::from(self.timing == CatchTiming::BeforeSurvey);
        self.years.clone().skip(skipped).zip(self.catches.iter().copied())
    }

    pub fn largest_catch(&self) -> f64 {
        self.catches.iter().copied().fold(0.0, f64::max)
    }

    pub fn largest_survey(&self) -> Option<f64> {
        self.surveys.iter().map(|survey| survey.estimate).reduce(f64::max)
    }

    /// How many years one of the model's is after the first.
    pub fn place_of(&self, year: i16) -> usize {
        year.abs_diff(*self.years.start()).into()
    }

    /// The surveys and then each index, in the order that the equations state them.
    pub fn observations(&self) -> impl Iterator<Item = &AbundanceSurvey> {
        self.surveys.iter().chain(self.indices.iter().flat_map(|index| &index.values))
    }

    pub fn observations_mut(&mut self) -> impl Iterator<Item = &mut AbundanceSurvey> {
        self.surveys.iter_mut().chain(self.indices.iter_mut().flat_map(|index| &mut index.values))
    }
}
