//! Fitting a trend to each region, and summing them.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Notes, Result, ensure, error, list, note, say, warn};
use littoral_surveys::{Estimate, GivenAbundance, Uncertainty};
use littoral_tables::keys::{PathOr, TableFile, Years, check_names};
use littoral_tables::own_cv;
use rayon::prelude::*;
use serde::Deserialize;

use super::{
    Curve, Gam, Observation, ObservationError, ThetaLogistic, ThetaLogisticStart, fit_gam,
    fit_theta_logistic,
};

/// A trend this far past its last survey rests on its shape, not on data.
const LONG_EXTRAPOLATION_YEARS: i16 = 8;

/// The keys of `[trend]`. The command of that name fills them from its flags.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "docs/project-files.md describes each")]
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

/// The curve to fit.
#[derive(Clone, Copy, Default, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum TrendModel {
    /// A penalised spline.
    #[default]
    Gam,
    /// Density-dependent growth.
    ThetaLogistic,
}

/// One more place for the theta-logistic search to start.
#[derive(Clone, Copy, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs, reason = "they are those of `ThetaLogisticStart`")]
pub struct Start {
    pub n_initial: f64,
    pub k: f64,
    pub r_max: f64,
    pub theta: f64,
}

/// Each region's abundances, with what is known of their errors.
pub type Series = BTreeMap<String, Vec<(Observation, ObservationError)>>;

pub(crate) fn series_of<'a>(estimates: impl IntoIterator<Item = &'a Estimate>) -> Series {
    let mut series = Series::new();
    for own in estimates {
        let observation = Observation::new(own.year, own.abundance, own.trend_weight());
        let error = ObservationError::new(own.own_cv(), own.shared_cvs());
        series.entry(own.name.clone()).or_default().push((observation, error));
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

/// A fitted curve of either kind.
#[non_exhaustive]
pub enum TrendFit {
    /// A penalised spline.
    Gam(Gam),
    /// Density-dependent growth.
    ThetaLogistic(ThetaLogistic),
}

/// One region's trend.
#[non_exhaustive]
pub struct RegionTrend {
    /// The region.
    pub name: String,
    /// Its surveys.
    pub observations: Vec<Observation>,
    /// The rough abundances that steady the curve.
    pub anchors: Vec<Observation>,
    /// Its parameters.
    pub fit: TrendFit,
    /// With the errors that were asked for.
    pub curve: Curve,
    /// From its first survey to its last. Anchors are not surveys.
    pub surveyed: RangeInclusive<i16>,
}

/// The trends of a stock.
#[non_exhaustive]
pub struct Trends {
    /// In order of name.
    pub regions: Vec<RegionTrend>,
    /// The regions that could not be fitted, and are not in the total.
    pub unfitted: Vec<String>,
    /// The sum of the regions.
    pub total: Curve,
    /// The periods over which growth is given.
    pub periods: Vec<Years>,
}

impl TrendKeys {
    /// Fits each region. One that cannot be fitted is named, and the rest go on.
    pub fn fit(
        &self,
        series: &Series,
        anchors: &Series,
        uncertainty: Uncertainty,
        notes: &mut Notes,
    ) -> Result<Trends> {
        check_names("k", self.k_by_region.keys(), series.keys().map(String::as_str))?;
        check_names("anchors", anchors.keys(), series.keys().map(String::as_str))?;
        let keys_apply = match self.model {
            TrendModel::Gam => self.start.is_none() || self.theta_logistic_subregions,
            TrendModel::ThetaLogistic => self.k.is_none() && self.k_by_region.is_empty(),
        };
        ensure!(keys_apply, key_of_other_trend)?;
        let start = self.start.map(|s| ThetaLogisticStart::new(s.n_initial, s.k, s.r_max, s.theta));
        let start = start.transpose()?;
        let years = || series.values().chain(anchors.values()).flatten().map(|(own, _)| own.year);
        let ends = self.from.or(years().min()).zip(self.through.or(years().max()));
        let (first, last) = ends.ok_or_else(|| error!(no_abundances))?;

        let fit_region = |(name, surveys): (&String, &Vec<(Observation, ObservationError)>)| {
            let mut notes = Notes::default();
            let rough = anchors.get(name).into_iter().flatten();
            let (all, errors): (Vec<_>, Vec<_>) = surveys.iter().chain(rough).cloned().unzip();
            let k = self.k_by_region.get(name).copied().or(self.k);
            let is_full = uncertainty == Uncertainty::Full;
            let (curve, fit) = match self.model {
                TrendModel::Gam => {
                    let fit = fit_gam(&all, k, first..=last, &mut notes)?;
                    let curve = if is_full { fit.full_curve(&errors) } else { fit.curve.clone() };
                    (curve, TrendFit::Gam(fit))
                }
                TrendModel::ThetaLogistic => {
                    let fit = fit_theta_logistic(&all, start, first..=last, &mut notes)?;
                    let curve = if is_full { fit.full_curve(&errors) } else { fit.curve.clone() };
                    (curve, TrendFit::ThetaLogistic(fit))
                }
            };
            let mut observations = all;
            let anchors = observations.split_off(surveys.len());
            let surveyed = years_surveyed(&observations, last, &mut notes);
            let name = name.clone();
            Ok((RegionTrend { name, observations, anchors, fit, curve, surveyed }, notes))
        };
        let fits: Vec<Result<_>> = series.par_iter().map(fit_region).collect();
        let mut regions = Vec::new();
        let mut failures = Vec::new();
        for (name, result) in series.keys().zip(fits) {
            match result {
                Ok((region, own)) => {
                    notes.about(say!(trend_of, name), |notes| *notes = own);
                    regions.push(region);
                }
                Err(error) => failures.push((name, error)),
            }
        }
        if let Some((name, error)) = failures.first().filter(|_| regions.is_empty()) {
            return Err(error.clone().within(name));
        }
        for (name, error) in &failures {
            warn!(notes, region_has_no_trend, name, error);
        }
        let total = Curve::sum(regions.iter().map(|region| &region.curve));
        self.growth.iter().try_for_each(|own| total.growth_rate(own.first, own.last).map(drop))?;
        let unfitted = failures.into_iter().map(|(name, _)| name.clone()).collect();
        let trends = Trends { regions, unfitted, total, periods: self.growth.clone() };
        trends.warn_of_extrapolation(notes);
        Ok(trends)
    }
}

/// From the first survey that has weight to the last, with a word on any that has none.
fn years_surveyed(surveys: &[Observation], through: i16, notes: &mut Notes) -> RangeInclusive<i16> {
    let years = || surveys.iter().filter(|own| own.weight > 0.0).map(|own| own.year);
    let unweighted = surveys.len() - years().count();
    if unweighted > 0 {
        note!(notes, years_have_no_weight, years = unweighted);
    }
    if let Some(last) = years().max().filter(|last| through - last > LONG_EXTRAPOLATION_YEARS) {
        warn!(notes, trend_runs_on, through, last);
    }
    years().min().unwrap_or(i16::MAX)..=years().max().unwrap_or(i16::MIN)
}

impl Curve {
    /// Its stretches that lie outside some years.
    pub fn outside(&self, surveyed: &RangeInclusive<i16>) -> Vec<Years> {
        let stretches =
            self.points.chunk_by(|a, b| surveyed.contains(&a.year) == surveyed.contains(&b.year));
        let years = stretches.filter_map(|points| {
            Some(Years { first: points.first()?.year, last: points.last()?.year })
        });
        years.filter(|years| !surveyed.contains(&years.first)).collect()
    }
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
            let own = region.curve.outside(&region.surveyed).into_iter();
            own.map(|years| (std::cmp::Reverse(years.last), format!("{} {years}", region.name)))
        });
        let mut stretches: Vec<_> = stretches.collect();
        stretches.sort();
        if !stretches.is_empty() {
            let stretches = list(stretches.iter().map(|(_, stretch)| stretch));
            warn!(notes, stretches_extrapolated, stretches);
        }
    }
}
