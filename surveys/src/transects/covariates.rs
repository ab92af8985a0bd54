//! Covariates, and the columns of numbers that they become.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use littoral_inference::smooth::inverse;
use littoral_messages::{Error, Notes, Result, ensure, error, folded, say};

use super::records::{Group, Records, Value};
use crate::strata::natural;
use crate::warnings::warn_of;

const MOST_COLUMNS: usize = 60;
/// A level with fewer sightings has a scale that is little more than a guess.
const FEW_SIGHTINGS: usize = 5;

/// A column, written `A`, `factor(A)` or `log(A)`, or the product of several, written `A:B`.
#[derive(Clone, Debug, PartialEq)]
pub struct Covariate(Vec<Term>);

#[derive(Clone, Debug, PartialEq)]
struct Term {
    column: String,
    form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    /// Numbers as numbers, and words as levels.
    Plain,
    Factor,
    Log,
}

impl FromStr for Covariate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let term = |part: &str| {
            let inside = |call: &str| part.strip_prefix(call)?.strip_suffix(')');
            let (column, form) = match (inside("factor(").or(inside("as.factor(")), inside("log("))
            {
                (Some(column), _) => (column, Form::Factor),
                (_, Some(column)) => (column, Form::Log),
                _ => (part, Form::Plain),
            };
            let is_name = !column.trim().is_empty() && !column.contains(['+', '*', '~']);
            ensure!(is_name, transects_not_a_covariate, text)?;
            Ok(Term { column: column.trim().to_owned(), form })
        };
        text.split(':').map(str::trim).map(term).collect::<Result<_>>().map(Self)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.form {
            Form::Plain => write!(f, "{}", self.column),
            Form::Factor => write!(f, "factor({})", self.column),
            Form::Log => write!(f, "log({})", self.column),
        }
    }
}

impl fmt::Display for Covariate {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(terms) = self;
        write!(f, "{}", terms.iter().map(Term::to_string).collect::<Vec<_>>().join(":"))
    }
}

impl Term {
    fn is_distance(&self) -> bool {
        self.column.eq_ignore_ascii_case("distance")
    }
}

impl Covariate {
    /// The columns that it needs from the table. Distance is always known.
    pub(super) fn columns(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|term| !term.is_distance()).map(|term| term.column.as_str())
    }

    pub(super) fn distance() -> Self {
        Self(vec![Term { column: "distance".into(), form: Form::Plain }])
    }

    pub(super) fn has_distance(&self) -> bool {
        self.0.iter().any(Term::is_distance)
    }
}

/// One column of a [`Design`].
#[derive(Clone, Debug)]
pub(super) struct Regressor {
    pub name: String,
    /// Whether it is to be multiplied by the scaled distance.
    pub by_distance: bool,
    /// What was taken off it, and what it was then divided by, so that fits are well scaled.
    pub centre: f64,
    pub spread: f64,
}

/// The regressors of some rows. The first is the intercept.
#[derive(Clone, Debug)]
pub(super) struct Design {
    pub regressors: Vec<Regressor>,
    /// The rows that differ, so that like sightings are worked out once.
    pub patterns: Vec<Vec<f64>>,
    /// The pattern of each row.
    pub pattern_of: Vec<usize>,
}

/// A name, and a value for each row.
type Numbers = (String, Vec<f64>);

impl Design {
    /// Each row is a group as one observer had it.
    pub fn new(
        covariates: &[Covariate],
        rows: &[(&Group, usize)],
        records: &Records,
        notes: &mut Notes,
    ) -> Result<Self> {
        let intercept =
            Regressor { name: "intercept".into(), by_distance: false, centre: 0.0, spread: 1.0 };
        let mut regressors = vec![intercept];
        let mut columns = vec![vec![1.0; rows.len()]];
        for covariate in covariates {
            let by_distance = covariate.has_distance();
            for (name, values) in expand(covariate, rows, records, notes)? {
                let count = values.len().max(1) as f64;
                let centre = if by_distance { 0.0 } else { values.iter().sum::<f64>() / count };
                let spread =
                    (values.iter().map(|own| (own - centre).powi(2)).sum::<f64>() / count).sqrt();
                let varies = spread > 1e-10 * centre.abs() && spread.is_finite();
                ensure!(varies, transects_covariate_constant, name = &name)?;
                columns.push(values.iter().map(|own| (own - centre) / spread).collect());
                regressors.push(Regressor { name, by_distance, centre, spread });
                ensure!(
                    columns.len() <= MOST_COLUMNS,
                    transects_too_many_levels,
                    name = covariate.to_string()
                )?;
            }
            ensure!(
                are_independent(&regressors, &columns),
                transects_covariate_repeats,
                name = covariate.to_string()
            )?;
        }
        let mut known: BTreeMap<Vec<u64>, usize> = BTreeMap::new();
        let mut patterns = Vec::new();
        let pattern_of = (0..rows.len()).map(|row| {
            let values: Vec<_> = columns.iter().map(|column| column[row]).collect();
            *known.entry(values.iter().map(|own| own.to_bits()).collect()).or_insert_with(|| {
                patterns.push(values);
                patterns.len() - 1
            })
        });
        let pattern_of = pattern_of.collect();
        Ok(Self { regressors, patterns, pattern_of })
    }

    /// Each coefficient on the covariates as they were written, as weights on those that were
    /// fitted. Distances had been divided by `reach`.
    pub fn as_written(&self, reach: f64) -> Vec<Vec<f64>> {
        let own = |(index, regressor): (usize, &Regressor)| {
            let mut weights = vec![0.0; self.regressors.len()];
            if index == 0 {
                weights =
                    self.regressors.iter().map(|other| -other.centre / other.spread).collect();
            }
            weights[index] =
                1.0 / regressor.spread / if regressor.by_distance { reach } else { 1.0 };
            weights
        };
        self.regressors.iter().enumerate().map(own).collect()
    }
}

/// Those with distance in them cannot repeat those without.
fn are_independent(regressors: &[Regressor], columns: &[Vec<f64>]) -> bool {
    let all = || regressors.iter().zip(columns);
    let product = |(a, of_a): (&Regressor, &Vec<f64>), (b, of_b): (&Regressor, &Vec<f64>)| {
        let sum: f64 = of_a.iter().zip(of_b).map(|(a, b)| a * b).sum();
        if a.by_distance == b.by_distance { sum } else { 0.0 }
    };
    let (_, is_full) =
        inverse(&all().flat_map(|a| all().map(move |b| product(a, b))).collect::<Vec<_>>());
    is_full
}

fn expand(
    covariate: &Covariate,
    rows: &[(&Group, usize)],
    records: &Records,
    notes: &mut Notes,
) -> Result<Vec<Numbers>> {
    let Covariate(terms) = covariate;
    let by_distance: Vec<_> = terms.iter().filter(|term| term.is_distance()).collect();
    let is_linear =
        by_distance.len() < 2 && by_distance.iter().all(|term| term.form == Form::Plain);
    ensure!(is_linear, transects_distance_not_linear)?;
    let mut products = vec![(String::new(), vec![1.0; rows.len()])];
    for term in terms {
        let columns = match records.covariates.iter().position(|name| *name == term.column) {
            Some(index) => {
                let values =
                    rows.iter().map(|(group, observer)| group.values[index][*observer].as_ref());
                let values =
                    values.collect::<std::result::Result<Vec<_>, _>>().map_err(Clone::clone)?;
                numbers(term, &values, notes)?
            }
            None => vec![(term.to_string(), vec![1.0; rows.len()])],
        };
        let is_few = products.len() * columns.len() <= MOST_COLUMNS;
        ensure!(is_few, transects_too_many_levels, name = covariate.to_string())?;
        let times = |(name, values): &Numbers, (other, by): &Numbers| {
            let name = if name.is_empty() { other.clone() } else { format!("{name}:{other}") };
            (name, values.iter().zip(by).map(|(a, b)| a * b).collect())
        };
        products = products.iter().flat_map(|a| columns.iter().map(move |b| times(a, b))).collect();
    }
    Ok(products)
}

fn numbers(term: &Term, values: &[&Value], notes: &mut Notes) -> Result<Vec<Numbers>> {
    let name = &term.column;
    let word = values.iter().find(|value| value.number.is_none());
    let numbers: Vec<_> = values.iter().filter_map(|value| value.number).collect();
    // One slip of the hand would otherwise turn a measurement into dozens of levels.
    let is_numeric =
        term.form == Form::Log || (term.form == Form::Plain && 2 * numbers.len() > values.len());
    match word {
        _ if !is_numeric => levels(term, values, notes),
        Some(word) => Err(error!(transects_covariate_mixed, name, word = &word.text)),
        None if term.form == Form::Log => {
            ensure!(numbers.iter().all(|own| *own > 0.0), transects_log_of_zero, name)?;
            Ok(vec![(term.to_string(), numbers.iter().map(|own| own.ln()).collect())])
        }
        None => Ok(vec![(term.to_string(), numbers)]),
    }
}

/// One column for each level but the first.
fn levels(term: &Term, values: &[&Value], notes: &mut Notes) -> Result<Vec<Numbers>> {
    let level_of =
        |value: &Value| value.number.map_or_else(|| folded(&value.text), |own| own.to_string());
    let keys: Vec<_> = values.iter().map(|value| level_of(value)).collect();
    let mut found: BTreeMap<&str, (&str, usize)> = BTreeMap::new();
    for (key, value) in keys.iter().zip(values) {
        let (_, count) = found.entry(key).or_insert((&value.text, 0));
        *count += 1;
    }
    let name = &term.column;
    ensure!(found.len() > 1, transects_covariate_constant, name)?;
    ensure!(found.len() <= MOST_COLUMNS, transects_too_many_levels, name)?;
    let mut levels: Vec<_> = found.into_iter().collect();
    levels.sort_by(|(a, _), (b, _)| natural(a, b));
    let rare =
        levels.iter().filter(|(_, (_, count))| *count < FEW_SIGHTINGS).map(|(_, (text, _))| *text);
    warn_of(rare, notes, |levels| say!(transects_rare_levels, name, levels, few = FEW_SIGHTINGS));
    let column = |(level, (text, _)): &(&str, (&str, usize))| {
        (format!("{term}[{text}]"), keys.iter().map(|key| f64::from(key == level)).collect())
    };
    Ok(levels[1..].iter().map(column).collect())
}
