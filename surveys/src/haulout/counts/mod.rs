//! From counts and effort to abundance.

mod abundance;
mod doubts;
mod gaps;
mod history;
mod subregion;
mod survey;
mod table;

pub use abundance::estimate;
pub use survey::{Method, Repeats, Survey, Unflown};
pub use table::{Count, CountOptions, CountTable, read_counts, read_double_counts};
