//! The keys of `model = "stage-hazards"`. docs/stage-hazards.md describes each.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Notes, Result, require};
use littoral_models::stage_hazards::{
    Biology, Constraints, History, Inputs, Options, SampleTable, Scenario, Simulation,
};
use serde::Deserialize;

use crate::job::Job;
use crate::project::Document;
use crate::project::file::Pbr;
use crate::project::keys::{FromPath, PathOr, Years};
use crate::stocks::keys::{PriorKeys, SurveyFile, YearlyFile};

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    years: Years,
    biology: Biology,
    history: History,
    #[serde(default)]
    constraints: Constraints,
    #[serde(default)]
    options: Options,
    #[serde(default)]
    surveys: BTreeMap<String, PathOr<SurveyFile>>,
    young: Option<PathOr<SampleFile>>,
    grey_shares: Option<PathOr<SampleFile>>,
    grey_catch: Option<PathOr<SampleFile>>,
    dystocia: Option<PathOr<SampleFile>>,
    catches: Option<PathOr<SampleFile>>,
    #[serde(default)]
    carcasses: Vec<PathOr<SampleFile>>,
    #[serde(default)]
    covariates: BTreeMap<String, CovariateKeys>,
    pub priors: PriorKeys,
    pub pbr: Option<Pbr>,
    #[serde(default)]
    pub reference: Reference,
    #[serde(default)]
    pub projection: Simulation,
    #[serde(default)]
    pub scenario: Vec<Scenario>,
}

#[derive(Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct SampleFile {
    file: PathBuf,
    #[serde(default)]
    columns: BTreeMap<String, String>,
    #[serde(default)]
    leave_out: Vec<i16>,
    precision: Option<f64>,
    sex: Option<String>,
}

impl FromPath for SampleFile {
    fn from_path(file: PathBuf) -> Self {
        Self { file, ..Self::default() }
    }
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct CovariateKeys {
    series: Option<PathOr<YearlyFile>>,
    scale_years: Option<Years>,
    sd: Option<f64>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Reference {
    /// Shares of current carrying capacity.
    pub mnpl: f64,
    pub prl: f64,
    pub lrl: f64,
    /// Other periods to give current carrying capacity for.
    pub periods: Vec<Years>,
    /// In place of the model's own.
    pub k: Option<f64>,
    pub n_min: Option<f64>,
}

impl Default for Reference {
    fn default() -> Self {
        Self { mnpl: 0.6, prl: 0.48, lrl: 0.24, periods: Vec::new(), k: None, n_min: None }
    }
}

impl Reference {
    pub fn check(&self) -> Result<()> {
        require(
            [self.mnpl, self.prl, self.lrl].iter().all(|share| (0.0..=1.0).contains(share)),
            "a level's share of K is outside 0 to 1",
        )?;
        require(
            self.k.iter().chain(&self.n_min).all(|animals| *animals > 0.0 && animals.is_finite()),
            "`k` and `n_min` must be above 0",
        )
    }
}

impl Keys {
    pub fn inputs(&self, document: &Document, job: &mut Job) -> Result<Inputs> {
        let inputs = Inputs::new(
            self.years.range(),
            self.biology.clone(),
            self.history,
            self.constraints,
            self.options,
        );
        let mut inputs = inputs.map_err(|error| error.at(document.path.display()))?;
        for (kind, PathOr(file)) in &self.surveys {
            inputs.add_surveys(kind, file.read(document, job)?, &mut job.notes)?;
        }
        type Reader = fn(&mut Inputs, SampleTable, &SampleFile, &mut Notes) -> Result<()>;
        let tables: [(&str, &[PathOr<SampleFile>], Reader); 6] = [
            ("young", self.young.as_slice(), |inputs, table, keys, notes| {
                inputs.read_young(table, keys.precision, notes)
            }),
            ("grey_shares", self.grey_shares.as_slice(), |inputs, table, _, notes| {
                inputs.read_grey_shares(table, notes)
            }),
            ("grey_catch", self.grey_catch.as_slice(), |inputs, table, _, notes| {
                inputs.read_grey_catch(table, notes)
            }),
            ("dystocia", self.dystocia.as_slice(), |inputs, table, _, notes| {
                inputs.read_dystocia(table, notes)
            }),
            ("catches", self.catches.as_slice(), |inputs, table, _, notes| {
                inputs.read_catches(table, notes)
            }),
            ("carcasses", &self.carcasses, |inputs, table, keys, notes| {
                inputs.read_carcasses(table, keys.sex.as_deref(), notes)
            }),
        ];
        for (section, files, read) in tables {
            for PathOr(keys) in files {
                let fitting = (keys.precision.is_none() || section == "young")
                    && (keys.sex.is_none() || section == "carcasses");
                require(fitting, "`precision` is only for [young], and `sex` for [[carcasses]]")
                    .map_err(document.at(section))?;
                let (path, columns) =
                    (document.input(&keys.file, job), keys.columns.clone().into());
                read(
                    &mut inputs,
                    SampleTable::new(&path, &columns, &keys.leave_out),
                    keys,
                    &mut job.notes,
                )?;
            }
        }
        for (name, keys) in &self.covariates {
            require(
                keys.series.is_some() != keys.sd.is_some(),
                "a covariate has a `series`, or else an `sd`",
            )
            .map_err(document.at(name))?;
            match &keys.series {
                Some(PathOr(file)) => inputs.add_covariate(
                    name,
                    file.covariate("value", document, job)?,
                    keys.scale_years.map(Years::range),
                    &mut job.notes,
                )?,
                None => inputs
                    .add_unobserved_covariate(name, keys.sd.unwrap_or(1.0))
                    .map_err(document.at(name))?,
            }
        }
        Ok(inputs)
    }
}
