use std::path::{Path, PathBuf};

use littoral_messages::Result;
use littoral_surveys::read_abundance;
use littoral_tables::Sheet;

use super::flags::{columns, pair, span};
use crate::job::Job;
use crate::project::file::Uncertainty;
use crate::project::keys::{FromPath, PathOr, Years};
use crate::project::trends::{Start, TrendKeys, TrendModel, series_in};
use crate::report::trends;

#[derive(clap::Args)]
pub struct Args {
    /// A table of region, year, abundance and optionally cv and weight, or one that `abundance` wrote
    table: PathBuf,
    /// The curve to fit
    #[arg(long, value_enum, default_value_t = TrendModel::Gam)]
    model: TrendModel,
    /// The spline's size, for every region or for one; 1 is a constant [default: from the number of years]
    #[arg(long, value_name = "N|REGION=N", num_args = 1.., value_delimiter = ',', value_parser = basis_size)]
    k: Vec<(Option<String>, usize)>,
    /// The first year of the curves [default: the first in the table]
    #[arg(long, value_name = "YEAR")]
    from: Option<i16>,
    /// The last year of the curves [default: the last in the table]
    #[arg(long, value_name = "YEAR")]
    through: Option<i16>,
    /// Periods to give the yearly growth rate over
    #[arg(long, value_name = "FROM:TO", value_delimiter = ',', value_parser = span::<i16>)]
    growth: Vec<(i16, i16)>,
    /// A table of rough abundances, such as historical ones, to steady the curves
    #[arg(long, value_name = "FILE")]
    anchors: Option<PathBuf>,
    /// The weight of anchors that have none of their own [default: 0.1]
    #[arg(long, value_name = "WEIGHT", requires = "anchors")]
    anchor_weight: Option<f64>,
    /// One more place for the theta-logistic search to start
    #[arg(long, value_name = "N_INITIAL,K,R_MAX,THETA", value_parser = start)]
    start: Option<Start>,
    /// Your headings in the table
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    columns: Vec<(String, String)>,
    /// Which errors the intervals hold
    #[arg(long, value_enum, default_value_t = Uncertainty::Full)]
    uncertainty: Uncertainty,
}

fn basis_size(text: &str) -> std::result::Result<(Option<String>, usize), &'static str> {
    let (region, size) = text
        .rsplit_once('=')
        .map_or((None, text), |(region, size)| (Some(region.to_owned()), size));
    Ok((
        region,
        size.parse()
            .ok()
            .filter(|&size| size > 0)
            .ok_or("write a whole number from 1, or REGION=N")?,
    ))
}

fn start(text: &str) -> std::result::Result<Start, &'static str> {
    match text
        .split(',')
        .map(|part| part.trim().parse())
        .collect::<std::result::Result<Vec<_>, _>>()
        .as_deref()
    {
        Ok(&[n_initial, k, r_max, theta]) => Ok(Start { n_initial, k, r_max, theta }),
        _ => Err("write four numbers joined by commas"),
    }
}

pub fn run(args: Args, job: &mut Job) -> Result<Sheet> {
    let keys = TrendKeys {
        model: args.model,
        k: args.k.iter().rfind(|(region, _)| region.is_none()).map(|(_, size)| *size),
        k_by_region: args
            .k
            .into_iter()
            .filter_map(|(region, size)| Some((region?, size)))
            .collect(),
        from: args.from,
        through: args.through,
        growth: args.growth.into_iter().map(|(first, last)| Years { first, last }).collect(),
        anchors: args.anchors.map(|path| PathOr(FromPath::from_path(path))),
        anchor_weight: args.anchor_weight,
        start: args.start,
        theta_logistic_subregions: false,
    };
    let rows = read_abundance(job.reads(&args.table), &columns(&args.columns), &mut job.notes)?;
    if rows.iter().all(|row| row.weight.is_none()) {
        job.notes.note("there is no `weight` column, so every year counts alike; a project's series.csv has the covered shares as weights");
    }
    let has_cvs = rows.iter().any(|row| row.cv.is_some());
    if args.uncertainty == Uncertainty::Full
        && has_cvs
        && rows.iter().all(|row| row.shared.is_empty())
    {
        job.notes.note("there is no `cv_shared[NAME]` column, so no error was taken to be common to several surveys");
    }
    let series = series_in(rows, 1.0)?;
    let anchors = keys.anchors(Path::new(""), job)?;
    let fitted = keys
        .fit(&series, &anchors, args.uncertainty, &mut job.notes)
        .map_err(|error| error.at(args.table.display()))?;
    job.notes.note(trends::summary(&fitted, str::to_owned));
    if job.saves() {
        fitted.save("trend", job);
        let figure = trends::figure(&fitted, &[])?;
        job.save("trend.svg", || figure.svg);
    }
    Ok(fitted.sheet())
}
