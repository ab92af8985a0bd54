//! All that one survey of strata gives, as data.

use littoral_gis::GeoPackage;
use littoral_messages::numbers::{decimal, short, significant};
use littoral_messages::{Message, Notes, Result, say, texts};
use littoral_page::{Block, Page};
use littoral_tables::Sheet;
use littoral_tables::keys::Years;

use super::amount::Amount;
use super::keys::SurveyKeys;
use super::map::SurveyMap;
use super::multiplier::Multipliers;
use crate::method::{AgeIndex, Measure, Reading};
use crate::warnings::warn_of;

/// One stratum, or one block of strips, in one year.
#[derive(Clone, Debug)]
pub(crate) struct StratumResult {
    /// Only where years are kept apart.
    pub year: Option<i16>,
    pub name: String,
    /// As the user's tables or polygons give it.
    pub region: Option<String>,
    pub area_km2: Option<f64>,
    /// Its transects or tows.
    pub samples: usize,
    /// What was counted or caught there.
    pub seen: f64,
    /// After every correction. There is none if it was not surveyed, or has only a density.
    pub amount: Option<Amount>,
}

/// The estimates of a survey of line transects, strips or tows, with its tables and figures.
pub struct Analysis {
    /// That of its command, and of the file of its main table.
    pub(crate) name: &'static str,
    pub(crate) title: Message,
    pub(crate) table: Sheet,
    pub(crate) years: Option<Years>,
    pub(crate) measure: Measure,
    /// In order of year and then of name, with no totals.
    pub(crate) strata: Vec<StratumResult>,
    /// What the report calls a stratum, its `samples` and what was `seen`.
    pub(crate) headings: [Message; 3],
    pub(crate) multipliers: Multipliers,
    pub(crate) by_age: Vec<AgeIndex>,
    pub(crate) map: SurveyMap,
    /// How the estimates were reached, with the method's other tables attached.
    pub(crate) steps: Page,
}

impl SurveyKeys {
    /// Its multipliers, with its availability among them.
    pub(crate) fn multipliers(&self, reading: &mut Reading) -> Result<Multipliers> {
        let availability =
            self.availability.as_ref().map(|own| own.estimate(reading)).transpose()?;
        Multipliers::new(self.multiplier.iter().cloned().chain(availability), reading)
    }
}

impl StratumResult {
    /// Its name, with its year if it has one.
    pub fn label(&self) -> Message {
        match self.year {
            Some(year) => format!("{} ({year})", self.name).into(),
            None => self.name.as_str().into(),
        }
    }

    /// Warns of strata that the total lacks, or holds with no error.
    pub fn warn_of_gaps(strata: &[Self], notes: &mut Notes) {
        let unsurveyed = strata.iter().filter(|own| own.samples == 0);
        warn_of(unsurveyed.map(Self::label), notes, |strata| say!(strata_unsurveyed, strata));
        let empty = strata.iter().filter(|own| own.samples > 0 && own.seen == 0.0);
        warn_of(empty.map(Self::label), notes, |strata| say!(strata_nothing_seen, strata));
    }
}

impl Analysis {
    /// The main table.
    pub fn table(&self) -> &Sheet {
        &self.table
    }

    /// What a report of it alone is called.
    pub fn title(&self) -> &Message {
        &self.title
    }

    /// That report, with every table and `maps.gpkg` attached.
    pub fn page(&self, notes: &Notes) -> Result<Page> {
        let mut page = Page::default();
        page.heading(say!(strata_heading_estimates));
        page.point_to_warnings(notes);
        self.show_strata(&mut page);
        if let Some(figure) = self.map.figure(&self.period()) {
            page.figure("survey-map", figure);
        }
        page.heading(say!(strata_heading_steps));
        page.append(self.explained(""));
        let mut maps = GeoPackage::default();
        self.map.add_layers("", &mut maps);
        if !maps.is_empty() {
            page.attach_file("maps.gpkg", maps.to_bytes()?);
        }
        Ok(page)
    }

    pub(crate) fn period(&self) -> String {
        self.years.map(|years| years.to_string()).unwrap_or_default()
    }

    /// Its steps and tables, with `ending` on the name of each file.
    pub(crate) fn explained(&self, ending: &str) -> Page {
        let mut page = self.steps.clone();
        self.multipliers.show(&mut page);
        page.attach(self.name, self.table.clone());
        let figures = page.blocks.iter_mut().filter_map(|block| match block {
            Block::Figure(name, _) => Some(name),
            _ => None,
        });
        for name in figures.chain(page.attachments.iter_mut().map(|(name, _)| name)) {
            name.insert_str(name.rfind('.').unwrap_or(name.len()), ending);
        }
        page
    }

    pub(crate) fn show_strata(&self, page: &mut Page) {
        let mut rows = Vec::new();
        for strata in self.strata.chunk_by(|a, b| a.year == b.year) {
            rows.extend(strata.iter().map(|own| row(own, own.name.as_str().into())));
            let surveyed = || strata.iter().filter(|own| own.samples > 0);
            let amounts: Option<Vec<_>> = surveyed().map(|own| own.amount.as_ref()).collect();
            let total = StratumResult {
                area_km2: surveyed().map(|own| own.area_km2).sum(),
                samples: surveyed().map(|own| own.samples).sum(),
                seen: surveyed().map(|own| own.seen).sum(),
                amount: amounts.filter(|all| !all.is_empty()).map(Amount::sum),
                ..strata[0].clone()
            };
            rows.extend((strata.len() > 1).then(|| row(&total, say!(strata_total))));
        }
        let [stratum, samples, seen] = self.headings.clone();
        let headings = [
            say!(strata_year),
            stratum,
            say!(strata_area_km2),
            samples,
            seen,
            self.measure.into(),
            say!(strata_cv),
            say!(strata_interval),
        ];
        page.table(headings, rows);
    }
}

fn row(own: &StratumResult, name: Message) -> [Message; 8] {
    let amount = own.amount.as_ref();
    let interval = amount.and_then(Amount::interval);
    texts![
        own.year,
        name,
        own.area_km2.map(significant),
        own.samples,
        short((own.seen * 10.0).round() / 10.0),
        amount.map(|amount| significant(amount.value)),
        amount.filter(|amount| amount.value > 0.0).map(|amount| decimal(amount.cv(), 3)),
        interval.map(|(low, high)| Message::joined([significant(low), significant(high)], "–")),
    ]
}
