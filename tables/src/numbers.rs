//! Cells to numbers.

use std::borrow::Cow;

/// Whether a cell says that there is no value. Asterisks are dBase's mark for one.
pub(crate) fn is_missing(cell: &str) -> bool {
    let marks = ["NA", "N/A", "#N/A", "NaN", "NULL", "-", "ND", "N/D", "n.d.", "s.o.", "–", "—"];
    cell.bytes().all(|byte| byte == b'*') || marks.iter().any(|m| cell.eq_ignore_ascii_case(m))
}

/// Whether a cell with a comma can only be a number with a decimal comma.
fn proves_decimal_comma(cell: &str) -> bool {
    !could_be_thousands(cell, ',') && ungrouped(cell, ',').replace(',', ".").parse::<f64>().is_ok()
}

/// Whether a cell with a comma can only be a number with commas between its thousands.
fn proves_grouping_commas(cell: &str) -> bool {
    !could_be_thousands(cell, ',') && ungrouped(cell, '.').parse::<f64>().is_ok()
}

/// A number without the marks between its thousands, if they stand every three digits.
fn ungrouped(cell: &str, decimal_mark: char) -> Cow<'_, str> {
    let (whole, fraction) = cell.split_at(cell.find(decimal_mark).unwrap_or(cell.len()));
    let is_mark = |c: char| matches!(c, ' ' | '\u{202f}' | '\u{2009}' | '\'' | '.' | ',');
    let Some(mark) = whole.chars().find(|c| is_mark(*c)) else { return cell.into() };
    let mut groups = whole.trim_start_matches(['-', '+']).split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups.next().is_some_and(|first| {
        (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0')
    });
    if first && groups.all(|group| group.len() == 3 && digits(group)) {
        (whole.replace(mark, "") + fraction).into()
    } else {
        cell.into()
    }
}

/// Whether the mark could be grouping thousands, as in `1,234`.
pub(crate) fn could_be_thousands(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && rest.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// Whether a cell can only be a number with a decimal point.
pub(crate) fn proves_decimal_point(cell: &str) -> bool {
    cell.contains('.') && !could_be_thousands(cell, '.') && cell.parse::<f64>().is_ok()
}

/// Whether a column reads as hundreds and grouped thousands do: `950, 1.200, 800`.
pub(crate) fn looks_grouped<'a>(column: impl Iterator<Item = &'a str> + Clone) -> bool {
    let largest_whole = column.clone().filter_map(|cell| cell.parse::<u64>().ok()).max();
    largest_whole.is_some_and(|whole| (101..1000).contains(&whole))
        && column.filter_map(|cell| cell.find('.')).all(|digits| digits < 3)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
}

/// How a table writes its numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Notation {
    /// Whether `12,5` is a number.
    decimal_commas: bool,
    /// The decimal mark to read `1,234` by, and `1.234`. `None` if nothing settles it.
    doubtful_comma: Option<DecimalMark>,
    doubtful_point: Option<DecimalMark>,
}

pub(crate) enum Fault {
    Ambiguous,
    NoNumber,
}

impl Notation {
    /// What the user has stated, or else what the cells show. Unless `is_text`, the numbers
    /// were stored as numbers, and a point is always decimal.
    pub fn of<'a>(
        cells: impl Iterator<Item = &'a str> + Clone,
        delimiter: Option<u8>,
        is_text: bool,
        stated: Option<DecimalMark>,
    ) -> Self {
        use DecimalMark::{Comma, Point};
        let mut comma = false;
        let mut grouping = false;
        for cell in cells.clone().filter(|cell| cell.contains(',')) {
            comma |= proves_decimal_comma(cell);
            grouping |= proves_grouping_commas(cell);
        }
        let point = || grouping || cells.clone().any(proves_decimal_point);
        let (decimal_commas, doubtful_comma, doubtful_point) = match (stated, delimiter) {
            (Some(mark), _) => (mark == Comma, stated, stated),
            _ if grouping && !comma => (false, Some(Point), Some(Point)),
            _ if comma && !point() => (true, Some(Comma), None),
            (_, Some(b',')) => (false, None, Some(Point)),
            _ if comma => (true, None, None),
            (_, Some(b';')) if !point() => (false, None, None),
            _ => (false, None, Some(Point)),
        };
        let doubtful_point = if is_text { doubtful_point } else { Some(Point) };
        Self { decimal_commas, doubtful_comma, doubtful_point }
    }

    /// The value of a cell such as `1,234`, which only the rest of the table can settle.
    pub fn settled(self, cell: &str) -> Option<f64> {
        (self.doubtful_comma.is_some() && could_be_thousands(cell, ','))
            .then(|| self.parse(cell).ok())?
    }

    pub fn parse(self, cell: &str) -> Result<f64, Fault> {
        let signed = cell.strip_prefix('−').map(|rest| format!("-{rest}"));
        let cell = signed.as_deref().unwrap_or(cell);
        let mark = if could_be_thousands(cell, '.') {
            self.doubtful_point.ok_or(Fault::Ambiguous)?
        } else if could_be_thousands(cell, ',') {
            self.doubtful_comma.ok_or(Fault::Ambiguous)?
        } else if self.decimal_commas {
            DecimalMark::Comma
        } else {
            DecimalMark::Point
        };
        let parsed = match mark {
            DecimalMark::Comma => ungrouped(cell, ',').replace(',', ".").parse(),
            DecimalMark::Point => cell.parse().or_else(|_| ungrouped(cell, '.').parse()),
        };
        parsed.ok().filter(|value: &f64| value.is_finite()).ok_or(Fault::NoNumber)
    }
}
