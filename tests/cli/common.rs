//! Running the built program, and reading what it prints.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Tables carry ten significant digits, of which a little arithmetic leaves eight.
pub const EXACT: f64 = 1e-8;

pub type Row = BTreeMap<String, String>;

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A path in the reference folder. The test fails if it is not there.
pub fn shared(path: &str) -> String {
    let path = root().join("../shared").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path.display().to_string()
}

/// The simulated whole-coast workload, which `.ci/run` and `bench/run.py` make.
pub fn whole_coast(path: &str) -> String {
    let cache = std::env::var_os("LITTORAL_CACHE")
        .map_or_else(|| std::env::home_dir().unwrap().join(".cache/littoral"), PathBuf::from);
    let path = cache.join("whole-coast").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path.display().to_string()
}

pub fn parse(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(Result::unwrap).collect()
}

pub fn read_csv(path: impl AsRef<Path>) -> Vec<Row> {
    parse(&std::fs::read_to_string(path).unwrap())
}

#[track_caller]
pub fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or_else(|_| panic!("`{column}` is not a number in {row:?}"))
}

/// The first row with all of these values.
#[track_caller]
pub fn find<'a>(rows: &'a [Row], keys: &[(&str, &str)]) -> &'a Row {
    let found = rows.iter().find(|row| keys.iter().all(|(column, value)| row[*column] == *value));
    found.unwrap_or_else(|| panic!("no row has {keys:?}"))
}

#[track_caller]
pub fn assert_within(value: f64, expected: f64, share: f64) {
    assert!(
        (value - expected).abs() <= share * expected.abs(),
        "{value} is not within {share} of {expected}"
    );
}

#[track_caller]
pub fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "`{words}` is not in: {text}");
}

/// The warnings alone, from what a run printed on standard error.
pub fn warnings(output: &Output) -> String {
    let lines = output.stderr.lines().filter(|line| line.starts_with("warning:"));
    lines.collect::<Vec<_>>().join("\n")
}

/// One cell of the row whose first-named column has this value.
#[track_caller]
pub fn lookup(rows: &[Row], key: (&str, &str), column: &str) -> f64 {
    number(find(rows, &[key]), column)
}

/// A model file in `tests/reference`.
pub fn reference(name: &str) -> String {
    root().join("tests/reference").join(name).display().to_string()
}

pub struct Output {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// A scratch folder to run the program in.
pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_example(name: &str) -> Self {
        let desk = Self::new();
        desk.copy_in(&format!("examples/{name}"));
        desk
    }

    /// Adds the contents of a folder of the checkout.
    pub fn copy_in(&self, folder: &str) {
        fn copy(from: &Path, to: &Path) {
            std::fs::create_dir_all(to).unwrap();
            for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
                let source = entry.path();
                let target = to.join(entry.file_name());
                if source.is_dir() {
                    copy(&source, &target);
                } else {
                    std::fs::copy(source, target).unwrap();
                }
            }
        }
        copy(&root().join(folder), self.0.path());
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn csv(&self, name: &str) -> Vec<Row> {
        parse(&self.read(name))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) -> &Self {
        assert!(self.read(name).contains(from), "{name} has no `{from}`");
        self.write(name, self.read(name).replace(from, to))
    }

    /// Runs a command line that is split at spaces. Each `{}` is the next of `paths`.
    pub fn run_with(&self, line: &str, paths: &[&str], environment: &[(&str, &str)]) -> Output {
        let mut paths = paths.iter();
        let words = line
            .split_whitespace()
            .map(|word| if word == "{}" { paths.next().unwrap() } else { word });
        let mut command = Command::new(env!("CARGO_BIN_EXE_littoral"));
        self.output_of(command.args(words).envs(environment.iter().copied()))
    }

    /// Runs a command line after some shell commands that set limits.
    pub fn under_limits(&self, limits: &str, line: &str) -> Output {
        let script = format!("{limits}; exec \"$0\" \"$@\"");
        self.output_of(
            Command::new("bash")
                .args(["-c", &script, env!("CARGO_BIN_EXE_littoral")])
                .args(line.split_whitespace()),
        )
    }

    pub fn output_of(&self, command: &mut Command) -> Output {
        let output = command.current_dir(self.0.path()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Output {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    #[track_caller]
    pub fn succeed(&self, line: &str, paths: &[&str]) -> Output {
        let output = self.run_with(line, paths, &[]);
        assert_eq!(output.status, Some(0), "{}", output.stderr);
        output
    }

    #[track_caller]
    pub fn table(&self, line: &str, paths: &[&str]) -> Vec<Row> {
        parse(&self.succeed(&format!("{line} --format csv"), paths).stdout)
    }

    /// The table from a model file in `tests/reference`, which is the line's `{}`, on the reference data.
    #[track_caller]
    pub fn on_reference(&self, line: &str, model: &str) -> Vec<Row> {
        self.table(&format!("{line} --data-dir {{}}"), &[&reference(model), &shared("")])
    }

    /// The command must fail with these words, and leave no output of any kind.
    #[track_caller]
    pub fn refuses(&self, line: &str, words: &[&str]) {
        let output = self.run_with(&format!("{line} --out refused"), &[], &[]);
        assert_eq!(output.status, Some(1), "{}", output.stderr);
        assert_eq!(output.stdout.as_str(), "", "{}", output.stderr);
        let error = &output.stderr[output.stderr.find("error:").unwrap()..];
        for word in words {
            assert_says(error, word);
        }
        assert!(!self.path("refused").exists());
    }
}
