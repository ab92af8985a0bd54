//! The command that sets rebuilt coverage against that of GPS tracks.

use std::path::PathBuf;

use littoral::{Result, Results};
use littoral_surveys::shore::KindTest;

use super::flags::{columns, pair, span};
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// A table of year, subregion, covered_km and kind, as `coverage` prints
    gps: PathBuf,
    /// A table of year, subregion and covered_km, as `reconstruct` prints
    rebuilt: PathBuf,
    /// Use only these years
    #[arg(long, value_name = "FIRST:LAST", value_parser = span::<i16>)]
    years: Option<(i16, i16)>,
    /// Your headings for those columns
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    columns: Vec<(String, String)>,
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let gps = terminal.files.input(&args.gps);
    let rebuilt = terminal.files.input(&args.rebuilt);
    let years = args.years.map(|(first, last)| first..=last);
    let test = KindTest::read(&gps, &rebuilt, &columns(&args.columns), years, &mut terminal.notes)?;
    terminal.results("validation-test", test.table(), |page| {
        page.attach_figure("validation", test.figure());
        Ok(())
    })
}
