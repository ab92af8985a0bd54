//! Counts of animals at sites.

use std::collections::HashSet;
use std::path::Path;

use jiff::civil::Date;
use littoral_messages::{Notes, Result, counted, listed};
use littoral_tables::{Columns, DateOrder, Table};

/// One visit to a site. A count of zero is a visit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// The site's name, which need only be unique within its subregion.
    pub site: String,
    /// The subregion.
    pub subregion: String,
    /// The local date.
    pub date: Date,
    /// The animals seen.
    pub animals: f64,
    /// Longitude and latitude, if known.
    pub position: Option<(f64, f64)>,
    /// Where it was written, for messages.
    pub place: String,
}

impl Count {
    /// A count with no position.
    pub fn new(site: &str, subregion: &str, date: Date, animals: f64) -> Self {
        let place = format!("the count at `{site}` on {date}");
        Self {
            site: site.into(),
            subregion: subregion.into(),
            date,
            animals,
            position: None,
            place,
        }
    }
}

/// Reads `site, subregion, date, count`, and `longitude, latitude` if they are there. Rows whose
/// count is blank or NA are not visits: they are left out, with a note.
pub fn read_counts(
    path: &Path,
    columns: &Columns,
    date_order: Option<DateOrder>,
    notes: &mut Notes,
) -> Result<Vec<Count>> {
    columns.check(&["site", "subregion", "date", "count", "longitude", "latitude"])?;
    let table = Table::read(path, &["site", "subregion", "date", "count"], columns, notes)?;
    let (site, subregion) = (table.column("site")?, table.column("subregion")?);
    let (date, count) = (table.column("date")?, table.column("count")?);
    let coordinates = table.optional_column("longitude")?.zip(table.optional_column("latitude")?);
    let date_order = date_order.or_else(|| table.date_order(date));

    let mut counts = Vec::new();
    for row in table.rows() {
        let Some(animals) = row.optional_amount(count)? else { continue };
        counts.push(Count {
            site: notes.spelling(row.text(site)?),
            subregion: notes.spelling(row.text(subregion)?),
            date: row.moment(date, date_order)?.date,
            animals,
            position: coordinates.map_or(Ok(None), |(x, y)| row.position(x, y))?,
            place: row.place(),
        });
    }
    let blank = table.rows().len() - counts.len();
    if blank > 0 {
        let rows = counted(
            blank,
            "row has no count (blank or NA), and is not a visit",
            "rows have no count (blank or NA), and are not visits",
        );
        notes.note(format!("{}: {rows}", table.name()));
    }
    let mut seen = HashSet::new();
    let twice: Vec<_> =
        counts.iter().filter(|c| !seen.insert((&c.subregion, &c.site, c.date))).collect();
    if !twice.is_empty() {
        notes.warn(format!(
            "{}: some sites have several counts on one day, which are averaged or added as \
             `repeats` says: {}",
            table.name(),
            listed(twice.iter().map(|count| format!("{} on {}", count.site, count.date)))
        ));
    }
    Ok(counts)
}
