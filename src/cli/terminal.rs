//! What every command shares: common flags, notes, progress, and printing.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use littoral::{Language, Options, Results};
use littoral_messages::{Error, Level, Note, Notes, Progress, Result, error, say, warn};
use littoral_page::Page;
use littoral_surveys::method::Reading;
use littoral_tables::Sheet;
use littoral_tables::keys::Files;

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
    data_dir: Option<PathBuf>,
    /// Change a key of the project or model file, as in priors.theta=1
    #[arg(long, global = true, value_name = "KEY=VALUE", value_parser = super::flags::pair)]
    set: Vec<(String, String)>,
    /// The language of reports and figures
    #[arg(long, global = true, value_enum, default_value_t = Lang::En)]
    lang: Lang,
    /// Threads to use; results do not depend on it [default: every core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Seed for anything random [default: 1]
    #[arg(long, global = true, value_name = "N")]
    seed: Option<u64>,
    /// Print each note and warning in full, however many are alike
    #[arg(long, global = true)]
    all_notes: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
enum Lang {
    En,
    Fr,
}

/// The user's end of one command.
pub struct Terminal {
    pub args: CommonArgs,
    pub notes: Notes,
    pub bar: Bar,
    /// What a command with no project has read.
    pub files: Files,
    /// What is printed when there is no table, or for people in place of one.
    pub text: String,
}

impl Terminal {
    pub fn new(args: CommonArgs) -> Self {
        let mut notes = Notes::default();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(args.threads.map_or(0, usize::from));
        if let Err(cause) = pool.build_global() {
            warn!(notes, threads_not_set, cause = cause.to_string());
        }
        let bar = Bar(ProgressBar::new(0));
        Self { args, notes, bar, files: Files::default(), text: String::new() }
    }

    /// What the common flags ask of the library.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.data_dir.clone_from(&self.args.data_dir);
        options.set.clone_from(&self.args.set);
        options.seed = self.args.seed;
        options.report = self.args.out.is_some();
        options.saved_fits = Some(self.args.out.clone().unwrap_or_else(|| "out".into()));
        options
    }

    /// The language of the files that are written.
    pub fn language(&self) -> Language {
        match self.args.lang {
            Lang::En => Language::En,
            Lang::Fr => Language::Fr,
        }
    }

    /// For a command that reads files with no project.
    pub fn reading(&mut self) -> Reading<'_> {
        Reading { files: &mut self.files, notes: &mut self.notes, progress: &self.bar }
    }

    /// The results of such a command. What `attach` adds is made only if it will be written.
    pub fn results(
        &self,
        name: &str,
        table: Sheet,
        attach: impl FnOnce(&mut Page) -> Result<()>,
    ) -> Result<Results> {
        let mut results = Results::of_table(name, table);
        results.inputs.clone_from(&self.files.read);
        if self.args.out.is_some() {
            attach(&mut results.page)?;
        }
        Ok(results)
    }

    /// Writes the files, then prints the notes and the main table or the error.
    pub fn finish(mut self, results: Result<Results>) -> ExitCode {
        let language = self.language();
        let saved = match (&results, &self.args.out) {
            (Ok(results), Some(folder)) => results.save(folder, language, &mut self.notes),
            _ => Ok(()),
        };
        self.bar.0.finish_and_clear();
        let failures = results.as_ref().map(|own| own.failures.clone()).unwrap_or_default();
        failures.iter().for_each(complain);
        let notes: Vec<_> = match self.args.all_notes {
            true => self.notes.iter().cloned().collect(),
            false => self.notes.gathered().collect(),
        };
        // A fit's verdict is a warning, for the report's sake, and may be a failure too.
        let is_said = |note: &Note| {
            let verdict = note.said.argument("convergence").unwrap_or(&note.said);
            failures.iter().any(|failure| failure.cause() == verdict)
        };
        for Note { level, text, .. } in notes.iter().filter(|note| !is_said(note)) {
            let line =
                if *level == Level::Warning { say!(warning, text) } else { say!(note, text) };
            let _ = writeln!(std::io::stderr(), "{line}");
        }
        let printed =
            saved.and(results).and_then(|results| self.print(&results)).inspect_err(complain);
        if printed.is_ok() && failures.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    fn print(&self, Results { table, .. }: &Results) -> Result<()> {
        let text = match self.args.format {
            _ if table.headings().is_empty() => self.text.clone(),
            Format::Table if !self.text.is_empty() => self.text.clone(),
            Format::Table => table.to_text(),
            Format::Csv => table.to_csv(),
            Format::Json => table.to_json(),
        };
        let mut stdout = std::io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(cause) if cause.kind() != std::io::ErrorKind::BrokenPipe => {
                Err(error!(not_printed, cause = cause.to_string()))
            }
            _ => Ok(()),
        }
    }
}

fn complain(error: &Error) {
    let problem = say!(error, text = error.message());
    let _ = writeln!(std::io::stderr(), "{problem}\n {}", say!(help, text = error.remedy()));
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
