//! Future climate and ice, drawn to be like those of a past period.

use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure, warn};
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;
use serde::Deserialize;

use super::AgeHazards;
use super::process::{Conditions, HerdYear};
use crate::Covariate;
use crate::inference::draw_gamma;

/// Fewer observed years than this say little of how much years differ.
const FEWEST_YEARS: usize = 10;

/// How futures are simulated.
#[derive(Clone, Copy, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Simulation {
    /// Take whole observed years, in place of drawing from normal distributions.
    pub resample_years: bool,
    /// The lowest and highest climate index drawn; by default those observed in any year.
    pub climate_limits: Option<[f64; 2]>,
    /// The same for an ice anomaly.
    pub ice_limits: Option<[f64; 2]>,
    /// The sum of the Dirichlet shapes of the herds' shares, which otherwise stay at their means.
    pub herd_precision: Option<f64>,
    /// Multiply the climate's effect on fecundity by density, which the fit does not.
    pub climate_times_density: bool,
    /// For carrying capacity, keep a hunting log hazard of 0, in place of no hunting.
    pub residual_hunting: bool,
    /// Scale each draw's last ages to the posterior mean abundance.
    pub start_at_mean: bool,
}

/// A normal distribution, cut off at limits.
#[derive(Clone, Copy, Debug, Default)]
struct Clipped {
    mean: f64,
    sd: f64,
    limits: [f64; 2],
}

impl Clipped {
    /// Fitted to a covariate's observed years in a period, after `scale`.
    fn fit(
        covariate: &Covariate,
        period: &RangeInclusive<i16>,
        limits: Option<[f64; 2]>,
        scale: fn(f64) -> f64,
    ) -> Result<Self> {
        let values: Vec<_> =
            covariate.series.within(period.clone()).map(|(_, value)| scale(value)).collect();
        let (first, last) = period.clone().into_inner();
        ensure!(!values.is_empty(), ages_covariate_unobserved, first, last)?;
        let all = covariate.series.within(i16::MIN..=i16::MAX);
        let limits = limits.unwrap_or(all.fold([f64::MAX, f64::MIN], |[low, high], (_, value)| {
            [low.min(value), high.max(value)]
        }));
        ensure!(limits[0] <= limits[1], ages_limits_reversed)?;
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let sd = (squares / values.len() as f64).sqrt();
        Ok(Self { mean, sd, limits: limits.map(scale) })
    }

    fn draw(&self, random: &mut impl Rng) -> f64 {
        (self.mean + self.sd * random.sample::<f64, _>(StandardNormal))
            .clamp(self.limits[0], self.limits[1])
    }
}

#[derive(Clone, Copy, Debug)]
struct FutureHerd {
    mean_share: f64,
    /// Of `exp` of its ice anomaly.
    ice: Clipped,
}

/// One year's covariates.
#[derive(Clone, Debug)]
struct Weather {
    climate: f64,
    /// Each herd's anomaly.
    ice: Vec<f64>,
}

/// A source of future years, independent of one another.
#[derive(Clone, Debug)]
pub struct Environment {
    pub(super) simulation: Simulation,
    period: RangeInclusive<i16>,
    climate: Clipped,
    herds: Vec<FutureHerd>,
    /// The period's years in which every covariate was observed.
    observed: Vec<Weather>,
    /// How many years later than fecundity's climate the young's is.
    lag: i16,
    /// The climate of the first years drawn, where the fit has already used an observed one.
    known_climate: Vec<Option<f64>>,
}

/// The correlation of each value with the next year's.
fn lag_correlation(series: &[(i16, f64)]) -> f64 {
    let mean = series.iter().map(|(_, value)| value).sum::<f64>() / series.len() as f64;
    let neighbours = series.windows(2).filter(|pair| pair[0].0 + 1 == pair[1].0);
    let covariance: f64 = neighbours.map(|pair| (pair[0].1 - mean) * (pair[1].1 - mean)).sum();
    covariance / series.iter().map(|(_, value)| (value - mean).powi(2)).sum::<f64>()
}

impl AgeHazards {
    /// An environment like that of some past years.
    pub fn environment(
        &self,
        period: RangeInclusive<i16>,
        simulation: Simulation,
    ) -> Result<Environment> {
        let inputs = &self.inputs;
        let is_valid = |precision: f64| precision >= 1.0 && precision.is_finite();
        ensure!(simulation.herd_precision.is_none_or(is_valid), ages_herd_precision)?;
        let fit = |climate| Clipped::fit(climate, &period, simulation.climate_limits, |x| x);
        let climate = inputs.climate.as_ref().map(fit).transpose()?.unwrap_or_default();
        let herds = inputs.herds.iter().enumerate().map(|(index, herd)| {
            let shares = self.conditions.iter().map(|year| year.herds[index].share);
            Ok(FutureHerd {
                mean_share: shares.sum::<f64>() / self.conditions.len() as f64,
                ice: Clipped::fit(&herd.ice, &period, simulation.ice_limits, f64::exp)?,
            })
        });
        let herds = herds.collect::<Result<_>>()?;
        let value_in = |year: i16, covariate: &Covariate| {
            covariate.series.within(year..=year).next().map(|(_, value)| value)
        };
        let weather_in = |year| {
            let climate = inputs.climate.as_ref().map_or(Some(0.0), |own| value_in(year, own))?;
            let ice = inputs.herds.iter().map(|herd| value_in(year, &herd.ice));
            Some(Weather { climate, ice: ice.collect::<Option<_>>()? })
        };
        let observed: Vec<_> = period.clone().filter_map(weather_in).collect();
        ensure!(!(simulation.resample_years && observed.is_empty()), ages_nothing_to_resample)?;
        let births = i16::from(inputs.options.fecundity_climate_lead);
        let deaths = i16::from(inputs.options.survival_climate_lead);
        let last = *inputs.years.end();
        let known_climate = (last + 1 + births.min(deaths)..=last + births.max(deaths))
            .map(|year| value_in(year, inputs.climate.as_ref()?))
            .collect();
        let lag = deaths - births;
        Ok(Environment { simulation, period, climate, herds, observed, lag, known_climate })
    }

    /// Warns of whatever makes futures in this environment surer than they should be.
    pub fn check_environment(&self, environment: &Environment, notes: &mut Notes) {
        let inputs = &self.inputs;
        if environment.simulation.start_at_mean {
            warn!(notes, ages_start_at_mean);
        }
        for covariate in inputs.climate.iter().chain(inputs.herds.iter().map(|herd| &herd.ice)) {
            let series: Vec<_> = covariate.series.within(environment.period.clone()).collect();
            // Independent years pass this about one time in forty.
            let by_chance = 2.0 / (series.len() as f64).sqrt();
            let varies = series.iter().any(|(_, value)| *value != series[0].1);
            if series.len() < FEWEST_YEARS {
                warn!(notes, ages_few_years, years = FEWEST_YEARS);
            } else if varies && lag_correlation(&series) > by_chance {
                warn!(notes, ages_runs_of_years);
            }
        }
    }
}

impl Environment {
    /// One run of years. A year's climate reaches births and deaths in the order that it does in the fit.
    pub(super) fn draw(&self, years: usize, random: &mut impl Rng) -> Vec<Conditions> {
        let mut one = || match self.simulation.resample_years {
            true => self.observed[random.random_range(0..self.observed.len())].clone(),
            false => Weather {
                climate: self.climate.draw(random),
                ice: self.herds.iter().map(|herd| herd.ice.draw(random).ln()).collect(),
            },
        };
        let mut drawn: Vec<_> =
            (0..years + self.lag.unsigned_abs() as usize).map(|_| one()).collect();
        for (weather, known) in drawn.iter_mut().zip(&self.known_climate) {
            weather.climate = known.unwrap_or(weather.climate);
        }
        let conditions = |year: usize| {
            let for_births = &drawn[year + (-self.lag).max(0) as usize];
            let for_deaths = &drawn[year + self.lag.max(0) as usize];
            let weight = |herd: &FutureHerd| match self.simulation.herd_precision {
                Some(precision) => draw_gamma(herd.mean_share * precision, random),
                None => herd.mean_share,
            };
            let weights: Vec<_> = self.herds.iter().map(weight).collect();
            let total: f64 = weights.iter().sum();
            let herd = |(weight, &ice_anomaly)| HerdYear { share: weight / total, ice_anomaly };
            Conditions {
                climate_f: for_births.climate,
                climate_s: for_deaths.climate,
                herds: weights.iter().zip(&for_births.ice).map(herd).collect(),
            }
        };
        (0..years).map(conditions).collect()
    }
}
