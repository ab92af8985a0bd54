//! How each kind of data arises.

use super::process::Deaths;
use super::samples::Tally;
use super::{Inputs, StageHazards};
use crate::{Context, Datum, Distribution, Real};

/// The parameters of the observations.
pub(super) struct Observer<R> {
    pub calf_found: R,
    extra_survey_sd: R,
    grey_seen: R,
    grey_precision: R,
    /// By stage.
    grey: Vec<R>,
}

fn binomial<R: Real>(context: &mut Context<R>, source: &str, year: i16, tally: Tally, chance: R) {
    context.observe(
        Datum::new(source, year, &[tally.some]),
        Distribution::Binomial { trials: tally.of, chance },
    );
}

impl<R: Real> Observer<R> {
    pub fn new(model: &StageHazards, context: &mut Context<R>) -> Self {
        let [calf_found, grey_seen, grey_precision, a50, scale] =
            ["psi_1", "psi_2", "nu", "grey_age", "grey_scale"]
                .map(|name| model.priors.value(name, context));
        let grey = model.inputs.biology.stages().map(|class| {
            class.grey.map_or_else(|| ((a50 - class.middle) / scale).logistic(), R::from)
        });
        let extra_survey_sd = model.priors.value("extra_survey_sd", context);
        Self { calf_found, extra_survey_sd, grey_seen, grey_precision, grey: grey.collect() }
    }

    /// `stocks` has every year's animals, and `deaths` those of each step with its harvest hazard.
    /// Gives the animals killed in each year that has a recorded catch.
    pub fn observe(
        &self,
        inputs: &Inputs,
        stocks: &[Vec<R>],
        deaths: &[(Deaths<R>, R)],
        context: &mut Context<R>,
    ) -> Vec<R> {
        let (samples, index) =
            (&inputs.samples, |year: i16| (year - inputs.years.start()) as usize);
        let total = |year: i16| R::sum(stocks[index(year)].iter().copied());
        inputs.observe_surveys(total, self.extra_survey_sd, context);
        let young_classes = inputs
            .biology
            .classes
            .iter()
            .filter(|class| class.from <= inputs.options.oldest_young_age)
            .count();
        let young =
            |year: i16| R::sum(stocks[index(year)][..young_classes].iter().copied()) / total(year);
        samples
            .young_counts
            .iter()
            .for_each(|&(year, tally)| binomial(context, "young", year, tally, young(year)));
        for &(year, share, precision) in &samples.young_shares {
            context.observe(
                Datum::new("young", year, &[share]),
                Distribution::Beta { mean: young(year), precision: precision.into() },
            );
        }
        let grey = |year: i16| {
            R::sum(stocks[index(year)].iter().zip(&self.grey).skip(1).map(|(&n, &grey)| n * grey))
        };
        for &(year, share) in &samples.grey_shares {
            context.observe(
                Datum::new("grey shares", year, &[share]),
                Distribution::Beta {
                    mean: self.grey_seen * grey(year) / total(year),
                    precision: self.grey_precision,
                },
            );
        }
        for &(year, tally) in &samples.grey_catch {
            binomial(
                context,
                "greys in the catch",
                year,
                tally,
                grey(year) / (total(year) - stocks[index(year)][0]),
            );
        }

        let died = |year: i16| &deaths[index(year) - 1];
        for (&year, counts) in &samples.carcasses {
            let weights = died(year).0.carcasses(
                &inputs.biology,
                self.calf_found,
                inputs.options.calf_release,
            );
            context.observe(
                Datum::new("carcasses", year, counts),
                Distribution::Multinomial { total: counts.iter().sum(), weights },
            );
        }
        for (period, tally) in &samples.dystocia {
            let pooled =
                |part: fn(&Deaths<R>) -> R| R::sum(period.clone().map(|year| part(&died(year).0)));
            binomial(
                context,
                "dystocia deaths",
                *period.end(),
                *tally,
                pooled(|deaths| deaths.dystocia) / pooled(|deaths| deaths.adult_females),
            );
        }
        let mut kills = Vec::new();
        for (&year, &catch) in &samples.catches {
            // Each catch has an effect of its own, so leaving it out would say nothing of the model.
            let (deaths, hazard) = died(year);
            let kill = deaths.exposure_to_hunt * *hazard;
            context.observe(
                Datum { compared: false, ..Datum::new("catches", year, &[catch]) },
                Distribution::Poisson { mean: kill },
            );
            kills.push(kill);
        }
        kills
    }
}
