//! The engine, on the scaled model.
//!
//! A solve is a series of *passes*. Each recomputes the point and the gradient from the original
//! entries, picks a working set ([`sifting`]), and pivots on it ([`pivoting`]). A verdict is given
//! only when such a fresh look, from a fresh factorisation, finds nothing to do.

mod band;
mod core;
mod duals;
mod edge;
mod edges;
mod lp;
mod objective;
mod perturbation;
mod pivoting;
mod point;
mod ratio;
mod scaling;
mod sides;
mod sifting;
mod strips;

pub use lp::Lp;
pub use sifting::knob;

use crate::{Monitor, Outcome, Side, Status};
use band::Band;
use core::Core;
use duals::Duals;
use edge::Edge;
use objective::{Objective, Phase};
use perturbation::Perturbation;
use pivoting::Stop;
use point::Point;
use ratio::RatioTest;
use sides::Sides;
use sifting::Sifter;

/// A solve that takes this many pivots and passes for each column and row is going in circles.
const PATIENCE: u64 = 200;

/// What an edit leaves to be redone, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stale {
    /// Only the objective, and the last pass was interrupted, so it can go on.
    Prices,
    Point,
    /// Everything: the basis is new.
    Core,
}

#[derive(Debug)]
pub struct Engine<'a> {
    pub lp: Lp<'a>,
    pub point: Point,
    pub sides: Sides,
    pub core: Core,
    pub objective: Objective,
    /// After an optimal or infeasible verdict, its proof.
    pub duals: Duals,
    /// After an unbounded verdict, its proof.
    pub edge: Edge,
    pub pivots: u64,
    band: Band,
    ratio: RatioTest,
    sifter: Sifter,
    perturbation: Perturbation,
    degenerate_run: usize,
    stale: Stale,
}

impl<'a> Engine<'a> {
    /// Starts with no core, and every column as near to zero as its bounds allow.
    pub fn new(lp: Lp<'a>) -> Self {
        let columns = std::iter::repeat_n((Status::Between, 0.0), lp.columns());
        Self {
            point: Point::new(&lp, columns, &vec![Status::Basic; lp.row_bounds.len()]),
            sides: Sides::new(vec![Side::Clear; lp.priced.len()]),
            lp,
            core: Core::default(),
            objective: Objective::default(),
            duals: Duals::default(),
            edge: Edge::default(),
            pivots: 0,
            band: Band::default(),
            ratio: RatioTest::default(),
            sifter: Sifter::new(true),
            perturbation: Perturbation::default(),
            degenerate_run: 0,
            stale: Stale::Core,
        }
    }

    pub fn start_from(
        &mut self,
        columns: impl Iterator<Item = (Status, f64)>,
        rows: &[Status],
        sides: Vec<Side>,
    ) {
        self.point = Point::new(&self.lp, columns, rows);
        self.sides = Sides::new(sides);
        self.set_sifting(self.sifter.enabled);
    }

    pub fn set_sifting(&mut self, enabled: bool) {
        self.sifter = Sifter::new(enabled);
        self.invalidate(Stale::Core);
    }

    pub fn invalidate(&mut self, stale: Stale) {
        self.stale = self.stale.max(stale);
    }

    pub fn solve(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        let variables = self.lp.columns() + self.lp.row_bounds.len() + self.lp.priced.len();
        let mut patience = PATIENCE * (variables as u64 + 100);
        self.duals = Duals::default();
        self.sifter.forget_best();
        let mut resuming = self.prepare();
        loop {
            if !resuming {
                self.look();
                if self.core.choose_entering(self.objective.tolerance).is_none() {
                    if let Some(verdict) = self.confirm(self.verdict()) {
                        return verdict;
                    }
                    continue;
                }
            }
            let before = self.pivots;
            let outcome = self.pass(std::mem::take(&mut resuming), patience, monitor);
            patience = patience.saturating_sub(self.pivots - before + 1);
            if let Some(outcome) = outcome.or((patience == 0).then_some(Outcome::Imprecise)) {
                return outcome;
            }
        }
    }

    /// Catches up with the edits, and says whether an interrupted pass can simply go on.
    fn prepare(&mut self) -> bool {
        match std::mem::replace(&mut self.stale, Stale::Point) {
            Stale::Prices if (self.objective.price > 0.0) == (self.lp.price > 0.0) => {
                self.objective = Objective::optimality(&self.lp, &self.point, &mut self.sides);
                self.core.reprice(&self.lp, &self.point, &self.objective);
                return true;
            }
            Stale::Prices | Stale::Point => self.restore(),
            Stale::Core => {
                self.restore();
                let is_basic = |&column: &usize| self.point.columns[column].status == Status::Basic;
                self.core.columns = (0..self.lp.columns()).filter(is_basic).collect();
                if !self.sifter.sifts_columns(&self.lp, self.core.columns.len()) {
                    self.core.columns = (0..self.lp.columns()).collect();
                }
                let tight_rows = self.sides.tight_rows();
                self.core.factor(&self.lp, &mut self.point, &mut self.sides, &tight_rows);
            }
        }
        self.perturbation = Perturbation::default();
        false
    }

    /// Recomputes the point, the sides and the prices from the original entries, and brings in any
    /// column that is worth entering.
    fn look(&mut self) {
        let Self { lp, point, sides, core, .. } = self;
        core.settle(lp, point, &self.perturbation);
        let mut misplaced = 0;
        self.objective = if point.is_feasible(&core.basics) {
            if lp.price > 0.0 {
                misplaced = sides.scan(lp, point, &self.perturbation);
            }
            Objective::optimality(lp, point, sides)
        } else {
            Objective::feasibility(lp, point)
        };
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!(
                "  look: {:?} value {:.10e} misplaced {misplaced} k {}",
                self.objective.phase,
                self.objective.value,
                core.basics.len()
            );
        }
        self.sifter.note_scan(&self.objective, misplaced);
        core.reprice(lp, point, &self.objective);
        if core.columns.len() < lp.columns() {
            let (duals, tolerance) =
                (Duals::new(lp, core, &self.objective), self.objective.tolerance);
            let chosen = self.sifter.choose_columns(
                lp,
                point,
                &core.columns,
                core.basics.len(),
                &duals,
                tolerance,
            );
            if let Some(columns) = chosen {
                core.columns = columns;
                self.refactor();
                self.core.reprice(&self.lp, &self.point, &self.objective);
            }
        }
    }

    /// Pivots on a working set, and deals with whatever stopped that.
    fn pass(
        &mut self,
        resuming: bool,
        patience: u64,
        monitor: &mut dyn Monitor,
    ) -> Option<Outcome> {
        let Self { lp, sides, core, band, .. } = self;
        let price = self.objective.price;
        let fresh_band = !resuming
            && self.sifter.choose_band(lp, sides, &core.columns, core.tight_rows(), price, band);
        self.edge.reserve(lp, core, band);
        self.ratio.reserve(lp, band);
        let (budget, before) =
            (self.sifter.budget(lp, band, core.columns.len(), core.basics.len()), self.pivots);

        let stop = self.pivot(budget.min(patience), monitor);
        if knob("TRACE", 0.0) > 0.0 {
            eprintln!(
                "  pass: m {} band {} width {} k {} pivots {} budget {} {stop:?}",
                self.lp.priced.len(),
                self.band.rows.len(),
                self.core.columns.len(),
                self.core.basics.len(),
                self.pivots - before,
                budget as i64
            );
        }

        self.band.write_sides(&self.lp, &mut self.sides);
        if price > 0.0 {
            self.sifter.note_stop(stop, self.pivots - before, budget, fresh_band);
        } else {
            self.sides.forget_activities();
        }
        match stop {
            Stop::Finished | Stop::Outgrown | Stop::Lasted => {}
            Stop::Refactor => self.refactor(),
            Stop::Stalled => {
                self.perturbation.apply(&mut self.point);
                self.note_new_bounds();
            }
            Stop::Ray if self.objective.phase == Phase::Feasibility => {
                return Some(Outcome::Imprecise);
            }
            Stop::Ray if self.ray_descends() => return self.confirm(Outcome::Unbounded),
            Stop::Ray => {}
            Stop::Interrupted => {
                if self.perturbation.is_active() {
                    self.restore();
                    self.core.settle(&self.lp, &mut self.point, &self.perturbation);
                } else if self.objective.phase == Phase::Optimality {
                    self.stale = Stale::Prices;
                }
                return Some(Outcome::Interrupted);
            }
        }
        None
    }

    fn verdict(&self) -> Outcome {
        match self.objective.phase {
            _ if !self.point.values().all(f64::is_finite) => Outcome::Imprecise,
            Phase::Feasibility => Outcome::Infeasible,
            Phase::Optimality if self.objective.value.is_finite() => Outcome::Optimal,
            Phase::Optimality => Outcome::Imprecise,
        }
    }

    /// Lets a verdict stand if it was reached on the true model and a fresh factorisation.
    /// Otherwise provides those, for another look.
    fn confirm(&mut self, verdict: Outcome) -> Option<Outcome> {
        if self.perturbation.is_active() {
            self.restore();
        } else if self.core.updates == 0 {
            if matches!(verdict, Outcome::Optimal | Outcome::Infeasible) {
                self.duals = Duals::refined(&self.lp, &self.core, &self.objective);
            }
            return Some(verdict);
        }
        self.refactor();
        None
    }

    fn refactor(&mut self) {
        let tight_rows = self.core.tight_rows();
        self.core.factor(&self.lp, &mut self.point, &mut self.sides, &tight_rows);
    }

    /// Returns to the model's own bounds and rows.
    fn restore(&mut self) {
        self.point.take_bounds(&self.lp);
        if self.perturbation.is_active() {
            self.perturbation.remove();
            self.note_new_bounds();
        }
    }

    fn note_new_bounds(&mut self) {
        self.degenerate_run = 0;
        self.sides.forget_activities();
        self.sifter.forget_best();
    }

    /// Whether the objective falls without end along the last edge, counting every priced row.
    fn ray_descends(&self) -> bool {
        if self.band.radius.is_infinite() {
            return true;
        }
        let (lp, mut ray) = (&self.lp, vec![0.0; self.lp.columns()]);
        self.edge.columns.iter().for_each(|&(column, rate)| ray[column] = rate);
        let mut rates = vec![0.0; lp.priced.len()];
        lp.priced.multiply(&lp.by_source(ray.iter().copied()), &mut rates, lp.parallel);
        let shortfalls =
            rates.iter().enumerate().map(|(row, rate)| lp.priced.weight(row) * -rate.min(0.0));
        let cost: f64 = ray.iter().zip(&lp.costs).map(|(rate, cost)| rate * cost).sum();
        cost + lp.price * shortfalls.sum::<f64>()
            < -self.objective.tolerance * self.edge.entering.length
    }
}
