//! Surveys of a total, with no ages.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, note, say};
use littoral_tables::{Columns, RawTable};

use super::cohorts::State;
use super::frame::{Frame, Known, check_time};
use super::parameters::{LOG_Q, Parameters};
use super::reader::Reader;
use super::spec::{self, Measure, TableFile};
use crate::stocks::wanted::Wanted;
use crate::{AbundanceSurvey, Datum, Distribution, Real, log_sd, read_surveys};

#[derive(Clone, Debug)]
pub(super) struct Index {
    name: String,
    keys: spec::Index,
    ages: RangeInclusive<u16>,
    pub seen: Vec<AbundanceSurvey>,
    /// Whether an error is estimated beyond its CVs, or in place of them.
    has_own_sd: bool,
}

/// A table's estimates, and whether it gives their errors.
fn read_table(keys: &spec::Index, reader: &mut Reader) -> Result<(Vec<AbundanceSurvey>, bool)> {
    let path = reader.files.locate(&keys.table.file);
    let mut headings = keys.table.columns.clone();
    let raw = RawTable::read(&path, &mut Default::default())?;
    let given = Columns::from(headings.clone());
    let has = |name: &str| raw.has_column(name, &given);
    if has("index") && !has("estimate") {
        let heading = headings.remove("index").unwrap_or_else(|| "index".into());
        headings.insert("estimate".into(), heading);
    }
    let has_errors = ["cv", "se"].iter().any(|name| has(name) || given.given(name).is_some());
    if has_errors || keys.region.is_some() || has("region") {
        return Ok((
            read_surveys(&path, &headings.into(), keys.region.as_deref(), reader.notes)?,
            true,
        ));
    }
    let file = TableFile { file: keys.table.file.clone(), columns: headings };
    let mut seen = Vec::new();
    for row in reader.yearly(&file, "estimate", [], reader.years.clone(), false)? {
        row.require(row.amount > 0.0, say!(cohorts_total_zero))?;
        seen.push(AbundanceSurvey::new(row.year, row.amount, 0.0));
    }
    note!(reader.notes, cohorts_total_has_no_cv, file = &file.file);
    Ok((seen, false))
}

impl Index {
    pub fn read(
        name: &str,
        keys: &spec::Index,
        frame: &Frame,
        reader: &mut Reader,
    ) -> Result<Self> {
        check_time(keys.time)?;
        let wanted =
            if keys.of == Measure::Numbers { Wanted::NumbersIndex } else { Wanted::BiomassIndex };
        let (seen, has_errors) = match reader.project(&keys.table, wanted)? {
            Some(project) => {
                (project.estimates(keys.region.as_deref(), &BTreeMap::new(), reader.notes)?, true)
            }
            None => read_table(keys, reader)?,
        };
        let has_own_sd = keys.extra_sd || !has_errors;
        seen.iter().try_for_each(|survey| survey.check(&frame.years, has_own_sd))?;
        ensure!(!seen.is_empty(), cohorts_index_empty)?;
        ensure!(!has_own_sd || seen.len() > 2, cohorts_index_too_short)?;
        let ages = frame.ages_within(keys.ages, "ages")?;
        Ok(Self { name: name.to_owned(), keys: keys.clone(), ages, seen, has_own_sd })
    }

    pub fn observe<R: Real>(
        &self,
        known: &Known,
        state: &State<R>,
        shared_errors: &BTreeMap<&str, R>,
        parameters: &mut Parameters<R>,
    ) {
        // A retrospective run may end before it began.
        if !self.seen.iter().any(|survey| known.sees(survey.year)) {
            return;
        }
        let frame = &known.frame;
        let time = self.keys.time;
        let log_q =
            parameters.get(&LOG_Q.of(&self.name), self.seen[0].estimate.ln() - known.log_size);
        let own_sd = self.has_own_sd.then(|| parameters.kept_sd(&self.name, 0.3));
        for survey in self.seen.iter().filter(|survey| known.sees(survey.year)) {
            let column = frame.column(survey.year);
            let weights = known.weights_at(column, time);
            let each_counts = |age: usize| match self.keys.of {
                Measure::Numbers => 1.0,
                Measure::Biomass => weights[age],
                Measure::Ssb => {
                    weights[age] * known.mature_weights[column][age] / known.weights[column][age]
                }
            };
            let ages = self.ages.clone().map(|age| frame.index(age));
            let total =
                R::sum(ages.map(|age| state.log_alive(column, age, time).exp() * each_counts(age)));
            let shared =
                survey.shared.iter().map(|(name, cv)| shared_errors[name.as_str()] * log_sd(*cv));
            let log_mean = shared.fold(log_q + total.ln(), |sum, error| sum + error);
            let stated = log_sd(survey.cv);
            let sd = own_sd.map_or(stated.into(), |own| (own * own + stated * stated).sqrt());
            parameters.context.observe(
                Datum::new(&self.name, survey.year, &[survey.estimate]),
                Distribution::LogIndex { log_mean, sd, limit: 0.0 },
            );
        }
    }
}
