//! Cells to numbers.

/// Whether a cell says that there is no value. Asterisks are dBase's mark for one.
pub(crate) fn is_missing(cell: &str) -> bool {
    cell.bytes().all(|byte| byte == b'*')
        || ["NA", "N/A", "#N/A", "NaN", "NULL", "-"].iter().any(|m| cell.eq_ignore_ascii_case(m))
}

/// Whether a cell can only be a number with a decimal comma.
pub(crate) fn proves_decimal_comma(cell: &str) -> bool {
    cell.contains(',')
        && !could_be_thousands(cell, ',')
        && cell.replace(',', ".").parse::<f64>().is_ok()
}

/// Whether the mark could be grouping thousands, as in `1,234`.
fn could_be_thousands(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
    })
}

/// What a table shows of its decimal mark.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DecimalMark {
    Point,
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
    let parsed = match mark {
        DecimalMark::Comma | DecimalMark::Unsettled if could_be_thousands(cell, '.') => {
            return Err(AMBIGUOUS);
        }
        DecimalMark::Comma => cell.replace(',', ".").parse(),
        _ if could_be_thousands(cell, ',') => return Err(AMBIGUOUS),
        _ => cell.parse(),
    };
    parsed.ok().filter(|value: &f64| value.is_finite()).ok_or("is not a number")
}
