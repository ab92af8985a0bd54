//! The one reader of tables as people save them, and the writers of result tables.
//!
//! ```
//! use littoral_messages::Notes;
//! use littoral_tables::{Columns, RawTable};
//!
//! let mut notes = Notes::default();
//! let raw = RawTable::parse("counts.csv", b"Site;Seals\nA;12\nB;NA\n", &mut notes)?;
//! let columns = Columns::default().with("count", "Seals");
//! let table = raw.into_table(&["site", "count"], &columns, &mut notes)?;
//! let count = table.column("count")?;
//! let counts: Result<Vec<_>, _> = table.rows().map(|row| row.optional_number(count)).collect();
//! assert_eq!(counts?, [Some(12.0), None]);
//! # Ok::<(), littoral_messages::Error>(())
//! ```

mod address;
mod angles;
mod columns;
mod dates;
mod delimited;
mod foreign;
#[cfg(feature = "polars")]
mod frames;
mod gathered;
mod grid;
mod headings;
pub mod keys;
mod labels;
mod layout;
mod marks;
mod numbers;
mod positions;
mod raw;
mod row;
mod shared_errors;
mod sheet;
mod sums;
mod table;
mod text;
mod times;
mod words;
mod workbook;

pub use address::{file_of, hidden_sheet_names, is_workbook, sheet_names};
pub use columns::Columns;
pub use dates::{DateOrder, Moment};
pub use foreign::ForeignFormat;
pub use headings::same_heading;
/// The version of polars whose `DataFrame`s this crate takes and gives.
#[cfg(feature = "polars")]
pub use polars;
pub use positions::PositionColumns;
pub use raw::RawTable;
pub use row::Row;
pub use shared_errors::{SharedColumns, own_cv};
pub use sheet::{Cell, Heading, Sheet};
pub use table::{Column, Table};
pub use text::{decode, read_bytes, read_text};
pub use times::{TimeColumns, TimeOptions, When};

littoral_messages::catalogue!("foreign", "tables", "keys", "places");
