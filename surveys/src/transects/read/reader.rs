//! What the ways of reading a survey have in common.

use littoral_messages::folded;
use littoral_tables::{Column, Row};

use super::frame::Frame;
use super::layout::Layout;
use super::sightings::SightingColumns;
use crate::strata::{Calendar, Headings, SurveyKeys, SurveyMap};
use crate::transects::keys::TransectKeys;

pub(super) struct Reader<'a> {
    pub keys: &'a TransectKeys,
    pub survey: &'a SurveyKeys,
    /// The table of sightings.
    pub main: &'a Headings,
    pub layout: Layout,
    pub columns: SightingColumns,
    /// Whether a row is of the right species.
    pub is_wanted: &'a dyn Fn(&Row) -> bool,
    pub calendar: Calendar,
    pub frame: Frame,
    pub map: SurveyMap,
}

/// The columns by which these rules leave a row out.
pub(super) fn ruled_out(rules: &[(Column, String)], row: &Row) -> Vec<Column> {
    let met = rules.iter().filter(|(column, value)| folded(row.cell(*column)) == *value);
    met.map(|(column, _)| *column).collect()
}
