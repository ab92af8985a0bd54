//! The keys of `model = "age-hazards"`, and the reading of the tables that they name.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Notes, Result, ensure, error, suggest, warn};
use littoral_tables::keys::{Document, Files, PathOr, TableFile, Years};
use serde::Deserialize;

use super::{Biology, Harvest, Herd, Inputs, Options, RemovalTable, Simulation};
use crate::stocks::keys::{Pbr, PriorKeys, SurveyFile, YearlyFile, check_projection};
use crate::stocks::wanted::Wanted;
use crate::{Covariate, YearlySeries};

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Keys {
    pub years: Years,
    biology: Biology,
    #[serde(default)]
    options: Options,
    starting_ages: Option<PathOr<TableFile>>,
    pup_surveys: Option<PathOr<SurveyFile>>,
    total_surveys: Option<PathOr<SurveyFile>>,
    pregnancies: Option<PathOr<TableFile>>,
    ages: Option<AgeKeys>,
    removals: Option<RemovalTable>,
    climate: Option<PathOr<YearlyFile>>,
    #[serde(default)]
    herd: Vec<HerdKeys>,
    pub priors: PriorKeys,
    pub pbr: Option<Pbr>,
    #[serde(default)]
    pub environment: Vec<EnvironmentKeys>,
    #[serde(default)]
    pub projection: ProjectionKeys,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct AgeKeys {
    file: PathBuf,
    #[serde(default)]
    columns: BTreeMap<String, String>,
    youngest: Option<usize>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
struct HerdKeys {
    name: String,
    ice: PathOr<YearlyFile>,
    ice_baseline: Option<Years>,
    share: Option<f64>,
    shares: Option<PathOr<YearlyFile>>,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct EnvironmentKeys {
    pub name: String,
    pub years: Years,
}

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct ProjectionKeys {
    pub years: u16,
    pub catches: Vec<f64>,
    pub older_shares: Vec<f64>,
    /// Shares of the largest abundance.
    pub levels: Vec<f64>,
    pub probability: f64,
    pub environment: Option<String>,
    /// The source whose catch is advised on.
    source: Option<String>,
    pub simulation: Simulation,
}

impl Default for ProjectionKeys {
    fn default() -> Self {
        Self {
            years: 15,
            catches: vec![0.0],
            older_shares: vec![0.1],
            levels: vec![0.7, 0.5, 0.3],
            probability: 0.8,
            environment: None,
            source: None,
            simulation: Simulation::default(),
        }
    }
}

impl HerdKeys {
    fn read(&self, years: Years, files: &mut Files, notes: &mut Notes) -> Result<Herd> {
        let mut ice = self.ice.0.covariate("anomaly", files, notes)?;
        if let Some(baseline) = self.ice_baseline {
            let cover: Vec<_> =
                ice.series.within(baseline.range()).map(|(_, anomaly)| 1.0 + anomaly).collect();
            let mean = cover.iter().sum::<f64>() / cover.len() as f64;
            ensure!(mean > 0.0, ages_no_baseline_ice)?;
            ice.series = ice.series.map(|anomaly| (1.0 + anomaly) / mean - 1.0);
        }
        ensure!(self.share.is_none() || self.shares.is_none(), ages_share_and_shares)?;
        let share = match &self.shares {
            Some(PathOr(file)) => Some(file.covariate("share", files, notes)?),
            None => self.share.map(|share| {
                let constant = years.range().map(|year| (year, share));
                Covariate::new(YearlySeries::new(&self.name, constant), None)
            }),
        };
        Ok(Herd::new(&self.name, ice, share))
    }
}

impl Keys {
    pub fn inputs(&self, document: &mut Document, notes: &mut Notes) -> Result<Inputs> {
        let mut inputs =
            Inputs::new(self.years.range(), self.biology).map_err(document.in_file())?;
        inputs.options = self.options;
        let in_removals = document.at("[removals]");
        let files = &mut document.files;
        if let Some(PathOr(file)) = &self.pup_surveys {
            (inputs.pup_surveys, _) = file.read(Wanted::Pups, files, notes)?;
        }
        if let Some(PathOr(file)) = &self.total_surveys {
            (inputs.total_surveys, _) = file.read(Wanted::Animals, files, notes)?;
        }
        if let Some(PathOr(file)) = &self.starting_ages {
            let (path, columns) = file.open(files);
            inputs.read_starting_ages(&path, &columns, notes)?;
        }
        if let Some(PathOr(file)) = &self.pregnancies {
            let (path, columns) = file.open(files);
            inputs.read_pregnancies(&path, &columns, notes)?;
        }
        if let Some(AgeKeys { file, columns, youngest }) = &self.ages {
            let columns = columns.clone().into();
            inputs.read_ages(&files.input(file), &columns, youngest.unwrap_or(1), notes)?;
        }
        if let Some(table) = &self.removals {
            inputs.read_removals(&files.input(&table.file), table, notes).map_err(in_removals)?;
        }
        if let Some(PathOr(file)) = &self.climate {
            inputs.climate = Some(file.covariate("index", files, notes)?);
        }
        for herd in &self.herd {
            inputs.herds.push(herd.read(self.years, files, notes)?);
        }
        Ok(inputs)
    }
}

impl ProjectionKeys {
    /// The harvest for each share of older animals.
    pub fn harvests(&self, inputs: &Inputs, notes: &mut Notes) -> Result<Vec<Harvest>> {
        check_projection(self.years, &self.catches)?;
        let shares = |list: &[f64]| {
            (1..=10).contains(&list.len()) && list.iter().all(|share| (0.0..=1.0).contains(share))
        };
        ensure!(shares(&self.older_shares) && shares(&self.levels), ages_projection_shares)?;
        ensure!(self.probability > 0.0 && self.probability < 1.0, ages_bad_probability)?;
        let sources = inputs.removals().map_or(&[][..], |removals| &removals.sources);
        let names = || sources.iter().map(|(source, _)| source.name.as_str());
        let advised = self.source.as_deref().or(names().next());
        if let Some(name) = advised.filter(|name| names().all(|known| known != *name)) {
            return Err(error!(ages_unknown_source, name).with_remedy(suggest(name, names())));
        }
        let mut recovered = [1.0; 2];
        let mut others = [0.0; 2];
        for (source, own) in sources {
            if Some(source.name.as_str()) == advised {
                ensure!(source.future.is_none(), ages_advised_future)?;
                recovered = *own;
            } else if let Some(future) = source.future {
                ensure!(future.iter().all(|n| *n >= 0.0 && n.is_finite()), ages_negative_future)?;
                others = [0, 1].map(|group| others[group] + future[group] / own[group]);
            } else {
                warn!(notes, ages_no_future, name = &source.name);
            }
        }
        Ok(self.older_shares.iter().map(|&share| Harvest::new(share, recovered, others)).collect())
    }

    /// The place of the environment that is projected: the last, unless another is named.
    pub fn environment_among(&self, all: &[EnvironmentKeys]) -> Result<usize> {
        let Some(name) = &self.environment else { return Ok(all.len() - 1) };
        let names = || all.iter().map(|environment| environment.name.as_str());
        let unknown = || error!(ages_unknown_environment, name).with_remedy(suggest(name, names()));
        names().position(|own| own == name).ok_or_else(unknown)
    }
}
