//! The sightings within the truncation, made ready to fit.

use littoral_messages::{Notes, Result, ensure};

use super::choice::SIGHTINGS_PER_PARAMETER;
use super::distances::Distances;
use super::recapture::Histories;
use crate::transects::covariates::{Covariate, Design};
use crate::transects::keys::{Observers, TransectKeys};
use crate::transects::records::{Group, Records};
use crate::transects::window::Window;

pub(in crate::transects) struct Sample<'a> {
    /// Those that are counted come first. The rest only the second observer of a trial saw.
    pub groups: Vec<&'a Group>,
    /// Of those that are counted.
    pub distances: Distances,
    /// Of all, where there were two observers.
    pub histories: Option<Histories>,
}

impl<'a> Sample<'a> {
    pub fn new(
        keys: &TransectKeys,
        records: &'a Records,
        window: Window,
        notes: &mut Notes,
    ) -> Result<Self> {
        let is_counted = |group: &Group| group.seen[0] || keys.observers != Some(Observers::Trial);
        let mut groups: Vec<_> =
            records.groups.iter().filter(|own| window.holds(own.distance)).collect();
        groups.sort_by_key(|group| !is_counted(group));
        let counted = &groups[..groups.partition_point(|group| is_counted(group))];
        if let Some(fault) = counted.iter().find_map(|group| group.size_fault.clone()) {
            return Err(fault);
        }
        ensure!(
            !keys.covariates.iter().any(Covariate::has_distance),
            transects_distance_as_covariate
        )?;
        let rows: Vec<_> = counted.iter().map(|group| (*group, 0)).collect();
        let histories =
            keys.observers.map(|setup| histories(setup, keys, &groups, records, &window, notes));
        let histories = histories.transpose()?;
        let distances = Distances {
            scaled: counted.iter().map(|group| window.scaled(group.distance)).collect(),
            bins: counted.iter().map(|group| window.bin_of(group.distance)).collect(),
            design: Design::new(&keys.covariates, &rows, records, notes)?,
            window,
        };
        Ok(Self { groups, distances, histories })
    }

    pub fn counted(&self) -> &[&'a Group] {
        &self.groups[..self.distances.scaled.len()]
    }

    pub fn window(&self) -> &Window {
        &self.distances.window
    }
}

fn histories(
    setup: Observers,
    keys: &TransectKeys,
    groups: &[&Group],
    records: &Records,
    window: &Window,
    notes: &mut Notes,
) -> Result<Histories> {
    let others = keys.recapture.iter().filter(|own| **own != Covariate::distance());
    let covariates: Vec<_> = [Covariate::distance()].into_iter().chain(others.cloned()).collect();
    // In a trial, only the first observer's chance is modelled.
    let second = usize::from(setup == Observers::Independent);
    let rows: Vec<_> = groups.iter().flat_map(|group| [(*group, 0), (*group, second)]).collect();
    ensure!(groups.iter().any(|group| group.seen == [true; 2]), transects_no_duplicates)?;
    let histories = Histories {
        setup,
        scaled: groups.iter().map(|group| window.scaled(group.distance)).collect(),
        seen: groups.iter().map(|group| group.seen).collect(),
        design: Design::new(&covariates, &rows, records, notes)?,
    };
    let parameters = histories.design.regressors.len();
    let sightings = (0..groups.len()).filter(|&group| histories.is_informative(group)).count();
    let needed = SIGHTINGS_PER_PARAMETER * parameters;
    ensure!(sightings >= needed, transects_too_few, sightings, parameters, needed)
        .map(|()| histories)
}
