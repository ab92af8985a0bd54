//! Files have zeros where nothing was weighed, and the model takes logarithms.

use std::collections::BTreeMap;

use littoral_messages::{Message, say};

use super::age_stock::{ByAge, Frame, cell_list};
use super::listing::Listing;

const NEGLIGIBLE: f64 = 1e-6;
/// A filled weight changes the spawning stock where more than this share is mature.
const FEW_MATURE: f64 = 0.05;

/// Where an age has no weight, its mean in other years, or else that of `otherwise`.
pub(super) fn filled(frame: &Frame, given: &ByAge, otherwise: &ByAge) -> ByAge {
    let known = |cell: &(i16, u16)| given.get(cell).copied().filter(|weight| *weight > 0.0);
    let mean = |age| {
        let all: Vec<_> = frame.years.clone().filter_map(|year| known(&(year, age))).collect();
        (!all.is_empty()).then(|| (age, all.iter().sum::<f64>() / all.len() as f64))
    };
    let means: BTreeMap<_, _> = frame.ages.clone().filter_map(mean).collect();
    let weight = |cell @ (_, age)| {
        known(&cell).or(means.get(&age).or(otherwise.get(&cell)).copied()).unwrap_or(NEGLIGIBLE)
    };
    frame.cells().map(|cell| (cell, weight(cell))).collect()
}

/// The stock's weights, with no zero.
pub(super) fn stock_weights(
    frame: &Frame,
    given: &ByAge,
    maturity: &ByAge,
    input: Message,
    used_as: &str,
    listing: &mut Listing,
) -> ByAge {
    let zeros: Vec<_> = frame.cells().filter(|cell| given.get(cell) == Some(&0.0)).collect();
    let matters = zeros.iter().any(|cell| maturity.get(cell).is_some_and(|own| *own > FEW_MATURE));
    let note = say!(import_zero_weights, cells = cell_list(zeros.clone()), least = NEGLIGIBLE);
    if matters {
        listing.doubt(input, used_as, note);
    } else if !zeros.is_empty() {
        listing.add(input, used_as, note);
    }
    filled(frame, given, &ByAge::new())
}

/// Natural mortality, with no zero.
pub(super) fn mortality(mut rates: ByAge, input: Message, listing: &mut Listing) -> ByAge {
    let cells = cell_list(rates.iter().filter(|(_, rate)| **rate == 0.0).map(|(cell, _)| *cell));
    if !cells.is_empty() {
        listing.doubt(input, "mortality", say!(import_zero_mortality, cells, least = NEGLIGIBLE));
    }
    rates.values_mut().for_each(|rate| *rate = rate.max(NEGLIGIBLE));
    rates
}
