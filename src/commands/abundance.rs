use std::path::PathBuf;

use littoral_messages::Result;
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::{Assessment, Document, Project};

#[derive(clap::Args)]
pub struct Args {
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

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let project = Project::new(Document::read(&args.project, job)?)?;
    let assessment = Assessment::new(&project, job)?;
    assessment.save(job)?;
    match args.by {
        By::Region => crate::sheets::abundance(&assessment),
        By::Subregion => crate::sheets::subregions(&assessment),
    }
}
