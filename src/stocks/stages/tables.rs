//! The advice as tables. A figure that is withheld is an empty cell.

use littoral_models::stage_hazards::Outcome;
use littoral_tables::{Sheet, cells};

use super::advice::{Advice, Future};
use crate::stocks::sheets::{self, Levels};

pub fn levels(advice: &Advice) -> Levels {
    let mut levels = Levels::default();
    let capacities = advice.capacities.iter().map(|(name, band)| (format!("k[{name}]"), *band));
    let shares = advice.levels.iter().map(|(name, band)| (name.to_lowercase(), *band));
    for (name, band) in capacities.chain(shares) {
        match band {
            Some(band) if band.low == band.high && !name.starts_with("k[") => {
                levels.point(&name, band.median)
            }
            Some(band) => levels.band(&name, band.median, &band),
            None => levels.point(&name, f64::NAN),
        }
    }
    advice.n_min.iter().for_each(|n_min| levels.point("n_min", *n_min));
    advice.pbr.iter().for_each(|pbr| levels.point("pbr", *pbr));
    levels
}

pub fn projections(advice: &Advice) -> Sheet {
    let columns = [
        ("minimum_mean", 0),
        ("change_percent", 1),
        ("p_above_mnpl", 4),
        ("p_above_prl", 4),
        ("p_above_lrl", 4),
        ("p_quasi_extinction", 4),
        ("r_mean_percent", 3),
        ("p_r_rising", 4),
        ("p_r_falling", 4),
        ("n_min", 0),
        ("pbr", 1),
        ("p_catch_not_taken", 4),
        ("year_effects", 0),
        ("other_year_effects", 0),
        ("other_p_decline", 3),
        ("other_final_mean", 0),
        ("other_p_above_lrl", 4),
    ];
    let above = |outcome: &Outcome, level: usize| outcome.above.get(level).copied();
    let row = |Future { scenario, outcome, change, rival, .. }: &Future| {
        let rival = rival.as_ref();
        let own = cells![
            outcome.minimum_mean,
            change.map(|change| 100.0 * change),
            above(outcome, 0),
            above(outcome, 1),
            above(outcome, 2),
            outcome.quasi_extinct,
            100.0 * outcome.rate_mean,
            outcome.rising,
            outcome.falling,
            advice.n_min,
            advice.pbr,
            outcome.catch_not_taken,
            advice.year_effects.to_string(),
            advice.rival_year_effects.map(|effects| effects.to_string()),
            rival.map(|rival| rival.projection.p_decline),
            rival.map(|rival| rival.projection.last().mean),
            rival.and_then(|rival| above(rival, 2))
        ];
        sheets::projection_row(&scenario.name, scenario.catch, &outcome.projection, own)
    };
    sheets::projections(&columns).with_rows(advice.futures.iter().map(row))
}
