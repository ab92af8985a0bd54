//! All that the model is given, and the checks on it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, error, say, warn};
use serde::Deserialize;

use super::process::{Conditions, HerdYear};
use super::{Biology, RemovalTable, Removals};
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

/// Females of one age examined in one year.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pregnancies {
    /// The year.
    pub year: i16,
    /// Their age.
    pub age: usize,
    /// How many were examined.
    pub examined: f64,
    /// How many of those were pregnant.
    pub pregnant: f64,
}

/// The distribution of a survey's error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, schemars::JsonSchema)]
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, schemars::JsonSchema)]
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
#[derive(Clone, Copy, Debug, Default, Deserialize, schemars::JsonSchema)]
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
        let Biology { first_breeding_age, full_breeding_age, oldest_age, .. } = biology;
        ensure!((2..=150).contains(&oldest_age), ages_oldest_age)?;
        let ages = [1, first_breeding_age, full_breeding_age, oldest_age];
        ensure!(ages.is_sorted(), ages_out_of_order)?;
        ensure!(biology.prime_age <= oldest_age, ages_prime_age)?;
        for share in [biology.female_share, biology.newborn_survival] {
            ensure!(share > 0.0 && share <= 1.0, ages_birth_shares)?;
        }
        let unit = biology.abundance_unit;
        ensure!(unit > 0.0 && (unit + biology.log_hazard_offset).is_finite(), ages_units)?;
        Ok(Self {
            years,
            biology,
            options: Options::default(),
            pup_surveys: Vec::new(),
            total_surveys: Vec::new(),
            climate: None,
            herds: Vec::new(),
            pregnancies: Vec::new(),
            ages: BTreeMap::new(),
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

    /// Reads and adds up the sources. `path` is where the table's `file` is to be found.
    pub fn read_removals(
        &mut self,
        path: &Path,
        keys: &RemovalTable,
        notes: &mut Notes,
    ) -> Result<()> {
        self.removals = Some(keys.read(path, self.years(), notes)?);
        Ok(())
    }

    /// The surveys of pups, and then those of all animals.
    pub fn surveys(&self) -> impl Iterator<Item = &AbundanceSurvey> {
        self.pup_surveys.iter().chain(&self.total_surveys)
    }

    pub(super) fn check_surveys(&mut self, notes: &mut Notes) -> Result<()> {
        let largest = self.options.largest_survey_cv.unwrap_or(f64::INFINITY);
        ensure!(largest > 0.0, ages_largest_cv)?;
        for survey in self.pup_surveys.iter_mut().chain(&mut self.total_surveys) {
            if survey.cv == 0.0 && !survey.shared.is_empty() {
                let error = error!(survey_all_shared).with_remedy(say!(ages_give_larger_cv));
                return Err(survey.locate(error));
            }
            survey.check(&self.years, false)?;
            if survey.cv > largest {
                let cv = fixed(survey.cv, 2);
                warn!(notes, ages_cv_cut, survey = survey.subject(), cv, largest);
                survey.cv = largest;
            }
        }
        if self.options.survey_variance == SurveyVariance::Se && self.surveys().count() > 1 {
            warn!(notes, ages_known_se);
        }
        Ok(())
    }

    /// Hazards never empty a stock, so the fit itself would not show that a kill is impossible.
    pub(super) fn check_removals(&self, largest_start: f64) -> Result<()> {
        let Some(removals) = &self.removals else { return Ok(()) };
        let largest = |surveys: &[AbundanceSurvey]| {
            surveys.iter().map(|survey| survey.estimate).reduce(f64::max)
        };
        let pups = largest(&self.pup_surveys);
        let total = largest(&self.total_surveys);
        let most_older = 5.0 * total.or(pups.map(|pups| 10.0 * pups)).unwrap_or(largest_start);
        let most_young = pups.map_or(most_older, |pups| 5.0 * pups);
        let limits = [(say!(ages_young), most_young), (say!(ages_older), most_older)];
        for (year, killed) in self.years().zip(&removals.killed) {
            for (killed, (group, limit)) in killed.iter().zip(&limits) {
                if killed > limit {
                    let killed = fixed(*killed, 0);
                    let limit = fixed(*limit, 0);
                    let error = error!(ages_kill_implausible, killed, group, year, limit);
                    return Err(error.at(&removals.file));
                }
            }
        }
        Ok(())
    }

    pub(super) fn conditions(&self, notes: &mut Notes) -> Result<Vec<Conditions>> {
        let (first, last) = self.years().into_inner();
        let lead_f = i16::from(self.options.fecundity_climate_lead);
        let lead_s = i16::from(self.options.survival_climate_lead);
        let climate_years = first + lead_f.min(lead_s)..=last + lead_f.max(lead_s);
        let climate = self.climate.as_ref().map(|own| own.over(climate_years.clone(), notes));
        let climate = climate.transpose()?;
        let climate_in = |year: i16| {
            climate.as_ref().map_or(0.0, |values| values[(year - climate_years.start()) as usize])
        };
        let of_year = |(year, herds)| Conditions {
            climate_f: climate_in(year + lead_f),
            climate_s: climate_in(year + lead_s),
            herds,
        };
        Ok(self.years().zip(self.herd_years(notes)?).map(of_year).collect())
    }

    /// The herds in each year.
    fn herd_years(&self, notes: &mut Notes) -> Result<Vec<Vec<HerdYear>>> {
        let without_share = self.herds.iter().filter(|herd| herd.share.is_none());
        ensure!(without_share.count() <= 1, ages_herds_without_share)?;
        ensure!(self.herds.is_empty() || self.biology.ice_log_hazard_range > 0.0, ages_ice_range)?;
        let names: BTreeSet<_> = self.herds.iter().map(|herd| &herd.name).collect();
        ensure!(names.len() == self.herds.len(), ages_herd_names)?;
        let mut shares = Vec::new();
        let mut ice = Vec::new();
        for herd in &self.herds {
            shares.push(herd.share.as_ref().map(|own| own.over(self.years(), notes)).transpose()?);
            ice.push(herd.ice.over(self.years(), notes)?);
        }
        let of_year = |(index, year): (usize, i16)| {
            let rest = 1.0 - shares.iter().flatten().map(|shares| shares[index]).sum::<f64>();
            let herds = shares.iter().zip(&ice).map(|(shares, ice)| HerdYear {
                share: shares.as_ref().map_or(rest, |shares| shares[index]),
                ice_anomaly: ice[index],
            });
            let herds: Vec<_> = herds.collect();
            let total: f64 = herds.iter().map(|herd| herd.share).sum();
            let is_wrong =
                (total - 1.0).abs() > 0.01 || herds.iter().any(|herd| herd.share < -1e-9);
            ensure!(herds.is_empty() || !is_wrong, ages_herd_shares, year)?;
            Ok(herds)
        };
        self.years().enumerate().map(of_year).collect()
    }
}
