//! The commands that fit many times.

use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_models::{Selection, Weakest};

use super::flags::{FitFlags, SamplerFlags, pair, part};
use super::projects::open;
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Compare {
    /// Model files, fitted to the same data
    #[arg(required = true)]
    models: Vec<PathBuf>,
    /// Compare each file under each of these values of one key
    #[arg(long, value_name = "KEY=A,B,…", value_parser = pair)]
    vary: Option<(String, String)>,
    #[command(flatten)]
    sampler: SamplerFlags,
}

#[derive(clap::Args)]
pub struct Simulate {
    /// The model file; its `values` are the truth, and the rest are drawn from the priors
    model: PathBuf,
    /// Data sets to simulate and fit
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    replicates: u32,
    /// Do only the Ith of N parts, from 1, and save it for `merge`
    #[arg(long, value_name = "I/N", value_parser = part, requires = "out")]
    shard: Option<(usize, usize)>,
    #[command(flatten)]
    sampler: SamplerFlags,
}

#[derive(clap::Args)]
pub struct Merge {
    /// Every shard's file, or the folders that hold them
    #[arg(required = true)]
    pub shards: Vec<PathBuf>,
}

#[derive(clap::Args)]
pub struct Select {
    /// The model file, with every candidate in it
    model: PathBuf,
    /// The slopes to choose among [default: every beta_NAME]
    #[arg(long, value_name = "PARAMETER", value_delimiter = ',')]
    among: Vec<String>,
    /// A slope stays if this central interval leaves out zero
    #[arg(long, value_name = "SHARE", default_value_t = 0.8)]
    interval: f64,
    /// How to tell the weakest of the others
    #[arg(long, value_enum, default_value_t = WeakestFlag::Z)]
    weakest: WeakestFlag,
    #[command(flatten)]
    fit: FitFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum WeakestFlag {
    /// The smallest mean over its standard deviation
    Z,
    /// The least certain sign
    Sign,
}

#[derive(clap::Args)]
pub struct Sensitivity {
    /// The model file
    model: PathBuf,
    /// The key, and its values
    #[arg(long, value_name = "KEY=A,B,…", value_parser = pair)]
    vary: (String, String),
    #[command(flatten)]
    sampler: SamplerFlags,
}

#[derive(clap::Args)]
pub struct Variants {
    /// The model file, with a [variants.NAME] section for each variant
    model: PathBuf,
    #[command(flatten)]
    sampler: SamplerFlags,
}

pub fn compare(args: &Compare, terminal: &mut Terminal) -> Result<Results> {
    let mut projects = Vec::new();
    for path in &args.models {
        let project = open(path, &args.sampler.into(), terminal)?;
        let Some((key, values)) = &args.vary else {
            projects.push(project);
            continue;
        };
        for value in values.split(',') {
            projects.push(project.variant(key, value)?);
        }
    }
    littoral::compare(&projects, &terminal.bar, &mut terminal.notes)
}

pub fn simulate(args: &Simulate, terminal: &mut Terminal) -> Result<Results> {
    let project = open(&args.model, &args.sampler.into(), terminal)?;
    project.simulate(args.replicates as usize, args.shard, &terminal.bar, &mut terminal.notes)
}

pub fn select(args: &Select, terminal: &mut Terminal) -> Result<Results> {
    let weakest = match args.weakest {
        WeakestFlag::Z => Weakest::Z,
        WeakestFlag::Sign => Weakest::Sign,
    };
    let rule = Selection { among: args.among.clone(), interval: args.interval, weakest };
    open(&args.model, &args.fit, terminal)?.select(&rule, &terminal.bar, &mut terminal.notes)
}

pub fn sensitivity(args: &Sensitivity, terminal: &mut Terminal) -> Result<Results> {
    let (key, values) = &args.vary;
    let values: Vec<_> = values.split(',').collect();
    let project = open(&args.model, &args.sampler.into(), terminal)?;
    project.sensitivity(key, &values, &terminal.bar, &mut terminal.notes)
}

pub fn variants(args: &Variants, terminal: &mut Terminal) -> Result<Results> {
    open(&args.model, &args.sampler.into(), terminal)?.variants(&terminal.bar, &mut terminal.notes)
}
