//! The table of models, as a page.

use littoral_messages::Result;
use littoral_tables::Sheet;

use super::page::Page;
use super::provenance;
use crate::job::Job;

pub fn write(table: &Sheet, job: &mut Job) -> Result<()> {
    let mut page = Page::new(super::language::say("Models compared"));
    job.failures.iter().for_each(|failure| page.alert(failure.problem()));
    page.text("The best supported model is first. All were fitted to the same observations.");
    page.sheet(table);
    provenance::append(&mut page, "", job)?;
    page.save_as("comparison.html", job)
}
