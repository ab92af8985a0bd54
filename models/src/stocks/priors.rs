//! A model file's priors, taken one at a time by the model that needs them.

use std::borrow::Cow;
use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, error, list, note, suggest};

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
            return Err(locate(error!(prior_not_positive, prior = given.to_string())));
        }
        let cut = given.within(if is_positive { 0.0 } else { low }, high).map_err(locate)?;
        if cut.mass() < 0.99 * given.mass() {
            note!(notes, prior_was_cut, name, prior = cut.to_string());
        }
        Ok(Some(cut))
    }

    pub fn required(&self, priors: &Priors, notes: &mut Notes) -> Result<Prior> {
        self.optional(priors, notes)?.ok_or_else(|| error!(prior_missing, name = self.name()))
    }
}

impl std::ops::Deref for Parameter {
    type Target = str;

    fn deref(&self) -> &str {
        &self.name
    }
}

pub(super) fn check_names(priors: &Priors, known: &[&str]) -> Result<()> {
    match priors.keys().find(|name| !known.contains(&name.as_str())) {
        None => Ok(()),
        Some(name) => {
            Err(error!(prior_unknown, name).with_remedy(suggest(name, known.iter().copied())))
        }
    }
}

/// The priors of a model whose parts can be left out.
#[derive(Clone, Debug, Default)]
pub(super) struct PriorSet {
    given: Priors,
    used: Priors,
    known: Vec<String>,
}

impl PriorSet {
    pub fn new(given: &Priors) -> Self {
        Self { given: given.clone(), ..Self::default() }
    }

    /// Names some parameters, which must have priors if they are `needed`.
    pub fn declare(
        &mut self,
        names: &[&str],
        range: (f64, f64),
        needed: bool,
        notes: &mut Notes,
    ) -> Result<()> {
        for name in names {
            self.known.push(name.to_string());
            if needed {
                let parameter = Parameter { name: name.to_string().into(), range };
                self.used.insert(name.to_string(), parameter.required(&self.given, notes)?);
            }
        }
        Ok(())
    }

    /// Names the model's parameters, in groups that must have priors if they are needed. Refuses
    /// other names, and remarks on priors that are not needed.
    pub fn take(&mut self, groups: &[(&[&Parameter], bool)], notes: &mut Notes) -> Result<()> {
        for (parameters, needed) in groups {
            for parameter in *parameters {
                self.declare(&[parameter.name()], parameter.range, *needed, notes)?;
            }
        }
        self.finish(notes)
    }

    /// Whether a parameter has a prior that lets it be other than zero.
    pub fn is_on(&self, name: &str) -> bool {
        self.given.get(name).is_some_and(|prior| prior.fixed_value() != Some(0.0))
    }

    /// Once all are declared, refuses other names and remarks on priors that are not needed.
    pub fn finish(&self, notes: &mut Notes) -> Result<()> {
        check_names(&self.given, &self.known.iter().map(String::as_str).collect::<Vec<_>>())?;
        let unused: Vec<_> = self
            .given
            .keys()
            .filter(|name| self.is_on(name) && !self.used.contains_key(*name))
            .collect();
        if !unused.is_empty() {
            note!(notes, priors_unused, names = list(unused));
        }
        Ok(())
    }

    pub fn all_fixed(&self) -> bool {
        self.used.values().all(|prior| prior.fixed_value().is_some())
    }

    pub fn has(&self, name: &str) -> bool {
        self.given.contains_key(name)
    }

    pub fn get(&self, name: &str) -> Option<&Prior> {
        self.used.get(name)
    }

    /// A parameter, or zero if its part of the model is left out.
    pub fn value<R: Real>(&self, name: &str, context: &mut Context<R>) -> R {
        self.used.get(name).map_or(0.0.into(), |prior| context.parameter(name, prior))
    }

    /// The same, by [`Context::parameter_about`].
    pub fn value_about<R: Real>(
        &self,
        name: &str,
        pivot: f64,
        stretch: R,
        context: &mut Context<R>,
    ) -> R {
        self.used
            .get(name)
            .map_or(0.0.into(), |prior| context.parameter_about(name, prior, pivot, stretch))
    }

    /// One year's normal effect, with the standard deviation `sd` whose parameter is `sd_name`.
    pub fn year_effect<R: Real>(
        &self,
        name: &str,
        year: i16,
        (sd_name, sd): (&str, R),
        context: &mut Context<R>,
    ) -> R {
        if !(self.is_on(sd_name) && self.used.contains_key(sd_name)) {
            return 0.0.into();
        }
        sd * context.effect(format_args!("{name}[{year}]"), 0.0.into(), 1.0.into())
    }
}
