//! Which file of a folder is which.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use littoral_messages::{Result, error, list};
use littoral_models::lowestoft::{Kind, kind_of};

use crate::import::folder::{files_in, folder_of, has_extension, head_of, name_of, stem_of};

/// In the order of the format's own codes, from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Landings,
    Catches,
    CatchWeights,
    StockWeights,
    Mortality,
    Maturity,
    FishingBefore,
    NaturalBefore,
    /// Parts the catch into landings and discards.
    Discards,
    /// A starting value of a VPA.
    Guess,
}

/// SAM's name first.
const NAMES: [(Role, &[&str]); 10] = [
    (Role::Landings, &["la", "caton"]),
    (Role::Catches, &["cn", "canum"]),
    (Role::CatchWeights, &["cw", "weca"]),
    (Role::StockWeights, &["sw", "west"]),
    (Role::Mortality, &["nm", "natmor"]),
    (Role::Maturity, &["mo", "matprop", "mat"]),
    (Role::FishingBefore, &["pf", "fprop"]),
    (Role::NaturalBefore, &["pm", "mprop"]),
    (Role::Discards, &["lf", "lw", "dw", "ln", "dn", "lanum", "dinum", "wela", "wedi"]),
    (Role::Guess, &["fo", "fn", "fold", "fnew"]),
];
const SURVEY_NAMES: [&str; 6] = ["survey", "surveys", "fleet", "fleets", "tun", "tuning"];
const EXTENSIONS: [&str; 5] = ["dat", "txt", "low", "prn", "tun"];

impl Role {
    pub fn usual_names(self) -> &'static [&'static str] {
        NAMES.iter().find(|(role, _)| *role == self).map_or(&[], |(_, names)| names)
    }

    /// With how surely: the whole name, its last word, its end, or any word of it.
    fn named(path: &Path) -> Option<(usize, Self)> {
        let stem = stem_of(path);
        let words: Vec<_> =
            stem.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let rank = |name: &&str| {
            let ends_with = name.len() > 3 && stem.ends_with(name);
            let ways = [stem == *name, words.last() == Some(name), ends_with, words.contains(name)];
            ways.iter().position(|holds| *holds)
        };
        NAMES
            .iter()
            .filter_map(|(role, names)| Some((names.iter().filter_map(rank).min()?, *role)))
            .min()
    }

    /// Names such as `COD4CN.DAT`.
    fn ending(path: &Path) -> Option<Self> {
        let ends = |names: &[&str]| names.iter().any(|name| stem_of(path).ends_with(name));
        NAMES.iter().find(|(_, names)| ends(names)).map(|(role, _)| *role)
    }

    fn coded(code: Option<u8>) -> Option<Self> {
        let (role, _) = NAMES.get(usize::from(code?).checked_sub(1)?)?;
        Some(if *role == Self::Discards { Self::Guess } else { *role })
    }
}

#[derive(Default)]
pub(in crate::import) struct Files {
    pub(super) folder: PathBuf,
    pub(super) by_role: BTreeMap<Role, PathBuf>,
    pub(super) surveys: Vec<PathBuf>,
    pub(super) configuration: Option<PathBuf>,
    /// The file that lists the others.
    pub(super) index: Option<PathBuf>,
    /// Those for which the model has no use.
    pub(super) needless: Vec<(Role, PathBuf)>,
    /// Lowestoft files and configurations of no known use.
    pub(super) passed_over: Vec<PathBuf>,
    /// Data files of another format.
    pub(super) unknown: Vec<PathBuf>,
}

/// The files that an index file lists, if it is one.
fn listed_in(index: &Path, all: &[PathBuf]) -> Option<Vec<PathBuf>> {
    let head = head_of(index);
    let listed = head.split(['\n', '\r']).take(100).filter_map(|line| {
        let name = line.trim().trim_matches('"').rsplit(['/', '\\']).next()?;
        all.iter().find(|path| name_of(path).eq_ignore_ascii_case(name)).cloned()
    });
    Some(listed.collect::<Vec<_>>()).filter(|listed| listed.len() >= 4)
}

impl Files {
    /// `path` is the folder, the one above its `data`, or any Lowestoft file in it.
    pub fn find(path: &Path) -> Result<Option<Self>> {
        let top = folder_of(path);
        let below = ["data", "boot/data", "bootstrap/data"].map(|name| top.join(name));
        for folder in [top.to_owned()].iter().chain(below.iter().filter(|_| path.is_dir())) {
            if folder.is_dir()
                && let Some(mut files) = Self::within(folder, path)?
            {
                files.find_configuration(top)?;
                return Ok(Some(files));
            }
        }
        Ok(None)
    }

    fn within(folder: &Path, given: &Path) -> Result<Option<Self>> {
        let all = files_in(folder)?;
        let may_list = |path: &&PathBuf| {
            let is_named =
                ["ind", "idx"].iter().any(|own| name_of(path).to_lowercase().contains(own));
            if given.is_dir() { is_named } else { path.file_name() == given.file_name() }
        };
        let mut indices: Vec<_> = all
            .iter()
            .filter(may_list)
            .filter_map(|own| Some((own, listed_in(own, &all)?)))
            .collect();
        if indices.len() > 1 {
            let names = list(indices.iter().map(|(path, _)| name_of(path)));
            return Err(error!(import_several, names).at(folder.display()));
        }
        let (index, listed) = indices.pop().unzip();
        if !given.is_dir() && index.is_none() && kind_of(given).is_none() {
            return Ok(None);
        }
        let mut files =
            Self { folder: folder.to_owned(), index: index.cloned(), ..Self::default() };
        let mut candidates = BTreeMap::<Role, Vec<(usize, &PathBuf)>>::new();
        let mut surveys = Vec::new();
        for path in all.iter().filter(|path| Some(*path) != index) {
            let kind = kind_of(path);
            let is_listed = listed.as_ref().map(|listed| listed.contains(path));
            // A damaged file is known by its name alone, so that its fault is told.
            let is_text = has_extension(path, &EXTENSIONS);
            let is_survey = SURVEY_NAMES.contains(&stem_of(path).as_str());
            let role = match kind {
                Some(Kind::Matrix { code }) if is_listed != Some(false) => Role::named(path)
                    .or(Role::coded(code).filter(|_| is_listed.is_some()).map(|role| (4, role)))
                    .or(Role::ending(path).map(|role| (5, role))),
                None if is_text => Role::named(path).filter(|(rank, _)| *rank == 0),
                _ => None,
            };
            if kind == Some(Kind::Surveys) || (kind.is_none() && is_text && is_survey) {
                surveys.push((is_listed == Some(true) || is_survey, path.clone()));
            } else if let Some((rank, role)) = role {
                candidates.entry(role).or_default().push((rank, path));
            } else if kind.is_some() {
                files.passed_over.push(path.clone());
            } else if has_extension(path, &["dat"]) {
                files.unknown.push(path.clone());
            }
        }
        if candidates.is_empty() && surveys.is_empty() {
            return Ok(None);
        }
        let has_usual = surveys.iter().any(|(is_usual, _)| *is_usual);
        for (is_usual, path) in surveys {
            if is_usual == has_usual { &mut files.surveys } else { &mut files.passed_over }
                .push(path);
        }
        candidates.into_iter().try_for_each(|(role, paths)| files.choose(role, paths))?;
        Ok(Some(files))
    }

    fn choose(&mut self, role: Role, mut paths: Vec<(usize, &PathBuf)>) -> Result<()> {
        paths.sort();
        if matches!(role, Role::Landings | Role::Discards | Role::Guess) {
            self.needless.extend(paths.iter().map(|(_, path)| (role, (*path).clone())));
            return Ok(());
        }
        if matches!(paths[..], [(best, _), (next, _), ..] if best == next) {
            let names = list(paths.iter().map(|(_, path)| name_of(path)));
            return Err(error!(import_same_role, names).at(self.folder.display()));
        }
        let mut paths = paths.into_iter().map(|(_, path)| path.clone());
        self.by_role.extend(paths.next().map(|path| (role, path)));
        self.passed_over.extend(paths);
        Ok(())
    }

    /// stockassessment.org keeps `conf` beside `data`.
    fn find_configuration(&mut self, top: &Path) -> Result<()> {
        let is_data = self.folder.canonicalize().is_ok_and(|whole| whole.ends_with("data"));
        let mut folders = vec![self.folder.clone(), self.folder.join("conf")];
        folders.extend(is_data.then(|| self.folder.join("../conf")));
        folders.extend((top != self.folder).then(|| top.to_owned()));
        let mut found = Vec::new();
        for folder in folders.iter().filter(|folder| folder.is_dir()) {
            found.extend(files_in(folder)?.into_iter().filter(|own| has_extension(own, &["cfg"])));
        }
        let usual = found.iter().position(|path| stem_of(path) == "model");
        self.configuration = usual.or((found.len() == 1).then_some(0)).map(|at| found.remove(at));
        self.passed_over.extend(found);
        Ok(())
    }
}
