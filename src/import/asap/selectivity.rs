//! What a file's selectivities say of the ages.

use std::ops::RangeInclusive;

use super::words::Rows;

const BY_AGE: usize = 1;
const LOGISTIC: usize = 2;
const DOUBLE_LOGISTIC: usize = 3;

/// The starting values of a selectivity curve.
#[derive(Clone, Default)]
pub(super) struct Selectivity {
    pub form: usize,
    /// Value, phase, lambda and CV: for each age, then two rows and four for the curves.
    pub rows: Rows,
}

impl Selectivity {
    /// At an age, from 1.
    fn at(&self, age: usize) -> f64 {
        let ages = self.rows.len().saturating_sub(6);
        let value = |row: usize| self.rows.get(row).map_or(0.0, |own| own[0]);
        let rising = |row| 1.0 / (1.0 + ((value(row) - age as f64) / value(row + 1)).exp());
        match self.form {
            BY_AGE => value(age - 1),
            LOGISTIC => rising(ages),
            DOUBLE_LOGISTIC => rising(ages + 2) * (1.0 - rising(ages + 4)),
            _ => 1.0,
        }
    }

    fn fixed_at(&self, age: usize) -> Option<f64> {
        let is_fixed = self.form == BY_AGE && self.rows.get(age - 1)?[1] <= 0.0;
        is_fixed.then(|| self.at(age))
    }

    pub fn is_logistic(&self) -> bool {
        self.form == LOGISTIC
    }

    pub fn is_double_logistic(&self) -> bool {
        self.form == DOUBLE_LOGISTIC
    }

    /// Whether it fixes more than its scale and the ages that are tied to the one before.
    pub fn fixes_shape(
        &self,
        ages: &RangeInclusive<usize>,
        is_tied: impl Fn(usize) -> bool,
    ) -> bool {
        let fixed = ages.clone().filter(|age| self.fixed_at(*age).is_some_and(|own| own > 0.0));
        fixed.filter(|age| age == ages.start() || !is_tied(*age)).count() > 1
    }

    /// Whether the file holds an age at the selectivity of the one before it.
    pub fn follows(&self, age: usize) -> bool {
        age > 1
            && self
                .fixed_at(age)
                .is_some_and(|own| own > 0.0 && self.fixed_at(age - 1) == Some(own))
    }

    /// The ages that are at least half selected, and whether that is all there is to the curve.
    pub fn knife_edge(&self, ages: &RangeInclusive<usize>) -> ([u16; 2], bool) {
        let peak = ages.clone().map(|age| self.at(age)).fold(0.0, f64::max);
        let mut selected = ages.clone().filter(|age| self.at(*age) >= peak / 2.0);
        let first = selected.next().unwrap_or(*ages.start());
        let last = selected.next_back().unwrap_or(first);
        let is_flat = |age| {
            self.fixed_at(age) == Some(if (first..=last).contains(&age) { peak } else { 0.0 })
        };
        ([first as u16, last as u16], ages.start() == ages.end() || ages.clone().all(is_flat))
    }
}
