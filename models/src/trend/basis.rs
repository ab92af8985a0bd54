//! The thin-plate regression basis of year (Wood 2003).

use nalgebra::{DMatrix, DVector};

/// A constant, a line, and the smoothest `k - 2` bends.
#[derive(Clone, Debug)]
pub(super) struct Basis {
    k: usize,
    /// Years are scaled to run from 0 to 1 over the data.
    first_year: f64,
    span: f64,
    knots: Vec<f64>,
    /// Each bend's weights on the cubed distances to the knots.
    bends: DMatrix<f64>,
    pub penalty: DMatrix<f64>,
}

impl Basis {
    pub fn new(years: &[f64], k: usize) -> Self {
        let n = years.len();
        let first_year = years[0];
        let span = years[years.len() - 1] - years[0];
        let knots: Vec<_> = years.iter().map(|year| (year - first_year) / span).collect();
        let mut bends = DMatrix::zeros(n, 0);
        let mut penalty = DMatrix::zeros(k, k);
        if k > 2 {
            let energy = DMatrix::from_fn(n, n, |i, j| (knots[i] - knots[j]).abs().powi(3));
            let eigen = energy.clone().symmetric_eigen();
            let size = |index: usize| eigen.eigenvalues[index].abs();
            let mut order: Vec<_> = (0..n).collect();
            order.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
            let leading = eigen.eigenvectors.select_columns(&order[..k]);
            // A bend's weights must be orthogonal to the constant and the line.
            let constraints = leading.transpose()
                * DMatrix::from_fn(n, 2, |i, power| knots[i].powi(power as i32));
            let mut rotation = DMatrix::identity(k, k);
            constraints.qr().q_tr_mul(&mut rotation);
            bends = leading * rotation.rows(2, k - 2).transpose();
            let roughness = bends.transpose() * energy * &bends;
            penalty.view_mut((2, 2), (k - 2, k - 2)).copy_from(&roughness);
        }
        Self { k, first_year, span, knots, bends, penalty }
    }

    pub fn at(&self, year: i16) -> DVector<f64> {
        let x = (f64::from(year) - self.first_year) / self.span;
        let cubes = self.knots.iter().map(|knot| (x - knot).abs().powi(3));
        let bent = self.bends.tr_mul(&DVector::from_iterator(self.knots.len(), cubes));
        let terms = [1.0, x].into_iter().chain(bent.iter().copied());
        DVector::from_iterator(self.k, terms.take(self.k))
    }

    /// A row for each year.
    pub fn rows(&self, years: impl IntoIterator<Item = i16>) -> DMatrix<f64> {
        let rows: Vec<_> = years.into_iter().map(|year| self.at(year).transpose()).collect();
        DMatrix::from_rows(&rows)
    }
}
