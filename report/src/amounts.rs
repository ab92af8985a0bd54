//! Amounts of whatever a project estimates, for reading.

use littoral_messages::Message;
use littoral_messages::numbers::{animals, significant, whole};
use littoral_surveys::method::Measure;

/// Tonnes and indices may be too small to round.
fn is_counted(measure: Measure) -> bool {
    matches!(measure, Measure::Animals | Measure::Pups)
}

pub(crate) fn amount(value: f64, measure: Measure) -> Message {
    if is_counted(measure) { whole(value) } else { significant(value) }
}

pub(crate) fn removal(value: f64, measure: Measure) -> Message {
    if is_counted(measure) { animals(value) } else { significant(value) }
}

pub(crate) fn span((low, high): (f64, f64), measure: Measure) -> Message {
    Message::joined([amount(low, measure), amount(high, measure)], "–")
}
