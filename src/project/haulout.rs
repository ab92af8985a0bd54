//! A survey's haul-out correction: numbers, or tags and tides to estimate them from.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Progress, Result};
use littoral_surveys::{
    Conditions, Haulout, HauloutStudy, Proportion, TagOptions, read_tags, read_tides,
};
use littoral_tables::{Sheet, cells};
use serde::Deserialize;

use super::Project;
use super::file::{Paths, Uncertainty};
use super::geography::time_zone;
use crate::job::Job;

const FORMS: &str = "give `p`, `se` and `rho`; or `factor` and `cv`; or `p` and `cv`; or `tags`";

/// The keys of `haulout`. The command of that name fills them from its flags.
#[derive(Clone, Default, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(default, deny_unknown_fields)]
pub struct HauloutKeys {
    pub name: Option<String>,
    pub p: Option<f64>,
    pub se: Option<f64>,
    pub rho: Option<f64>,
    pub factor: Option<f64>,
    pub cv: Option<f64>,
    pub error: Sharing,
    pub tags: Option<Paths>,
    pub tides: Option<Paths>,
    pub tide_range: Option<(f64, f64)>,
    pub hours: Option<(u8, u8)>,
    pub time_zone: Option<String>,
    pub tide_time_zone: Option<String>,
    pub tag_time_zone: Option<String>,
    pub min_animals: Option<std::num::NonZeroUsize>,
    pub skip_hours: Option<u16>,
    pub same_animal: BTreeMap<String, String>,
    pub exclude: Vec<String>,
    pub columns: BTreeMap<String, String>,
    pub date_order: Option<String>,
    pub se_from: Option<SeFrom>,
}

#[derive(Clone, Copy, Default, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Sharing {
    #[default]
    Shared,
    Independent,
}

#[derive(Clone, Copy, Deserialize, schemars::JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum SeFrom {
    Hours,
    Animals,
}

/// A tagging study and its results, the first of which is the one used.
pub struct Tagging {
    pub keys: HauloutKeys,
    pub study: HauloutStudy,
    pub proportions: Vec<Proportion>,
}

impl Tagging {
    pub fn new(keys: &HauloutKeys, folder: &Path, job: &mut Job) -> Result<Self> {
        job.bar.begin("Reading tags", 1);
        let zone = |name: &Option<String>| name.as_deref().map(time_zone).transpose();
        let mut conditions = Conditions::default();
        (conditions.hours, conditions.tide_range_m, conditions.time_zone) =
            (keys.hours, keys.tide_range, zone(&keys.time_zone)?);
        if keys.hours.is_some() && keys.time_zone.is_none() {
            return Err(Error::new(
                "`hours` are local, but there is no `time_zone`",
                "add one, such as \"America/Halifax\"",
            ));
        }
        let mut options = TagOptions::default();
        options.skip_hours = keys.skip_hours.unwrap_or(options.skip_hours);
        (options.animal_of_tag, options.exclude, options.columns) =
            (keys.same_animal.clone(), keys.exclude.clone(), keys.columns.clone().into());
        (options.time_zone, options.date_order) =
            (zone(&keys.tag_time_zone)?, keys.date_order.as_deref().map(str::parse).transpose()?);

        let (tag_files, tide_files) =
            (csv_files(&keys.tags, folder, job)?, csv_files(&keys.tides, folder, job)?);
        let timelines = read_tags(&tag_files, &options, &mut job.notes)?;
        let tide_zone = zone(&keys.tide_time_zone)?.or(conditions.time_zone.clone());
        let tides = keys
            .tides
            .as_ref()
            .map(|_| {
                read_tides(&tide_files, tide_zone.as_ref(), options.date_order, &mut job.notes)
            })
            .transpose()?;
        if tides.is_some() && keys.tide_range.is_none() {
            job.notes.warn("there are tides but no tide range, so every level was kept");
        }
        let study = HauloutStudy::new(
            timelines,
            tides.as_ref(),
            &conditions,
            keys.min_animals.map_or(3, Into::into),
            &mut job.notes,
        )?;
        Ok(Self { keys: keys.clone(), proportions: study.proportions(job.seed()), study })
    }

    pub fn sheet(&self) -> Sheet {
        let columns = [
            ("min_animals", 0),
            ("events", 0),
            ("p_mean", 4),
            ("p_var", 4),
            ("p_se", 4),
            ("rho", 4),
            ("correction_factor", 3),
            ("p_se_animals", 4),
        ];
        let rows = self.proportions.iter().map(|p| {
            cells![
                p.min_animals,
                p.events,
                p.mean,
                p.variance,
                p.se,
                p.rho,
                1.0 / p.mean,
                p.se_animals
            ]
        });
        Sheet::new(&columns).with_rows(rows)
    }

    /// `name` keeps several studies' files apart.
    pub fn save(&self, name: &str, job: &mut Job) {
        job.save_table(name, &self.sheet());
        job.save(&format!("{name}-hours.csv"), || {
            let columns = [
                ("time", 0),
                ("local_hour", 0),
                ("level_m", 2),
                ("level_source", 0),
                ("animals", 0),
                ("ashore", 0),
                ("used", 0),
            ];
            let rows = self.study.events().iter().map(|e| {
                let source =
                    e.level.map(|level| if level.observed { "observed" } else { "predicted" });
                cells![
                    e.time.to_string(),
                    usize::from(e.local_hour),
                    e.level.map(|level| level.metres),
                    source,
                    e.animals,
                    e.ashore,
                    e.survey_like.to_string()
                ]
            });
            Sheet::new(&columns).with_rows(rows).to_csv()
        });
    }

    fn correction(&self, uncertainty: Uncertainty, job: &mut Job) -> Result<Haulout> {
        let used = &self.proportions[0];
        let (Some(rho), Some(se_animals)) = (used.rho, used.se_animals) else {
            return Err(Error::new(
                "the tags cannot show how animals' behaviour is correlated",
                "use hours with two animals or more, some ashore and some not",
            ));
        };
        if rho < 0.0 {
            job.notes
                .note(format!("the tags give a correlation of {rho:.4}, which was taken as 0"));
        }
        let widest = uncertainty == Uncertainty::Full && se_animals > used.se;
        let se_from =
            self.keys.se_from.unwrap_or(if widest { SeFrom::Animals } else { SeFrom::Hours });
        if widest && self.keys.se_from.is_none() {
            job.notes.note(format!(
                "the haul-out proportion's standard error is {se_animals:.4}, from resampling animals; it would be {:.4} if hours were independent",
                used.se
            ));
        }
        if se_from == SeFrom::Hours && se_animals > 1.5 * used.se {
            job.notes.warn(format!(
                "the haul-out proportion's standard error is {:.4} if hours are independent, but {se_animals:.4} from \
                 resampling animals. The first was used, so intervals are too narrow: set `se_from = \"animals\"`",
                used.se
            ));
        }
        Haulout::proportion(
            used.mean,
            if se_from == SeFrom::Animals { se_animals } else { used.se },
            rho.clamp(0.0, 1.0),
        )
    }
}

/// The files named, and the CSV files under the folders named. A folder of a tag's downloads
/// holds many tables, so if any is a Histos file, only those are taken.
fn csv_files(paths: &Option<Paths>, base: &Path, job: &mut Job) -> Result<Vec<PathBuf>> {
    fn walk(folder: &Path, found: &mut Vec<PathBuf>) -> std::io::Result<()> {
        for entry in std::fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() { walk(&path, found)? } else { found.push(path) }
        }
        Ok(())
    }
    let mut files = Vec::new();
    for path in paths.iter().flat_map(|paths| &paths.0).map(|path| base.join(path)) {
        if !path.is_dir() {
            files.push(path);
            continue;
        }
        let mut found = Vec::new();
        walk(&path, &mut found).map_err(|error| Error::unreadable(path.display(), &error))?;
        let ends =
            |file: &PathBuf, ending: &str| file.to_string_lossy().to_lowercase().ends_with(ending);
        let ending =
            if found.iter().any(|file| ends(file, "histos.csv")) { "histos.csv" } else { ".csv" };
        let (mut wanted, others): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|file| ends(file, ending));
        if !others.is_empty() {
            job.notes.note(format!(
                "{}: files whose names do not end in {ending} were skipped: {}",
                path.display(),
                others.len()
            ));
        }
        wanted.sort();
        files.extend(wanted);
    }
    job.inputs.extend(files.iter().cloned());
    Ok(files)
}

impl Project {
    /// Surveys that name the same tags share one study, and so one error.
    pub(super) fn haulout(
        &self,
        keys: Option<&HauloutKeys>,
        studies: &mut Vec<Tagging>,
        job: &mut Job,
    ) -> Result<Haulout> {
        let keys = keys.ok_or_else(|| Error::new("has no `haulout`", FORMS))?;
        if keys.name.as_ref().is_some_and(|name| name.trim().is_empty()) {
            return Err(Error::new(
                "`haulout` has an empty `name`",
                "name the study, or remove the key",
            ));
        }
        if keys.name.is_some() && keys.error == Sharing::Independent {
            return Err(Error::new(
                "`haulout` has a `name`, which shares its error, and also `error = \"independent\"`",
                "keep one",
            ));
        }
        let numbers = HauloutKeys {
            name: keys.name.clone(),
            p: keys.p,
            se: keys.se,
            rho: keys.rho,
            factor: keys.factor,
            cv: keys.cv,
            error: keys.error,
            ..HauloutKeys::default()
        };
        let mut haulout = match (keys.p, keys.se, keys.rho, keys.factor, keys.cv, *keys == numbers)
        {
            (Some(p), Some(se), Some(rho), None, None, true) => Haulout::proportion(p, se, rho)?,
            (None, None, None, Some(factor), Some(cv), true) => Haulout::factor(factor, cv)?,
            (Some(p), None, None, None, Some(cv), true) => {
                Haulout::factor(1.0 / Haulout::proportion(p, 0.0, 0.0)?.p, cv)?
            }
            (None, None, None, None, None, _) if keys.tags.is_some() => {
                let index =
                    studies.iter().position(|study| study.keys == *keys).unwrap_or(studies.len());
                if index == studies.len() {
                    studies.push(Tagging::new(keys, &self.document.data_dir, job)?);
                }
                studies[index].correction(self.file.uncertainty, job)?
            }
            _ => return Err(Error::new("`haulout` is incomplete, or mixes two forms", FORMS)),
        };
        haulout.shared = keys.error == Sharing::Shared;
        Ok(haulout)
    }
}

/// The name of a study's files: plain for the first, and numbered after that.
pub fn study_name(index: usize) -> String {
    if index == 0 { "haulout".into() } else { format!("haulout-{}", index + 1) }
}
