//! Cells to numbers.

use std::borrow::Cow;

/// Whether a cell says that there is no value. Asterisks are dBase's mark for one.
pub(crate) fn is_missing(cell: &str) -> bool {
    cell.bytes().all(|byte| byte == b'*')
        || ["NA", "N/A", "#N/A", "NaN", "NULL", "-", "ND", "N/D", "n.d.", "s.o.", "–", "—"]
            .iter()
            .any(|m| cell.eq_ignore_ascii_case(m))
}

/// Whether a cell can only be a number with a decimal comma.
pub(crate) fn proves_decimal_comma(cell: &str) -> bool {
    cell.contains(',')
        && !could_be_thousands(cell, ',')
        && ungrouped(cell, ',').replace(',', ".").parse::<f64>().is_ok()
}

/// Whether a cell can only be a number with commas between its thousands.
pub(crate) fn proves_grouping_commas(cell: &str) -> bool {
    cell.contains(',')
        && !could_be_thousands(cell, ',')
        && ungrouped(cell, '.').parse::<f64>().is_ok()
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
fn could_be_thousands(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && rest.bytes().all(|byte| byte.is_ascii_digit())
    })
}

/// What a table shows of its decimal mark.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DecimalMark {
    Point,
    /// A point, in a table that shows commas between thousands.
    PointWithCommas,
    Comma,
    /// A semicolon-delimited table in which no number settles it.
    Unsettled,
}

/// Whether a cell can only be a number with a decimal point.
pub(crate) fn proves_decimal_point(cell: &str) -> bool {
    cell.contains('.') && !could_be_thousands(cell, '.') && cell.parse::<f64>().is_ok()
}

/// The number in a cell, or why there is none.
pub(crate) fn parse(cell: &str, mark: DecimalMark) -> Result<f64, &'static str> {
    const AMBIGUOUS: &str = "could hold either a decimal mark or a thousands separator";
    let signed = cell.strip_prefix('−').map(|rest| format!("-{rest}"));
    let cell = signed.as_deref().unwrap_or(cell);
    let parsed = match mark {
        DecimalMark::Comma | DecimalMark::Unsettled if could_be_thousands(cell, '.') => {
            return Err(AMBIGUOUS);
        }
        DecimalMark::Comma => ungrouped(cell, ',').replace(',', ".").parse(),
        DecimalMark::Point | DecimalMark::Unsettled if could_be_thousands(cell, ',') => {
            return Err(AMBIGUOUS);
        }
        _ => cell.parse().or_else(|_| ungrouped(cell, '.').parse()),
    };
    parsed.ok().filter(|value: &f64| value.is_finite()).ok_or("is not a number")
}
