//! The table of returns, borrowed.

use crate::Error;
use starr_simplex::Matrix;
use std::ops::Range;
use std::sync::Arc;

/// A table with a row for each scenario and a column for each asset. It borrows the returns and is
/// cheap to clone. That they are finite is checked when a problem is solved or measured.
#[derive(Clone, Debug)]
pub struct Scenarios<'a> {
    pub(crate) matrix: Matrix<'a>,
    pub(crate) probabilities: Option<Arc<[f64]>>,
    pub(crate) benchmark: Option<Arc<[f64]>>,
    pub(crate) first_row: usize,
}

impl<'a> Scenarios<'a> {
    /// Borrows `returns`, stored one scenario after another.
    pub fn from_rows(returns: &'a [f64], assets: usize) -> Result<Self, Error> {
        Self::new(returns.len(), Matrix::from_rows(returns, assets))
    }

    /// Borrows `returns`, stored one asset after another.
    pub fn from_columns(returns: &'a [f64], assets: usize) -> Result<Self, Error> {
        Self::new(returns.len(), Matrix::from_columns(returns, assets))
    }

    /// Borrows a scenarios × assets view, which must be contiguous in C or in Fortran order.
    #[cfg(feature = "ndarray")]
    pub fn from_view(returns: ndarray::ArrayView2<'a, f64>) -> Result<Self, Error> {
        Self::new(returns.len(), Matrix::from_view(returns))
    }

    fn new(count: usize, matrix: Result<Matrix<'a>, starr_simplex::Error>) -> Result<Self, Error> {
        if count == 0 {
            return Err(Error::Shape { reason: "the table of returns is empty".into() });
        }
        Ok(Self { matrix: matrix?, probabilities: None, benchmark: None, first_row: 0 })
    }

    /// Weights the scenarios. The probabilities need not sum to 1.
    pub fn with_probabilities(self, probabilities: &[f64]) -> Result<Self, Error> {
        Error::check_length("probabilities", probabilities.len(), self.scenarios(), "scenarios")?;
        let invalid = |reason| Err(Error::invalid("probabilities", reason));
        if let Some(row) = probabilities.iter().position(|p| !(p.is_finite() && *p >= 0.0)) {
            let value = probabilities[row];
            return invalid(format!(
                "must be finite and at least 0, but row {row} (counting from 0) has {value}"
            ));
        }
        let total: f64 = probabilities.iter().sum();
        if !total.is_normal() {
            return invalid(format!("sum to {total}, so they cannot be scaled to sum to 1"));
        }
        Ok(Self { probabilities: Some(probabilities.into()), ..self })
    }

    /// Gives the benchmark's return in each scenario. For a benchmark made of these assets, its
    /// [weights](crate::Mandate::benchmark) will do in place of this.
    pub fn with_benchmark(self, returns: &[f64]) -> Result<Self, Error> {
        Error::check_length("benchmark returns", returns.len(), self.scenarios(), "scenarios")?;
        if let Some(row) = returns.iter().position(|each| !each.is_finite()) {
            let reason =
                format!("must be finite, but row {row} (counting from 0) has {}", returns[row]);
            return Err(Error::invalid("benchmark", reason));
        }
        Ok(Self { benchmark: Some(returns.into()), ..self })
    }

    /// Some neighbouring rows, without a copy. The window remembers where it starts, so that a
    /// basis from one window carries over to an overlapping one.
    pub fn window(&self, rows: Range<usize>) -> Result<Self, Error> {
        let matrix = self.matrix.slice_rows(rows.clone())?;
        let window = Self {
            matrix,
            probabilities: None,
            benchmark: self.benchmark().map(|returns| returns[rows.clone()].into()),
            first_row: self.first_row.saturating_add(rows.start),
        };
        match &self.probabilities {
            Some(probabilities) => window.with_probabilities(&probabilities[rows]),
            None => Ok(window),
        }
    }

    /// Says that this table is a window of a longer history, starting at `first_row` of it. This
    /// only helps a warm start to line its rows up; results still count rows from 0.
    pub fn starting_at(self, first_row: usize) -> Self {
        Self { first_row, ..self }
    }

    /// The number of rows.
    pub fn scenarios(&self) -> usize {
        self.matrix.rows()
    }

    /// The number of columns.
    pub fn assets(&self) -> usize {
        self.matrix.columns()
    }

    /// One return, or `None` outside the table.
    #[inline]
    pub fn get(&self, row: usize, asset: usize) -> Option<f64> {
        self.matrix.get(row, asset)
    }

    /// The probabilities as they were given, if any were.
    pub fn probabilities(&self) -> Option<&[f64]> {
        self.probabilities.as_deref()
    }

    /// The benchmark's returns, if they were given.
    pub fn benchmark(&self) -> Option<&[f64]> {
        self.benchmark.as_deref()
    }
}
