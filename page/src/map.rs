use std::sync::Arc;

use geo_types::Coord;
use littoral_messages::Message;

use crate::symbols::Symbol;

/// Lines in longitude and latitude. A whole coast is large, so maps share theirs.
pub type Lines = Arc<[Vec<Coord>]>;

/// Marks in longitude and latitude, drawn in order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// What must be in view.
    pub frame: Vec<Lines>,
    /// What is drawn.
    pub marks: Vec<MapMark>,
}

/// One layer of a [`Map`]. It is in the legend if it has a label and any of it is in view.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum MapMark {
    /// Lines, with their label.
    Lines(Symbol, Message, Lines),
    /// Circles, each with its radius on a figure 2,400 wide.
    Circles(Symbol, Message, Vec<(Coord, f64)>),
    /// An entry in the legend alone.
    Key(Symbol, Message),
    /// A name, at the middle of some positions.
    Name(String, Vec<Coord>),
}

impl Map {
    /// A map that shows all of these positions, if there are any.
    pub fn showing(frame: Vec<Lines>) -> Option<Self> {
        let has_points = frame.iter().any(|lines| lines.iter().any(|line| !line.is_empty()));
        has_points.then_some(Self { frame, marks: Vec::new() })
    }
}
