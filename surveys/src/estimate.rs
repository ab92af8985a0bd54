//! An abundance with its uncertainty, and sums of them.

use std::collections::BTreeMap;

use crate::Haulout;

/// The steps from a raw count to an abundance, and the shore behind them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tally {
    /// Animals seen, after the rule for repeated counts.
    pub count: f64,
    /// The same, with unborn pups.
    pub with_pups: f64,
    /// The same, with animals at sea: the abundance along covered shore.
    pub n: f64,
    /// Shore outside no-fly zones.
    pub accessible_km: f64,
    /// Shore whose counts were used.
    pub covered_km: f64,
    /// How many sites were counted in each year.
    pub sites_by_year: BTreeMap<i16, usize>,
}

impl Tally {
    fn add(mut self, other: &Self) -> Self {
        self.count += other.count;
        self.with_pups += other.with_pups;
        self.n += other.n;
        self.accessible_km += other.accessible_km;
        self.covered_km += other.covered_km;
        for (year, sites) in &other.sites_by_year {
            *self.sites_by_year.entry(*year).or_default() += sites;
        }
        self
    }

    /// The year in which most sites were counted, the later one in a tie.
    pub(crate) fn busiest_year(&self) -> Option<i16> {
        self.sites_by_year.iter().max_by_key(|(_, sites)| **sites).map(|(year, _)| *year)
    }

    /// Accessible shore that was not covered.
    pub fn unsurveyed_km(&self) -> f64 {
        self.accessible_km - self.covered_km
    }
}

/// The abundance of a subregion, a region or a stock.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// What it is the abundance of.
    pub name: String,
    /// The year that it is assigned to.
    pub year: i16,
    /// Animals, after every correction.
    pub abundance: f64,
    /// How it was reached, unless it was given ready-made.
    pub tally: Option<Tally>,
    /// Its weight in a trend, if one was given.
    pub weight: Option<f64>,
    own_variance: f64,
    /// For each haul-out estimate that it rests on, the standard error which that brings.
    shared_errors: Vec<(Haulout, f64)>,
}

impl Estimate {
    /// An abundance with a variance of its own, and the error of a haul-out estimate on top.
    pub(crate) fn new(
        name: &str,
        year: i16,
        abundance: f64,
        variance: f64,
        haulout: Option<Haulout>,
    ) -> Self {
        let (name, shared_errors) = (name.to_owned(), Vec::new());
        let mut estimate = Self {
            name,
            year,
            abundance,
            tally: None,
            weight: None,
            own_variance: variance,
            shared_errors,
        };
        if let Some(haulout) = haulout {
            let error = abundance * haulout.se / haulout.p;
            if haulout.shared {
                estimate.shared_errors.push((haulout, error));
            } else {
                estimate.own_variance += error * error;
            }
        }
        estimate
    }

    /// An abundance whose error is all its own.
    pub fn with_cv(name: &str, year: i16, abundance: f64, cv: f64) -> Self {
        Self::new(name, year, abundance, (abundance * cv).powi(2), None)
    }

    /// The latest estimate of each name, in order of name.
    pub fn latest<'a>(estimates: impl IntoIterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut by_year: Vec<_> = estimates.into_iter().collect();
        by_year.sort_by_key(|estimate| estimate.year);
        by_year
            .into_iter()
            .map(|estimate| (&estimate.name, estimate))
            .collect::<BTreeMap<_, _>>()
            .into_values()
            .collect()
    }

    /// How much it counts in a trend: its given weight, or its covered share, or 1.
    pub fn trend_weight(&self) -> f64 {
        self.weight.or(self.covered_share()).unwrap_or(1.0)
    }

    /// The sum of several. Errors that come from one haul-out estimate add before they are squared.
    pub fn sum<'a>(name: &str, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut total = Self::new(name, i16::MIN, 0.0, 0.0, None);
        total.tally = Some(Tally::default());
        for part in parts {
            total.year = total.year.max(part.year);
            total.abundance += part.abundance;
            total.own_variance += part.own_variance;
            total.tally = total.tally.zip(part.tally.as_ref()).map(|(sum, tally)| sum.add(tally));
            for &(source, error) in &part.shared_errors {
                match total
                    .shared_errors
                    .iter_mut()
                    .find(|(other, _)| (other.p, other.se) == (source.p, source.se))
                {
                    Some((_, sum)) => *sum += error,
                    None => total.shared_errors.push((source, error)),
                }
            }
        }
        total.year = total.tally.as_ref().and_then(Tally::busiest_year).unwrap_or(total.year);
        total
    }

    /// The variance of the abundance.
    pub fn variance(&self) -> f64 {
        self.own_variance + self.shared_errors.iter().map(|(_, error)| error * error).sum::<f64>()
    }

    /// The parts of its standard error: its own, and what each haul-out estimate brings to every
    /// abundance that rests on it.
    pub fn errors(&self) -> (f64, &[(Haulout, f64)]) {
        (self.own_variance.sqrt(), &self.shared_errors)
    }

    /// The standard error over the abundance, or 0 where there are no animals.
    pub fn cv(&self) -> f64 {
        if self.abundance > 0.0 { self.variance().sqrt() / self.abundance } else { 0.0 }
    }

    /// The lognormal 95% interval.
    pub fn interval(&self) -> (f64, f64) {
        let spread = (1.96 * self.cv().powi(2).ln_1p().sqrt()).exp();
        (self.abundance / spread, self.abundance * spread)
    }

    /// Animals per km of accessible shore.
    pub fn density_per_km(&self) -> Option<f64> {
        self.tally
            .as_ref()
            .filter(|t| t.accessible_km > 0.0)
            .map(|t| self.abundance / t.accessible_km)
    }

    /// The share of accessible shore that was covered.
    pub fn covered_share(&self) -> Option<f64> {
        self.tally
            .as_ref()
            .filter(|t| t.accessible_km > 0.0)
            .map(|t| t.covered_km / t.accessible_km)
    }
}
