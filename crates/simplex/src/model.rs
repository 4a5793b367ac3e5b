//! The model as the caller states it.

use crate::tolerance::INFINITE_BOUND;
use crate::{Error, PricedRows};

/// A variable: its cost, its bounds, and its entries in the priced rows.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub(crate) cost: f64,
    pub(crate) lower: f64,
    pub(crate) upper: f64,
    pub(crate) entries: Entries,
}

/// What a column holds in the priced rows.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Entries {
    Constant(f64),
    Matrix(usize),
}

impl Column {
    /// A column that is absent from the priced rows. A bound of 1e20 or beyond is no bound.
    pub fn new(cost: f64, lower: f64, upper: f64) -> Self {
        Self { cost, lower, upper, entries: Entries::Constant(0.0) }
    }

    /// Takes its entries in the priced rows from a column of their matrix. Several columns may
    /// share one, as the pieces of a piecewise-linear variable do, and it is stored only once.
    pub fn with_matrix_column(self, column: usize) -> Self {
        Self { entries: Entries::Matrix(column), ..self }
    }

    /// Has the same entry in every priced row, as an intercept does.
    pub fn with_constant_entry(self, entry: f64) -> Self {
        Self { entries: Entries::Constant(entry), ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub lower: f64,
    pub upper: f64,
    pub coefficients: Vec<(usize, f64)>,
}

/// A minimisation, in the form that the [crate docs](crate) give. [`Solver::new`](crate::Solver::new)
/// validates it.
#[derive(Clone, Debug, Default)]
pub struct Model<'a> {
    pub(crate) columns: Vec<Column>,
    pub(crate) rows: Vec<Row>,
    pub(crate) priced: PricedRows<'a>,
    pub(crate) price: f64,
}

impl<'a> Model<'a> {
    /// An empty model.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column and returns its index.
    pub fn add_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// Adds `lower ≤ Σ coefficient · x[column] ≤ upper` and returns its index. Coefficients on the
    /// same column add up.
    pub fn add_row(
        &mut self,
        lower: f64,
        upper: f64,
        coefficients: impl IntoIterator<Item = (usize, f64)>,
    ) -> usize {
        self.rows.push(Row { lower, upper, coefficients: coefficients.into_iter().collect() });
        self.rows.len() - 1
    }

    /// Sets the priced rows, and the price of a unit of weighted shortfall.
    pub fn set_priced_rows(&mut self, rows: PricedRows<'a>, price: f64) {
        (self.priced, self.price) = (rows, price);
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        check_price(self.price)?;
        for (index, column) in self.columns.iter().enumerate() {
            check_finite("the cost of column", index, column.cost)?;
            check_bounds("column", index, column.lower, column.upper)?;
            match column.entries {
                Entries::Constant(entry) => check_finite("the entry of column", index, entry)?,
                Entries::Matrix(source) => {
                    check_index("matrix column", source, self.priced.columns())?;
                }
            }
        }
        for (index, row) in self.rows.iter().enumerate() {
            check_bounds("row", index, row.lower, row.upper)?;
            for &(column, coefficient) in &row.coefficients {
                check_index("column", column, self.columns.len())?;
                check_finite("a coefficient of row", index, coefficient)?;
            }
        }
        Ok(())
    }
}

pub(crate) fn check_index(kind: &str, index: usize, count: usize) -> Result<(), Error> {
    if index < count {
        return Ok(());
    }
    Err(Error::Shape(format!("there is no {kind} {index} among {count}")))
}

pub(crate) fn check_finite(what: &str, index: usize, value: f64) -> Result<(), Error> {
    if value.is_finite() { Ok(()) } else { Err(Error::Value(format!("{what} {index} is {value}"))) }
}

pub(crate) fn check_bounds(kind: &str, index: usize, lower: f64, upper: f64) -> Result<(), Error> {
    if lower <= upper && lower < INFINITE_BOUND && upper > -INFINITE_BOUND {
        return Ok(());
    }
    Err(Error::Value(format!("no value lies in the bounds [{lower}, {upper}] of {kind} {index}")))
}

pub(crate) fn check_price(price: f64) -> Result<(), Error> {
    if price.is_finite() && price >= 0.0 {
        return Ok(());
    }
    Err(Error::Value(format!("the price must be finite and at least 0, not {price}")))
}
