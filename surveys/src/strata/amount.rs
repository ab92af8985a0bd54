//! An estimate with the parts of its variance, each on its own degrees of freedom.

use std::sync::Arc;

use crate::Source;
use crate::estimate::lognormal_interval;

/// Some estimated parameters that several amounts rest on.
#[derive(Debug)]
pub(crate) struct SharedError {
    pub name: String,
    /// Whether it was estimated from this survey, so that no other survey shares it.
    pub is_of_this_survey: bool,
    /// Row by row.
    pub covariance: Vec<f64>,
    pub df: f64,
}

impl SharedError {
    /// One parameter of variance 1, so that an amount's slope on it is a standard error.
    pub fn single(name: &str, is_of_this_survey: bool, df: f64) -> Arc<Self> {
        Arc::new(Self { name: name.to_owned(), is_of_this_survey, covariance: vec![1.0], df })
    }

    /// The covariance of two amounts that have these slopes on the parameters.
    pub fn between(&self, a: &[f64], b: &[f64]) -> f64 {
        let rows = self.covariance.chunks(a.len().max(1)).zip(a);
        rows.map(|(row, a)| a * row.iter().zip(b).map(|(entry, b)| entry * b).sum::<f64>()).sum()
    }
}

/// A part of the variance that nothing else shares.
#[derive(Clone, Debug)]
pub(crate) struct OwnError {
    pub source: Source,
    pub variance: f64,
    pub df: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Amount {
    pub value: f64,
    pub own: Vec<OwnError>,
    /// Each with the amount's slopes on its parameters.
    pub shared: Vec<(Arc<SharedError>, Vec<f64>)>,
}

impl Amount {
    pub fn exact(value: f64) -> Self {
        Self { value, ..Self::default() }
    }

    /// With an error of its own. The degrees of freedom may be infinite.
    #[must_use]
    pub fn with(mut self, source: Source, variance: f64, df: f64) -> Self {
        self.own.extend((variance != 0.0).then_some(OwnError { source, variance, df }));
        self
    }

    /// With an error that it shares with every amount that is given the same one.
    #[must_use]
    pub fn sharing(mut self, error: &Arc<SharedError>, slopes: &[f64]) -> Self {
        match self.shared.iter_mut().find(|(own, _)| Arc::ptr_eq(own, error)) {
            Some((_, own)) => own.iter_mut().zip(slopes).for_each(|(own, more)| *own += more),
            None => self.shared.push((error.clone(), slopes.to_vec())),
        }
        self
    }

    /// Multiplied by a number that has no error.
    #[must_use]
    pub fn times(mut self, factor: f64) -> Self {
        self.value *= factor;
        self.own.iter_mut().for_each(|own| own.variance *= factor * factor);
        self.shared.iter_mut().flat_map(|(_, slopes)| slopes).for_each(|slope| *slope *= factor);
        self
    }

    /// Divided by a correction with this CV, which others share.
    #[must_use]
    pub fn over(self, divisor: f64, cv: f64, error: &Arc<SharedError>) -> Self {
        let corrected = self.times(1.0 / divisor);
        let se = corrected.value * cv;
        if cv > 0.0 { corrected.sharing(error, &[se]) } else { corrected }
    }

    /// Shared errors add before they are squared.
    pub fn sum<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Self {
        parts.into_iter().fold(Self::default(), |mut total, part| {
            total.value += part.value;
            total.own.extend(part.own.iter().cloned());
            part.shared.iter().fold(total, |total, (error, slopes)| total.sharing(error, slopes))
        })
    }

    /// The variance and the degrees of freedom of each independent part.
    fn parts(&self) -> impl Iterator<Item = (f64, f64)> {
        let shared = self.shared.iter().map(|(error, own)| (error.between(own, own), error.df));
        self.own.iter().map(|own| (own.variance, own.df)).chain(shared)
    }

    pub fn se(&self) -> f64 {
        self.parts().map(|(variance, _)| variance).sum::<f64>().sqrt()
    }

    /// Not a number where the amount is nothing.
    pub fn cv(&self) -> f64 {
        self.se() / self.value
    }

    /// Satterthwaite's. It is infinite if every variance is known.
    pub fn df(&self) -> f64 {
        let noise: f64 = self.parts().map(|(variance, df)| variance * variance / df).sum();
        if noise > 0.0 { self.se().powi(4) / noise } else { f64::INFINITY }
    }

    /// The lognormal 95% interval, with Student's t. Nothing seen gives no interval.
    pub fn interval(&self) -> Option<(f64, f64)> {
        (self.value > 0.0).then(|| lognormal_interval(self.value, self.cv(), self.df()))
    }

    /// The name and CV of each shared error, for `Sheet::with_shared_errors`.
    pub fn shared_cvs(&self) -> Vec<(String, f64)> {
        let shared = self.shared.iter().filter(|_| self.value > 0.0);
        shared
            .map(|(error, own)| (error.name.clone(), error.between(own, own).sqrt() / self.value))
            .collect()
    }
}
