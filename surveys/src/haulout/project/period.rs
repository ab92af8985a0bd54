//! When a survey was flown: whole years, or a season between two dates.

use std::ops::RangeInclusive;

use jiff::civil::Date;
use littoral_messages::{Message, Result, error, say};
use littoral_tables::keys::Years;
use serde::Deserialize;

/// A first and a last day, as TOML dates or in quotation marks.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "Vec<toml::Value>")]
#[schemars(with = "[String; 2]")]
pub struct Dates {
    pub first: Date,
    pub last: Date,
}

impl TryFrom<Vec<toml::Value>> for Dates {
    type Error = Message;

    fn try_from(days: Vec<toml::Value>) -> std::result::Result<Self, Self::Error> {
        let day = |value: &toml::Value| {
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            let is_plain = text.len() == "2018-12-01".len();
            text.parse::<Date>().ok().filter(|date| is_plain && date.year() >= 1000)
        };
        match days.iter().map(day).collect::<Vec<_>>()[..] {
            [Some(first), Some(last)] if first <= last => Ok(Self { first, last }),
            _ => Err(say!(bad_dates)),
        }
    }
}

/// The month and day on which each season begins.
#[derive(Clone, Copy, Debug, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String")]
pub struct SeasonStart {
    month: i8,
    day: i8,
}

impl TryFrom<String> for SeasonStart {
    type Error = Message;

    fn try_from(text: String) -> std::result::Result<Self, Self::Error> {
        const COMMON_YEAR: i16 = 2001;
        let date = text.split_once('-').and_then(|(month, day)| {
            Date::new(COMMON_YEAR, month.parse().ok()?, day.parse().ok()?).ok()
        });
        let date = date.ok_or_else(|| say!(bad_season_start))?;
        Ok(Self { month: date.month(), day: date.day() })
    }
}

impl SeasonStart {
    fn is_new_year(self) -> bool {
        (self.month, self.day) == (1, 1)
    }

    /// The year in which a day's season ends.
    pub fn year_of(self, date: Date) -> i16 {
        let has_begun = (date.month(), date.day()) >= (self.month, self.day);
        date.year() + i16::from(has_begun && !self.is_new_year())
    }

    /// The season that ends in a year.
    fn season(self, year: i16) -> Dates {
        let first_year = year - i16::from(!self.is_new_year());
        let start_in = |year| Date::new(year, self.month, self.day);
        Dates {
            first: start_in(first_year).unwrap_or(Date::MAX),
            last: start_in(first_year + 1).and_then(Date::yesterday).unwrap_or(Date::MAX),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Period {
    /// The years whose rows of effort or abundance are its own. A season's estimates take the last.
    pub years: Years,
    pub dates: Option<Dates>,
    season_starts: Option<SeasonStart>,
}

impl Default for Period {
    fn default() -> Self {
        Self { years: Years::single(0), dates: None, season_starts: None }
    }
}

impl Period {
    pub fn new(
        years: Option<Years>,
        dates: Option<Dates>,
        season_starts: Option<SeasonStart>,
    ) -> Result<Self> {
        let (years, dates) = match (years, dates, season_starts) {
            (Some(years), None, None) => (years, None),
            (Some(years), None, Some(start)) => {
                let first = start.season(years.first).first;
                (years, Some(Dates { first, last: start.season(years.last).last }))
            }
            (None, Some(Dates { first, last }), Some(start)) => {
                (Years { first: start.year_of(first), last: start.year_of(last) }, dates)
            }
            (None, Some(Dates { first, last }), None) => {
                // The year in which a season begins is that of the season before it.
                let is_one_season = (last - first).get_days() <= 365;
                let first = if is_one_season { last.year() } else { first.year() };
                (Years { first, last: last.year() }, dates)
            }
            (Some(_), Some(_), _) => return Err(error!(years_and_dates)),
            (None, None, _) => return Err(error!(no_years_or_dates)),
        };
        Ok(Self { years, dates, season_starts })
    }

    pub fn days(&self) -> RangeInclusive<Date> {
        let day = |year, month, day| Date::new(year, month, day).unwrap_or(Date::MAX);
        match self.dates {
            Some(Dates { first, last }) => first..=last,
            None => day(self.years.first, 1, 1)..=day(self.years.last, 12, 31),
        }
    }

    /// What its notes and errors are about.
    pub fn subject(&self) -> Message {
        say!(survey_of_period, period = self)
    }

    /// Every year that it touches.
    pub fn calendar_years(&self) -> RangeInclusive<i16> {
        self.days().start().year()..=self.days().end().year()
    }

    /// The year of the survey that a day falls in, under `each_year`.
    pub fn year_of(&self, date: Date) -> i16 {
        self.season_starts.map_or(date.year(), |start| start.year_of(date))
    }

    /// Its part that makes one year's survey, under `each_year`.
    pub fn of_year(&self, year: i16) -> Self {
        let season = self.season_starts.unwrap_or(SeasonStart { month: 1, day: 1 }).season(year);
        let within = |all: Dates| Dates {
            first: season.first.max(all.first),
            last: season.last.min(all.last),
        };
        Self { years: Years::single(year), dates: self.dates.map(within), season_starts: None }
    }
}

impl From<Period> for Message {
    fn from(period: Period) -> Self {
        match period.dates.filter(|_| period.season_starts.is_none()) {
            Some(_) => from_to(&period.days()),
            None => period.years.into(),
        }
    }
}

pub fn from_to(days: &RangeInclusive<Date>) -> Message {
    say!(first_to_last, first = days.start().to_string(), last = days.end().to_string())
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn every_day_is_in_the_season_of_its_year_and_no_other() {
        for start in ["01-01", "03-01", "07-01", "12-31"] {
            let start = SeasonStart::try_from(start.to_owned()).unwrap();
            let period =
                Period::new(Some(Years { first: 1897, last: 1906 }), None, Some(start)).unwrap();
            for day in date(1899, 1, 1).series(jiff::Span::new().days(1)).take(6 * 366) {
                let holding =
                    period.years.range().filter(|year| period.of_year(*year).days().contains(&day));
                assert_eq!(holding.collect::<Vec<_>>(), [period.year_of(day)], "{day}");
            }
        }
    }
}
