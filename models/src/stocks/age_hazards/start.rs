//! Starting values: an unremarkable stock of about the size surveyed.
//!
//! The hazards are double exponentials, so most draws from wide priors die out or explode.

use std::collections::BTreeMap;

use super::Inputs;
use super::parameters::*;
use crate::AbundanceSurvey;
use crate::stocks::priors::PriorSet;

const ADULT_HAZARD: f64 = 0.03;
/// Old age raises the log hazard by this much at the oldest age.
const SENESCENCE: f64 = 3.0;
const PUPS_PER_ANIMAL: f64 = 0.22;

/// A rough mean abundance over the surveyed years, in the units of density.
pub(super) fn usual_density(inputs: &Inputs) -> f64 {
    let from_pups = inputs.pup_surveys.iter().map(|survey| survey.estimate / PUPS_PER_ANIMAL);
    let from_totals =
        inputs.total_surveys.iter().map(|survey| survey.estimate / (1.0 + PUPS_PER_ANIMAL));
    let sizes: Vec<_> = from_pups.chain(from_totals).collect();
    if sizes.is_empty() {
        1.0
    } else {
        sizes.iter().sum::<f64>() / sizes.len() as f64 / inputs.biology.abundance_unit
    }
}

pub(super) fn values(inputs: &Inputs, priors: &PriorSet) -> BTreeMap<String, f64> {
    let biology = &inputs.biology;
    let earliest = |surveys: &[AbundanceSurvey]| {
        surveys.iter().min_by_key(|survey| survey.year).map(|survey| survey.estimate)
    };
    let from_prior =
        || priors.get(N_START).map_or(1.0, |prior| prior.quantile(0.5)) * biology.abundance_unit;
    let from_pups = earliest(&inputs.pup_surveys).map(|pups| pups / PUPS_PER_ANIMAL);
    let animals = from_pups
        .or(earliest(&inputs.total_surveys).map(|total| total / (1.0 + PUPS_PER_ANIMAL)))
        .unwrap_or_else(from_prior);
    let n_start = animals / biology.abundance_unit;
    let span = |from: usize, to: usize| (to - from).max(1) as f64;
    let plain = [
        (N_START, n_start),
        (BETA1, 2.5),
        (BETA2, 4.0 / span(biology.first_breeding_age, biology.full_breeding_age).powi(2)),
        (ALPHA0, ADULT_HAZARD.ln() - biology.log_hazard_offset),
        (ALPHA1, 1.0 / span(0, biology.prime_age)),
        (ALPHA2, SENESCENCE / span(biology.prime_age, biology.oldest_age).powi(2)),
        (PHI_F, 1.0 / n_start),
        (PHI_S, 1.0 / n_start),
        (THETA_F, 1.0),
        (THETA_S, 1.0),
        (ZETA, 5.0),
        (DELTA_F, 0.0),
        (DELTA_S, 0.0),
        (SIGMA_F, 0.5),
        (SIGMA_S, 0.5),
        (SIGMA_H, 0.7),
        (PSI2, 1.0),
        (TAU, 100.0),
        (NU, 0.1),
        (ETA, 0.05),
    ];
    let mut values: BTreeMap<_, _> =
        plain.into_iter().map(|(own, value)| (own.name().to_owned(), value)).collect();
    values.extend(inputs.herds.iter().map(|herd| (PSI1.of(&herd.name).name().to_owned(), -1.0)));
    let Some(removals) = &inputs.removals else { return values };
    let groups = [
        ("gamma_h0", GAMMA_H0_MEAN, animals * PUPS_PER_ANIMAL),
        ("gamma_ha", GAMMA_HA_MEAN, animals),
    ];
    for (group, (name, mean, exposed)) in groups.into_iter().enumerate() {
        let hunted = inputs.years().zip(&removals.killed).filter(|(_, killed)| killed[group] > 0.0);
        let mut gammas = Vec::new();
        for (year, killed) in hunted {
            let gamma = (killed[group] / exposed).min(0.7).ln() - biology.log_hazard_offset;
            values.insert(format!("{name}[{year}]"), gamma);
            gammas.push(gamma);
        }
        values.insert(mean.name().to_owned(), gammas.iter().sum::<f64>() / gammas.len() as f64);
    }
    values
}
