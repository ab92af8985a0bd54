//! `advice.csv`, `reference-levels.csv` and `projections.csv`.

use littoral_tables::{Cell, Sheet, cells};

use super::advice::{Allowed, Findings, Part, Scenario};
use crate::stocks::sheets;

/// The columns that both tables have.
const LIMITS: &str = "n_min pbr:1 landed_pbr:1 risk:2 catch_at_risk:1";

fn limit_cells(Part { now, limits, .. }: &Part, risk: f64) -> Vec<Cell> {
    let animals = |allowed: Option<Allowed>| allowed.map(|allowed| allowed.animals);
    let at_risk = limits.at_risk.map(|limit| limit.catch);
    cells![now.n_min, animals(limits.pbr), animals(limits.landed_pbr), risk, at_risk]
}

fn interval_cells(allowed: Option<Allowed>) -> Vec<Cell> {
    let (low, high) = allowed.map(|allowed| allowed.interval).unzip();
    cells![low, high]
}

pub fn limits(findings: &Findings) -> Sheet {
    let columns = format!(
        "region year abundance {LIMITS} survey_pbr:1 abundance_q2.5 abundance_q97.5 \
        pbr_q2.5:1 pbr_q97.5:1 landed_pbr_q2.5:1 landed_pbr_q97.5:1 \
        catch_at_risk_q2.5:1 catch_at_risk_q97.5:1 p_catch_not_taken:3 limited_by"
    );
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
    Sheet::of(&columns).with_rows(findings.parts.iter().map(row))
}

pub fn projections(findings: &Findings) -> Sheet {
    let mut sheet =
        sheets::projections(&format!("{LIMITS} region {} p_above_b_msy:3", sheets::TAKEN));
    for part in &findings.parts {
        for (number, Scenario { catch, projection, taken, p_above_b_msy }) in
            (1usize..).zip(&part.scenarios)
        {
            let region = cells![part.region.unwrap_or("total")];
            let own = [
                limit_cells(part, findings.risk),
                region,
                sheets::taken_cells(*taken),
                cells![*p_above_b_msy],
            ];
            sheet.push(sheets::projection_row(
                &number.to_string(),
                *catch,
                projection,
                own.concat(),
            ));
        }
    }
    sheet
}

/// Medians. A level that is withheld has an empty row.
pub fn levels(findings: &Findings) -> Sheet {
    let mut sheet = Sheet::of("level value:3 q2.5:3 q97.5:3 region");
    for part in &findings.parts {
        let Some(region) = part.region else { continue };
        let msy = part.limits.msy;
        let levels = [
            ("msy", msy.map(|msy| msy.removals)),
            ("b_msy", msy.map(|msy| msy.stock)),
            ("f_msy", msy.map(|msy| msy.rate)),
            ("n_over_b_msy", msy.map(|msy| msy.stock_over_b_msy)),
            ("catch_at_f_msy", msy.map(|msy| msy.catch_at_f_msy)),
        ];
        for (name, band) in levels {
            let (low, high) = band.map(|band| (band.low, band.high)).unzip();
            sheet.push(cells![name, band.map(|band| band.median), low, high, region]);
        }
    }
    sheet
}
