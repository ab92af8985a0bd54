//! Whether a survey project estimates what a key of a model file stands for.

use littoral_messages::{Message, Notes, Result, ensure, note, say, warn};
use littoral_surveys::method::Measure;

/// What a model takes some surveys to be estimates of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// The whole stock, in animals or in tonnes.
    Stock,
    /// Animals of every age.
    Animals,
    /// The young of one season.
    Pups,
    /// Something in proportion to numbers.
    NumbersIndex,
    /// Something in proportion to weight.
    BiomassIndex,
    /// Something in proportion to the stock, whatever that is counted in.
    Index,
}

impl Wanted {
    /// `is_scaled` if the model file has a multiplier, which may turn one measure into another.
    pub(super) fn check(
        self,
        measure: Measure,
        is_scaled: bool,
        project: &str,
        notes: &mut Notes,
    ) -> Result<()> {
        let given = words_for(measure);
        let wanted = self.words();
        match (self, measure) {
            (Self::Stock | Self::Animals, Measure::Animals)
            | (Self::Pups, Measure::Pups)
            | (Self::Index, _)
            | (Self::NumbersIndex, Measure::Animals | Measure::Pups | Measure::Index)
            | (Self::BiomassIndex, Measure::Tonnes | Measure::Index) => {}
            (Self::NumbersIndex | Self::BiomassIndex, _) => {
                warn!(notes, project_other_index, project, given, wanted);
            }
            _ if is_scaled => warn!(notes, project_scaled_exactly, project, given, wanted),
            (Self::Stock, Measure::Tonnes) => note!(notes, project_in_tonnes, project),
            (_, Measure::Index) => warn!(notes, project_is_an_index, project, wanted),
            // A count of pups at haul-outs, or from transects, does not say that it is one.
            (Self::Pups, Measure::Animals) => warn!(notes, project_may_not_be_pups, project),
            _ => ensure!(false, project_other_measure, given, wanted)
                .map_err(|error| error.at(project))?,
        }
        Ok(())
    }

    fn words(self) -> Message {
        match self {
            Self::Stock | Self::Animals => say!(project_of_stock),
            Self::Pups => say!(project_of_pups),
            Self::NumbersIndex => say!(project_of_numbers),
            Self::BiomassIndex => say!(project_of_weight),
            Self::Index => say!(project_of_index),
        }
    }
}

fn words_for(measure: Measure) -> Message {
    match measure {
        Measure::Animals => say!(project_of_numbers),
        Measure::Pups => say!(project_of_pups),
        Measure::Tonnes => say!(project_of_weight),
        _ => say!(project_of_index),
    }
}
