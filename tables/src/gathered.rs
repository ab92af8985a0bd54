//! A long table of values that a file lays out in another way.

use crate::columns::Columns;
use crate::grid::Grid;
use crate::table::Table;

impl Table {
    /// A table with no rows, to [`gather`](Self::gather) a file's values in. Messages call it `name`.
    pub fn for_gathering(name: &str, headings: &[&str]) -> Self {
        let headings = headings.iter().map(|heading| (*heading).to_owned()).collect();
        let mut table = Self::new(Grid::empty(name, None), headings, Columns::default());
        table.is_gathered = true;
        table
    }

    /// Adds a row, whose numbers have decimal points. Errors in it will name the file's own
    /// `line`, and the heading of the `column` that its value was in, unless that is empty.
    pub fn gather(&mut self, line: u32, column: &str, cells: &[&str]) {
        let cells = cells.iter().copied().chain(std::iter::repeat("")).take(self.headings.len());
        self.grid.push(line as usize, cells.chain([column]));
    }
}
