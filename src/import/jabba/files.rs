//! Which of JABBA's tables is which.

use std::path::{Path, PathBuf};

use littoral_messages::{Result, error, list};
use littoral_tables::{is_workbook, sheet_names};

use crate::import::folder::{files_in, folder_of, has_extension, name_of, stem_of};

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Errors,
    Indices,
    Catches,
}

/// A table whose name says what it is.
struct Named {
    path: PathBuf,
    role: Role,
    /// The rest of its name, which tells one stock or scenario from another.
    stock: String,
}

pub(in crate::import) struct Files {
    pub(super) folder: PathBuf,
    pub(super) catches: PathBuf,
    pub(super) indices: PathBuf,
    pub(super) errors: Option<PathBuf>,
    pub(super) passed_over: Vec<PathBuf>,
}

fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

fn named(path: PathBuf, name: &str) -> Option<Named> {
    let mut words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).collect();
    let has_errors = words.extract_if(.., |word| ["se", "cv", "sd"].contains(word)).count() > 0;
    let rest = words.concat();
    let without = |names: &[&str]| {
        names.iter().find(|name| rest.contains(**name)).map(|name| rest.replacen(name, "", 1))
    };
    let indices = without(&["cpue", "indices", "index"]);
    let (role, stock) = match (indices, without(&["catches", "catch", "landings"])) {
        (indices, None) if has_errors => (Role::Errors, indices.unwrap_or(rest)),
        (Some(stock), _) => (Role::Indices, stock),
        (None, Some(stock)) if !has_errors => (Role::Catches, stock),
        _ => return None,
    };
    Some(Named { path, role, stock })
}

/// Each table of a folder, or each sheet of a workbook, with its name in lower case.
fn tables(path: &Path) -> Result<Vec<(PathBuf, String)>> {
    let sheets = if is_workbook(path) { sheet_names(path) } else { Vec::new() };
    if sheets.len() > 1 {
        let address = |sheet: &String| format!("{}#{sheet}", path.display()).into();
        return Ok(sheets.iter().map(|sheet| (address(sheet), sheet.to_lowercase())).collect());
    }
    let is_table = |own: &PathBuf| {
        (has_extension(own, &["csv", "tsv", "txt"]) || is_workbook(own))
            && littoral_models::lowestoft::kind_of(own).is_none()
    };
    let files = files_in(folder_of(path))?.into_iter().filter(is_table);
    Ok(files.map(|file| (file.clone(), stem_of(&file))).collect())
}

fn has_lowestoft(folder: &Path) -> bool {
    let files =
        [folder.to_owned(), folder.join("data")].map(|own| files_in(&own).unwrap_or_default());
    files.iter().flatten().any(|file| littoral_models::lowestoft::kind_of(file).is_some())
}

impl Files {
    /// `path` is their folder, one of them, or a workbook of them.
    pub fn find(path: &Path) -> Result<Option<Self>> {
        let tables = tables(path)?;
        let mut all: Vec<_> =
            tables.iter().filter_map(|(own, name)| named(own.clone(), name)).collect();
        // As in `seSWO.csv`, which is known from a `season.csv` only by its fellows.
        for (own, name) in &tables {
            let name = letters(name);
            let rests = ["se", "cv"].map(|mark| [name.strip_prefix(mark), name.strip_suffix(mark)]);
            let is_stock = |rest: &&str| all.iter().any(|other| other.stock == *rest);
            if let Some(stock) = rests.into_iter().flatten().flatten().find(is_stock)
                && all.iter().all(|other| other.path != *own)
            {
                all.push(Named { path: own.clone(), role: Role::Errors, stock: stock.into() });
            }
        }
        let given =
            all.iter().find(|own| path.is_file() && own.path.file_name() == path.file_name());
        let is_whole = path.is_dir() || tables.iter().all(|(own, _)| !own.exists());
        let has = |role| all.iter().any(|own| own.role == role);
        let is_named = given.is_some() || (is_whole && (has(Role::Catches) || has(Role::Indices)));
        // A SAM folder may have an `index.txt`, or a `catch.csv` of results.
        let is_complete = has(Role::Catches) && has(Role::Indices) && !path.is_dir();
        if !is_named || (!is_complete && has_lowestoft(folder_of(path))) {
            return Ok(None);
        }
        let pick = |role, stock: Option<&str>| -> Result<Option<&Named>> {
            let mut found: Vec<_> = all.iter().filter(|own| own.role == role).collect();
            if let Some(given) = given.filter(|given| given.role == role) {
                return Ok(Some(given));
            }
            let is_fellow = |own: &&Named| Some(own.stock.as_str()) == stock;
            // Errors of another scenario's indices are none of this one's.
            let has_owner = |own: &&Named| {
                role == Role::Errors
                    && all
                        .iter()
                        .any(|other| other.role == Role::Indices && other.stock == own.stock)
            };
            let has_fellow = found.iter().any(is_fellow);
            found.retain(|own| is_fellow(own) || !(has_fellow || has_owner(own)));
            if found.len() > 1 {
                let names = list(found.iter().map(|own| name_of(&own.path)));
                return Err(error!(import_several, names).at(path.display()));
            }
            Ok(found.pop())
        };
        let lacks = |name: &str| error!(import_file_missing, names = name).at(path.display());
        let indices = pick(Role::Indices, given.map(|own| own.stock.as_str()))?;
        let indices = indices.ok_or_else(|| lacks("cpue.csv"))?;
        let catches =
            pick(Role::Catches, Some(&indices.stock))?.ok_or_else(|| lacks("catch.csv"))?;
        let errors = pick(Role::Errors, Some(&indices.stock))?.map(|own| own.path.clone());
        let used = [Some(&catches.path), Some(&indices.path), errors.as_ref()];
        let others = all.iter().filter(|own| path.is_dir() && !used.contains(&Some(&own.path)));
        Ok(Some(Self {
            folder: folder_of(path).to_owned(),
            passed_over: others.map(|own| own.path.clone()).collect(),
            catches: catches.path.clone(),
            indices: indices.path.clone(),
            errors,
        }))
    }
}
