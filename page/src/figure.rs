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
}

/// What a [`Figure`] shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Drawing {
    /// Panels, two abreast, over one legend.
    Chart(Vec<Panel>),
    /// A map.
    Map(Map),
}

impl Figure {
    /// A chart of one or more panels.
    pub fn chart(description: Message, panels: impl IntoIterator<Item = Panel>) -> Self {
        Self { description, drawing: Drawing::Chart(panels.into_iter().collect()) }
    }

    /// A map.
    pub fn map(description: Message, map: Map) -> Self {
        Self { description, drawing: Drawing::Map(map) }
    }
}
