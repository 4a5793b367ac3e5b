//! A solve: passes of pivots on a working set, until the whole model has nothing left to gain.
//!
//! Between passes the gradient, and when need be the point and every side, are recomputed from the
//! original entries. A verdict is given only when such a recomputation, from a fresh factorisation
//! and without perturbation, finds nothing to enter.

use super::block::Block;
use super::duals::Duals;
use super::lp::Lp;
use super::objective::Phase;
use super::perturbation::Perturbation;
use super::pivoting::Pivoter;
use super::point::Point;
use super::row_tracker::RowTracker;
use super::sides::Sides;
use super::sifting::{BandAction, ColumnSifter};
use super::stop::Stop;
use super::subproblem::{BlockState, Subproblem};
use super::ties::{self, NearBasis};
use super::vertex::Vertex;
use crate::basis::{Basis, Status};
use crate::kernels::Kernels;
use crate::monitor::{Monitor, Snapshot};
use crate::outcome::Outcome;

/// A solve that takes this many pivots and passes for each column and row is going in circles.
const PATIENCE: u64 = 200;

/// Even a tiny model is allowed the patience of this many more, for a few stalls and their cure.
const SPARE_VARIABLES: u64 = 100;

/// What has to be redone before the next pivot. Each includes those above it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Stale {
    /// Only the gradient and the reduced costs. The bands have followed the point.
    Prices,
    /// The basic values, the sides and the bands.
    Values,
    /// The working bounds, and the nonbasic values that are held at them.
    Bounds,
    /// The working columns and the factorisation: the basis is new.
    Basis,
}

/// What backs the last verdict.
#[derive(Clone, Debug)]
enum Proof {
    /// Of an optimum, or in phase 1 of infeasibility.
    Duals(Duals),
    /// The rate of each column along a ray.
    Ray(Vec<f64>),
}

#[derive(Debug)]
pub struct Engine<'a> {
    lp: Lp<'a>,
    vertex: Vertex,
    pivoter: Pivoter,
    row_tracker: RowTracker,
    column_sifter: ColumnSifter,
    perturbation: Perturbation,
    stale: Stale,
    proof: Option<Proof>,
    /// The priced rows' shares from the Newton start, for as long as they prove optima.
    shares: Vec<(usize, f64)>,
}

/// The loop, and its steps in the order that it takes them.
impl Engine<'_> {
    pub fn solve(&mut self, monitor: &mut dyn Monitor) -> Outcome {
        self.apply_edits();
        if self.prove_with_ties() {
            return Outcome::Optimal;
        }
        let mut patience = self.patience();
        while patience > 0 {
            if !self.prepare_pass() {
                if self.is_conclusive() {
                    return self.give_verdict();
                }
                self.make_conclusive();
                continue;
            }
            self.offer_snapshot(monitor);
            let pivots_before = self.pivots();
            let budget = self.pivot_budget(patience);
            let stall_limit = self.perturbation.stall_limit();
            let stop = self.pivoter.run(&self.lp, &mut self.vertex, budget, stall_limit, monitor);
            let pivots = self.pivots() - pivots_before;
            if let Some(outcome) = self.finish_pass(stop, pivots) {
                if outcome == Outcome::Interrupted {
                    self.offer_snapshot(monitor);
                }
                return outcome;
            }
            patience = patience.saturating_sub(pivots + 1);
        }
        Outcome::Imprecise
    }

    /// Redoes what the edits since the last solve have made stale, down to the values.
    fn apply_edits(&mut self) {
        // A band follows its rows' sides only while they have a price.
        let mut prices = self.lp.blocks.iter().zip(&self.vertex.objective.prices);
        if prices.any(|(block, &old_price)| (block.price > 0.0) != (old_price > 0.0)) {
            self.invalidate(Stale::Values);
        }
        if self.stale >= Stale::Bounds || self.perturbation.is_active() {
            self.restore_model();
        }
        if self.stale == Stale::Basis {
            self.factorise_new_basis(&self.row_tracker.tight_rows(&self.lp));
        }
        self.stale = self.stale.min(Stale::Values);
        self.proof = None;
        self.perturbation = Perturbation::default();
        self.forget_progress();
    }

    /// Says whether the tied rows' shares prove this vertex optimal. If not, they are dropped.
    fn prove_with_ties(&mut self) -> bool {
        let shares = std::mem::take(&mut self.shares);
        if shares.is_empty() {
            return false;
        }
        self.invalidate(Stale::Values);
        self.row_tracker.forget_scans();
        let Self { lp, vertex, perturbation, row_tracker, .. } = self;
        vertex.factorisation.solve_for_point(lp, &mut vertex.point, perturbation);
        vertex.objective = row_tracker.scanned_objective(lp, vertex, perturbation);
        if !vertex.objective.value().is_some_and(f64::is_finite) {
            return false;
        }
        let tied_rows = ties::price_with_shares(lp, vertex, row_tracker, &shares);
        if self.can_pivot() || self.column_sifter.choose(&self.lp, &self.vertex).is_some() {
            self.column_sifter = ColumnSifter::new(self.column_sifter.is_enabled());
            return false;
        }
        let Vertex { factorisation, objective, .. } = &self.vertex;
        let duals = Duals::refined(&self.lp, factorisation, &objective.gradient);
        self.proof = Some(Proof::Duals(Duals { tied_rows, ..duals }));
        self.shares = shares;
        true
    }

    /// How many pivots and passes a solve may take.
    fn patience(&self) -> u64 {
        let variables = self.lp.columns() + self.lp.row_bounds.len() + self.lp.priced_rows();
        PATIENCE * (variables as u64 + SPARE_VARIABLES)
    }

    /// Readies the vertex for pivots, as cheaply as it can. `false` means that nothing in the whole
    /// model is worth entering.
    fn prepare_pass(&mut self) -> bool {
        let can_pivot =
            (self.stale == Stale::Prices && self.reprice_on_bands()) || self.recompute_and_price();
        if cfg!(debug_assertions) && can_pivot {
            self.assert_invariants();
        }
        can_pivot
    }

    /// Prices afresh, but takes the rows outside the bands on trust, and so reads little of the
    /// matrix. Says whether the pivots can go on from there.
    fn reprice_on_bands(&mut self) -> bool {
        self.vertex.objective = self.row_tracker.trusting_objective(&self.lp, &self.vertex.point);
        self.vertex.price(&self.lp);
        let column_budget = self.column_sifter.pivot_budget(&self.lp, &self.vertex.factorisation);
        if !self.can_pivot() || column_budget == Some(0) {
            self.renew_columns();
            let columns = self.vertex.factorisation.working_columns();
            for (band, block) in self.vertex.bands.iter_mut().zip(&self.lp.blocks) {
                band.load_columns(block, columns, self.lp.parallel);
            }
        }
        self.stale == Stale::Prices && self.can_pivot()
    }

    /// Recomputes the point, the sides and the prices from the original entries, and chooses a
    /// working set. Says whether anything is worth entering.
    fn recompute_and_price(&mut self) -> bool {
        self.invalidate(Stale::Values);
        let Self { lp, vertex, perturbation, .. } = self;
        vertex.factorisation.solve_for_point(lp, &mut vertex.point, perturbation);
        vertex.objective = self.row_tracker.scanned_objective(lp, vertex, perturbation);
        vertex.price(lp);
        if !self.column_sifter.is_fresh() || !self.can_pivot() {
            self.renew_columns();
        }
        if !self.can_pivot() {
            return false;
        }
        if self.perturbation.is_promising() && self.row_tracker.is_mostly_ties(&self.vertex) {
            // No band can be told from the rest, and pivots would only stall.
            self.perturb();
            return self.recompute_and_price();
        }
        self.row_tracker.renew_bands(&self.lp, &mut self.vertex, &self.perturbation);
        true
    }

    /// How many pivots the next pass may make: at least one, so that every pass can progress.
    fn pivot_budget(&self, patience: u64) -> u64 {
        let for_rows = self.row_tracker.pivot_budget(&self.lp, &self.vertex);
        let for_columns = self.column_sifter.pivot_budget(&self.lp, &self.vertex.factorisation);
        [for_rows, for_columns].into_iter().flatten().fold(patience, u64::min).max(1)
    }

    /// Deals with whatever stopped a pass of `pivots`, and returns the outcome if it ends the solve.
    fn finish_pass(&mut self, stop: Stop, pivots: u64) -> Option<Outcome> {
        self.column_sifter.note_pass(stop, pivots);
        let action = self.row_tracker.note_pass(&self.lp, &mut self.vertex, stop, pivots);
        self.stale = if action == BandAction::Keep { Stale::Prices } else { Stale::Values };
        match stop {
            Stop::Finished | Stop::PivotBudgetSpent => {}
            Stop::Interrupted => return Some(Outcome::Interrupted),
            Stop::Stalled => self.perturb(),
            Stop::Refactorise => {
                self.refactorise();
                self.invalidate(Stale::Values);
            }
            // A sum of infeasibilities cannot fall for ever, so this ray is rounding.
            Stop::Ray if self.vertex.objective.is_phase_one() => return Some(Outcome::Imprecise),
            Stop::Ray if self.ray_descends() => {
                if self.is_conclusive() {
                    self.proof = Some(Proof::Ray(self.pivoter.direction().dense_columns(&self.lp)));
                    return Some(Outcome::Unbounded);
                }
                self.make_conclusive();
            }
            Stop::Ray | Stop::BandOutgrown { .. } => {
                if action == BandAction::Widen {
                    self.row_tracker.widen_bands(&self.lp, &mut self.vertex, &self.perturbation);
                    self.stale = Stale::Prices;
                }
            }
        }
        None
    }

    /// Whether a verdict reached now would be about the true model, from a fresh factorisation.
    fn is_conclusive(&self) -> bool {
        !self.perturbation.is_active() && self.vertex.factorisation.is_fresh()
    }

    fn make_conclusive(&mut self) {
        if self.perturbation.is_active() {
            self.restore_model();
        }
        self.refactorise();
    }

    /// The outcome at a vertex where nothing is worth entering.
    fn give_verdict(&mut self) -> Outcome {
        let Vertex { point, factorisation, objective, .. } = &self.vertex;
        if !point.values().chain(objective.value()).all(f64::is_finite) {
            return Outcome::Imprecise;
        }
        self.proof =
            Some(Proof::Duals(Duals::refined(&self.lp, factorisation, &objective.gradient)));
        match objective.phase {
            Phase::Feasibility => Outcome::Infeasible,
            Phase::Optimality { .. } => Outcome::Optimal,
        }
    }
}

/// What those steps are made of.
impl Engine<'_> {
    fn invalidate(&mut self, stale: Stale) {
        self.stale = self.stale.max(stale);
    }

    fn can_pivot(&self) -> bool {
        self.vertex.choose_entering().is_some()
    }

    /// Shows the vertex, which must be priced, to a monitor that wants it.
    fn offer_snapshot(&self, monitor: &mut dyn Monitor) {
        let Vertex { point, factorisation, objective, .. } = &self.vertex;
        if objective.is_phase_one() || !monitor.wants_snapshot() {
            return;
        }
        let lp = &self.lp;
        let duals = Duals::new(lp, factorisation, &objective.gradient);
        let mut row_duals = vec![0.0; point.rows.len()];
        duals.write_unscaled_rows(lp, &mut row_duals);
        monitor.snapshot(&Snapshot {
            values: lp.unscaled_values(point.values()),
            row_duals,
            priced_duals: duals.unscaled_priced_rows(lp, |block| self.sides(block)),
            prices: lp.blocks.iter().map(|block| block.price * block.scale).collect(),
        });
    }

    /// Brings in columns from outside the working set, if any is worth entering.
    fn renew_columns(&mut self) {
        if let Some(columns) = self.column_sifter.choose(&self.lp, &self.vertex) {
            self.factorise(columns, &self.vertex.factorisation.tight_rows());
            self.vertex.price(&self.lp);
        }
    }

    fn factorise_new_basis(&mut self, tight_rows: &[usize]) {
        let columns = &self.vertex.point.columns;
        let basics = (0..columns.len()).filter(|&column| columns[column].status == Status::Basic);
        let working_columns = self.column_sifter.first_columns(&self.lp, basics.collect());
        self.row_tracker.forget_scans();
        self.factorise(working_columns, tight_rows);
    }

    fn refactorise(&mut self) {
        let factorisation = &self.vertex.factorisation;
        self.factorise(factorisation.working_columns().to_vec(), &factorisation.tight_rows());
    }

    fn factorise(&mut self, working_columns: Vec<usize>, tight_rows: &[usize]) {
        let Vertex { point, factorisation, .. } = &mut self.vertex;
        for row in factorisation.factorise(&self.lp, point, working_columns, tight_rows) {
            self.row_tracker.release(&self.lp, row);
            self.invalidate(Stale::Values);
        }
    }

    fn perturb(&mut self) {
        self.perturbation.apply(&self.lp, &mut self.vertex.point);
        self.note_perturbation_change();
    }

    /// Returns to the model's own bounds and rows.
    fn restore_model(&mut self) {
        self.vertex.point.take_bounds(&self.lp);
        if self.perturbation.is_active() {
            self.perturbation.remove();
            self.note_perturbation_change();
        }
    }

    /// The rows have shifted, so nothing that was learnt about them holds.
    fn note_perturbation_change(&mut self) {
        self.invalidate(Stale::Values);
        self.pivoter.forget_stall();
        self.row_tracker.forget_scans();
        self.forget_progress();
    }

    fn forget_progress(&mut self) {
        self.row_tracker.forget_progress();
        self.column_sifter.forget_progress();
    }

    /// Whether the objective falls without end along the last direction, counting every priced row.
    fn ray_descends(&self) -> bool {
        let lp = &self.lp;
        let Vertex { objective, bands, .. } = &self.vertex;
        if !objective.priced_blocks().any(|block| bands[block].is_partial()) {
            return true;
        }
        // The vertex has not moved, so this is the variable whose direction it is.
        let Some(entering) = self.vertex.choose_entering() else { return false };
        let ray = self.pivoter.direction().dense_columns(lp);
        let mut slope: f64 = ray.iter().zip(&lp.costs).map(|(rate, cost)| rate * cost).sum();
        for block in objective.priced_blocks().map(|block| &lp.blocks[block]) {
            // Far enough along, exactly the rows that fall are short.
            let mut rates = vec![0.0; block.len()];
            block.multiply(
                None,
                &block.stored_vector(ray.iter().copied()),
                &mut rates,
                lp.parallel,
            );
            let mut shortfall_rate = 0.0;
            for (row, &rate) in rates.iter().enumerate() {
                if rate < 0.0 && block.weight(row) > 0.0 {
                    shortfall_rate -= block.weight(row) * rate;
                }
            }
            slope += block.price * shortfall_rate;
        }
        slope < -objective.tolerance * entering.length
    }

    /// What every pass relies on.
    fn assert_invariants(&self) {
        assert!(self.stale <= Stale::Values && self.proof.is_none());
        self.vertex.factorisation.assert_invariants(&self.vertex.point);
        self.row_tracker.assert_invariants(&self.lp, &self.vertex);
    }
}

/// Edits, in the caller's units but for a basis, and answers, all scaled.
impl<'a> Engine<'a> {
    /// Starts with no core, and every column as near to zero as its bounds allow.
    pub fn new(lp: Lp<'a>) -> Self {
        let columns = vec![(Status::Between, 0.0); lp.columns()];
        let rows = vec![Status::Basic; lp.row_bounds.len()];
        Self {
            vertex: Vertex::new(&lp, Point::new(&lp, &columns, &rows)),
            pivoter: Pivoter::default(),
            row_tracker: RowTracker::new(&lp),
            column_sifter: ColumnSifter::new(true),
            perturbation: Perturbation::default(),
            stale: Stale::Basis,
            proof: None,
            shares: Vec::new(),
            lp,
        }
    }

    /// Takes a basis whose values are scaled.
    pub fn start_from(&mut self, basis: &Basis) {
        self.vertex.point = Point::new(&self.lp, &basis.columns, &basis.rows);
        self.row_tracker.set_sides(&self.lp, &basis.sides);
        self.set_sifting(self.column_sifter.is_enabled());
        self.shares.clear();
    }

    /// Takes a basis that is only a few pivots from the optimum.
    pub fn start_near(&mut self, near: NearBasis) {
        self.start_from(&near.basis);
        self.restore_model();
        self.factorise_new_basis(&near.tight_rows);
        self.row_tracker.expect_short_steps();
        self.stale = Stale::Values;
        self.shares = near.shares;
    }

    pub fn set_sifting(&mut self, enabled: bool) {
        self.row_tracker.restart_sifting(&self.lp, enabled);
        self.column_sifter = ColumnSifter::new(enabled);
        self.invalidate(Stale::Basis);
    }

    pub fn set_parallel(&mut self, enabled: bool) {
        self.lp.parallel = enabled;
    }

    pub fn set_kernels(&mut self, kernels: Kernels) {
        self.lp.set_kernels(kernels);
    }

    /// Every pass starts by pricing, so this makes nothing stale.
    pub fn set_cost(&mut self, column: usize, cost: f64) {
        self.lp.set_cost(column, cost);
    }

    pub fn set_price(&mut self, block: usize, price: f64) {
        self.lp.set_price(block, price);
    }

    pub fn set_column_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        self.lp.set_column_bounds(column, lower, upper);
        self.invalidate(Stale::Bounds);
    }

    pub fn set_row_bounds(&mut self, row: usize, lower: f64, upper: f64) {
        self.lp.set_row_bounds(row, lower, upper);
        self.invalidate(Stale::Bounds);
    }

    pub fn lp(&self) -> &Lp<'a> {
        &self.lp
    }

    pub fn point(&self) -> &Point {
        &self.vertex.point
    }

    pub fn sides(&self, block: usize) -> &Sides {
        self.row_tracker.sides(block)
    }

    pub fn pivots(&self) -> u64 {
        self.pivoter.pivots()
    }

    /// A block's weighted shortfall, or 0 if the last solve ended without a price on it.
    pub fn shortfall(&mut self, block: usize) -> f64 {
        if self.vertex.objective.prices[block] == 0.0 {
            return 0.0;
        }
        self.row_tracker.shortfall(&self.lp, &self.vertex.point, block)
    }

    /// The proof, if the last solve was optimal or infeasible.
    pub fn duals(&self) -> Option<&Duals> {
        match &self.proof {
            Some(Proof::Duals(duals)) => Some(duals),
            _ => None,
        }
    }

    /// The optimum that the last solve ended at, unless tied rows outside the core are its proof.
    pub fn subproblem(&self) -> Option<Subproblem<'a>> {
        let duals = self.duals().filter(|_| self.shares.is_empty())?;
        let state = |(index, block): (usize, &Block)| {
            let scanned = if block.price > 0.0 { block.len() } else { 0 };
            let activities =
                (0..scanned).map(|row| self.row_tracker.activity(index, row)).collect();
            BlockState { sides: self.sides(index), activities }
        };
        let blocks: Vec<_> = self.lp.blocks.iter().enumerate().map(state).collect();
        Subproblem::new(&self.lp, &self.vertex, &duals.reduced_costs, &blocks)
    }

    /// The proof, if the last solve was unbounded.
    pub fn ray(&self) -> Option<&[f64]> {
        match &self.proof {
            Some(Proof::Ray(ray)) => Some(ray),
            _ => None,
        }
    }
}
