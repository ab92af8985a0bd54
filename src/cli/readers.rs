use std::path::PathBuf;

use littoral::Results;
use littoral_messages::Result;
use littoral_page::Page;
use littoral_surveys::haulout_counts::Readers;
use littoral_tables::keys::Files;

use super::flags::{columns, pair};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// A table of reader_1 and reader_2: two counts of each site's photographs
    table: PathBuf,
    /// Your headings for those columns
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    columns: Vec<(String, String)>,
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let mut files = Files::default();
    let path = files.input(&args.table);
    let readers = Readers::read(&path, &columns(&args.columns), &mut terminal.notes)?;
    let mut page = Page::default();
    page.attach("readers", readers.table());
    page.attach_figure("readers", readers.figure());
    Ok(Results::new(readers.table(), page, files.read))
}
