//! The keys of a trawl survey. docs/trawl.md describes each.

use std::str::FromStr;

use littoral_messages::{Error, Result, error, suggest, unaccented};
use serde::Deserialize;

use crate::strata::{Multiplier, written};

/// The name of the multiplier that turns an index into an abundance.
pub(super) const CATCHABILITY: &str = "catchability";
const TONNES_IN_A_POUND: f64 = 0.000_453_592_37;

/// A trawl survey's own keys, beside the [`SurveyKeys`](crate::strata::SurveyKeys).
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TrawlKeys {
    /// The net's spread on every tow, in metres.
    pub spread: Option<f64>,
    /// Whether spreads are between the `wings` or the `doors`. It changes no number.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub spread_of: Option<SpreadOf>,
    /// `kg`, `g`, `lb`, `t` or `number`. Weights then give estimates in tonnes.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub catch_unit: Option<CatchUnit>,
    /// The share of what lies in the swept area that is caught, as `VALUE:CV[:DF]`.
    #[serde(default, deserialize_with = "written::with_colons")]
    #[schemars(with = "serde_json::Value")]
    pub catchability: Option<Catchability>,
    /// Whether to lessen each variance by the share of the stratum that was swept.
    #[serde(default)]
    pub finite_correction: bool,
    /// `drop` or `mean`, for tows with no swept area, which are otherwise refused.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub missing_swept: Option<MissingSwept>,
}

/// The choice that has a word among its names, of which the first is the usual one.
fn choose<T: Copy>(word: &str, choices: &[(&str, T)]) -> Result<T> {
    let plain: String = unaccented(word).filter(|c| c.is_alphanumeric()).collect();
    let found = choices.iter().find(|(names, _)| names.split(' ').any(|name| name == plain));
    found.map(|(_, choice)| *choice).ok_or_else(|| {
        let usual = choices.iter().filter_map(|(names, _)| names.split(' ').next());
        error!(strata_unknown_word, word).with_remedy(suggest(word, usual))
    })
}

/// What catches are measured in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CatchUnit {
    /// `kg`.
    Kilograms,
    /// `g`.
    Grams,
    /// `lb`.
    Pounds,
    /// `t`.
    Tonnes,
    /// `number`, of animals.
    Number,
}

impl CatchUnit {
    /// What one of it weighs, if it is a weight.
    pub(super) fn tonnes(self) -> Option<f64> {
        match self {
            Self::Kilograms => Some(1e-3),
            Self::Grams => Some(1e-6),
            Self::Pounds => Some(TONNES_IN_A_POUND),
            Self::Tonnes => Some(1.0),
            Self::Number => None,
        }
    }
}

impl FromStr for CatchUnit {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        let choices = [
            ("kg kgs kilograms", Self::Kilograms),
            ("g grams", Self::Grams),
            ("lb lbs pounds", Self::Pounds),
            ("t tonne tonnes", Self::Tonnes),
            ("number numbers n count nombre", Self::Number),
        ];
        choose(word, &choices)
    }
}

/// Where a net's spread is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpreadOf {
    /// Between the ends of its wings.
    Wings,
    /// Between its doors.
    Doors,
}

impl FromStr for SpreadOf {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        choose(word, &[("wings wing", Self::Wings), ("doors door", Self::Doors)])
    }
}

/// What becomes of a tow with no swept area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum MissingSwept {
    /// It is left out.
    Drop,
    /// What it lacks is the mean of its year's other tows.
    Mean,
}

impl FromStr for MissingSwept {
    type Err = Error;

    fn from_str(word: &str) -> Result<Self> {
        choose(word, &[("drop", Self::Drop), ("mean", Self::Mean)])
    }
}

/// The multiplier named `catchability`. It is written `VALUE:CV[:DF]`.
#[derive(Clone, Debug, PartialEq)]
pub struct Catchability {
    pub(super) multiplier: Multiplier,
}

impl FromStr for Catchability {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parsed = format!("{CATCHABILITY}={text}").parse::<Multiplier>().ok();
        let multiplier = parsed.filter(|own| own.name == CATCHABILITY);
        Ok(Self { multiplier: multiplier.ok_or_else(|| error!(trawl_not_a_catchability, text))? })
    }
}
