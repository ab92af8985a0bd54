//! A survey's tables, in any of their layouts, as [`Records`](super::records::Records).

mod assemble;
mod frame;
mod layout;
mod listed;
mod measured;
mod reader;
mod sightings;

pub(super) use assemble::{Read, read};
