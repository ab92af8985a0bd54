//! A model file's priors, taken one at a time by the model that needs them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, error, list, note, suggest};

use super::prior_slips::{check_median, warn_if_mostly_cut, warn_of_slip};
use crate::{Context, Prior, Real};

/// Priors by parameter name.
pub type Priors = BTreeMap<String, Prior>;

pub(super) const POSITIVE: (f64, f64) = (f64::MIN_POSITIVE, f64::INFINITY);
pub(super) const NOT_NEGATIVE: (f64, f64) = (0.0, f64::INFINITY);
pub(super) const ANY: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

/// A parameter's name in a model file, and the values that its equations allow.
#[derive(Clone, Debug)]
pub(super) struct Parameter {
    name: Cow<'static, str>,
    range: (f64, f64),
}

/// Declares each parameter once, so that a misspelling elsewhere does not compile.
macro_rules! parameters {
    ($($(#[$doc:meta])* $constant:ident = $name:literal in $range:expr;)*) => {$(
        $(#[$doc])*
        pub(super) const $constant: &$crate::stocks::priors::Parameter =
            &$crate::stocks::priors::Parameter::new($name, $range);
    )*};
}
pub(super) use parameters;

impl Parameter {
    pub const fn new(name: &'static str, range: (f64, f64)) -> Self {
        Self { name: Cow::Borrowed(name), range }
    }

    /// This parameter for one of the user's herds or covariates: `beta_ice`.
    pub fn of(&self, subject: &str) -> Self {
        Self { name: format!("{}_{subject}", self.name).into(), range: self.range }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its prior if one was given, cut to the values that the equations allow.
    pub fn optional(&self, priors: &Priors, notes: &mut Notes) -> Result<Option<Prior>> {
        let name = self.name();
        let Some(given) = priors.get(name) else { return Ok(None) };
        let (low, high) = self.range;
        let is_positive = self.range == POSITIVE;
        let locate = |error: Error| error.within(format!("`{name}`"));
        if is_positive && given.fixed_value().is_some_and(|value| value <= 0.0) {
            return Err(locate(error!(prior_not_positive, prior = given)));
        }
        check_median(given).map_err(locate)?;
        let cut = given.within(if is_positive { 0.0 } else { low }, high).map_err(locate)?;
        let theta = priors.get("theta").map(|prior| prior.quantile(0.5));
        let is_doubted =
            warn_of_slip(name, given, theta, notes) || warn_if_mostly_cut(name, given, &cut, notes);
        if !is_doubted && cut.mass() < 0.99 * given.mass() {
            note!(notes, prior_was_cut, name, prior = cut);
        }
        Ok(Some(cut))
    }

    pub fn required(&self, priors: &Priors, notes: &mut Notes) -> Result<Prior> {
        self.optional(priors, notes)?.ok_or_else(|| error!(prior_missing, name = self.name()))
    }
}

pub(super) fn check_names(priors: &Priors, known: &[&str]) -> Result<()> {
    let Some(name) = priors.keys().find(|name| !known.contains(&name.as_str())) else {
        return Ok(());
    };
    Err(error!(prior_unknown, name).with_remedy(suggest(name, known.iter().copied())))
}

/// The priors of a model whose parts can be left out.
#[derive(Clone, Debug, Default)]
pub(super) struct PriorSet {
    given: Priors,
    used: Priors,
}

impl PriorSet {
    pub fn new(given: &Priors) -> Self {
        Self { given: given.clone(), ..Self::default() }
    }

    /// Names the model's parameters, in groups that must have priors if they are needed. Refuses
    /// other names, and remarks on priors that are not needed.
    pub fn take(&mut self, groups: &[(&[&Parameter], bool)], notes: &mut Notes) -> Result<()> {
        let mut known = Vec::new();
        for (parameters, needed) in groups {
            for parameter in *parameters {
                known.push(parameter.name());
                if *needed {
                    let prior = parameter.required(&self.given, notes)?;
                    self.used.insert(parameter.name().into(), prior);
                }
            }
        }
        check_names(&self.given, &known)?;
        let is_unused = |(name, prior): &(&String, &Prior)| {
            prior.fixed_value() != Some(0.0) && !self.used.contains_key(*name)
        };
        let unused = list(self.given.iter().filter(is_unused).map(|(name, _)| name));
        if !unused.is_empty() {
            note!(notes, priors_unused, names = unused);
        }
        Ok(())
    }

    /// Whether a parameter has a prior that lets it be other than zero.
    pub fn is_on(&self, parameter: &Parameter) -> bool {
        self.given.get(parameter.name()).is_some_and(|prior| prior.fixed_value() != Some(0.0))
    }

    pub fn all_fixed(&self) -> bool {
        self.used.values().all(|prior| prior.fixed_value().is_some())
    }

    pub fn has(&self, parameter: &Parameter) -> bool {
        self.given.contains_key(parameter.name())
    }

    pub fn get(&self, parameter: &Parameter) -> Option<&Prior> {
        self.used.get(parameter.name())
    }

    /// A parameter, or zero if its part of the model is left out.
    pub fn value<R: Real>(&self, parameter: &Parameter, context: &mut Context<R>) -> R {
        self.get(parameter).map_or(0.0.into(), |prior| context.parameter(parameter.name(), prior))
    }

    /// The same, where the data fix a sum that holds `(value / unit)^power`.
    pub fn value_in_sum<R: Real>(
        &self,
        parameter: &Parameter,
        unit: f64,
        power: Option<R>,
        offset: R,
        context: &mut Context<R>,
    ) -> R {
        let Some(prior) = self.get(parameter) else { return 0.0.into() };
        context.parameter_in_sum(parameter.name(), prior, unit, power, offset)
    }

    /// One year's normal effect, with the standard deviation `sd`, the value of `sigma`.
    pub fn year_effect<R: Real>(
        &self,
        name: &str,
        year: i16,
        (sigma, sd): (&Parameter, R),
        context: &mut Context<R>,
    ) -> R {
        if !(self.is_on(sigma) && self.get(sigma).is_some()) {
            return 0.0.into();
        }
        sd * context.effect(format_args!("{name}[{year}]"), 0.0.into(), 1.0.into())
    }
}
