//! The commands on one project or model file.

use std::path::{Path, PathBuf};

use littoral::{Project, Results};
use littoral_messages::{Result, note};
use littoral_report::survey::tables::subregions;

use super::flags::{FitFlags, condition};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Run {
    /// The project or model file
    project: PathBuf,
    #[command(flatten)]
    fit: FitFlags,
}

#[derive(clap::Args)]
pub struct Abundance {
    /// The project file
    project: PathBuf,
    /// The level of the main table
    #[arg(long, value_enum, default_value_t = By::Region)]
    by: By,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum By {
    Region,
    Subregion,
}

#[derive(clap::Args)]
pub struct Fit {
    /// The model file, or a survey project with a [model] section
    model: PathBuf,
    /// Use the keys of this section of its variants
    #[arg(long, value_name = "NAME")]
    variant: Option<String>,
    #[command(flatten)]
    fit: FitFlags,
}

#[derive(clap::Args)]
pub struct Rates {
    /// The model file; each parameter is fixed in its [priors], or given in its [values]
    model: PathBuf,
    /// The abundance that sets the density [default: the model's first]
    #[arg(long, value_name = "N")]
    abundance: Option<f64>,
    /// Conditions, such as a covariate; the manual lists each model's
    #[arg(long, value_name = "NAME=NUMBER", value_delimiter = ',', value_parser = condition)]
    at: Vec<(String, f64)>,
}

pub fn open(path: &Path, flags: &FitFlags, terminal: &mut Terminal) -> Result<Project> {
    littoral_messages::Settings::Keys.declare();
    Project::open(path, &flags.over(terminal.options()), &mut terminal.notes)
}

pub fn run(args: &Run, terminal: &mut Terminal) -> Result<Results> {
    terminal.args.out.get_or_insert_with(|| "out".into());
    open(&args.project, &args.fit, terminal)?.run(&terminal.bar, &mut terminal.notes)
}

pub fn abundance(args: &Abundance, terminal: &mut Terminal) -> Result<Results> {
    let project = open(&args.project, &FitFlags::default(), terminal)?;
    let mut results = project.abundance(&terminal.bar, &mut terminal.notes)?;
    if let (By::Subregion, Some(assessment)) = (args.by, &results.assessment) {
        results.table = subregions(assessment)?;
        if assessment.has_strata {
            note!(terminal.notes, strata_are_no_subregions);
        }
    }
    Ok(results)
}

impl Fit {
    fn open(&self, terminal: &mut Terminal) -> Result<Project> {
        let project = open(&self.model, &self.fit, terminal)?;
        match &self.variant {
            Some(name) => project.named_variant(name),
            None => Ok(project),
        }
    }
}

pub fn fit(args: &Fit, terminal: &mut Terminal) -> Result<Results> {
    args.open(terminal)?.fit(&terminal.bar, &mut terminal.notes)
}

pub fn project(args: &Fit, terminal: &mut Terminal) -> Result<Results> {
    args.open(terminal)?.project(&terminal.bar, &mut terminal.notes)
}

pub fn rates(args: &Rates, terminal: &mut Terminal) -> Result<Results> {
    let conditions = args.at.iter().cloned().collect();
    let project = open(&args.model, &FitFlags::default(), terminal)?;
    project.rates(args.abundance, &conditions, &mut terminal.notes)
}
