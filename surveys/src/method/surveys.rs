//! A project's surveys of every method, taken as one series.

use std::collections::BTreeSet;

use littoral_gis::GeoPackage;
use littoral_messages::{Notes, Result, ensure, error, list, note};
use littoral_page::Page;

use super::measure::{AgeIndex, Measure};
use super::seam::{Change, Slot, Surveyed};
use crate::{Estimate, SubregionEstimate, SurveyEstimate};

/// All of a project's surveys, read and ready to estimate.
pub struct Surveys {
    pub(super) by_method: Vec<Box<dyn Surveyed>>,
    pub(super) methods: Vec<&'static str>,
}

impl Surveys {
    /// Every survey's result in order of time, as it stands or under one of the [`Self::changes`].
    pub fn estimate(
        &self,
        change: Option<&Change>,
        notes: &mut Notes,
    ) -> Result<Vec<SurveyEstimate>> {
        let is_alike = self.by_method.iter().all(|own| own.measure() == self.measure());
        ensure!(is_alike, strata_mixed_measures)?;
        let mut dated = self.gather(|own| own.estimate(change, notes))?;
        dated.sort_by_key(|survey| survey.year);
        let results: Vec<_> = dated.into_iter().map(|survey| survey.result).collect();

        let mut seen = BTreeSet::new();
        if let Some(twice) = regions(&results).find(|own| !seen.insert((&own.name, own.year))) {
            return Err(error!(estimated_twice, region = &twice.name, year = twice.year));
        }
        let partial = results.iter().filter(|survey| !is_whole(survey, &results));
        let years: Vec<_> = partial.map(|survey| survey.total.year).collect();
        if !years.is_empty() {
            note!(notes, totals_lack_regions, years = list(years));
        }
        Ok(results)
    }

    /// What the estimates are amounts of.
    pub fn measure(&self) -> Measure {
        self.by_method.first().map(|own| own.measure()).unwrap_or_default()
    }

    /// The estimates by year and age, if there are any.
    pub fn by_age(&self) -> Vec<AgeIndex> {
        self.by_method.iter().flat_map(|own| own.by_age()).collect()
    }

    /// The name of each method in use.
    pub fn methods(&self) -> &[&'static str] {
        &self.methods
    }

    /// The changes of assumption that the project asks to see.
    pub fn changes(&self, notes: &mut Notes) -> Result<Vec<Change>> {
        self.gather(|own| own.changes(notes))
    }

    /// Says what was found by checks that no estimate rests on.
    pub fn review(&self, notes: &mut Notes) -> Result<()> {
        self.by_method.iter().try_for_each(|own| own.review(notes))
    }

    /// The methods' own tables and map layers, on a page that shows nothing.
    pub fn attachments(&self, results: &[SurveyEstimate]) -> Result<Page> {
        let mut page = Page::default();
        let mut maps = GeoPackage::default();
        self.by_method.iter().try_for_each(|own| own.attach(results, &mut page, &mut maps))?;
        if !maps.is_empty() {
            page.attach_file("maps.gpkg", maps.to_bytes()?);
        }
        Ok(page)
    }

    /// What the methods show at one place in the report, which may be nothing.
    pub fn section(&self, slot: Slot, results: &[SurveyEstimate]) -> Result<Page> {
        let mut page = Page::default();
        self.by_method.iter().try_for_each(|own| own.show(slot, results, &mut page))?;
        Ok(page)
    }

    fn gather<T>(&self, mut of: impl FnMut(&dyn Surveyed) -> Result<Vec<T>>) -> Result<Vec<T>> {
        let mut all = Vec::new();
        for own in &self.by_method {
            all.extend(of(own.as_ref())?);
        }
        Ok(all)
    }
}

/// Every region of every survey, from a project's results in order of time.
pub fn regions(results: &[SurveyEstimate]) -> impl Iterator<Item = &Estimate> {
    results.iter().flat_map(|survey| &survey.regions)
}

/// Whether a survey's total holds every region of the project.
pub fn is_whole(survey: &SurveyEstimate, results: &[SurveyEstimate]) -> bool {
    regions(results).all(|region| survey.regions.iter().any(|own| own.name == region.name))
}

/// The subregions behind each region's latest estimate.
pub fn latest_subregions(results: &[SurveyEstimate]) -> Vec<&SubregionEstimate> {
    let parts = Estimate::latest(regions(results)).into_iter().flat_map(|latest| {
        let survey = results.iter().rfind(|survey| survey.regions.contains(latest));
        let parts = survey.into_iter().flat_map(|survey| &survey.subregions);
        parts.filter(|part| part.effort.region == latest.name)
    });
    parts.collect()
}
