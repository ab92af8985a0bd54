//! Age classes, and the stages that they make.

use littoral_messages::{Error, Result, require};
use serde::Deserialize;

/// Animals of one or more ages.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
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
pub(super) const BLOCKS: [&str; 4] = ["available", "pregnant", "with calf", "male"];

impl Biology {
    pub(super) fn check(&self) -> Result<()> {
        let classes = &self.classes;
        require((2..=100).contains(&classes.len()), "there must be from 2 to 100 age classes")?;
        require(
            classes[0].from == 0 && classes[0].to == Some(0),
            "the first age class must be calves alone: from 0 to 0",
        )?;
        require(
            classes.iter().all(|class| class.to.is_none_or(|to| class.from <= to && to <= 300)),
            "an age class must not end before it starts, or after 300",
        )?;
        for pair in classes.windows(2) {
            let fault = match pair[0].to.map(|to| pair[1].from.cmp(&(to + 1))) {
                Some(std::cmp::Ordering::Equal) => continue,
                Some(std::cmp::Ordering::Greater) => "leave a gap",
                _ => "overlap",
            };
            return Err(Error::new(
                format!("the age classes {} and {} {fault}", pair[0].label(), pair[1].label()),
                "start each at the age after the last one ends",
            ));
        }
        let inside = |class: &Class| {
            class.middle > 0.0
                && class.middle >= f64::from(class.from)
                && class.middle < class.to.map_or(f64::MAX, |to| f64::from(to + 1))
        };
        require(classes.iter().all(inside), "each `middle` must be above 0, and within its class")?;
        let (juveniles, adults) = self.split();
        let ordered = !juveniles.is_empty()
            && !adults.is_empty()
            && adults.iter().all(|class| class.fertility.is_some());
        require(
            ordered,
            "every adult class needs a `fertility`, and no juvenile class may have one",
        )?;
        let shares = classes
            .iter()
            .flat_map(|class| [class.harvest, class.fertility, class.grey])
            .flatten()
            .chain([self.female_share, self.newborn_years]);
        if let Some(share) = shares.into_iter().find(|share| !(0.0..=1.0).contains(share)) {
            return Err(Error::new(
                format!("a share of {share} is outside 0 to 1"),
                "correct `harvest`, `fertility`, `grey`, `female_share` or `newborn_years`",
            ));
        }
        require(
            self.abundance_unit > 0.0 && (self.abundance_unit + self.log_hazard_offset).is_finite(),
            "`abundance_unit` must be above 0, and `log_hazard_offset` a number",
        )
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

    /// The parts of anything held stage by stage: the juveniles', and then each adult block's.
    pub(super) fn blocks<'a, T>(&self, stages: &'a [T]) -> (&'a [T], [&'a [T]; 4]) {
        let adults = (stages.len() - self.classes.len()) / 3;
        let (juveniles, rest) = stages.split_at(self.classes.len() - adults);
        (juveniles, std::array::from_fn(|block| &rest[block * adults..][..adults]))
    }
}
