//! Values of flags that have two parts.

use std::str::FromStr;

use littoral_tables::Columns;

/// `NAME=VALUE`.
pub fn pair(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write two parts joined by =")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}

/// `FROM:TO`.
pub fn span<T: FromStr>(text: &str) -> Result<(T, T), &'static str> {
    let ends = text
        .split_once(':')
        .and_then(|(from, to)| from.trim().parse().ok().zip(to.trim().parse().ok()));
    ends.ok_or("write two numbers joined by a colon")
}

pub fn columns(pairs: &[(String, String)]) -> Columns {
    pairs.iter().fold(Columns::default(), |columns, (name, heading)| columns.with(name, heading))
}
