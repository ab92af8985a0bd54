//! Effort and sightings as tables.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::{Strata, Stratum};
use littoral_messages::{Level, Notes, Result, ensure, list, say, warn};
use littoral_tables::{Cell, Column, Row, Sheet, Table, cells, same_heading};

use super::flown::Flown;
use super::placing::Placed;
use crate::strata::natural;

/// What a reader of flat files would take for the columns that are written here.
const TAKEN: [&str; 18] = [
    "stratum",
    "Region.Label",
    "strate",
    "area",
    "area_km2",
    "transect",
    "Sample.Label",
    "effort",
    "effort_km",
    "distance",
    "distance_m",
    "distance_km",
    "distance_nmi",
    "distance_nm",
    "distance_ft",
    "distance (m)",
    "distance (km)",
    "distance (nmi)",
];

/// The rows of the table of effort.
pub(super) struct Samples {
    samples: Vec<Sample>,
    each_year: bool,
}

/// One transect in one stratum, or a stratum that has none.
struct Sample {
    year: Option<i16>,
    stratum: Stratum,
    name: Option<String>,
    effort_km: f64,
    /// Indices into [`Flown::transects`].
    members: Vec<usize>,
}

impl Samples {
    pub fn new(flown: &Flown, strata: &Strata, each_year: bool, notes: &mut Notes) -> Result<Self> {
        let years: BTreeSet<_> = flown.transects.iter().map(|own| own.year).collect();
        ensure!(!each_year || !years.contains(&None), lines_years_unknown)?;
        if !each_year && years.iter().flatten().count() > 1 {
            warn!(
                notes,
                lines_years_pooled,
                years = list(years.iter().flatten().map(i16::to_string))
            );
        }
        let mut members = BTreeMap::<_, BTreeMap<&String, Vec<usize>>>::new();
        for (number, own) in flown.transects.iter().enumerate() {
            let of_stratum = members.entry((own.year.filter(|_| each_year), own.stratum));
            of_stratum.or_default().entry(&own.name).or_default().push(number);
        }
        let mut samples = Vec::new();
        for year in if each_year { years } else { BTreeSet::from([None]) } {
            for (index, stratum) in strata.all().iter().enumerate() {
                let mut stratum = stratum.clone();
                stratum.polygons.clear();
                let sample = |name: Option<&String>, members: Vec<usize>| {
                    let effort_km = members.iter().map(|&own| flown.transects[own].effort_km).sum();
                    Sample {
                        year,
                        stratum: stratum.clone(),
                        name: name.cloned(),
                        effort_km,
                        members,
                    }
                };
                if let Some(own) = members.remove(&(year, index)) {
                    samples
                        .extend(own.into_iter().map(|(name, members)| sample(Some(name), members)));
                    continue;
                }
                samples.push(sample(None, Vec::new()));
                let said = match year {
                    Some(year) => say!(lines_no_effort_in_year, stratum = &stratum.name, year),
                    None => say!(lines_no_effort, stratum = &stratum.name),
                };
                notes.tell(Level::Warning, said);
            }
        }
        samples.sort_by(|a, b| {
            let [one, other] = [a, b].map(|own| own.name.as_deref().unwrap_or_default());
            let by_stratum = natural(&a.stratum.name, &b.stratum.name);
            a.year.cmp(&b.year).then(by_stratum).then_with(|| natural(one, other))
        });
        Ok(Self { samples, each_year })
    }

    fn sheet(&self, more: &[(&str, usize)]) -> Sheet {
        let first = [("stratum", 0), ("area_km2", 2), ("transect", 0), ("effort_km", 3)];
        let year = self.each_year.then_some(("year", 0));
        Sheet::new(&first.into_iter().chain(more.iter().copied()).chain(year).collect::<Vec<_>>())
    }

    fn row(&self, sample: &Sample, more: Vec<Cell>) -> Vec<Cell> {
        let Sample { year, stratum, name, effort_km, .. } = sample;
        let first = cells![&stratum.name, stratum.water_km2, name.as_ref(), *effort_km];
        first.into_iter().chain(more).chain(self.each_year.then(|| (*year).into())).collect()
    }

    pub fn effort(&self, strata: &Strata) -> Sheet {
        let area_km2: f64 = strata.all().iter().map(|stratum| stratum.water_km2).sum();
        let mut sheet = self.sheet(&[]);
        for of_year in self.samples.chunk_by(|a, b| a.year == b.year) {
            of_year.iter().for_each(|sample| sheet.push(self.row(sample, Vec::new())));
            let effort_km: f64 = of_year.iter().map(|sample| sample.effort_km).sum();
            let mut total = cells!["total", area_km2, Cell::Empty, effort_km];
            total.extend(self.each_year.then(|| of_year[0].year.into()));
            sheet.push(total);
        }
        sheet
    }

    /// A row for each sighting, and one for each transect that has none.
    pub fn distances(&self, sightings: &Table, placed: &[Option<Placed>]) -> Sheet {
        let is_taken = |heading: &str| {
            let mut taken = TAKEN.into_iter().chain(["year"]);
            heading.is_empty() || taken.any(|own| same_heading(own, heading))
        };
        let others: Vec<_> = sightings.headings().filter(|(_, own)| !is_taken(own)).collect();
        let headings = others.iter().map(|(_, heading)| (*heading, 0));
        let mut sheet =
            self.sheet(&[("distance_km", 4)].into_iter().chain(headings).collect::<Vec<_>>());
        let mut seen = BTreeMap::<usize, Vec<Vec<Cell>>>::new();
        for (row, placed) in sightings.rows().zip(placed) {
            let Some(Placed { transect, distance_m, .. }) = placed else { continue };
            let mut cells = cells![distance_m / 1000.0];
            cells.extend(others.iter().map(|(column, _)| copied(&row, *column)));
            seen.entry(*transect).or_default().push(cells);
        }
        for sample in self.samples.iter().filter(|sample| sample.name.is_some()) {
            let own = sample.members.iter().filter_map(|member| seen.remove(member));
            let mut rows: Vec<_> = own.flatten().collect();
            if rows.is_empty() {
                rows.push(vec![Cell::Empty; others.len() + 1]);
            }
            rows.into_iter().for_each(|cells| sheet.push(self.row(sample, cells)));
        }
        sheet
    }
}

/// A cell as it was written, unless it is a number that would not be read as one in its new file.
fn copied(row: &Row, column: Column) -> Cell {
    let text = row.cell(column);
    match row.optional_number(column) {
        Ok(Some(number)) if text.contains([',', '-', '+']) => number.into(),
        _ if text.is_empty() => Cell::Empty,
        _ => text.into(),
    }
}
