//! Keys that every model file may have. docs/models.md describes each.

use std::collections::{BTreeMap, BTreeSet};

use std::path::PathBuf;

use littoral_messages::{Notes, Result, ensure, folded, note, warn};
use littoral_surveys::method::Measure;
use littoral_tables::Table;
use littoral_tables::keys::{Document, Files, FromPath};
use serde::Deserialize;

use super::regions::Regions;
use super::surveys::{Reading, read_estimates};
use super::wanted::Wanted;
use super::{AbundanceSurvey, Covariate, MissingYears, Priors, SurveyProject, read_yearly};
use crate::{PbrRule, Prior, Sampler};

/// The keys of [`Common`], which a model's own keys leave out.
pub const COMMON_KEYS: [&str; 5] = ["title", "description", "model", "sampler", "values"];

/// The keys that every model file has.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Common {
    /// The report's title.
    pub title: Option<String>,
    /// The report's first paragraph.
    pub description: Option<String>,
    /// Settings of the sampler.
    #[serde(default)]
    pub sampler: Sampler,
    /// Values to simulate from.
    #[serde(default)]
    pub values: BTreeMap<String, f64>,
}

/// The keys of `[pbr]`.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pbr {
    /// The largest yearly rate of increase.
    pub r_max: f64,
    /// From 0.1 to 1.
    pub recovery_factor: f64,
    stale_after: Option<u16>,
}

impl Pbr {
    /// The years after which a last survey is too old to advise on. Eight is the usual limit.
    pub fn stale_after(keys: Option<Self>) -> u16 {
        keys.and_then(|keys| keys.stale_after).unwrap_or(8)
    }
}

/// Each is a number or the text of a distribution.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
pub struct PriorKeys(
    #[schemars(with = "BTreeMap<String, serde_json::Value>")] BTreeMap<String, toml::Value>,
);

impl PriorKeys {
    /// Takes out a key that holds more than a prior.
    pub(super) fn take(&mut self, name: &str) -> Option<toml::Value> {
        self.0.remove(name)
    }

    pub(super) fn set(&mut self, name: &str, value: toml::Value) {
        self.0.insert(name.to_owned(), value);
    }

    /// The priors by name.
    pub fn parse(&self) -> Result<Priors> {
        let parse = |(name, value): (&String, &toml::Value)| {
            let prior =
                value.as_str().map_or_else(|| value.to_string().parse::<Prior>(), str::parse);
            Ok((name.clone(), prior.map_err(|error| error.within(format!("`{name}`")))?))
        };
        self.0.iter().map(parse).collect()
    }
}

/// A table of surveys, or a survey project.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SurveyFile {
    pub file: PathBuf,
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    pub region: Option<String>,
    #[serde(default)]
    pub leave_out: Vec<i16>,
    /// Multiplies each estimate and its standard error.
    pub multiplier: Option<f64>,
    /// The parts of every CV that are common to the surveys, by name.
    #[serde(default)]
    pub shared: BTreeMap<String, f64>,
}

impl FromPath for SurveyFile {
    fn from_path(file: PathBuf) -> Self {
        Self { file, ..Self::default() }
    }
}

impl SurveyFile {
    /// The surveys, and what they are amounts of: animals, unless a project says otherwise.
    pub fn read(
        &self,
        wanted: Wanted,
        files: &mut Files,
        notes: &mut Notes,
    ) -> Result<(Vec<AbundanceSurvey>, Measure)> {
        self.read_as(wanted, Reading::Surveys, files, notes)
    }

    /// Whether it names a survey project.
    pub fn is_project(&self) -> bool {
        SurveyProject::is_named_by(&self.file)
    }

    pub(super) fn read_as(
        &self,
        wanted: Wanted,
        reading: Reading,
        files: &mut Files,
        notes: &mut Notes,
    ) -> Result<(Vec<AbundanceSurvey>, Measure)> {
        let path = files.input(&self.file);
        let columns = self.columns.clone().into();
        let region = self.region.as_deref();
        let mut measure = Measure::Animals;
        let mut surveys = if SurveyProject::is_named_by(&path) {
            let project = SurveyProject::open(&path, &columns, notes)?;
            files.read.extend(project.inputs.iter().cloned());
            let is_scaled = self.multiplier.is_some();
            wanted.check(project.measure, is_scaled, &path.display().to_string(), notes)?;
            if !is_scaled {
                measure = project.measure;
            }
            project.estimates(region, &self.shared, notes)?
        } else {
            read_estimates(&path, &columns, region, &self.shared, reading, notes)?
        };
        let is_absent = |year: &&i16| surveys.iter().all(|own| own.year != **year);
        for year in self.leave_out.iter().filter(is_absent) {
            warn!(notes, no_row_to_leave_out, path, year);
        }
        for survey in surveys.extract_if(.., |survey| self.leave_out.contains(&survey.year)) {
            note!(notes, left_out_as_asked, survey = survey.subject());
        }
        if let Some(multiplier) = self.multiplier {
            surveys.iter_mut().for_each(|survey| survey.estimate *= multiplier);
            note!(notes, estimates_multiplied, path, multiplier);
        }
        Ok((surveys, measure))
    }
}

/// A table with one value a year.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct YearlyFile {
    file: PathBuf,
    #[serde(default)]
    columns: BTreeMap<String, String>,
    pub region: Option<String>,
    missing_years: Option<MissingYears>,
}

impl FromPath for YearlyFile {
    fn from_path(file: PathBuf) -> Self {
        Self { file, ..Self::default() }
    }
}

impl YearlyFile {
    pub fn covariate(
        &self,
        column: &str,
        files: &mut Files,
        notes: &mut Notes,
    ) -> Result<Covariate> {
        let path = files.input(&self.file);
        let columns = self.columns.clone().into();
        let series = read_yearly(&path, column, &columns, self.region.as_deref(), notes)?;
        Ok(Covariate::new(series, self.missing_years))
    }

    /// Warns of catches that belong to none of a project's `regions`, or that would be taken from
    /// another than their own. The whole stock is `fitted` as `total`.
    pub fn check_regions(
        &self,
        regions: &BTreeSet<&str>,
        fitted: &[&str],
        files: &mut Files,
        notes: &mut Notes,
    ) -> Result<()> {
        let path = files.input(&self.file);
        let table = Table::read(&path, &["year", "catch"], &self.columns.clone().into(), notes)?;
        let Some(column) = table.optional_column("region")? else { return Ok(()) };
        let rows = Regions::of(&table, column);
        let is_region = |name: &str| regions.iter().any(|own| folded(own) == folded(name));
        match (fitted, &self.region) {
            ([fitted], None) => {
                let used = rows.by_default();
                let is_other = !used.is_empty() && folded(used) != folded(fitted);
                if is_other && regions.len() > 1 && (*fitted != "total" || is_region(used)) {
                    warn!(notes, region_of_another, file = table.name(), used, fitted = *fitted);
                }
            }
            // The table has names of its own.
            ([_], Some(named)) if !is_region(named) => {}
            _ => rows.warn_of_unknown(regions, notes),
        }
        Ok(())
    }
}

pub fn pbr_rule(keys: Option<Pbr>, document: &Document) -> Result<Option<PbrRule>> {
    let rule = keys.map(|keys| PbrRule::new(keys.r_max, keys.recovery_factor));
    rule.transpose().map_err(document.at("[pbr]"))
}

/// The rules of every `[projection]`.
pub fn check_projection(years: u16, catches: &[f64]) -> Result<()> {
    ensure!((1..=500).contains(&years), projection_years)?;
    ensure!(catches.len() <= 100, too_many_catches)?;
    ensure!(catches.iter().all(|catch| *catch >= 0.0 && catch.is_finite()), negative_catches)
}
