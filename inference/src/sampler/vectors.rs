//! Arithmetic on slices, and on tables of draws.

/// Draws or their gradients, one to a row, and one chain after another.
pub(super) type Table = nalgebra::DMatrix<f64>;

/// With four running totals, which lets it vectorise.
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<4>();
    let (b, b_rest) = b.as_chunks::<4>();
    let totals = a.iter().zip(b).fold([0.0; 4], |totals: [f64; 4], (a, b)| {
        std::array::from_fn(|i| totals[i] + a[i] * b[i])
    });
    totals.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub(super) fn add_scaled(total: &mut [f64], scale: f64, values: &[f64]) {
    total.iter_mut().zip(values).for_each(|(total, value)| *total += scale * value);
}

pub(super) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub(super) fn less_mean(values: &[f64]) -> Vec<f64> {
    let mean = mean(values);
    values.iter().map(|value| value - mean).collect()
}

pub(super) fn each(count: usize, value: impl Fn(usize) -> f64) -> Vec<f64> {
    (0..count).map(value).collect()
}

pub(super) fn table(rows: &[Vec<f64>]) -> Table {
    Table::from_fn(rows.len(), rows[0].len(), |row, column| rows[row][column])
}

pub(super) fn column(table: &Table, index: usize) -> &[f64] {
    &table.as_slice()[index * table.nrows()..][..table.nrows()]
}

pub(super) fn column_mut(table: &mut Table, index: usize) -> &mut [f64] {
    let rows = table.nrows();
    &mut table.as_mut_slice()[index * rows..][..rows]
}
