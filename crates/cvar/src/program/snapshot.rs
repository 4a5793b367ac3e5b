//! Something to show for a solve that is not finished: an allowed portfolio, and a valid bound.

use super::basis::Basis;
use super::block::tail_mass;
use super::lp::Program;
use super::pieces::Pieces;
use crate::proof::multipliers::Stress;
use crate::{ConstraintKind, Instance, Multipliers, Objective, Tradeoff};
use starr_simplex::{Outcome, Snapshot};

#[doc(hidden)]
impl Instance<'_> {
    /// The weights and multipliers in a snapshot of this instance's LP. A sample's stress weights
    /// are of no use, so unless the LP `is_whole` they are left out.
    pub fn read_snapshot(&self, snapshot: &Snapshot, is_whole: bool) -> (Vec<f64>, Multipliers) {
        let weights = self.tidy(Pieces::new(&self.terms).sum(&snapshot.values));
        let losses = self.has_drawdown().then(|| self.scenario_losses(&weights));
        let scenarios = self.scenarios();
        let mut stresses = Vec::new();
        for (index, (measure, price)) in self.measures.iter().zip(&snapshot.prices).enumerate() {
            let price = price * tail_mass(measure);
            let own = snapshot
                .priced_duals
                .iter()
                .filter(|(row, _)| is_whole && row / scenarios == index);
            let values = losses.clone().map(|losses| measure.series.values(&self.table, losses));
            stresses.push(Stress {
                price,
                weights: own.map(|&(row, dual)| (row % scenarios, dual / price)).collect(),
                carries: values.map_or(Vec::new(), |values| measure.series.carries(&values)),
            });
        }
        let rows = self.terms.rows().zip(snapshot.row_duals.iter().map(|dual| -dual)).collect();
        (weights, self.for_objective(stresses, rows))
    }

    /// Multipliers that price nothing but the objective. The bound is then the bounds' own.
    pub fn idle_multipliers(&self, ratio: f64) -> Multipliers {
        self.for_objective(vec![Stress { price: ratio, ..Stress::default() }], Vec::new())
    }

    /// Any prices give a valid bound, but it says something of the objective only at a tradeoff
    /// that includes the objective's own.
    fn for_objective(
        &self,
        mut stresses: Vec<Stress>,
        rows: Vec<(ConstraintKind, f64)>,
    ) -> Multipliers {
        let z = stresses.first().map_or(0.0, |stress| stress.price);
        let with_cap = |own: f64| {
            if self.terms.max(ConstraintKind::Cvar).is_finite() { z.max(own) } else { own }
        };
        let tradeoff = match self.problem.objective() {
            Objective::MaxRatio => Tradeoff::at(z),
            Objective::MinCvar => Tradeoff::MIN_CVAR,
            Objective::MaxReturn => Tradeoff::at(with_cap(0.0)),
            Objective::Utility { risk_aversion } => Tradeoff::at(with_cap(risk_aversion)),
        };
        if let Some(own) = stresses.first_mut() {
            own.price = tradeoff.on_cvar;
        }
        Multipliers { tradeoff, stresses, rows }
    }

    /// Weights near these that meet the mandate's rows and bounds, by phase 1 from them.
    pub fn repair(&self, weights: &[f64]) -> Option<Vec<f64>> {
        let mut program = Program::without_scenarios(self).ok()?;
        program.set_basis(&Basis::holding(weights)).ok()?;
        (program.solve(&mut ()) == Outcome::Optimal).then(|| program.weights())
    }
}
