//! Rows that a choice of region would drop, though they were not meant for another.

use std::collections::{BTreeMap, BTreeSet};

use littoral_messages::numbers::short;
use littoral_messages::{Error, Message, Notes, folded, list, nearest, say, warn};
use littoral_tables::{Column, Row, Table};

/// A table's rows, by the folded name of their region.
pub(super) struct Regions<'a> {
    table: &'a Table,
    column: Column,
    rows: BTreeMap<String, Vec<Row<'a>>>,
}

impl<'a> Regions<'a> {
    pub fn of(table: &'a Table, column: Column) -> Self {
        let mut rows = BTreeMap::<_, Vec<_>>::new();
        for row in table.rows() {
            rows.entry(folded(row.cell(column))).or_default().push(row);
        }
        Self { table, column, rows }
    }

    fn years(&self, rows: &[Row]) -> BTreeSet<i16> {
        let Ok(column) = self.table.column("year") else { return BTreeSet::new() };
        rows.iter().flat_map(|row| row.year(column)).collect()
    }

    /// Their numbers, and their catch if they have such a column. None if they hold no catch.
    fn described(&self, rows: &[Row]) -> Option<Message> {
        let line = |row: &Row| row.locate(Error::of(Message::NONE)).row().map(|(_, line)| line);
        let numbers = list(rows.iter().filter_map(line));
        let count = rows.len();
        let Ok(Some(column)) = self.table.optional_column("catch") else {
            return Some(say!(region_rows, count, numbers));
        };
        let catch: f64 = rows.iter().filter_map(|row| row.optional_amount(column).ok()?).sum();
        (catch > 0.0).then(|| say!(region_rows_with_catch, count, numbers, catch = short(catch)))
    }

    /// Warns of rows with no region, and of those whose region seems a misspelling of the `wanted`
    /// one: it is like that name, and has only years which that lacks.
    pub fn warn_of_strays(&self, wanted: &str, notes: &mut Notes) {
        let file = self.table.name();
        let key = folded(wanted);
        let years = self.rows.get(&key).map(|rows| self.years(rows)).unwrap_or_default();
        let digits = |name: &str| name.matches(char::is_numeric).collect::<String>();
        for (other, own) in self.rows.iter().filter(|(other, _)| **other != key) {
            let fills_gaps = self.years(own).is_disjoint(&years);
            let is_like = nearest(other, [key.as_str()]).is_some() && digits(other) == digits(&key);
            let Some(rows) = self.described(own) else { continue };
            if other.is_empty() && (key != "total" || fills_gaps) {
                warn!(notes, region_blank, file, rows);
            } else if is_like && fills_gaps {
                warn!(notes, region_misspelt, file, rows, name = own[0].cell(self.column), wanted);
            }
        }
    }

    /// Warns of rows under a name that is none of a project's regions.
    pub fn warn_of_unknown(&self, known: &BTreeSet<&str>, notes: &mut Notes) {
        let keys: BTreeSet<_> = known.iter().chain(&["total", ""]).map(|own| folded(own)).collect();
        for (_, own) in self.rows.iter().filter(|(key, _)| !keys.contains(*key)) {
            let Some(rows) = self.described(own) else { continue };
            let file = self.table.name();
            let name = own[0].cell(self.column);
            warn!(notes, region_unknown, file, rows, name, known = list(known.iter().copied()));
        }
    }

    /// The region that is read when none is named.
    pub fn by_default(&self) -> &str {
        let only = self.rows.values().next().filter(|_| self.rows.len() == 1);
        only.map_or("total", |rows| rows[0].cell(self.column))
    }
}
