use std::path::PathBuf;

use littoral::Results;
use littoral_messages::{Result, error};

use super::terminal::Terminal;

#[derive(clap::Args)]
pub struct Args {
    /// A SAM folder of Lowestoft files, an ASAP 3 file, or a folder of JABBA's tables
    path: PathBuf,
    /// The folder to make the project in
    folder: PathBuf,
}

pub fn run(args: &Args, terminal: &mut Terminal) -> Result<Results> {
    let mut results = littoral::import(&args.path, terminal.language(), &mut terminal.notes)?;
    results.page.attach_file("littoral.schema.json", littoral::schema(&terminal.options()));
    for name in results.files(terminal.language())?.keys() {
        let path = args.folder.join(name);
        if path.symlink_metadata().is_ok() {
            return Err(error!(is_there_already).at(path.display()));
        }
    }
    terminal.args.out = Some(args.folder.clone());
    Ok(results)
}
