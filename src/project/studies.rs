//! Which surveys rest on one haul-out study, and so share its error.

use littoral_messages::{Error, Notes, Result};
use littoral_surveys::{Haulout, Survey};

use super::given::Given;

/// One `[[survey]]` section's correction.
pub struct Study {
    pub survey: String,
    pub name: Option<String>,
    pub haulout: Haulout,
}

impl Study {
    /// Whether both have the same values, but for rounding in how they were typed.
    fn agrees_with(&self, other: &Self) -> bool {
        let close = |a: f64, b: f64, share: f64| (a - b).abs() <= share * a.max(b);
        let (own, other) = (self.haulout, other.haulout);
        close(own.p, other.p, 0.002)
            && close(own.se / own.p, other.se / other.p, 0.02)
            && own.rho.zip(other.rho).is_none_or(|(a, b)| close(a, b, 0.02))
    }

    fn values(&self) -> String {
        let Haulout { p, se, rho, .. } = self.haulout;
        let rho = rho.map(|rho| format!(", rho = {rho:.4}")).unwrap_or_default();
        format!("p = {p:.4}, se = {se:.4}{rho} in survey {}", self.survey)
    }
}

pub fn check(studies: &[Study], notes: &mut Notes) -> Result<()> {
    let shared: Vec<_> = studies.iter().filter(|study| study.haulout.shared).collect();
    for (index, later) in shared.iter().enumerate() {
        for earlier in &shared[..index] {
            let default_name = earlier.haulout.default_name();
            match (&earlier.name, &later.name) {
                (Some(name), Some(other)) if name == other && !earlier.agrees_with(later) => {
                    return Err(Error::new(
                        format!(
                            "the haul-out study `{name}` is given two different values: {}, and {}",
                            earlier.values(),
                            later.values()
                        ),
                        "give one study one value, or give each study its own name",
                    ));
                }
                (Some(_), Some(_)) => {}
                _ if earlier.haulout.se == 0.0 => {}
                (None, None) if default_name == later.haulout.default_name() => notes.note(format!(
                    "surveys with the same `haulout` values were taken to share one study, `{default_name}`; \
                     if they do not, give each a `name`"
                )),
                _ if earlier.agrees_with(later) => notes.warn(format!(
                    "surveys {} and {} have nearly the same `haulout`, but were taken as separate studies; \
                     if they are one, intervals are too narrow: give both the same `name`",
                    earlier.survey, later.survey
                )),
                _ => {}
            }
        }
    }
    Ok(())
}

/// Gives each study the spelling that its name has in the tables and the other surveys.
pub fn respell<'a>(
    counted: impl Iterator<Item = &'a mut Survey>,
    ready_made: &mut [Given],
    notes: &mut Notes,
) {
    for survey in counted {
        let name = notes.error_name(&survey.study());
        if name != survey.study() {
            survey.haulout_name = Some(name);
        }
    }
    for given in ready_made {
        let own = given.study.clone().or(given.haulout.map(|haulout| haulout.default_name()));
        if let Some(name) =
            own.as_ref().map(|own| notes.error_name(own)).filter(|name| Some(name) != own.as_ref())
        {
            given.study = Some(name);
        }
    }
}
