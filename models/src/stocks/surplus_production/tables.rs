//! `advice.csv` and `projections.csv`.

use littoral_tables::{Cell, Sheet, cells};

use super::advice::{Allowed, Findings, Part};
use crate::stocks::sheets;

/// The columns that both tables have.
const LIMITS: [(&str, usize); 5] =
    [("n_min", 0), ("pbr", 1), ("landed_pbr", 1), ("risk", 2), ("catch_at_risk", 1)];

fn limit_cells(part: &Part, risk: f64) -> Vec<Cell> {
    cells![
        part.now.n_min,
        part.limits.pbr.map(|pbr| pbr.animals),
        part.limits.landed_pbr.map(|pbr| pbr.animals),
        risk,
        part.limits.at_risk.map(|limit| limit.catch)
    ]
}

fn interval_cells(allowed: Option<Allowed>) -> Vec<Cell> {
    let (low, high) = allowed.map(|allowed| allowed.interval).unzip();
    cells![low, high]
}

pub fn limits(findings: &Findings) -> Sheet {
    let stock = [("region", 0), ("year", 0), ("abundance", 0)];
    let others = [
        ("survey_pbr", 1),
        ("abundance_q2.5", 0),
        ("abundance_q97.5", 0),
        ("pbr_q2.5", 1),
        ("pbr_q97.5", 1),
        ("landed_pbr_q2.5", 1),
        ("landed_pbr_q97.5", 1),
        ("catch_at_risk_q2.5", 1),
        ("catch_at_risk_q97.5", 1),
        ("p_catch_not_taken", 3),
        ("limited_by", 0),
    ];
    let row = |part @ Part { now, limits, .. }: &Part| {
        [
            cells![part.region.unwrap_or("total"), findings.year, now.median],
            limit_cells(part, findings.risk),
            cells![limits.survey_pbr, now.low, now.high],
            interval_cells(limits.pbr),
            interval_cells(limits.landed_pbr),
            sheets::limit_cells(limits.at_risk, "risk"),
        ]
        .concat()
    };
    Sheet::new(&[&stock[..], &LIMITS, &others].concat()).with_rows(findings.parts.iter().map(row))
}

pub fn projections(findings: &Findings) -> Sheet {
    let mut sheet = sheets::projections(&[&LIMITS[..], &[("region", 0)], &sheets::TAKEN].concat());
    for part in &findings.parts {
        for (number, scenario) in (1usize..).zip(&part.scenarios) {
            let own = [
                limit_cells(part, findings.risk),
                cells![part.region.unwrap_or("total")],
                sheets::taken_cells(scenario.taken),
            ];
            sheet.push(sheets::projection_row(
                &number.to_string(),
                scenario.catch,
                &scenario.projection,
                own.concat(),
            ));
        }
    }
    sheet
}
