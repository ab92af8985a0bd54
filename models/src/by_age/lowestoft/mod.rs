//! The Lowestoft (CEFAS or ICES) files of SAM, XSA and FLR. docs/import.md describes them.

mod lines;

use std::collections::BTreeMap;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

use littoral_messages::{Notes, Result, ensure, error, list, note, warn};
use littoral_tables::{Table, decode, read_text};

use lines::{Line, Value, lines, rows, without_remarks};

const MOST_BYTES: u64 = 16 << 20;
const MOST_SURVEYS: usize = 100;
/// How much of a file is looked at to know its kind.
const HEAD_BYTES: u64 = 16 << 10;
const HEAD_LINES: usize = 12;

/// What a Lowestoft file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One quantity by year and age.
    Matrix {
        /// The quantity's code on the second line, which few files keep right.
        code: Option<u8>,
    },
    /// Surveys, or tuning fleets.
    Surveys,
}

/// Values by year and age.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Matrix {
    /// The years of the header.
    pub years: RangeInclusive<i16>,
    /// The ages of the header.
    pub ages: RangeInclusive<u16>,
    /// Whether the file gives one row, or one number, for every year.
    pub is_constant: bool,
    /// By year, then age.
    cells: BTreeMap<(i16, u16), Value>,
}

/// One survey of a file of them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survey {
    /// As the file has it.
    pub name: String,
    /// The middle of its season, as a part of the year.
    pub time: f64,
    /// Whether it is one index of the whole stock, which the file marks with age -1. Its one
    /// column then has age 0.
    pub is_aggregate: bool,
    /// Whether any effort is other than 1.
    pub has_effort: bool,
    /// The catch for each unit of effort.
    pub indices: Matrix,
}

impl Matrix {
    /// By year and age, without those that are missing or negative.
    pub fn values(&self) -> BTreeMap<(i16, u16), f64> {
        self.cells.iter().filter_map(|(cell, value)| Some((*cell, value.amount?))).collect()
    }

    fn of_rows(
        years: RangeInclusive<i16>,
        ages: RangeInclusive<u16>,
        rows: &[Vec<Value>],
        is_constant: bool,
    ) -> Self {
        let mut cells = BTreeMap::new();
        for (year, row) in years.clone().zip(rows.iter().cycle()) {
            cells.extend(ages.clone().map(|age| (year, age)).zip(row.iter().copied().cycle()));
        }
        Self { years, ages, is_constant, cells }
    }
}

fn matrix_header(lines: &[Line]) -> Option<usize> {
    lines.windows(3).take(HEAD_LINES).position(|header| {
        let is_code =
            matches!(header[2].leading()[..], [code] if code.fract() == 0.0 && code < 10.0);
        header[0].may_be_years() && header[1].may_be_ages() && is_code
    })
}

/// Where each survey's years are. Its name is on the line above, which may be a comment.
fn survey_headers(lines: &[Line]) -> Vec<usize> {
    let is_header = |&at: &usize| match &lines[at - 1..] {
        [above, years, season, ages, ..] => {
            (above.has_text() || years.comment_above.is_some())
                && years.may_be_years()
                && season.leading().len() == 4
                && ages.may_be_ages()
        }
        _ => false,
    };
    (1..lines.len()).filter(is_header).collect()
}

/// What a file holds, judged from its first lines. `None` if it is no Lowestoft file.
pub fn kind_of(path: &Path) -> Option<Kind> {
    let mut head = Vec::new();
    let file = path.is_file().then(|| std::fs::File::open(path))?.ok()?;
    file.take(HEAD_BYTES).read_to_end(&mut head).ok()?;
    let text = decode("", &head, &mut Notes::default()).ok()?;
    let lines = lines(&text);
    if survey_headers(&lines).first().is_some_and(|at| *at <= HEAD_LINES) {
        return Some(Kind::Surveys);
    }
    let above = matrix_header(&lines)?.checked_sub(1);
    let code = above.and_then(|at| lines[at].leading().get(1).map(|code| *code as u8));
    Some(Kind::Matrix { code })
}

fn text_of(path: &Path, notes: &mut Notes) -> Result<String> {
    let is_small = path.metadata().map_or(true, |own| own.len() <= MOST_BYTES);
    ensure!(is_small, lowestoft_too_large).map_err(|error| error.at(path.display()))?;
    read_text(path, notes)
}

fn check_rows(rows: usize, years: &RangeInclusive<i16>) -> Result<()> {
    let (first, last) = years.clone().into_inner();
    ensure!(rows == years.len(), lowestoft_row_count, rows, first, last, years = years.len())
}

fn matrix(lines: &[Line]) -> Result<Matrix> {
    let at = matrix_header(lines).ok_or_else(|| error!(lowestoft_no_header))?;
    let years = lines[at].years()?;
    let ages = lines[at + 1].ages()?;
    let code = lines[at + 2].leading().first().map_or(0, |code| *code as i32);
    let body = without_remarks(&lines[at + 3..]);
    let rows = match code {
        1 | 2 => rows(body, ages.len())?,
        3 | 5 => {
            let values = body.iter().map(Line::values).collect::<Result<Vec<_>>>()?;
            values.into_iter().flatten().map(|value| vec![value]).collect()
        }
        _ => return Err(error!(lowestoft_code, code).at_line(lines[at + 2].number)),
    };
    match code {
        2 => ensure!(rows.len() == 1, lowestoft_one_row, rows = rows.len())?,
        3 => ensure!(rows.len() == 1, lowestoft_one_value, values = rows.len())?,
        _ => check_rows(rows.len(), &years)?,
    }
    Ok(Matrix::of_rows(years, ages, &rows, matches!(code, 2 | 3)))
}

/// Reads a file of one quantity by year and age.
pub fn read_matrix(path: &Path, notes: &mut Notes) -> Result<Matrix> {
    matrix(&lines(&text_of(path, notes)?)).map_err(|error| error.at(path.display()))
}

/// `lines` runs from a survey's years to its last row.
fn survey(name: &str, lines: &[Line], notes: &mut Notes) -> Result<Survey> {
    let [years, season, ages, body @ ..] = lines else { return Err(error!(lowestoft_no_header)) };
    let years = years.years()?;
    let time = match season.leading()[..] {
        [_, _, start, end] if [0.0, start, end, 1.0].is_sorted() => start.midpoint(end),
        _ => return Err(error!(lowestoft_season).at_line(season.number)),
    };
    let is_aggregate = ages.leading().first() == Some(&-1.0);
    let ages = if is_aggregate { 0..=0 } else { ages.ages()? };
    let body = without_remarks(body);
    // Assessors leave out the oldest ages by narrowing the header alone.
    let usual = body.first().map(Line::width).filter(|width| {
        body.len() == years.len() && body.iter().all(|line| line.width() == *width)
    });
    let width = usual.unwrap_or(0).max(ages.len() + 1);
    let mut rows = rows(body, width)?;
    check_rows(rows.len(), &years)?;
    let mut columns = width - ages.len() - 1;
    let starts_with = |(row, year): (&Vec<Value>, i16)| row[0].amount == Some(year.into());
    if rows.iter().zip(years.clone()).all(starts_with) {
        ensure!(columns > 0, lowestoft_years_for_effort)
            .map_err(|error| error.at_line(rows[0][0].line))?;
        note!(notes, lowestoft_year_column);
        rows.iter_mut().for_each(|row| drop(row.drain(..1)));
        columns -= 1;
    }
    if columns > 0 {
        warn!(notes, lowestoft_extra_columns, columns);
    }
    let mut has_effort = false;
    for row in &mut rows {
        let effort = row.remove(0).amount.filter(|effort| *effort > 0.0);
        has_effort |= effort.is_some_and(|effort| effort != 1.0);
        for value in row {
            let index = value.amount.zip(effort).map(|(catch, effort)| catch / effort);
            value.amount = index.filter(|index| index.is_finite());
        }
    }
    let indices = Matrix::of_rows(years, ages, &rows, false);
    Ok(Survey { name: name.to_owned(), time, is_aggregate, has_effort, indices })
}

/// Or the survey would be taken for rows of the one before it.
fn check_seasons(lines: &[Line]) -> Result<()> {
    for header in lines.windows(3) {
        let [name, years, season] = header else { continue };
        let is_named = name.has_text() && name.leading().is_empty();
        if is_named && years.may_be_years() && years.leading()[0] >= 1000.0 && years.years().is_ok()
        {
            ensure!(season.leading().len() == 4, lowestoft_season_line)
                .map_err(|error| error.at_line(season.number).within(name.text))?;
        }
    }
    Ok(())
}

fn surveys(lines: &[Line], notes: &mut Notes) -> Result<Vec<Survey>> {
    check_seasons(lines)?;
    let headers = survey_headers(lines);
    ensure!(!headers.is_empty(), lowestoft_no_survey)?;
    ensure!(headers.len() <= MOST_SURVEYS, lowestoft_many_surveys, most = MOST_SURVEYS)?;
    // Rows above the first survey found belong to one whose header is damaged.
    if let Some(line) = lines[..headers[0] - 1].iter().skip(1).find(|line| !line.is_prose()) {
        return Err(error!(lowestoft_no_survey).at_line(line.number));
    }
    let is_named_above = |at: usize| lines[at - 1].has_text();
    let ends = headers.iter().skip(1).map(|&next| next - usize::from(is_named_above(next)));
    let mut found = Vec::new();
    for (&at, end) in headers.iter().zip(ends.chain([lines.len()])) {
        let comment = lines[at].comment_above.filter(|_| !is_named_above(at));
        let name = comment.unwrap_or(lines[at - 1].text);
        let own = notes.about(name, |notes| survey(name, &lines[at..end.max(at)], notes));
        found.push(own.map_err(|error| error.within(name))?);
    }
    // The second line is 100 more than the number of surveys, where anybody has kept it so.
    if let [count] = lines[0].leading()[..]
        && (101.0 + found.len() as f64..200.0).contains(&count)
    {
        warn!(notes, lowestoft_fewer_surveys, found = found.len(), stated = count - 100.0);
    }
    Ok(found)
}

/// Reads a file of surveys, or tuning fleets.
pub fn read_surveys(path: &Path, notes: &mut Notes) -> Result<Vec<Survey>> {
    let text = text_of(path, notes)?;
    let found = notes.about(path, |notes| surveys(&lines(&text), notes));
    found.map_err(|error| error.at(path.display()))
}

/// A Lowestoft file as `year, age` and `value`.
pub(super) fn table(path: &Path, kind: Kind, value: &str, notes: &mut Notes) -> Result<Table> {
    let file = path.display().to_string();
    let matrix = match kind {
        Kind::Matrix { .. } => read_matrix(path, notes)?,
        Kind::Surveys => match &read_surveys(path, notes)?[..] {
            [only] if !only.is_aggregate => only.indices.clone(),
            all => {
                let names = list(all.iter().map(|survey| &survey.name));
                return Err(error!(lowestoft_not_one_table, names).at(file));
            }
        },
    };
    let reported = notes.rows_looked_past(&file);
    let mut table = Table::for_gathering(&file, &["year", "age", value]);
    let mut blanks = 0usize;
    for ((year, age), Value { line, amount }) in matrix.cells {
        match amount {
            _ if reported.contains(&line) => {}
            Some(amount) => {
                let [year, age, amount] = [year.to_string(), age.to_string(), amount.to_string()];
                table.gather(line, "", &[&year, &age, &amount]);
            }
            None => blanks += 1,
        }
    }
    if blanks > 0 {
        note!(notes, wide_blank_cells, file, cells = blanks);
    }
    Ok(table)
}
