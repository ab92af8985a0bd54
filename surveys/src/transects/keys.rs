//! The method's own keys. docs/transects.md describes each.

use std::path::PathBuf;
use std::str::FromStr;

use littoral_messages::{Error, Result, ensure, error, suggest};
use serde::Deserialize;

use super::covariates::Covariate;
use super::truncation::{Edge, Truncation};
use crate::lines::LineKeys;
use crate::strata::{EncounterVariance, Units, written};

const MOST_REPLICATES: u32 = 100_000;
/// Fewer would leave a 95% interval to one or two of them.
const FEWEST_REPLICATES: u32 = 20;

/// The keys of a line-transect survey.
#[derive(Clone, Debug, Default, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TransectKeys {
    /// A table of each transect's effort, if the sightings lack it.
    pub transects: Option<PathBuf>,
    /// A table of each object's transect, if the sightings lack it.
    pub objects: Option<PathBuf>,
    /// The units of distance, effort and area.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "serde_json::Value")]
    pub units: Option<Units>,
    /// The distances that are kept.
    #[serde(default, deserialize_with = "written::with_colons")]
    #[schemars(with = "serde_json::Value")]
    pub truncate: Option<Truncation>,
    /// Whether detection is certain at the left truncation, and not on the line.
    #[serde(default)]
    pub blind_strip: bool,
    /// Whether only one side of the line was watched.
    #[serde(default)]
    pub one_side: bool,
    /// The edges of the bins of distance.
    #[serde(default, deserialize_with = "written::each")]
    #[schemars(with = "serde_json::Value")]
    pub bins: Vec<Edge>,
    /// The detection function's main shape. The default is to choose by AIC.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub key: Option<Key>,
    /// The series that adjusts it.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub adjust: Option<Adjustment>,
    /// That series' terms. The default is to choose them by AIC.
    #[serde(default, deserialize_with = "written::each")]
    #[schemars(with = "serde_json::Value")]
    pub orders: Vec<Order>,
    /// What the detection function's scale depends on.
    #[serde(default, deserialize_with = "written::each")]
    #[schemars(with = "serde_json::Value")]
    pub covariates: Vec<Covariate>,
    /// How two observers worked, if there were two.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub observers: Option<Observers>,
    /// What each one's chance of seeing a group depends on, beside distance.
    #[serde(default, deserialize_with = "written::each")]
    #[schemars(with = "serde_json::Value")]
    pub recapture: Vec<Covariate>,
    /// Where their sightings are taken to be independent.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub independence: Option<Independence>,
    /// The variance among transects.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub variance: Option<EncounterVariance>,
    /// How group size enters it.
    #[serde(default, deserialize_with = "written::with_commas")]
    #[schemars(with = "Option<String>")]
    pub group_variance: Option<GroupVariance>,
    /// The number of bootstrap replicates.
    pub bootstrap: Option<u32>,
    /// Tracks or lines to measure the effort from. In a project their keys stand beside these.
    #[serde(skip)]
    pub flights: LineKeys,
}

/// The main shape of a detection function.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Key {
    /// `hn`.
    HalfNormal,
    /// `hr`.
    HazardRate,
    /// `uniform`.
    Uniform,
    /// `auto`: the best of the usual models by AIC.
    #[default]
    Auto,
}

/// A series of terms that adjust a [`Key`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Adjustment {
    /// `none`.
    #[default]
    None,
    /// `cos`.
    Cosine,
    /// `poly`.
    Polynomial,
    /// `herm`.
    Hermite,
}

/// How two observers worked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Observers {
    /// `independent`: neither knew what the other saw.
    Independent,
    /// `trial`: the second's sightings test the first.
    Trial,
}

/// Where two observers' sightings are taken to be independent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Independence {
    /// `point`: on the line alone.
    #[default]
    Point,
    /// `full`: at every distance.
    Full,
}

/// How group size enters the variance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroupVariance {
    /// `innes`: through each transect's estimated animals (Innes et al. 2002).
    #[default]
    Innes,
    /// `counts`: as a term beside that of the counts of groups.
    Counts,
}

/// Reads each value by its word, and gives that word back.
macro_rules! words {
    ($kind:ident: $($value:ident = $word:literal $(| $other:literal)*),*) => {
        impl FromStr for $kind {
            type Err = Error;

            fn from_str(word: &str) -> Result<Self> {
                match word.to_ascii_lowercase().as_str() {
                    $($word $(| $other)* => Ok(Self::$value),)*
                    _ => Err(error!(strata_unknown_word, word).with_remedy(suggest(word, [$($word),*]))),
                }
            }
        }
    };
}

words!(Key: HalfNormal = "hn", HazardRate = "hr", Uniform = "uniform" | "unif", Auto = "auto");
words!(Adjustment: None = "none", Cosine = "cos", Polynomial = "poly", Hermite = "herm");
words!(Observers: Independent = "independent" | "io", Trial = "trial");
words!(Independence: Point = "point", Full = "full");
words!(GroupVariance: Innes = "innes", Counts = "counts");

/// The order of an adjustment term, from 1 to 12.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order(pub(super) u8);

impl FromStr for Order {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let order = text.trim().parse().ok().filter(|order| (1..=12).contains(order));
        order.map(Self).ok_or_else(|| error!(transects_not_an_order, text))
    }
}

impl TransectKeys {
    /// Whether the chance of detection comes from two observers alone, with no key.
    pub(super) fn is_fully_independent(&self) -> bool {
        self.independence == Some(Independence::Full)
    }

    /// Refuses keys that would have no effect, or that contradict each other.
    pub(super) fn check(&self) -> Result<()> {
        let key = self.key.unwrap_or_default();
        let adjust = self.adjust.unwrap_or_default();
        let has_covariates = !self.covariates.is_empty();
        let has_terms = adjust != Adjustment::None;
        let is_of_two = !self.recapture.is_empty() || self.independence.is_some();
        ensure!(self.observers.is_some() || !is_of_two, transects_needs_observers)?;
        ensure!(
            !(self.is_fully_independent() && (has_covariates || has_terms)),
            transects_full_has_no_key
        )?;
        ensure!(!(has_covariates && has_terms), transects_covariates_and_terms)?;
        ensure!(!(has_covariates && key == Key::Uniform), transects_uniform_has_no_scale)?;
        ensure!(self.orders.is_empty() || (has_terms && key != Key::Auto), transects_orders_alone)?;
        ensure!(self.orders.is_sorted_by(|a, b| a < b), transects_orders_unsorted)?;
        let is_even = self.orders.iter().all(|Order(order)| order % 2 == 0);
        ensure!(is_even || adjust == Adjustment::Cosine, transects_orders_odd)?;
        let is_enough = |count| (FEWEST_REPLICATES..=MOST_REPLICATES).contains(&count);
        let (least, most) = (FEWEST_REPLICATES, MOST_REPLICATES);
        ensure!(self.bootstrap.is_none_or(is_enough), transects_replicates, least, most)?;
        let has_tables = self.transects.is_some() || self.objects.is_some();
        ensure!(!(has_tables && self.flights.is_given()), transects_two_efforts)
    }
}
