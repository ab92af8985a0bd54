//! Horvitz-Thompson estimates by stratum, with their variances.

use super::detection::{Chance, Model, Sample};
use super::keys::{GroupVariance, TransectKeys};
use super::records::{Block, Group, Records};
use crate::Source;
use crate::strata::{Amount, EncounterVariance};

/// What one transect held.
#[derive(Clone, Default)]
struct Tally {
    groups: f64,
    sizes: f64,
    squared_sizes: f64,
    /// What its strip is estimated to have held, and the squares of each group's part in that.
    estimated: f64,
    squared_parts: f64,
    slopes: Vec<f64>,
}

/// One stratum, before any multiplier.
#[derive(Clone)]
pub(super) struct Found {
    pub groups: usize,
    /// The animals in them, or the groups again if those are what is estimated.
    pub seen: f64,
    /// In the block's [`Expansion::extent_km2`]. There is none if it has no transects.
    pub amount: Option<Amount>,
    /// The variance of what was seen per km.
    pub rate_variance: Option<f64>,
}

/// From the strips that were searched to whole strata.
pub(super) struct Expansion<'a> {
    pub records: &'a Records,
    /// Both sides together.
    pub width_km: f64,
    variance: EncounterVariance,
    group_variance: GroupVariance,
}

impl<'a> Expansion<'a> {
    pub fn new(keys: &TransectKeys, records: &'a Records, sample: &Sample) -> Self {
        let window = sample.window();
        let sides = if keys.one_side { 1.0 } else { 2.0 };
        Self {
            records,
            width_km: sides * (window.right - window.left) * records.unit.km,
            variance: keys.variance.unwrap_or_default(),
            group_variance: keys.group_variance.unwrap_or_default(),
        }
    }

    /// Its area, or where only a density is wanted, that of its strips.
    pub fn extent_km2(&self, block: &Block) -> f64 {
        block.area_km2.unwrap_or_else(|| self.width_km * self.records.effort_km(block))
    }

    /// Each block's estimate of animals, or of whatever else `size_of` a group gives.
    pub fn estimate(
        &self,
        sample: &Sample,
        model: &Model,
        size_of: fn(&Group) -> f64,
    ) -> Vec<Found> {
        let empty = Tally { slopes: vec![0.0; model.parameter_count()], ..Tally::default() };
        let mut tallies = vec![empty; self.records.lines.len()];
        for (group, Chance { value: p, slopes }) in sample.counted().iter().zip(&model.chances) {
            let Some(tally) = group.line.map(|line| &mut tallies[line]) else { continue };
            let size = size_of(group);
            tally.groups += 1.0;
            tally.sizes += size;
            tally.squared_sizes += size * size;
            tally.estimated += size / p;
            tally.squared_parts += (size / p).powi(2);
            tally
                .slopes
                .iter_mut()
                .zip(slopes)
                .for_each(|(sum, slope)| *sum -= size * slope / (p * p));
        }
        self.records.blocks.iter().map(|block| self.of_block(block, &tallies, model)).collect()
    }

    fn of_block(&self, block: &Block, tallies: &[Tally], model: &Model) -> Found {
        let sum = |of: &dyn Fn(&Tally) -> f64| {
            block.lines.iter().map(|&line| of(&tallies[line])).sum::<f64>()
        };
        let among_lines = |of: fn(&Tally) -> f64| {
            let samples = block
                .lines
                .iter()
                .map(|&line| (self.records.lines[line].effort_km, of(&tallies[line])));
            self.variance.of(&samples.collect::<Vec<_>>())
        };
        let groups = sum(&|own| own.groups);
        let seen = sum(&|own| own.sizes);
        let effort_km = self.records.effort_km(block);
        let per_animal = self.extent_km2(block) / (self.width_km * effort_km);
        let value = per_animal * sum(&|own| own.estimated);
        // One transect shows no scatter, so its groups are taken to fall at random.
        let few_df = (groups - 1.0).max(1.0);
        let mut amount = Amount::exact(value);
        match self.group_variance {
            _ if value == 0.0 => {}
            GroupVariance::Innes => {
                let of_sum =
                    among_lines(|own| own.estimated).map(|(own, df)| (own * effort_km.powi(2), df));
                let (variance, df) = of_sum.unwrap_or((sum(&|own| own.squared_parts), few_df));
                amount = amount.with(Source::Encounter, per_animal.powi(2) * variance, df);
            }
            GroupVariance::Counts => {
                let of_count =
                    among_lines(|own| own.groups).map(|(own, df)| (own * effort_km.powi(2), df));
                let (variance, df) = of_count.unwrap_or((groups, few_df));
                let mean_size = seen / groups;
                let squares = (sum(&|own| own.squared_sizes) - seen * mean_size).max(0.0);
                let of_mean_size = squares / (few_df * groups);
                amount = amount
                    .with(Source::Encounter, (value / groups).powi(2) * variance, df)
                    .with(Source::GroupSize, (value / mean_size).powi(2) * of_mean_size, few_df);
            }
        }
        if model.parameter_count() > 0 {
            let slopes =
                (0..model.parameter_count()).map(|at| per_animal * sum(&|own| own.slopes[at]));
            amount = amount.sharing(&model.error, &slopes.collect::<Vec<_>>());
        }
        Found {
            groups: groups as usize,
            seen,
            amount: (!block.lines.is_empty()).then_some(amount),
            rate_variance: among_lines(|own| own.sizes).map(|(variance, _)| variance),
        }
    }
}
