//! The advice and the retrospective runs as tables. A figure that is withheld is an empty cell.

use littoral_tables::{Sheet, cells};

use super::advice::Findings;
use super::level::Level;
use super::outlook::Scenario;
use super::retrospective::{Peel, Retrospective, SERIES, value_in};
use crate::stocks::sheets::{self, Levels};

pub fn levels(findings: &Findings) -> Levels {
    let mut table = Levels::default();
    for (name, level) in ["f_msy", "b_msy", "msy", "limit", "upper"].iter().zip(findings.levels()) {
        match level {
            Some(Level { value, band: Some(band), .. }) => table.band(name, *value, band),
            _ => table.point(name, level.map_or(f64::NAN, |level| level.value)),
        }
    }
    table
}

pub fn projections(findings: &Findings) -> Sheet {
    let columns = format!("p_above_limit:3 p_above_upper:3 {}", sheets::TAKEN);
    let row = |(number, scenario): (usize, &Scenario)| {
        let own = cells![
            scenario.p_above[0],
            scenario.p_above[1],
            scenario.p_not_taken,
            scenario.mean_taken
        ];
        sheets::projection_row(&number.to_string(), scenario.catch, &scenario.projection, own)
    };
    sheets::projections(&columns).with_rows((1..).zip(&findings.scenarios).map(row))
}

pub fn peels(runs: &Retrospective, first_year: i16) -> Sheet {
    let mut sheet = Sheet::of("last_year series year estimate:4");
    for Peel { last_year, fit } in &runs.peels {
        for name in SERIES {
            for year in first_year..=*last_year {
                sheet.push(cells![*last_year, name, year, value_in(fit, name, year)]);
            }
        }
    }
    sheet
}

pub fn mohns_rho(runs: &Retrospective) -> Sheet {
    let rows = SERIES.into_iter().zip(runs.rho).map(|(name, rho)| cells![name, rho]);
    Sheet::of("series rho:3").with_rows(rows)
}
