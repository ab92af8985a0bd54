//! The report of a survey project.

mod abundance;
mod advice;
mod budget;
mod maps;
mod settings;

use littoral_messages::Result;
use littoral_models::Fit;
use littoral_surveys::Estimate;

use super::page::{Page, TOTAL};
use super::{agreement, haulout, provenance, trends};
use crate::job::Job;
use crate::project::Assessment;
use crate::stocks::{FitArgs, ModelFile};

pub fn write(
    assessment: &Assessment,
    model: Option<(&ModelFile, &Fit)>,
    args: &FitArgs,
    job: &mut Job,
) -> Result<()> {
    let project = assessment.project;
    let mut page = Page::new(project.title());
    model.iter().for_each(|(_, fit)| super::fit::verdict(&mut page, fit));
    if let Some(description) = &project.file.description {
        page.quote(description);
    }
    advice::section(&mut page, assessment, &job.notes);
    if let Some((file, fit)) = model {
        file.advise(fit, args, &mut page, job)?;
    }
    maps::section(&mut page, assessment)?;
    abundance::section(&mut page, assessment)?;
    budget::section(&mut page, assessment)?;
    abundance::corrections(&mut page, assessment)?;
    abundance::sensitivity(&mut page, assessment);
    if let Some(fitted) = &assessment.trends {
        trends::section(&mut page, fitted, &assessment.variants)?;
    }
    if let Some(fitted) = &assessment.subregion_trends {
        trends::subregions(&mut page, fitted)?;
    }
    if let Some((file, fit)) = model {
        file.describe(fit, &mut page, job)?;
    }
    haulout::section(&mut page, &assessment.surveys.tagging)?;
    agreement::validation(&mut page, &assessment.validation())?;
    if let Some(readers) = &assessment.readers {
        agreement::readers(&mut page, readers)?;
    }
    settings::section(&mut page, assessment);
    provenance::append(&mut page, &project.document.text, job)?;
    page.save(job)
}

fn name_of(estimate: &Estimate) -> String {
    if estimate.name == "total" { TOTAL.to_owned() } else { estimate.name.clone() }
}
