//! How a trawl survey's estimates were reached.

use littoral_messages::numbers::{decimal, significant};
use littoral_messages::{Message, say, say_each, texts};
use littoral_page::symbols::{BLUE, SEQUENCE, SKY, Symbol};
use littoral_page::{Figure, Page, Panel, Spans};

use super::estimate::Estimates;
use super::keys::{CatchUnit, SpreadOf, TrawlKeys};
use super::placing::Season;
use crate::method::Measure;

pub(super) struct Account<'a> {
    pub keys: &'a TrawlKeys,
    pub spread_of: Option<SpreadOf>,
    pub measure: Measure,
    pub seasons: &'a [Season<'a>],
    pub all_ages: &'a [Estimates],
    pub by_age: &'a [Estimates],
}

impl Account<'_> {
    pub fn page(&self) -> Page {
        let mut page = Page::default();
        page.text(Message::joined(self.sentences(), " "));
        if self.all_ages.len() > 1 {
            self.show_series(&mut page);
        }
        if !self.by_age.is_empty() {
            page.text(say!(trawl_ages_explained));
            page.figure("trawl-ages", self.ages());
        }
        page
    }

    fn sentences(&self) -> impl Iterator<Item = Message> {
        let samples = || self.seasons.iter().flat_map(Season::samples);
        let tows = samples().count();
        let empty = samples().filter(|own| own.catch(None) == 0.0).count();
        let km2 = significant(samples().map(|own| own.swept_km2).sum::<f64>() / tows as f64);
        let mut strata = self.seasons.iter().flat_map(|own| &own.strata);
        let sentences = [
            Some(say!(trawl_tows_explained, tows, empty, km2)),
            self.spread_of.map(|place| match place {
                SpreadOf::Wings => say!(trawl_between_wings),
                SpreadOf::Doors => say!(trawl_between_doors),
            }),
            Some(say!(trawl_mean_explained)),
            self.keys.finite_correction.then(|| say!(trawl_finite_explained)),
            strata.any(|own| own.samples.len() == 1).then(|| say!(trawl_lone_explained)),
            Some(say!(trawl_unit_explained, unit = self.unit())),
            (self.measure == Measure::Index).then(|| say!(trawl_index_explained)),
        ];
        sentences.into_iter().flatten()
    }

    fn unit(&self) -> Message {
        match self.keys.catch_unit {
            None => say!(trawl_in_own_unit),
            Some(CatchUnit::Number) => say!(trawl_in_numbers),
            Some(_) => say!(trawl_in_tonnes),
        }
    }

    fn axis(&self) -> Message {
        match self.measure {
            Measure::Index if self.keys.catch_unit.is_some() => {
                say!(trawl_index_in, unit = self.unit())
            }
            measure => measure.into(),
        }
    }

    fn show_series(&self, page: &mut Page) {
        let totals =
            || self.all_ages.iter().filter_map(|own| Some((own, own.total.amount.as_ref()?)));
        let spans = totals().filter_map(|(own, amount)| {
            let (low, high) = amount.interval().unwrap_or_default();
            Some((own.year?, [low, amount.value, high]))
        });
        let spans: Spans = spans.collect();
        let points = spans.iter().map(|(year, [_, middle, _])| (f64::from(*year), *middle));
        let panel = Panel::yearly(self.axis())
            .whiskers(Symbol::Line(SKY, 6), say!(strata_interval), &spans)
            .dots(Symbol::Dot(BLUE), say!(trawl_estimate), points);
        page.figure("trawl-series", Figure::chart(say!(trawl_caption_series), [panel]));
        let rows = totals().map(|(own, amount)| {
            let ends = amount.interval().map(|(low, high)| [low, high].map(significant));
            texts![
                own.year,
                significant(own.total.area_km2),
                own.total.tows,
                significant(amount.value),
                (amount.value > 0.0).then(|| decimal(amount.cv(), 3)),
                ends.map(|ends| Message::joined(ends, "–")),
            ]
        });
        let [year, area, tows] = say_each![strata_year, strata_area_km2, trawl_tows];
        page.table([year, area, tows, self.axis(), say!(strata_cv), say!(strata_interval)], rows);
    }

    /// A line for each of the latest years, of which the darkest is the last.
    fn ages(&self) -> Figure {
        let latest = self.by_age.chunk_by(|a, b| a.year == b.year).rev();
        let latest: Vec<_> = latest.zip(SEQUENCE.into_iter().rev()).collect();
        let mut panel = Panel::new(say!(trawl_age), self.axis()).counting();
        for (ages, colour) in latest.into_iter().rev() {
            let points = ages.iter().filter_map(|own| {
                Some((f64::from(own.age?.years), own.total.amount.as_ref()?.value))
            });
            panel = panel.line(Symbol::Line(colour, 5), ages[0].year, points.clone()).dots(
                Symbol::Dot(colour),
                "",
                points,
            );
        }
        let caption =
            match self.by_age.iter().rev().find_map(|own| own.age.filter(|age| age.is_plus)) {
                Some(_) => say!(trawl_caption_ages_plus),
                None => say!(trawl_caption_ages),
            };
        Figure::chart(caption, [panel])
    }
}
