//! The priced rows: the caller's matrix, its weights, and what one reading of it tells.

mod passes;

use crate::kernels::Kernels;
use crate::model::check_index;
use crate::{Error, Matrix, parallel};
use std::sync::Arc;

/// How many rows, spread over the matrix, estimate the size of each column's entries.
const MAGNITUDE_ROWS: usize = 64;

/// From this many entries, reading a matrix is slow enough that skipping rows repays their norms.
const LEAST_SCREENED: usize = 1 << 18;

/// Added to each row's norm, to cover entries whose squares underflow.
const LEAST_NORM: f64 = 1e-150;

/// The matrix and weights of a model's priced rows, checked to be finite. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct PricedRows<'a> {
    matrix: Matrix<'a>,
    /// The matrix rows that these are, when they are not all of them.
    selection: Option<Arc<[usize]>>,
    weights: Option<Arc<[f64]>>,
    sums: Arc<[f64]>,
    magnitudes: Arc<[f64]>,
    /// The Euclidean norm of each matrix row. Empty where scans are cheap without them.
    norms: Arc<Vec<f64>>,
    kernels: Kernels,
}

impl<'a> PricedRows<'a> {
    /// Reads the matrix once, on rayon if `parallel` and it is large. Without `weights`, each row
    /// has weight 1.
    pub fn new(
        matrix: Matrix<'a>,
        weights: Option<Arc<[f64]>>,
        parallel: bool,
    ) -> Result<Self, Error> {
        if let Some(weights) = &weights {
            check_weights(weights, matrix.rows())?;
        }
        let mut rows = Self { matrix, weights, ..Self::default() };
        let (sums, norms) = rows.survey(parallel);
        // A NaN or an infinity anywhere in a column reaches its sum, even from a row of weight 0.
        if sums.iter().any(|sum| !sum.is_finite()) {
            return Err(rows.first_bad_entry());
        }
        let mut magnitudes = rows.mean_sizes(matrix.rows().div_ceil(MAGNITUDE_ROWS) | 1);
        if magnitudes.iter().all(|&size| size == 0.0) {
            magnitudes = rows.mean_sizes(1);
        }
        (rows.sums, rows.magnitudes, rows.norms) = (sums.into(), magnitudes.into(), norms.into());
        Ok(rows)
    }

    /// Some of these rows, with new weights and without a copy. [`column_sums`](Self::column_sums)
    /// and [`magnitudes`](Self::magnitudes) go on describing the whole.
    pub fn select(&self, rows: &[usize], weights: Arc<[f64]>) -> Result<Self, Error> {
        check_weights(&weights, rows.len())?;
        rows.iter().try_for_each(|&row| check_index("priced row", row, self.len()))?;
        let selection = rows.iter().map(|&row| self.matrix_row(row)).collect();
        Ok(Self { selection: Some(selection), weights: Some(weights), ..self.clone() })
    }

    /// The weighted sum of each column.
    pub fn column_sums(&self) -> &[f64] {
        &self.sums
    }

    /// The typical size of each column's entries: their mean absolute value over a sample of rows.
    pub fn magnitudes(&self) -> &[f64] {
        &self.magnitudes
    }

    pub(crate) fn len(&self) -> usize {
        self.selection.as_ref().map_or(self.matrix.rows(), |rows| rows.len())
    }

    pub(crate) fn columns(&self) -> usize {
        self.matrix.columns()
    }

    #[inline]
    pub(crate) fn weight(&self, row: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[row])
    }

    /// One entry. The column just past the matrix is a column of ones, here and in every pass.
    #[inline]
    pub(crate) fn entry(&self, row: usize, column: usize) -> f64 {
        if column == self.columns() { 1.0 } else { self.matrix.at(self.matrix_row(row), column) }
    }

    /// Each row's norm, without the column of ones, if they are known.
    pub(crate) fn norms(&self) -> Option<&[f64]> {
        (self.selection.is_none() && !self.norms.is_empty()).then_some(&self.norms)
    }

    #[inline]
    fn matrix_row(&self, row: usize) -> usize {
        self.selection.as_ref().map_or(row, |rows| rows[row])
    }

    /// The column sums, and the row norms if they are worth having.
    fn survey(&self, parallel: bool) -> (Vec<f64>, Vec<f64>) {
        let (rows, columns, matrix) = (self.len(), self.columns(), self.matrix);
        let mut sums = vec![0.0; columns];
        if matrix.is_column_major() {
            let weights = self.weights.clone().unwrap_or_else(|| vec![1.0; rows].into());
            parallel::for_each_chunk(parallel, rows * columns, &mut sums, 1, |column, sum| {
                self.kernels.dots(sum, &weights, |_| matrix.line(column));
            });
            return (sums, Vec::new());
        }
        if rows * columns < LEAST_SCREENED {
            self.kernels.add_lines(&mut sums, rows, |row| (self.weight(row), matrix.line(row)));
            return (sums, Vec::new());
        }
        let (size, mut norms) = (self.chunk_rows(), vec![0.0; rows]);
        let mut chunks: Vec<_> = norms.chunks_mut(size).map(|norms| (norms, Vec::new())).collect();
        parallel::for_each(parallel, rows * columns, &mut chunks, |chunk, (norms, partial)| {
            let term =
                |index| (self.weight(chunk * size + index), matrix.line(chunk * size + index));
            *partial = vec![0.0; columns];
            self.kernels.add_and_square(partial, norms, term);
            norms.iter_mut().for_each(|norm| *norm = norm.sqrt() + LEAST_NORM);
        });
        self.kernels.add_lines(&mut sums, chunks.len(), |chunk| (1.0, &chunks[chunk].1));
        (sums, norms)
    }

    fn mean_sizes(&self, step: usize) -> Vec<f64> {
        let mut sizes = vec![0.0; self.columns()];
        let share = 1.0 / self.len().div_ceil(step) as f64;
        for row in (0..self.len()).step_by(step) {
            let add = |(size, entry): (&mut f64, f64)| *size += share * entry.abs();
            match self.matrix.row(row) {
                Some(line) => sizes.iter_mut().zip(line.iter().copied()).for_each(add),
                None => sizes.iter_mut().zip((0..).map(|c| self.matrix.at(row, c))).for_each(add),
            }
        }
        sizes
    }

    fn first_bad_entry(&self) -> Error {
        let mut cells = (0..self.len()).flat_map(|row| (0..self.columns()).map(move |c| (row, c)));
        match cells.find(|&(row, column)| !self.matrix.at(row, column).is_finite()) {
            Some((row, column)) => {
                Error::NotFinite { row, column, value: self.matrix.at(row, column) }
            }
            None => Error::Value("the entries are so large that their sum overflows".into()),
        }
    }
}

fn check_weights(weights: &[f64], rows: usize) -> Result<(), Error> {
    if weights.len() != rows {
        return Err(Error::Shape(format!("there are {} weights for {rows} rows", weights.len())));
    }
    match weights.iter().position(|weight| !(weight.is_finite() && *weight >= 0.0)) {
        Some(row) => Err(Error::Value(format!("the weight of row {row} is {}", weights[row]))),
        None => Ok(()),
    }
}
