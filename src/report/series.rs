//! Fitted series, surveys and projections on a panel, the same way for every stock.

use std::fmt::Display;
use std::ops::RangeInclusive;

use littoral_models::{AbundanceSurvey, Band, Fit, log_sd};

use super::chart::Panel;
use super::svg::{BLUE, Colour, GREEN, INK, ORANGE, SKY, Symbol, VERMILION};

/// Each year with its low, middle and high value.
pub type Spans = Vec<(i16, [f64; 3])>;

/// The median and 95% interval of the quantity that `name` gives for each year.
pub fn spans<T: Display>(fit: &Fit, years: RangeInclusive<i16>, name: impl Fn(i16) -> T) -> Spans {
    let span = |year| {
        fit.quantity(&name(year).to_string())
            .map(|q| (year, [q.summary.low, q.summary.median, q.summary.high]))
    };
    years.filter_map(span).collect()
}

pub fn projected(bands: &[Band], first_year: i16) -> Spans {
    (first_year..)
        .zip(bands)
        .map(|(year, band)| (year, [band.low, band.median, band.high]))
        .collect()
}

impl Panel {
    pub fn ribbon(self, spans: &Spans) -> Self {
        self.band(
            Symbol::Fill(SKY, 0.4),
            "95% interval",
            spans.iter().map(|(year, [low, _, high])| (f64::from(*year), *low, *high)),
        )
        .middle(BLUE, "Estimate", spans)
    }

    pub fn middle(self, colour: Colour, label: &str, spans: &Spans) -> Self {
        self.line(
            Symbol::Line(colour, 6),
            label,
            spans.iter().map(|(year, span)| (f64::from(*year), span[1])),
        )
    }

    /// Reference levels, across the years of `spans`.
    pub fn levels(self, levels: &[(String, f64)], spans: &Spans) -> Self {
        let ends = || spans.first().into_iter().chain(spans.last()).map(|span| f64::from(span.0));
        let lines = levels.iter().zip([GREEN, ORANGE, VERMILION, INK].into_iter().cycle());
        lines.fold(self, |panel, ((name, level), colour)| {
            panel.line(Symbol::Dashes(colour, 4), name, ends().map(|year| (year, *level)))
        })
    }

    pub fn whiskers(self, symbol: Symbol, label: &str, spans: &Spans) -> Self {
        self.segments(
            symbol,
            label,
            spans.iter().map(|(year, [low, _, high])| {
                [(f64::from(*year), *low), (f64::from(*year), *high)]
            }),
        )
    }

    pub fn surveys(self, surveys: &[AbundanceSurvey]) -> Self {
        let span = |survey: &AbundanceSurvey| {
            let cv = survey.shared.iter().fold(survey.cv, |cv, shared| cv.hypot(shared.1));
            (survey.year, [-1.96, 0.0, 1.96].map(|z| survey.estimate * (z * log_sd(cv)).exp()))
        };
        self.whiskers(Symbol::Line(INK, 3), "", &surveys.iter().map(span).collect()).dots(
            Symbol::Dot(ORANGE),
            "Survey, with its 95% interval",
            surveys.iter().map(|survey| (f64::from(survey.year), survey.estimate)),
        )
    }
}
