//! The stratified mean, and its variance among tows.

use littoral_messages::numbers::percent;
use littoral_messages::{Notes, say, warn};

use super::ages::Age;
use super::placing::{Sampled, Season};
use crate::Source;
use crate::strata::{Amount, Multipliers};
use crate::warnings::warn_of;

/// The least squared CV that a lone tow is given.
const LEAST_SPREAD: f64 = 1.0;

/// A stratum's estimate, or the total of those that were surveyed.
pub(super) struct Line {
    pub area_km2: f64,
    pub tows: usize,
    /// The catch per km², with no correction. It is not a number where there are no tows.
    pub mean_density: f64,
    pub amount: Option<Amount>,
    /// Whether there is a catch, and no scatter among tows to give it an error.
    pub is_flat: bool,
}

/// One year's estimates of one age, or of all.
pub(super) struct Estimates {
    pub year: Option<i16>,
    pub age: Option<Age>,
    /// In the order of the season's.
    pub strata: Vec<(String, Line)>,
    pub total: Line,
}

pub(super) struct Estimator<'a> {
    pub finite_correction: bool,
    /// The estimates' unit, for each of the catch's.
    pub scale: f64,
    pub multipliers: &'a Multipliers,
}

struct Densities {
    mean: f64,
    /// One tow gives none.
    variance: Option<f64>,
}

impl Densities {
    fn of(stratum: &Sampled, age: Option<Age>) -> Self {
        let all = || stratum.samples.iter().map(|own| own.density(age));
        let tows = stratum.samples.len() as f64;
        let mean = all().sum::<f64>() / tows;
        let squares: f64 = all().map(|density| (density - mean).powi(2)).sum();
        Self { mean, variance: (tows > 1.0).then(|| squares / (tows - 1.0)) }
    }

    fn squared_cv(&self) -> Option<f64> {
        Some(self.variance? / self.mean.powi(2)).filter(|own| own.is_finite())
    }
}

impl Estimator<'_> {
    pub fn estimate(&self, season: &Season, age: Option<Age>) -> Estimates {
        let densities: Vec<_> = season.strata.iter().map(|own| Densities::of(own, age)).collect();
        let spreads: Vec<_> = densities.iter().filter_map(Densities::squared_cv).collect();
        let borrowed =
            (spreads.iter().sum::<f64>() / spreads.len().max(1) as f64).max(LEAST_SPREAD);
        let tows = season.samples().count();
        let mean_swept_km2 = season.samples().map(|own| own.swept_km2).sum::<f64>() / tows as f64;
        let line = |(own, Densities { mean, variance }): (&Sampled, Densities)| {
            let area_km2 = own.stratum.area_km2;
            let tows = own.samples.len() as f64;
            // Short tows in a tiny stratum must not seem to have swept all of it.
            let swept_km2 = Some(tows * mean_swept_km2).filter(|km2| *km2 < area_km2);
            let swept_share = swept_km2.unwrap_or_else(|| own.swept_km2()) / area_km2;
            let unswept = if self.finite_correction { 1.0 - swept_share } else { 1.0 };
            let is_flat = mean > 0.0 && variance.is_some_and(|own| own.sqrt() < 1e-9 * mean);
            let variance = unswept * variance.unwrap_or(borrowed * mean * mean) / tows;
            let amount = (tows > 0.0).then(|| {
                let density =
                    Amount::exact(mean).with(Source::Tows, variance, (tows - 1.0).max(1.0));
                self.multipliers.correct(density.times(area_km2 * self.scale))
            });
            let line =
                Line { area_km2, tows: own.samples.len(), mean_density: mean, amount, is_flat };
            (own.stratum.name.clone(), line)
        };
        let strata: Vec<_> = season.strata.iter().zip(densities).map(line).collect();
        let surveyed = || strata.iter().map(|(_, line)| line).filter(|line| line.tows > 0);
        let area_km2: f64 = surveyed().map(|own| own.area_km2).sum();
        let caught = || surveyed().filter(|line| line.mean_density > 0.0);
        let total = Line {
            area_km2,
            tows,
            mean_density: surveyed().map(|own| own.area_km2 * own.mean_density).sum::<f64>()
                / area_km2,
            amount: Some(Amount::sum(surveyed().flat_map(|own| &own.amount))),
            is_flat: caught().next().is_some() && caught().all(|line| line.is_flat),
        };
        Estimates { year: season.year, age, strata, total }
    }
}

/// Rare ages are often caught alike in a stratum, so only their totals are warned of.
pub(super) fn warn_of_no_scatter(all_ages: &[Estimates], by_age: &[Estimates], notes: &mut Notes) {
    let dated = |name: String, own: &Estimates| match own.year {
        Some(year) => format!("{name} ({year})"),
        None => name,
    };
    let strata = all_ages.iter().flat_map(|own| {
        let flat = own.strata.iter().filter(|(_, line)| line.is_flat);
        flat.map(move |(name, _)| dated(name.clone(), own))
    });
    warn_of(strata, notes, |strata| say!(trawl_strata_no_scatter, strata));
    let ages = by_age.iter().filter(|own| own.total.is_flat);
    let ages = ages.filter_map(|own| Some(dated(own.age?.to_string(), own)));
    warn_of(ages, notes, |ages| say!(trawl_ages_no_scatter, ages));
}

/// Warns if one tow makes most of a year's total.
pub(super) fn warn_of_a_large_tow(season: &Season, notes: &mut Notes) {
    let parts = season.strata.iter().flat_map(|own| {
        let km2 = own.stratum.area_km2 / own.samples.len() as f64;
        own.samples.iter().map(move |sample| (sample, km2 * sample.density(None)))
    });
    let total: f64 = parts.clone().map(|(_, part)| part).sum();
    let largest = parts.max_by(|(_, a), (_, b)| a.total_cmp(b));
    // Of two tows, one is bound to.
    if let Some((sample, part)) = largest
        && 2.0 * part > total
        && season.samples().count() > 2
    {
        warn!(
            notes,
            trawl_large_tow,
            tow = sample.tow.name_and_row(),
            share = percent(part / total)
        );
    }
}
