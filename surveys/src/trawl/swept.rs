//! The area that a tow swept.

use std::ops::RangeInclusive;

use littoral_messages::numbers::significant;
use littoral_messages::{Notes, Result, ensure, error, note, say, warn};
use littoral_tables::{Column, Row};

use super::keys::{SpreadOf, TrawlKeys};
use crate::strata::{AreaUnit, Headings, LengthUnit};

const SWEPT: &[&str] = &["swept", "swept_area", "area_swept", "aire_balayée", "surface_balayée"];
const LENGTH: &[&str] =
    &["tow_length", "tow_distance", "distance_towed", "distance_fished", "distance"];
const WINGS: &[&str] = &["wing_spread", "net_width"];
const DOORS: &[&str] = &["door_spread"];

/// From a hand dredge to a long tow of a midwater net. Beyond these, the unit is wrong.
const SWEPT_KM2: RangeInclusive<f64> = 5e-6..=10.0;
const LENGTH_KM: RangeInclusive<f64> = 0.01..=100.0;
const SPREAD_KM: RangeInclusive<f64> = 0.0002..=0.5;
/// Two rows of one tow may differ by this share, from rounding.
const ROUNDING: f64 = 1e-3;

/// Two factors whose product is in km², either of which may be missing.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sweep {
    pub factors: [Option<f64>; 2],
    /// Length times spread, where a column of areas has none.
    spare_km2: Option<f64>,
}

impl Sweep {
    pub fn km2(self) -> Option<f64> {
        self.factors.into_iter().product()
    }

    /// With whatever it lacks taken from another.
    pub fn or(self, other: Self) -> Self {
        Self {
            factors: [0, 1].map(|at| self.factors[at].or(other.factors[at])),
            spare_km2: self.spare_km2.or(other.spare_km2),
        }
    }

    /// Takes length times spread if no area was stated, and says whether it did.
    pub fn fall_back(&mut self) -> bool {
        let [area_km2, _] = &mut self.factors;
        let is_needed = area_km2.is_none() && self.spare_km2.is_some();
        *area_km2 = area_km2.or(self.spare_km2);
        is_needed
    }

    pub fn agrees_with(self, other: Self) -> bool {
        let mut pairs = self.factors.into_iter().zip(other.factors);
        pairs.all(|(a, b)| a.zip(b).is_none_or(|(a, b)| (a - b).abs() <= ROUNDING * a))
    }

    /// Each factor's mean, over those that have it.
    pub fn mean(all: impl Iterator<Item = Self> + Clone) -> Self {
        let mean = |at: usize| {
            let known = all.clone().filter_map(|own| own.factors[at]);
            let count = known.clone().count();
            (count > 0).then(|| known.sum::<f64>() / count as f64)
        };
        Self { factors: [0, 1].map(mean), spare_km2: None }
    }
}

enum Factor {
    Constant(f64),
    Measured { column: Column, scale: f64, possible: RangeInclusive<f64> },
}

impl Factor {
    /// Crews write 0 or a negative code where a sensor failed.
    fn read(&self, row: &Row) -> Result<Option<f64>> {
        match self {
            Self::Constant(value) => Ok(Some(*value)),
            Self::Measured { column, scale, possible } => {
                match row.optional_number(*column)?.filter(|own| *own > 0.0).map(|own| own * scale)
                {
                    Some(value) if !possible.contains(&value) => {
                        Err(row.refuse(*column, say!(trawl_impossible_size)))
                    }
                    value => Ok(value),
                }
            }
        }
    }
}

pub(super) struct SweptColumns {
    factors: [Factor; 2],
    /// The length and spread beside a column of areas.
    spare: Option<[Factor; 2]>,
    /// As the user or the heading says.
    pub spread_of: Option<SpreadOf>,
}

fn measured(
    of: &Headings,
    name: &str,
    (column, scale): (Column, Option<f64>),
    possible: RangeInclusive<f64>,
) -> Result<Factor> {
    let heading = of.heading(column);
    let scale = scale.ok_or_else(|| error!(trawl_no_unit, heading, name).at(of.table.name()))?;
    Ok(Factor::Measured { column, scale, possible })
}

/// A column of lengths, with the kilometres in its unit.
fn lengths(of: &Headings, names: &[&str]) -> Result<Option<(Column, Option<f64>)>> {
    Ok(of.measure::<LengthUnit>(names)?.map(|(column, unit)| (column, unit.map(|unit| unit.km))))
}

/// The column of spreads, and where its heading says they were measured.
fn spreads(
    of: &Headings,
    keys: &TrawlKeys,
    notes: &mut Notes,
) -> Result<(Factor, Option<SpreadOf>)> {
    let file = of.table.name();
    let plain = lengths(of, &["spread"])?;
    let wings = lengths(of, WINGS)?;
    let doors = lengths(of, DOORS)?;
    let found = plain.or(wings).or(doors);
    if let Some(metres) = keys.spread {
        ensure!(SPREAD_KM.contains(&(metres / 1000.0)), trawl_bad_spread)?;
        if let Some((column, _)) = found {
            warn!(notes, trawl_column_overruled, file, heading = of.heading(column));
        }
        return Ok((Factor::Constant(metres / 1000.0), None));
    }
    if let (None, Some((wings, _)), Some((doors, _))) = (plain, wings, doors) {
        let wings = of.heading(wings);
        return Err(error!(trawl_two_spreads, wings, doors = of.heading(doors)).at(file));
    }
    let (column, km) = found.ok_or_else(|| error!(trawl_no_spread).at(file))?;
    let named = [(wings, SpreadOf::Wings), (doors, SpreadOf::Doors)].into_iter();
    let mut named = named.filter(|(own, _)| own.is_some_and(|(own, _)| own == column));
    let stated = named.next().map(|(_, place)| place);
    if stated.zip(keys.spread_of).is_some_and(|(stated, given)| stated != given) {
        warn!(notes, trawl_spread_of_differs, file, heading = of.heading(column));
    }
    Ok((measured(of, "spread_m", (column, km), SPREAD_KM)?, stated))
}

/// Areas come first, so lengths and spreads that are unclear are no reason to refuse a table.
fn spare(of: &Headings, keys: &TrawlKeys) -> Option<[Factor; 2]> {
    let length = measured(of, "tow_length_m", lengths(of, LENGTH).ok()??, LENGTH_KM).ok()?;
    let (spread, _) = spreads(of, keys, &mut Notes::default()).ok()?;
    Some([length, spread])
}

impl SweptColumns {
    /// A column of areas is used unless the user speaks of lengths or spreads.
    pub fn find(
        of: &Headings,
        keys: &TrawlKeys,
        wants_lengths: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let file = of.table.name();
        let areas = of.measure::<AreaUnit>(SWEPT)?;
        if let Some((column, unit)) = areas.filter(|_| !wants_lengths && keys.spread.is_none()) {
            let area = measured(of, "swept_km2", (column, unit.map(|own| own.km2)), SWEPT_KM2)?;
            return Ok(Self {
                factors: [area, Factor::Constant(1.0)],
                spare: spare(of, keys),
                spread_of: keys.spread_of,
            });
        }
        let length = lengths(of, LENGTH)?.ok_or_else(|| match areas {
            Some(_) => error!(trawl_spread_needs_lengths).at(file),
            None => error!(trawl_no_swept_columns).at(file),
        })?;
        if let Some((column, _)) = areas {
            note!(notes, trawl_swept_not_read, file, heading = of.heading(column));
        }
        let length = measured(of, "tow_length_m", length, LENGTH_KM)?;
        let (spread, stated) = spreads(of, keys, notes)?;
        Ok(Self { factors: [length, spread], spare: None, spread_of: keys.spread_of.or(stated) })
    }

    pub fn reads(&self, wanted: Column) -> bool {
        self.factors
            .iter()
            .any(|own| matches!(own, Factor::Measured { column, .. } if *column == wanted))
    }

    pub fn read(&self, row: &Row) -> Result<Sweep> {
        let [first, second] = &self.factors;
        let mut sweep = Sweep { factors: [first.read(row)?, second.read(row)?], spare_km2: None };
        if let (None, Some([length, spread])) = (sweep.km2(), &self.spare) {
            sweep.spare_km2 =
                length.read(row)?.zip(spread.read(row)?).map(|(length, spread)| length * spread);
        }
        match sweep.km2().or(sweep.spare_km2).filter(|km2| km2 > SWEPT_KM2.end()) {
            Some(km2) => Err(row.locate(error!(trawl_sweeps_too_much, km2 = significant(km2)))),
            None => Ok(sweep),
        }
    }
}
