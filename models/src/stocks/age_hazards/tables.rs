//! The tables of advice, and the hindcast.

use std::ops::RangeInclusive;

use littoral_tables::{Cell, Sheet, cells};

use super::advice::{Findings, Level, Limit};
use crate::Band;
use crate::stocks::curves::Curves;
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
    let columns = "level abundance probability:2 older_share:2 catch catch_q2.5 catch_q97.5 \
        p_catch_not_taken:3 limited_by p_above_true_level:3";
    let row = |&Limit { level, older_share, found, p_above_true_level }: &Limit| {
        let Level { name, share } = &findings.levels[level];
        let abundance = findings.peak.map(|peak| share * peak.total.mean);
        let catch = found.map(|found| found.catch);
        let first = cells![name, abundance, findings.probability, older_share, catch];
        [first, sheets::limit_cells(found, "level"), cells![p_above_true_level]].concat()
    };
    Sheet::of(columns).with_rows(findings.limits.iter().map(row))
}

pub fn projections(findings: &Findings) -> Sheet {
    let column = |level: &Level| format!("p_above_{}:3", level.name.to_lowercase());
    let above: Vec<_> = findings.levels.iter().map(column).collect();
    let columns =
        format!("older_share:2 n_min pbr {} {} final_year", above.join(" "), sheets::TAKEN);
    let rows = (1usize..).zip(&findings.scenarios).map(|(number, scenario)| {
        let above = (0..above.len()).map(|level| Cell::from(scenario.above.get(level).copied()));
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

pub fn projected_series(findings: &Findings) -> Sheet {
    let mut series = Curves::default();
    for (number, scenario) in (1usize..).zip(&findings.scenarios) {
        series.add_years("total", &number.to_string(), findings.year, &scenario.projection.years);
    }
    for own in &findings.unhunted {
        series.add_years("total_unhunted", own.environment, findings.year + 1, &own.years);
    }
    series.projected_sheet()
}

pub fn hindcast(years: RangeInclusive<i16>, fitted: &[Band], rerun: &[Band]) -> Sheet {
    let rows = years.zip(fitted).zip(rerun).map(|((year, fitted), rerun)| {
        cells![year, fitted.mean, rerun.low, rerun.median, rerun.high]
    });
    Sheet::of("year fitted_mean q2.5 q50 q97.5").with_rows(rows)
}
