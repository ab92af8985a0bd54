//! Units of length and area.

use std::str::FromStr;

use littoral_messages::{Error, Result, error, unaccented};

/// Each unit's names, its usual one first, and its metres.
const LENGTHS: [(&str, f64); 7] = [
    ("km kilometre kilometres kilometer kilometers", 1000.0),
    ("m metre metres meter meters", 1.0),
    ("cm", 0.01),
    ("nmi nm nauticalmile nauticalmiles", 1852.0),
    ("mi mile miles", 1609.344),
    ("ft foot feet pieds", 0.3048),
    ("yd yard yards", 0.9144),
];
/// Those that are not the square of a length, with their square kilometres.
const AREAS: [(&str, f64); 2] =
    [("ha hectare hectares", 0.01), ("acre acres", 0.004_046_856_422_4)];

fn among(word: &str, units: &[(&'static str, f64)]) -> Option<(&'static str, f64)> {
    let &(names, size) = units.iter().find(|(names, _)| names.split(' ').any(|own| own == word))?;
    Some((names.split(' ').next()?, size))
}

fn plain(word: &str) -> String {
    unaccented(&word.replace('²', "2")).filter(|c| c.is_alphanumeric()).collect()
}

/// A unit such as `m`, `km` or `nmi`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LengthUnit {
    pub(crate) name: &'static str,
    pub(crate) km: f64,
}

impl LengthUnit {
    pub(crate) const KM: Self = Self { name: "km", km: 1.0 };
}

impl FromStr for LengthUnit {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        let (name, metres) =
            among(&plain(word), &LENGTHS).ok_or_else(|| error!(strata_not_a_length_unit, word))?;
        Ok(Self { name, km: metres / 1000.0 })
    }
}

/// A unit such as `km2`, `ha` or `nmi2`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AreaUnit {
    pub(crate) km2: f64,
}

impl AreaUnit {
    pub(crate) const KM2: Self = Self { km2: 1.0 };
}

impl FromStr for AreaUnit {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        let bare = plain(word);
        let side = bare.strip_suffix('2').or(bare.strip_suffix("sq"));
        let side = side.or(bare.strip_prefix("square")).or(bare.strip_prefix("sq"));
        let square = side.and_then(|side| among(side, &LENGTHS)).map(|(_, m)| (m / 1000.0).powi(2));
        let km2 = square.or_else(|| among(&bare, &AREAS).map(|(_, km2)| km2));
        Ok(Self { km2: km2.ok_or_else(|| error!(strata_not_an_area_unit, word))? })
    }
}

/// The units of columns whose headings state none. It is written `m,km,km2`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// Of distances from the line, and of their truncation and bins.
    pub distance: LengthUnit,
    /// Of the lengths of transects.
    pub effort: LengthUnit,
    /// Of strata.
    pub area: AreaUnit,
}

impl FromStr for Units {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [distance, effort, area] => Ok(Self {
                distance: distance.parse()?,
                effort: effort.parse()?,
                area: area.parse()?,
            }),
            _ => Err(error!(strata_not_three_units, text)),
        }
    }
}
