//! The first reading of the caller's matrix, which also proves it finite.

use super::view::chunk_rows;
use crate::error::Error;
use crate::kernels::Kernels;
use crate::matrix::Matrix;
use crate::parallel;
use crate::tolerance::LEAST_NORM;
use std::borrow::Cow;

/// How many rows, spread over the matrix, estimate the size of each column's entries. Scaling needs
/// no more than a factor of two.
const MAGNITUDE_ROWS: usize = 64;

/// From this many entries, reading a matrix is slow enough that skipping rows repays their norms.
const LEAST_ENTRIES_FOR_NORMS: usize = 1 << 18;

#[derive(Debug, Default)]
pub struct Survey {
    /// The weighted sum of each column.
    pub sums: Vec<f64>,
    /// The mean absolute value of each column, over a sample of the rows of positive weight.
    pub magnitudes: Vec<f64>,
    /// The Euclidean norm of each row, where scans gain by them.
    pub norms: Option<Vec<f64>>,
}

impl Survey {
    pub fn new(
        matrix: Matrix,
        weights: Option<&[f64]>,
        kernels: Kernels,
        parallel: bool,
    ) -> Result<Self, Error> {
        let weighted_row =
            |row: usize| (weights.map_or(1.0, |weights| weights[row]), matrix.line(row));
        let entries = matrix.rows() * matrix.columns();
        let mut sums = vec![0.0; matrix.columns()];
        let mut norms = None;
        if matrix.is_column_major() {
            let weights = weights.map_or_else(|| vec![1.0; matrix.rows()].into(), Cow::Borrowed);
            parallel::for_each_chunk(parallel, entries, &mut sums, 1, |column, sum| {
                kernels.dots(sum, &weights, |_| matrix.line(column));
            });
        } else if !wants_norms(&matrix) {
            kernels.add_lines(&mut sums, matrix.rows(), weighted_row);
        } else {
            let size = chunk_rows(&matrix);
            let norms = norms.insert(vec![0.0; matrix.rows()]);
            let mut chunks: Vec<_> =
                norms.chunks_mut(size).map(|part| (part, Vec::new())).collect();
            parallel::for_each(parallel, entries, &mut chunks, |chunk, (norms, partial_sums)| {
                *partial_sums = vec![0.0; matrix.columns()];
                kernels.add_and_square(partial_sums, norms, |row| weighted_row(chunk * size + row));
                for norm in norms.iter_mut() {
                    *norm = norm.sqrt();
                }
            });
            kernels.add_lines(&mut sums, chunks.len(), |chunk| (1.0, &chunks[chunk].1));
        }
        Self::from_pass(matrix, weights, sums, norms)
    }

    /// From the results of a pass over the whole matrix.
    pub fn from_pass(
        matrix: Matrix,
        weights: Option<&[f64]>,
        sums: Vec<f64>,
        mut norms: Option<Vec<f64>>,
    ) -> Result<Self, Error> {
        // A NaN or an infinity anywhere in a column reaches its sum, even from a row of weight 0.
        if sums.iter().any(|sum| !sum.is_finite()) {
            return Err(first_bad_entry(matrix));
        }
        for norm in norms.iter_mut().flatten() {
            *norm += LEAST_NORM;
        }
        Ok(Self { sums, magnitudes: magnitudes(matrix, weights), norms })
    }
}

/// Whether scans gain by the rows' norms. They cannot skip rows cheaply in a column-major matrix.
pub fn wants_norms(matrix: &Matrix) -> bool {
    !matrix.is_column_major() && matrix.rows() * matrix.columns() >= LEAST_ENTRIES_FOR_NORMS
}

/// A row of weight 0 plays no part in the model, so it has no say in the scale, however wild it is.
fn magnitudes(matrix: Matrix, weights: Option<&[f64]>) -> Vec<f64> {
    match weights {
        Some(weights) if weights.contains(&0.0) => {
            let rows: Vec<usize> = (0..matrix.rows()).filter(|&row| weights[row] > 0.0).collect();
            sampled_sizes(matrix, rows.iter().copied())
        }
        _ => sampled_sizes(matrix, 0..matrix.rows()),
    }
}

/// Each column's mean absolute value over a sample of `rows`, or over all if the sample is all 0.
fn sampled_sizes(matrix: Matrix, rows: impl ExactSizeIterator<Item = usize> + Clone) -> Vec<f64> {
    // An odd stride does not fall in step with rows that come in pairs.
    let stride = rows.len().div_ceil(MAGNITUDE_ROWS) | 1;
    let sampled = mean_sizes(matrix, rows.clone().step_by(stride));
    if sampled.iter().all(|&size| size == 0.0) { mean_sizes(matrix, rows) } else { sampled }
}

fn mean_sizes(matrix: Matrix, rows: impl ExactSizeIterator<Item = usize>) -> Vec<f64> {
    let mut sizes = vec![0.0; matrix.columns()];
    let share = 1.0 / rows.len() as f64;
    for row in rows {
        if let Some(line) = matrix.row(row) {
            for (size, entry) in sizes.iter_mut().zip(line) {
                *size += share * entry.abs();
            }
        } else {
            for (column, size) in sizes.iter_mut().enumerate() {
                *size += share * matrix.at(row, column).abs();
            }
        }
    }
    sizes
}

fn first_bad_entry(matrix: Matrix) -> Error {
    for row in 0..matrix.rows() {
        for column in 0..matrix.columns() {
            let value = matrix.at(row, column);
            if !value.is_finite() {
                return Error::NotFinite { row, column, value };
            }
        }
    }
    Error::Value("the entries are so large that their sum overflows".into())
}
