//! What a report shows, as data: text, tables, charts and maps, in no language and no file format.
//!
//! Survey methods and stock models each describe their own part with a [`Page`], and
//! `littoral-report` renders it. Wherever a `&str` is given for a message, it is shown as it is.

mod figure;
mod map;
mod page;
mod panel;
pub mod symbols;

pub use figure::{Drawing, Figure};
pub use map::{Lines, Map, MapMark};
pub use page::{Attachment, Block, Page, name_of, whole_stock};
pub use panel::{Mark, Panel, Point, Shape, Spans};

littoral_messages::catalogue!("page");
