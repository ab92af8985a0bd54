use std::path::PathBuf;

use littoral_messages::Result;
use littoral_tables::Sheet;

use super::flags::{columns, pair};
use crate::job::Job;
use crate::project::readers::Readers;

#[derive(clap::Args)]
pub struct Args {
    /// A table of reader_1 and reader_2: two counts of each site's photographs
    table: PathBuf,
    /// Your headings for those columns
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    columns: Vec<(String, String)>,
}

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let readers = Readers::new(&args.table, &columns(&args.columns), job)?;
    job.save_table("readers", &readers.sheet());
    let figure = crate::report::agreement::readers_figure(&readers)?;
    job.save("readers.svg", || figure.svg);
    Ok(readers.sheet())
}
