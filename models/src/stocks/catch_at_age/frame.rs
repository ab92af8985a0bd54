//! The years and ages, and what every part of the model takes as known of them.

use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure};

use super::grid::{Grid, Groups};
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

    pub fn periods(&self, shifts: &[i16]) -> Result<Groups> {
        Groups::new("shifts", &[&[*self.years.start()], shifts].concat(), self.years.clone())
    }

    pub fn ages_within(&self, ages: Option<[u16; 2]>) -> Result<RangeInclusive<u16>> {
        let [first, last] = ages.unwrap_or(self.ages.clone().into_inner().into());
        let is_within = [*self.ages.start(), first, last, *self.ages.end()].is_sorted();
        ensure!(is_within, cohorts_ages_within).map(|()| first..=last)
    }

    pub fn years_within(&self, [first, last]: [i16; 2]) -> Result<RangeInclusive<i16>> {
        let is_within = [*self.years.start(), first, last, *self.years.end()].is_sorted();
        ensure!(is_within, cohorts_years_within).map(|()| first..=last)
    }
}

pub(super) fn check_time(time: f64) -> Result<()> {
    ensure!((0.0..=1.0).contains(&time), cohorts_time)
}

#[derive(Clone, Debug)]
pub(super) struct Known {
    pub frame: Frame,
    pub plus_group: bool,
    pub mean_from_age: u16,
    /// Later observations are passed over, in a retrospective run.
    pub last_seen: i16,
    /// At the start of the year, and of the same fish at its end.
    pub weights: Grid<f64>,
    pub later_weights: Grid<f64>,
    pub catch_weights: Grid<f64>,
    pub spawning_weights: Grid<f64>,
    /// A guess at the log of the youngest age's numbers, for starting values.
    pub log_size: f64,
    pub fished: Groups,
}

impl Known {
    pub fn sees(&self, year: i16) -> bool {
        year <= self.last_seen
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
