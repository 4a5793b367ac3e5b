//! Every pass that the engine makes over the caller's matrix, in either memory order.

use super::PricedRows;
use crate::kernels::{TILE, Tile};
use crate::parallel;

/// About how many entries make one chunk of a pass. Fixed, so that sums do not depend on threads.
const CHUNK_ENTRIES: usize = 1 << 16;

/// About how many entries stay in the last level of cache between passes.
const MOST_CACHED: usize = 1 << 20;

/// The entries in a cache line: what memory delivers when one is asked for.
const LINE: usize = 8;

impl PricedRows<'_> {
    /// `products[i] = entries(rows[i]) · vector`, over all rows if none are given.
    pub(crate) fn multiply(
        &self,
        rows: Option<&[usize]>,
        vector: &[f64],
        products: &mut [f64],
        parallel: bool,
    ) {
        let (vector, constant) = (&vector[..self.columns()], vector[self.columns()]);
        let terms: Vec<_> =
            vector.iter().copied().enumerate().filter(|term| term.1 != 0.0).collect();
        if terms.is_empty() {
            return products.fill(constant);
        }
        let (size, matrix) = (self.chunk_rows(), self.matrix);
        let is_whole = rows.is_none() && self.selection.is_none();
        // In order, a few terms already touch every cache line, and the dense kernel reads them best.
        let is_dense = terms.len() * if is_whole { LINE } else { 2 } >= vector.len();
        let is_uncached = matrix.rows() * matrix.columns() > MOST_CACHED;
        let work = products.len() * self.entries_read(terms.len());
        parallel::for_each_chunk(parallel, work, products, size, |chunk, products| {
            let first = chunk * size;
            let row = |index: usize| {
                self.matrix_row(rows.map_or(first + index, |rows| rows[first + index]))
            };
            match (matrix.is_column_major(), is_whole) {
                (false, _) if is_dense => {
                    self.kernels.dots(products, vector, |i| matrix.line(row(i)))
                }
                (false, _) => {
                    self.kernels.sparse_dots(products, &terms, is_uncached, |i| matrix.line(row(i)))
                }
                (true, true) => {
                    let term = |i: usize| (terms[i].1, &matrix.line(terms[i].0)[first..]);
                    products.fill(0.0);
                    self.kernels.add_lines(products, terms.len(), term);
                }
                (true, false) => {
                    products.fill(0.0);
                    for &(column, factor) in &terms {
                        let line = matrix.line(column);
                        products
                            .iter_mut()
                            .enumerate()
                            .for_each(|(i, p)| *p += factor * line[row(i)]);
                    }
                }
            }
            products.iter_mut().for_each(|product| *product += constant);
        });
    }

    /// About how many entries of each row memory must deliver to read `columns` of them.
    pub(crate) fn entries_read(&self, columns: usize) -> usize {
        match (self.matrix.is_column_major(), &self.selection) {
            (true, None) => columns,
            (true, Some(_)) => LINE * columns,
            (false, _) => self.columns().min(LINE * columns),
        }
    }

    /// `sum += Σ factor · entries(row)`, over the `(row, factor)` in `terms`.
    pub(crate) fn add_rows(&self, sum: &mut [f64], terms: &[(usize, f64)], parallel: bool) {
        let (sum, constant) = sum.split_at_mut(self.columns());
        constant[0] += terms.iter().map(|term| term.1).sum::<f64>();
        let (matrix, width) = (self.matrix, sum.len());
        if matrix.is_column_major() {
            return parallel::for_each(parallel, LINE * terms.len() * width, sum, |column, sum| {
                let line = matrix.line(column);
                *sum += terms
                    .iter()
                    .map(|&(row, factor)| factor * line[self.matrix_row(row)])
                    .sum::<f64>();
            });
        }
        let mut chunks: Vec<_> =
            terms.chunks(self.chunk_rows()).map(|terms| (terms, Vec::new())).collect();
        parallel::for_each(
            parallel,
            2 * terms.len() * width,
            &mut chunks,
            |_, (terms, partial)| {
                let term =
                    |index: usize| (terms[index].1, matrix.line(self.matrix_row(terms[index].0)));
                *partial = vec![0.0; width];
                self.kernels.add_lines(partial, terms.len(), term);
            },
        );
        self.kernels.add_lines(sum, chunks.len(), |chunk| (1.0, &chunks[chunk].1));
    }

    /// For each `(place, column)`, copies that column of up to [`TILE`] `rows` to `strip[place]`,
    /// padded with zeros.
    pub(crate) fn copy_strip(
        &self,
        strip: &mut [Tile],
        rows: &[usize],
        mut columns: &[(usize, usize)],
    ) {
        let (rows, all, matrix) = (&rows[..rows.len().min(TILE)], columns, self.matrix);
        if let [others @ .., (place, ones)] = columns
            && *ones == self.columns()
        {
            (strip[*place], columns) = (Tile([1.0; TILE]), others);
        }
        let mut picked = [self.matrix_row(rows[0]); TILE];
        picked.iter_mut().zip(rows).for_each(|(picked, &row)| *picked = self.matrix_row(row));
        if matrix.is_column_major() {
            for &(place, column) in columns {
                let line = matrix.line(column);
                strip[place].0.iter_mut().zip(&picked).for_each(|(entry, &row)| *entry = line[row]);
            }
        } else {
            let mut lines = [&[][..]; TILE];
            lines.iter_mut().zip(picked).for_each(|(line, row)| *line = matrix.line(row));
            for &(place, column) in columns {
                strip[place]
                    .0
                    .iter_mut()
                    .zip(&lines)
                    .for_each(|(entry, line)| *entry = line[column]);
            }
        }
        if rows.len() < TILE {
            all.iter().for_each(|&(place, _)| strip[place].0[rows.len()..].fill(0.0));
        }
    }

    pub(super) fn chunk_rows(&self) -> usize {
        let least = if self.matrix.is_column_major() { 2048 } else { 64 };
        (CHUNK_ENTRIES / self.columns().max(1)).max(least)
    }
}
