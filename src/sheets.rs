//! The tables that scripts rely on. Columns may be added, but never renamed or removed.

use littoral_gis::Track;
use littoral_messages::Result;
use littoral_surveys::{Basis, Effort, Estimate, Source};
use littoral_tables::{Cell, Sheet, cells};

use crate::project::file::Uncertainty;
use crate::project::sensitivity::Change;
use crate::project::{Assessment, Limit, regions};

pub fn coverage<'a>(effort: impl IntoIterator<Item = &'a Effort>) -> Sheet {
    let columns = [
        ("year", 0),
        ("region", 0),
        ("subregion", 0),
        ("shoreline_km", 3),
        ("excluded_km", 3),
        ("covered_km", 3),
        ("covered_share", 3),
        ("kind", 0),
        ("covered_cv", 3),
        ("covered_cv_shared", 3),
    ];
    let effort: Vec<_> = effort.into_iter().collect();
    // A coverage that was measured has no error.
    let any_rebuilt = effort.iter().any(|e| e.covered_cv.is_some());
    let width = columns.len() - if any_rebuilt { 0 } else { 2 };
    Sheet::new(&columns[..width]).with_rows(effort.into_iter().map(|e| {
        let mut row = cells![
            e.year,
            &e.region,
            &e.subregion,
            e.shoreline_km,
            e.excluded_km,
            e.covered_km,
            e.covered_share(),
            e.kind.to_string(),
            e.covered_cv,
            e.covered_cv_shared
        ];
        row.truncate(width);
        row
    }))
}

pub fn tracks<'a>(tracks: impl IntoIterator<Item = &'a Track>) -> Sheet {
    let columns = [
        ("file", 0),
        ("fixes", 0),
        ("dropped", 0),
        ("first_time", 0),
        ("last_time", 0),
        ("length_km", 3),
    ];
    Sheet::new(&columns).with_rows(tracks.into_iter().map(|track| {
        let (first, last) =
            track.times.map(|(first, last)| (first.to_string(), last.to_string())).unzip();
        cells![&track.name, track.fixes, track.dropped.total(), first, last, track.length_km()]
    }))
}

const ESTIMATE_COLUMNS: [(&str, usize); 10] = [
    ("count", 1),
    ("n", 1),
    ("unsurveyed_km", 1),
    ("n_corrected", 1),
    ("cv", 4),
    ("low", 1),
    ("high", 1),
    ("n_min", 1),
    ("recovery_factor", 2),
    ("pbr", 1),
];

fn estimate_cells(estimate: &Estimate, limit: Limit) -> Vec<Cell> {
    let (tally, (low, high)) = (estimate.tally.as_ref(), estimate.interval());
    cells![
        tally.map(|tally| tally.count),
        tally.map(|tally| tally.n),
        tally.filter(|tally| tally.accessible_km > 0.0).map(|tally| tally.unsurveyed_km()),
        estimate.abundance,
        estimate.cv(),
        low,
        high,
        limit.n_min,
        limit.recovery_factor,
        limit.pbr,
    ]
}

fn with_errors(sheet: Sheet, estimates: &[&Estimate]) -> Sheet {
    sheet.with_shared_errors(&estimates.iter().map(|own| own.shared_cvs()).collect::<Vec<_>>())
}

/// With `weight` and the shared errors, it carries all that a trend or a model needs.
pub fn abundance(assessment: &Assessment) -> Result<Sheet> {
    // Under partial uncertainty, a trend of this table stays unweighted.
    let weighted = assessment.project.file.uncertainty == Uncertainty::Full;
    let weight_column = if weighted { &[("weight", 3)][..] } else { &[] };
    let mut sheet =
        Sheet::new(&[&[("year", 0), ("region", 0)], &ESTIMATE_COLUMNS[..], weight_column].concat());
    let estimates: Vec<_> = assessment.estimates().collect();
    for estimate in &estimates {
        let limit = assessment.project.limit(&estimate.name, estimate)?;
        let mut row =
            [cells![estimate.year, &estimate.name], estimate_cells(estimate, limit)].concat();
        row.extend(weighted.then(|| Cell::from(estimate.trend_weight())));
        sheet.push(row);
    }
    Ok(with_errors(sheet, &estimates))
}

pub fn error_budget<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Sheet {
    let mut sheet = Sheet::new(&[
        ("year", 0),
        ("region", 0),
        ("source", 0),
        ("share_of_variance", 3),
        ("cv", 4),
        ("shared", 0),
    ]);
    for estimate in estimates {
        for (source, share) in estimate.budget() {
            let is_shared = matches!(source, Source::Shared(_));
            let cv = estimate.cv() * share.sqrt();
            sheet.push(cells![
                estimate.year,
                &estimate.name,
                source.to_string(),
                share,
                cv,
                is_shared.to_string()
            ]);
        }
    }
    sheet
}

pub fn subregions(assessment: &Assessment) -> Result<Sheet> {
    let names = [("year", 0), ("region", 0), ("subregion", 0)];
    let extras = [("density_per_km", 2), ("covered_share", 3), ("basis", 0)];
    let mut sheet = Sheet::new(&[&names[..], &ESTIMATE_COLUMNS, &extras].concat());
    let mut estimates = Vec::new();
    for survey in &assessment.results {
        let parts = survey
            .subregions
            .iter()
            .map(|part| (&part.effort.region, &part.estimate, Some(basis(part.basis))));
        // Regions that were given ready-made have no subregions to stand for them.
        let whole =
            survey.regions.iter().filter(|_| survey.subregions.is_empty()).chain([&survey.total]);
        for (region, estimate, basis) in
            parts.chain(whole.map(|estimate| (&estimate.name, estimate, None)))
        {
            estimates.push(estimate);
            let names = cells![estimate.year, region, basis.map(|_| &estimate.name)];
            let extras = cells![estimate.density_per_km(), estimate.covered_share(), basis];
            sheet.push(
                [
                    names,
                    estimate_cells(estimate, assessment.project.limit(region, estimate)?),
                    extras,
                ]
                .concat(),
            );
        }
    }
    Ok(with_errors(sheet, &estimates))
}

pub fn basis(basis: Basis) -> &'static str {
    match basis {
        Basis::Counted => "counted",
        Basis::Neighbours => "neighbouring surveys",
        Basis::History => "site history",
        _ => "assigned",
    }
}

/// What each correction adds, and the density that results.
pub fn corrections(assessment: &Assessment) -> Sheet {
    let columns = [
        ("year", 0),
        ("region", 0),
        ("count", 1),
        ("added_for_pups", 1),
        ("added_at_sea", 1),
        ("added_for_unsurveyed", 1),
        ("n_corrected", 1),
        ("accessible_km", 1),
        ("covered_share", 3),
        ("density_per_km", 2),
    ];
    Sheet::new(&columns).with_rows(assessment.estimates().filter_map(|e| {
        let t = e.tally.as_ref()?;
        let steps = cells![
            t.count,
            t.with_pups - t.count,
            t.n - t.with_pups,
            e.abundance - t.n,
            e.abundance
        ];
        Some(
            [
                cells![e.year, &e.name],
                steps,
                cells![
                    e.covered_share().map(|_| t.accessible_km),
                    e.covered_share(),
                    e.density_per_km()
                ],
            ]
            .concat(),
        )
    }))
}

pub fn advice(assessment: &Assessment) -> Sheet {
    let columns = [
        ("region", 0),
        ("year", 0),
        ("abundance", 1),
        ("cv", 4),
        ("n_min", 1),
        ("status", 0),
        ("recovery_factor", 2),
        ("pbr", 1),
        ("proportional_pbr", 1),
        ("low", 1),
        ("high", 1),
        ("first_year", 0),
        ("last_year", 0),
    ];
    let advice = &assessment.advice;
    let rows = || advice.regions.iter().chain([&advice.stock]);
    let sheet = Sheet::new(&columns).with_rows(rows().map(|row| {
        let (e, limit) = (&row.estimate, row.limit);
        cells![
            &e.name,
            e.year,
            e.abundance,
            e.cv(),
            limit.n_min,
            row.status.clone(),
            limit.recovery_factor,
            limit.pbr,
            row.proportional_pbr,
            row.interval.0,
            row.interval.1,
            row.surveyed.first,
            row.surveyed.last
        ]
    }));
    with_errors(sheet, &rows().map(|row| &row.estimate).collect::<Vec<_>>())
}

/// What `trend` reads.
pub fn series(assessment: &Assessment) -> Sheet {
    let estimates: Vec<_> = regions(&assessment.results).collect();
    let rows =
        estimates.iter().map(|e| cells![&e.name, e.year, e.abundance, e.cv(), e.trend_weight()]);
    let columns = [("region", 0), ("year", 0), ("abundance", 1), ("cv", 4), ("weight", 3)];
    with_errors(Sheet::new(&columns).with_rows(rows), &estimates)
}

pub fn sensitivity(assessment: &Assessment) -> Sheet {
    let names = assessment.variants.iter().map(|variant| match variant.change {
        Change::Density(ratio) if ratio < 1.0 => ("lower_density", 1),
        Change::Density(_) => ("higher_density", 1),
        _ => ("other_haulout", 1),
    });
    let mut sheet = Sheet::new(
        &[("year", 0), ("region", 0), ("n_corrected", 1)]
            .into_iter()
            .chain(names)
            .collect::<Vec<_>>(),
    );
    for (index, survey) in assessment.results.iter().enumerate() {
        for (row, estimate) in survey.regions.iter().chain([&survey.total]).enumerate() {
            let changed = assessment.variants.iter().map(|variant| &variant.results[index]);
            let changed = changed
                .map(|other| other.regions.get(row).unwrap_or(&other.total).abundance.into());
            sheet.push(
                cells![estimate.year, &estimate.name, estimate.abundance]
                    .into_iter()
                    .chain(changed)
                    .collect(),
            );
        }
    }
    sheet
}
