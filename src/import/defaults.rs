//! The model that each kind of data is given, where its own files say no more.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::age_stock::{ByAge, Settings};

pub(super) enum Source {
    /// With the ages that share one F.
    Sam {
        oldest_ages: Option<RangeInclusive<u16>>,
    },
    Asap {
        has_one_selectivity: bool,
    },
}

pub(super) fn settings(source: &Source) -> Settings {
    match source {
        Source::Sam { oldest_ages } => Settings {
            recruitment: "random-walk",
            process_error: true,
            fishing: "random-walk",
            tied: oldest_ages.iter().cloned().collect(),
            shares_oldest_q: true,
            ..Settings::default()
        },
        Source::Asap { has_one_selectivity } => Settings {
            recruitment: "mean",
            fishing: if *has_one_selectivity { "separable" } else { "random-walk" },
            ..Settings::default()
        },
    }
}

/// The ages of Fbar: those that give the middle half of the catch, by weight.
pub(super) fn mean_ages(catches: &ByAge, weights: &ByAge) -> Option<[u16; 2]> {
    let mut by_age = BTreeMap::<u16, f64>::new();
    for (cell @ (_, age), catch) in catches {
        *by_age.entry(*age).or_default() += catch * weights.get(cell).unwrap_or(&0.0);
    }
    let total: f64 = by_age.values().sum();
    let age_at = |share: f64| {
        let mut so_far = 0.0;
        by_age.iter().find_map(|(age, weight)| {
            so_far += weight;
            (so_far >= share * total).then_some(*age)
        })
    };
    Some([age_at(0.25)?, age_at(0.75)?])
}
