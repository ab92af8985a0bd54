//! A sparse Cholesky factor, and the derivative of its log determinant.
//!
//! Effects that run through time give a banded matrix once they are ordered, so each row is kept
//! whole from its first entry. General sparse solvers do not give the derivative, which is the
//! inverse on the factor's own pattern.

const LANES: usize = 16;

#[derive(Clone)]
pub(super) struct Cholesky {
    /// The original place of each row.
    order: Vec<usize>,
    /// Each row's first column, and where its values start.
    rows: Vec<(usize, usize)>,
    /// Where each entry of the pattern is.
    places: Vec<usize>,
    values: Vec<f64>,
}

#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<LANES>();
    let (b, b_rest) = b.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let halves: [f64; 4] = std::array::from_fn(|lane| {
        (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12])
    });
    a_rest.iter().zip(b_rest).fold(0.0, |sum, (a, b)| sum + a * b)
        + ((halves[0] + halves[2]) + (halves[1] + halves[3]))
}

#[inline(always)]
fn subtract(from: &mut [f64], factor: f64, values: &[f64]) {
    from.iter_mut().zip(values).for_each(|(from, value)| *from -= factor * value);
}

/// The reverse Cuthill-McKee order, with any row that touches most others left to the end.
fn banded_order(size: usize, pattern: &[[usize; 2]]) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); size];
    for &[a, b] in pattern.iter().filter(|[a, b]| a != b) {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let degrees: Vec<_> = neighbours.iter().map(Vec::len).collect();
    neighbours.iter_mut().for_each(|list| list.sort_by_key(|&node| degrees[node]));
    let spread = |start: usize, seen: &mut Vec<bool>| {
        let mut found = vec![start];
        let mut next = 0;
        seen[start] = true;
        while let Some(&node) = found.get(next) {
            let unseen = |&&other: &&usize| !std::mem::replace(&mut seen[other], true);
            found.extend(neighbours[node].iter().filter(unseen));
            next += 1;
        }
        found
    };
    let mut seen: Vec<_> = degrees.iter().map(|degree| 10 * degree > 9 * size).collect();
    let mut order: Vec<_> = (0..size).filter(|&node| seen[node]).collect();
    while let Some(any) = seen.iter().position(|seen| !seen) {
        let far_end =
            (0..2).fold(any, |start, _| spread(start, &mut seen.clone()).pop().unwrap_or(start));
        order.extend(spread(far_end, &mut seen));
    }
    order.reverse();
    order
}

impl Cholesky {
    pub fn analyse(size: usize, pattern: &[[usize; 2]]) -> Self {
        let order = banded_order(size, pattern);
        let mut place_of = vec![0; size];
        let mut firsts = (0..size).collect::<Vec<_>>();
        order.iter().enumerate().for_each(|(place, &original)| place_of[original] = place);
        let placed = || pattern.iter().map(|pair| pair.map(|original| place_of[original]));
        let moved = || placed().map(|[a, b]| (a.max(b), a.min(b)));
        moved().for_each(|(row, column)| firsts[row] = firsts[row].min(column));
        let mut rows = Vec::new();
        let mut length = 0;
        for (row, first) in firsts.into_iter().enumerate() {
            rows.push((first, length));
            length += row + 1 - first;
        }
        let places = moved().map(|(row, column)| rows[row].1 + column - rows[row].0).collect();
        Self { order, rows, places, values: vec![0.0; length] }
    }

    #[inline(always)]
    fn at(&self, row: usize, column: usize) -> usize {
        self.rows[row].1 + column - self.rows[row].0
    }

    /// Factors the matrix with `ridge` added to its diagonal. False if that is not positive definite.
    pub fn factor(&mut self, entries: &[f64], ridge: f64) -> bool {
        self.values.fill(0.0);
        self.places.iter().zip(entries).for_each(|(&place, entry)| self.values[place] = *entry);
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for row in 0..self.rows.len() {
                    for column in self.rows[row].0..=row {
                        let from = self.rows[row].0.max(self.rows[column].0);
                        let here = self.at(row, column);
                        let left = self.values[here]
                            - dot(
                                &self.values[self.at(row, from)..here],
                                &self.values[self.at(column, from)..self.at(column, column)],
                            );
                        self.values[here] = if column < row {
                            left / self.values[self.at(column, column)]
                        } else {
                            (left + ridge).sqrt()
                        };
                    }
                    if !self.values[self.at(row, row)].is_normal() {
                        return false;
                    }
                }
                true
            },
        )
    }

    pub fn half_log_determinant(&self) -> f64 {
        (0..self.rows.len()).map(|row| self.values[self.at(row, row)].ln()).sum()
    }

    /// The derivative of that in each entry of the pattern, by running the factoring backwards.
    pub fn half_log_determinant_slopes(&self) -> Vec<f64> {
        let mut slopes = vec![0.0; self.values.len()];
        let values = &self.values;
        pulp::Arch::new().dispatch(
            #[inline(always)]
            || {
                for (row, &(first, start)) in self.rows.iter().enumerate().rev() {
                    let (earlier, own) = slopes.split_at_mut(start);
                    let diagonal = self.at(row, row);
                    let slope =
                        (own[row - first] + 1.0 / values[diagonal]) / (2.0 * values[diagonal]);
                    own[row - first] = slope;
                    subtract(own, 2.0 * slope, &values[start..diagonal]);
                    for column in (first..row).rev() {
                        let from = first.max(self.rows[column].0);
                        let pivot = self.at(column, column);
                        let slope = own[column - first] / values[pivot];
                        own[column - first] = slope;
                        let above = self.at(column, from);
                        subtract(&mut own[from - first..], slope, &values[above..pivot]);
                        subtract(&mut earlier[above..=pivot], slope, &values[self.at(row, from)..]);
                    }
                }
            },
        );
        self.places.iter().map(|&place| slopes[place]).collect()
    }

    pub fn size(&self) -> usize {
        self.order.len()
    }

    /// A short `right` ends in zeros, and its solution is cut to the same length.
    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let entry = |&original: &usize| right.get(original).copied().unwrap_or(0.0);
        let mut solved: Vec<_> = self.order.iter().map(entry).collect();
        for (row, &(first, start)) in self.rows.iter().enumerate() {
            let diagonal = self.at(row, row);
            solved[row] = (solved[row] - dot(&self.values[start..diagonal], &solved[first..row]))
                / self.values[diagonal];
        }
        let mut solved = self.correlate(solved);
        solved.truncate(right.len());
        solved
    }

    /// Turns independent standard normals into ones whose covariance is the matrix's inverse.
    pub fn correlate(&self, mut values: Vec<f64>) -> Vec<f64> {
        let mut result = vec![0.0; values.len()];
        for (row, &(first, start)) in self.rows.iter().enumerate().rev() {
            let value = values[row] / self.values[self.at(row, row)];
            subtract(&mut values[first..row], value, &self.values[start..]);
            result[self.order[row]] = value;
        }
        result
    }
}
