//! An abundance with its uncertainty, and sums of them.

use std::collections::BTreeMap;

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::{Haulout, Source};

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
    /// What the sites visited held before this survey.
    pub(crate) visited_history: f64,
    /// What the known sites that were missed held.
    pub(crate) missed_history: f64,
}

impl Tally {
    fn add(mut self, other: &Self) -> Self {
        self.count += other.count;
        self.with_pups += other.with_pups;
        self.n += other.n;
        self.accessible_km += other.accessible_km;
        self.covered_km += other.covered_km;
        self.visited_history += other.visited_history;
        self.missed_history += other.missed_history;
        for (year, sites) in &other.sites_by_year {
            *self.sites_by_year.entry(*year).or_default() += sites;
        }
        self
    }

    /// The year in which most sites were counted, the later one in a tie.
    pub(crate) fn busiest_year(&self) -> Option<i16> {
        self.sites_by_year.iter().max_by_key(|(_, sites)| **sites).map(|(year, _)| *year)
    }

    /// The share of the earlier counts that was at the sites visited, if there were any.
    pub(crate) fn visited_share(&self) -> Option<f64> {
        let known = self.visited_history + self.missed_history;
        (known > 0.0).then(|| self.visited_history / known)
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
    own_variances: BTreeMap<Source, f64>,
    /// The name of each shared error, in the order of `shared_errors`.
    shared_names: Vec<String>,
    /// For each shared correction that it rests on, the standard error which that brings.
    shared_errors: Vec<(Haulout, f64)>,
    /// Each own variance squared, over its degrees of freedom, summed.
    own_noise: f64,
    /// The degrees of freedom of those shared errors that have few.
    shared_dfs: BTreeMap<String, f64>,
}

/// The 97.5% point of Student's t.
pub(crate) fn t_quantile(df: f64) -> f64 {
    // Past this, it is 1.96 to four figures.
    let student = StudentsT::new(0.0, 1.0, df).ok().filter(|_| df < 1e4);
    student.map_or(1.96, |student| student.inverse_cdf(0.975))
}

/// A 95% interval, with Student's t where the variance was itself estimated.
pub(crate) fn lognormal_interval(value: f64, cv: f64, df: f64) -> (f64, f64) {
    let spread = (t_quantile(df) * cv.powi(2).ln_1p().sqrt()).exp();
    (value / spread, value * spread)
}

impl Estimate {
    /// An abundance with no error yet.
    pub(crate) fn exact(name: &str, year: i16, abundance: f64) -> Self {
        Self {
            name: name.to_owned(),
            year,
            abundance,
            tally: None,
            weight: None,
            own_variances: BTreeMap::new(),
            shared_names: Vec::new(),
            shared_errors: Vec::new(),
            own_noise: 0.0,
            shared_dfs: BTreeMap::new(),
        }
    }

    /// An abundance whose error is all its own.
    pub fn with_cv(name: &str, year: i16, abundance: f64, cv: f64) -> Self {
        let mut estimate = Self::exact(name, year, abundance);
        estimate.add_variance(Source::Given, (abundance * cv).powi(2));
        estimate
    }

    /// An abundance read off a trend, whose error is all its own.
    pub fn from_trend(name: &str, year: i16, abundance: f64, cv: f64) -> Self {
        let mut estimate = Self::exact(name, year, abundance);
        estimate.add_variance(Source::Trend, (abundance * cv).powi(2));
        estimate
    }

    /// Adds an error that it shares with every other estimate that has one of this name.
    #[must_use]
    pub fn sharing(mut self, name: &str, cv: f64) -> Self {
        self.add_shared(name, self.abundance * cv);
        self
    }

    pub(crate) fn add_variance(&mut self, source: Source, variance: f64) {
        if variance != 0.0 {
            *self.own_variances.entry(source).or_default() += variance;
        }
    }

    /// Adds a variance that was estimated on some degrees of freedom.
    pub(crate) fn add_estimated_variance(&mut self, source: Source, variance: f64, df: f64) {
        self.add_variance(source, variance);
        self.own_noise += variance * variance / df;
    }

    /// The same for a shared standard error.
    pub(crate) fn add_estimated_shared(&mut self, name: &str, error: f64, df: f64) {
        self.add_shared(name, error);
        self.shared_dfs.insert(name.to_owned(), df);
    }

    /// Adds the error of the proportion ashore: the second term of eq. 4 in Annex B of CSAS
    /// Research Document 2025/069.
    pub(crate) fn add_haulout(&mut self, haulout: Haulout, study: &str) {
        let error = self.abundance * haulout.se / haulout.p;
        if haulout.shared {
            self.add_correction(study, haulout, error);
        } else {
            self.add_variance(Source::Proportion, error * error);
        }
    }

    /// Adds a shared standard error, as a correction that multiplies by one.
    pub(crate) fn add_shared(&mut self, name: &str, error: f64) {
        if error > 0.0 {
            let neutral = Haulout { p: 1.0, se: error / self.abundance, rho: None, shared: true };
            self.add_correction(name, neutral, error);
        }
    }

    fn add_correction(&mut self, name: &str, correction: Haulout, error: f64) {
        match self.shared_names.iter().position(|other| other == name) {
            Some(index) => {
                let (_, total) = &mut self.shared_errors[index];
                *total += error;
            }
            None => {
                self.shared_names.push(name.to_owned());
                self.shared_errors.push((correction, error));
            }
        }
    }

    /// The latest estimate of each name, in order of name.
    pub fn latest<'a>(estimates: impl IntoIterator<Item = &'a Self>) -> Vec<&'a Self> {
        let mut by_year: Vec<_> = estimates.into_iter().collect();
        by_year.sort_by_key(|estimate| estimate.year);
        let by_name: BTreeMap<_, _> = by_year.into_iter().map(|own| (&own.name, own)).collect();
        by_name.into_values().collect()
    }

    /// How much it counts in a trend: its given weight, or its covered share, or where there is
    /// no shore the share of it that was at sites visited, or 1.
    pub fn trend_weight(&self) -> f64 {
        self.weight.or(self.covered_share()).unwrap_or_else(|| self.seen_share())
    }

    /// The share of it that was seen. It is no more than the sites visited held of the earlier
    /// counts, since a few small sites can scale the missed ones to anything, even to nothing.
    pub(crate) fn seen_share(&self) -> f64 {
        let Some(tally) = &self.tally else { return 1.0 };
        let of_estimate = if self.abundance > 0.0 { tally.n / self.abundance } else { 1.0 };
        of_estimate.min(tally.visited_share().unwrap_or(1.0))
    }

    /// The sum of several. Errors of one name add before they are squared.
    pub fn sum<'a>(name: &str, parts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut total = Self::exact(name, i16::MIN, 0.0);
        total.tally = Some(Tally::default());
        for part in parts {
            total.year = total.year.max(part.year);
            total.abundance += part.abundance;
            total.own_noise += part.own_noise;
            total.shared_dfs.extend(part.shared_dfs.clone());
            for (source, variance) in &part.own_variances {
                total.add_variance(source.clone(), *variance);
            }
            total.tally = total.tally.zip(part.tally.as_ref()).map(|(sum, tally)| sum.add(tally));
            for (name, &(correction, error)) in part.shared_names.iter().zip(&part.shared_errors) {
                total.add_correction(name, correction, error);
            }
        }
        total.year = total.tally.as_ref().and_then(Tally::busiest_year).unwrap_or(total.year);
        total
    }

    /// The variance of the abundance.
    pub fn variance(&self) -> f64 {
        self.own_variance() + self.shared_errors.iter().map(|(_, error)| error * error).sum::<f64>()
    }

    fn own_variance(&self) -> f64 {
        self.own_variances.values().fold(0.0, |sum, variance| sum + variance)
    }

    /// The parts of its standard error: its own, and what each correction brings to every
    /// abundance that rests on it. An error that is no haul-out estimate has a proportion of 1.
    pub fn errors(&self) -> (f64, &[(Haulout, f64)]) {
        (self.own_variance().sqrt(), &self.shared_errors)
    }

    /// The CV of the error that it shares with no other estimate.
    pub fn own_cv(&self) -> f64 {
        if self.abundance > 0.0 { self.own_variance().sqrt() / self.abundance } else { 0.0 }
    }

    /// The name of each error that it shares, and the CV which that brings.
    pub fn shared_cvs(&self) -> Vec<(String, f64)> {
        let errors = self.shared_names.iter().zip(&self.shared_errors);
        let errors = errors.filter(|(_, (_, error))| *error > 0.0);
        errors.map(|(name, (_, error))| (name.clone(), error / self.abundance)).collect()
    }

    /// Each source's share of the variance, largest first. It is empty if there is no error.
    pub fn budget(&self) -> Vec<(Source, f64)> {
        let own = self.own_variances.iter().map(|(source, variance)| (source.clone(), *variance));
        let shared = self.shared_names.iter().zip(&self.shared_errors);
        let shared = shared.map(|(name, (_, error))| (Source::Shared(name.clone()), error * error));
        let parts = own.chain(shared).filter(|(_, variance)| *variance > 0.0);
        let mut shares: Vec<_> =
            parts.map(|(source, variance)| (source, variance / self.variance())).collect();
        shares.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        shares
    }

    /// The standard error over the abundance, or 0 where there are no animals.
    pub fn cv(&self) -> f64 {
        if self.abundance > 0.0 { self.variance().sqrt() / self.abundance } else { 0.0 }
    }

    /// The lognormal 95% interval. It takes Student's t, on Satterthwaite's degrees of freedom,
    /// where the variance comes from transects or tows.
    pub fn interval(&self) -> (f64, f64) {
        let shared = self.shared_names.iter().zip(&self.shared_errors);
        let shared = shared
            .filter_map(|(name, (_, error))| Some(error.powi(4) / self.shared_dfs.get(name)?));
        let noise = self.own_noise + shared.sum::<f64>();
        lognormal_interval(self.abundance, self.cv(), self.variance().powi(2) / noise)
    }

    /// Animals per km of accessible shore.
    pub fn density_per_km(&self) -> Option<f64> {
        let tally = self.tally.as_ref()?;
        (tally.accessible_km > 0.0).then(|| self.abundance / tally.accessible_km)
    }

    /// The share of accessible shore that was covered.
    pub fn covered_share(&self) -> Option<f64> {
        let tally = self.tally.as_ref()?;
        (tally.accessible_km > 0.0).then(|| tally.covered_km / tally.accessible_km)
    }
}
