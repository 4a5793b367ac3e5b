//! The public face of the engine: edits in, answers out, all in the caller's own units.

use crate::basis::{Basis, Status};
use crate::checks::{check_bounds, check_finite, check_index, check_price};
use crate::engine::{Engine, Lp, Subproblem};
use crate::error::Error;
use crate::kernel_set::KernelSet;
use crate::model::Model;
use crate::monitor::Monitor;
use crate::newton::{self, Approach, Ending, Goal};
use crate::outcome::Outcome;
use crate::tolerance::LARGEST_START;

/// A model with a basis. Every solve starts from the basis that the last one left.
#[derive(Debug)]
pub struct Solver<'a> {
    engine: Engine<'a>,
    /// How the last solve ended, if nothing has been edited since.
    outcome: Option<Outcome>,
    /// Each block's weighted shortfall at the end of the last solve.
    shortfalls: Vec<f64>,
}

impl<'a> Solver<'a> {
    /// Validates and scales a model.
    pub fn new(model: Model<'a>) -> Result<Self, Error> {
        model.validate()?;
        let lp = Lp::new(model);
        let shortfalls = vec![0.0; lp.blocks.len()];
        Ok(Self { engine: Engine::new(lp), outcome: None, shortfalls })
    }

    /// Whether pivots may work on a subset of the columns and priced rows. The answer is exact
    /// either way. On by default; when off, the solver copies the priced rows' matrix.
    pub fn set_sifting(&mut self, enabled: bool) {
        self.engine.set_sifting(enabled);
    }

    /// Whether large loops run on the current rayon pool. The answer is the same to the bit either
    /// way. On by default, and without effect unless the `rayon` feature is.
    pub fn set_parallel(&mut self, enabled: bool) {
        self.engine.set_parallel(enabled);
    }

    /// Changes a column's cost.
    pub fn set_cost(&mut self, column: usize, cost: f64) -> Result<(), Error> {
        check_index("column", column, self.engine.lp().columns())?;
        check_finite("the cost of column", column, cost)?;
        self.edit().set_cost(column, cost);
        Ok(())
    }

    /// Changes the price of shortfall in the priced rows.
    pub fn set_price(&mut self, price: f64) -> Result<(), Error> {
        self.set_block_price(0, price)
    }

    /// Changes a column's bounds.
    pub fn set_column_bounds(
        &mut self,
        column: usize,
        lower: f64,
        upper: f64,
    ) -> Result<(), Error> {
        check_index("column", column, self.engine.lp().columns())?;
        check_bounds("column", column, lower, upper)?;
        self.edit().set_column_bounds(column, lower, upper);
        Ok(())
    }

    /// Changes a row's bounds.
    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) -> Result<(), Error> {
        check_index("row", row, self.engine.lp().row_bounds.len())?;
        check_bounds("row", row, lower, upper)?;
        self.edit().set_row_bounds(row, lower, upper);
        Ok(())
    }

    /// Starts the next solve from `basis`, which may come from another model of the same size.
    pub fn set_basis(&mut self, mut basis: Basis) -> Result<(), Error> {
        let lp = self.engine.lp();
        let given = [basis.columns.len(), basis.rows.len(), basis.sides.len()];
        let wanted = [lp.columns(), lp.row_bounds.len(), lp.priced_rows()];
        if given != wanted {
            return Err(Error::Shape(format!(
                "the basis has {given:?} columns, rows and priced rows, but the model {wanted:?}"
            )));
        }
        for ((_, value), scale) in basis.columns.iter_mut().zip(&lp.scaling.columns) {
            let scaled = *value / scale;
            *value = if scaled.abs() < LARGEST_START { scaled } else { 0.0 };
        }
        // A basis gives no value for a row, so a row can be held only at a bound.
        for status in &mut basis.rows {
            if *status == Status::Between {
                *status = Status::Basic;
            }
        }
        self.edit().start_from(&basis);
        Ok(())
    }

    /// The engine, for an edit that voids the last outcome.
    fn edit(&mut self) -> &mut Engine<'a> {
        self.outcome = None;
        &mut self.engine
    }

    /// Solves the model as it stands.
    pub fn solve(&mut self) -> Outcome {
        self.solve_with(&mut ())
    }

    /// Solves the model under a monitor, which sees each pivot and may stop the solve.
    pub fn solve_with(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        let outcome = self.engine.solve(monitor);
        self.outcome = Some(outcome);
        for (block, shortfall) in self.shortfalls.iter_mut().enumerate() {
            *shortfall = self.engine.shortfall(block) / self.engine.lp().blocks[block].scale;
        }
        outcome
    }

    /// The number of pivots in all solves so far. A move from bound to bound counts as one.
    pub fn pivots(&self) -> u64 {
        self.engine.pivots()
    }

    /// The value of each column.
    pub fn values(&self) -> Vec<f64> {
        self.engine.lp().unscaled_values(self.engine.point().values())
    }

    /// The objective at the end of the last solve.
    pub fn objective(&self) -> f64 {
        let lp = self.engine.lp();
        let values = self.engine.point().values();
        let mut objective = lp.costs.iter().zip(values).map(|(cost, value)| cost * value).sum();
        for (block, shortfall) in lp.blocks.iter().zip(&self.shortfalls) {
            objective += block.price * block.scale * shortfall;
        }
        objective
    }

    /// `Σ weight · max(0, −priced·x)` at the end of the last solve. It is 0 when the price is, and
    /// a lower bound unless the outcome was optimal.
    pub fn shortfall(&self) -> f64 {
        self.shortfalls[0]
    }

    /// A multiplier for each row, or zeros if the last solve was neither optimal nor infeasible.
    ///
    /// When optimal, it is the rate at which the objective changes with the row's active bound.
    /// When infeasible, the multipliers `y` are a Farkas proof: the largest value of `y·(rows·x)`
    /// over the columns' bounds is below the least value of `y·r` over the rows' bounds.
    pub fn row_duals(&self) -> Vec<f64> {
        let (lp, point) = (self.engine.lp(), self.engine.point());
        let mut multipliers = vec![0.0; point.rows.len()];
        if self.outcome == Some(Outcome::Infeasible) {
            for (row, multiplier) in multipliers.iter_mut().enumerate() {
                let sign = point.rows[row].infeasibility_sign(point.rounding());
                *multiplier = -sign * lp.scaling.rows[row];
            }
        }
        if let Some(duals) = self.engine.duals() {
            duals.write_unscaled_rows(lp, &mut multipliers);
        }
        multipliers
    }

    /// `(row, multiplier)` for the priced rows that are short or at zero at the optimum, in order.
    /// A multiplier lies between 0 and the row's price. Empty unless the last solve was optimal.
    pub fn priced_duals(&self) -> Vec<(usize, f64)> {
        let duals = self.engine.duals().filter(|_| self.is_optimal());
        let sides = |block| self.engine.sides(block);
        duals.map_or_else(Vec::new, |duals| duals.unscaled_priced_rows(self.engine.lp(), sides))
    }

    /// Each column's cost less what the multipliers charge it, if the last solve was optimal.
    pub fn reduced_costs(&self) -> Option<Vec<f64>> {
        let duals = self.engine.duals().filter(|_| self.is_optimal())?;
        let scales = &self.engine.lp().scaling.columns;
        Some(duals.reduced_costs.iter().zip(scales).map(|(cost, scale)| cost / scale).collect())
    }

    /// A direction in which the objective falls for ever, if the last solve was unbounded.
    pub fn ray(&self) -> Option<Vec<f64>> {
        let ray = self.engine.ray().filter(|_| self.outcome == Some(Outcome::Unbounded))?;
        Some(self.engine.lp().unscaled_values(ray.iter().copied()))
    }

    /// The current basis.
    pub fn basis(&self) -> Basis {
        let lp = self.engine.lp();
        let point = self.engine.point();
        let mut sides = Vec::with_capacity(lp.priced_rows());
        for block in 0..lp.blocks.len() {
            sides.extend_from_slice(self.engine.sides(block).all());
        }
        Basis {
            columns: point.columns.iter().map(|column| column.status).zip(self.values()).collect(),
            rows: point.rows.iter().map(|row| row.status).collect(),
            sides,
        }
    }

    fn is_optimal(&self) -> bool {
        self.outcome == Some(Outcome::Optimal)
    }
}

/// For the crates above and for tests.
#[doc(hidden)]
impl<'a> Solver<'a> {
    /// Runs every later loop, those over the priced rows included, on the given kernels.
    pub fn set_kernels(&mut self, kernels: KernelSet) {
        self.engine.set_kernels(kernels.0);
    }

    /// Changes the price of shortfall in one block of priced rows. [`set_price`](Self::set_price)
    /// changes block 0's. Beside other blocks, one whose price is 0 is not read.
    pub fn set_block_price(&mut self, block: usize, price: f64) -> Result<(), Error> {
        check_index("block", block, self.engine.lp().blocks.len())?;
        check_price(price)?;
        self.edit().set_price(block, price);
        Ok(())
    }

    /// Runs the Newton start, which for a large core comes near the optimum far sooner than pivots
    /// do. It sets the basis, and leaves the model's own costs and prices alone.
    pub fn approach(&mut self, goal: &Goal, monitor: &mut dyn Monitor) -> Result<Approach, Error> {
        let lp = self.engine.lp();
        goal.validate(lp.columns(), lp.blocks.len())?;
        Ok(match newton::approach(lp, goal, self.engine.point().values().collect(), monitor) {
            Ending::Near(basis, multipliers) => {
                self.edit().start_near(basis);
                Approach::Near(multipliers)
            }
            Ending::Interrupted => Approach::Interrupted,
            Ending::Failed => Approach::Failed,
        })
    }

    /// The same over one block, or `None` if there is no such block.
    /// [`shortfall`](Self::shortfall) is block 0's.
    pub fn block_shortfall(&self, block: usize) -> Option<f64> {
        self.shortfalls.get(block).copied()
    }

    /// After an optimal solve, a copy of the optimum on which narrower bounds can be tried quickly.
    pub fn subproblem(&self) -> Option<Subproblem<'a>> {
        self.is_optimal().then(|| self.engine.subproblem()).flatten()
    }
}
