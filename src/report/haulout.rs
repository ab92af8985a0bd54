//! What the tags showed.

use std::collections::BTreeMap;

use littoral_messages::Result;
use littoral_surveys::{Event, HauloutStudy, Timeline};

use super::chart::{Panel, Point, chart};
use super::numbers::{decimal, round_down, whole};
use super::page::Page;
use super::svg::{BLUE, Figure, INK, SEQUENCE, Symbol, VERMILION};
use crate::project::haulout::{Tagging, study_name};

pub fn section(page: &mut Page, studies: &[Tagging]) -> Result<()> {
    for (index, tagging) in studies.iter().enumerate() {
        if index == 0 {
            page.heading("Haul-out");
        }
        page.text(format!(
            "The proportion ashore, from {} tagged animals in hours like those of a survey. The first row was used; the \
             others show the effect of asking for more animals in each hour. The second standard error comes from \
             resampling animals, and does not assume that hours are independent.",
            tagging.study.timelines().len()
        ));
        let optional =
            |value: Option<f64>| value.map(|value| decimal(value, 4)).unwrap_or_default();
        page.table(
            [
                "Fewest animals",
                "Hours",
                "Proportion",
                "Variance",
                "SE by hours",
                "SE by animals",
                "Correlation",
                "Correction factor",
            ],
            tagging.proportions.iter().take(12).map(|p| {
                let numbers = [
                    decimal(p.mean, 3),
                    decimal(p.variance, 3),
                    decimal(p.se, 4),
                    optional(p.se_animals),
                    optional(p.rho),
                ];
                let [mean, variance, se, se_animals, rho] = numbers;
                [
                    p.min_animals.to_string(),
                    whole(p.events as f64),
                    mean,
                    variance,
                    se,
                    se_animals,
                    rho,
                    decimal(1.0 / p.mean, 3),
                ]
            }),
        );
        for (name, figure) in figures(tagging)? {
            page.figure(&format!("{}-{name}", study_name(index)), figure);
        }
    }
    Ok(())
}

pub fn figures(tagging: &Tagging) -> Result<[(&'static str, Figure); 3]> {
    let study = &tagging.study;
    let clock = format!("Hour of the day ({})", tagging.keys.time_zone.as_deref().unwrap_or("UTC"));
    let mut panels =
        vec![share_panel(&clock, study.events(), |event| Some(f64::from(event.local_hour)), 1.0)];
    let levels = || study.events().iter().filter_map(|event| Some(event.level?.metres));
    if let Some((low, high)) = levels().reduce(f64::min).zip(levels().reduce(f64::max)) {
        let step = round_down(((high - low) / 12.0).max(0.01));
        panels.push(share_panel(
            "Water level (m)",
            study.events(),
            |event| Some(event.level?.metres),
            step,
        ));
    }
    let sizes = study.variance_by_size();
    let variance = Panel::new("Animals with data in the hour", "Variance of the share ashore")
        .counting()
        .line(
            Symbol::Dashes(INK, 4),
            "Binomial, if animals were independent",
            sizes.iter().map(|&(size, _, binomial)| (size as f64, binomial)),
        )
        .dots(
            Symbol::Ring(INK),
            "",
            sizes.iter().map(|&(size, _, binomial)| (size as f64, binomial)),
        )
        .dots(
            Symbol::Dot(BLUE),
            "Observed",
            sizes.iter().map(|&(size, observed, _)| (size as f64, observed)),
        );
    Ok([
        (
            "timelines",
            chart(
                "Each animal's record, shaded by the share of its time ashore. Blanks have no data.",
                &[timelines(study)],
            )?,
        ),
        (
            "conditions",
            chart("The mean share of animals ashore, by time of day and by tide.", &panels)?,
        ),
        (
            "variance",
            chart(
                "Observed against binomial variance in the hours used. Any excess is correlation between animals.",
                &[variance],
            )?,
        ),
    ])
}

fn share_panel(
    label: &str,
    events: &[Event],
    value: impl Fn(&Event) -> Option<f64>,
    step: f64,
) -> Panel {
    let means = |survey_like: bool| {
        let mut bins: BTreeMap<i64, (f64, f64)> = BTreeMap::new();
        for (event, value) in events
            .iter()
            .filter(|event| event.survey_like || !survey_like)
            .filter_map(|e| Some((e, value(e)?)))
        {
            let bin = bins.entry((value / step).round() as i64).or_default();
            *bin = (bin.0 + event.share(), bin.1 + 1.0);
        }
        bins.into_iter()
            .map(|(bin, (sum, hours))| (bin as f64 * step, sum / hours))
            .collect::<Vec<Point>>()
    };
    Panel::new(label, "Share ashore").line(Symbol::Line(BLUE, 5), "All hours", means(false)).dots(
        Symbol::Dot(VERMILION),
        "Hours used",
        means(true),
    )
}

fn timelines(study: &HauloutStudy) -> Panel {
    const COLUMNS: i64 = 400;
    let span =
        |timeline: &Timeline| Some((timeline.states().next()?.0, timeline.states().next_back()?.0));
    let longest_s = study
        .timelines()
        .iter()
        .filter_map(span)
        .map(|(first, last)| last.as_second() - first.as_second())
        .max();
    let step_s = (longest_s.unwrap_or(0) / COLUMNS / 3600 + 1) * 3600;
    let mut boxes: [Vec<[Point; 2]>; 3] = Default::default();
    for (row, timeline) in study.timelines().iter().enumerate() {
        let (first, _) = span(timeline).unwrap_or_default();
        let states: Vec<_> = timeline
            .states()
            .map(|(time, ashore)| ((time.as_second() - first.as_second()) / step_s, ashore))
            .collect();
        for bin in states.chunk_by(|a, b| a.0 == b.0) {
            let class = (3 * bin.iter().filter(|state| state.1).count() / bin.len()).min(2);
            let [from, to] =
                [bin[0].0, bin[0].0 + 1].map(|column| (column * step_s) as f64 / 86_400.0);
            match boxes[class].last_mut().filter(|last| last[1] == (from, row as f64 + 0.35)) {
                Some(last) => last[1].0 = to,
                None => boxes[class].push([(from, row as f64 - 0.35), (to, row as f64 + 0.35)]),
            }
        }
    }
    let names = study.timelines().iter().map(|timeline| {
        format!("{}, {}", timeline.animal(), span(timeline).unwrap_or_default().0.strftime("%F"))
    });
    let panel = Panel::with_rows("Days from the date shown", names);
    let classes = [
        (SEQUENCE[0], "Under a third ashore"),
        (SEQUENCE[2], "A third to two thirds"),
        (SEQUENCE[4], "Two thirds or more"),
    ];
    classes.into_iter().zip(boxes).fold(panel, |panel, ((colour, label), boxes)| {
        panel.boxes(Symbol::Fill(colour, 1.0), label, boxes)
    })
}
