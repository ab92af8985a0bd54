//! Age classes, and the stages that they make.

use littoral_messages::{Result, ensure, error, say};
use serde::Deserialize;

use crate::Real;

/// Animals of one or more ages.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Class {
    /// Its first age.
    pub from: u16,
    /// Its last age. The oldest class has none, unless animals die on leaving it.
    pub to: Option<u16>,
    /// The age at which its hazards are worked out.
    pub middle: f64,
    /// Its exposure to the hunt; 1 unless given.
    pub harvest: Option<f64>,
    /// Its weight in the chance of conceiving. Only adults have one.
    pub fertility: Option<f64>,
    /// The share that is grey, in place of a logistic curve on age.
    pub grey: Option<f64>,
}

impl Class {
    pub(super) fn years(&self) -> Option<u16> {
        self.to.map(|to| to - self.from + 1)
    }

    pub(super) fn label(&self) -> String {
        match self.to {
            Some(to) if to == self.from => to.to_string(),
            Some(to) => format!("{}-{to}", self.from),
            None => format!("{}+", self.from),
        }
    }
}

/// What is taken as known of a species.
#[derive(Clone, Debug, Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Biology {
    /// The age classes, from calves up.
    pub classes: Vec<Class>,
    /// The share of females among juveniles.
    pub female_share: f64,
    /// The part of a year that a newborn must survive to be counted.
    pub newborn_years: f64,
    /// Added to every log hazard, so that their parameters are positive.
    pub log_hazard_offset: f64,
    /// How many animals are one unit of density.
    pub abundance_unit: f64,
}

/// The blocks of adult stages, in the order that they follow the juveniles.
const BLOCKS: [&str; 4] = ["available", "pregnant", "with calf", "male"];

/// The parts of anything that is held stage by stage.
pub(super) struct Blocks<'a, T> {
    pub juveniles: &'a [T],
    pub available: &'a [T],
    pub pregnant: &'a [T],
    pub nursing: &'a [T],
    pub males: &'a [T],
}

/// Above zero, and finite.
pub(super) fn is_positive(number: f64) -> bool {
    number > 0.0 && number.is_finite()
}

impl Biology {
    pub(super) fn check(&self) -> Result<()> {
        let classes = &self.classes;
        ensure!((2..=100).contains(&classes.len()), stages_class_count)?;
        ensure!(classes[0].from == 0 && classes[0].to == Some(0), stages_first_class)?;
        let ends_well = |class: &Class| class.to.is_none_or(|to| class.from <= to && to <= 300);
        ensure!(classes.iter().all(ends_well), stages_class_ends)?;
        for pair in classes.windows(2) {
            let first = pair[0].label();
            let second = pair[1].label();
            let error = match pair[0].to.map(|to| pair[1].from.cmp(&(to + 1))) {
                Some(std::cmp::Ordering::Equal) => continue,
                Some(std::cmp::Ordering::Greater) => error!(stages_classes_gap, first, second),
                _ => error!(stages_classes_overlap, first, second),
            };
            return Err(error.with_remedy(say!(stages_join_classes)));
        }
        let end = |class: &Class| class.to.map_or(f64::MAX, |to| f64::from(to + 1));
        let inside = |class: &Class| {
            class.middle > 0.0 && (f64::from(class.from)..end(class)).contains(&class.middle)
        };
        ensure!(classes.iter().all(inside), stages_middle)?;
        let (juveniles, adults) = self.split();
        let all_breed = adults.iter().all(|class| class.fertility.is_some());
        ensure!(!juveniles.is_empty() && !adults.is_empty() && all_breed, stages_fertility)?;
        let of_classes = classes.iter().flat_map(|own| [own.harvest, own.fertility, own.grey]);
        for share in of_classes.flatten().chain([self.female_share, self.newborn_years]) {
            ensure!((0.0..=1.0).contains(&share), stages_class_share, share)?;
        }
        let unit = self.abundance_unit;
        ensure!(unit > 0.0 && (unit + self.log_hazard_offset).is_finite(), stages_abundance_unit)
    }

    /// The juvenile classes, and the adult ones.
    pub(super) fn split(&self) -> (&[Class], &[Class]) {
        self.classes
            .split_at(self.classes.iter().take_while(|class| class.fertility.is_none()).count())
    }

    /// Each stage's class.
    pub(super) fn stages(&self) -> impl Iterator<Item = &Class> {
        let (juveniles, adults) = self.split();
        juveniles.iter().chain(BLOCKS.iter().flat_map(move |_| adults))
    }

    pub(super) fn stage_labels(&self) -> Vec<String> {
        let (juveniles, adults) = self.split();
        let adults = BLOCKS
            .iter()
            .flat_map(|block| adults.iter().map(move |class| format!("{block} {}", class.label())));
        juveniles.iter().map(|class| format!("juvenile {}", class.label())).chain(adults).collect()
    }

    pub(super) fn blocks<'a, T>(&self, stages: &'a [T]) -> Blocks<'a, T> {
        let adults = (stages.len() - self.classes.len()) / 3;
        let (juveniles, rest) = stages.split_at(self.classes.len() - adults);
        let [available, pregnant, nursing, males] =
            std::array::from_fn(|block| &rest[block * adults..][..adults]);
        Blocks { juveniles, available, pregnant, nursing, males }
    }

    pub(super) fn adult_females<R: Real>(&self, stages: &[R]) -> R {
        let Blocks { available, pregnant, nursing, .. } = self.blocks(stages);
        R::sum(available.iter().chain(pregnant).chain(nursing).copied())
    }
}
