//! Reference levels and risks, and the reasons to doubt them.

use littoral_messages::numbers::fixed;
use littoral_messages::{Message, Notes, Progress, Result, ensure, list, say, warn};
use littoral_tables::keys::Years;
use serde::Deserialize;

use super::capacity::Capacity;
use super::future::Outcome;
use super::outlook::Outlook;
use super::scenarios::{Scenario, YearEffects};
use super::stages::is_positive;
use crate::{Band, PbrRule};

/// With fewer runs, a probability may be out by more than 0.05.
const FEWEST_RUNS: usize = 400;

#[derive(Deserialize, schemars::JsonSchema)]
#[serde(deny_unknown_fields, default)]
pub struct Reference {
    /// Shares of current carrying capacity.
    pub mnpl: f64,
    pub prl: f64,
    pub lrl: f64,
    /// Other periods to give current carrying capacity for.
    pub periods: Vec<Years>,
    /// In place of the model's own.
    pub k: Option<f64>,
    pub n_min: Option<f64>,
}

impl Default for Reference {
    fn default() -> Self {
        Self { mnpl: 0.6, prl: 0.48, lrl: 0.24, periods: Vec::new(), k: None, n_min: None }
    }
}

impl Reference {
    pub fn check(&self) -> Result<()> {
        ensure!(self.shares().iter().all(|own| (0.0..=1.0).contains(own)), stages_level_share)?;
        ensure!(self.k.into_iter().chain(self.n_min).all(is_positive), stages_k_n_min)
    }

    fn shares(&self) -> [f64; 3] {
        [self.mnpl, self.prl, self.lrl]
    }
}

/// What is asked of a stock.
pub struct Request {
    pub reference: Reference,
    pub rule: Option<PbrRule>,
    pub scenarios: Vec<Scenario>,
}

/// A carrying capacity, or a share of one.
pub struct Level {
    /// In tables, and in reports.
    pub name: String,
    pub label: Message,
    pub band: Option<Band>,
}

/// `None` stands for a figure that is withheld.
pub struct Findings<'a> {
    /// With no fit, there is no uncertainty in it.
    pub fitted: bool,
    pub now: Band,
    pub n_min: Option<f64>,
    pub pbr: Option<f64>,
    /// Historical, current, and then current under other periods.
    pub capacities: Vec<Level>,
    /// The carrying capacity that the levels are shares of.
    pub k: Option<Band>,
    pub share_of_k: Option<Band>,
    /// MNPL, PRL and LRL.
    pub levels: [Level; 3],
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

impl Request {
    pub fn answer(
        &self,
        outlook: &Outlook,
        progress: &dyn Progress,
        notes: &mut Notes,
    ) -> Result<Findings<'_>> {
        let Outlook { fitted, simulation, .. } = *outlook;
        let reference = &self.reference;
        let current = outlook.capacity_now(None)?;
        let mut named = vec![
            ("historical".to_owned(), say!(stages_historical), outlook.capacity_before()),
            ("current".to_owned(), say!(stages_current), current.clone()),
        ];
        for period in &reference.periods {
            let capacity = outlook.capacity_now(Some(period.range()))?;
            named.push((period.to_string(), period.into(), capacity));
        }
        let mut capacities = Vec::new();
        for (name, label, capacity) in named {
            capacity.warn(label.clone(), notes);
            capacities.push(Level { name, label, band: capacity.level(1.0) });
        }
        let k = reference.k.map_or(current, |k| outlook.capacity_of(k));
        let level =
            |name: &str, label, share| Level { name: name.into(), label, band: k.level(share) };
        let futures = self.futures(outlook, &k, progress)?;
        // The runs may not use every draw, and the PBR must not depend on how many there are.
        let last_fitted = outlook.past().pop().filter(|_| simulation.start.is_none());
        let now = last_fitted.unwrap_or(futures[0].outcome.projection.years[0]);
        let n_min = reference.n_min.or((fitted && simulation.start.is_none()).then_some(now.n_min));
        let findings = Findings {
            fitted,
            now,
            n_min,
            pbr: self.rule.zip(n_min).map(|(rule, n_min)| rule.removals(n_min)),
            capacities,
            k: k.level(1.0),
            share_of_k: outlook.share_of(&k),
            levels: [
                level("mnpl", say!(stages_mnpl), reference.mnpl),
                level("prl", say!(stages_prl), reference.prl),
                level("lrl", say!(stages_lrl), reference.lrl),
            ],
            year_effects: outlook.year_effects(),
            rival_year_effects: outlook.rival_year_effects(),
            futures,
        };
        outlook.warn_of_untaken_catches(notes);
        self.warn_of_settings(outlook, notes);
        findings.warn_of_futures(notes);
        Ok(findings)
    }

    fn futures(
        &self,
        outlook: &Outlook,
        k: &Capacity,
        progress: &dyn Progress,
    ) -> Result<Vec<Future<'_>>> {
        let shares = self.reference.shares();
        let mut futures: Vec<Future> = Vec::new();
        progress.begin(&say!(projecting).to_string(), self.scenarios.len());
        for scenario in &self.scenarios {
            let project = |effects| outlook.project_against(scenario, effects, k, &shares);
            let outcome = project(outlook.year_effects())?;
            let rival = outlook.rival_year_effects().map(project).transpose()?;
            let base = futures.first().map_or(&outcome, |first| &first.outcome);
            let base = base.projection.last().mean;
            let change = (base >= 1.0).then(|| outcome.projection.last().mean / base - 1.0);
            let runs = outlook.simulation.runs;
            let disagree = rival.as_ref().is_some_and(|rival| outcome.disagrees_with(rival, runs));
            futures.push(Future { scenario, outcome, change, rival, disagree });
            progress.step();
        }
        Ok(futures)
    }

    fn warn_of_settings(&self, outlook: &Outlook, notes: &mut Notes) {
        let Outlook { model, fitted, simulation, .. } = *outlook;
        let given = [
            ("reference.k", self.reference.k),
            ("reference.n_min", self.reference.n_min),
            ("projection.start", simulation.start),
        ];
        for (key, _) in given.iter().filter(|(_, value)| fitted && value.is_some()) {
            warn!(notes, stages_taken_as_exact, key);
        }
        let is_still_hunted = model.inputs.history.hunted(*model.inputs.years.end());
        if is_still_hunted && self.scenarios.iter().all(|scenario| scenario.catch == 0.0) {
            warn!(notes, stages_hunt_stops);
        }
        let runs = simulation.runs;
        if runs < FEWEST_RUNS && (fitted || simulation.year_effects != Some(YearEffects::None)) {
            warn!(notes, stages_few_runs, runs, error = fixed((runs as f64).sqrt().recip(), 2));
        }
    }
}

impl Findings<'_> {
    fn warn_of_futures(&self, notes: &mut Notes) {
        let names = |chosen: fn(&Future) -> bool| {
            let futures = self.futures.iter().filter(|future| chosen(future));
            Some(list(futures.map(|future| format!("`{}`", future.scenario.name))))
                .filter(|names| !names.is_empty())
        };
        if let Some((names, rival)) = names(|future| future.disagree).zip(self.rival_year_effects) {
            let used = self.year_effects.to_string();
            warn!(notes, stages_outlook_depends, used, rival = rival.to_string(), names);
        }
        if matches!(self.year_effects, YearEffects::Resample | YearEffects::ResampleApart) {
            warn!(notes, stages_resampled);
        }
        if let Some(names) = names(|future| future.outcome.catch_not_taken >= 0.01) {
            warn!(notes, stages_runs_out, names);
        }
        let unhunted = self.futures.iter().find(|future| future.scenario.catch == 0.0);
        if let Some(Future { scenario, outcome, .. }) = unhunted
            && self.pbr.is_some()
            && outcome.projection.p_decline > 0.5
            && self.now.median < self.levels[0].band.map_or(f64::INFINITY, |mnpl| mnpl.median)
        {
            let percent = fixed(100.0 * outcome.projection.p_decline, 0);
            warn!(notes, stages_pbr_doubtful, percent, name = &scenario.name);
        }
    }
}
