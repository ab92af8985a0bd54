//! The input file of ASAP 3, which wham also reads.

mod catches;
mod file;
mod indices;
mod selectivity;
mod words;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use littoral_messages::{Message, Result, ensure, error, list, say};

use super::age_stock::{AgeStock, ByAge, Frame, Settings, Spawning, cell_list, extent};
use super::defaults::{self, Source};
use super::draft::Names;
use super::folder::{files_in, has_extension, head_of, name_of, text_of};
use super::listing::Listing;
use super::zeros;
use file::{File, Fleet};
use selectivity::Selectivity;
use words::Words;

/// It starts with comments, the number of years and the first of them.
fn is_asap(path: &Path) -> bool {
    let head = head_of(path).replace('\r', "\n");
    let mut words = Words::new(&head);
    let has_sizes = words.whole(1..=999).and_then(|_| words.whole(1000..=9999)).is_ok();
    let first = head.lines().next().unwrap_or_default().to_lowercase();
    let is_titled = first.starts_with('#') && first.contains("asap");
    littoral_models::lowestoft::kind_of(path).is_none() && (has_sizes || is_titled)
}

/// The file itself, or the only one in a folder that has no Lowestoft file.
pub(super) fn find(path: &Path) -> Result<Option<PathBuf>> {
    if !path.is_dir() {
        return Ok((path.is_file() && is_asap(path)).then(|| path.to_owned()));
    }
    let mut files = files_in(path)?;
    if files.iter().any(|file| littoral_models::lowestoft::kind_of(file).is_some()) {
        return Ok(None);
    }
    files.retain(|file| has_extension(file, &["dat"]) && is_asap(file));
    let names = list(files.iter().map(|file| name_of(file)));
    ensure!(files.len() < 2, import_several, names).map_err(|error| error.at(path.display()))?;
    Ok(files.pop())
}

pub(super) fn read(path: &Path, listing: &mut Listing) -> Result<AgeStock> {
    let text = text_of(path, listing.notes)?;
    listing.inputs.insert(path.to_owned());
    let title = path.file_stem().unwrap_or_default().to_string_lossy().into();
    let stock = File::parse(&text).and_then(|file| stock(&file, title, listing));
    stock.map_err(|error| error.at(path.display()))
}

fn weights(
    file: &File,
    frame: &Frame,
    matrix: usize,
    used_as: &str,
    listing: &mut Listing,
) -> Result<ByAge> {
    let input = say!(import_asap_matrix, number = matrix + 1);
    let weights = file.by_age(&file.weights[matrix]);
    let cells = cell_list(weights.iter().filter(|(_, own)| **own < 0.0).map(|(cell, _)| *cell));
    if !cells.is_empty() {
        return Err(error!(import_cells_missing, cells).within(input));
    }
    listing.add(&input, used_as, extent(&weights));
    Ok(zeros::stock_weights(frame, &weights, &file.by_age(&file.maturity), input, used_as, listing))
}

fn stock(file: &File, title: String, listing: &mut Listing) -> Result<AgeStock> {
    ensure!(!file.has_fecundity, import_asap_fecundity)?;
    ensure!(!file.q_varies, import_asap_q_varies)?;
    ensure!(!file.is_q_fixed, import_asap_q_fixed)?;
    let frame =
        Frame { years: file.first_year..=file.year(file.years - 1), ages: 1..=file.ages as u16 };
    frame.check()?;
    let input = say!(import_asap_mortality);
    let mortality = zeros::mortality(file.by_age(&file.mortality), input, listing);
    listing.add(say!(import_asap_mortality), "mortality", extent(&mortality));
    let maturity = file.by_age(&file.maturity);
    listing.add(say!(import_asap_maturity), "maturity", extent(&maturity));
    listing.add(say!(import_asap_spawning), "spawning_time", Message::NONE);
    let january = weights(file, &frame, file.january_weights, "weights", listing)?;
    let spawning = weights(file, &frame, file.spawning_weights, "spawning_weights", listing)?;
    let catches = catches::read(file, listing)?;
    // Where none were caught, the first fleet's weights still tell what they would have been.
    let first = file.fleets.first().map(|fleet| file.by_age(&file.weights[fleet.landed.weights]));
    let mut given = first.unwrap_or_default();
    given.extend(catches.weights.iter().filter(|(_, weight)| **weight > 0.0));
    let catch_weights = zeros::filled(&frame, &given, &january);
    listing.add(say!(import_asap_weights), "catch_weights", say!(import_asap_catch_weights));

    let settings = settings(file, listing);
    let mut stock = AgeStock {
        title,
        frame,
        plus_group: true,
        weights: january,
        spawning_weights: Some(spawning),
        catch_weights,
        maturity,
        mortality,
        spawning: Spawning::At(file.spawning_time),
        catches: catches.numbers,
        catch_totals: Some(catches.totals),
        surveys: Vec::new(),
        indices: Vec::new(),
        settings,
    };
    let mut names = Names::for_ages();
    for index in &file.indices {
        indices::add(file, index, &mut stock, &mut names, listing)
            .map_err(|error| error.within(&index.name))?;
    }
    ensure!(!stock.surveys.is_empty() || !stock.indices.is_empty(), import_no_survey)?;
    stock.start_with_ages(listing)?;
    stock.settle_oldest_ages(listing);
    list_unused(file, listing);
    Ok(stock)
}

fn settings(file: &File, listing: &mut Listing) -> Settings {
    let used: BTreeSet<_> = file.fleets.iter().flat_map(|fleet| &fleet.blocks).collect();
    let blocks = || used.iter().filter_map(|block| file.blocks.get(**block - 1));
    let has_one_selectivity = used.len() == 1 && file.fleets.len() == 1;
    let mut settings = defaults::settings(&Source::Asap { has_one_selectivity });
    settings.mean_ages = Some(file.mean_ages);
    let follows = |age: usize| {
        let is_fished =
            |fleet: &Fleet| fleet.ages.contains(&(age - 1)) == fleet.ages.contains(&age);
        blocks().all(|block| block.follows(age)) && file.fleets.iter().all(is_fished)
    };
    let ages = Vec::from_iter(1..=file.ages as u16);
    let runs = ages.chunk_by(|_, age| follows(usize::from(*age))).filter(|run| run.len() > 1);
    settings.tied.extend(runs.filter_map(|run| Some(*run.first()?..=*run.last()?)));
    let input = say!(import_asap_selectivity);
    let note = say!(import_asap_blocks, blocks = used.len(), form = settings.fishing);
    listing.add(&input, "fishing.form", note);
    if blocks().any(Selectivity::is_logistic) {
        listing.doubt(&input, "fishing", say!(import_asap_logistic, key = "tied"));
    }
    if blocks().any(Selectivity::is_double_logistic) {
        listing.doubt(&input, "fishing", say!(import_asap_double_logistic));
    }
    let fixes_shape = |fleet: &Fleet| {
        let mut own = fleet.blocks.iter().filter_map(|block| file.blocks.get(block - 1));
        own.any(|block| block.fixes_shape(&fleet.ages, follows))
    };
    if file.fleets.iter().any(fixes_shape) {
        listing.doubt(&input, "fishing", say!(import_asap_fixed_selectivity));
    }
    listing.add(say!(import_asap_mean_ages), "fishing.mean_ages", Message::NONE);
    settings
}

fn list_unused(file: &File, listing: &mut Listing) {
    let controls = say!(import_asap_controls);
    if file.is_mean_weighted {
        listing.doubt(say!(import_asap_mean_ages), "", say!(import_asap_weighted_mean));
    }
    if file.has_recruitment_curve {
        listing.doubt(&controls, "", say!(import_asap_curve));
    }
    if file.has_penalties {
        listing.add(&controls, "", say!(import_asap_penalties));
    }
    listing.add(&controls, "", say!(import_asap_errors));
    if file.has_projection {
        listing.add(say!(import_asap_ending), "", say!(import_asap_projection));
    }
}
