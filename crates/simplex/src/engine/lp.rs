//! The scaled model, which is all that the engine sees.

use super::scaling::Scaling;
use super::strips::Strips;
use crate::kernels::Kernels;
use crate::model::{Entries, Model};
use crate::tolerance::INFINITE_BOUND;
use crate::{PricedRows, Variable};

/// The least weight of a column in an edge's length. Without it, a column that hardly moves the
/// priced rows would make edges look arbitrarily steep.
const LEAST_METRIC: f64 = 1.0 / 64.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    fn scaled(lower: f64, upper: f64, scale: f64) -> Self {
        let scaled =
            |bound: f64| bound * if bound.abs() < INFINITE_BOUND { scale } else { f64::INFINITY };
        Self { lower: scaled(lower), upper: scaled(upper) }
    }
}

/// A column's entries in the priced rows: `factor` times column `source` of their matrix.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub source: usize,
    pub factor: f64,
}

#[derive(Clone, Debug)]
pub struct Lp<'a> {
    pub costs: Vec<f64>,
    pub column_bounds: Vec<Interval>,
    pub row_bounds: Vec<Interval>,
    pub rows: Strips,
    pub priced: PricedRows<'a>,
    pub links: Vec<Link>,
    pub price: f64,
    /// Each column's weight in the squared length of an edge: about how much it moves a priced row.
    pub metric: Vec<f64>,
    pub scaling: Scaling,
    pub kernels: Kernels,
    pub parallel: bool,
}

impl<'a> Lp<'a> {
    pub fn new(model: Model<'a>) -> Self {
        let scaling = Scaling::new(&model);
        let mut rows = Strips::default();
        rows.reshape(model.rows.len(), model.columns.len());
        for (index, row) in model.rows.iter().enumerate() {
            for &(column, entry) in &row.coefficients {
                *rows.at_mut(index, column) +=
                    entry * scaling.rows[index] * scaling.columns[column];
            }
        }
        let (ones, magnitudes) = (model.priced.columns(), model.priced.magnitudes());
        let link = |(column, &scale): (&crate::Column, &f64)| match column.entries {
            Entries::Matrix(source) => Link { source, factor: scale * scaling.priced },
            Entries::Constant(entry) => {
                Link { source: ones, factor: entry * scale * scaling.priced }
            }
        };
        let links: Vec<Link> = model.columns.iter().zip(&scaling.columns).map(link).collect();
        let metric = |link: &Link| match magnitudes.get(link.source) {
            Some(size) => (size * link.factor).powi(2).max(LEAST_METRIC),
            None => 1.0,
        };
        let mut lp = Self {
            costs: vec![0.0; links.len()],
            column_bounds: vec![Interval::default(); links.len()],
            row_bounds: vec![Interval::default(); model.rows.len()],
            metric: links.iter().map(metric).collect(),
            rows,
            links,
            priced: model.priced,
            price: 0.0,
            scaling,
            kernels: Kernels::default(),
            parallel: true,
        };
        lp.set_price(model.price);
        for (index, column) in model.columns.iter().enumerate() {
            lp.set_cost(index, column.cost);
            lp.set_column_bounds(index, column.lower, column.upper);
        }
        for (index, row) in model.rows.iter().enumerate() {
            lp.set_row_bounds(index, row.lower, row.upper);
        }
        lp
    }

    pub fn set_cost(&mut self, column: usize, cost: f64) {
        self.costs[column] = cost * self.scaling.columns[column];
    }

    pub fn set_price(&mut self, price: f64) {
        self.price = price / self.scaling.priced;
    }

    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let scale = 1.0 / self.scaling.columns[column];
        self.column_bounds[column] = Interval::scaled(lower, upper, scale);
    }

    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        self.row_bounds[row] = Interval::scaled(lower, upper, self.scaling.rows[row]);
    }

    pub fn columns(&self) -> usize {
        self.costs.len()
    }

    /// The number of distinct columns in the priced rows: the matrix's, and the column of ones.
    pub fn sources(&self) -> usize {
        self.priced.columns() + 1
    }

    /// How fast `variable` moves with `column`.
    #[inline]
    pub fn entry(&self, variable: Variable, column: usize) -> f64 {
        let Link { source, factor } = self.links[column];
        match variable {
            Variable::Column(own) => f64::from(own == column),
            Variable::Row(row) => self.rows.at(row, column),
            Variable::Priced(row) => factor * self.priced.entry(row, source),
        }
    }

    /// Turns one value for each column into the vector that multiplies the priced rows' matrix.
    pub fn by_source(&self, values: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let mut vector = vec![0.0; self.sources()];
        for (link, value) in self.links.iter().zip(values) {
            vector[link.source] += link.factor * value;
        }
        vector
    }
}
