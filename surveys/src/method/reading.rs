//! Opening a survey's files.

use std::path::{Path, PathBuf};

use littoral_gis::{Layer, LayerOptions, Track, TrackOptions, read_tracks};
use littoral_messages::{Message, Notes, Progress, Result};
use littoral_tables::Columns;
use littoral_tables::keys::{Files, TableFile};

/// What every reader of files needs.
pub struct Reading<'a> {
    /// Where paths start from, and the record of what was read.
    pub files: &'a mut Files,
    /// What the user should know.
    pub notes: &'a mut Notes,
    /// Hears how far the work has come.
    pub progress: &'a dyn Progress,
}

impl Reading<'_> {
    /// A table, through the function that knows its columns.
    pub fn table<T>(
        &mut self,
        table: &TableFile,
        read: impl FnOnce(&Path, &Columns, &mut Notes) -> Result<T>,
    ) -> Result<T> {
        let (path, columns) = table.open(self.files);
        read(&path, &columns, self.notes)
    }

    /// A layer of a map.
    pub fn layer(&mut self, path: &Path, options: &LayerOptions) -> Result<Layer> {
        let layer = Layer::read(&self.files.resolve(path), options, self.notes)?;
        self.files.read.extend(layer.files.iter().cloned());
        Ok(layer)
    }

    /// The tracks in some files and folders.
    pub fn tracks(&mut self, paths: &[PathBuf], options: &TrackOptions) -> Result<Vec<Track>> {
        let paths: Vec<_> = paths.iter().map(|path| self.files.resolve(path)).collect();
        let tracks = read_tracks(&paths, options, self.progress, self.notes)?;
        self.files.read.extend(tracks.iter().flat_map(|track| track.files.iter().cloned()));
        Ok(tracks)
    }

    /// Does some reading, and says in each of its notes what that was about.
    pub fn about<T>(&mut self, subject: Message, work: impl FnOnce(&mut Reading) -> T) -> T {
        let Self { files, notes, progress } = self;
        notes.about(subject, |notes| work(&mut Reading { files, notes, progress: *progress }))
    }
}
