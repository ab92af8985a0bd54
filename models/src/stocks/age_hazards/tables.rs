//! The tables of advice, and the hindcast.

use std::ops::RangeInclusive;

use littoral_tables::{Cell, Sheet, cells};

use super::advice::{Findings, Level, Limit};
use crate::Band;
use crate::stocks::sheets;

pub fn levels(findings: &Findings, has_rule: bool) -> sheets::Levels {
    let peak = findings.peak.map(|peak| peak.total);
    let mut table = sheets::Levels::default();
    table.point("n_min", findings.now.n_min);
    if has_rule {
        table.between("pbr", findings.pbr, findings.pbr_interval);
    }
    table.scaled("n_max", peak, 1.0);
    for level in &findings.levels {
        table.scaled(&level.name.to_lowercase(), peak, level.share);
    }
    for (name, capacity) in &findings.capacities {
        table.scaled(&format!("k[{name}]"), *capacity, 1.0);
    }
    table
}

pub fn limits(findings: &Findings) -> Sheet {
    let columns = [
        ("level", 0),
        ("abundance", 0),
        ("probability", 2),
        ("older_share", 2),
        ("catch", 0),
        ("catch_q2.5", 0),
        ("catch_q97.5", 0),
        ("p_catch_not_taken", 3),
        ("limited_by", 0),
        ("p_above_true_level", 3),
    ];
    let row = |limit: &Limit| {
        let level = &findings.levels[limit.level];
        let first = cells![
            &level.name,
            findings.peak.map(|peak| level.share * peak.total.mean),
            findings.probability,
            limit.older_share,
            limit.found.map(|found| found.catch)
        ];
        [first, sheets::limit_cells(limit.found, "level"), cells![limit.p_above_true_level]]
            .concat()
    };
    Sheet::new(&columns).with_rows(findings.limits.iter().map(row))
}

pub fn projections(findings: &Findings) -> Sheet {
    let name = |level: &Level| format!("p_above_{}", level.name.to_lowercase());
    let names: Vec<_> = findings.levels.iter().map(name).collect();
    let columns: Vec<_> = [("older_share", 2), ("n_min", 0), ("pbr", 0)]
        .into_iter()
        .chain(names.iter().map(|name| (name.as_str(), 3)))
        .chain(sheets::TAKEN)
        .chain([("final_year", 0)])
        .collect();
    let rows = (1usize..).zip(&findings.scenarios).map(|(number, scenario)| {
        let above = (0..names.len()).map(|level| Cell::from(scenario.above.get(level).copied()));
        let own = [
            cells![scenario.older_share, findings.now.n_min, findings.pbr],
            above.collect(),
            sheets::taken_cells(scenario.taken),
            cells![findings.final_year()],
        ];
        let number = number.to_string();
        sheets::projection_row(&number, scenario.catch, &scenario.projection, own.concat())
    });
    sheets::projections(&columns).with_rows(rows)
}

pub fn hindcast(years: RangeInclusive<i16>, fitted: &[Band], rerun: &[Band]) -> Sheet {
    let columns = [("year", 0), ("fitted_mean", 0), ("q2.5", 0), ("q50", 0), ("q97.5", 0)];
    let rows = years.zip(fitted).zip(rerun).map(|((year, fitted), rerun)| {
        cells![year, fitted.mean, rerun.low, rerun.median, rerun.high]
    });
    Sheet::new(&columns).with_rows(rows)
}
