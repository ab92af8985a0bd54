//! Rows as sightings, by one observer or by two.

use std::collections::BTreeMap;

use littoral_gis::Coord;
use littoral_messages::{
    Notes, Result, ensure, error, folded, list, note, place, say, suggest, warn,
};
use littoral_tables::{Column, Row, same_heading};

use super::layout::{DISTANCE, OBJECT};
use crate::strata::{Headings, LengthUnit, STRATUM, natural};
use crate::transects::keys::TransectKeys;
use crate::transects::records::{Group, Value};

const SIZE: &[&str] = &["size", "group_size", "group.size", "taille", "taille du groupe"];
/// Headings that may hold the sizes of groups, but may as well hold something else.
const PERHAPS_SIZE: [&str; 18] = [
    "cluster",
    "cluster_size",
    "school_size",
    "pod_size",
    "group",
    "count",
    "number",
    "n",
    "best",
    "individuals",
    "animals",
    "nombre",
    "effectif",
    "pod",
    "n_animals",
    "No. of animals",
    "cluster.size",
    "number of animals",
];

pub(super) struct SightingColumns {
    distance: Option<Column>,
    bin: Option<[Column; 2]>,
    size: Option<Column>,
    pub object: Option<Column>,
    observer: Option<Column>,
    detected: Option<Column>,
    covariates: Vec<Column>,
    /// The names of those columns, as the user wrote them.
    pub names: Vec<String>,
    /// That of the distances, if it is stated anywhere.
    pub unit: Option<LengthUnit>,
}

/// Where a row was, and how far off.
pub(super) struct Sighted<'a> {
    pub row: Row<'a>,
    pub line: Option<usize>,
    /// None on the row of an observer who did not see it.
    pub distance: Option<f64>,
    pub bin: Option<[f64; 2]>,
    pub position: Option<Coord>,
}

impl SightingColumns {
    pub fn of(headings: &Headings, keys: &TransectKeys, notes: &mut Notes) -> Result<Self> {
        let file = headings.table.name();
        let given = keys.units.map(|units| units.distance);
        let is_measured = keys.flights.is_given();
        let distance = headings.measure::<LengthUnit>(DISTANCE)?;
        let given = given.or(distance.and_then(|(_, own)| own));
        let distance = distance.filter(|_| !is_measured);
        let bin = headings.find(&["distbegin"])?.zip(headings.find(&["distend"])?);
        let bin = bin.filter(|_| !is_measured).map(<[Column; 2]>::from);
        if bin.is_some() && distance.is_some() {
            note!(notes, transects_bins_over_distances, file);
        } else if bin.is_none() && distance.is_none() && !is_measured {
            headings.needed(DISTANCE)?;
        }
        let size = headings.find(SIZE)?;
        let mut all = headings.table.headings().map(|(_, heading)| heading);
        match all.find(|own| PERHAPS_SIZE.iter().any(|name| same_heading(own, name))) {
            _ if size.is_some() => {}
            Some(heading) => warn!(notes, transects_size_unread, file, heading),
            None => note!(notes, transects_no_sizes, file),
        }
        let of_two = |name| match keys.observers {
            Some(_) => headings.needed(&[name]).map(Some),
            None => headings.find(&[name]),
        };
        let mut names: Vec<String> = Vec::new();
        for name in keys.covariates.iter().chain(&keys.recapture).flat_map(|own| own.columns()) {
            names.extend(names.iter().all(|known| known != name).then(|| name.to_owned()));
        }
        let covariate = |name: &String| {
            let is_stratum = STRATUM.iter().any(|own| same_heading(own, name));
            let found =
                headings.find(&[name])?.or(if is_stratum { headings.find(STRATUM)? } else { None });
            let known = headings.table.headings().map(|(_, heading)| heading);
            found.ok_or_else(|| {
                error!(transects_no_such_covariate, name).with_remedy(suggest(name, known)).at(file)
            })
        };
        Ok(Self {
            distance: distance.map(|(column, _)| column),
            unit: distance.map_or(Ok(given), |own| headings.settle(own, given))?,
            object: of_two(OBJECT[0])?,
            observer: of_two("observer")?,
            detected: of_two("detected")?,
            covariates: names.iter().map(covariate).collect::<Result<_>>()?,
            names,
            bin,
            size,
        })
    }

    /// A row's distance and its bin, if it has them.
    pub fn distance(&self, row: &Row) -> Result<Option<(f64, Option<[f64; 2]>)>> {
        let amount = |column| match row.optional_number(column)? {
            Some(..0.0) => Err(row.refuse(column, say!(transects_negative_distance))),
            distance => Ok(distance),
        };
        match self.bin {
            None => Ok(self.distance.map_or(Ok(None), amount)?.map(|distance| (distance, None))),
            Some([from, to]) => match (amount(from)?, amount(to)?) {
                (Some(near), Some(far)) if near < far => {
                    Ok(Some(((near + far) / 2.0, Some([near, far]))))
                }
                (None, None) => Ok(None),
                _ => Err(row.refuse(to, say!(transects_not_a_bin))),
            },
        }
    }

    /// Whether a row with no distance still speaks of animals.
    pub fn has_animals(&self, row: &Row) -> Result<bool> {
        let size = self.size.map_or(Ok(None), |column| row.optional_amount(column))?;
        let is_numbered = || self.object.is_some_and(|own| !row.is_missing(own));
        Ok(size.map_or_else(is_numbered, |own| own > 0.0))
    }

    pub fn was_detected(&self, row: &Row) -> Result<bool> {
        let Some(column) = self.detected else { return Ok(true) };
        match folded(row.cell(column)).as_str() {
            "1" | "1.0" | "true" | "t" | "yes" | "y" | "oui" | "vrai" => Ok(true),
            "0" | "0.0" | "false" | "f" | "no" | "n" | "non" | "faux" => Ok(false),
            _ => Err(row.refuse(column, say!(transects_not_yes_or_no))),
        }
    }

    fn size(&self, row: &Row) -> Result<f64> {
        let Some(column) = self.size else { return Ok(1.0) };
        match row.amount(column)? {
            size if size > 1e7 => Err(row.refuse(column, say!(transects_size_impossible))),
            size => Ok(size),
        }
    }

    fn value(&self, row: &Row, column: Column) -> Result<Value> {
        if row.is_missing(column) {
            return Err(row
                .refuse(column, say!(transects_covariate_gap))
                .with_remedy(say!(transects_fill_covariate)));
        }
        // Observers are numbered, but one is not twice the other.
        let number = row.number(column).ok().filter(|_| Some(column) != self.observer);
        Ok(Value { text: row.cell(column).to_owned(), number })
    }

    /// `own` is the row that the distance and the size are taken from.
    fn group(&self, own: &Sighted, rows: [&Row; 2], seen: [bool; 2]) -> Result<Group> {
        let [first, second] = rows;
        // What is the same for both may be written only on the row of the one who saw it.
        let values = |&column: &Column| {
            [[first, second], [second, first]].map(|[own, other]| {
                self.value(own, column)
                    .or_else(|error| self.value(other, column).map_err(|_| error))
            })
        };
        let size = self.size(&own.row);
        Ok(Group {
            line: own.line,
            distance: own.distance.ok_or_else(|| own.row.locate(error!(transects_no_distance)))?,
            bin: own.bin,
            size: size.clone().unwrap_or(0.0),
            size_fault: size.err(),
            seen,
            values: self.covariates.iter().map(values).collect(),
            position: own.position,
        })
    }

    /// Each row is a group. Rows that are two observers' records of one would count it twice.
    pub fn one_observer(&self, rows: &[Sighted], notes: &mut Notes) -> Result<Vec<Group>> {
        let mut objects = BTreeMap::new();
        let mut repeats = Vec::new();
        for own in rows {
            let row = &own.row;
            if let Some(column) = self.detected.filter(|_| !self.was_detected(row).unwrap_or(true))
            {
                return Err(row.refuse(column, say!(transects_undetected)));
            }
            let Some(object) = self.object.filter(|column| !row.is_missing(*column)) else {
                continue;
            };
            let observer = self.observer.map(|column| row.cell(column));
            let key = (own.line, row.cell(object), own.distance.map(f64::to_bits));
            match objects.insert(key, observer) {
                Some(other) if other != observer && self.detected.is_some() => {
                    return Err(row.refuse(object, say!(transects_looks_paired)));
                }
                Some(_) => repeats.push(row.place()),
                None => {}
            }
        }
        if let Some(first) = repeats.first() {
            warn!(notes, transects_objects_repeat, row = place(first), count = repeats.len());
        }
        rows.iter().map(|own| self.group(own, [&own.row; 2], [true, false])).collect()
    }

    /// Each object has a row for each observer.
    pub fn two_observers(
        &self,
        rows: &[Sighted],
        file: &str,
        notes: &mut Notes,
    ) -> Result<Vec<Group>> {
        let Some((object, observer)) = self.object.zip(self.observer) else {
            return Ok(Vec::new());
        };
        let mut names =
            rows.iter().map(|own| own.row.text(observer)).collect::<Result<Vec<_>>>()?;
        names.sort_by(|a, b| natural(a, b));
        names.dedup();
        ensure!(names.len() == 2, transects_not_two_observers, names = list(&names))
            .map_err(|error| error.at(file))?;
        if names != ["1", "2"] {
            warn!(notes, transects_first_observer, file, name = names[0]);
        }
        let mut places = BTreeMap::new();
        let mut pairs: Vec<[Option<&Sighted>; 2]> = Vec::new();
        for own in rows {
            let at = *places.entry((own.line, own.row.text(object)?)).or_insert(pairs.len());
            pairs.resize(pairs.len().max(at + 1), [None; 2]);
            if pairs[at][usize::from(own.row.cell(observer) == names[1])].replace(own).is_some() {
                return Err(own.row.refuse(object, say!(transects_object_thrice)));
            }
        }
        let mut groups = Vec::new();
        let mut differing = 0usize;
        for pair in pairs {
            let [first, second] = match pair {
                [Some(first), Some(second)] => [first, second],
                [Some(only), None] | [None, Some(only)] => {
                    return Err(only.row.refuse(object, say!(transects_object_alone)));
                }
                [None, None] => continue,
            };
            let seen = [self.was_detected(&first.row)?, self.was_detected(&second.row)?];
            let own = match seen {
                [false, false] => {
                    return Err(first.row.refuse(object, say!(transects_seen_by_neither)));
                }
                [true, _] => first,
                [false, true] => second,
            };
            let group = self.group(own, [&first.row, &second.row], seen)?;
            let differs = second.distance != first.distance
                || self.size(&second.row).ok() != Some(group.size);
            differing += usize::from(seen == [true; 2] && differs);
            groups.push(group);
        }
        if differing > 0 {
            note!(notes, transects_observers_differ, file, groups = differing);
        }
        Ok(groups)
    }
}
