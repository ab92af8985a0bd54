//! What the tags showed.

use std::collections::BTreeMap;

use littoral_messages::numbers::{decimal, round_down, whole};
use littoral_messages::{Message, say, texts};
use littoral_page::symbols::{BLUE, INK, SEQUENCE, Symbol, VERMILION};
use littoral_page::{Figure, Page, Panel, Point};

use crate::haulout::project::tagging::{Tagging, study_name};
use crate::{Event, HauloutStudy, Timeline};

pub fn tags(studies: &[Tagging], page: &mut Page) {
    const MOST_ROWS: usize = 12;
    if !studies.is_empty() {
        page.heading(say!(heading_haulout));
    }
    for (index, tagging) in studies.iter().enumerate() {
        page.text(say!(tags_explained, animals = tagging.study.timelines().len()));
        let headings = [
            say!(column_fewest_animals),
            say!(column_hours),
            say!(column_proportion),
            say!(column_variance),
            say!(column_se_hours),
            say!(column_se_animals),
            say!(column_correlation),
            say!(column_factor),
        ];
        let rows = tagging.proportions.iter().take(MOST_ROWS).map(|p| {
            texts![
                p.min_animals,
                whole(p.events as f64),
                decimal(p.mean, 3),
                decimal(p.variance, 3),
                decimal(p.se, 4),
                p.se_animals.map(|se| decimal(se, 4)),
                p.rho.map(|rho| decimal(rho, 4)),
                decimal(1.0 / p.mean, 3),
            ]
        });
        page.table(headings, rows);
        for (name, figure) in tagging.figures() {
            page.figure(&format!("{}-{name}", study_name(index)), figure);
        }
    }
}

impl Tagging {
    /// Each animal's record, the share ashore by hour and tide, and its variance, each with its name.
    pub fn figures(&self) -> [(&'static str, Figure); 3] {
        let study = &self.study;
        let zone = self.keys.time_zone.as_deref().unwrap_or("UTC");
        let panels = conditions(study.events(), zone);
        [
            ("timelines", Figure::chart(say!(caption_timelines), [timelines(study)])),
            ("conditions", Figure::chart(say!(caption_conditions), panels)),
            ("variance", Figure::chart(say!(caption_variance), [variance(study)])),
        ]
    }
}

fn conditions(events: &[Event], zone: &str) -> Vec<Panel> {
    let hour = |event: &Event| Some(f64::from(event.local_hour));
    let level = |event: &Event| Some(event.level?.metres);
    let mut panels = vec![share_panel(say!(axis_hour, zone), events, hour, 1.0)];
    let levels = || events.iter().filter_map(level);
    if let Some((low, high)) = levels().reduce(f64::min).zip(levels().reduce(f64::max)) {
        let step = round_down(((high - low) / 12.0).max(0.01));
        panels.push(share_panel(say!(axis_water_level), events, level, step));
    }
    panels
}

fn share_panel(
    label: Message,
    events: &[Event],
    value: impl Fn(&Event) -> Option<f64>,
    step: f64,
) -> Panel {
    let means = |survey_like: bool| {
        let mut bins: BTreeMap<i64, (f64, f64)> = BTreeMap::new();
        for event in events.iter().filter(|event| event.survey_like || !survey_like) {
            let Some(value) = value(event) else { continue };
            let (sum, hours) = bins.entry((value / step).round() as i64).or_default();
            *sum += event.share();
            *hours += 1.0;
        }
        bins.into_iter().map(|(bin, (sum, hours))| (bin as f64 * step, sum / hours))
    };
    Panel::new(label, say!(axis_share_ashore))
        .line(Symbol::Line(BLUE, 5), say!(legend_all_hours), means(false))
        .dots(Symbol::Dot(VERMILION), say!(legend_hours_used), means(true))
}

fn variance(study: &HauloutStudy) -> Panel {
    let sizes = study.variance_by_size();
    let binomial = || sizes.iter().map(|&(size, _, binomial)| (size as f64, binomial));
    let observed = sizes.iter().map(|&(size, observed, _)| (size as f64, observed));
    Panel::new(say!(axis_animals_in_hour), say!(axis_variance))
        .counting()
        .line(Symbol::Dashes(INK, 4), say!(legend_binomial), binomial())
        .dots(Symbol::Ring(INK), "", binomial())
        .dots(Symbol::Dot(BLUE), say!(legend_observed), observed)
}

fn timelines(study: &HauloutStudy) -> Panel {
    const COLUMNS: i64 = 400;
    let span = |timeline: &Timeline| {
        let times = || timeline.states().map(|(time, _)| time);
        times().next().zip(times().next_back()).unwrap_or_default()
    };
    let spans = study.timelines().iter().map(span);
    let longest_s = spans.map(|(first, last)| last.as_second() - first.as_second()).max();
    let step_s = (longest_s.unwrap_or(0) / COLUMNS / 3600 + 1) * 3600;
    let mut boxes: [Vec<[Point; 2]>; 3] = Default::default();
    let mut names = Vec::new();
    for (row, timeline) in study.timelines().iter().enumerate() {
        let (first, _) = span(timeline);
        names.push(format!("{}, {}", timeline.animal(), first.strftime("%F")).into());
        let column_of = |time: jiff::Timestamp| (time.as_second() - first.as_second()) / step_s;
        let states: Vec<_> = timeline.states().map(|(time, dry)| (column_of(time), dry)).collect();
        let top = row as f64 - 0.35;
        let bottom = row as f64 + 0.35;
        for bin in states.chunk_by(|(one, _), (other, _)| one == other) {
            let (column, _) = bin[0];
            let class = (3 * bin.iter().filter(|(_, ashore)| *ashore).count() / bin.len()).min(2);
            let [from, to] = [column, column + 1].map(|edge| (edge * step_s) as f64 / 86_400.0);
            match boxes[class].last_mut().filter(|[_, end]| *end == (from, bottom)) {
                Some([_, end]) => *end = (to, bottom),
                None => boxes[class].push([(from, top), (to, bottom)]),
            }
        }
    }
    let classes = [
        (SEQUENCE[0], say!(legend_seldom_ashore)),
        (SEQUENCE[2], say!(legend_sometimes_ashore)),
        (SEQUENCE[4], say!(legend_often_ashore)),
    ];
    let panel = Panel::with_rows(say!(axis_days), names);
    classes.into_iter().zip(boxes).fold(panel, |panel, ((colour, label), boxes)| {
        panel.boxes(Symbol::Fill(colour, 1.0), label, boxes)
    })
}
