//! A folder of Lowestoft files, with SAM's configuration if it has one.

mod biology;
mod configuration;
mod files;

use std::collections::BTreeSet;

use littoral_messages::{Result, ensure, error, list, say};
use littoral_models::lowestoft;

use super::age_stock::{
    AgeStock, ByAge, Frame, Index, IndexRow, Spawning, Survey, age_range, ages_seen, extent,
};
use super::defaults::{self, Source};
use super::draft::Names;
use super::folder::{name_of, stem_of, title_of};
use super::listing::Listing;
use super::zeros;
use biology::Input;
use configuration::Configuration;
pub(super) use files::Files;
use files::Role;

/// A survey, and the file that it is from.
struct Fleet {
    input: String,
    survey: lowestoft::Survey,
}

pub(super) fn read(files: &Files, listing: &mut Listing) -> Result<AgeStock> {
    let catch_file = Input::needed(files, Role::Catches, listing)?;
    let weight_file = Input::needed(files, Role::StockWeights, listing)?;
    let maturity_file = Input::needed(files, Role::Maturity, listing)?;
    let mortality_file = Input::needed(files, Role::Mortality, listing)?;
    let fleets = fleets(files, listing)?;
    let configuration = files.configuration.as_ref().map(|path| Configuration::read(path, listing));
    let configuration = configuration.transpose()?.unwrap_or_default();

    let mut catches = catch_file.matrix.values();
    let caught = || catches.iter().filter(|(_, catch)| **catch > 0.0).map(|((year, _), _)| *year);
    let no_catch = || error!(import_no_catch).at(catch_file.path.display());
    let (first_catch, last_catch) =
        caught().next().zip(caught().next_back()).ok_or_else(no_catch)?;
    let closed = closed_years(&catches, first_catch);
    let fished_years: BTreeSet<_> = caught().collect();
    let last_known = closed.last().map_or(last_catch, |year| last_catch.max(*year));
    let by_age = fleets.iter().map(|fleet| &fleet.survey).filter(|survey| !survey.is_aggregate);
    let surveyed_from = by_age.map(|survey| *survey.indices.ages.start()).min();
    let biology = [&weight_file, &maturity_file, &mortality_file];
    let known_from = biology.iter().map(|input| *input.matrix.ages.start()).max();
    let (caught_from, oldest) = catch_file.matrix.ages.clone().into_inner();
    let youngest = surveyed_from.max(known_from).filter(|_| surveyed_from.is_some());
    let ages = configuration.ages(youngest.unwrap_or(caught_from).min(caught_from)..=oldest)?;
    let is_seen_later = fleets.iter().any(|fleet| {
        let values = fleet.survey.indices.values();
        values.iter().any(|((year, _), index)| *year == last_known + 1 && *index > 0.0)
    });
    let frame = Frame { years: first_catch..=last_known + i16::from(is_seen_later), ages };
    frame.check().map_err(|error| error.at(catch_file.path.display()))?;
    configuration.check(&frame.ages, 1 + fleets.len(), listing)?;

    let fished_from = configuration.first_fished(&frame.ages)?.unwrap_or(*frame.ages.start());
    let is_unfished = |(_, age): &(i16, u16)| *age < fished_from;
    if catches.iter().any(|(cell, catch)| is_unfished(cell) && *catch > 0.0) {
        listing.doubt(catch_file.name(), "", say!(import_too_young, age = fished_from));
    }
    catches.retain(|cell @ (year, _), _| {
        (fished_years.contains(year) || closed.contains(year)) && !is_unfished(cell)
    });
    let fished = age_range(&catches).ok_or_else(no_catch)?;
    list_catches(&catch_file, &closed, &catches, &frame, listing);

    // A plus group that is younger than the files' takes its weight from all of their ages.
    let whole = Frame { years: frame.years.clone(), ages: *frame.ages.start()..=oldest };
    let has_older = biology.iter().all(|input| *input.matrix.ages.end() >= oldest);
    let wanted = if has_older { &whole } else { &frame };
    let maturity = maturity_file.complete(wanted, last_catch, 1.0, "maturity", listing)?;
    let given = weight_file.complete(wanted, last_catch, f64::MAX, "weights", listing)?;
    let input = weight_file.name().into();
    let weights = zeros::stock_weights(wanted, &given, &maturity, input, "weights", listing);
    let catch_weights = Input::needed(files, Role::CatchWeights, listing)?
        .catch_weights(wanted, &catches, &weights, listing);
    let rates = mortality_file.complete(wanted, last_catch, f64::MAX, "mortality", listing)?;
    let mortality = zeros::mortality(rates, mortality_file.name().into(), listing);
    let spawning = spawning(files, &frame, last_catch, listing)?;

    // Ages that are never caught can only follow the last that is.
    let tied_from = *fished.end().min(&(frame.ages.end() - 1));
    let oldest_ages = (tied_from > *fished.start()).then(|| tied_from..=*frame.ages.end());
    let mut settings = defaults::settings(&Source::Sam { oldest_ages });
    configuration.apply(&mut settings, &frame.ages, listing)?;
    if settings.mean_ages.is_none() {
        let within = |ages: [u16; 2]| ages.map(|age| age.min(*frame.ages.end()));
        settings.mean_ages = defaults::mean_ages(&catches, &catch_weights).map(within);
        listing.add(catch_file.name(), "fishing.mean_ages", say!(import_mean_ages));
    }
    let mut stock = AgeStock {
        title: title_of(&files.folder),
        plus_group: configuration.plus_group(0)?.unwrap_or(true),
        frame,
        weights,
        spawning_weights: None,
        catch_weights,
        maturity,
        mortality,
        spawning,
        catches,
        catch_totals: None,
        surveys: Vec::new(),
        indices: Vec::new(),
        settings,
    };
    let mut names = Names::for_ages();
    for (number, fleet) in (1..).zip(&fleets) {
        fleet.add_to(&mut stock, number, &configuration, &mut names, listing)?;
    }
    ensure!(!stock.surveys.is_empty() || !stock.indices.is_empty(), import_no_survey)
        .map_err(|error| error.at(files.folder.display()))?;
    stock.settle_oldest_ages(listing);
    list_unused(files, listing);
    Ok(stock)
}

/// Those with a zero at every age that is ever caught. A year with zeros and gaps is unknown.
fn closed_years(catches: &ByAge, first_catch: i16) -> BTreeSet<i16> {
    let ages = ages_seen(catches);
    let years: BTreeSet<_> = catches.keys().map(|(year, _)| *year).collect();
    let is_closed = |year: &i16| ages.iter().all(|age| catches.get(&(*year, *age)) == Some(&0.0));
    years.range(first_catch..).copied().filter(is_closed).collect()
}

fn fleets(files: &Files, listing: &mut Listing) -> Result<Vec<Fleet>> {
    let mut fleets = Vec::<Fleet>::new();
    let mut earlier = BTreeSet::new();
    for path in &files.surveys {
        listing.inputs.insert(path.clone());
        let surveys = lowestoft::read_surveys(path, listing.notes)?;
        // Two versions of one file would count each survey twice.
        if surveys.iter().any(|survey| earlier.contains(&survey.name)) {
            let names = list(files.surveys.iter().map(|path| name_of(path)));
            return Err(error!(import_same_role, names).at(files.folder.display()));
        }
        earlier.extend(surveys.iter().map(|survey| survey.name.clone()));
        let input = |survey: &lowestoft::Survey| format!("{}, {}", name_of(path), survey.name);
        fleets.extend(surveys.into_iter().map(|survey| Fleet { input: input(&survey), survey }));
    }
    Ok(fleets)
}

fn list_catches(
    file: &Input,
    closed: &BTreeSet<i16>,
    catches: &ByAge,
    frame: &Frame,
    listing: &mut Listing,
) {
    listing.add(file.name(), "catch_at_age", extent(catches));
    if !closed.is_empty() {
        listing.doubt(file.name(), "catch_at_age", say!(import_closed, years = list(closed)));
    }
    let given = file.matrix.values();
    let whole = Frame { years: file.matrix.years.clone(), ages: file.matrix.ages.clone() };
    let is_unfitted = |cell @ (year, _): &(i16, u16)| {
        !closed.contains(year) && given.get(cell).is_none_or(|catch| *catch == 0.0)
    };
    let cells = whole.cells().filter(is_unfitted).count();
    if cells > 0 {
        listing.add(file.name(), "", say!(import_zeros, cells));
    }
    let years = list(file.matrix.years.clone().filter(|year| !frame.years.contains(year)));
    if !years.is_empty() {
        listing.add(file.name(), "", say!(import_years_without_catch, years));
    }
}

fn spawning(
    files: &Files,
    frame: &Frame,
    last_catch: i16,
    listing: &mut Listing,
) -> Result<Spawning> {
    let mut shares = |role: Role, used_as| match Input::optional(files, role, listing)? {
        Some(input) => input.complete(frame, last_catch, 1.0, used_as, listing),
        None => {
            let name = role.usual_names().first().map(|name| format!("{name}.dat"));
            listing.doubt(name, used_as, say!(import_no_shares));
            Ok(ByAge::new())
        }
    };
    let fishing = shares(Role::FishingBefore, "before_spawning.fishing")?;
    let natural = shares(Role::NaturalBefore, "before_spawning.natural")?;
    Ok(Spawning::After { fishing, natural })
}

fn list_unused(files: &Files, listing: &mut Listing) {
    if let Some(index) = &files.index {
        listing.add(name_of(index), "", say!(import_index_file));
    }
    for (role, path) in &files.needless {
        let note = match role {
            Role::Landings => say!(import_landings_unused),
            Role::Discards => say!(import_discards_unused),
            _ => say!(import_guesses_unused),
        };
        listing.add(name_of(path), "", note);
    }
    for path in &files.unknown {
        let stem = stem_of(path);
        let matters = ["tag", "recap", "weight", "cv", "var", "cov", "sd"]
            .iter()
            .any(|word| stem.contains(word));
        match matters {
            true => listing.doubt(name_of(path), "", say!(import_tags_or_weights)),
            false => listing.add(name_of(path), "", say!(import_unknown_file)),
        }
    }
    for path in &files.passed_over {
        listing.doubt(name_of(path), "", say!(import_passed_over));
    }
}

impl Fleet {
    fn add_to(
        &self,
        stock: &mut AgeStock,
        number: usize,
        configuration: &Configuration,
        names: &mut Names,
        listing: &mut Listing,
    ) -> Result<()> {
        let Self { input, survey } = self;
        let Frame { years, ages } = &stock.frame;
        let mut indices = survey.indices.values();
        indices.retain(|_, index| *index > 0.0);
        let zeros = survey.indices.years.len() * survey.indices.ages.len() - indices.len();
        let seen = indices.len();
        let is_modelled = |age: &u16| ages.contains(age) || (stock.plus_group && age > ages.end());
        indices.retain(|(year, age), _| {
            years.contains(year) && (survey.is_aggregate || is_modelled(age))
        });
        let outside = seen - indices.len();
        let years_seen: BTreeSet<_> = indices.keys().map(|(year, _)| year).collect();
        let name = names.of(&survey.name);
        let given_name = survey.name.clone();
        if years_seen.len() < 2 {
            listing.doubt(input, "", say!(import_too_short));
            return Ok(());
        }
        let used_as = if survey.is_aggregate {
            let Some(of) = configuration.measure(number)? else {
                listing.doubt(input, "", say!(import_measure_lacking));
                return Ok(());
            };
            let row = |((year, _), estimate)| IndexRow { year, estimate, cv: None };
            let rows = indices.into_iter().map(row).collect();
            let time = if of == "ssb" { spawning_time(&stock.spawning) } else { survey.time };
            let index = Index { name, given_name, time, of, ages: None, rows };
            let used_as = index.section();
            listing.add(input, &used_as, say!(import_index_of, of, years = index.rows.len()));
            stock.indices.push(index);
            used_as
        } else {
            let mut own = Survey::new(name, &given_name, survey.time, indices);
            configuration.apply_to_survey(&mut own, number, ages, listing)?;
            let used_as = own.section();
            listing.add(input, &used_as, extent(&own.indices));
            stock.surveys.push(own);
            used_as
        };
        if survey.has_effort {
            listing.add(input, &used_as, say!(import_by_effort));
        }
        if zeros > 0 {
            listing.add(input, "", say!(import_zeros, cells = zeros));
        }
        if outside > 0 {
            listing.doubt(input, "", say!(import_outside, cells = outside));
        }
        Ok(())
    }
}

/// SAM sets an index of spawners against the stock at spawning, whatever its season.
fn spawning_time(spawning: &Spawning) -> f64 {
    match spawning {
        Spawning::At(time) => *time,
        Spawning::After { natural, .. } => {
            natural.values().sum::<f64>() / natural.len().max(1) as f64
        }
    }
}
