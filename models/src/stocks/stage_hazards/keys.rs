//! The keys of `model = "stage-hazards"`. docs/stage-hazards.md describes each.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Notes, Result, ensure};
use littoral_tables::keys::{Document, FromPath, PathOr, Years};
use serde::Deserialize;

use super::advice::Reference;
use super::inputs::{Constraints, History, Inputs, Options};
use super::samples::SampleTable;
use super::scenarios::{Scenario, Simulation};
use super::stages::Biology;
use crate::stocks::keys::{Pbr, PriorKeys, SurveyFile, YearlyFile};
use crate::stocks::wanted::Wanted;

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

impl Keys {
    pub fn inputs(&self, document: &mut Document, notes: &mut Notes) -> Result<Inputs> {
        let Self { history, constraints, options, .. } = *self;
        let mut inputs =
            Inputs::new(self.years.range(), self.biology.clone(), history, constraints, options)
                .map_err(document.in_file())?;
        for (kind, PathOr(file)) in &self.surveys {
            let (surveys, _) = file.read(Wanted::Animals, &mut document.files, notes)?;
            inputs.add_surveys(kind, surveys, notes)?;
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
                ensure!(fitting, stages_misplaced_key).map_err(document.at(section))?;
                let path = document.files.input(&keys.file);
                let columns = keys.columns.clone().into();
                read(&mut inputs, SampleTable::new(&path, &columns, &keys.leave_out), keys, notes)?;
            }
        }
        for (name, keys) in &self.covariates {
            ensure!(keys.series.is_some() != keys.sd.is_some(), stages_series_or_sd)
                .map_err(document.at(name))?;
            if let Some(PathOr(file)) = &keys.series {
                let covariate = file.covariate("value", &mut document.files, notes)?;
                inputs.add_covariate(name, covariate, keys.scale_years.map(Years::range), notes)?;
            } else if let Some(sd) = keys.sd {
                inputs.add_unobserved_covariate(name, sd).map_err(document.at(name))?;
            }
        }
        Ok(inputs)
    }
}
