use std::path::PathBuf;

use littoral_messages::{Progress, Result};
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::{Assessment, Project};

#[derive(clap::Args)]
pub struct Args {
    /// The project file
    project: PathBuf,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    job.args.out.get_or_insert_with(|| "out".into());
    let project = Project::read(&args.project, job)?;
    let assessment = Assessment::new(&project, job)?;
    job.bar.begin("Writing the report", 1);
    assessment.save(job)?;
    crate::report::survey::write(&assessment, job)?;
    crate::sheets::abundance(&assessment)
}
