//! One population's unknowns, its path through the years, and its observations.
//!
//! The state and survey processes are those of CSAS Research Document 2022/019.

use std::collections::BTreeMap;
use std::fmt::Display;

use littoral_messages::error;

use super::beliefs::{Size, Spread, Start};
use super::capacity::Approach;
use super::data::{Index, mean_log};
use super::dynamics::Dynamics;
use super::guide::{Guide, Sign};
use super::interval::Interval;
use super::parameters::*;
use super::population::{Population, Route};
use crate::stocks::priors::Parameter;
use crate::{AbundanceSurvey, Context, Datum, Distribution, Prior, Real, log_sd};

/// The source of every index's observations.
pub const INDICES: &str = "indices";
/// A stock that is solved for never nears the floor, which can then be too narrow to move it.
const SHARPER: f64 = 1e-3;

/// An index's expected value in one year, and the standard deviation of its log.
#[derive(Clone, Copy, Debug)]
pub struct Expected<R> {
    pub median: R,
    pub log_sd: R,
}

/// One population in one draw.
#[derive(Clone, Debug)]
pub struct History<R> {
    pub dynamics: Dynamics<R>,
    /// Its abundance in each year.
    pub path: Vec<R>,
    /// For each value of each index.
    pub indices: Vec<Vec<Expected<R>>>,
    /// The first year's stock over `k`, if that is a parameter.
    initial_depletion: Option<R>,
}

/// The errors of the observations, in one draw.
struct Errors<'a, R> {
    shared: &'a BTreeMap<&'a str, R>,
    common_variance: Option<R>,
    extra_survey_sd: R,
    /// For each index.
    extra_sds: Vec<R>,
}

impl<R: Real> Errors<'_, R> {
    fn log_bias(&self, value: &AbundanceSurvey) -> R {
        R::sum(value.shared.iter().map(|(name, cv)| self.shared[name.as_str()] * log_sd(*cv)))
    }

    fn of_survey(&self, survey: &AbundanceSurvey) -> R {
        self.common_variance.unwrap_or(log_sd(survey.cv).powi(2).into())
            + self.extra_survey_sd * self.extra_survey_sd / survey.weight
    }

    fn of_index(&self, number: usize, index: &Index, value: &AbundanceSurvey) -> R {
        self.extra_sds[number] * self.extra_sds[number] / value.weight + index.known_variance(value)
    }
}

impl Population {
    fn parameter<R: Real>(&self, own: &Parameter, prior: &Prior, context: &mut Context<R>) -> R {
        context.parameter(self.label(own.name(), None), prior)
    }

    pub(super) fn run<R: Real>(
        &self,
        context: &mut Context<R>,
        shared: &BTreeMap<&str, R>,
    ) -> History<R> {
        let beliefs = &self.beliefs;
        let (first, prior) = match &beliefs.start {
            Start::Abundance(prior) => (N_INITIAL, prior),
            Start::Depletion(prior) => (INITIAL_DEPLETION, prior),
        };
        let ceiled = (self.may_start_near_collapse(prior))
            .then(|| context.unsettled_parameter(self.label(first.name(), None), prior));
        let mut parameter = |own: &Parameter, prior: &Prior| self.parameter(own, prior, context);
        // With a ceiling, it is settled below.
        let start = if ceiled.is_some() { 1.0.into() } else { parameter(first, prior) };
        let mut dynamics = Dynamics {
            k: match (&beliefs.size, self.route) {
                (Size::Capacity(prior), Route::Direct | Route::Guided) => parameter(K, prior),
                // It is solved for below.
                _ => 1.0.into(),
            },
            r_max: parameter(R_MAX, &beliefs.r_max),
            theta: parameter(THETA, &beliefs.theta),
            struck_and_lost: parameter(STRUCK_AND_LOST, &beliefs.struck_and_lost),
            process_sd: match &beliefs.process {
                Spread::Precision(prior) => {
                    R::from(1.0) / parameter(PROCESS_PRECISION, prior).sqrt()
                }
                Spread::StandardDeviation(prior) => parameter(PROCESS_SD, prior),
            },
            floor_width: self.floor_width,
        };
        let indices = || self.data.indices.iter().zip(&beliefs.indices);
        let errors = Errors {
            shared,
            common_variance: (beliefs.survey_precision)
                .map(|prior| R::from(1.0) / parameter(SURVEY_PRECISION, &prior)),
            extra_survey_sd: (beliefs.extra_survey_sd)
                .map_or(0.0.into(), |prior| parameter(EXTRA_SURVEY_SD, &prior)),
            extra_sds: indices()
                .map(|(own, priors)| parameter(&EXTRA_SD.of(&own.name), &priors.extra_sd))
                .collect(),
        };

        let start = ceiled.map_or(start, |own| {
            let unit =
                if matches!(beliefs.start, Start::Abundance(_)) { dynamics.k } else { 1.0.into() };
            context.settle_below(own, unit.ln() + dynamics.log_collapse())
        });
        let mut shocks = Vec::new();
        let sharp = self.floor_width * SHARPER;
        if let Route::Anchored(anchor) = self.route {
            let years = self.years().skip(1).take(self.data.place_of(anchor));
            shocks.extend(years.map(|year| self.shock(year, context)));
            let approach = Approach {
                dynamics: Dynamics { floor_width: sharp, ..dynamics },
                initial_depletion: start,
                shocks: &shocks,
                catches: &self.data.catches,
            };
            dynamics.k = self.solved_capacity(&approach, anchor, context);
        }
        let initial_depletion = matches!(beliefs.start, Start::Depletion(_)).then_some(start);
        let mut path = vec![initial_depletion.map_or(start, |share| share * dynamics.k)];
        let mut catchabilities = Vec::new();
        let guide = (self.route == Route::Guided).then(|| {
            catchabilities = self.catchabilities_before(dynamics.k, context);
            Guide::new(dynamics, path[0], &self.data.catches, &self.signs(&catchabilities, &errors))
        });
        for (place, (year, &catch)) in self.years().skip(1).zip(&self.data.catches).enumerate() {
            let (shock, floor_width) = match (shocks.get(place), &guide) {
                (Some(&shock), _) => (shock, sharp),
                (None, Some(guide)) => {
                    let (centre, stretch) = guide.shock_after(place, path[place]);
                    let name = self.label("process_z", Some(year));
                    let shock = match self.is_plain() {
                        true => context.plain_effect_about(name, centre, stretch),
                        false => context.effect_about(name, centre, stretch),
                    };
                    (shock, self.floor_width)
                }
                (None, None) => (self.shock(year, context), self.floor_width),
            };
            let n = Dynamics { floor_width, ..dynamics }.next(path[place], shock, catch);
            context.expect_positive(n - floor_width, || error!(surplus_dies_out, year));
            path.push(n);
        }
        if guide.is_none() {
            catchabilities = self.catchabilities_after(&path, &errors, context);
        }
        let indices = self.observe(&path, &catchabilities, &errors, context);
        for (year, &n) in self.years().zip(&path) {
            context.report(self.label("n", Some(year)), n);
        }
        History { dynamics, path, indices, initial_depletion }
    }

    /// A year's standard process error.
    fn shock<R: Real>(&self, year: i16, context: &mut Context<R>) -> R {
        if !self.beliefs.has_process_error() {
            return 0.0.into();
        }
        context.effect(self.label("process_z", Some(year)), 0.0.into(), 1.0.into())
    }

    fn solved_capacity<R: Real>(
        &self,
        approach: &Approach<R>,
        year: i16,
        context: &mut Context<R>,
    ) -> R {
        let name = self.label(K.name(), None);
        match &self.beliefs.size {
            Size::AbundanceIn(_, prior) => {
                let solution = approach.solve(self.parameter(N_AT, prior, context));
                context.expect_positive(solution.room, || error!(surplus_no_capacity, year));
                context.report(name, solution.k)
            }
            Size::Capacity(prior) => {
                let latest = self.surveys().iter().max_by_key(|survey| survey.year);
                let likely = latest.map_or_else(|| prior.quantile(0.5) / 2.0, |own| own.estimate);
                let sizes = approach.sizes(prior, likely);
                let value_at = |position| {
                    let (size, slope) = sizes.at(position);
                    let solution = approach.solve(size);
                    (solution.k, solution.slope * slope)
                };
                context.parameter_by(name, prior, value_at, |k| {
                    sizes.position_of(approach.size_with(k))
                })
            }
        }
    }

    /// An index's `q`. Unless its prior says much, the sampler moves its log about `centre`.
    fn catchability<R: Real>(
        &self,
        number: usize,
        centre: R,
        stretch: R,
        context: &mut Context<R>,
    ) -> R {
        let parameter = Q.of(&self.data.indices[number].name);
        let priors = &self.beliefs.indices[number];
        if priors.is_q_known {
            return self.parameter(&parameter, &priors.q, context);
        }
        let values = Interval::of(&priors.q, centre, stretch);
        let name = self.label(parameter.name(), None);
        context.parameter_by(
            name,
            &priors.q,
            |position| values.at(position),
            |q| values.position_of(q),
        )
    }

    /// While the path is not yet known, each about the index over a likely stock.
    fn catchabilities_before<R: Real>(&self, k: R, context: &mut Context<R>) -> Vec<R> {
        let log_stock = match self.surveys() {
            [] => (k * 0.5).ln(),
            surveys => mean_log(surveys).into(),
        };
        let of_index = |(number, index): (usize, &Index)| {
            self.catchability(number, -log_stock + mean_log(&index.values), 1.0.into(), context)
        };
        self.data.indices.iter().enumerate().map(of_index).collect()
    }

    /// Each about its likeliest value for this path, in units of its standard error.
    fn catchabilities_after<R: Real>(
        &self,
        path: &[R],
        errors: &Errors<R>,
        context: &mut Context<R>,
    ) -> Vec<R> {
        let of_index = |(number, index): (usize, &Index)| {
            let precision = |value| R::from(1.0) / errors.of_index(number, index, value);
            let log_ratio = |value: &AbundanceSurvey| {
                -path[self.data.place_of(value.year)].ln() - errors.log_bias(value)
                    + value.estimate.ln()
            };
            let total = R::sum(index.values.iter().map(precision));
            let centre =
                R::sum(index.values.iter().map(|own| log_ratio(own) * precision(own))) / total;
            self.catchability(number, centre, R::from(1.0) / total.sqrt(), context)
        };
        self.data.indices.iter().enumerate().map(of_index).collect()
    }

    fn signs<R: Real>(&self, catchabilities: &[R], errors: &Errors<R>) -> Vec<Sign<R>> {
        let sign = |value: &AbundanceSurvey, log_q: R, variance| Sign {
            place: self.data.place_of(value.year),
            log_n: -log_q - errors.log_bias(value) + value.estimate.ln(),
            variance,
            weight: 1.0 / (log_sd(value.cv).powi(2) + 0.04),
        };
        let surveys = self.surveys().iter();
        let mut signs: Vec<_> =
            surveys.map(|own| sign(own, 0.0.into(), errors.of_survey(own))).collect();
        for (number, (index, q)) in self.data.indices.iter().zip(catchabilities).enumerate() {
            let values = index.values.iter();
            signs.extend(values.map(|own| sign(own, q.ln(), errors.of_index(number, index, own))));
        }
        signs
    }

    fn observe<R: Real>(
        &self,
        path: &[R],
        catchabilities: &[R],
        errors: &Errors<R>,
        context: &mut Context<R>,
    ) -> Vec<Vec<Expected<R>>> {
        for survey in self.surveys() {
            let bias = errors.log_bias(survey);
            let variance = errors.of_survey(survey);
            let median = path[self.data.place_of(survey.year)] * bias.exp();
            let values = [survey.estimate];
            let datum = Datum::new("surveys", survey.year, &values).in_group(self.name());
            context.observe(datum, Distribution::LogNormal { median, log_sd: variance.sqrt() });
        }
        let of_index = |(number, (index, &q)): (usize, (&Index, &R))| {
            let of_year = |value: &AbundanceSurvey| {
                let median =
                    q * path[self.data.place_of(value.year)] * errors.log_bias(value).exp();
                let log_sd = errors.of_index(number, index, value).sqrt();
                let values = [value.estimate];
                let datum = Datum::new(INDICES, value.year, &values).in_group(&index.name);
                context.observe(datum, Distribution::LogNormal { median, log_sd });
                Expected { median, log_sd }
            };
            index.values.iter().map(of_year).collect()
        };
        self.data.indices.iter().zip(catchabilities).enumerate().map(of_index).collect()
    }

    /// The reference points, and each year's stock and harvest rate over them.
    pub(super) fn status<R: Real>(
        &self,
        history: &History<R>,
        mut report: impl FnMut(&dyn Display, R),
    ) {
        if !self.can_grow() {
            return;
        }
        let History { dynamics, path, initial_depletion, .. } = history;
        report(&self.label("msy", None), dynamics.msy());
        report(&self.label("b_msy", None), dynamics.b_msy());
        let f_msy = dynamics.f_msy();
        report(&self.label("f_msy", None), f_msy);
        for (place, (year, &n)) in self.years().zip(path).enumerate() {
            let depletion = initial_depletion.filter(|_| place == 0).unwrap_or(n / dynamics.k);
            report(&self.label("n_over_b_msy", Some(year)), depletion / dynamics.best_depletion());
        }
        // In a draw with no growth, any catch is far too much.
        let (lowest_r_max, _) = self.beliefs.r_max.bounds();
        let f_msy = if lowest_r_max < 0.0 { f_msy.floored(1e-6) } else { f_msy };
        for ((year, catch), &n) in self.data.yearly_catches().zip(path) {
            let rate = dynamics.removals(catch) / n;
            report(&self.label("f_over_f_msy", Some(year)), rate / f_msy);
        }
    }
}
