//! How often the 95% intervals of simulated surveys hold the truth.

mod strips;
mod transects;
mod trawl;
