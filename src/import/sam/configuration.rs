//! The `model.cfg` that SAM saves.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Message, Result, ensure, error, list, say};

use crate::import::age_stock::{Settings, Survey};
use crate::import::folder::{name_of, text_of};
use crate::import::listing::Listing;

/// Keys that are read, or that only qualify another.
const KNOWN: [&str; 16] = [
    "minAge",
    "maxAge",
    "maxAgePlusGroup",
    "keyLogFsta",
    "corFlag",
    "keyLogFpar",
    "keyVarF",
    "keyVarLogN",
    "keyVarObs",
    "keyCorObs",
    "stockRecruitmentModelCode",
    "noScaledYears",
    "keyScaledYears",
    "keyParScaledYA",
    "fbarRange",
    "keyBiomassTreat",
];

/// What SAM writes for options that are off, where that is no zero.
const IDLE: [(&str, &[&str]); 4] = [
    ("seasonTimes", &["0", "1"]),
    ("isFishingSeason", &["1"]),
    ("seasonFirstYear", &["-Inf"]),
    ("hockeyStickCurve", &["20"]),
];

/// Each key's rows of words. In a matrix, the first row is the catch's and each other a survey's.
#[derive(Default)]
pub(super) struct Configuration {
    path: PathBuf,
    keys: BTreeMap<String, Vec<Vec<String>>>,
}

/// Runs of ages with one number. A negative number is no parameter.
fn runs(row: &[i32], ages: &RangeInclusive<u16>) -> Vec<RangeInclusive<u16>> {
    let used: Vec<_> = ages.clone().zip(row).filter(|(_, key)| **key >= 0).collect();
    let runs = used.chunk_by(|(_, a), (_, b)| a == b);
    let ends = runs.filter_map(|run| run.first().zip(run.last()));
    ends.map(|((first, _), (last, _))| *first..=*last).collect()
}

fn starts(row: &[i32], ages: &RangeInclusive<u16>) -> Vec<u16> {
    runs(row, ages).iter().map(|run| *run.start()).collect()
}

impl Configuration {
    pub fn read(path: &Path, listing: &mut Listing) -> Result<Self> {
        let text = text_of(path, listing.notes)?;
        listing.inputs.insert(path.to_owned());
        let mut keys = BTreeMap::<_, Vec<Vec<String>>>::new();
        let mut current = None;
        for line in text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()) {
            if let Some(key) = line.strip_prefix('$') {
                current = Some(keys.entry(key.trim().to_owned()).or_default());
            } else if let Some(rows) = current.as_mut().filter(|_| !line.is_empty()) {
                rows.push(line.split_whitespace().map(|own| own.replace('"', "")).collect());
            }
        }
        if keys.is_empty() {
            listing.doubt(name_of(path), "", say!(import_old_configuration));
        }
        Ok(Self { path: path.to_owned(), keys })
    }

    fn input(&self, key: &str) -> Message {
        format!("{}, ${key}", name_of(&self.path)).into()
    }

    fn misfit(&self, key: &str) -> Error {
        error!(import_configuration_misfit, key).at(self.path.display())
    }

    fn rows(&self, key: &str) -> Result<Vec<Vec<i32>>> {
        let number = |word: &String| match word.as_str() {
            "NA" => Ok(-1),
            word => word.parse().map_err(|_| self.misfit(key)),
        };
        self.keys
            .get(key)
            .into_iter()
            .flatten()
            .map(|row| row.iter().map(number).collect())
            .collect()
    }

    fn numbers(&self, key: &str) -> Result<Vec<i32>> {
        self.rows(key).map(|rows| rows.concat())
    }

    fn age(&self, key: &str) -> Result<Option<u16>> {
        let age = self.numbers(key)?.first().map(|age| u8::try_from(*age).map(u16::from));
        age.transpose().map_err(|_| self.misfit(key))
    }

    /// The model's ages, which must end among those of the catch.
    pub fn ages(&self, usual: RangeInclusive<u16>) -> Result<RangeInclusive<u16>> {
        let first = self.age("minAge")?.unwrap_or(*usual.start());
        let last = self.age("maxAge")?.unwrap_or(*usual.end());
        if usual.contains(&last) && first < last {
            Ok(first..=last)
        } else {
            Err(self.misfit("maxAge"))
        }
    }

    /// Whether a fleet's oldest age holds all who are older. The catch is fleet 0.
    pub fn plus_group(&self, fleet: usize) -> Result<Option<bool>> {
        Ok(self.numbers("maxAgePlusGroup")?.get(fleet).map(|flag| *flag == 1))
    }

    /// What an index with no ages is of. `None` if the model has no such index.
    pub fn measure(&self, fleet: usize) -> Result<Option<&'static str>> {
        Ok(match self.numbers("keyBiomassTreat")?.get(fleet) {
            None | Some(-1 | 0) => Some("ssb"),
            Some(5) => Some("biomass"),
            Some(6) => Some("numbers"),
            Some(_) => None,
        })
    }

    /// Refuses a configuration of other data, and tells of all in it that the model lacks.
    pub fn check(
        &self,
        ages: &RangeInclusive<u16>,
        fleets: usize,
        listing: &mut Listing,
    ) -> Result<()> {
        for key in ["keyLogFsta", "keyLogFpar", "keyVarF", "keyVarObs", "keyVarLogN"] {
            let rows = self.rows(key)?;
            let needed = if key == "keyVarLogN" { 1 } else { fleets };
            let has_ages = rows.iter().all(|row| row.len() == ages.len());
            if !has_ages || (self.keys.contains_key(key) && rows.len() < needed) {
                return Err(self.misfit(key));
            }
            let distinct: BTreeSet<_> = rows.iter().flatten().filter(|own| **own >= 0).collect();
            let groups: usize = rows.iter().map(|row| runs(row, ages).len()).sum();
            if key == "keyVarF" && distinct.len() > 1 {
                listing.add(self.input(key), "", say!(import_one_f_variance));
            } else if distinct.len() < groups {
                listing.doubt(self.input(key), "", say!(import_distant_coupling));
            }
        }
        let fishing = self.rows("keyLogFsta")?;
        let has_one_fleet = fishing.iter().skip(1).flatten().all(|key| *key < 0);
        ensure!(has_one_fleet, import_several_fleets).map_err(|own| own.at(self.path.display()))?;
        let keyed = fishing.iter().take(1).flat_map(|row| ages.clone().zip(row));
        let unfished = keyed.skip_while(|(_, key)| **key < 0).filter(|(_, key)| **key < 0);
        let unfished = list(unfished.map(|(age, _)| age));
        if !unfished.is_empty() {
            listing.doubt(self.input("keyLogFsta"), "", say!(import_old_unfished, ages = unfished));
        }
        if fishing.len() > fleets {
            let note = say!(import_further_fleets, fleets = fishing.len() - fleets);
            listing.doubt(name_of(&self.path), "", note);
        }
        if self.numbers("corFlag")?.iter().any(|flag| *flag != 2) {
            listing.add(self.input("corFlag"), "", say!(import_f_correlation));
        }
        for (key, rows) in self.keys.iter().filter(|(key, _)| !KNOWN.contains(&key.as_str())) {
            // In a coupling, 0 is the first parameter.
            let is_coupling = key.starts_with("key") || key == "predVarObsLink";
            let is_off = |word: &String| {
                ["NA", "-1", "ID", "LN"].contains(&word.as_str()) || (word == "0" && !is_coupling)
            };
            let is_idle = IDLE.iter().any(|(own, words)| own == key && rows.concat() == *words);
            if !is_idle && !rows.iter().flatten().all(is_off) {
                listing.doubt(self.input(key), "", say!(import_option_lacking));
            }
        }
        Ok(())
    }

    /// The youngest age that is fished.
    pub fn first_fished(&self, ages: &RangeInclusive<u16>) -> Result<Option<u16>> {
        Ok(self.rows("keyLogFsta")?.first().and_then(|row| starts(row, ages).first().copied()))
    }

    pub fn apply(
        &self,
        settings: &mut Settings,
        ages: &RangeInclusive<u16>,
        listing: &mut Listing,
    ) -> Result<()> {
        let mut used = |key, used_as| listing.add(self.input(key), used_as, Message::NONE);
        if let Some(row) = self.rows("keyLogFsta")?.first() {
            settings.tied = runs(row, ages).into_iter().filter(|run| run.len() > 1).collect();
            used("keyLogFsta", "fishing.tied");
        }
        if let Some(row) = self.rows("keyVarLogN")?.first() {
            settings.process_sd_groups = starts(row, ages);
            used("keyVarLogN", "numbers.sd_groups");
        }
        if let Some(row) = self.rows("keyVarObs")?.first() {
            settings.catch_sd_groups = starts(row, ages);
            used("keyVarObs", "sd_groups");
        }
        if self.keys.contains_key("keyLogFpar") {
            used("keyLogFpar", "q_groups");
        }
        let within = |age: &i32| u16::try_from(*age).ok().filter(|age| ages.contains(age));
        match self.numbers("fbarRange")?.iter().map(within).collect::<Vec<_>>()[..] {
            [] => {}
            [Some(first), Some(last)] if first <= last => {
                settings.mean_ages = Some([first, last]);
                used("fbarRange", "fishing.mean_ages");
            }
            _ => return Err(self.misfit("fbarRange")),
        }
        let key = "stockRecruitmentModelCode";
        if let Some(&code) = self.numbers(key)?.first() {
            let forms = ["random-walk", "ricker", "beverton-holt", "mean"];
            match usize::try_from(code).ok().and_then(|code| forms.get(code)) {
                Some(form) => {
                    settings.recruitment = form;
                    used(key, "recruitment.form");
                }
                None => listing.doubt(self.input(key), "", say!(import_recruitment_lacking, code)),
            }
        }
        self.apply_scaling(settings, listing)
    }

    fn apply_scaling(&self, settings: &mut Settings, listing: &mut Listing) -> Result<()> {
        let key = "keyScaledYears";
        let years = self.numbers(key)?.into_iter().map(|year| i16::try_from(year).ok());
        let years: BTreeSet<_> = years.collect::<Option<_>>().ok_or_else(|| self.misfit(key))?;

        if self.numbers("noScaledYears")? == [0] || years.is_empty() {
            return Ok(());
        }
        let used_as = "catch_at_age.multiplier_years";
        let couplings = self.rows("keyParScaledYA")?;
        let distinct: BTreeSet<_> = couplings.iter().flatten().collect();
        let is_even = |row: &Vec<i32>| row.iter().all(|own| *own >= 0 && Some(own) == row.first());
        let years = Vec::from_iter(years);
        let runs = years.chunk_by(|year, next| year + 1 == *next);
        settings.multiplier_years =
            runs.filter_map(|run| Some([*run.first()?, *run.last()?])).collect();
        settings.one_multiplier =
            years.len() > 1 && distinct.len() == 1 && settings.multiplier_years.len() == 1;
        if couplings.iter().all(is_even)
            && (settings.one_multiplier || distinct.len() == years.len())
        {
            listing.add(self.input(key), used_as, Message::NONE);
        } else {
            listing.doubt(self.input(key), used_as, say!(import_scaling_differs));
        }
        Ok(())
    }

    pub fn apply_to_survey(
        &self,
        survey: &mut Survey,
        fleet: usize,
        ages: &RangeInclusive<u16>,
        listing: &mut Listing,
    ) -> Result<()> {
        survey.plus_group = self.plus_group(fleet)?.unwrap_or(false);
        if let Some(row) = self.rows("keyLogFpar")?.get(fleet) {
            let keyed = runs(row, ages);
            let has_q = |age: &u16| keyed.iter().any(|run| run.contains(age.min(ages.end())));
            if survey.indices.keys().all(|(_, age)| has_q(age)) {
                survey.q_groups = Some(starts(row, ages));
            } else {
                let note = say!(import_ages_without_q, survey = &survey.given_name);
                listing.doubt(self.input("keyLogFpar"), "", note);
            }
        }
        survey.sd_groups =
            self.rows("keyVarObs")?.get(fleet).map(|row| starts(row, ages)).unwrap_or_default();
        Ok(())
    }
}
