//! What every command shares: common flags, notes, progress, and the files read and written.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use littoral_messages::{Error, Level, Notes, Progress, Result};
use littoral_tables::Sheet;
use rayon::prelude::*;

use crate::outputs::Outputs;
use crate::report::language::Language;

#[derive(Args)]
#[command(next_help_heading = "Common options")]
pub struct CommonArgs {
    /// How to print the main table
    #[arg(long, global = true, value_enum, default_value_t = Format::Table)]
    format: Format,
    /// Also write every table, map layer, plot and report to this folder
    #[arg(long, global = true, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Find the files that a project names from here, not from the project's folder
    #[arg(long, global = true, value_name = "DIR")]
    pub data_dir: Option<PathBuf>,
    /// Change a key of the project or model file, as in priors.theta=1
    #[arg(long, global = true, value_name = "KEY=VALUE", value_parser = crate::commands::flags::pair)]
    pub set: Vec<(String, String)>,
    /// The language of reports and figures
    #[arg(long, global = true, value_enum, default_value_t = Language::En)]
    lang: Language,
    /// Threads to use; results do not depend on it [default: every core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Seed for anything random [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub seed: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

/// One run of the program.
pub struct Job {
    pub args: CommonArgs,
    pub notes: Notes,
    pub bar: Bar,
    pub inputs: BTreeSet<PathBuf>,
    /// What went wrong without stopping the command, such as a fit that failed.
    pub failures: Vec<Error>,
    outputs: Outputs,
    /// What is printed when there is no table.
    text: String,
}

impl Job {
    pub fn new(args: CommonArgs) -> Self {
        args.lang.choose();
        let mut notes = Notes::default();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(args.threads.map_or(0, usize::from));
        if let Err(error) = pool.build_global() {
            notes.warn(format!("the number of threads could not be set: {error}"));
        }
        Self {
            args,
            notes,
            bar: Bar(ProgressBar::new(0)),
            inputs: BTreeSet::new(),
            failures: Vec::new(),
            outputs: Outputs::default(),
            text: String::new(),
        }
    }

    /// Records a file as an input: it is hashed in reports, and never overwritten.
    pub fn reads<'a>(&mut self, path: &'a Path) -> &'a Path {
        self.inputs.insert(littoral_tables::file_of(path));
        path
    }

    pub fn seed(&self) -> u64 {
        self.args.seed.unwrap_or(1)
    }

    /// Does a piece of work, and says in each of its notes what that was about.
    pub fn about<T>(&mut self, subject: &str, work: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = std::mem::take(&mut self.notes);
        let result = work(self);
        let own = std::mem::replace(&mut self.notes, earlier);
        self.notes.append_about(subject, own);
        result
    }

    /// Does long pieces of work side by side, with a progress bar, and gives their results in order.
    pub fn each<T: Send>(
        &self,
        stage: &str,
        count: usize,
        work: impl Fn(usize) -> T + Sync,
    ) -> Vec<T> {
        self.bar.begin(stage, count);
        let one = |index| {
            let result = work(index);
            self.bar.step();
            result
        };
        (0..count).into_par_iter().with_max_len(1).map(one).collect()
    }

    /// Prints text in place of a table.
    pub fn prints(&mut self, text: String) -> Sheet {
        self.text = text;
        Sheet::new(&[])
    }

    pub fn saves(&self) -> bool {
        self.args.out.is_some()
    }

    /// Queues a file for `--out`. Nothing is written until the whole command has succeeded.
    pub fn save<T: Into<Vec<u8>>>(&mut self, name: &str, contents: impl FnOnce() -> T) {
        if self.saves() {
            self.outputs.add(name, contents().into());
        }
    }

    /// Removes earlier results from the output folder, when the new ones are written.
    pub fn withdraw(&mut self, names: &[&'static str]) {
        self.outputs.withdrawn.extend(names);
    }

    pub fn save_table(&mut self, name: &str, sheet: &Sheet) {
        self.save(&format!("{name}.csv"), || sheet.to_csv());
    }

    /// Writes the files, then prints the notes and the main table or the error.
    pub fn finish(mut self, result: Result<Sheet>) -> ExitCode {
        let result = result.and_then(|sheet| {
            if let Some(folder) = &self.args.out {
                let written = self.outputs.write(folder, &self.inputs)?;
                self.notes.note(written);
            }
            Ok(sheet)
        });
        self.bar.0.finish_and_clear();
        self.failures.iter().for_each(complain);
        for note in self.notes.iter() {
            let label = if note.level == Level::Warning { "warning" } else { "note" };
            let _ = writeln!(std::io::stderr(), "{label}: {}", note.text);
        }
        let printed = result.and_then(|sheet| self.print(&sheet)).inspect_err(complain);
        if printed.is_ok() && self.failures.is_empty() {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }
    }

    fn print(&self, sheet: &Sheet) -> Result<()> {
        let text = match self.args.format {
            _ if sheet.headings().is_empty() => self.text.clone(),
            Format::Table => sheet.to_text(),
            Format::Csv => sheet.to_csv(),
            Format::Json => sheet.to_json(),
        };
        let mut stdout = std::io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::new(
                format!("the table could not be printed: {error}"),
                "check the disk's free space",
            )),
            _ => Ok(()),
        }
    }
}

fn complain(error: &Error) {
    let _ = writeln!(std::io::stderr(), "error: {}\n help: {}", error.problem(), error.remedy());
}

/// A progress bar on standard error, drawn only on a terminal.
pub struct Bar(ProgressBar);

impl Progress for Bar {
    fn begin(&self, stage: &str, steps: usize) {
        let template =
            if steps > 1 { "{msg} [{bar:30}] {pos}/{len}, {eta} left" } else { "{msg}…" };
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style.progress_chars("=> "));
        }
        self.0.reset();
        self.0.set_length(steps as u64);
        self.0.set_message(stage.to_owned());
    }

    fn step(&self) {
        self.0.inc(1);
    }
}
