//! The ages within a plus group.

use std::collections::BTreeMap;

use super::grid::Cell;

/// Its ages as the catches show them. They are all fished alike, so
/// their catches are in proportion to their numbers.
#[derive(Clone, Debug, Default)]
pub(super) struct PlusGroup {
    /// Empty unless the catches go beyond its first age.
    catches: BTreeMap<i16, Vec<Cell>>,
}

impl PlusGroup {
    pub fn new(catches: &[Cell], plus_age: Option<u16>) -> Self {
        let within = |cell: &&Cell| plus_age.is_some_and(|age| cell.age >= age) && cell.value > 0.0;
        let mut group = Self::default();
        if catches.iter().filter(within).any(|cell| Some(cell.age) > plus_age) {
            for cell in catches.iter().filter(within) {
                group.catches.entry(cell.year).or_default().push(*cell);
            }
        }
        group
    }

    pub fn has_ages(&self) -> bool {
        !self.catches.is_empty()
    }

    /// A year with no catch of these ages takes the nearest one's.
    pub fn mean(&self, year: i16, value: impl Fn(u16) -> f64) -> Option<f64> {
        let (_, cells) = self.catches.iter().min_by_key(|(own, _)| own.abs_diff(year))?;
        let total: f64 = cells.iter().map(|cell| cell.value).sum();
        Some(cells.iter().map(|cell| cell.value * value(cell.age)).sum::<f64>() / total)
    }
}
