//! Starting values: an unremarkable stock of about the size surveyed.
//!
//! The hazards are double exponentials, so most draws from wide priors die out or explode.

use std::collections::BTreeMap;

use super::AgeHazards;
use crate::AbundanceSurvey;

const ADULT_HAZARD: f64 = 0.03;
/// Old age raises the log hazard by this much at the oldest age.
const SENESCENCE: f64 = 3.0;
const PUPS_PER_ANIMAL: f64 = 0.22;

/// A rough mean abundance over the surveyed years, in the units of density.
pub(super) fn usual_density(model: &AgeHazards) -> f64 {
    let from_pups = model.inputs.pup_surveys.iter().map(|survey| survey.estimate / PUPS_PER_ANIMAL);
    let sizes: Vec<_> = from_pups
        .chain(
            model
                .inputs
                .total_surveys
                .iter()
                .map(|survey| survey.estimate / (1.0 + PUPS_PER_ANIMAL)),
        )
        .collect();
    if sizes.is_empty() {
        1.0
    } else {
        sizes.iter().sum::<f64>() / sizes.len() as f64 / model.inputs.biology.abundance_unit
    }
}

pub(super) fn values(model: &AgeHazards) -> BTreeMap<String, f64> {
    let (inputs, biology) = (&model.inputs, &model.inputs.biology);
    let earliest = |surveys: &[AbundanceSurvey]| {
        surveys.iter().min_by_key(|survey| survey.year).map(|survey| survey.estimate)
    };
    let from_prior = || {
        model.priors.get("n_start").map_or(1.0, |prior| prior.quantile(0.5))
            * biology.abundance_unit
    };
    let from_pups = earliest(&inputs.pup_surveys).map(|pups| pups / PUPS_PER_ANIMAL);
    let animals = from_pups
        .or(earliest(&inputs.total_surveys).map(|total| total / (1.0 + PUPS_PER_ANIMAL)))
        .unwrap_or_else(from_prior);
    let (n_start, span) =
        (animals / biology.abundance_unit, |from: usize, to: usize| (to - from).max(1) as f64);
    let plain = [
        ("n_start", n_start),
        ("beta1", 2.5),
        ("beta2", 4.0 / span(biology.first_breeding_age, biology.full_breeding_age).powi(2)),
        ("alpha0", ADULT_HAZARD.ln() - biology.log_hazard_offset),
        ("alpha1", 1.0 / span(0, biology.prime_age)),
        ("alpha2", SENESCENCE / span(biology.prime_age, biology.oldest_age).powi(2)),
        ("phi_f", 1.0 / n_start),
        ("phi_s", 1.0 / n_start),
        ("theta_f", 1.0),
        ("theta_s", 1.0),
        ("zeta", 5.0),
        ("delta_f", 0.0),
        ("delta_s", 0.0),
        ("sigma_f", 0.5),
        ("sigma_s", 0.5),
        ("sigma_h", 0.7),
        ("psi2", 1.0),
        ("tau", 100.0),
        ("nu", 0.1),
        ("eta", 0.05),
    ];
    let mut values: BTreeMap<_, _> =
        plain.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
    values.extend(inputs.herds.iter().map(|herd| (format!("psi1_{}", herd.name), -1.0)));
    let Some(removals) = &inputs.removals else { return values };
    for (group, (name, exposed)) in
        [("gamma_h0", animals * PUPS_PER_ANIMAL), ("gamma_ha", animals)].into_iter().enumerate()
    {
        let hunted = inputs.years().zip(&removals.killed).filter(|(_, killed)| killed[group] > 0.0);
        let yearly: Vec<_> = hunted
            .map(|(year, killed)| {
                (
                    format!("{name}[{year}]"),
                    (killed[group] / exposed).min(0.7).ln() - biology.log_hazard_offset,
                )
            })
            .collect();
        values.insert(
            format!("{name}_mean"),
            yearly.iter().map(|year| year.1).sum::<f64>() / yearly.len() as f64,
        );
        values.extend(yearly);
    }
    values
}
