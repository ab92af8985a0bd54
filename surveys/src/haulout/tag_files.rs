//! The two layouts of a tag's readings: Histos files, and plain tables.

use super::TagOptions;
use super::hour_of;
use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Error, Notes, Result, listed};
use littoral_tables::{Column, Row, Table};
use std::collections::{BTreeMap, BTreeSet};

/// What is known of one tag.
#[derive(Default)]
pub(super) struct Tag {
    /// Every name that a user might call it by.
    pub names: BTreeSet<String>,
    /// Hours and percents dry, as read.
    pub readings: Vec<(i32, f32)>,
}

/// By the animal that the file gives, and then by tag.
pub(super) type Tags = BTreeMap<(String, String), Tag>;

fn percent_dry(row: &Row, column: Column) -> Result<Option<f32>> {
    match row.optional_amount(column)? {
        Some(percent) if percent > 100.0 => Err(row.error(
            column,
            "is over 100",
            "give the percent of the hour that the tag was dry",
        )),
        percent => Ok(percent.map(|percent| percent as f32)),
    }
}

/// A `Percent` row is one UTC day, whatever time its date shows, and its bins are hours 0 to 23.
pub(super) fn read_histos(
    table: &Table,
    options: &TagOptions,
    tags: &mut Tags,
    notes: &mut Notes,
) -> Result<()> {
    let (deployment, argos) = (table.column("DeployID")?, table.optional_column("Ptt")?);
    let (kind, date) = (table.column("HistType")?, table.column("Date")?);
    let bins =
        (1..=24).map(|bin| table.column(&format!("Bin{bin}"))).collect::<Result<Vec<_>>>()?;
    let order = options.date_order.or_else(|| table.date_order(date));
    let mut others: BTreeMap<&str, usize> = BTreeMap::new();
    for row in table.rows() {
        if !row.cell(kind).eq_ignore_ascii_case("Percent") {
            *others.entry(row.cell(kind)).or_default() += 1;
            continue;
        }
        let number = argos.map_or("", |column| row.cell(column));
        let name = if row.cell(deployment).is_empty() && !number.is_empty() {
            number
        } else {
            row.text(deployment)?
        };
        let animal = notes.spelling(without_serial_number(name));
        let name = notes.spelling(name);
        let (animal, name) = (animal.as_str(), name.as_str());
        let tag = tags
            .entry((animal.to_owned(), if number.is_empty() { name } else { number }.to_owned()))
            .or_default();
        if tag.names.is_empty() {
            tag.names.extend(
                [animal, name, number]
                    .into_iter()
                    .filter(|name| !name.is_empty())
                    .map(str::to_owned),
            );
        }
        let midnight = TimeZone::UTC.to_timestamp(row.moment(date, order)?.date.into());
        let first =
            hour_of(midnight.map_err(|_| row.error(date, "is out of range", "correct it"))?);
        for (hour, &bin) in (first..).zip(&bins) {
            tag.readings.extend(percent_dry(&row, bin)?.map(|percent| (hour, percent)));
        }
    }
    if others.values().sum::<usize>() == table.rows().len() {
        return Err(Error::new(
            "has no `Percent` rows",
            "use a tag that recorded hourly percent dry",
        )
        .at(table.name()));
    }
    if !others.is_empty() {
        let kinds = listed(others.iter().map(|(kind, rows)| format!("{rows} {kind}")));
        notes.note(format!(
            "{}: rows that are not hourly percent dry were skipped: {kinds}",
            table.name()
        ));
    }
    Ok(())
}

/// Deployments are often named for the animal and then the tag's serial number, like `_14A0822`.
fn without_serial_number(deployment: &str) -> &str {
    let is_serial = |text: &str| {
        text.len() == 7
            && text.bytes().enumerate().all(|(i, byte)| {
                if i == 2 { byte.is_ascii_uppercase() } else { byte.is_ascii_digit() }
            })
    };
    deployment
        .rsplit_once('_')
        .filter(|(_, last)| is_serial(last))
        .map_or(deployment, |(animal, _)| animal)
}

pub(super) fn read_plain(
    table: &Table,
    options: &TagOptions,
    tags: &mut Tags,
    notes: &mut Notes,
) -> Result<()> {
    let (animal, time, dry) =
        (table.column("animal")?, table.column("time")?, table.column("percent_dry")?);
    let (tag, order) =
        (table.optional_column("tag")?, options.date_order.or_else(|| table.date_order(time)));
    let has_hours = table.rows().any(|row| row.cell(time).contains(':'));
    let mut own: BTreeMap<(&str, &str), Vec<(Timestamp, f32)>> = BTreeMap::new();
    let (mut blank, mut ambiguous, mut zoneless, mut largest) = (0, 0, false, 0f32);
    for row in table.rows() {
        let Some(percent) = percent_dry(&row, dry)? else {
            blank += 1;
            continue;
        };
        let moment = row.moment(time, order)?;
        // Spreadsheets and R write midnight as the date alone.
        if moment.time.is_none() && !has_hours {
            return Err(row.error(time, "has no time of day", "give the start of the hour"));
        }
        (zoneless, largest) = (zoneless | moment.offset.is_none(), largest.max(percent));
        match moment.instant(options.time_zone.as_ref().unwrap_or(&TimeZone::UTC)) {
            Some(instant) => own
                .entry((row.text(animal)?, row.text(tag.unwrap_or(animal))?))
                .or_default()
                .push((instant, percent)),
            None => ambiguous += 1,
        }
    }
    if largest > 0.0 && largest <= 1.0 {
        return Err(Error::new(
            "no `percent_dry` is above 1, so they look like fractions",
            "multiply them by 100",
        )
        .at(table.name()));
    }
    for ((animal, name), mut readings) in own {
        let (animal, name) = (notes.spelling(animal), notes.spelling(name));
        let tag = tags.entry((animal.clone(), name.clone())).or_default();
        tag.names.extend([animal, name]);
        // Readings at several times within an hour are parts of it, not copies of it.
        readings.sort_by_key(|(time, _)| *time);
        for hour in readings.chunk_by(|a, b| hour_of(a.0) == hour_of(b.0)) {
            let copies = hour[0].0 == hour[hour.len() - 1].0;
            let parts = hour.chunks(if copies { 1 } else { hour.len() });
            tag.readings.extend(parts.map(|part| {
                (hour_of(part[0].0), part.iter().map(|p| p.1).sum::<f32>() / part.len() as f32)
            }));
        }
    }
    let name = table.name();
    if zoneless && options.time_zone.is_none() {
        notes.note(format!("{name}: its times name no zone, and were taken as UTC"));
    }
    if blank + ambiguous > 0 {
        notes.note(format!("{name}: rows left out: {blank} with no value, {ambiguous} at a local time that daylight saving makes ambiguous"));
    }
    Ok(())
}
