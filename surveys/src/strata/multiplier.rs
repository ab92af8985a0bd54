//! Corrections that divide every stratum's estimate, and whose error all share.

use std::str::FromStr;
use std::sync::Arc;

use littoral_messages::numbers::{decimal, significant};
use littoral_messages::{Error, Result, ensure, error, say, say_each, texts, warn};
use littoral_page::Page;
use littoral_tables::{Sheet, cells};

use super::amount::{Amount, SharedError};
use crate::method::Reading;

/// A correction that divides, such as availability. It is written `NAME=VALUE:CV[:DF]`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Multiplier {
    /// Surveys that name the same one share its error.
    pub name: String,
    /// What the estimate is divided by.
    pub value: f64,
    /// Its standard error over its value.
    pub cv: f64,
    /// The degrees of freedom of that CV, which may be infinite.
    pub df: f64,
}

impl FromStr for Multiplier {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || error!(strata_not_a_multiplier, text);
        let (name, numbers) = text.rsplit_once('=').ok_or_else(malformed)?;
        let numbers: Option<Vec<f64>> =
            numbers.split(':').map(|own| own.trim().parse().ok()).collect();
        let (value, cv, df) = match numbers.as_deref() {
            Some(&[value, cv]) => (value, cv, f64::INFINITY),
            Some(&[value, cv, df]) => (value, cv, df),
            _ => return Err(malformed()),
        };
        let is_named = name.contains(char::is_alphanumeric);
        if !(is_named && (1e-9..=1e9).contains(&value) && (0.0..=2.0).contains(&cv) && df >= 1.0) {
            return Err(malformed());
        }
        Ok(Self { name: name.trim().to_owned(), value, cv, df })
    }
}

/// All of one survey's.
#[derive(Default)]
pub(crate) struct Multipliers {
    all: Vec<(Multiplier, Arc<SharedError>)>,
}

impl Multipliers {
    /// Those that are given, and an availability that has been worked out.
    pub fn new(given: impl IntoIterator<Item = Multiplier>, reading: &mut Reading) -> Result<Self> {
        let mut own = Self::default();
        for mut multiplier in given {
            multiplier.name = reading.notes.error_name(&multiplier.name);
            let name = &multiplier.name;
            ensure!(own.iter().all(|other| other.name != *name), strata_multiplier_twice, name)?;
            if multiplier.cv == 0.0 && multiplier.value != 1.0 {
                warn!(reading.notes, strata_multiplier_exact, name);
            }
            if (1.0..=5.0).contains(&multiplier.value) && multiplier.value != 1.0 {
                warn!(reading.notes, strata_multiplier_lowers, name, value = multiplier.value);
            }
            own.add(multiplier, false);
        }
        Ok(own)
    }

    /// Adds one, which may have been estimated from this survey alone, as birth timing is.
    pub fn add(&mut self, multiplier: Multiplier, is_of_this_survey: bool) {
        let error = SharedError::single(&multiplier.name, is_of_this_survey, multiplier.df);
        self.all.push((multiplier, error));
    }

    pub fn iter(&self) -> impl Iterator<Item = &Multiplier> {
        self.all.iter().map(|(multiplier, _)| multiplier)
    }

    /// Those that other surveys may have too.
    pub fn named_by_user(&self) -> impl Iterator<Item = &Multiplier> {
        self.all.iter().filter(|(_, error)| !error.is_of_this_survey).map(|(own, _)| own)
    }

    /// An amount divided by them all.
    pub fn correct(&self, amount: Amount) -> Amount {
        self.all.iter().fold(amount, |amount, (own, error)| amount.over(own.value, own.cv, error))
    }

    /// Shows them, and attaches `multipliers`.
    pub fn show(&self, page: &mut Page) {
        if self.all.is_empty() {
            return;
        }
        page.text(say!(strata_multipliers_explained));
        let rows = self.iter().map(|own| {
            let df = own.df.is_finite().then(|| decimal(own.df, 0));
            texts![&own.name, significant(own.value), decimal(own.cv, 3), df]
        });
        page.table(say_each![strata_correction, strata_divides_by, strata_cv, strata_df], rows);
        let rows = self.iter().map(|own| cells![&own.name, own.value, own.cv, own.df]);
        page.attach("multipliers", Sheet::of("name value:4 cv:4 df:1").with_rows(rows));
    }
}
