//! Finding the tracks among files, folders and archives, and telling their formats apart.

use std::io::Read;
use std::path::{Path, PathBuf};

use littoral_messages::{Error, Notes, Result};

use crate::archive::Unpacked;
use crate::files::{extension, split_layer_name};

/// An archive may hold archives, as a zipped folder of KMZ files does, but those may not.
const DEEPEST_ARCHIVE: usize = 2;
const SHAPEFILE_PARTS: [&str; 9] = ["dbf", "shx", "prj", "cpg", "qix", "qpj", "sbn", "sbx", "qmd"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Gpx,
    Kml,
    Nmea,
    Log,
    Layer,
}

/// A file that may hold a track.
pub(super) struct Source {
    pub path: PathBuf,
    pub name: String,
    /// The archive that it came from.
    pub archive: Option<PathBuf>,
    /// Whether the user named it, so that it must be a track.
    pub named: bool,
    pub format: Format,
}

#[derive(Default)]
pub(super) struct Sources {
    pub files: Vec<Source>,
    pub skipped: Vec<String>,
    archives: Vec<Unpacked>,
}

/// Where a search has come to.
#[derive(Clone, Copy, Default)]
struct Within<'a> {
    folder: bool,
    archive: Option<&'a Path>,
    depth: usize,
    /// The index of the outermost archive around this place.
    first_archive: usize,
}

impl Sources {
    pub fn find(paths: &[PathBuf]) -> Result<Self> {
        let mut sources = Self::default();
        for path in paths {
            sources.add(path, path.display().to_string(), Within::default())?;
        }
        Ok(sources)
    }

    fn add(&mut self, path: &Path, name: String, within: Within) -> Result<()> {
        let unreadable = |error| Error::unreadable(&name, &error);
        let (file, _) = split_layer_name(path);
        let kind = extension(&file);
        let named = !within.folder;
        let format = match kind.as_str() {
            "gdb" if cfg!(feature = "gdal") || named => Some(Format::Layer),
            _ if path.is_dir() => {
                let entries = std::fs::read_dir(path)
                    .and_then(|all| all.map(|entry| Ok(entry?.path())).collect());
                let mut entries: Vec<PathBuf> = entries.map_err(unreadable)?;
                entries.sort();
                return entries.iter().try_for_each(|entry| {
                    self.add(entry, entry.display().to_string(), Within { folder: true, ..within })
                });
            }
            "zip" | "kmz" if within.depth < DEEPEST_ARCHIVE => {
                return self.add_archive(path, &name, within);
            }
            _ if !named && (SHAPEFILE_PARTS.contains(&kind.as_str()) || is_litter(path)) => {
                return Ok(());
            }
            _ if littoral_tables::is_workbook(path) || littoral_tables::file_of(path) != path => {
                Some(Format::Log)
            }
            "gpx" => Some(Format::Gpx),
            "kml" => Some(Format::Kml),
            "shp" | "geojson" | "gpkg" => Some(Format::Layer),
            "json" | "fgb" | "gml" | "sqlite" | "tab" | "mif" if named => Some(Format::Layer),
            _ => format_by_content(path).map_err(unreadable)?.or(named.then_some(Format::Layer)),
        };
        match format {
            Some(format) => {
                let archive = within.archive.map(Path::to_owned);
                self.files.push(Source { path: path.to_owned(), name, archive, named, format });
            }
            None => self.skipped.push(name),
        }
        Ok(())
    }

    fn add_archive(&mut self, path: &Path, name: &str, within: Within) -> Result<()> {
        let first_archive =
            if within.depth == 0 { self.archives.len() } else { within.first_archive };
        let already = self.archives[first_archive..].iter().map(|archive| archive.bytes).sum();
        let unpacked = Unpacked::new(path, already).map_err(|error| error.at(name))?;
        let named = |entry: &PathBuf| (unpacked.path(entry), format!("{name}/{}", entry.display()));
        let mut entries: Vec<_> = unpacked.entries.iter().map(named).collect();
        if extension(path) == "kmz" {
            // The rest of a KMZ is icons and pictures.
            entries.retain(|(entry, _)| extension(entry) == "kml");
            if let [(_, only)] = &mut entries[..] {
                *only = name.to_owned();
            }
        }
        self.archives.push(unpacked);
        let archive = within.archive.or(Some(path));
        let within = Within { folder: true, archive, depth: within.depth + 1, first_archive };
        entries.into_iter().try_for_each(|(entry, name)| self.add(&entry, name, within))
    }
}

/// Files that operating systems and ArcGIS leave beside data.
fn is_litter(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.starts_with("._")
        || name.ends_with(".shp.xml")
        || [".ds_store", "thumbs.db", "desktop.ini"].contains(&name.as_str())
}

fn format_by_content(path: &Path) -> std::io::Result<Option<Format>> {
    let mut head = Vec::new();
    std::fs::File::open(path)?.take(4096).read_to_end(&mut head)?;
    let text = littoral_tables::decode("", &head, &mut Notes::default()).unwrap_or_default();
    let text = text.trim_end_matches('\0').trim_start();
    Ok(if text.contains("<gpx") {
        Some(Format::Gpx)
    } else if text.contains("<kml") {
        Some(Format::Kml)
    } else if text.split(['\r', '\n']).any(super::nmea::is_sentence) {
        Some(Format::Nmea)
    } else if text.starts_with('{') {
        (text.contains("\"Feature") || text.contains("\"coordinates\"")).then_some(Format::Layer)
    } else {
        (!text.contains('\0') && !text.starts_with('<')).then_some(Format::Log)
    })
}
