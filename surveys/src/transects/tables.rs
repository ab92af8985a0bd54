//! The method's tables.

use std::ops::Range;

use littoral_page::Page;
use littoral_tables::{Cell, Sheet, cells};

use super::abundance::{Expansion, Found};
use super::bootstrap::{Replicates, Spread};
use super::detection::{Detection, Estimated, Goodness, Model, Sample};
use super::keys::TransectKeys;
use crate::strata::Amount;

const COLUMNS: &str = "stratum area_km2:1 transects effort_km:1 groups abundance:1 se:1 cv:4 df:1 low:1 high:1 \
    density_per_km2:4 density_low:4 density_high:4 seen encounter_cv:4";

/// Each block's estimate, after every multiplier.
#[derive(Clone, Copy)]
pub(super) struct Estimates<'a> {
    pub expansion: &'a Expansion<'a>,
    pub sample: &'a Sample<'a>,
    pub found: &'a [Found],
    pub replicates: Option<&'a Replicates>,
}

impl Estimates<'_> {
    fn sum(found: &[Found]) -> Option<Amount> {
        found
            .iter()
            .any(|own| own.amount.is_some())
            .then(|| Amount::sum(found.iter().flat_map(|own| &own.amount)))
    }

    /// The last year's abundance under another model, or its density if there are no areas.
    pub fn latest_total(&self, found: &[Found]) -> Option<Amount> {
        let blocks = self.expansion.records.years().pop()?;
        let total = Self::sum(&found[blocks.clone()])?;
        let own = &self.expansion.records.blocks[blocks];
        let extent_km2: f64 = own.iter().map(|block| self.expansion.extent_km2(block)).sum();
        Some(if own.iter().any(|block| block.area_km2.is_some()) {
            total
        } else {
            total.times(1.0 / extent_km2)
        })
    }

    /// The main table: each stratum, and then their total, for each year.
    pub fn table(&self) -> Sheet {
        let records = self.expansion.records;
        let has_years = records.blocks.iter().any(|block| block.year.is_some());
        let mut sheet = Sheet::of(&format!("{} {COLUMNS}", if has_years { "year" } else { "" }));
        let mut shared = Vec::new();
        if records.blocks.is_empty() {
            let mut row = vec![Cell::Empty; sheet.headings().len()];
            row[0] = "total".into();
            row[4] = self.sample.counted().len().into();
            return sheet.with_rows([row]);
        }
        for blocks in records.years() {
            let year = records.blocks[blocks.start].year.map(Cell::from);
            let strata =
                blocks.clone().map(|block| (records.blocks[block].name.as_str(), block..block + 1));
            for (name, blocks) in strata.chain([("total", blocks.clone())]) {
                let amount = Self::sum(&self.found[blocks.clone()]);
                shared.push(amount.as_ref().map(Amount::shared_cvs).unwrap_or_default());
                sheet.push(year.iter().cloned().chain(self.row(name, blocks, amount)).collect());
            }
        }
        // A bootstrap's CV has no named parts.
        if self.replicates.is_some() { sheet } else { sheet.with_shared_errors(&shared) }
    }

    fn row(&self, name: &str, range: Range<usize>, amount: Option<Amount>) -> Vec<Cell> {
        let records = self.expansion.records;
        let all = records.blocks[range.clone()].iter().zip(&self.found[range.clone()]);
        let blocks =
            || all.clone().filter(|(block, _)| range.len() == 1 || !block.lines.is_empty());
        let area_km2: Option<f64> = blocks().map(|(block, _)| block.area_km2).sum();
        let extent_km2: f64 = blocks().map(|(block, _)| self.expansion.extent_km2(block)).sum();
        let effort_km: f64 = blocks().map(|(block, _)| records.effort_km(block)).sum();
        let rate = blocks().map(|(block, own)| {
            self.expansion.extent_km2(block) * own.seen / records.effort_km(block)
        });
        let rate_variance = blocks().map(|(block, own)| {
            Some(self.expansion.extent_km2(block).powi(2) * own.rate_variance?)
        });
        let encounter_cv =
            rate_variance.sum::<Option<f64>>().map(|variance| variance.sqrt() / rate.sum::<f64>());

        let value = amount.as_ref().map(|own| own.value);
        let estimated = amount.as_ref().filter(|own| own.value > 0.0);
        let spread = estimated.and_then(|own| match self.replicates {
            Some(replicates) => Some(replicates.spread(range.clone(), own.df())),
            None => own.interval().map(|(low, high)| Spread { se: own.se(), low, high }),
        });
        let whole = |own: Option<f64>| own.filter(|_| area_km2.is_some());
        let density = |own: Option<f64>| own.map(|own| own / extent_km2);
        let [se, low, high] =
            [spread.map(|own| own.se), spread.map(|own| own.low), spread.map(|own| own.high)];
        cells![
            name,
            area_km2,
            blocks().map(|(block, _)| block.lines.len()).sum::<usize>(),
            effort_km,
            blocks().map(|(_, own)| own.groups).sum::<usize>(),
            whole(value),
            whole(se.or(value)),
            se.zip(value).map(|(se, value)| se / value),
            estimated.map(Amount::df),
            whole(low),
            whole(high),
            density(value),
            density(low),
            density(high),
            blocks().map(|(_, own)| own.seen).sum::<f64>(),
            encounter_cv,
        ]
    }

    /// Each replicate's totals, and the table that the formulas give.
    pub fn attach_bootstrap(&self, page: &mut Page) {
        let Some(Replicates(all)) = self.replicates else { return };
        let records = self.expansion.records;
        let mut sheet = Sheet::of("replicate year abundance:1 density_per_km2:4");
        for blocks in records.years() {
            let own =
                || records.blocks[blocks.clone()].iter().filter(|block| !block.lines.is_empty());
            let extent_km2: f64 = own().map(|block| self.expansion.extent_km2(block)).sum();
            let has_areas = own().all(|block| block.area_km2.is_some());
            for (number, replicate) in (1usize..).zip(all) {
                let total: f64 = replicate[blocks.clone()].iter().sum();
                sheet.push(cells![
                    number,
                    records.blocks[blocks.start].year,
                    has_areas.then_some(total),
                    total / extent_km2
                ]);
            }
        }
        page.attach("bootstrap", sheet);
        page.attach("transects-by-formula", Self { replicates: None, ..*self }.table());
    }
}

/// Every model that was fitted, with its fit and its estimate.
pub(super) struct Tried<'a> {
    pub keys: &'a TransectKeys,
    pub sample: &'a Sample<'a>,
    pub detection: &'a Detection,
    pub goodness: &'a [Option<Goodness>],
    pub totals: &'a [Option<Amount>],
}

impl Tried<'_> {
    pub fn attach(&self, page: &mut Page) {
        let columns = "key adjust orders covariates chosen sightings parameters log_likelihood:3 aic:2 delta_aic:2 \
            p:4 p_se:4 groups_covered:1 groups_covered_se:1 cvm:4 cvm_p:3 chisq:3 chisq_df chisq_p:3 \
            p0_first:4 p0_first_se:4 p0:4 p0_se:4 estimate:1 cv:4";
        let rows =
            self.detection.tried.iter().enumerate().map(|(index, model)| self.row(index, model));
        page.attach("detection", Sheet::of(columns).with_rows(rows));
        let parameters = self.detection.best().parameters(self.sample).into_iter();
        let rows = parameters.map(|(name, Estimated { value, se })| cells![name, value, se]);
        page.attach("detection-parameters", Sheet::of("parameter estimate:4 se:4").with_rows(rows));
    }

    fn row(&self, index: usize, model: &Model) -> Vec<Cell> {
        let shape = model.detector.function.as_ref().map(|own| &own.curve.shape);
        let spaced = |words: Vec<String>| words.join(" ");
        let with_se =
            |own: Option<Estimated>| cells![own.map(|own| own.value), own.map(|own| own.se)];
        let described = cells![
            shape.map(|own| own.key_word()),
            shape.map(|own| own.series_word()),
            shape.map(|own| spaced(own.orders.iter().map(u8::to_string).collect())),
            spaced(self.keys.covariates.iter().map(ToString::to_string).collect()),
            (index == self.detection.chosen).to_string(),
            model.chances.len(),
            model.parameter_count(),
            model.log_likelihood,
            model.aic(),
            model.aic() - self.detection.tried[0].aic(),
        ];
        let none = None::<f64>;
        let goodness = match &self.goodness[index] {
            Some(Goodness::CramerVonMises { statistic, p_value, .. }) => {
                cells![*statistic, *p_value, none, none, none]
            }
            Some(Goodness::ChiSquare { statistic, df, p_value, .. }) => {
                cells![none, none, *statistic, *df, *p_value]
            }
            None => vec![Cell::Empty; 5],
        };
        let (first, counted) = model.on_the_line(self.sample).map(<(_, _)>::from).unzip();
        let total = self.totals[index].as_ref();
        [
            described,
            with_se(Some(model.mean_chance())),
            with_se(Some(model.groups_covered())),
            goodness,
            with_se(first),
            with_se(counted),
            cells![total.map(|own| own.value), total.map(Amount::cv)],
        ]
        .concat()
    }
}
