//! The science of counts at haul-out sites: from counts to abundance, and from tags to the
//! proportion ashore.

pub mod counts;
pub mod tags;
