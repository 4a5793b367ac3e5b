//! A borrowed dense matrix in either memory order.

use crate::error::Error;
use std::ops::Range;

/// A view of a dense matrix whose rows, or whose columns, are contiguous.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matrix<'a> {
    values: &'a [f64],
    rows: usize,
    columns: usize,
    /// The distance between the starts of neighbouring rows, or of columns when `column_major`.
    stride: usize,
    column_major: bool,
}

impl<'a> Matrix<'a> {
    /// Views `values` as one row after another, each with `columns` entries.
    pub fn from_rows(values: &'a [f64], columns: usize) -> Result<Self, Error> {
        if columns == 0 || !values.len().is_multiple_of(columns) {
            let count = values.len();
            return Err(Error::Shape(format!("{count} values do not fill {columns} columns")));
        }
        let rows = values.len() / columns;
        Ok(Self { values, rows, columns, stride: columns, column_major: false })
    }

    /// Views `values` as `columns` columns, one after another.
    pub fn from_columns(values: &'a [f64], columns: usize) -> Result<Self, Error> {
        let shape = Self::from_rows(values, columns)?;
        Ok(Self { stride: shape.rows, column_major: true, ..shape })
    }

    /// Borrows an `ndarray` view, which must be contiguous in C or in Fortran order.
    #[cfg(feature = "ndarray")]
    pub fn from_view(view: ndarray::ArrayView2<'a, f64>) -> Result<Self, Error> {
        let columns = view.ncols();
        match (view.to_slice(), view.reversed_axes().to_slice()) {
            (Some(values), _) => Self::from_rows(values, columns),
            (_, Some(values)) => Self::from_columns(values, columns),
            _ => Err(Error::Shape("the view is not contiguous; use as_standard_layout()".into())),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One entry, or `None` outside the matrix.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Option<f64> {
        (row < self.rows && column < self.columns).then(|| self.at(row, column))
    }

    /// One row, if it exists and rows are contiguous.
    #[inline]
    pub fn row(&self, row: usize) -> Option<&'a [f64]> {
        (!self.column_major && row < self.rows).then(|| self.line(row))
    }

    /// One column, if it exists and columns are contiguous.
    #[inline]
    pub fn column(&self, column: usize) -> Option<&'a [f64]> {
        (self.column_major && column < self.columns).then(|| self.line(column))
    }

    /// A view of some neighbouring rows, at least one.
    pub fn slice_rows(&self, rows: Range<usize>) -> Result<Self, Error> {
        if rows.is_empty() || rows.end > self.rows {
            let all = self.rows;
            return Err(Error::Shape(format!("{rows:?} is not a range within {all} rows")));
        }
        let start = if self.column_major { rows.start } else { rows.start * self.stride };
        Ok(Self { values: &self.values[start..], rows: rows.len(), ..*self })
    }

    /// [`from_rows`](Self::from_rows), for a shape that it has already accepted.
    #[inline]
    pub(crate) fn from_checked_rows(values: &'a [f64], rows: usize, columns: usize) -> Self {
        debug_assert_eq!(values.len(), rows * columns);
        Self { values, rows, columns, stride: columns, column_major: false }
    }

    pub(crate) fn is_column_major(&self) -> bool {
        self.column_major
    }

    #[inline]
    pub(crate) fn at(&self, row: usize, column: usize) -> f64 {
        if self.column_major {
            self.values[column * self.stride + row]
        } else {
            self.values[row * self.stride + column]
        }
    }

    /// The values from a row's first entry on, and the distance between its entries.
    #[inline]
    pub(crate) fn strided_row(&self, row: usize) -> (&'a [f64], usize) {
        if self.column_major { (&self.values[row..], self.stride) } else { (self.line(row), 1) }
    }

    /// A row or a column, whichever is contiguous.
    #[inline]
    pub(crate) fn line(&self, index: usize) -> &'a [f64] {
        let length = if self.column_major { self.rows } else { self.columns };
        &self.values[index * self.stride..][..length]
    }
}
