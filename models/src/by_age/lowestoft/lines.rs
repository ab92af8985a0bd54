//! The lines of a Lowestoft file, and the rows of numbers that they make.

use std::ops::RangeInclusive;

use littoral_messages::{Result, ensure, error};

const MOST_YEARS: usize = 500;
const MOST_AGES: usize = 200;

/// A line with something besides a comment.
pub(super) struct Line<'a> {
    pub number: u32,
    pub text: &'a str,
    /// The comment on the line above, if it has nothing else.
    pub comment_above: Option<&'a str>,
    words: Vec<&'a str>,
}

/// One value, or none, and the line that it is on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    pub line: u32,
    pub amount: Option<f64>,
}

/// Every line after the title.
pub(super) fn lines(text: &str) -> Vec<Line<'_>> {
    let ending = if text.contains('\n') { '\n' } else { '\r' };
    let is_gap = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\x1a' | '\0');
    let mut found = Vec::new();
    let mut comment_above = None;
    for (number, whole) in (1..=u32::MAX).zip(text.split(ending)).skip(1) {
        let data = whole.split(['#', '!']).next().unwrap_or_default();
        let words: Vec<_> = data.split(is_gap).filter(|word| !word.is_empty()).collect();
        let text = whole.trim_matches(is_gap);
        if !words.is_empty() {
            found.push(Line { number, text, comment_above: comment_above.take(), words });
        } else if !text.is_empty() {
            comment_above = Some(text.trim_start_matches(['#', '!', ' ']));
        }
    }
    found
}

fn number(word: &str) -> Option<f64> {
    // Fortran may write its exponent with a D.
    let parsed = word.parse().or_else(|_| word.replace(['D', 'd'], "e").parse());
    parsed.ok().filter(|value: &f64| value.is_finite())
}

fn is_missing(word: &str) -> bool {
    ["NA", "NaN", "N/A", "#N/A", "-", "."].iter().any(|mark| word.eq_ignore_ascii_case(mark))
}

impl Line<'_> {
    /// The numbers that it starts with. In a header, words may follow them.
    pub fn leading(&self) -> Vec<f64> {
        self.words.iter().map_while(|word| number(word)).collect()
    }

    pub fn has_text(&self) -> bool {
        self.words.iter().any(|word| number(word).is_none() && !is_missing(word))
    }

    /// Whether it is a remark, and no row with a slip in it.
    pub fn is_prose(&self) -> bool {
        self.has_text() && 2 * self.words.iter().flat_map(|own| number(own)).count() < self.width()
    }

    pub fn width(&self) -> usize {
        self.words.len()
    }

    fn whole_pair(&self) -> Option<[i32; 2]> {
        let is_whole = |value: f64| value.fract() == 0.0 && value.abs() < 1e9;
        match self.leading()[..] {
            [first, last, ..] if is_whole(first) && is_whole(last) => {
                Some([first as i32, last as i32])
            }
            _ => None,
        }
    }

    pub fn may_be_years(&self) -> bool {
        let is_alike = |[first, last]: [i32; 2]| first >= 0 && (first < 100) == (last < 200);
        self.leading().len() == 2 && self.whole_pair().is_some_and(is_alike)
    }

    pub fn may_be_ages(&self) -> bool {
        self.whole_pair().is_some_and(|[first, _]| first < 1000)
    }

    /// Years of two digits start between 1940 and 2039.
    pub fn years(&self) -> Result<RangeInclusive<i16>> {
        let [first, last] = match self.whole_pair().unwrap_or_default() {
            [first @ 0..100, last] => {
                let century = if first < 40 { 2000 } else { 1900 };
                [century + first, century + last + if last < first { 100 } else { 0 }]
            }
            years => years,
        };
        let is_valid = [1000, first, last, 9998].is_sorted() && last - first < MOST_YEARS as i32;
        ensure!(is_valid, lowestoft_years, first, last, most = MOST_YEARS)
            .map_err(|error| error.at_line(self.number))?;
        Ok(first as i16..=last as i16)
    }

    pub fn ages(&self) -> Result<RangeInclusive<u16>> {
        let [first, last] = self.whole_pair().unwrap_or_default();
        ensure!(
            [0, first, last, MOST_AGES as i32].is_sorted(),
            lowestoft_ages,
            first,
            last,
            most = MOST_AGES
        )
        .map_err(|error| error.at_line(self.number))?;
        Ok(first as u16..=last as u16)
    }

    /// A negative number stands for no value.
    pub fn values(&self) -> Result<Vec<Value>> {
        let line = self.number;
        let data = self.text.split(['#', '!']).next().unwrap_or_default();
        let parts = || data.split([' ', '\t', ';']).map(|own| own.trim_matches([',', '"']));
        // Among spaces, a comma between digits is no separator.
        if parts().filter(|part| !part.is_empty()).count() > 1
            && let Some(word) = parts().find(|part| part.matches(',').count() == 1)
        {
            return Err(error!(lowestoft_comma, word).at_line(line));
        }
        let value = |word: &&str| match number(word) {
            None if !is_missing(word) => {
                Err(error!(lowestoft_not_a_number, word = *word).at_line(line))
            }
            amount => Ok(Value { line, amount: amount.filter(|amount| *amount >= 0.0) }),
        };
        self.words.iter().map(value).collect()
    }
}

/// Rows of `width` values. Each starts on a new line, and may run over several.
pub(super) fn rows(lines: &[Line], width: usize) -> Result<Vec<Vec<Value>>> {
    let mut rows = Vec::new();
    let mut lines = lines.iter();
    while let Some(first) = lines.next() {
        let mut row = first.values()?;
        while row.len() < width
            && let Some(next) = lines.next()
        {
            row.extend(next.values()?);
        }
        ensure!(row.len() == width, lowestoft_row_width, found = first.width(), width)
            .map_err(|error| error.at_line(first.number))?;
        rows.push(row);
    }
    Ok(rows)
}

/// Without any remarks at the end.
pub(super) fn without_remarks<'a, 'b>(lines: &'a [Line<'b>]) -> &'a [Line<'b>] {
    &lines[..lines.iter().rposition(|line| !line.is_prose()).map_or(0, |last| last + 1)]
}
