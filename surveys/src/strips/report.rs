//! How a survey of strips reached its estimates.

use littoral_messages::numbers::{decimal, fixed, percent};
use littoral_messages::{Message, say, say_each, texts};
use littoral_page::symbols::{BLUE, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};
use littoral_tables::{Sheet, cells};

use super::births::{Births, Present};
use super::blocks::Scaled;
use super::keys::{Overlap, RowKind, StripKeys};
use super::lines::Block;
use super::readers::Readers;

/// More would swell the report. The tables hold them all.
const MOST_PANELS: usize = 8;

pub(super) fn show_transects(
    keys: &StripKeys,
    blocks: &[(Block, Scaled)],
    readers: &Readers,
    page: &mut Page,
) {
    let lines = || blocks.iter().flat_map(|(block, _)| &block.lines);
    let transects = lines().count();
    let count = decimal(lines().map(|line| line.count()).sum(), 0);
    let is_photographed = keys.row_kind() == RowKind::Photographs;
    let frames: usize = lines().map(|line| line.records.len()).sum();
    let mut sentences = vec![match is_photographed {
        true => say!(strips_did_photographs, count, frames = decimal(frames as f64, 0), transects),
        false => say!(strips_did_transects, count, transects),
    }];
    sentences.extend(is_photographed.then(|| match keys.overlap {
        Some(Overlap::Once) => say!(strips_did_once),
        _ => say!(strips_did_each),
    }));
    sentences.push(match blocks.iter().any(|(block, _)| block.spacing_km.is_some()) {
        true => say!(strips_did_spacing),
        false => say!(strips_did_areas, variance = keys.variance.unwrap_or_default().name()),
    });
    page.text(Message::joined(sentences, " "));
    let latest = blocks.last().and_then(|(block, _)| block.year);
    let panels = blocks.iter().filter(|(block, _)| block.year == latest).map(|(block, _)| {
        let bars = (1..).zip(&block.lines).map(|(order, line)| {
            [(f64::from(order) - 0.4, 0.0), (f64::from(order) + 0.4, line.count())]
        });
        let panel = Panel::new(say!(strips_axis_order), say!(strips_counted)).counting();
        panel.titled(block.subject()).boxes(Symbol::Fill(BLUE, 0.8), "", bars)
    });
    page.figure(
        "strip-counts",
        Figure::chart(say!(strips_caption_counts), panels.take(MOST_PANELS)),
    );
    let mut sheet = Sheet::of(
        "year block order transect rows count corrected_count:1 length_km:3 area_km2:4 width_m:1 \
         spacing_m weight:3 animals:1",
    );
    for (block, scaled) in blocks {
        for (index, (line, weight)) in block.lines.iter().zip(&scaled.weights).enumerate() {
            let corrected = readers.corrected(&line.records);
            sheet.push(cells![
                block.year,
                block.label(),
                index + 1,
                &line.name,
                line.records.len(),
                line.count(),
                corrected,
                line.length_km,
                line.area_km2(),
                line.width_km * 1000.0,
                block.spacing_km.map(|km| km * 1000.0),
                *weight,
                weight * corrected,
            ]);
        }
    }
    page.attach("strip-transects", sheet);
}

pub(super) fn show_readers(readers: &Readers, page: &mut Page) {
    if readers.all.is_empty() {
        return;
    }
    page.subheading(say!(strips_heading_readers));
    page.text(say!(strips_did_readers));
    let rows = readers.all.iter().map(|(name, own)| {
        texts![name, own.pairs.len(), decimal(own.slope, 3), decimal(own.slope_se, 4)]
    });
    page.table(say_each![strips_reader, strips_agreed_counts, strips_slope, strips_se], rows);
    let panels = readers.all.iter().take(MOST_PANELS).map(|(name, own)| {
        let most = own.pairs.iter().fold(0.0, |most, (count, _)| count.max(most));
        let fitted = [(0.0, 0.0), (most, most * own.slope)];
        Panel::new(say!(strips_axis_own), say!(strips_axis_agreed))
            .titled(name)
            .dots(Symbol::Ring(BLUE), "", own.pairs.iter().copied())
            .one_to_one(Symbol::Dashes(INK, 3))
            .line(Symbol::Line(VERMILION, 4), say!(strips_legend_fit), fitted)
    });
    page.figure("strip-readers", Figure::chart(say!(strips_caption_readers), panels));
    let rows = readers.all.iter().map(|(name, own)| {
        cells![name, own.pairs.len(), own.slope, own.slope_se, own.residual_variance.sqrt()]
    });
    let sheet = Sheet::of("reader agreed_counts slope:4 se:4 residual_sd:3");
    page.attach("strip-readers", sheet.with_rows(rows));
}

pub(super) fn show_births(births: &Births, page: &mut Page) {
    let Births { survey_day, on_survey_day, .. } = births;
    let day = survey_day.written(survey_day.number);
    let peak = survey_day.written(births.mean_day);
    page.subheading(say!(births_heading));
    let sd = fixed(births.sd_days, 1);
    let mut sentences = vec![say!(births_did, peak, sd, day, share = percent(on_survey_day.share))];
    if births.inflation > 1.0 {
        sentences.push(say!(births_did_inflate, factor = fixed(births.inflation, 1)));
    }
    sentences.push(say!(births_did_assume));
    page.text(Message::joined(sentences, " "));
    page.figure("births", Figure::chart(say!(births_caption), birth_panels(births)));
    let mut fit = Sheet::of(
        "mean_birth_day days_to_survey:2 se_days:2 sd_days:2 survey_day share_present:4 se:4 \
         deviance:1 df inflation:2",
    );
    fit.push(cells![
        peak,
        survey_day.number - births.mean_day,
        births.mean_se_days,
        births.sd_days,
        day,
        on_survey_day.share,
        on_survey_day.se,
        births.deviance,
        births.df,
        births.inflation,
    ]);
    page.attach("births", fit);
    let mut stages = Sheet::of("day stage count expected:1");
    for (row, expected) in births.staged.iter().zip(&births.expected) {
        for ((stage, count), expected) in births.stages.iter().zip(&row.counts).zip(expected) {
            stages.push(cells![survey_day.written(row.day), &stage.name, *count, *expected]);
        }
    }
    page.attach("birth-stages", stages);
}

fn birth_panels(births: &Births) -> [Panel; 2] {
    let from_survey = |day: f64| day - births.survey_day.number;
    let mut stages = Panel::new(say!(births_axis_day), say!(births_axis_stage));
    let colours = [ORANGE, GREEN, VERMILION, SKY, INK].into_iter().cycle();
    for ((index, stage), colour) in births.stages.iter().enumerate().zip(colours) {
        let fitted =
            births.curve.iter().map(|own| (from_survey(own.day), own.shares[index] / own.share));
        let seen =
            births.staged.iter().map(|own| (from_survey(own.day), own.counts[index] / own.total()));
        stages = stages.line(Symbol::Line(colour, 4), &stage.name, fitted);
        stages = stages.dots(Symbol::Dot(colour), "", seen);
    }
    let limits = births.curve.iter().map(|Present { day, share, se, .. }| {
        (from_survey(*day), (share - 1.96 * se).max(0.0), (share + 1.96 * se).min(1.0))
    });
    let shares = births.curve.iter().map(|own| (from_survey(own.day), own.share));
    let present = Panel::new(say!(births_axis_day), say!(births_axis_present))
        .band(Symbol::Fill(SKY, 0.4), say!(strata_interval), limits)
        .line(Symbol::Line(BLUE, 5), say!(births_legend_present), shares)
        .dots(Symbol::Ring(INK), say!(births_legend_survey), [(0.0, births.on_survey_day.share)]);
    [stages, present]
}
