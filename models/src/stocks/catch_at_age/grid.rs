//! Ages by years, groups of ages, and correlated fields over both.

use std::fmt::Display;
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, error};

use crate::stocks::priors::Parameter;
use crate::{Context, Real};

/// A value for each year, and within it for each age.
pub(super) type Grid<T> = Vec<Vec<T>>;

/// A number at a year and age.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cell {
    pub year: i16,
    pub age: u16,
    pub value: f64,
}

/// Each age's mean over some years.
pub(super) fn means(grid: &Grid<f64>, columns: &RangeInclusive<usize>) -> Vec<f64> {
    let years = &grid[columns.clone()];
    let mean = |age: usize| years.iter().map(|year| year[age]).sum::<f64>() / years.len() as f64;
    (0..grid[0].len()).map(mean).collect()
}

pub(super) fn log_means(grid: &Grid<f64>, columns: &RangeInclusive<usize>) -> Vec<f64> {
    means(grid, columns).into_iter().map(f64::ln).collect()
}

/// Runs of ages or years that share a parameter.
#[derive(Clone, Debug)]
pub(super) struct Groups {
    starts: Vec<i32>,
    last: i32,
}

impl Groups {
    /// Each group runs from its start to the next. Anything before the first is in none.
    pub fn new<T: Copy + Into<i32>>(
        key: &str,
        starts: &[T],
        within: RangeInclusive<T>,
    ) -> Result<Self> {
        let starts: Vec<i32> = starts.iter().map(|&start| start.into()).collect();
        let first: i32 = (*within.start()).into();
        let last: i32 = (*within.end()).into();
        let is_within = starts.iter().all(|start| (first..=last).contains(start));
        let is_valid = is_within && starts.is_sorted_by(|a, b| a < b);
        ensure!(is_valid, cohorts_groups_order, key, first, last).map(|()| Self { starts, last })
    }

    /// The same, where everything must be in a group. With none given, it is all one.
    pub fn covering(
        key: &str,
        starts: Option<&[u16]>,
        within: RangeInclusive<u16>,
    ) -> Result<Self> {
        match starts.unwrap_or(&[*within.start()]) {
            starts if starts.first() == Some(within.start()) => Self::new(key, starts, within),
            _ => Err(error!(cohorts_groups_start, key, age = within.start())),
        }
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn of(&self, member: impl Into<i32>) -> Option<usize> {
        let member = member.into();
        self.starts.iter().rposition(|start| *start <= member).filter(|_| member <= self.last)
    }

    pub fn members(&self) -> RangeInclusive<u16> {
        self.starts.first().map_or(self.last + 1, |first| *first) as u16..=self.last as u16
    }

    /// Each group's first and last member.
    pub fn spans(&self) -> impl Iterator<Item = (i32, i32)> {
        let ends = self.starts.iter().skip(1).map(|next| next - 1).chain([self.last]);
        self.starts.iter().copied().zip(ends)
    }

    /// Such as `log_q_age_2` and `log_q_ages_6_14`, or the stem alone if there is one group.
    pub fn names(&self, stem: &Parameter) -> Vec<Parameter> {
        self.named(stem, |first, last| {
            if first == last { format!("age_{first}") } else { format!("ages_{first}_{last}") }
        })
    }

    /// The same for periods: `log_m_1991_1994`.
    pub fn period_names(&self, stem: &Parameter) -> Vec<Parameter> {
        self.named(stem, |first, last| format!("{first}_{last}"))
    }

    fn named(&self, stem: &Parameter, suffix: fn(i32, i32) -> String) -> Vec<Parameter> {
        let name = |(first, last)| stem.of(&suffix(first, last));
        if self.len() == 1 { vec![stem.clone()] } else { self.spans().map(name).collect() }
    }
}

/// A normal field that is autoregressive in both age and year (Regular et al., eq. 2.6).
#[derive(Clone, Copy, Debug)]
pub(super) struct Field<R> {
    pub sd: R,
    pub phi_age: R,
    pub phi_year: R,
}

/// A field, and its last year's departure from its mean in each row.
#[derive(Clone, Debug)]
pub(super) struct FieldEnd<R> {
    pub field: Field<R>,
    pub last: Vec<R>,
}

impl<R: Real> Field<R> {
    /// Its departures from `means`, which has one for each row. The effects themselves include the
    /// means, so that the data do not have to move with those parameters.
    pub fn draw(
        &self,
        name: impl Display,
        means: &[R],
        years: RangeInclusive<i16>,
        context: &mut Context<R>,
    ) -> Grid<R> {
        let [first_row, first_year] =
            [self.phi_age, self.phi_year].map(|phi| R::from(1.0) / (phi * phi).complement().sqrt());
        let mut field: Grid<R> = Vec::new();
        for year in years {
            let mut own: Vec<R> = Vec::new();
            for (row, &mean) in means.iter().enumerate() {
                let before = |row: Option<usize>| {
                    field.last().zip(row).map_or(0.0.into(), |(last, row)| last[row])
                };
                let younger = own.last().copied().unwrap_or(0.0.into());
                let expected = mean
                    + self.phi_age * younger
                    + self.phi_year
                        * (before(Some(row)) - self.phi_age * before(row.checked_sub(1)));
                let sd = self.sd
                    * if row == 0 { first_row } else { 1.0.into() }
                    * if field.is_empty() { first_year } else { 1.0.into() };
                own.push(
                    context.effect(format_args!("{name}[{},{year}]", row + 1), expected, sd) - mean,
                );
            }
            field.push(own);
        }
        field
    }
}
