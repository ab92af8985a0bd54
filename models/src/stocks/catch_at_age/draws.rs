//! Draws of what advice needs from a fit, each on a scale where its error is close to normal.

use std::ops::RangeInclusive;

use littoral_messages::Result;

use super::cohorts::{State, survivors, weighed};
use super::equilibrium::{Regime, selectivity};
use super::future::{FutureMortality, FutureSelectivity};
use super::grid::{log_means, means};
use super::model::CatchAtAge;
use super::parameters::{LOG_ALPHA, LOG_BETA};
use super::recruitment::Recruitment;
use super::spec::RecruitmentForm;
use crate::LaplaceFit;

const PAIRS: usize = 500;

/// The columns that stand for the long run, and for the near future.
pub(super) struct Periods {
    pub long_run: RangeInclusive<usize>,
    pub recent: RangeInclusive<usize>,
    /// Otherwise they go on from the last year.
    pub rates_are_like_recent: bool,
}

/// The stock at the end of its last fitted year.
#[derive(Clone, Debug)]
pub(super) struct Stock {
    pub recruitment: Recruitment<f64>,
    /// In each fitted year.
    pub ssb: Vec<f64>,
    /// From the second age.
    pub log_survivors: Vec<f64>,
    /// The last year's.
    pub log_recruits: f64,
    /// Of the process error at each of those ages, if there is any.
    pub survival_sds: Vec<f64>,
    pub long_run: Regime,
    /// Its weights are recent, and each year ahead brings its own rates.
    pub recent: Regime,
    pub selectivity: FutureSelectivity,
    pub mortality: FutureMortality,
}

/// The recruitment curve as the data see it: a line through the logs of the spawners that were fitted.
///
/// Alpha and beta lie along a curved ridge, so normal draws of them miss the recruits that were seen.
#[derive(Clone, Copy, Debug)]
struct Chord {
    /// Its ends are this far either side of the middle.
    log_spawners: f64,
    log_reach: f64,
    log_recruits: f64,
    /// One less its slope: 0 if recruits have no ceiling, and 1 if they are at it.
    bend: f64,
}

impl Chord {
    fn of(curve: &Recruitment<f64>, spawners: &[f64]) -> Self {
        let count = spawners.len() as f64;
        let middle = spawners.iter().map(|ssb| ssb.ln()).sum::<f64>() / count;
        let variance = spawners.iter().map(|ssb| (ssb.ln() - middle).powi(2)).sum::<f64>() / count;
        // A stock that never changed still needs two ends.
        let reach = (variance + 0.01).sqrt();
        let [low, high] =
            [middle - reach, middle + reach].map(|log| curve.log_mean(log.exp(), 0.0));
        Self {
            log_spawners: middle,
            log_reach: reach.ln(),
            log_recruits: (low + high) / 2.0,
            bend: 1.0 - (high - low) / (2.0 * reach),
        }
    }

    /// Reflects a draw that is flatter than flat back into the room above the estimate. Piled up at
    /// the bound, such draws would recruit in full from a single spawner, and make any stock look safe.
    fn keep_rising(&mut self, estimate: &Self) {
        let room = (1.0 - estimate.bend).max(f64::EPSILON);
        if self.bend > 1.0 {
            self.bend = 1.0 - ((self.bend - estimate.bend) % (2.0 * room) - room).abs();
        }
    }

    /// The curve through its ends. A chord steeper than any curve gets one with no ceiling in sight.
    fn curve(&self, form: RecruitmentForm, sd: f64) -> Recruitment<f64> {
        let reach = self.log_reach.exp();
        let ends = [self.log_spawners - reach, self.log_spawners + reach];
        if form == RecruitmentForm::Ricker {
            let [low, high] = ends.map(f64::exp);
            let beta = 2.0 * reach * self.bend.max(1e-6) / (high - low);
            let log_alpha = self.log_recruits - self.log_spawners + beta * (low + high) / 2.0;
            return Recruitment { form, log_alpha, log_beta: beta.ln(), sd };
        }
        let bend = self.bend.clamp(1e-6, 1.0 - 1e-6);
        let log_beta =
            ((2.0 * reach * bend).exp_m1() / -(2.0 * reach * (bend - 1.0)).exp_m1()).ln() - ends[1];
        let [low, high] = ends.map(|log| (log_beta + log).exp().ln_1p());
        let log_alpha = self.log_recruits - self.log_spawners + (low + high) / 2.0;
        Recruitment { form, log_alpha, log_beta, sd }
    }
}

/// What is drawn.
#[derive(Clone, Debug)]
struct Summary {
    log_alpha: f64,
    log_beta: f64,
    log_sd_r: f64,
    chord: Chord,
    log_ssb: Vec<f64>,
    log_survivors: Vec<f64>,
    log_recruits: f64,
    log_survival_sds: Vec<f64>,
    /// The survivors' spawning biomass.
    log_next_ssb: f64,
    /// Means by age, over the long run.
    log_f: Vec<f64>,
    log_m: Vec<f64>,
    selectivity: FutureSelectivity,
    mortality: FutureMortality,
}

fn log_spawners(log_survivors: &[f64], spawning_weights: &[f64]) -> f64 {
    let ssb = weighed(log_survivors.iter().map(|log| log.exp()), &spawning_weights[1..]);
    ssb.max(f64::MIN_POSITIVE).ln()
}

impl Summary {
    fn of(model: &CatchAtAge, state: &State<f64>, periods: &Periods) -> Self {
        let last = state.ssb.len() - 1;
        let ages = &model.known.frame.ages;
        let lag = usize::from(*ages.start());
        let log_survivors = survivors(&state.log_n[last], &state.z[last], model.known.plus_group);
        let like = periods.rates_are_like_recent.then_some(&periods.recent);
        let rows = ages.clone().map(|age| model.fishing.moved_by(age)).collect();
        let selectivity = match like {
            Some(recent) => FutureSelectivity::like(state, rows, recent),
            None => FutureSelectivity::onward(state, rows),
        };
        let mortality = match like {
            Some(recent) => FutureMortality::like(&state.natural, recent),
            None => FutureMortality::onward(&state.natural, &model.mortality, ages.clone()),
        };
        let recent_weights = means(&model.known.spawning_weights, &periods.recent);
        Self {
            // An equilibrium holds a random walk at the last year's level.
            log_alpha: match state.recruitment.form {
                RecruitmentForm::RandomWalk => state.log_n[last][0],
                _ => state.recruitment.log_alpha,
            },
            log_recruits: state.log_n[last][0],
            log_survival_sds: state.survival_sds.iter().map(|sd| sd.ln()).collect(),
            log_beta: state.recruitment.log_beta,
            log_sd_r: state.recruitment.sd.ln(),
            chord: Chord::of(&state.recruitment, &state.ssb[..=last - lag]),
            log_ssb: state.ssb.iter().map(|ssb| ssb.ln()).collect(),
            log_next_ssb: log_spawners(&log_survivors, &recent_weights),
            log_survivors,
            log_f: log_means(&state.f, &periods.long_run),
            log_m: log_means(&state.m, &periods.long_run),
            selectivity,
            mortality,
        }
    }

    fn numbers(&mut self) -> Vec<&mut f64> {
        let Chord { log_spawners, log_reach, log_recruits, bend } = &mut self.chord;
        [&mut self.log_alpha, &mut self.log_beta, &mut self.log_sd_r, &mut self.log_next_ssb]
            .into_iter()
            .chain([log_spawners, log_reach, log_recruits, bend])
            .chain(&mut self.log_ssb)
            .chain(&mut self.log_survivors)
            .chain([&mut self.log_recruits])
            .chain(&mut self.log_survival_sds)
            .chain(&mut self.log_f)
            .chain(&mut self.log_m)
            .chain(self.selectivity.numbers())
            .chain(self.mortality.numbers())
            .collect()
    }

    fn log_sds(&mut self) -> impl Iterator<Item = &mut f64> {
        [&mut self.log_sd_r, self.selectivity.log_sd()]
            .into_iter()
            .chain(self.mortality.log_sds())
            .chain(&mut self.log_survival_sds)
    }

    fn stock(self, model: &CatchAtAge, periods: &Periods, by_chord: bool) -> Stock {
        let regime = |columns: &RangeInclusive<usize>| Regime {
            selectivity: selectivity(&self.log_f),
            m: self.log_m.iter().map(|log| log.exp()).collect(),
            spawning_weights: means(&model.known.spawning_weights, columns),
            catch_weights: means(&model.known.catch_weights, columns),
            plus_group: model.known.plus_group,
            fishing_before: means(&model.known.before_spawning.fishing, columns),
            natural_before: means(&model.known.before_spawning.natural, columns),
        };
        let recent = regime(&periods.recent);
        // A sum of lognormal ages would centre above the fitted total, which is drawn itself.
        let excess =
            log_spawners(&self.log_survivors, &recent.spawning_weights) - self.log_next_ssb;
        let sd = self.log_sd_r.exp();
        let form = model.known.recruitment;
        let drawn = Recruitment { form, log_alpha: self.log_alpha, log_beta: self.log_beta, sd };
        Stock {
            recruitment: if by_chord { self.chord.curve(form, sd) } else { drawn },
            ssb: self.log_ssb.iter().map(|log| log.exp()).collect(),
            log_survivors: self.log_survivors.iter().map(|log| log - excess).collect(),
            log_recruits: self.log_recruits,
            survival_sds: self.log_survival_sds.iter().map(|log| log.exp()).collect(),
            long_run: regime(&periods.long_run),
            recent,
            selectivity: self.selectivity,
            mortality: self.mortality,
        }
    }
}

impl CatchAtAge {
    /// The stock at the estimates, and in each draw.
    pub(super) fn draw_stocks(
        &self,
        fit: &LaplaceFit,
        periods: &Periods,
        seed: u64,
    ) -> Result<(Stock, Vec<Stock>)> {
        let summarise = |state: &State<f64>| Summary::of(self, state, periods);
        let (mut best, draws) = fit.draws(self, summarise, Summary::numbers, PAIRS, seed)?;
        // With one of its parameters fixed, the curve has no ridge, and must keep that value.
        let form = self.known.recruitment;
        let by_chord = form.follows_spawners()
            && [LOG_ALPHA, LOG_BETA].iter().all(|own| !self.fixed.contains_key(own.name()));
        let stock = |mut draw: Summary| {
            // The log of a standard deviation near zero has a huge error, though the data rule out
            // a large one. This leaves a small error as it is, and a large one linear in the tails.
            for (drawn, estimate) in draw.log_sds().zip(best.log_sds()) {
                *drawn = *estimate + (*drawn - *estimate).asinh();
            }
            if form == RecruitmentForm::BevertonHolt {
                draw.chord.keep_rising(&best.chord);
            }
            draw.stock(self, periods, by_chord)
        };
        let draws = draws.into_iter().map(stock).collect();
        Ok((best.stock(self, periods, false), draws))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drawn_chord_is_never_flat_and_stays_on_its_side_of_the_estimate() {
        let estimate = Chord { log_spawners: 9.0, log_reach: 0.0, log_recruits: 8.0, bend: 0.9 };
        for (bend, expected) in [(0.4, 0.4), (0.95, 0.95), (1.03, 0.97), (1.14, 0.94)] {
            let mut draw = Chord { bend, ..estimate };
            draw.keep_rising(&estimate);
            // Only rounding.
            assert!((draw.bend - expected).abs() < 1e-12);
        }
    }

    #[test]
    fn a_chord_gives_back_its_curve() {
        let forms = [RecruitmentForm::BevertonHolt, RecruitmentForm::Ricker];
        for (form, log_beta) in
            forms.into_iter().flat_map(|form| [-14.0, -9.0, -4.0].map(|log| (form, log)))
        {
            let curve = Recruitment { form, log_alpha: 0.7, log_beta, sd: 0.3 };
            let back = Chord::of(&curve, &[2e3, 9e3, 4e4]).curve(form, 0.3);
            // Rounding, magnified where the curve is nearly straight or flat.
            assert!((back.log_alpha - 0.7).abs() < 1e-9);
            assert!((back.log_beta - log_beta).abs() < 1e-9);
        }
    }
}
