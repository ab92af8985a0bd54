//! Trends through a series of abundances, and their sum over regions.

mod gam;
mod minimise;
mod theta_logistic;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Result};

pub use gam::{Gam, fit_gam};
pub use theta_logistic::{ThetaLogistic, ThetaLogisticStart, fit_theta_logistic};

/// The most years that a curve may span.
const MOST_YEARS: usize = 1000;

/// One abundance in a series.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Observation {
    /// The year.
    pub year: i16,
    /// The animals.
    pub abundance: f64,
    /// How much it counts, such as the share of the shore covered. Zero leaves it out.
    pub weight: f64,
}

impl Observation {
    /// An abundance and its weight.
    pub fn new(year: i16, abundance: f64, weight: f64) -> Self {
        Self { year, abundance, weight }
    }
}

/// The observations that have weight, and their distinct years.
fn usable(
    series: &[Observation],
    years: &RangeInclusive<i16>,
) -> Result<(Vec<Observation>, BTreeSet<i16>)> {
    if let Some(bad) = series
        .iter()
        .find(|o| !(o.abundance >= 0.0 && o.weight >= 0.0 && (o.abundance + o.weight).is_finite()))
    {
        return Err(Error::new(
            format!("{} has abundance {} and weight {}", bad.year, bad.abundance, bad.weight),
            "give zero or more",
        ));
    }
    if !(1..=MOST_YEARS).contains(&years.len()) {
        let cause = format!("the trend would run from {} to {}", years.start(), years.end());
        return Err(Error::new(cause, format!("give years in order, at most {MOST_YEARS} apart")));
    }
    let used: Vec<_> =
        series.iter().copied().filter(|observation| observation.weight > 0.0).collect();
    let distinct = used.iter().map(|observation| observation.year).collect();
    Ok((used, distinct))
}

/// A trend in one year.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrendPoint {
    /// The year.
    pub year: i16,
    /// The animals.
    pub abundance: f64,
    /// The standard error of the logarithm of the abundance.
    pub se_log: f64,
}

impl TrendPoint {
    /// The 95% interval.
    pub fn interval(&self) -> (f64, f64) {
        let spread = (1.96 * self.se_log).exp();
        (self.abundance / spread, self.abundance * spread)
    }

    /// The CV of a lognormal abundance with this standard error.
    pub fn cv(&self) -> f64 {
        self.se_log.powi(2).exp_m1().sqrt()
    }
}

/// A trend over consecutive years.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// One for each year, in order.
    pub points: Vec<TrendPoint>,
}

impl Curve {
    /// The sum of independent curves, in the years that all of them have.
    pub fn sum<'a>(curves: impl IntoIterator<Item = &'a Self>) -> Self {
        let curves: Vec<_> = curves.into_iter().collect();
        let total = |first: &TrendPoint| {
            let parts =
                curves.iter().map(|curve| curve.at(first.year)).collect::<Option<Vec<_>>>()?;
            let abundance: f64 = parts.iter().map(|part| part.abundance).sum();
            let variance: f64 =
                parts.iter().map(|part| (part.abundance * part.se_log).powi(2)).sum();
            Some(TrendPoint { year: first.year, abundance, se_log: variance.sqrt() / abundance })
        };
        Self {
            points: curves
                .iter()
                .take(1)
                .flat_map(|first| &first.points)
                .filter_map(total)
                .collect(),
        }
    }

    /// The point for a year.
    pub fn at(&self, year: i16) -> Option<&TrendPoint> {
        self.points.iter().find(|point| point.year == year)
    }

    /// The highest point, unless the curve is flat.
    pub fn peak(&self) -> Option<&TrendPoint> {
        let highest = self.points.iter().max_by(|a, b| a.abundance.total_cmp(&b.abundance))?;
        self.points
            .iter()
            .any(|point| point.abundance < highest.abundance * (1.0 - 1e-9))
            .then_some(highest)
    }

    /// The steady yearly rate that leads from one year's abundance to a later one's: 0.05 is 5%.
    pub fn growth_rate(&self, from: i16, to: i16) -> Result<f64> {
        let ends = self.at(from).zip(self.at(to)).filter(|_| from < to).ok_or_else(|| {
            Error::new(
                format!("the trend has no period from {from} to {to}"),
                "give two of its years, the earlier first",
            )
        })?;
        Ok((ends.1.abundance / ends.0.abundance).powf(1.0 / f64::from(to - from)) - 1.0)
    }
}
