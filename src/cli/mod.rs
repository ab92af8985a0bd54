//! The commands. Each turns its flags into calls on the library, and gives the results.

mod check;
mod effort;
mod flags;
mod haulout;
mod import;
mod init;
mod pbr;
mod projects;
mod reconstruct;
mod shore;
mod spatial;
mod strata;
mod strips;
mod studies;
mod terminal;
mod transects;
mod trawl;
mod trend;
mod validate;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use littoral::{Result, Results};
use littoral_messages::Settings;

use terminal::{CommonArgs, Terminal};

/// From wildlife surveys to harvest advice.
#[derive(Parser)]
#[command(version, propagate_version = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: CommonArgs,
}

pub fn main() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    if command.has_no_project() {
        Settings::Flags.declare();
    }
    let mut terminal = Terminal::new(common);
    let results = command.run(&mut terminal);
    terminal.finish(results)
}

#[derive(Subcommand)]
enum Command {
    /// Start a project or a model file, with sample data
    #[command(after_help = "Example:\n  littoral init survey my-coast")]
    Init(init::Args),
    /// Make a project from the files of SAM, ASAP or JABBA
    #[command(after_help = "Example:\n  littoral import sam/data north-sea-cod")]
    Import(import::Args),
    /// List every problem with a project's inputs, or say what some files hold
    #[command(
        after_help = "Example:\n  littoral check my-coast/project.toml\n  littoral check field-season"
    )]
    Check(Box<check::Args>),
    /// Do every stage of a project, and write its report
    #[command(
        after_help = "Example:\n  littoral run examples/barkley-sound/project.toml --out out"
    )]
    Run(projects::Run),
    /// Measure the shoreline that GPS tracks covered
    #[command(
        after_help = "Example:\n  littoral coverage --shoreline land.shp --areas areas.geojson --tracks flights"
    )]
    Coverage(shore::Coverage),
    /// Rebuild the routes of surveys flown without GPS, and measure their coverage
    #[command(
        after_help = "Example:\n  littoral reconstruct --land land.shp --areas areas.geojson --sites sites.csv --out routes"
    )]
    Reconstruct(Box<reconstruct::Args>),
    /// Test whether routes are rebuilt as well for spot surveys as for broad ones
    #[command(after_help = "Example:\n  littoral validate gps-coverage.csv rebuilt-coverage.csv")]
    Validate(validate::Args),
    /// Measure and audit a shoreline
    #[command(
        after_help = "Example:\n  littoral shoreline --shoreline chart.shp --areas areas.geojson --compare land.shp"
    )]
    Shoreline(shore::Shoreline),
    /// Read and clean GPS tracks, and summarise each file
    #[command(after_help = "Example:\n  littoral tracks flights log.csv --date-order dmy")]
    Tracks(shore::Tracks),
    /// Measure the effort on transects in each stratum, and place sightings on them
    #[command(
        after_help = "Example:\n  littoral effort --tracks flights --log log.csv --strata strata.geojson --land land.shp"
    )]
    Effort(Box<effort::Args>),
    /// Estimate abundance from line transects
    #[command(
        after_help = "Example:\n  littoral transects sightings.csv --key hr --truncate 1.5 --units nmi,nmi,nmi2"
    )]
    Transects(Box<transects::Args>),
    /// Estimate abundance from strips counted by eye or on photographs
    #[command(after_help = "Example:\n  littoral strips transects.csv --spacing 3704")]
    Strips(Box<strips::Args>),
    /// Estimate the proportion of animals ashore from tags and tides
    #[command(
        after_help = "Example:\n  littoral haulout --tags tags --tides tides.csv --tide-range 0:1.65 --hours 8:12 --time-zone America/Vancouver"
    )]
    Haulout(Box<haulout::Haulout>),
    /// Compare two readers' counts of the same photographs
    #[command(after_help = "Example:\n  littoral readers double-counts.csv")]
    Readers(haulout::Readers),
    /// Estimate a stock from stratified tows, by year and age
    #[command(
        after_help = "Example:\n  littoral trawl sets.csv --strata strata.csv --catch-unit kg"
    )]
    Trawl(Box<trawl::Args>),
    /// Correct a project's counts, and give abundance and PBR
    #[command(
        after_help = "Example:\n  littoral abundance project.toml --by subregion --format csv"
    )]
    Abundance(projects::Abundance),
    /// Fit a trend to each region's abundances, and sum them
    #[command(
        after_help = "Example:\n  littoral trend series.csv --k North=4 South=1 --through 2025 --growth 2000:2025"
    )]
    Trend(trend::Args),
    /// Potential biological removal from one abundance
    #[command(
        after_help = "Example:\n  littoral pbr --abundance 35478 --cv 0.034 --r-max 0.12 --recovery-factor 1"
    )]
    Pbr(pbr::Args),
    /// Fit a population model
    #[command(after_help = "Example:\n  littoral fit examples/narwhal/model.toml --out out")]
    Fit(projects::Fit),
    /// Project a fitted stock, and give its harvest advice
    #[command(after_help = "Example:\n  littoral project examples/narwhal/model.toml")]
    Project(projects::Fit),
    /// Compare models of the same data
    #[command(after_help = "Example:\n  littoral compare model.toml logistic.toml")]
    Compare(studies::Compare),
    /// Simulate a model's data, refit it, and see how well the truth is found
    #[command(after_help = "Example:\n  littoral simulate model.toml --replicates 100 --out study")]
    Simulate(studies::Simulate),
    /// Give vital rates, the growth rate and the stable structure at given parameters
    #[command(
        after_help = "Example:\n  littoral rates examples/beluga/model.toml --abundance 1850 --at temperature=1"
    )]
    Rates(projects::Rates),
    /// Choose covariates, by dropping the weakest and refitting
    #[command(after_help = "Example:\n  littoral select model.toml --interval 0.8 --out selection")]
    Select(studies::Select),
    /// Refit a model under each value of one key, and pool the fits
    #[command(
        after_help = "Example:\n  littoral sensitivity model.toml --vary history.xi=0.1,0.5,0.9"
    )]
    Sensitivity(studies::Sensitivity),
    /// Fit a model and each variant that its file names, and set them side by side
    #[command(after_help = "Example:\n  littoral variants examples/narwhal/model.toml --out out")]
    Variants(studies::Variants),
    /// Join the shards of a simulation study
    #[command(after_help = "Example:\n  littoral merge study --out study")]
    Merge(studies::Merge),
    /// Print the JSON Schema of project files, for editors
    #[command(after_help = "Example:\n  littoral schema > littoral.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  littoral completions bash > ~/.local/share/bash-completion/completions/littoral"
    )]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    fn has_no_project(&self) -> bool {
        matches!(
            self,
            Self::Coverage(_)
                | Self::Reconstruct(_)
                | Self::Validate(_)
                | Self::Shoreline(_)
                | Self::Tracks(_)
                | Self::Effort(_)
                | Self::Transects(_)
                | Self::Strips(_)
                | Self::Haulout(_)
                | Self::Readers(_)
                | Self::Trawl(_)
                | Self::Trend(_)
                | Self::Pbr(_)
        )
    }

    fn run(self, terminal: &mut Terminal) -> Result<Results> {
        match self {
            Self::Check(args) => check::run(&args, terminal),
            Self::Run(args) => projects::run(&args, terminal),
            Self::Abundance(args) => projects::abundance(&args, terminal),
            Self::Fit(args) => projects::fit(&args, terminal),
            Self::Project(args) => projects::project(&args, terminal),
            Self::Rates(args) => projects::rates(&args, terminal),
            Self::Compare(args) => studies::compare(&args, terminal),
            Self::Simulate(args) => studies::simulate(&args, terminal),
            Self::Select(args) => studies::select(&args, terminal),
            Self::Sensitivity(args) => studies::sensitivity(&args, terminal),
            Self::Variants(args) => studies::variants(&args, terminal),
            Self::Validate(args) => validate::run(&args, terminal),
            Self::Init(args) => init::run(&args, terminal),
            Self::Import(args) => import::run(&args, terminal),
            Self::Coverage(args) => shore::coverage(&args, terminal),
            Self::Reconstruct(args) => reconstruct::run(&args, terminal),
            Self::Shoreline(args) => shore::shoreline(&args, terminal),
            Self::Tracks(args) => shore::tracks(&args, terminal),
            Self::Effort(args) => effort::run(&args, terminal),
            Self::Transects(args) => transects::run(*args, terminal),
            Self::Strips(args) => strips::run(*args, terminal),
            Self::Haulout(args) => haulout::haulout(*args, terminal),
            Self::Readers(args) => haulout::readers(&args, terminal),
            Self::Trawl(args) => trawl::run(*args, terminal),
            Self::Trend(args) => trend::run(args, terminal),
            Self::Pbr(args) => pbr::run(&args, terminal),
            Self::Merge(args) => littoral::merge(&args.shards, &mut terminal.notes),
            Self::Schema => {
                terminal.text = littoral::schema(&terminal.options());
                Ok(Results::default())
            }
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "littoral", &mut script);
                terminal.text = String::from_utf8_lossy(&script).into();
                Ok(Results::default())
            }
        }
    }
}
