//! Flags that the commands for line transects, strips and trawls share.

use std::path::PathBuf;
use std::str::FromStr;

use littoral::{Result, Results};
use littoral_messages::Error;
use littoral_surveys::method::Reading;
use littoral_surveys::strata::{
    Analysis, AvailabilityKeys, MeanTime, Multiplier, Sighting, SurveyKeys,
};
use littoral_tables::keys::Years;

use super::flags::{pair, span};
use super::terminal::Terminal;

/// For `value_parser`: a value whose error has a remedy.
pub fn parsed<T: FromStr<Err = Error>>(text: &str) -> std::result::Result<T, String> {
    text.parse().map_err(|error: Error| format!("{}: {}", error.problem(), error.remedy()))
}

fn years(text: &str) -> std::result::Result<Years, String> {
    let (first, last) = text.parse().map(|year| (year, year)).or_else(|_| span(text))?;
    Years::try_from(vec![first, last]).map_err(|why| why.to_string())
}

#[derive(clap::Args)]
#[command(next_help_heading = "Strata and tables")]
pub struct SurveyArgs {
    /// A table of stratum and area_km2, or polygons
    #[arg(long, value_name = "FILE")]
    strata: Option<PathBuf>,
    /// The field that names each polygon [default: stratum, or one like it]
    #[arg(long, value_name = "FIELD")]
    stratum_field: Option<String>,
    /// Polygons of land, which is taken out of the strata
    #[arg(long, value_name = "FILE")]
    land: Option<PathBuf>,
    /// Coordinate system of layers that name none, such as EPSG:32610
    #[arg(long)]
    crs: Option<String>,
    /// The layer to take from a file that holds several; or write FILE#LAYER for each file
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Your headings, in any of the tables
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair)]
    columns: Vec<(String, String)>,
    /// Keep only these years
    #[arg(long, alias = "year", value_name = "YEAR|FROM:TO", value_parser = years)]
    years: Option<Years>,
    /// Give each year an estimate of its own
    #[arg(long)]
    each_year: bool,
    /// Count only this value of the species column
    #[arg(long, value_name = "NAME")]
    species: Option<String>,
    /// Leave out the rows that have this value
    #[arg(long, value_name = "HEADING=VALUE")]
    leave_out: Vec<String>,
    /// A correction that divides the estimate, such as availability=0.5:0.1
    #[arg(long, value_name = "NAME=VALUE:CV[:DF]", value_delimiter = ',', value_parser = parsed::<Multiplier>)]
    multiplier: Vec<Multiplier>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Availability")]
pub struct AvailabilityArgs {
    /// Tagged animals: animal, with surface_s and dive_s, or depth_m, or share
    #[arg(long, value_name = "FILE")]
    availability: Option<PathBuf>,
    /// Your headings in that table
    #[arg(long, value_name = "NAME=HEADING", value_delimiter = ',', value_parser = pair, requires = "availability")]
    availability_columns: Vec<(String, String)>,
    /// The depth to which an animal can be seen
    #[arg(long, value_name = "METRES")]
    visible_depth: Option<f64>,
    /// The mean time that an animal stays visible, in place of a table
    #[arg(long, value_name = "SECONDS:CV[:DF]", value_parser = parsed::<MeanTime>)]
    surface_time: Option<MeanTime>,
    /// The mean time that it stays out of sight
    #[arg(long, value_name = "SECONDS:CV[:DF]", value_parser = parsed::<MeanTime>)]
    dive_time: Option<MeanTime>,
    /// How long a point on the line is in view [default: an instant]
    #[arg(long, value_name = "SECONDS")]
    in_view: Option<f64>,
    /// How that time helps: laake or mclaren [default: laake]
    #[arg(long, value_name = "MODEL", value_parser = parsed::<Sighting>)]
    availability_model: Option<Sighting>,
}

impl AvailabilityArgs {
    pub fn keys(self) -> Option<AvailabilityKeys> {
        let has_times = self.surface_time.is_some() || self.dive_time.is_some();
        let has_view =
            self.in_view.or(self.visible_depth).is_some() || self.availability_model.is_some();
        let is_given = self.availability.is_some() || has_times || has_view;
        let mut keys = AvailabilityKeys::default();
        keys.file = self.availability;
        keys.columns = self.availability_columns.into_iter().collect();
        keys.visible_depth = self.visible_depth;
        keys.surface_time = self.surface_time;
        keys.dive_time = self.dive_time;
        keys.in_view = self.in_view;
        keys.model = self.availability_model;
        is_given.then_some(keys)
    }
}

impl SurveyArgs {
    pub fn keys(self, table: PathBuf, availability: Option<AvailabilityKeys>) -> SurveyKeys {
        let mut keys = SurveyKeys::default();
        keys.table = table;
        keys.columns = self.columns.into_iter().collect();
        keys.strata = self.strata;
        keys.stratum_field = self.stratum_field;
        keys.land = self.land;
        keys.crs = self.crs;
        keys.layer = self.layer;
        keys.years = self.years;
        keys.each_year = self.each_year;
        keys.species = self.species;
        keys.leave_out = self.leave_out;
        keys.multiplier = self.multiplier;
        keys.availability = availability;
        keys
    }
}

/// Runs an analysis, which is given the seed. Its report is made only if it will be written.
pub fn run(
    terminal: &mut Terminal,
    analyse: impl FnOnce(u64, &mut Reading) -> Result<Analysis>,
) -> Result<Results> {
    let options = terminal.options();
    let analysis = analyse(options.seed(), &mut terminal.reading())?;
    Results::of_analysis(&analysis, &terminal.files, &options, &terminal.notes)
}
