//! A trawl survey from its files to its estimates.

use std::collections::BTreeSet;

use littoral_gis::{Coord, TablePositions};
use littoral_messages::{Notes, Result, ensure, error, folded, note, say, say_each, warn};
use littoral_tables::Row;
use littoral_tables::keys::Document;

use super::ages::{self, Age};
use super::catches::CatchColumns;
use super::estimate::{Estimates, Estimator, warn_of_a_large_tow, warn_of_no_scatter};
use super::keys::{CATCHABILITY, CatchUnit, TrawlKeys};
use super::placing::Season;
use super::report::Account;
use super::sheets;
use super::swept::SweptColumns;
use super::tows::{Entry, TowColumns};
use crate::method::{Measure, Part, Reading};
use crate::strata::{
    Analysis, Calendar, Headings, Multipliers, STRATUM, StrataMethod, StrataTable, StratumResult,
    SurveyKeys, SurveyMap, sections,
};
use crate::warnings::warn_of;

const ROLES: [&str; 9] =
    ["catch", "swept", "tow_length", "spread", "age", "tow", "vessel", "trip", "part"];

const MARKS: &[&[&str]] = &[STRATUM, &["catch"], &["tow"], &["age"]];
/// What crews write for an animal that was not aged. Larger codes are refused.
const NOT_AGED: Age = Age { years: 99, is_plus: false };

/// The unit that a survey's heading states, if any.
fn headed_unit(document: &Document, survey: &SurveyKeys) -> Result<Option<CatchUnit>> {
    let notes = &mut Notes::default();
    let path = document.files.resolve(&survey.table);
    let of = Headings::read(&path, MARKS, &survey.columns(&ROLES)?, notes)?;
    Ok(CatchColumns::find(&of, None, notes)?.unit())
}

impl StrataMethod for TrawlKeys {
    const NAME: &'static str = "trawl";
    const STRATA_ARE_REGIONS: bool = false;

    fn of_project(document: &Document, part: &Part) -> Result<Vec<Self>> {
        let is_own = |key: &str| !SurveyKeys::NAMES.contains(&key);
        let mut all: Vec<Self> = sections(document, part, SurveyKeys::NAMES, is_own)?;
        let surveys: Vec<SurveyKeys> = sections(document, part, &[], |key| !is_own(key))?;
        // Indices in kilograms, tonnes and numbers would make one trend.
        let mut units = BTreeSet::new();
        for (own, survey) in all.iter_mut().zip(&surveys) {
            if own.catch_unit.is_none() {
                // A table that cannot be read is refused when it is analysed.
                let Ok(unit) = headed_unit(document, survey) else { continue };
                own.catch_unit = unit;
            }
            units.insert(own.catch_unit.map(|unit| unit.tonnes().is_some()));
        }
        ensure!(units.len() < 2, trawl_mixed_units).map(|()| all)
    }

    fn analysis(&self, survey: &SurveyKeys, _: u64, reading: &mut Reading) -> Result<Analysis> {
        self.analyse(survey, reading)
    }
}

impl TrawlKeys {
    /// Reads the tows and the strata, and estimates each year, stratum and age.
    pub fn analyse(&self, survey: &SurveyKeys, reading: &mut Reading) -> Result<Analysis> {
        ensure!(survey.availability.is_none(), trawl_no_availability)?;
        ensure!(survey.strata.is_some(), trawl_needs_strata)?;
        let own = self.catchability.iter().map(|own| &own.multiplier);
        let multipliers = Multipliers::new(own.chain(&survey.multiplier).cloned(), reading)?;
        let names = survey.columns(&ROLES)?;
        let strata = StrataTable::read(survey, &names, None, reading)?;
        let path = reading.files.input(&survey.table);
        let notes = &mut *reading.notes;
        let of = Headings::read(&path, MARKS, &names, notes)?;
        survey.check_columns([&of].into_iter().chain(&strata.headings))?;
        let is_given = |role: &str| survey.columns.keys().any(|name| name.starts_with(role));
        let wants_lengths = (is_given("tow_length") || is_given("spread")) && !is_given("swept");
        let catch = CatchColumns::find(&of, self.catch_unit, notes)?;
        let (catch_unit, measure) = self.unit_and_measure(&multipliers, catch.unit())?;
        let keys = Self { catch_unit, ..self.clone() };
        let swept = SweptColumns::find(&of, self, wants_lengths, notes)?;
        let columns = TowColumns::find(&of, catch, swept)?;

        let mut calendar = Calendar::new(survey)?;
        let entries = entries(&of, &columns, &strata, survey, &mut calendar, notes)?;
        let years = calendar.finish(of.table.name(), notes)?;
        let only_year = years.map(|years| years.last);
        let tows = columns.read(&of, &entries, survey, strata.shapes.is_some(), notes)?;
        let seasons = Season::all(tows, &strata, only_year, self.missing_swept, notes)?;

        let estimator = Estimator {
            finite_correction: self.finite_correction,
            scale: catch_unit.and_then(CatchUnit::tonnes).unwrap_or(1.0),
            multipliers: &multipliers,
        };
        let all_ages: Vec<_> = seasons.iter().map(|own| estimator.estimate(own, None)).collect();
        let by_age =
            by_age(&seasons, &estimator, notes).map_err(|error| error.at(of.table.name()))?;
        let results = results(&seasons, &all_ages);
        keys.review(&seasons, &results, notes);
        warn_of_no_scatter(&all_ages, &by_age, notes);

        let account = Account {
            keys: &keys,
            spread_of: columns.swept.spread_of,
            measure,
            seasons: &seasons,
            all_ages: &all_ages,
            by_age: &by_age,
        };
        let mut steps = account.page();
        sheets::attach_indices(&all_ages, &by_age, only_year, &mut steps);
        Ok(Analysis {
            name: Self::NAME,
            title: say!(trawl_title),
            table: sheets::main_table(if by_age.is_empty() { &all_ages } else { &by_age }),
            years,
            measure,
            strata: results,
            headings: say_each![trawl_stratum, trawl_tows, trawl_catch],
            multipliers,
            by_age: sheets::age_indices(&by_age, only_year),
            map: map(&seasons, &strata),
            steps,
        })
    }

    /// The unit to convert from, and what the estimates then are. An index keeps its heading's unit.
    fn unit_and_measure(
        &self,
        multipliers: &Multipliers,
        headed: Option<CatchUnit>,
    ) -> Result<(Option<CatchUnit>, Measure)> {
        let is_absolute = multipliers.iter().any(|own| folded(&own.name) == CATCHABILITY);
        let unit = self.catch_unit.or(headed.filter(|_| is_absolute));
        let measure = match (is_absolute, unit) {
            (false, _) => Measure::Index,
            (true, Some(CatchUnit::Number)) => Measure::Animals,
            (true, Some(_)) => Measure::Tonnes,
            (true, None) => return Err(error!(trawl_needs_catch_unit)),
        };
        Ok((unit, measure))
    }

    fn review(&self, seasons: &[Season], results: &[StratumResult], notes: &mut Notes) {
        match self.catch_unit {
            None => note!(notes, trawl_own_unit),
            Some(CatchUnit::Number | CatchUnit::Tonnes) => {}
            Some(_) => note!(notes, trawl_tonnes),
        }
        StratumResult::warn_of_gaps(results, notes);
        let lone = results.iter().filter(|own| own.samples == 1);
        warn_of(lone.map(StratumResult::label), notes, |strata| say!(trawl_one_tow, strata));
        seasons.iter().for_each(|season| warn_of_a_large_tow(season, notes));
    }
}

/// The rows of the survey's years, with their positions.
fn entries<'a>(
    of: &'a Headings,
    columns: &TowColumns,
    strata: &StrataTable,
    survey: &SurveyKeys,
    calendar: &mut Calendar,
    notes: &mut Notes,
) -> Result<Vec<Entry<'a>>> {
    let year = of.find(&["year"])?;
    calendar.each_year |= year.is_some();
    let mut rows = Vec::new();
    let mut years = Vec::new();
    for row in survey.rows(of, notes)? {
        let year = calendar.year_of(&row, year)?;
        if calendar.admits(year) {
            rows.push(row);
            years.push(year);
        }
    }
    if year.is_none() {
        calendar.check_dates(of, rows.iter().copied(), notes)?;
    }
    let positions = match (columns.stratum, &strata.shapes) {
        (Some(_), _) => SurveyMap::positions(of, &rows, notes),
        (None, Some(_)) => needed_positions(of, &rows, notes)?,
        (None, None) => return of.needed(STRATUM).map(|_| Vec::new()),
    };
    let entries = rows.into_iter().zip(years).zip(positions);
    Ok(entries.map(|((row, year), position)| Entry { row, year, position }).collect())
}

fn needed_positions(of: &Headings, rows: &[Row], notes: &mut Notes) -> Result<Vec<Option<Coord>>> {
    let found = TablePositions::find(&of.table, of.columns(), notes)?;
    let mut positions = found.ok_or_else(|| error!(trawl_cannot_place).at(of.table.name()))?;
    rows.iter().map(|row| positions.read(row, notes)).collect()
}

fn by_age(seasons: &[Season], estimator: &Estimator, notes: &mut Notes) -> Result<Vec<Estimates>> {
    let named = |season: &Season| -> BTreeSet<Age> {
        season.samples().flat_map(|own| own.tow.catches.keys().flatten()).copied().collect()
    };
    let all: BTreeSet<_> = seasons.iter().flat_map(named).collect();
    if all.contains(&NOT_AGED) {
        warn!(notes, trawl_age_is_a_code);
    }
    let mut estimates = Vec::new();
    let mut absent = Vec::new();
    for season in seasons {
        let own = named(season);
        for age in ages::of_year(&own, &all)? {
            let year = season.year.filter(|_| !own.contains(&age));
            absent.extend(year.map(|year| format!("{age} ({year})")));
            estimates.push(estimator.estimate(season, Some(age)));
        }
    }
    warn_of(absent, notes, |ages| say!(trawl_ages_absent, ages));
    Ok(estimates)
}

fn results(seasons: &[Season], all_ages: &[Estimates]) -> Vec<StratumResult> {
    let pairs = seasons.iter().zip(all_ages).flat_map(|(season, estimates)| {
        season.strata.iter().zip(&estimates.strata).map(|(own, (name, line))| StratumResult {
            year: season.year,
            name: name.clone(),
            region: own.stratum.region.clone(),
            area_km2: Some(line.area_km2),
            samples: line.tows,
            seen: own.samples.iter().map(|sample| sample.catch(None)).sum(),
            amount: line.amount.clone(),
        })
    });
    pairs.collect()
}

fn map(seasons: &[Season], strata: &StrataTable) -> SurveyMap {
    let mut map = SurveyMap::new(strata, "tows", say_each![trawl_legend_catch, trawl_legend_empty]);
    for sample in seasons.iter().flat_map(Season::samples) {
        if let Some(position) = sample.tow.position {
            map.add_spot(sample.tow.year, position, sample.density(None));
        }
    }
    map
}
