//! The priced rows, and every pass that reads the caller's matrix.

use crate::kernels::{Kernels, TILE, Tile};
use crate::model::check_index;
use crate::{Error, Matrix, parallel};
use std::sync::Arc;

/// About how many entries make one chunk of a pass. Fixed, so that sums do not depend on threads.
const CHUNK_ENTRIES: usize = 1 << 16;

/// How many rows, spread over the matrix, estimate the size of each column's entries.
const MAGNITUDE_ROWS: usize = 64;

/// The matrix and weights of a model's priced rows, checked to be finite. Cloning is cheap.
#[derive(Clone, Debug, Default)]
pub struct PricedRows<'a> {
    matrix: Matrix<'a>,
    /// The matrix rows that these are, when they are not all of them.
    selection: Option<Arc<[usize]>>,
    weights: Option<Arc<[f64]>>,
    sums: Arc<[f64]>,
    magnitudes: Arc<[f64]>,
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
        rows.sums = rows.sum_columns(parallel).into();
        // A NaN or an infinity anywhere in a column reaches its sum, even from a row of weight 0.
        if rows.sums.iter().any(|sum| !sum.is_finite()) {
            return Err(rows.first_bad_entry());
        }
        let mut magnitudes = rows.mean_sizes(matrix.rows().div_ceil(MAGNITUDE_ROWS) | 1);
        if magnitudes.iter().all(|&size| size == 0.0) {
            magnitudes = rows.mean_sizes(1);
        }
        rows.magnitudes = magnitudes.into();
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

    /// One entry. The column just past the matrix is a column of ones, here and in the passes below.
    #[inline]
    pub(crate) fn entry(&self, row: usize, column: usize) -> f64 {
        if column == self.columns() { 1.0 } else { self.matrix.at(self.matrix_row(row), column) }
    }

    /// `products[row] = entries(row) · vector`.
    pub(crate) fn multiply(&self, vector: &[f64], products: &mut [f64], parallel: bool) {
        let (vector, constant) = (&vector[..self.columns()], vector[self.columns()]);
        let terms: Vec<_> =
            vector.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
        let size = self.chunk_rows();
        let work = self.len() * self.entries_read(terms.len());
        parallel::for_each_chunk(parallel, work, products, size, |chunk, products| {
            let (first, matrix) = (chunk * size, self.matrix);
            let row = |index: usize| self.matrix_row(first + index);
            if !matrix.is_column_major() {
                if 6 * terms.len() < vector.len() {
                    self.kernels.sparse_dots(products, &terms, |i| matrix.line(row(i)));
                } else {
                    self.kernels.dots(products, vector, |i| matrix.line(row(i)));
                }
            } else if self.selection.is_none() {
                products.fill(0.0);
                let term = |i: usize| (terms[i].1, &matrix.line(terms[i].0)[first..]);
                self.kernels.add_lines(products, terms.len(), term);
            } else {
                products.fill(0.0);
                for &(column, factor) in &terms {
                    let line = matrix.line(column);
                    products.iter_mut().enumerate().for_each(|(i, p)| *p += factor * line[row(i)]);
                }
            }
            products.iter_mut().for_each(|product| *product += constant);
        });
    }

    /// About how many entries of each row memory must deliver to read `columns` of them.
    pub(crate) fn entries_read(&self, columns: usize) -> usize {
        let contiguous = self.matrix.is_column_major() && self.selection.is_none();
        if contiguous { columns } else { self.columns().min(8 * columns) }
    }

    /// `sum += Σ factor · entries(row)`, over the `(row, factor)` in `terms`.
    pub(crate) fn add_rows(&self, sum: &mut [f64], terms: &[(usize, f64)], parallel: bool) {
        let (sum, constant) = sum.split_at_mut(self.columns());
        constant[0] += terms.iter().map(|term| term.1).sum::<f64>();
        let term = |index: usize| (terms[index].1, self.matrix_row(terms[index].0));
        if self.matrix.is_column_major() {
            parallel::for_each(parallel, 8 * terms.len() * sum.len(), sum, |column, sum| {
                let line = self.matrix.line(column);
                *sum += (0..terms.len()).map(term).map(|(f, row)| f * line[row]).sum::<f64>();
            });
        } else {
            self.add_contiguous_rows(sum, terms.len(), term, parallel);
        }
    }

    /// Copies `columns` of up to [`TILE`] `rows` into one tile for each column, padded with zeros.
    pub(crate) fn copy_strip(&self, strip: &mut [Tile], rows: &[usize], columns: &[usize]) {
        let first = self.matrix_row(rows[0]);
        let picked: [usize; TILE] =
            std::array::from_fn(|lane| rows.get(lane).map_or(first, |&row| self.matrix_row(row)));
        for (tile, &column) in strip.iter_mut().zip(columns) {
            tile.0 = if column == self.columns() {
                [1.0; TILE]
            } else {
                picked.map(|row| self.matrix.at(row, column))
            };
        }
        if rows.len() < TILE {
            strip.iter_mut().for_each(|tile| tile.0[rows.len()..].fill(0.0));
        }
    }

    #[inline]
    fn matrix_row(&self, row: usize) -> usize {
        self.selection.as_ref().map_or(row, |rows| rows[row])
    }

    fn chunk_rows(&self) -> usize {
        let least = if self.matrix.is_column_major() { 2048 } else { 64 };
        (CHUNK_ENTRIES / self.columns().max(1)).max(least)
    }

    fn add_contiguous_rows(
        &self,
        sum: &mut [f64],
        count: usize,
        term: impl Fn(usize) -> (f64, usize) + Sync,
        parallel: bool,
    ) {
        let (size, width) = (self.chunk_rows(), sum.len());
        let mut partials = vec![Vec::new(); count.div_ceil(size)];
        parallel::for_each(parallel, count * width, &mut partials, |chunk, partial| {
            let first = chunk * size;
            *partial = vec![0.0; width];
            self.kernels.add_lines(partial, size.min(count - first), |index| {
                let (factor, row) = term(first + index);
                (factor, self.matrix.line(row))
            });
        });
        self.kernels.add_lines(sum, partials.len(), |chunk| (1.0, &partials[chunk]));
    }

    fn sum_columns(&self, parallel: bool) -> Vec<f64> {
        let (rows, mut sums) = (self.len(), vec![0.0; self.columns()]);
        if self.matrix.is_column_major() {
            let weights = self.weights.clone().unwrap_or_else(|| vec![1.0; rows].into());
            parallel::for_each_chunk(parallel, rows * sums.len(), &mut sums, 1, |column, sum| {
                self.kernels.dots(sum, &weights, |_| self.matrix.line(column));
            });
        } else {
            self.add_contiguous_rows(&mut sums, rows, |row| (self.weight(row), row), parallel);
        }
        sums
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
