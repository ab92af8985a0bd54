use std::path::PathBuf;

use littoral_messages::{Progress, Result};
use littoral_tables::Sheet;

use crate::job::Job;
use crate::project::{Assessment, Document, Project};
use crate::stocks::{FitArgs, ModelFile};

#[derive(clap::Args)]
pub struct Args {
    /// The project or model file
    project: PathBuf,
    #[command(flatten)]
    fit: FitArgs,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    job.args.out.get_or_insert_with(|| "out".into());
    let document = Document::read(&args.project, job)?;
    if document.is_model() {
        return super::fit::fit_document(document, &args.fit, true, job);
    }
    let project = Project::new(document)?;
    let assessment = Assessment::new(&project, job)?;
    let model =
        project.file.model.as_ref().map(|_| ModelFile::linked(&assessment, job)).transpose()?;
    let fit = model.as_ref().map(|model| model.fit(&args.fit.sampler, job)).transpose()?;
    job.bar.begin("Writing the report", 1);
    assessment.save(job)?;
    crate::report::survey::write(&assessment, model.as_ref().zip(fit.as_ref()), &args.fit, job)?;
    crate::sheets::abundance(&assessment)
}
