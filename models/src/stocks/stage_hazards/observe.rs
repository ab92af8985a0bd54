//! How each kind of data arises, with the equation numbers of Tinker et al.

use littoral_messages::{Message, say};

use super::inputs::{Inputs, Tally};
use super::parameters::*;
use super::process::Deaths;
use super::stages::Class;
use crate::stocks::priors::PriorSet;
use crate::{Context, Datum, Distribution, Real};

/// What the step into one year did.
pub(super) struct Step<R> {
    pub deaths: Deaths<R>,
    /// The hunt's hazard.
    pub harvest: R,
    /// Calf survival, that of the youngest adult females, and the chance of conceiving.
    pub vital_rates: [R; 3],
}

/// Which animals are grey.
#[derive(Clone, Debug)]
pub(super) struct Greyness<R> {
    /// The relative chance that one is seen.
    pub seen: R,
    by_stage: Vec<R>,
}

impl<R: Real> Greyness<R> {
    /// The grey ones, without calves.
    pub fn among(&self, animals: &[R]) -> R {
        R::sum(animals.iter().zip(&self.by_stage).skip(1).map(|(&n, &grey)| n * grey))
    }
}

/// The parameters of the observations.
pub(super) struct Observer<R> {
    pub calf_found: R,
    extra_survey_sd: R,
    pub greyness: Greyness<R>,
    grey_precision: R,
}

fn binomial<R: Real>(context: &mut Context<R>, source: &str, year: i16, tally: Tally, chance: R) {
    let distribution = Distribution::Binomial { trials: tally.of, chance };
    context.observe(Datum::new(source, year, &[tally.some]), distribution);
}

impl<R: Real> Observer<R> {
    pub fn new(inputs: &Inputs, priors: &PriorSet, context: &mut Context<R>) -> Self {
        let calf_found = priors.value(PSI_1, context);
        let grey_seen = priors.value(PSI_2, context);
        let grey_precision = priors.value(NU, context);
        let a50 = priors.value(GREY_AGE, context);
        let scale = priors.value(GREY_SCALE, context);
        let grey = inputs.biology.stages().map(|class| {
            class.grey.map_or_else(|| ((a50 - class.middle) / scale).logistic(), R::from)
        });
        let extra_survey_sd = priors.value(EXTRA_SURVEY_SD, context);
        let greyness = Greyness { seen: grey_seen, by_stage: grey.collect() };
        Self { calf_found, extra_survey_sd, greyness, grey_precision }
    }

    /// `stocks` has every year's animals. Gives those killed in each year that has a recorded catch.
    pub fn observe(
        &self,
        inputs: &Inputs,
        stocks: &[Vec<R>],
        steps: &[Step<R>],
        context: &mut Context<R>,
    ) -> Vec<R> {
        let samples = &inputs.samples;
        let index = |year: i16| (year - inputs.years.start()) as usize;
        let total = |year: i16| R::sum(stocks[index(year)].iter().copied());
        inputs.observe_surveys(total, self.extra_survey_sd, context);
        let is_young = |class: &&Class| class.from <= inputs.options.oldest_young_age;
        let young_classes = inputs.biology.classes.iter().filter(is_young).count();
        // Eq. 16.
        let young =
            |year: i16| R::sum(stocks[index(year)][..young_classes].iter().copied()) / total(year);
        for &(year, tally) in &samples.young_counts {
            binomial(context, "young", year, tally, young(year));
        }
        for &(year, share) in &samples.young_shares {
            let beta =
                Distribution::Beta { mean: young(year), precision: samples.young_precision.into() };
            context.observe(Datum::new("young", year, &[share]), beta);
        }
        let grey = |year: i16| self.greyness.among(&stocks[index(year)]);
        // Eq. 19.
        for &(year, share) in &samples.grey_shares {
            let mean = self.greyness.seen * grey(year) / total(year);
            let beta = Distribution::Beta { mean, precision: self.grey_precision };
            context.observe(Datum::new("grey shares", year, &[share]), beta);
        }
        // Eq. 20.
        for &(year, tally) in &samples.grey_catch {
            let chance = grey(year) / (total(year) - stocks[index(year)][0]);
            binomial(context, "greys in the catch", year, tally, chance);
        }

        let step = |year: i16| &steps[index(year) - 1];
        // Eq. 17.
        for (&year, counts) in &samples.carcasses {
            let released = inputs.options.calf_release;
            let weights = step(year).deaths.carcasses(&inputs.biology, self.calf_found, released);
            let multinomial = Distribution::Multinomial { total: counts.iter().sum(), weights };
            context.observe(Datum::new("carcasses", year, counts), multinomial);
        }
        // Eq. 18.
        for (period, tally) in &samples.dystocia {
            let pooled = |part: fn(&Deaths<R>) -> R| {
                R::sum(period.clone().map(|year| part(&step(year).deaths)))
            };
            let chance = pooled(|deaths| deaths.dystocia) / pooled(|deaths| deaths.adult_females);
            binomial(context, "dystocia deaths", *period.end(), *tally, chance);
        }
        // Eq. 21.
        let mut kills = Vec::new();
        for (&year, catch) in &samples.catches {
            let kill = step(year).deaths.exposure_to_hunt * step(year).harvest;
            let datum = Datum::new("catches", year, std::slice::from_ref(catch));
            // Each catch has an effect of its own, so leaving it out would say nothing of the model.
            context.observe(datum.not_compared(), Distribution::Poisson { mean: kill });
            kills.push(kill);
        }
        kills
    }
}

/// What a report calls these observations.
pub(super) fn data_label(source: &str, group: &str) -> Message {
    match source {
        "surveys" if !group.is_empty() => say!(stages_data_surveys_of, kind = group),
        "surveys" => say!(stages_data_surveys),
        "young" => say!(stages_data_young),
        "grey shares" => say!(stages_data_grey_shares),
        "greys in the catch" => say!(stages_data_grey_catch),
        "carcasses" => say!(stages_data_carcasses),
        "dystocia deaths" => say!(stages_data_dystocia),
        "catches" => say!(stages_data_catches),
        "constraints" => say!(stages_data_constraints),
        _ => source.into(),
    }
}
