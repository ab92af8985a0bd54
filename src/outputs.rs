//! Writing a command's files all at once, or not at all.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Write;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Result, counted};

#[derive(Default)]
pub struct Outputs {
    files: BTreeMap<String, Vec<u8>>,
    /// Results of an earlier run that this one contradicts, and does not replace.
    pub withdrawn: Vec<&'static str>,
}

impl Outputs {
    pub fn add(&mut self, name: &str, contents: Vec<u8>) {
        self.files.insert(name.to_owned(), contents);
    }

    /// Every file is complete under a temporary name before any is renamed, so a full disk leaves
    /// earlier results as they were. Returns a sentence that says what was written.
    pub fn write(&self, folder: &Path, inputs: &BTreeSet<PathBuf>) -> Result<String> {
        let inputs: BTreeSet<_> =
            inputs.iter().filter_map(|path| path.canonicalize().ok()).collect();
        for path in self.files.keys().map(|name| folder.join(name)) {
            if path.is_dir() || path.canonicalize().is_ok_and(|path| inputs.contains(&path)) {
                let cause = "is an input or a folder, and would be overwritten by a result";
                return Err(Error::new(cause, "choose another --out folder").at(path.display()));
            }
        }
        let failed = |error: std::io::Error| {
            Error::new(
                format!("cannot be written to: {error}"),
                "check its permissions and free space",
            )
            .at(folder.display())
        };
        std::fs::create_dir_all(folder).map_err(failed)?;
        let staging =
            tempfile::Builder::new().prefix(".unfinished").tempdir_in(folder).map_err(failed)?;
        for (name, contents) in &self.files {
            let path = staging.path().join(name);
            let mut file =
                create_parent(&path).and_then(|()| std::fs::File::create(&path)).map_err(failed)?;
            file.write_all(contents).and_then(|()| file.sync_data()).map_err(failed)?;
        }
        for path in self.withdrawn.iter().map(|name| folder.join(name)) {
            if path.canonicalize().is_ok_and(|real| !inputs.contains(&real)) {
                std::fs::remove_file(path).map_err(failed)?;
            }
        }
        for name in self.files.keys() {
            let path = folder.join(name);
            create_parent(&path)
                .and_then(|()| std::fs::rename(staging.path().join(name), &path))
                .map_err(failed)?;
        }
        Ok(if self.files.contains_key("report.html") {
            let others = counted(self.files.len() - 1, "other file", "other files");
            format!("wrote {} and {others}", folder.join("report.html").display())
        } else {
            format!("wrote {} to {}", counted(self.files.len(), "file", "files"), folder.display())
        })
    }
}

fn create_parent(path: &Path) -> std::io::Result<()> {
    path.parent().map_or(Ok(()), std::fs::create_dir_all)
}
