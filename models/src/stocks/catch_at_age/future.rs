//! Selectivity and natural mortality in the years ahead: their fields and covariates go on as they were fitted.

use std::ops::RangeInclusive;

use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

use super::cohorts::State;
use super::equilibrium::selectivity;
use super::grid::{FieldEnd, Grid, log_means};
use super::mortality::{Natural, NaturalMortality};
use super::series::Walked;

/// A covariate is a random walk, so over centuries it could take a rate anywhere.
const RATES: RangeInclusive<f64> = 1e-6..=20.0;

/// A field that goes on, a year at a time. With no rows, it is no field.
#[derive(Clone, Debug, Default)]
struct Drift {
    /// Of what a year adds to any one row.
    log_sd: f64,
    phi_age: f64,
    phi_year: f64,
    departures: Vec<f64>,
}

impl Drift {
    fn from(end: Option<&FieldEnd<f64>>) -> Self {
        end.map_or_else(Self::default, |FieldEnd { field, last }| Self {
            log_sd: field.sd.ln() - (1.0 - field.phi_age.powi(2)).ln() / 2.0,
            phi_age: field.phi_age,
            phi_year: field.phi_year,
            departures: last.clone(),
        })
    }

    fn step(&mut self, random: &mut impl Rng) {
        // A drawn correlation may have strayed past its bounds.
        let phi_age = self.phi_age.clamp(0.0, 1.0);
        let phi_year = self.phi_year.clamp(0.0, 1.0);
        let mut younger = None;
        for departure in &mut self.departures {
            let own: f64 = random.sample(StandardNormal);
            let shock = younger.map_or(own, |younger: f64| {
                phi_age * younger + (1.0 - phi_age.powi(2)).sqrt() * own
            });
            *departure = phi_year * *departure + self.log_sd.exp() * shock;
            younger = Some(shock);
        }
    }

    fn at(&self, row: Option<usize>) -> f64 {
        row.and_then(|row| self.departures.get(row)).copied().unwrap_or(0.0)
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut f64> {
        let shape = [&mut self.log_sd, &mut self.phi_age, &mut self.phi_year];
        shape.into_iter().chain(&mut self.departures)
    }
}

/// How fishing falls on the ages, and what will move that.
#[derive(Clone, Debug)]
pub(super) struct FutureSelectivity {
    /// By age, before the field.
    log_f: Vec<f64>,
    /// The row of the field that moves each age.
    rows: Vec<Option<usize>>,
    field: Drift,
}

impl FutureSelectivity {
    /// It starts from its mean over some columns.
    pub fn like(
        state: &State<f64>,
        rows: Vec<Option<usize>>,
        columns: &RangeInclusive<usize>,
    ) -> Self {
        let mut field = Drift::from(Some(&state.fishing_end));
        field.departures.fill(0.0);
        Self { log_f: log_means(&state.f, columns), rows, field }
    }

    /// It goes on from the last fitted year.
    pub fn onward(state: &State<f64>, rows: Vec<Option<usize>>) -> Self {
        let last = state.f.len() - 1;
        let mut log_f = log_means(&state.f, &(last..=last));
        let field = Drift::from(Some(&state.fishing_end));
        for (log_f, &row) in log_f.iter_mut().zip(&rows) {
            *log_f -= field.at(row);
        }
        Self { log_f, rows, field }
    }

    /// All that is drawn.
    pub fn numbers(&mut self) -> impl Iterator<Item = &mut f64> {
        self.log_f.iter_mut().chain(self.field.numbers())
    }

    pub fn log_sd(&mut self) -> &mut f64 {
        &mut self.field.log_sd
    }

    /// One future: the selectivity at each age, in each of the years after the last fitted.
    pub fn shares(&self, years: u16, random: &mut impl Rng) -> Grid<f64> {
        let mut field = self.field.clone();

        let year = |_| {
            field.step(random);
            let at = |(index, log_f): (usize, &f64)| log_f + field.at(self.rows[index]);
            selectivity(&self.log_f.iter().enumerate().map(at).collect::<Vec<_>>())
        };
        (0..years).map(year).collect()
    }
}

/// Where natural mortality stands, and what will move it.
#[derive(Clone, Debug)]
pub(super) struct FutureMortality {
    /// By age, before their fields and any change in the covariates.
    log_other_causes: Vec<f64>,
    log_predation: Vec<f64>,
    unexplained: Drift,
    predation: Drift,
    /// The log of the standard deviation of each series' steps, and its states.
    series: Vec<(f64, Vec<f64>)>,
    betas: Vec<Vec<f64>>,
}

impl FutureMortality {
    /// It starts from its mean over some columns, with no memory of the last years.
    pub fn like(natural: &Natural<f64>, columns: &RangeInclusive<usize>) -> Self {
        let mut future = Self::from_rates_of(natural, columns);
        future.unexplained.departures.fill(0.0);
        future.predation.departures.fill(0.0);
        future.series.iter_mut().for_each(|(_, states)| states.fill(0.0));
        future
    }

    /// It goes on from the last fitted year, and each field returns towards its mean.
    pub fn onward(
        natural: &Natural<f64>,
        causes: &NaturalMortality,
        ages: RangeInclusive<u16>,
    ) -> Self {
        let last = natural.predation.len() - 1;
        let mut future = Self::from_rates_of(natural, &(last..=last));
        for (index, age) in ages.enumerate() {
            future.log_other_causes[index] -= future.unexplained.at(causes.field_groups.of(age));
            future.log_predation[index] -= future.predation.at(Some(index));
        }
        future
    }

    fn from_rates_of(natural: &Natural<f64>, columns: &RangeInclusive<usize>) -> Self {
        Self {
            log_other_causes: log_means(natural.other_causes(), columns),
            log_predation: log_means(&natural.predation, columns),
            unexplained: Drift::from(natural.unexplained_end.as_ref()),
            predation: Drift::from(natural.predation_end.as_ref()),
            series: natural.series.iter().map(|walk| (walk.sd.ln(), walk.states.clone())).collect(),
            betas: natural.betas.clone(),
        }
    }

    /// All that is drawn.
    pub fn numbers(&mut self) -> impl Iterator<Item = &mut f64> {
        let series =
            self.series.iter_mut().flat_map(|(log_sd, states)| [log_sd].into_iter().chain(states));
        (self.log_other_causes.iter_mut())
            .chain(&mut self.log_predation)
            .chain(self.unexplained.numbers())
            .chain(self.predation.numbers())
            .chain(series)
            .chain(self.betas.iter_mut().flatten())
    }

    /// Those of them that are the logs of standard deviations.
    pub fn log_sds(&mut self) -> impl Iterator<Item = &mut f64> {
        let series = self.series.iter_mut().map(|(log_sd, _)| log_sd);
        [&mut self.unexplained.log_sd, &mut self.predation.log_sd].into_iter().chain(series)
    }

    /// One future: the rate at each age, in each of the years after the last fitted.
    pub fn rates(
        &self,
        causes: &NaturalMortality,
        ages: RangeInclusive<u16>,
        years: u16,
        random: &mut impl Rng,
    ) -> Grid<f64> {
        let mut unexplained = self.unexplained.clone();
        let mut predation = self.predation.clone();
        let mut series: Vec<_> = (self.series.iter())
            .map(|(log_sd, states)| Walked { states: states.clone(), sd: log_sd.exp() })
            .collect();
        let last = series.first().map_or(0, |walk| walk.states.len() - 1);
        let year = |ahead: usize| {
            unexplained.step(random);
            predation.step(random);
            for walk in &mut series {
                let step = walk.sd * random.sample::<f64, _>(StandardNormal);
                walk.states.push(walk.states[last + ahead - 1] + step);
            }
            let rate = |(index, age): (usize, u16)| {
                let covariates =
                    causes.slopes.iter().zip(&self.betas).filter_map(|(slope, betas)| {
                        let change =
                            slope.covariate(&series, last + ahead) - slope.covariate(&series, last);
                        Some(betas[slope.groups.of(age)?] * change)
                    });
                let log_other_causes = self.log_other_causes[index]
                    + covariates.sum::<f64>()
                    + unexplained.at(causes.field_groups.of(age));
                let log_predation = self.log_predation[index] + predation.at(Some(index));
                (log_other_causes.exp() + log_predation.exp()).clamp(*RATES.start(), *RATES.end())
            };
            ages.clone().enumerate().map(rate).collect()
        };
        (1..=usize::from(years)).map(year).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::grid::Field;
    use super::*;
    use crate::inference::random_stream;

    /// The covariance that defines a field, at a lag of one age and one year.
    #[test]
    fn a_field_goes_on_with_the_covariance_that_it_was_fitted_with() {
        let field = Field { sd: 0.3, phi_age: 0.8, phi_year: 0.6 };
        let mut drift = Drift::from(Some(&FieldEnd { field, last: vec![0.0; 3] }));
        let random = &mut random_stream(1, "test", 0);
        let step = |_| {
            drift.step(random);
            drift.departures.clone()
        };
        let years: Vec<_> = (0..200_000).map(step).collect();
        let variance = 0.09 / ((1.0 - 0.64) * (1.0 - 0.36));
        for (age_lag, year_lag, correlation) in
            [(0, 0, 1.0), (1, 0, 0.8), (0, 1, 0.6), (2, 1, 0.384)]
        {
            let products =
                years.windows(2).map(|pair| pair[1][2] * pair[1 - year_lag][2 - age_lag]);
            let seen = products.sum::<f64>() / years.len() as f64 / variance;
            // Several times the sampling error of 200,000 correlated years.
            assert!((seen - correlation).abs() < 0.02, "{seen}, not {correlation}");
        }
    }
}
