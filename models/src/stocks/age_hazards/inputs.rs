//! All that the model is given, and the checks on it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use littoral_messages::{Error, Notes, Result, require};
use serde::Deserialize;

use super::process::Conditions;
use super::{Biology, Pregnancies, Removals};
use crate::stocks::check_years;
use crate::{AbundanceSurvey, Covariate};

/// Pups that are born on the same ice.
#[derive(Clone, Debug)]
pub struct Herd {
    pub(super) name: String,
    pub(super) ice: Covariate,
    share: Option<Covariate>,
}

impl Herd {
    /// One herd may have no `share` of the pups, and takes what the others leave.
    pub fn new(name: &str, ice: Covariate, share: Option<Covariate>) -> Self {
        Self { name: name.to_owned(), ice, share }
    }
}

/// The distribution of a survey's error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SurveyError {
    /// Gamma.
    #[default]
    Gamma,
    /// Normal.
    Normal,
}

/// Which of a survey's CV and standard error is taken as known.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SurveyVariance {
    /// Its CV, as a share of the fitted number, so that surveys with equal CVs have equal weights.
    Cv,
    /// Its standard error, as in the paper. A survey that came out low then seems more precise.
    #[default]
    Se,
}

/// Choices on which published versions of the model differ.
#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields, default)]
#[non_exhaustive]
pub struct Options {
    /// The distribution of a survey's error.
    pub survey_error: SurveyError,
    /// What sets a survey's variance.
    pub survey_variance: SurveyVariance,
    /// Larger survey CVs are cut to this. Their shared errors stay whole.
    pub largest_survey_cv: Option<f64>,
    /// Fecundity follows the climate of this many years later.
    pub fecundity_climate_lead: i8,
    /// The same for the survival of the young.
    pub survival_climate_lead: i8,
    /// Whether each herd's `psi1` is the slope of its ice curve too, in place of `psi2`.
    pub ice_slope_is_psi1: bool,
}

/// The data. Every source is optional.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inputs {
    /// Choices among versions of the model.
    pub options: Options,
    /// Surveys of pup production.
    pub pup_surveys: Vec<AbundanceSurvey>,
    /// Surveys of all animals, pups among them.
    pub total_surveys: Vec<AbundanceSurvey>,
    /// A climate index.
    pub climate: Option<Covariate>,
    /// The herds, if ice matters.
    pub herds: Vec<Herd>,
    pub(super) years: RangeInclusive<i16>,
    pub(super) biology: Biology,
    pub(super) pregnancies: Vec<Pregnancies>,
    /// Each year's counts, ending at the oldest age.
    pub(super) ages: BTreeMap<i16, Vec<f64>>,
    pub(super) starting_ages: Option<Vec<f64>>,
    pub(super) removals: Option<Removals>,
}

impl Inputs {
    /// With no data yet.
    pub fn new(years: RangeInclusive<i16>, biology: Biology) -> Result<Self> {
        check_years(&years)?;
        let b = &biology;
        require((2..=150).contains(&b.oldest_age), "`oldest_age` must be from 2 to 150")?;
        require(
            [1, b.first_breeding_age, b.full_breeding_age, b.oldest_age].is_sorted(),
            "`first_breeding_age`, `full_breeding_age` and `oldest_age` must be in order, from 1",
        )?;
        require(b.prime_age <= b.oldest_age, "`prime_age` must be at most `oldest_age`")?;
        require(
            [b.female_share, b.newborn_survival].iter().all(|share| *share > 0.0 && *share <= 1.0),
            "`female_share` and `newborn_survival` must be above 0, and at most 1",
        )?;
        require(
            b.abundance_unit > 0.0 && (b.abundance_unit + b.log_hazard_offset).is_finite(),
            "`abundance_unit` must be above 0, and `log_hazard_offset` a number",
        )?;
        let (options, pup_surveys, total_surveys, herds, pregnancies, ages) = Default::default();
        Ok(Self {
            years,
            biology,
            options,
            pup_surveys,
            total_surveys,
            climate: None,
            herds,
            pregnancies,
            ages,
            starting_ages: None,
            removals: None,
        })
    }

    /// The model's years.
    pub fn years(&self) -> RangeInclusive<i16> {
        self.years.clone()
    }

    /// The species.
    pub fn biology(&self) -> &Biology {
        &self.biology
    }

    /// The pregnancy samples.
    pub fn pregnancies(&self) -> &[Pregnancies] {
        &self.pregnancies
    }

    /// The removals.
    pub fn removals(&self) -> Option<&Removals> {
        self.removals.as_ref()
    }

    /// Hazards never empty a stock, so the fit itself would not show that a kill is impossible.
    pub(super) fn check_removals(&self, largest_start: f64) -> Result<()> {
        let Some(removals) = &self.removals else { return Ok(()) };
        let largest = |surveys: &[AbundanceSurvey]| {
            surveys.iter().map(|survey| survey.estimate).reduce(f64::max)
        };
        let (pups, total) = (largest(&self.pup_surveys), largest(&self.total_surveys));
        let stock = 5.0 * total.or(pups.map(|pups| 10.0 * pups)).unwrap_or(largest_start);
        let limits = [("young", pups.map_or(stock, |pups| 5.0 * pups)), ("older animals", stock)];
        for (year, killed) in self.years().zip(&removals.killed) {
            if let Some((killed, (group, limit))) =
                killed.iter().zip(limits).find(|(killed, (_, limit))| *killed > limit)
            {
                let cause = format!(
                    "the {killed:.0} {group} killed in {year} exceed any plausible stock, at most {limit:.0}"
                );
                return Err(Error::new(
                    cause,
                    "check the removals, their units, and the recovered shares",
                )
                .at(&removals.file));
            }
        }
        Ok(())
    }

    pub(super) fn conditions(&self, notes: &mut Notes) -> Result<Vec<Conditions>> {
        let (first, last) = self.years().into_inner();
        let leads = [self.options.fecundity_climate_lead, self.options.survival_climate_lead]
            .map(i16::from);
        let earliest = leads[0].min(leads[1]);
        let climate = self
            .climate
            .as_ref()
            .map(|climate| climate.over(first + earliest..=last + leads[0].max(leads[1]), notes))
            .transpose()?;
        require(
            self.herds.iter().filter(|herd| herd.share.is_none()).count() <= 1,
            "only one herd may have no `share`",
        )?;
        require(
            self.herds.is_empty() || self.biology.ice_log_hazard_range > 0.0,
            "with herds, `ice_log_hazard_range` must be above 0",
        )?;
        let names: std::collections::BTreeSet<_> =
            self.herds.iter().map(|herd| &herd.name).collect();
        require(names.len() == self.herds.len(), "each herd needs a name of its own")?;
        let mut herds = Vec::new();
        for herd in &self.herds {
            herds.push((
                herd.share.as_ref().map(|share| share.over(self.years(), notes)).transpose()?,
                herd.ice.over(self.years(), notes)?,
            ));
        }
        let of_year = |(index, year): (usize, i16)| {
            let [climate_f, climate_s] = leads.map(|lead| {
                climate.as_ref().map_or(0.0, |values| values[index + (lead - earliest) as usize])
            });
            let rest = 1.0
                - herds.iter().filter_map(|(shares, _)| Some(shares.as_ref()?[index])).sum::<f64>();
            let herds: Vec<_> = herds
                .iter()
                .map(|(shares, ice)| {
                    (shares.as_ref().map_or(rest, |shares| shares[index]), ice[index])
                })
                .collect();
            let total: f64 = herds.iter().map(|herd| herd.0).sum();
            if !herds.is_empty()
                && ((total - 1.0).abs() > 0.01 || herds.iter().any(|herd| herd.0 < -1e-9))
            {
                return Err(Error::new(
                    format!("the herds' shares of {year} are not parts of a whole"),
                    "give shares from 0 to 1 that add up to 1",
                ));
            }
            Ok(Conditions { climate_f, climate_s, herds })
        };
        self.years().enumerate().map(of_year).collect()
    }
}
