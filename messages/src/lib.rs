//! What the `littoral` libraries say to their caller: errors, notes and progress.
//!
//! The libraries never print. A function that may drop, assume or doubt something takes a
//! [`Notes`] and records it there.
//!
//! ```
//! use littoral_messages::Error;
//!
//! let error = Error::new("the count is negative", "correct it").at("row 3").at("counts.csv");
//! assert_eq!(error.to_string(), "counts.csv, row 3: the count is negative; correct it");
//! ```

mod error;
mod names;
mod notes;
mod progress;
mod wording;

pub use error::{Error, Result, require};
pub use names::{folded, unaccented};
pub use notes::{Level, Note, Notes};
pub use progress::Progress;
pub use wording::{counted, listed, nearest, suggestion};
