//! Each population's limits and projections, and their sum.

use littoral_messages::numbers::{fixed, significant};
use littoral_messages::{Notes, Result, warn};
use littoral_surveys::method::Measure;

use super::keys::ProjectionKeys;
use super::{Outlook, Population, SurplusProduction};
use crate::inference::Wide;
use crate::stocks::cautions::{NOTABLE_CHANCE, surveys_support_limits, warn_of_short_catches};
use crate::stocks::constant_catch::Bearable;
use crate::{Band, CatchLimit, PbrRule, Posterior, Projection, Taken};

/// A model, with what is asked of it.
pub struct Surplus {
    pub model: SurplusProduction,
    /// `None` if all that is known is that the stock is in the units of its catches.
    pub measure: Option<Measure>,
    /// For each population.
    pub rules: Vec<Option<Rule>>,
    pub projection: ProjectionKeys,
    pub stale_after: u16,
}

#[derive(Clone, Copy)]
pub struct Rule {
    pub pbr: PbrRule,
    /// In a survey project, the PBR from the latest survey alone.
    pub survey_pbr: Option<f64>,
}

pub struct Scenario {
    /// Landed.
    pub catch: f64,
    pub projection: Projection,
    pub taken: Taken,
    /// The chance of ending above `b_msy`.
    pub p_above_b_msy: Option<f64>,
}

/// A PBR, with the interval of what its rule would allow if the stock were known.
#[derive(Clone, Copy)]
pub struct Allowed {
    pub animals: f64,
    pub interval: (f64, f64),
}

/// The advice for one population, or for the sum of several, which has no limits of its own.
pub struct Part<'a> {
    /// `None` for the sum.
    pub region: Option<&'a str>,
    pub now: Band,
    pub limits: Limits,
    pub scenarios: Vec<Scenario>,
}

#[derive(Default)]
pub struct Limits {
    pub recovery_factor: Option<f64>,
    /// Without a survey, the limits are withheld.
    pub is_surveyed: bool,
    pub pbr: Option<Allowed>,
    pub survey_pbr: Option<f64>,
    pub landed_pbr: Option<Allowed>,
    pub at_risk: Option<CatchLimit>,
    /// Landed catches, each with its chance of a decline.
    pub risk_curve: Vec<(f64, f64)>,
    pub msy: Option<Msy>,
}

/// The reference points of the largest sustainable yield, and the last year beside them.
#[derive(Clone, Copy)]
pub struct Msy {
    pub removals: Band,
    pub stock: Band,
    pub rate: Band,
    pub stock_over_b_msy: Band,
    /// The landed catch that would take `f_msy` of the stock in the first year ahead.
    pub catch_at_f_msy: Band,
}

impl Msy {
    fn of(outlook: &Outlook) -> Self {
        Self {
            removals: outlook.band(|own, _| own.msy()),
            stock: outlook.band(|own, _| own.b_msy()),
            rate: outlook.band(|own, _| own.f_msy()),
            stock_over_b_msy: outlook.band(|own, now| now / own.b_msy()),
            catch_at_f_msy: outlook
                .band(|own, now| own.f_msy() * now / (1.0 + own.struck_and_lost)),
        }
    }
}

pub struct Findings<'a> {
    /// The last fitted year.
    pub year: i16,
    pub years_ahead: u16,
    /// The accepted chance of a decline.
    pub risk: f64,
    /// Each population, and then their sum if there are several.
    pub parts: Vec<Part<'a>>,
}

impl Surplus {
    pub fn findings(&self, posterior: &Posterior, notes: &mut Notes) -> Result<Findings<'_>> {
        let asked = &self.projection;
        let outlooks = self.model.outlooks(posterior, asked.years)?;
        if outlooks.len() > 1 && asked.catches.iter().any(|catch| *catch > 0.0) {
            warn!(notes, surplus_catch_not_shared, regions = outlooks.len());
        }
        let each = self.model.populations().iter().zip(&outlooks).zip(&self.rules);
        let mut parts = Vec::new();
        for ((population, outlook), rule) in each {
            let part = |notes: &mut Notes| self.part(population, outlook, *rule, notes);
            parts.push(notes.about(population.name(), part));
        }
        parts.extend(sum(&outlooks, &parts));
        let year = *self.model.years().end();
        Ok(Findings { year, years_ahead: asked.years, risk: asked.risk, parts })
    }

    fn part<'a>(
        &self,
        population: &'a Population,
        outlook: &Outlook,
        rule: Option<Rule>,
        notes: &mut Notes,
    ) -> Part<'a> {
        let now = outlook.abundance();
        let year = *population.years().end();
        let sized = population.sizing_observations(self.stale_after);
        let is_surveyed = surveys_support_limits(sized, year, self.stale_after, notes);
        if is_surveyed && !population.data.indices.is_empty() && now.is_vague() {
            warn!(
                notes,
                surplus_size_is_vague,
                low = significant(now.low),
                high = significant(now.high)
            );
        }
        let msy = (is_surveyed && population.can_grow()).then(|| Msy::of(outlook));
        if outlook.p_emptied() >= NOTABLE_CHANCE {
            warn!(notes, surplus_emptied, year, percent = fixed(100.0 * outlook.p_emptied(), 0));
        }
        let applied = rule.filter(|_| is_surveyed).map(|rule| rule.pbr);
        let pbr = applied.map(|rule| Allowed {
            animals: rule.removals(now.n_min),
            interval: (rule.removals(now.low), rule.removals(now.high)),
        });
        let landed_pbr = applied.map(|rule| {
            let Band { low, high, .. } = outlook.landed_by_rule(rule);
            Allowed { animals: outlook.landed(rule.removals(now.n_min)), interval: (low, high) }
        });
        let bearable = outlook.bearable::<Wide>();
        let at_risk = bearable.limit(1.0 - self.projection.risk).filter(|_| is_surveyed);
        if at_risk.is_some_and(|limit| limit.is_cut) {
            warn!(notes, surplus_limit_cut);
        }
        let catches = match &self.projection.catches[..] {
            [] if landed_pbr.is_none() && !population.is_plain() => {
                let last = population.data.catches.last().copied();
                let at_msy = msy.map(|msy| three_digits_down(outlook.landed(msy.removals.median)));
                let tried = last.into_iter().chain(at_msy).filter(|catch| *catch > 0.0);
                [0.0].into_iter().chain(tried).collect()
            }
            [] => [0.0].into_iter().chain(landed_pbr.map(|pbr| pbr.animals.floor())).collect(),
            given => given.to_vec(),
        };
        let scenario = |catch| Scenario {
            catch,
            projection: outlook.project(catch),
            taken: outlook.taken(catch),
            p_above_b_msy: msy.map(|_| outlook.p_above_b_msy(catch)),
        };
        let scenarios: Vec<_> = catches.into_iter().map(scenario).collect();
        warn_of_short_catches(scenarios.iter().map(|own| (own.catch, own.taken)), notes);
        let limits = Limits {
            recovery_factor: rule.map(|rule| rule.pbr.recovery_factor),
            is_surveyed,
            pbr,
            survey_pbr: rule.and_then(|rule| rule.survey_pbr),
            landed_pbr,
            at_risk,
            risk_curve: risk_curve(outlook, &bearable, &scenarios),
            msy,
        };
        Part { region: Some(population.region()), now, limits, scenarios }
    }
}

pub fn three_digits_down(amount: f64) -> f64 {
    let exponent = 2 - amount.log10().floor().clamp(-12.0, 18.0) as i32;
    let scale = 10f64.powi(exponent.abs());
    if exponent < 0 { (amount / scale).floor() * scale } else { (amount * scale).floor() / scale }
}

/// From no catch to one that nearly always brings a decline, or to the largest that was projected.
fn risk_curve(outlook: &Outlook, bearable: &Bearable, scenarios: &[Scenario]) -> Vec<(f64, f64)> {
    let ruinous = bearable.limit(0.05).map_or(0.0, |limit| limit.catch);
    let most = scenarios.iter().map(|own| own.catch).fold(ruinous, f64::max).max(1.0);
    let catches = (0..=40).map(|step| most * f64::from(step) / 40.0);
    catches.map(|catch| (catch, outlook.risk(catch))).collect()
}

fn sum<'a>(outlooks: &[Outlook], regions: &[Part]) -> Option<Part<'a>> {
    let [_, _, ..] = regions else { return None };
    let count = regions.iter().map(|region| region.scenarios.len()).min()?;
    let scenario = |index: usize| {
        let catches = || regions.iter().map(|region| region.scenarios[index].catch);
        let each: Vec<_> = outlooks.iter().zip(catches()).collect();
        let (projection, taken) = Outlook::project_sum(&each);
        Scenario { catch: catches().sum(), projection, taken, p_above_b_msy: None }
    };
    let scenarios: Vec<_> = (0..count).map(scenario).collect();
    let now = scenarios.first()?.projection.years[0];
    Some(Part { region: None, now, limits: Limits::default(), scenarios })
}
