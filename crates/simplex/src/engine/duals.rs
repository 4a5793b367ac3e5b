//! Multipliers for the core's rows, and the reduced costs of all columns, in or out of the working set.

use super::core::Core;
use super::lp::Lp;
use super::objective::Objective;
use crate::Variable;

#[derive(Clone, Debug, Default)]
pub struct Duals {
    /// `(row, multiplier)` for the core's rows with bounds.
    pub rows: Vec<(usize, f64)>,
    /// `(row, multiplier)` for the core's priced rows.
    pub priced: Vec<(usize, f64)>,
    pub reduced_costs: Vec<f64>,
}

impl Duals {
    /// A row's multiplier is the reduced cost of the edge that releases it.
    pub fn new(lp: &Lp, core: &Core, objective: &Objective) -> Self {
        Self::from_slots(lp, core, objective, |slot| core.edges.reduced_cost(slot))
    }

    /// One step of iterative refinement: what remains of the basic columns' reduced costs, on the
    /// original entries, goes back through the inverse.
    pub fn refined(lp: &Lp, core: &Core, objective: &Objective) -> Self {
        let first = Self::new(lp, core, objective);
        Self::from_slots(lp, core, objective, |slot| {
            let terms = core.basics.iter().zip(core.edges.edge(slot));
            let correction: f64 =
                terms.map(|(&basic, rate)| first.reduced_costs[basic] * rate).sum();
            core.edges.reduced_cost(slot) + correction
        })
    }

    fn from_slots(
        lp: &Lp,
        core: &Core,
        objective: &Objective,
        dual: impl Fn(usize) -> f64,
    ) -> Self {
        let (mut rows, mut priced) = (Vec::new(), Vec::new());
        for (slot, &variable) in core.slots.iter().enumerate() {
            match variable {
                Variable::Column(_) => {}
                Variable::Row(row) => rows.push((row, dual(slot))),
                Variable::Priced(row) => priced.push((row, dual(slot))),
            }
        }
        let mut sum = vec![0.0; lp.sources()];
        lp.priced.add_rows(&mut sum, &priced, lp.parallel);
        let columns = objective.gradient.iter().zip(&lp.links);
        let mut reduced_costs: Vec<f64> =
            columns.map(|(slope, link)| slope - link.factor * sum[link.source]).collect();
        for &(row, dual) in &rows {
            reduced_costs.iter_mut().zip(lp.rows.row(row)).for_each(|(cost, a)| *cost -= dual * a);
        }
        Self { rows, priced, reduced_costs }
    }
}
