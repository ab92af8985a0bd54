use std::path::{Path, PathBuf};

use littoral_gis::{Coast, LineFeature, length_m};
use littoral_messages::Result;
use littoral_tables::{Sheet, cells};

use super::spatial::AreaArgs;
use crate::job::Job;
use crate::project::geography::save_lines;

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

pub fn run(args: &Args, job: &mut Job) -> Result<Sheet> {
    let coast = audited(&args.shoreline, args, job)?;
    let compared = args
        .compare
        .as_ref()
        .map(|path| audited(path, args, job))
        .transpose()?
        .map(|other| other.shoreline_km());

    let columns = [("subregion", 0), ("shoreline_km", 3), ("compared_km", 3), ("ratio", 3)];
    let mut sheet = Sheet::new(&columns[..if compared.is_some() { 4 } else { 2 }]);
    for (index, (area, km)) in coast.areas().all().iter().zip(coast.shoreline_km()).enumerate() {
        let mut row = cells![&area.subregion, km];
        row.extend(compared.iter().flat_map(|other| cells![other[index], other[index] / km]));
        sheet.push(row);
    }
    if job.saves() {
        let lines = coast.lines();
        let outside = lines.iter().filter(|(area, _)| area.is_none());
        let features: Vec<LineFeature> = outside
            .map(|(_, line)| (vec![("length_km", (length_m(line) / 1000.0).into())], &line[..]))
            .collect();
        save_lines("outside", &features, job)?;
    }
    job.save_table("shoreline", &sheet);
    Ok(sheet)
}

fn audited(path: &Path, args: &Args, job: &mut Job) -> Result<Coast> {
    // With two layers, each note must say which it is about.
    let earlier = std::mem::take(&mut job.notes);
    let coast = args
        .areas
        .layers()?
        .load(path, job)
        .inspect(|coast| coast.warn_of_straight_edges(&mut job.notes));
    let own = std::mem::replace(&mut job.notes, earlier);
    match args.compare.as_deref() {
        Some(compared) if compared == path => job.notes.append_about("the compared layer", own),
        _ => job.notes.append(own),
    }
    coast
}
