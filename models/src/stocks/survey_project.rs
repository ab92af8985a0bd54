//! A survey project that a model file names in place of a table.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use littoral_messages::{
    Error, Notes, Result, ensure, error, folded, list, note, say, suggest, warn,
};
use littoral_surveys::method::{AgeIndex, Measure, Plan, is_whole, regions};
use littoral_surveys::{Estimate, METHODS, SurveyEstimate, Uncertainty};
use littoral_tables::keys::Document;
use littoral_tables::{Columns, RawTable, Sheet, Table, cells, own_cv};

use super::AbundanceSurvey;
use super::surveys::{check_declared, with_declared};

/// A project's keys that no estimate rests on.
const PASSED_OVER: [&str; 5] = ["title", "description", "trend", "model", "pbr"];
/// The program's default. A model's own seed must not change its data.
const SEED: u64 = 1;
const TOTAL: &str = "total";

/// The estimates of a survey project, as a model takes them.
#[derive(Debug)]
pub struct SurveyProject {
    name: String,
    uncertainty: Uncertainty,
    results: Vec<SurveyEstimate>,
    by_age: Vec<AgeIndex>,
    pub(super) measure: Measure,
    /// The project, and every file that it read.
    pub(super) inputs: BTreeSet<PathBuf>,
}

impl SurveyProject {
    /// Whether a path that stands for a table of surveys is that of a project.
    pub fn is_named_by(path: &Path) -> bool {
        path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
    }

    /// Reads its surveys alone. Its notes and errors say which project they are about.
    pub fn read(mut document: Document, notes: &mut Notes) -> Result<Self> {
        let name = document.path.display().to_string();
        let read = notes.about(&name, |notes| {
            ensure!(!document.is_model(), project_is_a_model)?;
            let plan = Plan::new(&document, METHODS, &PASSED_OVER)?;
            let surveys = plan.read(&mut document, [], SEED, notes, &())?;
            let results = surveys.estimate(None, notes)?;
            surveys.review(notes)?;
            Ok(Self {
                name: name.clone(),
                uncertainty: plan.uncertainty,
                results,
                by_age: surveys.by_age(),
                measure: surveys.measure(),
                inputs: document.inputs(),
            })
        });
        let is_placed = |error: &Error| error.places().iter().any(|own| own.to_string() == name);
        read.map_err(|error| if is_placed(&error) { error } else { error.at(&name) })
    }

    pub(super) fn open(path: &Path, columns: &Columns, notes: &mut Notes) -> Result<Self> {
        columns.check(&[]).map_err(|_| error!(project_has_no_columns).at(path.display()))?;
        Self::read(Document::read(path, notes)?, notes)
    }

    /// What its table of abundances gives, for one region or the total.
    pub(super) fn estimates(
        &self,
        region: Option<&str>,
        declared: &BTreeMap<String, f64>,
        notes: &mut Notes,
    ) -> Result<Vec<AbundanceSurvey>> {
        let project = &self.name;
        check_declared(declared).map_err(|error| error.at(project))?;
        if self.uncertainty == Uncertainty::Partial {
            warn!(notes, project_is_partial, project);
        }
        let chosen = match region.filter(|region| folded(region) != TOTAL) {
            Some(region) => self.of_region(region)?,
            None => self.totals(notes)?,
        };
        let all = chosen.into_iter().map(|own| self.survey(own, declared, notes));
        let mut surveys = all.collect::<Result<Vec<_>>>()?;
        let is_unusable = |own: &mut AbundanceSurvey| own.estimate == 0.0 || own.weight == 0.0;
        let left_out: Vec<_> = surveys.extract_if(.., is_unusable).map(|own| own.year).collect();
        ensure!(!surveys.is_empty(), project_found_nothing).map_err(|error| error.at(project))?;
        if !left_out.is_empty() {
            warn!(notes, project_years_left_out, project, years = list(left_out));
        }
        note!(notes, project_gives, project, surveys = surveys.len());
        Ok(surveys)
    }

    fn of_region(&self, region: &str) -> Result<Vec<&Estimate>> {
        let found: Vec<_> =
            regions(&self.results).filter(|own| folded(&own.name) == folded(region)).collect();
        if found.is_empty() {
            let names: BTreeSet<_> = regions(&self.results).map(|own| own.name.as_str()).collect();
            let error = error!(project_has_no_region, region);
            return Err(error.with_remedy(suggest(region, names)).at(&self.name));
        }
        Ok(found)
    }

    fn totals(&self, notes: &mut Notes) -> Result<Vec<&Estimate>> {
        let (whole, partial): (Vec<_>, Vec<_>) =
            self.results.iter().partition(|survey| is_whole(survey, &self.results));
        ensure!(!whole.is_empty(), project_has_no_total).map_err(|error| error.at(&self.name))?;
        if !partial.is_empty() {
            let years: BTreeSet<_> = partial.iter().map(|survey| survey.total.year).collect();
            warn!(notes, project_totals_left_out, project = &self.name, years = list(years));
        }
        Ok(whole.into_iter().map(|survey| &survey.total).collect())
    }

    fn survey(
        &self,
        estimate: &Estimate,
        declared: &BTreeMap<String, f64>,
        notes: &mut Notes,
    ) -> Result<AbundanceSurvey> {
        let place = say!(project_survey, project = &self.name, year = estimate.year);
        let locate = |error: Error| error.within(&place);
        let parts: BTreeMap<_, _> = estimate.shared_cvs().into_iter().collect();
        let parts = parts.iter().map(|(name, cv)| (notes.error_name(name), as_written(*cv)));
        let parts = parts.collect();
        let mut survey = AbundanceSurvey::new(estimate.year, as_written(estimate.abundance), 0.0);
        if survey.estimate > 0.0 {
            let declared = declared.iter().map(|(name, cv)| (notes.error_name(name), *cv));
            survey.shared = with_declared(parts, &declared.collect()).map_err(locate)?;
            survey.cv = own_cv(as_written(estimate.cv()), &survey.shared).map_err(locate)?;
        }
        if self.uncertainty == Uncertainty::Full {
            survey.weight = as_written(estimate.trend_weight());
        }
        Ok(survey.described(place))
    }

    /// Its table of `year, age, index`.
    pub(super) fn by_age(&self, notes: &mut Notes) -> Result<Table> {
        ensure!(!self.by_age.is_empty(), project_has_no_ages)
            .map_err(|error| error.at(&self.name))?;
        let years: BTreeSet<_> = self.totals(notes)?.iter().map(|total| total.year).collect();
        let whole = self.by_age.iter().filter(|own| years.contains(&own.year));
        let rows = whole.map(|own| cells![own.year, &own.age, own.index]);
        let csv = Sheet::of("year age index").with_rows(rows).to_csv();
        let raw = RawTable::parse(&self.name, csv.as_bytes(), notes)?;
        Ok(raw.with_header(Some(0), &Columns::default()))
    }
}

/// To the ten digits of a table, so that a chain is the same draw for draw from either.
fn as_written(value: f64) -> f64 {
    format!("{value:.9e}").parse().unwrap_or(value)
}
