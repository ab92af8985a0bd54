//! From the counts on a block's transects to the animals in it.

use std::sync::Arc;

use littoral_messages::numbers::{significant, whole};
use littoral_messages::{Notes, Result, ensure, error, warn};

use super::lines::{Block, Line};
use super::readers::Readers;
use crate::Source;
use crate::strata::{Amount, EncounterVariance};

/// Strips that cover less than this share have more likely been given a wrong unit.
const LEAST_COVER: f64 = 0.001;

/// What was found, before any multiplier.
pub(super) struct Scaled {
    pub amount: Amount,
    /// For each transect, the animals that one counted there stands for.
    pub weights: Vec<f64>,
}

impl Block<'_> {
    /// Each transect stands for a band as wide as the spacing.
    pub fn by_spacing(
        &self,
        spacing_km: f64,
        readers: &Readers,
        notes: &mut Notes,
    ) -> Result<Scaled> {
        let spacing = significant(spacing_km * 1000.0);
        if let Some(line) = self.lines.iter().find(|own| own.width_km > spacing_km * (1.0 + 1e-9)) {
            let width = significant(line.width_km * 1000.0);
            let error = error!(strips_spacing_too_narrow, spacing, name = &line.name, width);
            return Err(line.records[0].row.locate(error));
        }
        let length_km = |line: &Line| line.length_km.unwrap_or(1.0);
        let area_km2: f64 = self.lines.iter().map(|line| length_km(line) * line.width_km).sum();
        let cover = area_km2 / self.lines.iter().map(length_km).sum::<f64>() / spacing_km;
        if cover < LEAST_COVER {
            warn!(notes, strips_cover_slight, factor = whole(1.0 / cover));
        }
        let weights: Vec<_> = self.lines.iter().map(|line| spacing_km / line.width_km).collect();
        let bands = self.lines.iter().zip(&weights);
        let bands: Vec<_> = bands.map(|(line, by)| by * readers.corrected(&line.records)).collect();
        let df = (bands.len() - 1) as f64;
        let squares: f64 = bands.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum();
        let unseen = (1.0 - cover).max(0.0);
        let sampling = (df > 0.0).then(|| (unseen * (df + 1.0) / (2.0 * df) * squares, df));
        Ok(self.scaled(weights, sampling, readers, notes))
    }

    /// The density on the strips holds for the whole stratum.
    pub fn by_area(
        &self,
        stratum_km2: f64,
        variance: EncounterVariance,
        readers: &Readers,
        notes: &mut Notes,
    ) -> Result<Scaled> {
        ensure!(stratum_km2 > 0.0, strips_stratum_no_area, name = self.label())?;
        let sample = |line: &Line| {
            let lacking = || line.records[0].row.locate(error!(strips_needs_lengths));
            Ok((line.area_km2().ok_or_else(lacking)?, readers.corrected(&line.records)))
        };
        let samples = self.lines.iter().map(sample).collect::<Result<Vec<_>>>()?;
        let covered_km2: f64 = samples.iter().map(|(km2, _)| km2).sum();
        let weight = stratum_km2 / covered_km2;
        if weight < 1.0 - 1e-9 {
            let covered = significant(covered_km2);
            warn!(notes, strips_cover_over_all, covered, area = significant(stratum_km2));
        } else if weight > 1.0 / LEAST_COVER {
            warn!(notes, strips_cover_slight, factor = whole(weight));
        }
        let sampling = variance.of(&samples).map(|(own, df)| (own * stratum_km2.powi(2), df));
        Ok(self.scaled(vec![weight; samples.len()], sampling, readers, notes))
    }

    /// `sampling` is the variance among transects with its degrees of freedom, if there are several.
    fn scaled(
        &self,
        weights: Vec<f64>,
        sampling: Option<(f64, f64)>,
        readers: &Readers,
        notes: &mut Notes,
    ) -> Scaled {
        let weighted = || self.lines.iter().zip(&weights);
        let value: f64 = weighted().map(|(line, by)| by * readers.corrected(&line.records)).sum();
        let is_whole = weights.iter().all(|by| (by - 1.0).abs() < 1e-9);
        match sampling {
            _ if value == 0.0 => {}
            None => warn!(notes, strips_one_transect),
            Some((variance, _)) if variance.sqrt() < 1e-9 * value && !is_whole => {
                warn!(notes, strips_no_scatter);
            }
            Some(_) => {}
        }
        let (variance, df) = sampling.unwrap_or((value * value, 1.0));
        let mut amount = Amount::exact(value).with(Source::Encounter, variance, df);
        for (name, reader) in &readers.all {
            let mut uncorrected = 0.0;
            let mut squared_weights = 0.0;
            for (line, weight) in weighted() {
                for record in line.records.iter().filter(|own| own.reader.as_ref() == Some(name)) {
                    uncorrected += weight * record.count;
                    squared_weights += weight * weight;
                }
            }
            if uncorrected * reader.slope_se > 0.0 {
                amount = amount.sharing(&reader.error, &[uncorrected * reader.slope_se]);
            }
            let residual = reader.residual_variance * squared_weights;
            amount = amount.with(Source::Readers, residual, reader.error.df);
        }
        Scaled { amount, weights }
    }
}

fn own_variance(amount: &Amount, source: &Source) -> f64 {
    amount.own.iter().filter(|own| own.source == *source).map(|own| own.variance).sum()
}

pub(super) fn sampling_se(amount: &Amount) -> f64 {
    own_variance(amount, &Source::Encounter).sqrt()
}

/// From the readers' slopes and the scatter about them.
pub(super) fn readers_se(amount: &Amount, readers: &Readers) -> f64 {
    let is_a_slope = |error| readers.all.values().any(|own| Arc::ptr_eq(&own.error, error));
    let slopes = amount.shared.iter().filter(|(error, _)| is_a_slope(error));
    let of_slopes: f64 = slopes.map(|(error, own)| error.between(own, own)).sum();
    (of_slopes + own_variance(amount, &Source::Readers)).sqrt()
}
