//! A survey of strips, from its files to its estimates.

use littoral_messages::{Notes, Result, ensure, error, note, say, say_each, suggest, warn};
use littoral_page::Page;
use littoral_tables::keys::Years;
use littoral_tables::{Sheet, cells};

use super::births::Births;
use super::blocks::{Scaled, readers_se, sampling_se};
use super::keys::{RowKind, StripKeys};
use super::lines::Block;
use super::readers::Readers;
use super::{records, report, seasons};
use crate::method::{Measure, Reading};
use crate::strata::{
    Amount, Analysis, Calendar, EncounterVariance, Headings, Multipliers, StrataMethod,
    StrataTable, Stratum, StratumResult, SurveyKeys, SurveyMap, natural,
};

impl StrataMethod for StripKeys {
    const NAME: &'static str = "strip";
    const STRATA_ARE_REGIONS: bool = false;

    fn analysis(&self, survey: &SurveyKeys, _: u64, reading: &mut Reading) -> Result<Analysis> {
        self.analyse(survey, reading)
    }
}

impl StripKeys {
    /// Reads the survey's files, and estimates the animals in each block.
    pub fn analyse(&self, survey: &SurveyKeys, reading: &mut Reading) -> Result<Analysis> {
        self.check()?;
        let columns = survey.columns(&records::ROLES)?;
        let mut calendar = Calendar::new(survey)?;
        let path = reading.files.input(&survey.table);
        let of = Headings::read(&path, &[records::LINE, records::COUNT], &columns, reading.notes)?;
        let file = of.table.name();
        let strata = StrataTable::read(survey, &columns, None, reading)?;
        survey.check_columns([&of].into_iter().chain(&strata.headings))?;
        let records = records::read(self, survey, &of, &mut calendar, reading.notes)?;
        let years = calendar.finish(file, reading.notes)?;
        let readers = Readers::fit(&records, reading.notes).map_err(|error| error.at(file))?;
        let has_blocks = records.iter().any(|own| own.block.is_some()) || survey.strata.is_some();
        let blocks = Block::all(records, self, file, reading.notes)?;
        seasons::check(&of, &blocks, reading.notes)?;
        let scaling = Scaling { keys: self, strata: &strata, readers: &readers, years, file };
        let blocks = scaling.scale(blocks, reading.notes)?;

        let mut multipliers = survey.multipliers(reading)?;
        let births = self.births(years, survey.each_year, reading)?;
        if let Some(births) = &births {
            let name = "births";
            ensure!(multipliers.iter().all(|own| own.name != name), strata_multiplier_twice, name)?;
            multipliers.add(births.multiplier(reading.notes), true);
        }
        let results = scaling.results(&blocks, &multipliers);
        StratumResult::warn_of_gaps(&results, reading.notes);

        let mut steps = Page::default();
        report::show_transects(self, &blocks, &readers, &mut steps);
        report::show_readers(&readers, &mut steps);
        births.iter().for_each(|births| report::show_births(births, &mut steps));
        Ok(Analysis {
            name: "strips",
            title: say!(strips_title),
            table: table(&results, &readers, has_blocks, survey.each_year),
            years,
            measure: if self.pups || births.is_some() { Measure::Pups } else { Measure::Animals },
            strata: results,
            headings: say_each![strips_block, strips_transects, strips_counted],
            multipliers,
            by_age: Vec::new(),
            map: self.map(&strata, &blocks),
            steps,
        })
    }

    fn births(
        &self,
        years: Option<Years>,
        each_year: bool,
        reading: &mut Reading,
    ) -> Result<Option<Births>> {
        let Some(keys) = &self.births else { return Ok(None) };
        let day = keys.checked_day()?;
        let is_one_year = years.is_none_or(|years| years.first == years.last);
        ensure!(is_one_year || !each_year, births_each_year)?;
        let staged = keys.read(day, years.map(|years| years.last), self.blank_is_zero, reading)?;
        let file = reading.files.resolve(&keys.file);
        Births::fit(keys, day, staged).map(Some).map_err(|error| error.at(file.display()))
    }

    fn map(&self, strata: &StrataTable, blocks: &[(Block, Scaled)]) -> SurveyMap {
        let mut map =
            SurveyMap::new(strata, "counts", say_each![strips_legend_some, strips_legend_none]);
        let is_photographed = self.row_kind() == RowKind::Photographs;
        for (block, _) in blocks {
            for line in &block.lines {
                if line.path.len() > 1 {
                    map.add_line(block.year, &line.name, line.path.clone());
                }
                // The line already shows where the empty photographs were.
                for record in line.records.iter().filter(|own| own.count > 0.0 || !is_photographed)
                {
                    if let Some(position) = record.position {
                        map.add_spot(block.year, position, record.count);
                    }
                }
            }
        }
        map
    }
}

/// What turns counts into animals.
struct Scaling<'a> {
    keys: &'a StripKeys,
    strata: &'a StrataTable,
    readers: &'a Readers,
    years: Option<Years>,
    file: &'a str,
}

impl Scaling<'_> {
    /// The year whose areas hold.
    fn year(&self, own: Option<i16>) -> Option<i16> {
        own.or(self.years.map(|years| years.last))
    }

    /// There is none only if no strata are given.
    fn stratum(&self, block: &Block) -> Result<Option<&Stratum>> {
        if self.strata.all.is_empty() {
            return Ok(None);
        }
        let year = self.year(block.year);
        let all: Vec<_> = self.strata.of_year(year).collect();
        let found = match (&block.name, &all[..]) {
            (None, [only]) => Ok(*only),
            (None, _) => Err(error!(strips_needs_block_column)),
            (Some(name), _) => self.strata.find(name, year).ok_or_else(|| {
                let known = all.iter().map(|own| own.name.as_str());
                let error = error!(strips_unknown_stratum, name, strata = &self.strata.name);
                error.with_remedy(suggest(name, known))
            }),
        };
        found.map(Some).map_err(|error| block.lines[0].records[0].row.locate(error))
    }

    fn scale<'b>(
        &self,
        blocks: Vec<Block<'b>>,
        notes: &mut Notes,
    ) -> Result<Vec<(Block<'b>, Scaled)>> {
        let is_spaced = blocks.iter().any(|block| block.spacing_km.is_some());
        ensure!(!is_spaced || self.keys.variance.is_none(), strips_variance_unused)?;
        match self.keys.spacing {
            _ if !is_spaced || self.strata.all.is_empty() => {}
            Some(_) => note!(notes, strips_areas_unused),
            None => warn!(notes, strips_areas_unused),
        }
        let variance = self.keys.variance.unwrap_or_default();
        let mut scaled = Vec::new();
        for mut block in blocks {
            let stratum = self.stratum(&block)?;
            if let Some(stratum) = stratum {
                block.name = Some(stratum.name.clone());
            }
            let own = notes.about(block.subject(), |notes| {
                block.put_in_order(is_spaced || variance != EncounterVariance::R2, notes);
                match (block.spacing_km, stratum) {
                    (Some(spacing_km), _) => block.by_spacing(spacing_km, self.readers, notes),
                    (None, Some(stratum)) if !is_spaced => {
                        block.by_area(stratum.area_km2, variance, self.readers, notes)
                    }
                    _ if is_spaced => {
                        Err(block.lines[0].records[0].row.locate(error!(strips_block_unspaced)))
                    }
                    _ => Err(error!(strips_needs_scale).at(self.file)),
                }
            })?;
            scaled.push((block, own));
        }
        Ok(scaled)
    }

    /// With the strata that had no transect.
    fn results(&self, blocks: &[(Block, Scaled)], multipliers: &Multipliers) -> Vec<StratumResult> {
        let mut results = Vec::new();
        for blocks in blocks.chunk_by(|(a, _), (b, _)| a.year == b.year) {
            let year = blocks.first().and_then(|(block, _)| block.year);
            for (block, scaled) in blocks {
                let stratum = self.strata.find(block.label(), self.year(year));
                // A patch is wherever the ice has drifted, so it has no area to compare among years.
                let area_km2 =
                    stratum.filter(|_| block.spacing_km.is_none()).map(|own| own.area_km2);
                results.push(StratumResult {
                    year,
                    name: block.label().to_owned(),
                    region: stratum.and_then(|own| own.region.clone()),
                    area_km2,
                    samples: block.lines.len(),
                    seen: block.lines.iter().map(|line| line.count()).sum(),
                    amount: Some(multipliers.correct(scaled.amount.clone())),
                });
            }
            let is_flown =
                |own: &&Stratum| blocks.iter().any(|(block, _)| block.label() == own.name);
            let unflown = self.strata.of_year(self.year(year)).filter(|own| !is_flown(own));
            results.extend(unflown.map(|own| StratumResult {
                year,
                name: own.name.clone(),
                region: own.region.clone(),
                area_km2: Some(own.area_km2),
                samples: 0,
                seen: 0.0,
                amount: None,
            }));
        }
        results.sort_by(|a, b| a.year.cmp(&b.year).then(natural(&a.name, &b.name)));
        results
    }
}

fn table(results: &[StratumResult], readers: &Readers, has_blocks: bool, each_year: bool) -> Sheet {
    let columns = "block transects count abundance se cv:3 low high df:1 se_sampling se_readers";
    let mut sheet =
        Sheet::of(&if each_year { format!("year {columns}") } else { columns.to_owned() });
    let mut shared = Vec::new();
    for blocks in results.chunk_by(|a, b| a.year == b.year) {
        let total = StratumResult {
            name: "total".to_owned(),
            samples: blocks.iter().map(|own| own.samples).sum(),
            seen: blocks.iter().map(|own| own.seen).sum(),
            amount: Some(Amount::sum(blocks.iter().filter_map(|own| own.amount.as_ref()))),
            ..blocks[0].clone()
        };
        for own in blocks.iter().filter(|_| has_blocks).chain([&total]) {
            let amount = own.amount.as_ref();
            let (low, high) = amount.and_then(Amount::interval).unzip();
            let mut row = cells![
                own.year,
                &own.name,
                own.samples,
                own.seen,
                amount.map(|amount| amount.value),
                amount.map(Amount::se),
                amount.map(Amount::cv),
                low,
                high,
                amount.map(Amount::df),
                amount.map(sampling_se),
                amount.map(|amount| readers_se(amount, readers)),
            ];
            sheet.push(row.split_off(usize::from(!each_year)));
            shared.push(amount.map(Amount::shared_cvs).unwrap_or_default());
        }
    }
    sheet.with_shared_errors(&shared)
}
