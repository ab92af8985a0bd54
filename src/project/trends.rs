//! Fitting a trend to each region, for projects and for the `trend` command alike.

use std::collections::BTreeMap;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted};
use littoral_models::{
    Curve, Gam, Observation, ThetaLogistic, ThetaLogisticStart, fit_gam, fit_theta_logistic,
};
use littoral_surveys::{Estimate, read_abundance};
use littoral_tables::{Sheet, cells};
use rayon::prelude::*;
use serde::Deserialize;

use super::file::TableFile;
use super::keys::{PathOr, Years};
use super::scope::check_names;
use crate::job::Job;

/// A trend this far past its last survey rests on its shape, not on data.
const LONG_EXTRAPOLATION_YEARS: i16 = 8;

/// The keys of `[trend]`. The command of that name fills them from its flags.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct TrendKeys {
    pub model: TrendModel,
    pub k: Option<usize>,
    pub k_by_region: BTreeMap<String, usize>,
    pub from: Option<i16>,
    pub through: Option<i16>,
    pub growth: Vec<Years>,
    pub anchors: Option<PathOr<TableFile>>,
    pub anchor_weight: Option<f64>,
    pub start: Option<Start>,
    pub theta_logistic_subregions: bool,
}

#[derive(Clone, Copy, Default, Deserialize, schemars::JsonSchema, PartialEq, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum TrendModel {
    #[default]
    Gam,
    ThetaLogistic,
}

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Start {
    pub n_initial: f64,
    pub k: f64,
    pub r_max: f64,
    pub theta: f64,
}

/// Each region's abundances.
pub type Series = BTreeMap<String, Vec<Observation>>;

pub fn series_of<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Series {
    let mut series = Series::new();
    for estimate in estimates {
        let observation =
            Observation::new(estimate.year, estimate.abundance, estimate.trend_weight());
        series.entry(estimate.name.clone()).or_default().push(observation);
    }
    series
}

pub enum Fitted {
    Gam(Gam),
    ThetaLogistic(ThetaLogistic),
}

pub struct RegionTrend {
    pub name: String,
    pub observations: Vec<Observation>,
    pub anchors: Vec<Observation>,
    pub fit: Fitted,
}

impl RegionTrend {
    pub fn curve(&self) -> &Curve {
        match &self.fit {
            Fitted::Gam(fit) => &fit.curve,
            Fitted::ThetaLogistic(fit) => &fit.curve,
        }
    }
}

pub struct Trends {
    pub regions: Vec<RegionTrend>,
    pub total: Curve,
    pub periods: Vec<Years>,
}

impl TrendKeys {
    pub fn anchors(&self, folder: &Path, job: &mut Job) -> Result<Series> {
        let mut anchors = Series::new();
        let Some(PathOr(table)) = &self.anchors else { return Ok(anchors) };
        for row in read_abundance(
            job.reads(&folder.join(&table.file)),
            &table.columns.clone().into(),
            &mut job.notes,
        )? {
            let weight = row.weight.or(self.anchor_weight).unwrap_or(0.1);
            anchors.entry(row.region).or_default().push(Observation::new(
                row.year,
                row.abundance,
                weight,
            ));
        }
        Ok(anchors)
    }

    pub fn fit(&self, series: &Series, anchors: &Series, notes: &mut Notes) -> Result<Trends> {
        check_names("k", self.k_by_region.keys(), series.keys().map(String::as_str))?;
        check_names("anchors", anchors.keys(), series.keys().map(String::as_str))?;
        let has_k = self.k.is_some() || !self.k_by_region.is_empty();
        if if self.model == TrendModel::Gam {
            self.start.is_some() && !self.theta_logistic_subregions
        } else {
            has_k
        } {
            return Err(Error::new(
                "`k` is for the `gam` model, and `start` for the `theta-logistic`",
                "remove the one that does not apply",
            ));
        }
        let start = self
            .start
            .map(|s| ThetaLogisticStart::new(s.n_initial, s.k, s.r_max, s.theta))
            .transpose()?;
        let all_years = || {
            series.values().chain(anchors.values()).flatten().map(|observation| observation.year)
        };
        let Some((first, last)) =
            self.from.or(all_years().min()).zip(self.through.or(all_years().max()))
        else {
            return Err(Error::new("there are no abundances to fit a trend to", "check the table"));
        };
        let fit_region = |(name, observations): (&String, &Vec<Observation>)| {
            let (mut notes, anchors) =
                (Notes::default(), anchors.get(name).cloned().unwrap_or_default());
            let all = [&observations[..], &anchors].concat();
            let fit = match self.model {
                TrendModel::Gam => fit_gam(
                    &all,
                    self.k_by_region.get(name).copied().or(self.k),
                    first..=last,
                    &mut notes,
                )
                .map(Fitted::Gam),
                TrendModel::ThetaLogistic => {
                    fit_theta_logistic(&all, start, first..=last, &mut notes)
                        .map(Fitted::ThetaLogistic)
                }
            };
            remark_on(observations, last, &mut notes);
            Ok((
                RegionTrend {
                    name: name.clone(),
                    observations: observations.clone(),
                    anchors,
                    fit: fit.map_err(|e| e.at(name))?,
                },
                notes,
            ))
        };
        let mut regions = Vec::new();
        for result in series.par_iter().map(fit_region).collect::<Vec<Result<_>>>() {
            let (region, own_notes) = result?;
            notes.append_about(&format!("trend of {}", region.name), own_notes);
            regions.push(region);
        }
        let total = Curve::sum(regions.iter().map(RegionTrend::curve));
        self.growth
            .iter()
            .try_for_each(|period| total.growth_rate(period.first, period.last).map(drop))?;
        Ok(Trends { regions, total, periods: self.growth.clone() })
    }
}

fn remark_on(observations: &[Observation], through: i16, notes: &mut Notes) {
    let unweighted = observations.iter().filter(|observation| observation.weight == 0.0).count();
    if unweighted > 0 {
        notes.note(format!(
            "{} no weight, and no part in the fit",
            counted(unweighted, "year has", "years have")
        ));
    }
    let last = observations
        .iter()
        .filter(|observation| observation.weight > 0.0)
        .map(|observation| observation.year)
        .max();
    if let Some(last) = last.filter(|last| through - last > LONG_EXTRAPOLATION_YEARS) {
        notes.warn(format!("it runs on to {through}, though the last survey was in {last}"));
    }
}

impl Trends {
    /// Each region's curve, then their sum if there are several.
    pub fn curves(&self) -> impl Iterator<Item = (&str, &Curve)> {
        let regions = self.regions.iter().map(|region| (region.name.as_str(), region.curve()));
        regions.chain((self.regions.len() > 1).then_some(("total", &self.total)))
    }

    pub fn sheet(&self) -> Sheet {
        let columns =
            [("region", 0), ("year", 0), ("abundance", 1), ("se_log", 4), ("low", 1), ("high", 1)];
        let points = self
            .curves()
            .flat_map(|(name, curve)| curve.points.iter().map(move |point| (name, point)));
        Sheet::new(&columns).with_rows(points.map(|(name, p)| {
            cells![name, p.year, p.abundance, p.se_log, p.interval().0, p.interval().1]
        }))
    }

    pub fn parameters(&self) -> Sheet {
        let mut sheet = Sheet::new(&[
            ("region", 0),
            ("parameter", 0),
            ("estimate", 4),
            ("se", 4),
            ("low", 4),
            ("high", 4),
            ("identified", 0),
        ]);
        for RegionTrend { name: region, fit, .. } in &self.regions {
            let plain = |name: &str, value: f64| {
                cells![region, name, value, None::<f64>, None::<f64>, None::<f64>, None::<&str>]
            };
            sheet = match fit {
                Fitted::Gam(fit) => sheet.with_rows([
                    plain("k", fit.k as f64),
                    plain("edf", fit.edf),
                    plain("scale", fit.scale),
                ]),
                Fitted::ThetaLogistic(fit) => {
                    let rows = fit.parameters.iter().map(|&(name, estimate, se)| {
                        let (low, high) =
                            if name == "theta" { fit.theta_interval } else { (None, None) };
                        cells![
                            region,
                            name,
                            estimate,
                            se,
                            low,
                            high,
                            (!fit.not_identified.contains(&name)).to_string()
                        ]
                    });
                    sheet.with_rows(
                        rows.chain([plain("weighted_sum_of_squares", fit.sum_of_squares)]),
                    )
                }
            };
        }
        sheet
    }

    pub fn save(&self, name: &str, job: &mut Job) {
        job.save_table(name, &self.sheet());
        job.save_table(&format!("{name}-parameters"), &self.parameters());
        let peaks = self.curves().map(|(region, curve)| {
            cells![region, curve.peak().map(|p| p.year), curve.peak().map(|p| p.abundance)]
        });
        job.save_table(
            &format!("{name}-peaks"),
            &Sheet::new(&[("region", 0), ("year", 0), ("abundance", 1)]).with_rows(peaks),
        );
        if !self.periods.is_empty() {
            let rates = self.curves().flat_map(|(region, curve)| {
                self.periods.iter().map(move |period| {
                    cells![
                        region,
                        period.first,
                        period.last,
                        curve.growth_rate(period.first, period.last).ok()
                    ]
                })
            });
            job.save_table(
                &format!("{name}-growth"),
                &Sheet::new(&[("region", 0), ("from", 0), ("to", 0), ("yearly_rate", 4)])
                    .with_rows(rates),
            );
        }
    }
}
