//! Flags that several commands have, and values of two parts.

use std::str::FromStr;

use littoral::Options;
use littoral_messages::say;
use littoral_tables::Columns;

#[derive(Clone, Copy, Default, clap::Args)]
pub struct FitFlags {
    /// Give advice even from a fit that failed; the exit status is still 1
    #[arg(long)]
    advise_anyway: bool,
    /// For a catch-at-age model: also refit without each of this many last years
    #[arg(long, value_name = "YEARS", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=30))]
    retrospective: u8,
    /// For a catch-at-age model: also refit from this many scattered starts
    #[arg(long, value_name = "N", default_value_t = 0)]
    restarts: u8,
    #[command(flatten)]
    sampler: SamplerFlags,
}

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "Sampler options")]
pub struct SamplerFlags {
    /// Chains [default: 4]
    #[arg(long, value_name = "N")]
    chains: Option<usize>,
    /// Draws kept from each chain [default: 1000, and more until the fit converges]
    #[arg(long, value_name = "N")]
    draws: Option<usize>,
    /// The most draws that a chain goes on to, to converge [default: 8000, or --draws if given]
    #[arg(long, value_name = "N")]
    max_draws: Option<usize>,
    /// Draws spent on tuning each chain [default: 300]
    #[arg(long, value_name = "N")]
    warmup: Option<usize>,
    /// Nearer 1 means smaller steps and fewer divergences
    #[arg(long, value_name = "SHARE")]
    target_accept: Option<f64>,
    /// A draw takes at most two to this power steps [default: 10]
    #[arg(long, value_name = "N")]
    max_depth: Option<u8>,
    /// A fixed step size, in place of a tuned one
    #[arg(long, value_name = "SIZE")]
    step_size: Option<f64>,
}

impl From<SamplerFlags> for FitFlags {
    fn from(sampler: SamplerFlags) -> Self {
        Self { sampler, ..Self::default() }
    }
}

impl FitFlags {
    pub fn over(&self, mut options: Options) -> Options {
        options.advise_anyway = self.advise_anyway;
        options.retrospective = self.retrospective;
        options.restarts = self.restarts;
        options.sampler.chains = self.sampler.chains;
        options.sampler.draws = self.sampler.draws;
        options.sampler.max_draws = self.sampler.max_draws;
        options.sampler.warmup = self.sampler.warmup;
        options.sampler.target_accept = self.sampler.target_accept;
        options.sampler.max_depth = self.sampler.max_depth;
        options.sampler.step_size = self.sampler.step_size;
        options
    }
}

/// `NAME=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or_else(|| say!(write_a_pair).to_string())?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// `NAME=NUMBER`.
pub fn condition(text: &str) -> Result<(String, f64), String> {
    let (name, value) = pair(text)?;
    Ok((name, value.parse().map_err(|_| say!(write_a_number).to_string())?))
}

/// `FROM:TO`.
pub fn span<T: FromStr>(text: &str) -> Result<(T, T), String> {
    let ends = text.split_once(':');
    let ends = ends.and_then(|(from, to)| from.trim().parse().ok().zip(to.trim().parse().ok()));
    ends.ok_or_else(|| say!(write_a_span).to_string())
}

/// `I/N`.
pub fn part(text: &str) -> Result<(usize, usize), String> {
    let numbers = text.split_once('/').and_then(|(i, n)| i.parse().ok().zip(n.parse().ok()));
    let numbers = numbers.filter(|(i, n)| (1..=*n).contains(i) && *n <= 100_000);
    numbers.ok_or_else(|| say!(write_a_part).to_string())
}

pub fn columns(pairs: &[(String, String)]) -> Columns {
    pairs.iter().fold(Columns::default(), |columns, (name, heading)| columns.with(name, heading))
}
