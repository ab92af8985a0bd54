//! One measurement against another: reconstruction against GPS, and reader against reader.

use littoral_messages::Result;
use littoral_surveys::CoverageKind;

use super::chart::{Panel, chart};
use super::numbers::decimal;
use super::page::Page;
use super::svg::{BLUE, Figure, INK, Symbol, VERMILION};
use crate::job::Job;
use crate::project::readers::Readers;
use crate::project::routes::Validation;

fn figure(validation: &Validation) -> Result<Figure> {
    let points = |broad: bool| {
        let pairs =
            validation.0.iter().filter(move |pair| (pair.gps.kind == CoverageKind::Broad) == broad);
        pairs.map(|pair| (pair.gps.covered_km, pair.rebuilt.covered_km))
    };
    let panel = Panel::new("Covered by GPS tracks (km)", "Covered by reconstruction (km)")
        .dots(Symbol::Dot(BLUE), "Broad surveys", points(true))
        .dots(Symbol::Ring(VERMILION), "Partial and spot surveys", points(false))
        .one_to_one(Symbol::Dashes(INK, 3));
    chart("Shore covered in each subregion and survey, by reconstruction and by GPS.", &[panel])
}

/// For the `reconstruct` command: notes, tables and the plot.
pub fn summarise(validation: &Validation, job: &mut Job) -> Result<()> {
    for summary in validation.summaries() {
        job.notes.note(format!(
            "against GPS, {} surveys ({}): r² {}, bias {:+.1} km, mean error {:.1} km, or {:.3} in covered share",
            summary.surveys,
            summary.km.pairs,
            summary.km.r_squared.map_or("not defined".into(), |r| format!("{r:.3}")),
            summary.km.bias,
            summary.km.mean_error,
            summary.share.mean_error,
        ));
    }
    validation.save(job);
    let figure = figure(validation)?;
    job.save("validation.svg", || figure.svg);
    Ok(())
}

pub fn validation(page: &mut Page, validation: &Validation) -> Result<()> {
    if validation.0.is_empty() {
        return Ok(());
    }
    page.heading("Reconstruction against GPS");
    page.text("These surveys have both tracks and sites. Their effort comes from the tracks, and their routes were rebuilt only to test the method. Bias is reconstructed less GPS.");
    page.text("These pairs also give the error of each coverage that was rebuilt in the same way without GPS. Its bias is counted as error, and is not corrected.");
    page.table(
        [
            "Surveys",
            "Subregions flown",
            "r²",
            "Bias (km)",
            "Mean error (km)",
            "Bias in share",
            "Mean error in share",
        ],
        validation.summaries().into_iter().map(|s| {
            let r_squared = s.km.r_squared.map(|r| decimal(r, 3)).unwrap_or_default();
            [
                s.surveys.into(),
                s.km.pairs.to_string(),
                r_squared,
                decimal(s.km.bias, 1),
                decimal(s.km.mean_error, 1),
                decimal(s.share.bias, 3),
                decimal(s.share.mean_error, 3),
            ]
        }),
    );
    page.figure("validation", figure(validation)?);
    Ok(())
}

pub fn readers_figure(readers: &Readers) -> Result<Figure> {
    let panel = Panel::new("First reader's count", "Second reader's count").dots(
        Symbol::Dot(BLUE),
        "Site",
        readers.pairs.iter().copied(),
    );
    chart("Two readers' counts of the same sites.", &[panel.one_to_one(Symbol::Dashes(INK, 3))])
}

pub fn readers(page: &mut Page, readers: &Readers) -> Result<()> {
    page.heading("Readers");
    page.text("Some sites were counted twice from photographs. A small p means that the readers differ from the 1:1 line. No estimate is corrected for that.");
    let (a, shown) = (&readers.agreement, |value: Option<f64>| {
        value.map(|value| decimal(value, 3)).unwrap_or_default()
    });
    page.table(
        ["Sites", "r²", "Slope", "p", "Second less first", "Mean difference"],
        [[
            a.pairs.to_string(),
            shown(a.r_squared),
            shown(a.line.map(|line| line.1)),
            shown(a.p_one_to_one),
            decimal(a.bias, 2),
            decimal(a.mean_error, 2),
        ]],
    );
    page.figure("readers", readers_figure(readers)?);
    Ok(())
}
