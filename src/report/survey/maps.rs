//! Where the surveys flew, and where the animals are.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::{Coord, ShoreLine, ShoreStatus};
use littoral_messages::Result;
use littoral_surveys::Count;

use crate::project::{Assessment, EffortSource, Fieldwork};
use crate::report::map::Map;
use crate::report::numbers::{round_down, short};
use crate::report::page::Page;
use crate::report::svg::{BLUE, Figure, INK, PALE, SEQUENCE, Symbol, VERMILION};

/// More coverage maps than this would swell the report. The GeoJSON layers hold every survey.
const MOST_COVERAGE_MAPS: usize = 3;

pub fn section(page: &mut Page, assessment: &Assessment) -> Result<()> {
    if assessment.surveys.fieldwork.iter().all(|work| work.survey.by_sites) {
        return Ok(());
    }
    page.heading("Maps");
    let measured: Vec<_> =
        assessment.surveys.fieldwork.iter().filter(|work| !work.flights.lines.is_empty()).collect();
    let background =
        assessment.surveys.coast.as_ref().map(|coast| coast.lines()).unwrap_or_default();
    let mut drawn: Vec<_> = measured.iter().rev().take(MOST_COVERAGE_MAPS).collect();
    if drawn.iter().all(|work| work.flights.source == EffortSource::Tracks) {
        drawn.extend(
            measured.iter().rfind(|work| work.flights.source == EffortSource::Reconstruction),
        );
    }
    for (index, work) in drawn.iter().enumerate() {
        if let Some(figure) =
            coverage(work, &assessment.shore(work)?, &background, assessment.project.swath_m())
        {
            page.figure(
                &if index == 0 {
                    "coverage-map".into()
                } else {
                    format!("coverage-map-{}", index + 1)
                },
                figure,
            );
        }
    }
    if measured.len() > drawn.len() {
        page.text("Earlier surveys are not drawn here. The map layers saved beside this report hold them all.");
    } else if measured.is_empty() {
        page.text("Effort came from a table, so covered and missed shore cannot be mapped.");
    }
    match density(assessment, &background) {
        Some(figure) => page.figure("density-map", figure),
        None => page.text("A density map needs a shoreline and areas, or a longitude and latitude with each count."),
    }
    Ok(())
}

fn position(count: &Count) -> Option<Coord> {
    count.position.map(Coord::from)
}

fn used_counts(work: &Fieldwork) -> impl Iterator<Item = &Count> + Clone {
    work.survey.counts.iter().filter(|count| !work.survey.leave_out.contains(&count.subregion))
}

fn coverage(
    work: &Fieldwork,
    shore: &[ShoreLine],
    background: &[(Option<usize>, Vec<Coord>)],
    swath_m: f64,
) -> Option<Figure> {
    let sites = used_counts(work).filter_map(position);
    let mut map = Map::showing(shore.iter().flat_map(|line| line.points.iter().copied()))?;
    let fine = shore.iter().map(|line| line.length_km).sum::<f64>() > 3000.0;
    let (thin, thick, radius) = if fine { (2, 3, 3.0) } else { (5, 9, 9.0) };
    map.lines(
        Symbol::Line(PALE, thin.min(3)),
        "Other shore",
        background.iter().map(|(_, line)| &line[..]),
    );
    let rebuilt = work.flights.source == EffortSource::Reconstruction;
    let (symbol, label, line) = match rebuilt {
        true => (
            Symbol::Dashes(INK, thin.min(3)),
            "Reconstructed route",
            "a reconstructed route (there is no GPS track)",
        ),
        false => (Symbol::Line(INK, thin.min(3) - 1), "Flight track", "a track"),
    };
    map.lines(symbol, label, work.flights.lines.iter().map(Vec::as_slice));
    for (status, symbol, label) in [
        (ShoreStatus::Covered, Symbol::Line(BLUE, thin), "Covered"),
        (ShoreStatus::Missed, Symbol::Line(VERMILION, thick), "Missed"),
        (ShoreStatus::Excluded, Symbol::Dashes(INK, thick), "No-fly zone"),
    ] {
        map.lines(
            symbol,
            label,
            shore.iter().filter(|line| line.status == status).map(|line| &line.points[..]),
        );
    }
    map.circles(Symbol::Ring(INK), "Site counted", sites.map(|site| (site, radius)));
    Some(map.finish(&format!(
        "Shore within {} m of {line} in {}, and shore missed.",
        short(swath_m),
        work.survey.label()
    )))
}

fn density(assessment: &Assessment, shore: &[(Option<usize>, Vec<Coord>)]) -> Option<Figure> {
    let subregions = assessment.latest_subregions();
    let densities: BTreeMap<&str, f64> = subregions
        .iter()
        .filter_map(|part| Some((part.estimate.name.as_str(), part.estimate.density_per_km()?)))
        .collect();
    let areas =
        assessment.surveys.coast.as_ref().map(|coast| coast.areas().all()).unwrap_or_default();
    let lines: Vec<(&str, &[Coord])> = (shore.iter())
        .filter_map(|(area, line)| Some((areas[(*area)?].subregion.as_str(), &line[..])))
        .filter(|(name, _)| densities.contains_key(name))
        .collect();
    // Each subregion shows the sites of the last survey that counted it.
    let (mut sites, mut shown): (Vec<(&str, Coord, f64)>, BTreeSet<&str>) = Default::default();
    for work in assessment.surveys.fieldwork.iter().rev() {
        let fresh = used_counts(work).filter(|count| !shown.contains(count.subregion.as_str()));
        sites.extend(
            fresh.filter_map(|count| {
                Some((count.subregion.as_str(), position(count)?, count.animals))
            }),
        );
        shown.extend(used_counts(work).map(|count| count.subregion.as_str()));
    }
    let places = || {
        let on_shore = lines
            .iter()
            .flat_map(|(name, line)| line.iter().step_by(8).map(move |point| (*name, *point)));
        on_shore.chain(sites.iter().filter(|_| lines.is_empty()).map(|site| (site.0, site.1)))
    };
    let mut map = Map::showing(places().map(|(_, point)| point))?;
    map.lines(Symbol::Line(PALE, 3), "", shore.iter().map(|(_, line)| &line[..]));

    let mut ranked: Vec<_> = densities.values().copied().collect();
    ranked.sort_by(f64::total_cmp);
    let limits = class_limits(*ranked.get(ranked.len() * 9 / 10)?);
    let class_of = |name: &str| {
        densities.get(name).map(|density| limits.iter().filter(|limit| density >= limit).count())
    };
    let largest = sites.iter().map(|site| site.2).fold(1.0, f64::max);
    let radius = |animals: f64| 4.0 + 26.0 * (animals / largest).sqrt();
    for (class, colour) in SEQUENCE.into_iter().enumerate() {
        let width = if densities.len() > 12 { 3 } else { 7 };
        map.lines(
            Symbol::Line(colour, width),
            "",
            lines.iter().filter(|l| class_of(l.0) == Some(class)).map(|l| l.1),
        );
        let label = match (class.checked_sub(1).map(|below| limits[below]), limits.get(class)) {
            (Some(low), Some(high)) => format!("{} to {}", short(low), short(*high)),
            (Some(low), None) => format!("{} or more animals per km", short(low)),
            (None, _) => format!("Under {}", short(limits[0])),
        };
        map.key(Symbol::Fill(colour, 1.0), &label);
    }
    for (class, colour) in SEQUENCE.into_iter().enumerate() {
        let own = sites.iter().filter(|site| class_of(site.0) == Some(class) && site.2 > 0.0);
        map.circles(Symbol::Dot(colour), "", own.map(|site| (site.1, radius(site.2))));
    }
    let mut groups: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for part in &subregions {
        let label =
            if subregions.len() > 12 { &part.effort.region } else { &part.effort.subregion };
        groups.entry(label).or_default().insert(&part.effort.subregion);
    }
    for (label, members) in groups {
        map.name(
            label,
            places().filter(|(name, _)| members.contains(name)).map(|(_, point)| point),
        );
    }
    Some(map.finish(&if sites.is_empty() {
        "Animals per km of accessible shore in each subregion, at its latest survey.".to_owned()
    } else {
        format!("Animals per km of accessible shore in each subregion, at its latest survey. Circles are sites, sized by count; the largest is {}.", short(largest))
    }))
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
