//! A survey's haul-out correction, in whichever form its keys give it.

use littoral_messages::{Result, ensure, error, say};

use super::project::Project;
use super::tagging::{HauloutKeys, Sharing, Tagging};
use crate::Haulout;
use crate::method::Reading;

/// Surveys that name the same tags share one of the `studies`, and so one error.
pub fn read(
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
            studies[index].correction(project.uncertainty, reading.notes)?
        }
        _ => return Err(error!(haulout_mixed).with_remedy(say!(haulout_forms))),
    };
    haulout.shared = keys.error == Sharing::Shared;
    Ok(haulout)
}
