//! One survey, from its files to its analysis.

use littoral_messages::{Result, ensure, say};
use littoral_page::Page;
use littoral_tables::keys::Document;
use schemars::{JsonSchema, Schema, SchemaGenerator};

use super::abundance::{Expansion, Found};
use super::bootstrap::{Bootstrap, Replicates};
use super::detection::{Detection, Goodness, Sample};
use super::keys::TransectKeys;
use super::read::{Read, read};
use super::records::Group;
use super::tables::{self, Estimates};
use super::window::Window;
use super::{doubts, report};
use crate::lines::LineKeys;
use crate::method::{Measure, Part, Reading};
use crate::strata::{
    Amount, Analysis, SharedError, StrataMethod, StratumResult, SurveyKeys, sections,
};

impl TransectKeys {
    /// Reads a survey, fits its detection function, and estimates each stratum. Only a bootstrap
    /// uses the seed.
    pub fn analyse(
        &self,
        survey: &SurveyKeys,
        seed: u64,
        reading: &mut Reading,
    ) -> Result<Analysis> {
        self.check()?;
        let multipliers = survey.multipliers(reading)?;
        let Read { records, years, mut map } = read(self, survey, reading)?;
        let notes = &mut *reading.notes;
        let in_file = |error: littoral_messages::Error| error.at(&records.file);
        let window = Window::new(self, &records, notes).map_err(in_file)?;
        doubts::of_truncation(&records, &window, notes).map_err(in_file)?;
        let sample = Sample::new(self, &records, window, notes);
        let sample =
            sample.map_err(|error| if error.row().is_some() { error } else { in_file(error) })?;
        let expansion = Expansion::new(self, &records, &sample);
        doubts::of_coverage(&expansion, notes).map_err(in_file)?;
        let detection = Detection::fit(self, &sample, notes).map_err(in_file)?;
        let goodness: Vec<_> =
            detection.tried.iter().map(|own| Goodness::of(own, &sample)).collect();
        doubts::of_fit(self, &sample, &detection, goodness[detection.chosen].as_ref(), notes)
            .map_err(in_file)?;

        let estimate = |model, size_of: fn(&Group) -> f64| {
            let corrected = |own: Found| Found {
                amount: own.amount.map(|own| multipliers.correct(own)),
                ..own
            };
            expansion
                .estimate(&sample, model, size_of)
                .into_iter()
                .map(corrected)
                .collect::<Vec<_>>()
        };
        let found = estimate(detection.best(), |group| group.size);
        doubts::of_estimates(&expansion, &found, notes).map_err(in_file)?;
        ensure!(
            self.bootstrap.is_none() || !records.lines.is_empty(),
            transects_bootstrap_needs_lines
        )?;
        let bootstrap = Bootstrap {
            expansion: &expansion,
            sample: &sample,
            detection: &detection,
            multipliers: &multipliers,
        };
        let replicates = self
            .bootstrap
            .map(|count| bootstrap.run(count, seed, reading.progress, notes))
            .transpose()?;
        let estimates = Estimates {
            expansion: &expansion,
            sample: &sample,
            found: &found,
            replicates: replicates.as_ref(),
        };
        replicates.iter().for_each(|own| doubts::of_bootstrap(self, &records, &found, own, notes));
        let totals = detection
            .tried
            .iter()
            .map(|model| estimates.latest_total(&estimate(model, |group| group.size)));
        let totals: Vec<_> = totals.collect();
        doubts::of_rivals(self, &detection, &totals, notes);

        let mut steps = Page::default();
        let tried = tables::Tried {
            keys: self,
            sample: &sample,
            detection: &detection,
            goodness: &goodness,
            totals: &totals,
        };
        tried.attach(&mut steps);
        report::show(&tried, &records, &mut steps);
        let groups = estimate(detection.best(), |_| 1.0);
        steps.attach("groups", Estimates { found: &groups, replicates: None, ..estimates }.table());
        estimates.attach_bootstrap(&mut steps);
        for group in sample.counted() {
            let year = group.line.and_then(|line| records.blocks[records.lines[line].block].year);
            group
                .position
                .into_iter()
                .for_each(|position| map.add_spot(year, position, group.size));
        }
        let strata = strata(&estimates);
        StratumResult::warn_of_gaps(&strata, notes);
        Ok(Analysis {
            name: "transects",
            title: say!(transects_title),
            table: estimates.table(),
            measure: Measure::Animals,
            headings: [say!(transects_stratum), say!(transects_transects), say!(transects_seen)],
            by_age: Vec::new(),
            years,
            strata,
            multipliers,
            map,
            steps,
        })
    }
}

/// The strata as a project takes them. Where a bootstrap finds more error in a year's total than
/// the formulas do, every stratum shares the excess.
fn strata(estimates: &Estimates) -> Vec<StratumResult> {
    let records = estimates.expansion.records;
    let resampling = SharedError::single("bootstrap", true, f64::INFINITY);
    let mut strata = Vec::new();
    for blocks in records.years() {
        let total = Amount::sum(estimates.found[blocks.clone()].iter().flat_map(|own| &own.amount));
        let excess = |own: &Replicates| {
            (own.spread(blocks.clone(), total.df()).se.powi(2) - total.se().powi(2)).max(0.0)
        };
        let excess_cv = estimates.replicates.map_or(0.0, |own| excess(own).sqrt() / total.value);
        for (block, found) in
            records.blocks[blocks.clone()].iter().zip(&estimates.found[blocks.clone()])
        {
            let amount = found.amount.clone().filter(|_| block.area_km2.is_some());
            strata.push(StratumResult {
                year: block.year,
                name: block.name.clone(),
                region: block.region.clone(),
                area_km2: block.area_km2,
                samples: block.lines.len(),
                seen: found.seen,
                amount: amount.map(|own| own.over(1.0, excess_cv, &resampling)),
            });
        }
    }
    strata
}

impl StrataMethod for TransectKeys {
    const NAME: &'static str = "line-transect";
    const STRATA_ARE_REGIONS: bool = true;

    fn of_project(document: &Document, part: &Part) -> Result<Vec<Self>> {
        let elsewhere = [SurveyKeys::NAMES, LineKeys::NAMES].concat();
        let own: Vec<Self> = sections(document, part, &elsewhere, |key| !elsewhere.contains(&key))?;
        let flights = sections(document, part, &[], |key| LineKeys::NAMES.contains(&key))?;
        Ok(own.into_iter().zip(flights).map(|(own, flights)| Self { flights, ..own }).collect())
    }

    fn schemas(generator: &mut SchemaGenerator) -> Vec<Schema> {
        vec![Self::json_schema(generator), LineKeys::json_schema(generator)]
    }

    fn analysis(&self, survey: &SurveyKeys, seed: u64, reading: &mut Reading) -> Result<Analysis> {
        self.analyse(survey, seed, reading)
    }
}
