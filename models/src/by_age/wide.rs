//! Tables with a row for each year and a column for each age, or the other way round.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use littoral_messages::{Notes, Result, ensure, error, list, note, say, unaccented, warn};
use littoral_tables::{Column, Columns, RawTable, Table, same_heading};

const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Year,
    Age,
}

/// A year or an age.
#[derive(Clone, Copy)]
struct Label {
    number: u16,
    is_plus: bool,
}

impl Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.number, if self.is_plus { "+" } else { "" })
    }
}

fn plain(text: &str) -> String {
    unaccented(text).flat_map(char::to_lowercase).collect()
}

fn letters(text: &str) -> String {
    plain(text).chars().filter(|c| c.is_alphabetic()).collect()
}

/// Without a unit such as `(000s)` at its end.
fn without_unit(text: &str) -> &str {
    let units = ["", "s", "x", "n", "thousands", "millions", "milliers", "g", "kg", "t"];
    let is_unit = |unit: &str| {
        units.contains(&letters(unit).as_str())
            && (unit.contains("000") || !unit.contains(|c: char| c.is_ascii_digit() || c == '-'))
    };
    text.split_once(['(', '[']).filter(|(_, unit)| is_unit(unit)).map_or(text, |(rest, _)| rest)
}

/// As R's `V1`, which counts columns and may be any age.
fn is_numbered(heading: &str) -> bool {
    heading.strip_prefix(char::is_alphabetic).is_some_and(|rest| rest.parse::<u8>().is_ok())
}

fn is_summary(label: &str) -> bool {
    let starts = ["mean", "average", "moyenne", "total", "grandtotal", "sum", "sop", "tonsland"];
    starts.iter().any(|start| letters(label).starts_with(start))
}

impl Axis {
    fn name(self) -> &'static str {
        if self == Self::Year { "year" } else { "age" }
    }

    fn other(self) -> Self {
        if self == Self::Year { Self::Age } else { Self::Year }
    }

    fn is_named_by(self, heading: &str, columns: &Columns) -> bool {
        let names: &[&str] = match self {
            Self::Year => &["year", "years", "yr", "année", "années", "an"],
            Self::Age => &["age", "ages"],
        };
        match columns.given(self.name()) {
            Some(given) => same_heading(heading, given),
            None => names.iter().any(|name| same_heading(heading, name)),
        }
    }

    /// R puts an `X` before a heading that is a number, and turns its `+` into a point.
    fn label(self, text: &str) -> Option<Label> {
        let text = plain(text);
        let (before, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let end = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
        let (digits, after) = rest.split_at(end);
        let number: u16 = digits.parse().ok()?;
        let after = if after == ".0" { "" } else { after };
        let prefix = letters(before);
        if self == Self::Year {
            let is_year = ["", "x", "y", "yr", "year"].contains(&prefix.as_str())
                && after.is_empty()
                && (1000..=9999).contains(&number);
            return is_year.then_some(Label { number, is_plus: false });
        }
        let after = without_unit(after);
        let suffix = letters(after);
        let units = ["years", "year", "yrs", "yr", "y", "ans", "an", "groupe", "group"];
        let is_plus_word = |word: &str| {
            ["p", "plus", "etplus", "ouplus", "gp", "andolder", "older", "andover"].contains(&word)
        };
        let beyond_unit =
            units.iter().find_map(|unit| suffix.strip_prefix(unit)).unwrap_or(&suffix);
        let says_plus = is_plus_word(&suffix) || is_plus_word(beyond_unit) || suffix == "plusgroup";
        let says_years = beyond_unit.is_empty();
        let is_at_least = before.contains('≥') || before.contains(">=");
        let is_age = ["", "x", "a", "age", "ages"].contains(&prefix.as_str())
            && (says_plus || says_years)
            && (is_at_least || !before.contains(['<', '>', '≤']))
            && before != "-"
            && !after.contains(|c: char| c.is_ascii_digit())
            && (!after.contains('-') || suffix.contains("group"))
            && number < 1000;
        let is_plus = says_plus || is_at_least || text.contains('+') || after == ".";
        is_age.then_some(Label { number, is_plus })
    }

    /// A plus group may have no number, and then follows the age before it.
    fn label_after(self, text: &str, previous: Option<Label>) -> Option<Label> {
        let is_plus = ["+", "+gp", "+grp", "plus", "plusgroup", "pg"]
            .iter()
            .any(|name| self == Self::Age && same_heading(text, name));
        let next = previous.filter(|_| is_plus).map(|own| own.number.saturating_add(1));
        self.label(text).or(next.map(|number| Label { number, is_plus }))
    }
}

/// Where a wide table's header is, and what runs down from it.
pub(super) struct Layout {
    header: usize,
    down: Axis,
    /// The column of what runs down, from 0, and its heading.
    key_index: usize,
    key_heading: String,
}

impl Layout {
    pub fn of(raw: &RawTable, value: &str, columns: &Columns) -> Option<Self> {
        let rows: Vec<_> = raw.top_rows().collect();
        let names = |row: &[&str], axis: Axis| {
            row.iter().position(|heading| axis.is_named_by(heading, columns))
        };
        let is_long = |row: &Vec<&str>| {
            let value = columns.given(value).unwrap_or(value);
            names(row, Axis::Year).and(names(row, Axis::Age)).is_some()
                && row.iter().any(|heading| same_heading(heading, value))
        };
        if rows.iter().any(is_long) {
            return None;
        }
        let layout = |header: usize, down: Axis| {
            let row = &rows[header];
            let across = down.other();
            let labels: Vec<_> = row.iter().filter_map(|cell| across.label(cell)).collect();
            // The corner may be blank, or name either way or both, as `Year/Age` does.
            let is_corner = |at: &usize| {
                let corners = [
                    "",
                    "x",
                    "yearage",
                    "ageyear",
                    "anneeage",
                    "ageannee",
                    "rowlabels",
                    "etiquettesdelignes",
                ];
                let Some(cell) = row.get(*at) else { return false };
                (corners.contains(&letters(cell).as_str()) || across.is_named_by(cell, columns))
                    && !cell.contains(|c: char| c.is_ascii_digit())
                    && labels.len() > 1
                    && labels.windows(2).all(|pair| pair[1].number == pair[0].number + 1)
                    && rows.get(header + 1).and_then(|next| down.label(next.get(*at)?)).is_some()
            };
            let is_margin = |at: &usize| {
                row[*at].is_empty()
                    && rows.get(header + 1).and_then(|next| next.get(*at)) == Some(&"")
            };
            let corner = (0..row.len()).find(|at| !is_margin(at)).filter(is_corner);
            let key_index = names(row, down).or(corner)?;
            let has_numbered = row.iter().filter(|cell| is_numbered(cell)).count() > 2;
            let is_wide = (!labels.is_empty() || (has_numbered && down == Axis::Year))
                && names(row, across).is_none_or(|at| at == key_index);
            is_wide.then(|| Self { header, down, key_index, key_heading: row[key_index].into() })
        };
        (0..rows.len()).find_map(|header| layout(header, Axis::Year).or(layout(header, Axis::Age)))
    }

    fn table(&self, raw: RawTable, columns: &Columns, notes: &mut Notes) -> Result<Table> {
        let is_key = |cell: &&str| same_heading(cell, &self.key_heading);
        let first_named = raw.top_rows().position(|row| row.iter().any(is_key));
        if !self.key_heading.is_empty() && first_named == Some(self.header) {
            let columns = columns.clone().with(self.down.name(), &self.key_heading);
            return raw.into_table(&[self.down.name()], &columns, notes);
        }
        let mut table = raw.with_header(Some(self.header), columns);
        let key: Vec<_> = self.key(&table).into_iter().collect();
        table.keep_data_rows(&key, notes)?;
        table.check_widths().map(|()| table)
    }

    fn key(&self, table: &Table) -> Option<Column> {
        table.headings().nth(self.key_index).map(|(column, _)| column)
    }

    /// The columns of values. Any other that might be one is refused or told of.
    fn across<'a>(
        &self,
        table: &'a Table,
        taken: &[Column],
        notes: &mut Notes,
    ) -> Result<Vec<Across<'a>>> {
        let mut found = Vec::<Across>::new();
        let mut seen = BTreeSet::new();
        let mut harmless = Vec::new();
        let mut doubtful = Vec::new();
        for (column, heading) in table.headings().filter(|(column, _)| !taken.contains(column)) {
            let previous = found.last().map(|own| own.label);
            if let Some(label) = self.down.other().label_after(heading, previous) {
                ensure!(seen.insert(label.number), wide_column_twice, heading)?;
                found.push(Across { column, heading, label });
            } else if table.rows().any(|row| matches!(row.optional_number(column), Ok(Some(_)))) {
                let is_total = ["tot", "grand tot", "sum", "somme", "all", "mean", "moyenne"]
                    .iter()
                    .any(|word| plain(heading).starts_with(word));
                let has_digit = heading.contains(char::is_numeric);
                ensure!(is_total || !has_digit, wide_heading_unclear, heading)?;
                let is_before_key =
                    table.headings().take(self.key_index).any(|(own, _)| own == column);
                let kind = if is_total || is_before_key { &mut harmless } else { &mut doubtful };
                kind.push(format!("`{heading}`"));
            }
        }
        let file = table.name();
        if !harmless.is_empty() {
            note!(notes, wide_columns_unused, file, headings = list(harmless));
        }
        if !doubtful.is_empty() {
            warn!(notes, wide_columns_unused, file, headings = list(doubtful));
        }
        let is_small = found.len().saturating_mul(table.rows().len()) <= MOST_CELLS;
        ensure!(is_small, wide_too_large, most = MOST_CELLS).map(|()| found)
    }

    /// A row for each cell that has a value, with the `others` of its own row.
    pub fn gather(
        &self,
        raw: RawTable,
        value: &str,
        others: &[&str],
        columns: &Columns,
        notes: &mut Notes,
    ) -> Result<Table> {
        let wide = self.table(raw, columns, notes)?;
        let file = wide.name();
        let key = self.key(&wide).ok_or_else(|| error!(wide_no_values).at(file))?;
        let mut headings = vec![self.down.name(), self.down.other().name(), value];
        let mut carried = Vec::new();
        for name in others {
            if let Some(column) = wide.optional_column(name)? {
                headings.push(name);
                carried.push(column);
            }
        }
        let taken = [&[key], &carried[..]].concat();
        let across = self.across(&wide, &taken, notes).map_err(|error| error.at(file))?;

        across.iter().try_for_each(|own| wide.check_column(own.column))?;
        let mut long = Table::for_gathering(file, &headings);
        let mut blanks = 0usize;
        let mut previous = None;
        let mut rows: Vec<_> = wide.rows().collect();
        let last = rows.iter().rposition(|row| !is_summary(row.cell(key)));
        let summaries = rows.split_off(last.map_or(0, |last| last + 1));
        if !summaries.is_empty() {
            let labels = list(summaries.iter().map(|row| format!("`{}`", row.cell(key))));
            note!(notes, wide_rows_unused, file, labels);
        }
        for row in rows {
            let down = match self.down {
                Axis::Year => row.year(key)?.to_string(),
                Axis::Age => {
                    previous = Axis::Age.label_after(row.cell(key), previous);
                    previous.ok_or_else(|| row.refuse(key, say!(wide_not_an_age)))?.to_string()
                }
            };
            let text = |&column: &Column| match row.optional_number(column) {
                Ok(Some(number)) if row.cell(column).contains(',') => number.to_string(),
                _ => row.cell(column).to_owned(),
            };
            let rest: Vec<_> = carried.iter().map(text).collect();
            for Across { column, heading, label } in &across {
                let Some(amount) = row.optional_amount(*column)? else {
                    blanks += 1;
                    continue;
                };
                let own = [down.clone(), label.to_string(), amount.to_string()];
                let cells: Vec<_> = own.iter().chain(&rest).map(String::as_str).collect();
                long.gather(row.line(), heading, &cells);
            }
        }
        ensure!(long.rows().len() > 0, wide_no_values).map_err(|error| error.at(file))?;
        if blanks > 0 {
            note!(notes, wide_blank_cells, file, cells = blanks);
        }
        Ok(long)
    }
}

/// A column of values.
struct Across<'a> {
    column: Column,
    heading: &'a str,
    label: Label,
}
