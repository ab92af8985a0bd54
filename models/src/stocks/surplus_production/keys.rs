//! The keys of `model = "surplus-production"`, and the reading of the tables that they name.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use littoral_messages::{Notes, Result, ensure, error, warn};
use littoral_surveys::method::Measure;
use littoral_tables::Table;
use littoral_tables::keys::{Document, Files, FromPath, PathOr, Years};
use serde::Deserialize;

use super::Population;
use super::beliefs::Given;
use super::data::{CatchTiming, Data, Index};
use super::parameters::{INITIAL_DEPLETION, K, N_AT, N_INITIAL, SURVEY_PRECISION};
use super::scale::check_one_series;
use crate::stocks::check_years;
use crate::stocks::keys::{Pbr, PriorKeys, SurveyFile, YearlyFile, check_projection};
use crate::stocks::regions::Regions;
use crate::stocks::surveys::Reading;
use crate::stocks::wanted::Wanted;
use crate::{Covariate, MissingYears};

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    years: Years,
    surveys: Option<PathOr<SurveyFile>>,
    /// Relative indices, by name.
    #[serde(default)]
    indices: BTreeMap<String, PathOr<IndexFile>>,
    catches: Option<PathOr<YearlyFile>>,
    #[serde(default)]
    catch_timing: CatchTiming,
    /// What the stock and its catches are amounts of.
    unit: Option<Unit>,
    #[serde(default)]
    priors: PriorKeys,
    pub pbr: Option<Pbr>,
    #[serde(default)]
    pub projection: ProjectionKeys,
}

#[derive(Clone, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct ProjectionKeys {
    pub years: u16,
    pub catches: Vec<f64>,
    /// The accepted chance of a decline.
    pub risk: f64,
}

impl Default for ProjectionKeys {
    fn default() -> Self {
        Self { years: 10, catches: Vec::new(), risk: 0.2 }
    }
}

impl ProjectionKeys {
    pub fn checked(self) -> Result<Self> {
        check_projection(self.years, &self.catches)?;
        ensure!(self.risk > 0.0 && self.risk < 1.0, surplus_bad_risk)?;
        Ok(self)
    }
}

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Unit {
    Animals,
    Tonnes,
}

/// A relative index: a table of `year, index`, or a survey project.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct IndexFile {
    file: PathBuf,
    #[serde(default)]
    columns: BTreeMap<String, String>,
    pub region: Option<String>,
    #[serde(default)]
    leave_out: Vec<i16>,
    /// The parts of every CV that are common to several years or series, by name.
    #[serde(default)]
    shared: BTreeMap<String, f64>,
    /// A known standard deviation of the log, which is added to every year's error.
    #[serde(default)]
    fixed_sd: f64,
}

impl FromPath for IndexFile {
    fn from_path(file: PathBuf) -> Self {
        Self { file, ..Self::default() }
    }
}

impl IndexFile {
    /// The region whose rows are read: the one named, or else the one that its table falls back on.
    pub fn region_read(&self, files: &Files, notes: &Notes) -> Option<String> {
        self.region.clone().or_else(|| {
            let columns = self.columns.clone().into();
            let path = files.resolve(&self.file);
            let table = Table::read(&path, &["year"], &columns, &mut notes.clone()).ok()?;
            let column = table.optional_column("region").ok()??;
            Some(Regions::of(&table, column).by_default().to_owned())
        })
    }

    /// `stock` is what the model's stock is an amount of, if that is known.
    pub fn read(
        &self,
        name: &str,
        stock: Option<Measure>,
        files: &mut Files,
        notes: &mut Notes,
    ) -> Result<Index> {
        let Self { file, columns, region, leave_out, shared, fixed_sd } = self.clone();
        let locate = |error: littoral_messages::Error| error.within(format!("[indices.{name}]"));
        ensure!((0.0..=2.0).contains(&fixed_sd), surplus_bad_fixed_sd, fixed_sd).map_err(locate)?;
        let source = SurveyFile { file, columns, region, leave_out, shared, multiplier: None };
        let (values, measure) = source.read_as(Wanted::Index, Reading::Index, files, notes)?;
        ensure!(!values.is_empty(), surplus_index_is_empty).map_err(locate)?;
        let is_other = measure != Measure::Index && stock.is_some_and(|stock| stock != measure);
        if source.is_project() && is_other {
            warn!(notes, surplus_index_of_other, name);
        }
        let index = Index { name: name.to_owned(), values, fixed_sd };
        if !source.is_project() {
            index.check_one_a_year()?;
        }
        Ok(index)
    }
}

/// Lays `keys` over what is `given`. A prior displaces one that it stands in place of.
pub fn add_priors(given: &mut Given, keys: &PriorKeys) -> Result<()> {
    let mut keys = keys.clone();
    if let Some(value) = keys.take(N_AT.name()) {
        let part = |key| value.as_table().filter(|table| table.len() == 2)?.get(key);
        let year =
            part("year").and_then(toml::Value::as_integer).and_then(|year| year.try_into().ok());
        let (year, prior) = year.zip(part("prior")).ok_or_else(|| error!(surplus_bad_n_at))?;
        given.n_at_year = Some(year);
        keys.set(N_AT.name(), prior.clone());
    }
    if let Some(value) = keys.take(N_INITIAL.name()) {
        ensure!(!matches!(value.as_str(), Some("k" | "K")), surplus_start_is_k)?;
        keys.set(N_INITIAL.name(), value);
    }
    let priors = keys.parse()?;
    for pair in [[K, N_AT], [N_INITIAL, INITIAL_DEPLETION]] {
        if pair.iter().any(|own| priors.contains_key(own.name())) {
            given.priors.retain(|name, _| pair.iter().all(|own| own.name() != name));
        }
    }
    given.priors.extend(priors);
    Ok(())
}

/// The catch between each year and the next. Taken after the survey, the last year's catch leads to
/// a further year, and need not be known unless `needs_last`.
pub fn read_catches(
    file: &YearlyFile,
    years: RangeInclusive<i16>,
    timing: CatchTiming,
    needs_last: bool,
    files: &mut Files,
    notes: &mut Notes,
) -> Result<(RangeInclusive<i16>, Vec<f64>)> {
    let (first, last) = years.clone().into_inner();
    if timing == CatchTiming::AfterSurvey {
        check_years(&years)?;
    }
    let catches = file.covariate("catch", files, notes)?;
    warn_of_last_zero(&catches, last, notes);
    if timing == CatchTiming::BeforeSurvey {
        return Ok((years, catches.over(first + 1..=last, notes)?));
    }
    let is_known =
        catches.missing_years.is_some() || catches.series.within(last..=last).count() > 0;
    let end = last + i16::from(is_known || needs_last);
    Ok((first..=end, catches.over(first..=end - 1, notes)?))
}

/// Where catches went on until just before the `last` year, its own is more likely late than zero.
fn warn_of_last_zero(catches: &Covariate, last: i16, notes: &mut Notes) {
    let latest = catches.series.within(last.saturating_sub(2)..=last).last();
    if let Some((year, catch)) = latest.filter(|&(year, catch)| year < last && catch > 0.0)
        && catches.missing_years == Some(MissingYears::Zero)
    {
        warn!(notes, surplus_last_catch_filled, last, year, catch);
    }
}

impl Keys {
    /// With what it is an amount of, if that is known.
    pub fn population(
        &self,
        document: &mut Document,
        notes: &mut Notes,
    ) -> Result<(Population, Option<Measure>)> {
        let mut given = Given { usual_r_max: self.pbr.map(|pbr| pbr.r_max), ..Given::default() };
        add_priors(&mut given, &self.priors).map_err(document.at("[priors]"))?;
        let in_file = document.in_file();
        let files = &mut document.files;
        let mut measure = self.unit.map(|unit| match unit {
            Unit::Animals => Measure::Animals,
            Unit::Tonnes => Measure::Tonnes,
        });
        let mut surveys = Vec::new();
        if let Some(PathOr(file)) = &self.surveys {
            let has_precision = given.priors.contains_key(SURVEY_PRECISION.name());
            let reading = if has_precision { Reading::BareSurveys } else { Reading::Surveys };
            let (read, found) = file.read_as(Wanted::Stock, reading, files, notes)?;
            if !file.is_project() {
                let path = files.resolve(&file.file);
                check_one_series(&read, notes).map_err(|error| error.at(path.display()))?;
            } else if file.multiplier.is_none() && found != Measure::Index {
                ensure!(measure.is_none_or(|own| own == found), surplus_other_unit)
                    .map_err(&in_file)?;
            }
            surveys = read;
            measure = measure.or(Some(found));
        } else if self.indices.is_empty() {
            warn!(notes, surplus_no_surveys);
        }
        if self.pbr.is_some() || self.indices.is_empty() {
            measure = measure.or(Some(Measure::Animals));
        }
        let index = |(name, PathOr(file)): (&String, &PathOr<IndexFile>)| {
            file.read(name, measure, files, notes)
        };
        let indices = self.indices.iter().map(index).collect::<Result<_>>()?;
        let timing = self.catch_timing;
        let (years, catches) = match &self.catches {
            Some(PathOr(file)) => {
                read_catches(file, self.years.range(), timing, false, files, notes)?
            }
            None => (self.years.range(), Vec::new()),
        };
        let data = Data { years, surveys, indices, catches, timing, measure };
        data.check_observed_in(&self.years.range()).map_err(&in_file)?;
        Ok((Population::of("", data, &given, notes).map_err(in_file)?, measure))
    }
}
