//! Keys that every model file may have. docs/models.md describes each.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use littoral_messages::{Result, require};
use littoral_models::{
    AbundanceSurvey, Covariate, Metric, MissingYears, PbrRule, Prior, Priors, Settings,
    read_surveys_sharing, read_yearly,
};
use littoral_tables::Columns;
use serde::Deserialize;

use crate::job::Job;
use crate::project::Document;
use crate::project::file::{Pbr, TableFile};
use crate::project::keys::FromPath;

pub const COMMON: [&str; 5] = ["title", "description", "model", "sampler", "values"];

#[derive(Deserialize, schemars::JsonSchema)]
pub struct Common {
    pub title: Option<String>,
    pub description: Option<String>,
    pub model: Kind,
    #[serde(default)]
    pub sampler: Sampler,
    /// Values to simulate from.
    #[serde(default)]
    pub values: BTreeMap<String, f64>,
}

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    SurplusProduction,
    AgeHazards,
    StageHazards,
    CatchAtAge,
}

// Both a section and flags.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, schemars::JsonSchema, clap::Args)]
#[serde(deny_unknown_fields)]
#[command(next_help_heading = "Sampler options")]
pub struct Sampler {
    /// Chains [default: 4]
    #[arg(long, value_name = "N")]
    chains: Option<usize>,
    /// Draws kept from each chain [default: 1000]
    #[arg(long, value_name = "N")]
    draws: Option<usize>,
    /// Draws spent on tuning each chain [default: 1000]
    #[arg(long, value_name = "N")]
    warmup: Option<usize>,
    /// Nearer 1 means smaller steps and fewer divergences
    #[arg(long, value_name = "SHARE")]
    target_accept: Option<f64>,
    /// A draw takes at most two to this power steps [default: 10]
    #[arg(long, value_name = "N")]
    max_depth: Option<u8>,
    /// A fixed step size, in place of a tuned one
    #[arg(long, value_name = "SIZE")]
    step_size: Option<f64>,
    #[arg(skip)]
    metric: Option<Metric>,
}

impl Sampler {
    /// For a model that is not sampled.
    pub fn refuse_any(&self) -> Result<()> {
        require(
            *self == Self::default(),
            "a catch-at-age model is not sampled, and takes no sampler options",
        )
    }

    /// `settings`, with whatever is given here in place of its own.
    pub fn over(&self, mut settings: Settings) -> Settings {
        settings.chains = self.chains.unwrap_or(settings.chains);
        settings.draws = self.draws.unwrap_or(settings.draws);
        settings.warmup = self.warmup.unwrap_or(settings.warmup);
        settings.target_accept = self.target_accept.unwrap_or(settings.target_accept);
        settings.max_depth = self.max_depth.unwrap_or(settings.max_depth);
        settings.step_size = self.step_size.or(settings.step_size);
        settings.metric = self.metric.unwrap_or(settings.metric);
        settings
    }
}

/// Each is a number or the text of a distribution.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
pub struct PriorKeys(
    #[schemars(with = "BTreeMap<String, serde_json::Value>")] BTreeMap<String, toml::Value>,
);

impl PriorKeys {
    pub fn parse(&self) -> Result<Priors> {
        let parse = |(name, value): (&String, &toml::Value)| {
            let prior =
                value.as_str().map_or_else(|| value.to_string().parse::<Prior>(), str::parse);
            Ok((name.clone(), prior.map_err(|error| error.at(format!("`{name}`")))?))
        };
        self.0.iter().map(parse).collect()
    }
}

/// A table of surveys.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SurveyFile {
    file: PathBuf,
    #[serde(default)]
    columns: BTreeMap<String, String>,
    region: Option<String>,
    #[serde(default)]
    leave_out: Vec<i16>,
    /// Multiplies each estimate and its standard error.
    multiplier: Option<f64>,
    /// The parts of every CV that are common to the surveys, by name.
    #[serde(default)]
    shared: BTreeMap<String, f64>,
}

impl FromPath for SurveyFile {
    fn from_path(file: PathBuf) -> Self {
        Self { file, ..Self::default() }
    }
}

impl SurveyFile {
    pub fn read(&self, document: &Document, job: &mut Job) -> Result<Vec<AbundanceSurvey>> {
        let path = document.input(&self.file, job);
        let mut surveys = read_surveys_sharing(
            &path,
            &self.columns.clone().into(),
            self.region.as_deref(),
            &self.shared,
            &mut job.notes,
        )?;
        for year in
            self.leave_out.iter().filter(|year| surveys.iter().all(|own| own.year != **year))
        {
            job.notes.warn(format!("{}: it has no row of {year} to leave out", path.display()));
        }
        for survey in surveys.extract_if(.., |survey| self.leave_out.contains(&survey.year)) {
            job.notes.note(format!("{} was left out, as asked", survey.place));
        }
        if let Some(multiplier) = self.multiplier {
            surveys.iter_mut().for_each(|survey| survey.estimate *= multiplier);
            job.notes
                .note(format!("{}: every estimate was multiplied by {multiplier}", path.display()));
        }
        Ok(surveys)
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
    pub fn covariate(&self, column: &str, document: &Document, job: &mut Job) -> Result<Covariate> {
        let (path, columns) = (document.input(&self.file, job), self.columns.clone().into());
        Ok(Covariate::new(
            read_yearly(&path, column, &columns, self.region.as_deref(), &mut job.notes)?,
            self.missing_years,
        ))
    }

    pub fn read(
        &self,
        column: &str,
        years: RangeInclusive<i16>,
        document: &Document,
        job: &mut Job,
    ) -> Result<Vec<f64>> {
        self.covariate(column, document, job)?.over(years, &mut job.notes)
    }
}

impl TableFile {
    /// Its path, which is recorded as an input, and its headings.
    pub fn open(&self, document: &Document, job: &mut Job) -> (PathBuf, Columns) {
        (document.input(&self.file, job), self.columns.clone().into())
    }
}

pub fn pbr_rule(keys: Option<Pbr>, document: &Document) -> Result<Option<PbrRule>> {
    keys.map(|keys| PbrRule::new(keys.r_max, keys.recovery_factor))
        .transpose()
        .map_err(document.at("[pbr]"))
}

/// The rules of every `[projection]`.
pub fn check_projection(years: u16, catches: &[f64]) -> Result<()> {
    require((1..=500).contains(&years), "`years` must be from 1 to 500")?;
    require(catches.len() <= 100, "there may be at most 100 `catches`")?;
    require(
        catches.iter().all(|catch| *catch >= 0.0 && catch.is_finite()),
        "`catches` must be zero or more",
    )
}
