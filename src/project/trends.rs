//! Fitting a trend to each region, for projects and for the `trend` command alike.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Error, Notes, Result, counted, listed};
use littoral_models::{
    Curve, Gam, Observation, ObservationError, ThetaLogistic, ThetaLogisticStart, fit_gam,
    fit_theta_logistic,
};
use littoral_surveys::{Estimate, GivenAbundance, read_abundance};
use littoral_tables::own_cv;
use rayon::prelude::*;
use serde::Deserialize;

use super::file::{TableFile, Uncertainty};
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

/// Each region's abundances, with what is known of their errors.
pub type Series = BTreeMap<String, Vec<(Observation, ObservationError)>>;

pub fn series_of<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Series {
    let mut series = Series::new();
    for estimate in estimates {
        let observation =
            Observation::new(estimate.year, estimate.abundance, estimate.trend_weight());
        let error = ObservationError::new(estimate.own_cv(), estimate.shared_cvs());
        series.entry(estimate.name.clone()).or_default().push((observation, error));
    }
    series
}

/// The rows of a table. Those with no weight of their own take this one.
pub fn series_in(rows: Vec<GivenAbundance>, weight: f64) -> Result<Series> {
    let mut series = Series::new();
    for row in rows {
        let observation = Observation::new(row.year, row.abundance, row.weight.unwrap_or(weight));
        let own = row.cv.map_or(Ok(0.0), |cv| own_cv(cv, &row.shared))?;
        let error = ObservationError::new(own, row.shared);
        series.entry(row.region).or_default().push((observation, error));
    }
    Ok(series)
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
    pub curve: Curve,
    /// From its first survey to its last. Anchors are not surveys.
    pub surveyed: RangeInclusive<i16>,
}

pub struct Trends {
    pub regions: Vec<RegionTrend>,
    /// The regions that could not be fitted, and are not in the total.
    pub unfitted: Vec<String>,
    pub total: Curve,
    pub periods: Vec<Years>,
}

impl TrendKeys {
    pub fn anchors(&self, folder: &Path, job: &mut Job) -> Result<Series> {
        let Some(PathOr(table)) = &self.anchors else { return Ok(Series::new()) };
        let path = folder.join(&table.file);
        let rows = read_abundance(job.reads(&path), &table.columns.clone().into(), &mut job.notes)?;
        series_in(rows, self.anchor_weight.unwrap_or(0.1))
    }

    pub fn fit(
        &self,
        series: &Series,
        anchors: &Series,
        uncertainty: Uncertainty,
        notes: &mut Notes,
    ) -> Result<Trends> {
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
            series
                .values()
                .chain(anchors.values())
                .flatten()
                .map(|(observation, _)| observation.year)
        };
        let Some((first, last)) =
            self.from.or(all_years().min()).zip(self.through.or(all_years().max()))
        else {
            return Err(Error::new("there are no abundances to fit a trend to", "check the table"));
        };
        let fit_region = |(name, surveys): (&String, &Vec<(Observation, ObservationError)>)| {
            let mut notes = Notes::default();
            let rough = anchors.get(name).into_iter().flatten();
            let (all, errors): (Vec<_>, Vec<_>) = surveys.iter().chain(rough).cloned().unzip();
            let k = self.k_by_region.get(name).copied().or(self.k);
            let fit = match self.model {
                TrendModel::Gam => Fitted::Gam(fit_gam(&all, k, first..=last, &mut notes)?),
                TrendModel::ThetaLogistic => Fitted::ThetaLogistic(fit_theta_logistic(
                    &all,
                    start,
                    first..=last,
                    &mut notes,
                )?),
            };
            let curve = match (&fit, uncertainty) {
                (Fitted::Gam(fit), Uncertainty::Full) => fit.full_curve(&errors),
                (Fitted::Gam(fit), Uncertainty::Partial) => fit.curve.clone(),
                (Fitted::ThetaLogistic(fit), Uncertainty::Full) => fit.full_curve(&errors),
                (Fitted::ThetaLogistic(fit), Uncertainty::Partial) => fit.curve.clone(),
            };
            let (observations, anchors) = all.split_at(surveys.len());
            remark_on(observations, last, &mut notes);
            let years = || observations.iter().filter(|o| o.weight > 0.0).map(|o| o.year);
            let surveyed = years().min().unwrap_or(i16::MAX)..=years().max().unwrap_or(i16::MIN);
            let (observations, anchors) = (observations.to_vec(), anchors.to_vec());
            Ok((
                RegionTrend { name: name.clone(), observations, anchors, fit, curve, surveyed },
                notes,
            ))
        };
        let mut regions = Vec::new();
        let mut failures = Vec::new();
        for (name, result) in
            series.keys().zip(series.par_iter().map(fit_region).collect::<Vec<Result<_>>>())
        {
            match result {
                Ok((region, own_notes)) => {
                    notes.append_about(&format!("trend of {name}"), own_notes);
                    regions.push(region);
                }
                Err(error) => failures.push((name, error)),
            }
        }
        if let Some((name, error)) = failures.first().filter(|_| regions.is_empty()) {
            return Err(error.clone().at(name));
        }
        for (name, error) in &failures {
            notes.warn(format!("{name} has no trend, and is not in the trends' total: {error}"));
        }
        let total = Curve::sum(regions.iter().map(|region| &region.curve));
        self.growth
            .iter()
            .try_for_each(|period| total.growth_rate(period.first, period.last).map(drop))?;
        let unfitted = failures.into_iter().map(|(name, _)| name.clone()).collect();
        let trends = Trends { regions, unfitted, total, periods: self.growth.clone() };
        trends.warn_of_extrapolation(notes);
        Ok(trends)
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

/// The stretches of a curve that lie outside some years.
pub fn outside(curve: &Curve, surveyed: &RangeInclusive<i16>) -> Vec<Years> {
    let stretches =
        curve.points.chunk_by(|a, b| surveyed.contains(&a.year) == surveyed.contains(&b.year));
    let years = stretches.filter_map(|points| {
        Some(Years { first: points.first()?.year, last: points.last()?.year })
    });
    years.filter(|years| !surveyed.contains(&years.first)).collect()
}

impl Trends {
    /// The years that are within the surveys of every region.
    pub fn surveyed(&self) -> RangeInclusive<i16> {
        let ranges = || self.regions.iter().map(|region| &region.surveyed);
        let first = ranges().fold(i16::MIN, |first, years| first.max(*years.start()));
        first..=ranges().fold(i16::MAX, |last, years| last.min(*years.end()))
    }

    /// Each region's curve, then their sum if there are several, with the years surveyed.
    pub fn curves(&self) -> impl Iterator<Item = (&str, &Curve, RangeInclusive<i16>)> {
        let regions =
            self.regions.iter().map(|own| (own.name.as_str(), &own.curve, own.surveyed.clone()));
        regions.chain((self.regions.len() > 1).then(|| ("total", &self.total, self.surveyed())))
    }

    fn warn_of_extrapolation(&self, notes: &mut Notes) {
        let stretches = self.regions.iter().flat_map(|region| {
            let own = outside(&region.curve, &region.surveyed).into_iter();
            own.map(|years| (std::cmp::Reverse(years.last), format!("{} {years}", region.name)))
        });
        let mut stretches: Vec<_> = stretches.collect();
        stretches.sort();
        if !stretches.is_empty() {
            notes.warn(format!(
                "these stretches are outside their region's surveys, so they are extrapolated, as is any total, peak or growth rate that rests on them: {}",
                listed(stretches.iter().map(|(_, stretch)| stretch))
            ));
        }
    }
}
