//! From counts and effort to abundance.

mod abundance;
mod doubts;
mod gaps;
mod history;
mod readers;
mod subregion;
mod survey;
mod table;

pub use abundance::estimate;
pub use readers::read_double_counts;
pub use survey::{Method, Repeats, Survey, Unflown};
pub use table::{Count, CountOptions, CountTable, read_counts};
