//! Delimited logs, with or without a header.

use littoral_messages::{Notes, Result, note, warn};
use littoral_tables::{Column, Columns, RawTable, Row, Table, same_heading};

use super::TrackOptions;
use super::clock::{Clock, check_given, find, in_either_order};
use super::recording::Recording;
use super::sources::Source;
use crate::Coord;

/// Gives `None` if the table has nothing that could be a position.
pub(super) fn read(
    source: &Source,
    options: &TrackOptions,
    notes: &mut Notes,
) -> Result<Option<Recording>> {
    let name = source.name.as_str();
    // A file from an archive is known by another name than its path.
    let raw = if littoral_tables::file_of(&source.path) == source.path {
        RawTable::parse(name, &littoral_tables::read_bytes(&source.path, name)?, notes)
    } else {
        RawTable::read(&source.path, notes)
    };
    let raw = match raw {
        Err(_) if !source.named => return Ok(None),
        raw => raw?,
    };
    let Some((mut table, options)) = find_columns(raw, name, options, notes) else {
        return Ok(None);
    };
    let (columns, headings): (Vec<Column>, Vec<&str>) = table.headings().unzip();
    check_given(&headings, &options).map_err(|error| error.at(name))?;
    let column = |role| find(role, &headings, &options).map(|index| columns[index]);
    let (Some(latitude), Some(longitude)) = (column("latitude"), column("longitude")) else {
        return Ok(None);
    };
    let north_south = column("north_south");
    let east_west = column("east_west");
    let valid = column("valid");
    let segment = column("segment");

    // A table of sites or counts has positions too, and must not be flown from row to row.
    let is_about_sites = |own: &&str| same_heading(own, "site") || same_heading(own, "count");
    if !source.named && headings.iter().any(is_about_sites) {
        return Ok(None);
    }
    let mut recording = Recording::default();
    let mut clock = Clock::find(&headings, &options);
    table.keep_data_rows(&[latitude, longitude], notes)?;
    // A `#` may also start a fix's number or label.
    let starts_with_time = [clock.time, clock.date].contains(&Some(0));
    let is_comment = |row: &Row| {
        row.cell(columns[0]).starts_with('#')
            && (starts_with_time || !matches!(row.position(longitude, latitude), Ok(Some(_))))
    };
    let mut rows: Vec<_> = table.rows().filter(|row| !is_comment(row)).collect();
    if rows.len() < table.rows().len() {
        note!(notes, comments_skipped, name, rows = table.rows().len() - rows.len());
    }
    // A logger stops writing when the power goes, often in the middle of a row.
    if rows.last().is_some_and(|last| last.check_width().is_err()) && rows.len() > 1 {
        warn!(notes, last_row_truncated, name);
        recording.empty += rows.pop().iter().len();
    }
    let mut times: Vec<_> =
        rows.iter().map(|row| clock.text(|index| row.cell(columns[index]))).collect();
    clock.settle(&mut times);
    let mut current = None;
    for (row, time) in rows.iter().zip(&times) {
        row.check_width()?;
        let label = Some(segment.map(|column| row.cell(column)));
        if std::mem::replace(&mut current, label) != label {
            recording.start_segment(None);
        }
        let void = valid.is_some_and(|column| {
            ["no fix", "none", "v", "false"].contains(&row.cell(column).to_lowercase().as_str())
        });
        let x = coordinate(row, longitude, east_west, false)?;
        let y = coordinate(row, latitude, north_south, true)?;
        let position =
            x.zip(y).filter(|_| !void).map(|point| to_degrees(point.into(), &options)).transpose();
        let added = position.and_then(|position| {
            let time = position.map(|_| {
                clock.read(time, |index| row.cell(columns[index]), &mut recording, &options)
            });
            recording.add(position, time.transpose()?.flatten())
        });
        added.map_err(|error| row.locate(error))?;
    }
    if recording.fixes().all(|fix| fix.time.is_none()) {
        warn!(notes, no_time_column, name);
    }
    Ok(Some(recording))
}

/// Finds the header, or else works out the columns of a log that has none.
fn find_columns(
    raw: RawTable,
    name: &str,
    options: &TrackOptions,
    notes: &mut Notes,
) -> Option<(Table, TrackOptions)> {
    let mut options = options.clone();
    let is_header = |row: &[&str]| {
        ["latitude", "longitude"].iter().all(|role| {
            find(role, row, &options).is_some_and(|index| row[index].contains(char::is_alphabetic))
        })
    };
    let header = raw.top_rows().position(|row| is_header(&row));
    if header.is_none() && options.columns.given("latitude").is_none() {
        options.columns = guess_columns(&raw.top_rows().collect::<Vec<_>>())?;
        let [latitude, longitude] =
            ["latitude", "longitude"].map(|role| options.columns.given(role).unwrap_or_default());
        note!(notes, guessed_columns, name, latitude, longitude);
    }
    Some((raw.with_header(header, &Columns::default()), options))
}

/// The time is the column that reads as one. The position is the first two neighbouring columns
/// with three decimals or more, latitude first unless the values rule that out.
fn guess_columns(rows: &[Vec<&str>]) -> Option<Columns> {
    let first = rows.first()?;
    let time = first.iter().position(|cell| {
        cell.contains(':')
            && (in_either_order(cell).is_some() || cell.parse::<jiff::civil::Time>().is_ok())
    })?;
    let date = first.iter().position(|cell| {
        cell.parse::<f64>().is_err()
            && in_either_order(cell).is_some_and(|moment| moment.time.is_none())
    });
    let values = |index: usize| {
        rows.iter().filter_map(move |row| row.get(index).map(|cell| cell.replace(',', ".")))
    };
    let is_angle = |index: usize| {
        values(index).any(|cell| {
            cell.parse::<f64>().is_ok()
                && cell.split_once('.').is_some_and(|(_, decimals)| decimals.len() >= 3)
        })
    };
    let angle = (0..first.len()).find(|&index| is_angle(index) && is_angle(index + 1))?;
    let longitude_first =
        values(angle).any(|cell| cell.parse::<f64>().is_ok_and(|value| value.abs() > 90.0));
    let (latitude, longitude) =
        if longitude_first { (angle + 1, angle) } else { (angle, angle + 1) };
    let number = |index: usize| (index + 1).to_string();
    let columns = Columns::default().with("time", &number(time));
    let columns = columns.with("latitude", &number(latitude)).with("longitude", &number(longitude));
    Some(date.into_iter().fold(columns, |columns, date| columns.with("date", &number(date))))
}

/// Degrees, signed by a hemisphere letter beside them or in a column of its own.
fn coordinate(
    row: &Row,
    column: Column,
    hemisphere: Option<Column>,
    is_latitude: bool,
) -> Result<Option<f64>> {
    let negative =
        hemisphere.is_some_and(|column| ["S", "W", "O", "s", "w", "o"].contains(&row.cell(column)));
    Ok(row.degrees(column, is_latitude)?.map(|value| if negative { -value.abs() } else { value }))
}

/// A log's numbers are degrees unless they are too large to be, and a system has been given.
fn to_degrees(point: Coord, options: &TrackOptions) -> Result<Coord> {
    match &options.layers.crs {
        Some(crs) if point.x.abs().max(point.y.abs()) > 360.0 => crs.to_wgs84(point),
        _ => Ok(point),
    }
}
