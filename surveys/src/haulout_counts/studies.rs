//! Which surveys rest on one haul-out study, and so share its error.

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, Result, error, note, say, warn};

use super::given::Given;
use super::period::Period;
use crate::{Haulout, Survey};

/// One `[[survey]]` section's correction.
pub struct Study {
    pub period: Period,
    pub name: Option<String>,
    pub haulout: Haulout,
}

impl Study {
    /// Whether both have the same values, but for rounding in how they were typed.
    fn agrees_with(&self, other: &Self) -> bool {
        let close = |a: f64, b: f64, share: f64| (a - b).abs() <= share * a.max(b);
        let own = self.haulout;
        let other = other.haulout;
        close(own.p, other.p, 0.002)
            && close(own.se / own.p, other.se / other.p, 0.02)
            && own.rho.zip(other.rho).is_none_or(|(a, b)| close(a, b, 0.02))
    }

    fn values(&self) -> Message {
        let p = fixed(self.haulout.p, 4);
        let se = fixed(self.haulout.se, 4);
        match self.haulout.rho {
            Some(rho) => {
                say!(study_values_with_rho, p, se, rho = fixed(rho, 4), period = self.period)
            }
            None => say!(study_values, p, se, period = self.period),
        }
    }
}

pub fn check(studies: &[Study], notes: &mut Notes) -> Result<()> {
    let shared: Vec<_> = studies.iter().filter(|study| study.haulout.shared).collect();
    for (index, later) in shared.iter().enumerate() {
        for earlier in &shared[..index] {
            let default_name = earlier.haulout.default_name();
            match (&earlier.name, &later.name) {
                (Some(name), Some(other)) if name == other && !earlier.agrees_with(later) => {
                    return Err(error!(
                        study_has_two_values,
                        name,
                        earlier = earlier.values(),
                        later = later.values()
                    ));
                }
                (Some(_), Some(_)) => {}
                _ if earlier.haulout.se == 0.0 => {}
                (None, None) if default_name == later.haulout.default_name() => {
                    note!(notes, study_taken_as_shared, name = default_name);
                }
                _ if earlier.agrees_with(later) => {
                    warn!(
                        notes,
                        studies_nearly_alike,
                        earlier = earlier.period,
                        later = later.period
                    );
                }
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
