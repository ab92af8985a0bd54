//! Result tables, written as aligned text, CSV or JSON.

/// One value of a result table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// No value.
    Empty,
    /// A name or a label.
    Text(String),
    /// A year or a tally.
    Integer(i64),
    /// A finite measurement.
    Number(f64),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        // Adding zero turns the negative zero of an empty sum into zero.
        if value.is_finite() { Self::Number(value + 0.0) } else { Self::Empty }
    }
}

impl From<i16> for Cell {
    fn from(value: i16) -> Self {
        Self::Integer(value.into())
    }
}

impl From<usize> for Cell {
    fn from(value: usize) -> Self {
        Self::Integer(value as i64)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row of [`Cell`]s from values of mixed types.
#[macro_export]
macro_rules! cells {
    ($($value:expr),* $(,)?) => { vec![$($crate::Cell::from($value)),*] };
}

/// The head of a column of results.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Heading {
    /// The name that scripts rely on.
    pub name: String,
    /// Decimal places shown to people. CSV and JSON ignore it.
    pub decimals: usize,
}

/// A table of results.
///
/// ```
/// use littoral_tables::{Sheet, cells};
///
/// let mut sheet = Sheet::new(&[("region", 0), ("pbr", 1)]);
/// sheet.push(cells!["=North", 18.34]);
/// assert_eq!(sheet.to_csv(), "region,pbr\n'=North,18.34\n");
/// ```
#[derive(Clone, Debug)]
pub struct Sheet {
    headings: Vec<Heading>,
    rows: Vec<Vec<Cell>>,
}

impl Sheet {
    /// An empty table, from each column's name and the decimal places to show.
    pub fn new(columns: &[(&str, usize)]) -> Self {
        let heading =
            |&(name, decimals): &(&str, usize)| Heading { name: name.to_owned(), decimals };
        Self { headings: columns.iter().map(heading).collect(), rows: Vec::new() }
    }

    /// The same from names between spaces, each with any decimal places after a colon:
    /// `"region year pbr:1"`.
    pub fn of(columns: &str) -> Self {
        let heading = |column: &str| {
            let (name, decimals) = column.split_once(':').unwrap_or((column, "0"));
            Heading { name: name.to_owned(), decimals: decimals.parse().unwrap_or(0) }
        };
        Self { headings: columns.split_whitespace().map(heading).collect(), rows: Vec::new() }
    }

    /// Adds a row.
    ///
    /// # Panics
    /// If it does not have one cell for each column.
    pub fn push(&mut self, row: Vec<Cell>) {
        assert_eq!(row.len(), self.headings.len(), "a row must fit the header");
        self.rows.push(row);
    }

    /// Adds rows, as [`push`](Self::push) does.
    #[must_use]
    pub fn with_rows(mut self, rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        rows.into_iter().for_each(|row| self.push(row));
        self
    }

    /// The columns.
    pub fn headings(&self) -> &[Heading] {
        &self.headings
    }

    /// The rows.
    pub fn rows(&self) -> &[Vec<Cell>] {
        &self.rows
    }

    /// Whether a column holds words, and so is aligned left.
    pub fn is_text(&self, column: usize) -> bool {
        self.rows.iter().any(|row| matches!(row.get(column), Some(Cell::Text(_))))
    }

    /// CSV with ten significant digits. Text that a spreadsheet would run as a formula gets a
    /// leading apostrophe, which this crate's reader removes again.
    pub fn to_csv(&self) -> String {
        let quoted = |text: &str| {
            let guard = if text.starts_with(FORMULA_STARTS) { "'" } else { "" };
            if text.contains([',', ';', '"', '\n', '\r', '\t']) {
                format!("\"{guard}{}\"", text.replace('"', "\"\""))
            } else {
                format!("{guard}{text}")
            }
        };
        let header: Vec<_> = self.headings.iter().map(|heading| quoted(&heading.name)).collect();
        let rows =
            self.rows.iter().map(|row| row.iter().map(|cell| exact(cell, "", quoted)).collect());
        std::iter::once(header).chain(rows).map(|cells: Vec<_>| cells.join(",") + "\n").collect()
    }

    /// A JSON array with one object for each row.
    pub fn to_json(&self) -> String {
        let quoted = |text: &str| serde_json::Value::from(text).to_string();
        let object = |row: &Vec<Cell>| {
            let pair = |(heading, cell): (&Heading, _)| {
                format!("{}: {}", quoted(&heading.name), exact(cell, "null", quoted))
            };
            let pairs: Vec<_> = self.headings.iter().zip(row).map(pair).collect();
            format!("\n  {{{}}}", pairs.join(", "))
        };
        format!("[{}\n]\n", self.rows.iter().map(object).collect::<Vec<_>>().join(","))
    }

    /// Aligned columns, rounded for reading.
    pub fn to_text(&self) -> String {
        let shown = |(heading, cell): (&Heading, &Cell)| match cell {
            Cell::Number(value) => format!("{value:.*}", heading.decimals),
            other => exact(other, "", |text| text.replace(char::is_control, " ")),
        };
        let mut lines = vec![self.headings.iter().map(|h| h.name.clone()).collect::<Vec<_>>()];
        lines
            .extend(self.rows.iter().map(|row| self.headings.iter().zip(row).map(shown).collect()));
        for column in 0..self.headings.len() {
            let width = lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
            let left = self.is_text(column);
            for cell in lines.iter_mut().map(|line| &mut line[column]) {
                *cell = if left { format!("{cell:<width$}") } else { format!("{cell:>width$}") };
            }
        }
        lines.iter().map(|line| format!("{}\n", line.join("  ").trim_end())).collect()
    }
}

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

pub(crate) fn without_formula_guard(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(cell)
}

fn exact(cell: &Cell, empty: &str, quoted: impl Fn(&str) -> String) -> String {
    match cell {
        Cell::Empty => empty.to_owned(),
        Cell::Text(text) => quoted(text),
        Cell::Integer(value) => value.to_string(),
        Cell::Number(value) => {
            let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(*value);
            let plain = rounded == 0.0 || (1e-6..1e15).contains(&rounded.abs());
            if plain { rounded.to_string() } else { format!("{rounded:e}") }
        }
    }
}
