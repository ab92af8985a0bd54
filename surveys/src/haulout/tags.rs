//! Tags' readings to one hourly timeline for each animal.

use std::collections::BTreeMap;
use std::path::PathBuf;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use littoral_messages::{Error, Notes, Result, counted, listed, suggestion};
use littoral_tables::{Columns, DateOrder, RawTable, same_heading};

use super::tag_files::{Tag, Tags, read_histos, read_plain};
use super::{hour_of, start_of};

/// An animal is ashore in an hour that is at least this dry.
const ASHORE_PERCENT: f32 = 50.0;

/// How to read tags.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TagOptions {
    /// Hours dropped from the start of each animal's record, while it gets over its capture.
    /// The default is 24.
    pub skip_hours: u16,
    /// The animal that each tag was on, by the tag's deployment name or its Argos number.
    pub animal_of_tag: BTreeMap<String, String>,
    /// Animals to leave out, by their own names or those of their tags.
    pub exclude: Vec<String>,
    /// The zone of times that name none in a plain table. Without it they are UTC, with a note.
    pub time_zone: Option<TimeZone>,
    /// How to read dates such as 03/04/2019, if nothing in a file settles it.
    pub date_order: Option<DateOrder>,
    /// Headings for a plain table's `animal`, `time`, `percent_dry` and `tag`.
    pub columns: Columns,
}

impl Default for TagOptions {
    fn default() -> Self {
        let (animal_of_tag, exclude, columns) = Default::default();
        Self { skip_hours: 24, animal_of_tag, exclude, time_zone: None, date_order: None, columns }
    }
}

/// One animal's hours, ashore or at sea.
#[derive(Clone, Debug)]
pub struct Timeline {
    animal: String,
    /// In order, each once.
    pub(super) hours: Vec<(i32, bool)>,
}

impl Timeline {
    /// From times, and whether the animal was ashore in the hour of each. Of two in one hour,
    /// the first is kept.
    pub fn new(animal: &str, states: impl IntoIterator<Item = (Timestamp, bool)>) -> Self {
        let mut hours: Vec<_> =
            states.into_iter().map(|(time, ashore)| (hour_of(time), ashore)).collect();
        hours.sort_by_key(|(hour, _)| *hour);
        hours.dedup_by_key(|(hour, _)| *hour);
        Self { animal: animal.to_owned(), hours }
    }

    /// The animal's name.
    pub fn animal(&self) -> &str {
        &self.animal
    }

    /// The start of each hour that has data, and whether the animal was ashore.
    pub fn states(&self) -> impl DoubleEndedIterator<Item = (Timestamp, bool)> + ExactSizeIterator {
        self.hours.iter().map(|&(hour, ashore)| (start_of(hour), ashore))
    }
}

/// Reads Wildlife Computers `-Histos.csv` files, and tables of `animal, time, percent_dry`.
///
/// Copies of an hour count once: one tag's distinct values are averaged, and then an animal's tags.
pub fn read_tags(
    paths: &[PathBuf],
    options: &TagOptions,
    notes: &mut Notes,
) -> Result<Vec<Timeline>> {
    options.columns.check(&["animal", "time", "percent_dry", "tag"])?;
    // The options' spellings come first, so that they are the ones kept.
    let renamed = options.animal_of_tag.iter().flat_map(|(tag, animal)| [tag, animal]);
    renamed.chain(&options.exclude).for_each(|name| _ = notes.spelling(name));
    let mut tags = Tags::new();
    for path in paths {
        let raw = RawTable::read(path, notes)?;
        if raw.top_rows().flatten().any(|cell| same_heading(cell, "HistType")) {
            read_histos(
                &raw.into_table(
                    &["DeployID", "HistType", "Date", "Bin24"],
                    &Columns::default(),
                    notes,
                )?,
                options,
                &mut tags,
                notes,
            )?;
        } else {
            read_plain(
                &raw.into_table(&["animal", "time", "percent_dry"], &options.columns, notes)?,
                options,
                &mut tags,
                notes,
            )?;
        }
    }
    let known = || {
        tags.values()
            .flat_map(|tag| &tag.names)
            .chain(options.animal_of_tag.values())
            .map(String::as_str)
    };
    if let Some(name) = options
        .animal_of_tag
        .keys()
        .chain(&options.exclude)
        .find(|name| !known().any(|other| other == *name))
    {
        return Err(Error::new(
            format!("no tag or animal is named `{name}`"),
            suggestion(name, known()),
        ));
    }

    let renamed: BTreeMap<String, String> = (tags.iter())
        .filter_map(|((animal, _), tag)| {
            Some((
                animal.clone(),
                tag.names.iter().find_map(|name| options.animal_of_tag.get(name))?.clone(),
            ))
        })
        .collect();
    // A tag may be said to be on the animal of another, which is then named by that tag.
    let animal_of: BTreeMap<String, String> = tags
        .iter()
        .flat_map(|((animal, _), tag)| {
            tag.names.iter().map(move |name| (name.clone(), animal.clone()))
        })
        .collect();
    let mut animals: BTreeMap<String, Vec<(String, Tag)>> = BTreeMap::new();
    for ((animal, name), tag) in tags {
        let given = tag.names.iter().find_map(|name| options.animal_of_tag.get(name));
        let animal = given.map_or(animal, |given| match animal_of.get(given) {
            Some(other) => renamed
                .get(other)
                .filter(|new| !animal_of.contains_key(*new))
                .unwrap_or(other)
                .clone(),
            None => given.clone(),
        });
        animals.entry(animal).or_default().push((name, tag));
    }
    let mut timelines = Vec::new();
    for (animal, tags) in animals {
        if tags
            .iter()
            .flat_map(|(_, tag)| &tag.names)
            .chain([&animal])
            .any(|name| options.exclude.contains(name))
        {
            notes.note(format!("{animal} was excluded, as asked"));
            continue;
        }
        match timeline(&animal, tags, options, notes) {
            timeline if timeline.hours.is_empty() => notes
                .warn(format!("{animal} has no data after its first {} hours", options.skip_hours)),
            timeline => timelines.push(timeline),
        }
    }
    // Resampling picks animals by place, which must not turn on how they are spelt.
    timelines.sort_by_cached_key(|timeline| littoral_messages::folded(&timeline.animal));
    notes.note(format!(
        "{}, each without its first {} hours",
        counted(timelines.len(), "animal", "animals"),
        options.skip_hours
    ));
    Ok(timelines)
}

fn timeline(
    animal: &str,
    tags: Vec<(String, Tag)>,
    options: &TagOptions,
    notes: &mut Notes,
) -> Timeline {
    let names = listed(tags.iter().map(|(name, _)| name));
    let (several, mut all) = (tags.len() > 1, Vec::new());
    for (name, Tag { mut readings, .. }) in tags {
        let read = readings.len();
        readings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        readings.dedup();
        if readings.len() < read {
            notes.note(format!(
                "{name}: {} counted once",
                counted(read - readings.len(), "repeated hour was", "repeated hours were")
            ));
        }
        let differing =
            readings.chunk_by(|a, b| a.0 == b.0).filter(|copies| copies.len() > 1).count();
        if differing > 0 {
            notes.warn(format!(
                "{name}: copies disagree in {}, and their mean was used",
                counted(differing, "hour", "hours")
            ));
        }
        all.extend(hourly_means(&readings));
    }
    all.sort_by_key(|(hour, _)| *hour);
    if several {
        let split = |copies: &&[(i32, f32)]| {
            copies.iter().any(|c| c.1 >= ASHORE_PERCENT)
                && copies.iter().any(|c| c.1 < ASHORE_PERCENT)
        };
        let hours = counted(all.chunk_by(|a, b| a.0 == b.0).filter(split).count(), "hour", "hours");
        notes.note(format!("{names} are on one animal, {animal}, and their mean was used; they disagree on whether it was ashore in {hours}"));
    }
    let start = all.first().map_or(0, |(hour, _)| hour + i32::from(options.skip_hours));
    let settled = hourly_means(&all).filter(|(hour, _)| *hour >= start);
    Timeline {
        animal: animal.to_owned(),
        hours: settled.map(|(hour, percent)| (hour, percent >= ASHORE_PERCENT)).collect(),
    }
}

fn hourly_means(sorted: &[(i32, f32)]) -> impl Iterator<Item = (i32, f32)> {
    sorted.chunk_by(|a, b| a.0 == b.0).map(|copies| {
        (copies[0].0, copies.iter().map(|copy| copy.1).sum::<f32>() / copies.len() as f32)
    })
}
