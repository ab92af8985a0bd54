//! A stage-hazards model's levels and risks, and the reasons to doubt them.

use littoral_messages::{Notes, Progress, Result, listed};
use littoral_models::Band;
use littoral_models::stage_hazards::{Capacity, Outcome, Outlook, Scenario, YearEffects};

use super::Stages;
use crate::job::Job;

/// With fewer runs, a probability may be out by more than 0.05.
const FEWEST_RUNS: usize = 400;

/// `None` stands for a figure that is withheld.
pub struct Advice<'a> {
    /// With no fit, there is no uncertainty in it.
    pub fitted: bool,
    pub now: Band,
    pub n_min: Option<f64>,
    pub pbr: Option<f64>,
    /// Historical, current, and then current under other periods.
    pub capacities: Vec<(String, Option<Band>)>,
    /// The carrying capacity that the levels are shares of.
    pub k: Option<Band>,
    pub share_of_k: Option<Band>,
    pub levels: [(&'static str, Option<Band>); 3],
    pub year_effects: YearEffects,
    /// The other way of drawing them, that each scenario was also run with.
    pub rival_year_effects: Option<YearEffects>,
    pub futures: Vec<Future<'a>>,
}

pub struct Future<'a> {
    pub scenario: &'a Scenario,
    pub outcome: Outcome,
    /// In mean final abundance, from the first scenario's.
    pub change: Option<f64>,
    /// Under the rival year effects.
    pub rival: Option<Outcome>,
    pub disagree: bool,
}

impl Stages {
    pub(super) fn advice(
        &self,
        outlook: &Outlook,
        fitted: bool,
        job: &mut Job,
    ) -> Result<Advice<'_>> {
        let reference = &self.reference;
        let current = outlook.capacity_now(None)?;
        let mut capacities = vec![
            ("historical".to_owned(), outlook.capacity_before()),
            ("current".to_owned(), current.clone()),
        ];
        for period in &reference.periods {
            capacities.push((period.to_string(), outlook.capacity_now(Some(period.range()))?));
        }
        capacities.iter().for_each(|(name, capacity)| capacity.warn(name, &mut job.notes));
        let k = reference.k.map_or(current, |k| outlook.capacity_of(k));
        let futures = self.futures(outlook, &k, job)?;
        // The runs may not use every draw, and the PBR must not depend on how many there are.
        let now = outlook
            .past()
            .pop()
            .filter(|_| self.simulation.start.is_none())
            .unwrap_or(futures[0].outcome.projection.years[0]);
        let n_min =
            reference.n_min.or((fitted && self.simulation.start.is_none()).then_some(now.n_min));
        let advice = Advice {
            fitted,
            now,
            n_min,
            pbr: self.rule.zip(n_min).map(|(rule, n_min)| rule.removals(n_min)),
            capacities: capacities.into_iter().map(|(name, own)| (name, own.level(1.0))).collect(),
            k: k.level(1.0),
            share_of_k: outlook.share_of(&k),
            levels: [("MNPL", reference.mnpl), ("PRL", reference.prl), ("LRL", reference.lrl)]
                .map(|(name, share)| (name, k.level(share))),
            year_effects: outlook.year_effects(),
            rival_year_effects: outlook.rival_year_effects(),
            futures,
        };
        outlook.warn_of_untaken_catches(&mut job.notes);
        self.warn_of_settings(fitted, &mut job.notes);
        advice.warn_of_futures(&mut job.notes);
        Ok(advice)
    }

    fn futures(&self, outlook: &Outlook, k: &Capacity, job: &Job) -> Result<Vec<Future<'_>>> {
        let shares = [self.reference.mnpl, self.reference.prl, self.reference.lrl];
        let mut futures: Vec<Future> = Vec::new();
        job.bar.begin("Projecting", self.scenarios.len());
        for scenario in &self.scenarios {
            let project = |effects| outlook.project_against(scenario, effects, k, &shares);
            let outcome = project(outlook.year_effects())?;
            let rival = outlook.rival_year_effects().map(project).transpose()?;
            let base = futures.first().map_or(&outcome, |first| &first.outcome);
            let base = base.projection.last().mean;
            futures.push(Future {
                scenario,
                change: (base >= 1.0).then(|| outcome.projection.last().mean / base - 1.0),
                disagree: rival
                    .as_ref()
                    .is_some_and(|rival| outcome.disagrees_with(rival, self.simulation.runs)),
                outcome,
                rival,
            });
            job.bar.step();
        }
        Ok(futures)
    }

    fn warn_of_settings(&self, fitted: bool, notes: &mut Notes) {
        let given = [
            ("reference.k", self.reference.k),
            ("reference.n_min", self.reference.n_min),
            ("projection.start", self.simulation.start),
        ];
        for (key, _) in given.iter().filter(|(_, value)| fitted && value.is_some()) {
            notes.warn(format!(
                "`{key}` is taken as exact in place of the fit's estimate, so the advice leaves \
                 out the error of that estimate"
            ));
        }
        if self.model.inputs().is_still_hunted()
            && self.scenarios.iter().all(|scenario| scenario.catch == 0.0)
        {
            notes.warn(
                "the hunt goes on to the model's last year, but no scenario has a `catch`, so it \
                 stops in every projection",
            );
        }
        let runs = self.simulation.runs;
        if runs < FEWEST_RUNS && (fitted || self.simulation.year_effects != Some(YearEffects::None))
        {
            notes.warn(format!(
                "with `runs` at {runs}, chance alone can move a probability by {:.2}",
                (runs as f64).sqrt().recip()
            ));
        }
    }
}

impl Advice<'_> {
    fn warn_of_futures(&self, notes: &mut Notes) {
        let names = |chosen: fn(&Future) -> bool| {
            let futures = self.futures.iter().filter(|future| chosen(future));
            Some(listed(futures.map(|future| format!("`{}`", future.scenario.name))))
                .filter(|names| !names.is_empty())
        };
        if let Some((names, rival)) = names(|future| future.disagree).zip(self.rival_year_effects) {
            notes.warn(format!(
                "the outlook depends on how future year effects are drawn: `{}` was used, and \
                 `{rival}` moves a risk by more than 0.1 in these scenarios: {names}",
                self.year_effects
            ));
        }
        if matches!(self.year_effects, YearEffects::Resample | YearEffects::ResampleApart) {
            notes.warn(
                "resampled year effects carry the luck of a few past years into the whole future, \
                 and give intervals that are too narrow unless those years mark a lasting change",
            );
        }
        if let Some(names) = names(|future| future.outcome.catch_not_taken >= 0.01) {
            notes.warn(format!(
                "the stock runs out before the `catch` is taken, in 1% or more of the runs of \
                 these scenarios: {names}"
            ));
        }
        let unhunted = self.futures.iter().find(|future| future.scenario.catch == 0.0);
        if let Some(Future { scenario, outcome, .. }) = unhunted
            && self.pbr.is_some()
            && outcome.projection.p_decline > 0.5
            && self.now.median < self.levels[0].1.map_or(f64::INFINITY, |mnpl| mnpl.median)
        {
            notes.warn(format!(
                "the PBR assumes that a depleted stock grows, but with no catch this one declines \
                 in {:.0}% of the runs of scenario `{}`",
                100.0 * outcome.projection.p_decline,
                scenario.name
            ));
        }
    }
}
