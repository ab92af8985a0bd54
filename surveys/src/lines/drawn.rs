//! Transects from a layer of lines.

use littoral_gis::{Feature, Layer};
use littoral_messages::{Notes, Result, error, list, note, warn};
use littoral_tables::Moment;

use super::course::{Course, Stint};
use super::entries::{EFFORT, switch};
use super::headings::TRANSECT;

/// Stints, and whether the crew named them.
#[derive(Debug, Default)]
pub(super) struct Searched {
    pub stints: Vec<Stint>,
    pub is_named: bool,
}

pub(super) fn lines_of(layer: &Layer, field: Option<&str>, notes: &mut Notes) -> Result<Searched> {
    let name = &layer.name;
    let is_used = |field: &&str| layer.features.iter().any(|own| value(own, field).is_some());
    let field =
        field.or_else(|| TRANSECT.into_iter().chain(["name", "nom", "label"]).find(is_used));
    let state = |feature: &Feature, field: &str| value(feature, field).and_then(switch);
    // A field of lengths is often called `effort` too.
    let is_switch = |field: &&str| {
        let mut written = layer.features.iter().filter(|own| value(own, field).is_some());
        let is_word =
            |own: &Feature| value(own, field).is_some_and(|own| own.parse::<f64>().is_err());
        written.clone().any(|own| is_word(own) && state(own, field).is_some())
            || written.clone().all(|own| state(own, field).is_some())
                && written.any(|own| state(own, field) == Some(true))
    };
    let effort = EFFORT.into_iter().find(is_switch);
    let mut stints = Vec::new();
    let mut off = 0_usize;
    for feature in &layer.features {
        let fields = || list(feature.attributes.iter().map(|(name, _)| name));
        if !feature.points.is_empty() || !feature.polygons.is_empty() {
            return Err(layer.locate(feature, error!(lines_not_a_line)));
        }
        if let Some((field, word)) = effort.and_then(|field| Some((field, value(feature, field)?)))
            && switch(word).is_none()
        {
            return Err(layer.locate(feature, error!(lines_field_not_a_switch, field, word)));
        }
        if effort.and_then(|field| state(feature, field)) == Some(false) {
            off += 1;
            continue;
        }
        let transect = match field {
            Some(field) => {
                value(feature, field).map(|name| notes.spelling(name)).ok_or_else(|| {
                    layer.locate(feature, error!(lines_unnamed, field, fields = fields()))
                })?
            }
            None => feature.number.to_string(),
        };
        let course = |line: &Vec<_>| Course::new(name, year_of(feature), line.clone(), Vec::new());
        let courses = feature.lines.iter().filter_map(course);
        stints.extend(courses.map(|course| Stint { transect: transect.clone(), course }));
    }
    if let Some(field) = effort.filter(|_| off > 0) {
        note!(notes, lines_marked_off, name, field, lines = off);
    }
    if field.is_none() && layer.features.len() > 1 {
        warn!(notes, lines_each_feature, name);
    }
    Ok(Searched { stints, is_named: field.is_some() })
}

fn value<'a>(feature: &'a Feature, field: &str) -> Option<&'a str> {
    feature.attribute(field).filter(|value| !value.is_empty())
}

fn year_of(feature: &Feature) -> Option<i16> {
    let year = ["year", "année"].into_iter().find_map(|field| value(feature, field)?.parse().ok());
    let dates = ["date", "time", "datetime", "start"].into_iter();
    let mut moments = dates.filter_map(|field| Moment::in_either_order(value(feature, field)?));
    year.filter(|year| (1000..=9999).contains(year)).or(moments.next().map(|own| own.date.year()))
}
