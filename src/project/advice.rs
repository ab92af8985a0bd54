//! The current limits, from each region's latest survey, and for the stock from its trend if it
//! has one.

use littoral_messages::{Notes, Result, listed};
use littoral_models::{Curve, ObservationError, check_allocation};
use littoral_surveys::{Estimate, Source, SurveyEstimate};

use super::Project;
use super::file::Pbr;
use super::keys::Years;
use super::trends::Trends;

#[derive(Clone, Copy)]
pub struct Limit {
    pub n_min: f64,
    pub recovery_factor: f64,
    pub pbr: f64,
}

pub struct Allocation {
    pub estimate: Estimate,
    /// The 95% interval, which for a trend is wider than its CV alone gives.
    pub interval: (f64, f64),
    /// The years of the latest surveys behind it.
    pub surveyed: Years,
    pub limit: Limit,
    pub status: Option<String>,
    /// Its share of the stock-wide PBR, in proportion to abundance.
    pub proportional_pbr: f64,
}

pub struct Advice {
    pub regions: Vec<Allocation>,
    pub stock: Allocation,
}

impl Advice {
    pub fn new(
        project: &Project,
        results: &[SurveyEstimate],
        trends: Option<&Trends>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let latest = Estimate::latest(super::regions(results));
        let surveyed = Estimate::sum("total", latest.iter().copied());
        let (stock, stock_interval) = trends
            .and_then(|trends| from_trends(trends, &latest, notes))
            .unwrap_or_else(|| (surveyed.clone(), surveyed.interval()));
        let exact: Vec<_> =
            latest.iter().filter(|own| own.cv() == 0.0 && own.abundance > 0.0).collect();
        if !exact.is_empty() {
            notes.warn(format!(
                "these have a CV of 0, so their minimum population is the estimate itself; give `haulout` its error: {}",
                listed(exact.iter().map(|own| &own.name))
            ));
        }
        let unflown_cv = cv_of_unflown_shore(&surveyed);
        if trends.is_some() && unflown_cv > stock.cv() {
            notes.warn(format!(
                "the trend averages out the error of unflown shore, as if each survey missed different shore. \
                 If they all miss the same, the stock's CV is not {:.3} but at least {unflown_cv:.3}",
                stock.cv()
            ));
        }
        let newest = latest.iter().fold(stock.year, |year, region| year.max(region.year));
        warn_of_stale(&latest, newest, Pbr::stale_after(Some(project.file.pbr)), notes);
        if stock.year < surveyed.year {
            notes.warn(format!("the stock-wide PBR is for {}, where the trend ends, though there are later surveys", stock.year));
        }
        let stock_pbr = project.limit("total", &stock)?.pbr;
        let allocate = |estimate: &Estimate, interval, parts: &[&Estimate]| {
            Ok(Allocation {
                interval,
                surveyed: years_of(parts),
                estimate: estimate.clone(),
                limit: project.limit(&estimate.name, estimate)?,
                status: project
                    .file
                    .regions
                    .get(&estimate.name)
                    .and_then(|region| region.status.clone()),
                proportional_pbr: if estimate.name == "total" {
                    stock_pbr
                } else {
                    stock_pbr * estimate.abundance / surveyed.abundance.max(f64::MIN_POSITIVE)
                },
            })
        };
        let advice = Self {
            regions: latest
                .iter()
                .map(|own| allocate(own, own.interval(), &[own]))
                .collect::<Result<_>>()?,
            stock: allocate(&stock, stock_interval, &latest)?,
        };
        check_allocation(advice.regional_sum(), stock_pbr, notes);
        Ok(advice)
    }

    pub fn regional_sum(&self) -> f64 {
        self.regions.iter().map(|region| region.limit.pbr).sum()
    }
}

/// The stock in the trend's last year. A region with no trend adds its latest survey.
fn from_trends(
    trends: &Trends,
    latest: &[&Estimate],
    notes: &mut Notes,
) -> Option<(Estimate, (f64, f64))> {
    let year = trends.total.points.last()?.year;
    let unfitted: Vec<_> =
        latest.iter().filter(|own| trends.unfitted.contains(&own.name)).collect();
    if !unfitted.is_empty() {
        let names = listed(unfitted.iter().map(|own| &own.name));
        notes.note(format!(
            "the stock-wide PBR takes the latest survey of each region that has no trend: {names}"
        ));
    }
    let level = |own: &&&Estimate| {
        Curve::level(
            year..=year,
            own.abundance,
            &ObservationError::new(own.own_cv(), own.shared_cvs()),
        )
    };
    let levels: Vec<_> = unfitted.iter().map(level).collect();
    let curve = if levels.is_empty() {
        trends.total.clone()
    } else {
        Curve::sum(levels.iter().chain([&trends.total]))
    };
    let point = curve.at(year)?;
    let shared = curve.shared_cvs(year);
    let own_cv =
        (point.cv().powi(2) - shared.iter().map(|(_, cv)| cv * cv).sum::<f64>()).max(0.0).sqrt();
    let stock = Estimate::from_trend("total", year, point.abundance, own_cv);
    Some((
        shared.iter().fold(stock, |stock, (name, cv)| stock.sharing(name, *cv)),
        point.interval(),
    ))
}

fn cv_of_unflown_shore(estimate: &Estimate) -> f64 {
    let is_unflown = |source: &Source| {
        matches!(source, Source::UnflownShore | Source::UnflownSubregions | Source::MissedSites)
    };
    let parts = estimate.budget().into_iter().filter(|(source, _)| is_unflown(source));
    estimate.cv() * parts.map(|(_, share)| share).sum::<f64>().sqrt()
}

fn years_of(estimates: &[&Estimate]) -> Years {
    let years = || estimates.iter().map(|estimate| estimate.year);
    Years { first: years().min().unwrap_or_default(), last: years().max().unwrap_or_default() }
}

fn warn_of_stale(latest: &[&Estimate], year: i16, limit: u16, notes: &mut Notes) {
    let total: f64 = latest.iter().map(|region| region.abundance).sum();
    for region in latest.iter().filter(|region| year.abs_diff(region.year) > limit) {
        notes.warn(format!(
            "{} was last surveyed in {}, {} years before {year}, which is past `stale_after` ({limit}). \
             Its PBR may be out of date, and it holds {:.0}% of the stock",
            region.name,
            region.year,
            year - region.year,
            100.0 * region.abundance / total.max(f64::MIN_POSITIVE)
        ));
    }
}
