use std::path::PathBuf;

use littoral::Results;
use littoral_gis::Coast;
use littoral_messages::{Result, say};
use littoral_page::Page;
use littoral_surveys::shore::{attach_outside, shoreline_table};
use littoral_tables::keys::Files;

use super::spatial::AreaArgs;
use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// Shoreline, as lines or land polygons
    #[arg(long, value_name = "FILE")]
    shoreline: PathBuf,
    #[command(flatten)]
    areas: AreaArgs,
    /// A second shoreline to measure in the same areas
    #[arg(long, value_name = "FILE")]
    compare: Option<PathBuf>,
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let mut files = Files::default();
    let layers = args.areas.layers()?;
    let mut audited = |path: &PathBuf| -> Result<Coast> {
        // With two layers, each note must say which it is about.
        let subject = (args.compare.as_ref() == Some(path)).then(|| say!(compared_layer));
        terminal.reading(&mut files).about(subject.into(), |reading| {
            layers.read(path, reading).inspect(|coast| coast.warn_of_straight_edges(reading.notes))
        })
    };
    let coast = audited(&args.shoreline)?;
    let compared = args.compare.as_ref().map(audited).transpose()?;

    let table = shoreline_table(&coast, compared.as_ref());
    let mut page = Page::default();
    if terminal.saves() {
        page.attach("shoreline", table.clone());
        attach_outside(&coast, &mut page)?;
    }
    Ok(Results::new(table, page, files.read))
}
