//! Which subregions a project or a survey is about, and checks on the names it uses.

use std::collections::BTreeMap;

use littoral_messages::{Error, Notes, Result, counted, listed, suggestion};
use littoral_surveys::{Count, CountTable};

/// Each known subregion's region.
#[derive(Default)]
pub struct Gazetteer {
    pub region_of: BTreeMap<String, String>,
    /// Regions whose abundance was given whole.
    pub undivided: std::collections::BTreeSet<String>,
    /// Whether an areas layer lists every subregion, so that any other name is a mistake.
    pub complete: bool,
}

impl Gazetteer {
    fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.region_of
            .iter()
            .flat_map(|(subregion, region)| [subregion, region])
            .chain(&self.undivided)
            .map(String::as_str)
    }

    /// Adds the subregions that only the counts name. One with no region is a region itself.
    pub fn add_counted(&mut self, table: &CountTable) {
        for Count { subregion, .. } in &table.counts {
            if !self.region_of.contains_key(subregion) {
                let region = table.regions.get(subregion).unwrap_or(subregion);
                self.region_of.insert(subregion.clone(), region.clone());
            }
        }
    }

    /// Refuses an `only` that names neither a subregion nor a region.
    pub fn check_only(&self, only: &[String]) -> Result<()> {
        check_names("only", only, self.names())
    }

    pub fn includes(&self, only: &[&[String]], subregion: &str) -> bool {
        let named =
            |name: &String| name == subregion || Some(name) == self.region_of.get(subregion);
        only.iter().all(|names| names.iter().any(named))
    }

    /// A region's row would otherwise pass for the whole of it.
    pub fn warn_of_part_regions(&self, only: &[&[String]], notes: &mut Notes) {
        let (kept, cut): (Vec<_>, Vec<_>) =
            self.region_of.iter().partition(|(name, _)| self.includes(only, name));
        for region in cut.iter().map(|(_, region)| region) {
            let parts: Vec<_> =
                kept.iter().filter(|(_, own)| own == region).map(|(name, _)| name).collect();
            if !parts.is_empty() {
                notes.warn(format!(
                    "because of `only`, the figures for {region} are for this part alone: {}",
                    listed(parts)
                ));
            }
        }
    }

    /// The counts that `only` keeps. An unknown name is kept too where it must be a mistake, so
    /// that it is refused later and not lost here.
    pub fn select<'a>(
        &self,
        only: &[&[String]],
        counts: impl Iterator<Item = &'a Count>,
        notes: &mut Notes,
    ) -> Vec<Count> {
        let known = |count: &Count| self.region_of.contains_key(&count.subregion);
        let (kept, outside): (Vec<_>, Vec<_>) = counts.partition(|count| {
            self.includes(only, &count.subregion) || (self.complete && !known(count))
        });
        if !outside.is_empty() {
            let names: std::collections::BTreeSet<_> =
                outside.iter().map(|count| &count.subregion).collect();
            let text = format!(
                "{} outside `only` left out, in {}",
                counted(outside.len(), "count", "counts"),
                listed(names)
            );
            if outside.iter().all(|count| known(count)) {
                notes.note(text);
            } else {
                notes.warn(format!("{text}; check that none of these is a misspelling"));
            }
        }
        kept.into_iter().cloned().collect()
    }
}

/// A misspelt name would otherwise have no effect, and say nothing.
pub fn check_names<'a, 'b>(
    key: &str,
    given: impl IntoIterator<Item = &'a String>,
    known: impl Iterator<Item = &'b str> + Clone,
) -> Result<()> {
    match given.into_iter().find(|name| !known.clone().any(|other| other == *name)) {
        None => Ok(()),
        Some(name) => {
            let known: std::collections::BTreeSet<_> = known.collect();
            Err(Error::new(
                format!("`{key}` names `{name}`, which is not in the data"),
                suggestion(name, known),
            ))
        }
    }
}
