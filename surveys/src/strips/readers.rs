//! Each reader's counts against those that several readers agreed on.

use std::collections::BTreeMap;
use std::sync::Arc;

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, warn};

use super::records::Record;
use crate::strata::SharedError;

/// Fewer agreed counts say little of a reader's error.
const FEW_PAIRS: usize = 10;
/// A reader who is further out than this has more likely been given the wrong column.
const USUAL_SLOPES: std::ops::RangeInclusive<f64> = 0.8..=1.5;

/// A regression through the origin.
pub(super) struct Reader {
    /// The reader's own count, and the agreed one.
    pub pairs: Vec<(f64, f64)>,
    pub slope: f64,
    pub slope_se: f64,
    pub residual_variance: f64,
    pub error: Arc<SharedError>,
}

/// By name. It is empty if readers are not corrected.
#[derive(Default)]
pub(super) struct Readers {
    pub all: BTreeMap<String, Reader>,
}

impl Reader {
    fn fit(name: &str, pairs: Vec<(f64, f64)>, notes: &mut Notes) -> Result<Self> {
        let telling = pairs.iter().filter(|(own, _)| *own > 0.0).count();
        let squares: f64 = pairs.iter().map(|(own, _)| own * own).sum();
        let slope = pairs.iter().map(|(own, agreed)| own * agreed).sum::<f64>() / squares;
        ensure!(telling >= 2 && slope > 0.0 && slope < 1e6, strips_reader_unchecked, name)?;
        let df = (pairs.len() - 1) as f64;
        let residuals = pairs.iter().map(|(own, agreed)| (agreed - slope * own).powi(2));
        let residual_variance = residuals.sum::<f64>() / df;
        if telling < FEW_PAIRS {
            warn!(notes, strips_reader_few, name, counts = telling);
        }
        if !USUAL_SLOPES.contains(&slope) {
            warn!(notes, strips_reader_far_out, name, slope = fixed(slope, 2));
        }
        let slope_se = (residual_variance / squares).sqrt();
        let error = SharedError::single(&format!("reader {name}"), true, df);
        Ok(Self { pairs, slope, slope_se, residual_variance, error })
    }
}

impl Readers {
    pub fn fit(records: &[Record], notes: &mut Notes) -> Result<Self> {
        let mut pairs: BTreeMap<&str, Vec<(f64, f64)>> = BTreeMap::new();
        for record in records {
            let Some(name) = &record.reader else { continue };
            pairs.entry(name).or_default().extend(record.agreed.map(|own| (record.count, own)));
        }
        let fit = |(name, own): (&str, _)| Ok((name.to_owned(), Reader::fit(name, own, notes)?));
        Ok(Self { all: pairs.into_iter().map(fit).collect::<Result<_>>()? })
    }

    pub fn of(&self, record: &Record) -> Option<&Reader> {
        self.all.get(record.reader.as_ref()?)
    }

    /// The sum of some counts, each times its reader's slope.
    pub fn corrected(&self, records: &[Record]) -> f64 {
        records.iter().map(|own| own.count * self.of(own).map_or(1.0, |reader| reader.slope)).sum()
    }
}
