//! What a table holds, going by its headings.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use littoral_gis::{FieldFile, Track, TrackOptions, read_sites};
use littoral_messages::numbers::{fixed, whole};
use littoral_messages::{Message, Notes, Result, error, list, note, say};
use littoral_surveys::{
    TagOptions, TideOptions, Tides, read_abundance_of, read_counts, read_double_counts,
    read_effort, read_tags,
};
use littoral_tables::{Columns, RawTable, hidden_sheet_names, sheet_names};

use super::finding::{Finding, parts, span};
use super::options::InspectOptions;
use super::samples::Samples;
use super::shapes::{describe_track, extent};

/// A table that is known by its columns.
struct Known {
    /// It has each of these, under one of the names between bars.
    columns: &'static str,
    name: fn() -> Message,
    read: fn(&Path, &TrackOptions, &mut Notes) -> Result<Message>,
}

/// The first that fits is taken.
const KNOWN: [Known; 7] = [
    Known { columns: "HistType DeployID", name: || say!(taken_for_tags), read: tags },
    Known { columns: "animal time percent_dry", name: || say!(taken_for_tags), read: tags },
    Known { columns: "reader_1 reader_2", name: || say!(taken_for_doubles), read: double_counts },
    Known {
        columns: "region subregion year shoreline_km excluded_km covered_km",
        name: || say!(taken_for_effort),
        read: effort,
    },
    Known {
        columns: "site subregion date|year count",
        name: || say!(taken_for_counts),
        read: counts,
    },
    Known {
        columns: "year subregion site longitude latitude",
        name: || say!(taken_for_sites),
        read: sites,
    },
    Known {
        columns: "year abundance|n_corrected",
        name: || say!(taken_for_abundance),
        read: abundance,
    },
];
/// A log's fixes are closer than this, on average.
const LONG_STEP_KM: f64 = 10.0;
/// Text that is not meant as a table.
const PROSE: [&str; 9] = ["md", "rst", "r", "rmd", "qmd", "py", "sh", "yml", "yaml"];

/// Each sheet of a workbook is a table.
pub(super) fn inspect(file: &FieldFile, options: &InspectOptions) -> Vec<Finding> {
    let extension = file.path().extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let passed_over = |kind, why| vec![Finding::passed_over(file.name(), kind, why)];
    if extension == "toml" {
        return passed_over(say!(taken_for_project), say!(check_it_alone));
    } else if PROSE.contains(&extension.as_str()) && !file.was_named() {
        return passed_over(say!(taken_for_text), say!(wholly_left_out));
    }
    let whole = table(file, options);
    let is_unplaced = whole.problem.is_some() || whole.taken_for.key() == Some("taken_for_table");
    let may_be_prose = ["txt", ""].contains(&extension.as_str()) && !file.was_named();
    if is_unplaced && may_be_prose && is_prose(file.path()) {
        return passed_over(say!(taken_for_text), say!(wholly_left_out));
    } else if !whole.failed_for("several_sheets") {
        return vec![whole];
    }
    let sheets = sheet_names(file.path()).into_iter();
    let findings = sheets.map(|sheet| table(&file.part(&sheet), options));
    let hidden = hidden_sheet_names(file.path()).into_iter().map(|sheet| {
        Finding::passed_over(
            file.part(&sheet).name(),
            say!(taken_for_hidden_sheet),
            say!(name_the_sheet),
        )
    });
    findings.filter(|finding| !finding.failed_for("no_such_sheet")).chain(hidden).collect()
}

fn table(file: &FieldFile, options: &InspectOptions) -> Finding {
    Finding { path: file.path().to_owned(), ..by_headings(file, options) }
}

fn by_headings(file: &FieldFile, options: &InspectOptions) -> Finding {
    let name = file.name();
    let path = file.path();
    let InspectOptions { tracks: options, tides: tide_options } = options;
    let mut notes = Notes::default();
    let raw = match RawTable::read(path, &mut notes) {
        Ok(raw) => raw,
        Err(error) => return Finding::of(name, say!(taken_for_table), |_| Err(error)),
    };
    // In a folder, the user's headings are meant for only some of the tables.
    let options = &mut options.clone();
    if !file.was_named() {
        options.columns = raw.own_columns(&options.columns);
    }
    let options = &*options;
    let has = |names: &str| names.split('|').any(|own| raw.has_column(own, &options.columns));
    let lacks = |known: &Known| -> Vec<_> {
        known.columns.split(' ').filter(|names| !has(names)).collect()
    };
    if let Some(known) = KNOWN.iter().find(|known| lacks(known).is_empty()) {
        return Finding::of(name, (known.name)(), |notes| (known.read)(path, options, notes));
    }

    let mut track_notes = Notes::default();
    let track = file.track(options, &mut track_notes);
    let has_moved = matches!(&track, Ok(Some(track)) if track.length_km() > 0.0);
    let samples = Samples::of(&raw, &options.columns);
    let is_timed_track =
        matches!(&track, Ok(Some(track)) if track.times.is_some() && is_continuous(track));
    if let Some(samples) = samples.filter(|own| !(own.may_be_track && is_timed_track)) {
        return Finding::of(name, (samples.name)(), |own| {
            *own = notes;
            note!(own, rows_not_checked, command = samples.command);
            any_table(raw, name, own)
        });
    }
    // A gauge's download may give its position on every row.
    if !has_moved {
        let tides =
            Finding::of(name, say!(taken_for_tides), |notes| tides(path, tide_options, notes));
        if !tides.failed_for("tides_no_columns") {
            return tides;
        }
    }
    // Counts and sightings have times and positions too.
    let nearest = KNOWN.iter().map(|known| (known, lacks(known))).find(|(known, lacking)| {
        lacking.len() <= 2 && 2 * lacking.len() < known.columns.split(' ').count()
    });
    let is_log = match &track {
        Ok(Some(track)) => is_continuous(track),
        Ok(None) => false,
        Err(_) => nearest.is_none(),
    };
    if is_log {
        return Finding::of(name, say!(taken_for_track), |notes| {
            *notes = track_notes;
            Ok(track?.as_ref().map(describe_track).unwrap_or_default())
        });
    }
    Finding::of(name, say!(taken_for_table), |own| {
        *own = notes;
        if let Ok(Some(track)) = &track {
            note!(own, poor_track, track = describe_track(track));
        }
        if let Some((known, lacking)) = nearest {
            let columns = list(lacking.iter().filter_map(|names| names.split('|').next()));
            note!(own, lacks_columns, kind = (known.name)(), columns);
        }
        any_table(raw, name, own)
    })
}

/// Whether a file's lines are full of words, and do not split into like numbers of cells.
fn is_prose(path: &Path) -> bool {
    let Ok(raw) = RawTable::read(path, &mut Notes::default()) else { return false };
    let widths: Vec<_> = raw.top_rows().map(|row| row.len()).collect();
    let is_usual =
        |width: &usize| 3 * widths.iter().filter(|own| *own == width).count() > 2 * widths.len();
    let is_regular = widths.len() > 2 && widths.iter().any(|width| *width > 1 && is_usual(width));
    let pieces: Vec<_> = raw.top_rows().flatten().flat_map(str::split_whitespace).collect();
    let words = pieces.iter().filter(|own| own.len() > 1 && own.chars().all(char::is_lowercase));
    !is_regular && 3 * words.count() > pieces.len()
}

/// Whether most of its rows are joined to others, in runs of some length.
fn is_continuous(track: &Track) -> bool {
    let rows = track.fixes + track.dropped.too_fast;
    let least = if rows > 20 { 5 } else { 2 };
    let runs = track.legs.iter().map(|leg| leg.points.len()).filter(|fixes| *fixes >= least);
    // With no times any list of places joins up, but by long steps.
    let is_scattered =
        track.times.is_none() && rows > 20 && track.length_km() > LONG_STEP_KM * rows as f64;
    2 * runs.sum::<usize>() > rows && !is_scattered
}

fn any_table(raw: RawTable, name: &str, notes: &mut Notes) -> Result<Message> {
    let filled = |row: Vec<&str>| row.iter().filter(|cell| !cell.is_empty()).count();
    let widths: Vec<_> = raw.top_rows().map(filled).collect();
    let widest = widths.iter().copied().max().ok_or_else(|| error!(found_nothing).at(name))?;
    // Titles fill few cells.
    let header = widths.iter().position(|width| 2 * width > widest).unwrap_or(0);
    if header > 0 {
        note!(notes, title_rows, rows = header);
    }
    let table = raw.with_header(Some(header), &Columns::default());
    let columns = list(table.headings().map(|(_, heading)| heading).filter(|own| !own.is_empty()));
    Ok(say!(found_rows, rows = table.rows().len(), columns))
}

fn distinct<T: Ord>(values: impl Iterator<Item = T>) -> usize {
    values.collect::<BTreeSet<_>>().len()
}

fn counts(path: &Path, options: &TrackOptions, notes: &mut Notes) -> Result<Message> {
    let counts = read_counts(path, &options.columns, options.date_order, notes)?;
    let animals = whole(counts.iter().map(|count| count.animals).sum());
    let sites = distinct(counts.iter().map(|count| (&count.subregion, &count.site)));
    let positions: Vec<_> = counts.iter().filter_map(|own| own.position).map(Into::into).collect();
    Ok(parts([
        say!(found_counts, counts = counts.len(), sites, animals),
        span(counts.iter().map(|count| count.date.year())),
        extent(&positions),
    ]))
}

fn effort(path: &Path, options: &TrackOptions, notes: &mut Notes) -> Result<Message> {
    let rows = read_effort(path, &options.columns, notes)?;
    let subregions = distinct(rows.iter().map(|row| &row.subregion));
    let years = span(rows.iter().map(|row| row.year));
    Ok(parts([say!(found_effort, rows = rows.len(), subregions), years]))
}

fn sites(path: &Path, options: &TrackOptions, notes: &mut Notes) -> Result<Message> {
    let sites = read_sites(path, &options.columns, notes)?;
    Ok(parts([
        say!(found_visits, visits = sites.len()),
        span(sites.iter().map(|site| site.year)),
        extent(sites.iter().map(|site| &site.position)),
    ]))
}

fn abundance(path: &Path, options: &TrackOptions, notes: &mut Notes) -> Result<Message> {
    let rows = read_abundance_of(Some("total"), path, &options.columns, notes)?;
    let regions = distinct(rows.iter().map(|row| &row.region));
    let years = span(rows.iter().map(|row| row.year));
    Ok(parts([say!(found_estimates, estimates = rows.len(), regions), years]))
}

fn double_counts(path: &Path, options: &TrackOptions, notes: &mut Notes) -> Result<Message> {
    Ok(say!(found_pairs, pairs = read_double_counts(path, &options.columns, notes)?.len()))
}

fn tags(path: &Path, options: &TrackOptions, notes: &mut Notes) -> Result<Message> {
    let mut own = TagOptions::default();
    own.skip_hours = 0;
    own.time_zone.clone_from(&options.time_zone);
    own.date_order = options.date_order;
    own.columns = options.columns.clone();
    let mut all = Notes::default();
    let animals = read_tags(&[PathBuf::from(path)], &own, &mut all);
    // The number of animals is in what was read.
    for note in all.iter().filter(|note| note.said.key() != Some("tags_animals")) {
        notes.tell(note.level, note.said.clone());
    }
    let animals = animals?;
    let hours = || animals.iter().flat_map(|animal| animal.states()).map(|(hour, _)| hour);
    Ok(parts([say!(found_tags, animals = animals.len(), hours = hours().count()), span(hours())]))
}

fn tides(path: &Path, options: &TideOptions, notes: &mut Notes) -> Result<Message> {
    let tides = Tides::read(&[PathBuf::from(path)], options, notes)?;
    let metres = || tides.levels().map(|(_, level)| level.metres);
    let low = fixed(metres().fold(f64::INFINITY, f64::min), 2);
    let high = fixed(metres().fold(f64::NEG_INFINITY, f64::max), 2);
    let hours = tides.levels().map(|(hour, _)| hour);
    Ok(parts([say!(found_tides, hours = metres().count(), low, high), span(hours)]))
}
