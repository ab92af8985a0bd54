//! The share of a season's pups that were there on the survey's day (Myers and Bowen 1989).

use std::f64::consts::TAU;

use littoral_inference::Real;
use littoral_inference::smooth::{Formula, Objective, Recorded, Slopes, inverse, minimise};
use littoral_messages::numbers::{fixed, percent};
use littoral_messages::{Notes, Result, ensure, error, note, warn};

use super::ages::Ages;
use super::staging::{BirthKeys, Day, Stage, Staged};
use crate::strata::Multiplier;

/// Below this share, the estimate rests more on the model than on the counts.
const LOW_SHARE: f64 = 0.7;
/// More scatter than this is more likely a wrong model than clusters of pups.
const POOR_FIT: f64 = 10.0;
const LEAST_SHARE: f64 = 0.05;
const LARGEST_CV: f64 = 0.5;
/// A stage that expects fewer pups than this, and had none, tells nothing of the scatter.
const TELLING: f64 = 0.5;

/// The density of births. The unknowns are their mean and the logarithm of their SD, and the datum
/// is a day, all in units of a `Season::unit_days`.
struct BirthDensity;

impl Formula for BirthDensity {
    fn value<R: Real>(&self, unknowns: &[R], data: &[R]) -> R {
        let score = (data[0] - unknowns[0]) * (-unknowns[1]).exp();
        (score * score * -0.5 - unknowns[1]).exp() / TAU.sqrt()
    }
}

struct Season {
    ages: Ages,
    density: Recorded,
    /// The day from which the unknowns are measured, and their unit.
    origin: f64,
    unit_days: f64,
    /// In order of day.
    staged: Vec<Staged>,
}

impl Season {
    fn new(keys: &BirthKeys, mut staged: Vec<Staged>) -> Self {
        staged.sort_by(|a, b| a.day.total_cmp(&b.day));
        let means_days: Vec<_> = keys.stages.iter().map(|stage| stage.mean_days).collect();
        let middle_age =
            |stage: usize| means_days[..stage].iter().sum::<f64>() + means_days[stage] / 2.0;
        let born = staged.iter().flat_map(|own| {
            own.counts.iter().enumerate().map(|(stage, pups)| pups * (own.day - middle_age(stage)))
        });
        Self {
            ages: Ages::new(&means_days, keys.shape),
            density: Recorded::new(&BirthDensity, 2, 1),
            origin: born.sum::<f64>() / staged.iter().map(Staged::total).sum::<f64>(),
            unit_days: means_days.iter().sum::<f64>() / 6.0,
            staged,
        }
    }

    /// The share of the season's pups in each stage on a day, and in them all.
    fn shares(&mut self, point: &[f64], day: f64) -> (Vec<Slopes>, Slopes) {
        let mut shares = vec![Slopes::zero(2); self.ages.weights.len()];
        for (index, age_days) in self.ages.days().enumerate() {
            let born = self.density.at(point, &[(day - age_days - self.origin) / self.unit_days]);
            for (share, weights) in shares.iter_mut().zip(&self.ages.weights) {
                share.add(born, weights[index] / self.unit_days);
            }
        }
        let mut all = Slopes::zero(2);
        shares.iter().for_each(|share| all.add(share, 1.0));
        (shares, all)
    }

    /// For each row, the pups that each stage should have had.
    fn expected(&mut self, point: &[f64]) -> Vec<Vec<f64>> {
        let rows: Vec<_> = self.staged.iter().map(|own| (own.day, own.total())).collect();
        let expected = |(day, pups): (f64, f64)| {
            let (shares, all) = self.shares(point, day);
            shares.iter().map(|share| pups * share.value / all.value).collect()
        };
        rows.into_iter().map(expected).collect()
    }
}

impl Objective for Season {
    fn at(&mut self, point: &[f64]) -> Slopes {
        let staged = std::mem::take(&mut self.staged);
        let mut total = Slopes::zero(2);
        for rows in staged.chunk_by(|a, b| a.day == b.day) {
            let (shares, all) = self.shares(point, rows[0].day);
            for (stage, share) in shares.iter().enumerate() {
                let pups: f64 = rows.iter().map(|row| row.counts[stage]).sum();
                if pups > 0.0 {
                    total.add_ln(share, -pups);
                    total.add_ln(&all, pups);
                }
            }
        }
        self.staged = staged;
        total
    }
}

/// The fit on one day, for the report.
pub(super) struct Present {
    pub day: f64,
    /// Of the season's pups, for each stage.
    pub shares: Vec<f64>,
    pub share: f64,
    pub se: f64,
}

pub(super) struct Births {
    pub stages: Vec<Stage>,
    pub survey_day: Day,
    pub mean_day: f64,
    pub mean_se_days: f64,
    pub sd_days: f64,
    pub deviance: f64,
    pub df: f64,
    /// What the covariance was multiplied by.
    pub inflation: f64,
    pub on_survey_day: Present,
    /// Through the season.
    pub curve: Vec<Present>,
    pub staged: Vec<Staged>,
    /// For each of those rows.
    pub expected: Vec<Vec<f64>>,
}

/// The deviance, and its degrees of freedom.
fn misfit(staged: &[Staged], expected: &[Vec<f64>]) -> (f64, f64) {
    let mut deviance = 0.0;
    let mut df = -2.0;
    for (row, expected) in staged.iter().zip(expected) {
        let cells = || row.counts.iter().zip(expected);
        let seen = cells().filter(|(pups, _)| **pups > 0.0);
        deviance += seen.map(|(pups, expected)| 2.0 * pups * (pups / expected).ln()).sum::<f64>();
        df += cells().filter(|(pups, own)| **pups > 0.0 || **own >= TELLING).count() as f64 - 1.0;
    }
    (deviance, df)
}

impl Births {
    pub fn fit(keys: &BirthKeys, survey_day: Day, staged: Vec<Staged>) -> Result<Self> {
        let unsupported = || error!(births_unsupported);
        let mut season = Season::new(keys, staged);
        let ends = season.staged.first().zip(season.staged.last());
        let ends = ends.map(|(first, last)| (first.day, last.day));
        let (first_day, last_day) = ends.filter(|(a, b)| a < b).ok_or_else(unsupported)?;
        let found = minimise(&mut season, &[0.0, 0.0]).ok_or_else(unsupported)?;
        let point = &found.point;
        let (covariance, is_full) = inverse(&found.slopes.hessian);
        let expected = season.expected(point);
        let (deviance, df) = misfit(&season.staged, &expected);
        let inflation = (deviance / df).max(1.0);
        let unit_days = season.unit_days;
        let mean_day = season.origin + point[0] * unit_days;
        let sd_days = point[1].exp() * unit_days;
        // The grid of ages cannot tell a narrower season, nor the stages a much longer one.
        let is_resolved = (season.ages.step_days..60.0 * unit_days).contains(&sd_days);
        let is_known = (inflation * covariance[3]).sqrt() < 1.0;
        let is_sound = found.converged && is_full && df >= 1.0 && deviance.is_finite();
        ensure!(is_sound && is_resolved && is_known, births_unsupported)?;
        let mut present = |day: f64| {
            let (shares, all) = season.shares(point, day);
            let terms =
                (0..4).map(|at| all.gradient[at / 2] * covariance[at] * all.gradient[at % 2]);
            let se = (inflation * terms.sum::<f64>()).max(0.0).sqrt();
            let shares = shares.iter().map(|own| own.value).collect();
            Present { day, shares, share: all.value.min(1.0), se }
        };
        let on_survey_day = present(survey_day.number);
        let Present { share, se, .. } = on_survey_day;
        ensure!(
            share >= LEAST_SHARE,
            births_none_present,
            day = survey_day.written(survey_day.number),
            peak = survey_day.written(mean_day)
        )?;
        ensure!(se <= LARGEST_CV * share, births_unsupported)?;
        let from = first_day.min(survey_day.number).min(mean_day - 2.0 * sd_days);
        let to = last_day.max(survey_day.number) + unit_days;
        let curve =
            (0..=40).map(|step| present(from + (to - from) * f64::from(step) / 40.0)).collect();
        Ok(Self {
            stages: keys.stages.clone(),
            survey_day,
            mean_day,
            mean_se_days: (inflation * covariance[0]).sqrt() * unit_days,
            sd_days,
            deviance,
            df,
            inflation,
            on_survey_day,
            curve,
            staged: season.staged,
            expected,
        })
    }

    /// The correction, of which the user is told.
    pub fn multiplier(&self, notes: &mut Notes) -> Multiplier {
        let Present { share, se, .. } = self.on_survey_day;
        let cv = se / share;
        let peak = self.survey_day.written(self.mean_day);
        note!(notes, births_found, peak, share = fixed(share, 3), cv = fixed(cv, 3));
        if share < LOW_SHARE {
            warn!(notes, births_low_share, share = percent(share));
        }
        if self.inflation > POOR_FIT {
            warn!(notes, births_poor_fit, factor = fixed(self.inflation, 0));
        }
        let df = if self.inflation > 1.0 { self.df } else { f64::INFINITY };
        Multiplier { name: "births".to_owned(), value: share, cv, df }
    }
}
