//! Fitted series, surveys and projections on a panel, the same way for every stock.

use std::ops::RangeInclusive;

use littoral_messages::numbers::{animals, percent, range, whole};
use littoral_messages::{Message, say};
use littoral_page::symbols::{INK, ORANGE, Symbol};
use littoral_page::{Panel, Spans};

use crate::{AbundanceSurvey, Band, Fit, Taken, log_sd};

/// The median and 95% interval of the quantity that `name` gives for each year.
pub fn spans(fit: &Fit, years: RangeInclusive<i16>, name: impl Fn(i16) -> String) -> Spans {
    let span = |year| {
        let summary = fit.quantity(&name(year))?.summary;
        Some((year, [summary.low, summary.median, summary.high]))
    };
    years.filter_map(span).collect()
}

pub fn projected(bands: &[Band], first_year: i16) -> Spans {
    let span = |(year, band): (i16, &Band)| (year, [band.low, band.median, band.high]);
    (first_year..).zip(bands).map(span).collect()
}

pub fn with_surveys(panel: Panel, surveys: &[AbundanceSurvey]) -> Panel {
    let span = |survey: &AbundanceSurvey| {
        let cv = survey.shared.iter().fold(survey.cv, |cv, (_, shared)| cv.hypot(*shared));
        (survey.year, [-1.96, 0.0, 1.96].map(|z| survey.estimate * (z * log_sd(cv)).exp()))
    };
    let points = surveys.iter().map(|survey| (f64::from(survey.year), survey.estimate));
    let panel = panel.whiskers(Symbol::Line(INK, 3), "", &surveys.iter().map(span).collect());
    panel.dots(Symbol::Dot(ORANGE), say!(survey_with_interval), points)
}

/// The first figure of a headline.
pub fn abundance_in(year: i16, abundance: f64, band: Band) -> [Message; 3] {
    let interval = say!(interval_of, ends = range((band.low, band.high)));
    [say!(abundance_in, year), whole(abundance), interval]
}

/// The chance of falling short and the mean catch, left empty if no scenario can fall short.
pub fn taken_texts(taken: Taken, any_short: bool) -> [Message; 2] {
    if any_short { [percent(taken.p_short), animals(taken.mean_catch)] } else { Default::default() }
}
