//! The public face of the engine: edits in, answers out, all in the caller's own units.

use crate::engine::{Engine, Lp, Stale};
use crate::model::{check_bounds, check_finite, check_index, check_price};
use crate::{Basis, Error, Model, Monitor, Side, Status};

/// A starting value beyond this is no hint at all, and would only cost digits.
const LARGEST_START: f64 = 1e15;

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The values are optimal, and the duals prove it.
    Optimal,
    /// No point meets the bounds and rows. [`Solver::row_duals`] proves it.
    Infeasible,
    /// The objective falls without end from the values along [`Solver::ray`].
    Unbounded,
    /// The [`Monitor`] stopped the solve. Solving again goes on from there.
    Interrupted,
    /// Rounding kept the solver from any verdict.
    Imprecise,
}

/// A model with a basis. Every solve starts from the basis that the last one left.
#[derive(Debug)]
pub struct Solver<'a> {
    engine: Engine<'a>,
    outcome: Option<Outcome>,
    shortfall: f64,
}

impl<'a> Solver<'a> {
    /// Validates and scales a model.
    pub fn new(model: Model<'a>) -> Result<Self, Error> {
        model.validate()?;
        Ok(Self { engine: Engine::new(Lp::new(model)), outcome: None, shortfall: 0.0 })
    }

    /// Whether pivots may work on a subset of the columns and priced rows. The answer is exact
    /// either way. On by default; when off, the solver copies the priced rows' matrix.
    pub fn set_sifting(&mut self, enabled: bool) {
        self.engine.set_sifting(enabled);
    }

    /// Whether large loops run on the current rayon pool. The answer is the same to the bit either
    /// way. On by default, and without effect unless the `rayon` feature is.
    pub fn set_parallel(&mut self, enabled: bool) {
        self.engine.lp.parallel = enabled;
    }

    /// Changes a column's cost.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), Error> {
        check_index("column", column, self.engine.lp.columns())?;
        check_finite("the cost of column", column, cost)?;
        self.edit(Stale::Prices).set_cost(column, cost);
        Ok(())
    }

    /// Changes the price of shortfall in the priced rows.
    pub fn set_price(&mut self, price: f64) -> Result<(), Error> {
        check_price(price)?;
        self.edit(Stale::Prices).set_price(price);
        Ok(())
    }

    /// Changes a column's bounds.
    pub fn set_column_bounds(
        &mut self,
        column: usize,
        lower: f64,
        upper: f64,
    ) -> Result<(), Error> {
        check_index("column", column, self.engine.lp.columns())?;
        check_bounds("column", column, lower, upper)?;
        self.edit(Stale::Point).set_column_bounds(column, lower, upper);
        Ok(())
    }

    /// Changes a row's bounds.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) -> Result<(), Error> {
        check_index("row", row, self.engine.lp.row_bounds.len())?;
        check_bounds("row", row, lower, upper)?;
        self.edit(Stale::Point).set_row_bounds(row, lower, upper);
        Ok(())
    }

    /// Starts the next solve from `basis`, which may come from another model of the same size.
    pub fn set_basis(&mut self, basis: Basis) -> Result<(), Error> {
        let lp = &self.engine.lp;
        let given = [basis.columns.len(), basis.rows.len(), basis.sides.len()];
        let wanted = [lp.columns(), lp.row_bounds.len(), lp.priced.len()];
        if given != wanted {
            return Err(Error::Shape(format!(
                "the basis has {given:?} columns, rows and priced rows, but the model {wanted:?}"
            )));
        }
        let scaled = |(&(status, value), scale): (&(Status, f64), &f64)| {
            (status, Some(value / scale).filter(|value| value.abs() < LARGEST_START).unwrap_or(0.0))
        };
        let columns: Vec<_> = basis.columns.iter().zip(&lp.scaling.columns).map(scaled).collect();
        let held_at_bound =
            |&status| if status == Status::Between { Status::Basic } else { status };
        let rows: Vec<_> = basis.rows.iter().map(held_at_bound).collect();
        self.engine.start_from(columns.into_iter(), &rows, basis.sides);
        self.outcome = None;
        Ok(())
    }

    fn edit(&mut self, stale: Stale) -> &mut Lp<'a> {
        self.outcome = None;
        self.engine.invalidate(stale);
        &mut self.engine.lp
    }

    /// Solves the model as it stands.
    pub fn solve(&mut self) -> Outcome {
        self.solve_with(&mut ())
    }

    /// Solves the model under a monitor, which sees each pivot and may stop the solve.
    pub fn solve_with(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        let outcome = self.engine.solve(monitor);
        let Engine { lp, point, sides, objective, .. } = &mut self.engine;
        let shortfall = if objective.price > 0.0 { sides.shortfall(lp, point) } else { 0.0 };
        (self.outcome, self.shortfall) = (Some(outcome), shortfall / lp.scaling.priced);
        outcome
    }

    /// The number of pivots in all solves so far. A move from bound to bound counts as one.
    pub fn pivots(&self) -> u64 {
        self.engine.pivots
    }

    /// The value of each column.
    pub fn values(&self) -> Vec<f64> {
        let scales = &self.engine.lp.scaling.columns;
        self.engine.point.values().zip(scales).map(|(value, scale)| value * scale).collect()
    }

    /// The objective at the end of the last solve.
    pub fn objective(&self) -> f64 {
        let Engine { lp, point, .. } = &self.engine;
        let linear: f64 =
            lp.costs.iter().zip(point.values()).map(|(cost, value)| cost * value).sum();
        linear + lp.price * lp.scaling.priced * self.shortfall
    }

    /// `Σ weight · max(0, −priced·x)` at the end of the last solve. It is 0 when the price is, and
    /// a lower bound unless the outcome was optimal.
    pub fn shortfall(&self) -> f64 {
        self.shortfall
    }

    /// A multiplier for each row, or zeros if the last solve was neither optimal nor infeasible.
    ///
    /// When optimal, it is the rate at which the objective changes with the row's active bound.
    /// When infeasible, the multipliers `y` are a Farkas proof: the largest value of `y·(rows·x)`
    /// over the columns' bounds is below the least value of `y·r` over the rows' bounds.
    pub fn row_duals(&self) -> Vec<f64> {
        let Engine { lp, point, duals, .. } = &self.engine;
        let infeasible = self.outcome == Some(Outcome::Infeasible);
        let breaches = point
            .rows
            .iter()
            .map(|row| if infeasible { -row.breach(point.rounding()) } else { 0.0 });
        let mut multipliers: Vec<f64> = breaches.collect();
        duals.rows.iter().for_each(|&(row, dual)| multipliers[row] = dual);
        multipliers.iter().zip(&lp.scaling.rows).map(|(dual, scale)| dual * scale).collect()
    }

    /// `(row, multiplier)` for the priced rows that are short or tight at the optimum, in order.
    /// A multiplier lies between 0 and the row's price. Empty unless the last solve was optimal.
    pub fn priced_duals(&self) -> Vec<(usize, f64)> {
        let Engine { lp, sides, duals, .. } = &self.engine;
        if self.outcome != Some(Outcome::Optimal) || lp.price == 0.0 {
            return Vec::new();
        }
        let full_price = |row: usize| lp.price * lp.priced.weight(row);
        let rows = sides.rows_where(|side| side != Side::Clear);
        let mut multipliers = Vec::from_iter(rows.into_iter().map(|row| (row, full_price(row))));
        for &(row, dual) in &duals.priced {
            let at = multipliers.partition_point(|entry| entry.0 < row);
            multipliers[at].1 = dual.max(0.0).min(full_price(row));
        }
        multipliers.iter_mut().for_each(|entry| entry.1 *= lp.scaling.priced);
        multipliers
    }

    /// Each column's cost less what the multipliers charge it, if the last solve was optimal.
    pub fn reduced_costs(&self) -> Option<Vec<f64>> {
        let costs = self.engine.duals.reduced_costs.iter().zip(&self.engine.lp.scaling.columns);
        (self.outcome == Some(Outcome::Optimal))
            .then(|| costs.map(|(cost, scale)| cost / scale).collect())
    }

    /// A direction in which the objective falls for ever, if the last solve was unbounded.
    pub fn ray(&self) -> Option<Vec<f64>> {
        let scales = &self.engine.lp.scaling.columns;
        (self.outcome == Some(Outcome::Unbounded)).then(|| {
            let mut ray = vec![0.0; scales.len()];
            self.engine
                .edge
                .columns
                .iter()
                .for_each(|&(column, rate)| ray[column] = rate * scales[column]);
            ray
        })
    }

    /// The current basis.
    pub fn basis(&self) -> Basis {
        let Engine { point, sides, .. } = &self.engine;
        Basis {
            columns: point.columns.iter().map(|column| column.status).zip(self.values()).collect(),
            rows: point.rows.iter().map(|row| row.status).collect(),
            sides: sides.sides.clone(),
        }
    }
}
