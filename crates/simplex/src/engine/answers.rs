//! What can be read from the engine. All is scaled, but for a snapshot.

use super::block::Block;
use super::duals::Duals;
use super::lp::Lp;
use super::point::Point;
use super::sides::Sides;
use super::state::{Engine, Proof};
use super::subproblem::{BlockState, Subproblem};
use super::vertex::Vertex;
use crate::monitor::{Monitor, Snapshot};

impl<'a> Engine<'a> {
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

    /// Shows the vertex, which must be priced, to a monitor that wants it.
    pub(super) fn offer_snapshot(&self, monitor: &mut dyn Monitor) {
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
}
