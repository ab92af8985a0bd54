//! A model file's priors, taken one at a time by the model that needs them.

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, suggestion};

use crate::Prior;

/// Priors by parameter name.
pub type Priors = BTreeMap<String, Prior>;

pub(super) const POSITIVE: (f64, f64) = (f64::MIN_POSITIVE, f64::INFINITY);
pub(super) const NOT_NEGATIVE: (f64, f64) = (0.0, f64::INFINITY);
pub(super) const ANY: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

pub(super) fn check_names(priors: &Priors, known: &[&str]) -> Result<()> {
    match priors.keys().find(|name| !known.contains(&name.as_str())) {
        None => Ok(()),
        Some(name) => Err(Error::new(
            format!("unknown key `{name}`: the model has no such parameter"),
            suggestion(name, known.iter().copied()),
        )),
    }
}

/// A parameter's prior if one was given, cut to the values that the equations allow.
pub(super) fn optional(
    priors: &Priors,
    name: &str,
    (low, high): (f64, f64),
    notes: &mut Notes,
) -> Result<Option<Prior>> {
    let Some(given) = priors.get(name) else { return Ok(None) };
    let locate = |error: Error| error.at(format!("`{name}`"));
    if low == POSITIVE.0 && given.fixed_value().is_some_and(|value| value <= 0.0) {
        return Err(locate(Error::new(format!("is {given}"), "give a value above 0")));
    }
    let cut = given.within(if low == POSITIVE.0 { 0.0 } else { low }, high).map_err(locate)?;
    if cut.mass() < 0.99 * given.mass() {
        notes.note(format!("the prior for `{name}` was cut to the values that it can take: {cut}"));
    }
    Ok(Some(cut))
}

pub(super) fn required(
    priors: &Priors,
    name: &str,
    range: (f64, f64),
    notes: &mut Notes,
) -> Result<Prior> {
    optional(priors, name, range, notes)?.ok_or_else(|| {
        Error::new(
            format!("`{name}` has no prior"),
            "give it a distribution, or a number to fix it",
        )
    })
}
