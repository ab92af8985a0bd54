//! What cannot be right, and what should make a reader doubt an estimate.

use littoral_messages::numbers::{fixed, short, significant};
use littoral_messages::{Message, Notes, Result, ensure, note, say, warn};

use super::abundance::{Expansion, Found};
use super::bootstrap::Replicates;
use super::detection::{Detection, Goodness, Sample};
use super::keys::{Key, TransectKeys};
use super::records::{Block, Records};
use super::window::Window;
use crate::strata::{Amount, EncounterVariance};
use crate::warnings::warn_of;

/// Buckland et al. (2001) ask for 60 to 80.
const ENOUGH_SIGHTINGS: usize = 60;
/// Lines that are flown again and again may cover a stratum several times, but not this many.
const MOST_COVERINGS: f64 = 50.0;
const LEAST_COVERED: f64 = 1e-5;
/// Ten to the square metre.
const DENSEST_PER_KM2: f64 = 1e7;
/// A group less likely than this to be seen stands for too many (Marques et al. 2007).
const LOW_CHANCE: f64 = 0.1;
/// Under this, the function has collapsed onto the line.
const NO_CHANCE: f64 = 1e-3;
/// A CV this many times larger is worth a warning.
const MORE_ERROR: f64 = 1.1;

fn label(block: &Block) -> Message {
    block.year.map_or_else(|| block.name.clone(), |year| format!("{} ({year})", block.name)).into()
}

pub(super) fn of_truncation(records: &Records, window: &Window, notes: &mut Notes) -> Result<()> {
    let all = records.groups.len();
    let beyond = records.groups.iter().filter(|own| own.distance > window.right).count();
    let within = records.groups.iter().filter(|own| own.distance < window.left).count();
    let unit = records.unit.name;
    let right = short(window.right);
    ensure!(all == 0 || beyond + within < all, transects_all_truncated, right = &right, unit)?;
    if beyond + within > 0 {
        let said = say!(transects_truncated, all, within, beyond, right = &right, unit);
        match 2 * beyond > all {
            true => warn!(notes, transects_mostly_truncated, said),
            false => notes.tell(littoral_messages::Level::Note, said),
        }
    }
    let farthest = records.groups.iter().fold(0.0, |most, own| own.distance.max(most));
    if all > 0 && farthest < window.right / 20.0 {
        warn!(notes, transects_far_inside, farthest = short(farthest), right, unit);
    }
    let empty = records
        .groups
        .iter()
        .filter(|own| own.size == 0.0 && own.size_fault.is_none() && window.holds(own.distance))
        .count();
    if empty > 0 {
        warn!(notes, transects_size_zero, groups = empty);
    }
    Ok(())
}

pub(super) fn of_coverage(expansion: &Expansion, notes: &mut Notes) -> Result<()> {
    let records = expansion.records;
    let mut doubtful = Vec::new();
    for block in records.blocks.iter().filter(|own| !own.lines.is_empty()) {
        let covered_km2 = expansion.width_km * records.effort_km(block);
        let area_km2 = expansion.extent_km2(block);
        let share = covered_km2 / area_km2;
        let sizes = say!(
            transects_covers,
            stratum = label(block),
            covered = significant(covered_km2),
            area = significant(area_km2)
        );
        ensure!(share <= MOST_COVERINGS, transects_coverage_impossible, sizes = &sizes)?;
        doubtful.extend((!(LEAST_COVERED..=1.05).contains(&share)).then_some(sizes));
    }
    warn_of(doubtful, notes, |sizes| say!(transects_coverage_doubtful, sizes));
    if !records.lines.is_empty() && records.blocks.iter().all(|own| own.area_km2.is_none()) {
        note!(notes, transects_density_only, file = &records.file);
    }
    Ok(())
}

pub(super) fn of_fit(
    keys: &TransectKeys,
    sample: &Sample,
    detection: &Detection,
    goodness: Option<&Goodness>,
    notes: &mut Notes,
) -> Result<()> {
    let model = detection.best();
    let sightings = sample.counted().len();
    if sightings == 0 {
        return Ok(());
    }
    let p = model.mean_chance();
    let name = model.described(keys);
    let least = model.chances.iter().fold(1.0, |least, own| own.value.min(least));
    ensure!(p.value >= NO_CHANCE && p.se.is_finite(), transects_collapsed, model = &name)?;
    note!(
        notes,
        transects_fitted,
        model = &name,
        sightings,
        p = fixed(p.value, 3),
        se = fixed(p.se, 3),
        aic = fixed(model.aic(), 2)
    );
    let is_fitted = model.parameter_count() > 0;
    if is_fitted && sightings < ENOUGH_SIGHTINGS {
        warn!(notes, transects_few_sightings, sightings, enough = ENOUGH_SIGHTINGS);
    }
    if !is_fitted && keys.adjust.is_some() {
        warn!(notes, transects_chosen_flat);
    }
    if let Some(p_value) = goodness.and_then(Goodness::p_value).filter(|own| *own < 0.05) {
        warn!(notes, transects_poor_fit, model = &name, p_value = fixed(p_value, 3));
    }
    if least < LOW_CHANCE {
        warn!(notes, transects_low_chance, least = significant(least));
    }
    let [of_observers, of_function] = model.adrift();
    if of_observers {
        warn!(notes, transects_observers_adrift);
    }
    if of_function || !(model.is_identified || of_observers) {
        warn!(notes, transects_not_identified, model = &name);
    }
    if let Some(function) = &model.detector.function {
        let bounds = if function.curve.shape.has_shape() { 2 } else { 0 };
        match function.binding.first() {
            Some(0) if bounds > 0 => warn!(notes, transects_spiked),
            Some(1) if bounds > 0 => warn!(notes, transects_step),
            Some(_) => note!(notes, transects_held_monotone),
            None => {}
        }
    }
    let window = sample.window();
    if is_fitted && window.left > window.origin {
        warn!(notes, transects_extrapolated, left = short(window.left));
    }
    if keys.is_fully_independent() {
        warn!(notes, transects_full_independence);
        if keys.key.is_some_and(|key| key != Key::Auto) {
            note!(notes, transects_key_unused);
        }
    }
    Ok(())
}

pub(super) fn of_estimates(
    expansion: &Expansion,
    found: &[Found],
    notes: &mut Notes,
) -> Result<()> {
    let blocks = || expansion.records.blocks.iter().zip(found);
    for (block, amount) in blocks().filter_map(|(block, own)| Some((block, own.amount.as_ref()?))) {
        let density = amount.value / expansion.extent_km2(block);
        ensure!(
            density <= DENSEST_PER_KM2,
            transects_density_impossible,
            stratum = label(block),
            density = significant(density)
        )?;
    }
    let alone = blocks().filter(|(block, own)| block.lines.len() == 1 && own.groups > 0);
    warn_of(alone.map(|(block, _)| label(block)), notes, |strata| say!(transects_one_line, strata));
    let even = blocks()
        .filter(|(_, own)| own.groups > 0 && own.rate_variance.is_some_and(|own| own < 1e-20));
    warn_of(even.map(|(block, _)| label(block)), notes, |strata| {
        say!(transects_no_scatter, strata)
    });
    Ok(())
}

pub(super) fn of_bootstrap(
    keys: &TransectKeys,
    records: &Records,
    found: &[Found],
    replicates: &Replicates,
    notes: &mut Notes,
) {
    if keys.variance.unwrap_or_default() != EncounterVariance::R2 {
        note!(notes, transects_bootstrap_ignores_order);
    }
    let is_narrower = records.years().into_iter().any(|blocks| {
        let total = Amount::sum(found[blocks.clone()].iter().flat_map(|own| &own.amount));
        let spread = replicates.spread(blocks, total.df());
        total.interval().is_some_and(|(low, high)| spread.high - spread.low < 0.75 * (high - low))
    });
    if is_narrower {
        warn!(notes, transects_bootstrap_narrow);
    }
}

/// `totals` has each model's estimate. The formulas' intervals hold nothing for the choice among
/// them, so this finds what it would add (Buckland et al. 1997).
pub(super) fn of_rivals(
    keys: &TransectKeys,
    detection: &Detection,
    totals: &[Option<Amount>],
    notes: &mut Notes,
) {
    let Some(best) = totals[detection.chosen].as_ref().filter(|_| keys.bootstrap.is_none()) else {
        return;
    };
    let mut weights = 0.0;
    let mut spread = 0.0;
    for (model, total) in detection.tried.iter().zip(totals) {
        let Some(total) = total.as_ref().filter(|own| own.se().is_finite()) else { continue };
        let weight = ((detection.tried[0].aic() - model.aic()) / 2.0).exp();
        weights += weight;
        spread += weight * total.se().hypot(total.value - best.value);
    }
    let cv = spread / weights / best.value;
    if cv > MORE_ERROR * best.cv() {
        warn!(notes, transects_rivals, cv = fixed(cv, 3), own = fixed(best.cv(), 3));
    }
}
