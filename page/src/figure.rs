use littoral_messages::Message;

use crate::map::Map;
use crate::panel::Panel;

/// A chart or a map.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figure {
    /// Its caption, which also describes it for those who cannot see it.
    pub description: Message,
    /// What it shows.
    pub drawing: Drawing,
    /// How many of a chart's panels stand side by side.
    pub abreast: usize,
}

/// What a [`Figure`] shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Drawing {
    /// Panels over one legend.
    Chart(Vec<Panel>),
    /// A map.
    Map(Map),
}

impl Figure {
    /// A chart of one or more panels.
    pub fn chart(description: Message, panels: impl IntoIterator<Item = Panel>) -> Self {
        Self { description, drawing: Drawing::Chart(panels.into_iter().collect()), abreast: 2 }
    }

    /// A map.
    pub fn map(description: Message, map: Map) -> Self {
        Self { description, drawing: Drawing::Map(map), abreast: 1 }
    }

    /// With this many panels side by side, in place of two.
    pub fn abreast(self, panels: usize) -> Self {
        Self { abreast: panels, ..self }
    }
}
