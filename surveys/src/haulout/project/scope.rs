//! Which subregions a project or a survey is about, and checks on the names it uses.

use std::collections::{BTreeMap, BTreeSet};

use littoral_gis::Coast;
use littoral_messages::{Level, Notes, Result, list, say, warn};
use littoral_tables::keys::check_names;

use crate::haulout::counts::CountTable;
use crate::warnings::warn_of;
use crate::{Count, Effort, GivenAbundance};

/// Each known subregion's region.
pub struct Gazetteer {
    pub region_of: BTreeMap<String, String>,
    /// Regions whose abundance was given whole.
    pub undivided: BTreeSet<String>,
    /// Whether an areas layer lists every subregion, so that any other name is a mistake.
    pub complete: bool,
}

impl Gazetteer {
    pub fn new<'a>(
        coast: Option<&'a Coast>,
        effort: impl Iterator<Item = &'a Effort>,
        given: impl Iterator<Item = &'a GivenAbundance>,
    ) -> Self {
        let areas = coast.into_iter().flat_map(|coast| coast.areas().all());
        let drawn = areas.map(|area| (area.subregion.clone(), area.region.clone()));
        let flown = effort.map(|row| (row.subregion.clone(), row.region.clone()));
        Self {
            region_of: drawn.chain(flown).collect(),
            undivided: given.map(|row| row.region.clone()).collect(),
            complete: coast.is_some(),
        }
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
        let divided = self.region_of.iter().flat_map(|(subregion, region)| [subregion, region]);
        check_names("only", only, divided.chain(&self.undivided).map(String::as_str))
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
            let parts = kept.iter().filter(|(_, own)| own == region).map(|(name, _)| name);
            warn_of(parts, notes, |parts| say!(part_of_region, region, parts));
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
            let names: BTreeSet<_> = outside.iter().map(|count| &count.subregion).collect();
            let left_out = say!(outside_only, counts = outside.len(), names = list(names));
            if outside.iter().all(|count| known(count)) {
                notes.tell(Level::Note, left_out);
            } else {
                warn!(notes, perhaps_misspelt, left_out);
            }
        }
        kept.into_iter().cloned().collect()
    }
}
