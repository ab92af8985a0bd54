//! Arithmetic on small square blocks of a matrix, in vector lanes.
//!
//! Each sum is taken in one fixed order, so every width of vector gives the same results.

use std::array::from_fn;

use pulp::Simd;

/// The numbers in the widest vector.
pub(super) const SIDE: usize = 8;
/// This many vectors of running totals keep a processor's adders busy, and fit in its registers.
const HELD: usize = 8;
pub(super) type Column = [f64; SIDE];
pub(super) type Tile = [Column; SIDE];
pub(super) const EMPTY: Tile = [[0.0; SIDE]; SIDE];

#[inline(always)]
pub(super) fn transposed(tile: &Tile) -> Tile {
    let mut turned = EMPTY;
    for (column, values) in tile.iter().enumerate() {
        for (row, value) in values.iter().enumerate() {
            turned[row][column] = *value;
        }
    }
    turned
}

/// Subtracts each `left` tile times its `right` one, or times the transpose of that.
#[inline(always)]
pub(super) fn subtract_products<const TRANSPOSED: bool, S: Simd>(
    simd: S,
    from: &mut Tile,
    left: &[Tile],
    right: &[Tile],
) {
    let in_column = size_of::<Column>() / size_of::<S::f64s>();
    let strips = S::as_mut_simd_f64s(from.as_flattened_mut()).0.as_chunks_mut::<HELD>().0;
    for (strip, stored) in strips.iter_mut().enumerate() {
        let mut totals = *stored;
        for (left, right) in left.iter().zip(right) {
            for (inner, left) in left.iter().enumerate() {
                let left = S::as_simd_f64s(left).0;
                for (index, total) in totals.iter_mut().enumerate() {
                    let column = strip * (HELD / in_column) + index / in_column;
                    let factor =
                        if TRANSPOSED { right[inner][column] } else { right[column][inner] };
                    let product = simd.mul_f64s(left[index % in_column], simd.splat_f64s(factor));
                    *total = simd.sub_f64s(*total, product);
                }
            }
        }
        *stored = totals;
    }
}

/// `from - values * factors`, row by row.
#[inline(always)]
pub(super) fn less<S: Simd>(
    simd: S,
    mut from: Column,
    values: &Column,
    factors: &Column,
) -> Column {
    let pairs = S::as_simd_f64s(values).0.iter().zip(S::as_simd_f64s(factors).0);
    for (from, (&value, &factor)) in S::as_mut_simd_f64s(&mut from).0.iter_mut().zip(pairs) {
        *from = simd.sub_f64s(*from, simd.mul_f64s(value, factor));
    }
    from
}

#[inline(always)]
fn scaled<S: Simd>(simd: S, mut values: Column, factor: f64) -> Column {
    for value in S::as_mut_simd_f64s(&mut values).0 {
        *value = simd.mul_f64s(*value, simd.splat_f64s(factor));
    }
    values
}

/// The Cholesky factor of one tile.
#[derive(Clone, Default)]
pub(super) struct Root {
    /// Only what is below the diagonal counts.
    lower: Tile,
    /// Of the diagonal.
    pub reciprocals: Column,
}

impl Root {
    /// From a tile's lower half, with `ridge` added to its diagonal, if that is positive definite.
    #[inline(always)]
    pub fn of<S: Simd>(simd: S, mut lower: Tile, ridge: f64) -> Option<Self> {
        let mut reciprocals = [0.0; SIDE];
        for index in 0..SIDE {
            let diagonal = (lower[index][index] + ridge).sqrt();
            if !diagonal.is_normal() {
                return None;
            }
            reciprocals[index] = 1.0 / diagonal;
            let column = scaled(simd, lower[index], reciprocals[index]);
            lower[index] = column;
            for later in index + 1..SIDE {
                lower[later] = less(simd, lower[later], &column, &[column[later]; SIDE]);
            }
        }
        Some(Self { lower, reciprocals })
    }

    /// Multiplies a tile, on its right, by the inverse of this one's transpose.
    #[inline(always)]
    pub fn divide_transposed<S: Simd>(&self, simd: S, tile: &mut Tile) {
        for index in 0..SIDE {
            let mut column = tile[index];
            for (earlier, lower) in tile[..index].iter().zip(&self.lower) {
                column = less(simd, column, earlier, &[lower[index]; SIDE]);
            }
            tile[index] = scaled(simd, column, self.reciprocals[index]);
        }
    }

    /// Multiplies a tile, on its right, by the inverse of this one.
    #[inline(always)]
    pub fn divide<S: Simd>(&self, simd: S, tile: &mut Tile) {
        for index in (0..SIDE).rev() {
            let mut column = tile[index];
            for later in (index + 1..SIDE).rev() {
                column = less(simd, column, &tile[later], &[self.lower[index][later]; SIDE]);
            }
            tile[index] = scaled(simd, column, self.reciprocals[index]);
        }
    }

    /// Its inverse times a column.
    #[inline(always)]
    pub fn solve(&self, mut values: Column) -> Column {
        for index in 0..SIDE {
            values[index] *= self.reciprocals[index];
            for later in index + 1..SIDE {
                values[later] -= self.lower[index][later] * values[index];
            }
        }
        values
    }

    /// The inverse of its transpose times a column.
    #[inline(always)]
    pub fn solve_transposed(&self, mut values: Column) -> Column {
        for index in (0..SIDE).rev() {
            values[index] *= self.reciprocals[index];
            for earlier in 0..index {
                values[earlier] -= self.lower[earlier][index] * values[index];
            }
        }
        values
    }

    /// The inverse of the tile that it is the root of.
    #[inline(always)]
    pub fn inverse_of_square<S: Simd>(&self, simd: S) -> Tile {
        let mut inverse: Tile = from_fn(|column| from_fn(|row| f64::from(row == column)));
        self.divide_transposed(simd, &mut inverse);
        self.divide(simd, &mut inverse);
        inverse
    }
}
