//! The years and ages, and what every part of the model takes as known of them.

use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure};

use super::grid::{Grid, Groups};
use super::spec::RecruitmentForm;
use crate::Real;

/// The model's years and ages.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    pub years: RangeInclusive<i16>,
    pub ages: RangeInclusive<u16>,
}

impl Frame {
    pub fn column(&self, year: i16) -> usize {
        (year - self.years.start()) as usize
    }

    pub fn index(&self, age: u16) -> usize {
        usize::from(age - self.ages.start())
    }

    pub fn at<T: Copy>(&self, grid: &Grid<T>, year: i16, age: u16) -> T {
        grid[self.column(year)][self.index(age)]
    }

    pub fn grid<T>(&self, value: impl Fn(i16, u16) -> T) -> Grid<T> {
        let of_year = |year| self.ages.clone().map(|age| value(year, age)).collect();
        self.years.clone().map(of_year).collect()
    }

    /// Every year and age.
    pub fn cells(&self) -> impl Iterator<Item = (i16, u16)> {
        self.years.clone().flat_map(|year| self.ages.clone().map(move |age| (year, age)))
    }

    pub fn periods(&self, shifts: &[i16]) -> Result<Groups> {
        Groups::new("shifts", &[&[*self.years.start()], shifts].concat(), self.years.clone())
    }

    pub fn ages_within(&self, ages: Option<[u16; 2]>, key: &str) -> Result<RangeInclusive<u16>> {
        let [first, last] = ages.unwrap_or(self.ages.clone().into_inner().into());
        let is_within = [*self.ages.start(), first, last, *self.ages.end()].is_sorted();
        ensure!(is_within, cohorts_ages_within, key).map(|()| first..=last)
    }

    pub fn years_within(&self, [first, last]: [i16; 2]) -> Result<RangeInclusive<i16>> {
        let is_within = [*self.years.start(), first, last, *self.years.end()].is_sorted();
        ensure!(is_within, cohorts_years_within).map(|()| first..=last)
    }
}

pub(super) fn check_time(time: f64) -> Result<()> {
    ensure!((0.0..=1.0).contains(&time), cohorts_time)
}

/// The shares of a year's fishing and natural mortality that come before spawning.
#[derive(Clone, Debug)]
pub(super) struct BeforeSpawning {
    pub fishing: Grid<f64>,
    pub natural: Grid<f64>,
}

impl BeforeSpawning {
    /// Whether any fish die between 1 January and spawning.
    pub fn has_deaths(&self) -> bool {
        self.fishing.iter().chain(&self.natural).flatten().any(|share| *share > 0.0)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Known {
    pub frame: Frame,
    pub plus_group: bool,
    pub mean_from_age: u16,
    /// Later observations are passed over, in a retrospective run.
    pub last_seen: i16,
    /// The years at the end that have surveys and no catch. A retrospective run has as many.
    pub years_without_catch: i16,
    /// At the start of the year, and of the same fish at its end.
    pub weights: Grid<f64>,
    pub later_weights: Grid<f64>,
    pub catch_weights: Grid<f64>,
    /// Times the share that is mature: at spawning, and at the start of the year.
    pub spawning_weights: Grid<f64>,
    pub mature_weights: Grid<f64>,
    pub before_spawning: BeforeSpawning,
    pub recruitment: RecruitmentForm,
    /// The ages that share a standard deviation of process error, if there is any.
    pub survival_groups: Option<Groups>,
    /// A guess at the log of the youngest age's numbers, for starting values.
    pub log_size: f64,
}

impl Known {
    pub fn sees(&self, year: i16) -> bool {
        year <= self.last_seen
    }

    pub fn sees_catch(&self, year: i16) -> bool {
        self.sees(year + self.years_without_catch)
    }

    pub fn weights_at(&self, column: usize, time: f64) -> Vec<f64> {
        let ends = self.weights[column].iter().zip(&self.later_weights[column]);
        ends.map(|(start, end)| start * (end / start).powf(time)).collect()
    }

    /// A rate's mean over the older ages, weighted by their numbers.
    pub fn mean_rate<R: Real>(&self, log_n: &[R], rates: &[R]) -> R {
        let youngest = self.frame.index(self.mean_from_age);
        let numbers = || log_n.iter().map(|log| log.exp()).skip(youngest);
        R::sum(numbers().zip(&rates[youngest..]).map(|(n, &rate)| n * rate)) / R::sum(numbers())
    }
}
