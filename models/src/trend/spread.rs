//! A curve's errors, kept apart by source so that they can be summed and differenced.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::ObservationError;
use crate::log_sd;
use crate::pbr::Z_80;

/// Past this, Student's t is the normal distribution to the digits shown.
const MANY_DF: f64 = 1e4;

/// An error that belongs to one region.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Own {
    /// A row for each year. The covariance of two years' logarithms is their rows' dot product.
    pub loadings: DMatrix<f64>,
    /// For each year, how far above the curve the truth is expected to lie.
    pub offsets: DVector<f64>,
    /// The degrees of freedom with which its size was estimated.
    pub df: f64,
}

impl Own {
    /// An error that is as likely either way.
    pub fn centred(loadings: DMatrix<f64>, df: f64) -> Self {
        Self { offsets: DVector::zeros(loadings.nrows()), loadings, df }
    }
}

/// The errors of the logarithms of a curve's abundances.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Spread {
    first_year: i16,
    own: Vec<Own>,
    /// What one standard deviation of each named error does to each year.
    shared: BTreeMap<String, DVector<f64>>,
}

/// An uncertainty on the log scale.
pub(super) struct Width {
    /// The standard error that gives the right 20th percentile when it is taken as known.
    pub se_log: f64,
    /// How many times that the 95% interval reaches.
    pub reach: f64,
}

impl Spread {
    /// A shared error moves the curve as far as the observations that have it pull on each year.
    pub fn new(
        first_year: i16,
        own: Own,
        influence: &DMatrix<f64>,
        errors: &[ObservationError],
    ) -> Self {
        let mut shared = BTreeMap::new();
        for (pull, error) in influence.column_iter().zip(errors) {
            for (name, cv) in &error.shared {
                *shared.entry(name.clone()).or_insert_with(|| DVector::zeros(pull.len())) +=
                    pull * log_sd(*cv);
            }
        }

        Self { first_year, own: vec![own], shared }
    }

    /// The same error in every year.
    pub fn level(years: RangeInclusive<i16>, own_sd: f64, error: &ObservationError) -> Self {
        let shared =
            |(name, cv): &(String, f64)| (name.clone(), DVector::repeat(years.len(), log_sd(*cv)));
        Self {
            first_year: *years.start(),
            own: vec![Own::centred(DMatrix::repeat(years.len(), 1, own_sd), f64::INFINITY)],
            shared: error.shared.iter().map(shared).collect(),
        }
    }

    fn row(&self, year: i16) -> Option<usize> {
        let row = usize::try_from(i32::from(year) - i32::from(self.first_year)).ok()?;
        (row < self.own.first()?.loadings.nrows()).then_some(row)
    }

    /// What it does to a total, of which this curve has the given share in each year.
    pub fn scaled(&self, shares: &[(i16, f64)]) -> Option<Self> {
        let rows: Vec<_> = shares.iter().map(|(year, _)| self.row(*year)).collect::<Option<_>>()?;
        let share: Vec<_> = shares.iter().map(|(_, share)| *share).collect();
        let (first_year, _) = *shares.first()?;
        let scale =
            |moves: &DVector<f64>| DVector::from_fn(rows.len(), |i, _| moves[rows[i]] * share[i]);
        let own = |own: &Own| Own {
            offsets: scale(&own.offsets),
            loadings: DMatrix::from_fn(rows.len(), own.loadings.ncols(), |i, j| {
                own.loadings[(rows[i], j)] * share[i]
            }),
            df: own.df,
        };
        Some(Self {
            first_year,
            own: self.own.iter().map(own).collect(),
            shared: self.shared.iter().map(|(name, moves)| (name.clone(), scale(moves))).collect(),
        })
    }

    /// The parts must have the same years.
    pub fn sum(parts: Vec<Self>) -> Self {
        let mut total = Self { first_year: 0, own: Vec::new(), shared: BTreeMap::new() };
        for part in parts {
            total.first_year = part.first_year;
            total.own.extend(part.own);
            for (name, moves) in part.shared {
                let zeros = DVector::zeros(moves.len());
                *total.shared.entry(name).or_insert(zeros) += moves;
            }
        }
        total
    }

    pub fn shared_cvs(&self, year: i16) -> Vec<(String, f64)> {
        let cv = |(name, moves): (&String, &DVector<f64>)| {
            Some((name.clone(), moves[self.row(year)?].powi(2).exp_m1().sqrt()))
        };
        self.shared.iter().filter_map(cv).collect()
    }

    /// The uncertainty of one year, or of its ratio to a `base` year. The degrees of freedom are
    /// Satterthwaite's (1946).
    pub fn width(&self, year: i16, base: Option<i16>) -> Width {
        let Some(row) = self.row(year) else { return Width { se_log: f64::NAN, reach: 1.96 } };
        let base = base.and_then(|year| self.row(year));
        let own_variance = |own: &Own| match base {
            Some(base) => (own.loadings.row(row) - own.loadings.row(base)).norm_squared(),
            None => own.loadings.row(row).norm_squared(),
        };
        let change = |moves: &DVector<f64>| moves[row] - base.map_or(0.0, |base| moves[base]);
        let variance = self.own.iter().map(own_variance).sum::<f64>()
            + self.shared.values().map(|moves| change(moves).powi(2)).sum::<f64>();
        let offset: f64 = self.own.iter().map(|own| change(&own.offsets)).sum();
        let vagueness: f64 = self.own.iter().map(|own| own_variance(own).powi(2) / own.df).sum();
        let df = variance * variance / vagueness;
        let (t_80, t_975) = match StudentsT::new(0.0, 1.0, df) {
            Ok(t) if df < MANY_DF => (t.inverse_cdf(0.8), t.inverse_cdf(0.975)),
            _ => (Z_80, 1.96),
        };
        // A curve that likely runs above the truth lowers N_min. One that runs below never raises it.
        let distance = (variance + offset * offset).sqrt();
        let se_log = (t_80 * distance - offset.min(0.0)) / Z_80;
        Width { se_log, reach: if se_log > 0.0 { t_975 * distance / se_log } else { 1.96 } }
    }
}
