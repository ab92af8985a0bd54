//! The detection function in the report.

use littoral_messages::numbers::{decimal, short, significant, whole};
use littoral_messages::{Message, say, say_each, texts};
use littoral_page::symbols::{BLUE, INK, SKY, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel};

use super::detection::{Estimated, Goodness};
use super::keys::{GroupVariance, Observers};
use super::records::Records;
use super::tables::Tried;

const CURVE_POINTS: usize = 60;
/// More dots than this only swell the page.
const MOST_DOTS: usize = 400;

pub(super) fn show(tried: &Tried, records: &Records, page: &mut Page) {
    if tried.sample.counted().is_empty() {
        return;
    }
    explain(tried, records, page);
    page.figure(
        "detection",
        Figure::chart(say!(transects_caption_detection), [histogram(tried, records)]),
    );
    if let Some(goodness) = &tried.goodness[tried.detection.chosen] {
        page.figure("detection-qq", quantiles(goodness));
    }
    page.subheading(say!(transects_heading_models));
    page.text(say!(transects_models_explained));
    models(tried, records, page);
    let parameters = tried.detection.best().parameters(tried.sample);
    if !parameters.is_empty() {
        let rows = parameters
            .into_iter()
            .map(|(name, own)| texts![name, significant(own.value), significant(own.se)]);
        page.table(say_each![transects_parameter, transects_estimate, transects_se], rows);
    }
}

fn explain(tried: &Tried, records: &Records, page: &mut Page) {
    let Tried { keys, sample, detection, .. } = tried;
    let model = detection.best();
    let window = sample.window();
    let with_se = |own: Estimated| {
        say!(transects_with_se, value = decimal(own.value, 3), se = decimal(own.se, 3))
    };
    let mut sentences = vec![say!(
        transects_explained,
        sightings = whole(model.chances.len() as f64),
        left = short(window.left),
        right = short(window.right),
        unit = records.unit.name,
        model = model.described(keys),
        p = with_se(model.mean_chance()),
    )];
    sentences.push(match (keys.observers, model.on_the_line(sample)) {
        (Some(Observers::Trial), Some([first, _])) => {
            say!(transects_trial_explained, first = with_se(first))
        }
        (_, Some([first, either])) => {
            say!(transects_two_explained, first = with_se(first), either = with_se(either))
        }
        (_, None) => say!(
            transects_certain_explained,
            origin = short(window.origin),
            unit = records.unit.name
        ),
    });
    let estimator = keys.variance.unwrap_or_default().name();
    sentences.extend((!records.lines.is_empty()).then(|| {
        match (keys.bootstrap, keys.group_variance.unwrap_or_default()) {
            (Some(replicates), _) => say!(transects_bootstrap_explained, replicates),
            (None, GroupVariance::Innes) => say!(transects_innes_explained, estimator),
            (None, GroupVariance::Counts) => say!(transects_counts_explained, estimator),
        }
    }));
    page.text(Message::joined(sentences, " "));
}

/// The bars are scaled to have the same area as the curve, which is the mean over the groups
/// that were there, seen or not.
fn histogram(tried: &Tried, records: &Records) -> Panel {
    let sample = tried.sample;
    let model = tried.detection.best();
    let window = sample.window();
    let covered = model.groups_covered().value;
    let width = window.right - window.left;
    let mut edges = window.edges.clone();
    if edges.is_empty() {
        let bars = (sample.counted().len() as f64).sqrt().round().clamp(4.0, 20.0);
        edges = (0..=bars as usize).map(|bar| window.left + width * bar as f64 / bars).collect();
    }
    let mut counts = vec![0.0; edges.len() - 1];
    for group in sample.counted() {
        counts[edges[1..edges.len() - 1].partition_point(|edge| *edge < group.distance)] += 1.0;
    }
    let bars = edges.windows(2).zip(counts).map(|(ends, count)| {
        let gap = 0.003 * width;
        [(ends[0] + gap, 0.0), (ends[1] - gap, count / covered * width / (ends[1] - ends[0]))]
    });
    let detector = &mut model.detector.clone();
    let curve = (0..=CURVE_POINTS).map(|point| {
        let distance = window.origin + window.reach() * point as f64 / CURVE_POINTS as f64;
        let here = detector.of_each(sample, [window.scaled(distance); 2]);
        (
            distance,
            here.iter().zip(&model.chances).map(|(own, p)| own.value / p.value).sum::<f64>()
                / covered,
        )
    });
    let curve: Vec<_> = curve.collect();
    let has_covariates = !(tried.keys.covariates.is_empty() && tried.keys.recapture.is_empty());
    let each = sample.counted().iter().enumerate().filter(|_| has_covariates);
    let each = each.step_by(sample.counted().len().div_ceil(MOST_DOTS));
    let dots = each.map(|(index, own)| {
        (own.distance, detector.at(sample, index, window.scaled(own.distance)))
    });
    Panel::new(say!(transects_axis_distance, unit = records.unit.name), say!(transects_axis_chance))
        .boxes(Symbol::Fill(SKY, 0.45), say!(transects_legend_bars), bars)
        .dots(Symbol::Ring(INK), say!(transects_legend_each), dots)
        .line(Symbol::Line(VERMILION, 8), say!(transects_legend_curve), curve)
}

fn quantiles(goodness: &Goodness) -> Figure {
    let (caption, points): (_, Vec<_>) = match goodness {
        Goodness::CramerVonMises { statistic, p_value, shares } => {
            let count = shares.len() as f64;
            let points = shares
                .iter()
                .enumerate()
                .map(|(rank, share)| ((rank as f64 + 0.5) / count, *share));
            let caption = say!(
                transects_caption_qq,
                statistic = decimal(*statistic, 3),
                p_value = decimal(*p_value, 3)
            );
            (caption, points.step_by(shares.len().div_ceil(MOST_DOTS)).collect())
        }
        Goodness::ChiSquare { statistic, p_value, expected, observed, .. } => {
            let count: f64 = observed.iter().sum();
            let points = observed.iter().zip(expected).scan((0.0, 0.0), |(x, y), (seen, due)| {
                *x += seen / count;
                *y += due / count;
                Some((*x, *y))
            });
            let p_value = p_value.map_or(say!(transects_no_p_value), |own| decimal(own, 3));
            (
                say!(transects_caption_qq_bins, statistic = decimal(*statistic, 2), p_value),
                points.collect(),
            )
        }
    };
    let panel = Panel::new(say!(transects_axis_observed), say!(transects_axis_fitted))
        .dots(Symbol::Dot(BLUE), "", points)
        .one_to_one(Symbol::Dashes(INK, 4));
    Figure::chart(caption, [panel])
}

fn models(tried: &Tried, records: &Records, page: &mut Page) {
    let detection = tried.detection;
    let rows = detection.tried.iter().enumerate().map(|(index, model)| {
        let name = model.described(tried.keys);
        let p = model.mean_chance();
        let total = tried.totals[index].as_ref().filter(|own| own.value > 0.0);
        texts![
            if index == detection.chosen { say!(transects_used, name) } else { name },
            model.parameter_count(),
            decimal(model.aic(), 2),
            decimal(model.aic() - detection.tried[0].aic(), 2),
            tried.goodness[index].as_ref().and_then(Goodness::p_value).map(|own| decimal(own, 3)),
            decimal(p.value, 3),
            decimal(p.se, 3),
            total.map(|own| significant(own.value)),
            total.map(|own| decimal(own.cv(), 3)),
        ]
    });
    let last = records.blocks.last();
    let estimate = match (
        last.and_then(|own| own.year),
        records.blocks.iter().any(|own| own.area_km2.is_some()),
    ) {
        (_, false) => say!(transects_per_km2),
        (Some(year), true) => say!(transects_animals_in, year),
        (None, true) => say!(measure_animals),
    };
    let headings = [
        say!(transects_model),
        say!(transects_parameters),
        "AIC".into(),
        "ΔAIC".into(),
        say!(transects_fit_p_value),
        say!(transects_axis_chance),
        say!(transects_se),
        estimate,
        say!(strata_cv),
    ];
    page.table(headings, rows);
}
