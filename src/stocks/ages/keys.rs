//! The keys of `model = "age-hazards"`. docs/age-hazards.md describes each.

use std::collections::BTreeMap;
use std::path::PathBuf;

use littoral_messages::{Error, Result, require, suggestion};
use littoral_models::age_hazards::{
    Biology, Harvest, Herd, Inputs, Options, RemovalTable, Simulation,
};
use littoral_models::{Covariate, YearlySeries};
use serde::Deserialize;

use crate::job::Job;
use crate::project::Document;
use crate::project::file::{Pbr, TableFile};
use crate::project::keys::{PathOr, Years};
use crate::stocks::keys::{PriorKeys, SurveyFile, YearlyFile, check_projection};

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
        let (catches, older_shares, levels) = (vec![0.0], vec![0.1], vec![0.7, 0.5, 0.3]);
        Self {
            years: 15,
            catches,
            older_shares,
            levels,
            probability: 0.8,
            environment: None,
            source: None,
            simulation: Simulation::default(),
        }
    }
}

impl HerdKeys {
    fn read(&self, years: Years, document: &Document, job: &mut Job) -> Result<Herd> {
        let mut ice = self.ice.0.covariate("anomaly", document, job)?;
        if let Some(baseline) = self.ice_baseline {
            let cover: Vec<_> =
                ice.series.within(baseline.range()).map(|(_, anomaly)| 1.0 + anomaly).collect();
            let mean = cover.iter().sum::<f64>() / cover.len() as f64;
            require(mean > 0.0, "there is no ice in the years of `ice_baseline`")?;
            ice.series = ice.series.map(|anomaly| (1.0 + anomaly) / mean - 1.0);
        }
        require(
            self.share.is_none() || self.shares.is_none(),
            "a herd has `share` or `shares`, and not both",
        )?;
        let constant = |share| {
            Covariate::new(
                YearlySeries::new(&self.name, years.range().map(|year| (year, share))),
                None,
            )
        };
        let yearly = self
            .shares
            .as_ref()
            .map(|PathOr(file)| file.covariate("share", document, job))
            .transpose()?;
        Ok(Herd::new(&self.name, ice, yearly.or(self.share.map(constant))))
    }
}

impl Keys {
    pub fn inputs(&self, document: &Document, job: &mut Job) -> Result<Inputs> {
        let mut inputs = Inputs::new(self.years.range(), self.biology)
            .map_err(|error| error.at(document.path.display()))?;
        inputs.options = self.options;
        for (file, surveys) in [
            (&self.pup_surveys, &mut inputs.pup_surveys),
            (&self.total_surveys, &mut inputs.total_surveys),
        ] {
            *surveys = file
                .as_ref()
                .map(|PathOr(file)| file.read(document, job))
                .transpose()?
                .unwrap_or_default();
        }
        if let Some(PathOr(file)) = &self.starting_ages {
            let (path, columns) = file.open(document, job);
            inputs.read_starting_ages(&path, &columns, &mut job.notes)?;
        }
        if let Some(PathOr(file)) = &self.pregnancies {
            let (path, columns) = file.open(document, job);
            inputs.read_pregnancies(&path, &columns, &mut job.notes)?;
        }
        if let Some(AgeKeys { file, columns, youngest }) = &self.ages {
            inputs.read_ages(
                &document.input(file, job),
                &columns.clone().into(),
                youngest.unwrap_or(1),
                &mut job.notes,
            )?;
        }
        if let Some(table) = &self.removals {
            inputs
                .read_removals(&document.input(&table.file, job), table, &mut job.notes)
                .map_err(document.at("[removals]"))?;
        }
        inputs.climate = self
            .climate
            .as_ref()
            .map(|PathOr(file)| file.covariate("index", document, job))
            .transpose()?;
        inputs.herds = self
            .herd
            .iter()
            .map(|herd| herd.read(self.years, document, job))
            .collect::<Result<_>>()?;
        Ok(inputs)
    }
}

impl ProjectionKeys {
    /// The harvest for each share of older animals.
    pub fn harvests(&self, inputs: &Inputs, job: &mut Job) -> Result<Vec<(f64, Harvest)>> {
        check_projection(self.years, &self.catches)?;
        let shares = |list: &[f64]| {
            (1..=10).contains(&list.len()) && list.iter().all(|share| (0.0..=1.0).contains(share))
        };
        require(
            shares(&self.older_shares) && shares(&self.levels),
            "`older_shares` and `levels` must each have 1 to 10 shares, from 0 to 1",
        )?;
        require(
            self.probability > 0.0 && self.probability < 1.0,
            "`probability` must be between 0 and 1",
        )?;
        let sources = inputs.removals().map_or(&[][..], |removals| &removals.sources);
        let names = || sources.iter().map(|(source, _)| source.name.as_str());
        let advised = self.source.as_deref().or(names().next());
        if let Some(name) = advised.filter(|name| names().all(|known| known != *name)) {
            return Err(Error::new(
                format!("there is no source `{name}`"),
                suggestion(name, names()),
            ));
        }
        let (mut recovered, mut others) = ([1.0; 2], [0.0; 2]);
        for (source, own) in sources {
            match source.future {
                future if Some(source.name.as_str()) == advised => {
                    require(
                        future.is_none(),
                        "the source whose catch is projected cannot have a `future` too",
                    )?;
                    recovered = *own;
                }
                Some(future) => {
                    require(
                        future.iter().all(|n| *n >= 0.0 && n.is_finite()),
                        "a source's `future` must be zero or more",
                    )?;
                    others = [0, 1].map(|group| others[group] + future[group] / own[group]);
                }
                None => job.notes.warn(format!(
                    "`{}` has no `future`, so projections take it to kill nothing",
                    source.name
                )),
            }
        }
        Ok(self
            .older_shares
            .iter()
            .map(|&share| (share, Harvest::new(share, recovered, others)))
            .collect())
    }
}
