//! Columns by the names that crews give them.

use littoral_messages::{Result, unaccented};
use littoral_tables::{Column, Columns, Row, Table};

/// What a transect's name may be under, best first. Shapefiles keep ten letters.
pub(super) const TRANSECT: [&str; 13] = [
    "transect",
    "Sample.Label",
    "Sample_Lab",
    "transect_id",
    "transect_name",
    "transect_no",
    "trackline",
    "line",
    "line_id",
    "line_name",
    "line_no",
    "ligne",
    "virée",
];

/// The column that the user mapped to `role`, or else the first that has one of these `names`.
pub(super) fn find(
    table: &Table,
    columns: &Columns,
    role: &str,
    names: &[&str],
) -> Result<Option<Column>> {
    if columns.given(role).is_some() {
        return table.column(role).map(Some);
    }
    let bare = |text: &str| words(text.split(['(', '[']).next().unwrap_or_default()).concat();
    for name in names {
        let mut headings = table.headings();
        let loose = headings.find(|(_, heading)| bare(heading) == bare(name));
        if let Some(column) = table.optional_column(name)?.or(loose.map(|(column, _)| column)) {
            return Ok(Some(column));
        }
    }
    Ok(None)
}

fn words(text: &str) -> Vec<String> {
    let plain: String = unaccented(text).collect();
    let words = plain.split(|letter: char| !letter.is_alphanumeric());
    words.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

pub(super) fn heading(table: &Table, column: Column) -> &str {
    table.headings().find(|(own, _)| *own == column).map_or("", |(_, heading)| heading)
}

/// A cell of a column that may be absent, unless it is missing.
pub(super) fn filled<'a>(row: &Row<'a>, column: Option<Column>) -> Option<&'a str> {
    column.filter(|&column| !row.is_missing(column)).map(|column| row.cell(column))
}

/// A row's number in its file.
pub(super) fn row_number(row: &Row) -> String {
    row.place().rsplit(' ').next().unwrap_or_default().to_owned()
}

pub(super) fn metres_in(unit: &str) -> Option<f64> {
    match unit {
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        "km" => Some(1000.0),
        "ft" | "feet" | "foot" | "pi" | "pieds" => Some(0.3048),
        "nm" | "nmi" => Some(1852.0),
        _ => None,
    }
}

/// A column of lengths.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lengths {
    pub column: Column,
    /// Metres in its unit, if it states one.
    pub unit_m: Option<f64>,
    /// Whether the user pointed it out.
    pub is_mapped: bool,
}

impl Lengths {
    /// The column mapped to one of `roles`, such as `height_ft`, or else one whose heading is a
    /// stem and perhaps a unit.
    pub fn find(
        table: &Table,
        columns: &Columns,
        roles: &[&str],
        stems: &[&str],
    ) -> Result<Option<Self>> {
        let parted = |text: &str| {
            let mut words = words(text);
            let unit_m = words.last().and_then(|word| metres_in(word));
            words.truncate(words.len() - usize::from(unit_m.is_some()));
            (words.concat(), unit_m)
        };
        let stated = |column: Column| {
            let (stem, unit_m) = parted(heading(table, column));
            let under = table.unit(column).map(parted).and_then(|(_, unit_m)| unit_m);
            (stem, unit_m.or(under))
        };
        if let Some(role) = roles.iter().find(|role| columns.given(role).is_some()) {
            let given = columns.given(role).unwrap_or(role);
            let named = table.headings().find(|(_, own)| *own == given).map(|(own, _)| own);
            let column = table.column(role).or_else(|error| named.ok_or(error))?;
            let (_, of_role) = parted(role);
            let (_, of_heading) = stated(column);
            return Ok(Some(Self { column, unit_m: of_role.or(of_heading), is_mapped: true }));
        }
        let mut found = Vec::new();
        for wanted in stems {
            for (column, _) in table.headings() {
                let (stem, unit_m) = stated(column);
                // `AltitudeFt` has nothing to part its words.
                let Some(rest) = stem.strip_prefix(wanted) else { continue };
                if rest.is_empty() || metres_in(rest).is_some() {
                    found.push(Self {
                        column,
                        unit_m: unit_m.or(metres_in(rest)),
                        is_mapped: false,
                    });
                }
            }
        }
        Ok(found.into_iter().min_by_key(|own| own.unit_m.is_none()))
    }
}
