//! One survey of line transects, strips or tows, with no project.

use littoral_messages::{Notes, Result};
use littoral_page::Page;
use littoral_surveys::strata::Analysis;
use littoral_tables::keys::Files;

use crate::{Options, Results};

impl Results {
    /// A survey's main table, and its report if the options ask for one.
    pub fn of_analysis(
        analysis: &Analysis,
        files: &Files,
        options: &Options,
        notes: &Notes,
    ) -> Result<Self> {
        let mut results = Self::new(analysis.table().clone(), Page::default(), files.read.clone());
        if options.report {
            results.page = analysis.page(notes)?;
            results.close_report(
                "report.html",
                analysis.title().clone(),
                "",
                options.seed(),
                notes,
            )?;
        }
        Ok(results)
    }
}
