//! The current limits, from each region's latest survey, and for the stock from its trend if it
//! has one.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, list, note, warn};
use littoral_surveys::method::regions;
use littoral_surveys::{Estimate, Source, SurveyEstimate};
use littoral_tables::keys::Years;

use super::rules::{Limit, PbrRules};
use crate::{Curve, ObservationError, Trends, check_allocation};

/// The limit of one region, or of the stock.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Allocation {
    /// The abundance that it rests on, under the region's name.
    pub estimate: Estimate,
    /// The 95% interval, which for a trend is wider than its CV alone gives.
    pub interval: (f64, f64),
    /// The years of the latest surveys behind it.
    pub surveyed: Years,
    /// Its own PBR.
    pub limit: Limit,
    /// The project's words on its state.
    pub status: Option<String>,
    /// Its share of the stock-wide PBR, in proportion to abundance.
    pub proportional_pbr: f64,
}

/// The limits of a stock and its regions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RegionalAdvice {
    /// In order of name.
    pub regions: Vec<Allocation>,
    /// The whole stock.
    pub stock: Allocation,
}

impl RegionalAdvice {
    pub(super) fn new(
        rules: &PbrRules,
        results: &[SurveyEstimate],
        trends: Option<&Trends>,
        has_haulouts: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let latest = Estimate::latest(regions(results));
        let surveyed = Estimate::sum("total", latest.iter().copied());
        let (stock, stock_interval) = trends
            .and_then(|trends| from_trends(trends, &latest, notes))
            .unwrap_or_else(|| (surveyed.clone(), surveyed.interval()));
        let exact: Vec<_> =
            latest.iter().filter(|own| own.cv() == 0.0 && own.abundance > 0.0).collect();
        if !exact.is_empty() {
            let regions = list(exact.iter().map(|own| &own.name));
            match has_haulouts {
                true => warn!(notes, regions_have_no_cv, regions),
                false => warn!(notes, strata_have_no_cv, regions),
            }
        }
        let unflown_cv = cv_of_unflown_shore(&surveyed);
        if trends.is_some() && unflown_cv > stock.cv() {
            let cv = fixed(stock.cv(), 3);
            warn!(notes, trend_averages_unflown, cv, least = fixed(unflown_cv, 3));
        }
        let newest = latest.iter().fold(stock.year, |year, region| year.max(region.year));
        warn_of_stale(&latest, newest, rules.stale_after, notes);
        if stock.year < surveyed.year {
            warn!(notes, trend_ends_early, year = stock.year);
        }
        let stock_pbr = rules.limit("total", &stock)?.pbr;
        let allocate = |estimate: &Estimate, interval, parts: &[&Estimate]| {
            Ok(Allocation {
                interval,
                surveyed: years_of(parts),
                estimate: estimate.clone(),
                limit: rules.limit(&estimate.name, estimate)?,
                status: rules.status(&estimate.name),
                proportional_pbr: if estimate.name == "total" {
                    stock_pbr
                } else {
                    stock_pbr * estimate.abundance / surveyed.abundance.max(f64::MIN_POSITIVE)
                },
            })
        };
        let regions = latest.iter().map(|own| allocate(own, own.interval(), &[own]));
        let advice = Self {
            regions: regions.collect::<Result<_>>()?,
            stock: allocate(&stock, stock_interval, &latest)?,
        };
        check_allocation(advice.regional_sum(), stock_pbr, notes);
        Ok(advice)
    }

    /// The sum of the regions' own PBRs.
    pub fn regional_sum(&self) -> f64 {
        self.regions.iter().map(|region| region.limit.pbr).sum()
    }

    /// Whether taking every region's PBR would pass the stock's.
    pub fn is_overallocated(&self) -> bool {
        self.regional_sum() > self.stock.limit.pbr * (1.0 + 1e-9)
    }
}

/// The stock in the trend's last year. A region with no trend adds its latest survey.
fn from_trends(
    trends: &Trends,
    latest: &[&Estimate],
    notes: &mut Notes,
) -> Option<(Estimate, (f64, f64))> {
    let year = trends.total.points.last()?.year;
    let unfitted = || latest.iter().filter(|own| trends.unfitted.contains(&own.name));
    let level = |own: &&Estimate| {
        let error = ObservationError::new(own.own_cv(), own.shared_cvs());
        Curve::level(year..=year, own.abundance, &error)
    };
    let levels: Vec<_> = unfitted().map(level).collect();
    let curve = if levels.is_empty() {
        trends.total.clone()
    } else {
        note!(notes, stock_takes_latest_survey, regions = list(unfitted().map(|own| &own.name)));
        Curve::sum(levels.iter().chain([&trends.total]))
    };
    let point = curve.at(year)?;
    let shared = curve.shared_cvs(year);
    let shared_variance: f64 = shared.iter().map(|(_, cv)| cv * cv).sum();
    let own_cv = (point.cv().powi(2) - shared_variance).max(0.0).sqrt();
    let stock = Estimate::from_trend("total", year, point.abundance, own_cv);
    let stock = shared.iter().fold(stock, |stock, (name, cv)| stock.sharing(name, *cv));
    Some((stock, point.interval()))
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
    for own in latest.iter().filter(|own| year.abs_diff(own.year) > limit) {
        let percent = fixed(100.0 * own.abundance / total.max(f64::MIN_POSITIVE), 0);
        let Estimate { name: region, year: last, .. } = own;
        warn!(notes, region_is_stale, region, last, years = year - last, year, limit, percent);
    }
}
