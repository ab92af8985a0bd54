use std::path::PathBuf;

use littoral::Results;
use littoral_messages::{Result, error};
use littoral_tables::{Sheet, cells};

use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// A survey project, or a model
    kind: Kind,
    /// The folder to make it in
    folder: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Survey,
    Strip,
    Trawl,
    LineTransect,
    SurplusProduction,
    AgeHazards,
    StageHazards,
    CatchAtAge,
}

/// An example's project file, and its data files by name.
macro_rules! example {
    ($folder:literal / $project:literal: $($file:literal),*) => {(
        include_str!(concat!("../../examples/", $folder, "/", $project)),
        vec![$(($file, &include_bytes!(concat!("../../examples/", $folder, "/", $file))[..])),*],
    )};
}

/// The example's counts, and those that give its unflown shore a history.
fn survey_counts() -> String {
    let flown = include_str!("../../examples/barkley-sound/simulated-counts.csv");
    let by_boat = include_str!("../../examples/barkley-sound/simulated-boat-counts.csv");
    flown.lines().chain(by_boat.lines().skip(1)).flat_map(|line| [line, "\n"]).collect()
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let counts = survey_counts();
    let (project, mut data): (_, Vec<(&str, &[u8])>) = match args.kind {
        Kind::Survey => example!("barkley-sound" / "project.toml":
            "areas.geojson", "land.cpg", "land.dbf",
            "land.prj", "land.shp", "land.shx",
            "no-fly.geojson", "tracks/simulated-broken-group.gpx",
            "tracks/simulated-deer-group.gpx", "tracks/simulated-effingham.gpx", "tracks/simulated-ucluelet.gpx"),
        Kind::Strip => {
            example!("pup-strips" / "project.toml": "simulated-photographs.csv", "simulated-stages.csv")
        }
        Kind::Trawl => {
            example!("trawl-survey" / "project.toml": "simulated-sets.csv", "strata.geojson")
        }
        Kind::LineTransect => example!("porpoise-lines" / "project.toml":
            "simulated-catches.csv", "simulated-dives.csv", "simulated-log.csv",
            "simulated-sightings.csv", "simulated-tracks.csv", "strata.geojson"),
        Kind::SurplusProduction => example!("narwhal" / "model.toml": "catches.csv", "surveys.csv"),
        Kind::AgeHazards => {
            example!("harp-seal" / "model.toml": "pregnancies.csv", "pup-production.csv", "removals.csv")
        }
        Kind::StageHazards => example!("beluga" / "model.toml":),
        Kind::CatchAtAge => example!("cod" / "model.toml":
            "simulated-acoustic.csv", "simulated-biology.csv", "simulated-catch-at-age.csv",
            "simulated-consumption.csv", "simulated-diet.csv", "simulated-inshore.csv",
            "simulated-landings.csv", "simulated-prey.csv", "simulated-releases.csv",
            "simulated-returns.csv", "simulated-survey.csv"),
    };
    if matches!(args.kind, Kind::Survey) {
        data.push(("simulated-counts.csv", counts.as_bytes()));
    }
    if matches!(args.kind, Kind::LineTransect) {
        let (_, land) = example!("barkley-sound" / "project.toml": "land.cpg", "land.dbf", "land.prj", "land.shp", "land.shx");
        data.extend(land);
    }
    let project = project.replace("../barkley-sound/", "");
    // It is the better assumption wherever there are earlier counts, and the same where there are none.
    let project = project.replace("\n# unflown = ", "\nunflown = ");
    let header = "#:schema littoral.schema.json\n# A sample to edit. `littoral check project.toml` lists any problems, and `littoral run project.toml`\n# writes the report. Paths start from this folder.\n\n";
    let own = [
        ("project.toml", format!("{header}{project}")),
        ("littoral.schema.json", littoral::schema(&terminal.options())),
    ];
    let files = own.iter().map(|(name, text)| (*name, text.as_bytes())).chain(data);
    let mut results = Results::default();
    results.table = Sheet::of("file");
    terminal.args.out = Some(args.folder.clone());
    for (name, contents) in files {
        let path = args.folder.join(name);
        if path.symlink_metadata().is_ok() {
            return Err(error!(is_there_already).at(path.display()));
        }
        results.page.attach_file(name, contents);
        results.table.push(cells![path.display().to_string()]);
    }
    Ok(results)
}
