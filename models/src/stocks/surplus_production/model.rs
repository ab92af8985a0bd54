//! The equations, and what they are given.
//!
//! They are the state and observation processes of CSAS Research Document 2022/019.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, Result, ensure, error, note, say, warn};

use super::parameters::*;
use crate::stocks::check_years;
use crate::stocks::priors::{Parameter, check_names};
use crate::stocks::surveys::shared_errors;
use crate::{
    AbundanceSurvey, Context, Datum, Distribution, Model, Prior, Priors, Real, Settings, log_sd,
};

/// The floor under abundance rounds off over this share of the smallest likely stock.
const FLOOR_SHARE: f64 = 0.002;

/// A spread, in whichever form its prior was given.
#[derive(Clone, Copy, Debug)]
enum Spread {
    Precision(Prior),
    StandardDeviation(Prior),
}

/// The data and priors of a stock, or of one region of it.
#[derive(Clone, Debug)]
pub struct Population {
    name: String,
    years: RangeInclusive<i16>,
    surveys: Vec<AbundanceSurvey>,
    /// Landed, in each year after the first.
    catches: Vec<f64>,
    n_initial: Prior,
    k: Prior,
    r_max: Prior,
    theta: Prior,
    struck_and_lost: Prior,
    process: Spread,
    /// One estimated precision in place of every survey's CV.
    survey_precision: Option<Prior>,
    extra_survey_sd: Option<Prior>,
    floor_width: f64,
}

impl Population {
    /// `catches` has the landed catch of each year after the first, or is empty if there is none.
    /// The name, which may be empty, tells regions' parameters apart.
    pub fn new(
        name: &str,
        years: RangeInclusive<i16>,
        surveys: Vec<AbundanceSurvey>,
        catches: Vec<f64>,
        priors: &Priors,
        notes: &mut Notes,
    ) -> Result<Self> {
        check_years(&years)?;
        check_names(priors, &ALL.map(Parameter::name))?;
        let catches = if catches.is_empty() { vec![0.0; years.len() - 1] } else { catches };
        ensure!(catches.len() == years.len() - 1, surplus_catch_count, catches = catches.len())?;
        for (year, &catch) in years.clone().skip(1).zip(&catches) {
            ensure!(catch >= 0.0 && catch.is_finite(), surplus_bad_catch, year, catch)?;
        }
        let survey_precision = SURVEY_PRECISION.optional(priors, notes)?;
        let extra_survey_sd = EXTRA_SURVEY_SD.optional(priors, notes)?;
        let adds_error = survey_precision.is_some()
            || extra_survey_sd.is_some_and(|prior| prior.fixed_value() != Some(0.0));
        surveys.iter().try_for_each(|survey| survey.check(&years, adds_error))?;
        let process_precision = PROCESS_PRECISION.optional(priors, notes)?;
        let process = match (process_precision, PROCESS_SD.optional(priors, notes)?) {
            (Some(prior), None) => Spread::Precision(prior),
            (None, Some(prior)) => Spread::StandardDeviation(prior),
            _ => return Err(error!(surplus_process_prior)),
        };
        let struck_and_lost = STRUCK_AND_LOST.optional(priors, notes)?;
        if struck_and_lost.is_none() && catches.iter().any(|catch| *catch > 0.0) {
            warn!(notes, surplus_none_lost);
        }
        let estimates = || surveys.iter().map(|survey| survey.estimate);
        let earliest =
            surveys.iter().min_by_key(|survey| survey.year).map(|survey| survey.estimate);
        let n_initial = abundance_prior(N_INITIAL, priors, earliest, notes)?;
        let k = abundance_prior(K, priors, estimates().reduce(f64::max), notes)?;
        Ok(Self {
            name: name.to_owned(),
            floor_width: FLOOR_SHARE * estimates().fold(n_initial.quantile(0.5), f64::min),
            r_max: R_MAX.required(priors, notes)?,
            theta: THETA.required(priors, notes)?,
            struck_and_lost: struck_and_lost.unwrap_or(Prior::fixed(0.0)),
            years,
            surveys,
            catches,
            n_initial,
            k,
            process,
            survey_precision,
            extra_survey_sd,
        })
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its years.
    pub fn years(&self) -> RangeInclusive<i16> {
        self.years.clone()
    }

    /// Its surveys.
    pub fn surveys(&self) -> &[AbundanceSurvey] {
        &self.surveys
    }

    /// What a fit calls one of its parameters or, with a year, a point of one of its series.
    pub fn label<'a>(&'a self, symbol: &'a str, year: Option<i16>) -> impl Display {
        fmt::from_fn(move |f| match (self.name.as_str(), year) {
            ("", None) => f.write_str(symbol),
            ("", Some(year)) => write!(f, "{symbol}[{year}]"),
            (name, None) => write!(f, "{symbol}[{name}]"),
            (name, Some(year)) => write!(f, "{symbol}[{name},{year}]"),
        })
    }

    fn run<R: Real>(
        &self,
        context: &mut Context<R>,
        shared_errors: &BTreeMap<&str, R>,
    ) -> History<R> {
        let mut parameter =
            |own: &Parameter, prior: &Prior| context.parameter(self.label(own.name(), None), prior);
        let mut path = vec![parameter(N_INITIAL, &self.n_initial)];
        let dynamics = Dynamics {
            k: parameter(K, &self.k),
            r_max: parameter(R_MAX, &self.r_max),
            theta: parameter(THETA, &self.theta),
            struck_and_lost: parameter(STRUCK_AND_LOST, &self.struck_and_lost),
            process_sd: match &self.process {
                Spread::Precision(prior) => {
                    R::from(1.0) / parameter(PROCESS_PRECISION, prior).sqrt()
                }
                Spread::StandardDeviation(prior) => parameter(PROCESS_SD, prior),
            },
            floor_width: self.floor_width,
        };
        let common_variance =
            self.survey_precision.map(|prior| R::from(1.0) / parameter(SURVEY_PRECISION, &prior));
        let extra_sd =
            self.extra_survey_sd.map_or(0.0.into(), |prior| parameter(EXTRA_SURVEY_SD, &prior));

        let noisy = match self.process {
            Spread::Precision(_) => true,
            Spread::StandardDeviation(prior) => prior.fixed_value() != Some(0.0),
        };
        for (year, &catch) in self.years.clone().skip(1).zip(&self.catches) {
            let shock = if noisy {
                context.effect(self.label("process_z", Some(year)), 0.0.into(), 1.0.into())
            } else {
                0.0.into()
            };
            let n = dynamics.next(path[path.len() - 1], shock, catch);
            context.expect_positive(n - self.floor_width, || error!(surplus_dies_out, year));
            path.push(n);
        }
        for survey in &self.surveys {
            let shared = survey.shared.iter();
            let bias = R::sum(shared.map(|(name, cv)| shared_errors[name.as_str()] * log_sd(*cv)));
            let variance = common_variance.unwrap_or(log_sd(survey.cv).powi(2).into())
                + extra_sd * extra_sd / survey.weight;
            let median = path[(survey.year - self.years.start()) as usize] * bias.exp();
            let values = [survey.estimate];
            let datum = Datum::new("surveys", survey.year, &values).in_group(&self.name);
            context.observe(datum, Distribution::LogNormal { median, log_sd: variance.sqrt() });
        }
        for (year, &n) in self.years.clone().zip(&path) {
            context.report(self.label("n", Some(year)), n);
        }
        History { dynamics, path }
    }
}

/// With no prior given, a wide one around a survey.
fn abundance_prior(
    parameter: &Parameter,
    priors: &Priors,
    near: Option<f64>,
    notes: &mut Notes,
) -> Result<Prior> {
    let name = parameter.name();
    let Some(near) = near.filter(|_| !priors.contains_key(name)) else {
        return parameter.required(priors, notes);
    };
    note!(notes, surplus_wide_prior, name, median = fixed(near, 0));
    format!("lognormal({}, 1)", near.ln()).parse()
}

/// How a population changes from one year to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dynamics<R> {
    k: R,
    r_max: R,
    theta: R,
    pub struck_and_lost: R,
    process_sd: R,
    pub floor_width: f64,
}

impl<R: Real> Dynamics<R> {
    /// A year's growth, before its catch: `N (1 + r_max (1 - (N/K)^θ)) exp(process_sd shock)`.
    pub fn grown(&self, n: R, shock: R) -> R {
        let crowding = ((n.ln() - self.k.ln()) * self.theta).exp();
        // Each year waits on the last, so all that does not need `n` is kept apart from it.
        let shock = (self.process_sd * shock).exp();
        let growth = shock * (self.r_max + 1.0) - shock * self.r_max * crowding;
        n * growth
    }

    /// The floor at zero is smooth, since a gradient sampler cannot cross a corner.
    fn next(&self, n: R, shock: R, landed: f64) -> R {
        (self.grown(n, shock) - (self.struck_and_lost + 1.0) * landed).floored(self.floor_width)
    }
}

/// One population in one draw.
#[derive(Clone, Debug)]
pub(super) struct History<R> {
    pub dynamics: Dynamics<R>,
    /// Its abundance in each year.
    pub path: Vec<R>,
}

/// Each population's dynamics and yearly abundances, in one draw.
#[derive(Clone, Debug)]
pub struct State<R> {
    pub(super) populations: Vec<History<R>>,
}

/// The model.
#[derive(Clone, Debug)]
pub struct SurplusProduction {
    populations: Vec<Population>,
}

impl SurplusProduction {
    /// One stock, or several regions with the same last year and different names.
    pub fn new(populations: Vec<Population>) -> Result<Self> {
        let names: BTreeSet<_> = populations.iter().map(Population::name).collect();
        let ends: BTreeSet<_> = populations.iter().map(|own| own.years.end()).collect();
        ensure!(names.len() == populations.len() && ends.len() == 1, surplus_bad_populations)?;
        Ok(Self { populations })
    }

    /// Its populations.
    pub fn populations(&self) -> &[Population] {
        &self.populations
    }

    /// The years that all of its populations have.
    pub fn years(&self) -> RangeInclusive<i16> {
        let starts = self.populations.iter().map(|population| *population.years.start());
        let first = starts.fold(i16::MIN, i16::max);
        first..=*self.populations[0].years.end()
    }
}

impl Model for SurplusProduction {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let surveys = self.populations.iter().flat_map(|population| &population.surveys);
        let shared_errors = shared_errors(surveys, context);
        let runs: Vec<_> =
            self.populations.iter().map(|own| own.run(context, &shared_errors)).collect();
        for year in self.years().filter(|_| runs.len() > 1) {
            let back = (self.years().end() - year) as usize;
            let total = R::sum(runs.iter().map(|run| run.path[run.path.len() - 1 - back]));
            context.report(format_args!("n[{year}]"), total);
        }
        State { populations: runs }
    }

    fn source_name(&self, _: &str) -> Message {
        say!(surplus_surveys)
    }

    /// Catches put a cliff beside the posterior, which long steps fall off.
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.target_accept = 0.9;
        settings
    }
}
