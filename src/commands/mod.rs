//! One module for each command. Each returns its main table.

mod abundance;
mod check;
mod compare;
mod coverage;
mod fit;
pub mod flags;
mod haulout;
mod init;
mod pbr;
mod rates;
mod readers;
mod reconstruct;
mod run;
mod schema;
mod select;
mod sensitivity;
mod shoreline;
mod simulate;
mod spatial;
mod tracks;
mod trend;

use clap::Subcommand;
use littoral_messages::Result;
use littoral_tables::Sheet;

use crate::job::Job;

#[derive(Subcommand)]
pub enum Command {
    /// Start a project or a model file, with sample data
    #[command(after_help = "Example:\n  littoral init survey my-coast")]
    Init(init::Args),
    /// List every problem with a project's inputs
    #[command(after_help = "Example:\n  littoral check my-coast/project.toml")]
    Check(check::Args),
    /// Do every stage of a project, and write its report
    #[command(
        after_help = "Example:\n  littoral run examples/barkley-sound/project.toml --out out"
    )]
    Run(run::Args),
    /// Measure the shoreline that GPS tracks covered
    #[command(
        after_help = "Example:\n  littoral coverage --shoreline land.shp --areas areas.geojson --tracks flights"
    )]
    Coverage(coverage::Args),
    /// Rebuild the routes of surveys flown without GPS, and measure their coverage
    #[command(
        after_help = "Example:\n  littoral reconstruct --land land.shp --areas areas.geojson --sites sites.csv --out routes"
    )]
    Reconstruct(Box<reconstruct::Args>),
    /// Measure and audit a shoreline
    #[command(
        after_help = "Example:\n  littoral shoreline --shoreline chart.shp --areas areas.geojson --compare land.shp"
    )]
    Shoreline(shoreline::Args),
    /// Read and clean GPS tracks, and summarise each file
    #[command(after_help = "Example:\n  littoral tracks flights log.csv --date-order dmy")]
    Tracks(tracks::Args),
    /// Estimate the proportion of animals ashore from tags and tides
    #[command(
        after_help = "Example:\n  littoral haulout --tags tags --tides tides.csv --tide-range 0:1.65 --hours 8:12 --time-zone America/Vancouver"
    )]
    Haulout(Box<haulout::Args>),
    /// Compare two readers' counts of the same photographs
    #[command(after_help = "Example:\n  littoral readers double-counts.csv")]
    Readers(readers::Args),
    /// Correct a project's counts, and give abundance and PBR
    #[command(
        after_help = "Example:\n  littoral abundance project.toml --by subregion --format csv"
    )]
    Abundance(abundance::Args),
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
    Fit(fit::Args),
    /// Project a fitted stock, and give its harvest advice
    #[command(after_help = "Example:\n  littoral project examples/narwhal/model.toml")]
    Project(fit::Args),
    /// Compare models of the same data
    #[command(after_help = "Example:\n  littoral compare model.toml logistic.toml")]
    Compare(compare::Args),
    /// Simulate a model's data, refit it, and see how well the truth is found
    #[command(after_help = "Example:\n  littoral simulate model.toml --replicates 100 --out study")]
    Simulate(simulate::Args),
    /// Give vital rates, the growth rate and the stable structure at given parameters
    #[command(
        after_help = "Example:\n  littoral rates examples/beluga/model.toml --abundance 1850 --at temperature=1"
    )]
    Rates(rates::Args),
    /// Choose covariates, by dropping the weakest and refitting
    #[command(after_help = "Example:\n  littoral select model.toml --interval 0.8 --out selection")]
    Select(select::Args),
    /// Refit a model under each value of one key, and pool the fits
    #[command(
        after_help = "Example:\n  littoral sensitivity model.toml --vary history.xi=0.1,0.5,0.9"
    )]
    Sensitivity(sensitivity::Args),
    /// Join the shards of a simulation study
    #[command(after_help = "Example:\n  littoral merge study --out study")]
    Merge(simulate::MergeArgs),
    /// Print the JSON Schema of project files, for editors
    #[command(after_help = "Example:\n  littoral schema > littoral.schema.json")]
    Schema,
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  littoral completions bash > ~/.local/share/bash-completion/completions/littoral"
    )]
    Completions(schema::CompletionArgs),
}

impl Command {
    pub fn run(self, job: &mut Job) -> Result<Sheet> {
        match self {
            Self::Run(args) => run::run(&args, job),
            Self::Coverage(args) => coverage::run(&args, job),
            Self::Reconstruct(args) => reconstruct::run(&args, job),
            Self::Shoreline(args) => shoreline::run(&args, job),
            Self::Tracks(args) => tracks::run(&args, job),
            Self::Abundance(args) => abundance::run(&args, job),
            Self::Haulout(args) => haulout::run(*args, job),
            Self::Readers(args) => readers::run(&args, job),
            Self::Trend(args) => trend::run(args, job),
            Self::Pbr(args) => pbr::run(&args, job),
            Self::Fit(args) => fit::fit(&args, job),
            Self::Project(args) => fit::project(&args, job),
            Self::Rates(args) => rates::run(&args, job),
            Self::Select(args) => select::run(&args, job),
            Self::Sensitivity(args) => sensitivity::run(&args, job),
            Self::Init(args) => init::run(&args, job),
            Self::Check(args) => check::run(&args, job),
            Self::Merge(args) => simulate::merge(&args, job),
            Self::Schema => schema::schema(job),
            Self::Completions(args) => schema::completions(&args, job),
            Self::Compare(args) => compare::run(&args, job),
            Self::Simulate(args) => simulate::run(&args, job),
        }
    }
}
