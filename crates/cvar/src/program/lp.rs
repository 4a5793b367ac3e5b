//! Q(z) as a live LP: set a tradeoff, solve from the last basis, read the answer.

use super::pieces::Pieces;
use crate::risk::products::dot;
use crate::{ConstraintKind, Error, Instance, Multipliers, Tradeoff};
use starr_simplex::{self as simplex, Monitor, Outcome, PricedRows, Solver};

/// Under this weight on CVaR, relative to the weight on the mean, the LP's VaR level need not have
/// reached its optimum, so CVaR is measured from the weights instead.
const LEAST_WEIGHT_ON_CVAR: f64 = 1e-4;

/// A variable of Q(z).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Variable {
    /// An asset's weight.
    Weight(usize),
    /// The VaR level `a`.
    Level,
    /// A scenario's shortfall or slack, by row.
    Scenario(usize),
    /// The slack of one of the mandate's rows, by name.
    Constraint(String),
}

/// The LP of an [`Instance`] with its basis. The mandate's CVaR cap is not part of it.
#[derive(Debug)]
pub struct Program<'a> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) solver: Solver<'a>,
    pub(super) pieces: Pieces,
    pub(super) tradeoff: Tradeoff,
    min_return: f64,
    /// The rows that stand in for all scenarios, if only some do.
    pub(super) sample: Option<Vec<usize>>,
}

impl<'a> Program<'a> {
    /// Assembles the LP, borrowing the returns, at a cold start. Without `sifting`, every pivot
    /// sees every scenario and asset.
    pub fn new(instance: &'a Instance<'a>, sifting: bool) -> Result<Self, Error> {
        let mut program = Self::assemble(instance, Some(instance.rows.clone()), None)?;
        program.solver.set_sifting(sifting);
        Ok(program)
    }

    /// The LP on about `count` scenarios, drawn by probability from across the table, with the
    /// whole table's expected returns. Its basis is a good start for the whole LP.
    pub fn on_sample(instance: &'a Instance<'a>, count: usize) -> Result<Self, Error> {
        let (rows, masses) = instance.sample(count.clamp(1, instance.scenarios()));
        Self::assemble(instance, Some(instance.rows.select(&rows, masses.into())?), Some(rows))
    }

    /// [`on_sample`](Self::on_sample), with this program's return floor.
    #[doc(hidden)]
    pub fn sampled(&self, count: usize) -> Result<Self, Error> {
        let mut program = Self::on_sample(self.instance, count)?;
        program.set_min_return(self.min_return)?;
        Ok(program)
    }

    /// The instance that this is the LP of.
    #[doc(hidden)]
    pub fn instance(&self) -> &'a Instance<'a> {
        self.instance
    }

    pub(crate) fn without_scenarios(instance: &'a Instance<'a>) -> Result<Self, Error> {
        Self::assemble(instance, None, Some(Vec::new()))
    }

    fn assemble(
        instance: &'a Instance<'a>,
        rows: Option<PricedRows<'a>>,
        sample: Option<Vec<usize>>,
    ) -> Result<Self, Error> {
        let pieces = Pieces::new(&instance.terms);
        let mut model = instance.model(&pieces, rows.is_some());
        model.set_priced_rows(rows.unwrap_or_default(), 0.0);
        let mut solver = Solver::new(model)?;
        solver.set_parallel(instance.parallel);
        Ok(Self {
            instance,
            solver,
            pieces,
            tradeoff: Tradeoff::NONE,
            min_return: instance.terms.min_return,
            sample,
        })
    }

    /// Sets the objective. Only costs change, so the basis stays feasible.
    pub fn set_tradeoff(&mut self, tradeoff: Tradeoff) -> Result<(), Error> {
        self.solver.set_price(tradeoff.on_cvar / self.instance.tail_mass())?;
        self.solver.set_cost(self.level_column(), tradeoff.on_cvar)?;
        for (column, piece) in self.pieces.all.iter().enumerate() {
            self.solver.set_cost(column, self.instance.piece_cost(piece, tradeoff))?;
        }
        self.tradeoff = tradeoff;
        Ok(())
    }

    /// Replaces the return floor.
    pub fn set_min_return(&mut self, min_return: f64) -> Result<(), Error> {
        self.min_return = min_return;
        self.set_range(ConstraintKind::Return, (min_return, f64::INFINITY))
    }

    /// Replaces a row's bounds, or widens a weight's.
    pub(crate) fn set_range(
        &mut self,
        kind: ConstraintKind,
        (min, max): (f64, f64),
    ) -> Result<(), Error> {
        if let ConstraintKind::Weight(asset) = kind {
            let columns = self.pieces.of(asset);
            for column in columns.clone() {
                let mut piece = self.pieces.all[column];
                piece.from = if column == columns.start { min } else { piece.from };
                piece.to = if column + 1 == columns.end { max } else { piece.to };
                self.solver.set_column_bounds(column, piece.bounds().0, piece.bounds().1)?;
            }
        } else if let Some(row) = self.instance.terms.rows().position(|row| row == kind) {
            let (min, max) = self.instance.row_bounds(&self.pieces, kind, (min, max));
            self.solver.set_row_bounds(row, min, max)?;
        }
        Ok(())
    }

    /// Solves from the current basis.
    pub fn solve(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        self.solver.solve_with(monitor)
    }

    /// The current weights, exactly within their bounds.
    pub fn weights(&self) -> Vec<f64> {
        self.instance.tidy(self.pieces.sum(&self.solver.values()))
    }

    /// The mean and CVaR of the current weights. CVaR is read off the LP where that is sound, and is
    /// then only an estimate if the solve was interrupted or ran on a sample.
    pub fn mean_and_cvar(&self) -> (f64, f64) {
        let (instance, values) = (self.instance, self.solver.values());
        let weights = instance.tidy(self.pieces.sum(&values));
        let cost: f64 = instance.terms.trading_costs(&weights).sum();
        let on_mean = self.tradeoff.on_mean * instance.largest_entry(ConstraintKind::Return);
        let cvar = if weights.iter().all(|&weight| weight == 0.0) {
            cost
        } else if self.tradeoff.on_cvar * instance.unit() > LEAST_WEIGHT_ON_CVAR * on_mean {
            values[self.level_column()] + self.solver.shortfall() / instance.tail_mass() + cost
        } else {
            instance.tail(&instance.scenario_losses(&weights, cost)).cvar
        };
        (instance.mean(&weights), cvar)
    }

    /// After an unbounded solve: a direction in which the weights can grow for ever, scaled to a
    /// gross size of 1, with the mean and CVaR that each unit of it adds in the limit.
    pub fn ray(&self) -> Option<(Vec<f64>, f64, f64)> {
        let (instance, mut ray) = (self.instance, self.pieces.sum(&self.solver.ray()?));
        let length: f64 = ray.iter().map(|rate| rate.abs()).sum();
        ray.iter_mut().for_each(|rate| *rate /= length);
        let cost: f64 =
            ray.iter().zip(&instance.terms.costs).map(|(rate, cost)| rate.abs() * cost).sum();
        let mean = dot(&instance.expected_returns, &ray) - cost;
        let cvar = instance.tail(&instance.scenario_losses(&ray, cost)).cvar;
        (mean.is_finite() && cvar.is_finite()).then_some((ray, mean, cvar))
    }

    /// The dual solution of the last solve, for [`Instance::certify`].
    pub fn multipliers(&self) -> Multipliers {
        let stress =
            |(row, dual): (usize, f64)| (self.table_row(row), dual / self.tradeoff.on_cvar);
        let prices = self.solver.row_duals().into_iter().map(|dual| -dual);
        Multipliers {
            tradeoff: self.tradeoff,
            stress: self.solver.priced_duals().into_iter().map(stress).collect(),
            rows: self.instance.terms.rows().zip(prices).collect(),
        }
    }

    /// A function that restates a simplex pivot as `(entering, leaving, objective)` in the problem's
    /// terms. The objective is the tradeoff's value. It does not borrow the program.
    pub fn translator(&self) -> impl Fn(&simplex::Pivot) -> (Variable, Variable, f64) + use<> {
        let (instance, sample) = (self.instance, self.sample.clone());
        let assets: Vec<usize> = self.pieces.all.iter().map(|piece| piece.asset).collect();
        let rows: Vec<String> =
            instance.terms.rows().map(|kind| instance.constraint(kind, true).name).collect();
        let fixed_cost =
            (self.tradeoff.on_mean + self.tradeoff.on_cvar) * instance.fixed_cost(&self.pieces);
        let name = move |variable| match variable {
            simplex::Variable::Column(column) => {
                assets.get(column).map_or(Variable::Level, |&a| Variable::Weight(a))
            }
            simplex::Variable::Row(row) => {
                Variable::Constraint(rows.get(row).cloned().unwrap_or_default())
            }
            simplex::Variable::Priced(row) => Variable::Scenario(
                sample.as_ref().and_then(|rows| rows.get(row).copied()).unwrap_or(row),
            ),
        };
        move |pivot| (name(pivot.entering), name(pivot.leaving), -pivot.objective - fixed_cost)
    }

    pub(super) fn level_column(&self) -> usize {
        self.pieces.all.len()
    }

    /// The number of scenarios in the LP.
    pub(super) fn scenarios(&self) -> usize {
        self.sample.as_ref().map_or(self.instance.scenarios(), Vec::len)
    }

    pub(super) fn table_row(&self, row: usize) -> usize {
        self.sample.as_ref().map_or(row, |rows| rows[row])
    }
}

impl Instance<'_> {
    /// Removes rounding from weights that should be allowed: each is put within its bounds, and
    /// exactly on a bound, its holding or zero if it is within 1e-14 of one. Extra ones are dropped.
    pub fn tidy(&self, mut weights: Vec<f64>) -> Vec<f64> {
        weights.truncate(self.assets());
        let size = self.position_size(&weights);
        self.terms.snap(&mut weights, size);
        weights
    }
}
