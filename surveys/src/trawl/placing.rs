//! From tows as they were written to samples: each in a stratum, with a swept area.

use std::collections::{BTreeMap, HashMap};

use littoral_gis::Ground;
use littoral_messages::numbers::{short, significant};
use littoral_messages::{Notes, Result, ensure, error, say, suggest, warn};

use super::ages::Age;
use super::keys::MissingSwept;
use super::swept::Sweep;
use super::tows::Tow;
use crate::strata::{StrataTable, Stratum, natural};
use crate::warnings::warn_of;

/// A survey's tows are much alike, so one that is this many times the median, or as many times
/// less, may be mistyped.
const ODD_RATIO: f64 = 5.0;
/// Few survey nets sweep more in a tow.
const LARGE_KM2: f64 = 1.0;

pub(super) struct Sample<'a> {
    pub tow: Tow<'a>,
    pub swept_km2: f64,
}

impl Sample<'_> {
    /// Of one age, or of all.
    pub fn catch(&self, age: Option<Age>) -> f64 {
        match age {
            Some(_) => self.tow.catches.get(&age).copied().unwrap_or(0.0),
            None => self.tow.catches.values().sum(),
        }
    }

    /// Its catch per km².
    pub fn density(&self, age: Option<Age>) -> f64 {
        self.catch(age) / self.swept_km2
    }
}

/// One stratum in one year. It may have no tows.
pub(super) struct Sampled<'a> {
    pub stratum: &'a Stratum,
    pub samples: Vec<Sample<'a>>,
}

impl Sampled<'_> {
    pub fn swept_km2(&self) -> f64 {
        self.samples.iter().map(|own| own.swept_km2).sum()
    }
}

/// One year's survey, with its strata in order of name.
pub(super) struct Season<'a> {
    /// As the rows give it.
    pub year: Option<i16>,
    pub strata: Vec<Sampled<'a>>,
}

impl<'a> Season<'a> {
    /// Each year's. `only_year` chooses the strata's areas where the tows have no year.
    pub fn all(
        tows: Vec<Tow<'a>>,
        strata: &'a StrataTable,
        only_year: Option<i16>,
        missing: Option<MissingSwept>,
        notes: &mut Notes,
    ) -> Result<Vec<Self>> {
        let mut years: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for tow in tows {
            years.entry(tow.year).or_default().push(tow);
        }
        let season = |(year, tows): (Option<i16>, _)| {
            let samples = with_areas(tows, missing, notes)?;
            warn_of_odd_areas(&samples, notes);
            Ok(Self { year, strata: place(samples, strata, year.or(only_year), notes)? })
        };
        years.into_iter().map(season).collect()
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample<'a>> + Clone {
        self.strata.iter().flat_map(|own| &own.samples)
    }
}

fn with_areas<'a>(
    tows: Vec<Tow<'a>>,
    missing: Option<MissingSwept>,
    notes: &mut Notes,
) -> Result<Vec<Sample<'a>>> {
    let mean = Sweep::mean(tows.iter().map(|tow| tow.sweep));
    let lacking: Vec<_> = tows.iter().filter(|tow| tow.sweep.km2().is_none()).collect();
    if let Some(first) = lacking.first() {
        let checked = ensure!(lacking.len() < tows.len(), trawl_none_swept).and(ensure!(
            missing.is_some(),
            trawl_not_swept,
            tow = first.name()
        ));
        checked.map_err(|error| first.row.locate(error))?;
    }
    let is_filled = missing == Some(MissingSwept::Mean);
    warn_of(lacking.iter().map(|tow| tow.name_and_row()), notes, |tows| match is_filled {
        true => say!(trawl_given_the_mean, tows),
        false => say!(trawl_dropped, tows),
    });
    let sample = |tow: Tow<'a>| {
        let sweep = if is_filled { tow.sweep.or(mean) } else { tow.sweep };
        Some(Sample { swept_km2: sweep.km2()?, tow })
    };
    Ok(tows.into_iter().filter_map(sample).collect())
}

fn warn_of_odd_areas(samples: &[Sample], notes: &mut Notes) {
    let mut areas: Vec<_> = samples.iter().map(|own| own.swept_km2).collect();
    areas.sort_by(f64::total_cmp);
    let Some(&median) = areas.get(areas.len() / 2) else { return };
    if median > LARGE_KM2 {
        warn!(notes, trawl_large_tows, km2 = significant(median));
    }
    let usual = median / ODD_RATIO..=median * ODD_RATIO;
    let odd = samples.iter().filter(|own| !usual.contains(&own.swept_km2));
    warn_of(odd.map(|own| own.tow.name_and_row()), notes, |tows| {
        say!(trawl_odd_areas, tows, km2 = significant(median))
    });
}

/// The stratum that a tow's position is in.
fn around<'a>(strata: &'a StrataTable, tow: &Tow) -> Option<&'a Stratum> {
    strata.all.get(strata.shapes.as_ref()?.holding(tow.position?)?)
}

fn stratum_of<'a>(strata: &'a StrataTable, own: &Tow, year: Option<i16>) -> Result<&'a Stratum> {
    let file = &strata.name;
    let tow = || own.name();
    match (own.stratum, own.position.filter(|_| strata.shapes.is_some())) {
        (Some(name), _) => strata.find(name, year).ok_or_else(|| {
            if let Some(year) = year.filter(|_| strata.all.iter().any(|own| own.name == name)) {
                return error!(trawl_no_area_that_year, name, file, year);
            }
            let known = strata.of_year(year).map(|own| own.name.as_str());
            error!(trawl_unknown_stratum, tow = tow(), name, file).with_remedy(suggest(name, known))
        }),
        (None, Some(at)) => around(strata, own).ok_or_else(|| {
            error!(trawl_outside, tow = tow(), file, x = short(at.x), y = short(at.y))
        }),
        (None, None) => Err(error!(trawl_in_no_stratum, tow = tow())),
    }
}

fn place<'a>(
    samples: Vec<Sample<'a>>,
    strata: &'a StrataTable,
    year: Option<i16>,
    notes: &mut Notes,
) -> Result<Vec<Sampled<'a>>> {
    let mut placed: HashMap<&str, Vec<Sample>> = HashMap::new();
    let mut elsewhere = Vec::new();
    let mut ashore = Vec::new();
    for sample in samples {
        let tow = &sample.tow;
        let stratum = stratum_of(strata, tow, year).map_err(|error| tow.row.locate(error))?;
        if let Some((shapes, position)) = strata.shapes.as_ref().zip(tow.position) {
            if around(strata, tow).is_none_or(|own| own.name != stratum.name) {
                elsewhere.push(tow.name_and_row());
            } else if !matches!(shapes.ground(position), Ground::Water(_)) {
                ashore.push(tow.name_and_row());
            }
        }
        placed.entry(&stratum.name).or_default().push(sample);
    }
    warn_of(elsewhere, notes, |tows| say!(trawl_elsewhere, tows));
    warn_of(ashore, notes, |tows| say!(trawl_ashore, tows));
    let sampled = |stratum: &'a Stratum| {
        let own = Sampled { stratum, samples: placed.remove(&*stratum.name).unwrap_or_default() };
        ensure!(
            own.swept_km2() <= stratum.area_km2,
            trawl_more_than_stratum,
            name = &stratum.name,
            swept_km2 = significant(own.swept_km2()),
            area_km2 = significant(stratum.area_km2),
        )
        .map_err(|error| error.at(&strata.name))?;
        Ok(own)
    };
    let mut all = strata.of_year(year).map(sampled).collect::<Result<Vec<_>>>()?;
    all.sort_by(|a, b| natural(&a.stratum.name, &b.stratum.name));
    Ok(all)
}
