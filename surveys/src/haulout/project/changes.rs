//! Estimating the surveys, as they stand and under changed assumptions.

use littoral_messages::numbers::{decimal, percent};
use littoral_messages::{Notes, Result, ensure, note, say};
use littoral_page::symbols::{GREEN, Symbol, VERMILION};

use super::given::Given;
use super::keys::Project;
use super::studies::read_correction;
use super::surveys::Surveys;
use crate::method::{Change, Dated, Reading};
use crate::{GivenAbundance, Haulout, SurveyEstimate};

#[derive(Clone, Copy)]
pub enum Assumption {
    /// The density on shore that was not flown is multiplied by this.
    Density(f64),
    /// Every survey takes this correction.
    Haulout(Haulout),
}

impl Assumption {
    pub fn column(self) -> &'static str {
        match self {
            Self::Density(ratio) if ratio < 1.0 => "lower_density",
            Self::Density(_) => "higher_density",
            Self::Haulout(_) => "other_haulout",
        }
    }

    pub fn change(self) -> Change {
        let column = self.column();
        match self {
            Self::Density(ratio) => Change {
                column,
                assumption: say!(other_density, share = percent(ratio)),
                legend: say!(legend_other_density, share = percent((ratio - 1.0).abs())),
                symbol: Symbol::Dashes(VERMILION, 3),
            },
            Self::Haulout(other) => Change {
                column,
                assumption: say!(other_haulout, p = decimal(other.p, 3)),
                legend: say!(legend_other_haulout),
                symbol: Symbol::Line(GREEN, 3),
            },
        }
    }
}

/// What `[sensitivity]` asks for. Every ready-made survey must say enough for it to be done.
pub fn read(
    project: &Project,
    surveys: &mut Surveys,
    reading: &mut Reading,
) -> Result<Vec<Assumption>> {
    let keys = &project.keys.sensitivity;
    let locate = project.at("[sensitivity]");
    let share = keys.density.unwrap_or(0.2);
    ensure!((0.0..=1.0).contains(&share), bad_density_change, share).map_err(&locate)?;
    let all_have_n = surveys.given.iter().flat_map(|given| &given.rows).all(|row| row.n.is_some());
    ensure!(all_have_n || keys.density.is_none(), density_change_needs_n).map_err(&locate)?;
    let mut assumptions = Vec::new();
    if all_have_n && share > 0.0 {
        assumptions.extend([1.0 - share, 1.0 + share].map(Assumption::Density));
    }
    if let Some(other) = &keys.haulout {
        let other = read_correction(Some(other), &mut surveys.tagging, project, reading);
        assumptions.push(Assumption::Haulout(other.map_err(&locate)?));
        let all_have_own = surveys.given.iter().all(|given| given.haulout.is_some());
        ensure!(all_have_own, haulout_change_needs_own).map_err(&locate)?;
    }
    Ok(assumptions)
}

pub fn estimate(
    surveys: &Surveys,
    assumption: Option<Assumption>,
    notes: &mut Notes,
) -> Result<Vec<Dated>> {
    let mut method = surveys.method.clone();
    let mut counted: Vec<_> = surveys.fieldwork.iter().map(|work| work.survey.clone()).collect();
    match assumption {
        None => {}
        Some(Assumption::Density(ratio)) => method.unsurveyed_density_ratio = ratio,
        Some(Assumption::Haulout(other)) => counted.iter_mut().for_each(|own| own.haulout = other),
    }
    let results = counted.iter().zip(crate::estimate(&counted, &method, notes)?);
    let mut dated: Vec<_> =
        results.map(|(own, result)| Dated { year: *own.years.end(), result }).collect();
    for given in &surveys.given {
        let regions = given.rows.iter().map(|row| {
            changed(row, given, assumption)
                .estimate_with_study(given.haulout, given.study.as_deref())
        });
        let result = SurveyEstimate::from_regions(regions.collect::<Result<_>>()?)?;
        if result.regions.windows(2).any(|pair| pair[0].name == pair[1].name) {
            let subject = say!(survey_of_period, period = given.years);
            notes.about(subject, |notes| note!(notes, region_has_several_years));
        }
        dated.push(Dated { year: given.years.last, result });
    }
    Ok(dated)
}

fn changed(row: &GivenAbundance, given: &Given, assumption: Option<Assumption>) -> GivenAbundance {
    let mut row = row.clone();
    row.abundance = match (assumption, row.n, given.haulout) {
        (Some(Assumption::Density(ratio)), Some(n), _) => n + ratio * (row.abundance - n),
        (Some(Assumption::Haulout(other)), _, Some(own)) => row.abundance * own.p / other.p,
        _ => row.abundance,
    };
    row
}
