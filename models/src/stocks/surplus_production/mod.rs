//! A surplus-production model: Pella and Tomlinson's curve, with catches and process error.
//!
//! ```text
//! N[t]    = N[t-1] (1 + r_max (1 - (N[t-1]/K)^θ)) exp(e[t]) - catch[t] (1 + struck_and_lost)
//! ln S[t] ~ Normal(ln N[t], sqrt(ln(1 + cv[t]²)))
//! ```
//!
//! Several regions may be fitted at once. Each has its own parameters, and they are joined by the
//! errors that their surveys share.

mod advice;

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use littoral_messages::{Error, Notes, Result};

use super::priors::{self, ANY, NOT_NEGATIVE, POSITIVE};
use super::{AbundanceSurvey, Priors, check_years};
use crate::{Context, Datum, Distribution, Model, Prior, Real, Settings, log_sd};
pub use advice::Outlook;

const PARAMETERS: [&str; 9] = [
    "n_initial",
    "k",
    "r_max",
    "theta",
    "struck_and_lost",
    "process_precision",
    "process_sd",
    "survey_precision",
    "extra_survey_sd",
];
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
        priors::check_names(priors, &PARAMETERS)?;
        let catches = if catches.is_empty() { vec![0.0; years.len() - 1] } else { catches };
        if catches.len() != years.len() - 1 {
            return Err(Error::new(
                format!("there are {} catches", catches.len()),
                "give one for each year after the first",
            ));
        }
        if let Some((year, catch)) = years
            .clone()
            .skip(1)
            .zip(&catches)
            .find(|(_, catch)| !(**catch >= 0.0 && catch.is_finite()))
        {
            return Err(Error::new(format!("the catch of {year} is {catch}"), "give zero or more"));
        }
        let mut optional = |name, range| priors::optional(priors, name, range, notes);
        let (survey_precision, extra_survey_sd) =
            (optional("survey_precision", POSITIVE)?, optional("extra_survey_sd", NOT_NEGATIVE)?);
        let adds_error = survey_precision.is_some()
            || extra_survey_sd.is_some_and(|prior| prior.fixed_value() != Some(0.0));
        surveys.iter().try_for_each(|survey| survey.check(&years, adds_error))?;
        let process =
            match (optional("process_precision", POSITIVE)?, optional("process_sd", NOT_NEGATIVE)?)
            {
                (Some(prior), None) => Spread::Precision(prior),
                (None, Some(prior)) => Spread::StandardDeviation(prior),
                _ => {
                    return Err(Error::new(
                        "the process error needs exactly one prior",
                        "give `process_sd`, or `process_precision`, which is 1 over its square",
                    ));
                }
            };
        let struck_and_lost = optional("struck_and_lost", NOT_NEGATIVE)?;
        if struck_and_lost.is_none() && catches.iter().any(|catch| *catch > 0.0) {
            notes.warn(
                "`struck_and_lost` has no prior, so every animal killed was taken to be landed",
            );
        }
        let earliest =
            surveys.iter().min_by_key(|survey| survey.year).map(|survey| survey.estimate);
        let n_initial = abundance_prior(priors, "n_initial", earliest, notes)?;
        let k = abundance_prior(
            priors,
            "k",
            surveys.iter().map(|survey| survey.estimate).reduce(f64::max),
            notes,
        )?;
        Ok(Self {
            name: name.to_owned(),
            floor_width: FLOOR_SHARE
                * surveys
                    .iter()
                    .map(|survey| survey.estimate)
                    .fold(n_initial.quantile(0.5), f64::min),
            r_max: priors::required(priors, "r_max", ANY, notes)?,
            theta: priors::required(priors, "theta", POSITIVE, notes)?,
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
    ) -> (Dynamics<R>, Vec<R>) {
        let mut parameter =
            |symbol, prior: &Prior| context.parameter(self.label(symbol, None), prior);
        let mut path = vec![parameter("n_initial", &self.n_initial)];
        let dynamics = Dynamics {
            k: parameter("k", &self.k),
            r_max: parameter("r_max", &self.r_max),
            theta: parameter("theta", &self.theta),
            struck_and_lost: parameter("struck_and_lost", &self.struck_and_lost),
            process_sd: match &self.process {
                Spread::Precision(prior) => {
                    R::from(1.0) / parameter("process_precision", prior).sqrt()
                }
                Spread::StandardDeviation(prior) => parameter("process_sd", prior),
            },
            floor_width: self.floor_width,
        };
        let common_variance =
            self.survey_precision.map(|prior| R::from(1.0) / parameter("survey_precision", &prior));
        let extra_sd =
            self.extra_survey_sd.map_or(0.0.into(), |prior| parameter("extra_survey_sd", &prior));

        let noisy = !matches!(self.process, Spread::StandardDeviation(prior) if prior.fixed_value() == Some(0.0));
        for (year, &catch) in self.years.clone().skip(1).zip(&self.catches) {
            let shock = if noisy {
                context.effect(self.label("process_z", Some(year)), 0.0.into(), 1.0.into())
            } else {
                0.0.into()
            };
            path.push(dynamics.next(path[path.len() - 1], shock, catch));
            context.expect_positive(path[path.len() - 1] - self.floor_width, || {
                let cause = format!("no prior draw survives the catches: the last one tried dies out in {year}");
                Error::new(cause, "check the catches and their units, or allow a larger `n_initial`, `k` or `r_max`")
            });
        }
        for survey in &self.surveys {
            let bias = R::sum(
                survey.shared.iter().map(|(name, cv)| shared_errors[name.as_str()] * log_sd(*cv)),
            );
            let variance = common_variance.unwrap_or(log_sd(survey.cv).powi(2).into())
                + extra_sd * extra_sd / survey.weight;
            let median = path[(survey.year - self.years.start()) as usize] * bias.exp();
            let values = [survey.estimate];
            let datum = Datum { group: &self.name, ..Datum::new("surveys", survey.year, &values) };
            context.observe(datum, Distribution::LogNormal { median, log_sd: variance.sqrt() });
        }
        for (year, &n) in self.years.clone().zip(&path) {
            context.report(self.label("n", Some(year)), n);
        }
        (dynamics, path)
    }
}

/// With no prior given, a wide one around a survey.
fn abundance_prior(
    priors: &Priors,
    name: &str,
    near: Option<f64>,
    notes: &mut Notes,
) -> Result<Prior> {
    let Some(near) = near.filter(|_| !priors.contains_key(name)) else {
        return priors::required(priors, name, POSITIVE, notes);
    };
    notes.note(format!("`{name}` has no prior, and was given a lognormal with median {near:.0} and log standard deviation 1"));
    format!("lognormal({}, 1)", near.ln()).parse()
}

/// How a population changes from one year to the next.
#[derive(Clone, Copy, Debug)]
struct Dynamics<R> {
    k: R,
    r_max: R,
    theta: R,
    struck_and_lost: R,
    process_sd: R,
    floor_width: f64,
}

impl<R: Real> Dynamics<R> {
    /// A year's growth, before its catch. `shock` is standard normal.
    fn grown(&self, n: R, shock: R) -> R {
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

/// Each population's dynamics and yearly abundances, in one draw.
#[derive(Clone, Debug)]
pub struct State<R>(Vec<(Dynamics<R>, Vec<R>)>);

/// The model.
#[derive(Clone, Debug)]
pub struct SurplusProduction {
    populations: Vec<Population>,
}

impl SurplusProduction {
    /// One stock, or several regions with the same last year and different names.
    pub fn new(populations: Vec<Population>) -> Result<Self> {
        let names: std::collections::BTreeSet<_> =
            populations.iter().map(Population::name).collect();
        if names.len() < populations.len().max(1)
            || populations.iter().any(|other| other.years.end() != populations[0].years.end())
        {
            return Err(Error::new(
                "the populations are missing, share a name, or end in different years",
                "give one or more that end together",
            ));
        }
        Ok(Self { populations })
    }

    /// Its populations.
    pub fn populations(&self) -> &[Population] {
        &self.populations
    }

    /// The years that all of its populations have.
    pub fn years(&self) -> RangeInclusive<i16> {
        let first = self
            .populations
            .iter()
            .fold(i16::MIN, |first, population| first.max(*population.years.start()));
        first..=*self.populations[0].years.end()
    }
}

impl Model for SurplusProduction {
    type State<R> = State<R>;

    fn run<R: Real>(&self, context: &mut Context<R>) -> State<R> {
        let mut shared_errors = BTreeMap::new();
        for (name, _) in self
            .populations
            .iter()
            .flat_map(|population| &population.surveys)
            .flat_map(|survey| &survey.shared)
        {
            shared_errors.entry(name.as_str()).or_insert_with(|| {
                context.effect(format_args!("shared_z[{name}]"), 0.0.into(), 1.0.into())
            });
        }
        let runs: Vec<_> = self
            .populations
            .iter()
            .map(|population| population.run(context, &shared_errors))
            .collect();
        for year in self.years().filter(|_| runs.len() > 1) {
            let back = (self.years().end() - year) as usize;
            context.report(
                format_args!("n[{year}]"),
                R::sum(runs.iter().map(|(_, path)| path[path.len() - 1 - back])),
            );
        }
        State(runs)
    }

    /// Catches put a cliff beside the posterior, which long steps fall off.
    fn settings(&self) -> Settings {
        Settings { target_accept: 0.9, ..Settings::default() }
    }
}
