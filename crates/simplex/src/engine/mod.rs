//! The engine, on the scaled model.
//!
//! A solve is a series of *passes*, each pivoting ([`pivoting`]) on a working set ([`sifting`]).
//! Between them it recomputes the gradient, and when need be the point and every side, from the
//! original entries ([`look`]). A verdict is given only when such a full look, from a fresh
//! factorisation, finds nothing to do.

mod band;
mod core;
mod duals;
mod edge;
mod edges;
mod look;
mod lp;
mod objective;
mod perturbation;
mod pivoting;
mod point;
mod ratio;
mod scaling;
mod scan;
mod sides;
mod sifting;
mod strips;

pub use lp::Lp;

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
use scan::Scan;
use sides::Sides;
use sifting::{ColumnSifter, Fate, RowSifter};

/// A solve that takes this many pivots and passes for each column and row is going in circles.
const PATIENCE: u64 = 200;

/// What an edit leaves to be redone, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stale {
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
    scan: Scan,
    ratio: RatioTest,
    sifting: bool,
    row_sifter: RowSifter,
    column_sifter: ColumnSifter,
    perturbation: Perturbation,
    degenerate_run: usize,
    stale: Stale,
    /// Whether the band has followed the point since the last look, so that pivots can go on with it.
    is_live: bool,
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
            scan: Scan::default(),
            ratio: RatioTest::default(),
            sifting: true,
            row_sifter: RowSifter::new(true),
            column_sifter: ColumnSifter::new(true),
            perturbation: Perturbation::default(),
            degenerate_run: 0,
            stale: Stale::Core,
            is_live: false,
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
        self.set_sifting(self.sifting);
    }

    pub fn set_sifting(&mut self, enabled: bool) {
        self.sifting = enabled;
        (self.row_sifter, self.column_sifter) =
            (RowSifter::new(enabled), ColumnSifter::new(enabled));
        self.invalidate(Stale::Core);
    }

    pub fn invalidate(&mut self, stale: Stale) {
        self.stale = self.stale.max(stale);
    }

    pub fn solve(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        let variables = self.lp.columns() + self.lp.row_bounds.len() + self.lp.priced.len();
        let mut patience = PATIENCE * (variables as u64 + 100);
        self.catch_up();
        loop {
            let has_work = (self.is_live && self.glance()) || self.look();
            if !has_work {
                match self.confirm(self.verdict()) {
                    Some(verdict) => return verdict,
                    None => continue,
                }
            }
            let before = self.pivots;
            let outcome = self.pass(patience, monitor);
            patience = patience.saturating_sub(self.pivots - before + 1);
            if let Some(outcome) = outcome.or((patience == 0).then_some(Outcome::Imprecise)) {
                return outcome;
            }
        }
    }

    /// Redoes what the edits since the last solve have made stale.
    fn catch_up(&mut self) {
        let stale = std::mem::replace(&mut self.stale, Stale::Prices);
        self.is_live &= stale == Stale::Prices && self.lp.price > 0.0;
        if stale > Stale::Prices || self.perturbation.is_active() {
            self.restore();
        }
        if stale == Stale::Core {
            let is_basic = |&column: &usize| self.point.columns[column].status == Status::Basic;
            self.core.columns = (0..self.lp.columns()).filter(is_basic).collect();
            if !self.column_sifter.sifts(&self.lp, self.core.columns.len()) {
                self.core.columns = (0..self.lp.columns()).collect();
            }
            self.scan.forget();
            self.factor(&self.sides.rows_where(|side| side == Side::Tight));
        }
        (self.duals, self.perturbation) = Default::default();
        self.forget_records();
    }

    /// Pivots on the working set, and deals with whatever stopped that.
    fn pass(&mut self, patience: u64, monitor: &mut dyn Monitor) -> Option<Outcome> {
        self.edge.reserve(&self.lp, &self.core, &self.band);
        self.ratio.reserve(&self.lp, &self.band);
        let for_rows = self.row_sifter.allowance(&self.lp, &self.band, &self.core);
        let allowance =
            for_rows.min(self.column_sifter.allowance(&self.lp, &self.core)).clamp(1, patience);
        let before = self.pivots;

        let stop = self.pivot(allowance, monitor);

        self.band.write_sides(&self.lp, &mut self.sides);
        self.column_sifter.note_pass(self.pivots - before, stop == Stop::Lasted);
        let fate = if self.objective.price > 0.0 {
            self.row_sifter.note_pass(&self.lp, &self.band, &self.core, stop, self.pivots - before)
        } else {
            Fate::Recentre
        };
        self.is_live = fate == Fate::Keep;
        match stop {
            Stop::Refactor => {
                self.factor(&self.core.tight_rows());
                self.is_live = false;
            }
            Stop::Stalled => self.perturb(),
            Stop::Ray if self.objective.phase == Phase::Feasibility => {
                return Some(Outcome::Imprecise);
            }
            Stop::Ray if self.ray_descends() => return self.confirm(Outcome::Unbounded),
            Stop::Ray | Stop::Outgrown if fate == Fate::Widen => self.widen_band(),
            Stop::Ray | Stop::Outgrown | Stop::Finished | Stop::Lasted => {}
            Stop::Interrupted => return Some(Outcome::Interrupted),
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
        self.factor(&self.core.tight_rows());
        None
    }

    fn factor(&mut self, tight_rows: &[usize]) {
        self.core.factor(&self.lp, &mut self.point, &mut self.sides, tight_rows);
        if tight_rows.iter().any(|&row| self.sides.sides[row] != Side::Tight) {
            self.scan.forget();
            self.is_live = false;
        }
    }

    fn perturb(&mut self) {
        self.perturbation.apply(&self.lp, &mut self.point);
        self.note_new_rows();
    }

    /// Returns to the model's own bounds and rows.
    fn restore(&mut self) {
        self.point.take_bounds(&self.lp);
        if self.perturbation.is_active() {
            self.perturbation.remove();
            self.note_new_rows();
        }
    }

    fn forget_records(&mut self) {
        self.row_sifter.forget_record();
        self.column_sifter.forget_record();
    }

    /// A perturbation has come or gone.
    fn note_new_rows(&mut self) {
        (self.degenerate_run, self.is_live) = (0, false);
        self.scan.forget();
        self.forget_records();
    }

    /// Whether the objective falls without end along the last edge, counting every priced row.
    fn ray_descends(&self) -> bool {
        if self.objective.price == 0.0 || self.band.radius.is_infinite() {
            return true;
        }
        let (lp, mut ray) = (&self.lp, vec![0.0; self.lp.columns()]);
        self.edge.columns.iter().for_each(|&(column, rate)| ray[column] = rate);
        let mut rates = vec![0.0; lp.priced.len()];
        lp.priced.multiply(None, &lp.by_source(ray.iter().copied()), &mut rates, lp.parallel);
        let shortfalls =
            rates.iter().enumerate().map(|(row, rate)| lp.priced.weight(row) * -rate.min(0.0));
        let cost: f64 = ray.iter().zip(&lp.costs).map(|(rate, cost)| rate * cost).sum();
        cost + lp.price * shortfalls.sum::<f64>()
            < -self.objective.tolerance * self.edge.entering.length
    }
}

/// `f64::max` without its care for NaN, which would keep the loop from vectorising.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
