//! A trend over the years, with its errors, and the sum of several.

use std::ops::RangeInclusive;

use littoral_messages::{Result, error};
use nalgebra::DMatrix;

use super::ObservationError;
use super::spread::{Own, Spread, Width};
use crate::log_sd;

/// A trend in one year.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrendPoint {
    /// The year.
    pub year: i16,
    /// The animals.
    pub abundance: f64,
    /// The standard error of the logarithm of the abundance. In a full curve it is widened for
    /// having been estimated from few surveys, so that N_min follows from it in the usual way.
    pub se_log: f64,
    /// How many times `se_log` the 95% interval reaches either way.
    reach: f64,
}

impl TrendPoint {
    /// A point whose standard error is taken as known.
    pub(super) fn new(year: i16, abundance: f64, se_log: f64) -> Self {
        Self { year, abundance, se_log, reach: 1.96 }
    }

    /// The 95% interval.
    pub fn interval(&self) -> (f64, f64) {
        let spread = (self.reach * self.se_log).exp();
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
    /// How its errors run together, if it holds them all.
    spread: Option<Spread>,
}

impl Curve {
    /// A curve whose standard errors are those of its points.
    pub(super) fn new(points: Vec<TrendPoint>) -> Self {
        Self { points, spread: None }
    }

    /// The same abundances, with an error of their own and those that the observations share.
    pub(super) fn with_errors(
        &self,
        own: Own,
        influence: &DMatrix<f64>,
        errors: &[ObservationError],
    ) -> Self {
        let first_year = self.points.first().map_or(0, |point| point.year);
        self.with_spread(Spread::new(first_year, own, influence, errors))
    }

    /// The same abundances, with these errors in place of their own.
    fn with_spread(&self, spread: Spread) -> Self {
        let point = |point: &TrendPoint| {
            let Width { se_log, reach } = spread.width(point.year, None);
            TrendPoint { se_log, reach, ..*point }
        };
        Self { points: self.points.iter().map(point).collect(), spread: Some(spread) }
    }

    /// One estimate, held level, for adding a region that has no trend to a sum.
    pub fn level(years: RangeInclusive<i16>, abundance: f64, error: &ObservationError) -> Self {
        let points = years.clone().map(|year| TrendPoint::new(year, abundance, 0.0));
        Self::new(points.collect()).with_spread(Spread::level(years, log_sd(error.cv), error))
    }

    /// The sum of curves, in the years that all of them have. Their errors are independent, but for
    /// the named ones that full curves share.
    pub fn sum<'a>(curves: impl IntoIterator<Item = &'a Self>) -> Self {
        let curves: Vec<_> = curves.into_iter().collect();
        let total = |first: &TrendPoint| {
            let parts =
                curves.iter().map(|curve| curve.at(first.year)).collect::<Option<Vec<_>>>()?;
            let abundance: f64 = parts.iter().map(|part| part.abundance).sum();
            let variance: f64 =
                parts.iter().map(|part| (part.abundance * part.se_log).powi(2)).sum();
            Some(TrendPoint::new(first.year, abundance, variance.sqrt() / abundance))
        };
        let firsts = curves.iter().take(1).flat_map(|first| &first.points);
        let sum = Self::new(firsts.filter_map(total).collect());
        let part = |curve: &&Self| {
            let share =
                |all: &TrendPoint| Some((all.year, curve.at(all.year)?.abundance / all.abundance));
            let shares: Option<Vec<_>> = sum.points.iter().map(share).collect();
            curve.spread.as_ref()?.scaled(&shares?)
        };
        match curves.iter().map(part).collect::<Option<Vec<_>>>() {
            Some(parts) if !parts.is_empty() => sum.with_spread(Spread::sum(parts)),
            _ => sum,
        }
    }

    /// The named errors in one year of a full curve, each with the CV that it brings.
    pub fn shared_cvs(&self, year: i16) -> Vec<(String, f64)> {
        self.spread.as_ref().map(|spread| spread.shared_cvs(year)).unwrap_or_default()
    }

    /// The 95% interval of [`growth_rate`](Self::growth_rate), in a full curve. A constant
    /// has none: no growth was fitted, which is not to say that the surveys show none.
    pub fn growth_interval(&self, from: i16, to: i16) -> Option<(f64, f64)> {
        self.peak()?;
        let growth = 1.0 + self.growth_rate(from, to).ok()?;
        let Width { se_log, reach } = self.spread.as_ref()?.width(to, Some(from));
        let factor = (reach * se_log / f64::from(to - from)).exp();
        Some((growth / factor - 1.0, growth * factor - 1.0))
    }

    /// The point for a year.
    pub fn at(&self, year: i16) -> Option<&TrendPoint> {
        self.points.iter().find(|point| point.year == year)
    }

    /// The highest point, unless the curve is flat.
    pub fn peak(&self) -> Option<&TrendPoint> {
        let highest = self.points.iter().max_by(|a, b| a.abundance.total_cmp(&b.abundance))?;
        let is_lower = |point: &TrendPoint| point.abundance < highest.abundance * (1.0 - 1e-9);
        self.points.iter().any(is_lower).then_some(highest)
    }

    /// The steady yearly rate that leads from one year's abundance to a later one's: 0.05 is 5%.
    pub fn growth_rate(&self, from: i16, to: i16) -> Result<f64> {
        let ends = self.at(from).zip(self.at(to)).filter(|_| from < to);
        let (first, last) = ends.ok_or_else(|| error!(trend_no_period, from, to))?;
        Ok((last.abundance / first.abundance).powf(1.0 / f64::from(to - from)) - 1.0)
    }
}
