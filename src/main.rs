//! The `littoral` command: wiring and presentation. The science is in the library crates.

mod commands;
mod hashes;
mod job;
mod outputs;
mod project;
mod report;
mod sheets;
mod stocks;

use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use job::{CommonArgs, Job};

/// From wildlife surveys to harvest advice.
#[derive(Parser)]
#[command(version, propagate_version = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: CommonArgs,
}

fn main() -> ExitCode {
    let Cli { command, common } = Cli::parse();
    let mut job = Job::new(common);
    let result = command.run(&mut job);
    job.finish(result)
}
