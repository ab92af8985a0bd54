//! Every input problem at once: each that is found is set aside, and the reading starts again.

use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result, counted};
use littoral_tables::{Sheet, cells};

use crate::job::Job;
use crate::project::{Assessment, Document, Project};
use crate::stocks::ModelFile;
use crate::stocks::cohorts::Cohorts;

const ORPHANS: [&str; 2] = ["has no effort", "has no releases"];
const MOST_PROBLEMS: usize = 100;
const FILE_TYPES: [&str; 16] = [
    "csv", "tsv", "txt", "xlsx", "ods", "parquet", "shp", "zip", "geojson", "json", "gpkg", "gdb",
    "gpx", "kml", "kmz", "nmea",
];

#[derive(clap::Args)]
pub struct Args {
    /// The project or model file
    file: PathBuf,
}

/// Reads all that a run would, and fits no population model.
fn read(document: Document, job: &mut Job) -> Result<()> {
    if document.is_laplace() {
        Cohorts::new(document, job).map(drop)
    } else if document.table.contains_key("model") {
        ModelFile::new(document, job).map(drop)
    } else {
        Assessment::new(&Project::new(document)?, job).map(drop)
    }
}

/// Missing files and malformed priors, which need nothing else to have been read.
fn on_its_face(
    key: &str,
    value: &toml::Value,
    in_priors: bool,
    document: &Document,
    problems: &mut Vec<Error>,
) {
    match value {
        toml::Value::Table(section) if key != "columns" => section
            .iter()
            .for_each(|(own, value)| on_its_face(own, value, key == "priors", document, problems)),
        toml::Value::Array(items) => {
            items.iter().for_each(|value| on_its_face(key, value, false, document, problems))
        }
        toml::Value::String(text) if in_priors => problems.extend(
            text.parse::<littoral_models::Prior>()
                .err()
                .map(|error| document.at("[priors]")(error.at(format!("`{key}`")))),
        ),
        toml::Value::String(text) if !["title", "description"].contains(&key) => {
            let (whole, file) = (
                document.resolve(Path::new(text)),
                document.resolve(Path::new(text.split('#').next().unwrap_or(text))),
            );
            let is_file = file
                .extension()
                .is_some_and(|own| FILE_TYPES.iter().any(|known| own.eq_ignore_ascii_case(known)));
            problems.extend(
                file.metadata()
                    .err()
                    .filter(|_| is_file && !whole.exists())
                    .map(|error| Error::unreadable(file.display(), &error)),
            );
        }
        _ => {}
    }
}

/// Blanks the line of an unknown key, so that later lines keep their numbers.
fn without_line(document: &Document, error: &Error) -> Option<String> {
    let problem = error.problem();
    let line: usize =
        problem.split_once(": unknown key")?.0.rsplit_once(", line ")?.1.parse().ok()?;
    let text: String = (1..)
        .zip(document.text.lines())
        .map(|(number, text)| if number == line { "\n".to_owned() } else { format!("{text}\n") })
        .collect();
    (!document.text.lines().nth(line - 1)?.starts_with('[') && text.parse::<toml::Table>().is_ok())
        .then_some(text)
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let (mut document, mut problems, mut known) =
        (Document::read(&args.file, job)?, Vec::new(), Notes::default());
    document
        .table
        .iter()
        .for_each(|(key, value)| on_its_face(key, value, false, &document, &mut problems));
    let mut stopped = false;
    while !stopped {
        job.notes = known.clone();
        let Err(error) = read(document.clone(), job) else { break };
        let (problem, repaired) = (error.problem(), without_line(&document, &error));
        let repeated = problems.iter().any(|other| problem.ends_with(&other.problem()));
        // Passing over a file's bad rows may leave it with a gap that it does not have.
        let of_same_file = |other: &Error| {
            let other = other.problem();
            other
                .split_once(", row ")
                .is_some_and(|(file, _)| problem.starts_with(&format!("{file}:")))
        };
        // Or it may leave rows of another file with nothing to refer to.
        let is_orphan = |problem: &str| ORPHANS.iter().any(|words| problem.contains(words));
        let orphaned_by = |other: &Error| {
            let other = other.problem();
            let file = other.split_once(", row ").map(|(file, _)| file);
            is_orphan(&problem) && file.is_some_and(|file| !problem.contains(file))
        };
        let repeated =
            repeated || problems.iter().any(|other| of_same_file(other) || orphaned_by(other));
        stopped = repeated
            || problems.len() >= MOST_PROBLEMS
            || !(repaired.is_some() || problem.contains(", row "));
        document.text = repaired.unwrap_or(document.text);
        known.look_past(&error);
        problems.extend((!repeated).then_some(error));
    }
    if problems.is_empty() {
        job.notes.note("no problem was found");
    } else {
        let remedy = if stopped {
            "correct them and check again, since one hides what is read after it"
        } else {
            "correct them"
        };
        job.failures.push(
            Error::new(format!("has {}", counted(problems.len(), "problem", "problems")), remedy)
                .at(args.file.display()),
        );
    }
    Ok(Sheet::new(&[("problem", 0), ("remedy", 0)])
        .with_rows(problems.iter().map(|error| cells![error.problem(), error.remedy()])))
}
