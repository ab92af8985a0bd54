//! Tracks held in map layers, as lines or as points with times.

use littoral_messages::Result;

use super::TrackOptions;
use super::clock::{Clock, find, in_either_order};
use super::recording::Recording;
use crate::{Feature, Layer};

/// Gives `None` for polygons, or for points with no times, whose order is unknown.
pub(super) fn read(layer: &Layer, options: &TrackOptions) -> Result<Option<Recording>> {
    let mut headings: Vec<&str> = Vec::new();
    for (name, _) in layer.features.iter().flat_map(|feature| &feature.attributes) {
        if !headings.contains(&name.as_str()) {
            headings.push(name);
        }
    }
    let mut clock = Clock::find(&headings, options);
    let mut texts: Vec<_> =
        layer.features.iter().map(|feature| clock.text(cells(feature, &headings))).collect();
    clock.settle(&mut texts);
    let features = || layer.features.iter().zip(&texts);

    let mut recording = Recording::default();
    for (feature, text) in features().filter(|(feature, _)| !feature.lines.is_empty()) {
        add_lines(feature, text, &mut recording, options)
            .map_err(|error| layer.locate(feature, error))?;
    }
    if !recording.segments.is_empty() {
        return Ok(Some(recording));
    }

    let segment = find("segment", &headings, options);
    let mut fixes = Vec::new();
    for (feature, text) in features() {
        let time = clock
            .read(text, cells(feature, &headings), &mut recording, options)
            .map_err(|error| layer.locate(feature, error))?;
        let label = segment.map(cells(feature, &headings));
        fixes.extend(feature.points.iter().map(|point| (label, time, *point)));
    }
    // Editing a layer can shuffle its records, so the times decide the order.
    fixes.sort_by_key(|(segment, time, _)| (*segment, *time));
    let total = fixes.len();
    fixes.retain(|(_, time, _)| time.is_some());
    recording.empty += total - fixes.len();
    for fixes in fixes.chunk_by(|(a, ..), (b, ..)| a == b) {
        recording.start_segment(None);
        fixes.iter().try_for_each(|(_, time, point)| recording.add(Some(*point), *time))?;
    }
    Ok((!fixes.is_empty()).then_some(recording))
}

fn cells<'a>(feature: &'a Feature, headings: &[&str]) -> impl Fn(usize) -> &'a str {
    |index| feature.attribute(headings[index]).unwrap_or("")
}

/// A line's year comes from a `year` or date field, and its times from a `coordTimes` list.
fn add_lines(
    feature: &Feature,
    date: &str,
    recording: &mut Recording,
    options: &TrackOptions,
) -> Result<()> {
    let year = feature.attribute("year").and_then(|year| year.parse().ok());
    let year = year.or_else(|| in_either_order(date).map(|moment| moment.date.year()));
    let fields = ["coordTimes", "times", "coordinateProperties"];
    let list = fields.iter().find_map(|field| feature.attribute(field));
    let quoted = list.unwrap_or("").split('"').skip(1).step_by(2);
    let times: Vec<_> = quoted.filter(|text| text.contains(':')).collect();
    let usable = times.len() == feature.lines.iter().map(Vec::len).sum::<usize>();
    let mut times = times.into_iter().filter(|_| usable);
    for line in &feature.lines {
        recording.start_segment(year);
        for point in line {
            let time = recording.time(times.next().unwrap_or(""), options)?;
            recording.add(Some(*point), time)?;
        }
    }
    Ok(())
}
