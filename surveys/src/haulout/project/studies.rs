//! Each survey's haul-out correction, and which surveys rest on one study and so share its error.

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, Result, ensure, error, note, say, warn};

use super::given::Given;
use super::keys::Project;
use super::period::Period;
use super::tagging::{HauloutKeys, Sharing, Tagging};
use crate::method::Reading;
use crate::{Haulout, Survey};

/// Surveys that name the same tags share one of the `studies`, and so one error.
pub fn read_correction(
    keys: Option<&HauloutKeys>,
    studies: &mut Vec<Tagging>,
    project: &Project,
    reading: &mut Reading,
) -> Result<Haulout> {
    let keys = keys.ok_or_else(|| error!(no_haulout).with_remedy(say!(haulout_forms)))?;
    if let Some(name) = &keys.name {
        ensure!(!name.trim().is_empty(), study_name_empty)?;
        ensure!(keys.error == Sharing::Shared, study_named_but_independent)?;
    }
    let numbers = HauloutKeys {
        name: keys.name.clone(),
        p: keys.p,
        se: keys.se,
        rho: keys.rho,
        factor: keys.factor,
        cv: keys.cv,
        error: keys.error,
        ..HauloutKeys::default()
    };
    let mut haulout = match (keys.p, keys.se, keys.rho, keys.factor, keys.cv, *keys == numbers) {
        (Some(p), Some(se), Some(rho), None, None, true) => Haulout::proportion(p, se, rho)?,
        (None, None, None, Some(factor), Some(cv), true) => Haulout::factor(factor, cv)?,
        (Some(p), None, None, None, Some(cv), true) => {
            Haulout::factor(1.0 / Haulout::proportion(p, 0.0, 0.0)?.p, cv)?
        }
        (None, None, None, None, None, _) if keys.tags.is_some() => {
            let index =
                studies.iter().position(|study| study.keys == *keys).unwrap_or(studies.len());
            if index == studies.len() {
                studies.push(Tagging::read(keys, project.seed, reading)?);
            }
            studies[index].correction(project.part.uncertainty, reading.notes)?
        }
        _ => return Err(error!(haulout_mixed).with_remedy(say!(haulout_forms))),
    };
    haulout.shared = keys.error == Sharing::Shared;
    Ok(haulout)
}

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
        let Self { period, haulout, .. } = self;
        let p = fixed(haulout.p, 4);
        let se = fixed(haulout.se, 4);
        match haulout.rho {
            Some(rho) => say!(study_values_with_rho, p, se, rho = fixed(rho, 4), period),
            None => say!(study_values, p, se, period),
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
                    let earlier = earlier.values();
                    let later = later.values();
                    return Err(error!(study_has_two_values, name, earlier, later));
                }
                (Some(_), Some(_)) => {}
                _ if earlier.haulout.se == 0.0 => {}
                (None, None) if default_name == later.haulout.default_name() => {
                    note!(notes, study_taken_as_shared, name = default_name);
                }
                _ if earlier.agrees_with(later) => {
                    let earlier = earlier.period;
                    warn!(notes, studies_nearly_alike, earlier, later = later.period);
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
        let name = own.as_ref().map(|own| notes.error_name(own));
        if name != own {
            given.study = name;
        }
    }
}
