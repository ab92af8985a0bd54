//! Text to rows of cells, before any row is known to be the header.

use std::path::Path;

use csv::StringRecord;
use littoral_messages::{Error, Notes, Result, counted, listed};

use crate::address::Address;
use crate::headings::{french_for, same_heading};
use crate::labels::names_multiplier;
use crate::numbers::DecimalMark;
use crate::table::{Columns, Table};
use crate::text::{decode, decode_as, read_bytes};
use crate::workbook;

const MOST_BYTES: usize = 1 << 31;
/// How far down a header is looked for.
const HEADER_SEARCH_ROWS: usize = 50;

/// Where a row's cells are, and the line on which it starts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    pub line: u32,
    first_cell: u32,
    pub width: u32,
}

/// The non-empty rows of a delimited text file.
#[derive(Debug)]
pub struct RawTable {
    pub(crate) name: String,
    /// `None` in a format that stores numbers as numbers.
    pub(crate) delimiter: Option<u8>,
    /// Whether any cell such as `1.200` was written as text.
    pub(crate) has_numbers_as_text: bool,
    /// As the user stated it.
    pub(crate) decimal_mark: Option<DecimalMark>,
    pub(crate) records: Vec<Record>,
    /// Every cell end to end, which for a million rows takes a fifth of the memory of a list each.
    text: String,
    cell_bounds: Vec<u32>,
}

impl RawTable {
    /// Reads a file, finding its encoding and its delimiter. The path may end in `#SHEET`,
    /// `#decimal=point` or `#decimal=comma`, and `#encoding=NAME`.
    pub fn read(path: &Path, notes: &mut Notes) -> Result<Self> {
        let (name, address) = (path.display().to_string(), Address::of(path));
        let decimal_mark = address.decimal_mark().map_err(|error| error.at(&name))?;
        let encoding = address.encoding().map_err(|error| error.at(&name))?;
        let bytes = read_bytes(&address.file, &name)?;
        let table = match (address.sheet, encoding) {
            (Some(sheet), _) => workbook::parse(&name, &bytes, Some(sheet)),
            (None, Some(encoding)) => {
                Self::parse(&name, decode_as(&name, &bytes, encoding)?.as_bytes(), notes)
            }
            (None, None) => Self::parse(&name, &bytes, notes),
        };
        Ok(Self { decimal_mark, ..table? })
    }

    /// As [`read`](Self::read), from memory. Messages call the table `name`.
    pub fn parse(name: &str, bytes: &[u8], notes: &mut Notes) -> Result<Self> {
        if bytes.starts_with(b"PK\x03\x04") {
            return workbook::parse(name, bytes, None);
        }
        if bytes.starts_with(b"PAR1") || bytes.starts_with(b"ARROW1") {
            #[cfg(feature = "polars")]
            return crate::frames::parse(name, bytes);
            #[cfg(not(feature = "polars"))]
            return Err(Error::new(
                "is Parquet or Arrow, which need the `polars` feature",
                "save it as CSV, or build littoral with `--features polars`",
            )
            .at(name));
        }
        let mut text = decode(name, bytes, notes)?;
        // Text pasted from a web page has no-break spaces, which would make one name into two.
        if text.contains('\u{a0}') {
            text = text.replace('\u{a0}', " ").into();
        }
        // Loggers pad their files with NULs, and DOS ends them with Ctrl-Z.
        let text = text.trim_end_matches(['\0', '\x1a']);
        if text.contains('\0') {
            return Err(Error::new("is not a text table", "save it as CSV, .xlsx or .ods").at(name));
        }
        if text.len() > MOST_BYTES {
            return Err(Error::new("is over the limit of 2 GiB for a table", "split it").at(name));
        }
        let delimiter = delimiter_of(text);
        let mut table = Self::empty(name, Some(delimiter));
        let mut lines = LineCounter { text: text.as_bytes(), offset: 0, line: 1 };
        let (mut source, mut cells) = (reader(text, delimiter), StringRecord::new());
        while source
            .read_record(&mut cells)
            .map_err(|e| Error::new(e.to_string(), "save it as CSV").at(name))?
        {
            let line = lines.at(cells.position().map_or(0, |p| p.byte() as usize));
            if swallowed_rows(&cells, delimiter) {
                let cause = "a quotation mark is never closed, so the rows after it run together";
                return Err(Error::new(cause, "close or remove it")
                    .at(format!("row {line}"))
                    .at(name));
            }
            if !cells.as_slice().trim_start().is_empty() {
                table.push(line, cells.iter());
            }
        }
        if table.records.is_empty() {
            return Err(Error::new("is empty", "check that it is the right file").at(name));
        }
        Ok(table)
    }

    pub(crate) fn empty(name: &str, delimiter: Option<u8>) -> Self {
        Self {
            name: name.to_owned(),
            delimiter,
            has_numbers_as_text: delimiter.is_some(),
            decimal_mark: None,
            records: Vec::new(),
            text: String::new(),
            cell_bounds: vec![0],
        }
    }

    pub(crate) fn push<'a>(&mut self, line: usize, cells: impl Iterator<Item = &'a str>) {
        let first_cell = self.cell_bounds.len() as u32 - 1;
        for cell in cells {
            self.text.push_str(cell.trim());
            self.cell_bounds.push(self.text.len() as u32);
        }
        self.records.push(Record {
            line: line as u32,
            first_cell,
            width: self.cell_bounds.len() as u32 - 1 - first_cell,
        });
    }

    pub(crate) fn cell(&self, record: &Record, index: usize) -> &str {
        if index >= record.width as usize {
            return "";
        }
        let at = record.first_cell as usize + index;
        &self.text[self.cell_bounds[at] as usize..self.cell_bounds[at + 1] as usize]
    }

    pub(crate) fn cells<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = &'a str> + Clone {
        (0..record.width as usize).map(|index| self.cell(record, index))
    }

    /// The cells of the first rows, among which the header must be.
    pub fn top_rows(&self) -> impl Iterator<Item = Vec<&str>> {
        self.records.iter().take(HEADER_SEARCH_ROWS).map(|record| self.cells(record).collect())
    }

    /// Whether a column was given a heading by the user, or is named in any of the first rows.
    pub fn has_column(&self, name: &str, columns: &Columns) -> bool {
        let is_french = french_for(name);
        columns.given(name).is_some()
            || self.top_rows().flatten().any(|cell| same_heading(cell, name) || is_french(cell))
    }

    /// Takes as the header the first row that names every required column.
    pub fn into_table(
        self,
        required: &[&str],
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<Table> {
        let found = |row: &[&str]| {
            let has = |name: &&&str| {
                let wanted = columns.heading(name);
                let is_french = french_for(wanted);
                row.iter().any(|cell| same_heading(cell, wanted) || is_french(cell))
            };
            required.iter().filter(has).count()
        };
        let scores: Vec<_> = self.top_rows().map(|row| found(&row)).collect();
        let header =
            scores.iter().position(|score| Some(score) == scores.iter().max()).unwrap_or(0);
        if header > 0 {
            let rows = counted(header, "row above the header was", "rows above the header were");
            notes.note(format!("{}: {rows} skipped", self.name));
        }
        if let Some(title) =
            self.top_rows().take(header).flatten().find(|cell| names_multiplier(cell))
        {
            notes.warn(format!(
                "{}: its title says `{title}`, but its numbers were read as they stand",
                self.name
            ));
        }
        let mut table = self.with_header(Some(header), columns);
        columns.names().try_for_each(|name| table.column(name).map(drop))?;
        let required =
            required.iter().map(|name| table.column(name)).collect::<Result<Vec<_>>>()?;
        table.keep_data_rows(&required, notes)?;
        table.warn_of_twin_headings(notes);
        table.check_widths()?;
        table.note_inferred_mark(notes);
        Ok(table)
    }

    /// Takes one of [`top_rows`](Self::top_rows) as the header. With `None` there is no header,
    /// and the columns are named `1`, `2` and so on. Row widths are left for the caller to check.
    pub fn with_header(mut self, header: Option<usize>, columns: &Columns) -> Table {
        let headings = match header.filter(|&index| index < self.records.len()) {
            Some(index) => {
                let headings = self.cells(&self.records[index]).map(str::to_owned).collect();
                self.records.drain(..=index);
                headings
            }
            None => (1..=self.records[0].width).map(|number| number.to_string()).collect(),
        };
        Table::new(self, headings, columns.clone())
    }
}

impl Columns {
    /// Refuses a mapping for a column that the table does not use.
    pub fn check(&self, known: &[&str]) -> Result<()> {
        match self.names().find(|name| !known.contains(name)) {
            None => Ok(()),
            Some(name) => Err(Error::new(
                format!("`columns` maps `{name}`, which this table does not use"),
                format!("map only: {}", listed(known)),
            )),
        }
    }
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes())
}

/// The delimiter that splits the most rows into one and the same number of cells. Commas lose
/// ties, since they also mark decimals.
fn delimiter_of(text: &str) -> u8 {
    let agreeing_rows = |delimiter: &u8| {
        let rows = reader(text, *delimiter).into_records().take(2 * HEADER_SEARCH_ROWS).flatten();
        let widths: Vec<_> = rows.map(|row| row.len()).filter(|&width| width > 1).collect();
        widths.iter().map(|w| (widths.iter().filter(|other| *other == w).count(), *w)).max()
    };
    [b',', b'|', b';', b'\t']
        .into_iter()
        .filter(|d| agreeing_rows(d).is_some())
        .max_by_key(agreeing_rows)
        .unwrap_or(b',')
}

/// Whether a quoted cell holds what looks like a whole further row.
fn swallowed_rows(cells: &StringRecord, delimiter: u8) -> bool {
    let needed = cells.len().saturating_sub(1).max(1);
    cells.as_slice().contains(['\n', '\r'])
        && cells
            .iter()
            .flat_map(|cell| cell.split(['\n', '\r']).skip(1))
            .any(|line| line.bytes().filter(|&byte| byte == delimiter).count() >= needed)
}

/// Line numbers for any line ending. The `csv` crate's own are one short after CRLF.
struct LineCounter<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl LineCounter<'_> {
    fn at(&mut self, record_start: usize) -> usize {
        while let Some(&byte) = self.text.get(self.offset) {
            if self.offset >= record_start && !matches!(byte, b'\r' | b'\n') {
                break;
            }
            self.offset += 1;
            let ends_line =
                byte == b'\n' || (byte == b'\r' && self.text.get(self.offset) != Some(&b'\n'));
            self.line += usize::from(ends_line);
        }
        self.line
    }
}
