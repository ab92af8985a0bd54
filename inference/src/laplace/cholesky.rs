//! A sparse Cholesky factor, and the derivative of its log determinant.
//!
//! General sparse solvers do not give the derivative, which is the inverse on the factor's own pattern.

use std::mem::take;
use std::slice::from_ref;

use pulp::{Arch, Simd, WithSimd};

use super::front::Front;
use super::panels::{Entry, Plan};
use super::tiles::{Column, EMPTY, Root, SIDE, Tile, less, subtract_products, transposed};

/// The last panel is filled out with rows of the identity.
#[derive(Clone)]
pub(super) struct Cholesky {
    plan: Plan,
    /// Each panel's tile on the diagonal.
    roots: Vec<Root>,
    tiles: Vec<Tile>,
}

impl Cholesky {
    pub fn analyse(size: usize, pattern: &[[usize; 2]]) -> Self {
        let plan = Plan::new(size, pattern);
        let roots = vec![Root::default(); plan.panels.len()];
        let tiles = vec![EMPTY; plan.panels.last().map_or(0, |panel| panel.tiles.end)];
        Self { plan, roots, tiles }
    }

    /// Factors the matrix with `ridge` added to its diagonal. False if that is not positive definite.
    pub fn factor(&mut self, entries: &[f64], ridge: f64) -> bool {
        Arch::new().dispatch(Factoring { factor: self, entries, ridge })
    }

    pub fn half_log_determinant(&self) -> f64 {
        let reciprocals = self.roots.iter().flat_map(|root| root.reciprocals).take(self.size());
        -reciprocals.map(f64::ln).sum::<f64>()
    }

    /// Gives the derivative of that in each entry of the pattern.
    pub fn half_log_determinant_slopes(&self, slopes: &mut [f64]) {
        Arch::new().dispatch(Inverting { factor: self, slopes });
    }

    pub fn size(&self) -> usize {
        self.plan.order.len()
    }

    /// The factor's inverse times `right`, which ends in zeros if it is short. Its squares sum to
    /// the quadratic form of the matrix's inverse.
    pub fn whiten(&self, right: &[f64]) -> Vec<f64> {
        let entry = |&original: &usize| right.get(original).copied().unwrap_or(0.0);
        let mut values: Vec<_> = self.plan.order.iter().map(entry).collect();
        values.resize(self.roots.len() * SIDE, 0.0);
        Arch::new().dispatch(Forwards { factor: self, values: values.as_chunks_mut().0 });
        values
    }

    /// A short `right` ends in zeros, and its solution is cut to the same length.
    pub fn solve(&self, right: &[f64]) -> Vec<f64> {
        let mut solved = self.correlate(self.whiten(right));
        solved.truncate(right.len());
        solved
    }

    /// Turns independent standard normals into ones whose covariance is the matrix's inverse.
    pub fn correlate(&self, mut values: Vec<f64>) -> Vec<f64> {
        values.resize(self.roots.len() * SIDE, 0.0);
        Arch::new().dispatch(Backwards { factor: self, values: values.as_chunks_mut().0 });
        let mut result = vec![0.0; self.size()];
        self.plan.order.iter().zip(values).for_each(|(&place, value)| result[place] = value);
        result
    }
}

#[inline(always)]
fn add_entries(numbers: &mut [Column], places: &[Entry], entries: &[f64]) {
    let numbers = numbers.as_flattened_mut();
    places.iter().for_each(|entry| numbers[entry.place as usize] += entries[entry.index as usize]);
}

#[inline(always)]
fn read_entries(numbers: &[Column], places: &[Entry], entries: &mut [f64]) {
    let numbers = numbers.as_flattened();
    places.iter().for_each(|entry| entries[entry.index as usize] = numbers[entry.place as usize]);
}

struct Factoring<'a> {
    factor: &'a mut Cholesky,
    entries: &'a [f64],
    ridge: f64,
}

impl WithSimd for Factoring<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let Cholesky { plan, roots, tiles } = self.factor;
        let mut front = Front::new(plan.side);
        let rows_left = (1..=plan.order.len()).rev().step_by(SIDE);
        for ((panel, root), rows_left) in plan.panels.iter().zip(roots).zip(rows_left) {
            let below = &mut tiles[panel.tiles.clone()];
            let mut own = EMPTY;
            (rows_left..SIDE).for_each(|index| own[index][index] = 1.0);
            below.fill(EMPTY);
            front.vacate(&panel.pivots, &mut own, below);
            add_entries(&mut own, &panel.own_entries, self.entries);
            add_entries(below.as_flattened_mut(), &panel.entries_below, self.entries);
            let Some(found) = Root::of(simd, own, self.ridge) else { return false };
            *root = found;
            for tile in below.iter_mut() {
                root.divide_transposed(simd, tile);
            }
            for (row, left) in below.iter().enumerate() {
                for (tile, right) in front.row(row)[..=row].iter_mut().zip(&*below) {
                    subtract_products::<true, S>(simd, tile, from_ref(left), from_ref(right));
                }
            }
        }
        true
    }
}

/// Takahashi's recurrence, in which the front holds the matrix's inverse, from the last panel back.
struct Inverting<'a> {
    factor: &'a Cholesky,
    slopes: &'a mut [f64],
}

impl WithSimd for Inverting<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Cholesky { plan, roots, tiles } = self.factor;
        let mut front = Front::new(plan.side);
        let mut shares = Vec::new();
        let mut below = Vec::new();
        for (panel, root) in plan.panels.iter().zip(roots).rev() {
            tiles[panel.tiles.clone()].clone_into(&mut shares);
            for share in &mut shares {
                root.divide(simd, share);
            }
            below.clear();
            below.resize(shares.len(), EMPTY);
            for (row, tile) in below.iter_mut().enumerate() {
                subtract_products::<false, S>(simd, tile, front.row(row), &shares);
            }
            for share in &mut shares {
                *share = transposed(share);
            }
            let mut own = root.inverse_of_square(simd);
            subtract_products::<false, S>(simd, &mut own, &shares, &below);
            front.seat(&panel.pivots, &own, &below);
            // An entry off the diagonal stands for two.
            (0..SIDE).for_each(|index| own[index][index] /= 2.0);
            read_entries(&own, &panel.own_entries, self.slopes);
            read_entries(below.as_flattened(), &panel.entries_below, self.slopes);
        }
    }
}

/// Multiplies by the factor's inverse.
struct Forwards<'a> {
    factor: &'a Cholesky,
    values: &'a mut [Column],
}

impl WithSimd for Forwards<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Cholesky { plan, roots, tiles } = self.factor;
        let mut seats = vec![[0.0; SIDE]; plan.side];
        for ((panel, root), values) in plan.panels.iter().zip(roots).zip(self.values) {
            for pivot in &panel.pivots {
                values[pivot.column] += take(&mut seats.as_flattened_mut()[pivot.seat]);
            }
            *values = root.solve(*values);
            let solved = *values;
            for (seats, tile) in seats.iter_mut().zip(&tiles[panel.tiles.clone()]) {
                let mut left = *seats;
                for (column, &value) in tile.iter().zip(&solved) {
                    left = less(simd, left, column, &[value; SIDE]);
                }
                *seats = left;
            }
        }
    }
}

/// Multiplies by the inverse of the factor's transpose.
struct Backwards<'a> {
    factor: &'a Cholesky,
    values: &'a mut [Column],
}

impl WithSimd for Backwards<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Cholesky { plan, roots, tiles } = self.factor;
        let mut seats = vec![[0.0; SIDE]; plan.side];
        for ((panel, root), values) in plan.panels.iter().zip(roots).zip(self.values).rev() {
            let mut terms = EMPTY;
            for (seats, tile) in seats.iter().zip(&tiles[panel.tiles.clone()]).rev() {
                for (terms, column) in terms.iter_mut().zip(tile) {
                    *terms = less(simd, *terms, column, seats);
                }
            }
            for (value, terms) in values.iter_mut().zip(&terms) {
                *value += terms.iter().sum::<f64>();
            }
            *values = root.solve_transposed(*values);
            for pivot in &panel.pivots {
                seats.as_flattened_mut()[pivot.seat] = values[pivot.column];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{DMatrix, DVector};
    use rand::RngExt;

    use super::*;
    use crate::random_stream;

    /// A ragged band with gaps, and perhaps a last row that is full.
    fn sparse(size: usize, widest: usize) -> (Vec<[usize; 2]>, DMatrix<f64>) {
        let mut random = random_stream(1, "matrix", size);
        let mut pattern = Vec::new();
        let mut matrix = DMatrix::identity(size, size);
        for row in 0..size {
            let is_full = row + 1 == size && size % 2 == 1;
            let width = if is_full { row } else { random.random_range(0..=widest.min(row)) };
            for column in row - width..row {
                if is_full || random.random_bool(0.7) {
                    let entry = random.random_range(-1.0..1.0);
                    pattern.push([row, column]);
                    for (a, b) in [(row, column), (column, row)] {
                        matrix[(a, b)] = entry;
                        matrix[(a, a)] += f64::abs(entry);
                    }
                }
            }
            pattern.push([row, row]);
        }
        (pattern, matrix)
    }

    #[test]
    fn it_agrees_with_a_dense_factor_and_with_itself_on_plain_numbers() {
        for (size, widest) in
            [(1, 0), (7, 3), (8, 8), (20, 0), (33, 2), (64, 64), (90, 30), (91, 12)]
        {
            let (pattern, matrix) = sparse(size, widest);
            let entries: Vec<_> =
                pattern.iter().map(|&[row, column]| matrix[(row, column)]).collect();
            let mut factor = Cholesky::analyse(size, &pattern);
            assert!(!factor.factor(&entries, -1e3));
            assert!(factor.factor(&entries, 0.25));
            let dense = (matrix + DMatrix::identity(size, size) * 0.25).cholesky().unwrap();
            let inverse = dense.inverse();
            let right = DVector::from_fn(size, |row, _| (row as f64).sin());
            let mut slopes = vec![0.0; pattern.len()];
            factor.half_log_determinant_slopes(&mut slopes);
            // Only rounding separates them.
            assert!((2.0 * factor.half_log_determinant() - dense.ln_determinant()).abs() < 1e-11);
            assert!(
                (DVector::from(factor.solve(right.as_slice())) - &inverse * right).amax() < 1e-13
            );
            for (&[row, column], slope) in pattern.iter().zip(&slopes) {
                let halves = if row == column { 2.0 } else { 1.0 };
                assert!((halves * slope - inverse[(row, column)]).abs() < 1e-13);
            }
            let mut plain = vec![0.0; pattern.len()];
            let simd = pulp::Scalar::new();
            assert!(
                Factoring { factor: &mut factor, entries: &entries, ridge: 0.25 }.with_simd(simd)
            );
            Inverting { factor: &factor, slopes: &mut plain }.with_simd(simd);
            assert_eq!(plain, slopes);
        }
    }
}
