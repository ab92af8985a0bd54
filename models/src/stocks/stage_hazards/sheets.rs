//! The advice as tables. A figure that is withheld is an empty cell.

use littoral_tables::{Sheet, cells};

use super::advice::{Findings, Future, Level};
use super::future::Outcome;
use super::outlook::Outlook;
use crate::stocks::curves::Curves;
use crate::stocks::sheets::{self, Levels};

/// Abundance in each year, where nothing was fitted.
pub fn trajectory(outlook: &Outlook) -> Sheet {
    let years = outlook.model.inputs().years().zip(outlook.past());
    Sheet::of("year abundance:1").with_rows(years.map(|(year, band)| cells![year, band.mean]))
}

pub fn levels(findings: &Findings) -> Levels {
    let mut levels = Levels::default();
    for Level { name, band, .. } in &findings.capacities {
        let name = format!("k[{name}]");
        match band {
            Some(band) => levels.band(&name, band.median, band),
            None => levels.point(&name, f64::NAN),
        }
    }
    for Level { name, band, .. } in &findings.levels {
        match band {
            Some(band) if band.low != band.high => levels.band(name, band.median, band),
            _ => levels.point(name, band.map_or(f64::NAN, |band| band.median)),
        }
    }
    findings.n_min.iter().for_each(|n_min| levels.point("n_min", *n_min));
    findings.pbr.iter().for_each(|pbr| levels.point("pbr", *pbr));
    levels
}

pub fn projections(findings: &Findings) -> Sheet {
    let columns = "minimum_mean change_percent:1 p_above_mnpl:4 p_above_prl:4 p_above_lrl:4 \
        p_quasi_extinction:4 r_mean_percent:3 p_r_rising:4 p_r_falling:4 n_min pbr:1 \
        p_catch_not_taken:4 year_effects other_year_effects other_p_decline:3 \
        other_final_mean other_p_above_lrl:4";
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
            findings.n_min,
            findings.pbr,
            outcome.catch_not_taken,
            findings.year_effects.to_string(),
            findings.rival_year_effects.map(|effects| effects.to_string()),
            rival.map(|rival| rival.projection.p_decline),
            rival.map(|rival| rival.projection.last().mean),
            rival.and_then(|rival| above(rival, 2))
        ];
        sheets::projection_row(&scenario.name, scenario.catch, &outcome.projection, own)
    };
    sheets::projections(columns).with_rows(findings.futures.iter().map(row))
}

pub fn projected_series(findings: &Findings, last_fitted: i16) -> Sheet {
    let mut series = Curves::default();
    for Future { scenario, outcome, .. } in &findings.futures {
        series.add_years("n", &scenario.name, last_fitted, &outcome.projection.years);
    }
    series.projected_sheet()
}
