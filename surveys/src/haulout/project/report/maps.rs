//! Where the surveys flew, and where the animals are.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::{Coord, ShoreLine, ShoreStatus};
use littoral_messages::numbers::{round_down, short};
use littoral_messages::{Message, Result, say};
use littoral_page::symbols::{BLUE, INK, PALE, SEQUENCE, Symbol, VERMILION};
use littoral_page::{Figure, Lines, Map, MapMark, Page};

use crate::haulout::project::flights::EffortSource;
use crate::haulout::project::surveys::{Fieldwork, Surveys};
use crate::method::latest_subregions;
use crate::{Count, SubregionEstimate, SurveyEstimate};

/// More coverage maps than this would swell the report. The GeoJSON layers hold every survey.
const MOST_COVERAGE_MAPS: usize = 3;

pub fn maps(
    surveys: &Surveys,
    swath_m: f64,
    results: &[SurveyEstimate],
    page: &mut Page,
) -> Result<()> {
    if surveys.fieldwork.iter().all(|work| work.survey.by_sites) {
        return Ok(());
    }
    page.heading(say!(heading_maps));
    let background = Background::of(surveys);
    let measured: Vec<_> = surveys.measured().collect();
    let mut drawn: Vec<_> = measured.iter().rev().take(MOST_COVERAGE_MAPS).collect();
    if drawn.iter().all(|work| work.flights.source == EffortSource::Tracks) {
        let mut latest_first = measured.iter().rev();
        drawn.extend(latest_first.find(|work| work.flights.source == EffortSource::Reconstruction));
    }
    for (number, work) in (1..).zip(&drawn) {
        let name =
            if number == 1 { "coverage-map".into() } else { format!("coverage-map-{number}") };
        if let Some(figure) = coverage(work, &surveys.shore(work, swath_m)?, &background, swath_m) {
            page.figure(&name, figure);
        }
    }
    if measured.len() > drawn.len() {
        page.text(say!(earlier_surveys_not_drawn));
    } else if measured.is_empty() {
        page.text(say!(no_coverage_map));
    }
    match density(&latest_subregions(results), &latest_sites(&surveys.fieldwork), &background) {
        Some(figure) => page.figure("density-map", figure),
        None => page.text(say!(no_density_map)),
    }
    Ok(())
}

/// The whole coast.
struct Background<'a> {
    lines: Lines,
    /// That of each line, if it is in one.
    subregions: Vec<Option<&'a str>>,
}

impl<'a> Background<'a> {
    fn of(surveys: &'a Surveys) -> Self {
        let named = surveys.coast.iter().flat_map(|coast| {
            let name = |index: usize| coast.areas().all()[index].subregion.as_str();
            coast.lines().into_iter().map(move |(area, line)| (area.map(name), line))
        });
        let (subregions, lines): (_, Vec<_>) = named.unzip();
        Self { lines: lines.into(), subregions }
    }
}

fn coverage(
    work: &Fieldwork,
    shore: &[ShoreLine],
    background: &Background,
    swath_m: f64,
) -> Option<Figure> {
    let mut map = Map::showing(vec![shore.iter().map(|line| line.points.clone()).collect()])?;
    let is_long = shore.iter().map(|line| line.length_km).sum::<f64>() > 3000.0;
    let thin = if is_long { 2 } else { 5 };
    let thick = if is_long { 3 } else { 9 };
    let faint = thin.min(3);
    let mut draw = |symbol, label, lines| map.marks.push(MapMark::Lines(symbol, label, lines));
    draw(Symbol::Line(PALE, faint), say!(legend_other_shore), background.lines.clone());
    let flown = work.flights.lines.as_slice().into();
    let swath_m = short(swath_m);
    let years = work.survey.label();
    let caption = if work.flights.source == EffortSource::Reconstruction {
        draw(Symbol::Dashes(INK, faint), say!(legend_route), flown);
        say!(caption_rebuilt_coverage, swath_m, years)
    } else {
        draw(Symbol::Line(INK, faint - 1), say!(legend_track), flown);
        say!(caption_coverage, swath_m, years)
    };
    for (status, symbol, label) in [
        (ShoreStatus::Covered, Symbol::Line(BLUE, thin), say!(legend_covered)),
        (ShoreStatus::Missed, Symbol::Line(VERMILION, thick), say!(legend_missed)),
        (ShoreStatus::Excluded, Symbol::Dashes(INK, thick), say!(legend_no_fly)),
    ] {
        let own = shore.iter().filter(|line| line.status == status);
        draw(symbol, label, own.map(|line| line.points.clone()).collect());
    }
    let positions = work.survey.used_counts().filter_map(|count| count.position);
    let sites = positions.map(|at| (at.into(), f64::from(thick)));
    map.marks.push(MapMark::Circles(Symbol::Ring(INK), say!(legend_site_counted), sites.collect()));
    Some(Figure::map(caption, map))
}

struct Site<'a> {
    subregion: &'a str,
    position: Coord,
    animals: f64,
}

/// Each subregion shows the sites of the last survey that counted it.
fn latest_sites(fieldwork: &[Fieldwork]) -> Vec<Site<'_>> {
    let mut sites = Vec::new();
    let mut shown = BTreeSet::new();
    for Fieldwork { survey, .. } in fieldwork.iter().rev() {
        let fresh = survey.used_counts().filter(|count| !shown.contains(&count.subregion));
        sites.extend(fresh.filter_map(|Count { subregion, position, animals, .. }| {
            Some(Site { subregion, position: (*position)?.into(), animals: *animals })
        }));
        shown.extend(survey.used_counts().map(|count| &count.subregion));
    }
    sites
}

fn density(
    subregions: &[&SubregionEstimate],
    sites: &[Site],
    background: &Background,
) -> Option<Figure> {
    let densities: BTreeMap<&str, f64> = subregions
        .iter()
        .filter_map(|part| Some((part.estimate.name.as_str(), part.estimate.density_per_km()?)))
        .collect();
    let lines: Vec<(&str, &Vec<Coord>)> = (background.subregions.iter().zip(&*background.lines))
        .filter_map(|(name, line)| Some((name.filter(|name| densities.contains_key(name))?, line)))
        .collect();
    let on_shore =
        lines.iter().flat_map(|&(name, line)| line.iter().step_by(8).map(move |at| (name, *at)));
    let at_sites =
        sites.iter().filter(|_| lines.is_empty()).map(|site| (site.subregion, site.position));
    let places: Vec<_> = on_shore.chain(at_sites).collect();
    let mut map = Map::showing(vec![[places.iter().map(|(_, point)| *point).collect()].into()])?;
    map.marks.push(MapMark::Lines(Symbol::Line(PALE, 3), Message::NONE, background.lines.clone()));

    let mut ranked: Vec<_> = densities.values().copied().collect();
    ranked.sort_by(f64::total_cmp);
    let limits = class_limits(*ranked.get(ranked.len() * 9 / 10)?);
    let class_of = |name: &str| {
        densities.get(name).map(|density| limits.iter().filter(|limit| density >= limit).count())
    };
    let width = if densities.len() > 12 { 3 } else { 7 };
    for (class, colour) in SEQUENCE.into_iter().enumerate() {
        let own = lines.iter().filter(|(name, _)| class_of(name) == Some(class));
        let own = own.map(|(_, line)| line.to_vec()).collect();
        map.marks.push(MapMark::Lines(Symbol::Line(colour, width), Message::NONE, own));
        map.marks.push(MapMark::Key(Symbol::Fill(colour, 1.0), class_label(class, limits)));
    }
    let occupied = sites.iter().filter(|site| site.animals > 0.0);
    let largest = sites.iter().map(|site| site.animals).fold(1.0, f64::max);
    for (class, colour) in SEQUENCE.into_iter().enumerate() {
        let own = occupied.clone().filter(|site| class_of(site.subregion) == Some(class));
        let circles = own.map(|site| (site.position, 4.0 + 26.0 * (site.animals / largest).sqrt()));
        map.marks.push(MapMark::Circles(Symbol::Dot(colour), Message::NONE, circles.collect()));
    }
    let mut groups: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for SubregionEstimate { effort, .. } in subregions {
        let label = if subregions.len() > 12 { &effort.region } else { &effort.subregion };
        groups.entry(label).or_default().insert(&effort.subregion);
    }
    for (label, members) in groups {
        let own = places.iter().filter(|(name, _)| members.contains(name));
        map.marks.push(MapMark::Name(label.to_owned(), own.map(|(_, point)| *point).collect()));
    }
    let caption = match sites {
        [] => say!(caption_density),
        _ => say!(caption_density_with_sites, largest = short(largest)),
    };
    Some(Figure::map(caption, map))
}

/// Four round limits, each about twice the last, that put a `high` density in the top class.
fn class_limits(high: f64) -> [f64; 4] {
    let mut limit = round_down(high.max(0.001)) * 1.01;
    let mut limits = [0.0; 4].map(|_| {
        let round = round_down(limit);
        limit = round * 0.99;
        round
    });
    limits.reverse();
    limits
}

fn class_label(class: usize, limits: [f64; 4]) -> Message {
    match (class.checked_sub(1).map(|below| limits[below]), limits.get(class)) {
        (Some(low), Some(high)) => say!(first_to_last, first = short(low), last = short(*high)),
        (Some(low), None) => say!(legend_top_density, low = short(low)),
        (None, _) => say!(legend_least_density, high = short(limits[0])),
    }
}
