//! Surveys carried to abundance, trends and advice.

use std::collections::BTreeSet;

use littoral_messages::{Error, Level, Message, Notes, Progress, Result, ensure, list, say, warn};
use littoral_surveys::method::{Change, Measure, Surveys, is_whole, regions};
use littoral_surveys::{Estimate, SurveyEstimate, Uncertainty};

use super::{Allocation, PbrRules, RegionalAdvice};
use crate::stocks::AbundanceSurvey;
use crate::stocks::surplus_production::Linked;
use crate::trend::{Series, TrendKeys, TrendModel, Trends, series_of};

const HAULOUT: &str = "haulout";

/// All that a project's surveys give, short of a population model.
#[non_exhaustive]
pub struct Assessment {
    /// Which errors the intervals hold.
    pub uncertainty: Uncertainty,
    /// The PBR rules in force.
    pub rules: PbrRules,
    /// Each survey's estimates, in order of time.
    pub results: Vec<SurveyEstimate>,
    /// The same under each changed assumption.
    pub variants: Vec<Variant>,
    /// Each region's trend, if one was asked for.
    pub trends: Option<Trends>,
    /// Each subregion's.
    pub subregion_trends: Option<Trends>,
    /// The current limits.
    pub advice: RegionalAdvice,
    /// What the estimates are amounts of.
    pub measure: Measure,
    /// Whether any survey is of haul-outs, or is ready-made.
    pub has_haulouts: bool,
    /// Whether any is of another method, such as transects, strips or tows.
    pub has_strata: bool,
}

/// The results with one assumption changed.
#[non_exhaustive]
pub struct Variant {
    /// What was changed.
    pub change: Change,
    /// Row for row with the project's own results.
    pub results: Vec<SurveyEstimate>,
    /// Their trends.
    pub trends: Option<Trends>,
}

impl Assessment {
    /// `trend` is the keys of a trend with its anchors, if one is wanted, and `in_trend` places its errors.
    pub fn new(
        surveys: &Surveys,
        trend: Option<(&TrendKeys, &Series)>,
        uncertainty: Uncertainty,
        rules: PbrRules,
        in_trend: impl Fn(Error) -> Error,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Self> {
        let results = surveys.estimate(None, notes)?;
        progress.begin(&say!(fitting_trends).to_string(), 1);
        let fit = |results: &[SurveyEstimate], uncertainty, notes: &mut Notes| {
            let series = series_of(regions(results));
            let fitted =
                trend.map(|(keys, anchors)| keys.fit(&series, anchors, uncertainty, notes));
            fitted.transpose().map_err(&in_trend)
        };
        let trends = fit(&results, uncertainty, notes)?;
        let mut variants = Vec::new();
        for change in surveys.changes(notes)? {
            // The project's own run has already said what these would.
            let results = surveys.estimate(Some(&change), &mut Notes::default())?;
            // Only their curves are shown.
            let trends = fit(&results, Uncertainty::Partial, &mut Notes::default())?;
            variants.push(Variant { change, results, trends });
        }
        let by_subregion = trend.filter(|(keys, _)| keys.theta_logistic_subregions);
        let subregion_trends =
            by_subregion.map(|(keys, _)| fit_subregions(keys, &results, uncertainty, notes));
        let subregion_trends = subregion_trends.transpose().map_err(&in_trend)?;
        surveys.review(notes)?;
        let has_haulouts = surveys.methods().contains(&HAULOUT);
        let advice = RegionalAdvice::new(&rules, &results, trends.as_ref(), has_haulouts, notes)?;
        let assessment = Self {
            uncertainty,
            rules,
            results,
            variants,
            trends,
            subregion_trends,
            advice,
            measure: surveys.measure(),
            has_haulouts,
            has_strata: surveys.methods().iter().any(|name| *name != HAULOUT),
        };
        if let Some(reason) = assessment.why_no_limit() {
            notes.tell(Level::Warning, reason);
        }
        Ok(assessment)
    }

    /// Why its PBRs are no limits for the stock, if they are not, and what would give some.
    pub fn why_no_limit(&self) -> Option<Message> {
        match self.measure {
            Measure::Pups => Some(say!(pbr_is_of_pups)),
            Measure::Index => Some(say!(pbr_is_of_index)),
            _ => None,
        }
    }

    /// Each survey's regions, and then its total.
    pub fn estimates(&self) -> impl Iterator<Item = &Estimate> {
        self.results.iter().flat_map(|survey| survey.regions.iter().chain([&survey.total]))
    }

    /// The sum of each region's latest survey, as it stands or under a change.
    pub fn latest_total(&self, variant: Option<&Variant>) -> f64 {
        let results = variant.map_or(&self.results, |variant| &variant.results);
        Estimate::sum("total", Estimate::latest(regions(results))).abundance
    }

    /// What a population model is given of it.
    pub fn linked(&self) -> Linked {
        let limit = |Allocation { estimate, limit, .. }: &Allocation| {
            (estimate.name.clone(), (self.rules.of(&estimate.name), limit.pbr))
        };
        let regional = regions(&self.results).map(|own| (own.name.clone(), survey_of(own)));
        let whole = self.results.iter().filter(|survey| is_whole(survey, &self.results));
        Linked {
            regional: regional.collect(),
            whole: whole.map(|survey| survey_of(&survey.total)).collect(),
            survey_count: self.results.len(),
            limits: self.advice.regions.iter().chain([&self.advice.stock]).map(limit).collect(),
            stale_after: self.rules.stale_after,
            measure: self.measure,
            has_only_strata: !self.has_haulouts,
        }
    }
}

fn survey_of(estimate: &Estimate) -> AbundanceSurvey {
    let mut survey = AbundanceSurvey::new(estimate.year, estimate.abundance, estimate.own_cv());
    survey.shared = estimate.shared_cvs();
    survey.weight = estimate.trend_weight();
    survey
}

fn fit_subregions(
    keys: &TrendKeys,
    results: &[SurveyEstimate],
    uncertainty: Uncertainty,
    notes: &mut Notes,
) -> Result<Trends> {
    let parts = results.iter().flat_map(|survey| &survey.subregions);
    let all = series_of(parts.map(|part| &part.estimate));
    let (enough, few): (Series, Series) = all.into_iter().partition(|(_, series)| {
        let counted = || series.iter().map(|(own, _)| own).filter(|own| own.weight > 0.0);
        counted().map(|own| own.year).collect::<BTreeSet<_>>().len() >= 5
            && counted().all(|own| own.abundance > 0.0)
    });
    ensure!(!enough.is_empty(), no_subregion_has_five_years)?;
    if !few.is_empty() {
        warn!(notes, subregions_not_fitted, subregions = list(few.keys()));
    }
    let TrendKeys { from, through, start, .. } = *keys;
    let model = TrendModel::ThetaLogistic;
    let own = TrendKeys { model, from, through, start, ..TrendKeys::default() };
    own.fit(&enough, &Series::new(), uncertainty, notes)
}
