//! A population's priors: those that were given, and wide ones for the rest.

use littoral_messages::numbers::fixed;
use littoral_messages::{Notes, Result, ensure, error, list, nearest, note, warn};

use super::data::{Data, Index, is_counted, mean_log};
use super::parameters::*;
use crate::stocks::priors::{Parameter, check_names};
use crate::stocks::rows::check_year;
use crate::{Prior, Priors};

/// What a file says of the parameters.
#[derive(Clone, Debug, Default)]
pub struct Given {
    pub priors: Priors,
    /// The year of the prior `n_at`.
    pub n_at_year: Option<i16>,
    /// The growth rate that its PBR assumes.
    pub usual_r_max: Option<f64>,
}

/// The first year's stock.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    Abundance(Prior),
    /// As a share of capacity.
    Depletion(Prior),
}

/// What sets the carrying capacity.
#[derive(Clone, Copy, Debug)]
pub enum Size {
    Capacity(Prior),
    AbundanceIn(i16, Prior),
}

/// A spread, in whichever form its prior was given.
#[derive(Clone, Copy, Debug)]
pub enum Spread {
    Precision(Prior),
    StandardDeviation(Prior),
}

#[derive(Clone, Copy, Debug)]
pub struct IndexPriors {
    pub q: Prior,
    /// Whether that prior says enough to give the stock a size.
    pub is_q_known: bool,
    pub extra_sd: Prior,
}

#[derive(Clone, Debug)]
pub struct Beliefs {
    pub start: Start,
    pub size: Size,
    pub r_max: Prior,
    pub theta: Prior,
    pub struck_and_lost: Prior,
    pub process: Spread,
    /// One estimated precision in place of every survey's CV.
    pub survey_precision: Option<Prior>,
    pub extra_survey_sd: Option<Prior>,
    /// For each index.
    pub indices: Vec<IndexPriors>,
}

/// The priors that were given, and the defaults that have so far stood in for others.
struct Chooser<'a> {
    priors: &'a Priors,
    defaults: Vec<String>,
}

impl Chooser<'_> {
    /// A parameter's own prior, or else the one written here.
    fn or(&mut self, parameter: &Parameter, text: &str, notes: &mut Notes) -> Result<Prior> {
        if let Some(prior) = parameter.optional(self.priors, notes)? {
            return Ok(prior);
        }
        self.defaults.push(format!("{} = \"{text}\"", parameter.name()));
        text.parse()
    }
}

fn lognormal(median: f64, log_sd: f64) -> String {
    format!("lognormal({:.2}, {log_sd})", median.ln())
}

/// With no prior given, a wide one around a survey.
fn around_survey(
    parameter: &Parameter,
    priors: &Priors,
    near: Option<f64>,
    notes: &mut Notes,
) -> Result<Prior> {
    let name = parameter.name();
    let Some(near) = near.filter(|_| !priors.contains_key(name)) else {
        return parameter.required(priors, notes);
    };
    note!(notes, surplus_wide_prior, name, median = fixed(near, 0));
    format!("lognormal({}, 1)", near.ln()).parse()
}

/// Whether its 95% interval spans less than a factor of 30, as no uniform from zero does.
fn is_informative(prior: &Prior) -> bool {
    prior.quantile(0.975) < 30.0 * prior.quantile(0.025)
}

impl Beliefs {
    pub fn new(given: &Given, data: &Data, notes: &mut Notes) -> Result<Self> {
        let priors = &without_strays(&given.priors, data, notes);
        let has = |parameter: &Parameter| priors.contains_key(parameter.name());
        let chooser = &mut Chooser { priors, defaults: Vec::new() };
        let of_indices = data.indices.iter().flat_map(|own| [Q, EXTRA_SD].map(|p| p.of(&own.name)));
        let of_indices: Vec<_> = of_indices.collect();
        let known: Vec<_> = ALL.into_iter().chain(&of_indices).map(Parameter::name).collect();
        ensure!(!has(Q), surplus_q_needs_index)?;
        check_names(priors, &known)?;
        for [one, other] in [[N_INITIAL, INITIAL_DEPLETION], [K, N_AT]] {
            ensure!(
                !(has(one) && has(other)),
                surplus_two_priors,
                one = one.name(),
                other = other.name()
            )?;
        }
        ensure!(!(has(N_AT) && has(N_INITIAL)), surplus_n_at_with_n_initial)?;

        let survey_precision = SURVEY_PRECISION.optional(priors, notes)?;
        let extra_survey_sd = EXTRA_SURVEY_SD.optional(priors, notes)?;
        let adds_error = survey_precision.is_some()
            || extra_survey_sd.is_some_and(|prior| prior.fixed_value() != Some(0.0));
        data.surveys.iter().try_for_each(|survey| survey.check(&data.years, adds_error))?;
        ensure!(!(has(PROCESS_PRECISION) && has(PROCESS_SD)), surplus_process_prior)?;
        let process = match PROCESS_PRECISION.optional(priors, notes)? {
            Some(prior) => Spread::Precision(prior),
            None => {
                Spread::StandardDeviation(chooser.or(PROCESS_SD, &lognormal(0.07, 0.6), notes)?)
            }
        };
        let struck_and_lost = STRUCK_AND_LOST.optional(priors, notes)?;
        if struck_and_lost.is_none() && data.largest_catch() > 0.0 {
            match is_counted(data.measure) {
                true => warn!(notes, surplus_none_lost),
                false => note!(notes, surplus_no_discards),
            }
        }
        let start = start(chooser, data, notes)?;
        let size = size(chooser, given.n_at_year, start, data, notes)?;
        let usual = given.usual_r_max.filter(|rate| *rate > 0.0 && *rate < 1.0).unwrap_or(0.2);
        let theta = chooser.or(THETA, "lognormal(0, 0.5)", notes)?;
        // With a small shape, the same production needs a larger rate.
        let shape = theta.quantile(0.5).clamp(0.001, 1.0);
        let wide = format!("{}[0, {:.1}]", lognormal(usual / shape, 1.0), 2.0 / shape);
        let r_max = chooser.or(R_MAX, &wide, notes)?;
        let depletion = matches!(start, Start::Depletion(_)).then_some(INITIAL_DEPLETION);
        let assumed = [R_MAX, THETA].into_iter().chain(depletion).filter(|own| !has(own));
        let assumed = list(assumed.map(|own| format!("`{}`", own.name())));
        if !assumed.is_empty() {
            warn!(notes, surplus_defaults_matter, names = assumed);
        }
        let (Size::Capacity(typical) | Size::AbundanceIn(_, typical)) = size;
        let of_index = |index| index_priors(index, typical.quantile(0.5), chooser, notes);
        let indices = data.indices.iter().map(of_index).collect::<Result<_>>()?;
        if !chooser.defaults.is_empty() {
            note!(notes, surplus_default_priors, priors = chooser.defaults.join("; "));
        }
        let struck_and_lost = struck_and_lost.unwrap_or(Prior::fixed(0.0));
        Ok(Self {
            start,
            size,
            r_max,
            theta,
            struck_and_lost,
            process,
            survey_precision,
            extra_survey_sd,
            indices,
        })
    }

    pub fn has_process_error(&self) -> bool {
        match self.process {
            Spread::Precision(_) => true,
            Spread::StandardDeviation(prior) => prior.fixed_value() != Some(0.0),
        }
    }
}

/// Passes over the priors of indices that were taken out. A name that is close to that of an index
/// with no such prior is a misspelling, and stays to be refused.
fn without_strays(priors: &Priors, data: &Data, notes: &mut Notes) -> Priors {
    let mut kept = priors.clone();
    let mut strays = Vec::new();
    let mut may_be_meant = false;
    let names = || data.indices.iter().map(|index| index.name.as_str());
    for family in [Q, EXTRA_SD] {
        let lacking = || names().filter(|name| !priors.contains_key(family.of(name).name()));
        let prefix = family.of("");
        let is_stray = |name: &String, _: &mut Prior| {
            name.strip_prefix(prefix.name()).is_some_and(|index| {
                names().all(|own| own != index) && nearest(index, lacking()).is_none()
            })
        };
        let found: Vec<_> = kept.extract_if(.., is_stray).map(|(name, _)| name).collect();
        may_be_meant |= !found.is_empty() && (data.indices.is_empty() || lacking().count() > 0);
        strays.extend(found);
    }
    if may_be_meant {
        warn!(notes, surplus_priors_of_no_index, names = list(strays));
    } else if !strays.is_empty() {
        note!(notes, priors_unused, names = list(strays));
    }
    kept
}

fn start(chooser: &mut Chooser, data: &Data, notes: &mut Notes) -> Result<Start> {
    let priors = chooser.priors;
    let has = |parameter: &Parameter| priors.contains_key(parameter.name());
    let is_relative =
        has(INITIAL_DEPLETION) || has(N_AT) || !data.indices.is_empty() || data.surveys.is_empty();
    if has(N_INITIAL) || !is_relative {
        let earliest = data.surveys.iter().min_by_key(|own| own.year).map(|own| own.estimate);
        return around_survey(N_INITIAL, priors, earliest, notes).map(Start::Abundance);
    }
    let prior = chooser.or(INITIAL_DEPLETION, "normal(0.9, 0.3)[0.05, 1.2]", notes)?;
    let median = prior.quantile(0.5);
    ensure!(median <= 2.0, surplus_depletion_is_share, median = fixed(median, 1))?;
    Ok(Start::Depletion(prior))
}

fn size(
    chooser: &mut Chooser,
    n_at_year: Option<i16>,
    start: Start,
    data: &Data,
    notes: &mut Notes,
) -> Result<Size> {
    let priors = chooser.priors;
    if let Some(prior) = N_AT.optional(priors, notes)? {
        let year = n_at_year.ok_or_else(|| error!(surplus_bad_n_at))?;
        ensure!(check_year(year, &data.years).is_ok(), surplus_n_at_year, year)?;
        return Ok(Size::AbundanceIn(year, prior));
    }
    let is_surveyed_start = matches!(start, Start::Abundance(_)) && !data.surveys.is_empty();
    if priors.contains_key(K.name()) || is_surveyed_start {
        return around_survey(K, priors, data.largest_survey(), notes).map(Size::Capacity);
    }
    // Each of these is a size that the stock is likely to have reached.
    let mut signs = vec![10.0 * data.largest_catch()];
    signs.extend(data.largest_survey());
    if let Start::Abundance(prior) = start {
        signs.push(prior.quantile(0.5));
    }
    for index in &data.indices {
        let q = Q.of(&index.name).optional(priors, &mut Notes::default())?;
        let seen =
            q.filter(is_informative).map(|q| mean_log(&index.values).exp() / q.quantile(0.5));
        signs.extend(seen);
    }
    let median = signs.into_iter().fold(0.0, f64::max);
    ensure!(median > 0.0, surplus_no_scale)?;
    chooser.or(K, &lognormal(median, 1.5), notes).map(Size::Capacity)
}

fn index_priors(
    index: &Index,
    typical_stock: f64,
    chooser: &mut Chooser,
    notes: &mut Notes,
) -> Result<IndexPriors> {
    // Nearly flat in the log, or the priors of many indices would add up to one on the stock's size.
    let wide = lognormal(mean_log(&index.values).exp() / typical_stock, 10.0);
    let q = chooser.or(&Q.of(&index.name), &wide, notes)?;
    let bare = index.first_bare();
    // Where it is the only error, it cannot be zero.
    let usual = if bare.is_some() { lognormal(0.2, 0.7) } else { "exponential(5)".to_owned() };
    let extra_sd = chooser.or(&EXTRA_SD.of(&index.name), &usual, notes)?;
    if let Some(value) = bare.filter(|_| extra_sd.fixed_value() == Some(0.0)) {
        return Err(value.locate(error!(surplus_index_is_exact, name = &index.name)));
    }
    Ok(IndexPriors { q, is_q_known: is_informative(&q), extra_sd })
}
